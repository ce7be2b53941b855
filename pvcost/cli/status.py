"""`pvcost status`."""

from typing import TYPE_CHECKING, Annotated

import typer

from pvcost.cli.common import HomeOption, TableOrJson, find_home
from pvcost.cli.output import print_json, print_records
from warehouse.errors import PvcostError

if TYPE_CHECKING:
    from pvcost.status import Status


def status(
    style: TableOrJson = "table",
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail if there is no report, or a refused file.")
    ] = False,
    home: HomeOption = None,
) -> None:
    """Show how recent the data are, and the last loads, runs and failures.

    The exit code is 1 if a run, job, download or message last failed, a job is overdue, or a
    downloaded source is stale.
    """
    from dataclasses import asdict

    from pvcost.status import read_status

    try:
        state = read_status(find_home(home), strict=strict)
    except PvcostError as error:
        if style == "json":
            print_json({"healthy": False, "problems": [str(error)]})
        raise
    if style == "json":
        print_json(asdict(state))
    else:
        _print(state)
    if state.problems:
        raise PvcostError("\n  ".join(["These need attention:", *state.problems]))


def _print(state: "Status") -> None:
    typer.echo(f"Warehouse: {state.warehouse} (format {state.format_version})")
    typer.echo(f"Report:    {state.report or 'none yet'}")
    if state.run_needed:
        typer.echo(f"To do:     `pvcost run`, since {'; '.join(state.run_needed)}.")
    if state.refused_files:
        typer.echo(f"Refused:   {', '.join(state.refused_files)}, in inbox/refused with reasons.")
    for title, rows in {
        "Market data": state.series,
        "Downloads": state.sources,
        "Firms": state.firms,
        "Last loads": state.loads,
        "Last runs": state.runs,
        "Scheduled jobs": state.jobs,
        "Failures since the last success": state.failures,
        "Warnings": state.warnings,
    }.items():
        print_records(title, rows)
