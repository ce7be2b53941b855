"""The `pvcost` command: parse, call, print. Heavy libraries are imported where they are used."""

import gc
from typing import Annotated

import typer

from pvcost.cli import (
    curves,
    enter,
    explain,
    export,
    init,
    load,
    quote,
    refresh,
    report,
    restore,
    run,
    schedule,
    sql,
    status,
    tables,
    template,
    withdraw,
)
from pvcost.cli.common import HomeOption, remember_home
from pvcost.cli.damage import naming_damage
from pvcost.cli.terminal import plain_errors
from warehouse.version import __version__

app = typer.Typer(
    name="pvcost",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    run.run,
    quote.quote,
    load.load,
    enter.enter,
    refresh.refresh,
    template.template,
    withdraw.withdraw,
    sql.sql,
    tables.tables,
    explain.explain,
    curves.fit,
    curves.hindcast,
    curves.forecast,
    report.report,
    export.export,
    schedule.schedule,
    status.status,
    restore.restore,
    init.init,
):
    app.command()(plain_errors(naming_damage(command)))


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"pvcost {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    home: HomeOption = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """What solar modules cost to make, what they sell for, and what they will cost.

    Start with `pvcost run`: it builds a warehouse from the bundled figures and writes a report.
    """
    remember_home(home)


def main() -> None:
    # Importing scipy and matplotlib makes millions of objects, and little garbage.
    gc.set_threshold(200_000)
    try:
        app(prog_name="pvcost")
    finally:
        gc.freeze()  # Python would otherwise search them all on its way out.
