"""Array types and helpers.

Rows are always the last axis, so that sweeps and combinations broadcast in front of them.

In a complex product, put the computed factor first: `(a + b) * c`. On long arrays numpy turns
`c * (a + b)` round to reuse its memory, which changes the last digit, so results would depend on
the size of a chunk.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, Self, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
# numpy's types lose track of what is complex through arithmetic, so this only tells the reader.
Complexes = NDArray[Any]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
# Python strings, which numpy joins with `+`.
Texts = NDArray[Any]
# Real where a network is resistive, which is several times faster; else complex.
Numbers = NDArray[Any]
RowIndex = Ints | Mask | slice

Value = TypeVar("Value")
# The metadata of a dataclass's field that all its rows share: `field(metadata=SHARED)`.
SHARED = {"is_shared": True}
# The commonest values that are the same for all rows, which are told most quickly so.
_SCALAR_TYPES = frozenset({type(None), str, bool, int, float})


class PerRow:
    """The base of a dataclass whose arrays, however deep inside it, have an entry for each row."""

    def where(self, index: RowIndex) -> Self:
        """Return the same for some of its rows."""
        return take(self, index)


@cache
def _sharing(dataclass_type: Any) -> tuple[tuple[str, bool], ...]:
    return tuple((each.name, "is_shared" in each.metadata) for each in fields(dataclass_type))


def take(value: Value, index: RowIndex) -> Value:
    """Return some rows of an array, or of every array inside a dataclass or plain tuple.

    Raise TypeError for a list, a dict or a NamedTuple, which may or may not be by row. In a
    dataclass, mark one that is not as `SHARED`.
    """
    own_type: Any = type(value)
    if own_type in _SCALAR_TYPES:
        return value
    taken: Any = value
    if isinstance(value, np.ndarray):
        by_number = isinstance(index, np.ndarray) and index.dtype.kind == "i"
        # Indexing is slower, and leaves the rows as the outermost axis in memory.
        taken = value.take(cast("Ints", index), axis=-1) if by_number else value[..., index]
    elif own_type is tuple:
        taken = tuple(take(item, index) for item in taken)
    elif hasattr(value, "__dataclass_fields__"):
        members = {
            name: getattr(value, name) if is_shared else take(getattr(value, name), index)
            for name, is_shared in _sharing(own_type)
        }
        taken = own_type(**members)
    elif isinstance(value, tuple | list | dict):
        raise TypeError(f"cannot tell whether a {own_type.__name__} has an entry for each row")
    return cast("Value", taken)


def select(where: Mask, chosen: Value, other: Value) -> Value:
    """Return `np.where` of every array of two dataclasses of one type."""
    assert is_dataclass(chosen) and not isinstance(chosen, type)
    arrays = {
        each.name: np.where(where, getattr(chosen, each.name), getattr(other, each.name))
        for each in fields(chosen)
    }
    return replace(chosen, **arrays)


def distinct(values: Numbers) -> tuple[list[Any], Ints]:
    """Return the different values, and the index among them of each row's."""
    if values.dtype != object:
        unique, which = np.unique(values, return_inverse=True)
        return unique.tolist(), which
    items = values.tolist()
    indices = {value: index for index, value in enumerate(dict.fromkeys(items))}
    return list(indices), np.fromiter(map(indices.__getitem__, items), np.intp, len(items))


def map_distinct(convert: Callable[[Any], Any], values: Numbers, dtype: Any = object) -> Numbers:
    """Return `convert` of every value, calling it once for each different one."""
    unique, which = distinct(values)
    return np.fromiter(map(convert, unique), dtype, len(unique))[which]


def groups(*keys: Numbers) -> Iterator[Ints]:
    """Yield the indices of each set of rows that agree in every key."""
    return groups_of(len(keys[0]), *keys)


def groups_of(size: int, *keys: Numbers) -> Iterator[Ints]:
    """Yield the same for so many rows, which are one set if there are no keys."""
    if not size:
        return
    varied = [distinct(key)[1] for key in keys if (key != key[0]).any()]
    if not varied:
        yield np.arange(size)
        return
    order = np.lexsort(varied)
    changes = np.any([np.diff(key[order]) != 0 for key in varied], axis=0)
    yield from np.split(order, np.flatnonzero(changes) + 1)


def first_that_holds(cases: Mapping[str, Mask]) -> Texts:
    """Return for each row the first text whose mask is true there."""
    texts = np.array(list(cases), dtype=object)
    return np.asarray(texts[np.argmax(list(cases.values()), axis=0)])


def row_slices(size: int, work_per_row: int, budget: int = 1 << 17) -> Iterator[slice]:
    """Yield runs of rows whose working arrays, of about `budget` numbers, fit the CPU's cache."""
    step = max(1, budget // max(1, work_per_row))
    return (slice(start, start + step) for start in range(0, size, step))


def pick(options: Numbers, which: Ints) -> Numbers:
    """Return for each row its entry `which` along the first axis."""
    return options[which, ..., np.arange(len(which))].T


def squared(values: Numbers) -> Floats:
    """Return |z|², without the root that `abs` would take."""
    if np.iscomplexobj(values):
        return cast("Floats", values.real**2 + values.imag**2)
    return cast("Floats", values * values)


def reciprocal(values: Floats) -> Floats:
    """Return 1/x, where 0 stays 0: an element with no conductance is one that is left out."""
    return np.where(values == 0, 0, 1 / values)


def finite(values: Any) -> Floats:
    """Return the values with NaN, which is written as a blank, for any that is infinite."""
    # Adding 0 turns -0.0 into 0.0.
    return np.where(np.isfinite(values), values + 0.0, np.nan)


def bisect(too_low: Callable[[Floats], Mask], low: Floats, high: Floats, steps: int = 60) -> Floats:
    """Return for each row the least value from `low` to `high` that is not `too_low`."""
    for _ in range(steps):
        middle = (low + high) / 2
        below = too_low(middle)
        low = np.where(below, middle, low)
        high = np.where(below, high, middle)
    return high
