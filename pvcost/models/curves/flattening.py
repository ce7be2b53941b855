"""Experience curves that level off: Sbeih's two S-curves, and one with a floor cost."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import NotIdentifiedError
from pvcost.models.core.inputs import Floats, log_curve, positive_array
from pvcost.models.core.nonlinear import NonlinearFit, fit_nonlinear

Shape = Literal["gompertz", "logistic", "floor_cost", "wright_ols"]
SHAPES: tuple[Shape, ...] = ("gompertz", "logistic", "floor_cost")
_DIRECTIONS = {"gompertz": (1, -1), "logistic": (1,)}
_WIDEST_FLOOR_RANGE = 10
_RISES: dict[str, Callable[[Floats], Floats]] = {
    "gompertz": lambda position: np.exp(-np.exp(-position)),
    "logistic": lambda position: 0.5 + 0.5 * np.tanh(position / 2),
}


@dataclass(frozen=True, eq=False)
class FlatteningFit:
    """An experience curve that can level off, from `fit_flattening`."""

    shape: Shape
    """Which curve it is."""
    fit: NonlinearFit
    """The fit of log price to log experience. Its parameters are b0, b1, ... in order."""

    @property
    def floor(self) -> float | None:
        """The price at which the curve levels off, or None if the data do not identify it.

        They do not if the curve rises, or if the floor's 95% interval spans a factor of ten.
        """
        parameters, covariance = self.fit.parameters, self.fit.covariance
        if self.shape == "wright_ols":
            return None
        if self.shape == "floor_cost":
            falls, log_floor = parameters[2] < 0, np.log(parameters[0])
            error = np.sqrt(covariance[0, 0]) / parameters[0]
        else:
            at_infinity = np.array([1, parameters[2] > 0, 0, 0])
            falls, log_floor = parameters[1] * parameters[2] < 0, at_infinity @ parameters
            error = np.sqrt(at_infinity @ covariance @ at_infinity)
        width = 2 * special.stdtrit(self.fit.degrees_of_freedom, 0.975) * error
        return float(np.exp(log_floor)) if falls and width < np.log(_WIDEST_FLOOR_RANGE) else None

    def forecast(self, experience: ArrayLike) -> PriceForecast:
        """Forecast on the fitted curve, allowing for scatter and for error in the parameters.

        Parameters
        ----------
        experience
            Cumulative volume at each point, in the fitted unit.

        Returns
        -------
        forecast
            In the fitted price's unit. The curve's own variance is by the delta method.
        """
        x, fit = np.log(positive_array(experience, "experience")), self.fit
        with np.errstate(over="ignore", invalid="ignore"):  # Far out, a Gompertz curve is flat.
            log_median, of_curve = fit.curve(fit.parameters, x), fit.curve_variance(x)
        spread = np.sqrt(fit.sum_of_squares / fit.degrees_of_freedom + np.nan_to_num(of_curve))
        return PriceForecast(log_median, spread, fit.degrees_of_freedom)


def fit_flattening(shape: Shape, experience: ArrayLike, price: ArrayLike) -> FlatteningFit:
    """Fit an experience curve that levels off, by least squares on log prices.

    Parameters
    ----------
    shape
        `gompertz`, `logistic` or `floor_cost`; or `wright_ols`, the line to compare them with.
    experience
        Cumulative volume in any unit, such as MW.
    price
        The real price at each, in any unit, such as USD/W.

    Returns
    -------
    fit
        The curve, and its floor if the data identify one.

    Raises
    ------
    NotConvergedError
        If the parameters run off without end.
    NotIdentifiedError
        If other parameters give the same curve, or `floor_cost` has its floor at or below zero.
    ModelError
        If there are fewer than six observations, or a value is not above zero.

    Notes
    -----
    With x = ln experience and y = ln price:

        gompertz    y = b0 + b1·exp(−exp(−b2·(x − b3)))
        logistic    y = b0 + b1 / (1 + exp(−b2·(x − b3)))
        floor_cost  y = ln(b0 + exp(b1 + b2·x))
        wright_ols  y = b0 + b1·x

    The S-curves start from the best of some hundreds of points on a grid. `floor_cost` is pvcost's
    addition, and starts from three floors.

    References
    ----------
    Sbeih, "Experience Curve Models in Technology Cost Forecasting" (2023), equations 5.5 (Gompertz)
        and 5.6 (logistic).
    """
    x, y = log_curve(experience, price, fewest=6)
    if shape == "wright_ols":
        return FlatteningFit(shape, fit_nonlinear(lambda b, x: b[0] + b[1] * x, x, y, [(0, 0)]))
    if shape == "floor_cost":
        return FlatteningFit(shape, _fit_floor(x, y))
    rise = _RISES[shape]

    def curve(b: Floats, x: Floats) -> Floats:
        return np.asarray(b[0] + b[1] * rise(b[2] * (x - b[3])))

    # A Gompertz curve bends differently in its mirror image; a logistic curve is the same.
    starts = [_best_on_grid(rise, x, y, direction) for direction in _DIRECTIONS[shape]]
    return FlatteningFit(shape, fit_nonlinear(curve, x, y, starts))


def _best_on_grid(rise: Callable[[Floats], Floats], x: Floats, y: Floats, direction: int) -> Floats:
    """Given steepness and midpoint the curve is linear in the rest, so a grid is cheap."""
    steepness, midpoint = np.meshgrid(
        np.geomspace(0.5, 30, 14) / np.ptp(x), x.min() + np.ptp(x) * np.linspace(-0.5, 1.5, 21)
    )
    steepness, midpoint = direction * steepness.ravel(), midpoint.ravel()
    heights = rise(steepness[:, None] * (x - midpoint[:, None]))
    centred = heights - heights.mean(axis=1, keepdims=True)
    scale = centred @ y / np.maximum(np.sum(centred**2, axis=1), 1e-12)
    starts = np.column_stack([y.mean() - scale * heights.mean(axis=1), scale, steepness, midpoint])
    return np.asarray(starts[np.argmax(scale * (centred @ y))])


def _fit_floor(x: Floats, y: Floats) -> NonlinearFit:
    def curve(b: Floats, x: Floats) -> Floats:
        return np.asarray(np.log(b[0] + np.exp(b[1] + b[2] * x)))

    floors = np.exp(y.min()) * np.array([0, 0.4, 0.8])
    starts = [(floor, *np.polyfit(x, np.log(np.exp(y) - floor), 1)[::-1]) for floor in floors]
    fit = fit_nonlinear(curve, x, y, starts)
    if fit.parameters[0] <= 0:
        raise NotIdentifiedError("the floor is not identified: the best fit puts it below zero")
    return fit
