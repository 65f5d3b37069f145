"""Read a cell that holds several numbers: an S matrix, a value for each port, or a trace."""

import math
import re
from collections.abc import Mapping

from zsheet import limits
from zsheet.core.formatting import fold
from zsheet.core.quantities import BARE, MATRIX_ROW_BREAK, POINT_OR_COMMA, read_complex, read_real
from zsheet.core.units import Scale, normalise
from zsheet.errors import UnreadableCellError
from zsheet.messages import cells as messages

_INFINITY = re.compile(r"\+?∞ ?(?:Ω|ohms?)?", re.IGNORECASE)
# A semicolon, a new line, or a comma that is no decimal mark.
_ITEM_BREAK = re.compile(r"[;\n]|,(?= )")
# The spaces in `0.5 - j0.2` and `0.7 ∠ 90°`.
_SPACES_IN_NUMBER = re.compile(r" ([-+]) | ?([∠<@]) ?")
# `-1/3` or `j/√2`.
_QUOTIENT = re.compile(r"(.+)/(√|sqrt)?\(?([\d.]+)\)?")
_ONE_DECIMAL = re.compile(r"\d+,\d+ ?\w*")
# The breaks of `open,50,50` or `open 50 50`.
_PLAIN_BREAK = re.compile(r",|(?<![-+]) (?=\d|open|short|∞)")
# `3: open` or `port 3 = 0.5`.
_NUMBERED = re.compile(r"(?:port|puerto|conductor)? ?(\d{1,2}) ?[:=] ?(.+)", re.IGNORECASE)
# `20 ns: 0.6 V`, or `0.6 V at 20 ns`.
_TIME_FIRST = re.compile(r"(?P<time>[^:=]+?) ?[:=] ?(?P<level>.+)")
_LEVEL_FIRST = re.compile(r"(?P<level>.+?) ?(?:@| at | from | en ) ?(?P<time>.+)")


def end_word(text: str) -> str:
    """Return a text as the words for an end are spelled: folded, and `inf` for `∞`."""
    return "inf" if _INFINITY.fullmatch(normalise(text)) else fold(text)


def _items(text: str) -> list[str]:
    return [
        normalise(item) for item in _ITEM_BREAK.split(text[: limits.CELL_CHARACTERS].strip("; "))
    ]


def read_complex_matrix(text: str) -> tuple[tuple[complex, ...], ...]:
    """Return a square matrix of plain complex numbers, from `0 -j0.7; 0.7∠-90° 1/3`."""
    lines = MATRIX_ROW_BREAK.split(text[: limits.CELL_CHARACTERS].strip("[] \n;"))
    rows = []
    for line in lines[: limits.PORTS + 1]:
        joined = _SPACES_IN_NUMBER.sub(r"\1\2", normalise(line.strip("[] \r")))
        entries = re.split(",? ", joined) if " " in joined or len(lines) == 1 else joined.split(",")
        rows.append(tuple(map(_read_quotient, entries)))
    if any(len(row) != len(lines) for row in rows) or len(lines) > limits.PORTS:
        raise UnreadableCellError(messages.MATRIX_NOT_SQUARE(most=limits.PORTS))
    return tuple(rows)


def _read_quotient(text: str, unit: str = "", bare: Scale = BARE) -> complex:
    quotient = _QUOTIENT.fullmatch(text)
    if not quotient:
        return read_complex(text, unit, POINT_OR_COMMA, bare)
    above, is_root, below = quotient.groups()
    divisor = read_real(below, "", POINT_OR_COMMA) ** (0.5 if is_root else 1)
    if not divisor:
        raise UnreadableCellError(messages.DIVIDES_BY_ZERO(text=text))
    return read_complex(above, unit, POINT_OR_COMMA, bare) / divisor


def read_by_number(
    text: str, unit: str, words: Mapping[str, complex], bare: Scale
) -> tuple[tuple[int, complex], ...]:
    """Return (number, value) pairs, from `3: 150; 4: open` or, in order, from `50; 75; open`."""
    items = _items(text)
    if len(items) == 1 and not _NUMBERED.fullmatch(items[0]):
        # One comma between digits may be a decimal mark.
        items = items if _ONE_DECIMAL.fullmatch(items[0]) else _PLAIN_BREAK.split(items[0])
    numbered = [_NUMBERED.fullmatch(item) for item in items]
    if any(numbered) != all(numbered) or (len(items) == 1 and not numbered[0]):
        example = "2: 75; 3: open" if unit else "2: 0.5; 3: -1"
        raise UnreadableCellError(messages.VALUES_NOT_NUMBERED(example=example))
    values: dict[int, complex] = {}
    for place, (item, match) in enumerate(zip(items, numbered, strict=True), 1):
        number, typed = (int(match[1]), match[2]) if match else (place, item)
        if number in values or not number:
            raise UnreadableCellError(messages.VALUE_NUMBERED_TWICE)
        if typed not in ("", "-"):
            word = end_word(typed)
            values[number] = words[word] if word in words else _read_quotient(typed, unit, bare)
    return tuple(values.items())


def read_levels(text: str) -> tuple[list[float], list[float]]:
    """Return a trace's times in seconds and its levels in volts. With no times, they are NaN."""
    items = _items(text)
    if not 2 <= len(items) <= limits.TRACE_LEVELS:
        raise UnreadableCellError(messages.TRACE_LEVEL_COUNT(most=limits.TRACE_LEVELS))
    timed = [_TIME_FIRST.fullmatch(item) or _LEVEL_FIRST.fullmatch(item) for item in items]
    if any(timed) != all(timed):
        raise UnreadableCellError(messages.TRACE_LEVEL_WITHOUT_TIME)
    times = [read_real(each["time"], "s", POINT_OR_COMMA) if each else math.nan for each in timed]
    levels = [each["level"] if each else item for each, item in zip(timed, items, strict=True)]
    return times, [read_real(level, "V", POINT_OR_COMMA) for level in levels]
