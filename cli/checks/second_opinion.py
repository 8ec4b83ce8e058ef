"""Check gapfit's files with other programs: its LP models with HiGHS, its JSON with the schema."""

import json
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import highspy  # type: ignore[import-not-found, unused-ignore]
import jsonschema  # type: ignore[import-untyped, unused-ignore]

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "cli/tests/fixtures/version-1"
RANDOM_PROBLEMS = 40
INFEASIBLE = 3


def gapfit(*words: str | Path) -> str:
    done = subprocess.run([sys.argv[1], *words], capture_output=True, text=True, check=False)
    if done.returncode not in (0, INFEASIBLE):
        sys.exit(f"gapfit {words} ended with {done.returncode}: {done.stderr}")
    return done.stdout


def highs_optimum(model: Path) -> float | None:
    """Return the optimum, or None if the model is infeasible."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    if highs.readModel(str(model)) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS cannot read {model}")
    highs.run()
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if status != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS ended with {status}")
    return float(highs.getInfo().objective_function_value)


def random_problem(seed: int) -> dict[str, Any]:
    """Make a problem with decimals and every rule, which may be infeasible."""
    dice, agents, jobs = random.Random(seed), range(3), range(9)
    objective = ["min-cost", "max-profit", "min-max-load"][seed % 3]
    is_sum = objective != "min-max-load"

    def cost(chance: float) -> float | None:
        return dice.randint(-500 * is_sum, 2000) / 100 if dice.random() < chance else None

    costs = [[cost(0.85) for _ in jobs] for _ in agents]
    return {
        "objective": objective,
        "cost": costs,
        "demand": [[[dice.randint(5, 60) / 10 for _ in jobs] for _ in agents] for _ in range(2)],
        "capacity": [[dice.randint(80, 170) / 10 for _ in agents] for _ in range(2)],
        "unassigned_cost": [cost(0.3 * is_sum) for _ in jobs],
        "pinned": {} if costs[0][0] is None else {"0": 0},
        "max_jobs": [dice.choice([None, 3, 4]) for _ in agents],
        "together": [dice.sample(jobs, 2)],
        "apart": [dice.sample(jobs, 3)],
    }


def problems(scratch: Path) -> Iterator[Path]:
    yield from sorted((ROOT / "examples").iterdir())
    yield from (FIXTURES / name for name in ("named.json", "matrix.json", "workbook.xlsx"))
    for seed in range(RANDOM_PROBLEMS):
        path = scratch / f"random-{seed}.json"
        path.write_text(json.dumps(random_problem(seed)))
        yield path


def main() -> None:
    schema = json.loads((ROOT / "docs/problem.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for wrong in (
        '{"cost": [], "pined": {}}',
        '{"cost": [[true]]}',
        '{"agents": [{}], "jobs": []}',
    ):
        if validator.is_valid(json.loads(wrong)):
            sys.exit(f"the schema accepts {wrong}")

    statuses = []
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.lp")
        for problem in problems(Path(folder)):
            if problem.suffix == ".json":
                validator.validate(json.loads(problem.read_text(encoding="utf-8")))
            for form in ("json", "matrix-json"):
                validator.validate(json.loads(gapfit("convert", problem, "--to", form)))
            gapfit("convert", problem, "--to", "lp", "--output", model)
            theirs, result = highs_optimum(model), json.loads(gapfit("solve", problem, "--json"))
            ours = result["objective"]
            if ours != theirs and not (
                theirs is not None and ours is not None and math.isclose(ours, theirs, abs_tol=1e-5)
            ):
                sys.exit(f"{problem.name}: gapfit finds {ours}, and HiGHS {theirs}")
            statuses.append(result["status"])
    infeasible = statuses.count("infeasible")
    print(f"HiGHS agrees on {len(statuses)} problems, of which {infeasible} are infeasible")


if __name__ == "__main__":
    main()
