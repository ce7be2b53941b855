"""The cost curves, and the ESP that is projected along one of them."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import interpolate, stats

from pvcost.analyses.costs import cost_curves, esp_projections
from tests.analyses import textbook
from tests.analyses.study import assert_rows, records, warehouse_of
from warehouse.settings import Settings


def sample_of(study, grain, specification, cost_basis="per_watt"):
    panel = study.frame("mart.cost_panel", grain=grain).query("experience_mw > 0")
    needs = [[], ["plant_size_mw"], ["plant_size_mw", "regime"]][min(specification, 3) - 1]
    return panel.dropna(subset=needs + ["efficiency"] * (cost_basis == "per_m2"))


def fit_curve(sample, specification, cost_basis="per_watt"):
    """The fit, and the names of its terms."""
    cost, terms = sample.core_cost_real_usd_per_w, {"log_experience": np.log(sample.experience_mw)}
    plant = {"plant_size_mw": sample.plant_size_mw}
    if cost_basis == "per_m2":
        watts_per_m2 = 1000 * sample.efficiency
        cost, terms = cost * watts_per_m2, {"log_experience": np.log(sample.experience_km2)}
        plant = {"plant_size_km2": sample.plant_size_mw * 1e6 / watts_per_m2 / 1000**2}
    if specification > 1:
        terms |= plant
    if specification == 4:
        later = np.unique(sample.regime)[1:]
        terms |= {f"regime_{regime}": sample.regime == regime for regime in later}
    regressors = pd.DataFrame(terms).to_numpy(float)
    return textbook.firm_effects_fit(sample, np.log(cost), regressors), list(terms)


def slope_of(fit):
    return textbook.slope_columns(fit.params[0], fit.errors[0], fit.firms - 1, int(fit.nobs))


def headline_of(study):
    """The curve that the results flag, which has tests of its own, and its sample."""
    (curve,) = study.results("cost_curves", is_headline=True)
    return curve, sample_of(study, curve["grain"], curve["specification"])


def test_each_specification_is_a_regression_with_firm_effects(study):
    curves, terms, (headline, _) = [], [], headline_of(study)
    grains = study.frame("mart.cost_panel").grain.unique()
    for grain, number, basis in product(grains, (1, 2, 3, 4), ("per_watt", "per_m2")):
        if f"specification {number} {basis.replace('_', ' ')}, by {grain}" in study.omitted(
            "cost_curves"
        ):
            continue
        sample = sample_of(study, grain, number, basis)
        fit, names = fit_curve(sample, number, basis)
        key = {"grain": grain, "specification": number, "cost_basis": basis}
        curves.append(
            key
            | slope_of(fit)
            | {"experience_basis": sample.experience_basis.iloc[0]}
            | {"first_period": min(sample.period), "last_period": max(sample.period)}
            | {"firms": fit.firms, "lags": fit.lags, "r_squared": fit.within_r_squared}
            | {"is_headline": key.items() <= headline.items()}
        )
        estimates = fit.params[: len(names)]
        terms += records(
            key
            | {"term": names, "estimate": estimates, "standard_error": fit.errors}
            | {"p_value": 2 * stats.t.sf(np.abs(estimates) / fit.errors, fit.firms - 1)}
        )
    assert_rows(study.results("cost_curves"), curves, "grain, specification, cost_basis")
    assert_rows(study.results("cost_curve_terms"), terms, "grain, specification, cost_basis, term")


def test_a_complete_panel_has_every_specification_and_the_chosen_one_leads(altered):
    assert len(altered.results("cost_curves", grain="quarter")) == 8
    curve, _ = headline_of(altered)
    assert curve["specification"] == altered.settings.cost_curve.specification
    assert curve["cost_basis"] == "per_watt"


def test_the_headline_curve_is_fitted_again_without_each_firm(study):
    curve, sample = headline_of(study)
    expected = [
        slope_of(fit_curve(sample[sample.firm != firm], curve["specification"])[0])
        | {"left_out_firm": firm}
        for firm in set(sample.firm)
    ]
    assert_rows(study.results("cost_curve_robustness"), expected, "left_out_firm")


def simulated_panel(grain, years, plants_until=9999, stable_until=9999):
    random = np.random.default_rng(0)
    for firm, year, month in product("ABCD", years, (1, 4, 7, 10) if grain == "quarter" else [1]):
        period = f"{year}Q{month // 3 + 1}" if grain == "quarter" else str(year)
        experience = np.exp(year - 1990 + month / 12)
        cost = experience**-0.3 * random.lognormal(0, 0.05)
        plant = random.uniform(100, 900) if year <= plants_until else None
        regime = 1 if year <= stable_until else None
        start = pd.Timestamp(year, month, 1).date()
        yield firm, period, grain, year, start, cost, "world", experience, None, plant, regime


@pytest.mark.parametrize(
    ("quarterly", "last_annual", "grain", "specification"),
    [
        pytest.param({}, 2012, "quarter", 3, id="the larger panel, two years behind"),
        pytest.param({}, 2013, "year", 3, id="not three years behind"),
        pytest.param({"stable_until": 2009}, 2010, "quarter", 2, id="regimes end early"),
        pytest.param({"plants_until": 2009}, 2010, "quarter", 1, id="plant sizes end early"),
    ],
)
def test_by_default_the_fullest_curve_to_reach_the_present_leads(
    quarterly, last_annual, grain, specification
):
    rows = [
        *simulated_panel("quarter", range(2006, 2011), **quarterly),
        *simulated_panel("year", range(2003, last_annual + 1)),
    ]
    columns = (
        "firm, period, grain, year, start_date, core_cost_real_usd_per_w, experience_basis, "
        "experience_mw, efficiency, plant_size_mw, regime"
    )
    settings = Settings.model_validate({"cost_curve": {"specification": None}})
    curves = cost_curves.analyse(warehouse_of(mart__cost_panel=(columns, rows)), settings)
    (curve,) = (curve for curve in curves["cost_curves"] if curve["is_headline"])
    assert (curve["grain"], curve["specification"]) == (grain, specification)
    assert curve["cost_basis"] == "per_watt"


def latest_costs(study, curve, per_year):
    """Each firm's real costs in the curve's last period, with its usual overheads."""
    costs = study.frame("mart.firm_costs", in_industry=True, grain=curve["grain"])
    latest = costs[costs.period == curve["last_period"]].set_index("firm")
    age = textbook.period_numbers(latest)[0] - textbook.period_numbers(costs)
    recent = costs[(age >= 0) & (age < per_year * study.settings.cost_curve.period_cost_years)]
    return latest.assign(overheads=recent.groupby("firm").period_cost_real_usd_per_w.median())


def equipment_prices(study, known_in):
    """The cost of new equipment by year: by eta to 2016, then through the costs on record."""
    esp, years = study.settings.esp, np.arange(2000, 2080)
    known = study.frame("staging.equipment_evidence").set_index("year").cost.sort_index()
    by_eta = {
        year: esp.equipment_cost_usd_per_w * esp.equipment_cost_factor ** (year - 2007)
        for year in (2000, 2016)
    }
    knots = pd.Series(by_eta | known.loc[:known_in].to_dict())
    line = interpolate.interp1d(knots.index, np.log(knots), fill_value="extrapolate")
    return pd.Series(np.exp(line(years)), years)


def capacity_costs(study, latest, years, known_in):
    """Equipment follows its path and is levelised along it. Buildings stay as they are."""
    esp, prices, lives = study.settings.esp, equipment_prices(study, known_in), np.arange(1, 11)
    now = study.frame("mart.capacity_costs", firm=latest.index[0], year=int(latest.year.iloc[0]))
    discounts = (1 + esp.cost_of_capital) ** -lives.astype(float)
    equipment = [
        prices[year] ** 2 / (esp.utilisation * discounts @ prices[year + lives]) for year in years
    ]
    buildings = (now.facility_tax_factor * now.facility_charge_usd_per_w).item()
    to_real = latest.to_real.iloc[0]
    return to_real * (now.equipment_tax_factor.item() * np.array(equipment) + buildings)


def share_of_world(study, curve, per_year):
    """Of the output in the twelve months to the curve's end."""
    if curve["experience_basis"] == "world":
        return 1
    output = study.frame("mart.firm_output", grain=curve["grain"])
    periods = output[output.period <= curve["last_period"]].groupby("period")
    made, world = periods.output_mw.sum(), periods.world_output_mw.first()
    return made.tail(per_year).sum() / world.tail(per_year).sum()


def core_cost(curve, sample, latest, experience, periods_ahead):
    """The line through the latest cost, with a residual that fades as an AR(1) does."""
    fit, _ = fit_curve(sample, curve["specification"])
    residuals = pd.Series(fit.resid, [textbook.period_numbers(sample), sample.firm]).sort_index()
    pairs = pd.concat([residuals.rename(lambda at: at + 1, level=0), residuals], axis=1).dropna()
    rho = np.clip(pairs[0] @ pairs[1] / (pairs[0] @ pairs[0]), 0, 0.98)
    weights, kept = latest.shipments_me_mw, rho**periods_ahead
    residual = np.average(residuals[residuals.index[-1][0]][latest.index], weights=weights)
    on_line = np.log(np.average(latest.core_cost_real_usd_per_w, weights=weights)) - residual
    growth = np.log(experience / sample.experience_mw.max())
    return np.exp(on_line + fit.params[0] * growth + kept * residual)


def projection(study, curve, sample, path, known_in=9999):
    per_year = {"year": 1, "quarter": 4}[curve["grain"]]
    latest, year = latest_costs(study, curve, per_year), int(curve["last_period"][:4])
    elapsed = int(curve["last_period"][5]) / 4 if per_year == 4 else 1
    years = path.index[path.index - year + 1 > elapsed].to_numpy()
    added = path[years].to_numpy() - path[year - 1] ** (1 - elapsed) * path[year] ** elapsed
    experience = sample.experience_mw.max() + share_of_world(study, curve, per_year) * added
    core = core_cost(curve, sample, latest, experience, (years - year + 1 - elapsed) * per_year)
    overheads = np.average(latest.overheads, weights=latest.shipments_me_mw)
    capacity = capacity_costs(study, latest, years, known_in)
    return {
        "year": years,
        "experience_mw": experience,
        "core_cost_real_usd_per_w": core,
        "period_cost_real_usd_per_w": overheads,
        "capacity_cost_real_usd_per_w": capacity,
        "esp_real_usd_per_w": core + overheads + capacity,
    }


def record_of(hindcasts):
    """The yearly error and its degrees of freedom, from each test's share of each year's shock."""
    if hindcasts.year.nunique() < 5:
        return np.nan, np.nan
    errors = np.log(hindcasts.median_real_usd_per_w / hindcasts.actual_real_usd_per_w)
    shocks = np.array(
        [
            [(row.origin < year <= row.year) / np.sqrt(row.horizon) for year in range(2000, 2050)]
            for row in hindcasts.itertuples()
        ]
    )
    weights = np.linalg.eigvalsh(shocks.T @ shocks)
    return np.sqrt((errors**2 / hindcasts.horizon).mean()), weights.sum() ** 2 / (weights @ weights)


def band_around(median, horizons, hindcasts):
    error, freedom = record_of(hindcasts)
    return np.exp(stats.t.interval(0.95, freedom, np.log(median), error * np.sqrt(horizons)))


def export_taxes(study, curve, years):
    """The mean tax in the accounts' months, and the taxed share of each later year's price."""
    period = pd.Period(curve["last_period"])
    months = pd.period_range(period.start_time, period.end_time, freq="M")
    then = np.mean([study.tax("China", str(month)) for month in months])
    rates = np.array([[study.tax("China", f"{y}-{m:02}") for m in range(1, 13)] for y in years])
    return then, 1 - stats.hmean(1 - rates, axis=1)


def test_the_projected_esp_is_its_three_costs_with_the_band_of_its_record_on_both_terms(study):
    expected, (curve, sample) = [], headline_of(study)
    first_tax = study.frame("mart.export_taxes").start_date.min().year
    for scenario in study.settings.scenarios.deployment:
        path = projection(study, curve, sample, study.capacity(scenario))
        esp, years, origin = path["esp_real_usd_per_w"], path["year"], int(curve["last_period"][:4])
        low, high = band_around(esp, years - origin, study.frame("results.esp_hindcasts"))
        then, taxes = export_taxes(study, curve, years)
        for end, price in {"": esp, "_low_95": low, "_high_95": high}.items():
            path[f"esp{end}_real_usd_per_w"] = price
            path[f"esp_export{end}_real_usd_per_w"] = price * (1 - then) / (1 - taxes)
        path["accounts_export_tax"] = then if origin >= first_tax else None
        path["export_tax"] = np.where(years >= first_tax, taxes, np.nan)
        shared = {"base_year": study.base_year, "from_period": curve["last_period"]}
        expected += records(path | shared | {"scenario": scenario})
    assert_rows(study.results("esp_projections"), expected, "scenario, year")


def test_each_hindcast_is_the_projection_from_what_its_origin_knew(default):
    curve, sample = headline_of(default)
    actual = default.frame("mart.asp_vs_esp", grain="year").set_index("year").esp_real_usd_per_w
    expected = []
    for origin in range(2012, actual.index.max()):  # The first with four years of accounts.
        then, known = curve | {"last_period": str(origin)}, sample[sample.year <= origin]
        capacity = default.recorded_capacity().loc[: origin + 10]
        path = projection(default, then, known, capacity, known_in=origin)
        years = path["year"]
        expected += records(
            {"origin": origin, "year": years, "horizon": years - origin}
            | {"actual_real_usd_per_w": actual[years].to_numpy(), "base_year": default.base_year}
            | {"median_real_usd_per_w": path["esp_real_usd_per_w"]}
        )
    stored = default.frame("results.esp_hindcasts")[list(expected[0])]
    assert_rows(stored.to_dict("records"), expected, "origin, year")


def test_a_hindcasts_band_rests_on_the_errors_that_its_origin_could_see(default):
    rows = default.frame("results.esp_hindcasts")
    firms = default.frame("mart.firm_costs", in_industry=True, grain="year").set_index("firm")
    industry = default.frame("mart.asp_vs_esp", grain="year").set_index("year")
    running = industry.core_cost_real_usd_per_w + industry.period_cost_real_usd_per_w

    def esp_known_in(origin, year):
        return running[year] + capacity_costs(default, firms[firms.year == year], [year], origin)[0]

    for origin in (2016, 2017, 2023, 2024):  # Either side of a first band, and of a later cost.
        made, seen = rows[rows.origin == origin], rows[rows.year <= origin]
        then = {year: esp_known_in(origin, year) for year in set(seen.year)}
        seen = seen.assign(actual_real_usd_per_w=seen.year.map(then))
        band = band_around(made.median_real_usd_per_w, made.horizon, seen)
        stored = made[["low_95_real_usd_per_w", "high_95_real_usd_per_w"]].to_numpy().T
        np.testing.assert_allclose(stored, band, rtol=1e-6)
        assert np.isnan(stored).all() == (origin == 2016)


def test_the_record_says_what_the_band_rests_on(default):
    rows = default.frame("results.esp_hindcasts")
    error, freedom = record_of(rows)
    counts = {"hindcasts": len(rows), "years_checked": rows.year.nunique()}
    expected = counts | {"yearly_error": error, "separate_hindcasts": freedom}
    assert_rows(default.results("esp_record"), [expected], "hindcasts")


def test_a_quarterly_curve_has_no_band_and_says_why(altered):
    path = altered.frame("results.esp_projections")
    assert path.esp_real_usd_per_w.notna().all()
    assert path.filter(like="_95_").isna().all(axis=None)
    (omission,) = altered.results("omissions", analysis="esp_projections")
    assert "by quarter" in omission["reason"]


def test_a_target_is_reached_in_the_first_year_at_or_below_it(study):
    expected, settings = [], study.settings
    ends = {"year_reached": "esp", "earliest_year": "esp_low_95", "latest_year": "esp_high_95"}
    for scenario, target in product(settings.scenarios.deployment, settings.forecast.target_prices):
        path = study.frame("results.esp_projections", scenario=scenario)
        expected.append(
            {"scenario": scenario, "target_real_usd_per_w": target, "base_year": study.base_year}
            | {
                name: path.year[path[f"{column}_real_usd_per_w"] <= target].min()
                for name, column in ends.items()
            }
        )
    assert_rows(study.results("esp_targets"), expected, "scenario, target_real_usd_per_w")


def test_the_ends_of_the_band_reach_a_target_before_and_after_the_median(default):
    path = default.frame("results.esp_projections", scenario="central").set_index("year")
    year = path.index[3]
    targets = [float(path.esp_real_usd_per_w[year]) * (1 + 1e-9), 10, 1e-6]
    settings = Settings.model_validate({"forecast": {"target_prices": targets}})
    rows = esp_projections.analyse(default.connection, settings)["esp_targets"]
    reached, at_once, never = (row for row in rows if row["scenario"] == "central")
    assert reached["earliest_year"] < reached["year_reached"] == year
    assert reached["latest_year"] is None or reached["latest_year"] > year
    assert at_once["earliest_year"] == at_once["latest_year"] == path.index.min()
    assert never["earliest_year"] is never["year_reached"] is never["latest_year"] is None
