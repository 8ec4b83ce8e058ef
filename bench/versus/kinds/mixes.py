"""Random mixes of an objective and two or three rules.

A plan is drawn first, and every capacity and rule is cut to fit it, so each mix is feasible.
"""

from collections import Counter
from dataclasses import dataclass
from math import ceil
from random import Random

from ..problem import OBJECTIVES, SUMS, UTILISATION, Tables
from .everyday import distances

ZONES = 3


@dataclass
class Witness:
    """The plan that the rules are cut to fit."""

    random: Random
    agents: int
    plan: list[int]
    demand: list[list[list[int]]]

    @property
    def counts(self) -> list[int]:
        return [self.plan.count(agent) for agent in range(self.agents)]

    def used(self, resource: int) -> list[int]:
        rows = enumerate(self.demand[resource])
        return [sum(row[job] for job in self.jobs_of(agent)) for agent, row in rows]

    def jobs_of(self, agent: int) -> list[int]:
        return [job for job, holder in enumerate(self.plan) if holder == agent]

    def some_jobs(self, count: int) -> list[int]:
        return sorted(self.random.sample(range(len(self.plan)), count))


def apart(witness: Witness) -> Tables:
    couples = (witness.some_jobs(2) for _ in range(2 * len(witness.plan)))
    return {"apart": [[a, b] for a, b in couples if witness.plan[a] != witness.plan[b]]}


def together(witness: Witness) -> Tables:
    crews = map(witness.jobs_of, range(witness.agents))
    return {"together": [jobs[:2] for jobs in crews if len(jobs) > 1]}


def counts(witness: Witness) -> Tables:
    fewest = [max(count - 1, 0) for count in witness.counts]
    return {"min_jobs": fewest, "max_jobs": [count + 1 for count in witness.counts]}


def floors(witness: Witness) -> Tables:
    resources = range(len(witness.demand))
    return {"min_use": [[9 * use // 10 for use in witness.used(at)] for at in resources]}


def zones(witness: Witness) -> Tables:
    def rule(jobs: list[int]) -> Tables:
        crowd = Counter(witness.plan[job] % ZONES for job in jobs)
        return {"jobs": jobs, "per": "zone", "max": max(crowd.values())}

    rules = [rule(witness.some_jobs(6)) for _ in range(len(witness.plan) // 3)]
    return {"zone": [agent % ZONES for agent in range(witness.agents)], "spread": rules}


def moves(witness: Witness) -> Tables:
    current, strays = list(witness.plan), witness.some_jobs(len(witness.plan) // 5)
    for job in strays:
        current[job] = witness.random.randrange(witness.agents)
    return {"current_plan": current, "max_moves": len(witness.plan) // 4}


def opening(witness: Witness) -> Tables:
    return {"opening_cost": [witness.random.randint(300, 1500) for _ in range(witness.agents)]}


def mix(random: Random, agents: int, jobs: int) -> Tables:
    """Its `description` says what was drawn."""
    return mix_with_plan(random, agents, jobs)[0]


def mix_with_plan(random: Random, agents: int, jobs: int) -> tuple[Tables, list[int]]:
    objective = random.choice([*SUMS, *OBJECTIVES])
    choices = [apart, together, counts, floors, zones, moves] + [opening] * (objective in SUMS)
    rules = random.sample(choices, random.randint(2, 3))
    resources = random.choice([1, 1, 2, 3])
    sizes = [[random.randint(10, 60) for _ in range(jobs)] for _ in range(resources)]
    demand = [
        [[size + random.randint(-8, 8) for size in row] for _ in range(agents)] for row in sizes
    ]
    plan = random.sample([job % agents for job in range(jobs)], jobs)
    witness = Witness(random, agents, plan, demand)
    room = 1.5 if opening in rules or objective == UTILISATION else 1 + 0.1 * resources
    tables = {
        "description": f"{objective}: {', '.join(sorted(rule.__name__ for rule in rules))}",
        "objective": objective,
        "cost": distances(random, agents, jobs),
        "demand": demand,
        "capacity": [[ceil(room * use) for use in witness.used(at)] for at in range(resources)],
    }
    for rule in rules:
        tables |= rule(witness)
    return tables, plan
