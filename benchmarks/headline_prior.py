"""Choosing the headline model's constants, on technologies other than PV.

    python -m benchmarks.headline_prior FOLDER_OF_PERFORMANCE_CURVE_DATABASE_FILES

A prior must cover 88-93% of outcomes, both pooled and for the average technology. Those that do are
ranked by the pooled interval score times the geometric mean of the technologies' scores, so that
neither the longest series nor the noisiest decides alone.
"""

import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from pvcost.models import PriceForecast, Prior, Series, fit_adaptive, hindcast, one_by_one, score

GRID = {
    "correlation": (0, 0.1, 0.2),
    "correlation_sd": (0.15, 0.3, 0.5),
    "shock_sd": (0.04, 0.05, 0.06),
    "shock_weight": (2, 4, 8),
    "slope_drift_sd": (0, 0.05, 0.1, 0.15, 0.2),
}


def other_technologies(folder: Path) -> Iterator[Series]:
    """Curves of twelve rows or more whose experience always rises, each row taken as a year."""
    for path in sorted(folder.glob("*.csv")):
        rows = pd.read_csv(path, encoding="latin1").iloc[:, [0, -1]]
        price, experience = rows[(rows > 0).all(axis=1)].to_numpy().T
        if "otovoltaic" not in path.name and len(price) >= 12 and all(np.diff(experience) > 0):
            yield Series.of(experience, price)


def judge(prior: Prior, technologies: list[Series]) -> dict[str, float]:
    def forecast(past: Series, future: Series) -> PriceForecast:
        fit = fit_adaptive(past, prior)
        return fit.forecast(past.price[-1], past.experience[-1], future.experience)

    contender = one_by_one("candidate", forecast)
    overall = [score(hindcast(series, [contender]))[0] for series in technologies]
    counts, coverage, points = np.transpose(
        [(each.forecasts, each.coverage, each.interval_score) for each in overall]
    )
    pooled = np.average(points, weights=counts)
    return {
        "coverage": np.average(coverage, weights=counts),
        "mean_coverage": coverage.mean(),
        "interval_score": pooled,
        "objective": pooled * np.exp(np.log(points).mean()),
    }


def main() -> None:
    technologies = list(other_technologies(Path(sys.argv[1])))
    priors = (Prior(**dict(zip(GRID, values, strict=True))) for values in product(*GRID.values()))
    table = pd.DataFrame(vars(prior) | judge(prior, technologies) for prior in priors)
    holds = table.coverage.round(3).between(0.88, 0.93)
    holds &= table.mean_coverage.round(3).between(0.88, 0.93)
    print(f"{len(technologies)} technologies")
    print(table[holds].nsmallest(10, "objective").round(3).to_string(index=False))


if __name__ == "__main__":
    main()
