"""The linear assignment problem, with SciPy's interface."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native

if TYPE_CHECKING:
    from numpy import int64
    from numpy.typing import ArrayLike, NDArray

_MOST_AGENTS = 65_000


def linear_sum_assignment(
    cost_matrix: ArrayLike, maximize: bool = False
) -> tuple[NDArray[int64], NDArray[int64]]:
    """Match rows to columns at the least total cost, as `scipy.optimize.linear_sum_assignment`.

    Returns the matched rows in rising order, and their columns. Infinity forbids a pair, or minus
    infinity if `maximize` is true. Raises `ValueError` for NaN, and if no full matching exists.

    >>> rows, columns = linear_sum_assignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    >>> rows.tolist(), columns.tolist()
    ([0, 1, 2], [1, 0, 2])
    """
    import numpy as np

    if isinstance(cost_matrix, np.ndarray):
        matrix = cost_matrix.astype(np.float64, casting="safe", subok=False, copy=False)
    else:
        matrix = np.asarray(cost_matrix, dtype=np.float64)
    if matrix.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {matrix.ndim} array")
    if matrix.size == 0:
        return np.empty(0, np.int64), np.empty(0, np.int64)

    # The longer side are the agents, of which some stay idle.
    is_wide = matrix.shape[0] < matrix.shape[1]
    matrix = matrix.T if is_wide else matrix
    jobs, kept = matrix.shape[1], None
    if len(matrix) > _MOST_AGENTS and matrix.size <= _native.MAX_ENTRIES:
        # Some best plan gives each job one of its `jobs` best agents. NaN is kept, to be refused.
        best = np.argpartition(-matrix if maximize else matrix, jobs - 1, axis=0)[:jobs]
        kept = np.union1d(best, np.flatnonzero(np.isnan(matrix).any(axis=1))[:1])
        matrix = matrix[kept]
    if matrix.size > _native.MAX_ENTRIES:
        raise ValueError(
            f"the matrix has {matrix.size} entries; the limit is {_native.MAX_ENTRIES}"
        )
    if not (matrix.flags.c_contiguous and matrix.flags.aligned):
        matrix = matrix.copy()
    agents = np.frombuffer(_native.assign(matrix, bool(maximize)), np.int64)
    agents = agents if kept is None else kept[agents]
    if is_wide:
        return np.arange(jobs, dtype=np.int64), agents
    order = agents.argsort().astype(np.int64, copy=False)
    return agents[order], order
