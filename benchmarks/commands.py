"""The commands against U, the time to import pandas, statsmodels and matplotlib.

python -m benchmarks.commands
"""

import compileall
import shutil
import sys
import tempfile
from collections.abc import Callable
from itertools import count
from pathlib import Path

import etl
import pvcost
import reports
import warehouse
from benchmarks.timing import PVCOST, median_seconds, peak_megabytes

UNIT = (sys.executable, "-c", "import pandas, statsmodels.api, matplotlib.pyplot")


def main(home: Path) -> None:
    for package in (etl, pvcost, reports, warehouse):  # An installation does this.
        compileall.compile_dir(package.__path__[0], quiet=1)
    peaks = []

    def first_run() -> None:
        shutil.rmtree(home, ignore_errors=True)
        peaks.append(peak_megabytes(*PVCOST, "run", "--home", home))

    def command(*arguments: str) -> Callable[[], float]:
        return lambda: peak_megabytes(*PVCOST, "--home", home, *arguments)

    prices = (f"{0.1141 + step / 1e4:.4f}" for step in count())

    def new_price() -> None:
        """Enter a made-up price for the latest month, another each time."""
        figure = "module_price", "2026-11", next(prices), "--unit", "USD/W"
        command("enter", *figure, "--region", "China", "--source", "simulated")()

    def run_with_a_price_in_the_inbox() -> None:
        (home / "inbox/simulated.csv").write_text(
            "series,region,period,value,unit,price_year,source_id\n"
            f"module_price,China,2026-11,{next(prices)},USD/W,,simulated\n"
        )
        command("run")()

    first_run()  # matplotlib lists the fonts.
    seconds = median_seconds(
        {
            "U": lambda: peak_megabytes(*UNIT),
            "first run": first_run,
            "run with nothing new": command("run"),
            "sql on a mart": command("sql", "from mart.asp_vs_esp"),
            "quote": command("quote", "0.11", "--delivery", "2028-06"),
            "--help": command("--help"),
            "enter a price": new_price,
            "run after a new price": command("run"),
            "run that loads one": run_with_a_price_in_the_inbox,
        }
    )
    for name, taken in seconds.items():
        print(f"{name:22}{taken / seconds['U']:5.2f} U {taken:6.2f} s")
    print(f"The first run peaks at {max(peaks):.0f} MB, with its worker.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch) / "home")
