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
    "limits": 0.6,
    "setups": 0.4,
    "goals": 0.4,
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


def _limit(dice: Random, has_plan: bool) -> dict[str, Any]:
    of, per = dice.choice(["jobs", "cost", 0, 1]), dice.choice(["agent", "zone", "plan"])
    scopes = {"agent": len(AGENTS), "zone": 3, "plan": 1}[per]
    share = {"jobs": 8, "cost": 60}.get(str(of), 26) / scopes
    limit: dict[str, Any] = {"of": of, "per": per, "moved": has_plan and dice.random() < 0.2}
    if dice.random() < 0.4:
        limit["jobs"], share = dice.sample(JOBS, 4), share / 2
    for side, low, high in dice.sample([("min", 0, 0.8), ("max", 0.9, 1.8)], dice.randint(1, 2)):
        amounts = [round(share * dice.uniform(low, high), of != "jobs") for _ in range(scopes)]
        limit[side] = amounts if per != "plan" and dice.random() < 0.5 else amounts[0]
    # Beside negative costs, gapfit takes only a whole price for a limit on costs.
    price = dice.randint(1, 9) if of == "cost" else dice.randint(1, 90) / 10
    return limit | ({"price": price} if dice.random() < 0.6 else {})


def _goals(dice: Random, objective: str, has_plan: bool) -> list[dict[str, Any]]:
    """Later goals see loads only where the first has kept the costs from being negative."""
    later = [*OBJECTIVES[: 2 if objective in OBJECTIVES[:2] else 4], OBJECTIVES[4], "min-penalty"]
    names = [objective, *dice.sample(later + ["min-moves"] * has_plan, dice.randint(1, 2))]
    goals: list[dict[str, Any]] = [{"objective": name} for name in names]
    for goal in goals[:-1]:
        enough = 0.8 if goal["objective"] == OBJECTIVES[4] else 25
        goal |= dice.choice([{}, {"within": 0.1}, {"enough": enough}])
    if names[-1] == OBJECTIVES[4]:
        goals[-1]["resource"] = 1
    return goals


def _rules(dice: Random, objective: str) -> dict[str, Any]:
    per = dice.choice(["agent", "zone"])
    keys = {key for key, chance in RULES.items() if dice.random() < chance}
    has_plan = "current_plan" in keys
    copies = [dice.choice([1, 1, 1, 2]) if "copies" in keys else 1 for _ in JOBS]
    every = {
        "unassigned_cost": [_cost(dice, objective, 0.3) for _ in JOBS],
        "pinned": {"0": 0},
        "together": [dice.sample(JOBS, 2)],
        "current_plan": [dice.sample(AGENTS, most - (dice.random() < 0.2)) for most in copies],
        "move_cost": dice.choice([1.25, [dice.randint(0, 400) / 100 for _ in JOBS]]),
        "max_moves": dice.randint(1, 4),
        "copies": copies,
        "apart": [dice.sample(JOBS, 3)],
        "spread": [{"jobs": dice.sample(JOBS, 4), "per": per, "max": 2}],
        "min_jobs": [dice.choice([0, 1, 3]) for _ in AGENTS],
        "max_jobs": [dice.choice([None, 2, 4]) for _ in AGENTS],
        "min_use": [[dice.choice([0, 0, 4.5, 7]) for _ in AGENTS] for _ in range(2)],
        "opening_cost": [dice.choice([None, 0, 6.5, 20]) for _ in AGENTS],
        "max_open": dice.choice([2, 3]),
        "limits": [_limit(dice, has_plan) for _ in range(dice.randint(1, 3))],
        "setups": [
            {"jobs": dice.sample(JOBS, 3), "cost": dice.randint(0, 60) / 10, "demand": [1.5, 0]}
            for _ in range(2)
        ],
        "goals": _goals(dice, objective, has_plan),
    }
    if "limits" in keys and objective not in OBJECTIVES[:2]:
        keys.add("goals")
    if "copies" in keys:
        keys -= {"unassigned_cost", "together"}
    if not has_plan:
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
