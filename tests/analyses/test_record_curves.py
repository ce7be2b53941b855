"""The records and capacities here are simulated."""

import numpy as np
import pandas as pd

from pvcost.analyses.curves import record_curves
from tests.analyses import textbook
from tests.analyses.study import assert_rows, warehouse_of
from warehouse.settings import Settings

YEARS = np.arange(2010, 2017)
CAPACITY = {
    "World": pd.Series(4e4 * 1.4 ** np.arange(7), YEARS),
    "Complete": pd.Series(90 * np.arange(1, 8) ** 2.0, YEARS),
    "Patchy": pd.Series(50 * 2.0 ** np.arange(6), YEARS[1:]),
}
EXPERIENCE_OF = {"Complete": "Complete", "Patchy": "World"}


def simulate_sales(region, seed):
    """The third year has a single sale, and so no standard error."""
    years = np.repeat(YEARS, [5, 9, 1, 14, 30, 8, 21])
    capacity = CAPACITY[EXPERIENCE_OF[region]][years].to_numpy()
    noise = np.random.default_rng(seed).lognormal(0, 0.1, len(years))
    price = 5 * (capacity / capacity[0]) ** -0.3 * noise
    return pd.DataFrame({"year": years, "capacity": capacity, "price": price})


def test_three_fits_of_the_records_on_own_capacity_where_every_year_has_it():
    yearly, expected = [], []
    for seed, (region, source) in enumerate(
        [("Complete", "a"), ("Complete", "b"), ("Patchy", "a")]
    ):
        sales = simulate_sales(region, seed)
        means = sales.groupby(["year", "capacity"]).price.agg(["size", "mean", "std", "sem"])
        means = means.reset_index()
        for year, size, mean, sd in means[["year", "size", "mean", "std"]].to_numpy()[::-1]:
            sd = None if size == 1 else sd
            yearly.append(("system_price", region, source, int(year), size, mean, sd))
        several = means.dropna()
        for method, arguments in {
            "records": (sales.capacity, sales.price),
            "means": (means.capacity, means["mean"]),
            "means_weighted": (several.capacity, several["mean"], several["sem"]),
        }.items():
            expected.append(
                textbook.power_law(*arguments)[1]
                | {"series": "system_price", "region": region, "source_id": source}
                | {"method": method, "experience_region": EXPERIENCE_OF[region]}
                | {"first_year": YEARS[0], "last_year": YEARS[-1]}
            )
    capacities = [
        ("cumulative_capacity", region, "year", str(year), value)
        for region, values in CAPACITY.items()
        for year, value in values.items()
    ]
    connection = warehouse_of(
        mart__period_values=("series, region, grain, period, value", capacities),
        mart__record_prices=(
            "series, region, source_id, year, records, mean_real_usd_per_w, sd_real_usd_per_w",
            yearly,
        ),
    )
    found = record_curves.analyse(connection, Settings())["record_curves"]
    assert_rows(found, expected, "region, source_id, method", rel=1e-4)
