#!/usr/bin/env python3
"""Measures how gapfit scales with the number of jobs, and with a second thread.

Prints Markdown tables. It needs `cargo build --release`, and a machine with nothing else to do.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from typing import Any

from versus.gapfit import Gapfit
from versus.generate import Kind, name_and_text
from versus.kinds import everyday, rules
from versus.problem import BenchmarkError
from versus.table import markdown_table

TABLES = ("dense", "large", "threads")
AGENTS = 100
JOB_COUNTS = (1_600, 16_000)
JOB_SECONDS = 10
# Every assignment meets this target, so a search stops at its first feasible one.
ANY_OBJECTIVE = 10**15
# The fastest of this many runs counts, which filters out a noisy machine.
REPEATS = 5

# Large problems, and how many jobs they have for each agent.
LARGE_KINDS: dict[str, tuple[Kind, int]] = {
    "five listed pairs a job": (everyday.parcels, 20),
    "per job, with sets kept apart": (rules.cluster, 30),
}
LARGE_JOB_COUNTS = (10_000, 100_000, 1_000_000)
# A child's peak memory starts at its parent's, so a small process stands in between.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
PEAK_UNITS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10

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


def gap_and_memory(gapfit: Gapfit, path: Path, seconds: float, threads: int) -> list[str]:
    words = [gapfit.binary, "solve", path, "--json", f"--time-limit={seconds}"]
    command = [sys.executable, "-S", "-c", MEASURE, *map(str, words), f"--threads={threads}"]
    printed, peak = subprocess.check_output(command, text=True).splitlines()
    gap = json.loads(printed)["gap"]
    mebibytes = int(peak) / PEAK_UNITS_PER_MIB
    return ["none" if gap is None else f"{gap:.3%}", f"{mebibytes:.0f} MiB"]


def by_size(gapfit: Gapfit, folder: Path, job_counts: Sequence[int], seconds: float) -> str:
    rows = []
    for label, (kind, jobs_per_agent) in LARGE_KINDS.items():
        for jobs in job_counts:
            name, text = name_and_text(kind, jobs // jobs_per_agent, jobs, seed=1)
            path = folder / f"{name}.json"
            path.write_text(text, encoding="utf-8")
            first = gapfit.solve(path, seconds, f"--target-objective={ANY_OBJECTIVE}")
            row = [label, f"{jobs // jobs_per_agent:,} x {jobs:,}", f"{len(text) / 1e6:.1f} MB"]
            row.append("none" if first["objective"] is None else f"{first['seconds']:.3f} s")
            for threads in (1, 2):
                row += gap_and_memory(gapfit, path, seconds, threads)
            rows.append(row)
            path.unlink()
    header = ["problem", "agents x jobs", "file", "first feasible", f"gap at {seconds:g} s"]
    return markdown_table([*header, "peak memory", "gap on two threads", "peak memory"], rows)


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
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--large-jobs", type=int, nargs="+", default=LARGE_JOB_COUNTS, metavar="N")
    parser.add_argument("--jobs", type=int, nargs="+", default=JOB_COUNTS, metavar="N")
    parser.add_argument("--seconds", type=float, default=1.0, help="one thread's (default: 1)")
    parser.add_argument("--seeds", type=int, default=20, help="per problem (default: 20)")
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    gapfit = Gapfit(arguments.gapfit)
    with tempfile.TemporaryDirectory() as folder:
        if "dense" in arguments.tables:
            print(by_jobs(gapfit, Path(folder), arguments.jobs), flush=True)
        if "large" in arguments.tables:
            print(by_size(gapfit, Path(folder), arguments.large_jobs, JOB_SECONDS), flush=True)
        if "threads" in arguments.tables:
            print(by_threads(gapfit, Path(folder), arguments.seconds, arguments.seeds), end="")


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
