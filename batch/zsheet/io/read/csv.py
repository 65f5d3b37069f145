"""Read CSV and TSV files, with whatever separator they have, a chunk of lines at a time."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Ints
from zsheet.errors import ZsheetError
from zsheet.io.grid import Dialect, Grid, rectangle
from zsheet.io.read.scan import AREA_ALWAYS_ALLOWED, AREA_PER_FILLED_CELL
from zsheet.io.read.source import BYTE_ORDER_MARK, END_OF_FILE, TextFile
from zsheet.messages import sheets as messages

# The lines in a chunk. Cells are Python objects only while their chunk is read.
CHUNK_ROWS = 25_000

_SEPARATORS = ",;\t|"
# Excel's first line `sep=;`.
_STATED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?[,;]*(?:\r\n|\r|\n)', re.IGNORECASE)
# The apostrophe that keeps a spreadsheet from running text as a formula, as in `'=A1`.
_FORMULA_GUARD = re.compile(r"'(?='*[=+\-@\t\r])")
# How far into a file to look for a space between a separator and a quotation mark.
_SPACING_SAMPLE_CHARACTERS = 10_000

# Rates a file's first lines by how well one of them reads as headers. 0 means that none does.
HeaderScorer = Callable[[Iterable[Sequence[str]]], int]


def read_csv(
    name: str, text: TextFile, score_headers: HeaderScorer, in_chunks: bool
) -> tuple[Grid, Dialect]:
    """Return a file's grid and its dialect.

    With `in_chunks`, the grid of a long file holds only its first lines, and `later_chunks` gives
    the rest.
    """
    if not any(block.strip(BYTE_ORDER_MARK + END_OF_FILE).strip() for block in text.blocks()):
        raise ZsheetError(messages.EMPTY_FILE)
    first_block = text.first_block()
    stated = _STATED_SEPARATOR.match(first_block)
    separator = stated[1] if stated else _sniff_separator(first_block, score_headers)
    _check_size(text, separator)
    may_have_guards = any("'" in block for block in text.blocks())

    lines = islice(text.lines(), 1, None) if stated else text.lines()
    records = _explain_errors(_split_lines(lines, first_block, separator, strict=True))
    chunks = _chunk_records(records, CHUNK_ROWS if in_chunks else None)
    grids = (
        (_make_grid(name, chunk, rows_before, may_have_guards), is_last)
        for chunk, rows_before, is_last in chunks
    )
    grid, is_whole_file = next(grids)
    if not is_whole_file:
        grid = replace(grid, later_chunks=grids)
    # A spreadsheet that wrote anything but plain UTF-8 needs the mark to read UTF-8 back.
    needs_mark = codecs.lookup(text.encoding).name != "utf-8"
    return grid, Dialect(separator, byte_order_mark=needs_mark)


def _split_lines(
    lines: Iterable[str], first_block: str, separator: str, strict: bool
) -> Iterator[list[str]]:
    """Return the records in some lines, each as a list of its cells."""
    has_space_before_quotes = f'{separator} "' in first_block[:_SPACING_SAMPLE_CHARACTERS]
    return csv.reader(
        lines, delimiter=separator, strict=strict, skipinitialspace=has_space_before_quotes
    )


def _sniff_separator(first_block: str, score_headers: HeaderScorer) -> str:
    """Return the separator that gives the most known headers or, in a tie, the widest record."""

    def merit(separator: str) -> tuple[int, int]:
        lines = io.StringIO(first_block, newline="")
        records = _split_lines(lines, first_block, separator, strict=False)
        sample = list(islice(_explain_errors(records), limits.TITLE_ROWS))
        return score_headers(sample), max(map(len, sample), default=0)

    return max(_SEPARATORS, key=merit)


def _check_size(text: TextFile, separator: str) -> None:
    """Raise ZsheetError if the file has too many line ends or separators."""
    line_feeds = 0
    carriage_returns = 0
    separators = 0
    for block in text.blocks():
        line_feeds += block.count("\n")
        carriage_returns += block.count("\r")
        separators += block.count(separator)
    line_count = max(line_feeds, carriage_returns)
    if line_count > limits.ROWS or separators > limits.TABLE_CELLS:
        raise ZsheetError(
            messages.CSV_TOO_LONG(lines=line_count, rows=limits.ROWS, cells=limits.TABLE_CELLS)
        )


def _explain_errors(records: Iterator[list[str]]) -> Iterator[list[str]]:
    """Yield the records, and raise a ZsheetError that names the row if one cannot be read."""
    row_number = 1
    # A cell that is too long fails its own row later, so it must not stop the reader.
    field_limit = csv.field_size_limit(limits.FILE_BYTES)
    try:
        for record in records:
            yield record
            row_number += 1
    except csv.Error:
        raise ZsheetError(messages.UNCLOSED_QUOTE(row=row_number)) from None
    finally:
        csv.field_size_limit(field_limit)


def _chunk_records(
    records: Iterator[list[str]], chunk_rows: int | None
) -> Iterator[tuple[list[list[str]], int, bool]]:
    """Yield each chunk of records, how many rows came before it, and whether it is the last.

    Notes below the table are looked for in the last chunk only, so a run of records with few in
    use joins the chunk before it.
    """
    chunk = list(islice(records, chunk_rows))
    rows_before = 0
    while following := list(islice(records, chunk_rows)):
        if _is_too_full_for_notes(following):
            yield chunk, rows_before, False
            rows_before += len(chunk)
            chunk = following
        else:
            chunk += following
    yield chunk, rows_before, True


def _is_too_full_for_notes(records: list[list[str]]) -> bool:
    in_use = (record for record in records if "".join(record).strip())
    past_the_limit = islice(in_use, limits.TITLE_ROWS, None)
    return next(past_the_limit, None) is not None


def _make_grid(
    name: str, records: list[list[str]], rows_before: int, may_have_guards: bool
) -> Grid:
    widths = np.fromiter(map(len, records), np.intp, len(records))
    _check_widths(widths, rows_before)
    if may_have_guards:
        records = [
            [cell[1:] if cell[:1] == "'" and _FORMULA_GUARD.match(cell) else cell for cell in cells]
            for cells in records
        ]
    return Grid(name, rectangle(records), line_widths=widths)


def _check_widths(widths: Ints, rows_before: int) -> None:
    """Raise ZsheetError if the widest record is too wide, or would make the grid mostly padding."""
    if not len(widths):
        return
    width = widths.max()
    row = rows_before + widths.argmax() + 1
    if width > limits.COLUMNS:
        raise ZsheetError(messages.ROW_TOO_WIDE(row=row, cells=width, most=limits.COLUMNS))
    allowed_area = min(
        limits.TABLE_CELLS, AREA_ALWAYS_ALLOWED + AREA_PER_FILLED_CELL * widths.sum()
    )
    if width * len(widths) > allowed_area:
        raise ZsheetError(messages.ROW_HAS_STRAY_CELLS(row=row, cells=width))
