"""A table that is made a piece at a time."""

import pickle
import tempfile
import weakref
from functools import partial
from typing import IO

import pandas as pd
import pyarrow as pa

from zsheet.errors import ZsheetError
from zsheet.sheets.pieces import Piece, Pieces
from zsheet_schemas.column import Layout


class Spool:
    """With `on_disk`, every piece but the first waits in a temporary file, so that memory does not grow."""

    def __init__(self, on_disk: bool) -> None:
        self._on_disk = on_disk
        self._pieces: list[Piece] = []
        self._edges = [0]
        self._names: set[str] = set()
        self._file: IO[bytes] | None = None

    def append(self, piece: pd.DataFrame) -> None:
        start = self._edges[-1]
        if self._pieces and not len(piece):
            return
        if not start:
            # An empty piece only stands in until there is another.
            self._pieces, self._edges = [], [0]
        piece = piece.set_axis(pd.RangeIndex(start, start + len(piece)))
        self._pieces.append(self._store(piece) if self._on_disk and start else piece)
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

    def _store(self, piece: pd.DataFrame) -> Piece:
        data = pickle.dumps(piece, pickle.HIGHEST_PROTOCOL)
        packed = pa.compress(data, "lz4", asbytes=True)
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the spool)
                weakref.finalize(self, self._file.close)
            offset = self._file.seek(0, 2)
            self._file.write(packed)
            self._file.flush()
        except OSError as fault:
            raise ZsheetError(
                f"rows cannot be kept in {tempfile.gettempdir()} ({fault.strerror}); "
                "free some space, or set TMPDIR to another folder"
            ) from None
        return partial(self._load, offset, len(packed), len(data))

    def _load(self, offset: int, packed_bytes: int, unpacked_bytes: int) -> pd.DataFrame:
        assert self._file is not None
        self._file.seek(offset)
        piece: pd.DataFrame = pickle.loads(pa.decompress(self._file.read(packed_bytes), unpacked_bytes, "lz4"))
        return piece
