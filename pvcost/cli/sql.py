"""`pvcost sql`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.output import Format
from warehouse.errors import PvcostError


def sql(
    query: Annotated[
        str | None, typer.Argument(help="A query in DuckDB's SQL, or - for standard input.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", "-f", metavar="FILE", help="Read the query from here.")
    ] = None,
    style: Annotated[
        Format, typer.Option("--format", help="JSON is a list of row objects.")
    ] = "table",
    home: HomeOption = None,
) -> None:
    """Query the warehouse. It cannot change the warehouse or touch any file.

    Without a query it reads standard input, or at a terminal opens a prompt. Of several
    statements, the last one's rows are shown.

    \b
    Examples:
      pvcost sql "select period, firms, asp_usd_per_w, esp_usd_per_w from mart.asp_vs_esp"
      pvcost sql "from results.forecasts" --format csv > forecasts.csv
    """
    from pvcost.cli.prompt import answer, converse
    from pvcost.operations.query import connect

    if query is not None and file:
        raise typer.BadParameter("Give a query or --file, not both.")
    if query and query.lower().endswith(".sql") and Path(query).is_file():
        file = Path(query)
    if file:
        query = _decoded(file.read_bytes(), str(file))
    elif query == "-" or (query is None and not sys.stdin.isatty()):
        query = _decoded(sys.stdin.buffer.read(), "The input")
    folder = find_home(home)
    with connect(folder.root) as connection:
        # A read-only connection could still write files with COPY TO.
        connection.execute("set enable_external_access = false; set lock_configuration = true")
        if query is None:
            converse(connection, style, folder)
        else:
            answer(connection, query, style, folder)


def _decoded(content: bytes, name: str) -> str:
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        raise PvcostError(f"{name} is not UTF-8 text. Save it as UTF-8.") from None
