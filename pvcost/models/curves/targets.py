"""What it takes to reach a price, along a curve through the latest point (van Sark et al.)."""

import math

from pvcost.models.core.errors import ModelError


def capacity_for_price(
    target_price: float, *, price: float, capacity: float, progress_ratio: float
) -> float:
    """Find the cumulative capacity at which the experience curve meets a price.

    Parameters
    ----------
    target_price
        The real price to reach, in the unit of `price`.
    price
        The latest real price, such as USD/W. The curve runs through it.
    capacity
        Cumulative capacity at that price, such as GW.
    progress_ratio
        The fraction of the price that is left after capacity doubles, such as 0.8.

    Returns
    -------
    needed
        In the unit of `capacity`, and below it if the target has been passed.

    Raises
    ------
    ModelError
        If `progress_ratio` is not between 0 and 1, or is so near 1 that the answer overflows.

    Notes
    -----
    With m = log₂ `progress_ratio`:

        needed = capacity · (target_price / price)^(1/m)

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", equation 8.
    """
    if not 0 < progress_ratio < 1:
        raise ModelError("the price does not fall with experience, so no capacity reaches a target")
    try:
        return float(capacity * (target_price / price) ** (1 / math.log2(progress_ratio)))
    except OverflowError:
        raise ModelError("the price falls too slowly for any capacity to reach it") from None


def growth_to_reach(needed_capacity: float, *, capacity: float, years: int) -> float:
    """Find the steady growth of cumulative capacity that reaches a level in time.

    Parameters
    ----------
    needed_capacity
        The cumulative capacity to reach, in the unit of `capacity`.
    capacity
        Cumulative capacity now, such as GW.
    years
        How many years there are to get there.

    Returns
    -------
    growth
        A fraction for each year: (`needed_capacity` / `capacity`)^(1/`years`) − 1.

    Raises
    ------
    ModelError
        If `years` is less than 1.

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", equation 9.
    """
    if years < 1:
        raise ModelError("the target year is not in the future")
    return float((needed_capacity / capacity) ** (1 / years) - 1)


def learning_investment(
    target_price: float, *, price: float, capacity: float, progress_ratio: float
) -> float:
    """Sum what buyers pay above a target price until the experience curve meets it.

    Parameters
    ----------
    target_price
        The real price at which the technology breaks even, in the unit of `price`.
    price
        The latest real price, such as USD/W. The curve runs through it.
    capacity
        Cumulative capacity at that price, such as GW.
    progress_ratio
        The fraction of the price that is left after capacity doubles, such as 0.8.

    Returns
    -------
    investment
        In the unit of price times capacity: USD/W and GW give billions of USD. It is not
        discounted, and is zero if the target has been reached.

    Raises
    ------
    ModelError
        As `capacity_for_price` does.

    Notes
    -----
    It is the area between the curve and the target, from `capacity` to `capacity_for_price`.

    References
    ----------
    Van Sark et al., "Accuracy of Progress Ratios Determined from Experience Curves", section 1,
        which defines it in words.
    """
    needed = capacity_for_price(
        target_price, price=price, capacity=capacity, progress_ratio=progress_ratio
    )
    if needed <= capacity:
        return 0.0
    exponent, log_growth = 1 + math.log2(progress_ratio), math.log(needed / capacity)
    area = math.expm1(exponent * log_growth) / exponent if exponent else log_growth
    return price * capacity * area - target_price * (needed - capacity)
