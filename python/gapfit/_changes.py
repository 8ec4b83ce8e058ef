"""The arguments of a finished problem, with some of them replaced."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from . import _native
from ._axis import Axes
from ._result import Members
from ._tables import Tables

_STAND_INS = {"cost": "pairs", "pairs": "cost", "objective": "goals", "goals": "objective"}
"""A new value for one of these also replaces the other."""


def changed_keys(
    problem: _native.Problem, members: Members, changes: Mapping[str, Any]
) -> tuple[dict[str, Any], list[Any]]:
    """Return the keys and the labels. A new current plan is left for the caller to add."""
    for key in filter(changes.__contains__, ["agents", "jobs"]):
        raise TypeError(f"{key}: those of a finished problem cannot change: state a new one")
    keys = _keys_of(problem)
    new = {key: it for key, it in changes.items() if it is not None and key != "current_plan"}
    if "demand" in keys.get("pairs", ()):
        if "demand" in changes:
            del keys["pairs"]["demand"]
        elif changes.keys() & {"cost", "pairs"} and "demand" not in changes.get("pairs", ()):
            raise ValueError("the demands belong to the listed pairs: give `demand` as well")
    axes = Axes(members)
    Tables(new, axes)
    for key in [*changes, *(_STAND_INS[key] for key in new if key in _STAND_INS)]:
        keys.pop(key, None)
    labels = [axis.labels() for axis in axes.all]
    if "demand" in changes and changes["demand"] is None:
        labels[2] = None
    return keys | new, labels


def _keys_of(problem: _native.Problem) -> dict[str, Any]:
    rules, tables = problem.arguments()
    keys: dict[str, Any] = json.loads(rules, parse_float=Decimal)
    del keys["cost"], keys["demand"], keys["version"]
    # Matrix JSON numbers the zones, but new rules will name them.
    zones = problem.names(3)[1]
    if zones:
        keys["zone"] = [None if at is None else zones[at] for at in keys["zone"]]
        for limit in (it for it in keys.get("limits", ()) if it["per"] == "zone"):
            for side in (it for it in ["min", "max"] if isinstance(limit.get(it), list)):
                limit[side] = dict(zip(zones, limit[side], strict=True))
    return {key: it for key, it in (keys | tables).items() if it != [] or key == "unassigned_cost"}
