"""Read one element of a typed circuit: a part, a line, a stub or a transformer's ratio."""

import math
import re
from typing import Generic, NamedTuple, TypeVar

from zsheet import limits
from zsheet.core.arrays import Floats
from zsheet.core.quantities import read_real
from zsheet.core.wording import suggestion
from zsheet.errors import UnreadableCellError
from zsheet.messages import circuits as messages
from zsheet.network.elements import UNITS, Kind
from zsheet.parts.cables import cables, find_cable

# A part whose value ends in any other character is a resistor.
_KIND_OF_LAST_LETTER = {"f": Kind.C, "h": Kind.L}
_MAX_FIGURE = 1e15
_MAX_QUOTED_CHARACTERS = 40
_MOST_TURNS_RATIO = 1000

# `1:2`, `1:2 turns`, `50:200 ohm` or `1:4 impedance`.
_RATIO = re.compile(
    r"(?P<near>[\d.,e]+) ?(?:R|Ω|ohms?)? ?: ?(?P<far>[\d.,e]+) ?"
    r"(?:(?P<is_impedance>R|Ω|ohms?|Z|impedance|impedancia)|turns|vueltas|espiras)?",
    re.IGNORECASE,
)
# The `2x` of `2x RG-59`.
_IN_PARALLEL = re.compile(r"([2-4]) ?[x×] ?(?=[a-z])|([2-4]) ?[x×] ", re.IGNORECASE)
# `short-stub 0.1wl` or `open stub 2m RG-58`.
_STUB = re.compile(r"(?P<end>short|open)(?:ed)?[- ]stub (?P<length>.*)", re.IGNORECASE)
# `10p` or `4n7`: a prefix that suits both farads and henries, and no unit.
_PREFIX_WITHOUT_UNIT = re.compile(r"[\d.,]+ ?[pnu]\d*", re.IGNORECASE)
# `2.02m RG-58`, `1/4 wl` or `90°@100MHz 50R vf0.7`.
_LENGTH = re.compile(
    r"(?P<number>[\d.,/]+(?:e[+-]?\d+)?) ?"
    r"(?:(?P<electrical_unit>wl|λ|°|deg)|(?P<physical_unit>mm|cm|km|mils?|m|ft|in))(?![a-z]) ?"
    r"(?:@ ?(?P<frequency>[\d.,]+(?:e[+-]?\d+)? ?[kmg]?hz))? ?"
    r"(?P<medium>.*)",
    re.IGNORECASE,
)
# `RG-58`, `93R vf0.84` or `RG-58 52 ohm vf=0.7`. Each of the three is optional, and an impedance
# starts a word. Any text matches, if only as a name.
_MEDIUM = re.compile(
    r"(?P<name>.*?) ?"
    r"(?:(?<![^ ])(?P<z0>[\d.,]+(?:e[+-]?\d+)? ?(?:R\d*|k|Ω|ohms?)))? ?"
    r"(?:vf ?=? ?(?P<vf>\S+))?",
    re.IGNORECASE,
)

Figure = TypeVar("Figure", float, Floats)


class TypedElement(NamedTuple, Generic[Figure]):
    """The figures typed for an element: floats for one circuit, or arrays for a batch of them.

    Any that was not given is NaN. A line or stub has either a `value` or a `length_m`.
    """

    # In ohms, henries, farads or wavelengths.
    value: Figure
    length_m: Figure
    # The frequency at which the wavelengths are meant.
    at_hz: Figure
    # An index into the cable catalogue.
    cable_index: Figure
    z0_ohm: Figure
    velocity_factor: Figure
    # How many cables lie in parallel.
    cable_count: Figure


NOTHING_TYPED = TypedElement(*[math.nan] * len(TypedElement._fields))


def excerpt(text: str) -> str:
    """Return as much of a text as a message quotes."""
    return text[:_MAX_QUOTED_CHARACTERS]


def read_turns_ratio(text: str) -> float:
    """Return a transformer's turns at the load over those at the generator."""
    typed = _RATIO.fullmatch(text)
    if typed:
        near = _read_figure(typed["near"], "")
        far = _read_figure(typed["far"], "")
        ratio = far / near if near else math.inf
        if typed["is_impedance"]:
            ratio = math.sqrt(ratio)
        if 1 / _MOST_TURNS_RATIO <= ratio <= _MOST_TURNS_RATIO:
            return ratio
    raise UnreadableCellError(messages.NOT_A_TURNS_RATIO(text=excerpt(text)))


def _read_figure(text: str, unit: str) -> float:
    """Return a number in a unit. It may be 0, which the caller must judge."""
    value = read_real(text, unit)
    if not 0 <= value <= _MAX_FIGURE:
        raise UnreadableCellError(messages.VALUE_OUT_OF_RANGE(text=excerpt(text)))
    return value


def read_element(text: str) -> tuple[Kind, TypedElement[float]]:
    """Return the kind and figures of a part or stub, such as `10pF` or `open-stub 0.1wl`."""
    if stub := _STUB.fullmatch(text):
        return Kind(f"{stub['end'].lower()}-stub"), read_line_piece(stub["length"])
    if _PREFIX_WITHOUT_UNIT.fullmatch(text):
        raise UnreadableCellError(messages.FARADS_OR_HENRIES(text=text))
    kind = _KIND_OF_LAST_LETTER.get(text[-1].lower(), Kind.R)
    return kind, NOTHING_TYPED._replace(value=_read_figure(text, UNITS[kind]))


def read_line_piece(text: str) -> TypedElement[float]:
    """Return the figures of a line or stub, such as `2.02m RG-58` or `90°@100MHz 50R vf0.7`."""
    length = _LENGTH.fullmatch(text)
    if not length or len(text) > 2 * limits.VALUE_CHARACTERS:
        raise UnreadableCellError(messages.LINE_WITHOUT_LENGTH(text=excerpt(text)))
    if length["electrical_unit"]:
        wavelengths = _read_figure(length["number"] + length["electrical_unit"], "wl")
        piece = NOTHING_TYPED._replace(value=wavelengths)
    else:
        length_m = _read_figure(length["number"] + length["physical_unit"], "m")
        piece = NOTHING_TYPED._replace(length_m=length_m)
    if length["frequency"]:
        piece = piece._replace(at_hz=_read_figure(length["frequency"], "Hz"))
    piece = _with_medium(piece, length["medium"])
    if 0 in (piece.z0_ohm, piece.at_hz, piece.velocity_factor) or piece.velocity_factor > 1:
        raise UnreadableCellError(messages.LINE_OUT_OF_RANGE(text=excerpt(text)))
    return piece


def _with_medium(piece: TypedElement[float], text: str) -> TypedElement[float]:
    """Return a line or stub with the figures of what it is made of, such as `air` or `93R`."""
    if several := _IN_PARALLEL.match(text):
        piece = piece._replace(cable_count=float(several[1] or several[2]))
        text = text[several.end() :]
    medium = _MEDIUM.fullmatch(text)
    assert medium is not None
    if medium["name"].lower() == "air":
        piece = piece._replace(velocity_factor=1.0)
    elif medium["name"]:
        piece = piece._replace(cable_index=_read_cable(medium["name"]))
    if medium["z0"]:
        piece = piece._replace(z0_ohm=_read_figure(medium["z0"], "Ω"))
    if medium["vf"]:
        piece = piece._replace(velocity_factor=_read_figure(medium["vf"], ""))
    return piece


def _read_cable(name: str) -> int:
    """Return a cable's index in the catalogue."""
    index = find_cable(name)
    if index is None:
        hint = suggestion(name, cables().medium.name)
        raise UnreadableCellError(messages.NOT_A_CABLE(text=excerpt(name), hint=hint))
    return index
