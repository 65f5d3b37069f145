"""Keep the answer in sight, and the page readable, where `fill` appends to the user's table."""

import re

import numpy as np

from zsheet.io.fill import columns, page_setup
from zsheet.io.fill.column_look import column_width, row_heights_pt
from zsheet.io.fill.placement import Placement
from zsheet.io.fill.workbook import Workbook
from zsheet.io.fill.worksheet import Node, Worksheet
from zsheet.io.grid import column_index, column_letters
from zsheet.io.write.sight import (
    SheetColumn,
    collapsed_columns,
    header_height_pt,
    is_readable,
    plan_printing,
)
from zsheet.messages import writing as messages
from zsheet.messages.message import Message

# Fewer empty inputs than this are the user's own design. A template has dozens.
_MANY_SPARE_INPUTS = 8
# A print area as zsheet gives it, such as `Pads!$A$1:$M$20`. Its groups are where it ends.
_AREA_FROM_A1 = re.compile(r"(?:'(?:[^']|'')+'|[^'!]+)!\$A\$1:\$([A-Z]{1,3})\$(\d{1,7})")


def arrange_table(workbook: Workbook, sheet: Worksheet, placement: Placement) -> list[Message]:
    """Size and group zsheet's columns, and see to the printed page. Return notes for the user."""
    _fit_widths(sheet, placement)
    _group(sheet.root, placement)
    _fit_heights(sheet, placement)
    print_area = workbook.sheet_range(placement.grid.name, page_setup.PRINT_AREA)
    if print_area is not None:
        _print_added_rows(workbook, print_area.text or "", placement)
        return []
    return _keep_page_readable(workbook, sheet.root, placement) if placement.new_targets else []


def _fit_widths(sheet: Worksheet, placement: Placement) -> None:
    """Give each new column its width, and widen an earlier one whose text has outgrown it."""
    header_may_wrap = not sheet.has_fixed_height(placement.extent.header_row)
    for target in placement.appended_targets:
        index = target.column_index
        width = column_width(target.header, target.cells, header_may_wrap)
        if target.is_new:
            columns.set_width(sheet.root, index, width, hidden=False)
        elif index in placement.retitled or width > columns.width_of(sheet.root, index):
            columns.set_width(sheet.root, index, width)


def _fit_heights(sheet: Worksheet, placement: Placement) -> None:
    """Make the rows high enough for the wrapped text of zsheet's columns."""
    with_widths = []
    for target in placement.appended_targets:
        width = columns.shown_width(sheet.root, target.column_index)
        with_widths.append((target.cells, width))
        if width and " " in target.header:
            sheet.make_room_in(placement.extent.header_row, header_height_pt(target.header, width))
    rows = placement.extent.rows
    heights_pt = row_heights_pt(with_widths, len(rows))
    for position in np.flatnonzero(heights_pt).tolist():
        sheet.make_room_in(int(rows[position]), heights_pt[position])


def _group(root: Node, placement: Placement) -> None:
    """Collapse zsheet's columns by topic. The groups of an earlier fill stay as they were left."""
    earlier = [each.column_index for each in placement.appended_targets if not each.is_new]
    changed = {each.column_index for each in placement.new_targets}
    if placement.retitled or not any(columns.is_grouped(root, index) for index in earlier):
        columns.ungroup(root, earlier)
        changed.update(earlier)

    spare = [index for index in placement.spare_indices if columns.shown_width(root, index)]
    if earlier or len(spare) < _MANY_SPARE_INPUTS:
        spare = []
    columns_there = _sheet_columns(root, placement)
    collapsed = collapsed_columns(placement.layout, columns_there, spare, placement.is_short)
    collapsed.update(placement.surplus_indices)
    if collapsed.intersection(spare):
        # A group of a template that was opened to fill in some of its columns.
        shown = [index for index in placement.input_indices if columns_there[index].width]
        columns.ungroup(root, shown)
    columns.collapse(root, collapsed & changed.union(spare))


def _sheet_columns(root: Node, placement: Placement) -> list[SheetColumn]:
    """Return the sheet's columns, up to the table's last."""
    results = {each.column_index: each.declared for each in placement.appended_targets}
    last_index = max([*placement.extent.columns, *results])
    return [
        SheetColumn(columns.shown_width(root, index), results.get(index))
        for index in range(last_index + 1)
    ]


def _print_added_rows(workbook: Workbook, print_area: str, placement: Placement) -> None:
    """Lengthen a print area that ends at an earlier run's results, to take in the rows since."""
    end = _AREA_FROM_A1.fullmatch(print_area)
    earlier = [each.column_index for each in placement.appended_targets if not each.is_new]
    if end is None or not earlier:
        return
    last_index = column_index(end[1])
    last_row = int(placement.extent.rows[-1])
    if last_index in (min(earlier) - 1, *earlier) and int(end[2]) <= last_row:
        page_setup.print_up_to(workbook, placement.grid.name, last_row, last_index)


def _keep_page_readable(workbook: Workbook, root: Node, placement: Placement) -> list[Message]:
    """Set up a page that has no set-up, and keep new columns from shrinking one that has."""
    name = placement.grid.name
    columns_there = _sheet_columns(root, placement)
    row_count, column_count = placement.grid.cells.shape
    # A print area could leave out a picture, or cells to the right of the table.
    may_limit = column_count <= len(columns_there) and root.find("{*}drawing") is None
    printing = plan_printing(placement.layout if may_limit else None, columns_there)
    if not page_setup.has_page_setup(root):
        page_setup.set_up_page(root, printing)
        page_setup.repeat_headers(workbook, name, placement.extent.header_row)
        page_setup.print_up_to(workbook, name, row_count - 1, printing.last_index)
        return []

    widths = [column.width for column in columns_there]
    is_landscape = page_setup.is_landscape(root)
    is_shrunk = page_setup.is_shrunk_to_a_page(root)
    if not is_shrunk or not may_limit or is_readable(widths, is_landscape):
        return []
    last_index = printing.last_index
    if last_index is None or not is_readable(widths[: last_index + 1], is_landscape):
        last_index = placement.new_targets[0].column_index - 1
    page_setup.print_up_to(workbook, name, row_count - 1, last_index)
    return [messages.FILL_PRINT_AREA(sheet=name, letters=column_letters(last_index))]
