"""What a module should cost in each month, and how well that has foretold the next accounts.

The accounts' cost follows learning, and gains the change in its silicon and silver bills. What is
not those materials also follows the makers' currency, which stands in for inflation: they do not
pay US prices.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from pvcost.analyses.deployment import capacity_path
from pvcost.analyses.knowledge import TODAY, Capacity, Knowledge, capacity_at, month_time
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError
from warehouse.queries import Connection, Row, fetch_rows, fetch_value
from warehouse.settings import HEADLINE_SCENARIO, Settings

_MONTHS = """
    select bills.*, spot.value_usd as spot_usd_per_w
    from mart.material_bills as bills
    left join (
        from mart.prices where series = 'module_price' and region = ?
    ) as spot using (period)
    order by period
"""
_ACCOUNTS = """
    from mart.asp_vs_esp
    where not is_early_reading
        and grain in ('year', (select grain from mart.asp_vs_esp where is_headline))
    order by is_headline, start_date, grain desc
"""
_MONTH_OF_RUN = """
    select period_of(arg_max(coalesce(as_of, started_at), run_id)::date, 'month') from meta.runs
"""
_FEWEST_ERRORS = 3


@dataclass(frozen=True)
class _Carrier:
    months: pd.DataFrame
    capacity: Capacity

    def of(self, accounts: Row) -> pd.DataFrame:
        """The months of the accounts' own period."""
        starts = self.months.start_date.dt.date
        return self.months[starts.between(accounts.start_date, accounts.end_date)]

    def carry(self, accounts: Row, months: pd.DataFrame, slope: float) -> pd.DataFrame:
        own = self.of(accounts)
        then = own.mean(numeric_only=True)

        learnt = (
            capacity_at(self.capacity, months.time) / capacity_at(self.capacity, then.time)
        ) ** slope
        currency = learnt * (months.usd_per_unit / then.usd_per_unit - 1)
        bill_then = then.silicon_usd_per_w + then.silver_usd_per_w
        materials = months.silicon_usd_per_w + months.silver_usd_per_w - bill_then

        def carried_cost(cost: float) -> pd.Series:
            return cost * learnt + (cost - bill_then) * currency + materials

        carried = months.assign(
            accounts_period=accounts.period,
            years_away=(months.time - then.time).abs(),
            esp_usd_per_w=carried_cost(accounts.esp_usd_per_w),
            learning_only=accounts.esp_usd_per_w * learnt,
            cash_cost_usd_per_w=carried_cost(accounts.core_cost_usd_per_w),
            capacity_cost_usd_per_w=accounts.capacity_cost_usd_per_w * (learnt + currency),
            # Against the mean of a period, so only if all its months have a price.
            spot_move_usd_per_w=months.spot_usd_per_w - own.spot_usd_per_w.mean(skipna=False),
            from_silicon_usd_per_w=months.silicon_usd_per_w - then.silicon_usd_per_w,
            from_silver_usd_per_w=months.silver_usd_per_w - then.silver_usd_per_w,
            from_currency_usd_per_w=(accounts.esp_usd_per_w - bill_then) * currency,
            from_learning_usd_per_w=accounts.esp_usd_per_w * (learnt - 1),
        )
        cost_move = carried.esp_usd_per_w - accounts.esp_usd_per_w
        return carried.assign(
            gap=carried.spot_usd_per_w / carried.esp_usd_per_w - 1,
            from_rest_usd_per_w=carried.spot_move_usd_per_w - cost_move,
        )


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, knowledge = Tables("monthly_costs"), Knowledge.read(connection, settings)
    months = connection.execute(_MONTHS, [settings.esp.price_region]).df()
    months["time"] = month_time(months.start_date.dt.year, months.start_date.dt.month)
    carrier = _Carrier(months, capacity_path(connection, HEADLINE_SCENARIO))
    periods = [row for row in fetch_rows(connection, _ACCOUNTS) if len(carrier.of(row))]
    with tables.attempt("the cost by month"):
        if not periods:
            raise ModelError("no industry ESP has the prices of silicon and silver beside it")
        errors = _add_record(tables, carrier, knowledge, periods)
        carried = _from_nearest_accounts(carrier, periods, knowledge.fit(TODAY).learning.slope)
        is_projected = carried.time > max(knowledge.capacity)
        flags = carried["flags"] + np.where(is_projected, ", capacity_projected", "")
        carried["flags"] = flags.str.strip(", ")
        if len(errors) >= _FEWEST_ERRORS:
            yearly = special.stdtrit(len(errors), 0.95) * np.sqrt(np.mean(np.square(errors)))
            reach = np.exp(yearly * np.sqrt(np.maximum(carried.years_away, 0.5)))
            carried["esp_low_90_usd_per_w"] = carried.esp_usd_per_w / reach
            carried["esp_high_90_usd_per_w"] = carried.esp_usd_per_w * reach
        today = fetch_value(connection, _MONTH_OF_RUN)
        carried["is_headline"] = carried.period == _headline_month(carried, today)
        others = "period|start_date|accounts_period|gap|flags|is_headline"
        kept = carried.filter(regex=f"_usd_per_w$|^({others})$")
        tables["monthly_costs"] = kept.to_dict("records")
    return tables


def _headline_month(carried: pd.DataFrame, today: str | None) -> str | None:
    """The last since the newest accounts began that has a spot price; else the run's own."""
    past = carried[carried.period <= today] if today else carried
    if past.empty:
        return None
    latest = past[past.accounts_period == past.accounts_period.iloc[-1]]
    priced = latest.dropna(subset="spot_usd_per_w")
    return str((latest if priced.empty else priced).period.iloc[-1])


def _from_nearest_accounts(carrier: _Carrier, periods: list[Row], slope: float) -> pd.DataFrame:
    """A month goes by the last accounts to have begun; from the headline's start, by those."""
    starts = carrier.months.start_date.dt.date
    chosen = pd.Series(-1, carrier.months.index)
    for number, accounts in enumerate(periods):
        chosen[starts >= accounts.start_date] = number
    return pd.concat(
        carrier.carry(periods[number], months, slope)
        for number, months in carrier.months[chosen >= 0].groupby(chosen)
    ).sort_values("period")


def _add_record(
    tables: Tables, carrier: _Carrier, knowledge: Knowledge, periods: list[Row]
) -> list[float]:
    """Return the log errors. The slope is that known at the time; the rest is as it came about."""
    years, errors = {row.year: row for row in periods if row.grain == "year"}, []
    for year in sorted(year for year in years if year - 1 in years):
        before, actual = years[year - 1], years[year].esp_usd_per_w
        with tables.attempt(f"the cost carried into {year}"):
            slope = knowledge.fit(year - 1).learning.slope
            carried = carrier.carry(before, carrier.of(years[year]), slope)
            errors.append(np.log(carried.esp_usd_per_w.mean() / actual))
            tables.add(
                "monthly_cost_record",
                year=year,
                esp_usd_per_w=actual,
                carried_usd_per_w=carried.esp_usd_per_w.mean(),
                learning_only_usd_per_w=carried.learning_only.mean(),
                no_change_usd_per_w=before.esp_usd_per_w,
            )
    return errors
