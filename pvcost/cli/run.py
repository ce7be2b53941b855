"""`pvcost run`."""

from typing import TYPE_CHECKING, Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.load import print_intake
from pvcost.cli.output import print_records
from pvcost.cli.terminal import say, warn
from warehouse.home import Home

if TYPE_CHECKING:
    from pvcost.pipeline.outcomes import RunOutcome
    from reports.report import Report


def run(
    as_of: Annotated[
        str | None,
        typer.Option(
            metavar="DATE",
            help="Use the data that the warehouse had at the end of this day, or at this time, in "
            "UTC. The result goes under as-of/, and the latest run stays as it is.",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Run even if nothing is new.")] = False,
    home: HomeOption = None,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="Run with another setting, such as esp.cost_of_capital=0.08; may be repeated. The "
            "result goes under scenarios/, and the main run stays as it is.",
        ),
    ] = None,
    name: Annotated[str | None, typer.Option(help="The scenario's name.")] = None,
) -> None:
    """Load the inbox, fit the models, and write the report and the datasets.

    It works offline, on a private copy of the warehouse. Readers are not disturbed, and a run
    that fails changes nothing.
    """
    from pvcost.arguments import as_changes
    from pvcost.operations import run as running

    main, settings = find_home(home), as_changes("settings", changes)
    outcome = running.run(main.root, as_of=as_of, force=force, settings=settings, name=name)
    if settings:
        _print_beside_main(outcome, main)
    else:
        _print_page_one(outcome)
    typer.echo()
    print_paths(outcome.report)
    typer.echo(f"Datasets:    {outcome.datasets}")
    if as_of or settings:
        typer.echo(f'To query it: pvcost sql --home "{outcome.home}"')


def _print_beside_main(scenario: "RunOutcome", main: Home) -> None:
    from pvcost.operations.scenarios import beside_main, main_run_caution

    print_records("Key figures", beside_main(scenario, main))
    if caution := main_run_caution(main):
        warn(caution)


def _print_page_one(outcome: "RunOutcome") -> None:
    print_intake(outcome.intake)
    if not outcome.is_new:
        typer.echo(f"Nothing is new since run {outcome.run_id}, so nothing was fitted again.")
    elif outcome.report.changes:
        say(outcome.report.changes)
    typer.echo()
    for figure in outcome.report.key_figures:
        say(str(figure))
    for finding in outcome.report.findings:
        typer.secho(f"\n{finding.question}", bold=True)
        say(finding.answer, indent="  ")
    if outcome.report.caution:
        typer.secho("\nWhat could most mislead", bold=True)
        say(outcome.report.caution, indent="  ")


def print_paths(report: "Report") -> None:
    typer.echo(f"HTML report: {report.html}")
    if report.pdf:
        typer.echo(f"PDF report:  {report.pdf}")
    for warning in report.warnings:
        warn(warning)
