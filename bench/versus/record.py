"""The histories as lines of JSON, from which a later run can take the peers'."""

import json
from dataclasses import asdict
from hashlib import sha256
from pathlib import Path

from .history import History, Improvement
from .problem import BenchmarkError, Problem


def fingerprint(problem: Problem, seconds: float, seed: int) -> str:
    """Differs between any two runs whose results cannot stand in for each other."""
    setting = [problem.objective, problem.tables, seconds, seed]
    return sha256(json.dumps(setting, sort_keys=True).encode()).hexdigest()[:16]


def line(problem: Problem, run: str, solver: str, history: History) -> str:
    return json.dumps({"instance": problem.name, "run": run, "solver": solver, **asdict(history)})


class Record:
    """The histories of an earlier run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            lines = map(json.loads, path.read_text(encoding="utf-8").splitlines())
            self.lines = {(fields["run"], fields["solver"]): fields for fields in lines}
        except (LookupError, TypeError, ValueError) as error:
            raise BenchmarkError(f"{path} is not the histories.jsonl of a run") from error

    def history(self, problem: Problem, run: str, solver: str) -> History:
        fields = self.lines.get((run, solver))
        if fields is None:
            raise BenchmarkError(
                f"{self.path} has no run of {solver} on {problem.name} with this limit and seed"
            )
        steps = [Improvement(*step) for step in fields["improvements"]]
        return History(steps, fields["seconds"], fields["claims_optimal"], fields["rejected"])
