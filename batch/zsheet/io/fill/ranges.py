"""Keep filters and Excel tables in step with the cells that `fill` writes.

Excel calls a workbook damaged if a table overlaps another, or its columns are not named as its
header cells are.
"""

from collections.abc import Sequence
from typing import NamedTuple

from zsheet.errors import ZsheetError
from zsheet.io.detect.headers import INPUT_SUFFIX
from zsheet.io.fill.placement import Placement
from zsheet.io.fill.workbook import Workbook
from zsheet.io.fill.worksheet import Node, Worksheet, add_node, area_of, new_node, remove_nodes
from zsheet.io.grid import Area, area_reference, overlap
from zsheet.io.xlsx_package import parts_of_type, read_part
from zsheet.messages import writing as messages
from zsheet.messages.message import Message

_TOTALS_ATTRIBUTES = ("totalsRowFunction", "totalsRowLabel")


class ExcelTable(NamedTuple):
    """A range that Excel's "Format as Table" has named, with its own part."""

    part: str
    root: Node

    @property
    def name(self) -> str:
        """Its name, as the user sees it."""
        return str(self.root.get("displayName"))

    @property
    def area(self) -> Area:
        """Its cells, with the header and any totals row."""
        return area_of(self.root)

    @property
    def has_header(self) -> bool:
        """Whether its first row shows its columns' names."""
        return bool(self.root.get("headerRowCount") != "0")

    @property
    def has_totals(self) -> bool:
        """Whether its last row holds totals."""
        return bool(self.root.get("totalsRowCount", "0") != "0")

    @property
    def is_linked(self) -> bool:
        """Whether its cells come from a query or an XML map."""
        return bool(self.root.get("tableType", "worksheet") != "worksheet")

    @property
    def column_names(self) -> list[str]:
        """Its columns' names, from left to right."""
        return [each.get("name") for each in self.root.iterfind("{*}tableColumns/{*}tableColumn")]


def excel_tables(workbook: Workbook, sheet_name: str) -> list[ExcelTable]:
    """Return the Excel tables of a sheet."""
    parts = parts_of_type(workbook.package, workbook.sheet_parts[sheet_name], "table")
    return [ExcelTable(part, workbook.read(part)) for part in parts]


def grow_ranges(workbook: Workbook, sheet: Worksheet, placement: Placement) -> list[Message]:
    """Grow a filter or an Excel table over the new columns, so that sorting keeps each row whole.

    Call it before they are written. Return a note for each table that cannot grow.
    """
    sheet_name = placement.grid.name
    tables = excel_tables(workbook, sheet_name)
    for table in tables:
        _check_no_header_is_renamed(table, placement)
    if not placement.new_targets:
        return []

    sheet_filter = sheet.root.find("{*}autoFilter[@ref]")
    if sheet_filter is not None and _adjoins_new_columns(area_of(sheet_filter), placement):
        gained = _area_gained(area_of(sheet_filter), placement)
        if not any(overlap(gained, table.area) for table in tables):
            _widen_filter_and_sort(sheet.root, area_of(sheet_filter), placement)
            workbook.name_filter_range(sheet_name, area_of(sheet_filter))

    notes = []
    for table in tables:
        if not _holds_requirements(table, placement):
            continue
        reason = _why_it_cannot_grow(workbook, sheet, table, tables, placement)
        if reason is None:
            _grow_table(workbook, table, placement)
        else:
            notes.append(
                messages.FILL_BESIDE_TABLE(sheet=sheet_name, table=table.name, reason=reason)
            )
    return notes


def retitle_table_columns(workbook: Workbook, placement: Placement) -> None:
    """Give an Excel table's columns the headers of another view or language.

    Raise ZsheetError if a formula names one of them, since it would stop working.
    """
    if not placement.retitled:
        return
    for table in excel_tables(workbook, placement.grid.name):
        top, left, _, _ = table.area
        if top != placement.extent.header_row or not table.has_header:
            continue
        columns = workbook.edit(table.part, table.root).iterfind("{*}tableColumns/{*}tableColumn")
        retitled = {each: at for at, each in enumerate(columns, left) if at in placement.retitled}
        _check_no_formula_names(workbook, table, [column.get("name") for column in retitled])
        for column, index in retitled.items():
            column.set("name", placement.retitled[index])


def _check_no_formula_names(workbook: Workbook, table: ExcelTable, names: Sequence[str]) -> None:
    parts = [part for part in workbook.package.namelist() if part.endswith(".xml")]
    for xml in (read_part(workbook.package, part) for part in parts):
        for name in names:
            if f"[{name}]".encode() in xml or f"[@{name}]".encode() in xml:
                raise ZsheetError(messages.FILL_BREAKS_FORMULA(header=name, table=table.name))


def _check_no_header_is_renamed(table: ExcelTable, placement: Placement) -> None:
    """Raise ZsheetError if a header that would be renamed belongs to the Excel table."""
    top, left, _, right = table.area
    for index, new_header in placement.renamed.items():
        if top == placement.extent.header_row and left <= index <= right:
            header = new_header.removesuffix(INPUT_SUFFIX)
            raise ZsheetError(messages.FILL_HEADER_IS_RESULT(header=header))


def _holds_requirements(table: ExcelTable, placement: Placement) -> bool:
    first_row, last_row = placement.extent.rows[[0, -1]]
    return any(
        overlap(table.area, (first_row, index, last_row, index))
        for index in placement.input_indices
    )


def _adjoins_new_columns(area: Area, placement: Placement) -> bool:
    """Return whether an area starts at the header row and ends just before the new columns."""
    top, _, _, right = area
    first_new_index = placement.new_targets[0].column_index
    return top == placement.extent.header_row and right + 1 == first_new_index


def _area_gained(area: Area, placement: Placement) -> Area:
    top, _, bottom, right = area
    return top, right + 1, bottom, placement.new_targets[-1].column_index


def _why_it_cannot_grow(
    workbook: Workbook,
    sheet: Worksheet,
    table: ExcelTable,
    tables: Sequence[ExcelTable],
    placement: Placement,
) -> Message | None:
    """Return what keeps an Excel table from taking in the new columns; None if nothing does."""
    if not table.has_header or table.area[0] != placement.extent.header_row:
        return messages.TABLE_STARTS_ELSEWHERE
    if not _adjoins_new_columns(table.area, placement):
        return messages.COLUMNS_BETWEEN
    if table.is_linked and _query_part(workbook, table) is None:
        return messages.TABLE_IS_LINKED
    names = {name.casefold() for name in table.column_names}
    if any(target.header.casefold() in names for target in placement.new_targets):
        return messages.TABLE_HAS_RESULT_NAME

    gained = _area_gained(table.area, placement)
    obstacles = [
        *(each.area for each in tables),
        *sheet.merged_areas(),
        *sheet.array_areas(),
        *map(area_of, sheet.root.iterfind("{*}autoFilter[@ref]")),
        *((row, index, row, index) for row, index, _ in sheet.filled_cells(gained)),
    ]
    for obstacle in obstacles:
        if overlap(gained, obstacle):
            return messages.CELLS_IN_THE_WAY(cells=area_reference(obstacle))
    return None


def _query_part(workbook: Workbook, table: ExcelTable) -> str | None:
    """Return the part that lists the fields of a table's query, if there is one."""
    for part in parts_of_type(workbook.package, table.part, "queryTable"):
        if workbook.read(part).find("{*}queryTableRefresh/{*}queryTableFields") is not None:
            return part
    return None


def _grow_table(workbook: Workbook, table: ExcelTable, placement: Placement) -> None:
    workbook.edit(table.part, table.root)
    _widen_filter_and_sort(table.root, table.area, placement)
    _widen(table.root, placement)
    columns = table.root.find("{*}tableColumns")
    query_part = _query_part(workbook, table)
    for target in placement.new_targets:
        column = add_node(columns, "tableColumn", id=_next_id(columns), name=target.header)
        if query_part is not None:
            _add_unbound_field(workbook.edit(query_part), column)
    columns.set("count", str(len(columns)))


def _add_unbound_field(query: Node, column: Node) -> None:
    """List a table's last column among its query's fields, as one that a refresh leaves alone."""
    refresh = query.find("{*}queryTableRefresh")
    fields = refresh.find("{*}queryTableFields")
    field_id = max(_next_id(fields), int(refresh.get("nextId", 1)))
    add_node(fields, "queryTableField", id=field_id, dataBound=0, tableColumnId=column.get("id"))
    fields.set("count", str(len(fields)))
    refresh.set("nextId", str(field_id + 1))
    refresh.set("unboundColumnsRight", str(int(refresh.get("unboundColumnsRight", 0)) + 1))
    column.set("uniqueName", column.get("id"))
    column.set("queryTableFieldId", str(field_id))


def _next_id(parent: Node) -> int:
    return 1 + max((int(each.get("id", 0)) for each in parent), default=0)


def _widen_filter_and_sort(parent: Node, area: Area, placement: Placement) -> None:
    """Widen the filter and the last sort of a sheet or a table, where they end as `area` does."""
    for path in ("{*}autoFilter[@ref]", "{*}autoFilter/{*}sortState", "{*}sortState"):
        for node in parent.iterfind(path):
            if overlap(area_of(node), area) and area_of(node)[3] == area[3]:
                _widen(node, placement)


def _widen(node: Node, placement: Placement) -> None:
    """Extend a node's range to the last new column."""
    top, left, bottom, _ = area_of(node)
    right = placement.new_targets[-1].column_index
    node.set("ref", area_reference((top, left, bottom, right)))


def refit_filter(parent: Node, area: Area) -> None:
    """Put the filter of a sheet or a table over new lines, which are neither hidden nor sorted."""
    remove_nodes(parent, "{*}sortState")
    for node in parent.iterfind("{*}autoFilter"):
        node.set("ref", area_reference(area))
        del node[:]


def refit_table(
    workbook: Workbook, table: ExcelTable, headers: Sequence[str], last_row: int, has_totals: bool
) -> None:
    """Put an Excel table over new lines from A1, down to `last_row`, which may hold its totals.

    A column that stays keeps its id and its look, so formulas that name it still work.
    """
    root = workbook.edit(table.part, table.root)
    last_index = len(headers) - 1
    root.set("ref", area_reference((0, 0, last_row, last_index)))
    refit_filter(root, (0, 0, last_row - 1 if has_totals else last_row, last_index))

    columns = root.find("{*}tableColumns")
    remove_nodes(columns, "{*}tableColumn/{*}calculatedColumnFormula")
    if table.has_totals and not has_totals:
        del root.attrib["totalsRowCount"]
        remove_nodes(columns, "{*}tableColumn/{*}totalsRowFormula")
        for column in columns:
            for attribute in _TOTALS_ATTRIBUTES:
                column.attrib.pop(attribute, None)

    by_name = {column.get("name"): column for column in columns}
    new_names = [header for header in headers if header not in by_name]
    for column_id, name in enumerate(new_names, _next_id(columns)):
        by_name[name] = new_node(columns, "tableColumn", id=column_id, name=name)
    columns[:] = [by_name[header] for header in headers]
    columns.set("count", str(len(columns)))
