"""Fail unless a home, and another as this DuckDB reads it, both match the other's datasets.

python .ci/compare.py HOME OTHER_HOME
"""

import sys
from pathlib import Path

import duckdb
import pandas as pd

OF_THE_RUN = ["loaded_at", "started_at", "finished_at", "report_date"]
# Where a fit that has no optimum stops depends on the optimiser's version.
UNSETTLED = "model in ('gompertz', 'logistic', 'floor_cost')"


def rows(connection: duckdb.DuckDBPyConnection, relation: str) -> pd.DataFrame:
    table = connection.sql(f"from {relation}")
    if {"model", "training_window"} <= set(table.columns):
        table = table.filter(f"not {UNSETTLED}")
    kinds = dict(zip(table.columns, map(str, table.types), strict=True))
    kept = [f'"{name}"' for name in kinds if name not in OF_THE_RUN]
    exact = [name for name in kept if kinds[name[1:-1]] != "DOUBLE"]
    return table.order(", ".join(exact + kept)).select(", ".join(kept)).df()


home, other = map(Path, sys.argv[1:])
datasets = sorted(other.glob("exports/latest/parquet/*.parquet"))
assert datasets
for warehouse in (home, other):
    with duckdb.connect(warehouse / "warehouse.duckdb", read_only=True) as connection:
        for path in datasets:
            name = path.stem.replace("_", ".", 1)
            found, expected = (rows(connection, each) for each in (name, f"'{path}'"))
            pd.testing.assert_frame_equal(
                found, expected, check_dtype=False, rtol=1e-4, atol=1e-7, obj=f"{warehouse} {name}"
            )
