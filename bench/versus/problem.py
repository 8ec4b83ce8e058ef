"""Reads problem files and checks assignments, without any solver's help."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

OBJECTIVES = ("min-cost", "max-profit", "min-max-load")
_JSON_KEYS = {
    "$schema",
    "version",
    "description",
    "objective",
    "cost",
    "demand",
    "capacity",
    "unassigned_cost",
    "pinned",
}

# Per job its agent, or None if it is left out.
Assignment = list[int | None]


class BenchmarkError(Exception):
    """A failure to explain to the user in one line."""


@dataclass(frozen=True)
class Problem:
    """One instance, with the tables of matrix JSON."""

    path: Path
    objective: str
    cost: Sequence[Sequence[int | None]]
    demand: Sequence[Sequence[Sequence[int]]]
    capacity: Sequence[Sequence[int]]
    unassigned_cost: Sequence[int | None] = ()
    pinned: dict[int, int] = field(default_factory=dict)
    # The position, from 1, in a file of several instances.
    number: int | None = None

    @property
    def name(self) -> str:
        return f"{self.path.stem}-{self.number}" if self.number else self.path.stem

    @property
    def agents(self) -> int:
        return len(self.cost)

    @property
    def jobs(self) -> int:
        return len(self.cost[0])

    @property
    def sign(self) -> int:
        """The factor that makes lower objectives better."""
        return -1 if self.objective == "max-profit" else 1

    def choices(self, job: int) -> dict[int | None, int]:
        """Where the job may go, and what it adds there."""
        listed: dict[int | None, int | None] = dict(enumerate(row[job] for row in self.cost))
        listed[None] = self.unassigned_cost[job] if self.unassigned_cost else None
        return {
            agent: cost
            for agent, cost in listed.items()
            if cost is not None and self.pinned.get(job, agent) == agent
        }

    def evaluate(self, assignment: Assignment) -> int | None:
        """The exact objective, or None if the assignment breaks a rule."""
        if len(assignment) != self.jobs:
            return None
        loads: dict[int | None, int] = {}
        room = [list(row) for row in self.capacity]
        for job, agent in enumerate(assignment):
            cost = self.choices(job).get(agent)
            if cost is None:
                return None
            loads[agent] = loads.get(agent, 0) + cost
            if agent is not None:
                for left, demand in zip(room, self.demand, strict=True):
                    left[agent] -= demand[agent][job]
        if any(left < 0 for row in room for left in row):
            return None
        return max(loads.values()) if self.objective == "min-max-load" else sum(loads.values())


def read_problems(path: Path, objective: str | None) -> list[Problem]:
    """Reads a file, or each problem file in a folder. `objective` overrides theirs."""
    if path.is_dir():
        files = sorted(filter(_is_problem_file, path.iterdir()))
        if not files:
            raise BenchmarkError(f"{path} holds no file named *.json, *.txt or without extension")
        return [problem for file in files for problem in read_problems(file, objective)]
    try:
        text = path.read_text(encoding="utf-8-sig")
        is_json = text.lstrip().startswith("{")
        problems = [_from_json(path, text)] if is_json else _from_or_library(path, text)
    except (OSError, LookupError, TypeError, ValueError) as error:
        raise BenchmarkError(f"{path}: {error}") from error
    return [replace(problem, objective=objective or problem.objective) for problem in problems]


def _is_problem_file(path: Path) -> bool:
    # The literature's instances are published under bare names, such as `d10200`.
    return path.is_file() and path.suffix in (".json", ".txt", "") and not path.name.startswith(".")


def _from_json(path: Path, text: str) -> Problem:
    def refuse_decimal(number: str) -> float:
        raise ValueError(f"{number} is not a whole number, which the benchmark needs")

    tables = json.loads(text, parse_float=refuse_decimal)
    if not isinstance(tables.get("cost"), list) or not tables["cost"] or not tables["cost"][0]:
        raise ValueError("the benchmark needs matrix JSON, with a `cost` of [agent][job]")
    if unknown := sorted(tables.keys() - _JSON_KEYS):
        raise ValueError(f"the benchmark does not handle `{unknown[0]}`")
    if any(None in row for row in tables.get("capacity", [])):
        raise ValueError("the benchmark does not handle an unlimited capacity")
    agents = len(tables["cost"])
    return Problem(
        path,
        tables.get("objective", "min-cost"),
        tables["cost"],
        # A demand that is the same on every agent may be written once.
        [
            rows if isinstance(rows[0], list) else [rows] * agents
            for rows in tables.get("demand", [])
        ],
        tables.get("capacity", []),
        tables.get("unassigned_cost") or (),
        {int(job): agent for job, agent in (tables.get("pinned") or {}).items()},
    )


def _from_or_library(path: Path, text: str) -> list[Problem]:
    numbers = [int(word) for word in text.split()]
    if len(numbers) > 2 and len(numbers) == 2 + numbers[0] * (2 * numbers[1] + 1):
        return [_next_instance(path, iter(numbers), None)]
    stream = iter(numbers)
    (count,) = _take(stream, 1)
    problems = [_next_instance(path, stream, n + 1 if count > 1 else None) for n in range(count)]
    if next(stream, None) is not None:
        raise ValueError("numbers are left after the last instance")
    return problems


def _next_instance(path: Path, stream: Iterator[int], number: int | None) -> Problem:
    agents, jobs = _take(stream, 2)
    cost = [_take(stream, jobs) for _ in range(agents)]
    demand = [_take(stream, jobs) for _ in range(agents)]
    return Problem(path, "min-cost", cost, [demand], [_take(stream, agents)], number=number)


def _take(stream: Iterator[int], count: int) -> list[int]:
    numbers = list(islice(stream, count))
    if len(numbers) < count:
        raise ValueError("the file ends before its tables do")
    return numbers
