"""Publishers' own files, against values read from them by other means."""

import csv
import json

import pandas as pd
import pytest

from tests.support.files import sample
from tests.support.reading import refusal, values
from tests.support.warehouses import built, load_into, unbuilt
from warehouse.schema.checks import check

US_CPI = "cpi", "United States"
OWID = "owid/solar-pv-prices"
YAHOO = "vendor/yfinance_TSLA"
EMBER = "ember/mart_solar_exports_full_release_monthly.csv"
EASTMONEY = "china/eastmoney_akshare"
PINK_SHEET = "worldbank/CMO-Historical-Data-Monthly.xlsx"
WORLD_PRICE = "module_price", "World", "2012"
WORLD_CAPACITY = "cumulative_capacity", "World", "2012"


@pytest.mark.parametrize(
    ("name", "options", "key", "expected"),
    [
        ("bls/cu.data.1.AllItems", {}, (*US_CPI, "2012"), 229.594),
        ("fred/CPIAUCNS_DATE.csv", {}, (*US_CPI, "2012-07"), 229.104),
        ("fred/CPIAUCNS_observation_date.csv", {}, (*US_CPI, "1913-01"), 9.8),
        ("fred/EXUSEU.csv", {}, ("exchange_rate", "Euro area", "2012-07"), 1.2278),
        (
            "fred/GDPDEF_observation_date.csv",
            {},
            ("gdp_deflator", "United States", "2012Q3"),
            93.417,
        ),
        ("destatis/61111-0001_de_flat.csv", {}, ("cpi", "Germany", "2012"), 91.7),
        ("ecb/eurofxref-hist.zip", {}, ("exchange_rate", "China", "2012-07"), 6.371012),
        (EMBER, {}, ("module_price", "China", "2024-01"), 0.1345),
        ("bls/r-cpi-u-rs-allitems.xlsx", {}, (*US_CPI, "2022-06"), 436.9),
        ("fred/CPIAUCSL.xlsx", {}, (*US_CPI, "2025-09"), 324.368),
        (f"{EASTMONEY}_profit_sheet.csv", {}, ("603409", "2024", "cogs"), 759278165.07),
        (f"{EASTMONEY}_balance_sheet.csv", {}, ("600519", "2024Q2", "inventory"), 47766478732.37),
        (
            f"{EASTMONEY}_cash_flow_sheet.csv",
            {},
            ("600519", "2024H1", "depreciation"),
            849272503.83,
        ),
        ("china/netease163_summary_601012.csv", {}, ("601012", "2019", "revenue"), 32897460000),
        ("other/eurostat_hicp.xlsx", {}, ("inflation_rate", "Euro area", "1997"), 1.6),
        (
            "other/IRENA_Solar_Capacity_Countries.csv",
            {"series": "cumulative_capacity", "unit": "MW"},
            ("cumulative_capacity", "Albania", "2023"),
            240.14,
        ),
        (
            "other/pvxchange_modules.xlsx",
            {"series": "module_price", "region": "Europe", "unit": "EUR/W"},
            ("module_price", "Europe", "2024-12"),
            0.095,
        ),
        ("sec/Financial_Report.xlsx", {"firm": "A"}, ("A", "2022", "inventory"), 376012e3),
        (PINK_SHEET, {}, ("silver_price", "World", "2012-07"), 27.43),
        (f"{OWID}_to2021.csv", {"price_year": 2021}, WORLD_PRICE, 0.95170355),
        (f"{OWID}_to2023.csv", {"price_year": 2023}, WORLD_PRICE, 1.0559267),
        (f"{OWID}-vs-cumulative-capacity.csv", {"price_year": 2022}, WORLD_CAPACITY, 101645.445),
        ("owid/installed-solar-pv-capacity_to2023.csv", {}, WORLD_CAPACITY, 104228.95),
        ("owid/levelized-cost-of-energy.csv", {}, ("utility_lcoe", "World", "2012"), 0.25565216),
        (f"{YAHOO}_income_statement.csv", {"unit": "USD"}, ("TSLA", "2023", "revenue"), 96773e6),
        (f"{YAHOO}_balance_sheet.csv", {"unit": "USD"}, ("TSLA", "2022", "inventory"), 12839e6),
        (f"{YAHOO}_cash_flow.csv", {"unit": "USD"}, ("TSLA", "2021", "capex"), 6514e6),
        ("sec/CIK0001318605_tesla.json", {"firm": "T"}, ("T", "2023", "revenue"), 96773e6),
        ("sec/CIK0001997711_lpa_ifrs_20f.json", {"firm": "L"}, ("L", "2024", "revenue"), 43862372),
    ],
)
def test_a_sample_gives_the_value_that_it_holds_and_passes_the_checks(name, options, key, expected):
    assert values(sample(name), **options)[key] == pytest.approx(expected, rel=1e-6)
    warehouse = unbuilt(bundled=True)
    load_into(warehouse, sample(name), **options)
    check(built(warehouse))


def test_what_is_not_about_solar_or_lacks_its_price_year_is_refused():
    assert "no solar price or capacity" in refusal(sample("owid/farmer_lafond_2016.csv"))
    assert "--price-year" in refusal(sample(f"{OWID}_to2023.csv"))


def test_every_performance_curve_gives_its_first_column():
    for path in sorted(sample("pcdb").glob("*.csv")):
        _, *rows = csv.reader(path.read_text().splitlines())
        costs = [value for key, value in values(path).items() if key[0] == "curve_cost"]
        assert costs == pytest.approx([float(row[0]) for row in rows if row[0] != "NA"]), path.name


def test_tracking_the_sun_keeps_the_host_owned_systems_that_an_installer_priced():
    systems = pd.read_csv(sample("records/TTS_sample.csv"))
    priced = systems.query("totalInstalledCost___ > 0 and systemSizeInDCSTC_KW_ > 0")
    priced = priced[priced.PTODate_orProxy_ != "NaT"]
    kept = priced.query("x3rdPartyOwned_1_0_ != 1 and self_install_Y_N_ != 1")
    assert load_into(unbuilt(), sample("records/TTS_sample.csv")).rows_added == len(kept) < 249


def test_the_trina_excerpt_gives_the_bundled_figures():
    loaded = load_into(unbuilt(bundled=True), sample("sec/CIK0001382158_trina_EXCERPT.json"))
    assert (loaded.rows_read, loaded.rows_added, loaded.rows_revised) == (81, 0, 0)


@pytest.mark.parametrize("name", ["CIK0001318605_tesla.json", "CIK0000001750_aar.json"])
def test_quarters_sum_to_their_years_as_filed(name):
    path = sample(f"sec/{name}")
    read = values(path, firm="X")
    filed = {
        abs(entry["val"])
        for tag in json.loads(path.read_text())["facts"]["us-gaap"].values()
        for entry in tag["units"].get("USD", [])
    }
    whole_years = 0
    for (firm, year, item), value in read.items():
        quarters = [read.get((firm, f"{year}Q{number}", item)) for number in (1, 2, 3, 4)]
        if None not in quarters and not item.startswith("inventory"):
            assert sum(quarters) == value, (year, item)
            assert abs(value) in filed
            whole_years += 1
    assert whole_years >= 40
