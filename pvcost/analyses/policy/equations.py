"""The largest part of the paper's specification that a region's data support."""

from collections.abc import Mapping, Sequence

import pandas as pd

from pvcost.analyses.tables import Tables
from pvcost.models import ModelError
from warehouse.settings.policy import PAPER_EQUATIONS

Equations = Mapping[str, Sequence[str]]

_AS_RATIOS = {"return_margin": "return_ratio", "pull_margin": "pull_ratio"}
_CORE = ("cost", "demand", "return_ratio", "pull_ratio")
# In the order in which they are taken in. The first three identify the system. Of the rest, those
# that the paper finds significant come first.
_OPTIONAL = (
    "domestic_experience",
    "input_price",
    "gdp",
    "global_experience",
    "green_vote",
    "rd_mean",
    "production",
    "market_structure",
)
_YEARS_AN_INSTRUMENT = 2
_SHARE_OF_YEARS_KEPT = 0.8


def as_ratios(equations: Equations) -> Equations:
    return {
        _AS_RATIOS.get(dependent, dependent): [_AS_RATIOS.get(term, term) for term in terms]
        for dependent, terms in equations.items()
    }


def years_with(variables: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """Those in which each of them has a logarithm."""
    return variables[(variables[list(names)] > 0).all(axis=1)]


def supported_equations(variables: pd.DataFrame, tables: Tables) -> Equations:
    """Each variable that is left out is recorded, with the reason."""
    core = years_with(variables, _CORE)
    if core.empty:
        raise ModelError(
            "no year has all of a system_price or lcoe, a rise in cumulative_capacity, a "
            "feed_in_tariff, a power_reference_price and the region's cpi"
        )
    for year in years_with(variables, ["cost"]).index.difference(core.index):
        tables.omit(
            str(year), "capacity did not rise, or the tariff or reference price is zero or unknown"
        )
    kept: list[str] = []
    for name in _OPTIONAL:
        years, instruments = len(years_with(core, [*kept, name])), len(kept) + 3
        if not (known := len(years_with(core, [name]))):
            rate = ", or no exchange rate for them" if name == "input_price" else ""
            tables.omit(name, f"no figures are loaded for these years{rate}")
        elif years < _SHARE_OF_YEARS_KEPT * len(core):
            tables.omit(name, f"figures are loaded for only {known} of the {len(core)} years")
        elif years < _YEARS_AN_INSTRUMENT * instruments:
            tables.omit(
                name, f"{years} years bear only {years // _YEARS_AN_INSTRUMENT} instruments"
            )
        else:
            kept.append(name)
    equations: Equations = {
        dependent: [term for term in terms if term in kept or term not in _OPTIONAL]
        for dependent, terms in PAPER_EQUATIONS.items()
    }
    sample = years_with(core, kept)
    if short := len(sample) - len(years_with(sample, list(_AS_RATIOS))):
        reason = (
            f"a margin is zero or less in {short} of the {len(sample)} years, and has no logarithm"
        )
        tables.omit("return and pull as margins (ratios stand in)", reason)
        return as_ratios(equations)
    return equations
