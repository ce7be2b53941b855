"""Every step from a firm's filed figures to its ESP, read back from the marts."""

import difflib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from etl.errors import CellError
from etl.parsing.periods import parse_moment
from etl.parsing.units import parse_unit
from pvcost.access import connect
from pvcost.display import Amount, Block, Readable
from pvcost.esp_steps import STEPS
from warehouse.errors import PvcostError
from warehouse.home import HomeLike
from warehouse.queries import Connection, Row, fetch_row, fetch_rows, fetch_value

_FILED = """
    with used as (
        select item, unnest(filed_periods) as period
        from staging.firm_items
        where firm = $1 and (
            period = $2
            or (period = $4 and regexp_matches(item, '^(depreciation|non_module|module)'))
            or (period = $3 and regexp_matches(item, '^(inventory|shipments|writed)|cogs|module'))
        )
    )
    select figures.period, item, given.value, given.unit, quality, publisher, given.source_id,
        given.filed_as
    from staging.firm_figures as figures
    semi join used using (item, period)
    join raw.firm_figures as given using (load_id, firm, item)
    join mart.sources on sources.source_id = given.source_id
    where firm = $1 and given.period = period_as_given
    order by figures.period = $3, item, figures.period
"""
_PARTS = ("Core cost", "Period cost", "Capacity cost")
_RELATIONS = {
    "mart.firm_periods": "period",
    "mart.firm_accounts": "period",
    "mart.firm_inventory": "period",
    "mart.firm_shipments": "period",
    "mart.firm_production": "period",
    "mart.capacity_costs": "year",
    "mart.firm_costs": "period",
}


@dataclass(frozen=True)
class Step:
    """One line of the way from a firm's figures to its ESP."""

    step: str
    """Its name, such as `Core cost`."""
    value: float | None
    """In `unit`; None if it cannot be worked out."""
    previous: float | None
    """The same step, a period earlier; None if unknown, or in another currency."""
    unit: str
    """Such as `MW`, `USD/W` or `million CNY`; empty for a ratio. Money is nominal."""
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
    `publisher`, `source_id` and `filed_as`.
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
        yield "Filed figures", [_filed(figure) for figure in self.filed]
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
            "Fallbacks",
            [{"flag": flag, "meaning": text} for flag, text in self.fallbacks.items()],
        )

    def _summary(self) -> str:
        values = {step.step: step.value for step in self.steps}
        summary = f"ESP {values['ESP']:.4f} USD/W, ASP {values['ASP']:.4f} USD/W."
        if (change := self.change_in("ESP")) is None:
            return summary
        parts = ", ".join(f"{part.lower()} {self.change_in(part):+.4f}" for part in _PARTS)
        summary += f" ESP moved {change:+.4f} from {self.previous_period}: {parts}."
        if self.capacity_basis:
            summary += f" Capacity cost changed its basis, and is now {self.capacity_basis}."
        return summary


def _filed(figure: dict[str, Any]) -> dict[str, Any]:
    """With its money in millions, whatever scale it was filed in."""
    value, text, unit = figure["value"], figure["unit"], parse_unit(figure["unit"])
    if unit and unit.dimensions == ("money",):
        value, text = value * float(unit.scale) / 1e6, f"million {unit.currencies[0]}"
    shown = figure | {"value": f"{_amount(value, text)} {text}"}
    return {name: each for name, each in shown.items() if name != "unit"}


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
    For each watt, with q the watts produced:

        ESP = (COGM − depreciation) / q + (R&D + SG&A) / q + capacity cost · tax factor

    References
    ----------
    Reichelstein and Sahoo, "Cost- and Price Dynamics of Solar PV Modules" (2015), equation 21; 9 to
        15 for core cost, 19 and 20 for capacity cost, 3 for the tax factor and 29 for the ASP.
    """
    with connect(home) as connection:
        code, name = _find_firm(connection, firm)
        period = _find_period(connection, code, str(period))
        now = _values(connection, code, period)
        before = _values(connection, code, now["previous_period"])
        filed = fetch_rows(connection, _FILED, code, period, now["previous_period"], _lender(now))
        meanings = dict(connection.execute("from mart.flag_meanings").fetchall())
        coverage = "select lacks from mart.coverage where firm = ? and period = ?"
        return Explanation(
            firm=code,
            name=name,
            period=period,
            previous_period=str(now["previous_period"]),
            filed=[vars(row) for row in filed],
            steps=list(_steps(now, before)),
            fallbacks={flag: meanings[flag] for flag in str(now["flags"]).split(", ") if flag},
            capacity_basis=_changed_basis(now, before),
            period_name=now["period_name"],
            calendar_period=now["calendar_period"],
            lacks=fetch_value(connection, coverage, code, period),
        )


def _values(connection: Connection, firm: str, period: str) -> dict[str, Any]:
    values = vars(fetch_row(connection, "from mart.firm_assumptions where firm = ?", firm))
    flags = []
    for relation, key in _RELATIONS.items():
        query = f"from {relation} where firm = ? and {key} = ?"
        when = values.get("year") if key == "year" else period
        row = fetch_row(connection, query, firm, when) or Row(flags="")
        values |= vars(row)
        flags.append(row.flags)
    rate = (
        "select usd_per_unit from staging.period_rates where (firm, period, currency) = (?, ?, ?)"
    )
    values["usd_per_unit"] = fetch_value(connection, rate, firm, period, values.get("currency"))
    return values | {"flags": ", ".join(flags)}


def _lender(values: dict[str, Any]) -> str | None:
    """The year whose figures stand in for those that the period lacks."""
    year = int(values["period"][:4])
    if "_from_last_year" in values["flags"]:
        return str(year - 1)
    return str(year) if "revenue_share_from_year" in values["flags"] else None


def _changed_basis(now: dict[str, Any], before: dict[str, Any]) -> str | None:
    is_benchmark, was_benchmark = (
        "benchmark_capacity_cost" in each["flags"] for each in (now, before)
    )
    if is_benchmark == was_benchmark or "esp_usd_per_w" not in now.keys() & before.keys():
        return None
    return "the benchmark" if is_benchmark else "the firm's own"


def _steps(now: dict[str, Any], before: dict[str, Any]) -> Iterator[Step]:
    same_money = now["currency"] == before.get("currency")
    for step, column, unit, how in STEPS:
        scale, shown = (1e6, "million {}") if unit == "{}" else (1, unit)
        value, previous = now.get(column), before.get(column)
        if "{}" in unit and not same_money:
            previous = None
        yield Step(
            step,
            value and value / scale,
            previous and previous / scale,
            shown.format(now["currency"] or "?"),
            how,
        )


def _find_firm(connection: Connection, given: str) -> tuple[str, str]:
    firms = connection.execute("select firm, name from mart.firms order by firm").fetchall()
    spellings = {text.casefold(): firm for firm in firms for text in reversed(firm)}
    if found := spellings.get(given.casefold()):
        return found
    near = difflib.get_close_matches(given.casefold(), spellings, n=1, cutoff=0.5)
    hint = f"Did you mean {spellings[near[0]][0]}?" if near else "`pvcost status` lists the firms."
    raise PvcostError(f"There is no firm {given!r}. {hint}")


def _find_period(connection: Connection, firm: str, given: str) -> str:
    try:
        period = str(parse_moment(given))
    except CellError as error:
        raise PvcostError(str(error)) from None
    query = "select list(period order by period) from mart.coverage where firm = ?"
    periods = fetch_value(connection, query, firm) or []
    if period not in periods:
        span = f"Its periods run from {periods[0]} to {periods[-1]}." if periods else ""
        raise PvcostError(f"{firm} has no figures for {period}. {span}".strip())
    return period
