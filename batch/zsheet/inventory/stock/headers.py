"""Read one header of a stock list: what its column holds, and in which unit.

What a column holds is its role: a key of `STOCK_HEADERS`, such as "value" or "quantity".
"""

import re
from functools import lru_cache
from typing import NamedTuple

from zsheet.core.formatting import fold
from zsheet.core.units import normalise, unit_of
from zsheet.inventory.stock.text import is_unit, kind_of_unit, read_text
from zsheet.network.elements import Kind
from zsheet_schemas.stock import STOCK_HEADERS

# `(pF)` or `[kΩ]`, and what is in it.
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_WORD_BREAK = re.compile(r"[ _/,:]+")
_DIGIT = re.compile(r"\d")
# The words that join a header to its unit, as in `Wert in pF`.
_JOINING_WORDS = ("in", "en")
_OTHER_UNITS = ("mW", "W", "mA", "A", "kV", "V", "%", "$", "€", "£", "USD", "EUR", "GBP")
# What a unit column may say of the quantity, and not of the value.
COUNTING_UNIT = re.compile(r"(?:pcs?|pieces?|ea|each|units?|uds?|st|stk|stück|-)\.?", re.IGNORECASE)
_EXAMINED_CHARACTERS = 100


class Header(NamedTuple):
    """What a header says of its column. One that is not known has no role."""

    text: str = ""
    role: str = ""
    # Its place among its role's headers, where 0 is the best.
    rank: int = 0
    unit: str = ""
    # The kind of part that it or its unit names: `Capacitance`, `Value (pF)`.
    kind: Kind | None = None
    # Whether only a kind or a unit shows its role. A line may have such a cell too: `Resistor`.
    is_implied: bool = False


def _key(text: str) -> str:
    """Return a header as it is compared. `Part #` is not `Part`, and `#` is `No`."""
    return fold(text.replace("#", "no"))


_ROLE_AND_RANK = {
    _key(header): (role, rank)
    for role, headers in STOCK_HEADERS.items()
    for rank, header in enumerate(headers)
}


@lru_cache(maxsize=1 << 12)
def read_header(cell: str) -> Header:
    """Return what a cell says as a header."""
    text = normalise(cell[:_EXAMINED_CHARACTERS])
    name = _BRACKETED.sub(" ", text)
    units = [unit.strip() for unit in _BRACKETED.findall(text) if _has_unit(unit)]
    words = [word for word in _WORD_BREAK.split(name) if word]
    if _key(name) not in _ROLE_AND_RANK:
        # `Qty 2024`, `Value 1` or `0603 resistors`; but `10k resistors` is a line.
        reading = read_text(name)
        if not reading.has_value and not (reading.amounts and name[0].isdigit()):
            words = [word for word in words if not _DIGIT.search(word)]
        words, trailing_unit = _without_unit(words)
        units += trailing_unit
    name = " ".join(words)
    unit = " ".join(word for word in " ".join(units).split() if word not in _JOINING_WORDS)
    named_kind = _kind_named(name)
    kind = kind_of_unit(unit) or named_kind
    if known := _ROLE_AND_RANK.get(_key(name)):
        return Header(text, *known, unit, kind)
    if named_kind or (kind and not name):
        return Header(text, "value", len(STOCK_HEADERS["value"]), unit, kind, is_implied=True)
    reading = read_text(name)
    if len(set(reading.kinds)) == 1 and not (reading.other or reading.not_plain):
        kind = kind or reading.kinds[0]
    return Header(text, unit=unit, kind=kind or reading.suggested_kind)


def is_row_of_units(texts: list[str]) -> bool:
    """Return whether a row's filled cells are all units, such as `pF`, `V` and `pcs`."""
    units = [text.strip("()[] ") for text in texts]
    return any(map(is_unit, units)) and all(
        is_unit(unit) or unit in _OTHER_UNITS or COUNTING_UNIT.fullmatch(unit) for unit in units
    )


def with_neighbours(header: Header, title: str, unit: str) -> Header:
    """Return a header with what the cells above and below it add: `Capacitors`, and `pF`."""
    if unit and not header.unit:
        unit = unit.strip("()[] ")
        header = header._replace(unit=unit, kind=kind_of_unit(unit) or header.kind)
    above = read_header(title)
    if header.role == "value" and above.is_implied and not header.kind:
        return header._replace(unit=header.unit or above.unit, kind=above.kind)
    return header


def _has_unit(text: str) -> bool:
    """Return whether the text in a header's brackets gives a unit, of whatever quantity."""
    words = [word for word in _WORD_BREAK.split(text) if word and word not in _JOINING_WORDS]
    return any(is_unit(word) or unit_of(word) or word in _OTHER_UNITS for word in words)


def _without_unit(words: list[str]) -> tuple[list[str], list[str]]:
    """Return a header's words without any unit at their end, and that unit in a list."""
    if not words or words[-1] in ("R", "r"):
        return words, []
    *rest, last = words
    if not is_unit(last) and last not in _OTHER_UNITS:
        return words, []
    if rest and is_unit(f"{rest[-1]} {last}"):
        last = rest.pop() + last
    if rest and rest[-1] in _JOINING_WORDS:
        rest.pop()
    return rest, [last]


def _kind_named(name: str) -> Kind | None:
    """Return the kind of a header such as `Resistance`, `SMD capacitors` or `L`; else None."""
    reading = read_text(name)
    if reading.amounts or reading.unknown_words or reading.other or reading.not_plain:
        return None
    return reading.kinds[0] if len(set(reading.kinds)) == 1 else None
