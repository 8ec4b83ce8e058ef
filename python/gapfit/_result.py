"""What a search or a check gives back. The fields are those of the command's JSON."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from . import _native

Path = str | os.PathLike[str]


class GapfitWarning(UserWarning):
    """Something in the input was assumed, ignored or rounded."""


def warn(messages: Iterable[str], stacklevel: int) -> None:
    """Issue warnings as if from `stacklevel` calls above the caller."""
    for message in messages:
        warnings.warn(message, GapfitWarning, stacklevel=stacklevel + 2)


def from_json(kind: Any, text: str, **more: Any) -> Any:
    """Make a dataclass from the JSON fields that it has."""
    found = json.loads(text) | more
    return kind(**{it.name: found[it.name] for it in fields(kind)})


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
        return {**vars(self), "_solved": None}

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
