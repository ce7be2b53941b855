"""`pvcost hindcast` on 500 simulated rows, against 50; and the refusal of a vast table.

python -m benchmarks.long_hindcast
"""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import PVCOST, median_seconds, peak_megabytes


def simulate(folder: Path, rows: int) -> Path:
    volume = np.geomspace(10, 1e6, rows)
    price = 50 * volume**-0.3 * np.exp(np.random.default_rng(0).normal(0, 0.04, rows).cumsum())
    path = folder / f"simulated_{rows}.csv"
    np.savetxt(path, np.c_[volume, price], "%.6g", ",", header="cumulative,price", comments="")
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        jobs = {
            str(rows): partial(peak_megabytes, *PVCOST, "hindcast", simulate(Path(scratch), rows))
            for rows in (50, 500)
        }
        vast = Path(scratch) / "vast.csv"
        vast.write_text("\n".join(",".join([cell] * 200_000) for cell in ("price", "1")))
        jobs["vast"] = partial(subprocess.run, [*PVCOST, "fit", vast], capture_output=True)
        seconds = median_seconds(jobs, repeats=1)
    print(f"500 rows take {seconds['500'] / seconds['50']:.1f} times 50 ({seconds['50']:.1f} s).")
    print(f"200,000 columns are refused in {seconds['vast'] / seconds['50']:.2f} of that.")
