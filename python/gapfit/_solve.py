"""Solving a problem, and judging a plan."""

from __future__ import annotations

import json
import math
import numbers
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, Unpack

from . import _native
from ._problem import Keys, Problem, Table, stated_problem
from ._result import Check, Interrupted, Path, Progress, Result, from_json, warn


def solve(
    cost: Table | Problem | Path = None,
    *,
    time_limit: float | None = None,
    work_limit: float | None = None,
    target_objective: float | None = None,
    target_gap: float | str | None = None,
    algorithm: str = "auto",
    param: Mapping[str, float | str] | None = None,
    seed: int = 0,
    threads: int = 1,
    workspace: int | str | None = None,
    callback: Callable[[Progress], object] | None = None,
    output: Path | None = None,
    report: Path | None = None,
    **keys: Unpack[Keys],
) -> Result:
    """Find the best plan for a table of costs by `[agent][job]`, a `Problem` or a file.

    `keys` are those of matrix JSON: `demand`, `capacity`, `objective` and the rules. `None`, NaN
    and infinity forbid a pair. `current_plan` is a plan to start from. The other keywords are the
    flags of `gapfit solve`. Without a limit, the same call always gives the same plan.

    `callback` hears the progress, and ends the search by returning true. Ctrl-C raises
    `Interrupted`, which has the result so far.

    >>> result = solve([[1, 1, 4], [3, 2, 1]], apart=[(0, 1)], time_limit=10)
    >>> result.status, result.objective, result.bound, result.assignment
    ('optimal', 4, 4, [0, 1, 1])
    >>> solve([5, 3, 2], agents=2, objective="min-max-load").objective
    5
    """
    if callback is not None and not callable(callback):
        raise TypeError(f"callback: expected a function, not {type(callback).__name__}")
    if param is not None and not isinstance(param, Mapping):
        raise TypeError(f"param: expected a dictionary, not {type(param).__name__}")
    given = {
        "time_limit": 1e15
        if isinstance(time_limit, float) and time_limit == math.inf
        else time_limit,
        "work_limit": work_limit,
        "target_objective": target_objective,
        "target_gap": target_gap,
        "algorithm": algorithm,
        "seed": seed,
        "threads": threads,
        "workspace": workspace,
    }
    flags = {name: _as_text(name, value) for name, value in given.items() if value is not None}
    settings = [f"{name}={_as_text(f'param[{name!r}]', it)}" for name, it in (param or {}).items()]

    def listen(seconds: float, *figures: str | None) -> object:
        objective, bound = (json.loads(figure or "null") for figure in figures)
        return callback and callback(Progress(seconds=seconds, objective=objective, bound=bound))

    problem = stated_problem(cost, keys)
    problem._native.check_files(output, report)
    solved, raised = _native.solve(
        problem._native, flags, settings, None if callback is None else listen
    )
    result: Result = from_json(Result, solved.json(), _solved=solved, _members=problem._members)
    if raised is not None and not isinstance(raised, KeyboardInterrupt):
        raise raised
    is_unwritten = output is not None and not solved.save_plan(output)
    if report is not None:
        solved.save_report(report)
    if raised is not None:
        raise Interrupted(result)
    warn(result.warnings)
    if is_unwritten:
        warn([f"there is no feasible plan, so {output} was not written"])
    return result


def check(cost: Table | Problem | Path, plan: Table | Result | Path, **keys: Unpack[Keys]) -> Check:
    """Judge a plan on the exact numbers. The problem is stated as for `solve`.

    A plan is each job's agent, a dictionary from jobs to agents, a `Result` or a file.

    >>> verdict = check([[1, 1], [3, 2]], [0, 0], max_jobs=[1, 1])
    >>> verdict.feasible, verdict.objective, verdict.violations[0]["kind"]
    (False, 2, 'max-jobs')
    """
    from ._plans import native_plan

    problem = stated_problem(cost, keys)
    text, summary = problem._native.check(native_plan("plan", plan, *problem._members[:2]))
    verdict: Check = from_json(Check, text, _summary=summary)
    warn(verdict.warnings)
    return verdict


def _as_text(argument: str, value: Any) -> str:
    """Return a number or a word as the command would be given it."""
    if type(value) in (str, int, float):
        return str(value)
    if not isinstance(value, str | numbers.Real | Decimal):
        raise TypeError(f"{argument}: expected a number or a word, not {type(value).__name__}")
    if isinstance(value, numbers.Rational) and not isinstance(value, numbers.Integral):
        value = float(value)
    return str(value).lower() if isinstance(value, bool) else str(value)
