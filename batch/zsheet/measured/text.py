"""Split a measured file into lines, and read their numbers."""

import codecs
import csv
import re
from collections.abc import Iterable
from typing import NamedTuple

from zsheet.errors import UnreadableCellError
from zsheet.messages import measured as messages

# Unlike `str.splitlines`, this leaves a comment whole if it holds a form feed or the like.
_LINE_END = re.compile(r"\r\n|\r|\n")
# What old programs put after the last line: an end-of-file mark, or padding.
_TRAILER = "\x1a\0"
# `-1.5e3` or `0,25`. A magnitude of 0 is `-inf` decibels.
_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?|-inf", re.IGNORECASE)
# A comma that cannot be a decimal mark: as in `7.1, 30`, or in `7.1,30` and `7,30,-40`.
_SEPARATING_COMMA = re.compile(r",\s|\s,(?!\d)|,$|[.,][^\s,]*,|,[^\s,]*\.")


class FileLine(NamedTuple):
    """A line of a file that is not blank."""

    # From 1.
    number: int
    # What comes before the first `!`, and after it.
    text: str
    comment: str


def split_lines(data: bytes) -> list[FileLine]:
    """Return a file's lines, but for blank ones."""
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # The numbers and keywords are ASCII, so the encoding of the rest does not matter.
    whole = data.decode("utf-16" if is_utf16 else "utf-8-sig", "replace")
    whole = whole.replace("−", "-").rstrip().rstrip(_TRAILER)
    lines = []
    for number, line in enumerate(_LINE_END.split(whole), 1):
        if line.strip():
            text, _, comment = line.partition("!")
            # A tab at the start may end an empty cell.
            lines.append(FileLine(number, text.rstrip(), comment.strip()))
    return lines


def split_fields(text: str) -> list[str]:
    """Return the fields of a line of numbers, whatever separates them."""
    if ";" in text:
        return split_at(text, ";")
    if '","' in text or _SEPARATING_COMMA.search(text):
        return split_at(text, ",")
    return text.replace('"', "").split()


def split_at(text: str, separator: str) -> list[str]:
    """Return the fields between separators, without quotes or any empty ones at the end."""
    try:
        (fields,) = csv.reader([text], delimiter=separator, skipinitialspace=True)
    except csv.Error:
        # It has a field far too long to be a number or a header.
        return [text]
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def is_number(field: str) -> bool:
    """Return whether a field is a number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(field))


def to_number(field: str) -> float:
    """Return the value of a field that is a number."""
    return float(field.replace(",", "."))


def read_numbers(fields_by_line: Iterable[tuple[FileLine, list[str]]]) -> list[list[float]]:
    """Return each line's numbers. Raise UnreadableCellError unless all share a decimal mark."""
    numbers = []
    marks: set[str] = set()
    for line, fields in fields_by_line:
        if not all(map(is_number, fields)):
            raise UnreadableCellError(messages.NOT_NUMBERS(line=line.number))
        marks.update(mark for mark in ".," if mark in "".join(fields))
        if len(marks) > 1:
            raise UnreadableCellError(messages.MIXED_MARKS(line=line.number))
        numbers.append([to_number(field) for field in fields])
    return numbers
