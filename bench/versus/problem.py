"""A problem as matrix JSON states it, with a default for each rule that it lacks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

SUMS = ("min-cost", "max-profit")
UTILISATION = "min-max-utilisation"
OBJECTIVES = (*SUMS, "min-max-load", "max-min-load", UTILISATION)
# The keys that say nothing beyond costs, demands, capacities, optional jobs and pins.
PLAIN_KEYS = frozenset(
    {"$schema", "version", "description", "objective", "agents", "jobs", "cost", "pairs"}
    | {"demand", "capacity", "unassigned_cost", "pinned"}
)

# The keys and tables of matrix JSON.
Tables = dict[str, Any]
# Per job its agents: none if it is left out, and several if it has copies.
Assignment = list[list[int]]


class BenchmarkError(Exception):
    """A failure to explain to the user in one line."""


class Crowd(NamedTuple):
    """Agents with the same entry in `scopes` take at most `most` of `jobs` between them."""

    jobs: Sequence[int]
    scopes: Sequence[int]
    most: int


@dataclass(frozen=True)
class Problem:
    """One instance. A utilisation counts in millionths, so that every objective is whole."""

    path: Path
    objective: str
    tables: Tables
    # The position, from 1, in a file of several instances.
    number: int | None = None

    @property
    def name(self) -> str:
        return f"{self.path.stem}-{self.number}" if self.number else self.path.stem

    @cached_property
    def agents(self) -> int:
        return int(self.tables.get("agents") or len(self.tables["cost"]))

    @cached_property
    def jobs(self) -> int:
        return int(self.tables.get("jobs") or len(self.tables["cost"][0]))

    @property
    def rules(self) -> set[str]:
        return self.tables.keys() - PLAIN_KEYS

    @property
    def capacity(self) -> Sequence[Sequence[int]]:
        return list(self.tables.get("capacity", []))

    @property
    def sign(self) -> int:
        """The factor that makes lower objectives better."""
        return -1 if self.objective.startswith("max") else 1

    @property
    def scale(self) -> int:
        """How many of the benchmark's units make one of gapfit's."""
        return 1_000_000 if self.objective == UTILISATION else 1

    def entry(self, key: str, index: int) -> int | None:
        """An agent's or a job's value under a key that may be missing."""
        return self.tables[key][index] if key in self.tables else None

    def copies(self, job: int) -> int:
        return self.entry("copies", job) or 1

    def floor(self, resource: int, agent: int) -> int:
        return int(self.tables["min_use"][resource][agent]) if "min_use" in self.tables else 0

    @cached_property
    def _positions(self) -> list[dict[int, int]]:
        """Per job, the position of each of its agents among the listed pairs."""
        positions: list[dict[int, int]] = [{} for _ in range(self.jobs)]
        listed = self.tables["pairs"]
        for position, (job, agent) in enumerate(zip(listed["job"], listed["agent"], strict=True)):
            positions[job][agent] = position
        return positions

    def is_move(self, place: int | None, job: int) -> bool:
        current = self.entry("current_plan", job)
        return current is not None and current != place

    def cost(self, place: int | None, job: int) -> int | None:
        """What the job adds on an agent, or if it is left out; None if that is not allowed."""
        tables = self.tables
        if tables.get("pinned", {}).get(str(job), place) != place:
            return None
        if place is None:
            cost = self.entry("unassigned_cost", job)
        elif "pairs" not in tables:
            cost = _cell(tables["cost"], place, job) if "cost" in tables else 0
        elif place in self._positions[job]:
            costs = tables["pairs"].get("cost")
            cost = costs[self._positions[job][place]] if costs else 0
        else:
            return None
        charge = self.sign * tables.get("move_cost", 0) if self.is_move(place, job) else 0
        return None if cost is None else cost + charge

    def demands(self, agent: int, job: int) -> list[int]:
        if rows := self.tables.get("pairs", {}).get("demand"):
            return [row[self._positions[job][agent]] for row in rows]
        return [_cell(table, agent, job) or 0 for table in self.tables.get("demand", [])]

    def choices(self, job: int) -> dict[int | None, int]:
        """Where the job may go, and what it adds there."""
        agents = self._positions[job] if "pairs" in self.tables else range(self.agents)
        costs = {place: self.cost(place, job) for place in [*agents, None]}
        return {place: cost for place, cost in costs.items() if cost is not None}

    @cached_property
    def crowds(self) -> list[Crowd]:
        scopes = {"agent": range(self.agents), "zone": self.tables.get("zone", ())}
        apart = [Crowd(jobs, scopes["agent"], 1) for jobs in self.tables.get("apart", [])]
        rules = self.tables.get("spread", [])
        return apart + [Crowd(rule["jobs"], scopes[rule["per"]], rule["max"]) for rule in rules]


def _cell(table: Sequence[Any], agent: int, job: int) -> int | None:
    """An entry of [agent][job], or of [job] where all agents share one row."""
    cell: int | None = (table[agent] if isinstance(table[0], list) else table)[job]
    return cell
