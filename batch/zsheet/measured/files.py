"""Find and open the files that `load file` names, and tell which kind each one is."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from zsheet import limits
from zsheet.design.requirements import LoadFile
from zsheet.errors import UnreadableCellError
from zsheet.messages import measured as messages
from zsheet.messages.message import Message

# `.s2p` or `.z1p`, with the number of ports.
EXTENSION = re.compile(r"\.[syzhg](\d+)p")
# The start of an option line, such as `# MHz S`, `#R 50` or a bare `#`, or of a version 2 file.
TOUCHSTONE_START = re.compile(
    r"\s*(?:#\s*(?:(?:[kmgt]?hz|[syzhg]|ri|ma|db)\b|r\s*\d|$)|\[version\])", re.IGNORECASE
)


class Loads(dict[str, LoadFile | Message]):
    """Each file's load, or the reason why it has none, by the file's name in the sheet."""

    def find(self, name: str) -> LoadFile:
        """Return a file's load, or raise UnreadableCellError with the reason why it has none."""
        load_or_reason = self[name]
        if isinstance(load_or_reason, Message):
            raise UnreadableCellError(load_or_reason)
        return load_or_reason


class LoadFiles:
    """A reader that reads each file once, however many rows and sheets name it."""

    def __init__(self, path_named: Callable[[str], Path]) -> None:
        self._path_named = path_named
        self._by_path: dict[Path, LoadFile | Message] = {}

    def read(self, names: Iterable[str]) -> Loads:
        """Return the loads of some files, by their names in the sheet."""
        return Loads({name: self._load(name) for name in names})

    def _load(self, name: str) -> LoadFile | Message:
        try:
            path = self._path_named(name)
        except UnreadableCellError as reason:
            return reason.message
        if path not in self._by_path:
            try:
                self._by_path[path] = read_load_file(path)
            except UnreadableCellError as reason:
                self._by_path[path] = reason.message
        return self._by_path[path]


def read_load_file(path: Path) -> LoadFile:
    """Return the load in a Touchstone file or an analyser's table, or raise UnreadableCellError."""
    # Few sheets name a file, so the others do not wait for the readers to load.
    from zsheet.measured.analyser import find_headers, read_table
    from zsheet.measured.reflection import touchstone_load
    from zsheet.measured.text import split_lines
    from zsheet.measured.touchstone import read_touchstone

    lines = split_lines(read_bytes(path))
    extension = EXTENSION.fullmatch(path.suffix.lower())
    has_options = any(TOUCHSTONE_START.match(line.text) for line in lines)
    # A comment in a Touchstone file may name R and X, though its numbers are normalised.
    headers = find_headers(lines, in_comments=not has_options)
    # A value that is not finite is refused by its point.
    with np.errstate(all="ignore"):
        if headers:
            return read_table(lines, headers)
        if has_options or extension:
            return touchstone_load(read_touchstone(lines, int(extension[1]) if extension else 0))
    raise UnreadableCellError(messages.NOT_A_LOAD)


def read_bytes(path: Path) -> bytes:
    """Return a file's bytes, or raise UnreadableCellError if it is missing or too large."""
    try:
        if not path.is_file():
            raise UnreadableCellError(messages.NO_FILE(path=str(path)))
        if path.stat().st_size > limits.TOUCHSTONE_BYTES:
            raise UnreadableCellError(
                messages.FILE_TOO_LARGE(most_mb=limits.TOUCHSTONE_BYTES / 1e6)
            )
        return path.read_bytes()
    except OSError as fault:
        raise UnreadableCellError(messages.FILE_UNREADABLE(cause=str(fault.strerror))) from None
