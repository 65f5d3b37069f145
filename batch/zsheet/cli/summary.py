"""The summary of a run that is printed on the terminal."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import pandas as pd

from zsheet.core.formatting import fold, words_of
from zsheet.core.wording import render
from zsheet.io.book import Book, Table
from zsheet.io.detect.headers import mapped_name
from zsheet.io.detect.listing import ColumnUse, column_uses
from zsheet.io.write.output import OutputSheet, tally
from zsheet.io.write.sight import spare_inputs
from zsheet.messages import running as messages
from zsheet.messages.message import Message, Option, Voice
from zsheet.options import NO_COLUMN
from zsheet_schemas import tables
from zsheet_schemas.common import ID, ROW, SHEET

# Past so many columns the results are out of sight. A workbook collapses the empty inputs.
_COLUMNS_IN_SIGHT = 25
_MAX_NAME_CHARACTERS = 40
_MAX_NAMES_SHOWN = 10
_WORDS_OF_AN_ID = frozenset(("id", "tag", "label", "name", "ref", "etiqueta", "nombre"))


def summarise(
    book: Book, sheets: Sequence[OutputSheet], voice: Voice, max_problems: int | None
) -> Iterator[str]:
    """Yield the summary's lines: the counts of rows, any notes, and then the problems.

    With `max_problems` None, every problem is listed.
    """

    def line(message: Message, indent: str = "") -> str:
        text = render(message, voice)
        # The user's text may hold control characters.
        return indent + "".join(each if each.isprintable() else " " for each in text)

    for sheet in sheets:
        if sheet.table is not None:
            yield line(tally(sheet.name, sheet.statuses, sheet.length))
            for message in _column_account(sheet.table, book, lists_all=max_problems is None):
                yield line(message, "  ")
    for note in _notes(book, sheets):
        yield line(messages.NOTE_LINE(text=note))

    problems = _problems_sheet(sheets)
    listed = list(islice(_worst_first(problems, max_problems), max_problems))
    for problem in listed:
        yield line(_problem_line(problem, len(book.sheets) > 1, voice), "  ")
    if problems.length > len(listed):
        yield line(messages.MORE_PROBLEMS(count=problems.length - len(listed)), "  ")


def _notes(book: Book, sheets: Sequence[OutputSheet]) -> Iterator[Message]:
    for sheet in sheets:
        if sheet.table is None:
            continue
        spare = [] if book.dialect else spare_inputs(sheet.table)
        if sheet.input_width - len(spare) > _COLUMNS_IN_SIGHT:
            yield messages.RESULTS_OUT_OF_SIGHT(sheet=sheet.name, count=sheet.input_width)
        if set(sheet.statuses) == {"error"}:
            yield messages.KIND_ASSUMED(kind=sheet.table.kind.name)
    yield from (notice.message for notice in book.notices if notice.severity == "note")


def _column_account(table: Table, book: Book, lists_all: bool) -> Iterator[Message]:
    """Yield which columns were read as what, which passed through, and the rows set aside."""
    uses = column_uses(table, book.mapping)

    def counted_only(group: list[ColumnUse]) -> list[ColumnUse]:
        return group if len(group) > _MAX_NAMES_SHOWN and not lists_all else []

    # A template has dozens of empty columns, and a live workbook dozens that are kept out.
    empty = counted_only([use for use in uses if use.is_empty])
    uses = [use for use in uses if not (empty and use.is_empty)]
    kept_out = counted_only(
        [use for use in uses if mapped_name(use.header, book.mapping) == NO_COLUMN]
    )
    uses = [use for use in uses if use not in kept_out]

    if names := [_as_what(use) for use in uses if use.read_as and not use.is_result]:
        yield messages.COLUMNS_READ(names=names)
    if names := [_as_what(use) for use in uses if use.is_result]:
        yield messages.COLUMNS_FILLED(names=names)
    if names := [_as_what(use) for use in uses if not use.read_as]:
        yield messages.COLUMNS_PASSED(names=names)
    if table.index_of(ID) is None and (header := _likely_id(uses, book)):
        yield messages.LIKELY_ID(header=header, option=Option("map", (header, ID.name)))
    if kept_out:
        yield messages.COLUMNS_LEFT_ALONE(count=len(kept_out))
    if empty:
        yield messages.COLUMNS_EMPTY(count=len(empty))
    if table.remarks:
        rows: list[int | Message] = [number for number, _ in table.remarks]
        if len(rows) > _MAX_NAMES_SHOWN and not lists_all:
            rows[_MAX_NAMES_SHOWN:] = [messages.AND_MORE(count=len(rows) - _MAX_NAMES_SHOWN)]
        yield messages.ROWS_SET_ASIDE(count=len(rows), rows=rows)


def _likely_id(uses: Sequence[ColumnUse], book: Book) -> str:
    """Return the first header, such as `Pad ID`, of a column that could name the rows.

    It is only offered, since ids also name the exported files.
    """
    for use in uses:
        is_free = not (use.read_as or use.is_empty or mapped_name(use.header, book.mapping))
        if is_free and _WORDS_OF_AN_ID.intersection(words_of(use.header)):
            return use.header.strip()
    return ""


def _as_what(use: ColumnUse) -> Message | str:
    """Return `Type as network`, or only the header where that says it all."""
    header = _short(use.header)
    if not use.read_as or fold(header) == fold(use.read_as):
        return header
    if use.is_result:
        return messages.FILLED_WITH(header=header, name=use.read_as)
    return messages.READ_AS(header=header, name=use.read_as)


def _short(text: str) -> str:
    return text.strip()[:_MAX_NAME_CHARACTERS]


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


def _problem_line(problem: dict[Any, Any], has_several_sheets: bool, voice: Voice) -> Message:
    """Return a line such as `error, Pads row 7 (LNA input): ...`."""
    row = problem[ROW.name]
    row_id = problem[ID.name]
    location = []
    if has_several_sheets or pd.isna(row):
        location.append(problem[SHEET.name])
    if not pd.isna(row):
        location.append(render(messages.ROW(number=row), voice))
    if not pd.isna(row_id):
        location.append(f"({_short(row_id)})")

    place, text = " ".join(location), problem[tables.MESSAGE.name]
    if problem[tables.SEVERITY.name] == "error":
        return messages.ERROR_LINE(place=place, text=text)
    return messages.WARNING_LINE(place=place, text=text)
