"""Split tables into chunks of rows, and solve them.

A row's results depend on no other row, so tables can be split anywhere, and solved in any process.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.arrays import Ints, Mask
from zsheet.core.rows import Ledger, Rows
from zsheet.design.builds import Build
from zsheet.design.sheet import DesignOutcome, solve_design
from zsheet.engine.frames import (
    POSITION,
    lines_frame,
    problems_frame,
    rendered_findings,
    results_frame,
    validated,
)
from zsheet.engine.inputs import parse_table
from zsheet.engine.named_files import PartFiles, load_file_names, part_file_names
from zsheet.engine.row_costs import row_costs
from zsheet.io.book import Table
from zsheet.io.write.output import KeptBuild
from zsheet.measured.files import LoadFiles, Loads
from zsheet.messages import running as messages
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.order.order import ChunkTotals, chunk_totals
from zsheet.parts.policy import OwnParts
from zsheet_schemas import tables
from zsheet_schemas.column import Layout, SheetKind
from zsheet_schemas.common import ID, ROW
from zsheet_schemas.design import DESIGN
from zsheet_schemas.transients import BOUNCES, WAVEFORMS
from zsheet_schemas.twoport import CHAIN
from zsheet_schemas.value import VALUE

# Of plain rows. A chunk of slower ones has fewer.
CHUNK_ROWS = 25_000
# The tables that rows add lines to, besides `Parts` and `Problems`, and that a run may not have.
OPTIONAL_TABLES = (
    tables.STEPS,
    tables.ALTERNATIVES,
    tables.SENSITIVITY,
    tables.SWEEP,
    BOUNCES,
    WAVEFORMS,
)


class Chunk(NamedTuple):
    """Some consecutive rows of one table."""

    # Which of the book's tables they are from, and how many of its rows come before them.
    table_index: int
    start: int
    # Only these rows, in memory.
    table: Table
    # The rows whose builds are wanted back, for pictures or exported files.
    keeps_build: Mask


@dataclass(frozen=True)
class Task:
    """The chunks that are solved together, with all that a worker needs, so that it opens no file.

    It has one chunk, except with --consolidate, when it has every table whole.
    """

    chunks: list[Chunk]
    options: Options
    own_parts: OwnParts
    loads: Loads
    # If so, the BOM's name for a row must say which sheet it is on.
    has_several_part_sheets: bool


class ChunkResult(NamedTuple):
    """What one chunk adds to the output."""

    table_index: int
    # The result columns of its rows.
    results: pd.DataFrame
    # Its lines of each added table.
    added_lines: dict[Layout, pd.DataFrame]
    totals: ChunkTotals
    builds: list[KeptBuild]
    # Notes on the whole BOM. A task's first chunk carries them all.
    bom_notes: Sequence[Message] = ()


def plan_tasks(
    book_tables: Sequence[Table], options: Options, min_chunks: int
) -> list[dict[int, range]]:
    """Return for each task the positions of its rows, by the index of their table.

    A table that can be split gets about `min_chunks` chunks or more, if it has so many rows.
    """
    if options.consolidate:
        return [{index: range(table.cells.length) for index, table in enumerate(book_tables)}]
    return [
        {index: positions}
        for index, table in enumerate(book_tables)
        for positions in _split_evenly(table, options, min_chunks)
    ]


def can_split(table: Table) -> bool:
    """Return whether a table's rows can be solved apart. Those of a chain of two-ports cannot."""
    return table.index_of(CHAIN) is None


def _split_evenly(table: Table, options: Options, min_chunks: int) -> list[range]:
    """Return the positions of the rows of each of a table's chunks. An empty table has one."""
    row_count = table.cells.length
    if not row_count or not can_split(table):
        return [range(row_count)]
    cost_so_far = np.cumsum(row_costs(table, options))
    total = cost_so_far[-1]
    chunk_count = min(max(math.ceil(total / CHUNK_ROWS), min_chunks), row_count)
    ends = np.searchsorted(cost_so_far, np.arange(1, chunk_count) * total / chunk_count, "right")
    edges = sorted({0, *ends.tolist(), row_count})
    return [range(start, stop) for start, stop in pairwise(edges)]


def make_chunk(
    table_index: int, table: Table, positions: range, drawn: Ints, options: Options
) -> Chunk:
    """Return the chunk at some positions of a table, of which the report draws those in `drawn`."""
    is_drawn = np.isin(np.arange(positions.start, positions.stop), drawn)
    return Chunk(
        table_index=table_index,
        start=positions.start,
        table=table.between(positions.start, positions.stop),
        keeps_build=is_drawn | options.has_exports,
    )


def make_task(
    chunks: list[Chunk],
    options: Options,
    own_parts: OwnParts,
    load_files: LoadFiles,
    part_files: PartFiles,
    has_several_part_sheets: bool,
) -> Task:
    """Return the task of solving some chunks, with the files that they name already read."""
    their_tables = [chunk.table for chunk in chunks]
    parts_in_files = part_files.read(part_file_names(their_tables, options))
    return Task(
        chunks=chunks,
        # A worker gets the stock as it was read, and has no use for its source.
        options=replace(options, stock=None),
        own_parts=own_parts._replace(part_files=parts_in_files),
        loads=load_files.read(load_file_names(their_tables, options)),
        has_several_part_sheets=has_several_part_sheets,
    )


def solve_task(task: Task) -> list[ChunkResult]:
    """Return the result of each chunk: parse and check its cells, solve its rows, and tabulate."""
    ledgers, (bom_notes, builds) = solve_rows(task)
    parsed = zip(task.chunks, ledgers, strict=True)
    results = [_tabulate(task, chunk, ledger, builds) for chunk, ledger in parsed]
    results[0] = results[0]._replace(bom_notes=bom_notes)
    return results


def solve_rows(task: Task) -> tuple[list[Ledger], DesignOutcome]:
    """Return each chunk's ledger, with its rows solved, and what else solving gave."""
    defaults, voice = task.options.defaults, task.options.voice
    ledgers = [parse_table(each.table, defaults, each.start, voice) for each in task.chunks]
    parsed = list(zip(task.chunks, ledgers, strict=True))
    design_rows = [
        ledger.rows().surviving() for chunk, ledger in parsed if chunk.table.kind is DESIGN
    ]
    # Formulas run on whole arrays, even on rows outside their domain, which are refused by name.
    with np.errstate(all="ignore"):
        bom_notes, builds = solve_design(design_rows, task.options, task.own_parts, task.loads.find)
        for chunk, ledger in parsed:
            if chunk.table.kind is not DESIGN:
                _run_calculator(chunk.table.kind, ledger.rows().surviving(), task.own_parts)
    if task.options.consolidate and any(chunk.table.kind is VALUE for chunk in task.chunks):
        bom_notes = [*(bom_notes if design_rows else ()), messages.VALUES_NOT_CONSOLIDATED]
    return ledgers, DesignOutcome(bom_notes, builds)


def _run_calculator(kind: SheetKind, rows: Rows, own: OwnParts) -> None:
    # Only a book with such a sheet loads its code.
    if kind is VALUE:
        from zsheet.calculators.value import solve_values

        solve_values(rows, own)
    elif rows.ledger.size:
        from zsheet.calculators.registry import solve_calculator

        solve_calculator(kind.name, rows, own.part_files)


def _tabulate(task: Task, chunk: Chunk, ledger: Ledger, builds: Sequence[Build]) -> ChunkResult:
    """Return what a solved chunk's ledger holds, as DataFrames and totals."""
    parts = lines_frame(tables.PARTS, chunk.table, ledger)
    told = rendered_findings(chunk.table, ledger)
    added_lines = {tables.PARTS: parts, tables.PROBLEMS: problems_frame(chunk.table, ledger, told)}
    for layout in OPTIONAL_TABLES:
        is_asked_for = layout is tables.ALTERNATIVES and task.options.alternatives
        if ledger.lines[layout] or is_asked_for:
            added_lines[layout] = lines_frame(layout, chunk.table, ledger)
    return ChunkResult(
        table_index=chunk.table_index,
        results=results_frame(chunk.table, ledger, told),
        added_lines={layout: validated(layout, lines) for layout, lines in added_lines.items()},
        totals=_add_up_for_bom(parts, task, chunk, ledger),
        builds=list(_kept_builds(chunk, ledger, builds)),
    )


def _add_up_for_bom(parts: pd.DataFrame, task: Task, chunk: Chunk, ledger: Ledger) -> ChunkTotals:
    """Return the totals of a chunk's lines of `Parts`. A row goes by its id, else its number."""
    row_numbers = parts[ROW.name].astype("int64[pyarrow]").astype("str")
    ids = parts[ID.name]
    row_names = ids.where(ids != "", "row " + row_numbers)
    row_keys = row_numbers
    if task.has_several_part_sheets:
        row_names = f"{chunk.table.name}: " + row_names
        row_keys = f"{chunk.table_index + 1}_" + row_numbers
    rows = Rows(ledger, parts[POSITION].to_numpy())
    return chunk_totals(parts, rows, row_names, row_keys, task.options, task.own_parts.stock)


def _kept_builds(chunk: Chunk, ledger: Ledger, builds: Sequence[Build]) -> Iterator[KeptBuild]:
    """Yield, of a task's builds, the surviving rows that this chunk wants back."""
    for build in builds:
        rows = build.batch.rows
        if rows.ledger is not ledger:
            continue
        kept = np.flatnonzero(chunk.keeps_build[rows.positions] & rows.alive)
        if len(kept):
            yield KeptBuild(chunk.start + rows.positions[kept], build.where(kept).detached())
