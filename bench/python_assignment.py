"""Time `linear_sum_assignment` beside SciPy's and lap's, in one process, conversion included.

usage: python3 bench/python_assignment.py     (after pip install . -r python/requirements.txt)
"""

import statistics
import time
from collections.abc import Callable

import lap
import numpy as np
import scipy.optimize

import gapfit

SOLVERS: dict[str, Callable[..., object]] = {
    "gapfit": gapfit.linear_sum_assignment,
    "SciPy": scipy.optimize.linear_sum_assignment,
    "lap": lap.lapjv,
}
MATRICES = {10: 2000, 100: 300, 1000: 15}
"""How many of each size are solved."""


def main() -> None:
    """Print the median processor time on uniform random `float64` matrices, as a Markdown table."""
    print("| size |", " | ".join(SOLVERS), "|\n|---" + "|--:" * len(SOLVERS) + "|")
    random = np.random.default_rng(1)
    for size, matrices in MATRICES.items():
        seconds: dict[str, list[float]] = {name: [] for name in SOLVERS}
        for _ in range(matrices):
            cost = random.random((size, size))
            for name, solver in SOLVERS.items():
                start = time.process_time()
                solver(cost)
                seconds[name].append(time.process_time() - start)
        medians = (f"{1e6 * statistics.median(times):,.0f} µs" for times in seconds.values())
        print(f"| {size} |", " | ".join(medians), "|")


if __name__ == "__main__":
    main()
