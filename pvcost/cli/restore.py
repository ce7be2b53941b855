"""`pvcost restore`."""

from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.terminal import say, warn
from warehouse.errors import PvcostError


def restore(
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be restored; change nothing.")
    ] = False,
    home: HomeOption = None,
) -> None:
    """Build a damaged or lost warehouse again from the archive. The old file is kept.

    Loads and withdrawals keep their numbers and times. Past runs and your own tables come back as
    far as they can. The exit code is 1 if a load that counted could not be brought back.
    """
    from pvcost.operations import restore as restoring

    outcome = restoring.restore(find_home(home).root, dry_run=dry_run)
    for loss in outcome.losses:
        warn(loss)
    for paragraph in outcome._blocks():
        say(str(paragraph))
    if not dry_run:
        typer.echo("`pvcost run` brings the report up to date.")
    if lost := outcome.lost_loads:
        numbers = ", ".join(str(load.load_id) for load in lost)
        raise PvcostError(
            f"Load(s) {numbers} could not be brought back. Put the originals into the archive "
            "and restore again, or load them anew."
        )
