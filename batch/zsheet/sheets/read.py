"""From a file or a DataFrame to a book of tables. A file's content decides how it is read, not its extension."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from zsheet.errors import ZsheetError
from zsheet.options import Options
from zsheet.rows import Severity
from zsheet.sheets.book import GUIDE_TITLE, Book, Grid, Notice, cell_text, rectangle
from zsheet.sheets.extract import extract_table
from zsheet.sheets.headers import mapped_result, near_miss
from zsheet.sheets.layout import COMPLETE, find_header
from zsheet.sheets.pieces import Pieces
from zsheet.sheets.read_csv import Scorer, read_csv
from zsheet.sheets.read_stock import STOCK, StockList, header_score, read_stock
from zsheet.sheets.read_workbook import OLE_SIGNATURE, ZIP_SIGNATURE, read_workbook
from zsheet.sheets.source import GUESSED_ENCODING, Source, as_text_file
from zsheet.sheets.table import Table, make_table
from zsheet.text import fold, listed
from zsheet_schemas.column import Layout, SheetKind
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.tables import GENERATED

# A CSV file could start with these letters too, but holds no zero byte.
_PARQUET_START = re.compile(rb"PAR1[^\0]*\0")


def read_book(source: str | os.PathLike[str] | pd.DataFrame, options: Options) -> Book:
    book = (
        _read_columns(Pieces.of(source), options) if isinstance(source, pd.DataFrame) else _read_file(source, options)
    )
    if options.stock is not None:
        book.stock = _read_stock_file(book, options)
    if book.stock is not None:
        book.notices += book.stock.notices
    return book


@contextmanager
def _opened(path: Path) -> Iterator[Source]:
    """Whatever stops the reading is told with the file's name."""
    try:
        yield Source(path)
    except FileNotFoundError:
        raise ZsheetError(f"{path}: there is no such file") from None
    except OSError as fault:
        raise ZsheetError(f"{path}: it cannot be read ({fault.strerror})") from None
    except ZsheetError as reason:
        raise ZsheetError(f"{path}: {reason}") from None


def _read_stock_file(book: Book, options: Options) -> StockList:
    if isinstance(options.stock, pd.DataFrame):
        cells = options.stock.astype(object).where(options.stock.notna(), "")
        return read_stock(
            Grid(STOCK, rectangle([[*map(str, cells.columns)], *cells.to_numpy().tolist()])), None, options, True
        )
    own = Book(path := Path(options.stock))
    with _opened(path) as source:
        grids = _grids(own, source, options.encoding, header_score, in_blocks=False)
        grids = [grid for grid in grids if grid.cells.size and not grid.hidden]
        if not grids:
            raise ZsheetError("it is empty")
        grid = max(grids, key=lambda each: (_is_stock(each), header_score(each.cells)))
        book.notices += own.notices
        return read_stock(grid, path, options, own.has_commas)


def _is_stock(grid: Grid) -> bool:
    return fold(grid.name) in (STOCK, "inventory", "inventario", "existencias")


def _read_file(name: str | os.PathLike[str], options: Options) -> Book:
    if not isinstance(name, str | os.PathLike):
        raise ZsheetError(f"the input must be a path or a DataFrame, not {type(name).__name__}")
    book = Book(path := Path(name))

    def score(lines: Iterable[Sequence[str]]) -> int:
        header = find_header(lines, _kinds(path.stem, options), options)
        return header.recognised if header else 0

    with _opened(path) as source:
        if _PARQUET_START.match(source.head):
            return _read_parquet(path, source, options)
        # A file to fill is written back cell for cell, so it is held so.
        grids = _grids(book, source, options.encoding, score, in_blocks=options.filling is None)
        if options.filling is not None:
            book.mapping = _with_given(book.mapping, options.filling)
            options = replace(options, filling=book.mapping)
        _find_tables(book, grids, options)
    return book


def _with_given(remembered: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    return dict({fold(header): (header, result) for header, result in (*remembered.items(), *given.items())}.values())


def _read_parquet(path: Path, source: Source, options: Options) -> Book:
    from zsheet.sheets.parquet import read_parquet

    if options.filling is not None:
        raise ZsheetError("a Parquet file has no layout to keep; use zsheet run")
    return replace(_read_columns(read_parquet(source), options, path.stem), path=path, is_parquet=True)


def _grids(book: Book, source: Source, encoding: str | None, score: Scorer, in_blocks: bool) -> list[Grid]:
    """A file's sheets. For a CSV file, `book` learns the dialect; `score` rates its first lines as headers."""
    path = book.path
    assert path is not None
    if source.head.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        grids, book.mapping = read_workbook(source.read())
        return grids
    text = as_text_file(source, encoding)
    if text.encoding == GUESSED_ENCODING and not encoding:
        message = f"{path.name} is not UTF-8, and was read as Windows-1252; pass --encoding if its text looks wrong"
        book.notices.append(Notice(path.name, None, "", "note", message))
    grid, book.dialect = read_csv(path.stem, text, score, in_blocks)
    return [grid]


def _kinds(name: str, options: Options, file_name: str = "") -> list[SheetKind]:
    """The kinds that a sheet could be: the one asked for, else the one it is named after, else any."""
    named = options.kind or next((fold(each) for each in (name, file_name) if fold(each) in KINDS), None)
    return [KINDS[named]] if named else list(KINDS.values())


def _read_columns(cells: Pieces, options: Options, name: str = "") -> Book:
    """A table that needs no finding: it has headers, and nothing around it."""
    headers, kinds = cells.headers, _kinds(name, options)
    header = find_header([headers], kinds, options)
    if header is None and not options.kind:
        raise ZsheetError(_no_table(headers, kinds))
    kind = header.kind if header else kinds[0]
    table = make_table(kind.name, kind, cells, np.arange(cells.length) + 2, 1, options, point_is_decimal=True)
    return Book(None, sheets=[table], notices=table.notices)


def _generated_layout(grid: Grid) -> Layout | None:
    """The added table that a sheet is, if zsheet wrote it: it has that table's name, and only its headers."""
    headers = [cell_text(cell) for cell in grid.cells[:1].ravel() if cell != ""]
    name = re.sub(r" \((zsheet|continued)[ \d]*\)$", "", grid.name).casefold()
    found = (layout for layout in GENERATED if name == layout.name.casefold() and all(map(layout.find, headers)))
    return next(found, None) if len(headers) > 4 else None


def _find_tables(book: Book, grids: list[Grid], options: Options) -> None:
    assert book.path is not None
    wanted = _wanted_sheet(book, grids, options.sheet)
    for grid in grids:
        in_workbook = book.dialect is None and grid is not wanted
        if in_workbook and (layout := _generated_layout(grid)):
            book.generated[grid.name] = layout
        elif in_workbook and grid.hidden:
            # A copy of it could not be hidden, so none is made.
            message = f"the hidden sheet '{grid.name}' was skipped; unhide it, or name it with --sheet"
            book.notices += [Notice(grid.name, None, "", "warning", message)] if grid.cells.size else []
        elif in_workbook and _is_stock(grid):
            book.sheets.append(grid)
            if options.stock is None and (grid.cells[1:] != "").any():
                book.stock = read_stock(grid, None, options, point_is_decimal=False)
        else:
            to_solve = grid.cells.size and (wanted is None or grid is wanted)
            book.sheets.append(
                _table_in(book, grid, options, book.path.stem if len(grids) == 1 else "") if to_solve else grid
            )
    if not book.tables:
        lines = (line for grid in grids if not grid.hidden for line in grid.cells[:20] if (line != "").sum() > 1)
        headers = [cell_text(cell) for cell in next(lines, ()) if cell != ""]
        refusals = [notice.message for notice in book.notices if notice.row]
        hidden = [notice.message for notice in book.notices if notice.severity == "warning"]
        raise ZsheetError(". ".join(refusals or [_no_table(headers, _kinds("", options)), *hidden]))
    if not any(table.cells.length for table in book.tables):
        raise ZsheetError("there are no rows under the headers; add a row for each requirement")


def _table_in(book: Book, grid: Grid, options: Options, file_name: str) -> Table | Grid:
    """The sheet's table; or the sheet itself, with a notice of why it has none."""
    header = find_header(grid.cells, _kinds(grid.name, options, file_name), options)
    if header is None:
        if grid.cells[0, 0] != GUIDE_TITLE:
            book.notices.append(Notice(grid.name, None, "", "note", f"sheet '{grid.name}' holds no table to solve"))
        return grid
    try:
        table = extract_table(grid, header.kind.name if book.dialect else grid.name, header, options, book.has_commas)
    except ZsheetError as reason:
        # With its required columns it is surely a sheet of requirements; without, it may be some other table.
        severity: Severity = "error" if header.recognised >= COMPLETE else "warning"
        message = str(reason) if book.dialect else f"sheet '{grid.name}' was not solved: {reason}"
        book.notices.append(Notice(grid.name, header.row + 1, "", severity, message))
        return grid
    book.notices += table.notices
    if options.filling is None:
        message = "the column '{}' holds results of an earlier fill, which are not refreshed; use zsheet fill"
        stale = (each for each in table.cells.headers if mapped_result(each, book.mapping))
        book.notices += [Notice(grid.name, header.row + 1, each, "warning", message.format(each)) for each in stale]
    return table


def _wanted_sheet(book: Book, grids: list[Grid], name: str | None) -> Grid | None:
    if name is None or book.dialect is not None:
        return None
    found = next((grid for grid in grids if grid.name.casefold() == name.casefold()), None)
    if found is None:
        raise ZsheetError(f"there is no sheet '{name}'; it has {listed((repr(grid.name) for grid in grids), 'and')}")
    return found


def _no_table(headers: Sequence[str], kinds: Sequence[SheetKind]) -> str:
    kind = kinds[0]
    example = ", ".join(column.name for column in kind.main)
    seen = f" (found: {', '.join(repr(header[:30]) for header in headers[:8])})" if headers else ""
    misses = [miss.message for header in headers[:50] if (miss := near_miss(header, kind, []))]
    return ". ".join([f"no table was found; it needs a row of headers such as {example}{seen}", *misses])
