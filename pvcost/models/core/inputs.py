"""Checks that every estimator makes before it fits."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.core.errors import ModelError

Floats = NDArray[np.float64]


def finite_array(values: ArrayLike, name: str) -> Floats:
    array = np.atleast_1d(np.asarray(values, dtype=float))
    if array.ndim != 1 or not np.all(np.isfinite(array)):
        raise ModelError(f"{name} must be a list of finite numbers")
    return array


def positive_array(values: ArrayLike, name: str) -> Floats:
    """`values` as a one-dimensional array whose logarithm can be taken."""
    array = np.atleast_1d(np.asarray(values, dtype=float))
    if array.ndim != 1 or not np.all(np.isfinite(array) & (array > 0)):
        raise ModelError(f"{name} must be a list of finite numbers above zero")
    return array


def log_curve(experience: ArrayLike, price: ArrayLike, fewest: int) -> tuple[Floats, Floats]:
    """Log experience and log price, if there are enough points to draw a curve through."""
    x, y = np.log(positive_array(experience, "experience")), np.log(positive_array(price, "price"))
    if len(x) != len(y):
        raise ModelError(f"there are {len(x)} values of experience but {len(y)} prices")
    require_count(len(x), fewest, "observations")
    if np.ptp(x) == 0:
        raise ModelError("experience never changes, so its effect cannot be measured")
    return x, y


def require_count(count: int, fewest: int, what: str) -> None:
    if count < fewest:
        raise ModelError(f"it needs at least {fewest} {what}, and has {count}")
