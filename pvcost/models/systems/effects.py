"""How far a change in one variable moves another, once every equation has answered."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvcost.models.inputs import Floats
from pvcost.models.systems.fit import SystemFit

DRAWS = 4000


@dataclass(frozen=True)
class Effect:
    cause: str
    outcome: str
    effect: str
    estimate: float
    low_95: float
    high_95: float


def effects(fit: SystemFit, seed: int = 0) -> Iterator[Effect]:
    """Direct, indirect and total effects, where each equation has its own variable on the left.

    The total is (I − B)⁻¹ times the direct. Intervals are simulated (Krinsky and Robb, 1986),
    since feedback makes them lopsided.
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
