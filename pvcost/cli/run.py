"""`pvcost run`."""

from typing import TYPE_CHECKING

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.load import print_intake
from pvcost.cli.terminal import say, warn

if TYPE_CHECKING:
    from reports.report import Report


def run(home: HomeOption = None) -> None:
    """Load the inbox, fit the models and write the report.

    It works offline, on a private copy of the warehouse. Readers are not disturbed, and a run
    that fails changes nothing.
    """
    from pvcost import pipeline

    outcome = pipeline.run(find_home(home).root)
    print_intake(outcome.intake)
    for finding in outcome.report.findings:
        typer.secho(f"\n{finding.question}", bold=True)
        say(finding.answer, indent="  ")
    typer.echo()
    print_paths(outcome.report)


def print_paths(report: "Report") -> None:
    typer.echo(f"HTML report: {report.html}")
    if report.pdf:
        typer.echo(f"PDF report:  {report.pdf}")
    else:
        warn("No PDF was written: plutoprint is not installed. Print the HTML from a browser.")
