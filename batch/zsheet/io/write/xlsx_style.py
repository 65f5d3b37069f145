"""The look of a written sheet: styles, widths, notes and colours."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.arrays import Floats, Ints, Mask
from zsheet.io.grid import cell_text
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.sight import (
    LINE_HEIGHT_PT,
    Printing,
    SheetColumn,
    collapsed_columns,
    header_height_pt,
    header_width,
    line_counts,
    plan_printing,
    spare_inputs,
    text_width,
)
from zsheet.io.write.xlsx_cells import CellValues, StyledCells
from zsheet_schemas import tables
from zsheet_schemas.column import Column, Flag, Text
from zsheet_schemas.common import ID, ROW_STATUS

Style = dict[str, Any]

_HEADER_STYLE: Style = {
    "bold": True,
    # The filter's button then has the bottom of the cell to itself.
    "align_vertical": "top",
    "border_right": "thin",
    "border_color": "#FFFFFF",
}
_INPUT_HEADER_STYLE: Style = _HEADER_STYLE | {"bg_color": "#DDEBF7", "font_color": "#1F3864"}
_RESULT_HEADER_STYLE: Style = _HEADER_STYLE | {"bg_color": "#1F3864", "font_color": "#FFFFFF"}
_INPUT_STYLE: Style = {"font_color": "#1F4E9E"}
_STATUS_COLOURS = {"error": "#FFC7CE", "warning": "#FFEB9C"}
_PASSED_HEADER_STYLE: Style = _HEADER_STYLE | {"bg_color": "#EDEDED", "font_color": "#595959"}
_DOUBTED_HEADER_STYLE: Style = _PASSED_HEADER_STYLE | {"bg_color": _STATUS_COLOURS["warning"]}
# Without a format, LibreOffice shows some flags as 1 and 0.
FLAG_FORMAT = '"TRUE";"TRUE";"FALSE"'

# Widths are in characters.
_MIN_TEXT_WIDTH = 6
_MAX_TEXT_WIDTH = 70
_MAX_FLOAT_WIDTH = 12
_MIN_RESULT_WIDTH = 9.0
_WIDTH_MARGIN = 2
_ROWS_MEASURED = 200

_FILTER_BUTTON_HEIGHT_PT = 16

_MAX_FROZEN_COLUMNS = 6
# Fewer empty inputs than this are not worth a group.
_LEAST_SPARE_INPUTS = 3


class XlsxColumn(NamedTuple):
    """A column that is ready to be written to a workbook."""

    letter: str
    header: str
    # Its declaration in the sheet's layout; None for one of the user's columns.
    declared: Column | None
    cells: "pd.Series[Any]"
    values: CellValues
    has_value: Mask
    # How many characters each cell has; all 0 unless it is a column of text.
    text_lengths: Ints
    # The number format of a column of times or durations, whose cells are days; else empty.
    time_format: str


class StyledSheet(NamedTuple):
    """A sheet's cells, and its look."""

    # Their styles are indices of `styles`.
    columns: Sequence[StyledCells]
    styles: Sequence[Style]
    # Of each row under the headers; 0 for the usual height.
    heights_pt: Floats
    # For xlsxturbo: the headers with their notes, the widths, the filter and the frozen panes.
    options: dict[str, Any]
    # The columns in collapsed groups.
    collapsed: Collection[int]
    printing: Printing


def style_sheet(sheet: OutputSheet, columns: Sequence[XlsxColumn]) -> StyledSheet:
    """Return the sheet with all its formatting."""
    if sheet.layout is None:
        return _copied_sheet(sheet, columns)

    sized = [SheetColumn(_table_column_width(sheet, each), each.declared) for each in columns]
    spare = spare_inputs(sheet.table) if sheet.table and sheet.length else []
    # A caller may have changed the columns since they were read.
    spare = [
        index for index in spare if index < len(columns) and not columns[index].has_value.any()
    ]
    if len(spare) < _LEAST_SPARE_INPUTS:
        spare = []
    collapsed = collapsed_columns(sheet.layout, sized, spare, sheet.is_short)
    widths = [each.width for each in sized]
    header_pt, heights_pt = _row_heights(columns, widths, collapsed, sheet.length)
    options = _table_options(sheet, columns, collapsed)
    options |= {"row_heights": {0: header_pt}, "column_widths": dict(enumerate(widths))}

    styles: list[Style] = []
    colours = _row_colours(columns, sheet.length)
    cells = []
    for index, (column, width) in enumerate(zip(columns, widths, strict=True)):
        style = (
            _body_style(column.declared) | _time_style(column) | _alignment(sheet, index, column)
        )
        if column.text_lengths.max(initial=0) > width:
            style |= {"wrap_text": True}
        # A blank input is there to be typed into, and a coloured row has no gaps.
        keeps_blanks = (colours > 0) | (column.declared is None) if width else False
        indices = _style_indices(styles, style, column, colours)
        cells.append(StyledCells(index, column.values, indices, keeps_blanks))
    printing = plan_printing(sheet.layout, sized, collapsed)
    return StyledSheet(cells, styles, heights_pt, options, collapsed, printing)


def _copied_sheet(sheet: OutputSheet, columns: Sequence[XlsxColumn]) -> StyledSheet:
    """Return a sheet that holds no table, and is copied cell for cell."""
    widths = [_content_width(column) for column in columns]
    styles: list[Style] = []
    no_colours = np.zeros(sheet.length, np.int8)
    cells = [
        StyledCells(index, each.values, _style_indices(styles, _time_style(each), each, no_colours))
        for index, each in enumerate(columns)
    ]
    options = {"header": False, "column_widths": dict(enumerate(widths))}
    printing = plan_printing(None, [SheetColumn(each) for each in widths])
    return StyledSheet(cells, styles, np.zeros(sheet.length), options, (), printing)


def _row_colours(columns: Sequence[XlsxColumn], length: int) -> Ints:
    """Return for each row the number of its colour in `_STATUS_COLOURS`, from 1; else 0."""
    colours = np.zeros(length, np.int8)
    for column in columns:
        if column.declared in (ROW_STATUS, tables.SEVERITY):
            for number, status in enumerate(_STATUS_COLOURS, 1):
                colours[column.cells.isin([status])] = number
    return colours.astype(np.intp)


def _style_indices(styles: list[Style], base: Style, column: XlsxColumn, colours: Any) -> Any:
    """Return the index in `styles` of each cell's style, or of them all, adding any that is new."""

    def index_of(style: Style) -> int:
        if style not in styles:
            styles.append(style)
        return styles.index(style)

    if column.values.formats is None and not colours.any():
        return index_of(base)
    formats: list[Style] = [{}]
    format_of_cell: Any = 0
    if column.values.formats is not None:
        format_of_cell, codes = pd.factorize(column.values.formats)
        formats = [{"num_format": code} if code else {} for code in codes]
    fills = [{}, *({"bg_color": colour} for colour in _STATUS_COLOURS.values())]
    table = np.array(
        [[index_of(base | each | fill) for fill in fills] for each in formats], np.int32
    )
    return table[format_of_cell, colours]


def _table_options(
    sheet: OutputSheet, columns: Sequence[XlsxColumn], collapsed: Collection[int]
) -> dict[str, Any]:
    """Return xlsxturbo's options for the headers of an enriched sheet or an added table."""
    notes = {}
    headers = {}
    rules = {}
    for index, column in enumerate(columns):
        address = f"{column.letter}1"
        style = _alignment(sheet, index, column) | _header_style(sheet, index, column)
        style |= {"wrap_text": " " in column.header}
        headers[address] = {"value": column.header, "format": style}
        if column.declared:
            next_column = columns[index + 1].declared if index + 1 in collapsed else None
            heads_group = next_column if index not in collapsed else None
            notes[address] = _header_note(sheet, column.declared, heads_group)
        if column.declared in (ROW_STATUS, tables.SEVERITY):
            rules[column.letter] = _status_rules()
    return {
        "autofilter": True,
        "freeze_panes": (1, _count_frozen_columns(sheet)),
        "comments": notes,
        "cells": headers,
        "conditional_formats": rules,
    }


def _header_note(sheet: OutputSheet, declared: Column, first_in_group: Column | None) -> str:
    """Return what a result means, and what the collapsed group after it holds, if there is one."""
    note = declared.description.replace("`", "")
    if sheet.layout and first_in_group in sheet.layout.topics:
        return f"{note}\nThe + above opens more on {sheet.layout.topics[first_in_group].name}."
    return note


def _header_style(sheet: OutputSheet, index: int, column: XlsxColumn) -> Style:
    """Return the style of a result's header, an input's, or that of a column that was not read."""
    table = sheet.table
    if column.declared or table is None or index in table.mapped_results:
        return _RESULT_HEADER_STYLE
    if index in table.headings:
        return _INPUT_HEADER_STYLE
    return _DOUBTED_HEADER_STYLE if index in table.doubts else _PASSED_HEADER_STYLE


def _alignment(sheet: OutputSheet, index: int, column: XlsxColumn) -> Style:
    """Return the style that puts prose to the left and figures, even with units, in the middle."""
    heading = sheet.table.headings.get(index) if sheet.table else None
    declared = heading.column if heading else column.declared
    is_prose = isinstance(declared, Text) if declared else column.cells.dtype.kind == "O"
    return {"align_horizontal": "left" if is_prose else "center", "align_vertical": "center"}


def _body_style(declared: Column | None) -> Style:
    if declared is None:
        return _INPUT_STYLE
    if isinstance(declared, Flag):
        return {"num_format": FLAG_FORMAT}
    if isinstance(declared, Text):
        return {"wrap_text": True}
    return {"num_format": declared.number_format}


def _time_style(column: XlsxColumn) -> Style:
    return {"num_format": column.time_format} if column.time_format else {}


def _table_column_width(sheet: OutputSheet, column: XlsxColumn) -> float:
    """Return a width that fits both the cells and the header, or 0 to hide the column."""
    # An added table always has all its columns, for programs; those that no row uses are hidden.
    if sheet.table is None and sheet.length > 0 and not column.has_value.any():
        return 0
    width = _content_width(column)
    if isinstance(column.cells.dtype, pd.StringDtype):
        width = text_width(max(int(column.text_lengths.max(initial=0)), _MIN_TEXT_WIDTH))
    return max(width, header_width(column.header))


def _content_width(column: XlsxColumn) -> float:
    """Return a width that fits a column of text, or the first values of any other."""
    dtype = column.cells.dtype
    if isinstance(dtype, pd.StringDtype):
        longest = column.text_lengths.max(initial=0)
        return float(np.clip(longest, _MIN_TEXT_WIDTH, _MAX_TEXT_WIDTH) + _WIDTH_MARGIN)

    measured = np.flatnonzero(column.has_value)[:_ROWS_MEASURED]
    values = np.asarray(column.cells.array[measured]).tolist()
    if column.declared is None:
        if column.time_format:
            values = [value if isinstance(value, str) else column.time_format for value in values]
        longest = max((len(cell_text(value)) for value in values), default=0)
        max_width = _MAX_FLOAT_WIDTH if dtype.kind == "f" else _MAX_TEXT_WIDTH
        return float(np.clip(longest, _MIN_TEXT_WIDTH, max_width) + _WIDTH_MARGIN)
    if dtype.kind in "iuf":
        largest = max(map(abs, values), default=0)
        return max(_MIN_RESULT_WIDTH, float(len(f"{largest:,.0f}") + _WIDTH_MARGIN))
    return _MIN_RESULT_WIDTH


def _row_heights(
    columns: Sequence[XlsxColumn], widths: Sequence[float], collapsed: Collection[int], length: int
) -> tuple[float, Floats]:
    """Return the heights of the header and of rows that wrap: LibreOffice does not fit them."""
    header_pt = LINE_HEIGHT_PT
    row_lines = np.ones(length)
    for index, (column, width) in enumerate(zip(columns, widths, strict=True)):
        if width and index not in collapsed:
            if column.text_lengths.any():
                row_lines = np.maximum(row_lines, line_counts(column.text_lengths, width))
            header_pt = max(header_pt, header_height_pt(column.header, width))
    heights_pt = np.where(row_lines > 1, LINE_HEIGHT_PT * row_lines, 0)
    return float(header_pt + _FILTER_BUTTON_HEIGHT_PT), heights_pt


def _count_frozen_columns(sheet: OutputSheet) -> int:
    """Return how many columns stay in view: those up to the id, if that leaves room for others."""
    if sheet.table:
        id_index = sheet.table.index_of(ID)
    else:
        headers = sheet.cells.headers
        id_index = headers.index(ID.name) if ID.name in headers else None
    if id_index is None or id_index >= _MAX_FROZEN_COLUMNS:
        return 0
    return id_index + 1


def _status_rules() -> list[dict[str, Any]]:
    """Return the conditional formats that colour a status cell."""
    return [
        {
            "type": "cell",
            "criteria": "equal_to",
            "value": status,
            "format": {"bg_color": colour, "bold": True},
        }
        for status, colour in _STATUS_COLOURS.items()
    ]
