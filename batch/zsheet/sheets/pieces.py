"""A table that is too long to hold, read a piece at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from zsheet.arrays import Ints

# In memory, or the way to fetch it.
Piece = pd.DataFrame | Callable[[], pd.DataFrame]


def _fetched(piece: Piece) -> pd.DataFrame:
    return piece if isinstance(piece, pd.DataFrame) else piece()


@dataclass(frozen=True)
class Pieces:
    """Runs of rows with the same columns. There is always one, though it may be empty, and the first is in memory."""

    pieces: Sequence[Piece]
    # Where each starts, and where the last ends.
    edges: Sequence[int]

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Pieces:
        return cls([frame], [0, len(frame)])

    @property
    def length(self) -> int:
        return self.edges[-1]

    @property
    def headers(self) -> list[str]:
        return [str(header) for header in _fetched(self.pieces[0]).columns]

    def __iter__(self) -> Iterator[pd.DataFrame]:
        return map(_fetched, self.pieces)

    def joined(self) -> pd.DataFrame:
        return _fetched(self.pieces[0]) if len(self.pieces) == 1 else pd.concat(self)

    def between(self, start: int, stop: int) -> pd.DataFrame:
        parts = [
            _fetched(piece).iloc[max(start - low, 0) : stop - low]
            for piece, (low, high) in zip(self.pieces, pairwise(self.edges), strict=True)
            if low < stop and high > start
        ]
        return pd.concat(parts) if len(parts) > 1 else parts[0] if parts else _fetched(self.pieces[0]).iloc[:0]

    def at(self, positions: Ints) -> pd.DataFrame:
        """The rows at some rising positions."""
        shares = np.split(positions, np.searchsorted(positions, self.edges[1:-1]))
        parts = [
            _fetched(piece).iloc[share - low]
            for piece, low, share in zip(self.pieces, self.edges, shares, strict=False)
            if len(share) or not low
        ]
        return pd.concat(parts)

    def map(self, change: Callable[[pd.DataFrame], pd.DataFrame]) -> Pieces:
        """`change` must keep the rows."""
        return self._map(lambda piece, _: change(piece))

    def after(self, left: Pieces) -> Pieces:
        """With the columns and the index of another table of this length in front."""

        def side_by_side(piece: pd.DataFrame, start: int) -> pd.DataFrame:
            front = left.between(start, start + len(piece))
            return pd.concat([front, piece.set_axis(front.index)], axis=1)

        return self._map(side_by_side)

    def _map(self, change: Callable[[pd.DataFrame, int], pd.DataFrame]) -> Pieces:
        def changed(piece: Piece, start: int) -> Piece:
            return change(piece, start) if isinstance(piece, pd.DataFrame) else lambda: change(piece(), start)

        return Pieces(list(map(changed, self.pieces, self.edges)), self.edges)
