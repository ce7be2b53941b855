"""Carrying the costs in one period's accounts into other months.

The cost follows learning, and gains the change in its silicon and silver bills. What is not those
materials also follows the makers' currency, which stands in for inflation: they do not pay US
prices. For an export, the tax that the accounts bore gives way to the month's own.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from pvcost.analyses.deployment import capacity_path
from pvcost.analyses.export_tax import ExportTax, markup
from pvcost.analyses.knowledge import Capacity, capacity_at
from pvcost.analyses.months import month_number, month_time
from pvcost.models import ModelError
from pvcost.models.core.inputs import Floats
from warehouse.queries import Connection, Row
from warehouse.settings import HEADLINE_SCENARIO, Settings

_MONTHS = """
    select month_number(start_date) as number, period, start_date, silicon_usd_per_w,
        silver_usd_per_w
    from mart.material_bills order by period
"""
_RATES = """
    select month_number(start_date) as number, input as currency, amount
    from staging.monthly_inputs
    where input in (select currency from staging.makers_currencies)
    order by all
"""


@dataclass(frozen=True)
class Carrier:
    months: pd.DataFrame
    """Each month's bills and export tax, by its number."""
    rates: pd.DataFrame
    """The dollars for one unit of each currency, by the same numbers."""
    capacity: Capacity

    @classmethod
    def read(cls, connection: Connection, settings: Settings) -> Self:
        months = connection.execute(_MONTHS).df().set_index("number")
        tax = ExportTax.of_region(connection, settings.esp.makers_region)
        months = months.assign(
            time=month_time(months.index), export_tax=tax.in_months(months.index)
        )
        quoted = connection.execute(_RATES).df()
        rates = quoted.pivot(index="number", columns="currency", values="amount")
        rates = rates.reindex(months.index).assign(USD=1.0)
        return cls(months, rates, capacity_path(connection, HEADLINE_SCENARIO))

    def of(self, accounts: Row) -> pd.DataFrame:
        """The months of the accounts' own period."""
        return self.months.loc[month_number(accounts.start_date) : month_number(accounts.end_date)]

    def rate_of(self, accounts: Row, months: pd.DataFrame) -> Floats:
        known = self.rates.get(accounts.currency)
        if known is None or np.isnan(rates := known.reindex(months.index).to_numpy(float)).any():
            first = months.period.iloc[0]
            raise ModelError(f"no exchange rate for {accounts.currency} reaches back to {first}")
        return np.asarray(rates)

    def carry(self, accounts: Row, months: pd.DataFrame, slope: float) -> pd.DataFrame:
        own, time = self.of(accounts), months.time.to_numpy()
        silicon_then, silver_then = own.silicon_usd_per_w.mean(), own.silver_usd_per_w.mean()
        silicon = months.silicon_usd_per_w.to_numpy() - silicon_then
        silver = months.silver_usd_per_w.to_numpy() - silver_then
        bill_then, time_then = silicon_then + silver_then, own.time.mean()
        learnt = (capacity_at(self.capacity, time) / capacity_at(self.capacity, time_then)) ** slope
        rate_then = self.rate_of(accounts, own).mean()
        currency = learnt * (self.rate_of(accounts, months) / rate_then - 1)
        tax_then = own.export_tax.fillna(0).mean() if own.export_tax.notna().any() else np.nan
        to_export = markup(months.export_tax.to_numpy()) / markup(tax_then)

        def carried(cost: float) -> Floats:
            return np.asarray(cost * learnt + (cost - bill_then) * currency + silicon + silver)

        costs = {
            "accounts_period": accounts.period,
            "accounts_export_tax": tax_then,
            "years_away": np.abs(time - time_then),
            "to_export": to_export,
            "esp_export_usd_per_w": carried(accounts.esp_usd_per_w) * to_export,
            "cash_cost_export_usd_per_w": carried(accounts.core_cost_usd_per_w) * to_export,
            "capacity_cost_usd_per_w": accounts.capacity_cost_usd_per_w * (learnt + currency),
            "from_silicon_usd_per_w": silicon,
            "from_silver_usd_per_w": silver,
            "from_currency_usd_per_w": (accounts.esp_usd_per_w - bill_then) * currency,
            "from_learning_usd_per_w": accounts.esp_usd_per_w * (learnt - 1),
        }
        return pd.concat([months, pd.DataFrame(costs, months.index)], axis="columns")
