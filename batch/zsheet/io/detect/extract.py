"""Take the table out of its grid, a chunk at a time where the file is long."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.arrays import Ints, Mask, Texts
from zsheet.core.chunked_table import ChunkedTable, ChunkedTableWriter
from zsheet.core.quantities import DecimalMarks
from zsheet.errors import ZsheetError
from zsheet.io.book import Heading, Notice, Table, as_series
from zsheet.io.detect.columns import Account, account_for_columns
from zsheet.io.detect.decimals import decide_marks
from zsheet.io.detect.extent import HeaderRow, find_extent
from zsheet.io.detect.headers import (
    INPUT_SUFFIX,
    is_mapped,
    missing_groups,
    result_columns,
    status_index,
)
from zsheet.io.detect.shown_units import without_needless_units
from zsheet.io.detect.wording import map_example
from zsheet.io.grid import Extent, Grid, cell_text, padded
from zsheet.messages import sheets as messages
from zsheet.options import Options
from zsheet_schemas.column import SheetKind, Text

# The rows that are put on top of each later chunk: the headers, and the next, which may hold units.
_REPEATED_ROWS = 2


class _ChunkSummary(NamedTuple):
    """What is remembered of a chunk of the grid, besides its cells."""

    extent: Extent
    row_numbers: Ints
    remarks: list[tuple[int, str]]
    # For CSV: how many fields each row had, and whether any field past the headers is filled.
    widths: Ints
    spills_past_headers: Mask


def extract_table(
    grid: Grid, name: str, header: HeaderRow, options: Options, point_is_decimal: bool
) -> Table:
    """Return the table under a row of headers. Raise ZsheetError as `make_table` does."""
    # Chunks wait on disk until all are in, as the decimal mark may show only in the last.
    writer = ChunkedTableWriter(on_disk=True)
    summaries = []
    for chunk, extent, row_offset in _chunk_extents(grid, header, options):
        writer.append(_as_frame(chunk, extent))
        summaries.append(_summarise(chunk, extent, row_offset))
    cells = _with_headers(writer.finish(), [summary.extent for summary in summaries])
    row_numbers = np.concatenate([summary.row_numbers for summary in summaries])

    table = make_table(
        name, header.kind, cells, row_numbers, header.row + 1, options, point_is_decimal
    )
    if grid.line_widths is None:
        # Only a workbook has number formats. Its table is one chunk, which is changed once.
        changed = without_needless_units(table.cells.joined(), table.headings, table.doubts)
        table.cells = ChunkedTable.of(changed)
    table.remarks = [remark for summary in summaries for remark in summary.remarks]
    if len(summaries) == 1:
        table.grid = grid
        table.extent = summaries[0].extent
    if grid.line_widths is not None and len(row_numbers):
        table.overlong = _overlong_positions(summaries, grid.line_widths[header.row])
    return table


def _chunk_extents(
    grid: Grid, header: HeaderRow, options: Options
) -> Iterator[tuple[Grid, Extent, int]]:
    """Yield each chunk, the table's extent in it, and the offset from its rows to the sheet's."""
    yield grid, find_extent(grid, header, options, is_last_chunk=grid.later_chunks is None), 0
    rows_before = len(grid.cells)
    for chunk, is_last in grid.later_chunks or ():
        headed = _under_headers(chunk, grid, header.row)
        extent = find_extent(headed, header._replace(row=0), options, is_last)
        own_extent = extent._replace(
            rows=extent.rows[extent.rows >= _REPEATED_ROWS],
            remark_rows=extent.remark_rows[extent.remark_rows >= _REPEATED_ROWS],
        )
        yield headed, own_extent, rows_before - _REPEATED_ROWS
        rows_before += len(chunk.cells)


def _under_headers(chunk: Grid, first_chunk: Grid, header_row: int) -> Grid:
    """Return a later chunk of a CSV file, with the first chunk's rows of headers on top."""
    assert first_chunk.line_widths is not None and chunk.line_widths is not None
    repeated = slice(header_row, header_row + _REPEATED_ROWS)
    width = max(first_chunk.cells.shape[1], chunk.cells.shape[1])
    top = padded(first_chunk.cells[repeated], width=width)
    cells = np.concatenate([top, padded(chunk.cells, width=width)])
    line_widths = np.concatenate([first_chunk.line_widths[repeated], chunk.line_widths])
    return Grid(first_chunk.name, cells, line_widths=line_widths)


def _as_frame(grid: Grid, extent: Extent) -> pd.DataFrame:
    """Return the table's cells, with each column named by its index in the sheet."""
    cells = _unmerged_cells(grid, extent)
    columns = zip(extent.columns, cells.T, strict=True)
    return pd.DataFrame({index: as_series(column) for index, column in columns})


def _unmerged_cells(grid: Grid, extent: Extent) -> Texts:
    """Return the table's cells, with a merged cell's value in each cell that it covers."""
    cells = grid.cells.copy() if grid.merged else grid.cells
    for top, left, bottom, right in grid.merged:
        if extent.header_row < top < len(cells) and left < cells.shape[1]:
            cells[top : bottom + 1, left : right + 1] = cells[top, left]
    return np.asarray(cells[np.ix_(extent.rows, np.array(extent.columns))])


def _summarise(grid: Grid, extent: Extent, row_offset: int) -> _ChunkSummary:
    remarks = []
    for row in extent.remark_rows:
        text = "; ".join(cell_text(cell) for cell in grid.cells[row] if cell != "")
        remarks.append((int(row) + row_offset + 1, text))
    widths = grid.line_widths
    if widths is None:
        widths = np.full(len(grid.cells), grid.cells.shape[1])
    past_headers = grid.cells[extent.rows, widths[extent.header_row] :]
    return _ChunkSummary(
        extent=extent,
        row_numbers=extent.rows + row_offset + 1,
        remarks=remarks,
        widths=widths[extent.rows],
        spills_past_headers=(past_headers != "").any(axis=1),
    )


def _with_headers(cells: ChunkedTable, extents: Sequence[Extent]) -> ChunkedTable:
    """Return the cells with every chunk's columns in each, named by header instead of by index."""
    pairs = [
        pair for extent in extents for pair in zip(extent.columns, extent.headers, strict=True)
    ]
    header_by_index = dict(sorted(pairs))

    def name_columns(chunk: pd.DataFrame) -> pd.DataFrame:
        if len(extents) > 1:
            # A column with no header may be filled in some chunks only.
            chunk = chunk.reindex(columns=list(header_by_index)).astype("str")
        return chunk.set_axis(list(header_by_index.values()), axis=1)

    return cells.map(name_columns)


def _overlong_positions(summaries: Sequence[_ChunkSummary], header_width: int) -> Ints:
    """Return the positions of the rows of a CSV file that have too many fields.

    An unquoted decimal comma shifts every later cell. A separator that ends every line shifts none.
    """
    widths = np.concatenate([summary.widths for summary in summaries])
    spills = np.concatenate([summary.spills_past_headers for summary in summaries])
    usual_width = max(header_width, widths.min())
    return np.flatnonzero(spills | (widths > usual_width))


def make_table(
    name: str,
    kind: SheetKind,
    cells: ChunkedTable,
    row_numbers: Ints,
    header_row_number: int,
    options: Options,
    point_is_decimal: bool,
) -> Table:
    """Return the table in the user's cells, without any earlier results.

    Raise ZsheetError if its headers leave no row solvable.
    """
    found_headers = cells.headers
    kept, not_inputs = _users_columns(cells, kind, options)
    if len(kept) < len(found_headers):
        cells = cells.map(lambda chunk: chunk.iloc[:, kept])
    account = account_for_columns(cells, kind, options, not_inputs)
    _check_required(cells.headers, account, kind, options)
    marks = _decimal_marks(cells, account.headings, options, point_is_decimal)
    notices = [
        Notice(name, header_row_number, cells.headers[index], doubt.message)
        for index, doubt in account.doubts.items()
        if not doubt.is_told_to_rows
    ]
    return Table(
        name,
        kind,
        _rename_result_namesakes(cells, kind),
        row_numbers,
        account.headings,
        marks,
        notices,
        doubts=account.doubts,
        empty_columns=account.empty,
        result_headers=[header for index, header in enumerate(found_headers) if index not in kept],
        found_indices=kept,
    )


def _users_columns(
    cells: ChunkedTable, kind: SheetKind, options: Options
) -> tuple[list[int], set[int]]:
    """Return the indices of the columns that hold no results, and which are headed as if they did.

    Until a table has been filled once, what stands under such a header is the user's own.
    """
    headers = cells.headers
    results = result_columns(headers, kind, options)
    users_own = set()
    if options.is_fill and status_index(headers) is None:
        frame = cells.joined()
        not_mapped = [index for index in results if not is_mapped(headers[index], options)]
        users_own = {index for index in not_mapped if frame.iloc[:, index].notna().any()}
    kept = [index for index in range(len(headers)) if index not in results - users_own]
    return kept, {kept.index(index) for index in users_own}


def _rename_result_namesakes(cells: ChunkedTable, kind: SheetKind) -> ChunkedTable:
    """Return the cells with ` (input)` after each header that is also the name of a result."""
    renamed = {
        header: header + INPUT_SUFFIX for header in cells.headers if kind.results.find(header)
    }
    if not renamed:
        return cells
    return cells.map(lambda chunk: chunk.rename(columns=renamed))


def _check_required(
    headers: Sequence[str], account: Account, kind: SheetKind, options: Options
) -> None:
    """Raise ZsheetError if a required column is absent, with the doubts as hints."""
    present = [heading.column for heading in account.headings.values()]
    missing = missing_groups(kind, present, options)
    if missing:
        names = [column.name for column in missing[0]]
        option = map_example(headers, missing[0][0], kind)
        hints = [doubt.message for doubt in account.doubts.values()]
        if not options.kind:
            hints.append(messages.MAY_BE_OTHER_KIND(kind=kind.name))
        refusal = messages.MISSING_COLUMN(names=names, option=option)
        raise ZsheetError(messages.followed_by(refusal, *hints))


def _decimal_marks(
    cells: ChunkedTable, headings: dict[int, Heading], options: Options, point_is_decimal: bool
) -> DecimalMarks:
    def texts_in(indices: Sequence[int]) -> Iterator["pd.Series[str]"]:
        columns = (chunk.iloc[:, index] for chunk in cells for index in indices)
        return (_text_cells(each) for each in columns if not pd.api.types.is_numeric_dtype(each))

    numeric = [index for index, heading in headings.items() if not isinstance(heading.column, Text)]
    unmatched = [index for index in range(len(cells.headers)) if index not in headings]
    return decide_marks(texts_in(numeric), texts_in(unmatched), options.decimal, point_is_decimal)


def _text_cells(cells: "pd.Series[Any]") -> "pd.Series[str]":
    """Return a column without the cells that are neither text nor blank."""
    if isinstance(cells.dtype, pd.StringDtype):
        return cells
    return pd.Series([cell for cell in cells.tolist() if isinstance(cell, str)], dtype="str")
