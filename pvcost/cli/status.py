"""`pvcost status`."""

from typing import TYPE_CHECKING, Annotated

import typer

from pvcost.cli.common import HomeOption, TableOrJson, find_home
from pvcost.cli.output import print_json, print_records
from pvcost.cli.terminal import say
from warehouse.clock import utc_today
from warehouse.errors import PvcostError

if TYPE_CHECKING:
    from pvcost.operations.status import Status


def status(
    style: TableOrJson = "table",
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail if there is no report, or a refused file.")
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Also fail if any figure is overdue.")
    ] = False,
    home: HomeOption = None,
) -> None:
    """Show which figures are due, how recent the data are, and the last loads, runs and failures.

    The exit code is 1 if a run, job, download or message last failed, a job is overdue, a
    downloaded source is stale, or the disk has no room for a run.
    """
    from dataclasses import asdict

    from pvcost.operations.status import read_status

    try:
        state = read_status(find_home(home), utc_today(), strict=strict, fresh=fresh)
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
    if state.due:
        typer.secho("\nDue, the most important first", bold=True)
    for each in state.due:
        late = f"{each.next_period} was due on {each.due_on}"
        say(f"{each.input}: the latest is {each.latest_period}, and {late}.")
        typer.echo(f"    {each.how_to_get}")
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
