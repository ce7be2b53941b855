"""NIST's nonlinear problems, from the samples: no dependency ships their data."""

import re
from types import SimpleNamespace

import numpy as np

from tests.support.files import sample


def certified(name):
    """A NIST nonlinear problem: its data, starting values and certified results."""
    text = sample(f"reference/{name}.dat").read_text()
    table = np.array([row.split() for row in re.findall(r"(?m)^ +b\d += (.*)", text)], float)
    y, x = np.loadtxt(text.rpartition("Data:")[2].splitlines()[1:]).T
    squares = float(re.search(r"Residual Sum of Squares: +(\S+)", text)[1])
    return SimpleNamespace(
        x=x, y=y, starts=table.T[:2], values=table[:, 2], errors=table[:, 3], squares=squares
    )
