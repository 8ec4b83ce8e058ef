"""Turns names, pandas objects and sparse matrices into the keys of matrix JSON.

Neither pandas nor SciPy is imported: their objects are known by their methods.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._axis import Axis, is_list, is_pandas, is_sparse
from ._values import check_capacities, check_size

_PER_AGENT = ("min_jobs", "max_jobs", "opening_cost", "zone")
_PER_JOB = ("unassigned_cost", "copies")


class Tables:
    """The keys of one problem, with its names set apart."""

    def __init__(self, keys: dict[str, Any]) -> None:
        self.keys = keys
        self.agents, self.jobs, self.resources = map(Axis, ["agent", "job", "resource"])
        for key in filter(lambda key: is_list(keys[key]), keys):
            check_size(len(keys[key]), f"{key}: ")
        if any(_is_named_json(keys.get(key)) for key in ["agents", "jobs"]):
            return
        for key, axis in [("agents", self.agents), ("jobs", self.jobs)]:
            if key in keys and hasattr(keys[key], "__len__") and not isinstance(keys[key], str):
                axis.adopt(key, keys[key])
                keys[key] = len(keys[key])
        self._convert("cost", self._pair_table)
        self._convert("demand", self._demands)
        for key in ["capacity", "min_use"]:
            self._convert(key, self._limits)
        for key in [*_PER_AGENT, *_PER_JOB]:
            axis = self.agents if key in _PER_AGENT else self.jobs
            self._convert(key, lambda key, value, axis=axis: axis.line(key, value, True))
        for key in ["capacity", "max_jobs"]:
            check_capacities(key, keys.get(key))
        self._fill_in_size()
        self._rules()
        self._list_pairs()

    def names(self) -> list[list[str] | None]:
        return [axis.names() for axis in [self.agents, self.jobs, self.resources]]

    def _convert(self, key: str, convert: Any) -> None:
        if key in self.keys:
            self.keys[key] = convert(key, self.keys[key])

    def _pair_table(self, argument: str, table: Any) -> Any:
        if not is_pandas(table, 2):
            return table if is_sparse(table) else self.jobs.line(argument, table)
        if self.agents.matches(table.columns) and not self.agents.matches(table.index):
            table = table.T
        rows = self.agents.order(argument, table.index)
        return table.to_numpy()[rows][:, self.jobs.order(argument, table.columns)]

    def _by_resource(self, argument: str, table: Any, line: Any) -> Any:
        rows = self.resources.line(argument, dict(table.items()))
        return [line(f"{argument}[{at}]", row) for at, row in enumerate(rows)]

    def _demands(self, argument: str, demand: Any) -> Any:
        if is_pandas(demand, 2):
            # A row for each job and a column for each resource, or else one resource's table.
            capacity: Any = self.keys.get("capacity")
            by_name = is_pandas(capacity, 2) or isinstance(capacity, Mapping)
            if by_name and set(demand.columns) == set(capacity.keys()):
                return self._by_resource(argument, demand, self.jobs.line)
            return [self._pair_table(argument, demand)]
        if isinstance(demand, Mapping) and not self.jobs.matches(demand):
            if any(hasattr(row, "__len__") or is_sparse(row) for row in demand.values()):
                return self._by_resource(argument, demand, self._pair_table)
        elif isinstance(demand, list | tuple) and demand and not np.isscalar(demand[0]):
            return [self._pair_table(f"{argument}[{at}]", row) for at, row in enumerate(demand)]
        return [demand] if is_sparse(demand) else self.jobs.line(argument, demand)

    def _limits(self, argument: str, limits: Any) -> Any:
        has_rows = isinstance(limits, Mapping) and any(
            hasattr(it, "__len__") for it in limits.values()
        )
        if has_rows or is_pandas(limits, 2):
            return self._by_resource(argument, limits, self.agents.line)
        if isinstance(limits, list | tuple) and limits and not np.isscalar(limits[0]):
            return [self.agents.line(f"{argument}[{at}]", row) for at, row in enumerate(limits)]
        return self.agents.line(argument, limits)

    def _fill_in_size(self) -> None:
        """Count the agents and the jobs where `cost` does not show them."""
        keys = self.keys
        cost: Any = keys.get("cost")
        if is_sparse(cost) or (isinstance(cost, np.ndarray) and cost.ndim == 2):
            if cost.ndim != 2:
                raise ValueError("cost: a sparse matrix needs a row for each agent")
            for key, length in zip(["agents", "jobs"], cost.shape, strict=True):
                if keys.setdefault(key, length) != length:
                    raise ValueError(f"{key}: there are {keys[key]}, but cost has {length}")
        elif _depth(cost) < 2:
            per_agent = [keys.get(key) for key in ["capacity", *_PER_AGENT]]
            for key, tables in [("agents", per_agent), ("jobs", [cost, keys.get("demand")])]:
                table = next((it for it in tables if _depth(it)), None)
                if table is not None and "pairs" not in keys:
                    keys.setdefault(key, _innermost_length(table))

    def _rules(self) -> None:
        keys, jobs = self.keys, self.jobs
        for key in ["together", "apart"]:
            if jobs.positions is not None and is_list(keys.get(key)):
                keys[key] = [jobs.indices(f"{key}[{at}]", it) for at, it in enumerate(keys[key])]
        if isinstance(keys.get("spread"), Sequence):
            keys["spread"] = [
                {**rule, "jobs": jobs.indices(f"spread[{at}]", rule["jobs"])}
                if isinstance(rule, Mapping) and "jobs" in rule
                else rule
                for at, rule in enumerate(keys["spread"])
            ]
        if hasattr(keys.get("pinned"), "items"):
            keys["pinned"] = {
                jobs.index("pinned", job): self.agents.index(f"pinned[{job!r}]", agent)
                for job, agent in keys["pinned"].items()
            }
        if hasattr(keys.get("pairs"), "items"):
            pairs = keys["pairs"] = dict(keys["pairs"].items())
            for key, axis in [("job", jobs), ("agent", self.agents)]:
                if key in pairs:
                    pairs[key] = axis.indices(f'pairs["{key}"]', pairs[key])

    def _list_pairs(self) -> None:
        """A sparse matrix of costs lists its stored entries, zeros among them, as the pairs."""
        keys, demands = self.keys, self.keys.get("demand")
        has_sparse_demands = isinstance(demands, list) and any(map(is_sparse, demands))
        if not is_sparse(keys.get("cost")):
            if has_sparse_demands:
                keys["demand"] = [it.toarray() if is_sparse(it) else it for it in keys["demand"]]
            return
        if "pairs" in keys:
            raise ValueError("pairs: a sparse `cost` lists the pairs already")
        cost = keys.pop("cost").tocoo(copy=True)
        cost.sum_duplicates()
        keys["pairs"] = {"job": cost.col, "agent": cost.row, "cost": cost.data}
        if has_sparse_demands:
            tables = enumerate(keys.pop("demand"))
            keys["pairs"]["demand"] = [_at_pairs(f"demand[{at}]", it, cost) for at, it in tables]


def _is_named_json(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, Mapping) for item in value[:1])


def _depth(table: Any) -> int:
    """Return how many levels of lists a table has, up to 3."""
    for depth in range(3):
        if hasattr(table, "iloc"):
            return int(depth + table.ndim)
        if not isinstance(table, list | tuple | range) and not getattr(table, "ndim", 0):
            return depth
        if is_sparse(table) or len(table) == 0:
            return depth + 1
        table = table[0]
    return 3


def _innermost_length(table: Any) -> int:
    for _ in range(_depth(table) - 1):
        table = table if hasattr(table, "shape") else table[0]
    return int(table.shape[-1]) if hasattr(table, "shape") else len(table)


def _at_pairs(argument: str, demand: Any, cost: Any) -> Any:
    demand = demand.tocsr() if is_sparse(demand) else np.asarray(demand)
    if demand.shape == cost.shape[1:]:
        return demand[cost.col]
    if demand.shape != cost.shape:
        raise ValueError(
            f"{argument}: the shape is {demand.shape}, but that of cost is {cost.shape}"
        )
    return np.asarray(demand[cost.row, cost.col]).ravel() if cost.nnz else []
