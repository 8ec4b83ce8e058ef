#!/usr/bin/env python3
"""Measures how gapfit scales with the number of jobs, and with a second thread.

Prints two Markdown tables. It needs `cargo build --release`, and a machine with nothing else to do.
"""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from typing import Any

from versus.gapfit import Gapfit
from versus.problem import BenchmarkError
from versus.table import markdown_table

AGENTS = 100
JOB_COUNTS = (1_600, 16_000)
JOB_SECONDS = 10
# Every assignment meets this target, so a search stops at its first feasible one.
ANY_OBJECTIVE = 10**15
# The fastest of this many runs counts, which filters out a noisy machine.
REPEATS = 5

# The family, agents, jobs and resources of problems that stay open for many seconds.
OPEN_PROBLEMS = (("d", 20, 200, 1), ("d", 40, 400, 1), ("d", 20, 100, 4), ("e", 20, 200, 4))
# Threads, and their share of the time. The second row shows what that share costs one thread.
THREAD_RUNS = ((1, 1.0), (1, 0.6), (2, 0.6), (2, 0.5))


def generate(gapfit: Gapfit, folder: Path, shape: tuple[str, int, int, int]) -> Path:
    family, agents, jobs, resources = shape
    path = folder / f"{family}-{agents}x{jobs}-r{resources}.json"
    path.write_text(gapfit.generate(*shape, seed=1), encoding="utf-8")
    return path


def solve(gapfit: Gapfit, path: Path, seconds: float, *flags: str) -> dict[str, Any]:
    result = gapfit.solve(path, seconds, *flags)
    if result["objective"] is None:
        raise BenchmarkError(f"no answer to {path.name} within {seconds} s")
    return result


def by_jobs(gapfit: Gapfit, folder: Path, job_counts: Sequence[int]) -> str:
    rows = []
    for jobs in job_counts:
        path = generate(gapfit, folder, ("c", AGENTS, jobs, 1))
        row = [f"{AGENTS} x {jobs:,}"]
        for target in (f"--target-objective={ANY_OBJECTIVE}", "--target-gap=0.1%"):
            runs = [solve(gapfit, path, JOB_SECONDS, target) for _ in range(REPEATS)]
            times = [run["seconds"] for run in runs if run["stop"] != "time-limit"]
            row.append(f"{min(times):.3f} s" if times else "not reached")
        last = solve(gapfit, path, JOB_SECONDS)
        row.append(f"{last['gap']:.3%} at {last['seconds']:.1f} s")
        rows.append([*row, f"{last['workspace']:,} bytes"])
    header = ["type C", "first feasible", "within 0.1% of the bound", "final gap", "workspace"]
    return markdown_table(header, rows)


def by_threads(gapfit: Gapfit, folder: Path, seconds: float, seeds: int) -> str:
    gaps: dict[tuple[int, float], list[float]] = {run: [] for run in THREAD_RUNS}
    for shape in OPEN_PROBLEMS:
        path = generate(gapfit, folder, shape)
        found = []
        for seed in range(seeds):
            for threads, share in THREAD_RUNS:
                flags = (f"--threads={threads}", f"--seed={seed}")
                found.append(((threads, share), solve(gapfit, path, share * seconds, *flags)))
        best = min(result["objective"] for _, result in found)
        for run, result in found:
            gaps[run].append(result["objective"] / best - 1)
    rows = [
        [str(threads), f"{share * seconds:g} s", f"{mean(values):.4%}"]
        for (threads, share), values in gaps.items()
    ]
    return markdown_table(["threads", "time", "mean gap to the best answer of any run"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/scaling.py", description=__doc__)
    release = Path(__file__).resolve().parent.parent / "target" / "release" / "gapfit"
    parser.add_argument("--gapfit", type=Path, default=release, metavar="BINARY")
    parser.add_argument("--jobs", type=int, nargs="+", default=JOB_COUNTS, metavar="N")
    parser.add_argument("--seconds", type=float, default=1.0, help="one thread's (default: 1)")
    parser.add_argument("--seeds", type=int, default=20, help="per problem (default: 20)")
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    gapfit = Gapfit(arguments.gapfit)
    with tempfile.TemporaryDirectory() as folder:
        print(by_jobs(gapfit, Path(folder), arguments.jobs), flush=True)
        print(by_threads(gapfit, Path(folder), arguments.seconds, arguments.seeds), end="")


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
