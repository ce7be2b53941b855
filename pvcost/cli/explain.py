"""`pvcost explain`."""

from typing import TYPE_CHECKING, Annotated

import typer

from pvcost.cli.common import HomeOption, TableOrJson, find_home
from pvcost.cli.output import print_json, print_records, print_rows
from pvcost.cli.terminal import say

if TYPE_CHECKING:
    from pvcost.explanation import Explanation

_PARTS = ("Core cost", "Period cost", "Capacity cost")


def explain(
    firm: Annotated[str, typer.Argument(help="The firm's code or name, such as TSL.")],
    period: Annotated[str, typer.Argument(help="A year, half or quarter: 2012, 2012H1, 2012Q3.")],
    style: TableOrJson = "table",
    home: HomeOption = None,
) -> None:
    """Show each step from a firm's filed figures to its ESP, and why the ESP moved.

    \b
    Example:
      pvcost explain TSL 2012
    """
    from dataclasses import asdict

    from pvcost import explanation

    found = explanation.explain(firm, period, find_home(home).root)
    if style == "json":
        print_json(asdict(found))
        return
    typer.secho(f"{found.name} ({found.firm}), {found.period_name}", bold=True)
    if found.calendar_period != found.period:
        say(f"For the industry it counts in {found.calendar_period}.")
    say(f"There is no ESP. It lacks: {found.lacks}." if found.lacks else _summary(found))
    print_records("Filed figures", found.filed)
    typer.secho("\nSteps, in nominal money", bold=True)
    print_rows(
        ["step", found.period, found.previous_period, "unit", "how"],
        [list(asdict(step).values()) for step in found.steps if step.value is not None],
    )
    if found.fallbacks:
        typer.secho("\nFallbacks", bold=True)
        for flag, meaning in found.fallbacks.items():
            say(f"{flag}: {meaning}", indent="  ")


def _summary(found: "Explanation") -> str:
    values = {step.step: step.value for step in found.steps}
    summary = f"ESP {values['ESP']:.4f} USD/W, ASP {values['ASP']:.4f} USD/W."
    if (change := found.change_in("ESP")) is None:
        return summary
    parts = ", ".join(f"{part.lower()} {found.change_in(part):+.4f}" for part in _PARTS)
    summary += f" ESP moved {change:+.4f} from {found.previous_period}: {parts}."
    if found.capacity_basis:
        summary += f" Capacity cost changed its basis, and is now {found.capacity_basis}."
    return summary
