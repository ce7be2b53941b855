"""What a module should cost in each month, and how well that has foretold the next accounts."""

from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import special

from pvcost.analyses.costs.carrying import Carrier
from pvcost.analyses.knowledge import TODAY, Knowledge
from pvcost.analyses.months import month_number
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError
from warehouse.queries import Connection, Row, fetch_rows, fetch_value
from warehouse.settings import Settings

# The headline's accounts come last, so that the months from their start go by them.
_ACCOUNTS = """
    from mart.asp_vs_esp
    join staging.makers_currencies using (period)
    where not is_early_reading
        and grain in ('year', (select grain from mart.asp_vs_esp where is_headline))
    order by is_headline, start_date, grain desc
"""
_PRICES = """
    select
        month_number(bills.start_date) as number,
        bills.flags,
        (from staging.spot_market) as spot_region,
        spot.value_usd as spot_usd_per_w,
        if(spot.terms = 'export' and spot.supplied_from = $1, spot.value_usd, null) as export_price,
        home.value_usd as home_usd_per_w
    from mart.material_bills as bills
    left join (
        from mart.prices semi join staging.spot_market using (region) where series = 'module_price'
    ) as spot using (period)
    left join (
        from mart.prices where series = 'module_domestic_price' and region = $1
    ) as home using (period)
    order by number
"""
_MONTH_OF_RUN = """
    select period_of(arg_max(coalesce(as_of, started_at), run_id)::date, 'month') from meta.runs
"""
_BLENDED = ["esp_export_usd_per_w", "cash_cost_export_usd_per_w", "capacity_cost_usd_per_w"]
_PARTS = ["silicon", "silver", "currency", "learning", "export_tax"]
_WORKING_COLUMNS = ["time", "years_away", "to_export", "export_price", "is_blended"]
_FEWEST_ERRORS = 3


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, knowledge = Tables("monthly_costs"), Knowledge.read(connection, settings)
    carrier = Carrier.read(connection, settings)
    with tables.attempt("the cost by month"):
        periods = _accounts(tables, carrier, fetch_rows(connection, _ACCOUNTS))
        errors = _add_record(tables, carrier, knowledge, periods)
        costs = _from_nearest_accounts(carrier, periods, knowledge.fit(TODAY).learning.slope)
        prices = connection.execute(_PRICES, [settings.esp.makers_region]).df().set_index("number")
        costs = _with_band(_beside_prices(costs, prices, carrier, periods), errors)
        costs["flags"] = _flags(costs, last_capacity=max(knowledge.capacity))
        today = fetch_value(connection, _MONTH_OF_RUN)
        costs["is_headline"] = costs.period == _headline_month(costs, today)
        tables["monthly_costs"] = costs.drop(columns=_WORKING_COLUMNS).to_dict("records")
    return tables


def _accounts(tables: Tables, carrier: Carrier, periods: list[Row]) -> list[Row]:
    """The periods that have the prices of materials and their makers' currency beside them."""
    usable = []
    for accounts in (each for each in periods if len(carrier.of(each))):
        with tables.attempt(f"the cost carried from {accounts.period}"):
            carrier.rate_of(accounts, carrier.of(accounts))
            usable.append(accounts)
    if not usable:
        raise ModelError("no industry ESP has the prices of silicon and silver beside it")
    return usable


def _from_nearest_accounts(carrier: Carrier, periods: list[Row], slope: float) -> pd.DataFrame:
    """A month goes by the last accounts to have begun, so the headline's serve from their start.

    From the middle of one period to that of the next, the costs pass steadily from the one's to the
    other's, or they would step when the accounts change. Two periods' costs are alike on export
    terms, since each bore its own tax.
    """
    in_force = pd.Series(-1, carrier.months.index)
    for number, accounts in enumerate(periods):
        in_force.loc[month_number(accounts.start_date) :] = number
    served = dict(list(carrier.months[in_force >= 0].groupby(in_force)))
    costs = pd.concat(carrier.carry(periods[at], months, slope) for at, months in served.items())
    costs = costs.sort_index().assign(is_blended=False)
    for earlier, later in pairwise(periods[at] for at in served):
        first, last = (carrier.of(each).time.mean() for each in (earlier, later))
        if earlier.currency != later.currency or last <= first:
            continue
        months = carrier.months[carrier.months.time.between(first, last, inclusive="neither")]
        weight = (months.time - first) / (last - first)
        before, after = (carrier.carry(each, months, slope)[_BLENDED] for each in (earlier, later))
        costs.loc[months.index, _BLENDED] = before + (after - before).mul(weight, axis="index")
        costs.loc[months.index, "is_blended"] = True
    esp = costs.esp_export_usd_per_w / costs.to_export
    return costs.assign(
        esp_usd_per_w=esp,
        cash_cost_usd_per_w=costs.cash_cost_export_usd_per_w / costs.to_export,
        from_export_tax_usd_per_w=costs.esp_export_usd_per_w - esp,
    )


def _beside_prices(
    costs: pd.DataFrame, prices: pd.DataFrame, carrier: Carrier, periods: list[Row]
) -> pd.DataFrame:
    """Each price meets the cost on its own terms. Another region's modules meet none."""
    # A move is from the mean of a period, so only if all its months have a price.
    price_then = {
        accounts.period: prices.export_price[carrier.of(accounts).index].mean(skipna=False)
        for accounts in periods
    }
    costs = costs.join(prices)
    move = costs.export_price - costs.accounts_period.map(price_then)
    return costs.assign(
        gap=costs.export_price / costs.esp_export_usd_per_w - 1,
        home_gap=costs.home_usd_per_w / costs.esp_usd_per_w - 1,
        spot_move_usd_per_w=move,
        from_rest_usd_per_w=move - sum(costs[f"from_{part}_usd_per_w"] for part in _PARTS),
    )


def _with_band(costs: pd.DataFrame, errors: list[float]) -> pd.DataFrame:
    if len(errors) < _FEWEST_ERRORS:
        return costs
    yearly = special.stdtrit(len(errors), 0.95) * np.sqrt(np.mean(np.square(errors)))
    reach = np.exp(yearly * np.sqrt(np.maximum(costs.years_away, 0.5)))
    return costs.assign(
        esp_low_90_usd_per_w=costs.esp_usd_per_w / reach,
        esp_high_90_usd_per_w=costs.esp_usd_per_w * reach,
        esp_export_low_90_usd_per_w=costs.esp_export_usd_per_w / reach,
        esp_export_high_90_usd_per_w=costs.esp_export_usd_per_w * reach,
    )


def _flags(costs: pd.DataFrame, last_capacity: int) -> pd.Series:
    """The bills' own flags, and those of carrying."""
    raised = {
        "capacity_projected": costs.time > last_capacity,
        "between_accounts": costs.is_blended,
        "no_export_tax": costs.export_tax.isna() | costs.accounts_export_tax.isna(),
    }
    flags = costs["flags"]
    for flag, applies in raised.items():
        flags = flags + np.where(applies, f", {flag}", "")
    return flags.str.strip(", ")


def _headline_month(costs: pd.DataFrame, today: str | None) -> str | None:
    """The last since the newest accounts began that has a spot price; else the run's own."""
    past = costs[costs.period <= today] if today else costs
    if past.empty:
        return None
    latest = past[past.accounts_period == past.accounts_period.iloc[-1]]
    priced = latest.dropna(subset="spot_usd_per_w")
    return str((latest if priced.empty else priced).period.iloc[-1])


def _add_record(
    tables: Tables, carrier: Carrier, knowledge: Knowledge, periods: list[Row]
) -> list[float]:
    """Return the log errors. The slope is that known at the time; the rest is as it came about.

    A year's accounts bear its own export tax, so they meet the export ESP.
    """
    years, errors = {row.year: row for row in periods if row.grain == "year"}, []
    for year in sorted(year for year in years if year - 1 in years):
        before, actual = years[year - 1], years[year].esp_usd_per_w
        with tables.attempt(f"the cost carried into {year}"):
            slope = knowledge.fit(year - 1).learning.slope
            carried = carrier.carry(before, carrier.of(years[year]), slope).mean(numeric_only=True)
            errors.append(np.log(carried.esp_export_usd_per_w / actual))
            tables.add(
                "monthly_cost_record",
                year=year,
                esp_usd_per_w=actual,
                carried_usd_per_w=carried.esp_export_usd_per_w,
                learning_only_usd_per_w=before.esp_usd_per_w + carried.from_learning_usd_per_w,
                no_change_usd_per_w=before.esp_usd_per_w,
            )
    return errors
