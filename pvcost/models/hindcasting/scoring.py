"""Scores for hindcasts, always on the forecasts that every model in the league was asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.inputs import Floats
from pvcost.models.hindcasting.hindcasts import Hindcast


@dataclass(frozen=True)
class Score:
    """How one model did in hindcasts, at one horizon or at all."""

    model: str
    """The contender's name."""
    training_window: str
    """`expanding`, or `rolling_N` for the latest N observations."""
    is_headline: bool
    """Whether the model is the one that `hindcast` was given as its `headline`."""
    horizon: int | None
    """In periods; None for all horizons together."""
    forecasts: int
    """How many were scored, failures included."""
    failures: int
    """How many of them the model could not make."""
    mape: float
    """The mean of the absolute value of median / actual − 1, as a fraction."""
    bias: float
    """The mean of ln(median / actual), over the forecasts that were made."""
    coverage: float
    """The fraction of outcomes inside the 90% band."""
    interval_score: float
    """The mean of `interval_score` for the 90% band; lower is better."""


def interval_score(
    actual: ArrayLike, low: ArrayLike, high: ArrayLike, level: float = 0.9
) -> Floats:
    """Score a band on log prices: its width, plus a penalty for a miss.

    Parameters
    ----------
    actual
        The prices that came about, in any unit.
    low
        The bottom of each band, in the same unit.
    high
        The top of each band.
    level
        The probability that the bands claim, between 0 and 1.

    Returns
    -------
    scores
        One for each band, in log price; lower is better.

    Notes
    -----
    With miss the distance in logs from the band to a price outside it:

        score = ln(high / low) + 2 / (1 − level) · miss

    References
    ----------
    Gneiting and Raftery, "Strictly Proper Scoring Rules, Prediction, and Estimation" (2007).
    """
    outcome, bottom, top = np.log(actual), np.log(low), np.log(high)
    miss = np.maximum(bottom - outcome, 0) + np.maximum(outcome - top, 0)
    return np.asarray(top - bottom + 2 / (1 - level) * miss)


def score(hindcasts: Sequence[Hindcast]) -> list[Score]:
    """Score each model on the origins and horizons that every model was asked for.

    Parameters
    ----------
    hindcasts
        From `hindcast`, for one series.

    Returns
    -------
    scores
        For each model and training window, one over all horizons and then one for each. Empty if
        the models have no case in common.

    Notes
    -----
    A failed fit counts as a miss, with the worst error and score that any model had there. That
    rule is pvcost's own.

    References
    ----------
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", section 3.2, for MAPE by horizon.
    """
    by_model: dict[tuple[str, str, bool], dict[tuple[int, int], Hindcast]] = {}
    for row in hindcasts:
        model = row.model, row.training_window, row.is_headline
        by_model.setdefault(model, {})[row.origin, row.horizon] = row
    common = sorted(set.intersection(*map(set, by_model.values()))) if by_model else []
    if not common:
        return []
    rows = [[cases[case] for case in common] for cases in by_model.values()]
    actual, median, low, high = (
        np.array([[getattr(row, name) for row in model] for model in rows], float)
        for name in ("actual", "median", "low_90", "high_90")
    )
    failed, held = np.isnan(median), (low <= actual) & (actual <= high)
    error, penalty = (
        np.where(failed, np.fmax.reduce(values, axis=0), values)
        for values in (np.abs(median / actual - 1), interval_score(actual, low, high))
    )
    log_error = np.where(failed, 0, np.log(median / actual))

    horizons = np.array([horizon for _, horizon in common])
    groups = {None: horizons > 0} | {int(each): horizons == each for each in np.unique(horizons)}
    return [
        Score(
            *model,
            horizon=horizon,
            forecasts=int(chosen.sum()),
            failures=int(failed[index, chosen].sum()),
            mape=float(error[index, chosen].mean()),
            bias=float(log_error[index, chosen].sum() / (np.sum(~failed[index, chosen]) or np.nan)),
            coverage=float(held[index, chosen].mean()),
            interval_score=float(penalty[index, chosen].mean()),
        )
        for index, model in enumerate(by_model)
        for horizon, chosen in groups.items()
    ]
