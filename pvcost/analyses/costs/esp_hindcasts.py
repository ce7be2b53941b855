"""The ESP projection as it would have been made in each past year, beside what came about.

Each hindcast has the accounts and equipment costs up to its origin. It is given the world's actual
capacity in later years, and today's settings, specification and measure of experience.
"""

from contextlib import suppress

import numpy as np
import pandas as pd

from pvcost.analyses.costs.esp_path import Accounts, CapacityCosts, read_capacity_costs
from pvcost.analyses.deployment import recorded_capacity
from pvcost.models import ModelError
from pvcost.models.forecasting.record_band import RecordBand, fit_record_band
from pvcost.models.hindcasting.hindcasts import LONGEST_HORIZON
from warehouse.queries import Connection, fetch_rows

LEVEL = 0.95
_ACTUAL = """
    select
        year,
        period,
        esp_real_usd_per_w as esp,
        core_cost_real_usd_per_w + period_cost_real_usd_per_w as running_cost
    from mart.asp_vs_esp
    where grain = 'year' and esp_real_usd_per_w is not null
"""
_EVIDENCE = "select year from staging.equipment_evidence order by year"


def hindcast_esp(connection: Connection, accounts: Accounts, today: CapacityCosts) -> pd.DataFrame:
    """The rows of `results.esp_hindcasts`, each with the band that its origin could have set."""
    if accounts.curve.grain != "year":
        raise ModelError(
            f"the cost curve is by {accounts.curve.grain}, and only a yearly one is hindcast"
        )
    actual = connection.execute(_ACTUAL).df().set_index("year")
    known = _capacity_costs_as_known(connection, sorted(set(accounts.sample.year)), today)
    rows = _medians(accounts, known, recorded_capacity(connection), actual.esp)
    for origin, made in rows.groupby("origin"):
        # A later equipment cost changes earlier ESPs, and so the errors that could be seen then.
        capacity_cost = [known[origin][period][year] for year, period in actual.period.items()]
        checked = rows[rows.year <= origin]
        esp_then = checked.year.map(actual.running_cost + capacity_cost)
        with suppress(ModelError):  # The first origins have no record yet, and so no band.
            band = band_of(checked.assign(actual_real_usd_per_w=esp_then))
            low, high = band.around(made.median_real_usd_per_w, made.horizon).band(LEVEL)
            rows.loc[made.index, "low_95_real_usd_per_w"] = low
            rows.loc[made.index, "high_95_real_usd_per_w"] = high
    return rows


def band_of(hindcasts: pd.DataFrame) -> RecordBand:
    errors = np.log(hindcasts.median_real_usd_per_w / hindcasts.actual_real_usd_per_w)
    return fit_record_band(hindcasts.origin, hindcasts.year, errors)


def _capacity_costs_as_known(
    connection: Connection, origins: list[int], today: CapacityCosts
) -> dict[int, CapacityCosts]:
    """Each origin's capacity costs, worked out once for each equipment cost that has come since."""
    evidence = [row.year for row in fetch_rows(connection, _EVIDENCE)]
    versions: dict[int | None, CapacityCosts] = {None: today}
    known = {}
    for origin in origins:
        until = min((year - 1 for year in evidence if year > origin), default=None)
        if until not in versions:
            versions[until] = read_capacity_costs(connection, "year", until)
        known[origin] = versions[until]
    return known


def _medians(
    accounts: Accounts,
    known: dict[int, CapacityCosts],
    capacity: dict[int, float],
    actual: pd.Series,
) -> pd.DataFrame:
    rows = []
    for origin, capacity_costs in known.items():
        try:
            path = accounts.start(str(origin), str(origin), capacity_costs).project(capacity)
        except ModelError:  # Too few accounts for a curve by then, or no later capacity.
            continue
        rows += [
            {
                "origin": origin,
                "year": year,
                "horizon": year - origin,
                "actual_real_usd_per_w": actual[year],
                "median_real_usd_per_w": median,
                "low_95_real_usd_per_w": np.nan,
                "high_95_real_usd_per_w": np.nan,
            }
            for year, median in zip(path.year, path.esp_real_usd_per_w, strict=True)
            if year in actual.index and year - origin <= LONGEST_HORIZON
        ]
    if not rows:
        raise ModelError("no past year has both a cost curve of its own and a later ESP")
    return pd.DataFrame(rows)
