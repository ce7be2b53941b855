"""How scatter in the prices spoils the progress ratio (van Sark et al., equation 10)."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.errors import ModelError, NotConvergedError, NotIdentifiedError
from pvcost.models.inputs import positive_array, require_count
from pvcost.models.power_law import fit_power_law


@dataclass(frozen=True)
class NoiseEffect:
    """Means over the repeats whose fit converged."""

    randomness: float
    repeats: int
    r_squared: float
    progress_ratio_se: float
    progress_ratio_shift: float
    """The absolute change from the fit without noise."""


def noise_effect(
    experience: ArrayLike, price: ArrayLike, randomness: float, *, repeats: int = 20, seed: int = 0
) -> NoiseEffect:
    """Refit with each price moved at random by up to half of `randomness` percent either way."""
    if not 0 <= randomness <= 200:
        raise ModelError("randomness must be from 0 to 200, or prices could turn negative")
    prices, random = positive_array(price, "price"), np.random.default_rng(seed)
    plain, results = fit_power_law(experience, prices).progress_ratio, []
    for noise in random.uniform(-0.5, 0.5, (repeats, len(prices))):
        with suppress(NotConvergedError, NotIdentifiedError):
            fit = fit_power_law(experience, prices * (1 + noise * randomness / 100))
            results.append((fit.r_squared, fit.progress_ratio_se, abs(fit.progress_ratio - plain)))
    require_count(len(results), 1, "repeat that converges")
    return NoiseEffect(randomness, len(results), *map(float, np.mean(results, axis=0)))
