"""Ranking by keys: the first key decides, and each later one breaks the ties. Lower is better."""

from collections.abc import Sequence

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Numbers

Keys = Sequence[Numbers] | Floats


def first_best(keys: Keys) -> Ints:
    """Return the index of the best entry along the keys' first axis. Of equals, it is the first.

    >>> first_best([np.array([1, 0, 0]), np.array([1.0, 3.0, 2.0])]).item()
    2
    """
    key, *later = keys
    for each in later:
        key = np.where(key == key.min(axis=0), each, np.inf)
    return np.asarray(key.argmin(axis=0))


def is_better(keys: Keys, than: Keys, share: float = 1.0) -> Mask:
    """Return where keys beat others. To win on the last key, it must be under a share of theirs."""
    wins = keys[-1] < share * than[-1]
    for new, old in zip(keys[-2::-1], than[-2::-1], strict=True):
        wins = (new < old) | ((new == old) & wins)
    return np.asarray(wins)


def in_order(keys: Keys) -> Ints:
    """Return the indices that sort a flat list, the best first. Equals keep their order."""
    return np.asarray(np.lexsort(keys[::-1]))


def places(keys: Keys, *within: Ints) -> Ints:
    """Return each entry's place, from 0 for the best, among those that agree in `within`.

    >>> places([np.array([3.0, 1.0, 2.0])], np.array([0, 0, 1])).tolist()
    [1, 0, 0]
    """
    order = in_order([*within, *keys])
    is_first = np.any([np.diff(each[order], prepend=-1) != 0 for each in within], axis=0)
    positions = np.arange(len(order))
    found = np.empty(len(order), np.intp)
    found[order] = positions - np.maximum.accumulate(np.where(is_first, positions, 0))
    return found
