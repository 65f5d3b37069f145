"""The reading of `lines`: several lossless lines in cascade, as in `50R 10ns > RG-59 2m`."""

import math
import re
from typing import NamedTuple

from zsheet import limits
from zsheet.core.constants import LIGHT_M_PER_S
from zsheet.core.quantities import POINT_OR_COMMA, read_real
from zsheet.core.units import normalise
from zsheet.errors import UnreadableCellError
from zsheet.parts.cables import cables, find_cable

_SEPARATOR = re.compile(r"-?>|→|;|\n| then |, (?=\S+ ?\S* \S)")
_NUMBER = r"(?<![\w.,-])(\d[\d.,]*(?:e[+-]?\d+)? ?(?:{}))(?![\w-])"
_FIGURES = {
    "s": re.compile(_NUMBER.format("[pnum]?s"), re.IGNORECASE),
    "m": re.compile(_NUMBER.format("[mck]?m|ft|in"), re.IGNORECASE),
    "": re.compile(r"\bvf ?=? ?([\d.,]*\d%?)", re.IGNORECASE),
    "Ω": re.compile(_NUMBER.format("R|Ω|ohms?|k|"), re.IGNORECASE),
}
_FILLERS = re.compile(r"\b(?:line|línea|of|de|for|Z0)\b|[,=/@]", re.IGNORECASE)
_QUOTED_CHARACTERS = 40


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
        raise UnreadableCellError(f"it has more than the limit of {limits.CASCADED_LINES} lines")
    return [_read_line(normalise(piece[: limits.VALUE_CHARACTERS])) for piece in pieces]


def _read_line(text: str) -> TypedLine:
    rest = text
    figures = dict.fromkeys(_FIGURES, math.nan)
    cable = None
    for unit, pattern in _FIGURES.items():
        # A cable's name may end in a number, so it is tried before the impedance.
        cable = find_cable(_FILLERS.sub("", rest).strip()) if unit == "Ω" else None
        if cable is not None:
            rest = ""
        elif found := pattern.search(rest):
            figures[unit] = read_real(found[1], unit, POINT_OR_COMMA)
            rest = rest[: found.start()] + rest[found.end() :]
    delay_s, length_m, factor, z0_ohm = figures.values()
    name = _FILLERS.sub("", rest).strip()
    if cable is not None:
        listed = cables().medium
        z0_ohm = listed.z0_ohm[cable]
        factor = listed.velocity_factor[cable] if math.isnan(factor) else factor
    elif name.lower() == "air":
        name, factor = "", 1.0
    has_one_size = math.isnan(delay_s) != math.isnan(length_m)
    if math.isnan(delay_s) and 0 < factor <= 1:
        delay_s = length_m / (factor * LIGHT_M_PER_S)
    if name or not has_one_size or not (1e-6 <= z0_ohm <= 1e12 and 1e-15 <= delay_s <= 1e6):
        raise UnreadableCellError(
            f"'{text[:_QUOTED_CHARACTERS]}' is not a line; write each as 50R 10ns, "
            "75R 2m vf0.66 or RG-58 2m, with > between"
        )
    return TypedLine(z0_ohm, delay_s, delay_s * factor * LIGHT_M_PER_S, cable is not None)
