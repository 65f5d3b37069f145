"""Decide where in the user's own table `fill` puts each result."""

from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zsheet.core.arrays import Ints
from zsheet.errors import ZsheetError
from zsheet.io.book import as_values
from zsheet.io.detect.headers import INPUT_SUFFIX, headers_results, named_result, written_result
from zsheet.io.grid import Area, Extent, Grid, are_blank, cell_text
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.own_columns import result_under
from zsheet.io.write.sight import spare_inputs
from zsheet.io.write.views import header_in_words, is_short, names_in_view
from zsheet.messages import writing as messages
from zsheet.options import Options
from zsheet_schemas.column import Column, Layout, SheetKind
from zsheet_schemas.common import ROW_MESSAGE, ROW_STATUS

_ALWAYS_WRITTEN = (ROW_STATUS.name, ROW_MESSAGE.name)
# More result columns than this, all after the status, are taken to be an earlier fill's.
_MAX_CHOSEN_RESULTS = 8


@dataclass(frozen=True, eq=False)
class TargetColumn:
    """A column of the user's sheet, and the result that goes into it."""

    column_index: int
    name: str
    declared: Column
    # One for each row of the table.
    cells: "pd.Series[Any]"
    # Whether it is added to the table, and so needs a header.
    is_new: bool
    # Whether it is zsheet's own, from this fill or an earlier one, and not one of the user's.
    is_appended: bool
    header: str

    @cached_property
    def values(self) -> list[Any]:
        """Its cells as Python values, with None for a blank."""
        return [None if value == "" else value for value in as_values(self.cells)]


@dataclass(frozen=True)
class Placement:
    """Where one table's results go in its grid."""

    grid: Grid
    extent: Extent
    targets: list[TargetColumn]
    # New headers, by column index, for the user's own columns that have a result's name.
    renamed: dict[int, str]
    # Rows that hold an earlier run's results, but no requirement.
    stale_rows: Ints
    # The columns that hold the requirements.
    input_indices: list[int]
    # Those of them that are empty, and that most rows do without.
    spare_indices: list[int]
    layout: Layout
    is_short: bool
    # New headers, by column index, for an earlier fill's results in another view or language.
    retitled: dict[int, str]
    # The columns of an earlier fill that this view does not have. Formulas may still read them.
    surplus_indices: list[int]

    @property
    def appended_targets(self) -> list[TargetColumn]:
        """The columns that are zsheet's own."""
        return [target for target in self.targets if target.is_appended]

    @property
    def new_targets(self) -> list[TargetColumn]:
        """The columns that are added to the table, from left to right."""
        return [target for target in self.targets if target.is_new]

    def cells(self, appended_apart: Container[int] = ()) -> Iterator[tuple[int, TargetColumn, Any]]:
        """Yield the row, column and value of every cell to write, row by row. None clears one.

        In the rows of `appended_apart`, zsheet's own columns are left out.
        """
        users_targets = [target for target in self.targets if not target.is_appended]
        positions = {row: position for position, row in enumerate(self.extent.rows.tolist())}
        for row in sorted([*positions, *self.stale_rows.tolist()]):
            position = positions.get(row)
            for target in users_targets if row in appended_apart else self.targets:
                yield row, target, None if position is None else target.values[position]


def place_results(
    sheet: OutputSheet,
    mapping: Mapping[str, str],
    force: bool,
    excel_tables: Sequence[Area],
    options: Options,
) -> Placement:
    """Return where an enriched sheet's results go in the grid that it was read from.

    A result goes under any header that names it, or that `mapping` gives it. Others are added to
    the right: all of the view's, or just the status and message if the user has chosen some. They
    keep clear of `excel_tables`, the areas of the sheet's Excel tables.
    """
    table = sheet.table
    assert table is not None and table.grid is not None and table.extent is not None
    grid = table.grid
    extent = table.extent
    results = sheet.frame.iloc[:, sheet.input_width :]
    headers = dict(zip(extent.columns, extent.headers, strict=True))

    found = headers_results(extent.headers, table.kind, mapping)
    result_names = {extent.columns[index]: name for index, name in found.items()}
    occupied = {
        index
        for index in result_names
        if not are_blank(grid.cells[extent.rows, index], grid.is_of_workbook)
    }
    status_index = _status_index(result_names)
    was_filled = status_index in occupied

    renamed = {}
    if not was_filled:
        # Until a table has been filled once, whatever stands in it is the user's.
        for index in sorted(occupied):
            header = headers[index]
            is_mapped = named_result(header, table.kind, {}) != result_names[index]
            if is_mapped and not force:
                raise ZsheetError(messages.FILL_COLUMN_NOT_EMPTY(header=header))
            if is_mapped:
                continue
            # The user keeps the column, under a header that differs from the result's.
            name = result_names.pop(index)
            if name == cell_text(grid.cells[extent.header_row, index]):
                renamed[index] = header + INPUT_SUFFIX

    layout = table.kind.results
    shown = names_in_view(layout, map(str, results), options)
    earlier = {}
    if was_filled:
        statuses = grid.cells[extent.rows, status_index].astype(str)
        had_results = bool(np.isin(statuses, ("ok", "warning")).any())
        earlier = _appended_earlier(result_names, headers, table.kind, shown, had_results)
    chosen = set(result_names.values()).difference(earlier.values(), _ALWAYS_WRITTEN)
    wanted = _ALWAYS_WRITTEN if chosen else shown
    missing = [name for name in wanted if name not in result_names.values()]
    added_names = dict(
        enumerate(missing, _first_free_column(extent, [*grid.merged, *excel_tables]))
    )

    appended = earlier | added_names
    # Words are known for results only after a status in words, which the user's own may not be.
    in_words = is_short(options)
    if status_index is not None and status_index not in appended:
        in_words = in_words and _is_in_words(headers[status_index], table.kind)
    new_headers = {
        index: header_in_words(layout, name, options.language) if in_words else name
        for index, name in appended.items()
    }
    if chosen and not in_words:
        # Beside the user's own results, a status in words may be under the user's own header.
        new_headers |= {index: headers[index] for index in earlier}

    targets = []
    for index, name in (result_names | added_names).items():
        declared = _declared(name, table.kind)
        own_header = "" if index in appended else headers[index]
        cells = result_under(own_header, name, results, table.kind, chosen)
        header = (headers | new_headers)[index]
        is_new = index not in headers
        targets.append(
            TargetColumn(index, name, declared, cells, is_new, index in appended, header)
        )

    in_view = names_in_view(layout, earlier.values(), options)
    return Placement(
        grid,
        extent,
        targets,
        renamed,
        stale_rows=_stale_rows(grid, extent, status_index),
        input_indices=[table.grid_indices[index] for index in table.headings],
        spare_indices=[table.grid_indices[index] for index in spare_inputs(table)],
        layout=layout,
        is_short=is_short(options),
        retitled={
            index: new_headers[index] for index in earlier if new_headers[index] != headers[index]
        },
        surplus_indices=[index for index, name in earlier.items() if name not in in_view],
    )


def _status_index(result_names: Mapping[int, str]) -> int | None:
    for index, name in result_names.items():
        if name == ROW_STATUS.name:
            return index
    return None


def _is_in_words(header: str, kind: SheetKind) -> bool:
    """Return whether a header is one of the short view's."""
    return written_result(header, kind) not in (None, header)


def _appended_earlier(
    result_names: Mapping[int, str],
    headers: Mapping[int, str],
    kind: SheetKind,
    shown: Collection[str],
    had_results: bool,
) -> dict[int, str]:
    """Return the results of a filled table that zsheet appended, and the user did not choose.

    They stand from the status on, under zsheet's own headers. A few such columns may be the user's
    choice, unless they are all that there was to append, as where no row `had_results`.
    """
    start = _status_index(result_names)
    assert start is not None
    found = {
        index: name
        for index, name in result_names.items()
        if index >= start and written_result(headers[index], kind) == name
    }
    # A status in words beside results by name is under the user's own header.
    by_name = {index: name for index, name in found.items() if headers[index] == name}
    labelled = [name for name in by_name.values() if _declared(name, kind).label]
    is_short_view = _is_in_words(headers[start], kind) and not labelled
    if not is_short_view:
        found = by_name

    others = {name for name in found.values() if name not in _ALWAYS_WRITTEN}
    is_whole = (
        is_short_view
        or len(others) > _MAX_CHOSEN_RESULTS
        or set(shown) <= set(found.values())
        or not others
        or (not had_results and all(_declared(name, kind).on_failed_rows for name in others))
    )
    return found if is_whole else {}


def _declared(name: str, kind: SheetKind) -> Column:
    declared = kind.results.find(name)
    assert declared is not None
    return declared


def _first_free_column(extent: Extent, taken: Sequence[Area]) -> int:
    """Return the index of the first column past the table and any of `taken` in its rows."""
    last_row = extent.rows.max(initial=extent.header_row)
    ends = [
        right for top, _, bottom, right in taken if bottom >= extent.header_row and top <= last_row
    ]
    return 1 + max([*extent.columns, *ends])


def _stale_rows(grid: Grid, extent: Extent, status_index: int | None) -> Ints:
    """Return the rows below the header that have a status, but are not rows of the table."""
    if status_index is None:
        return np.empty(0, np.intp)
    rows = np.arange(extent.header_row + 1, len(grid.cells))
    has_status = np.isin(grid.cells[rows, status_index].astype(str), list(ROW_STATUS.choices))
    return np.setdiff1d(rows[has_status], extent.rows)
