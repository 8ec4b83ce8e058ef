"""Turns SciPy's sparse matrices into listed pairs."""

from typing import Any

import numpy as np

from ._values import is_sparse


def list_pairs(keys: dict[str, Any]) -> None:
    """A sparse matrix of costs lists its stored entries, zeros among them, as the pairs."""
    demands = keys.get("demand")
    has_sparse_demands = isinstance(demands, list) and any(map(is_sparse, demands))
    if not is_sparse(keys.get("cost")):
        if has_sparse_demands:
            keys["demand"] = [it.toarray() if is_sparse(it) else it for it in keys["demand"]]
        return
    if "pairs" in keys:
        raise ValueError("pairs: a sparse `cost` lists the pairs already")
    cost = _stored_entries(keys.pop("cost"))
    for key, length in zip(["agents", "jobs"], cost.shape, strict=True):
        if keys[key] != length:
            raise ValueError(f"{key}: there are {keys[key]}, but cost has {length}")
    keys["pairs"] = {"job": cost.col, "agent": cost.row, "cost": cost.data}
    if has_sparse_demands:
        tables = enumerate(keys.pop("demand"))
        keys["pairs"]["demand"] = [_at_pairs(f"demand[{at}]", it, cost) for at, it in tables]


def _stored_entries(cost: Any) -> Any:
    is_padded = cost.format == "dia" or (cost.format == "bsr" and cost.blocksize != (1, 1))
    if is_padded and cost.nnz > np.count_nonzero(cost.tocoo().data):
        raise ValueError(
            f"cost: a zero in a {cost.format.upper()} matrix may be padding or a pair that costs "
            "nothing: give a COO or CSR matrix that stores just the allowed pairs"
        )
    entries = cost.tocoo(copy=True)
    entries.sum_duplicates()
    return entries


def _at_pairs(argument: str, demand: Any, cost: Any) -> Any:
    if is_sparse(demand):
        demand = demand.tocsr()
    elif not isinstance(demand, np.ndarray):
        demand = np.array(demand, object)
    if demand.shape == cost.shape[1:]:
        return demand[cost.col]
    if demand.shape != cost.shape:
        raise ValueError(
            f"{argument}: the shape is {demand.shape}, but that of cost is {cost.shape}"
        )
    return np.ravel(demand[cost.row, cost.col]) if cost.nnz else []
