"""Turns the types of NumPy and the standard library into the few that the native code writes."""

import math
import numbers
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from typing import Any

import numpy as np

from ._native import MAX_ENTRIES


def simplify(value: Any) -> Any:
    """Return a simpler value with the same meaning, or raise `TypeError`."""
    if isinstance(value, np.ndarray):
        return _simplify_array(value)
    if isinstance(value, np.timedelta64):
        raise TypeError("expected a number, but found a time: divide it by its unit")
    if isinstance(value, np.floating | Decimal):
        # As text, so that the float32 nearest to 0.1 is read as 0.1.
        return str(value) if math.isfinite(value) else None
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value) if abs(int(value)) < 2**63 else str(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if value is np.ma.masked or type(value).__name__ == "NAType":
        return None
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence | Set) and not isinstance(value, bytes | bytearray):
        check_size(len(value))
        return list(value)
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        return np.asarray(value)
    raise TypeError(f"expected a number or a list, but found {type(value).__name__}")


def check_size(entries: int, place: str = "") -> None:
    """Refuse a table that is too large, before it is copied."""
    if entries > MAX_ENTRIES:
        raise ValueError(f"{place}there are {entries} entries, and the limit is {MAX_ENTRIES}")


def _simplify_array(array: Any) -> Any:
    check_size(math.prod(max(length, 1) for length in array.shape))
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind not in "biufOU":
        raise TypeError(f"expected numbers, but found an array of {array.dtype}")
    if array.ndim == 0:
        return array[()]
    if np.ma.is_masked(array) or kind in "OU" or array.size == 0:
        return array.tolist()
    if kind == "f" and size in (4, 8):
        wanted: type = np.float32 if size == 4 else np.float64
    elif kind == "f":
        array, wanted = np.asarray(array).astype(str), np.float64
    elif kind == "u" and array.max() >= 2**63:
        return array.tolist()
    else:
        wanted = np.int64
    return np.require(array, wanted, ["C", "A", "E"]).data


def check_capacities(argument: str, value: Any) -> None:
    """Refuse NaN and minus infinity in a limit, where they would pass for "no limit"."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        check_size(value.size)
        for index in np.argwhere(~(value > -np.inf))[:1]:
            place = argument + "".join(f"[{at}]" for at in index)
            check_capacities(place, float(value[tuple(index)]))
    elif isinstance(value, list | tuple) and argument.count("[") < 2:
        for index, item in enumerate(value):
            if item is not None and type(item) is not int:
                check_capacities(f"{argument}[{index}]", item)
    elif isinstance(value, float | np.floating) and not value > -math.inf:
        raise ValueError(
            f"{argument}: {value} is no limit: write a number, or None or inf for none"
        )
