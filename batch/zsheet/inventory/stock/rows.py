"""Make a line of each row under one set of headers, with the units and marks that apply."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from zsheet.core.quantities import DecimalMarks
from zsheet.inventory.stock.columns import VALUE_ROLES, Field, text_of
from zsheet.inventory.stock.details import BARE_FIGURE
from zsheet.inventory.stock.headers import COUNTING_UNIT, Header
from zsheet.inventory.stock.line import BareOhms, Entry, Line
from zsheet.inventory.stock.sizes import under_header
from zsheet.inventory.stock.text import is_unit, kind_of_unit, read_text
from zsheet.io.detect.decimals import decide_marks
from zsheet.messages import stock as messages
from zsheet.messages.message import Message
from zsheet.network.elements import Kind
from zsheet_schemas.stock import STOCK_HEADERS

# The text that is made of a number always has a decimal point.
_NUMBER_MARKS = DecimalMarks(point=True, comma=False)
# The roles whose bare figures are in their header's unit: `Power (mW)`.
_FIGURE_ROLES = ("tolerance", "rating", "power", "voltage", "current")
# `4,700` or `1.5`: a number that may show the decimal mark.
_WITH_MARK = re.compile(r"[.,]\d")
# `4.700`, whose mark could set off either decimals or thousands.
_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}(?!\d)")
_REMARK_ROLES = ("notes", "")
_NO_CELLS = dict.fromkeys(STOCK_HEADERS, "")
_LINES_SAMPLED = 1000


class ListedLine(NamedTuple):
    """A row of the list, or its part in one of several lists that stand side by side."""

    row: int
    line: Line
    price_marks: DecimalMarks
    # Why it cannot be a part, where its place in the list shows that.
    left_out: Message | None = None


class Decimals(NamedTuple):
    """What is known of a list's decimal mark before its cells are seen."""

    stated: str | None
    point_is_decimal: bool


def filled_texts(cells: Sequence[Any], most: int | None = None) -> list[str]:
    """Return the texts of a row's cells that are not blank, or of the first few."""
    texts = []
    for cell in cells:
        if cell != "" and (text := text_of(cell)):
            texts.append(text)
            if len(texts) == most:
                break
    return texts


class RowReader:
    """Reads the lines under one set of headers."""

    def __init__(
        self, fields: list[Field], rows: list[list[Any]], decimals: Decimals, width: int | None
    ) -> None:
        self.value_fields = [each for role in VALUE_ROLES for each in fields if each.role == role]
        self.other_fields = [
            field for field in fields if field.role not in (*VALUE_ROLES, *_REMARK_ROLES, "other")
        ]
        self.remark_columns = [field.column for field in fields if field.role in _REMARK_ROLES]
        self.marks = {
            field.column: _marks_of(field, rows, decimals)
            for field in fields
            if field.role in (*VALUE_ROLES, "price")
        }
        self.first = self.value_fields[0]
        self.bare_ohms = _bare_ohms(self.value_fields, self.other_fields, rows[:_LINES_SAMPLED])
        # Only a comma-separated file can cut a number in two.
        self.may_cut_numbers = decimals.point_is_decimal
        self.width = width

    def read(self, row: int, row_cells: list[Any], heading: Header) -> ListedLine:
        """Return a row's line."""
        cells = _NO_CELLS.copy()
        price_marks = _NUMBER_MARKS
        units = []
        for field in self.other_fields:
            text = text_of(row_cells[field.column])
            if field.role == "price":
                price_marks = self._marks_for(field, row_cells)
            elif field.role == "package":
                text = under_header(text, field.header.text)
            elif field.role == "unit" and text and not COUNTING_UNIT.fullmatch(text):
                units.append(text)
            elif field.header.unit and field.role in _FIGURE_ROLES and BARE_FIGURE.fullmatch(text):
                text += field.header.unit
            # There may be several columns of categories or units.
            earlier = cells[field.role]
            cells[field.role] = f"{earlier} {text}" if earlier else text
        # A prefix goes before its unit, whichever column is first.
        unit = " ".join(sorted(dict.fromkeys(units), key=lambda text: bool(kind_of_unit(text))))
        entries = [
            self._entry(field, row_cells, unit, heading)
            for field in self.value_fields
            if row_cells[field.column] != ""
        ]
        # A heading further down the column takes the place of a header such as `Resistors 1%`.
        is_replaced = heading.text and heading.kind not in (None, self.first.header.kind)
        header = "" if is_replaced and self.first.header.kind else self.first.header.text
        headings = [read_text(text) for text in (heading.text, header) if text]
        entries = [entry for entry in entries if entry.text]
        remarks = filled_texts([row_cells[column] for column in self.remark_columns])
        line = Line(entries, cells, headings, self.bare_ohms, remarks)
        return ListedLine(row, line, price_marks, self._why_cut(row_cells))

    def _entry(self, field: Field, row_cells: list[Any], own_unit: str, heading: Header) -> Entry:
        text = text_of(row_cells[field.column])
        unit = field.header.unit
        kind = field.header.kind
        if field is self.first:
            unit, kind = _under_heading(heading, field.header)
        if own_unit and (field.role == "value" or field is self.first):
            unit = own_unit
            kind = kind_of_unit(unit) or kind
        marks = self._marks_for(field, row_cells)
        return Entry(field.role, text, read_text(text), marks, unit, kind)

    def _marks_for(self, field: Field, row_cells: list[Any]) -> DecimalMarks:
        is_text = isinstance(row_cells[field.column], str)
        return self.marks[field.column] if is_text else _NUMBER_MARKS

    def _why_cut(self, cells: list[Any]) -> Message | None:
        """Return a reason if a decimal comma seems to have cut the value in two, as in `4,7k`."""
        column = self.first.column
        whole = cells[column]
        if not (self.may_cut_numbers and isinstance(whole, str) and whole.isdigit()):
            return None
        rest = text_of(cells[column + 1]) if column + 1 < len(cells) else ""
        if not rest[:1].isdigit():
            return None
        if self.width is None:
            is_cut = read_text(rest).has_value and len(self.value_fields) == 1
        else:
            is_cut = bool(filled_texts(cells[self.width :]))
        return messages.CUT_BY_COMMA(text=f"{whole},{rest}") if is_cut else None


def _under_heading(heading: Header, header: Header) -> tuple[str, Kind | None]:
    """Return the unit and the kind of a column's values, where they stand under a heading."""
    # The name of the sheet, which has no text, yields to any header.
    if header.kind and not heading.text:
        return header.unit, header.kind
    is_other_kind = header.kind and heading.kind not in (None, header.kind)
    if heading.unit or is_other_kind or read_text(heading.text).names_others:
        return heading.unit, heading.kind
    return header.unit, header.kind or heading.kind


def _bare_ohms(
    value_fields: list[Field], other_fields: list[Field], rows: list[list[Any]]
) -> BareOhms:
    """Return which bare numbers are ohms in a list, by its columns and its first rows."""
    for field in other_fields:
        if field.role not in ("unit", "kind", "category"):
            continue
        for text in {text_of(cells[field.column]) for cells in rows}:
            if is_unit(text) or set(read_text(text).kinds) - {Kind.R}:
                return BareOhms.NONE
    first, *others = value_fields
    is_plain = all(
        _is_plain(cells[first.column]) and not filled_texts([cells[each.column] for each in others])
        for cells in rows
    )
    if not is_plain:
        return BareOhms.USUAL
    readings = [read_text(text_of(cells[first.column])) for cells in rows]
    marked = [amount for reading in readings for amount in reading.amounts if amount.is_marked]
    if any(each.kind in (Kind.C, Kind.L) or each.is_small for each in marked):
        return BareOhms.UNLIKE_MARKINGS
    return BareOhms.LIKELY if marked else BareOhms.ANY


def _is_plain(cell: Any) -> bool:
    """Return whether a cell is a value, or at least no other component or code."""
    text = text_of(cell)
    reading = read_text(text)
    if reading.has_value or not any(map(str.isdigit, text)):
        return not reading.other
    return bool(reading.amounts) and not reading.unknown_words and not reading.other


def _marks_of(field: Field, rows: list[list[Any]], decimals: Decimals) -> DecimalMarks:
    """Return the decimal marks that the text in a column shows."""
    cells = {row[field.column] for row in rows if isinstance(row[field.column], str)}
    texts = [text for text in cells if _WITH_MARK.search(text)]
    if field.role != "price":
        # Only a number such as 4.700 needs the evidence, and the comma of `NP0,0402` is none.
        if not any(map(_THREE_DECIMALS.search, texts)):
            texts = []
        texts = [amount.number for text in texts for amount in read_text(text_of(text)).amounts]
    evidence = pd.Series(texts, dtype="str")
    return decide_marks([evidence], [], decimals.stated, decimals.point_is_decimal)
