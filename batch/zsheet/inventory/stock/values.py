"""Turn an amount into ohms, farads or henries, with the parser that design cells use."""

import re
from functools import lru_cache

import numpy as np

from zsheet.core.quantities import DecimalMarks, read_real
from zsheet.errors import UnreadableCellError
from zsheet.inventory.stock.text import Amount, read_text
from zsheet.messages import stock as messages
from zsheet.network.elements import UNITS, Kind
from zsheet.parts.eseries import nearest_index, preferred_values

# The letters that each kind's values have. Nobody stocks kilofarads or nano-ohms.
_LETTERS = {
    Kind.R: ("", "r", "e", "l", "u", "m", "k", "M", "meg", "g"),
    Kind.C: ("", "p", "n", "u", "m"),
    Kind.L: ("", "n", "u", "m"),
}
# The values that are made, with a wide margin.
_RANGES = {Kind.R: (5e-5, 1e11), Kind.C: (1e-14, 99.0), Kind.L: (1e-11, 99.0)}
# `4E7`, which is 4.7 Ω on some drawings.
_E_AS_POINT = re.compile(r"\d+E\d")
# `10 MOHM` or `10MF`, as a catalogue in capitals has them.
_CAPITAL_M = re.compile(r"[\d ]M(?:OHM|F$)")
# `301010195`, which has more digits that count than a value has.
_ORDER_CODE = re.compile(r"\d{5,}[1-9]0*")
# `10 MFD` or `10 mfd`, which is in microfarads.
_MFD = re.compile(r"mfd$", re.IGNORECASE)
# `Hz` or `MHz`.
FREQUENCY_UNIT = re.compile(r"[kmg]?hz", re.IGNORECASE)
# `5 100`, and what follows its first space.
_SPACED = re.compile(r"\d+ ([1-9][\d ]*)")
# A value this close to one of an E series, as a fraction of it, is that value.
_STANDARD_TOLERANCE = 1e-6


class LeftOutError(UnreadableCellError):
    """The reason why a line is not taken."""


def with_unit_of_column(amount: Amount, unit: str) -> Amount:
    """Return a bare amount with the unit that its header or a unit column gives."""
    if not amount.kind and FREQUENCY_UNIT.fullmatch(unit):
        raise LeftOutError(messages.WRONG_UNIT(unit=unit))
    if not unit or not amount.is_bare:
        return amount
    text = f"{amount.text} {unit}"
    amounts = read_text(text).amounts
    if len(amounts) != 1 or amounts[0].text != text:
        raise LeftOutError(messages.WRONG_UNIT(unit=unit))
    return amounts[0]


def fits(amount: Amount, kind: Kind) -> bool:
    """Return whether an amount is written as a value of a kind of part is."""
    if amount.kind is not None:
        return amount.kind is kind and (amount.letter in (*_LETTERS[kind], "M", "p", "r"))
    if amount.is_bare:
        # Only a program writes farads and henries without a unit, and then as `1e-11`.
        return kind is Kind.R or "e-" in amount.number.lower()
    if kind is Kind.L and amount.letter == "r":
        # On an inductor, the R of `4R7` marks microhenries. `600R` is a bead.
        return bool(amount.decimals)
    return amount.letter in _LETTERS[kind]


@lru_cache(maxsize=1 << 14)
def value_of(amount: Amount, kind: Kind, marks: DecimalMarks) -> float:
    """Return an amount that fits a kind in that kind's unit, or raise LeftOutError."""
    text = amount.text
    letter = "r" if amount.letter == "e" else amount.letter
    if _CAPITAL_M.search(text):
        units = ["mΩ", "MΩ"] if kind is Kind.R else ["mF", "µF"]
        raise LeftOutError(messages.CAPITAL_M(text=text, units=units))
    if _E_AS_POINT.fullmatch(text):
        raise LeftOutError(messages.E_AS_POINT(text=text))
    if amount.is_bare and _ORDER_CODE.fullmatch(text):
        raise LeftOutError(messages.PART_NUMBER(text=text))
    if _MFD.search(text):
        letter = "u"
    elif kind is not Kind.R:
        letter = letter.lower()
    try:
        value = read_real(amount.number + letter + amount.decimals, UNITS[kind], marks)
    except UnreadableCellError as reason:
        # Of the reasons for a cell, only those about the decimal mark help in a stock list.
        if reason.message.code in ("ambiguous-decimal-mark", "wrong-decimal-mark"):
            raise LeftOutError(reason.message) from None
        raise LeftOutError(messages.NOT_A_VALUE(text=text, examples=["4k7", "10 pF"])) from None
    if " " in amount.number and _may_be_two_numbers(amount, kind, value):
        raise LeftOutError(messages.ONE_NUMBER_OR_TWO(text=text))
    check_range(value, kind)
    return value


def _may_be_two_numbers(amount: Amount, kind: Kind, value: float) -> bool:
    """Return whether a number with a space may be a count and a value, as `5 100R` may."""
    spaced = _SPACED.fullmatch(amount.number)
    series = "E24" if kind is Kind.R else "E12"
    if spaced and is_standard(float(spaced[1].replace(" ", "")), series):
        return True
    return not is_standard(value, "E24+E96" if amount.kind else "E24")


def check_range(value: float, kind: Kind) -> None:
    """Raise LeftOutError if no part of a kind has this value."""
    least, most = _RANGES[kind]
    if value == 0:
        raise LeftOutError(messages.JUMPER)
    if not least <= value <= most:
        raise LeftOutError(messages.OUT_OF_RANGE(part=messages.A_PART[kind]))


@lru_cache(maxsize=1 << 12)
def is_standard(value: float, series: str) -> bool:
    """Return whether a value is one of an E series."""
    values = preferred_values(series)
    nearest = values[nearest_index(values, np.array(value))]
    return bool(abs(value / nearest - 1) < _STANDARD_TOLERANCE)
