"""Checks and values an assignment in exact integers, without any solver's help."""

from collections import Counter
from collections.abc import Sequence

from .problem import SUMS, UTILISATION, Assignment, Problem


def evaluate(problem: Problem, assignment: Assignment) -> int | None:
    """The objective, or None if the assignment breaks a rule."""
    if len(assignment) != problem.jobs:
        return None
    agents = range(problem.agents)
    total, loads, counts = 0, [0 for _ in agents], [0 for _ in agents]
    used = [[0 for _ in problem.capacity] for _ in agents]
    for job, holders in enumerate(assignment):
        distinct = {agent for agent in holders if agent in agents}
        if holders and not len(distinct) == len(holders) == problem.copies(job):
            return None
        places: Sequence[int | None] = holders or [None]
        for place in places:
            cost = problem.cost(place, job)
            if cost is None:
                return None
            total += cost
            if place is not None:
                loads[place] += cost
                counts[place] += 1
                used[place] = add(used[place], problem.demands(place, job))
    opened = [agent for agent in agents if counts[agent]]
    if not all(_agent_obeys(problem, at, counts[at], used[at]) for at in agents):
        return None
    if len(opened) > problem.tables.get("max_open", len(opened)):
        return None
    if not _sets_and_moves_obey(problem, assignment):
        return None
    if problem.objective in SUMS:
        return total + problem.sign * sum(problem.entry("opening_cost", at) or 0 for at in opened)
    if problem.objective == UTILISATION:
        return max(utilisation(problem, agent, used[agent]) for agent in agents)
    return max(loads, key=lambda load: problem.sign * load)


def add(used: Sequence[int], demands: Sequence[int]) -> list[int]:
    return [amount + demand for amount, demand in zip(used, demands, strict=True)]


def utilisation(problem: Problem, agent: int, used: Sequence[int]) -> int:
    """An agent's largest share in use, in millionths and rounded up."""
    limits = zip(used, (row[agent] for row in problem.capacity), strict=True)
    return max((-(-problem.scale * use // limit) for use, limit in limits if limit), default=0)


def has_room(problem: Problem, agent: int, count: int, used: Sequence[int]) -> bool:
    """Whether so many jobs and so much use stay under an agent's ceilings."""
    most = problem.entry("max_jobs", agent)
    fits = all(use <= row[agent] for use, row in zip(used, problem.capacity, strict=True))
    return fits and (most is None or count <= most)


def _agent_obeys(problem: Problem, agent: int, count: int, used: Sequence[int]) -> bool:
    is_closed = count == 0 and problem.entry("opening_cost", agent) is not None
    return is_closed or (
        has_room(problem, agent, count, used)
        and count >= (problem.entry("min_jobs", agent) or 0)
        and all(use >= problem.floor(resource, agent) for resource, use in enumerate(used))
    )


def _sets_and_moves_obey(problem: Problem, assignment: Assignment) -> bool:
    for jobs, scopes, most in problem.crowds:
        taken = Counter(scopes[agent] for job in jobs for agent in assignment[job])
        if any(count > most for count in taken.values()):
            return False
    for jobs in problem.tables.get("together", []):
        if len({tuple(assignment[job]) for job in jobs}) > 1:
            return False
    moves = sum(problem.is_move(min(at, default=None), job) for job, at in enumerate(assignment))
    return bool(moves <= problem.tables.get("max_moves", moves))
