"""Write the results and the added tables into a copy of the user's xlsx or xlsm file."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from zsheet.errors import ZsheetError
from zsheet.io.fill.added_sheets import EarlierSheet, write_added_tables
from zsheet.io.fill.appended import append_cells, kept_cell_style, new_cell_style
from zsheet.io.fill.formulas import SheetArea, remove_stale_values
from zsheet.io.fill.placement import Placement
from zsheet.io.fill.ranges import grow_ranges, retitle_table_columns
from zsheet.io.fill.table_look import arrange_table
from zsheet.io.fill.workbook import Workbook
from zsheet.io.fill.worksheet import Worksheet
from zsheet.io.grid import Area, area_reference, cell_address, contains
from zsheet.io.read.xlsx import is_uncalculated
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.xlsx import check_fits_excel
from zsheet.io.write.xlsx_cells import text_lengths
from zsheet.messages import writing as messages
from zsheet.messages.message import Message
from zsheet_schemas.column import Text


def fill_workbook(
    workbook: Workbook,
    placements: Sequence[Placement],
    added: Sequence[OutputSheet],
    added_earlier: Mapping[str, EarlierSheet],
    force: bool,
) -> list[Message]:
    """Write the results into the user's tables, and each added table onto a sheet of its own.

    `added_earlier` has the sheets that an earlier run added, by name. They are reused or emptied.
    Return notes for the user.
    """
    check_fits_excel({sheet.name: sheet.length for sheet in added})
    changed: list[SheetArea] = []
    notes = []
    for placement in placements:
        sheet = Worksheet(workbook.edit(workbook.sheet_parts[placement.grid.name]))
        _check_arrays_and_merges(sheet, placement)
        retitle_table_columns(workbook, placement)
        notes += grow_ranges(workbook, sheet, placement)
        notes += _notes_on_text(placement)
        changed += [(placement.grid.name, area) for area in _fill_table(workbook, sheet, placement)]
        notes += arrange_table(workbook, sheet, placement)
    added_areas, added_notes = write_added_tables(workbook, added, added_earlier, force)

    input_cells = {
        placement.grid.name: set(product(placement.extent.rows.tolist(), placement.input_indices))
        for placement in placements
    }
    remove_stale_values(
        workbook, changed + added_areas, input_cells, is_uncalculated(workbook.package)
    )
    workbook.recalculate_on_opening()
    return notes + added_notes


def _notes_on_text(placement: Placement) -> Iterator[Message]:
    """Yield a note for each of the user's columns of numbers that gets text in some row."""
    for target in placement.targets:
        if isinstance(target.declared, Text):
            continue
        is_text = text_lengths(target.cells) > 0
        if is_text.any():
            address = cell_address(placement.extent.rows[is_text.argmax()], target.column_index)
            yield messages.FILL_ARMS_AS_TEXT(cell=address)


def _check_arrays_and_merges(sheet: Worksheet, placement: Placement) -> None:
    """Raise ZsheetError if a result would break an array formula, or be hidden by merged cells."""
    arrays = sheet.array_areas()
    merged = sheet.merged_areas()
    sheet_name = placement.grid.name
    rows = placement.extent.rows
    header_row = placement.extent.header_row
    for target in placement.targets:
        index, name = target.column_index, target.name
        for area in [*arrays, *merged]:
            top, left, bottom, right = area
            if not left <= index <= right:
                continue
            cells = area_reference(area)
            start, stop = np.searchsorted(rows, [top, bottom + 1])
            is_over_header = target.is_new and contains(area, header_row, index)
            if area in arrays and (start < stop or is_over_header):
                raise ZsheetError(
                    messages.FILL_OVER_FORMULA(cells=cells, sheet=sheet_name, name=name)
                )
            # Merged cells show only their first, so any other must have nothing else to say.
            starts_here = start < stop and (rows[start], index) == (top, left)
            shown = target.values[start] if starts_here else None
            if any(value != shown for value in target.values[start:stop]):
                raise ZsheetError(
                    messages.FILL_UNDER_MERGED_CELLS(cells=cells, sheet=sheet_name, name=name)
                )


def _fill_table(workbook: Workbook, sheet: Worksheet, placement: Placement) -> list[Area]:
    """Write the results into one of the user's tables, and return the areas that changed."""
    _write_headers(workbook, sheet, placement)
    _write_results(workbook, sheet, placement)

    top = placement.extent.header_row
    bottom = int(max([top, *placement.extent.rows[-1:], *placement.stale_rows[-1:]]))
    areas = [(top, each.column_index, bottom, each.column_index) for each in placement.targets]
    for area in areas:
        sheet.extend_dimension(area)
    return areas


def _write_headers(workbook: Workbook, sheet: Worksheet, placement: Placement) -> None:
    """Write the renamed headers, and the new ones in the style of the table's last."""
    row = placement.extent.header_row
    last_index = max(placement.extent.columns)
    for index, header in (placement.renamed | placement.retitled).items():
        _check_no_formula(sheet, placement, row, index, header)
        style = sheet.style_at(row, index)
        if index in placement.retitled:
            style = workbook.style(style, wrapped=True)
        sheet.put(row, index, header, style)
    for target in placement.new_targets:
        _check_no_formula(sheet, placement, row, target.column_index, target.name)
        style = workbook.style(
            sheet.style_at(row, last_index), "General", wrapped=" " in target.header
        )
        sheet.put(row, target.column_index, target.header, style)


def _write_results(workbook: Workbook, sheet: Worksheet, placement: Placement) -> None:
    """Write the result cells. Those of a new column take the style of the table's last column."""
    last_index = max(placement.extent.columns)
    stale_rows = set(placement.stale_rows.tolist())
    for row, target, value in placement.cells(append_cells(workbook, sheet, placement)):
        index = target.column_index
        # In a row that is no requirement only old results are cleared, and a formula is none.
        if row in stale_rows and (target.is_new or sheet.has_formula(row, index)):
            continue
        _check_no_formula(sheet, placement, row, index, target.name)
        # A row that was added since an earlier fill has no cells under that fill's headers.
        is_added_cell = (
            target.is_appended and value is not None and index not in sheet.cells_of(row)
        )
        if target.is_new or is_added_cell:
            base = sheet.style_at(row, last_index if target.is_new else index)
            sheet.put(row, index, value, new_cell_style(workbook, base, target))
        elif index in sheet.cells_of(row) or value is not None:
            style = kept_cell_style(workbook, sheet.style_at(row, index), target)
            sheet.put(row, index, value, style)


def _check_no_formula(
    sheet: Worksheet, placement: Placement, row: int, index: int, name: str
) -> None:
    if sheet.has_formula(row, index):
        cell = cell_address(row, index)
        raise ZsheetError(
            messages.FILL_OVER_FORMULA(cells=cell, sheet=placement.grid.name, name=name)
        )
