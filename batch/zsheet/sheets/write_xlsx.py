"""The output workbook. This is the only module that knows xlsxturbo."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import xlsxturbo

from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.sheets.book import Percentage, column_letters
from zsheet.sheets.output import OutputSheet, with_numbers
from zsheet.sheets.table import as_text
from zsheet_schemas import tables
from zsheet_schemas.column import Column, Flag, Text
from zsheet_schemas.common import ID, ROW, ROW_STATUS, SHEET

Style = dict[str, Any]

_HEADER: Style = {"bold": True, "align_vertical": "center", "border_right": "thin", "border_color": "#FFFFFF"}
INPUT_HEADER: Style = _HEADER | {"bg_color": "#DDEBF7", "font_color": "#1F3864"}
_RESULT_HEADER: Style = _HEADER | {"bg_color": "#1F3864", "font_color": "#FFFFFF"}
_INPUT: Style = {"font_color": "#1F4E9E"}
STATUS_COLOURS = {"error": "#FFC7CE", "warning": "#FFEB9C"}
# Without a format LibreOffice shows some of these as 1 and 0.
FLAG_FORMAT = '"TRUE";"TRUE";"FALSE"'
_ROWS_MEASURED = 200
_WIDEST = 70
_MOST_LINES = 6
_MOST_CURVES = 12
# Cells are coloured one by one, so past this many in a sheet only the status is.
_MOST_COLOURED_CELLS = 100_000
_PLAIN = (str, int, float, bool, datetime.date, type(None))


def check_fits_excel(lengths: Mapping[str, int]) -> None:
    for name, length in lengths.items():
        if length >= limits.EXCEL_ROWS:
            raise ZsheetError(f"{name} has {length:,} rows, more than an Excel sheet holds; write CSV instead")


def write_xlsx(sheets: Sequence[OutputSheet], file: BinaryIO) -> None:
    pages = [_prepared(page) for sheet in sheets for page in _pages(sheet)]
    xlsxturbo.dfs_to_xlsx(pages, file, compression_level=3)


def _pages(sheet: OutputSheet) -> Iterator[OutputSheet]:
    """An added table that is too long for one sheet continues on others. An input's sheet is checked beforehand."""
    most = limits.EXCEL_ROWS - (sheet.layout is not None)
    for number, start in enumerate(range(0, max(sheet.length, 1), most), 1):
        page = sheet.holding(sheet.cells.between(start, start + most))
        yield replace(page, name=f"{sheet.name} (continued {number})") if start else page


def _prepared(sheet: OutputSheet) -> Any:
    frame = with_numbers(sheet, sheet.frame)
    # The writer finds columns by name, and users' headers may repeat; the real ones are written over these.
    frame = pd.DataFrame(
        {column_letters(at): _writable(cells) for at, (_, cells) in enumerate(frame.reset_index(drop=True).items())}
    )
    percentages = _percentages(sheet)
    if sheet.layout is None:
        widths = {at: _width(cells, None) for at, (_, cells) in enumerate(frame.items())}
        return frame, sheet.name, {"header": False, "column_widths": widths, "cells": percentages}

    headers = [str(header) for header in sheet.frame.columns]
    declared = [None if at < sheet.input_width else sheet.layout.find(header) for at, header in enumerate(headers)]
    alignments = [_alignment(sheet, at, column) for at, column in enumerate(declared)]
    styles = [_style(column) | alignment for column, alignment in zip(declared, alignments, strict=True)]
    header_cells = {
        f"{letter}1": {"value": header, "format": (_RESULT_HEADER if column else INPUT_HEADER) | alignment}
        for letter, header, column, alignment in zip(frame.columns, headers, declared, alignments, strict=True)
    }
    options: dict[str, Any] = {
        "autofilter": True,
        "freeze_panes": (1, _frozen_columns(sheet, headers)),
        "row_heights": {0: 21} | _wrapped_heights(frame, styles),
        "column_formats": dict(zip(frame.columns, styles, strict=True)),
        "column_widths": {
            at: 0 if _is_idle(sheet, cells) else max(_width(cells, column), min(len(header), 30) + 5)
            for at, ((_, cells), header, column) in enumerate(zip(frame.items(), headers, declared, strict=True))
        },
        "comments": {
            f"{letter}1": column.description.replace("`", "")
            for letter, column in zip(frame.columns, declared, strict=True)
            if column
        },
        "cells": header_cells | percentages,
    }
    if sheet.layout is tables.SENSITIVITY and len(frame):
        options["charts"] = {"G2": _sensitivity_chart(sheet)}
    for at, column in enumerate(declared):
        if column in (ROW_STATUS, tables.SEVERITY):
            _colour_rows(options, frame, at, styles)
    return frame, sheet.name, options


def _sensitivity_chart(sheet: OutputSheet) -> dict[str, Any]:
    frame, series = sheet.frame, []
    name, x, y = (column_letters(list(frame).index(column.name)) for column in (ID, tables.DELTA_L, tables.DELTA1))
    for (_, row), lines in list(frame.groupby([SHEET.name, ROW.name], sort=False))[:_MOST_CURVES]:
        first, last = lines.index[0] + 2, lines.index[-1] + 2
        ranges = {key: f"{sheet.name}!${at}${first}:${at}${last}" for key, at in (("categories", x), ("values", y))}
        # An id is referred to and not copied, as a name that starts with = would be taken for a formula.
        series.append(ranges | {"name": f"={sheet.name}!${name}${first}" if lines[ID.name].count() else f"row {row}"})
    titles = {"title": "Input change against load change", "x_axis_name": "Δ_L", "y_axis_name": "Δ1"}
    return {"type": "scatter_straight", "series": series, "width": 820, "height": 480, **titles}


def _writable(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """Cells in types that a workbook has. Text stays text: the writer makes no formula of it."""
    if isinstance(cells.dtype, pd.StringDtype):
        return cells.str.slice(0, limits.CELL_CHARACTERS).mask(cells == "")
    if cells.dtype.kind in "iub" or (cells.dtype.kind == "f" and not np.isinf(cells).any()):
        return cells

    def plain(cell: Any) -> Any:
        if isinstance(cell, np.number | np.bool_):
            cell = cell.item()
        if isinstance(cell, str) or not isinstance(cell, _PLAIN) or cell in (np.inf, -np.inf):
            return str(cell)[: limits.CELL_CHARACTERS] or None
        return cell

    return pd.Series(
        [None if blank else plain(cell) for cell, blank in zip(cells, cells.isna(), strict=True)], dtype=object
    )


def _percentages(sheet: OutputSheet) -> dict[str, Any]:
    style, first_row = (_INPUT | {"align_horizontal": "center"}, 2) if sheet.layout else ({}, 1)
    return {
        f"{column_letters(at)}{row}": {"value": cell.fraction, "format": style | {"num_format": "0.0#%"}}
        for at, (_, cells) in enumerate(sheet.frame.items())
        if cells.dtype == object
        for row, cell in enumerate(cells, first_row)
        if isinstance(cell, Percentage)
    }


def _alignment(sheet: OutputSheet, at: int, column: Column | None) -> Style:
    """Prose to the left and figures in the middle, whether they were typed as numbers or with units."""
    heading = sheet.table.headings.get(at) if sheet.table else None
    column = heading.column if heading else column
    is_prose = isinstance(column, Text) if column else sheet.frame.dtypes.iloc[at].kind == "O"
    return {"align_horizontal": "left" if is_prose else "center", "align_vertical": "center"}


def _style(column: Column | None) -> Style:
    if column is None:
        return _INPUT
    if isinstance(column, Flag):
        return {"num_format": FLAG_FORMAT}
    if isinstance(column, Text):
        return {"wrap_text": True}
    return {"num_format": column.number_format}


def _is_idle(sheet: OutputSheet, cells: "pd.Series[Any]") -> bool:
    """An added table always has all its columns, for programs; those that no line fills are hidden."""
    return sheet.table is None and len(cells) > 0 and not cells.count()


def _width(cells: "pd.Series[Any]", column: Column | None) -> float:
    shown = cells.dropna().iloc[:_ROWS_MEASURED]
    if column is not None and not isinstance(column, Text):
        return max(10.0, len(f"{shown.abs().max():,.0f}") + 2.0) if shown.dtype.kind in "iuf" and len(shown) else 10.0
    longest = (as_text(shown) if column is None else cells.dropna()).str.len().to_numpy().max(initial=0)
    return float(min(max(longest, 6), 12 if cells.dtype.kind == "f" else _WIDEST) + 2)


def _wrapped_heights(frame: pd.DataFrame, styles: list[Style]) -> dict[int, float]:
    """The heights of the rows whose text takes more than one line. LibreOffice does not fit them on opening."""
    lines = np.ones(len(frame))
    for (_, cells), style in zip(frame.items(), styles, strict=True):
        if style.get("wrap_text"):
            lengths = cells.str.len().to_numpy(dtype=float, na_value=0)
            lines = np.maximum(lines, np.ceil(lengths / _WIDEST).clip(max=_MOST_LINES))
    tall = np.flatnonzero(lines > 1)
    return dict(zip((tall + 1).tolist(), (15 * lines[tall]).tolist(), strict=True))


def _frozen_columns(sheet: OutputSheet, headers: list[str]) -> int:
    """Up to the id, where it stands near enough to the left to leave room for the rest."""
    place = sheet.table.place_of(ID) if sheet.table else headers.index(ID.name) if ID.name in headers else None
    return place + 1 if place is not None and place < 6 else 0


def _colour_rows(options: dict[str, Any], frame: pd.DataFrame, status_at: int, styles: list[Style]) -> None:
    letter = frame.columns[status_at]
    options["conditional_formats"] = {
        letter: [
            {"type": "cell", "criteria": "equal_to", "value": status, "format": {"bg_color": colour, "bold": True}}
            for status, colour in STATUS_COLOURS.items()
        ]
    }
    flagged = frame[frame[letter].isin(list(STATUS_COLOURS))]
    if flagged.size > _MOST_COLOURED_CELLS:
        return
    cells = options["cells"]
    for (name, values), style in zip(flagged.items(), styles, strict=True):
        for (row, value), status in zip(
            values.astype(object).where(values.notna(), None).items(), flagged.iloc[:, status_at], strict=True
        ):
            address = f"{name}{int(str(row)) + 2}"
            cell = cells.get(address, {"value": value, "format": style | _date_format(value)})
            cells[address] = cell | {"format": cell["format"] | {"bg_color": STATUS_COLOURS[status]}}


def _date_format(value: Any) -> Style:
    if isinstance(value, datetime.date):
        return {"num_format": "yyyy-mm-dd hh:mm:ss" if isinstance(value, datetime.datetime) else "yyyy-mm-dd"}
    return {}
