"""`pvcost tables`."""

from typing import TYPE_CHECKING, Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.output import Format, print_rows
from pvcost.cli.terminal import say

if TYPE_CHECKING:
    from warehouse.queries import Connection


def tables(
    name: Annotated[str | None, typer.Argument(help="A table, such as mart.firm_costs.")] = None,
    style: Annotated[Format, typer.Option("--format")] = "table",
    home: HomeOption = None,
) -> None:
    """List the tables, or describe one table's columns."""
    from pvcost.operations.query import connect

    with connect(find_home(home).root) as connection:
        print_tables(connection, name, style)


def print_tables(connection: "Connection", name: str | None, style: Format) -> None:
    from warehouse.schema.catalog import find_table, public_tables

    if name is None:
        listed = public_tables(connection)
        rows = [
            (each.name, each.summary if style == "table" else each.description) for each in listed
        ]
        print_rows(["table", "description"], rows, style)
        return
    table = find_table(connection, name)
    headings = ["column", "type", "unit", "meaning"]
    columns = [
        (each.name, each.type.lower(), each.unit, each.description) for each in table.columns
    ]
    if style != "table":
        print_rows([*headings, "is_key"], [(*row, row[0] in table.key) for row in columns], style)
        return
    say(f"{table.name}: {table.description}")
    if table.key:
        say(f"Key: {', '.join(table.key)}")
    typer.echo()
    print_rows(headings, columns, style)
