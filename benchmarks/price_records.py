"""Loading simulated price records, against DuckDB's bare `read_csv` into a table.

python -m benchmarks.price_records
"""

import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import duckdb

from benchmarks.timing import PVCOST, median_seconds, peak_megabytes

ROWS = 5_000_000
_BARE = (
    "import duckdb, sys; duckdb.connect(sys.argv[2])"
    ".execute(f\"create table records as from read_csv('{sys.argv[1]}')\").close()"
)


def simulate(path: Path, rows: int, other_columns: int) -> Path:
    """Tracking the Sun has about 50 columns, of which four are used."""
    others = "".join(
        f", hash(id + {at}) % 500 as number{at}, 'Maker ' || hash(id + {at}) % 90 as text{at}"
        for at in range(other_columns // 2)
    )
    duckdb.sql(f"""
        select ['CA', 'NY', 'TX', 'AZ'][id % 4 + 1] as state,
            date '2000-01-01' + (hash(id) % 8700)::integer as installation_date,
            round(2 + hash(id + 1) % 12000 / 1000, 3) as PV_system_size_DC,
            if(id % 9 = 0, -1, round(PV_system_size_DC * (2000 + hash(id + 2) % 5000), 2))
                as total_installed_price {others}
        from range({rows}) as simulated (id)
    """).write_csv(str(path))
    return path


def measure(folder: Path, other_columns: int) -> None:
    large = simulate(folder / "large.csv", ROWS, other_columns)
    small = simulate(folder / "small.csv", ROWS // 10, other_columns)
    peaks = []

    def load(path: Path) -> Callable[[], None]:
        def job() -> None:
            with tempfile.TemporaryDirectory(dir=folder) as home:
                shutil.copytree(folder / "empty", home, dirs_exist_ok=True)
                peaks.append(peak_megabytes(*PVCOST, "load", path, "--home", home))

        return job

    def bare() -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            peak_megabytes(sys.executable, "-c", _BARE, large, f"{scratch}/db")

    times = median_seconds({"bare": bare, "large": load(large), "small": load(small)}, repeats=3)
    print(
        f"{other_columns + 4} columns, {large.stat().st_size / 1e6:.0f} MB: "
        f"{times['large'] / times['bare']:.2f} times read_csv ({times['bare']:.1f} s), "
        f"{times['large'] / times['small']:.1f} times a tenth of the rows, {max(peaks):.0f} MB peak"
    )


if __name__ == "__main__":
    for other_columns in (0, 12, 46):
        with tempfile.TemporaryDirectory() as scratch:
            peak_megabytes(*PVCOST, "status", "--home", f"{scratch}/empty")
            measure(Path(scratch), other_columns)
