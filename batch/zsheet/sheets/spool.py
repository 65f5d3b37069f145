"""A table that is made a piece at a time."""

import pandas as pd

from zsheet.sheets.pieces import Piece, Pieces
from zsheet.shelf import Shelf
from zsheet_schemas.column import Layout


class Spool:
    """With `on_disk`, every piece but the first waits in a temporary file, so that memory does not grow."""

    def __init__(self, on_disk: bool) -> None:
        self._shelf = Shelf() if on_disk else None
        self._pieces: list[Piece] = []
        self._edges = [0]
        self._names: set[str] = set()

    def append(self, piece: pd.DataFrame) -> None:
        start = self._edges[-1]
        if self._pieces and not len(piece):
            return
        if not start:
            # An empty piece only stands in until there is another.
            self._pieces, self._edges = [], [0]
        piece = piece.set_axis(pd.RangeIndex(start, start + len(piece)))
        self._pieces.append(self._shelf.put(piece) if self._shelf and start else piece)
        self._edges.append(start + len(piece))
        self._names.update(piece.columns)

    def pieces(self) -> Pieces:
        return Pieces(self._pieces, self._edges)

    def laid_out(self, layout: Layout) -> Pieces:
        """The pieces, each with the columns of all."""
        columns = layout.arrange(self._names)

        def widened(piece: pd.DataFrame) -> pd.DataFrame:
            missing = {name: column.frame_dtype for name, column in columns.items() if name not in piece}
            return piece.reindex(columns=list(columns)).astype(missing) if missing else piece

        return self.pieces().map(widened)
