"""Find the value of a line of a stock list among its cells, or leave the line out."""

import math
from typing import NamedTuple

from zsheet.core.formatting import with_unit
from zsheet.inventory.stock.context import check_context
from zsheet.inventory.stock.kinds import (
    check_is_fitted_part,
    check_is_no_bead,
    infer_kind,
    stated_kinds,
)
from zsheet.inventory.stock.line import Entry, Line
from zsheet.inventory.stock.text import Amount
from zsheet.inventory.stock.values import (
    LeftOutError,
    check_range,
    fits,
    is_standard,
    value_of,
    with_unit_of_column,
)
from zsheet.messages import stock as messages
from zsheet.messages.message import Message
from zsheet.network.elements import UNITS, Kind
from zsheet.parts.chips import Chip, read_part_number

# Two values agree if one may be the other, rounded.
_ROUNDING = 1e-3
_QUOTED_CHARACTERS = 30


class _Candidate(NamedTuple):
    """A cell's amounts that fit the line's kind."""

    entry: Entry
    amounts: list[Amount]


def identify(line: Line) -> tuple[Kind, float]:
    """Return a line's kind of part and its value. Raise LeftOutError if there is any doubt."""
    check_is_fitted_part(line)
    kinds = stated_kinds(line)
    chip = chip_of(line)
    if kinds:
        kind = kinds[0]
    elif chip:
        kind = Kind.R
    else:
        kind = infer_kind(line)
    check_is_no_bead(line, kind)
    chip_ohm = chip.ohm if chip and kind is Kind.R else None

    candidates = _candidates(line, kind)
    if not candidates:
        if chip_ohm is None or any(entry.reading.has_value for entry in line.entries):
            raise LeftOutError(_why_no_value(line, kind))
        check_range(chip_ohm, kind)
        return kind, chip_ohm
    best = _best(line, candidates)
    value = _value_in(best, kind)
    check_context(line, best.amounts[0], kind, is_stated=bool(kinds or chip))
    for other in kinds:
        if other is not kind and fits(best.amounts[0], other):
            raise LeftOutError(
                messages.TWO_KINDS(parts=[messages.A_PART[kind], messages.A_PART[other]])
            )
    for candidate in candidates:
        if candidate is not best:
            _check_agrees(candidate, kind, value)
    if chip_ohm is not None and not _agree(value, chip_ohm):
        raise _disagreement("mpn", kind, value, chip_ohm)
    return kind, value


def chip_of(line: Line) -> Chip | None:
    """Return the resistor that a line's part number codes, which may stand in place of a value."""
    texts = (line.cells["mpn"], *(entry.text for entry in line.entries))
    return next(filter(None, map(read_part_number, texts)), None)


def _candidates(line: Line, kind: Kind) -> list[_Candidate]:
    """Return the cells that have a value of a kind. Raise LeftOutError if it is of another."""
    candidates = []
    for entry in line.entries:
        amounts = [with_unit_of_column(amount, entry.unit) for amount in entry.reading.amounts]
        fitting = [amount for amount in amounts if _may_be_value(line, entry, amount, kind)]
        if kind is not Kind.R:
            # Beside `10 uH`, `100M` or `5m` is a code.
            fitting = [amount for amount in fitting if amount.kind] or fitting
        if fitting:
            candidates.append(_Candidate(entry, fitting))
        elif entry.role == "value" and not entry.kind and any(each.kind for each in amounts):
            raise LeftOutError(_why_no_value(line, kind))
    return candidates


def _may_be_value(line: Line, entry: Entry, amount: Amount, kind: Kind) -> bool:
    """Return whether an amount could be the value of a line of a kind."""
    if not fits(amount, kind):
        return False
    if amount.is_marked:
        return True
    if not amount.number:
        # `R47` and `u1` are designators anywhere but in the place of the value.
        return _is_place_of_value(line, entry)
    if entry.kind not in (None, kind):
        return False
    is_name = entry.role == "name" and amount.text == entry.text and len(line.entries) > 1
    if is_name and not _is_place_of_value(line, entry):
        # A name such as 1001 is the part's number in the store.
        is_code = amount.text.isdigit() and amount.text != "0"
        return not is_code or is_standard(float(amount.text), "E24+E96")
    # Among words that are not understood, a bare number may be anything, unless it comes first.
    is_first = entry.role != "description" and entry.text.startswith(amount.text)
    return is_first or not (entry.reading.unknown_words or entry.reading.other)


def _is_place_of_value(line: Line, entry: Entry) -> bool:
    """Return whether a cell is where the value belongs: in a BOM, that may be `Comment`."""
    is_first_in_bom = entry is line.entries[0] and bool(line.cells["designator"])
    return entry.role == "value" or is_first_in_bom


def _best(line: Line, candidates: list[_Candidate]) -> _Candidate:
    """Return the cell to take the value from: the first, unless it is a bare number to doubt."""
    first = candidates[0]
    marked = next((each for each in candidates if each.amounts[0].is_marked), first)
    # `4.7` with the description `4.7k resistor` is in that description's unit.
    is_abridged = first.amounts[0].text == marked.amounts[0].number
    return first if _is_place_of_value(line, first.entry) and not is_abridged else marked


def _value_in(candidate: _Candidate, kind: Kind) -> float:
    """Return a cell's value, or raise LeftOutError if it has several or is in doubt."""
    entry, amounts = candidate
    if entry.reading.doubt:
        raise LeftOutError(entry.reading.doubt)
    value = value_of(amounts[0], kind, entry.marks)
    for amount in amounts[1:]:
        if not _agree(value, value_of(amount, kind, entry.marks)):
            raise LeftOutError(messages.TWO_VALUES(texts=[amounts[0].text, amount.text]))
    return value


def _check_agrees(candidate: _Candidate, kind: Kind, value: float) -> None:
    """Raise LeftOutError if another cell plainly gives the part another value."""
    entry = candidate.entry
    is_named = bool(entry.reading.kinds)
    is_understood = not entry.reading.unknown_words
    amount = candidate.amounts[0]
    if amount.is_marked:
        is_plain = is_named or is_understood
    else:
        # `Resistor 150`, but not `Resistor 1/4 W, 2`, whose value is in the other cell.
        is_plain = is_named and is_understood and entry.text.split()[1:2] == [amount.text]
    if not is_plain:
        return
    try:
        other_value = _value_in(candidate, kind)
    except LeftOutError:
        return
    if not _agree(value, other_value):
        raise _disagreement(entry.role, kind, value, other_value)


def _agree(value: float, other_value: float) -> bool:
    return math.isclose(value, other_value, rel_tol=_ROUNDING)


def _disagreement(role: str, kind: Kind, value: float, other_value: float) -> LeftOutError:
    label, other = (with_unit(each, UNITS[kind]) for each in (value, other_value))
    source = messages.SOURCES[role]
    return LeftOutError(messages.VALUES_DISAGREE(value=label, source=source, other=other))


def _why_no_value(line: Line, kind: Kind) -> Message:
    """Return why no cell of a line gives a value of its kind."""
    example = {Kind.R: "4k7", Kind.C: "10 pF", Kind.L: "22 nH"}[kind]
    for entry in line.entries:
        for amount in entry.reading.amounts:
            if amount.is_marked or entry.unit:
                text = with_unit_of_column(amount, entry.unit).text
                return messages.VALUE_OF_OTHER_KIND(part=messages.A_PART[kind], text=text)
            if amount.is_bare and entry.text.startswith(amount.text):
                return messages.NO_UNIT(text=amount.text, example=example)
    if not line.entries:
        return messages.NO_VALUE
    return messages.NOT_A_VALUE(text=line.entries[0].text[:_QUOTED_CHARACTERS], examples=example)
