"""Settings for when each input's next figure is due."""

from typing import Annotated

from pydantic import Field

from warehouse.settings.section import Section

Days = Annotated[int, Field(ge=0, le=3660)]


class Due(Section):
    month_days: Days = 45
    """How many days after a month's end its figure is due."""
    quarter_days: Days = 90
    """The same for a quarter or a half-year, also of a firm that has no legal deadline."""
    year_days: Days = 180
    """The same for a year of a series. A firm's year is due after four months."""
    large_filers: list[str] = ["FSLR"]
    """Firms whose 10-K is due 60 days after the year's end, and 10-Q 40 after the quarter's."""
    stopped_after_years: Annotated[int, Field(ge=1, le=100)] = 3
    """A firm whose accounts end this long before the industry's headline has stopped reporting."""
