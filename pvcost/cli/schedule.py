"""`pvcost schedule`."""

from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.shadowing import require_own_modules
from warehouse.errors import PvcostError
from warehouse.home import Home


def schedule(
    show: Annotated[bool, typer.Option("--list", help="Show the next times; run nothing.")] = False,
    once: Annotated[
        str | None, typer.Option(metavar="JOB", help="Run this job now, and exit. For plain cron.")
    ] = None,
    test_message: Annotated[
        bool, typer.Option("--test-message", help="Try the webhook and the mail, and exit.")
    ] = False,
    home: HomeOption = None,
) -> None:
    """Run the jobs in pvcost.toml on their schedules, until stopped.

    By default: a daily refresh and inbox load, and a weekly run. A job that was missed while the
    scheduler was down runs once when it starts.
    """
    try:
        require_own_modules("scheduler")
    except ImportError as clash:
        raise PvcostError(str(clash)) from None

    import scheduler

    folder = find_home(home)
    if show + bool(once) + test_message > 1:
        raise typer.BadParameter("Choose one of --list, --once and --test-message.")
    if show:
        typer.echo("\n".join(scheduler.upcoming(folder)))
    elif test_message:
        _send_test_message(folder)
    elif once:
        entry = scheduler.run_once(folder, once)
        if entry.outcome != "succeeded" or entry.undelivered:
            raise typer.Exit(1)
    else:
        scheduler.serve(folder)


def _send_test_message(home: Home) -> None:
    from warehouse.scheduling.notifying import WEBHOOK_URL, Message, channels, send
    from warehouse.settings import read_settings

    notify = read_settings(home.settings).notify
    if not channels(notify):
        raise PvcostError(f"There is nowhere to send it. Set {WEBHOOK_URL} or notify.smtp_host.")
    if problem := send(Message("test", "pvcost: a test", f"From {home.root}."), notify):
        raise PvcostError(problem)
    typer.echo("The message was sent.")
