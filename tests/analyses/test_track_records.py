"""Each forecast's record, against the hindcasts that it sums up."""

from pytest import approx

from pvcost.models import held_share
from tests.analyses.study import assert_rows


def expected_row(key, tests, horizon):
    held = int(tests.actual.between(tests.low_90, tests.high_90).sum())
    span = (tests.start + tests.months).max() - tests.start.min()
    share = held_share(held, len(tests), span, tests.months.mean())
    return key | {
        "horizon_months": horizon,
        "tests": len(tests),
        "tests_held": held,
        "years": span / 12,
        "separate_tests": share.separate_tests,
        "coverage": held / len(tests),
        "coverage_low_90": share.low_90,
        "coverage_high_90": share.high_90,
        "mape": (tests["median"] / tests.actual - 1).abs().mean(),
    }


def test_each_record_is_of_one_forecast_price_and_horizon(study):
    models = ["cost_aware", "cost_aware_unaided", "silicon_scenarios"]
    years = study.frame("results.hindcasts").query("model in @models")
    years = years.assign(forecast=years.model, region=years.series, series="module_price")
    years = years.assign(start=12 * years.origin, months=12 * years.horizon)
    months = study.frame("results.monthly_hindcasts").dropna(subset="actual")
    origins = months.origin_period.str
    start = 12 * origins[:4].astype(int) + origins[5:].astype(int)
    months = months.assign(forecast="monthly", start=start, months=months.horizon_months)
    names, expected = ["forecast", "series", "region"], []
    for tests in (years, months):
        for key, own in tests.groupby(names):
            key = dict(zip(names, key, strict=True))
            expected.append(expected_row(key, own, None))
            expected += [expected_row(key, each, ahead) for ahead, each in own.groupby("months")]
    assert {*models[:2], "monthly"} <= {row["forecast"] for row in expected}
    key = "forecast, series, region, horizon_months"
    assert_rows(study.results("track_records"), expected, key)


def test_thirty_ten_year_tests_are_about_four(default):
    key = {"forecast": "cost_aware_unaided", "region": "World", "horizon_months": 120}
    (record,) = default.results("track_records", **key)
    assert (record["tests"], record["separate_tests"]) == (30, approx(3.9))
