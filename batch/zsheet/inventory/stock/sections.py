"""Walk down a stock list, through its titles, headers and headings, and yield each of its lines."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from zsheet.inventory.stock.account import FieldAccount, account_for
from zsheet.inventory.stock.columns import (
    NO_HEADER,
    find_fields,
    find_header_row,
    has_units_below,
    line_score,
)
from zsheet.inventory.stock.headers import Header, read_header
from zsheet.inventory.stock.rows import Decimals, ListedLine, RowReader, filled_texts
from zsheet.inventory.stock.text import read_text
from zsheet.io.grid import Grid
from zsheet.messages import stock as messages
from zsheet.messages.message import Message

# `Potentiometers`, `Trimmer` or `Quarze`, but not `ferrite bead`, which is a line.
_PLURAL = re.compile(r"(?:s|en|ze|ke)\W*$|^trimmer\W*$|^potentiometer\W*$", re.IGNORECASE)
# `Resistor`, `Cap` or `L`.
_SINGULAR = re.compile(r"[rlc]|res|cap|ind|.*or", re.IGNORECASE)
# The `and` of `Resistors and trimmers`.
_AND = re.compile(r" (?:and|und|y) |[&+]", re.IGNORECASE)
# A shorter name, such as `L` or `res`, could stand for anything.
_LEAST_NAME_CHARACTERS = 4


class Remark(NamedTuple):
    """A row that lists nothing: a title, a heading, or more headers."""

    row: int
    text: str
    reason: Message


def walk(grid: Grid, decimals: Decimals) -> Iterator[ListedLine | Remark | FieldAccount]:
    """Yield every row that is not blank, but for the first headers, and each list's columns."""
    if not grid.cells.size:
        return
    header_row = find_header_row(grid.cells)
    rows = grid.cells.tolist()
    heading = _heading_of_name(grid.name)
    for row in range(header_row):
        if texts := filled_texts(rows[row]):
            heading = _as_heading(texts) or heading
            yield _remark(row, rows[row], messages.ABOVE_HEADERS)

    first_row = header_row + 1 + has_units_below(grid.cells, header_row)
    later_rows = [row for row in range(first_row, len(rows)) if _is_header_row(rows[row])]
    for start, end in zip([header_row, *later_rows], [*later_rows, len(rows)], strict=True):
        if start != header_row:
            yield _remark(start, rows[start], messages.HEADERS)
            heading = _as_heading(filled_texts(rows[start - 1])) or Header()
        first_row = start + 1
        if first_row < end and has_units_below(grid.cells, start):
            yield _remark(first_row, rows[first_row], messages.UNITS)
            first_row += 1
        readers = []
        section = rows[first_row:end]
        for fields in find_fields(grid.cells, start, end):
            readers.append(RowReader(fields, section, decimals, _header_width(grid, start)))
            yield account_for(fields, section)
        if any(each.first.header.unit for each in readers):
            # A header's unit is nearer to the values than a title's.
            heading = heading._replace(kind=None, unit="")
        for row in range(first_row, end):
            texts = filled_texts(rows[row], most=2)
            if new_heading := _as_heading(texts):
                heading = new_heading
                yield _remark(row, rows[row], messages.HEADING)
            elif texts:
                yield from _listed_in(row, rows[row], readers, heading)


def _remark(row: int, cells: Sequence[Any], reason: Message) -> Remark:
    return Remark(row, "; ".join(filled_texts(cells)), reason)


def _heading_of_name(name: str) -> Header:
    """Return what a sheet's or a file's name says: one named `capacitors` has no bare ohms."""
    header = read_header(name)
    if not header.is_implied or len(name) < _LEAST_NAME_CHARACTERS:
        return Header()
    return Header(unit=header.unit, kind=header.kind)


def _listed_in(
    row: int, cells: list[Any], readers: list[RowReader], heading: Header
) -> Iterator[ListedLine]:
    """Yield a row's line in each list that has one, and at least one."""
    found = [each.read(row, cells, heading) for each in readers]
    yield from [listed for listed in found if listed.line.entries] or found[:1]


def _is_header_row(cells: Sequence[Any]) -> bool:
    """Return whether a row below the first headers has headers of its own."""
    # Nearly every line shows at once that it has not: it has a number, or starts with no header.
    texts = filled_texts(cells, most=2)
    if len(texts) < 2 or not all(map(_may_be_header, texts)):
        return False
    # `Resistor, pcs` is a line that lacks its value.
    headers = [read_header(text) for text in filled_texts(cells)]
    has_singular = any(each.is_implied and _SINGULAR.fullmatch(each.text) for each in headers)
    return line_score(cells) > 1 and not has_singular


def _may_be_header(text: str) -> bool:
    return not text[-1].isdigit() and not read_text(text).has_value


def _as_heading(texts: list[str]) -> Header | None:
    """Return a row as the heading of the lines below it, such as `Capacitors (pF)`; else None."""
    if len(texts) != 1:
        return None
    reading = read_text(texts[0])
    if reading.amounts:
        return None
    header = read_header(texts[0])
    if header.role == "value":
        return header
    names_parts = header.kind or reading.kinds or reading.names_others
    if not names_parts or not (header.unit or _PLURAL.search(header.text)):
        return None
    # `Resistors and trimmers` ends the heading before it, and says nothing itself.
    return Header() if _AND.search(header.text) else header


def _header_width(grid: Grid, header_row: int) -> int | None:
    """Return how many cells the headers of a CSV file have; None if there are none."""
    if grid.line_widths is None or header_row == NO_HEADER:
        return None
    return int(grid.line_widths[header_row])
