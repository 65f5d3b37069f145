"""Save or print the output's sheets, choosing the files and their format."""

import codecs
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from zsheet.core.chunked_table import ChunkedTable
from zsheet.core.progress import report, with_progress
from zsheet.errors import ZsheetError
from zsheet.io.book import Book
from zsheet.io.grid import Dialect, Grid
from zsheet.io.write.csv import write_csv
from zsheet.io.write.output import OutputSheet, with_distinct_names, with_numbers
from zsheet.io.write.streams import writing_to
from zsheet.io.write.whole_files import Writer, write_whole
from zsheet.io.write.xlsx import check_fits_excel, write_xlsx
from zsheet.messages import writing as messages
from zsheet.messages.running import WRITING
from zsheet.options import Options
from zsheet_schemas import tables
from zsheet_schemas.design import DESIGN
from zsheet_schemas.orders import ORDER_FORMATS

_OUTPUT_SUFFIXES = (".xlsx", ".parquet", ".csv", ".tsv", ".txt")
_ONLY_IN_WORKBOOKS = (tables.SENSITIVITY, tables.COLUMNS_READ)
_SheetWriter = Callable[[OutputSheet, BinaryIO], None]


def default_target(source: Path, book: Book) -> Path:
    """Return the output's path where none is given, such as `pads.designed.csv` for `pads.csv`."""
    if book.dialect:
        suffix = ".csv"
    elif book.is_parquet:
        suffix = ".parquet"
    else:
        suffix = ".xlsx"
    return source.with_name(f"{source.stem}.designed{suffix}")


def foreseen_files(path: Path, book: Book, options: Options) -> list[Path]:
    """Return the files that `save_sheets` will write, as far as can be told before solving.

    Raise ZsheetError if `path` names no format that can hold the book.
    """
    _check_format(path, book)
    orders = foreseen_orders(path, options)
    if path.suffix.lower() == ".xlsx":
        return [path, *orders]
    return [*_assign_paths(_foreseen_sheets(book, options), path, orders), *orders]


def foreseen_orders(path: Path, options: Options) -> list[Path]:
    """Return the file beside `path` that `--bom-format` asks for, if it is given."""
    return [_beside(path, options.bom_format, ".csv")] if options.bom_format else []


def save_sheets(sheets: Sequence[OutputSheet], path: Path, book: Book) -> list[Path]:
    """Write the sheets in the format that `path` names, and return the files written.

    A workbook holds all but the orders. In other formats each sheet has a file of its own.
    """
    _check_format(path, book)
    report(WRITING)
    orders = order_writers(sheets, path, book)
    sheets = [sheet for sheet in sheets if not sheet.is_order]
    suffix = path.suffix.lower()
    writers: dict[Path, Writer]
    if suffix == ".xlsx":
        writers = {path: partial(write_xlsx, sheets)}
    else:
        write = _write_parquet if suffix == ".parquet" else _text_writer(path, book)
        sheets_by_path = _assign_paths(sheets, path, list(orders))
        writers = {target: partial(write, sheet) for target, sheet in sheets_by_path.items()}
    return write_whole(writers | orders, book.input_paths)


def order_writers(sheets: Sequence[OutputSheet], path: Path, book: Book) -> dict[Path, Writer]:
    """Return a writer for each distributor's order, by the path of its CSV file beside `path`."""

    def write(sheet: OutputSheet, file: BinaryIO) -> None:
        if book.is_for_excel:
            file.write(codecs.BOM_UTF8)
        write_csv(sheet.cells, file)

    return {
        _beside(path, sheet.name, ".csv"): partial(write, sheet)
        for sheet in sheets
        if sheet.is_order
    }


def leftover_files(path: Path, written: Sequence[Path]) -> list[Path]:
    """Return the files beside the output that are named as if part of it, but were not written."""
    candidates = [_beside(path, name, ".csv") for name in ORDER_FORMATS]
    if path.suffix.lower() != ".xlsx":
        candidates += [
            _beside(path, _slug(layout.name), path.suffix) for layout in tables.GENERATED
        ]
    return [each for each in candidates if each.exists() and each not in written]


def print_sheet(sheets: Sequence[OutputSheet], book: Book) -> None:
    """Write the first enriched sheet to standard output, with commas and decimal points."""
    sheet = _main_sheet(sheets)
    has_decimal_points = sheet.table is not None and sheet.table.marks.point
    chunks: Iterable[pd.DataFrame] = sheet.cells
    if not has_decimal_points:
        chunks = (with_numbers(sheet, chunk) for chunk in sheet.cells)
    with writing_to(sys.stdout):
        if book.is_for_excel:
            sys.stdout.buffer.write(codecs.BOM_UTF8)
        write_csv(chunks, sys.stdout.buffer)


def _check_format(path: Path, book: Book) -> None:
    suffix = path.suffix.lower()
    if suffix not in _OUTPUT_SUFFIXES:
        raise ZsheetError(messages.OUTPUT_FORMAT_UNKNOWN(path=path))
    if suffix == ".xlsx":
        check_fits_excel({table.name: table.cells.length for table in book.tables})


def _foreseen_sheets(book: Book, options: Options) -> list[OutputSheet]:
    """Return the output's sheets without results, less those that only some results bring."""
    own = [
        OutputSheet(sheet.name, ChunkedTable.of(pd.DataFrame(sheet.cells[:1])))
        if isinstance(sheet, Grid)
        else OutputSheet(sheet.name, sheet.cells, sheet.kind.results, sheet)
        for sheet in book.sheets
    ]
    layouts = [tables.PARTS, tables.BOM, tables.PROBLEMS]
    if options.alternatives:
        layouts.append(tables.ALTERNATIVES)
    if options.sweep and any(table.kind is DESIGN for table in book.tables):
        layouts.append(tables.SWEEP)
    if book.stock:
        layouts.append(tables.STOCK_LINES)
    if book.kit:
        layouts.append(tables.KIT_FILES)
    if any(table.remarks for table in book.tables):
        layouts.append(tables.REMARKS)
    no_cells = ChunkedTable.of(pd.DataFrame())
    return with_distinct_names(own, [OutputSheet(each.name, no_cells, each) for each in layouts])


def _main_sheet(sheets: Sequence[OutputSheet]) -> OutputSheet:
    """Return the first enriched sheet that has rows, or else the first sheet."""
    for sheet in sheets:
        if sheet.table is not None and sheet.length:
            return sheet
    return sheets[0]


def _assign_paths(
    sheets: Sequence[OutputSheet], path: Path, orders: Sequence[Path]
) -> dict[Path, OutputSheet]:
    """Return the sheets that get a file, by path: the main one at `path`, the others beside it."""
    main = _main_sheet(sheets)
    others: dict[Path, OutputSheet] = {}
    # Last to first, so that an added table gets its own name before a sheet of the user's could.
    for sheet in reversed(sheets):
        is_blank = not sheet.layout and not sheet.length
        if sheet is main or is_blank or sheet.layout in _ONLY_IN_WORKBOOKS:
            continue
        name = _slug(sheet.name)
        while _beside(path, name, path.suffix) in [*others, *orders]:
            name += "-input"
        others[_beside(path, name, path.suffix)] = sheet
    return {path: main} | dict(reversed(others.items()))


def _beside(path: Path, name: str, suffix: str) -> Path:
    """Return the path of a file that goes with the output, such as `out.bom.csv` for `out.csv`."""
    return path.with_name(f"{path.stem}.{name}{suffix}")


def _slug(sheet_name: str) -> str:
    """Return a sheet's name as it stands in a file's: `stock-lines` for `Stock lines`."""
    return re.sub(r"\W+", "-", sheet_name.casefold()).strip("-") or "sheet"


def _text_writer(path: Path, book: Book) -> _SheetWriter:
    """Return a function that writes a sheet as CSV or TSV, in the input's dialect."""
    dialect = book.dialect or Dialect()
    separator = "\t" if path.suffix.lower() == ".tsv" else dialect.separator
    decimal = _decimal_mark(book)

    def write(sheet: OutputSheet, file: BinaryIO) -> None:
        if dialect.byte_order_mark or book.is_for_excel:
            file.write(codecs.BOM_UTF8)
        has_header = sheet.layout is not None
        write_csv(_chunks_with_progress(sheet), file, separator, decimal, header=has_header)

    return write


def _decimal_mark(book: Book) -> str:
    """Return the decimal mark of a CSV input, and a point for any other."""
    if book.dialect is None:
        return "."
    marks = book.tables[0].marks
    if marks.comma:
        return ","
    # No number shows the mark, but a spreadsheet that writes semicolons reads decimal commas.
    if marks.point is None and book.dialect.separator == ";":
        return ","
    return "."


def _write_parquet(sheet: OutputSheet, file: BinaryIO) -> None:
    from zsheet.io.write.parquet import write_parquet

    write_parquet(_chunks_with_progress(sheet), file)


def _chunks_with_progress(sheet: OutputSheet) -> Iterable[pd.DataFrame]:
    return with_progress(sheet.cells, WRITING, len(sheet.cells.chunks))
