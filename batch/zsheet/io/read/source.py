"""An input file, as bytes or as text in its own encoding.

It can be read as often as needed, and need not be held in memory all at once.
"""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import BinaryIO, NamedTuple

from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.messages import sheets as messages

GUESSED_ENCODING = "cp1252"
BLOCK_CHARACTERS = 200_000
BYTE_ORDER_MARK = "\ufeff"
# Ctrl-Z, with which DOS programs end a file.
END_OF_FILE = "\x1a"

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_ENCODING_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# How many bytes, or characters, at the start of a file are examined to tell what it is.
_HEAD_LENGTH = 2000
_CONTROL_CHARACTER = re.compile("[\x00-\x08]")
_NOT_ASCII = re.compile("[^\x00-\x7f]")
# What Python's `surrogateescape` makes of a byte that it cannot decode.
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_STRAY_BYTE_HANDLER = "zsheet.stray"
# A file with this many in its head is not text.
_BINARY_CONTROL_CHARACTERS = 20


class Source:
    """An input file's bytes. `head` holds the first of them, which tell its format."""

    def __init__(self, path: Path) -> None:
        if path.stat().st_size > limits.FILE_BYTES:
            raise ZsheetError(messages.FILE_TOO_LARGE(most_mb=limits.FILE_BYTES / 1e6))
        self._path = path
        # A pipe can be read only once.
        self._piped_bytes = None if path.is_file() else path.read_bytes()
        with self.open() as file:
            self.head = file.read(_HEAD_LENGTH)

    def open(self) -> BinaryIO:
        """Return the file, opened at its start."""
        if self._piped_bytes is None:
            return self._path.open("rb")
        return io.BytesIO(self._piped_bytes)

    def read(self) -> bytes:
        """Return all the file's bytes."""
        with self.open() as file:
            return file.read()


class TextFile(NamedTuple):
    """An input file, read as text in one encoding."""

    source: Source
    encoding: str
    # The numbers of the lines of a UTF-8 file that hold a byte of another encoding.
    stray_lines: Sequence[int] = ()

    def _open(self) -> io.TextIOWrapper:
        errors = _STRAY_BYTE_HANDLER if self.stray_lines else "strict"
        return io.TextIOWrapper(self.source.open(), self.encoding, errors, newline="")

    def blocks(self) -> Iterator[str]:
        """Yield all the text, a block at a time."""
        with self._open() as file:
            while block := file.read(BLOCK_CHARACTERS):
                yield block

    def first_block(self) -> str:
        """Return the first block, without any byte order mark or end-of-file mark."""
        with self._open() as file:
            return file.read(BLOCK_CHARACTERS).lstrip(BYTE_ORDER_MARK).rstrip(END_OF_FILE)

    def lines(self) -> Iterator[str]:
        """Yield each line with its line end, without any byte order mark or end-of-file mark."""
        with self._open() as file:
            first_line = file.readline().lstrip(BYTE_ORDER_MARK)
            for line in chain([first_line], file):
                if stripped := line.rstrip(END_OF_FILE):
                    yield stripped


def as_text_file(source: Source, stated: str | None) -> TextFile:
    """Return the file as text, or raise ZsheetError if it is not text.

    Its encoding is the one stated, else the one that it shows, else UTF-8 if nearly all of it is
    that, else Windows-1252.
    """
    shown = _shown_encoding(source.head)
    try:
        if stated and codecs.lookup(stated).name == "utf-16" and shown != "utf-16":
            # Without its mark, the order of its bytes must be given.
            stated = "utf-16-be" if shown == "utf-16-be" else "utf-16-le"
        known = stated or shown
        text = TextFile(source, known or "utf-8")
        if _is_readable(text):
            return text
        if codecs.lookup(text.encoding).name.startswith("utf-8"):
            text = _with_stray_lines(text, is_surely_utf8=bool(known))
            if _is_readable(text):
                return text
    except LookupError:
        raise ZsheetError(messages.UNKNOWN_ENCODING(name=stated)) from None
    raise ZsheetError(messages.NOT_TEXT(encoding=known or messages.ANY_ENCODING))


def _with_stray_lines(text: TextFile, is_surely_utf8: bool) -> TextFile:
    """Return a file that is not all UTF-8: as UTF-8 with some stray bytes, or as Windows-1252."""
    good_characters = 0
    stray_bytes = 0
    stray_lines = []
    with io.TextIOWrapper(text.source.open(), "utf-8", "surrogateescape", newline="") as file:
        for number, line in enumerate(file, 1):
            if line.isascii():
                continue
            strays = len(_ESCAPED_BYTE.findall(line))
            good_characters += len(_NOT_ASCII.findall(line)) - strays
            stray_bytes += strays
            if strays:
                stray_lines.append(number)
    # Text in another encoding is hardly ever valid UTF-8 by chance.
    if good_characters >= stray_bytes or (is_surely_utf8 and good_characters):
        return text._replace(stray_lines=stray_lines)
    return text if is_surely_utf8 else TextFile(text.source, GUESSED_ENCODING)


def _read_stray_bytes(error: UnicodeError) -> tuple[str, int]:
    """Return bytes that are not UTF-8 as Windows-1252, and the index at which to go on."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(GUESSED_ENCODING, "replace"), error.end


codecs.register_error(_STRAY_BYTE_HANDLER, _read_stray_bytes)


def _shown_encoding(head: bytes) -> str | None:
    """Return the encoding that a file's byte order mark or its zero bytes show, if any."""
    for mark, encoding in _ENCODING_BY_MARK.items():
        if head.startswith(mark):
            return encoding
    # In UTF-16, every other byte of ASCII text is zero.
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) / 4:
        return "utf-16-be"
    return None


def _is_readable(text: TextFile) -> bool:
    """Return whether a file starts as text does, and all of it decodes."""
    try:
        head = text.first_block()[:_HEAD_LENGTH]
        if len(_CONTROL_CHARACTER.findall(head)) >= _BINARY_CONTROL_CHARACTERS:
            return False
        for _ in text.blocks():
            pass
    except UnicodeError:
        return False
    return True
