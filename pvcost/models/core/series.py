"""A technology's history, as the forecasting models take it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, positive_array


@dataclass(frozen=True, eq=False)
class Series:
    """A technology's history. Make one with `Series.of`, which checks it.

    `len` counts its observations, and a slice or a mask selects some of them.
    """

    time: NDArray[np.int64]
    """Whole periods, such as years, in rising order. There may be gaps."""
    experience: Floats
    """Cumulative volume in any unit, such as MW."""
    price: Floats
    """Real prices in any unit, such as USD/W. NaN in a future."""
    continues: NDArray[np.bool_]
    """False where a price is not on the footing of the one before it, as after a splice."""
    drivers: Mapping[str, Floats] = field(default_factory=dict)
    """Other explanatory series by name, in levels; NaN where unknown."""

    @classmethod
    def of(
        cls,
        experience: ArrayLike,
        price: ArrayLike,
        *,
        time: ArrayLike | None = None,
        continues: ArrayLike | None = None,
        drivers: Mapping[str, ArrayLike] | None = None,
    ) -> Self:
        """Make a history from lists or arrays, each with one value for each observation.

        Parameters
        ----------
        experience
            Cumulative volume in any unit, such as MW.
        price
            Real prices in any unit, such as USD/W.
        time
            Whole periods, such as years, in rising order. There may be gaps. By default 1, 2, ...
        continues
            False where a price is not on the footing of the one before it, as after a splice. By
            default all true.
        drivers
            Other explanatory series by name, in levels; NaN where unknown.

        Returns
        -------
        series
            The history.

        Raises
        ------
        ModelError
            If the lengths differ, time does not rise, or a price or an experience is not a finite
            number above zero.
        """
        prices = positive_array(price, "price")
        series = cls(
            np.arange(1, len(prices) + 1) if time is None else np.asarray(time, np.int64),
            positive_array(experience, "experience"),
            prices,
            np.ones(len(prices), bool) if continues is None else np.asarray(continues, bool),
            {name: np.asarray(values, float) for name, values in (drivers or {}).items()},
        )
        columns = (series.time, series.experience, series.continues, *series.drivers.values())
        if any(len(column) != len(prices) for column in columns):
            raise ModelError("time, experience and each driver need one value for each price")
        if np.any(np.diff(series.time) <= 0):
            raise ModelError("time must rise from each observation to the next")
        return series

    @classmethod
    def unknown(cls, experience: ArrayLike, time: ArrayLike) -> Self:
        """Make a future: its experience is given, and its prices are to be forecast.

        Parameters
        ----------
        experience
            Cumulative volume at each period, in the history's unit.
        time
            Whole periods, such as years, in rising order.

        Returns
        -------
        future
            With NaN for every price.
        """
        return cls.of(experience, experience, time=time).without_prices()

    def without_prices(self) -> Self:
        """Hide the prices, as from a model that is to forecast them.

        Returns
        -------
        series
            A copy with NaN for every price.
        """
        return replace(self, price=np.full(len(self), np.nan))

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, rows: slice | NDArray[np.bool_]) -> Self:
        return type(self)(
            self.time[rows],
            self.experience[rows],
            self.price[rows],
            self.continues[rows],
            {name: values[rows] for name, values in self.drivers.items()},
        )

    def between(self, first: int, last: int) -> Self:
        """Select a span of periods.

        Parameters
        ----------
        first
            The first period to keep, such as a year.
        last
            The last period to keep.

        Returns
        -------
        series
            The observations from `first` to `last`, both included.
        """
        return self[(self.time >= first) & (self.time <= last)]

    @property
    def comparable(self) -> NDArray[np.bool_]:
        """For each step, whether it is a change of price and not a change of source."""
        return self.continues[1:]
