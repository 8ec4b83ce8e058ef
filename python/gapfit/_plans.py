"""Turns a plan in any form into a path, each job's indices, or rows of `job` and `agent`."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._axis import are_positions
from ._result import Indices, Result
from ._values import is_labelled, is_list, is_pandas, is_whole, labels_and_items

Members = Sequence[Any]
"""The labels of the agents or of the jobs, or a range if they have none."""


def native_plan(argument: str, plan: Any, agents: Members, jobs: Members) -> Any:
    if isinstance(plan, str | os.PathLike | Indices):
        return plan
    names = _Names(agents), _Names(jobs)
    if isinstance(plan, Result):
        return _from_result(plan, *names)
    if is_pandas(plan, 2):
        wanted = [it for it in plan.columns if str(it).strip().lower() in ("job", "agent")]
        plan = plan[wanted].rename(columns=lambda it: it.strip().lower()).to_dict("records")
    elif is_labelled(plan):
        labels, places = labels_and_items(plan)
        is_by_position = len(labels) == len(jobs) and are_positions(labels, len(jobs))
        if is_by_position and {str(it) for it in labels} != names[1].texts:
            labels = [jobs[at] for at in labels]
        return _rows(zip(labels, places, strict=True), *names)
    if not is_list(plan) or isinstance(plan, set | frozenset):
        raise TypeError(f"{argument}: expected a plan, not {type(plan).__name__}")
    if isinstance(next(iter(plan), None), Mapping):
        return [_named_row(row, *names) for row in plan]
    if _holds_indices(argument, plan, names[0]):
        return plan
    if len(plan) != len(jobs):
        raise ValueError(f"{argument}: there are {len(plan)} entries for {len(jobs)} jobs")
    return _rows(zip(jobs, plan, strict=True), *names)


class _Names:
    """Gives a label or a position the name by which native code knows it."""

    def __init__(self, members: Members) -> None:
        self.members = members
        self.are_given = not isinstance(members, range)
        self._by_label = {label: str(label) for label in members} if self.are_given else {}
        self.texts = set(self._by_label.values())
        self.are_numbers = any(text.lstrip("-").isdigit() for text in self.texts)

    def __contains__(self, item: Any) -> bool:
        return isinstance(item, Hashable) and item in self._by_label

    def of(self, item: Any) -> Any:
        if item in self:
            return self._by_label[item]
        item = _whole_if_it_is(item)
        if self.are_given and not self.are_numbers and are_positions([item], len(self.members)):
            return str(self.members[item])
        return item

    def places(self, entry: Any) -> Iterable[Any]:
        """Return a job's agents."""
        return entry if is_list(entry) and not (type(entry) is tuple and entry in self) else [entry]


def _whole_if_it_is(item: Any) -> Any:
    """Beside a gap, pandas turns whole numbers into floats."""
    return int(item) if isinstance(item, float) and item.is_integer() else item


def _rows(entries: Iterable[tuple[Any, Any]], agents: _Names, jobs: _Names) -> list[Any]:
    pairs = ((job, agent) for job, entry in entries for agent in agents.places(entry))
    return [{"job": jobs.of(job), "agent": agents.of(agent)} for job, agent in pairs]


def _named_row(row: Any, agents: _Names, jobs: _Names) -> Any:
    names = {"job": jobs, "agent": agents}
    if not isinstance(row, Mapping):
        return row
    return {key: names[key].of(item) if key in names else item for key, item in row.items()}


def _from_result(result: Result, agents: _Names, jobs: _Names) -> Any:
    """Labels count where both have some. A table's default labels are also labels to another's."""
    if result.assignment is None:
        raise ValueError(f"the result is {result.status}, and has no plan")
    sides = list(zip(result._members[:2], [agents, jobs], strict=True))
    if all(isinstance(own, range) and not other.are_given for own, other in sides):
        return result.assignment
    labels = []
    for own, other in sides:
        are_comparable = isinstance(own, range) != other.are_given or all(
            are_positions(it, len(it)) for it in [own, other.members]
        )
        if not are_comparable and len(own) != len(other.members):
            return result.assignment
        labels.append(own if are_comparable else other.members)
    rows = result._rows(labels[0], labels[1])
    return [{"job": str(job), "agent": None if at is None else str(at)} for job, at in rows]


def _holds_indices(argument: str, plan: Any, agents: _Names) -> bool:
    """Tell whether a list has the agents' positions rather than their names."""
    if not agents.are_given:
        return True
    entries = {it for entry in plan for it in agents.places(entry) if isinstance(it, Hashable)}
    entries = set(map(_whole_if_it_is, entries))
    numbers: list[Any] = [it for it in entries if is_whole(it)]
    if any(isinstance(it, str) or (it in agents and not is_whole(it)) for it in entries):
        return False
    if not agents.are_numbers:
        return True
    if not are_positions(numbers, len(agents.members)):
        return False
    differs = any(str(agents.members[it]) != str(it) for it in numbers)
    if differs and all(str(it) in agents.texts for it in numbers):
        raise ValueError(
            f"{argument}: the numbers could be the agents' names or their positions: give a "
            "Result, or a dictionary or series from jobs to the agents' names"
        )
    return True
