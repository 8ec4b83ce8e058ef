"""What a search or a check gives back. The fields are those of the command's JSON."""

from __future__ import annotations

import json
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from . import _native

Path = str | os.PathLike[str]
Members = Sequence[Sequence[Any]]
"""The labels of the agents, the jobs and the resources, or ranges where they have none."""


class GapfitWarning(UserWarning):
    """Something in the input was assumed, ignored or rounded."""


class Indices(list[Any]):
    """A result's `assignment`: positions, even where the agents' names are numbers."""


def warn(messages: Iterable[str]) -> None:
    """Issue warnings at the line that called the package."""
    for message in messages:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(message, GapfitWarning, stacklevel=level)


def from_json(kind: Any, text: str, **more: Any) -> Any:
    """Make a frozen dataclass from JSON, in a fraction of its constructor's time."""
    made = object.__new__(kind)
    vars(made).update(json.loads(text), **more)
    if getattr(made, "assignment", None) is not None:
        vars(made)["assignment"] = Indices(made.assignment)
    return made


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The best objective and bound so far, each `None` until there is one."""

    seconds: float
    objective: float | None
    bound: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The outcome of `solve`. `print` gives the command's summary, and a notebook shows a table."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float | None
    """Of the plan; an `int` if it is whole."""
    bound: float | None
    """No plan is better than this."""
    gap: float | None
    goals: list[dict[str, Any]]
    """Per stated goal, in order, its `objective`, the plan's `value` and a `bound`."""
    tie_breakers: list[dict[str, Any]]
    """The same for the goals that settle ties by default."""
    broken_limits: list[dict[str, Any]]
    """The soft limits that the plan does not keep: where, by how much and at what price."""
    assignment: list[Any] | None
    """Per job its agent's index, `None` if it is left out, or a list if jobs have copies."""
    plan: list[dict[str, str | None]] | None
    """The same as rows of `job` and `agent`, if the problem has names."""
    moved: list[int]
    infeasibility: dict[str, Any] | None
    least_overloaded: dict[str, Any] | None
    stop: str
    seconds: float
    search_seconds: float
    work: int
    algorithm: str
    seed: int
    threads: int
    workspace: int
    methods: list[str]
    warnings: list[str]
    _solved: _native.Solved | None = field(compare=False)
    _members: Members = field(compare=False)

    @property
    def load(self) -> list[float] | None:
        """Per agent, the sum of its jobs' costs; `None` without a plan."""
        return self._totals[0]

    @property
    def used(self) -> list[list[float]] | None:
        """`[resource][agent]`; `None` without a plan."""
        return self._totals[1]

    @cached_property
    def _totals(self) -> tuple[list[float] | None, list[list[float]] | None]:
        found = json.loads((self._solved and self._solved.check_json()) or "{}")
        return found.get("load"), found.get("used")

    def to_frame(self) -> Any:
        """Return the plan as a pandas frame of `job` and `agent`, with a row for each copy.

        Labels keep their types. A job that is left out has no agent.
        """
        import pandas as pd

        rows = list(self._rows(*self._members[:2]))
        frame = pd.DataFrame(rows, columns=["job", "agent"], dtype=object).infer_objects()
        if frame["agent"].dtype.kind == "f":
            # Beside a gap, whole numbers would turn into floats.
            frame["agent"] = pd.array([agent for _, agent in rows])
        return frame

    def _rows(self, agents: Sequence[Any], jobs: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        if self.assignment is None:
            raise ValueError(f"the result is {self.status}, and has no plan")
        for job, entry in zip(jobs, self.assignment, strict=True):
            for at in (entry or [None]) if isinstance(entry, list) else [entry]:
                yield job, None if at is None else agents[at]

    @property
    def reason(self) -> str | None:
        """Why no plan exists, if the status is `infeasible`.

        >>> import gapfit
        >>> result = gapfit.solve([[1]], demand=[5], capacity=[4])
        >>> result.status, result.reason[:19]
        ('infeasible', 'job 0 fits no agent')
        """
        return None if self.infeasibility is None else str(self.infeasibility["message"])

    def save(self, path: Path) -> None:
        """Write the plan as `.csv`, `.xlsx` or `.json`, or a report as `.html`.

        Raises `ValueError` for a file that the problem was read from, and if there is no plan.
        """
        if self._solved is None:
            raise ValueError("a copied or unpickled result no longer has its problem")
        if os.fspath(path).lower().endswith((".html", ".htm")):
            self._solved.save_report(path)
        elif not self._solved.save_plan(path):
            raise ValueError(f"there is no feasible plan to write to {os.fspath(path)}")

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_totals": self._totals, "_solved": None}

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, objective={self.objective}, bound={self.bound})"

    def __str__(self) -> str:
        return repr(self) if self._solved is None else self._solved.summary().rstrip()

    def _repr_html_(self) -> str | None:
        return self._solved and self._solved.html()


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `result` has the best plan so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


@dataclass(frozen=True, kw_only=True)
class Check:
    """The verdict on a plan. It is true if the plan meets every rule."""

    feasible: bool
    objective: float
    goals: list[dict[str, Any]] = field(repr=False)
    tie_breakers: list[dict[str, Any]] = field(repr=False)
    broken_limits: list[dict[str, Any]] = field(repr=False)
    violations: list[dict[str, Any]]
    """Each has a `kind`, a `message`, and the indices that it concerns."""
    load: list[float] = field(repr=False)
    """Per agent, the sum of its jobs' costs."""
    used: list[list[float]] = field(repr=False)
    """`[resource][agent]`."""
    warnings: list[str] = field(repr=False)
    _summary: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.feasible

    def __str__(self) -> str:
        return self._summary.rstrip()
