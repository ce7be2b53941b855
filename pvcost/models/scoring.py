"""Scores for hindcasts, always on the forecasts that every model in the league was asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.hindcasts import Hindcast
from pvcost.models.inputs import Floats


@dataclass(frozen=True)
class Score:
    model: str
    training_window: str
    is_headline: bool
    horizon: int | None
    """None for all horizons together."""
    forecasts: int
    failures: int
    mape: float
    bias: float
    """The mean of ln(forecast / actual), over the forecasts that were made."""
    coverage: float
    interval_score: float


def interval_score(
    actual: ArrayLike, low: ArrayLike, high: ArrayLike, level: float = 0.9
) -> Floats:
    """Gneiting and Raftery's, on log prices: the band's width plus a penalty for a miss."""
    outcome, bottom, top = np.log(actual), np.log(low), np.log(high)
    miss = np.maximum(bottom - outcome, 0) + np.maximum(outcome - top, 0)
    return np.asarray(top - bottom + 2 / (1 - level) * miss)


def score(hindcasts: Sequence[Hindcast]) -> list[Score]:
    """A failed fit counts as a miss, with the worst error and score that any model had there."""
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
