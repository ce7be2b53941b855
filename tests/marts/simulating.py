"""Simulated inputs, and the formulas that several modules need. No figure here is real."""

import tempfile
from datetime import date

import numpy as np

from etl.options import LoadOptions
from etl.store.loading import load_file
from tests.support.files import write

# None of these numbers is a default, and no two are equal, so that a mix-up shows.
ESP = {
    "cost_of_capital": 0.1,
    "tax_rate": 0.25,
    "equipment_life_years": 8,
    "facility_life_years": 25,
    "equipment_tax_life_years": 5,
    "facility_tax_life_years": 15,
    "utilisation": 0.9,
    "equipment_cost_factor": 0.85,
    "estimate_equipment_cost_factor": False,
    "benchmark_year": 2008,
    "equipment_cost_usd_per_w": 1.2,
    "facility_cost_usd_per_w": 0.3,
    "own_capacity_cost": "never",
    "capex_lag_years": 1,
    "market_price_ratios": True,
    "cell_price_ratio": 0.6,
    "wafer_price_ratio": 0.2,
    "price_region": "Simland",
}


def series(name, region, unit, values, price_year="", source="simulated"):
    """Lines of a market file, from values by period."""
    return [
        f"{name},{region},{period},{value!r},{unit},{price_year},{source}"
        for period, value in values.items()
    ]


def us_cpi(values):
    return series("cpi", "United States", "index", values)


def load_as_bundled(connection, content, name):
    with tempfile.TemporaryDirectory() as folder:
        return load_file(connection, write(folder, name, content), LoadOptions(), "bundled")


def calendar_of(period):
    """The grain, year and start date of a year or a quarter."""
    year, _, quarter = period.partition("Q")
    return {
        "grain": "quarter" if quarter else "year",
        "year": int(year),
        "start_date": date(int(year), 3 * int(quarter or 1) - 2, 1),
    }


def efficiency_in(year, known):
    """As a fraction: on a straight line between the years on record, and level outside them."""
    return float(np.interp(year, list(known), list(known.values()))) / 100


def capacity_cost(year, esp, efficiency_factor=1):
    """Reichelstein and Sahoo's equations 3, 19 and 20, summed year by year."""
    discount, eta = 1 / (1 + esp["cost_of_capital"]), esp["equipment_cost_factor"]

    def output(factor, asset):
        years = range(1, esp[f"{asset}_life_years"] + 1)
        return sum(esp["utilisation"] * factor**each for each in years)

    def tax_factor(asset):
        life = esp[f"{asset}_tax_life_years"]
        written_off = sum(discount**each / life for each in range(1, life + 1))
        return (1 - esp["tax_rate"] * written_off) / (1 - esp["tax_rate"])

    equipment = esp["equipment_cost_usd_per_w"] * eta ** (year - esp["benchmark_year"])
    equipment /= output(discount * eta, "equipment")
    facility = esp["facility_cost_usd_per_w"] * efficiency_factor / output(discount, "facility")
    return {
        "equipment_cost_usd_per_w": esp["equipment_cost_usd_per_w"],
        "facility_cost_usd_per_w": esp["facility_cost_usd_per_w"],
        "efficiency_factor": efficiency_factor,
        "equipment_charge_usd_per_w": equipment,
        "facility_charge_usd_per_w": facility,
        "equipment_tax_factor": tax_factor("equipment"),
        "facility_tax_factor": tax_factor("facility"),
        "capacity_cost_usd_per_w": tax_factor("equipment") * equipment
        + tax_factor("facility") * facility,
    }
