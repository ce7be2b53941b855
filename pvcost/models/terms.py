"""One coefficient of a regression."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    estimate: float
    standard_error: float
    p_value: float
