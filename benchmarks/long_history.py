"""A run in a home with 250 earlier runs, against a first run. The earlier ones are copies of one.

python -m benchmarks.long_history
"""

import shutil
import tempfile
from pathlib import Path

from benchmarks.timing import PVCOST, median_seconds, peak_megabytes
from warehouse.connections import open_writable
from warehouse.history.packing import pack_results
from warehouse.queries import transaction

RUNS, KEPT = 250, 52
_BY_RUN = """
    select schema_name || '.' || table_name from duckdb_columns()
    where column_name = 'run_id' and table_oid in (select table_oid from duckdb_tables())
"""


def age(home: Path) -> None:
    with open_writable(home / "warehouse.duckdb") as connection:
        tables = [table for (table,) in connection.execute(_BY_RUN).fetchall()]
        for number, table in enumerate(tables):
            connection.execute(f"create temporary table first_{number} as from {table}")
        for run in range(2, RUNS + 1):
            pack_results(connection, last_run=run - 1)
            with transaction(connection):
                for number, table in enumerate(tables):
                    copy = f"select * replace ({run} as run_id) from first_{number}"
                    connection.execute(f"insert into {table} {copy}")
            connection.execute("checkpoint")
    for run in range(RUNS - KEPT + 1, RUNS + 1):
        shutil.copytree(home / "reports/runs/000001", home / f"reports/runs/{run:06d}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        old, new = Path(scratch, "old"), Path(scratch, "new")

        def first_run() -> None:
            shutil.rmtree(new, ignore_errors=True)
            peak_megabytes(*PVCOST, "run", "--home", new)

        peak_megabytes(*PVCOST, "run", "--home", old)
        age(old)
        later = (*PVCOST, "run", "--force", "--home", old)
        seconds = median_seconds({"first": first_run, "later": lambda: peak_megabytes(*later)}, 3)
        size = (old / "warehouse.duckdb").stat().st_size / 1e6
    print(
        f"{seconds['later'] / seconds['first']:.2f} times the first ({seconds['first']:.1f} s), "
        f"{size:.0f} MB."
    )
