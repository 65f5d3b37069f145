"""Keep the stale values of the user's formulas out of the report.

A workbook holds the value that each formula had when it was saved. If the formula reads a result,
that value is from before this run.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from zsheet.core.wording import render
from zsheet.io.book import Book, Table
from zsheet.io.detect.headers import mapped_name
from zsheet.io.fill.formulas import SheetArea, remove_stale_values
from zsheet.io.fill.workbook import Workbook, open_workbook
from zsheet.io.fill.worksheet import numbered_cells, numbered_rows
from zsheet.io.grid import Area, read_area
from zsheet.io.read.xlsx import is_uncalculated
from zsheet.io.write.output import OutputSheet
from zsheet.io.xlsx_package import FORMULA_TAG
from zsheet.limits import COLUMNS, EXCEL_ROWS
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.options import Options


def mark_stale_cells(
    book: Book, sheets: Sequence[OutputSheet], options: Options
) -> list[OutputSheet]:
    """Return the sheets with a remark in place of each value that the report may not show.

    An input keeps its value, since that is what the row was solved for.
    """
    if book.path is None or book.dialect or book.is_parquet:
        return list(sheets)
    changed = list(_changed_areas(book, sheets, options))
    stale = _stale_areas(book, changed)
    marked = []
    for sheet in sheets:
        if sheet.table and sheet.table.grid:
            if stale is None:
                # Its formulas cannot be told from its other cells.
                areas = [(0, 0, EXCEL_ROWS, COLUMNS)] if changed else []
            else:
                areas = stale.get(sheet.table.grid.name, [])
            sheet = _marked(sheet, areas, book.mapping, options.voice)
        marked.append(sheet)
    return marked


def _changed_areas(
    book: Book, sheets: Sequence[OutputSheet], options: Options
) -> Iterator[SheetArea]:
    """Yield where the workbook has results, or is to get them."""
    for name, layout in book.generated.items():
        yield name, (0, 0, EXCEL_ROWS, len(layout.columns))
    for sheet in sheets:
        table = sheet.table
        if table is None or table.grid is None or table.extent is None:
            continue
        columns = set(table.extent.columns)
        if options.is_fill:
            # `fill` adds its columns past the table, and past any merged cells beside it.
            last_index = max([*columns, *(right for *_, right in table.grid.merged)])
            columns.update(range(max(columns) + 1, last_index + 1 + len(sheet.cells.headers)))
        for index, header in zip(table.grid_indices, table.cells.headers, strict=True):
            if not _is_mapped_to_result(header, table, book.mapping):
                columns.remove(index)
        top = table.extent.header_row
        bottom = int(table.extent.rows.max(initial=top))
        for index in columns:
            yield table.grid.name, (top, index, bottom, index)


def _is_mapped_to_result(header: str, table: Table, mapping: Mapping[str, str]) -> bool:
    return table.kind.results.find(mapped_name(header, mapping) or "") is not None


def _stale_areas(book: Book, changed: list[SheetArea]) -> dict[str, list[Area]] | None:
    """Return where each sheet has formulas with no true value; None if it is not an xlsx file."""
    assert book.path is not None
    # A pipe can be read only once.
    workbook = open_workbook(book) if book.path.is_file() else None
    if workbook is None:
        return None
    all_stale = is_uncalculated(workbook.package)
    if not changed and not all_stale:
        return {}
    # This copy is never saved. It shows which values `fill` would remove.
    remove_stale_values(workbook, changed, {}, all_stale)
    return {
        name: list(_formulas_without_values(workbook, part))
        for name, part in workbook.sheet_parts.items()
        if any(table.grid and table.grid.name == name for table in book.tables)
    }


def _formulas_without_values(workbook: Workbook, part: str) -> Iterator[Area]:
    if not FORMULA_TAG.search(workbook.package.read(part)):
        return
    for row, row_node in numbered_rows(workbook.read(part)):
        for index, cell in numbered_cells(row_node):
            formula = cell.find("{*}f")
            if formula is None or cell.findtext("{*}v"):
                continue
            # An array formula stands in only the first of the cells that it fills.
            is_array = formula.get("t") == "array" and formula.get("ref")
            yield read_area(formula.get("ref")) if is_array else (row, index, row, index)


def _marked(
    sheet: OutputSheet, areas: Sequence[Area], mapping: Mapping[str, str], voice: Voice
) -> OutputSheet:
    """Return the sheet with the remark in the cells that pass through, in some areas of it."""
    table = sheet.table
    assert table is not None and table.grid is not None and table.extent is not None
    is_stale = np.zeros(table.grid.cells.shape, dtype=bool)
    for top, left, bottom, right in areas:
        is_stale[top : bottom + 1, left : right + 1] = True
    for top, left, bottom, right in table.grid.merged:
        is_stale[top : bottom + 1, left : right + 1] = is_stale[top : top + 1, left : left + 1]

    remark = render(messages.SEE_WORKBOOK, voice)
    frame = sheet.frame.copy(deep=False)
    for position, index in enumerate(table.grid_indices):
        cells = frame.iloc[:, position]
        # `run` passes through what an earlier `fill` put under a header of the user's.
        is_earlier_result = _is_mapped_to_result(table.cells.headers[position], table, mapping)
        is_hidden = is_stale[table.extent.rows, index] | is_earlier_result
        is_current = position in table.headings or position in table.mapped_results
        if not is_current and is_hidden.any():
            shown = cells.astype(object).mask(is_hidden & cells.notna(), remark)
            frame.isetitem(position, shown.to_numpy())
    return sheet.with_frame(frame)
