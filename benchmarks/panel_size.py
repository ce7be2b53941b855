"""Loading and running 100 simulated firms by 80 quarters, against 10 by 80.

python -m benchmarks.panel_size
"""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import PVCOST, median_seconds, peak_megabytes
from tests.support.simulated_panel import simulate_panel


def load_and_run(panel: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        peak_megabytes(*PVCOST, "load", panel, "--home", home)
        peak_megabytes(*PVCOST, "run", "--home", home)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        jobs = {}
        for firms in (10, 100):
            panel = Path(scratch) / f"simulated_{firms}.csv"
            panel.write_text(simulate_panel(firms, quarters=80, first_year=2005).csv)
            jobs[str(firms)] = partial(load_and_run, panel)
        seconds = median_seconds(jobs, repeats=3)
    print(f"100 firms take {seconds['100'] / seconds['10']:.2f} times 10 ({seconds['10']:.1f} s).")
