"""Runs the `gapfit` command. Its times are those of the search, without reading the file."""

import json
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from .check import evaluate
from .history import Answer, History
from .problem import BenchmarkError, Problem

SHORTEST_SECONDS = 0.001
# Long enough to read any file.
PATIENT_SECONDS = 600
# A solution, a proof of infeasibility, and nothing found.
RESULT_CODES = (0, 3, 4)


@dataclass(frozen=True)
class Gapfit:
    binary: Path

    def call(self, *arguments: object) -> str:
        """Returns what the command prints."""
        command = [str(word) for word in (self.binary, *arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in RESULT_CODES:
            raise BenchmarkError(f"`{' '.join(command)}` failed: {done.stderr.strip()}")
        return done.stdout

    def generate(self, family: str, agents: int, jobs: int, resources: int, seed: int) -> str:
        """Returns a problem of one of the literature's families, as matrix JSON."""
        size = (f"--agents={agents}", f"--jobs={jobs}", f"--resources={resources}")
        return self.call("generate", family, *size, f"--seed={seed}")

    def solve(self, path: Path, seconds: float, *flags: str) -> dict[str, Any]:
        """Returns the fields of one instance's result."""
        printed = self.call("solve", path, f"--time-limit={seconds:.6f}", "--json", *flags)
        result: dict[str, Any] = json.loads(printed, parse_float=Decimal)
        return result

    def check(self, problem: Problem) -> None:
        """Raises gapfit's own complaint if it refuses the problem."""
        self._sample(History(), problem, PATIENT_SECONDS, 0, "--work-limit=1")

    def run(self, problem: Problem, seconds: float, seed: int, targets: Iterable[int]) -> History:
        """Samples one search at halving time limits, and at the moment it reaches each target.

        The clock never steers gapfit, so every run with one seed follows the same path. Stopping
        it early shows an assignment on that path, which can be checked like a peer's.
        """
        history = History()
        history.seconds, history.claims_optimal = self._sample(history, problem, seconds, seed)
        final, limit = history.final, history.seconds / 2
        if final is None:
            return history
        while limit >= SHORTEST_SECONDS:
            self._sample(history, problem, limit, seed)
            limit /= 2
        for target in {final.objective, *targets}:
            if problem.sign * (final.objective - target) <= 0:
                stated = Decimal(target) / problem.scale
                self._sample(history, problem, seconds, seed, f"--target-objective={stated}")
        return history

    def _sample(
        self, history: History, problem: Problem, seconds: float, seed: int, *flags: str
    ) -> tuple[float, bool]:
        """Adds one run's answer to `history`. Returns its time, and whether it claims a proof."""
        which = (f"--instance={problem.number or 1}", f"--objective={problem.objective}")
        result = self.solve(problem.path, seconds, *which, f"--seed={seed}", "--threads=1", *flags)
        elapsed = float(result["search_seconds"])
        if result["status"] in ("optimal", "feasible"):
            assignment = [_agents(entry) for entry in result["assignment"]]
            if evaluate(problem, assignment) != result["objective"] * problem.scale:
                raise BenchmarkError(f"gapfit's answer to {problem.name} is false: {result}")
            history.add(problem, [Answer(elapsed, assignment)])
        return elapsed, result["status"] == "optimal"


def _agents(entry: list[int] | int | None) -> list[int]:
    if isinstance(entry, list):
        return entry
    return [] if entry is None else [entry]
