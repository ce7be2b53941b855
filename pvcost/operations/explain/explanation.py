"""Every step from a firm's filed figures to its ESP, read back from the marts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from etl.options import as_text
from etl.parsing.units import parse_unit
from pvcost.arguments import as_home
from pvcost.display import Amount, Block, Readable, readable
from pvcost.operations.explain.assumptions import (
    built_settings,
    cautions,
    setting_name,
    settings_used,
)
from pvcost.operations.explain.esp_steps import FROM_SETTINGS, POLYSILICON_STEPS, STEPS
from pvcost.operations.explain.filed import addresses, filed_figures
from pvcost.operations.explain.finding import find_firm, find_period
from pvcost.operations.explain.inventory import in_words, inventory_basis
from pvcost.operations.explain.values import Values, has_own_capacity_cost, period_values
from pvcost.operations.query import reading
from warehouse.home import HomeLike
from warehouse.queries import fetch_value
from warehouse.settings import Settings

_PARTS = ("Core cost", "Period cost", "Capacity cost")
_SHOWN_OF_FILED = ("period", "item", "value", "quality", "publisher", "source_id", "filed_as")
_SHOWN_OF_PAGES = ("period", "item", "value", "source_id", "file_name", "page", "filed_as")


@dataclass(frozen=True)
class Step:
    """One line of the way from a firm's figures to its ESP."""

    step: str
    """Its name, such as `Core cost`."""
    value: float | None
    """In `unit`; None if it cannot be worked out, or if the ESP does not rest on it."""
    previous: float | None
    """The same step, a period earlier; None if unknown, or in another currency."""
    unit: str
    """Such as `MW`, `USD/W`, `USD/kg` or `million CNY`; empty for a ratio. Money is nominal."""
    how: str
    """Its formula or its origin; empty for a figure from the accounts."""


@dataclass(frozen=True, repr=False)
class Explanation(Readable):
    """How one firm's ESP in one period comes about, from `explain`."""

    firm: str
    """The firm's code, such as `JKS`."""
    name: str
    """The firm's name."""
    period: str
    """The period explained."""
    previous_period: str
    """The period before, whose closing stock opens this one."""
    filed: list[dict[str, object]]
    """The figures used, as they were loaded. Each has `period`, `item`, `value`, `unit`, `quality`,
    `publisher`, `source_id` and `filed_as`; its source's `url` and `note`; and the `file_name` of
    one that you loaded, with its `page` in a PDF.
    """
    steps: list[Step]
    """From shipments to the ESP and the ASP, in order."""
    fallbacks: dict[str, str]
    """Each flag that the period carries, with its meaning."""
    lacks: str
    """What is missing for an ESP. Empty if the period has one."""
    capacity_basis: str | None
    """`the benchmark` or `the firm's own`, if the capacity cost changed to that; else None."""
    period_name: str = ""
    """The period as it is shown: a fiscal one says so, and when it ends."""
    calendar_period: str = ""
    """The calendar period in which it counts for the industry."""
    inventory: list[dict[str, object]] = field(default_factory=list)
    """The basis of opening and of closing inventory. Each has `end`, `period`, `scope` (`goods` or
    `total`), `is_interpolated`, `converted_from` (a currency), `with_allowance` and
    `unit_cost_period`, at whose average cost it is counted in watts.
    """
    settings: dict[str, object] = field(default_factory=dict)
    """The settings that these figures rest on, by name: those of the last load or run."""
    cautions: list[str] = field(default_factory=list)
    """Where `pvcost.toml` or the last run's report differs from what these figures rest on."""

    def change_in(self, step: str) -> float | None:
        """Find how far one step moved from the period before.

        Parameters
        ----------
        step
            The name of one of `steps`, such as `ESP`.

        Returns
        -------
        change
            In that step's unit; None if either value is unknown.

        Raises
        ------
        ValueError
            If no step has that name.
        """
        (found,) = (each for each in self.steps if each.step == step)
        if found.value is None or found.previous is None:
            return None
        return found.value - found.previous

    def _blocks(self) -> Iterator[Block]:
        yield f"{self.name} ({self.firm}), {self.period_name}"
        if self.calendar_period != self.period:
            yield f"For the industry it counts in {self.calendar_period}."
        yield f"There is no ESP. It lacks: {self.lacks}." if self.lacks else self._summary()
        yield from self.cautions
        has_pages = any(figure["page"] for figure in self.filed)
        columns = _SHOWN_OF_PAGES if has_pages else _SHOWN_OF_FILED
        yield "Filed figures", [_filed(figure, columns) for figure in self.filed]
        yield (
            "Steps, in nominal money",
            [
                {
                    "step": step.step,
                    self.period: _amount(step.value, step.unit),
                    self.previous_period: _amount(step.previous, step.unit),
                    "unit": step.unit,
                    "how": step.how,
                }
                for step in self.steps
                if step.value is not None
            ],
        )
        yield (
            "Inventory",
            [
                {"end": each["end"], "close of": each["period"], "basis": in_words(each)}
                for each in self.inventory
            ],
        )
        yield (
            "Settings that these figures rest on",
            [{"setting": name, "value": readable(value)} for name, value in self.settings.items()],
        )
        yield (
            "Fallbacks",
            [{"flag": flag, "meaning": text} for flag, text in self.fallbacks.items()],
        )
        yield "Sources", addresses(self.filed)

    def _summary(self) -> str:
        steps = {step.step: step for step in self.steps}
        esp, asp = steps["ESP"], steps["ASP"]
        summary = f"ESP {esp.value:.4f} {esp.unit}, ASP {asp.value:.4f} {asp.unit}."
        if (change := self.change_in("ESP")) is None:
            return summary
        parts = ", ".join(f"{part.lower()} {self.change_in(part):+.4f}" for part in _PARTS)
        summary += f" ESP moved {change:+.4f} from {self.previous_period}: {parts}."
        if self.capacity_basis:
            summary += f" Capacity cost changed its basis, and is now {self.capacity_basis}."
        return summary


def _filed(figure: dict[str, Any], columns: tuple[str, ...]) -> dict[str, Any]:
    """The figure as it is shown, with its money in millions whatever scale it was filed in."""
    value, text, unit = figure["value"], figure["unit"], parse_unit(figure["unit"])
    if unit and unit.dimensions == ("money",):
        value, text = value * float(unit.scale) / 1e6, f"million {unit.currencies[0]}"
    shown = figure | {"value": f"{_amount(value, text)} {text}"}
    return {name: shown[name] for name in columns}


def _amount(value: float | None, unit: str) -> Amount | None:
    if value is None:
        return None
    is_large = abs(value) >= (10 if unit.startswith("million") else 1000)
    return Amount(f"{value:,.1f}" if is_large else f"{value:.6g}")


def explain(firm: str, period: str | int, home: HomeLike = None) -> Explanation:
    """Trace a firm's economically sustainable price (ESP) from its filed figures.

    Parameters
    ----------
    firm
        Its code or its name, in any case.
    period
        A year or a quarter, such as `2024` or `"2024Q1"`.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    explanation
        Every step beside that of the period before; or what is lacking, if there is no ESP.

    Raises
    ------
    PvcostError
        If there is no such firm, or it has no figures for the period.

    Notes
    -----
    For each watt of modules or kilogram of polysilicon, with q the amount produced:

        ESP = (COGM − depreciation) / q + (R&D + SG&A) / q + capacity cost · tax factor

    References
    ----------
    Reichelstein and Sahoo, "Cost- and Price Dynamics of Solar PV Modules" (2015), equation 21; 9 to
        15 for core cost, 19 and 20 for capacity cost, 3 for the tax factor and 29 for the ASP.
    """
    firm = as_text("firm", firm)
    with reading(home) as connection:
        code, name = find_firm(connection, firm)
        period = find_period(connection, code, str(period).removesuffix(".0"))
        now = period_values(connection, code, period)
        before = period_values(connection, code, now["previous_period"])
        settings = built_settings(connection)
        meanings = dict(connection.execute("from mart.flag_meanings").fetchall())
        coverage = "select lacks from mart.coverage where firm = ? and period = ?"
        return Explanation(
            firm=code,
            name=name,
            period=period,
            previous_period=str(now["previous_period"]),
            filed=filed_figures(connection, now),
            steps=list(_steps(now, before, settings)),
            fallbacks={flag: meanings[flag] for flag in now["flags"]},
            capacity_basis=_changed_basis(now, before),
            period_name=now["period_name"],
            calendar_period=now["calendar_period"],
            lacks=fetch_value(connection, coverage, code, period),
            inventory=inventory_basis(now),
            settings=settings_used(settings, now, before),
            cautions=list(cautions(connection, as_home(home), settings, now)),
        )


def _changed_basis(now: Values, before: Values) -> str | None:
    if "esp_usd_per_w" not in now.keys() & before.keys():
        return None
    if has_own_capacity_cost(now) == has_own_capacity_cost(before):
        return None
    return "the firm's own" if has_own_capacity_cost(now) else "the benchmark"


def _steps(now: Values, before: Values, settings: Settings) -> Iterator[Step]:
    same_money = now["currency"] == before.get("currency")
    for step, column, unit, how in POLYSILICON_STEPS if now["makes_polysilicon"] else STEPS:
        scale, shown = (1e6, "million {}") if unit == "{}" else (1, unit)
        value, previous = now.get(column), before.get(column)
        if "{}" in unit and not same_money:
            previous = None
        yield Step(
            step,
            value and value / scale,
            previous and previous / scale,
            shown.format(now["currency"] or "?"),
            f"{how}: {setting_name(settings, now, column)}" if how == FROM_SETTINGS else how,
        )
