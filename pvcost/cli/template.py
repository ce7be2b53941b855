"""`pvcost template`."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from pvcost.cli.common import HomeOption
from warehouse.errors import PvcostError


def template(
    kind: Annotated[Literal["firms"], typer.Argument(help="What the workbook is for.")],
    output: Annotated[Path | None, typer.Argument(help="Default: firms.xlsx.")] = None,
    firm: Annotated[list[str] | None, typer.Option(help="A firm's code; may be repeated.")] = None,
    currency: Annotated[str, typer.Option(help="The currency of its accounts.")] = "USD",
    years: Annotated[int, typer.Option(min=2, max=40, help="How many, up to last year.")] = 4,
    quarters: Annotated[bool, typer.Option("--quarters", help="By quarter, not by year.")] = False,
    home: HomeOption = None,
) -> None:
    """Write a workbook for firms' accounts and shipments, to fill in and load."""
    from etl.readers.layouts.firm_template import write_firm_template

    path = output or Path(f"{kind}.xlsx")
    if path.exists():
        raise PvcostError(f"{path} is already there, and was left as it is. Give another name.")
    this_year, parts = date.today().year, ["Q1", "Q2", "Q3", "Q4"] if quarters else [""]
    periods = [f"{year}{part}" for year in range(this_year - years, this_year) for part in parts]
    write_firm_template(path, firm or ["My firm"], periods, currency.upper())
    typer.echo(f"Wrote {path}. Fill it in, then `pvcost load {path}`.")
