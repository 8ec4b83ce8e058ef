"""Runs gapfit beside MIP solvers and specialists, one at a time and each on one thread.

Every answer is checked in exact integers. Prints a Markdown report, and writes it to the output
folder with a chart of gap against time and the raw histories.
"""

import argparse
import math
import platform
import sys
from importlib.metadata import version
from pathlib import Path

from . import chart, record, table
from .files import read_problems
from .gapfit import Gapfit
from .generate import SUITES, write_problems
from .history import Contest
from .peers import PEERS, run_peer
from .problem import OBJECTIVES, BenchmarkError, Problem


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="OR-Library or matrix JSON files, or folders of them (default: generated problems)",
    )
    add("--suites", nargs="+", choices=SUITES, default=SUITES, help="to generate (default: all)")
    add("--seconds", type=float, default=10.0, help="each solver's time limit (default: 10)")
    add("--seed", type=int, default=1, help="for the solvers and the generators (default: 1)")
    add("--only", default="", metavar="TEXT", help="keep the problems whose name contains this")
    add("--objective", choices=OBJECTIVES, help="override the files' objective")
    add("--peers", nargs="+", choices=PEERS, default=list(PEERS), help="(default: all)")
    add(
        "--peers-from",
        type=Path,
        metavar="FILE",
        help="run gapfit alone, and take the peers' results from an earlier histories.jsonl",
    )
    add(
        "--output",
        type=Path,
        default=Path("target/bench"),
        metavar="FOLDER",
        help="(default: %(default)s)",
    )
    add("--gapfit", type=Path, required=True, metavar="BINARY", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not 0 < arguments.seconds < math.inf:
        parser.error("--seconds must be above zero")
    if not 0 <= arguments.seed < 2**31:
        parser.error("--seed must be from 0 to 2147483647")
    return arguments


def compete(
    problem: Problem, gapfit: Gapfit, arguments: argparse.Namespace, earlier: record.Record | None
) -> Contest:
    # gapfit explains a malformed file, on which a peer would only crash.
    gapfit.check(problem)
    seconds, seed = arguments.seconds, arguments.seed
    able = (name for name in arguments.peers if PEERS[name].takes(problem))
    run = record.fingerprint(problem, seconds, seed)
    peers = {
        name: earlier.history(problem, run, name)
        if earlier
        else run_peer(name, problem, seconds, seed)
        for name in able
    }
    targets = [history.final.objective for history in peers.values() if history.final]
    return Contest(problem, gapfit.run(problem, seconds, seed, targets), peers)


def describe_setting(gapfit: Gapfit, arguments: argparse.Namespace) -> str:
    cpu_info = Path("/proc/cpuinfo")
    lines = cpu_info.read_text().splitlines() if cpu_info.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    packages = {name: PEERS[name].package for name in arguments.peers}
    peers = (f"{name} ({it} {version(it)})" if it else name for name, it in packages.items())
    return (
        f"{gapfit.call('--version').strip()} against {', '.join(peers)}: {arguments.seconds:g} s "
        f"each on one thread of {next(models, platform.machine())}, with seed {arguments.seed}. "
        "No time includes reading the file, or building a peer's model.\n\n"
    )


def benchmark(arguments: argparse.Namespace) -> None:
    gapfit, output = Gapfit(arguments.gapfit), arguments.output
    output.mkdir(parents=True, exist_ok=True)
    paths = arguments.paths or write_problems(
        output / "problems", gapfit, arguments.seed, arguments.suites
    )
    problems = [problem for path in paths for problem in read_problems(path, arguments.objective)]
    problems = [problem for problem in problems if arguments.only in problem.name]
    if not problems:
        raise BenchmarkError(f"no problem's name contains `{arguments.only}`")

    raw_path, contests = output / "histories.jsonl", []
    earlier = record.Record(arguments.peers_from) if arguments.peers_from else None
    if earlier and raw_path.exists() and raw_path.samefile(earlier.path):
        raise BenchmarkError(f"this run would overwrite {raw_path}: pass another --output")
    # Written as the run goes, so that an interrupted one keeps what it measured.
    with raw_path.open("w", encoding="utf-8") as raw:
        for number, problem in enumerate(problems, 1):
            print(f"{number} of {len(problems)}: {problem.name}", file=sys.stderr)
            contests.append(compete(problem, gapfit, arguments, earlier))
            run = record.fingerprint(problem, arguments.seconds, arguments.seed)
            for solver, history in contests[-1].histories.items():
                print(record.line(problem, run, solver, history), file=raw, flush=True)

    report = describe_setting(gapfit, arguments) + table.render(contests)
    print(report, end="")
    (output / "report.md").write_text(report, encoding="utf-8")
    chart.draw(contests, arguments.seconds, output / "gap.png")
    print(f"wrote report.md, gap.png and histories.jsonl in {output}", file=sys.stderr)


if __name__ == "__main__":
    try:
        benchmark(parse_arguments())
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
