"""The grid of ARMA(1,1) shocks that the adaptive bands average over. Axis 0 is always the grid."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from pvcost.models.core.inputs import Floats

Spans = NDArray[np.int64]
"""The first and last period of each step, a row each."""

PHI, THETA = np.transpose(
    list(product([0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.9, 0.95], [-0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4]))
)
NEXT_CORRELATION = (1 + PHI * THETA) * (PHI + THETA) / (1 + 2 * PHI * THETA + THETA**2)
_BLOCK = 64


@dataclass(frozen=True, eq=False)
class Whitener:
    matrix: Floats
    """Turns the steps' shocks into independent ones, each of variance 1."""
    log_determinant: Floats


def covariances(rows: Spans, columns: Spans) -> Floats:
    """Between the sums of shocks over one set of spans and those over another."""
    reach = max(rows.max(), columns.max()) - min(rows.min(), columns.min())
    half = _half_variances(_whole_blocks(int(reach)))
    (first, last), (other_first, other_last) = rows.T, columns.T

    def across(one: Spans, other: Spans) -> Floats:
        return np.asarray(half[:, np.abs(one[:, None] - other)])

    crossed = across(last, other_first) + across(first, other_last)
    return crossed - across(last, other_last) - across(first, other_first)


def variances(lengths: NDArray[np.int64]) -> Floats:
    """Of the sums of this many shocks."""
    return np.asarray(2 * _half_variances(_whole_blocks(int(lengths.max())))[:, lengths])


def whitener(spans: Spans) -> Whitener:
    """A past's whitener is a corner of a longer one's, so a hindcast's origins can share one."""
    count = len(spans)
    further = spans[-1, 1] + np.arange(_whole_blocks(count) - count)[:, None] + np.arange(2)
    padded = (np.r_[spans, further] - spans[0, 0]).astype(np.int64)
    matrix = _inverse_roots(padded.tobytes())[:, :count, :count]
    return Whitener(matrix, np.log(np.diagonal(matrix, axis1=1, axis2=2)).sum(axis=1))


@lru_cache(maxsize=2)
def _inverse_roots(packed_spans: bytes) -> Floats:
    spans = np.frombuffer(packed_spans, np.int64).reshape(-1, 2)
    half = _half_variances(_whole_blocks(int(spans.max())))
    inverses = np.empty((len(PHI), len(spans), len(spans)))
    first, last = spans.T
    lags = [np.abs(np.subtract.outer(*ends)) for ends in ((last, first), (last,) * 2, (first,) * 2)]
    # One at a time, since a long history's matrices are large.
    for point, halves in enumerate(half):
        crossed, ends, starts = (halves[lag] for lag in lags)
        root = np.linalg.cholesky(crossed + crossed.T - ends - starts)
        inverses[point] = lapack.dtrtri(root, lower=True)[0]
    return inverses


@lru_cache(maxsize=8)
def _half_variances(longest: int) -> Floats:
    """Half the variance of a sum of 0, 1, 2, ... shocks, from which every covariance follows."""
    correlation = NEXT_CORRELATION[:, None] * PHI[:, None] ** np.maximum(np.arange(longest) - 1, 0)
    correlation[:, 0] = 0.5
    return np.pad(correlation.cumsum(axis=1).cumsum(axis=1), ((0, 0), (1, 0)))


def _whole_blocks(count: int) -> int:
    return _BLOCK * max(1, -(-count // _BLOCK))
