"""Problems that need rules beyond capacities."""

from random import Random

from ..problem import UTILISATION, Tables
from .everyday import distances, listed, rankings, split


def _machines(random: Random, agents: int, jobs: int, spare: float) -> Tables:
    """Tasks that need millicores and MiB, on small and double machines with `spare` times that."""
    millicores = [50 * random.randint(1, 30) for _ in range(jobs)]
    needs = [millicores, [cores * random.randint(1, 5) + 64 for cores in millicores]]
    sizes = [1 + agent % 2 for agent in range(agents)]
    units = [round(spare * sum(need) / sum(sizes)) for need in needs]
    capacity = [[unit * size for size in sizes] for unit in units]
    tables = {"agents": agents, "jobs": jobs, "demand": needs, "capacity": capacity}
    return {"objective": UTILISATION, **tables}


def referees(random: Random, agents: int, jobs: int) -> Tables:
    """Three of 30 able referees for each paper, with each referee near the mean load."""
    mean = 3 * jobs // agents
    able = (random.sample(range(agents), 30) for _ in range(jobs))
    scores = [{referee: random.randint(1, 1000) for referee in some} for some in able]
    loads = {"min_jobs": [mean - 1] * agents, "max_jobs": [mean + 1] * agents}
    return {"objective": "max-profit", **listed(agents, scores), **loads, "copies": [3] * jobs}


def fewest_bins(random: Random, agents: int, jobs: int) -> Tables:
    """Items of a fifth to a half of a bin."""
    sizes = [random.randint(200, 500) for _ in range(jobs)]
    bins = {"capacity": [[1000] * agents], "opening_cost": [1] * agents}
    return {"agents": agents, "jobs": jobs, "demand": [sizes], **bins}


def depots(random: Random, agents: int, jobs: int) -> Tables:
    """Customers by distance to depots that charge rent, of which about a third are needed."""
    demand = [random.randint(5, 40) for _ in range(jobs)]
    capacity = split(random, 3 * sum(demand), agents)
    rent = [room * random.randint(4, 7) for room in capacity]
    tables = {"demand": [demand], "capacity": [capacity], "opening_cost": rent}
    return {"cost": distances(random, agents, jobs), **tables}


def rivals(random: Random, agents: int, jobs: int) -> Tables:
    """Guests by distance to full tables, each apart from about eight others."""
    couples = {tuple(sorted(random.sample(range(jobs), 2))) for _ in range(4 * jobs)}
    seats = [jobs // agents + 1] * agents
    return {"cost": distances(random, agents, jobs), "max_jobs": seats, "apart": sorted(couples)}


def cluster(random: Random, agents: int, jobs: int) -> Tables:
    """Even use of a cluster that is three quarters full. A service's four tasks stay apart."""
    services = [list(range(end - 4, end)) for end in range(4, jobs + 1, 4)]
    return _machines(random, agents, jobs, 4 / 3) | {"apart": services}


def zoned_replicas(random: Random, agents: int, jobs: int) -> Tables:
    """Even use of machines in three zones, with each task in two of the zones."""
    return _machines(random, agents, jobs, 3) | {
        "zone": [3 * agent // agents for agent in range(agents)],
        "copies": [2] * jobs,
        "spread": [{"jobs": [job], "per": "zone", "max": 1} for job in range(jobs)],
    }


def few_moves(random: Random, agents: int, jobs: int) -> Tables:
    """Tasks were dealt out whatever the machines' sizes, and a tenth of them may move."""
    moves = {"current_plan": [job % agents for job in range(jobs)], "max_moves": jobs // 10}
    return _machines(random, agents, jobs, 2) | moves


def rota(random: Random, agents: int, jobs: int) -> Tables:
    """Two people a shift, one of a day's four shifts each, and hours within 6% of the mean."""
    hours = [random.choice((4, 6, 8, 9)) for _ in range(jobs)]
    mean = 2 * sum(hours) / agents
    return {
        "cost": [[random.randint(0, 20) for _ in range(jobs)] for _ in range(agents)],
        "demand": [hours],
        "min_use": [[round(0.94 * mean)] * agents],
        "capacity": [[round(1.06 * mean)] * agents],
        "copies": [2] * jobs,
        "apart": [list(range(first, min(first + 4, jobs))) for first in range(0, jobs, 4)],
    }


def workshops(random: Random, agents: int, jobs: int) -> Tables:
    """Ranked choices of workshops, which run with five to eight people or not at all."""
    sizes = {"min_jobs": [5] * agents, "max_jobs": [8] * agents, "opening_cost": [0] * agents}
    choices = listed(agents, rankings(random, agents, jobs, 5))
    return choices | sizes | {"unassigned_cost": [50] * jobs}


def fair_shares(random: Random, agents: int, jobs: int) -> Tables:
    """The most for whoever gets least, where tastes differ by up to 40 around a price."""
    prices = [random.randint(50, 300) for _ in range(jobs)]
    worth = [[price + random.randint(-40, 40) for price in prices] for _ in range(agents)]
    return {"objective": "max-min-load", "cost": worth}
