"""`pvcost init`."""

import typer

from pvcost.cli.common import HomeOption, find_home


def init(home: HomeOption = None) -> None:
    """Make the home folder, with a commented pvcost.toml to edit.

    An existing pvcost.toml is left as it is.
    """
    from warehouse.settings.template import settings_template

    folder = find_home(home)
    folder.inbox.mkdir(parents=True, exist_ok=True)
    if folder.settings.exists():
        typer.echo(f"{folder.settings} is already there, and was left as it is.")
    else:
        folder.settings.write_text(settings_template(), encoding="utf-8")
        typer.echo(f"Wrote {folder.settings}. Edit it, then `pvcost run`.")
