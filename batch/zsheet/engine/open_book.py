"""Read a file or a DataFrame as a book of tables.

A file's content decides how it is read, not its extension.
"""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from zsheet.core.chunked_table import ChunkedTable
from zsheet.engine.inputs import check_options
from zsheet.errors import ZsheetError
from zsheet.io.book import STOCK_SHEET, Book, FileSheets, Notice, StockList
from zsheet.io.detect.extent import find_header
from zsheet.io.detect.mapping import (
    check_mapping_is_used,
    forget_missing_headers,
    merge_mappings,
    place_mapped_results,
)
from zsheet.io.detect.sheets import (
    book_of_columns,
    find_tables,
    is_stock,
    possible_kinds,
    remembered_by,
    require_rows,
)
from zsheet.io.grid import Grid, rectangle
from zsheet.io.read.csv import HeaderScorer, read_csv
from zsheet.io.read.source import GUESSED_ENCODING, Source, as_text_file
from zsheet.io.read.workbook import OLE_SIGNATURE, ZIP_SIGNATURE, read_workbook
from zsheet.messages import sheets as messages
from zsheet.messages.message import Option, Voice
from zsheet.options import Options
from zsheet_schemas.tables import KIT_FILES
from zsheet_schemas.value import VALUE

# A CSV file could start with these letters too, but holds no zero byte.
_PARQUET_START = re.compile(rb"PAR1[^\0]*\0")


def read_book(source: str | os.PathLike[str] | pd.DataFrame | FileSheets, options: Options) -> Book:
    """Return the tables in a file or a DataFrame, with the stock list if there is one."""
    if isinstance(source, pd.DataFrame):
        book = book_of_columns(ChunkedTable.of(source), options)
    elif isinstance(source, FileSheets):
        book = _book_of_sheets(source, options)
    elif isinstance(source, str | os.PathLike):
        book = _read_file(Path(source), options)
    else:
        raise ZsheetError(messages.INPUT_TYPE(type=type(source).__name__))

    book.is_for_excel = options.excel_csv
    check_mapping_is_used(book, options.mapping)
    if not options.is_fill:
        place_mapped_results(book, options.mapping)
    if options.sheet is None:
        forget_missing_headers(book)
    for name in check_options(options.defaults, [table.kind for table in book.tables]):
        message = messages.OPTION_UNUSED(option=Option(name))
        book.notices.append(Notice(book.tables[0].name, None, "", message))

    if isinstance(options.stock, pd.DataFrame):
        book.stock = _read_stock_frame(options.stock, options)
    elif isinstance(options.stock, StockList):
        book.stock = options.stock
    elif options.stock is not None:
        book.stock = read_stock_file(Path(options.stock), options)
    if book.stock is not None:
        book.notices += book.stock.notices
    if options.kit is not None:
        _add_kit(book, Path(options.kit), options.voice)
    return book


def _add_kit(book: Book, folder: Path, voice: Voice) -> None:
    from zsheet.inventory.kit.folder import read_kit

    book.kit = read_kit(folder, voice)
    left_out = len(book.kit.lines) - len(book.kit.parts)
    more = messages.KIT_FILES_LEFT_OUT(sheet=KIT_FILES.name, count=left_out) if left_out else ""
    message = messages.KIT_READ(count=len(book.kit.parts), left_out=more)
    book.notices.append(Notice(KIT_FILES.name, None, "", message))


@contextmanager
def _opened(path: Path) -> Iterator[Source]:
    """Yield the file, and put its name in front of any error that stops the reading."""
    try:
        yield Source(path)
        return
    except FileNotFoundError:
        reason = messages.NO_SUCH_FILE
    except OSError as fault:
        reason = messages.UNREADABLE_FILE(reason=fault.strerror)
    except ZsheetError as refusal:
        reason = refusal.message
    raise ZsheetError(messages.in_file(str(path), reason)) from None


def read_sheets(path: Path, options: Options) -> FileSheets:
    """Return all the cells of a workbook or a CSV file, to be edited before `read_book`."""
    with _opened(path) as source:
        if _PARQUET_START.match(source.head):
            raise ZsheetError(messages.PARQUET_HAS_NO_SHEETS)
        return _read_grids(path, source, options, in_chunks=False)


def _score_headers(path: Path, options: Options, lines: Iterable[Sequence[str]]) -> int:
    lines = list(lines)
    header = find_header(lines, possible_kinds(path.stem, options), options)
    if header is None:
        return 0
    # A spreadsheet saves one column with no separator, so its commas are decimal marks.
    is_one_column = header.kind is VALUE and all(len(line) <= 1 for line in lines)
    return header.score + is_one_column


def _read_file(path: Path, options: Options) -> Book:
    with _opened(path) as source:
        if _PARQUET_START.match(source.head):
            return _read_parquet_file(path, source, options)
        # A file to fill is written back cell for cell, so all its cells are held at once.
        sheets = _read_grids(path, source, options, in_chunks=not options.is_fill)
        return _book_of_sheets(sheets, options)


def _book_of_sheets(sheets: FileSheets, options: Options) -> Book:
    book = Book(
        sheets.path,
        sheets.dialect,
        notices=list(sheets.notices),
        filled_mapping=dict(sheets.filled_mapping),
    )
    book.mapping = merge_mappings(remembered_by(sheets.grids), book.filled_mapping)
    book.mapping = merge_mappings(book.mapping, options.mapping)
    find_tables(book, list(sheets.grids), replace(options, mapping=book.mapping))
    for sheet in book.sheets:
        if isinstance(sheet, Grid) and is_stock(sheet) and options.stock is None:
            book.stock = _read_stock_sheet(sheet, options) or book.stock
    return book


def _read_parquet_file(path: Path, source: Source, options: Options) -> Book:
    from zsheet.io.read.parquet import read_parquet

    if options.is_fill:
        raise ZsheetError(messages.PARQUET_HAS_NO_SHEETS)
    book = book_of_columns(read_parquet(source), options, path.stem)
    require_rows(book)
    return replace(book, path=path, is_parquet=True)


def _read_grids(
    path: Path, source: Source, options: Options, in_chunks: bool, score: HeaderScorer | None = None
) -> FileSheets:
    """Return the sheets of a workbook, or the one of a CSV file, whose headers `score` rates."""
    if source.head.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        grids, filled_mapping = read_workbook(source.read())
        return FileSheets(path, grids, filled_mapping)
    notices = []
    text = as_text_file(source, options.encoding)
    if text.encoding == GUESSED_ENCODING and not options.encoding:
        message = messages.ENCODING_GUESSED(file=path.name)
        notices.append(Notice(path.name, None, "", message))
    if text.stray_lines:
        first, *others = text.stray_lines
        more = messages.OTHER_LINES(count=len(others)) if others else ""
        message = messages.MIXED_ENCODING(line=first, more=more, file=path.name)
        notices.append(Notice(path.name, first, "", message))
    score = score or partial(_score_headers, path, options)
    grid, dialect = read_csv(path.stem, text, score, in_chunks)
    return FileSheets(path, [grid], {}, dialect, notices)


def _read_stock_sheet(grid: Grid, options: Options) -> StockList | None:
    """Return the stock list on a sheet of the input; None if it has only headers, as a template."""
    if not (grid.cells[1:] != "").any():
        return None
    from zsheet.inventory.stock.stock_list import read_stock

    return read_stock(grid, None, options, point_is_decimal=False)


def _read_stock_frame(frame: pd.DataFrame, options: Options) -> StockList:
    from zsheet.inventory.stock.stock_list import read_stock

    cells = frame.astype(object).where(frame.notna(), "")
    headers = [str(header) for header in cells.columns]
    grid = Grid(STOCK_SHEET, rectangle([headers, *cells.to_numpy().tolist()]))
    return read_stock(grid, None, options, point_is_decimal=True)


def read_stock_file(path: Path, options: Options) -> StockList:
    """Return the stock list on the file's likeliest sheet, with the notices on the file too."""
    from zsheet.inventory.stock.columns import header_score
    from zsheet.inventory.stock.stock_list import read_stock

    with _opened(path) as source:
        sheets = _read_grids(path, source, options, in_chunks=False, score=header_score)
        book = Book(path, sheets.dialect, notices=list(sheets.notices))
        candidates = [grid for grid in sheets.grids if grid.cells.size and not grid.hidden]
        if not candidates:
            raise ZsheetError(messages.EMPTY_STOCK_FILE)
        likeliest = max(candidates, key=lambda grid: (is_stock(grid), header_score(grid.cells)))
        for grid in candidates:
            if grid is not likeliest and header_score(grid.cells):
                message = messages.SECOND_STOCK_SHEET(sheet=grid.name, read=likeliest.name)
                book.notices.append(Notice(path.name, None, "", message))
        stock = read_stock(likeliest, path, options, book.is_comma_separated)
        return replace(stock, notices=book.notices + stock.notices)
