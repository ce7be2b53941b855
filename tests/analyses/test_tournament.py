import numpy as np
import pytest

from pvcost.models import ModelError, fit_flattening, fit_power_law
from tests.analyses import textbook
from tests.analyses.headline import Headline, usual_path
from tests.analyses.study import REGIONS, assert_rows, records

WINDOWS = {"expanding": 1000, "rolling_10": 10, "rolling_15": 15, "rolling_20": 20}
# By the number of drivers. Each that would shorten the common sample starts a league.
LONG = ["rd_stock", "silver_price", "polysilicon_price", "plant_size"]
LEAGUES = {
    1: {"drivers": ["silver_price"]},
    4: {f"drivers_to_{LONG[last]}": LONG[: last + 1] for last in (0, 1, 3)} | {"drivers": LONG[:3]},
}


def questions(study, drivers=(), regions=("World",)):
    """The past, and up to ten years after it, short of any splice. The World needs ten years."""
    for region in regions:
        years = (
            study.history(region, drivers) if region == "World" else short_history(study, region)
        )
        footing = (~years.continues).cumsum()
        for origin in years.index[9 if region == "World" else 0 :]:
            future = years[footing == footing[origin]].loc[origin + 1 : origin + 10]
            if len(future):
                yield region, years.loc[:origin], future


def short_history(study, region):
    """With the year in progress, at the central scenario's capacity."""
    years = study.prices(region).query("months_covered >= 6")
    return years.assign(capacity=study.capacity("central"))


def rows_for(question, model, forecast, **columns):
    region, past, future = question
    with np.errstate(over="ignore"):
        low, high = textbook.band(forecast, 0.9)
    origin, joins = past.index[-1], (2004, 2010) if region == "World" else ()
    return records(
        {"series": region, "model": model, "training_window": "expanding", "origin": origin}
        | {"horizon": future.index.to_numpy() - origin, "actual": future.price.to_numpy()}
        | {"median": np.exp(forecast[0]), "low_90": low, "high_90": high, "failure": None}
        | {"is_headline": model == "cost_aware", "uses_drivers": False}
        | {"actual_months": future.months_covered.to_numpy()}
        | {"crosses_join": [any(origin < join <= year for join in joins) for year in future.index]}
        | columns
    )


def assert_hindcasts(stored, expected):
    assert_rows(stored, expected, "series, training_window, origin, horizon")


@pytest.mark.parametrize("model", textbook.FROM_LAST_PRICE)
def test_a_hindcast_from_the_last_price_sees_only_its_past(study, model):
    expected = []
    for question in questions(study, regions=REGIONS):
        region, past, future = question
        world = study.history().loc[: past.index[-1]]
        tax_then = study.tax(region, f"{past.index[-1]}-12")
        start = past.net.iloc[-1] / (1 - tax_then), past.capacity.iloc[-1]
        ahead = future.capacity.to_numpy(), future.index.to_numpy() - past.index[-1]
        expected += rows_for(
            question, model, textbook.FROM_LAST_PRICE[model](world, *start, *ahead)
        )
    assert_hindcasts(study.results("hindcasts", model=model), expected)


def test_the_headlines_hindcasts_know_only_the_years_up_to_their_origin(study):
    given, unaided = [], []
    for question in questions(study, regions=REGIONS):
        region, past, future = question
        origin, years = past.index[-1], future.index.to_numpy()
        model, path = Headline(study, origin), usual_path(study, origin)
        forecast = model.forecast(region, origin, years, study.capacity("central"))
        given += rows_for(question, "cost_aware", forecast)
        forecast = model.forecast(region, origin, years, path)
        low, high = model.unaided_bands(forecast, years, path, 0.9)
        unaided += rows_for(question, "cost_aware_unaided", forecast, low_90=low, high_90=high)
    assert_hindcasts(study.results("hindcasts", model="cost_aware"), given)
    assert_hindcasts(study.results("hindcasts", model="cost_aware_unaided"), unaided)


@pytest.mark.parametrize(
    ("variant", "model"), [("as used", "cost_aware"), ("no silicon premium", "wright_adaptive")]
)
def test_a_variant_has_the_record_of_the_model_that_it_amounts_to(study, variant, model):
    scores = study.results("hindcast_scores", series="World", league="protocol", model=model)
    (overall,) = (row for row in scores if row["horizon"] is None)
    expected = {name: overall[name] for name in ("forecasts", "mape", "coverage", "interval_score")}
    key = {"series": "World", "variant": variant}
    assert_rows(study.results("forecast_variants", **key), [key | expected], "variant")


def test_every_variant_changes_something(default):
    variants = default.frame("results.forecast_variants")
    assert len(variants) == variants.interval_score.nunique() > 10


def test_regressions_use_their_window_and_the_chosen_drivers(altered):
    choices = textbook.driver_choices(altered.loaded_drivers())
    models = set(altered.frame("results.hindcasts").model)
    assert {model for model in models if model.startswith("wright_ols")} == choices.keys()
    for model, drivers in choices.items():
        expected = []
        for region, past, future in questions(altered, drivers):
            known, future = past.dropna(subset=drivers), future.dropna(subset=drivers)
            for window, length in WINDOWS.items() if len(known) >= 10 and len(future) else ():
                fit = textbook.log_fit(known.tail(length), drivers)
                forecast = textbook.prediction(fit, textbook.design(future, drivers))
                labels = {"training_window": window, "uses_drivers": bool(drivers)}
                expected += rows_for((region, past, future), model, forecast, **labels)
        assert_hindcasts(altered.results("hindcasts", model=model), expected)


@pytest.mark.parametrize("model", ["wright_levels", "gompertz", "logistic", "floor_cost"])
def test_a_nonlinear_curve_gives_its_band_or_its_reason(altered, model):
    expected = []
    for question in questions(altered):
        _, past, future = question
        try:
            curve = past.capacity, past.price
            fit = (
                fit_power_law(*curve) if model == "wright_levels" else fit_flattening(model, *curve)
            )
        except ModelError as error:
            expected += rows_for(question, model, (np.nan, np.nan, 1), failure=str(error))
            continue
        made = fit.forecast(future.capacity)
        forecast = made.log_median, made.log_scale, made.degrees_of_freedom
        for row in rows_for(question, model, forecast):
            if not 0 < row["low_90"] <= row["high_90"] < np.inf:
                row |= dict.fromkeys(["median", "low_90", "high_90"])
                row["failure"] = "the fit is not identified: its band has no end"
            expected.append(row)
    assert_hindcasts(altered.results("hindcasts", model=model), expected)


def league_table(rows):
    """On the cases that every entrant has. A failure takes the worst that anyone did there."""
    entrant, case = ["model", "training_window", "is_headline"], ["origin", "horizon"]
    rows = rows[rows.groupby(case).model.transform("size") == rows.groupby(entrant).ngroups]
    actual, low, high = np.log(rows.actual), np.log(rows.low_90), np.log(rows.high_90)
    rows = rows.assign(
        failed=rows["median"].isna(),
        mape=(rows["median"] - rows.actual).abs() / rows.actual,
        bias=np.log(rows["median"]) - actual,
        coverage=actual.between(low, high),
        interval_score=high - low + 20 * (actual - actual.clip(low, high)).abs(),
    )
    for name in ("mape", "interval_score"):
        rows[name] = rows[name].fillna(rows.groupby(case)[name].transform("max"))
    means = {name: (name, "mean") for name in ("mape", "bias", "coverage", "interval_score")}
    for by in (entrant, [*entrant, "horizon"]):
        table = rows.groupby(by).agg(
            forecasts=("failed", "size"), failures=("failed", "sum"), **means
        )
        yield from ({"horizon": None} | row for row in table.reset_index().to_dict("records"))


def test_each_league_scores_its_entrants_on_the_same_cases(study):
    expected = []
    for region, rows in study.frame("results.hindcasts").groupby("series"):
        aided = rows[rows.model != "cost_aware_unaided"]
        leagues = {"protocol": (plain := aided[~aided.uses_drivers])}
        leagues["unaided"] = rows[rows.model.isin(["cost_aware_unaided", "moore", "no_change"])]
        if region == "World":
            leagues["within_sources"] = plain[~plain.crosses_join]
            leagues["silicon"] = rows[rows.model == "silicon_scenarios"]
            for league, drivers in LEAGUES[len(study.loaded_drivers())].items():
                models = textbook.driver_choices(
                    [d for d in study.loaded_drivers() if d in drivers]
                )
                leagues[league] = aided[~aided.uses_drivers | aided.model.isin(models)]
        for league, entries in leagues.items():
            expected += [
                row | {"series": region, "league": league}
                for row in league_table(entries)
                if len(entries)
            ]
    key = "series, league, model, training_window, horizon"
    assert_rows(study.results("hindcast_scores"), expected, key)
