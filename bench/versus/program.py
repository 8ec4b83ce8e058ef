"""The textbook integer program, which every MIP solver is given unchanged."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from .problem import SUMS, UTILISATION, Assignment, Problem

# A column and its weight.
Term = tuple[int, int]


class Row(NamedTuple):
    """A weighted sum of columns that is at most, or exactly, `limit`."""

    columns: list[int]
    weights: list[int]
    limit: int
    is_equality: bool = False


class Program:
    """Minimises over integer columns: 0-1 for each pair and each agent that opens, and any peak."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.costs: list[int] = []
        self.upper_bounds: list[int] = []
        self.rows: list[Row] = []
        # The column of each place and job.
        self.pairs: dict[tuple[int | None, int], int] = {}
        self._agents_of: list[list[int]] = []
        jobs_of: dict[int | None, list[int]] = defaultdict(list)
        for job in range(problem.jobs):
            choices = problem.choices(job)
            for place, cost in choices.items():
                self.pairs[place, job] = self._column(problem.sign * cost)
                jobs_of[place].append(job)
            self._agents_of.append([place for place in choices if place is not None])
            self._row(((self.pairs[at, job], 1) for at in choices), problem.copies(job), True)
        switches = [self._limit(agent, jobs_of[agent]) for agent in range(problem.agents)]
        if "max_open" in problem.tables:
            self._row(((at, 1) for at in switches if at is not None), problem.tables["max_open"])
        if "max_moves" in problem.tables:
            moves = (column for pair, column in self.pairs.items() if problem.is_move(*pair))
            self._row(((column, 1) for column in moves), problem.tables["max_moves"])
        self._sets()
        if problem.objective not in SUMS:
            self._optimise_peak(jobs_of)

    def _column(self, cost: int, most: int = 1) -> int:
        self.costs.append(cost)
        self.upper_bounds.append(most)
        return len(self.costs) - 1

    def _row(self, terms: Iterable[Term], limit: int, is_equality: bool = False) -> None:
        weights = dict(terms)
        self.rows.append(Row(list(weights), list(weights.values()), limit, is_equality))

    def _uses(self, resource: int, agent: int, jobs: list[int]) -> list[Term]:
        return [(self.pairs[agent, j], self.problem.demands(agent, j)[resource]) for j in jobs]

    def _limit(self, agent: int, jobs: list[int]) -> int | None:
        """Adds an agent's floors and ceilings. Returns the column that opens it, if it has one."""
        problem, switch = self.problem, None
        opening = problem.entry("opening_cost", agent)
        counted = [(self.pairs[agent, job], 1) for job in jobs]
        if opening is not None or "max_open" in problem.tables:
            switch = self._column(opening or 0)
            for term in counted:
                self._row([term, (switch, -1)], 0)
        sums = [(counted, problem.entry("min_jobs", agent), problem.entry("max_jobs", agent))]
        for resource, capacity in enumerate(problem.capacity):
            uses = self._uses(resource, agent, jobs)
            sums.append((uses, problem.floor(resource, agent), capacity[agent]))
        for terms, floor, ceiling in sums:
            if ceiling is not None:
                self._row_if_open(terms, ceiling, switch)
            if floor:
                negated = [(column, -weight) for column, weight in terms]
                self._row_if_open(negated, -floor, None if opening is None else switch)
        return switch

    def _row_if_open(self, terms: list[Term], limit: int, switch: int | None) -> None:
        if switch is None:
            self._row(terms, limit)
        else:
            self._row([*terms, (switch, -limit)], 0)

    def _sets(self) -> None:
        for jobs, scopes, most in self.problem.crowds:
            by_scope = defaultdict(list)
            for job in jobs:
                for agent in self._agents_of[job]:
                    by_scope[scopes[agent]].append((self.pairs[agent, job], 1))
            for terms in by_scope.values():
                self._row(terms, most)
        for jobs in self.problem.tables.get("together", []):
            for one, other in pairwise(jobs):
                for agent in {*self._agents_of[one], *self._agents_of[other]}:
                    signed = (((agent, one), 1), ((agent, other), -1))
                    self._row(((self.pairs[p], s) for p, s in signed if p in self.pairs), 0, True)

    def _optimise_peak(self, jobs_of: dict[int | None, list[int]]) -> None:
        problem, signed_costs = self.problem, self.costs
        is_utilisation = problem.objective == UTILISATION
        self.costs = [0] * len(signed_costs)
        highest = problem.scale if is_utilisation else sum(map(abs, signed_costs))
        peak = self._column(problem.sign, highest)
        for agent in range(problem.agents):
            if not is_utilisation:
                columns = (self.pairs[agent, job] for job in jobs_of[agent])
                self._row([*((at, signed_costs[at]) for at in columns), (peak, -problem.sign)], 0)
                continue
            for resource, capacity in enumerate(problem.capacity):
                uses = self._uses(resource, agent, jobs_of[agent])
                scaled = ((column, problem.scale * demand) for column, demand in uses)
                self._row([*scaled, (peak, -capacity[agent])], 0)

    def decode(self, values: Sequence[float]) -> Assignment:
        assignment: Assignment = [[] for _ in range(self.problem.jobs)]
        for (place, job), column in self.pairs.items():
            if place is not None and values[column] > 0.5:
                assignment[job].append(place)
        return assignment
