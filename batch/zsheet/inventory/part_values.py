"""Read what each row of a `value` sheet wants, and tell whether that is an R, an L or a C.

The kind is that of the cell's unit. Failing that it is that of the row's `unit`, the header or its
unit, the row's `kind`, an id such as `C1`, or a description. With none of them, a value is in ohms,
unless it is as small as `10n`.
"""

import math
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet import limits
from zsheet.calculators.value import COLUMN_OF_KIND
from zsheet.core.arrays import Floats, Mask, Texts, distinct, groups, map_distinct
from zsheet.core.formatting import fold
from zsheet.core.rows import Ledger, Rows, blanks, is_filled
from zsheet.core.units import Scale, find_scale, normalise
from zsheet.inventory.stock.kinds import OTHER_DESIGNATOR, kind_of_designator
from zsheet.inventory.stock.sizes import size_in
from zsheet.inventory.stock.text import amount_in, read_text
from zsheet.io.book import Heading, Table, as_text
from zsheet.io.cells import parse_column
from zsheet.io.detect.headers import header_unit
from zsheet.messages import stock as messages
from zsheet.messages.cells import BREAKS_RULE
from zsheet.messages.message import Message
from zsheet.network.elements import UNITS, Kind
from zsheet_schemas import design, value
from zsheet_schemas.column import Column
from zsheet_schemas.common import ID
from zsheet_schemas.stock import STOCK_HEADERS

_QUOTED_CHARACTERS = 40
# What a value shows of its kind, besides a `Kind`: nothing, or only a prefix that any may have.
_NOTHING = ""
_SMALL = "small"
# What an id such as `U1` shows.
_OTHER_PART = "other"
_KINDS = [kind.value for kind in UNITS]
# The unit or code letter at the end of a value: the `pF` of `10 pF`, or the `k` of `2k2`.
_LAST_LETTERS = re.compile(r"(?:^|[\d. ])([^\W\d_]+)\d*\.?$")
# One value and nothing else: `4k7`, `1 234,5 kΩ`, `1e-9`.
_VALUE_ALONE = re.compile(r"[\d.,+-]*(?: \d{3}(?:[.,]\d+)?)*(?:[eE][+-]?\d+)? ?[^\W\d_]*\d* ?Ω?")
_EXAMPLES = ("4k7", "10 pF", "33 nH")
# No resistor is wanted as `4.7e-6`, nor a capacitor as 0.47 F. Beyond these, a bare number is
# taken to lack its unit.
_LEAST_BARE_OHM = 1e-3
_MOST_BARE = {Kind.L: 0.1, Kind.C: 1e-3}


class _Cell(NamedTuple):
    """What the text of a value says: `10k 1% 0805`."""

    # The text of the value alone.
    amount: str
    # A `Kind`, `_SMALL` or `_NOTHING`.
    sign: str
    tolerance_pct: float = math.nan
    package: str = ""
    # Whether it says more than these.
    says_more: bool = False


def read_part_values(table: Table, ledger: Ledger) -> None:
    """Put each row's wanted value into the ledger as its resistance, inductance or capacitance.

    The ledger has the other inputs already. Rows with no such value, or with several, fail.
    """
    rows = ledger.rows()
    wanted = {kind: blanks(column, ledger.size) for kind, column in COLUMN_OF_KIND.items()}
    is_given = np.zeros(ledger.size, dtype=bool)
    headings = {
        index: each for index, each in table.headings.items() if each.column in value.VALUE_COLUMNS
    }
    for index, heading in headings.items():
        has_cell = ~as_text(table.column_at(index)).str.strip().isin(["", "-"]).to_numpy()
        rows.report(has_cell & is_given, heading.column, messages.SECOND_WANTED)
        is_given |= has_cell
        theirs = rows.where(has_cell)
        kinds, values = _read_column(table, index, theirs)
        for kind, of_kind in wanted.items():
            is_read = (kinds == kind) & theirs.alive
            of_kind[theirs.positions[is_read]] = values[is_read]
    first_column = next(iter(headings.values())).column
    rows.report(~is_given, first_column, messages.WANTED_BLANK(examples=_EXAMPLES))
    ledger.inputs |= {COLUMN_OF_KIND[kind].name: values for kind, values in wanted.items()}


def _read_column(table: Table, index: int, rows: Rows) -> tuple[Texts, Floats]:
    """Return the kind and the value of some rows' cells in one column."""
    heading = table.headings[index]
    column = heading.column
    cells = table.column_at(index).iloc[rows.positions]
    values = blanks(column, len(rows))
    if not len(rows):
        return blanks(ID, 0), values
    texts = as_text(cells).to_numpy(dtype=object)
    quoted = _quoted(texts)
    cells, signs = _take_apart(cells, texts, quoted, rows, column)
    units = rows[value.UNIT]
    kinds = _kinds(table, index, rows, signs, quoted)

    for alike in groups(kinds, units):
        kind = Kind(kinds[alike[0]])
        scale = _scale_of_unit(rows.where(alike), kind, units[alike[0]], heading.scale)
        of_kind = Heading(COLUMN_OF_KIND[kind], scale)
        values[alike], reasons = parse_column(cells.iloc[alike], of_kind, table.marks)
        if reasons is not None:
            rows.where(alike).report(reasons != "", column, map_distinct(_for_a_part, reasons))
    has_unit = (signs != _NOTHING) | (units != "") | bool(_unit_of_header(table, index))
    _check_values(rows, column, kinds, values, quoted, is_bare=~has_unit)
    return kinds, values


def _for_a_part(reason: Message | str) -> Message | str:
    """Return why a cell cannot be read, with examples of parts in place of impedances."""
    if isinstance(reason, Message) and reason.code == "not-a-number":
        return reason(**dict(reason.arguments) | {"examples": _EXAMPLES})
    return reason


def _take_apart(
    cells: "pd.Series[Any]", texts: Texts, quoted: Texts, rows: Rows, column: Column
) -> tuple["pd.Series[Any]", Texts]:
    """Return the cells with only their values, and the sign of each one's kind.

    A tolerance or a size that follows a value goes to that input.
    """
    signs = np.full(len(rows), _NOTHING, dtype=object)
    if pd.api.types.is_numeric_dtype(cells):
        return cells, signs
    different, which = distinct(texts)
    read = _Cell(*np.array([_read_text(text) for text in different], dtype=object)[which].T)
    _fill_input(rows, design.TOLERANCE, np.asarray(read.tolerance_pct, dtype=float), column)
    _fill_input(rows, design.PACKAGE, np.asarray(read.package), column)
    says_more = np.asarray(read.says_more, dtype=bool)
    rows.report(says_more, column, messages.WANTED_SAYS_MORE(text=quoted))
    amounts = np.asarray(read.amount)
    is_cut = amounts != texts
    if is_cut.any():
        cells = pd.Series(np.where(is_cut, amounts, cells.to_numpy(dtype=object)), dtype=object)
    return cells, np.asarray(read.sign)


def _read_text(text: str) -> _Cell:
    plain = normalise(text[: limits.VALUE_CHARACTERS])
    if _VALUE_ALONE.fullmatch(plain) or len(text) > limits.VALUE_CHARACTERS:
        return _Cell(text, _sign_of(plain))
    reading = read_text(plain)
    is_one_part = len(reading.amounts) == 1 and not reading.names_others
    if not is_one_part or reading.doubt or reading.is_not_fitted:
        # The parser of numbers says what is wrong with it.
        return _Cell(text, _sign_of(plain))
    amount = reading.amounts[0]
    size = size_in(reading.sizes)
    package = size if size in design.PACKAGE.choices else ""
    others = (reading.ratings, reading.unknown_words, reading.suggested_kind, reading.margin > 0)
    says_more = any(others) or reading.has_frequency or size != package
    sign = amount.kind or next(iter(reading.kinds), None) or _sign_of(amount.text)
    return _Cell(amount.text, str(sign), reading.tolerance_pct, package, says_more)


def _sign_of(text: str) -> str:
    """Return the kind that a value's unit or prefix shows. `1M` is in ohms, but `1m` may not be."""
    letters = _LAST_LETTERS.search(text)
    amount = amount_in(letters[1]) if letters else None
    if amount is None:
        return _NOTHING
    if amount.kind or amount.letter in ("r", "k", "M", "meg", "g"):
        return (amount.kind or Kind.R).value
    return _SMALL if amount.is_small or amount.letter == "m" else _NOTHING


def _fill_input(rows: Rows, target: Column, found: Any, source: Column) -> None:
    """Put what the values' cells say into an input. Rows whose own cell says otherwise fail."""
    is_found = is_filled(found)
    if not is_found.any():
        return
    differs = is_found & rows.has(target) & (rows[target] != found)
    rows.report(differs, source, messages.WANTED_DISAGREES(name=target.name))
    inputs = rows.ledger.inputs.setdefault(target.name, blanks(target, rows.ledger.size))
    inputs[rows.positions[is_found]] = found[is_found]


def _unit_of_header(table: Table, index: int) -> str:
    """Return a header's unit, which may be one letter in brackets, as in `C (F)`."""
    return header_unit(table.cells.headers[index], table.headings[index].column)


def _kind_of_header(table: Table, index: int) -> str:
    column = table.headings[index].column
    if column is value.WANTED and not _unit_of_header(table, index):
        return _NOTHING
    return next(kind.value for kind, unit in UNITS.items() if unit == column.unit)


def _kind_of_id(text: str) -> str:
    if kind := kind_of_designator(text):
        return kind.value
    return _OTHER_PART if OTHER_DESIGNATOR.match(text) else _NOTHING


def _described_kinds(table: Table, rows: Rows) -> Texts:
    """Return the one kind of part that each row's description names, if it has one."""

    def kind_named(text: str) -> str:
        kinds = set(read_text(normalise(text[: limits.VALUE_CHARACTERS])).kinds)
        return kinds.pop().value if len(kinds) == 1 else _NOTHING

    for index, header in enumerate(table.cells.headers):
        if fold(header) in map(fold, STOCK_HEADERS["description"]):
            texts = as_text(table.column_at(index).iloc[rows.positions]).to_numpy(dtype=object)
            return map_distinct(kind_named, texts)
    return np.full(len(rows), _NOTHING, dtype=object)


def _kinds(table: Table, index: int, rows: Rows, signs: Texts, quoted: Texts) -> Texts:
    """Return each row's kind. Rows that show none, or two, fail, and are given any."""
    column = table.headings[index].column
    of_header = _kind_of_header(table, index)
    of_unit = map_distinct(lambda unit: _sign_of(normalise(unit)), rows[value.UNIT])
    signs = np.where(signs == _NOTHING, of_unit, signs)
    is_shown = np.isin(signs, _KINDS)
    stated = rows.get(value.PART_KIND, np.array(of_header, dtype=object))
    is_contrary = is_shown & (stated != _NOTHING) & (stated != signs)
    if of_header:
        is_contrary |= stated != of_header
    rows.report(is_contrary, column, messages.WANTED_KINDS_DISAGREE(text=quoted))

    of_id = np.where(stated == _NOTHING, map_distinct(_kind_of_id, rows[ID]), _NOTHING)
    is_by_id = ~is_shown & np.isin(of_id, _KINDS)
    kinds = np.select([is_shown, is_by_id], [signs, of_id], stated)
    is_unknown = kinds == _NOTHING
    kinds[is_unknown] = _described_kinds(table, rows.where(is_unknown))
    is_in_doubt = (kinds == _NOTHING) & (signs == _SMALL)
    rows.report(is_in_doubt, column, messages.WANTED_KIND_UNKNOWN(text=quoted))
    kinds = np.where(kinds == _NOTHING, Kind.R.value, kinds)
    parts = map_distinct(messages.A_PART.get, kinds)
    misnamed = messages.WANTED_ID_DISAGREES(text=quoted, part=parts, id=_quoted(rows[ID]))
    rows.report((of_id != _NOTHING) & (of_id != kinds), column, misnamed)
    return kinds


def _scale_of_unit(rows: Rows, kind: Kind, unit: str, of_header: Scale) -> Scale:
    """Return the scale of the bare numbers of rows with one `unit`. If it has none, they fail."""
    if not unit:
        return of_header
    scale = find_scale(normalise(unit), UNITS[kind])
    message = messages.WANTED_WRONG_UNIT(unit=unit[:_QUOTED_CHARACTERS], part=messages.A_PART[kind])
    rows.report(scale is None, value.UNIT, message)
    return scale or of_header


def _check_values(
    rows: Rows, column: Column, kinds: Texts, values: Floats, quoted: Texts, is_bare: Mask
) -> None:
    """Fail the rows whose value no part has, or whose bare number must lack its unit."""
    lacks_unit = (kinds == Kind.R) & (values > 0) & (values < _LEAST_BARE_OHM)
    for kind, most in _MOST_BARE.items():
        lacks_unit |= (kinds == kind) & (values >= most)
    rows.report(is_bare & lacks_unit, column, messages.WANTED_NEEDS_UNIT(text=quoted))
    for kind, of_kind in COLUMN_OF_KIND.items():
        for rule in of_kind.rules:
            is_broken = (kinds == kind) & ~rule.holds(values)
            rows.report(is_broken, column, BREAKS_RULE(text=quoted, remedy=rule.remedy))


def _quoted(texts: Texts) -> Texts:
    """Return as much of each text as a message quotes."""
    return np.array([text[:_QUOTED_CHARACTERS] for text in texts], dtype=object)


def read_footprints(table: Table, ledger: Ledger, reasons: Texts) -> None:
    """Read the size in each `package` such as `R_0603_1608Metric`, and clear its reason."""
    positions = np.flatnonzero(reasons != "")
    sizes = map_distinct(size_in, np.asarray(table.texts(design.PACKAGE, positions)))
    is_known = np.isin(sizes, list(design.PACKAGE.choices))
    ledger.inputs[design.PACKAGE.name][positions[is_known]] = sizes[is_known]
    reasons[positions[is_known]] = ""


def excuse_makers(ledger: Ledger, reasons: Texts) -> None:
    """Clear the reason of each `maker` of an inductor or capacitor, which has no part number."""
    is_excused = ledger.rows().has(value.INDUCTANCE, value.CAPACITANCE) & (reasons != "")
    ledger.rows().report(is_excused, design.MAKER, messages.MAKER_NOT_LISTED)
    reasons[is_excused] = ""
