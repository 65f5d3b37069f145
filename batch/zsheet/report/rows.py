"""Which rows a report draws, and single rows for what is made one row at a time."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Ints
from zsheet.design.builds import Build
from zsheet.errors import ZsheetError
from zsheet.io.book import Table, as_text
from zsheet.io.write.output import OutputSheet
from zsheet.messages import report as messages
from zsheet.options import Options
from zsheet_schemas.common import ID

_NOMINAL_HZ = 1e6

# A row number or a range of them: `7` or `2-40`.
_ROW_RANGE = re.compile(r"(?P<first>\d{1,9})(?:-(?P<last>\d{1,9}))?")


class ReportRow(NamedTuple):
    """One row of a solved sheet."""

    sheet: OutputSheet
    position: int
    # Its number in the input, and its id.
    row: int
    name: str
    # Of this row alone. None for a row that failed, or is not a design.
    build: Build | None


def report_rows(sheet: OutputSheet, positions: Ints) -> Iterator[ReportRow]:
    """Yield the rows at some positions of a sheet's table."""
    table = sheet.table
    assert table is not None
    # By position: the build of the row's batch, and the row's index in that batch.
    builds = {
        position: (kept.build, index)
        for kept in sheet.builds
        for index, position in enumerate(kept.positions.tolist())
    }
    names = np.broadcast_to(table.texts(ID, positions), len(positions))
    for position, name in zip(positions.tolist(), names, strict=True):
        build = None
        if position in builds:
            batch_build, index = builds[position]
            build = batch_build.where(slice(index, index + 1))
        yield ReportRow(sheet, position, int(table.row_numbers[position]), str(name), build)


def export_hz(build: Build) -> float:
    """Return one row's design frequency, or a nominal one where it has none and needs none."""
    return float(np.nan_to_num(build.batch.bench.design_hz[0], nan=_NOMINAL_HZ))


def rows_to_draw(tables: Sequence[Table], options: Options) -> list[Ints]:
    """Return the positions to draw in each table, up to the report's limit for all of them.

    They are the rows that --report-rows names by id, number or range, or else the first rows.
    They are picked before solving, so that only their builds need be kept.
    """
    room = limits.REPORT_ROWS
    names = _split_names(options.report_rows or "")
    drawn = []
    for table in tables:
        if names:
            positions = _named_positions(table, names)[:room]
        else:
            positions = np.arange(min(room, table.cells.length))
        drawn.append(positions)
        room -= len(positions)
    if names and not any(len(positions) for positions in drawn):
        raise ZsheetError(messages.NO_ROW_TO_DRAW(given=options.report_rows))
    return drawn


def _split_names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _named_positions(table: Table, names: Sequence[str]) -> Ints:
    """Return the positions of the rows that are named by id, by number or by a range."""
    is_named = np.zeros(len(table.row_numbers), dtype=bool)
    id_index = table.index_of(ID)
    if id_index is not None:
        is_named |= as_text(table.column_at(id_index)).isin(names).to_numpy()
    for name in names:
        match = _ROW_RANGE.fullmatch(name)
        if match:
            first = int(match["first"])
            last = int(match["last"] or match["first"])
            is_named |= (table.row_numbers >= first) & (table.row_numbers <= last)
    return np.flatnonzero(is_named)
