from itertools import product

import numpy as np
from scipy import integrate, optimize

from tests.analyses import textbook
from tests.analyses.study import REGIONS, assert_rows

WATTS_IN_A_MEGAWATT = 1_000_000


def capacity_at(target, price, capacity, progress_ratio):
    doublings = optimize.brentq(lambda count: price * progress_ratio**count - target, -50, 50)
    return capacity * 2**doublings


def paid_above(target, price, capacity, progress_ratio):
    """Dollars, summed watt by watt along the curve."""
    first = capacity * WATTS_IN_A_MEGAWATT
    last = max(first, capacity_at(target, price, first, progress_ratio))
    return integrate.quad(
        lambda watt: price * progress_ratio ** np.log2(watt / first) - target, first, last
    )[0]


def test_targets_lie_on_the_world_slope_through_each_benchmarks_latest_price(study):
    line, path = textbook.line_columns(textbook.log_fit(study.history())), study.capacity("central")
    ratio, error, expected = line["progress_ratio"], line["progress_ratio_se"], []
    for region, target in product(REGIONS, study.settings.forecast.target_prices):
        origin, start = study.origin(region)
        curve = target, start.net / (1 - study.tax(region, "9999-12")), path[origin]
        needed, years = capacity_at(*curve, ratio), path.index[-1] - origin
        expected.append(
            {
                "series": region,
                "target_real_usd_per_w": target,
                "origin": origin,
                "needed_capacity_mw": needed,
                "needed_capacity_low_mw": capacity_at(*curve, ratio - error),
                "needed_capacity_high_mw": capacity_at(*curve, ratio + error),
                "year": path.index[-1],
                "needed_growth": max(np.expm1(np.log(needed / path[origin]) / years), 0.0),
                "learning_investment_real_usd": paid_above(*curve, ratio),
                "base_year": study.base_year,
            }
        )
    assert any(row["learning_investment_real_usd"] > 0 for row in expected)
    assert_rows(study.results("price_targets"), expected, "series, target_real_usd_per_w")


def test_a_target_that_is_already_met_needs_nothing(altered):
    target = max(altered.settings.forecast.target_prices)
    assert altered.origin("China")[1].price < target
    (row,) = altered.results("price_targets", series="China", target_real_usd_per_w=target)
    assert row["needed_growth"] == row["learning_investment_real_usd"] == 0
