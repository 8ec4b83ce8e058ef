"""Turns the labels in rules, limits, set-ups and goals into indices."""

from collections.abc import Callable, Mapping
from typing import Any

from ._axis import Axes
from ._values import is_labelled, is_list, is_pandas, labels_and_items

Entry = dict[str, Any]


def resolve_rules(keys: dict[str, Any], axes: Axes) -> None:
    for key in keys:
        if key in _RESOLVERS:
            keys[key] = _RESOLVERS[key](key, keys[key], axes)


def _sets(argument: str, sets: Any, axes: Axes) -> Any:
    if not (is_list(sets) or is_pandas(sets, 1) or is_pandas(sets, 2)):
        return sets
    if not axes.jobs.knows_labels():
        return sets
    sets = sets.itertuples(index=False) if is_pandas(sets, 2) else sets
    return [axes.jobs.indices(f"{argument}[{at}]", jobs) for at, jobs in enumerate(sets)]


def _pins(argument: str, pins: Any, axes: Axes) -> Any:
    if not is_labelled(pins):
        return pins
    agents_of: dict[Any, list[Any]] = {}
    for job, pinned in zip(*labels_and_items(pins), strict=True):
        is_label = isinstance(pinned, tuple) and pinned in (axes.agents.positions or ())
        agents = pinned if is_list(pinned) and not is_label else [pinned]
        found = (axes.agents.index(f"{argument}[{job!r}]", agent) for agent in agents)
        agents_of.setdefault(axes.jobs.index(argument, job), []).extend(found)
    return {job: agents[0] if len(agents) == 1 else agents for job, agents in agents_of.items()}


def _pairs(argument: str, pairs: Any, axes: Axes) -> Any:
    if not is_labelled(pairs):
        return pairs
    columns = dict(pairs.items())
    demands = columns.get("demand")
    lines = [*columns.values(), *(demands if isinstance(demands, list) else [])]
    series = [it for it in lines if is_pandas(it, 1)]
    if not all(it.index.equals(series[0].index) for it in series):
        raise ValueError(f"{argument}: the series differ in their labels: join them in one frame")
    for key, axis in [("job", axes.jobs), ("agent", axes.agents)]:
        if key in columns:
            columns[key] = axis.indices(f'{argument}["{key}"]', columns[key])
    return columns


def _each(resolve: Callable[[str, Entry, Axes], None]) -> Callable[[str, Any, Axes], Any]:
    """Return what resolves a list of dictionaries, each of which may have `jobs`."""

    def one(place: str, entry: Any, axes: Axes) -> Any:
        if not isinstance(entry, Mapping):
            return entry
        entry = dict(entry)
        if "jobs" in entry:
            entry["jobs"] = axes.jobs.indices(f'{place}["jobs"]', entry["jobs"])
        resolve(place, entry, axes)
        return entry

    def every(argument: str, entries: Any, axes: Axes) -> Any:
        if isinstance(entries, set | frozenset):
            raise TypeError(f"{argument}: a set has no order: give a list")
        if not is_list(entries):
            return entries
        return [one(f"{argument}[{at}]", entry, axes) for at, entry in enumerate(entries)]

    return every


def _limit(place: str, limit: Entry, axes: Axes) -> None:
    of = limit.get("of")
    if isinstance(of, Mapping) and "resource" in of:
        limit["of"] = {**of, "resource": axes.resources.index(f'{place}["of"]', of["resource"])}
    elif of is not None and str(of).strip().lower() not in ("jobs", "cost"):
        limit["of"] = axes.resources.index(f'{place}["of"]', of)
    is_per_agent = str(limit.get("per") or "agent").strip().lower() == "agent"
    for side in filter(limit.__contains__, ["min", "max"]):
        if is_per_agent:
            limit[side] = axes.agents.line(f'{place}["{side}"]', limit[side], True)
        elif is_pandas(limit[side], 1):
            if not limit[side].index.is_unique:
                raise ValueError(f'{place}["{side}"]: some zone is there twice')
            limit[side] = dict(zip(*labels_and_items(limit[side]), strict=True))


def _setup(place: str, setup: Entry, axes: Axes) -> None:
    if "demand" in setup:
        setup["demand"] = axes.resources.line(f'{place}["demand"]', setup["demand"], True)


def _goal(place: str, goal: Entry, axes: Axes) -> None:
    if "resource" in goal:
        goal["resource"] = axes.resources.index(f'{place}["resource"]', goal["resource"])


_RESOLVERS: dict[str, Callable[[str, Any, Axes], Any]] = {
    "together": _sets,
    "apart": _sets,
    "pinned": _pins,
    "pairs": _pairs,
    "spread": _each(lambda *_: None),
    "limits": _each(_limit),
    "setups": _each(_setup),
    "goals": _each(_goal),
}
