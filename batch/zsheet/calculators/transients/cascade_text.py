"""The reading of `lines`: several lossless lines in cascade, as in `50R 10ns > RG-59 2m`."""

import math
import re
from typing import NamedTuple

from zsheet import limits
from zsheet.cells.element_text import excerpt
from zsheet.core.constants import LIGHT_M_PER_S
from zsheet.core.quantities import POINT_OR_COMMA, read_real
from zsheet.core.units import normalise
from zsheet.errors import UnreadableCellError
from zsheet.messages import calculators as messages
from zsheet.parts.cables import cables, find_cable

# `>`, `->`, `;`, `then`, or a comma that a whole line follows, as in `50R 10ns, 75R 5ns`.
_SEPARATOR = re.compile(r"-?>|→|;|\n| then |, (?=\S+ ?\S* \S)")
# A number with one of some units, such as `1.5e3 ns`, but not the `58` of `RG-58`.
_NUMBER = r"(?<![\w.,-])(\d[\d.,]*(?:e[+-]?\d+)? ?(?:{}))(?![\w-])"
_DELAY = re.compile(_NUMBER.format("[pnum]?s"), re.IGNORECASE)
_LENGTH = re.compile(_NUMBER.format("[mck]?m|ft|in"), re.IGNORECASE)
_IMPEDANCE = re.compile(_NUMBER.format("R|Ω|ohms?|k|"), re.IGNORECASE)
# `vf0.66` or `VF = 66%`.
_VELOCITY_FACTOR = re.compile(r"\bvf ?=? ?([\d.,]*\d%?)", re.IGNORECASE)
# Words and signs that say nothing, as in `line of Z0=50, 10ns`.
_FILLERS = re.compile(r"\b(?:line|línea|of|de|for|Z0)\b|[,=/@]", re.IGNORECASE)


class TypedLine(NamedTuple):
    """One line of a cascade."""

    z0_ohm: float
    delay_s: float
    # NaN where it is not known.
    length_m: float
    is_cable: bool


def read_lines(text: str) -> list[TypedLine]:
    """Return the lines of a cascade, or raise UnreadableCellError."""
    pieces = _SEPARATOR.split(text[: limits.CELL_CHARACTERS].strip("; "))
    if len(pieces) > limits.CASCADED_LINES:
        raise UnreadableCellError(messages.TOO_MANY_LINES(most=limits.CASCADED_LINES))
    return [_read_line(normalise(piece[: limits.VALUE_CHARACTERS])) for piece in pieces]


def _take_figure(pattern: re.Pattern[str], unit: str, text: str) -> tuple[float, str]:
    """Return the first figure that a pattern finds, or NaN, and the text without it."""
    found = pattern.search(text)
    if not found:
        return math.nan, text
    return read_real(found[1], unit, POINT_OR_COMMA), text[: found.start()] + text[found.end() :]


def _read_line(text: str) -> TypedLine:
    delay_s, rest = _take_figure(_DELAY, "s", text)
    length_m, rest = _take_figure(_LENGTH, "m", rest)
    factor, rest = _take_figure(_VELOCITY_FACTOR, "", rest)
    # A cable's name may end in a number, so it is tried before the impedance.
    cable = find_cable(_FILLERS.sub("", rest).strip())
    if cable is None:
        z0_ohm, rest = _take_figure(_IMPEDANCE, "Ω", rest)
        unread = _FILLERS.sub("", rest).strip()
    else:
        listed = cables().medium
        z0_ohm = listed.z0_ohm[cable]
        factor = listed.velocity_factor[cable] if math.isnan(factor) else factor
        unread = ""
    if unread.lower() == "air":
        unread = ""
        factor = 1.0
    has_one_size = math.isnan(delay_s) != math.isnan(length_m)
    if math.isnan(delay_s) and 0 < factor <= 1:
        delay_s = length_m / (factor * LIGHT_M_PER_S)
    if unread or not has_one_size or not (1e-6 <= z0_ohm <= 1e12 and 1e-15 <= delay_s <= 1e6):
        raise UnreadableCellError(messages.NOT_A_LINE(text=excerpt(text)))
    return TypedLine(z0_ohm, delay_s, delay_s * factor * LIGHT_M_PER_S, cable is not None)
