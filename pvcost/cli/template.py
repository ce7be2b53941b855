"""`pvcost template`."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from pvcost.cli.common import HomeOption
from warehouse.clock import utc_today
from warehouse.errors import PvcostError


def template(
    kind: Annotated[Literal["firms"], typer.Argument(help="What the workbook is for.")],
    output: Annotated[Path | None, typer.Argument(help="Default: firms.xlsx.")] = None,
    firm: Annotated[list[str] | None, typer.Option(help="A firm's code; may be repeated.")] = None,
    currency: Annotated[str, typer.Option(help="The currency of its accounts.")] = "USD",
    years: Annotated[int, typer.Option(min=2, max=40, help="How many whole years.")] = 4,
    quarters: Annotated[bool, typer.Option("--quarters", help="All years by quarter.")] = False,
    home: HomeOption = None,
) -> None:
    """Write a workbook for firms' accounts and shipments, to fill in and load."""
    from etl.readers.layouts.firm_template import write_firm_template

    path = output or Path(f"{kind}.xlsx")
    if path.exists():
        raise PvcostError(f"{path} is already there, and was left as it is. Give another name.")
    periods = _periods(utc_today(), years, by_quarter=quarters)
    write_firm_template(path, firm or ["My firm"], periods, currency.upper())
    typer.echo(f"Wrote {path}. Fill it in, then `pvcost load {path}`.")


def _periods(today: date, years: int, *, by_quarter: bool) -> list[str]:
    """List whole years, or their quarters, and then this year's finished quarters."""
    parts = ["Q1", "Q2", "Q3", "Q4"] if by_quarter else [""]
    whole = [f"{year}{part}" for year in range(today.year - years, today.year) for part in parts]
    finished_quarters = (today.month - 1) // 3
    return whole + [f"{today.year}Q{quarter + 1}" for quarter in range(finished_quarters)]
