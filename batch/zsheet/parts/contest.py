"""Each row's best of several selections."""

from collections.abc import Iterator

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.parts.selection import Selection


class Contest:
    """The selections that were tried for the rows of a batch. The lowest rank wins a row."""

    def __init__(self, size: int) -> None:
        self.rank = np.full(size, np.inf)
        self._winner = np.full(size, -1)
        self._entries: list[Selection] = []

    def enter(self, selection: Selection, rank: Floats) -> None:
        """Add a selection, with its rank in each of its rows. Of equals, the earlier one wins."""
        is_better = rank < self.rank[selection.index]
        won = selection.index[is_better]
        self.rank[won] = rank[is_better]
        self._winner[won] = len(self._entries)
        self._entries.append(selection)

    def winners(self) -> Iterator[Selection]:
        """Yield each selection for the rows that it won. A row of no finite rank is in none."""
        for number, selection in enumerate(self._entries):
            has_won = self._winner[selection.index] == number
            if has_won.any():
                yield selection.where(has_won)
