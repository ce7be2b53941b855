"""Reading a simulated annual report of 300 pages, against one of 5 and against importing pandas.

python -m benchmarks.long_report
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import median_seconds, peak_megabytes
from tests.support.simulated_reports import Product, Report, Volume, write_report

READ = """
import pathlib, sys
from etl.readers.filings.reading import read_filing
filing = read_filing(pathlib.Path(sys.argv[1]))
sys.exit(len(filing.figures) != 24 or len(filing.left_out))
"""
UNIT = "import pandas, statsmodels.api, matplotlib.pyplot"


def simulate(folder: Path, pages: int) -> Path:
    report = Report(
        products=[Product("光伏组件", 8e9, 7e9)],
        volumes=[Volume("光伏组件", "MW", 9_000, 8_800)],
        filler_pages=pages - 5,
    )
    return write_report(folder / f"simulated_{pages}.pdf", report)


if __name__ == "__main__":
    python = partial(peak_megabytes, sys.executable, "-c")
    with tempfile.TemporaryDirectory() as scratch:
        jobs = {str(n): partial(python, READ, simulate(Path(scratch), n)) for n in (5, 300)}
        seconds = median_seconds(jobs | {"U": partial(python, UNIT)}, repeats=3)
        megabytes = jobs["300"]()
    print(f"300 pages take {seconds['300']:.1f} s and {megabytes:.0f} MB.")
    print(f"That is {seconds['300'] / seconds['U']:.1f} U,", end=" ")
    print(f"and {seconds['300'] / seconds['5']:.1f} times the time of 5 pages.")
