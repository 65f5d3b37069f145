"""Heed what stands around a line's value: its heading, its notes, and columns that are not read."""

import re

from zsheet.inventory.stock.line import Line
from zsheet.inventory.stock.text import Amount, Reading, is_unit, kind_of_unit, read_text
from zsheet.inventory.stock.values import FREQUENCY_UNIT, LeftOutError, fits
from zsheet.messages import stock as messages
from zsheet.network.elements import Kind

# `Attenuators` or `LED`: more likely what a resistor is for than what the line is.
_PURPOSE = re.compile(r"att?enua|filt|amplif|modul|regul|led", re.IGNORECASE)
# A longer remark may be about anything.
_PLAIN_CHARACTERS = 40
_QUOTED_CHARACTERS = 30


def plain_remarks(line: Line) -> list[Reading]:
    """Return the readings of the remarks that are understood whole, or that begin with DNP."""
    readings = []
    for remark in line.remarks:
        if len(remark) <= _PLAIN_CHARACTERS:
            reading = read_text(remark)
            if not reading.unknown_words or read_text(remark.split()[0]).is_not_fitted:
                readings.append(reading)
    return readings


def remarked_kind(line: Line, amount: Amount) -> Kind | None:
    """Return the kind that a remark such as `inductor` or `F` gives a value such as `10n`."""
    kinds = {kind for reading in plain_remarks(line) for kind in reading.kinds}
    kinds |= set(filter(None, map(kind_of_unit, line.remarks)))
    if len(kinds) != 1 or not amount.is_small:
        return None
    kind = kinds.pop()
    return kind if kind is not Kind.R and fits(amount, kind) else None


def check_context(line: Line, amount: Amount, kind: Kind, is_stated: bool) -> None:
    """Raise LeftOutError if a heading or a remark makes something else of a value.

    `is_stated` is whether the line's own cells name its kind.
    """
    for remark in line.remarks:
        if _is_other_unit(remark, amount, kind):
            raise LeftOutError(messages.UNIT_APART(remark=remark, text=amount.text))
    if is_stated or kind is not Kind.R:
        return
    for heading in line.headings:
        if heading.is_ferrite or _names_other_part(heading):
            raise LeftOutError(messages.UNDER_HEADING(heading=heading.other or messages.FERRITE))
    # Beside `10k` or `330R`, a remark such as `relay` says what the resistor is for.
    if amount.letter in ("r", "k"):
        return
    for remark in line.remarks:
        reading = read_text(remark)
        kinds = {*reading.kinds[:1], reading.suggested_kind} - {None, Kind.R}
        if _names_other_part(reading) or (kinds and amount.is_bare):
            quoted = remark[:_QUOTED_CHARACTERS]
            raise LeftOutError(messages.REMARK_DISAGREES(remark=quoted, text=amount.text))


def _is_other_unit(remark: str, amount: Amount, kind: Kind) -> bool:
    """Return whether a remark is a unit or a prefix that would change a value."""
    if amount.kind:
        return False
    if FREQUENCY_UNIT.fullmatch(remark):
        return True
    is_ohms = kind is Kind.R and remark.lower().startswith(("r", "o", "ω"))
    return amount.is_bare and is_unit(remark) and not is_ohms


def _names_other_part(reading: Reading) -> bool:
    return bool(reading.other) and Kind.R not in reading.kinds and not _PURPOSE.match(reading.other)
