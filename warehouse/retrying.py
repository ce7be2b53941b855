"""Trying again after a failure that may pass."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
E = TypeVar("E", bound=Exception)


def retry(
    attempt: Callable[[], T],
    passing: type[E],
    wait_after: Callable[[E, int], float | None],
    sleep: Callable[[float], object] | None = None,
) -> T:
    """Call `attempt` until it does not raise `passing`.

    `wait_after` gets the error and the number of attempts so far. It gives the seconds to wait,
    or None to give up with that error.
    """
    attempts = 0
    while True:
        attempts += 1
        try:
            return attempt()
        except passing as error:
            if (seconds := wait_after(error, attempts)) is None:
                raise
        (sleep or time.sleep)(seconds)


def doubling(first_seconds: float, attempts: int) -> float:
    return first_seconds * 2.0 ** (attempts - 1)
