"""The textbook integer program, which every peer is given unchanged."""

from collections.abc import Sequence
from typing import NamedTuple

from .problem import Assignment, Problem


class Row(NamedTuple):
    """A weighted sum of columns that is at most, or exactly, `limit`."""

    columns: list[int]
    weights: list[int]
    limit: int
    is_equality: bool = False


class Program:
    """Minimises over integer columns: one 0-1 column per allowed pair, then any peak load."""

    def __init__(self, problem: Problem) -> None:
        self.jobs = problem.jobs
        self.pairs: list[tuple[int | None, int]] = []
        self.costs: list[int] = []
        self.rows: list[Row] = []
        columns_of: dict[int | None, list[int]] = {}
        for job in range(problem.jobs):
            first = len(self.pairs)
            for agent, cost in problem.choices(job).items():
                columns_of.setdefault(agent, []).append(len(self.pairs))
                self.pairs.append((agent, job))
                self.costs.append(problem.sign * cost)
            columns = list(range(first, len(self.pairs)))
            self.rows.append(Row(columns, [1] * len(columns), 1, is_equality=True))
        self.upper_bounds = [1] * len(self.pairs)

        by_agent = [columns_of.get(agent, []) for agent in range(problem.agents)]
        for demand, capacity in zip(problem.demand, problem.capacity, strict=True):
            for agent, columns in enumerate(by_agent):
                demands = [demand[agent][self.pairs[column][1]] for column in columns]
                self.rows.append(Row(columns, demands, capacity[agent]))
        if problem.objective == "min-max-load":
            self._minimise_peak(by_agent)

    def _minimise_peak(self, by_agent: list[list[int]]) -> None:
        peak = len(self.pairs)
        for columns in by_agent:
            self.rows.append(Row([*columns, peak], [*(self.costs[at] for at in columns), -1], 0))
        self.upper_bounds.append(sum(self.costs))
        self.costs = [0] * peak + [1]

    def decode(self, values: Sequence[float]) -> Assignment:
        assignment: Assignment = [None] * self.jobs
        for (agent, job), value in zip(self.pairs, values, strict=False):
            if value > 0.5:
                assignment[job] = agent
        return assignment
