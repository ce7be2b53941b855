from math import ceil

import pytest
from scipy import stats

from pvcost.models import search_break
from tests.analyses.study import as_series, assert_rows
from tests.analyses.textbook import log_fit


def break_in(years, year):
    before, after = log_fit(years.loc[: year - 1]), log_fit(years.loc[year:])
    apart = before.ssr + after.ssr
    return {
        "year": year,
        "f_statistic": (log_fit(years).ssr - apart) / 2 / (apart / (len(years) - 4)),
        "slope_before": before.params[1],
        "slope_after": after.params[1],
    }


def test_the_chow_test_splits_at_the_chosen_year(study):
    years = study.history()
    row, null = break_in(years, study.settings.studies.chow_year), stats.f(2, len(years) - 4)
    row |= {"p_value": null.sf(row["f_statistic"]), "critical_value_95": null.ppf(0.95)}
    assert_rows(study.results("breaks", test="chow"), [row | {"test": "chow"}], "test")


@pytest.mark.parametrize("errors", ["independent", "persistent"])
def test_the_search_finds_the_largest_statistic_and_simulates_its_own_errors(study, errors):
    years, test = study.history(), f"search_{errors}_errors"
    trim = ceil(0.15 * len(years))
    candidates = [break_in(years, year) for year in years.index[trim : len(years) - trim + 1]]
    row = max(candidates, key=lambda each: each["f_statistic"])
    simulated = search_break(
        as_series(years),
        persistent_errors=errors == "persistent",
        seed=study.settings.forecast.seed,
    )
    row |= {"p_value": simulated.p_value, "critical_value_95": simulated.critical_value_95}
    assert_rows(study.results("breaks", test=test), [row | {"test": test}], "test")
