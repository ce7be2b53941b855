from itertools import product

import numpy as np
import pytest

from pvcost.models.contenders import HEADLINE_MODEL
from tests.analyses import textbook
from tests.analyses.study import REGIONS, assert_rows, records

SILICON = "polysilicon_price"


def probabilities(study, forecast, years, key):
    return [
        row
        for target in study.settings.forecast.target_prices
        for row in records(
            key
            | {"target_real_usd_per_w": target, "year": years}
            | {"probability": textbook.chance_below(forecast, target)}
        )
    ]


def assert_probabilities(study, model, expected):
    key = "series, scenario, silicon_scenario, target_real_usd_per_w, year"
    assert_rows(study.results("target_probabilities", model=model), expected, key)


@pytest.mark.parametrize("model", textbook.FROM_LAST_PRICE)
def test_a_model_learns_from_world_prices_and_starts_from_each_benchmarks_own(study, model):
    history, prices, chances = study.history(), [], []
    for region, scenario in product(REGIONS, study.settings.scenarios.deployment):
        (origin, start), path = study.origin(region), study.capacity(scenario)
        years, future = path.loc[origin + 1 :].index.to_numpy(), path.loc[origin + 1 :].to_numpy()
        forecast = textbook.FROM_LAST_PRICE[model](
            history, start.price, path[origin], future, years - origin
        )
        slope = (forecast[0][0] - np.log(start.price)) / np.log(future[0] / path[origin])
        key = {"series": region, "model": model, "scenario": scenario}
        key |= {"is_headline": model == HEADLINE_MODEL, "base_year": study.base_year}
        columns = {
            "origin": origin,
            "origin_months": start.months_covered,
            "origin_price_real_usd_per_w": start.price,
            "year": years,
            "horizon": years - origin,
            "cumulative_capacity_mw": future,
            "median_real_usd_per_w": np.exp(forecast[0]),
            "learning_rate": 1 - 2**slope if model.startswith("wright") else None,
        }
        for level in (50, 90):
            low, high = textbook.band(forecast, level / 100)
            columns |= {f"low_{level}_real_usd_per_w": low, f"high_{level}_real_usd_per_w": high}
        prices += records(key | columns)
        chances += probabilities(study, forecast, years, key | {"silicon_scenario": None})
    assert_rows(study.results("forecasts", model=model), prices, "series, scenario, year")
    assert_probabilities(study, model, chances)


@pytest.mark.parametrize(
    "table", ["forecasts", "target_probabilities", "hindcasts", "hindcast_scores"]
)
def test_the_headline_model_alone_is_flagged(study, table):
    rows = study.frame(f"results.{table}")
    assert rows.is_headline.any()
    assert (rows.is_headline == (rows.model == HEADLINE_MODEL)).all()


def test_silicon_scenarios_follow_the_best_span_that_reaches_the_latest_silicon_price(study):
    history, scenarios = study.history(drivers=[SILICON]), study.settings.scenarios
    last = history[SILICON].last_valid_index()
    span = next(each for each in textbook.spans_by_fit(history, [SILICON]) if last in each.index)
    fit, now, model = (
        textbook.log_fit(span, [SILICON]),
        span[SILICON][last],
        f"wright_ols+{SILICON}",
    )
    prices, chances = [], []
    for scenario, (name, goal) in product(scenarios.deployment, scenarios.silicon.items()):
        future = study.capacity(scenario).loc[history.index[-1] + 1 :].to_frame("capacity")
        years = future.index.to_numpy()
        travelled = np.minimum((years - last) / goal.years, 1)
        future[SILICON] = silicon = now + travelled * (goal.price_usd_per_kg - now)
        forecast = textbook.prediction(fit, textbook.design(future, [SILICON]))
        low, high = textbook.band(forecast, 0.9)
        key = {"scenario": scenario, "silicon_scenario": name, "base_year": study.base_year}
        columns = {
            "first_year": span.index[0],
            "last_year": last,
            "year": years,
            "polysilicon_real_usd_per_kg": silicon,
            "median_real_usd_per_w": np.exp(forecast[0]),
            "low_90_real_usd_per_w": low,
            "high_90_real_usd_per_w": high,
        }
        prices += records(key | columns)
        key |= {"series": "World", "model": model, "is_headline": False}
        chances += probabilities(study, forecast, years, key)
    assert_rows(study.results("silicon_forecasts"), prices, "scenario, silicon_scenario, year")
    assert_probabilities(study, model, chances)
