import numpy as np
import pytest
from pytest import approx
from scipy import stats

from pvcost.models import ModelError, fit_gap


def test_with_equal_weights_it_is_the_paired_t_test():
    asp, esp = [0.8, 0.71, 0.77, 0.9, 0.65], [1.0, 0.8, 1.1, 0.88, 0.9]
    ours, theirs = fit_gap(np.subtract(asp, esp)), stats.ttest_rel(asp, esp)
    assert (ours.p_value, ours.degrees_of_freedom) == approx((theirs.pvalue, 4))
    assert ours.interval(0.9) == approx(tuple(theirs.confidence_interval(0.9)))


@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize("firms", [4, 10])
def test_false_alarms_under_equilibrium_are_near_the_level(firms, weighted):
    random = np.random.default_rng(firms)
    alarms = [
        fit_gap(
            random.normal(0, 0.05, firms), random.uniform(1, 5, firms) if weighted else None
        ).verdict(0.05)
        != "consistent"
        for _ in range(4000)
    ]
    # Four firms of unequal size leave the test on the cautious side.
    assert (0.03 if weighted and firms == 4 else 0.04) < np.mean(alarms) < 0.06


def test_two_firms_are_too_few():
    with pytest.raises(ModelError, match="at least 3 firms"):
        fit_gap([0.1, 0.2])
