"""The headline forecasts in the IAMC's wide layout, which pyam reads."""

from pathlib import Path

from warehouse.errors import PvcostError
from warehouse.files.csv_text import write_csv
from warehouse.files.integrity import whole_file
from warehouse.files.workbooks import new_sheet, new_workbook
from warehouse.queries import Connection, stream_rows

_TIMESERIES = """
    with prices as (
        unpivot (from results.forecasts where is_headline) on
            low_90_real_usd_per_w as "5th Percentile",
            low_50_real_usd_per_w as "25th Percentile",
            median_real_usd_per_w as "Median",
            high_50_real_usd_per_w as "75th Percentile",
            high_90_real_usd_per_w as "95th Percentile"
    ),
    sustainable_prices as (
        unpivot results.esp_projections on
            esp_low_95_real_usd_per_w as "2.5th Percentile",
            esp_real_usd_per_w as "Median",
            esp_high_95_real_usd_per_w as "97.5th Percentile"
    ),
    timeseries (Model, Scenario, Region, Variable, Unit, year, value) as (
        select 'pvcost', scenario, series, 'Price|Solar PV Module|' || name,
            'USD_' || base_year || '/W', year, value
        from prices
        union all
        select 'pvcost', scenario, 'World', 'Sustainable Price|Solar PV Module|' || name,
            'USD_' || base_year || '/W', year, value
        from sustainable_prices
        union all
        -- The IAMC's units know the dollars of some years only, and 2010's are its convention.
        select 'pvcost', scenario, region, name,
            'USD_2010/kW', year, 1000 * value / to_real
        from (
            select scenario, series as region, 'Price (2010 USD)|Solar PV Module|' || name
                as name, year, value
            from prices
            union all
            select scenario, 'World', 'Sustainable Price (2010 USD)|Solar PV Module|' || name,
                year, value
            from sustainable_prices
        )
        join mart.deflators on period = '2010'
        union all
        select 'pvcost', scenario, 'World', 'Capacity|Electricity|Solar|PV',
            'GW', year, cumulative_capacity_mw / 1000
        from results.deployment
    )
    select Model, Scenario, Region, Variable, Unit, map(list(year), list(value))
    from timeseries group by all order by all
"""


def write_iamc(connection: Connection, path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise PvcostError(f"{path}: an IAMC file's name must end in .csv or .xlsx.")
    names, stream = stream_rows(connection, _TIMESERIES)
    series = list(stream)
    years = sorted({year for *_, values in series for year in values})
    headings = [*names[:-1], *map(str, years)]
    rows = [[*key, *map(values.get, years)] for *key, values in series]
    if path.suffix.lower() == ".csv":
        with whole_file(path) as pending, pending.open("w", encoding="utf-8", newline="") as file:
            write_csv(file, headings, rows)
        return
    with new_workbook(path) as workbook:
        sheet = new_sheet(workbook, "data")
        for number, row in enumerate([headings, *rows]):
            sheet.write_row(number, 0, row)
