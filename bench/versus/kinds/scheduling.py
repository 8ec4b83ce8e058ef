"""Dense tables that are hard for their size."""

from collections.abc import Callable
from random import Random

from ..problem import Tables


def _grid(agents: int, jobs: int, entry: Callable[[int, int], int]) -> list[list[int]]:
    return [[entry(agent, job) for job in range(jobs)] for agent in range(agents)]


def _planted_use(random: Random, demand: list[list[int]]) -> tuple[list[int], list[int]]:
    """Deals the jobs out evenly. Returns each job's agent and each agent's use."""
    holders = [job % len(demand) for job in range(len(demand[0]))]
    random.shuffle(holders)
    use = [0] * len(demand)
    for job, agent in enumerate(holders):
        use[agent] += demand[agent][job]
    return holders, use


def identical_machines(random: Random, agents: int, jobs: int) -> Tables:
    """The lowest makespan on equal machines, which have 5% of memory to spare."""
    duration = [round(random.lognormvariate(6, 0.8)) + 1 for _ in range(jobs)]
    memory = [2 ** random.randint(0, 5) for _ in range(jobs)]
    return {
        "objective": "min-max-load",
        "cost": [duration] * agents,
        "demand": [[memory] * agents],
        "capacity": [[sum(memory) * 21 // (20 * agents)] * agents],
    }


def servers(random: Random, agents: int, jobs: int) -> Tables:
    """Tasks with processor and memory needs, on three models of server that end up 96% full."""
    models = [1 + agent % 3 for agent in range(agents)]
    millicores = [250 * random.randint(1, 16) for _ in range(jobs)]
    mebibytes = [cores * random.randint(1, 6) + random.randint(0, 500) for cores in millicores]
    needs = (millicores, mebibytes)
    return {
        "objective": "min-cost",
        "cost": _grid(
            agents,
            jobs,
            lambda a, j: millicores[j] * (9 + models[a]) // 250 + random.randint(0, 40),
        ),
        "demand": [[need] * agents for need in needs],
        "capacity": [[sum(need) * m * 100 // (96 * sum(models)) for m in models] for need in needs],
    }


def tight_packing(random: Random, agents: int, jobs: int) -> Tables:
    """Sizes that fill the agents to within 0.1%, around a hidden assignment that fits."""
    demand = [[random.randint(200, 2000) for _ in range(jobs)]] * agents
    _, use = _planted_use(random, demand)
    return {
        "objective": "min-cost",
        "cost": _grid(agents, jobs, lambda _a, _j: random.randint(1, 100)),
        "demand": [demand],
        "capacity": [[used + used // 1000 for used in use]],
    }


def large_numbers(random: Random, agents: int, jobs: int) -> Tables:
    """Demands and costs in the millions, with the fast agents the dear ones."""
    demand = _grid(agents, jobs, lambda _a, _j: random.randint(100_000, 20_000_000))
    return {
        "objective": "min-cost",
        "cost": _grid(
            agents, jobs, lambda a, j: 22_000_000 - demand[a][j] + random.randint(0, 4_000_000)
        ),
        "demand": [demand],
        "capacity": [[sum(row) * 4 // (5 * agents) for row in demand]],
    }


def few_allowed_pairs(random: Random, agents: int, jobs: int) -> Tables:
    """Each job may go to at most four agents, around a hidden assignment with 2% to spare."""
    size = [random.randint(10, 200) for _ in range(jobs)]
    demand = _grid(agents, jobs, lambda _, job: size[job] * random.randint(80, 120) // 100)
    holders, use = _planted_use(random, demand)
    allowed = [{holder, *random.sample(range(agents), 3)} for holder in holders]
    return {
        "objective": "max-profit",
        "cost": [
            [row[j] + random.randint(0, 30) if agent in allowed[j] else None for j in range(jobs)]
            for agent, row in enumerate(demand)
        ],
        "demand": [demand],
        "capacity": [[used * 102 // 100 for used in use]],
    }
