from functools import partial
from itertools import product

import numpy as np
import pytest

from pvcost.models import fit_adaptive
from tests.analyses import textbook
from tests.analyses.headline import Headline, time_of
from tests.analyses.study import REGIONS, as_series, assert_rows, records, slowing
from tests.support.warehouses import built_from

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
        taxed = start.net / (1 - (tax := study.tax(region, f"{origin}-12")))
        forecast = textbook.FROM_LAST_PRICE[model](
            history, taxed, path[origin], future, years - origin
        )
        slope = (forecast[0][0] - np.log(taxed)) / np.log(future[0] / path[origin])
        key = {"series": region, "model": model, "scenario": scenario}
        key |= {"is_headline": False, "base_year": study.base_year}
        columns = {
            "origin": origin,
            "origin_period": str(origin),
            "export_tax": tax or None,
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


def headline_rows(study, model, region, scenario):
    (origin, mean), path = study.origin(region), study.capacity(scenario)
    years, (period, price) = path.index[path.index > origin].to_numpy(), model.start(region, origin)
    forecast = model.forecast(region, origin, years, path)
    columns = {"series": region, "scenario": scenario, "base_year": study.base_year} | {
        "origin": origin,
        "origin_period": period,
        "export_tax": study.tax(region, f"{origin}-12") or None,
        "origin_months": 1 if "-" in period else mean.months_covered,
        "origin_price_real_usd_per_w": price,
        "year": years,
        "horizon": years - origin,
        "cumulative_capacity_mw": path[years].to_numpy(),
        "median_real_usd_per_w": np.exp(forecast[0]),
        "learning_rate": 1 - 2**model.fit.slope,
    }
    return forecast, years, path, columns


def band_columns(band):
    ends = {level: zip(("low", "high"), band(level / 100), strict=True) for level in (50, 90)}
    return {
        f"{end}_{level}_real_usd_per_w": prices for level in ends for end, prices in ends[level]
    }


def test_the_headline_adds_a_fading_premium_and_margin_to_learning(study):
    model, prices, chances = Headline(study), [], []
    for region, scenario in product(REGIONS, study.settings.scenarios.deployment):
        forecast, years, _, columns = headline_rows(study, model, region, scenario)
        columns |= {"model": "cost_aware", "is_headline": True}
        prices += records(columns | band_columns(partial(textbook.band, forecast)))
        key = {name: columns[name] for name in ("series", "scenario", "base_year", "model")}
        key |= {"is_headline": True, "silicon_scenario": None}
        chances += probabilities(study, forecast, years, key)
    assert_rows(study.results("forecasts", model="cost_aware"), prices, "series, scenario, year")
    assert_probabilities(study, "cost_aware", chances)


def test_the_unaided_forecast_has_the_central_median_and_deployment_in_its_band(study):
    model, expected = Headline(study), []
    for region in REGIONS:
        forecast, years, path, columns = headline_rows(study, model, region, "central")
        central = study.settings.scenarios.deployment["central"]
        growth = None if central.ceiling_tw else central.growth
        columns |= band_columns(partial(model.unaided_bands, forecast, years, path, growth=growth))
        expected += records(columns | {"model": "cost_aware_unaided", "is_headline": False})
    assert_rows(study.results("forecasts", model="cost_aware_unaided"), expected, "series, year")


def test_the_ceiling_is_halved_and_doubled_and_a_users_own_path_has_none(default, altered):
    model, expected = Headline(default), []
    for region, ceiling in product(REGIONS, (20e6, 40e6, 80e6)):
        path, (origin, _) = (
            slowing(default.recorded_capacity(), ceiling, 10),
            default.origin(region),
        )
        years = path.index[path.index > origin].to_numpy()
        expected += records(
            {"series": region, "ceiling_mw": ceiling, "is_assumed": ceiling == 40e6, "year": years}
            | {"cumulative_capacity_mw": path[years].to_numpy(), "base_year": default.base_year}
            | {"median_real_usd_per_w": np.exp(model.forecast(region, origin, years, path)[0])}
        )
    assert_rows(default.results("ceiling_effects"), expected, "series, ceiling_mw, year")
    assert altered.results("ceiling_effects") == []


def test_the_chance_under_todays_materials_is_that_of_the_band_on_page_one(default):
    (floor,) = default.results("material_floors", series="China", year=2035)
    (month,) = default.results("monthly_costs", is_headline=True)
    to_real = default.frame("mart.deflators", period=month["period"]).to_real.item()
    bill = (month["silicon_usd_per_w"] + month["silver_usd_per_w"]) * to_real
    assert (floor["period"], floor["bill_real_usd_per_w"]) == (month["period"], pytest.approx(bill))
    model = Headline(default)
    forecast, years, path, _ = headline_rows(default, model, "China", "central")
    low, _ = model.unaided_bands(forecast, years, path, 1 - 2 * floor["probability"])
    assert low[-1] == pytest.approx(bill)


def test_the_terms_are_those_of_the_headline(study):
    model, expected = Headline(study), []
    for region in REGIONS:
        start = time_of(model.start(region, study.origin(region)[0])[0])
        expected.append(
            {"series": region, "learning_rate": 1 - 2**model.fit.slope, "fade": 0.6}
            | {"silicon_elasticity": model.elasticity, "silicon_premium": model.premium(start)}
            | {
                "margin": model.margin(region, start),
                "volatility_ratio": model.volatility(region)[0],
            }
        )
    assert_rows(study.results("forecast_terms"), expected, "series")


def test_a_margin_is_known_without_the_equipment_costs_that_came_later(default):
    earlier = built_from(esp={"equipment_cost_path": "constant"})
    earliest = built_from(esp={"equipment_cost_path": "constant", "efficiency_adjustment": False})
    query = "select year, ln(1 + gap) from mart.asp_vs_esp where grain = 'year'"
    expected = [
        {"known_from": since, "year": year, "margin": margin}
        for since, connection in {0: earliest, 2010: earlier, 2024: default.connection}.items()
        for year, margin in connection.execute(query).fetchall()
    ]
    assert_rows(default.results("known_margins"), expected, "known_from, year")


@pytest.mark.parametrize(
    "table", ["forecasts", "target_probabilities", "hindcasts", "hindcast_scores"]
)
def test_the_headline_model_alone_is_flagged(study, table):
    rows = study.frame(f"results.{table}")
    assert rows.is_headline.any()
    assert (rows.is_headline == (rows.model == "cost_aware")).all()


def silicon_forecast(fit, known, future):
    """The line, with its distance from a walk from the last price in the band."""
    line, elasticity = fit.predict(textbook.design(future, [SILICON])), fit.params[2]
    plain = known.assign(price=known.price / known[SILICON] ** elasticity)
    last, horizons = plain.iloc[-1], future.index - known.index[-1]
    walk = fit_adaptive(as_series(plain)).forecast(
        last.price, last.capacity, future.capacity, horizons
    )
    silicon = future[SILICON].to_numpy()
    parts = (
        walk.log_scale,
        line - np.log(walk.median * silicon**elasticity),
        fit.bse[2] * np.log(silicon / last[SILICON]),
    )
    return line, np.linalg.norm(parts, axis=0), walk.degrees_of_freedom


def test_silicon_scenarios_follow_the_best_span_that_reaches_the_latest_silicon_price(study):
    history, scenarios = study.history(drivers=[SILICON]), study.settings.scenarios
    last = history[SILICON].last_valid_index()
    span = next(each for each in textbook.spans_by_fit(history, [SILICON]) if last in each.index)
    known = history.dropna(subset=SILICON)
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
        forecast = silicon_forecast(fit, known, future)
        low, high = textbook.band(forecast, 0.9)
        key = {"scenario": scenario, "silicon_scenario": name, "base_year": study.base_year}
        columns = {
            "first_year": span.index[0],
            "last_year": last,
            "year": years,
            "polysilicon_real_usd_per_kg": silicon,
            "silicon_bill_real_usd_per_w": silicon * 0.0021,
            "median_real_usd_per_w": np.exp(forecast[0]),
            "low_90_real_usd_per_w": low,
            "high_90_real_usd_per_w": high,
        }
        prices += records(key | columns)
        key |= {"series": "World", "model": model, "is_headline": False}
        chances += probabilities(study, forecast, years, key)
    assert_rows(study.results("silicon_forecasts"), prices, "scenario, silicon_scenario, year")
    assert_probabilities(study, model, chances)
