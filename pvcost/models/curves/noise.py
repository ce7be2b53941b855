"""How scatter in the prices spoils the progress ratio (van Sark et al., equation 10)."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.errors import ModelError, NotConvergedError, NotIdentifiedError
from pvcost.models.core.inputs import positive_array, require_count
from pvcost.models.curves.power_law import fit_power_law


@dataclass(frozen=True)
class NoiseEffect:
    """What noise does to a fit, as means over the repeats that converged."""

    randomness: float
    """The full width of the noise, in percent of each price."""
    repeats: int
    """How many repeats converged."""
    r_squared: float
    """Of the fit to the noisy prices."""
    progress_ratio_se: float
    """The standard error of its progress ratio."""
    progress_ratio_shift: float
    """The absolute change in the progress ratio from the fit without noise."""


def noise_effect(
    experience: ArrayLike, price: ArrayLike, randomness: float, *, repeats: int = 20, seed: int = 0
) -> NoiseEffect:
    """Repeat `fit_power_law` with random noise on the prices, to see what scatter costs.

    Parameters
    ----------
    experience
        Cumulative volume in any unit, such as MW.
    price
        The real price at each, in any unit, such as USD/W.
    randomness
        In percent, from 0 to 200. Each price moves by up to half of it either way.
    repeats
        How many noisy histories to fit.
    seed
        For the noise.

    Returns
    -------
    effect
        The mean R², error and shift of the progress ratio.

    Raises
    ------
    ModelError
        If `randomness` is out of range, the plain fit fails, or no repeat converges.

    Notes
    -----
    With U uniform from 0 to 1:

        noisy price = price · (1 + (U − ½) · randomness / 100)

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", section 3.2,
        equation 10.
    """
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
