"""The summary of a run that is printed on the terminal."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import pandas as pd

from zsheet.core.formatting import counted, fold, words_of
from zsheet.io.book import Book, Table
from zsheet.io.detect.headers import mapped_name
from zsheet.io.detect.listing import ColumnUse, column_uses
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.sight import spare_inputs
from zsheet.options import NO_COLUMN
from zsheet_schemas import tables
from zsheet_schemas.common import ID, ROW, SHEET

# Past so many columns the results are out of sight. A workbook collapses the empty inputs.
_COLUMNS_IN_SIGHT = 25
_MAX_NAME_CHARACTERS = 40
_MAX_NAMES_SHOWN = 10
_WORDS_OF_AN_ID = frozenset(("id", "tag", "label", "name", "ref", "etiqueta", "nombre"))


def summarise(book: Book, sheets: Sequence[OutputSheet], max_problems: int | None) -> Iterator[str]:
    """Yield the summary's lines: the counts of rows, any notes, and then the problems.

    With `max_problems` None, every problem is listed.
    """
    for sheet in sheets:
        if sheet.table is not None:
            yield sheet.tally()
            yield from map(_printable, _account(sheet.table, book, max_problems is None))
    for sheet in sheets:
        spare = spare_inputs(sheet.table) if sheet.table and not book.dialect else []
        if sheet.input_width - len(spare) > _COLUMNS_IN_SIGHT:
            yield (
                f"note: the results of {sheet.name} are to the right of "
                f"its {sheet.input_width} input columns"
            )
    for sheet in sheets:
        kind = sheet.table.kind.name if sheet.table else ""
        if kind and set(sheet.statuses) == {"error"}:
            yield f"note: the rows were taken as {kind} rows; --kind names another kind of sheet"
    for notice in book.notices:
        if notice.severity == "note":
            yield f"note: {notice.english}"

    problems = _problems_sheet(sheets)
    has_several_sheets = len(book.sheets) > 1
    listed = list(islice(_worst_first(problems, max_problems), max_problems))
    for problem in listed:
        yield _printable(_problem_line(problem, has_several_sheets))
    if problems.length > len(listed):
        yield f"  ... and {problems.length - len(listed):,} more: see Problems, or run zsheet check"


def _account(table: Table, book: Book, lists_all: bool) -> Iterator[str]:
    """Yield which columns were read as what, which passed through, and the rows set aside."""
    uses = column_uses(table, book.mapping)
    empty = [use for use in uses if use.is_empty]
    if len(empty) > _MAX_NAMES_SHOWN and not lists_all:
        # A template has dozens.
        uses = [use for use in uses if not use.is_empty]
    else:
        empty = []
    kept_out = [use for use in uses if mapped_name(use.header, book.mapping) == NO_COLUMN]
    if len(kept_out) > _MAX_NAMES_SHOWN and not lists_all:
        # As a live workbook's formulas are.
        uses = [use for use in uses if use not in kept_out]
    else:
        kept_out = []
    by_label = {
        "read": [_as_what(use, "as") for use in uses if use.read_as and not use.is_result],
        "filled": [_as_what(use, "with") for use in uses if use.is_result],
        "passed through": [_short(use.header) for use in uses if not use.read_as],
    }
    for label, names in by_label.items():
        if names:
            yield f"  {label}: {', '.join(names)}"
    if table.index_of(ID) is None and (header := _likely_id(uses, book)):
        yield f'  to name the rows by {header}, pass --map "{header}={ID.name}"'
    if kept_out:
        yield f"  left alone: {counted(len(kept_out), 'column')}"
    if empty:
        yield f"  empty: {counted(len(empty), 'column')}"
    if table.remarks:
        numbers = [str(number) for number, _ in table.remarks]
        if len(numbers) > _MAX_NAMES_SHOWN and not lists_all:
            numbers[_MAX_NAMES_SHOWN:] = [f"and {len(numbers) - _MAX_NAMES_SHOWN:,} more"]
        rows = "row" if len(numbers) == 1 else "rows"
        yield f"  set aside as titles, notes or totals: {rows} {', '.join(numbers)}"


def _likely_id(uses: Sequence[ColumnUse], book: Book) -> str:
    """Return the first header, such as `Pad ID`, of a column that could name the rows.

    It is only offered, since ids also name the exported files.
    """
    for use in uses:
        is_free = not (use.read_as or use.is_empty or mapped_name(use.header, book.mapping))
        if is_free and _WORDS_OF_AN_ID.intersection(words_of(use.header)):
            return use.header.strip()
    return ""


def _as_what(use: ColumnUse, word: str) -> str:
    """Return `Type as network`, or only the header where that is the column's own name."""
    header = _short(use.header)
    return header if fold(header) == fold(use.read_as) else f"{header} {word} {use.read_as}"


def _short(text: str) -> str:
    return text.strip()[:_MAX_NAME_CHARACTERS]


def _printable(line: str) -> str:
    """Return a line without the control characters of the user's text."""
    return "".join(character if character.isprintable() else " " for character in line)


def has_errors(sheets: Sequence[OutputSheet]) -> bool:
    """Return whether the Problems table lists an error."""
    chunks = _problems_sheet(sheets).cells
    return any((chunk[tables.SEVERITY.name] == "error").any() for chunk in chunks)


def _problems_sheet(sheets: Sequence[OutputSheet]) -> OutputSheet:
    return next(sheet for sheet in sheets if sheet.layout is tables.PROBLEMS)


def _worst_first(problems: OutputSheet, max_per_chunk: int | None) -> Iterator[dict[Any, Any]]:
    """Yield the rows of the Problems table in order of severity.

    Where their number is limited, a warning that many rows share is yielded once for a chunk.
    """
    for severity in tables.SEVERITY.choices:
        for chunk in problems.cells:
            matching = chunk[chunk[tables.SEVERITY.name] == severity]
            if severity == "warning" and max_per_chunk is not None:
                matching = matching.drop_duplicates(tables.MESSAGE.name)
            yield from matching.iloc[:max_per_chunk].to_dict("records")


def _problem_line(problem: dict[Any, Any], has_several_sheets: bool) -> str:
    """Return a line such as `  error, Pads row 7 (LNA input): ...`."""
    row = problem[ROW.name]
    row_id = problem[ID.name]
    location = []
    if has_several_sheets or pd.isna(row):
        location.append(problem[SHEET.name])
    if not pd.isna(row):
        location.append(f"row {row}")
    if not pd.isna(row_id):
        location.append(f"({_short(row_id)})")

    severity = problem[tables.SEVERITY.name]
    message = problem[tables.MESSAGE.name]
    return f"  {severity}, {' '.join(location)}: {message}"
