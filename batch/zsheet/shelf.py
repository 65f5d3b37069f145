"""A place to put things down while a long run goes on, so that its memory does not grow."""

import pickle
import tempfile
import weakref
from collections.abc import Callable
from functools import partial
from typing import IO, Any, TypeVar

import pyarrow as pa

from zsheet.errors import ZsheetError

Thing = TypeVar("Thing")


class Shelf:
    """A temporary file, made when it is first needed."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None

    def put(self, thing: Thing) -> Callable[[], Thing]:
        """Returns the way to get it back."""
        data = pickle.dumps(thing, pickle.HIGHEST_PROTOCOL)
        packed = pa.compress(data, "lz4", asbytes=True)
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the shelf)
                weakref.finalize(self, self._file.close)
            offset = self._file.seek(0, 2)
            self._file.write(packed)
            self._file.flush()
        except OSError as fault:
            raise ZsheetError(
                f"rows cannot be kept in {tempfile.gettempdir()} ({fault.strerror}); "
                "free some space, or set TMPDIR to another folder"
            ) from None
        return partial(self._get, offset, len(packed), len(data))

    def _get(self, offset: int, packed_bytes: int, unpacked_bytes: int) -> Any:
        assert self._file is not None
        self._file.seek(offset)
        return pickle.loads(pa.decompress(self._file.read(packed_bytes), unpacked_bytes, "lz4"))
