"""Check gapfit's files with other programs: its LP models with HiGHS, its JSON with the schema."""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import highspy  # type: ignore[import-not-found, unused-ignore]
import jsonschema  # type: ignore[import-untyped, unused-ignore]
from random_problems import RULES, random_problem

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "cli/tests/fixtures/version-1"
RANDOM_PROBLEMS = 150
# HiGHS's tolerance, which also covers gapfit's rounding of a utilisation.
TOLERANCE = 1e-5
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
                validator.validate(json.loads(gapfit("convert", problem, "--to", form)))
            gapfit("convert", problem, "--to", "lp", "--output", model)
            theirs, result = highs_optimum(model), json.loads(gapfit("solve", problem, "--json"))
            ours = result["objective"]
            if ours != theirs and not (
                theirs is not None
                and ours is not None
                and math.isclose(ours, theirs, abs_tol=TOLERANCE)
            ):
                sys.exit(f"{problem.name}: gapfit finds {ours}, and HiGHS {theirs}")
            statuses.append(result["status"])
            if ours is not None and problem.stem.startswith("random"):
                unmet -= json.loads(problem.read_text()).keys()
    if unmet:
        sys.exit(f"no feasible problem has {sorted(unmet)}")
    infeasible = statuses.count("infeasible")
    print(f"HiGHS agrees on {len(statuses)} problems, of which {infeasible} are infeasible")


if __name__ == "__main__":
    main()
