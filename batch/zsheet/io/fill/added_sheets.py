"""Write the added tables, such as the bill of materials, onto sheets of their own.

A sheet from an earlier run is reused, and what the user has put on it is kept.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from zsheet import limits
from zsheet.core.arrays import Floats
from zsheet.errors import ZsheetError
from zsheet.io.book import as_values
from zsheet.io.fill.chart import draw_chart
from zsheet.io.fill.column_look import column_width, number_format, row_heights_pt
from zsheet.io.fill.columns import collapse, set_width, shown_width, ungroup
from zsheet.io.fill.formulas import SheetArea
from zsheet.io.fill.own_cells import has_only_lines, users_cells
from zsheet.io.fill.page_setup import has_page_setup, repeat_headers, set_up_page
from zsheet.io.fill.ranges import ExcelTable, excel_tables, refit_filter, refit_table
from zsheet.io.fill.workbook import Workbook
from zsheet.io.fill.worksheet import Worksheet, area_of
from zsheet.io.grid import Area, CellAddress, Grid, area_reference, cell_address, contains, overlap
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.sight import SheetColumn, collapsed_columns, plan_printing
from zsheet.io.write.xlsx_cells import CellValues, RowWriter, StyledCells
from zsheet.messages import writing as messages
from zsheet.messages.message import Message
from zsheet_schemas.column import Layout, Text
from zsheet_schemas.tables import SENSITIVITY

_MAX_NAME_NUMBER = 98
_MAX_CELLS_NAMED = 8
_DEFAULT_STYLE = 0


class EarlierSheet(NamedTuple):
    """A sheet that an earlier run added, as it stands in the user's file."""

    layout: Layout
    grid: Grid


def write_added_tables(
    workbook: Workbook,
    added: Sequence[OutputSheet],
    earlier: Mapping[str, EarlierSheet],
    force: bool,
) -> tuple[list[SheetArea], list[Message]]:
    """Write the added tables, and empty the earlier ones that are not reused.

    Return the areas that changed, and notes for the user. Raise ZsheetError if something of the
    user's is in a table's way, unless `force` allows writing over it.
    """
    # An earlier sheet is left with only its headers, unless it is the first of an added layout.
    contents: dict[str, tuple[Layout, pd.DataFrame]] = {
        name: (layout, pd.DataFrame(columns=[column.name for column in layout.columns]))
        for name, (layout, _) in earlier.items()
    }
    for name, (layout, grid) in earlier.items():
        if has_only_lines(grid, layout) and not excel_tables(workbook, name):
            workbook.drop_plain_cells(name)
    notes = []
    for sheet in added:
        assert sheet.layout is not None
        reusable = [name for name, each in earlier.items() if each.layout == sheet.layout]
        name = reusable[0] if reusable else _free_sheet_name(workbook, sheet.name)
        if not reusable:
            workbook.add_sheet(name)
            if name != sheet.name:
                notes.append(messages.FILL_SHEET_NAME_TAKEN(sheet=sheet.name, name=name))
        contents[name] = (sheet.layout, sheet.frame)
        if sheet.layout is SENSITIVITY and sheet.length:
            draw_chart(workbook, name, sheet.frame, sheet.language)

    changed = []
    for name, (layout, frame) in contents.items():
        page = Worksheet(workbook.edit(workbook.sheet_parts[name]))
        last_index = len(frame.columns) - 1
        if name in earlier:
            notes += _make_room(workbook, page, earlier[name], frame, force)
            last_index = max(last_index, earlier[name].grid.cells.shape[1] - 1)
        heights_pt = _arrange(workbook, name, page, layout, frame)
        _write_table(workbook, name, page, layout, frame, heights_pt)
        # The table before it may have been longer.
        changed.append((name, (0, 0, limits.EXCEL_ROWS, last_index)))
    return changed, notes


def _free_sheet_name(workbook: Workbook, name: str) -> str:
    """Return the first of `BOM`, `BOM (zsheet)`, `BOM (zsheet 1)` and so on that is not taken."""
    taken = {each.casefold() for each in workbook.sheet_parts}
    candidates = [name, f"{name} (zsheet)"]
    candidates += [f"{name} (zsheet {number})" for number in range(1, _MAX_NAME_NUMBER + 1)]
    return next(each for each in candidates if each.casefold() not in taken)


def _area_of_table(frame: pd.DataFrame) -> Area:
    return 0, 0, len(frame), len(frame.columns) - 1


def _make_room(
    workbook: Workbook, page: Worksheet, earlier: EarlierSheet, frame: pd.DataFrame, force: bool
) -> list[Message]:
    """Clear an earlier table from its sheet, and fit the sheet's ranges to the new one.

    Return a note of the user's cells that stay, if any do.
    """
    name = earlier.grid.name
    headers = list(frame.columns)
    _, _, last_row, last_index = _area_of_table(frame)
    tables = excel_tables(workbook, name)
    own_table = next((each for each in tables if _is_over_lines(each, last_index)), None)

    totals_rows = []
    keeps_totals = False
    if own_table is not None:
        # An Excel table has at least one row under its header.
        last_row = max(last_row, 1)
        if own_table.has_totals:
            # Other formulas may refer to a totals row, so it is never moved.
            totals_row = own_table.area[2]
            totals_rows = [totals_row]
            keeps_totals = totals_row > last_row and own_table.column_names == headers
            last_row = totals_row - 1 if keeps_totals else last_row
    area = (0, 0, last_row, last_index)
    _check_no_table_is_in_the_way(name, area, [each for each in tables if each is not own_table])

    kept: list[CellAddress] = []
    lost: list[CellAddress] = []
    for row, index in users_cells(page, earlier.grid, earlier.layout, totals_rows):
        is_lost_total = own_table and row in totals_rows and contains(own_table.area, row, index)
        is_lost = contains(area, row, index) or (is_lost_total and not keeps_totals)
        (lost if is_lost else kept).append((row, index))
    merged = [each for each in page.merged_areas() if overlap(each, area)]
    if (lost or merged) and not force:
        places = _listed([*_addresses(lost), *map(area_reference, merged)])
        raise ZsheetError(
            messages.FILL_OVER_CELLS(sheet=name, area=area_reference(area), cells=places)
        )

    page.unmerge(merged)
    page.clear_all_but(set(kept))
    if own_table is not None:
        table_end = totals_rows[0] if keeps_totals else last_row
        refit_table(workbook, own_table, headers, table_end, keeps_totals)
    sheet_filter = page.root.find("{*}autoFilter[@ref]")
    if sheet_filter is None or overlap(area_of(sheet_filter), area):
        refit_filter(page.root, area)
        workbook.name_filter_range(name, area)
    return [messages.FILL_KEPT_CELLS(cells=_listed(_addresses(kept)), sheet=name)] if kept else []


def _is_over_lines(table: ExcelTable, last_index: int) -> bool:
    """Return whether an Excel table is the user's formatting of the lines that zsheet wrote."""
    top, left, _, _ = table.area
    return top == 0 and left <= last_index and table.has_header and not table.is_linked


def _check_no_table_is_in_the_way(name: str, area: Area, tables: Sequence[ExcelTable]) -> None:
    """Raise ZsheetError if an Excel table overlaps the area: other formulas may name it."""
    for table in tables:
        if overlap(table.area, area):
            ours, theirs = area_reference(area), area_reference(table.area)
            raise ZsheetError(
                messages.FILL_OVER_TABLE(sheet=name, area=ours, table=table.name, cells=theirs)
            )


def _addresses(cells: Sequence[CellAddress]) -> list[str]:
    return [cell_address(*cell) for cell in cells]


def _listed(places: Sequence[str]) -> list[Message | str]:
    """Return the first few places, and a count of the rest."""
    unnamed = len(places) - _MAX_CELLS_NAMED
    rest = [messages.MORE_CELLS(count=unnamed)] if unnamed > 0 else []
    return [*places[:_MAX_CELLS_NAMED], *rest]


def _write_table(
    workbook: Workbook,
    name: str,
    page: Worksheet,
    layout: Layout,
    frame: pd.DataFrame,
    heights_pt: Floats,
) -> None:
    """Write a table from A1, where the sheet is empty."""
    declared = list(layout.arrange(frame.columns).values())
    is_centred = [not isinstance(column, Text) for column in declared]
    styles = [
        workbook.style(_DEFAULT_STYLE, number_format(column), centred=centred, wrapped=not centred)
        for column, centred in zip(declared, is_centred, strict=True)
    ]
    for index, header in enumerate(frame.columns):
        header_style = workbook.style(_DEFAULT_STYLE, bold=True, centred=is_centred[index])
        page.put(0, index, header, header_style)
    page.extend_dimension(_area_of_table(frame))

    # Down to the last cell that the user has on the sheet, each cell must find its place.
    among_others = frame.iloc[: page.last_row]
    lines = list(zip(*(as_values(cells) for _, cells in among_others.items()), strict=True))
    for row, line in enumerate(lines, 1):
        for index, value in enumerate(line):
            if value is not None:
                page.put(row, index, value, styles[index])
        if heights_pt[row - 1]:
            page.make_room_in(row, heights_pt[row - 1])

    below = frame.iloc[len(lines) :]
    columns = [
        StyledCells(index, CellValues.of(cells), styles[index])
        for index, (_, cells) in enumerate(below.items())
    ]
    rows = np.arange(len(lines), len(frame)) + 1
    writer = RowWriter(columns, rows, prefix=page.prefix, fixes_heights=False)
    xml = writer.whole_rows(heights_pt[len(lines) :])
    workbook.append_xml(name, [page.root.find("{*}sheetData")], [xml], writer.cell_count)


def _arrange(
    workbook: Workbook, name: str, page: Worksheet, layout: Layout, frame: pd.DataFrame
) -> Floats:
    """Size and group a table's columns, and set up its page. Return the heights of its lines."""
    has_lines = len(frame) > 0
    users_columns = {index for row, index, _ in page.filled_cells() if row > 0}
    ungroup(page.root, range(len(frame.columns)))
    sized = []
    with_widths = []
    for index, header in enumerate(frame.columns):
        cells = frame[header]
        # A table always has all its columns, for programs; those that no row uses are hidden.
        is_hidden = has_lines and index not in users_columns and bool(cells.isna().all())
        set_width(page.root, index, column_width(header, cells), is_hidden)
        sized.append(SheetColumn(shown_width(page.root, index), layout.find(header)))
        with_widths.append((cells, sized[-1].width))
    collapsed = collapsed_columns(layout, sized, (), is_short=False) if has_lines else set()
    collapse(page.root, collapsed)
    if not has_page_setup(page.root):
        set_up_page(page.root, plan_printing(layout, sized, collapsed))
        repeat_headers(workbook, name, 0)
    return row_heights_pt(with_widths, len(frame))
