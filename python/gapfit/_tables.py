"""Turns the tables of a problem, with their labels, into those of matrix JSON."""

from collections.abc import Callable, Mapping, Set
from typing import Any

import numpy as np

from ._axis import Axes, are_positions
from ._rules import resolve_rules
from ._sparse import list_pairs
from ._values import (
    array_of,
    check_size,
    is_labelled,
    is_list,
    is_pandas,
    is_sparse,
    is_table,
    labels_and_items,
)

_PER_AGENT = ("min_jobs", "max_jobs", "opening_cost", "zone")
_PER_JOB = ("unassigned_cost", "copies", "move_cost")


class Tables:
    """Changes `keys` in place, and leaves their labels in `axes`."""

    def __init__(self, keys: dict[str, Any], axes: Axes) -> None:
        self.keys = keys
        self.agents, self.jobs, self.resources = axes.all
        self._rows_by_resource: list[str] = []
        for key, value in keys.items():
            if is_list(value):
                check_size(len(value), f"{key}: ")
        self._members()
        # In this order, as the first table with labels gives them to the axis.
        for key, convert in _CONVERTERS.items():
            if key in keys:
                keys[key] = convert(self, key, keys[key])
        resolve_rules(keys, axes)
        for axis in axes.all:
            axis.check_order_is_known()
        self._fill_in_size()
        list_pairs(keys)

    def _members(self) -> None:
        for key, axis in [("agents", self.agents), ("jobs", self.jobs)]:
            members = self.keys.get(key)
            if isinstance(members, Mapping | set | frozenset) or is_pandas(members, 2):
                found = type(members).__name__
                raise TypeError(f"{key}: expected a number or a list of names, not a {found}")
            if hasattr(members, "__len__") and not isinstance(members, str):
                axis.adopt(key, self.keys[key])
                self.keys[key] = axis.size
            elif isinstance(members, int | np.integer):
                axis.size = int(members)

    def _pair_table(self, argument: str, table: Any) -> Any:
        """Align `[agent][job]` or `[job]`."""
        if is_sparse(table) or (isinstance(table, np.ndarray) and table.ndim == 2):
            if table.ndim != 2:
                raise ValueError(f"{argument}: a sparse matrix needs a row for each agent")
            self.agents.runs_along(argument, table.shape[0])
            self.jobs.runs_along(argument, table.shape[1])
            return table
        if isinstance(table, list) and not table:
            return table
        if is_pandas(table, 2):
            return self._frame(argument, table)
        if not _has_rows(table):
            if argument == "cost" and is_labelled(table):
                self.jobs.adopt(argument, table.keys())
            return self.jobs.line(argument, table)
        if is_labelled(table) and self._is_by_job(argument, list(table.keys())):
            return _turned(argument, self._rows(argument, table, self.jobs, self.agents))
        return self._rows(argument, table, self.agents, self.jobs)

    def _frame(self, argument: str, frame: Any) -> Any:
        agents, jobs = self.agents, self.jobs
        is_upright = agents.matches(frame.index) or jobs.matches(frame.columns)
        is_turned = not is_upright and (agents.matches(frame.columns) or jobs.matches(frame.index))
        entries = array_of(frame).T if is_turned else array_of(frame)
        sides = [frame.columns, frame.index] if is_turned else [frame.index, frame.columns]
        for dimension, (axis, labels) in enumerate(zip([agents, jobs], sides, strict=True)):
            if argument == "cost":
                axis.adopt(argument, labels)
            order = axis.order(argument, list(labels))
            if order != list(range(len(order))):
                entries = entries.take(order, dimension)
        return entries

    def _is_by_job(self, argument: str, labels: list[Any]) -> bool:
        """Tell what the keys of a dictionary of rows are, by the labels of other arguments."""
        for axis, keys in [(self.agents, ["capacity", *_PER_AGENT]), (self.jobs, ["demand"])]:
            others: list[Any] = [self.keys.get(key) for key in keys if key != argument]
            named = (list(it.keys()) for it in others if is_labelled(it))
            named = (it for it in named if not are_positions(it, len(it)))
            if axis.matches(labels) or any(set(it) <= set(labels) for it in named):
                return axis is self.jobs
        raise ValueError(
            f"{argument}: the keys could be agents or jobs: list them in agents= or jobs="
        )

    def _rows(self, argument: str, table: Any, down: Any, along: Any) -> list[Any]:
        """Align rows, and each of them. A dictionary may leave entries out."""
        rows = down.line(argument, table)
        if along.positions is None and all(isinstance(row, Mapping) for row in rows):
            labels = list(dict.fromkeys(label for row in rows for label in row))
            count = len(labels) if along.size is None else along.size
            along.adopt(argument, range(count) if are_positions(labels, count) else labels)
        return [along.line(f"{argument}[{at}]", row, True) for at, row in enumerate(rows)]

    def _by_resource(self, argument: str, table: Any, line: Callable[[str, Any], Any]) -> Any:
        self._rows_by_resource.append(argument)
        rows = self.resources.line(argument, table)
        return [line(f"{argument}[{at}]", row) for at, row in enumerate(rows)]

    def _names_resources(self, demand: Any) -> bool:
        """Tell whether the keys or columns of `demand` are resources."""
        labels, is_frame = list(demand.keys()), is_pandas(demand, 2)
        capacity: Any = self.keys.get("capacity")
        is_shared = is_labelled(capacity) and set(labels) == set(capacity.keys())
        has_capacity_rows = is_pandas(capacity, 2) or _has_rows(capacity)
        if self.resources.matches(labels) or (is_shared and has_capacity_rows):
            return True
        if self.agents.matches(labels) or self.jobs.matches(labels):
            return False
        if not is_frame and _has_rows(demand):
            return True
        if are_positions(labels, len(labels)):
            return False
        if is_frame and is_shared:
            # Beside a line of capacities the columns are agents, unless those have other names.
            return self.agents.positions is not None or len(labels) == 1
        return self.jobs.matches(demand.index) if is_frame else is_shared

    def _demands(self, argument: str, demand: Any) -> Any:
        if is_labelled(demand):
            if self._names_resources(demand):
                return self._by_resource(argument, demand, self._pair_table)
        elif isinstance(demand, np.ndarray) and demand.ndim > 1:
            self.jobs.runs_along(argument, demand.shape[-1])
            return demand
        elif _has_rows(demand):
            return [self._pair_table(f"{argument}[{at}]", row) for at, row in enumerate(demand)]
        table = self._pair_table(argument, demand)
        return [table] if is_sparse(table) or _has_rows(table) else table

    def _capacities(self, argument: str, table: Any) -> Any:
        """Align `[resource][agent]` or `[agent]`."""
        has_rows = is_pandas(table, 2) or _has_rows(table)
        if is_labelled(table) and self.resources.matches(table.keys()):
            return self._by_resource(argument, table, self.agents.line)
        # Beside a flat `capacity`, the reader would take the resources' demands for the agents'.
        is_known = "demand" not in self.keys or "demand" in self._rows_by_resource
        count = (self.resources.size or 0) if is_known else 0
        if count > 1 and not is_table(table):
            return self._by_resource(argument, [table] * count, self.agents.line)
        if count > 1 and not has_rows and count == self.agents.size:
            raise ValueError(f"{argument}: give a row for each of the {count} resources")
        if has_rows and is_labelled(table) and self.agents.matches(table.keys()):
            rows = self.agents.line(argument, table)
            return _turned(argument, [self.resources.line(argument, row) for row in rows])
        if has_rows:
            return self._by_resource(argument, table, self.agents.line)
        return self.agents.line(argument, table)

    def _per_agent(self, argument: str, table: Any) -> Any:
        return self.agents.line(argument, table, True)

    def _per_job(self, argument: str, table: Any) -> Any:
        return self.jobs.line(argument, table, True)

    def _fill_in_size(self) -> None:
        """State how many agents and jobs there are, and spell out one number for a resource."""
        for key, axis in [("agents", self.agents), ("jobs", self.jobs)]:
            if axis.size is not None:
                self.keys.setdefault(key, axis.size)
        for key in self._rows_by_resource:
            size = (self.jobs if key == "demand" else self.agents).size or 0
            self.keys[key] = [row if is_table(row) else [row] * size for row in self.keys[key]]


_CONVERTERS: dict[str, Callable[[Tables, str, Any], Any]] = {
    "cost": Tables._pair_table,
    "demand": Tables._demands,
    **dict.fromkeys(["capacity", "min_use"], Tables._capacities),
    **dict.fromkeys(_PER_AGENT, Tables._per_agent),
    **dict.fromkeys(_PER_JOB, Tables._per_job),
}


def _has_rows(table: Any) -> bool:
    """Tell whether a list, an array or a dictionary holds tables."""
    if isinstance(table, np.ndarray) and table.dtype != object:
        return table.ndim > 1
    if isinstance(table, Mapping) and not is_sparse(table):
        return any(map(is_table, table.values()))
    if is_pandas(table, 1):
        table = labels_and_items(table)[1]
    return is_list(table) and not isinstance(table, Set) and is_table(next(iter(table), None))


def _turned(argument: str, rows: list[Any]) -> list[Any]:
    if not all(is_list(row) and len(row) == len(rows[0]) for row in rows):
        raise ValueError(f"{argument}: its lists differ in length")
    return list(zip(*rows, strict=True))
