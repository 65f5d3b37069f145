"""Combinations that a search has tried, and those of them that it offers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, PerRow
from zsheet.core.ranking import Keys, first_best, places


@dataclass(frozen=True)
class Offers(PerRow):
    """Combinations that a problem's rows could use, in one flat list."""

    # The index of each one's row in the problem.
    rows: Ints
    # Axes: slot or key, and offer.
    parts: Ints
    keys: Floats

    @classmethod
    def joined(cls, lists: Iterable["Offers"]) -> "Offers":
        """Return several lists as one."""
        arrays = zip(*(vars(each).values() for each in lists), strict=True)
        return cls(*(np.concatenate(each, axis=-1) for each in arrays))

    def best(self, count: int) -> "Offers":
        """Return each row's best so many, in the order that they had."""
        if np.bincount(self.rows, minlength=1).max() <= count:
            return self
        return self.where(places(self.keys, self.rows) < count)


class Tried(NamedTuple):
    """So many combinations for each of some rows."""

    rows: Ints
    # Each by combination and row.
    keys: Keys
    # From combinations' numbers, and their rows' places in `rows`, to their parts.
    parts_of: Callable[[Ints, Ints], Ints]

    def winners(self) -> Offers:
        """Return each row's best."""
        return self._offers(first_best(self.keys), np.arange(len(self.rows)))

    def where(self, wanted: Mask) -> Offers:
        """Return some of them, row by row."""
        columns, numbers = np.nonzero(wanted.T)
        return self._offers(numbers, columns)

    def _offers(self, numbers: Ints, columns: Ints) -> Offers:
        keys = np.array([key[numbers, columns] for key in self.keys], float)
        return Offers(self.rows[columns], self.parts_of(numbers, columns), keys)
