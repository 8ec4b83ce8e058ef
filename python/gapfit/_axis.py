"""Labels of agents, jobs and resources, and the aligning of tables to them."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import numpy as np


def is_pandas(value: Any, dimensions: int) -> bool:
    """Tell whether `value` is a series (1) or a frame (2)."""
    return hasattr(value, "iloc") and value.ndim == dimensions


def is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")


def is_list(value: Any) -> bool:
    is_array = isinstance(value, np.ndarray) and value.ndim > 0
    return is_array or isinstance(value, list | tuple | Set | range)


class Axis:
    """The labels of the agents, of the jobs or of the resources, if they have any."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.positions: dict[Any, int] | None = None

    def adopt(self, argument: str, labels: Iterable[Any]) -> None:
        """Take the labels, unless there are some already or they only count from 0."""
        labels = list(labels)
        for at in (at for at, label in enumerate(labels) if not isinstance(label, Hashable)):
            raise TypeError(f"{argument}[{at}]: expected a name, not {type(labels[at]).__name__}")
        if self.positions is None and labels != list(range(len(labels))):
            self.positions = {label: at for at, label in enumerate(labels)}
            if len(self.positions) < len(labels):
                twice = next(it for at, it in enumerate(labels) if self.positions[it] != at)
                raise ValueError(f"{argument}: the {self.noun} {twice!r} is there twice")

    def matches(self, labels: Iterable[Any]) -> bool:
        return self.positions is not None and set(labels) == set(self.positions)

    def names(self) -> list[str] | None:
        return None if self.positions is None else [str(label) for label in self.positions]

    def order(self, argument: str, labels: Iterable[Any]) -> list[int]:
        """Return where each of this axis's labels is among `labels`."""
        labels = list(labels)
        self.adopt(argument, labels)
        if self.positions is None or labels == list(range(len(labels))) != sorted(self.numbers()):
            return list(range(len(labels)))
        found = {label: at for at, label in enumerate(labels)}
        for label in [*found, *self.positions]:
            if label not in found or label not in self.positions:
                fault = "is missing" if label in self.positions else "is unknown"
                raise ValueError(f"{argument}: the {self.noun} {label!r} {fault}")
        if len(found) < len(labels):
            raise ValueError(f"{argument}: some {self.noun} is there twice")
        return [found[label] for label in self.positions]

    def numbers(self) -> list[Any]:
        return [it for it in self.positions or () if isinstance(it, int | np.integer)]

    def index(self, argument: str, item: Any) -> Any:
        """Return the position of a label. Anything else is left for the reader to judge."""
        if self.positions is None or not isinstance(item, str | int | np.generic | tuple):
            return item
        if item not in self.positions and (isinstance(item, str) or self.numbers()):
            raise ValueError(f"{argument}: unknown {self.noun} {item!r}")
        return self.positions.get(item, item)

    def indices(self, argument: str, items: Any) -> Any:
        if self.positions is None or not (is_list(items) or is_pandas(items, 1)):
            return items
        return [self.index(f"{argument}[{at}]", item) for at, item in enumerate(items)]

    def line(self, argument: str, value: Any, is_partial: bool = False) -> Any:
        """Put a series or a dictionary in this axis's order."""
        if isinstance(value, Mapping) and self.positions is not None and is_partial:
            given = {self.index(argument, label): item for label, item in value.items()}
            return [given.get(at) for at in range(len(self.positions))]
        if isinstance(value, Mapping):
            items = list(value.values())
            return [items[at] for at in self.order(argument, value)]
        if is_pandas(value, 1):
            return value.to_numpy()[self.order(argument, value.index)]
        return value
