"""A problem, from tables or from a file."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypedDict, Unpack

from . import _native
from ._result import Path, Result, warn

Table = Any
"""A list, an array, a sparse matrix, a pandas object or a dictionary by name."""


class Keys(TypedDict, total=False):
    """The keys of matrix JSON, but for `cost`."""

    demand: Table
    capacity: Table
    objective: str | None
    agents: int | Table
    jobs: int | Table
    pairs: Table
    unassigned_cost: Table
    pinned: Table
    together: Table
    apart: Table
    spread: Sequence[Mapping[str, Any]] | None
    copies: Table
    min_jobs: Table
    max_jobs: Table
    min_use: Table
    opening_cost: Table
    zone: Table
    max_open: int | None
    current_plan: Table | Result | Path
    move_cost: float | None
    max_moves: int | None
    version: int | None
    description: Any


_FLAGS = ("objective", "move_cost", "max_moves", "current_plan")


class Problem:
    """A problem that has been checked, and can be solved many times.

    It takes the arguments of `solve` that state a problem.

    >>> Problem([[4, 1], [2, 5]], max_jobs=[1, 1], agents=["Ida", "Jo"])
    <Problem: 2 jobs, 2 agents, 0 resources; min-cost; rules: max jobs>
    """

    _native: _native.Problem

    def __init__(self, cost: Table = None, **keys: Unpack[Keys]) -> None:
        self._native = native_problem(cost, keys)

    @property
    def objective(self) -> str:
        """What is optimised, such as `min-cost`."""
        return self._native.objective()

    @property
    def agents(self) -> Sequence[str] | range:
        """The agents' names, or their indices if they have none."""
        return self._names(0)

    @property
    def jobs(self) -> Sequence[str] | range:
        """The jobs' names, or their indices if they have none."""
        return self._names(1)

    @property
    def resources(self) -> Sequence[str] | range:
        """The resources' names, or their indices if they have none."""
        return self._names(2)

    def _names(self, which: int) -> Sequence[str] | range:
        count, names = self._native.names(which)
        return names or range(count)

    def to_json(self) -> str:
        """Return the problem as a JSON file that the command reads."""
        return self._native.to_json()

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_json, (self.to_json(),)

    def __repr__(self) -> str:
        return f"<Problem: {self._native.overview()}>"


def _from_json(text: str) -> Problem:
    return Problem(**json.loads(text, parse_float=Decimal))


def read(
    path: Path,
    *,
    instance: int | None = None,
    sheet: str | Sequence[str] = (),
    objective: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    roles: Mapping[str, str | float] | None = None,
    agents: int | None = None,
) -> Problem:
    """Read a problem from a file in any of the command's formats, or from a folder of CSV files.

    The keywords are the command's flags of those names, and `roles` is `--as`, as in
    `{"Max": "job"}`. `instance` counts from 1.
    """
    if instance is not None and instance < 1:
        raise ValueError("instance: they count from 1")
    if agents is not None and agents < 1:
        raise ValueError("agents: there is at least 1")
    sheets = [sheet] if isinstance(sheet, str) else list(sheet)
    problem = Problem.__new__(Problem)
    hints = [objective, encoding, decimal]
    stated = [(str(name), str(role)) for name, role in (roles or {}).items()]
    problem._native = _native.Problem.read(path, instance, sheets, hints, stated, agents)
    warn(problem._native.warnings, 1)
    return problem


def native_problem(source: Any, keys: Mapping[str, Any]) -> _native.Problem:
    """Return the problem in a table of costs, a `Problem` or a file, with `keys` applied."""
    from ._tables import Tables
    from ._values import simplify

    known = ["$schema", *Keys.__annotations__]
    for key in (key for key in keys if key not in known):
        from difflib import get_close_matches

        hint = "".join(f": did you mean {it!r}?" for it in get_close_matches(key, known, 1))
        raise TypeError(f"unexpected keyword argument {key!r}{hint}")
    stated = {key: value for key, value in keys.items() if value is not None}
    flags = {key: stated.pop(key) for key in _FLAGS if key in stated}
    if isinstance(source, Problem | str | os.PathLike):
        for key in stated:
            raise TypeError(f"{key}: a finished problem can change only in {', '.join(_FLAGS)}")
        if isinstance(source, Problem):
            problem = source._native
        else:
            problem = read(source, objective=flags.pop("objective", None))._native
    else:
        if "objective" in flags:
            stated["objective"] = flags.pop("objective")
        tables = Tables(stated if source is None else {"cost": source, **stated})
        problem = _native.Problem(tables.keys, tables.names(), simplify)
    if not flags:
        return problem
    plan = native_plan(flags.pop("current_plan"), problem) if "current_plan" in flags else None
    texts = [as_text(key, flags[key]) if key in flags else None for key in _FLAGS[:3]]
    problem = problem.changed(texts, plan, simplify)
    warn(problem.warnings, 2)
    return problem


def as_text(argument: str, value: Any) -> str:
    """Return a number or a word as the command would be given it."""
    if not isinstance(value, str | numbers.Real | Decimal):
        raise TypeError(f"{argument}: expected a number or a word, not {type(value).__name__}")
    if isinstance(value, numbers.Rational) and not isinstance(value, numbers.Integral):
        value = float(value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def native_plan(plan: Any, problem: _native.Problem) -> Any:
    """Return a plan as a path, or as what a JSON plan holds."""
    if isinstance(plan, str | os.PathLike):
        return plan
    if isinstance(plan, Result):
        if plan.assignment is None:
            raise ValueError(f"the result is {plan.status}, and has no plan")
        return {"plan": plan.plan, "assignment": plan.assignment}
    if hasattr(plan, "columns"):
        return {"plan": plan.to_dict("records")}
    if hasattr(plan, "iloc") and list(plan.index) == list(range(len(plan))):
        plan = plan.tolist()
    if hasattr(plan, "items"):
        places = plan.items()
    elif isinstance(plan, list | tuple) and any(isinstance(it, Mapping) for it in plan[:1]):
        return {"plan": plan}
    elif isinstance(plan, list | tuple) and any(isinstance(it, str) for it in plan):
        count, names = problem.names(1)
        if len(plan) != count:
            raise ValueError(f"the plan has {len(plan)} entries, but there are {count} jobs")
        places = zip(names or range(count), plan, strict=True)
    else:
        return {"assignment": plan}
    copies = ((job, at if isinstance(at, list | tuple | set) else [at]) for job, at in places)
    return {"plan": [{"job": job, "agent": agent} for job, agents in copies for agent in agents]}
