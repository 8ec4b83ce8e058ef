"""Check gapfit's files with other programs: its LP models with HiGHS, its JSON with the schema."""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import highspy  # type: ignore[import-not-found, unused-ignore]
import jsonschema  # type: ignore[import-untyped, unused-ignore]
from random_problems import RULES, random_problem

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "cli/tests/fixtures/version-1"
RANDOM_PROBLEMS = 200
# HiGHS's tolerance, which also covers gapfit's rounding of a utilisation.
TOLERANCE = 1e-5
INFEASIBLE = 3
# With its usual slack, a later goal could gain from a utilisation one millionth too high.
STRICT = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-9}


def gapfit(*words: str | Path) -> str:
    done = subprocess.run([sys.argv[1], *words], capture_output=True, text=True, check=False)
    if done.returncode not in (0, INFEASIBLE):
        sys.exit(f"gapfit {words} ended with {done.returncode}: {done.stderr}")
    return done.stdout


def allowance(goal: dict[str, Any], best: float) -> float:
    """Return the worst value that a goal leaves to later ones, where less is better."""
    if goal["objective"] == "min-max-utilisation":
        best = math.ceil(best * 1e6 - 1e-3) / 1e6
    enough = sign(goal) * goal["enough"] if "enough" in goal else -math.inf
    return float(max(best + abs(best) * goal.get("within", 0), enough))


def sign(goal: dict[str, Any]) -> int:
    return -1 if goal["objective"].startswith("max") else 1


def highs_optima(model: Path, goals: list[dict[str, Any]]) -> list[float] | None:
    """Return each goal's optimum under the earlier ones, or None if the model is infeasible."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for option, value in {"output_flag": False, "mip_rel_gap": 0, **STRICT}.items():
        highs.setOptionValue(option, value)
    if highs.readModel(str(model)) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS cannot read {model}")
    optima: list[float] = []
    for rank, goal in enumerate(goals, 1):
        if optima:
            earlier = goals[rank - 2]
            last, this = (highs.getColByName(f"goal_{at}")[1] for at in (rank - 1, rank))
            worst = allowance(earlier, sign(earlier) * optima[-1]) + 1e-7
            highs.addRow(-highspy.kHighsInf, worst, 1, [last], [sign(earlier)])
            highs.changeColsCost(2, [last, this], [0, 1])
            senses = {1: highspy.ObjSense.kMinimize, -1: highspy.ObjSense.kMaximize}
            highs.changeObjectiveSense(senses[sign(goal)])
        highs.run()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible and not optima:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            sys.exit(f"HiGHS ended with {status}")
        optima.append(float(highs.getInfo().objective_function_value))
    return optima


def agrees(goals: list[dict[str, Any]], optima: list[float] | None, result: dict[str, Any]) -> bool:
    """Return whether each goal is as good as it has to be, and no bound passes its optimum."""
    if optima is None or result["objective"] is None:
        return optima is None and result["objective"] is None
    for goal, optimum, ours in zip(goals, optima, result["goals"], strict=True):
        best, value = sign(goal) * optimum, sign(goal) * ours["value"]
        bound = -math.inf if ours["bound"] is None else sign(goal) * ours["bound"]
        if (
            not bound - TOLERANCE
            <= best
            <= value + TOLERANCE
            <= allowance(goal, best) + 2 * TOLERANCE
        ):
            return False
    return True


def problems(scratch: Path) -> Iterator[Path]:
    yield from sorted((ROOT / "examples").iterdir())
    page = (ROOT / "docs/modelling.md").read_text(encoding="utf-8")
    for number, (kind, text) in enumerate(re.findall(r"```(json|csv)\n(.*?)```", page, re.DOTALL)):
        path = scratch / f"model-{number}.{kind}"
        path.write_text(text, encoding="utf-8")
        yield path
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
        '{"agents": 1, "jobs": 1, "copies": [0]}',
        '{"cost": [[1]], "spread": [{"jobs": [0], "per": "rack", "max": 1}]}',
        '{"cost": [[1]], "limits": [{"of": "jobs"}]}',
        '{"cost": [[1]], "goals": ["least-moves"]}',
    ):
        if validator.is_valid(json.loads(wrong)):
            sys.exit(f"the schema accepts {wrong}")

    statuses = []
    unmet = set(RULES)
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.lp")
        for problem in problems(Path(folder)):
            if problem.suffix == ".json":
                validator.validate(json.loads(problem.read_text(encoding="utf-8")))
            for form in ("json", "matrix-json"):
                converted = json.loads(gapfit("convert", problem, "--to", form))
                validator.validate(converted)
            stated = converted.get("goals") or [converted["objective"]]
            goals = [{"objective": it} if isinstance(it, str) else it for it in stated]
            gapfit("convert", problem, "--to", "lp", "--output", model)
            theirs = highs_optima(model, goals)
            result = json.loads(gapfit("solve", problem, "--json"))
            if not agrees(goals, theirs, result):
                sys.exit(f"{problem.name}: gapfit finds {result['goals']}, and HiGHS {theirs}")
            statuses.append(result["status"])
            if theirs is not None and problem.stem.startswith("random"):
                unmet -= json.loads(problem.read_text()).keys()
    if unmet:
        sys.exit(f"no feasible problem has {sorted(unmet)}")
    infeasible = statuses.count("infeasible")
    print(f"HiGHS agrees on {len(statuses)} problems, of which {infeasible} are infeasible")


if __name__ == "__main__":
    main()
