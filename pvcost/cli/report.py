"""`pvcost report`."""

from pathlib import Path
from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.load import print_intake
from pvcost.cli.run import print_paths


def report(
    output: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also copy the report into this folder.")
    ] = None,
    home: HomeOption = None,
) -> None:
    """Write the latest run's report again, without refitting.

    If the data or the settings have changed since that run, a new run comes first, so that a
    report never mixes new figures with old fits.
    """
    from pvcost.operations import run as running

    outcome = running.report(find_home(home).root)
    print_intake(outcome.intake)
    print_paths(outcome.report.copied_to(output.absolute()) if output else outcome.report)
