"""Small problems with decimals, each form of pairs and a mix of rules. Some are infeasible."""

from random import Random
from typing import Any

AGENTS = range(4)
JOBS = range(8)
OBJECTIVES = ("min-cost", "max-profit", "min-max-load", "max-min-load", "min-max-utilisation")
# The chance that a problem has each rule.
RULES = {
    "unassigned_cost": 0.5,
    "pinned": 0.3,
    "together": 0.3,
    "current_plan": 0.4,
    "move_cost": 0.6,
    "max_moves": 0.6,
    "copies": 0.2,
    "apart": 0.4,
    "spread": 0.4,
    "min_jobs": 0.3,
    "max_jobs": 0.4,
    "min_use": 0.3,
    "opening_cost": 0.4,
    "max_open": 0.25,
}


def _cost(dice: Random, objective: str, chance: float) -> float | None:
    least = -500 if objective in OBJECTIVES[:2] else 0
    return dice.randint(least, 2000) / 100 if dice.random() < chance else None


def _tables(dice: Random, objective: str) -> dict[str, Any]:
    def demands(count: int) -> list[float]:
        return [dice.randint(5, 60) / 10 for _ in range(count)]

    pairs = [(job, agent) for job in JOBS for agent in AGENTS if agent == 0 or dice.random() < 0.8]
    dice.shuffle(pairs)
    dense = {
        "cost": [[_cost(dice, objective, 0.85 if at else 1) for _ in JOBS] for at in AGENTS],
        "demand": [[demands(len(JOBS)) for _ in AGENTS], demands(len(JOBS))],
    }
    per_job = {
        "cost": [_cost(dice, objective, 1) for _ in JOBS],
        "demand": [demands(len(JOBS)) for _ in range(2)],
    }
    listed = {
        "job": [job for job, _ in pairs],
        "agent": [agent for _, agent in pairs],
        "cost": [_cost(dice, objective, 1) for _ in pairs],
        "demand": [demands(len(pairs)) for _ in range(2)],
    }
    forms: list[dict[str, Any]] = [dense, per_job, {"pairs": listed}]
    return dice.choice(forms)


def _rules(dice: Random, objective: str) -> dict[str, Any]:
    per = dice.choice(["agent", "zone"])
    every = {
        "unassigned_cost": [_cost(dice, objective, 0.3) for _ in JOBS],
        "pinned": {"0": 0},
        "together": [dice.sample(JOBS, 2)],
        "current_plan": [dice.choice([None, *AGENTS]) for _ in JOBS],
        "move_cost": dice.randint(0, 400) / 100,
        "max_moves": dice.randint(1, 4),
        "copies": [dice.choice([1, 1, 1, 2]) for _ in JOBS],
        "apart": [dice.sample(JOBS, 3)],
        "spread": [{"jobs": dice.sample(JOBS, 4), "per": per, "max": 2}],
        "min_jobs": [dice.choice([0, 1, 3]) for _ in AGENTS],
        "max_jobs": [dice.choice([None, 2, 4]) for _ in AGENTS],
        "min_use": [[dice.choice([0, 0, 4.5, 7]) for _ in AGENTS] for _ in range(2)],
        "opening_cost": [dice.choice([None, 0, 6.5, 20]) for _ in AGENTS],
        "max_open": dice.choice([2, 3]),
    }
    keys = {key for key, chance in RULES.items() if dice.random() < chance}
    if "copies" in keys:
        keys -= {"unassigned_cost", "pinned", "together", "current_plan"}
    if "current_plan" not in keys:
        keys -= {"move_cost", "max_moves"}
    if objective.startswith("min-max"):
        keys -= {"unassigned_cost"}
    return {key: value for key, value in every.items() if key in keys}


def random_problem(seed: int) -> dict[str, Any]:
    dice, objective = Random(seed), OBJECTIVES[seed % len(OBJECTIVES)]
    return {
        "objective": objective,
        "agents": len(AGENTS),
        "jobs": len(JOBS),
        "capacity": [[dice.randint(80, 190) / 10 for _ in AGENTS] for _ in range(2)],
        "zone": [0, 0, 1, 2],
        **_tables(dice, objective),
        **_rules(dice, objective),
    }
