"""Write the output workbook. This is the only module that calls xlsxturbo.

That writes a draft with all but the rows: headers, notes, widths and styles. The rows are put in as
the draft is copied, along with what it cannot write: column groups, page set-up and the chart.
xlsxturbo is quicker over a draft than XlsxWriter or openpyxl, but young, so its version is bounded.
"""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import xlsxturbo

from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.io.detect.headers import written_result
from zsheet.io.fill.chart import draw_chart
from zsheet.io.fill.columns import collapse
from zsheet.io.fill.page_setup import print_up_to, repeat_headers, set_up_page
from zsheet.io.fill.ranges import refit_filter
from zsheet.io.fill.workbook import Workbook
from zsheet.io.fill.worksheet import Node, numbered_rows
from zsheet.io.grid import area_reference, column_letters, read_area
from zsheet.io.write.output import OutputSheet, cut_to, with_numbers, workbook_names
from zsheet.io.write.xlsx_cells import CellValues, RowWriter, text_lengths
from zsheet.io.write.xlsx_style import StyledSheet, XlsxColumn, style_sheet
from zsheet.io.write.xlsx_times import column_as_days
from zsheet.messages import writing as messages
from zsheet_schemas.tables import SENSITIVITY

# The draft has a cell in each style from this row down, from which to learn that style's id.
_FIRST_SAMPLE_ROW = 2


def check_fits_excel(lengths: Mapping[str, int]) -> None:
    """Raise ZsheetError if a table is too long for a sheet. `lengths` are in rows, by name."""
    for name, length in lengths.items():
        if length >= limits.EXCEL_ROWS:
            raise ZsheetError(messages.TOO_LONG_FOR_EXCEL(sheet=name, rows=length))


def write_xlsx(sheets: Sequence[OutputSheet], file: BinaryIO) -> None:
    """Write the sheets as one workbook."""
    fitting = [each for sheet in sheets for each in _split_to_fit(sheet)]
    named = zip(fitting, workbook_names(fitting), strict=True)
    fitting = [replace(sheet, name=name) for sheet, name in named]
    looks = [style_sheet(sheet, list(_writable_columns(sheet))) for sheet in fitting]
    draft = io.BytesIO()
    entries = [_draft_of(sheet, look) for sheet, look in zip(fitting, looks, strict=True)]
    xlsxturbo.dfs_to_xlsx(entries, draft, compression_level=1)

    workbook = Workbook(draft.getvalue())
    for sheet, look in zip(fitting, looks, strict=True):
        root = workbook.edit(workbook.sheet_parts[sheet.name])
        _add_rows(workbook, root, sheet, look)
        _arrange(workbook, root, sheet, look)
    workbook.write(file)


def _split_to_fit(sheet: OutputSheet) -> Iterator[OutputSheet]:
    """Yield the sheet, continued on further sheets if it is too long for one.

    Only an added table can be too long: the input's sheets are checked beforehand.
    """
    max_rows = limits.EXCEL_ROWS - _first_row(sheet)
    yield sheet.with_frame(sheet.cells.between(0, max_rows))
    for number, start in enumerate(range(max_rows, sheet.length, max_rows), 2):
        continued = sheet.with_frame(sheet.cells.between(start, start + max_rows))
        yield replace(continued, name=f"{sheet.name} (continued {number})")


def _first_row(sheet: OutputSheet) -> int:
    """Return the index of the first row of cells. A sheet that is only copied has no headers."""
    return 0 if sheet.layout is None else 1


def _writable_columns(sheet: OutputSheet) -> Iterator[XlsxColumn]:
    frame = with_numbers(sheet, sheet.frame).reset_index(drop=True)
    for index, (label, cells) in enumerate(frame.items()):
        header = cut_to(str(label), limits.CELL_CHARACTERS)
        declared = None
        if sheet.layout and index >= sheet.input_width:
            name = written_result(header, sheet.table.kind) if sheet.table else header
            declared = sheet.layout.find(name or header)
        cells, time_format = column_as_days(cells)
        is_text = isinstance(cells.dtype, pd.StringDtype)
        lengths = text_lengths(cells) if is_text else np.broadcast_to(0, len(cells))
        has_value = lengths > 0 if is_text else ~pd.isna(cells.array)
        letter = column_letters(index)
        values = CellValues.of(cells)
        yield XlsxColumn(letter, header, declared, cells, values, has_value, lengths, time_format)


def _draft_of(sheet: OutputSheet, look: StyledSheet) -> Any:
    """Return xlsxturbo's entry for a sheet: with one blank row, and a sample of each style."""
    # It finds columns by name, and users' headers may repeat. So the columns are named by their
    # letters, and the real headers are written over those.
    letters = [column_letters(index) for index in range(len(look.columns))]
    frame = pd.DataFrame(np.full((min(sheet.length, 1), len(letters)), np.nan), columns=letters)
    samples = {
        f"A{row + 1}": {"value": 0, "format": style}
        for row, style in enumerate(look.styles, _FIRST_SAMPLE_ROW)
    }
    return frame, sheet.name, look.options | {"cells": look.options.get("cells", {}) | samples}


def _add_rows(workbook: Workbook, root: Node, sheet: OutputSheet, look: StyledSheet) -> None:
    """Have the sheet's rows take the place of the draft's, and its ranges cover them."""
    first_row = _first_row(sheet)
    drafted = {row: node for row, node in numbered_rows(root) if row >= first_row}
    samples = [node[0] for row, node in drafted.items() if row >= _FIRST_SAMPLE_ROW]
    style_ids = np.array([int(cell.get("s", 0)) for cell in samples])
    for node in drafted.values():
        node.getparent().remove(node)

    columns = [each._replace(styles=style_ids[each.styles]) for each in look.columns]
    writer = RowWriter(columns, np.arange(sheet.length) + first_row, workbook.shared_texts())
    rows = writer.whole_rows(look.heights_pt)
    workbook.append_xml(sheet.name, [root.find("{*}sheetData")], [rows], writer.cell_count)

    last_row = max(first_row + sheet.length - 1, 0)
    area = (0, 0, last_row, max(len(columns) - 1, 0))
    root.find("{*}dimension").set("ref", area_reference(area))
    refit_filter(root, area)
    workbook.name_filter_range(sheet.name, area)
    for rules in root.iterfind("{*}conditionalFormatting"):
        top, index, _, _ = read_area(rules.get("sqref"))
        rules.set("sqref", area_reference((top, index, last_row, index)))


def _arrange(workbook: Workbook, root: Node, sheet: OutputSheet, look: StyledSheet) -> None:
    """Add the column groups, the page set-up and any chart."""
    if sheet.layout is not None:
        _, frozen_columns = look.options["freeze_panes"]
        repeated_columns = frozen_columns if look.printing.pages_wide > 1 else 0
        repeat_headers(workbook, sheet.name, 0, repeated_columns)
    print_up_to(workbook, sheet.name, sheet.length, look.printing.last_index)
    collapse(root, look.collapsed)
    set_up_page(root, look.printing)
    if sheet.layout is SENSITIVITY and sheet.length:
        draw_chart(workbook, sheet.name, sheet.frame, sheet.language)
