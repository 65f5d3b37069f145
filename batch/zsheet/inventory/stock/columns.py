"""Find which column of a stock list holds what, from its header and from its cells."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Texts
from zsheet.core.units import normalise
from zsheet.errors import ZsheetError
from zsheet.inventory.stock.counts import read_count
from zsheet.inventory.stock.headers import Header, is_row_of_units, read_header, with_neighbours
from zsheet.inventory.stock.sizes import SIZE_CODE
from zsheet.inventory.stock.text import is_unit, read_text
from zsheet.io.grid import cell_text, column_letters
from zsheet.messages import stock as messages
from zsheet.parts.chips import read_part_number

# The roles that may hold a value, the most telling first.
VALUE_ROLES = ("value", "name", "description")
# The header row of a list that has none, so that its lines start at row 0.
NO_HEADER = -1
# The roles for which every column is read, and not only the best.
_REPEATED_ROLES = (*VALUE_ROLES, "unit", "category", "notes", "other")
# `150` or `0,5`.
_NUMBER = re.compile(r"[\d.,]+")
# `R1`, `C2, C3` or `U$1`.
_DESIGNATORS = re.compile(r"[A-Z]{1,5}\$?\d+[A-Z]?(?:[ ,;_-].*)?")
_PART_DESIGNATOR = re.compile(r"[RLC]\d")
_RESISTOR_DESIGNATOR = re.compile(r"R\d")
# The `,20` of `10k,20`, or the `,68` of `100,68R`: the start of another cell.
_SEPARATED_NUMBER = re.compile(r"[,;|] ?\d| \d+$")
# `4,7k` or `2,2 nF`, which is far more likely a value than two cells.
_DECIMAL_COMMA = re.compile(r"\d,\d ?[^\d,;|]+")
# `Frequency`, `Clock (Hz)` or `Length`, under which `10M` is no resistance.
_OTHER_QUANTITY = re.compile(r"\bfre[qc]|hz\b|\blength", re.IGNORECASE)
_SIZE = re.compile(rf"(?=0|12)(?:{SIZE_CODE})")
_LINES_SAMPLED = 200
# How much of a cell is read, and how much of it a message quotes.
_READ_CHARACTERS = 1000
_QUOTED_CHARACTERS = 40


class Field(NamedTuple):
    """A column and its role, which its cells may have decided. One that is not read has none."""

    column: int
    role: str
    header: Header


def text_of(cell: Any) -> str:
    """Return a cell's text as it is read."""
    return _normalised(cell_text(cell)[:_READ_CHARACTERS])


@lru_cache(maxsize=1 << 12)
def _normalised(text: str) -> str:
    return " ".join(text.split()) if text.isascii() else normalise(text)


def header_score(lines: Iterable[Sequence[Any]]) -> int:
    """Return how well a list's first lines read: by their headers, and then by their values."""
    top = list(islice(lines, limits.TITLE_ROWS))
    is_plain = 2 * sum(map(_is_value_and_count, top)) > len(top)
    return 2 * max(map(line_score, top), default=0) + is_plain


def _is_value_and_count(line: Sequence[Any]) -> bool:
    """Return whether a line is a value and any count, as it is only with the right separator."""
    value, count, *_ = (*map(text_of, line[:2]), "", "")
    if not read_text(value).amounts:
        return False
    if count:
        return count.isdigit()
    return bool(_DECIMAL_COMMA.fullmatch(value)) or not _SEPARATED_NUMBER.search(value)


def line_score(line: Sequence[Any]) -> int:
    """Return how many roles a line names, or 0 if it names no column that could hold the values."""
    roles = {header.role for header in _headers_in(line)} - {""}
    return len(roles) if roles.intersection(VALUE_ROLES) else 0


def find_header_row(cells: Texts) -> int:
    """Return the row of a list's first headers, or NO_HEADER.

    That is the best row of headers above the first value. Failing that, it is the best of all, if
    that names several roles.
    """
    top = cells[: limits.TITLE_ROWS]
    # `pF, pcs` under other headers is none itself.
    is_units = [
        row > 0 and has_units_below(top, row - 1) and line_score(top[row - 1]) > 0
        for row in range(len(top))
    ]
    top = np.where(np.array(is_units)[:, None], "", top)
    scores = [line_score(line) for line in top]
    first_line = next((row for row, line in enumerate(top) if _has_figures(line)), len(top))
    # A title may hold a number, and so may the headers themselves.
    above = scores[: first_line if max(scores[:first_line], default=0) > 1 else first_line + 1]
    best = max(above)
    if best > 1:
        return above.index(best)
    best_row = scores.index(max(scores))
    if scores[best_row] > 1 and not _is_list(top[:best_row]):
        return best_row
    named = [(_role_count(line), row) for row, line in enumerate(top[: len(above)])]
    # Of equals, the earlier are titles.
    role_count, row = max(named)
    return row if role_count else NO_HEADER


def find_fields(cells: Texts, header_row: int, end_row: int) -> list[list[Field]]:
    """Return the fields of each list that stands under a row of headers; usually there is one.

    Raise ZsheetError if it is not clear which column has the values.
    """
    width = min(cells.shape[1], limits.COLUMNS)
    headers = [Header()] * width if header_row == NO_HEADER else _full_headers(cells, header_row)
    first_row = header_row + 1 + has_units_below(cells, header_row)
    sample = cells[first_row : min(end_row, first_row + _LINES_SAMPLED), :width]
    texts = [list(filter(None, map(text_of, column))) for column in sample.T]
    has_values_elsewhere = any(map(_holds_values, headers, texts))
    fields = [
        Field(index, _role_by_cells(header, texts[index], has_values_elsewhere), header)
        for index, header in enumerate(headers)
    ]
    if not any(field.role in VALUE_ROLES for field in fields):
        # Part numbers alone will do, where they can be read.
        fields += [
            field._replace(role="name")
            for field in fields
            if field.role == "mpn" and _is_mostly(texts[field.column], read_part_number)
        ]
    if not any(field.role in VALUE_ROLES for field in fields):
        _check_values_come_first(fields[0], texts, header_row)
        fields[0] = fields[0]._replace(role="value")
        fields = _with_unheaded_roles(fields, texts)
    _check_is_no_grid(fields, sample)
    for before, field in pairwise(fields):
        is_units = _is_mostly(texts[field.column], is_unit)
        if before.role == "value" and not field.header.role and is_units:
            fields[field.column] = field._replace(role="unit")
    return [_best_fields(group, texts) for group in _side_by_side(fields)]


def has_units_below(cells: Texts, header_row: int) -> bool:
    """Return whether the row under some headers gives their units."""
    if header_row == NO_HEADER:
        return False
    texts = map(text_of, cells[header_row + 1 : header_row + 2].ravel())
    return is_row_of_units(list(filter(None, texts)))


def _full_headers(cells: Texts, header_row: int) -> list[Header]:
    """Return the headers in a row, with any units below them and any titles side by side above."""
    blank = [""] * cells.shape[1]
    titles = list(map(text_of, cells[header_row - 1])) if header_row else blank
    # A single title is a heading, which a later one may replace.
    if sum(map(bool, titles)) < 2 or _has_figures(titles):
        titles = blank
    units = map(text_of, cells[header_row + 1]) if has_units_below(cells, header_row) else blank
    return list(map(with_neighbours, _headers_in(cells[header_row]), titles, units))


def _headers_in(line: Sequence[Any]) -> list[Header]:
    """Return what each cell of a line says as a header.

    In a line with a value or a number, cells such as `Resistor` and `Box 3` are no headers, unless
    it has two plain ones too, or one such as `Value` and no value.
    """
    line = line[: limits.COLUMNS]
    headers = [read_header(cell) if isinstance(cell, str) else Header() for cell in line]
    if not any(header.role for header in headers) or not _has_figures(line):
        return headers
    plain = [each for each in headers if not each.is_implied and not _has_digit(each.text)]
    roles = {header.role for header in plain} - {""}
    if roles.intersection(VALUE_ROLES) and (len(roles) > 1 or not _has_value(line)):
        return headers
    return [Header()] * len(headers)


def _role_count(line: Sequence[Any]) -> int:
    return sum(bool(header.role) for header in _headers_in(line))


def _has_figures(line: Sequence[Any]) -> bool:
    """Return whether a line has a cell that is a number or holds a value."""
    texts = map(text_of, line[: limits.COLUMNS])
    return any(_NUMBER.fullmatch(text) or _is_value(text) for text in texts)


def _has_value(line: Sequence[Any]) -> bool:
    return any(_is_value(text_of(cell)) for cell in line[: limits.COLUMNS])


def _is_value(text: str) -> bool:
    return read_text(text).has_value


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_list(lines: Texts) -> bool:
    """Return whether some lines are a list of their own, and not titles."""
    return any(_is_only_value(text_of(line[0])) for line in lines)


def _is_only_value(text: str) -> bool:
    reading = read_text(text)
    return reading.has_value and not reading.unknown_words


def _share(texts: Sequence[str], test: Callable[[str], Any]) -> float:
    """Return the fraction of some texts that pass a test; 0 if there are none."""
    return sum(bool(test(text)) for text in texts) / max(len(texts), 1)


def _is_mostly(texts: Sequence[str], test: Callable[[str], Any]) -> bool:
    """Return whether more than half of some texts pass a test."""
    return _share(texts, test) > 0.5


def _is_count(text: str) -> bool:
    return not math.isnan(read_count(text))


def is_running(texts: Sequence[str]) -> bool:
    """Return whether a column counts its lines: 1, 2, 3 and so on."""
    return len(texts) > 1 and list(texts) == [str(number + 1) for number in range(len(texts))]


def _holds_values(header: Header, texts: list[str]) -> bool:
    """Return whether a column surely has values, so that bare numbers in others are none."""
    if header.role == "description":
        return _is_mostly(texts, _is_value)
    return header.role == "value" or (header.role == "name" and any(map(_is_value, texts)))


def _role_by_cells(header: Header, texts: list[str], has_values_elsewhere: bool) -> str:
    """Return a column's role: its header's, unless its cells show another."""
    role = header.role
    if role == "parts" or (role == "name" and has_values_elsewhere):
        # Drawers are named A1 and D3 too, but seldom R1.
        if _is_mostly(texts, _DESIGNATORS.fullmatch) and _share(texts, _RESISTOR_DESIGNATOR.match):
            return "designator"
        if role == "parts":
            return "name" if _is_mostly(texts, _is_only_value) else ""
    # A `Prefix` may be that of the part's name, and not of its unit.
    if role == "unit" and _is_mostly(texts, _DESIGNATORS.fullmatch):
        return "designator"
    is_numbered = has_values_elsewhere and role == "name" and _share(texts, str.isdigit) == 1
    if is_numbered or (role in ("name", "mpn") and is_running(texts)):
        return "other"
    if header.is_implied and texts and not _share(texts, lambda text: read_text(text).amounts):
        return "category"
    return role


def _check_values_come_first(first: Field, texts: list[list[str]], header_row: int) -> None:
    """Raise ZsheetError if a list with no header for its values seems not to start with them.

    Counts and item numbers in the first column would otherwise pass for ohms.
    """
    value_counts = [sum(map(_is_value, column)) for column in texts]
    numbered_lines = sum(map(_has_digit, texts[0]))
    most_values = max(value_counts)
    if not value_counts[0] and 2 * most_values > numbered_lines:
        letters = column_letters(value_counts.index(most_values))
        raise ZsheetError(messages.VALUES_NOT_FIRST(letters=letters))
    is_other_role = first.role and 2 * value_counts[0] <= len(texts[0])
    if is_other_role or _OTHER_QUANTITY.search(first.header.text):
        header = first.header.text[:_QUOTED_CHARACTERS]
        raise ZsheetError(messages.NO_VALUE_COLUMN(row=header_row + 1, header=header))
    is_designators = not value_counts[0] and _is_mostly(texts[0], _PART_DESIGNATOR.match)
    if len(texts) > 1 and (is_designators or is_running(texts[0])):
        raise ZsheetError(
            messages.DESIGNATORS_FIRST if is_designators else messages.LINE_NUMBERS_FIRST
        )


def _check_is_no_grid(fields: list[Field], sample: Texts) -> None:
    """Raise ZsheetError if a column with no header has more values, which could pass for counts."""
    first = next(field.column for field in fields if field.role in VALUE_ROLES)
    for field in fields:
        if field.header.text or field.column <= first:
            continue
        pairs = [(text_of(own), text_of(other)) for own, other in sample[:, [first, field.column]]]
        # The `7k` of `4,7k` stands beside no value.
        are_values = [_is_value(own) and _is_only_value(other) for own, other in pairs if other]
        if any(are_values) and 2 * sum(are_values) >= len(are_values):
            one, other = column_letters(first), column_letters(field.column)
            raise ZsheetError(messages.TWO_VALUE_COLUMNS(first=one, second=other))


def _with_unheaded_roles(fields: list[Field], texts: list[list[str]]) -> list[Field]:
    """Return the fields of a list that starts with its values, with roles for those that lack one.

    The quantities come next, after any columns whose cells show them to be something else.
    """
    found = [fields[0]]
    is_quantity_next = all(field.role != "quantity" for field in fields)
    for field in fields[1:]:
        column = texts[field.column]
        if field.role:
            role = field.role
        elif _is_mostly(column, is_unit):
            role = "unit"
        elif _is_mostly(column, _SIZE.fullmatch):
            role = "package"
        elif _is_mostly(column, lambda text: text.endswith("%")):
            role = "tolerance"
        elif _is_mostly(column, lambda text: read_text(text).ratings):
            role = "rating"
        elif _is_mostly(column, lambda text: read_text(text).kinds):
            role = "category"
        elif is_quantity_next and _share(column, _is_count) >= 0.5:
            role = "quantity"
        else:
            role = "notes"
        is_quantity_next &= role != "quantity" and not field.role
        found.append(field._replace(role=role))
    return found


def _side_by_side(fields: list[Field]) -> list[list[Field]]:
    """Return each list's fields, where several stand side by side: `Value, Qty, Value, Qty`."""
    starts = [index for index, field in enumerate(fields) if field.role == "value"]
    if len(starts) < 2 or any(field.role for field in fields[: starts[0]]):
        return [fields]
    groups = [fields[start:end] for start, end in pairwise([0, *starts[1:], len(fields)])]
    roles = {tuple(field.role for field in group if field.role) for group in groups}
    return groups if len(roles) == 1 else [fields]


def _best_fields(fields: list[Field], texts: list[list[str]]) -> list[Field]:
    """Return the fields, the most telling first, with no role for those that are not to be read.

    Of two for one role, the one listed first in the schema wins, and then the leftmost; but
    quantities must be counts.
    """

    def demerit(field: Field) -> tuple[bool, bool, int]:
        has_other_cells = _is_mostly(texts[field.column], lambda text: not _is_count(text))
        is_unfit = field.role == "quantity" and has_other_cells
        return is_unfit, field.role != field.header.role, field.header.rank

    best = []
    roles = set()
    for field in sorted(fields, key=demerit):
        is_read = field.role in _REPEATED_ROLES or field.role not in roles
        best.append(field if is_read else field._replace(role=""))
        roles.add(field.role)
    return best
