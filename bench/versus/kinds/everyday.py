"""The problems that have a textbook method: matchings, machines and knapsacks."""

from math import ceil, hypot
from random import Random

from ..problem import Tables


def listed(agents: int, costs: list[dict[int, int]]) -> Tables:
    """From each job's costs by agent."""
    columns = {
        "job": [job for job, choices in enumerate(costs) for _ in choices],
        "agent": [agent for choices in costs for agent in choices],
        "cost": [cost for choices in costs for cost in choices.values()],
    }
    return {"agents": agents, "jobs": len(costs), "pairs": columns}


def distances(random: Random, agents: int, jobs: int) -> list[list[int]]:
    """Between places in a square of side 1,000."""
    sites, targets = (
        [(random.uniform(0, 1000), random.uniform(0, 1000)) for _ in range(count)]
        for count in (agents, jobs)
    )
    return [[round(hypot(x - u, y - v)) for u, v in targets] for x, y in sites]


def split(random: Random, total: float, agents: int) -> list[int]:
    """Uneven capacities that add up to about `total`."""
    sizes = [random.randint(6, 14) for _ in range(agents)]
    whole = sum(sizes)
    return [ceil(total * size / whole) for size in sizes]


def rankings(random: Random, agents: int, jobs: int, length: int) -> list[dict[int, int]]:
    """Each job's few favourites, which cost 0, 1, 3, 6 and so on. Some agents are better liked."""
    appeal = [random.uniform(1, 4) for _ in range(agents)]
    drawn = (dict.fromkeys(random.choices(range(agents), appeal, k=length)) for _ in range(jobs))
    return [{agent: n * (n + 1) // 2 for n, agent in enumerate(liked)} for liked in drawn]


def one_to_one(random: Random, agents: int, jobs: int) -> Tables:
    """One job each, at random costs."""
    cost = [random.choices(range(100_000), k=jobs) for _ in range(agents)]
    return {"cost": cost, "max_jobs": [1] * agents}


def nearest(random: Random, agents: int, jobs: int) -> Tables:
    """One job each, by distance."""
    return {"cost": distances(random, agents, jobs), "max_jobs": [1] * agents}


def ranked_choices(random: Random, agents: int, jobs: int) -> Tables:
    """Students to courses with 5% of spare seats. One who gets no choice costs 50."""
    limits = {"max_jobs": split(random, 1.05 * jobs, agents), "unassigned_cost": [50] * jobs}
    return listed(agents, rankings(random, agents, jobs, 5)) | limits


def short_queues(random: Random, agents: int, jobs: int) -> Tables:
    """The lowest makespan on equal machines that take only two or three jobs each."""
    seconds = [random.randint(100, 1000) for _ in range(jobs)]
    return {"objective": "min-max-load", "agents": agents, "jobs": jobs, "cost": seconds}


def mixed_speeds(random: Random, agents: int, jobs: int) -> Tables:
    """The lowest makespan on three generations of machine."""
    work = [60 + random.expovariate(1 / 2000) for _ in range(jobs)]
    speeds = [random.choice((1.0, 1.7, 2.6)) for _ in range(agents)]
    cost = [[round(amount / speed) for amount in work] for speed in speeds]
    return {"objective": "min-max-load", "cost": cost}


def knapsacks(random: Random, agents: int, jobs: int) -> Tables:
    """Room for 40% of the items, each worth about its weight."""
    weights = [random.randint(20, 800) for _ in range(jobs)]
    return {
        "objective": "max-profit",
        "agents": agents,
        "jobs": jobs,
        "cost": [round(weight * random.uniform(0.8, 1.2)) for weight in weights],
        "demand": [weights],
        "capacity": [split(random, 0.4 * sum(weights), agents)],
        "unassigned_cost": [0] * jobs,
    }


def parcels(random: Random, agents: int, jobs: int) -> Tables:
    """Each parcel suits five vans on neighbouring rounds, or stays behind. 4% of room is spare."""
    weights = [random.randint(1, 30) for _ in range(jobs)]
    first_vans = (random.randrange(agents) for _ in range(jobs))
    costs = [
        {(first + offset) % agents: random.randint(10, 70) for offset in (0, 1, 3, 7, 12)}
        for first in first_vans
    ]
    limits = {"demand": [weights], "capacity": [split(random, 1.04 * sum(weights), agents)]}
    return listed(agents, costs) | limits | {"unassigned_cost": [250] * jobs}
