"""What people use in place of a MIP solver, where their problem has the shape for it."""

from collections.abc import Callable
from time import perf_counter
from typing import Any, TypeVar

from .check import add, has_room, utilisation
from .history import Answer, History
from .problem import SUMS, UTILISATION, Assignment, Problem

# An exact method takes milliseconds, so the fastest of this many runs counts.
REPEATS = 3
Result = TypeVar("Result")


def _fastest(solve: Callable[[], Result]) -> tuple[float, Result]:
    times = []
    for _ in range(REPEATS):
        start = perf_counter()
        result = solve()
        times.append(perf_counter() - start)
    return min(times), result


def _history(problem: Problem, answer: Answer, is_exact: bool = True) -> History:
    history = History(seconds=answer.seconds, claims_optimal=is_exact)
    history.add(problem, [answer])
    return history


def is_flow(problem: Problem) -> bool:
    """Whether the objective is a sum, and every limit counts jobs."""
    is_counted = problem.rules <= {"min_jobs", "max_jobs", "copies"} and not problem.capacity
    return is_counted and problem.objective in SUMS


def is_one_to_one(problem: Problem) -> bool:
    """Whether it is a square table without gaps, in which each agent takes one job."""
    return (
        is_flow(problem)
        and problem.rules == {"max_jobs"}
        and problem.tables["max_jobs"] == [1] * problem.jobs
        and all(
            problem.choices(job).keys() == {*range(problem.jobs)} for job in range(problem.jobs)
        )
    )


def _linear_assignment(problem: Problem, solve: Callable[[Any], Any]) -> History:
    """`solve` takes a matrix of jobs by agents, and returns each job's agent."""
    import numpy

    rows = [list(problem.choices(job).values()) for job in range(problem.jobs)]
    matrix = problem.sign * numpy.array(rows, dtype=float)
    seconds, agents = _fastest(lambda: solve(matrix))
    return _history(problem, Answer(seconds, [[int(agent)] for agent in agents]))


def scipy(problem: Problem, _seconds: float, _seed: int) -> History:
    from scipy.optimize import linear_sum_assignment

    return _linear_assignment(problem, lambda matrix: linear_sum_assignment(matrix)[1])


def lapjv(problem: Problem, _seconds: float, _seed: int) -> History:
    import lap

    return _linear_assignment(problem, lambda matrix: lap.lapjv(matrix)[1])


def flow(problem: Problem, _seconds: float, _seed: int) -> History:
    """OR-Tools' minimum-cost flow, from the jobs through the agents to a sink."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    network, sink, arcs = SimpleMinCostFlow(), problem.jobs + problem.agents, []
    add_arc = network.add_arc_with_capacity_and_unit_cost
    total = sum(map(problem.copies, range(problem.jobs)))
    for job in range(problem.jobs):
        network.set_node_supply(job, problem.copies(job))
        for place, cost in problem.choices(job).items():
            head = sink if place is None else problem.jobs + place
            arcs.append((add_arc(job, head, 1, problem.sign * cost), job, place))
    floors = [problem.entry("min_jobs", agent) or 0 for agent in range(problem.agents)]
    for agent, floor in enumerate(floors):
        most = problem.entry("max_jobs", agent)
        network.set_node_supply(problem.jobs + agent, -floor)
        add_arc(problem.jobs + agent, sink, max((total if most is None else most) - floor, 0), 0)
    network.set_node_supply(sink, sum(floors) - total)
    seconds, status = _fastest(network.solve)
    if status != network.OPTIMAL:
        return History(seconds=seconds)
    assignment: Assignment = [[] for _ in range(problem.jobs)]
    for arc, job, place in arcs:
        if place is not None and network.flow(arc):
            assignment[job].append(place)
    return _history(problem, Answer(seconds, assignment))


def suits_greedy(problem: Problem) -> bool:
    return problem.rules <= {"max_jobs", "opening_cost"} and not is_flow(problem)


def greedy(problem: Problem, _seconds: float, _seed: int) -> History:
    """Places the largest job first, where it does best. With profits, the densest comes first.

    It is plain Python, so only its answer is of interest, and not its time.
    """
    start, agents = perf_counter(), range(problem.agents)
    loads, counts = [0 for _ in agents], [0 for _ in agents]
    used = [[0 for _ in problem.capacity] for _ in agents]
    supplies = [max(sum(row), 1) for row in problem.capacity]

    def priority(job: int) -> float:
        costs = {at: cost for at, cost in problem.choices(job).items() if at is not None}
        if problem.objective.endswith("load") or not costs:
            return min(costs.values(), default=0)
        demands = problem.demands(next(iter(costs)), job)
        size = sum(demand / supply for demand, supply in zip(demands, supplies, strict=True))
        return max(costs.values()) / (size or 1) if problem.objective == "max-profit" else size

    def harm(agent: int | None, job: int, cost: int) -> int | None:
        if agent is None:
            return problem.sign * cost
        after = add(used[agent], problem.demands(agent, job))
        if not has_room(problem, agent, counts[agent] + 1, after):
            return None
        if problem.objective in SUMS:
            opening = 0 if counts[agent] else problem.entry("opening_cost", agent) or 0
            return problem.sign * cost + opening
        if problem.objective == UTILISATION:
            return utilisation(problem, agent, after)
        return loads[agent] + (cost if problem.sign > 0 else 0)

    assignment: Assignment = [[] for _ in range(problem.jobs)]
    for job in sorted(range(problem.jobs), key=priority, reverse=True):
        choices = problem.choices(job)
        harms = {at: it for at, cost in choices.items() if (it := harm(at, job, cost)) is not None}
        if not harms:
            return History(seconds=perf_counter() - start)
        if (best := min(harms, key=harms.__getitem__)) is not None:
            assignment[job] = [best]
            loads[best] += choices[best]
            counts[best] += 1
            used[best] = add(used[best], problem.demands(best, job))
    return _history(problem, Answer(perf_counter() - start, assignment), is_exact=False)
