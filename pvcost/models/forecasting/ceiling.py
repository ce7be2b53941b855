"""Future capacity that starts at the last year's growth and slows toward a ceiling."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, positive_array

_LONGEST_TESTED = 10


@dataclass(frozen=True, eq=False)
class CeilingFit:
    """A path of capacity toward a ceiling, from `fit_ceiling`."""

    ceiling: float
    """The capacity that the path nears and never passes, in the unit of the history."""
    distance: float
    """ln(ceiling / capacity) in the last year on record."""
    speed: float
    """The yearly fall in the log of that distance."""
    speed_errors: Floats
    """For 1, 2, ... years ahead: the root mean square of ln(actual speed / expected) so far."""

    def capacity(self, horizons: ArrayLike) -> Floats:
        """The median path.

        Parameters
        ----------
        horizons
            Years after the last on record.

        Returns
        -------
        capacity
            Cumulative capacity at each, in the unit of the history.
        """
        return self._at(self.speed * np.asarray(horizons, float))

    def band(self, horizons: ArrayLike, level: float = 0.9) -> tuple[Floats, Floats]:
        """The central band of capacity, which lies between the last on record and the ceiling.

        Parameters
        ----------
        horizons
            Years after the last on record.
        level
            The band's probability, as a fraction.

        Returns
        -------
        low, high
            Its ends at each horizon. Past the longest horizon tested, the error in speed stays.

        Raises
        ------
        ModelError
            If the history is too short to show any error.
        """
        if not len(self.speed_errors):
            raise ModelError("world capacity has too short a record to show how sure its path is")
        ahead = np.asarray(horizons, float)
        error = np.interp(ahead, np.arange(1, len(self.speed_errors) + 1), self.speed_errors)
        reach = np.exp(special.ndtri((1 + level) / 2) * error)
        return self._at(self.speed * ahead / reach), self._at(self.speed * ahead * reach)

    def _at(self, progress: Floats) -> Floats:
        return np.asarray(self.ceiling * np.exp(-self.distance * np.exp(-progress)))


def fit_ceiling(capacity: ArrayLike, ceiling: float) -> CeilingFit:
    """Start a Gompertz path of capacity at the last year's growth.

    Parameters
    ----------
    capacity
        Cumulative capacity at the end of consecutive years, such as MW.
    ceiling
        The capacity to slow toward, in the same unit. It is an assumption.

    Returns
    -------
    fit
        The path, with the errors that the same rule made from each earlier year.

    Raises
    ------
    ModelError
        If capacity never grew, or has reached the ceiling.

    Notes
    -----
    The rule is pvcost's own, and was chosen knowing PV's history. If the last year added nothing,
    the speed is that of the last year that did.

        d(t) = ln(ceiling / capacity(t))        speed = ln(d(−1) / d(0))
        capacity(τ) = ceiling · exp(−d(0) · exp(−speed · τ))

    The band takes the errors in the log of the speed, so capacity neither falls nor passes the
    ceiling.
    """
    known = positive_array(capacity, "capacity")
    if not ceiling > known.max():
        raise ModelError("world capacity has already reached the ceiling")
    progress = -np.log(np.log(ceiling / known))
    speeds = np.diff(progress)
    if not np.any(speeds > 0):
        raise ModelError("world capacity has no year of growth to start from")
    distance = float(np.log(ceiling / known[-1]))
    return CeilingFit(ceiling, distance, float(speeds[speeds > 0][-1]), _speed_errors(progress))


def _speed_errors(progress: Floats) -> Floats:
    errors = []
    for horizon in range(1, _LONGEST_TESTED + 1):
        actual = (progress[1 + horizon :] - progress[1:-horizon]) / horizon
        expected = np.diff(progress)[: len(actual)]
        if not (usable := (actual > 0) & (expected > 0)).any():
            break
        errors.append(np.sqrt(np.mean(np.log(actual[usable] / expected[usable]) ** 2)))
    return np.array(errors)
