"""Small input files in the native layouts, and the way to other people's sample files."""

import csv
from pathlib import Path

import pytest

from etl.store.bundled import FOLDER

REPOSITORY = Path(__file__).parents[2]
SAMPLES = REPOSITORY.parent / "shared" / "samples"
MARKET_HEADER = "series,region,period,value,unit,price_year,source_id"
FIRM_HEADER = "firm,period,item,value,unit,source_id"


def sample(name):
    """A publisher's own file. These may not be redistributed, so the test skips without them."""
    if not (SAMPLES / name).exists():
        pytest.skip(f"the third-party sample {name} is not in {SAMPLES}")
    return SAMPLES / name


def simulated_accounts(name):
    return REPOSITORY / "tests" / "accounting" / "simulated" / f"{name}.csv"


def market_csv(*lines):
    return "\n".join([MARKET_HEADER, *lines]) + "\n"


def firm_csv(*lines):
    return "\n".join([FIRM_HEADER, *lines]) + "\n"


def accounts(firm, period, currency="million USD", **items):
    """Lines for one firm and period. An item that is None is left out."""
    return [
        f"{firm},{period},{item},{value!r},{_unit_of(item, currency)},simulated"
        for item, value in items.items()
        if value is not None
    ]


def write(folder, name, content):
    path = Path(folder) / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def _unit_of(item, currency):
    if item.endswith("polysilicon"):
        return "t"
    if item.startswith(("shipments", "capacity", "plant", "production")):
        return "MW"
    return "percent" if item.endswith("share") else currency


def bundled_series(series, region):
    with (FOLDER / "market.csv").open(encoding="utf-8") as market:
        rows = [row for row in csv.DictReader(market) if row["series"] == series]
    values = {row["period"]: float(row["value"]) for row in rows if row["region"] == region}
    by_year = {f"{year}Q{quarter}": values[year] for year in values for quarter in "1234"}
    return by_year | values
