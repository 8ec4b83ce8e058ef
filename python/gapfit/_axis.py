"""Labels of agents, jobs and resources, and the aligning of tables to them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from typing import Any

import numpy as np

from ._values import is_labelled, is_list, is_pandas, is_whole, labels_and_items


def are_positions(labels: Sequence[Any], count: int) -> bool:
    return all(is_whole(label) and 0 <= label < count for label in labels)


class Axis:
    """The agents, the jobs or the resources: how many they are, and their labels if they have any.

    Every table with labels is put in the axis's order. Where a table's labels are not the axis's
    but 0, 1, 2 and so on in any order, they are positions.
    """

    size: int | None = None
    positions: dict[Any, int] | None = None
    source: str | None = None
    """The argument that gave the labels."""
    across: Axis | None = None
    """The jobs for the agents, and the agents for the jobs."""
    by_position: str | None = None
    """An argument that has no labels for this axis."""
    reordered: str | None = None
    """An argument whose labels came in another order than those of `source`."""

    def __init__(self, noun: str) -> None:
        self.noun = noun

    def adopt(self, argument: str, labels: Iterable[Any]) -> None:
        """Take the labels in their order, unless there are some already or they count from 0."""
        labels = list(labels)
        for at in (at for at, label in enumerate(labels) if not isinstance(label, Hashable)):
            raise TypeError(f"{argument}[{at}]: expected a name, not {type(labels[at]).__name__}")
        if self.positions is None and labels != list(range(len(labels))):
            self.positions, self.source = self._numbered(argument, labels), argument
        self.size = len(labels) if self.size is None else self.size

    def labels(self) -> list[Any] | None:
        return None if self.positions is None else list(self.positions)

    def matches(self, labels: Iterable[Any]) -> bool:
        return self.positions is not None and set(labels) == set(self.positions)

    def runs_along(self, argument: str, size: int) -> None:
        """Note a table without labels."""
        self.by_position = argument
        self.size = size if self.size is None else self.size

    def order(self, argument: str, labels: list[Any], is_partial: bool = False) -> list[Any]:
        """Return where each member is among `labels`, or `None` for one that may be missing."""
        found = self._numbered(argument, labels)
        count = self.size if is_partial and self.size is not None else len(labels)
        is_by_number = len(labels) == count or not self._has_numbers()
        if is_by_number and are_positions(labels, count) and not self.matches(labels):
            self.runs_along(argument, count)
            return [found.get(at) for at in range(count)]
        if self.positions is None or not all(label in self.positions for label in labels):
            self._check_not_turned(argument, labels)
        self.adopt(argument, labels)
        own = self.positions or {}
        for label in [*labels, *([] if is_partial else own)]:
            if label not in found or label not in own:
                fault = "is missing" if label in own else "is unknown"
                raise ValueError(f"{argument}: the {self.noun} {label!r} {fault}")
        if len(labels) == len(own) and labels != list(own):
            self.reordered = argument
        return [found.get(label) for label in own]

    def line(self, argument: str, value: Any, is_partial: bool = False) -> Any:
        """Put a series or a dictionary in this axis's order. A dictionary may be partial."""
        if type(value) in (int, float):
            return value
        if isinstance(value, Set):
            raise TypeError(f"{argument}: a set has no order: give a list or a dictionary")
        if is_list(value):
            self.runs_along(argument, len(value))
        elif is_labelled(value):
            labels, items = labels_and_items(value)
            order = self.order(argument, labels, is_partial and isinstance(value, Mapping))
            if isinstance(items, np.ndarray):
                return items[order]
            return [None if at is None else items[at] for at in order]
        return value

    def index(self, argument: str, item: Any) -> Any:
        """Return the position of a label. Anything else is left for the reader to judge."""
        if item is None or not isinstance(item, Hashable):
            return item
        if self.positions is not None and item in self.positions:
            return self.positions[item]
        if isinstance(item, str):
            self._check_not_turned(argument, [item])
        if self.positions is None:
            return item
        if isinstance(item, str) or self._has_numbers():
            raise ValueError(f"{argument}: unknown {self.noun} {item!r}")
        if is_whole(item) and self.positions.get(str(item), item) != item:
            raise ValueError(
                f"{argument}: {item} is the position of one {self.noun} and the name of another: "
                f"write the name, as in '{item}'"
            )
        return item

    def indices(self, argument: str, items: Any) -> Any:
        """As `index`, for each of some items."""
        if not (is_list(items) or is_pandas(items, 1)) or not self.knows_labels():
            return items
        return [self.index(f"{argument}[{at}]", item) for at, item in enumerate(items)]

    def knows_labels(self) -> bool:
        return self.positions is not None or bool(self.across and self.across.positions)

    def check_order_is_known(self) -> None:
        """Refuse a table without labels beside tables that disagree on their order."""
        is_stated = self.source in (f"{self.noun}s", "cost")
        if self.reordered and self.by_position and not is_stated:
            raise ValueError(
                f"{self.source} and {self.reordered} have the {self.noun}s in different orders, "
                f"and {self.by_position} has no labels to tell which it follows: label it"
            )

    def _has_numbers(self) -> bool:
        return self.positions is not None and self._has_whole_labels

    @cached_property
    def _has_whole_labels(self) -> bool:
        return any(map(is_whole, self.positions or ()))

    def _numbered(self, argument: str, labels: list[Any]) -> dict[Any, int]:
        positions = {label: at for at, label in enumerate(labels)}
        if len(positions) < len(labels):
            twice = next(it for at, it in enumerate(labels) if positions[it] != at)
            raise ValueError(f"{argument}: the {self.noun} {twice!r} is there twice")
        return positions

    def _check_not_turned(self, argument: str, labels: list[Any]) -> None:
        across = self.across
        if across is None or across.source != "cost" or argument.startswith("cost"):
            return
        if labels and all(label in (across.positions or ()) for label in labels):
            side = "row" if across.noun == "agent" else "column"
            raise ValueError(
                f"{argument}: {labels[0]!r} is a {side} of cost, and so one of the {across.noun}s. "
                "cost needs a row for each agent: if it has one for each job, pass cost.T"
            )


class Axes:
    """The three axes of a problem, with any labels and sizes that it has already."""

    def __init__(self, known: Iterable[Sequence[Any]] = ()) -> None:
        self.agents, self.jobs, self.resources = Axis("agent"), Axis("job"), Axis("resource")
        self.agents.across, self.jobs.across = self.jobs, self.agents
        self.all = (self.agents, self.jobs, self.resources)
        for axis, labels in zip(self.all, known, strict=False):
            if labels:
                axis.adopt(f"{axis.noun}s", labels)
