"""`pvcost refresh`."""

from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.load import print_changes, print_warnings
from pvcost.cli.terminal import warn
from warehouse.errors import PvcostError


def refresh(
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOURCE]...", help="owid, fred, ember, sec, ecb, world_bank or cninfo."
        ),
    ] = None,
    home: HomeOption = None,
) -> None:
    """Download the publishers' latest figures, load them, and say what changed.

    Without names it takes those in sources.refresh. A source that fails changes nothing and does
    not stop the others, but the exit code is then 1.

    cninfo gives the new periodic reports of the firms that have a stock code. It is off by default.
    """
    from pvcost.operations import refresh as refreshing

    done = refreshing.refresh(*sources or (), home=find_home(home).root)
    for fetch in done.fetches:
        if fetch.outcome == "changed" and fetch.load:
            print_changes(fetch.load, most=3)
        elif fetch.outcome == "unchanged":
            typer.echo(f"{fetch.download.name}: unchanged.")
    for note in done.notes:
        typer.echo(note, err=True)
    for name in done.stale:
        warn(f"{name} is stale: it answers, but should have had a newer period by now.")
    print_warnings(done.warnings)
    if problems := [f"  {fetch.problem}" for fetch in done.fetches if fetch.problem]:
        raise PvcostError(
            "\n".join(["These sources failed, and their stored figures stay:", *problems])
        )
