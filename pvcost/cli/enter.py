"""`pvcost enter`."""

from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.load import print_intake


def enter(
    name: Annotated[
        str, typer.Argument(help="A firm's item, such as shipments_module, or a series.")
    ],
    period: Annotated[str, typer.Argument(help="Such as 2026, 2026H1, 2026Q1-Q3 or 2026-11.")],
    value: Annotated[str, typer.Argument(help="The figure. Put -- before a negative one.")],
    *,
    unit: Annotated[str, typer.Option(help='Its unit, such as GW or "million CNY".')],
    source: Annotated[str, typer.Option(help="Where you read it, such as a report and its page.")],
    firm: Annotated[str | None, typer.Option(help="The firm, for an item.")] = None,
    region: Annotated[str | None, typer.Option(help="The region, for a series.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be stored; change nothing.")
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Store it even if it does not fit what is on record.")
    ] = False,
    home: HomeOption = None,
) -> None:
    """Store one figure with its source. It is a load like any other, and can be withdrawn.

    \b
    Example:
      pvcost enter shipments_module 2026H1 40 --unit GW --firm LONGI --source "Half-year, page 12"
    """
    from pvcost.operations import enter as entering

    if (firm is None) == (region is None):
        raise typer.BadParameter("give one of the two.", param_hint="--firm or --region")
    intake = entering.enter(
        name,
        period,
        value,
        unit=unit,
        source=source,
        firm=firm,
        region=region,
        home=find_home(home).root,
        dry_run=dry_run,
        force=force,
    )
    print_intake(intake, dry_run)
