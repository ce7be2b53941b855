"""Where the sustainable price is heading, with a band that is set by the projection's record."""

import numpy as np
import pandas as pd

from pvcost.analyses.costs.esp_hindcasts import LEVEL, band_of, hindcast_esp
from pvcost.analyses.costs.esp_path import Accounts, CapacityCosts, Start, read_capacity_costs
from pvcost.analyses.deployment import capacity_path
from pvcost.analyses.export_tax import ExportTax, markup
from pvcost.analyses.months import month_number
from pvcost.analyses.tables import Tables
from pvcost.models.forecasting.record_band import RecordBand
from warehouse.queries import Connection, fetch_value
from warehouse.settings import Settings

_EARLY_READINGS = "select list(period) from mart.asp_vs_esp where is_early_reading"


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("esp_projections")
    with tables.attempt("the ESP projection"):
        accounts = Accounts.read(connection, settings)
        capacity_costs = read_capacity_costs(connection, accounts.curve.grain)
        start = _latest_start(connection, accounts, capacity_costs)
        base_year, band = start.costs.base_year, None
        with tables.attempt("the band of the ESP projection"):
            hindcasts = hindcast_esp(connection, accounts, capacity_costs)
            tables.add_columns("esp_hindcasts", dict(hindcasts), base_year=base_year)
            band = band_of(hindcasts)
            _add_record(tables, band)
        tax = ExportTax.of_region(connection, settings.esp.makers_region)
        for scenario in settings.scenarios.deployment:
            path = start.project(capacity_path(connection, scenario))
            path = _on_export_terms(_with_band(path, start, band), start, tax)
            shared = {"scenario": scenario, "base_year": base_year}
            for row in path.to_dict("records"):
                tables.add("esp_projections", **shared, **row, from_period=start.costs.period)
            for target in settings.forecast.target_prices:
                tables.add("esp_targets", **shared, **_years_to_reach(path, target))
    return tables


def _latest_start(connection: Connection, accounts: Accounts, costs: CapacityCosts) -> Start:
    """The last period of the cost curve's sample that is more than an early reading."""
    settled = set(accounts.sample.period) - set(fetch_value(connection, _EARLY_READINGS) or ())
    last = accounts.curve.last_period
    return accounts.start(max(settled, default=last), last, costs)


def _add_record(tables: Tables, band: RecordBand) -> None:
    tables.add(
        "esp_record",
        hindcasts=band.hindcasts,
        years_checked=band.years,
        separate_hindcasts=band.separate_hindcasts,
        yearly_error=band.yearly_error,
    )


def _with_band(path: pd.DataFrame, start: Start, band: RecordBand | None) -> pd.DataFrame:
    low = high = np.full(len(path), np.nan)
    if band:
        low, high = band.around(path.esp_real_usd_per_w, path.year + 1 - start.end).band(LEVEL)
    return path.assign(esp_low_95_real_usd_per_w=low, esp_high_95_real_usd_per_w=high)


def _on_export_terms(path: pd.DataFrame, start: Start, tax: ExportTax) -> pd.DataFrame:
    """The tax that the accounts bore gives way to each year's own, as in the price forecast."""
    months = range(month_number(start.costs.start_date), month_number(start.costs.end_date) + 1)
    borne = tax.in_months(months)
    tax_then = np.nan if np.isnan(borne).all() else np.nan_to_num(borne).mean()
    taxes = tax.in_years(path.year)
    to_export = markup(taxes) / markup(tax_then)
    return path.assign(
        accounts_export_tax=tax_then,
        export_tax=taxes,
        esp_export_real_usd_per_w=path.esp_real_usd_per_w * to_export,
        esp_export_low_95_real_usd_per_w=path.esp_low_95_real_usd_per_w * to_export,
        esp_export_high_95_real_usd_per_w=path.esp_high_95_real_usd_per_w * to_export,
    )


def _years_to_reach(path: pd.DataFrame, target: float) -> dict[str, float | None]:
    def first_year(column: str) -> int | None:
        return min(path.year[path[f"{column}_real_usd_per_w"] <= target], default=None)

    return {
        "target_real_usd_per_w": target,
        "year_reached": first_year("esp"),
        "earliest_year": first_year("esp_low_95"),
        "latest_year": first_year("esp_high_95"),
    }
