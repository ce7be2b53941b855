"""Fitting the monthly band's constants, and judging them with each series left out in turn.

    python -m benchmarks.monthly_bands HOME

The constants minimise the interval score, with each series in units of its own volatility and each
horizon over its square root, so that neither the wildest price nor the longest horizon decides.
"""

import sys
from dataclasses import astuple, dataclass, fields

import numpy as np
import pandas as pd
from scipy.optimize import minimize

import pvcost
from pvcost.analyses.forecasts.monthly import MONTHS_AHEAD, histories
from pvcost.models import MonthlyShape, monthly_bands
from pvcost.models.core.inputs import Floats
from pvcost.models.forecasting.monthly import FEWEST_MONTHLY_STEPS
from warehouse.settings import Settings

AHEAD = np.arange(1, MONTHS_AHEAD + 1)
SHOWN = [1, 3, 6, 12, 18, 24]


@dataclass(frozen=True)
class Trial:
    """One series' origins, with the log error of the median from each at each horizon."""

    name: str
    surprises: list[float]
    known: list[int]
    errors: Floats

    def judge(self, shape: MonthlyShape) -> tuple[Floats, Floats]:
        bands = monthly_bands(self.surprises, self.known, shape=shape)
        reach = np.log(bands[0].band(0.9)[1][0]) / bands[0].log_scale[0]
        width = reach * np.array([band.log_scale for band in bands])
        beyond = np.maximum(np.abs(self.errors) - width, 0)
        return np.where(np.isnan(beyond), np.nan, beyond == 0), 2 * width + 20 * beyond


def read_trials(home: str) -> list[Trial]:
    trials = []
    with pvcost.connect(home) as connection:
        for history in histories(connection, Settings()):
            origins = [at for at, n in enumerate(history.known) if n >= FEWEST_MONTHLY_STEPS]
            if origins:
                errors = np.log(history.actual(origins) / history.median(origins))
                known = [history.known[at] for at in origins]
                trials.append(Trial(history.name, history.surprises, known, errors))
    return trials


def fit(trials: list[Trial]) -> MonthlyShape:
    def shape_of(values: Floats) -> MonthlyShape:
        return MonthlyShape(
            **{each.name: x for each, x in zip(fields(MonthlyShape), values, strict=True)}
        )

    def loss(values: Floats) -> float:
        return sum(
            np.nansum(trial.judge(shape_of(values))[1] / np.sqrt(AHEAD)) / np.std(trial.surprises)
            for trial in trials
        )

    limits = [(0, 3), (0, 1.5), (0, 1), (0, 2)]
    best = minimize(loss, astuple(MonthlyShape()), method="Nelder-Mead", bounds=limits, tol=1e-2)
    return shape_of(best.x)


def record(trials: list[Trial], shapes: list[MonthlyShape]) -> dict[str, float]:
    """The record from the origins that the warehouse hindcasts: those with 24 changes."""
    held, scores = [], []
    for trial, shape in zip(trials, shapes, strict=True):
        is_hindcast = np.array(trial.known) >= 24
        trial_held, trial_scores = trial.judge(shape)
        held.append(trial_held[is_hindcast])
        scores.append(trial_scores[is_hindcast])
    shares = np.nanmean(np.vstack(held), axis=0)
    return {f"held {h}": shares[h - 1] for h in SHOWN} | {"score": np.nanmean(np.vstack(scores))}


def main() -> None:
    trials = read_trials(sys.argv[1])
    print(fit(trials))
    left_out = [fit([other for other in trials if other is not trial]) for trial in trials]
    china = [trial.name for trial in trials].index("module_price in China")
    table = {
        "All, default constants": record(trials, [MonthlyShape()] * len(trials)),
        "All, each left out": record(trials, left_out),
        "China's modules, default constants": record([trials[china]], [MonthlyShape()]),
        "China's modules, left out": record([trials[china]], [left_out[china]]),
    }
    print(pd.DataFrame(table).T.round(2).to_string())


if __name__ == "__main__":
    main()
