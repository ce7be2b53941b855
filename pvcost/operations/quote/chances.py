"""The chance that a price will be below an offer, and how such chances have fared."""

import math
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev
from typing import Literal

from warehouse.history.markets import Month

COINS_SCORE = 0.25
_SURE = NormalDist().inv_cdf(0.95)


@dataclass(frozen=True)
class ChanceRecord:
    """How past forecasts did, for offers as far from the spot price of their day as this one."""

    tests: int
    """How many hindcasts looked as far ahead. They overlap."""
    brier_score: float
    """The mean squared miss of their chances. Lower is better, and a coin scores 0.25."""
    verdict: Literal["better", "unsure", "no better"]
    """Against a coin: `unsure` is better by less than so few separate tests can show."""


def student_cdf(value: float, degrees_of_freedom: float) -> float:
    """Give Student's distribution function, for whole degrees of freedom above two.

    This is Abramowitz and Stegun's 26.7.3 and 26.7.4. SciPy takes longer to import than a quote.
    """
    degrees = round(degrees_of_freedom)
    angle, is_odd = math.atan(value / math.sqrt(degrees)), degrees % 2
    term, total = math.cos(angle) if is_odd else 1.0, 0.0
    for power in range(is_odd, degrees - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    series = math.sin(angle) * total
    return 0.5 + ((angle + series) / math.pi if is_odd else series / 2)


def chance_lower(offer: float, month: Month) -> float:
    return student_cdf(math.log(offer / month.median) / month.log_scale, month.degrees_of_freedom)


def chance_record(offer_over_spot: float, month: Month) -> ChanceRecord | None:
    if not month.hindcasts:
        return None
    offer, misses = math.log(offer_over_spot), []
    for past in month.hindcasts:
        chance = student_cdf((offer + past["unchanged"]) / past["scale"], month.degrees_of_freedom)
        misses.append((chance - (past["outcome"] < offer)) ** 2)
    score, error = fmean(misses), stdev(misses) / math.sqrt(month.separate_tests)
    if score >= COINS_SCORE:
        return ChanceRecord(len(misses), score, "no better")
    is_sure = COINS_SCORE - score > _SURE * error
    return ChanceRecord(len(misses), score, "better" if is_sure else "unsure")
