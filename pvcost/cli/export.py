"""`pvcost export`."""

from pathlib import Path
from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home


def export(
    output: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Copy the Parquet and CSV data package here."),
    ] = None,
    excel: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a workbook.")] = None,
    iamc: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the forecasts for pyam: .csv or .xlsx."),
    ] = None,
    database: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            help="Write tables to this SQLAlchemy URL, in one transaction. To keep a password off "
            "the command line, give the name of an environment variable that holds the URL.",
        ),
    ] = None,
    schema: Annotated[str | None, typer.Option(help="The schema in that database.")] = None,
    table: Annotated[
        list[str] | None,
        typer.Option(help="Only this table, in the workbook and database; may be repeated."),
    ] = None,
    home: HomeOption = None,
) -> None:
    """Write the marts and results for other tools. If anything is new, a run comes first.

    \b
    Examples:
      pvcost export --excel pvcost.xlsx --iamc forecasts.csv
      pvcost export --database sqlite:///costs.db --table mart.firm_costs
    """
    from pvcost.operations import export as exporting

    if excel and excel.suffix.lower() != ".xlsx":
        raise typer.BadParameter("its name must end in .xlsx.", param_hint="--excel")
    if (schema and not database) or (table and not (excel or database)):
        raise typer.BadParameter("--schema needs --database, and --table needs it or --excel.")
    written = exporting.export(
        find_home(home).root,
        folder=output,
        excel=excel,
        iamc=iamc,
        database=database,
        schema=schema,
        tables=table or (),
    )
    for form, place in written.items():
        typer.echo(f"{form + ':':<10}{place}")
