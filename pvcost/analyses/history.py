"""A benchmark's price history, as the arrays that the models take."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pvcost.models.inputs import Floats
from warehouse.queries import Connection, fetch_rows

LONG_BENCHMARK = "World"
BENCHMARKS = (LONG_BENCHMARK, "China")


@dataclass(frozen=True, eq=False)
class History:
    years: NDArray[np.int64]
    capacity_mw: Floats
    price: Floats
    sources: NDArray[np.str_]
    base_year: int | None

    @property
    def comparable(self) -> NDArray[np.bool_]:
        """Whether each step is a price change: one year long, and within one source."""
        return np.asarray((np.diff(self.years) == 1) & (self.sources[1:] == self.sources[:-1]))


def read_history(connection: Connection, region: str, first_year: int) -> History:
    """The full years for which there is both a price and world capacity."""
    rows = fetch_rows(
        connection,
        """
        from mart.experience
        where region = ? and year >= ? and months_covered = 12 and cumulative_capacity_mw > 0
        order by year
        """,
        region,
        first_year,
    )
    return History(
        years=np.array([row.year for row in rows], dtype=np.int64),
        capacity_mw=np.array([row.cumulative_capacity_mw for row in rows], dtype=float),
        price=np.array([row.price_real_usd_per_w for row in rows], dtype=float),
        sources=np.array([row.source_id for row in rows], dtype=str),
        base_year=rows[0].base_year if rows else None,
    )
