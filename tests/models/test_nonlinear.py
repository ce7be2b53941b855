import numpy as np
import pytest
from pytest import approx

from pvcost.models import (
    Accuracy,
    NotConvergedError,
    NotIdentifiedError,
    fit_flattening,
    fit_nonlinear,
    fit_power_law,
    fit_wright,
)
from tests.support.reference import certified

CURVES = {
    "Rat42": lambda b, x: b[0] / (1 + np.exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + np.exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "DanWood": lambda b, x: b[0] * x ** b[1],
}
EXPERIENCE = np.geomspace(1, 1e5, 30)
NOISE = np.exp(np.random.default_rng(0).normal(0, 0.02, 30))


@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize("name", CURVES)
def test_nist_certified_values(name, start):
    nist = certified(name)
    fit = fit_nonlinear(CURVES[name], nist.x, nist.y, [nist.starts[start]])
    assert fit.parameters == approx(nist.values, rel=1e-6)
    assert fit.standard_errors == approx(nist.errors, rel=1e-5)
    assert fit.sum_of_squares == approx(nist.squares, rel=1e-9)


def test_the_power_law_is_nists_danwood():
    nist = certified("DanWood")
    fit = fit_power_law(nist.x, nist.y)
    assert (np.exp(fit.intercept), fit.slope) == approx(tuple(nist.values), rel=1e-7)
    assert (fit.slope_se, fit.reduced_chi_squared) == approx((nist.errors[1], nist.squares / 4))


@pytest.mark.parametrize(
    ("shape", "squares", "mape"), [("gompertz", 0.3079, 0.313), ("logistic", 0.3359, 0.088)]
)
def test_s_curves_on_the_bundled_split(world, shape, squares, mape):
    training, held_out = world.between(1996, 2017), world.between(2018, 2022)
    curve = fit_flattening(shape, training.experience, training.price)
    predicted = curve.forecast(held_out.experience).median
    assert curve.fit.sum_of_squares == approx(squares, abs=5e-5)
    assert Accuracy.of(held_out.price, predicted).mape == approx(mape, abs=5e-4)


def test_wright_on_the_bundled_split(world):
    training, held_out = world.between(1996, 2017), world.between(2018, 2022)
    line = fit_wright(training.experience, training.price)
    assert line.slope == approx(-0.39303, abs=5e-6)
    accuracy = Accuracy.of(held_out.price, line.predict(held_out.experience))
    assert accuracy.mape == approx(0.457, abs=5e-4)


@pytest.mark.parametrize(
    ("shape", "price"),
    [
        ("floor_cost", 0.5 + 20 * EXPERIENCE**-0.4),
        ("logistic", 0.5 * np.exp(3 / (1 + np.exp(np.log(EXPERIENCE) - 5)))),
        ("gompertz", 0.5 * np.exp(3 - 3 * np.exp(-np.exp(-0.7 * (np.log(EXPERIENCE) - 4))))),
    ],
)
def test_a_simulated_floor_is_found(shape, price):
    assert fit_flattening(shape, EXPERIENCE, price * NOISE).floor == approx(0.5, rel=0.05)


@pytest.mark.parametrize("shape", ["gompertz", "logistic", "floor_cost"])
def test_a_price_that_falls_ever_faster_has_no_floor(shape):
    price = np.exp(-0.1 * np.log(EXPERIENCE) - 0.02 * np.log(EXPERIENCE) ** 2) * NOISE
    try:
        floor = fit_flattening(shape, EXPERIENCE, price).floor
    except (NotConvergedError, NotIdentifiedError):
        floor = None
    assert floor is None


def test_parameters_that_only_act_together_are_not_identified():
    x = np.arange(1.0, 9)
    with pytest.raises(NotIdentifiedError):
        fit_nonlinear(lambda b, x: b[0] * b[1] * x, x, 2 * x + NOISE[:8], [(1, 1)])
