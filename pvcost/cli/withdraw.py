"""`pvcost withdraw`."""

from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home


def withdraw(
    load_ids: Annotated[
        list[int], typer.Argument(metavar="LOAD...", help="Load numbers, from `pvcost status`.")
    ],
    home: HomeOption = None,
) -> None:
    """Take loads back, so that the figures they replaced count again.

    Nothing is deleted: the rows stay in mart.revisions, and the file in the archive.
    """
    from pvcost.operations import load as intake

    names = intake.withdraw(*load_ids, home=find_home(home).root)
    for load_id, name in zip(load_ids, names, strict=True):
        typer.echo(f"Withdrew load {load_id} ({name}).")
