"""Months as numbers that can be counted, and as times on the yearly models' axis."""

from datetime import date


def month_number(day: date) -> int:
    """The months from the start of year 0 to the day's month, as the SQL macro counts them."""
    return 12 * day.year + day.month - 1


def month_start(number: int) -> date:
    return date(number // 12, number % 12 + 1, 1)


def month_time(number: float) -> float:
    """A month's place in years. A year's mean stands at its number, between June and July."""
    return (number - 5.5) / 12
