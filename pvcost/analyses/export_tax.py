"""A region's tax on exports. Prices are modelled net of it, and it is put back at the end."""

from dataclasses import dataclass, replace
from typing import Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models import PriceForecast
from pvcost.models.core.inputs import Floats
from warehouse.queries import Connection, Row

Forecast = TypeVar("Forecast", bound=PriceForecast)
_STEPS = """
    select month_number(start_date), export_tax from mart.export_taxes
    where region = ? order by start_date
"""


@dataclass(frozen=True)
class ExportTax:
    steps: tuple[tuple[int, float], ...] = ()
    """Each rate's first month by its number, and the rate as a fraction of the price."""

    @classmethod
    def of_region(cls, connection: Connection, region: str) -> Self:
        return cls(tuple(connection.execute(_STEPS, [region]).fetchall()))

    @classmethod
    def borne_by(cls, connection: Connection, price: Row | None) -> Self:
        """The tax in a row of `mart.prices`, which only an export price bears."""
        if price is None or price.terms != "export":
            return cls()
        return cls.of_region(connection, price.supplied_from)

    def known_in(self, month: int) -> Self:
        """The rates that had begun by a month, since the day of an announcement is not kept."""
        return replace(self, steps=tuple(step for step in self.steps if step[0] <= month))

    def in_months(self, months: ArrayLike) -> Floats:
        """The rate in each month, or NaN before the first on record."""
        rates = np.array([np.nan, *(rate for _, rate in self.steps)])
        starts = [start for start, _ in self.steps]
        return rates[np.searchsorted(starts, np.asarray(months), side="right")]

    def in_years(self, years: ArrayLike) -> Floats:
        """The share of each year's mean price that is tax, at a steady price net of tax."""
        rates = self.in_months(12 * np.asarray(years, int)[:, None] + np.arange(12))
        shares = 1 - 1 / markup(rates).mean(axis=1)
        return np.where(np.isnan(rates).all(axis=1), np.nan, shares)

    def put_back(self, net: Forecast, years: ArrayLike) -> Forecast:
        """A forecast of whole years' prices net of tax, as a buyer would be quoted it."""
        return replace(net, log_median=net.log_median + np.log(markup(self.in_years(years))))


def markup(export_tax: ArrayLike | None) -> Floats:
    """A price over what its seller keeps. One with no tax on record is taken as it stands."""
    return np.asarray(1 / (1 - np.nan_to_num(np.asarray(export_tax, float))))
