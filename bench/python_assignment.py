"""Time the Python package, with `linear_sum_assignment` beside SciPy's and lap's, in one process.

usage: python3 bench/python_assignment.py     (after pip install . -r python/requirements.txt)

It exits with 1 if a target is missed.
"""

import statistics
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

import lap
import numpy as np
import scipy.optimize
from numpy.typing import NDArray

import gapfit

Matrix = NDArray[np.float64]
RANDOM = np.random.default_rng(1)
SIDES = [4, 8, 30, 100, 500, 1000, 2000]
ROUNDS = 5


def uniform(rows: int, columns: int) -> Matrix:
    return RANDOM.random((rows, columns))


def distances(rows: int, columns: int) -> Matrix:
    """Between random points of a square."""
    return np.asarray(np.hypot(*(RANDOM.random((2, rows, 1)) - RANDOM.random((2, 1, columns)))))


def overlaps(rows: int, columns: int) -> Matrix:
    """One less the intersection over union of boxes and of their shifted selves: mostly 1."""
    count = max(rows, columns)
    corners = RANDOM.random((2, count)) * 3 * count**0.5
    shifted = RANDOM.permutation(corners + RANDOM.normal(0, 0.2, corners.shape), axis=1)
    shared = (1 - abs(corners[:, :rows, None] - shifted[:, None, :columns])).clip(0).prod(axis=0)
    return np.ascontiguousarray(1 - shared / (2 - shared))


def microseconds(calls: Sequence[Callable[[Matrix], Any]], matrices: list[Matrix]) -> list[float]:
    """Return the median processor time of each call. They take turns, to share any noise."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(ROUNDS):
        for call, times in zip(calls, seconds, strict=True):
            start = time.process_time()
            for matrix in matrices:
                call(matrix)
            times.append(time.process_time() - start)
    return [1e6 * statistics.median(times) / len(matrices) for times in seconds]


def meets_scipy(kind: Callable[[int, int], Matrix], rows: int, columns: int) -> bool:
    matrices = [kind(rows, columns) for _ in range(min(2000, 1 + 200_000 // (rows * columns)))]
    solvers = [
        gapfit.linear_sum_assignment,
        scipy.optimize.linear_sum_assignment,
        lambda cost: lap.lapjv(cost, extend_cost=rows != columns),
    ]
    times = microseconds(solvers, matrices)
    share = times[0] / times[1]
    is_met = share <= (0.5 if kind is uniform and max(rows, columns) >= 500 else 1)
    figures = " | ".join(f"{it:,.1f}" for it in times)
    verdict = f"{share:.2f}{'' if is_met else ', missed'}"
    print(f"| {kind.__name__} | {rows} x {columns} | {figures} | {verdict} |", flush=True)
    return is_met


def meets(target: int, name: str, call: Callable[[Matrix], Any], matrices: list[Matrix]) -> bool:
    [taken] = microseconds([call], matrices)
    print(f"{name}: {taken:,.0f} µs, for a target of {target:,}")
    return taken <= target


def main() -> bool:
    """Print the figures, and return whether all meet their targets."""
    print("| costs | size | gapfit, µs | SciPy | lap | gapfit / SciPy |\n|---|---|--:|--:|--:|--:|")
    shapes = [it for n in SIDES for it in [(n, n), (n * 3 // 4, n), (n, n * 3 // 4)]]
    met = [meets_scipy(kind, *it) for kind in [uniform, distances, overlaps] for it in shapes]
    small = [uniform(8, 8) for _ in range(500)]
    met.append(meets(100, "solve, 8 x 8", lambda it: gapfit.solve(it, max_jobs=1), small))
    met.append(meets(30_000, "Problem, 1000 x 1000", gapfit.Problem, [uniform(1000, 1000)]))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
