"""A problem, from tables or from a file."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypedDict, Unpack

from . import _native
from ._result import Members, Path, Result, warn

Table = Any
"""A list, an array, a sparse matrix, a pandas object, a dictionary by name or one number."""


class Keys(TypedDict, total=False):
    """The keys of matrix JSON, but for `cost`."""

    demand: Table
    capacity: Table
    objective: str | None
    goals: Sequence[str | Mapping[str, Any]] | None
    agents: int | Table
    jobs: int | Table
    pairs: Table
    unassigned_cost: Table
    pinned: Table
    together: Table
    apart: Table
    spread: Sequence[Mapping[str, Any]] | None
    limits: Sequence[Mapping[str, Any]] | None
    setups: Sequence[Mapping[str, Any]] | None
    copies: Table
    min_jobs: Table
    max_jobs: Table
    min_use: Table
    opening_cost: Table
    zone: Table
    max_open: int | None
    current_plan: Table | Result | Path
    move_cost: Table
    max_moves: int | None
    version: int | None
    description: Any


_KEYS = frozenset(["$schema", *Keys.__annotations__])


class Problem:
    """A problem that has been checked, and can be solved many times.

    It takes the arguments of `solve` that state a problem.

    >>> Problem([[4, 1], [2, 5]], max_jobs=1, agents=["Ida", "Jo"])
    <Problem: 2 jobs, 2 agents, 0 resources; min-cost; rules: max jobs>
    """

    _native: _native.Problem
    _members: Members
    """The labels of the agents, the jobs and the resources, in their own types."""

    def __init__(self, cost: Table = None, **keys: Unpack[Keys]) -> None:
        vars(self).update(vars(stated_problem(cost, keys)))

    @property
    def objective(self) -> str:
        """What is optimised first, such as `min-cost`."""
        return self._native.objective()

    @property
    def agents(self) -> Sequence[str] | range:
        """The agents' names, or their indices if they have none."""
        return _names(self._native, 0)

    @property
    def jobs(self) -> Sequence[str] | range:
        """The jobs' names, or their indices if they have none."""
        return _names(self._native, 1)

    @property
    def resources(self) -> Sequence[str] | range:
        """The resources' names, or their indices if they have none."""
        return _names(self._native, 2)

    def replace(self, **changes: Table) -> Problem:
        """Return a copy with other values for some arguments. `None` takes one away.

        >>> from gapfit import solve
        >>> problem = Problem([[1, 1], [3, 4]], agents=["Ida", "Jo"])
        >>> solve(problem).objective, solve(problem.replace(max_jobs={"Ida": 1})).objective
        (2, 4)
        """
        _check_keys(changes.keys() - {"cost"})
        return _changed(self, changes)

    def to_json(self) -> str:
        """Return the problem as a JSON file that the command reads."""
        return self._native.to_json()

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_json, (self.to_json(), self._members)

    def __repr__(self) -> str:
        return f"<Problem: {self._native.overview()}>"


def _names(native: _native.Problem, which: int) -> Sequence[str] | range:
    count, names = native.names(which)
    return names or range(count)


def _wrap(native: _native.Problem, labels: Sequence[Any] = (None, None, None)) -> Problem:
    problem = Problem.__new__(Problem)
    problem._native = native
    problem._members = [own or _names(native, which) for which, own in enumerate(labels)]
    return problem


def _from_json(text: str, members: Sequence[Any] = (None, None, None)) -> Problem:
    return _wrap(Problem(**json.loads(text, parse_float=Decimal))._native, members)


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
    hints = [objective, encoding, decimal]
    stated = [(str(name), str(role)) for name, role in (roles or {}).items()]
    native, warnings = _native.Problem.read(path, instance, sheets, hints, stated, agents)
    warn(warnings)
    return _wrap(native)


def stated_problem(source: Any, keys: Mapping[str, Any]) -> Problem:
    """Return the problem in a table of costs, a `Problem` or a file, with `keys` applied."""
    _check_keys(keys.keys())
    stated = {key: value for key, value in keys.items() if value is not None}
    if isinstance(source, Problem):
        return _changed(source, stated)
    if isinstance(source, str | os.PathLike):
        objective = None if "goals" in stated else stated.pop("objective", None)
        agents = stated.pop("agents") if isinstance(stated.get("agents"), int) else None
        return _changed(read(source, objective=objective, agents=agents), stated)
    plan = stated.pop("current_plan", None)
    problem = _from_tables(stated if source is None else {"cost": source, **stated})
    return problem if plan is None else _with_plan(problem, plan)


def _check_keys(keys: Any) -> None:
    for key in keys - _KEYS:
        from difflib import get_close_matches

        hint = "".join(f": did you mean {it!r}?" for it in get_close_matches(key, _KEYS, 1))
        raise TypeError(f"unexpected keyword argument {key!r}{hint}")


# The functions below import NumPy only when they run, as the command has no use for it.


def _from_tables(keys: dict[str, Any]) -> Problem:
    from ._axis import Axes
    from ._tables import Tables

    axes = Axes()
    if not any(_is_named_json(keys.get(key)) for key in ("agents", "jobs")):
        Tables(keys, axes)
    labels = [axis.labels() for axis in axes.all]
    return _wrap(_native.Problem(keys, labels, None), labels)


def _is_named_json(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, Mapping) for item in value[:1])


def _changed(problem: Problem, changes: dict[str, Any]) -> Problem:
    plan = changes.get("current_plan")
    if changes.keys() - {"current_plan"} or (changes and plan is None):
        from ._changes import changed_keys

        keys, labels = changed_keys(problem._native, problem._members, changes)
        problem = _wrap(_native.Problem(keys, labels, problem._native), labels)
    return problem if plan is None else _with_plan(problem, plan)


def _with_plan(problem: Problem, plan: Any) -> Problem:
    from ._plans import native_plan

    plan = native_plan("current_plan", plan, *problem._members[:2])
    native, warnings = problem._native.with_current_plan(plan)
    warn(warnings)
    return _wrap(native, problem._members)
