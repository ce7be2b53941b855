"""What demand and cost would have been without a feed-in tariff, with learning fed back."""

from collections.abc import Mapping

import numpy as np

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats
from pvcost.models.systems import System

_LARGEST_LOG_CHANGE = 20  # Keeps a draw whose feedback explodes finite. It is far outside any band.


def without_tariff(
    system: System, coefficients: Floats, history: Mapping[str, Floats]
) -> dict[str, Floats]:
    """Simulate demand and cost had the tariff paid no more than the reference price.

    Parameters
    ----------
    system
        In logs or their differences. It has equations for `cost` and `demand`, and `pull_ratio` or
        `tariff` as an exogenous variable.
    coefficients
        Draws by terms, as from `SystemFit.draws`.
    history
        In levels, for consecutive years: `cost` in any real unit; `pull_ratio`, the tariff over the
        reference price; `demand`, the capacity added in the year; and `domestic_experience` and
        `global_experience`, the capacity at its start. The last three share a unit, such as MW.

    Returns
    -------
    paths
        Arrays of years by draws. `demand`, `capacity` at the year's end and `cost` are without the
        tariff, in the units of `history`. `net` is ln(actual cost / cost without it), the sum of
        `demand_push`, from that year's tariff, and `learning`, from earlier years' installations.

    Raises
    ------
    ModelError
        If the system lacks those variables, or the region's capacity is above the world's.

    Notes
    -----
    The simulation is pvcost's own, on the paper's equations. The cap applies from the first year,
    and each year keeps its own shocks. What is not installed is missing from later years' domestic
    and global experience.

    References
    ----------
    Breitschopf, "Impact of RE Policy on Technology Costs – PV System Costs in Germany", formulas 1
        to 3.
    """
    levers = _levers(system)
    if np.any(history["domestic_experience"] > history["global_experience"]):
        raise ModelError("the region's capacity is larger than the world's")
    multipliers = system.multipliers(coefficients)

    def response(outcome: str, changes: Mapping[str, Floats]) -> Floats:
        row = multipliers[:, system.endogenous.index(outcome)]
        used = (name for name in changes if name in system.exogenous)
        return sum(
            (row[:, system.exogenous.index(name)] * changes[name] for name in used),
            np.zeros(len(row)),
        )

    shortfall, years = np.zeros(len(coefficients)), []
    for year, premium in enumerate(np.log(np.maximum(history["pull_ratio"], 1))):
        policy = dict.fromkeys(levers, -premium)
        experience: dict[str, Floats] = {
            name: np.log1p(-shortfall / history[name][year])
            for name in ("domestic_experience", "global_experience")
            if name in system.exogenous
        }
        demand = history["demand"][year] * _factor(response("demand", policy | experience))
        shortfall = shortfall + history["demand"][year] - demand
        push, learning = -response("cost", policy), -response("cost", experience)
        years.append(
            {
                "demand": demand,
                "capacity": history["domestic_experience"][year]
                + history["demand"][year]
                - shortfall,
                "cost": history["cost"][year] * _factor(-push - learning),
                "demand_push": push,
                "learning": learning,
                "net": push + learning,
            }
        )
    return {measure: np.array([year[measure] for year in years]) for measure in years[0]}


def tariff_elasticities(system: System, coefficients: Floats) -> dict[str, Floats]:
    """Find the total response of demand and cost to the tariff, with experience held.

    Parameters
    ----------
    system
        As for `without_tariff`.
    coefficients
        One for each term, or draws by terms.

    Returns
    -------
    elasticities
        Under `demand` and `cost`, one for each draw: the percent change for 1% more tariff, through
        every term that holds it.

    Raises
    ------
    ModelError
        If the system lacks `cost` or `demand`, or has neither `pull_ratio` nor `tariff`.
    """
    columns = [system.exogenous.index(name) for name in _levers(system)]
    responses = system.multipliers(coefficients)[..., columns].sum(axis=-1)
    return {name: responses[..., system.endogenous.index(name)] for name in ("demand", "cost")}


def _levers(system: System) -> list[str]:
    levers: list[str] = [name for name in ("pull_ratio", "tariff") if name in system.exogenous]
    if not levers or not {"cost", "demand"} <= set(system.endogenous):
        raise ModelError("it needs equations for cost and demand, and pull or the tariff as a term")
    return levers


def _factor(log_change: Floats) -> Floats:
    return np.exp(np.clip(log_change, -_LARGEST_LOG_CHANGE, _LARGEST_LOG_CHANGE))
