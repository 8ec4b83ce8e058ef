"""Turns the types of NumPy, pandas and the standard library into the few that native code reads.

Neither pandas nor SciPy is imported: their objects are known by their methods.
"""

import math
import numbers
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from typing import Any

import numpy as np

from ._native import MAX_ENTRIES

_LISTS = (list, tuple)
_SCALARS = (int, float, str, bytes, bytearray, np.generic, type(None))


def is_pandas(value: Any, dimensions: int) -> bool:
    """Tell whether `value` is a series (1) or a frame (2)."""
    return hasattr(value, "iloc") and value.ndim == dimensions


def is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")


def is_list(value: Any) -> bool:
    """Tell whether `value` has items but no labels."""
    if isinstance(value, _LISTS):
        return True
    if isinstance(value, _SCALARS):
        return False
    if hasattr(value, "__array__"):
        return not hasattr(value, "iloc") and np.ndim(value) > 0
    return isinstance(value, Sequence | Set)


def is_labelled(value: Any) -> bool:
    """Tell whether `value` is a dictionary, a series or a frame."""
    return hasattr(value, "items") and not is_sparse(value)


def is_table(value: Any) -> bool:
    return is_list(value) or is_labelled(value) or is_sparse(value)


def is_whole(value: Any) -> bool:
    return isinstance(value, int | np.integer)


def labels_and_items(table: Any) -> tuple[list[Any], Any]:
    """Take a dictionary or a series apart, or a frame into its columns."""
    if is_pandas(table, 1):
        return list(table.index), array_of(table)
    return list(table.keys()), [item for _, item in table.items()]


def array_of(table: Any) -> Any:
    """Return the entries of a series or a frame. None changes its type to suit another."""
    kinds = set(table.dtypes) if table.ndim == 2 else {table.dtype}
    if len(kinds) < 2 and all(isinstance(kind, np.dtype) for kind in kinds):
        return table.to_numpy()
    columns = [table] if table.ndim == 1 else [column for _, column in table.items()]
    entries = np.empty((len(table), len(columns)), object)
    for at, column in enumerate(columns):
        is_wide = column.dtype in (np.float64, np.int64)
        entries[:, at] = np.fromiter(column.tolist() if is_wide else column.array, object)
    return entries.reshape(table.shape)


def simplify(value: Any) -> Any:
    """Return a simpler value with the same meaning, or raise `TypeError`."""
    if isinstance(value, np.ndarray):
        return _simplify_array(value)
    if isinstance(value, np.timedelta64):
        raise TypeError("expected a number, but found a time: divide it by its unit")
    if isinstance(value, np.floating | Decimal):
        # As text, so that the float32 nearest to 0.1 is read as 0.1.
        return str(value) if Decimal(str(value)).is_finite() else float(value)
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value) if abs(int(value)) < 2**63 else str(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if type(value).__name__ == "NAType":
        return math.nan
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence | Set) and not isinstance(value, bytes | bytearray):
        check_size(len(value))
        return list(value)
    if hasattr(value, "iloc"):
        return array_of(value)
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
    if kind not in "biufOUT":
        raise TypeError(f"expected numbers, but found an array of {array.dtype}")
    if np.ma.is_masked(array):
        return (array if kind == "f" else array.astype(object)).filled(math.nan)
    if array.ndim == 0:
        return np.asarray(array)[()]
    if kind in "OUT" or array.size == 0 or (kind == "u" and array.max() >= 2**63):
        return array.tolist()
    if kind == "f" and size not in (4, 8):
        array = np.asarray(array).astype(str)
    wanted = np.int64 if kind != "f" else np.float32 if size == 4 else np.float64
    return np.require(array, wanted, ["C", "A", "E"])
