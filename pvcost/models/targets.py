"""What it takes to reach a price, along a curve through the latest point (van Sark et al.)."""

import math

from pvcost.models.errors import ModelError


def capacity_for_price(
    target_price: float, *, price: float, capacity: float, progress_ratio: float
) -> float:
    """The cumulative capacity at which the curve meets `target_price`, in `capacity`'s unit."""
    if not 0 < progress_ratio < 1:
        raise ModelError("the price does not fall with experience, so no capacity reaches a target")
    try:
        return float(capacity * (target_price / price) ** (1 / math.log2(progress_ratio)))
    except OverflowError:
        raise ModelError("the price falls too slowly for any capacity to reach it") from None


def growth_to_reach(needed_capacity: float, *, capacity: float, years: int) -> float:
    """The steady yearly growth of cumulative capacity that gets there in time, as a fraction."""
    if years < 1:
        raise ModelError("the target year is not in the future")
    return float((needed_capacity / capacity) ** (1 / years) - 1)


def learning_investment(
    target_price: float, *, price: float, capacity: float, progress_ratio: float
) -> float:
    """What buyers pay above `target_price` until the curve meets it: price times capacity."""
    needed = capacity_for_price(
        target_price, price=price, capacity=capacity, progress_ratio=progress_ratio
    )
    if needed <= capacity:
        return 0.0
    exponent, log_growth = 1 + math.log2(progress_ratio), math.log(needed / capacity)
    area = math.expm1(exponent * log_growth) / exponent if exponent else log_growth
    return price * capacity * area - target_price * (needed - capacity)
