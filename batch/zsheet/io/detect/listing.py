"""List what each column was read as, for the `Columns read` table, and read that table back."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from zsheet.core.wording import render
from zsheet.io.book import Book, Table
from zsheet.io.detect.headers import header_unit, mapped_name, named_result, status_index
from zsheet.io.grid import Grid, cell_text
from zsheet.messages import sheets as messages
from zsheet.messages.message import Message, Voice
from zsheet.options import NO_COLUMN
from zsheet_schemas import tables
from zsheet_schemas.column import LANGUAGES

_MAPPED = (messages.READ_BY_MAP, messages.PASSED_BY_MAP, messages.FILLED_BY_MAP)


class ColumnUse(NamedTuple):
    """What became of one column. The fields up to `reason` are a line of `Columns read`."""

    sheet: str
    header: str
    # The name of an input or a result; empty for a column that passes through.
    read_as: str
    unit: str
    reason: Message
    is_result: bool = False
    is_empty: bool = False


def column_uses(table: Table, mapping: Mapping[str, str]) -> list[ColumnUse]:
    """Return what became of each of the user's columns, then of those that are to get a result."""
    own_headers = table.cells.headers
    uses = [_use_of(table, index, header, mapping) for index, header in enumerate(own_headers)]
    # From the status on, they are those that zsheet added.
    for header in table.result_headers[: status_index(table.result_headers)]:
        reason = messages.FILLED_BY_MAP if mapped_name(header, mapping) else messages.FILLED
        name = named_result(header, table.kind, mapping) or ""
        uses.append(ColumnUse(table.name, header, name, "", reason, is_result=True))
    return uses


def _use_of(table: Table, index: int, header: str, mapping: Mapping[str, str]) -> ColumnUse:
    use = ColumnUse(
        table.name, header, "", "", messages.PASSED, is_empty=index in table.empty_columns
    )
    heading = table.headings.get(index)
    if index in table.mapped_results:
        name = table.mapped_results[index]
        return use._replace(
            read_as=name, reason=messages.FILLED_BY_MAP, is_result=True, is_empty=False
        )
    if heading is None:
        if mapped_name(header, mapping) == NO_COLUMN:
            return use._replace(reason=messages.PASSED_BY_MAP)
        return use._replace(reason=messages.PASSED_IN_DOUBT) if index in table.doubts else use
    column = heading.column
    is_by_cells = heading.is_inferred and not column.needs_fitting_cells
    reason = messages.READ_BY_CELLS if is_by_cells else messages.READ_BY_NAME
    is_scaled = heading.scale.apply(1.0) != 1
    return use._replace(
        read_as=column.name,
        unit=header_unit(header, column) if is_scaled else column.unit,
        reason=messages.READ_BY_MAP if heading.is_mapped else reason,
    )


def columns_frame(book: Book, language: str) -> pd.DataFrame:
    """Return the `Columns read` table."""
    names = [column.name for column in tables.COLUMNS_READ.columns]
    uses = [use for table in book.tables for use in column_uses(table, book.mapping)]
    lines = [(*use[: len(names) - 1], _as_saved(use.reason, language)) for use in uses]
    return pd.DataFrame(lines, columns=names)


def _as_saved(reason: Message, language: str) -> str:
    """Return a reason as a workbook holds it: alike from every surface, so that it reads back."""
    return render(reason, Voice(language, "command"))


def listed_mapping(grid: Grid) -> dict[str, str]:
    """Return the `--map` that a `Columns read` sheet records."""
    headers, *lines = (list(map(cell_text, line)) for line in grid.cells)
    mapped = {_as_saved(reason, language) for reason in _MAPPED for language in LANGUAGES}
    mapping = {}
    for line in lines:
        cells = dict(zip(headers, line, strict=True))
        header = cells.get(tables.HEADER.name)
        if header and cells.get(tables.REASON.name) in mapped:
            mapping[header] = cells.get(tables.READ_AS.name) or NO_COLUMN
    return mapping
