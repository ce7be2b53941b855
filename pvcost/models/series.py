"""A technology's history, as the forecasting models take it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvcost.models.errors import ModelError
from pvcost.models.inputs import Floats, positive_array


@dataclass(frozen=True, eq=False)
class Series:
    time: NDArray[np.int64]
    """Whole periods, such as years, in rising order. There may be gaps."""
    experience: Floats
    price: Floats
    continues: NDArray[np.bool_]
    """False where a price is not on the footing of the one before it, as after a splice."""
    drivers: Mapping[str, Floats] = field(default_factory=dict)
    """Other explanatory series, NaN where unknown."""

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
        """A future: its experience is given, and its prices are to be forecast."""
        return cls.of(experience, experience, time=time).without_prices()

    def without_prices(self) -> Self:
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
        return self[(self.time >= first) & (self.time <= last)]

    @property
    def comparable(self) -> NDArray[np.bool_]:
        """For each step, whether it is a change of price and not a change of source."""
        return self.continues[1:]
