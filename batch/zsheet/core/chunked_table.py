"""Store a table's chunks in a temporary file, to limit memory."""

import os
import pickle
import tempfile
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import IO, Any, Self, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa

from zsheet.core.arrays import Ints
from zsheet.core.disk_faults import explain_temporary_fault
from zsheet.core.stopping import uninterrupted
from zsheet.errors import ZsheetError
from zsheet.messages import writing as messages
from zsheet_schemas.column import Column, Layout

Stored = TypeVar("Stored")
# A chunk in memory, or the function that reads it back.
StoredChunk = pd.DataFrame | Callable[[], pd.DataFrame]


class TemporaryStore:
    """A temporary file of Python objects, made when the first is stored."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None

    def store(self, value: Stored) -> Callable[[], Stored]:
        """Write a value to the file, and return the function that reads it back."""
        data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        packed = pa.compress(data, "lz4", asbytes=True)
        try:
            if self._file is None:
                # It has a name only for a moment, and stays open for as long as the store lives.
                with uninterrupted():
                    self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, _discard, self._file)
            offset = self._file.seek(0, os.SEEK_END)
            self._file.write(packed)
            self._file.flush()
        except OSError as fault:
            # Python sets `tempdir` to the first folder that takes a file, if any does.
            if tempfile.tempdir is None:
                reason = messages.NO_TEMPORARY_FOLDER
            else:
                reason = explain_temporary_fault(fault, tempfile.tempdir)
            raise ZsheetError(messages.ROWS_NOT_KEPT(reason=reason)) from None
        return partial(self._read, offset, len(packed), len(data))

    def _read(self, offset: int, packed_bytes: int, unpacked_bytes: int) -> Any:
        assert self._file is not None
        self._file.seek(offset)
        data = pa.decompress(self._file.read(packed_bytes), unpacked_bytes, "lz4")
        return pickle.loads(data)


def _discard(file: IO[bytes]) -> None:
    # Closing tries again to write what a full disk did not take.
    with suppress(OSError):
        file.close()


def _load(chunk: StoredChunk) -> pd.DataFrame:
    return chunk if isinstance(chunk, pd.DataFrame) else chunk()


@dataclass(frozen=True)
class ChunkedTable:
    """A table as chunks of rows with the same columns. Iterating over it gives each as a DataFrame.

    There is always a first chunk, though it may be empty, and it is in memory.
    """

    chunks: Sequence[StoredChunk]
    # The row at which each chunk starts, and that at which the last ends.
    edges: Sequence[int]

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Self:
        """Return a table whose only chunk is `frame`."""
        return cls([frame], [0, len(frame)])

    @property
    def length(self) -> int:
        """The number of rows."""
        return self.edges[-1]

    @property
    def headers(self) -> list[str]:
        """The columns' names."""
        return [str(header) for header in _load(self.chunks[0]).columns]

    def __iter__(self) -> Iterator[pd.DataFrame]:
        return map(_load, self.chunks)

    def joined(self) -> pd.DataFrame:
        """Return the whole table in memory."""
        return _load(self.chunks[0]) if len(self.chunks) == 1 else pd.concat(self)

    def between(self, start: int, stop: int) -> pd.DataFrame:
        """Return the rows from `start` up to `stop`."""
        frames = []
        for chunk, (chunk_start, chunk_stop) in zip(self.chunks, pairwise(self.edges), strict=True):
            if chunk_start < stop and chunk_stop > start:
                first = max(start - chunk_start, 0)
                frames.append(_load(chunk).iloc[first : stop - chunk_start])
        if not frames:
            return _load(self.chunks[0]).iloc[:0]
        return pd.concat(frames) if len(frames) > 1 else frames[0]

    def at(self, positions: Ints) -> pd.DataFrame:
        """Return the rows at some rising positions."""
        by_chunk = np.split(positions, np.searchsorted(positions, self.edges[1:-1]))
        frames = []
        for chunk, start, wanted in zip(self.chunks, self.edges, by_chunk, strict=False):
            # The first chunk gives the columns, even if no row is wanted.
            if len(wanted) or start == 0:
                frames.append(_load(chunk).iloc[wanted - start])
        return pd.concat(frames)

    def map(self, change: Callable[[pd.DataFrame], pd.DataFrame]) -> Self:
        """Return the table with `change` made to each chunk. It must keep the rows."""
        return self._map(lambda chunk, _: change(chunk))

    def after(self, left: Self) -> Self:
        """Return the table with the columns and index of another, of the same length, in front."""

        def side_by_side(chunk: pd.DataFrame, start: int) -> pd.DataFrame:
            front = left.between(start, start + len(chunk))
            return pd.concat([front, chunk.set_axis(front.index)], axis=1)

        return self._map(side_by_side)

    def _map(self, change: Callable[[pd.DataFrame, int], pd.DataFrame]) -> Self:
        """Return the table with `change(chunk, start)` made: to a stored chunk, when it is read."""

        def changed(chunk: StoredChunk, start: int) -> StoredChunk:
            if isinstance(chunk, pd.DataFrame):
                return change(chunk, start)
            return lambda: change(chunk(), start)

        return type(self)(list(map(changed, self.chunks, self.edges)), self.edges)


class ChunkedTableWriter:
    """A `ChunkedTable` that is being made, a chunk at a time.

    With `on_disk`, all chunks but the first wait in a file. `prepare` is applied to each chunk as
    it is added, for a writer that is handed to code that cannot do so itself.
    """

    def __init__(
        self, on_disk: bool, prepare: Callable[[pd.DataFrame], pd.DataFrame] | None = None
    ) -> None:
        self._prepare = prepare
        self._store = TemporaryStore() if on_disk else None
        self._chunks: list[StoredChunk] = []
        self._edges = [0]
        self._headers: set[str] = set()

    def append(self, chunk: pd.DataFrame) -> None:
        """Add rows to the end of the table."""
        if self._prepare is not None:
            chunk = self._prepare(chunk)
        start = self._edges[-1]
        if self._chunks and not len(chunk):
            return
        if start == 0:
            # An empty chunk only stands in until there is another.
            self._chunks = []
            self._edges = [0]
        chunk = chunk.set_axis(pd.RangeIndex(start, start + len(chunk)))
        if self._store is not None and start > 0:
            self._chunks.append(self._store.store(chunk))
        else:
            self._chunks.append(chunk)
        self._edges.append(start + len(chunk))
        self._headers.update(chunk.columns)

    def finish(self, layout: Layout | None = None) -> ChunkedTable:
        """Return the table. With a layout, each chunk gets the columns of all, in its order."""
        table = ChunkedTable(self._chunks, self._edges)
        if layout is None:
            return table
        columns = layout.arrange(self._headers)
        return table.map(partial(_with_columns, columns))


def _with_columns(columns: Mapping[str, Column], chunk: pd.DataFrame) -> pd.DataFrame:
    """Return the chunk with all the columns. Those that it lacked are blank, in their own type."""
    missing = {name: column.frame_dtype for name, column in columns.items() if name not in chunk}
    if not missing:
        return chunk
    return chunk.reindex(columns=list(columns)).astype(missing)
