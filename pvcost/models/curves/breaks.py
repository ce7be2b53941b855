"""Whether Wright's line changed, in level and slope together, at a known or an unknown date."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, log_curve, require_count
from pvcost.models.core.series import Series

_TRIM = 0.15
_FEWEST = 3


@dataclass(frozen=True)
class Break:
    """A test of whether Wright's line changed in level and slope."""

    time: int
    """The first period of the new line."""
    f_statistic: float
    """Chow's F, for two lines against one."""
    p_value: float
    """The chance of so large an F without a break."""
    critical_value_95: float
    """The F above which the break is significant at 5%."""
    slope_before: float
    """Of log price on log experience, before `time`. NaN if experience does not change there."""
    slope_after: float
    """The same, from `time` on."""


def chow_test(series: Series, time: int) -> Break:
    """Test for a break in Wright's line at a date chosen before seeing the data.

    Parameters
    ----------
    series
        Real prices and experience.
    time
        The first period of the new line, such as a year. In a gap, the next one observed is taken.

    Returns
    -------
    test
        The statistic, its p value from F(2, n − 4), and the two slopes.

    Raises
    ------
    ModelError
        If either side has fewer than three observations, or one line fits exactly.

    Notes
    -----
    Level and slope are tested together, where the thesis takes them one at a time. The errors are
    taken to be independent. With RSS the residual sum of squares in logs:

        F = ((RSS − RSS_before − RSS_after) / 2) / ((RSS_before + RSS_after) / (n − 4))

    References
    ----------
    Sbeih, "Experience Curve Models in Technology Cost Forecasting" (2023), section 5.8.2,
        equation 5.16.
    """
    x, y = log_curve(series.experience, series.price, fewest=2 * _FEWEST)
    split = int(np.searchsorted(series.time, time))
    require_count(min(split, len(x) - split), _FEWEST, f"observations on each side of {time}")
    statistic, freedom = float(_f_statistics(x, y[None], [split])[0, 0]), len(x) - 4
    return Break(
        int(series.time[split]),
        statistic,
        float(special.fdtrc(2, freedom, statistic)),
        float(special.fdtri(2, freedom, 0.95)),
        *_slopes(x, y, split),
    )


def search_break(
    series: Series, *, persistent_errors: bool = True, repeats: int = 999, seed: int = 0
) -> Break:
    """Find the likeliest break in Wright's line, and test it allowing for the search.

    Parameters
    ----------
    series
        Real prices and experience.
    persistent_errors
        Simulate AR(1) errors, as persistent as the residuals. If false, independent ones.
    repeats
        How many histories to simulate. The smallest p value is 1 / (1 + `repeats`).
    seed
        For the simulation.

    Returns
    -------
    test
        At the date with the largest Chow statistic. Its p value and critical value come from the
        largest statistic in each history simulated without a break.

    Raises
    ------
    ModelError
        If there are fewer than ten observations, or one line fits exactly.

    Notes
    -----
    This is pvcost's addition to `chow_test`. Each side keeps at least 15% of the observations, and
    at least three.
    """
    x, y = log_curve(series.experience, series.price, fewest=10)
    margin = max(_FEWEST, int(np.ceil(_TRIM * len(x))))
    splits = list(range(margin, len(x) - margin + 1))
    observed = _f_statistics(x, y[None], splits)[0]
    split = splits[int(observed.argmax())]

    residuals = y - np.polyval(np.polyfit(x, y, 1), x)
    rho = residuals[1:] @ residuals[:-1] / (residuals @ residuals) if persistent_errors else 0.0
    errors = np.random.default_rng(seed).normal(size=(repeats, len(x)))
    errors[:, 0] /= np.sqrt(1 - rho**2)
    for step in range(1, len(x)):
        errors[:, step] += rho * errors[:, step - 1]
    largest = _f_statistics(x, errors, splits).max(axis=1)
    return Break(
        int(series.time[split]),
        float(observed.max()),
        float((1 + np.sum(largest >= observed.max())) / (1 + repeats)),
        float(np.quantile(largest, 0.95)),
        *_slopes(x, y, split),
    )


def _f_statistics(x: Floats, histories: Floats, splits: list[int]) -> Floats:
    whole = _unexplained(x, histories)
    if whole.min() < 1e-20:
        raise ModelError("one line fits exactly, so there is no break to find")
    apart = np.column_stack(
        [
            _unexplained(x[:split], histories[:, :split])
            + _unexplained(x[split:], histories[:, split:])
            for split in splits
        ]
    )
    return np.asarray((whole[:, None] - apart) / 2 / (np.maximum(apart, 1e-300) / (len(x) - 4)))


def _unexplained(x: Floats, histories: Floats) -> Floats:
    basis = np.linalg.qr(np.column_stack([np.ones_like(x), x]))[0]
    return np.asarray(np.sum((histories - histories @ basis @ basis.T) ** 2, axis=1))


def _slopes(x: Floats, y: Floats, split: int) -> tuple[float, float]:
    def slope(part: slice) -> float:
        return float(np.polyfit(x[part], y[part], 1)[0]) if np.ptp(x[part]) else np.nan

    return slope(slice(split)), slope(slice(split, None))
