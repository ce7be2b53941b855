"""How much a record of overlapping tests says about a band."""

from dataclasses import dataclass

from scipy import special

from pvcost.models.core.inputs import require_count


@dataclass(frozen=True)
class HeldShare:
    """The share of tests in which a band held, from `held_share`."""

    share: float
    """As a fraction of all the tests."""
    separate_tests: float
    """How many tests that do not overlap would fit in the time that they cover."""
    low_90: float
    """The lower end of the share's 90% interval."""
    high_90: float
    """The upper end."""


def held_share(held: int, tests: int, span: float, horizon: float) -> HeldShare:
    """Put an interval on the share of overlapping tests in which a band held.

    Parameters
    ----------
    held
        How many outcomes lay in the band.
    tests
        How many were tested.
    span
        The time from the first test's origin to the last one's outcome.
    horizon
        How far ahead each test looked, in the unit of `span`; their mean, if they differ.

    Returns
    -------
    share
        With Jeffreys' interval for as many tests as are separate.

    Raises
    ------
    ModelError
        If there are no tests.

    Notes
    -----
    Tests that share part of their future mostly hold or miss together. Counting only those that do
    not overlap errs toward a wide interval.

    References
    ----------
    Brown, Cai and DasGupta, "Interval Estimation for a Binomial Proportion" (2001).
    """
    require_count(tests, 1, "test")
    share, separate = held / tests, min(tests, span / horizon)
    shape = share * separate + 0.5, (1 - share) * separate + 0.5
    low, high = special.betaincinv(*shape, [0.05, 0.95])
    return HeldShare(share, separate, min(float(low), share), max(float(high), share))
