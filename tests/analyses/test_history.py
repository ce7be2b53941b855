"""Which prices the models are given. The figures here are simulated."""

import numpy as np
import pytest

from pvcost.analyses.history import latest_price, read_history
from pvcost.models import ModelError
from tests.analyses.study import warehouse_of


@pytest.fixture(scope="module")
def warehouse():
    return warehouse_of(
        mart__experience=(
            "region, year, months_covered, cumulative_capacity_mw, price_real_usd_per_w, "
            "continues, export_tax",
            [
                ("World", 2004, 12, 50.0, 10.0, False, 0.5),
                ("World", 2000, 12, 10.0, 9.0, True, None),
                ("World", 2001, 12, 20.0, 8.0, True, None),
                ("World", 2002, 11, 30.0, 7.0, True, None),
                ("World", 2003, 12, 40.0, 6.0, True, 0.0),
                ("World", 2005, 12, None, 4.0, True, None),
                ("World", 2006, 6, None, 3.0, True, None),
                ("World", 2007, 5, None, 2.0, True, None),
                ("China", 2008, 5, 90.0, 1.0, True, None),
            ],
        ),
        mart__drivers=(
            "driver, year, value",
            [
                ("silver", 2001, 0.0),
                ("silver", 2002, 6.0),
                ("silver", 2004, 7.0),
                ("tin", 2003, 1.0),
            ],
        ),
    )


def test_a_history_has_the_full_years_with_capacity_net_of_tax(warehouse):
    history = read_history(warehouse, "World", 2001)
    assert list(history.time) == [2001, 2003, 2004]
    assert list(history.experience) == [20, 40, 50]
    assert list(history.price) == [8, 6, 5]
    assert list(history.continues) == [True, True, False]


def test_a_driver_is_matched_by_year_and_unknown_where_it_has_no_logarithm(warehouse):
    drivers = read_history(warehouse, "World", 2001, ["silver", "never_loaded"]).drivers
    np.testing.assert_equal(drivers, {"silver": np.array([np.nan, np.nan, 7])})


def test_the_latest_price_needs_six_months(warehouse):
    assert latest_price(warehouse, "World").price_real_usd_per_w == 3
    with pytest.raises(ModelError, match="six months"):
        latest_price(warehouse, "China")
