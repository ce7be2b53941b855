"""How far a change in one variable moves another, once every equation has answered."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvcost.models.core.inputs import Floats
from pvcost.models.systems.fit import SystemFit

DRAWS = 4000


@dataclass(frozen=True)
class Effect:
    """How far a change in one variable moves another, from `effects`."""

    cause: str
    """The variable that changes."""
    outcome: str
    """The endogenous variable that responds."""
    effect: str
    """`direct`, `indirect` or `total`."""
    estimate: float
    """The response to a unit change; an elasticity if both variables are logs."""
    low_95: float
    """The bottom of its 95% interval."""
    high_95: float
    """The top of its 95% interval."""


def effects(fit: SystemFit, seed: int = 0) -> Iterator[Effect]:
    """Work out direct, indirect and total effects, once every equation has answered.

    Parameters
    ----------
    fit
        Of a system in which each equation has its own variable on the left.
    seed
        For the simulated intervals.

    Returns
    -------
    effects
        For each cause and outcome. One that no coefficient moves, such as a zero, is left out.

    Notes
    -----
    With B the endogenous variables' direct effects on each other, the total is (I − B)⁻¹ times the
    direct. Intervals come from 4,000 of `SystemFit.draws`, since feedback makes them lopsided.

    References
    ----------
    Krinsky and Robb, "On Approximating the Statistical Properties of Elasticities" (1986).
    """
    system = fit.system
    structure, count = system.structure(fit.draws(DRAWS, seed)), len(system.endogenous)
    direct = np.eye(count, len(system.variables)) - structure
    total = np.linalg.solve(structure[..., :count], direct)
    for name, values in {"direct": direct, "indirect": total - direct, "total": total}.items():
        for row, outcome in enumerate(system.endogenous):
            for column, cause in enumerate(system.variables[:-1]):
                if cause != outcome and np.ptp(values[:, row, column]) > 1e-12:
                    yield Effect(cause, outcome, name, *with_interval(values[:, row, column]))


def with_interval(values: Floats) -> tuple[float, float, float]:
    """Of something worked out from `SystemFit.draws`: its estimate and its 95% interval."""
    low, high = np.quantile(values[1:], [0.025, 0.975])
    return float(values[0]), float(low), float(high)
