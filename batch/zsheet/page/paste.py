"""Cells that are pasted from a spreadsheet, and where they go."""

import csv
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from zsheet import limits
from zsheet.core.chunked_table import ChunkedTable
from zsheet.errors import ZsheetError
from zsheet.io.book import Heading, as_series
from zsheet.io.detect.columns import account_for_columns
from zsheet.io.detect.extent import find_header
from zsheet.io.detect.footer import is_value
from zsheet.io.grid import CellAddress, rectangle
from zsheet.messages import page as messages
from zsheet.options import Options
from zsheet.page.shown import NO_HEADER_ROW, ShownSheet
from zsheet_schemas.column import SheetKind
from zsheet_schemas.kinds import KINDS

Lines = Sequence[Sequence[str]]


class PastedHeaders(NamedTuple):
    """The headers that a paste has, perhaps under a title."""

    row: int
    kind: SheetKind | None


def split_paste(text: str) -> list[list[str]]:
    """Return the cells that Excel puts on the clipboard: between tabs, and perhaps in quotes."""
    if len(text) > limits.PAGE_PASTE_CHARACTERS:
        raise ZsheetError(messages.PASTE_TOO_LARGE)
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        # Excel leaves a lone quote as it is, as in `6" stub`.
        lines = [line.split("\t") for line in text.splitlines()]
    while len(lines) > 1 and not any(lines[-1]):
        lines.pop()
    return [line or [""] for line in lines]


def headers_in(lines: Lines, sheet: ShownSheet) -> PastedHeaders | None:
    """Return the headers of pasted lines, or None if they are only cells."""
    if len(lines) < 2:
        return None
    own = {_spelling(each.header) for each in sheet.columns}
    texts = [_spelling(text) for text in lines[0] if text.strip()]
    if texts and 2 * sum(text in own for text in texts) > len(texts):
        return PastedHeaders(0, None)
    header = find_header(lines, list(KINDS.values()), Options())
    if header is None or any(is_value(text) for text in lines[header.row] if text):
        return None
    return PastedHeaders(header.row, header.kind)


def cells_from(lines: Lines, sheet: ShownSheet, row: int, index: int) -> dict[CellAddress, str]:
    """Return the cells by address, with the first in a row and column. Raise if they do not fit."""
    indices = [each.place for each in sheet.columns if each.place >= index]
    width = max(max((at + 1 for at, text in enumerate(line) if text), default=0) for line in lines)
    if width > len(indices):
        raise ZsheetError(messages.PASTE_TOO_WIDE(width=width, room=len(indices)))
    return {
        (row + offset, place): text
        for offset, line in enumerate(lines)
        for place, text in zip(indices, line, strict=False)
    }


def cells_under_headers(
    lines: Lines, headers: PastedHeaders, sheet: ShownSheet
) -> dict[CellAddress, str] | None:
    """Return the cells by address, as new rows under the sheet's headers or under new ones.

    Return None if they make another table: of another kind, or with another unit for an input that
    the sheet has.
    """
    texts = [text.strip() for text in lines[headers.row]]
    rows = lines[headers.row + 1 :]
    kind = sheet.table.kind if sheet.table else headers.kind
    if headers.kind not in (None, kind) or sheet.header_row == NO_HEADER_ROW:
        return None
    inputs = _inputs_of(texts, rows, kind) if kind else {}
    places = {_spelling(each.header): each.place for each in sheet.columns}
    places_by_meaning = {(each.column, each.scale): each.place for each in sheet.columns}
    cells: dict[Any, str] = {}
    free_index = sheet.free_index
    for at in range(max(map(len, rows), default=0)):
        header = texts[at] if at < len(texts) else ""
        column = [line[at] if at < len(line) else "" for line in rows]
        if not any(column):
            continue
        place = places.pop(_spelling(header), None)
        if place is None and at in inputs:
            place = places_by_meaning.pop((inputs[at].column, inputs[at].scale), None)
        if (sheet.end_row, place) in cells:
            return None
        if place is None:
            if not header or (at in inputs and sheet.place_of(inputs[at].column) is not None):
                return None
            place = free_index
            free_index += 1
            cells[sheet.header_row, place] = header
        cells |= {(sheet.end_row + offset, place): text for offset, text in enumerate(column)}
    return cells


def _inputs_of(headers: Sequence[str], rows: Lines, kind: SheetKind) -> dict[int, Heading]:
    """Return what each pasted column would be read as, by its header and its cells."""
    cells = rectangle([headers, *rows])
    frame = pd.DataFrame({at: as_series(column) for at, column in enumerate(cells[1:].T)})
    table = ChunkedTable.of(frame.set_axis(cells[0].tolist(), axis=1))
    return account_for_columns(table, kind, Options(), set()).headings


def _spelling(header: str) -> str:
    """Return a header in one letter case, but for its unit, in which `m` is not `M`."""
    name, bracket, unit = header.strip().partition("(")
    return name.strip().casefold() + bracket + unit
