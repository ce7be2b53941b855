"""One coefficient of a regression."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    """One coefficient of a regression."""

    estimate: float
    """The change in the outcome for a unit change in the regressor; an elasticity if both are logs.
    """
    standard_error: float
    """Of the estimate."""
    p_value: float
    """Two-sided, from Student's t, for a coefficient of zero."""
