"""Find which of a file's sheets hold tables to solve, and of what kind."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from zsheet.core.chunked_table import ChunkedTable
from zsheet.core.formatting import fold
from zsheet.errors import ZsheetError
from zsheet.io.book import NO_TABLE_MARK, STOCK_SHEET, Book, Notice, Table
from zsheet.io.detect.extent import REQUIRED_COLUMNS_SCORE, HeaderRow, find_header
from zsheet.io.detect.extract import extract_table, make_table
from zsheet.io.detect.footer import is_value
from zsheet.io.detect.headers import earlier_results, near_miss
from zsheet.io.detect.listing import listed_mapping
from zsheet.io.detect.results import columns_of_frame, columns_of_grid, inferred_results
from zsheet.io.detect.two_rows import with_joined_headers
from zsheet.io.detect.value_lists import with_header
from zsheet.io.detect.wording import map_example
from zsheet.io.grid import Grid, cell_text
from zsheet.messages import sheets as messages
from zsheet.messages.message import Message, Option
from zsheet.messages.writing import GUIDE_TITLE
from zsheet.options import Options
from zsheet_schemas.column import Layout, SheetKind
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.tables import COLUMNS_READ, GENERATED
from zsheet_schemas.value import VALUE

_STOCK_SHEET_NAMES = (STOCK_SHEET, "inventory", "inventario", "existencias")
# What zsheet adds to a sheet's name to keep it unique: ` (zsheet)` or ` (continued 2)`.
_GENERATED_NAME_SUFFIX = re.compile(r" \((zsheet|continued)[ \d]*\)$")
# A sheet with fewer headers is never taken for one that zsheet wrote.
_GENERATED_HEADERS = 5
# The foot of a page of `zsheet table`, as in `Made with: zsheet table --z0 50`.
_PRINTED_TABLE_FOOT = re.compile(r"[\w ]+: zsheet table( --.*)?")
_MOST_ROWS_ON_A_PAGE = 300

# Limits on the message that no table was found.
_ROWS_SEARCHED = 20
_HEADERS_CHECKED = 50
_HEADERS_QUOTED = 8
_QUOTED_CHARACTERS = 30


def is_stock(grid: Grid) -> bool:
    """Return whether a sheet is named as a stock list."""
    return fold(grid.name) in _STOCK_SHEET_NAMES


def possible_kinds(name: str, options: Options, file_name: str = "") -> list[SheetKind]:
    """Return the kinds that a sheet could be.

    That is the one asked for, else the one that it or its file is named after, else any. The
    name `value` rules out no other kind, and a stock list is never a list of wanted values.
    """
    if options.kind:
        return [KINDS[options.kind]]
    for spelling in (fold(name), fold(file_name)):
        if spelling in KINDS and KINDS[spelling] is not VALUE:
            return [KINDS[spelling]]
    is_stock_list = any(fold(each) in _STOCK_SHEET_NAMES for each in (name, file_name))
    return [kind for kind in KINDS.values() if not (is_stock_list and kind is VALUE)]


def book_of_columns(cells: ChunkedTable, options: Options, name: str = "") -> Book:
    """Return the book of a DataFrame or a Parquet file: one table, with nothing around it."""
    headers = cells.headers
    kinds = possible_kinds(name, options)
    header = find_header([headers, _first_values(cells)], kinds, options)
    if header is None and not options.kind:
        raise ZsheetError(_no_table_message(headers, kinds))
    kind = header.kind if header else kinds[0]
    inferred = inferred_results([columns_of_frame(cells, kind)], options)
    options = replace(options, mapping={**options.mapping, **inferred})
    # The rows are numbered as they would be in a sheet, under headers in row 1.
    row_numbers = np.arange(cells.length) + 2
    table = make_table(kind.name, kind, cells, row_numbers, 1, options, point_is_decimal=True)
    return Book(None, sheets=[table], notices=table.notices, mapping=dict(options.mapping))


def _first_values(cells: ChunkedTable) -> list[str]:
    """Return the values of a table's first row, without any text that could pass for a header."""
    line = next(iter(cells)).iloc[:1].to_numpy(dtype=object).ravel()
    texts = [cell_text(cell) for cell in line]
    return [text if is_value(text) or ">" in text else "" for text in texts]


def find_tables(book: Book, grids: list[Grid], options: Options) -> None:
    """Add a file's sheets to its book. Raise ZsheetError if none has rows to solve."""
    assert book.path is not None
    wanted = _wanted_sheet(book, grids, options.sheet)
    # A file's name says what a sheet is only if it has no other.
    file_name = book.path.stem if len(grids) == 1 else ""
    grids = list(grids)
    headers = {}
    for index, grid in enumerate(grids):
        # A CSV file, or the sheet that --sheet names, is solved whatever it looks like.
        is_to_solve = book.dialect or grid is wanted or (wanted is None and not _is_set_aside(grid))
        if is_to_solve and grid.cells.size:
            grids[index], headers[index] = _header_in_one_or_two_rows(grid, options, file_name)
    may_be_bare = len(grids) == 1 and headers == {0: None} and not options.is_fill
    may_be_values = may_be_bare and VALUE in possible_kinds(grids[0].name, options, file_name)
    if may_be_values and _add_bare_column(book, grids[0], options):
        return
    if wanted is None and not options.kind:
        _leave_side_lists(book, grids, headers)
    headed = [columns_of_grid(grids[index], header) for index, header in headers.items() if header]
    book.mapping |= inferred_results(headed, options)
    options = replace(options, mapping=book.mapping)

    for index, grid in enumerate(grids):
        if index in headers:
            book.sheets.append(_find_table(book, grid, headers[index], options) or grid)
        elif _is_set_aside(grid):
            _set_aside(book, grid, options)
        else:
            book.sheets.append(grid)
    if not book.tables:
        raise ZsheetError(_why_no_tables(book, grids, options))
    require_rows(book)


def _find_header(grid: Grid, options: Options, file_name: str) -> HeaderRow | None:
    """Return a sheet's headers. One named `value` is that, unless it is whole as another kind."""
    if _is_printed_table(grid) or _is_marked(grid):
        return None
    kinds = possible_kinds(grid.name, options, file_name)
    header = find_header(grid.cells, kinds, options)
    is_named_value = VALUE in kinds and VALUE.name in (fold(grid.name), fold(file_name))
    if is_named_value and not (header and header.has_required):
        listed = find_header(grid.cells, [VALUE], options)
        return listed if listed and listed.has_required else header
    return header


def _header_in_one_or_two_rows(
    grid: Grid, options: Options, file_name: str
) -> tuple[Grid, HeaderRow | None]:
    """Return a sheet and its headers, read from two rows if that names more columns."""
    header = _find_header(grid, options, file_name)
    joined = with_joined_headers(grid)
    other = None if joined is None else _find_header(joined, options, file_name)
    if joined is None or other is None:
        return grid, header
    # `fill` keeps the user's headers whatever they are read as, so there a tie loses nothing.
    is_tie_to_take = options.is_fill and header is not None and other.row == header.row
    if header is not None and other.score < header.score + (0 if is_tie_to_take else 1):
        return grid, header
    return joined, other._replace(rival_row=None)


def _add_bare_column(book: Book, grid: Grid, options: Options) -> bool:
    """Add a sheet of values with no header to the book as a table, and return whether it is one."""
    headed = with_header(grid)
    if headed is None:
        return False
    header = HeaderRow(REQUIRED_COLUMNS_SCORE, 0, VALUE)
    table = _find_table(book, headed, header, options)
    if table is None:
        return False
    # Its rows are numbered as in the file, and no cell of the file is its header.
    table.row_numbers -= 1
    remarks = [(number - 1, text) for number, text in table.remarks]
    book.sheets.append(replace(table, remarks=remarks, grid=None, extent=None))
    return True


def _leave_side_lists(book: Book, grids: list[Grid], headers: dict[int, HeaderRow | None]) -> None:
    """Take the lists of values out of `headers` if another kind of sheet is there, with a note.

    Such a list may well be of parts that the user has, or has ordered. It stays if it is named
    `value`, or holds the results of an earlier run.
    """
    if all(header is None or header.kind is VALUE for header in headers.values()):
        return
    for index, header in list(headers.items()):
        grid = grids[index]
        if header is None or header.kind is not VALUE or fold(grid.name) == VALUE.name:
            continue
        if not earlier_results(list(map(cell_text, grid.cells[header.row])), VALUE):
            del headers[index]
            message = messages.VALUE_LIST_LEFT(sheet=grid.name, option=Option("sheet", grid.name))
            book.notices.append(Notice(grid.name, None, "", message))


def remembered_by(grids: Sequence[Grid]) -> dict[str, str]:
    """Return the `--map` that an earlier output's `Columns read` sheet records."""
    for grid in grids:
        if _generated_layout(grid) is COLUMNS_READ:
            return listed_mapping(grid)
    return {}


def require_rows(book: Book) -> None:
    """Raise ZsheetError if no table has any rows."""
    if not any(table.cells.length for table in book.tables):
        raise ZsheetError(messages.NO_ROWS)


def _wanted_sheet(book: Book, grids: list[Grid], name: str | None) -> Grid | None:
    """Return the sheet that --sheet names, or None if it is not given or the file is CSV."""
    if name is None or book.dialect is not None:
        return None
    for grid in grids:
        if grid.name.casefold() == name.casefold():
            return grid
    names = [repr(grid.name) for grid in grids]
    raise ZsheetError(messages.NO_SUCH_SHEET(sheet=name, names=names))


def _is_set_aside(grid: Grid) -> bool:
    return grid.hidden or is_stock(grid) or _generated_layout(grid) is not None


def _is_marked(grid: Grid) -> bool:
    """Return whether a sheet is one of those that only serve a live workbook's tables."""
    return cell_text(grid.cells[0, 0]).startswith(NO_TABLE_MARK)


def _is_printed_table(grid: Grid) -> bool:
    """Return whether `zsheet table` wrote a sheet, whose headers only look like inputs."""
    first_cells = grid.cells[:_MOST_ROWS_ON_A_PAGE, :1].ravel()
    return any(_PRINTED_TABLE_FOOT.fullmatch(cell_text(cell)) for cell in first_cells)


def _set_aside(book: Book, grid: Grid, options: Options) -> None:
    """Record a generated or hidden sheet in the book. A stock sheet is only carried along."""
    if layout := _generated_layout(grid):
        book.generated[grid.name] = layout
        if options.is_fill:
            book.generated_grids[grid.name] = grid
    elif grid.hidden:
        # A copy of it could not be hidden, so none is made.
        if grid.cells.size:
            message = messages.HIDDEN_SHEET(sheet=grid.name)
            book.notices.append(Notice(grid.name, None, "", message))
    else:
        book.sheets.append(grid)


def _generated_layout(grid: Grid) -> Layout | None:
    """Return the layout of a sheet that zsheet added, or None for any other.

    Such a sheet has the layout's name, and only its headers.
    """
    headers = [cell_text(cell) for cell in grid.cells[:1].ravel() if cell != ""]
    if len(headers) < _GENERATED_HEADERS:
        return None
    name = _GENERATED_NAME_SUFFIX.sub("", grid.name).casefold()
    for layout in GENERATED:
        if name == layout.name.casefold() and all(map(layout.find, headers)):
            return layout
    return None


def _find_table(book: Book, grid: Grid, header: HeaderRow | None, options: Options) -> Table | None:
    """Return a sheet's table, or None after adding to the book a notice of why it has none."""
    if header is None:
        if grid.cells[0, 0] not in GUIDE_TITLE.text and not _is_marked(grid):
            message = messages.SHEET_WITHOUT_TABLE(sheet=grid.name)
            book.notices.append(Notice(grid.name, None, "", message))
        return None
    is_csv = book.dialect is not None
    name = header.kind.name if is_csv else grid.name
    try:
        table = extract_table(grid, name, header, options, book.is_comma_separated)
    except ZsheetError as reason:
        if is_csv:
            raise
        # With its required columns it is surely a sheet of requirements. Without, it may not be.
        if header.score >= REQUIRED_COLUMNS_SCORE:
            message = messages.SHEET_NOT_SOLVED(sheet=grid.name, reason=reason.message)
        else:
            message = messages.SHEET_SKIPPED(sheet=grid.name, reason=reason.message)
        book.notices.append(Notice(grid.name, header.row + 1, "", message))
        return None
    book.notices += table.notices
    if table.extent and table.extent.may_end_in_total:
        last_row = int(table.row_numbers[-1])
        book.notices.append(Notice(table.name, last_row, "", messages.MAY_BE_TOTAL))
    if header.rival_row is not None:
        message = messages.SECOND_TABLE(other=header.rival_row + 1, solved=header.row + 1)
        book.notices.append(Notice(grid.name, header.rival_row + 1, "", message))
    return table


def _why_no_tables(book: Book, grids: list[Grid], options: Options) -> Message:
    """Return why each table was refused or, if none was, what a table needs."""

    def noticed(*codes: str) -> list[Message]:
        return [notice.message for notice in book.notices if notice.message.code in codes]

    if refusals := noticed("sheet-not-solved", "sheet-skipped"):
        return messages.followed_by(*refusals)
    if any(map(_is_printed_table, grids)):
        return messages.FINISHED_TABLE
    no_table = _no_table_message(_likely_headers(grids), possible_kinds("", options))
    return messages.followed_by(no_table, *noticed("hidden-sheet", "mixed-encoding"))


def _likely_headers(grids: list[Grid]) -> list[str]:
    """Return the texts of the first row with several cells, near the top of a visible sheet."""
    for grid in grids:
        if grid.hidden:
            continue
        for line in grid.cells[:_ROWS_SEARCHED]:
            texts = [cell_text(cell) for cell in line if cell != ""]
            if len(texts) > 1:
                return texts
    return []


def _no_table_message(headers: Sequence[str], kinds: Sequence[SheetKind]) -> Message:
    """Return a message that gives the headers needed, those found, and any near misses."""
    kind = kinds[0]
    checked = headers[:_HEADERS_CHECKED]
    said = [messages.NO_TABLE(names=[column.name for column in kind.main])]
    if headers:
        quoted = [repr(header[:_QUOTED_CHARACTERS]) for header in headers[:_HEADERS_QUOTED]]
        option = map_example(checked, kind.required[0][0], kind)
        said.append(messages.HEADERS_FOUND(headers=quoted, option=option))
    if kind is not VALUE and VALUE in kinds:
        said.append(messages.MAY_BE_VALUES)
    misses = (near_miss(header, kind, present=[]) for header in checked)
    return messages.followed_by(*said, *(miss.message for miss in misses if miss))
