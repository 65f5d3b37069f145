"""Solve a book's chunks and gather them into the sheets of its output, for the caller to write."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from zsheet.core.arrays import Ints
from zsheet.core.chunked_table import ChunkedTable, ChunkedTableWriter
from zsheet.core.progress import report, with_progress
from zsheet.core.wording import render
from zsheet.engine.chunks import (
    OPTIONAL_TABLES,
    ChunkResult,
    Task,
    make_chunk,
    make_task,
    plan_tasks,
)
from zsheet.engine.executors import open_solver
from zsheet.engine.filled_columns import notices_on_filled_columns
from zsheet.engine.frames import validated, with_mapped_results
from zsheet.engine.named_files import PartFiles
from zsheet.io.book import Book, Notice
from zsheet.io.detect.listing import columns_frame
from zsheet.io.grid import Grid
from zsheet.io.write.output import KeptBuild, OutputSheet, with_distinct_names
from zsheet.measured.files import LoadFiles
from zsheet.messages import running as messages
from zsheet.messages.message import Message, Voice
from zsheet.options import Options
from zsheet.order.order import Order, OrderTables
from zsheet.parts.kit import kit_of
from zsheet.parts.policy import OwnParts
from zsheet.parts.stock import Stock
from zsheet_schemas import tables
from zsheet_schemas.column import Layout
from zsheet_schemas.common import ROW, ROW_STATUS, SHEET
from zsheet_schemas.design_results import WORST_MEETS_SPEC
from zsheet_schemas.kinds import KINDS_WITH_PARTS


def solve_book(book: Book, options: Options, on_disk: bool = False) -> list[OutputSheet]:
    """Return the user's sheets in their order, with their results, then those that zsheet adds.

    With `on_disk`, long tables wait in temporary files: only when every chunk is in are their
    columns known. Notes on the run as a whole are added to `book.notices`.
    """
    drawn = _rows_to_draw(book, options)
    gathered = _GatheredResults(book, options, on_disk)
    for result in _solve_chunks(book, drawn, options):
        gathered.add(result)
        # Or it would stay in memory while the next is solved.
        del result
        if on_disk:
            _give_back_memory()
    report(messages.ADDING_UP)
    own_sheets = _own_sheets(book, gathered, drawn)
    late = [each for sheet in own_sheets for each in notices_on_filled_columns(sheet, book.mapping)]
    if late:
        book.notices += late
        gathered.added_lines[tables.PROBLEMS].append(_notices_as_problems(late, options.voice))
    order = _finish_order(book, gathered, on_disk)
    if on_disk:
        _give_back_memory()
    added_sheets = _added_sheets(book, gathered, order, options)
    return with_distinct_names(own_sheets, added_sheets)


def write_extras(book: Book, sheets: Sequence[OutputSheet], options: Options) -> list[Path]:
    """Write the report and the files for other programs, and return their paths.

    Their code is loaded only if they are asked for.
    """
    if not options.has_extras:
        return []
    from zsheet.report import files

    return files.write_extras(book, sheets, options)


def _give_back_memory() -> None:
    """Return freed memory to the system. Kept, its scraps add up over a long run."""
    for pool in (pa.default_memory_pool(), pa.system_memory_pool()):
        pool.release_unused()


def _rows_to_draw(book: Book, options: Options) -> list[Ints]:
    if not options.report:
        return [np.empty(0, np.intp) for _ in book.tables]
    from zsheet.report.rows import rows_to_draw

    return rows_to_draw(book.tables, options)


class _GatheredResults:
    """The results of a book's chunks so far."""

    def __init__(self, book: Book, options: Options, on_disk: bool) -> None:
        # These three have an entry for each of the book's tables.
        self.results = [ChunkedTableWriter(on_disk) for _ in book.tables]
        self.statuses: list[Counter[str]] = [Counter() for _ in book.tables]
        self.builds: list[list[KeptBuild]] = [[] for _ in book.tables]

        self.added_lines: defaultdict[Layout, ChunkedTableWriter] = defaultdict(
            partial(ChunkedTableWriter, on_disk)
        )
        # The problems found in reading come before those of the rows.
        self.added_lines[tables.PROBLEMS].append(_notices_as_problems(book.notices, options.voice))
        self.order = Order(options, _stock_of(book))
        self.bom_notes: list[Message] = []
        # Counted only for a distributor's order: the rows that are `ok` only at nominal values.
        self._counts_marginal = bool(options.bom_format)
        self.marginal_count = 0

    def add(self, result: ChunkResult) -> None:
        """Add the next chunk's result."""
        index = result.table_index
        self.results[index].append(result.results)
        self.statuses[index].update(result.results[ROW_STATUS.name].tolist())
        if self._counts_marginal:
            self.marginal_count += _marginal_count(result.results)
        self.builds[index] += result.builds
        self.order.add(result.totals)
        self.bom_notes += result.bom_notes
        for layout, lines in result.added_lines.items():
            self.added_lines[layout].append(lines)


def _marginal_count(results: pd.DataFrame) -> int:
    if WORST_MEETS_SPEC.name not in results:
        return 0
    holds = results[WORST_MEETS_SPEC.name].fillna(True)
    return int((~holds & (results[ROW_STATUS.name] == "ok")).sum())


def _stock_of(book: Book) -> Stock | None:
    return book.stock.stock if book.stock else None


def _notices_as_problems(notices: Sequence[Notice], voice: Voice) -> pd.DataFrame:
    """Return the notices that are errors or warnings, as lines of `Problems`."""
    problems = [
        (sheet, row, header, message.severity, render(message, voice), message.code)
        for sheet, row, header, message in notices
        if message.severity != "note"
    ]
    notice_columns = (SHEET, ROW, tables.COLUMN, tables.SEVERITY, tables.MESSAGE, tables.CODE)
    frame = pd.DataFrame(problems, columns=[column.name for column in notice_columns])
    frame = frame.reindex(columns=[column.name for column in tables.PROBLEMS.columns])
    return validated(tables.PROBLEMS, frame.astype({ROW.name: float}))


def _solve_chunks(book: Book, drawn: Sequence[Ints], options: Options) -> Iterator[ChunkResult]:
    """Yield the result of every chunk of the book, in the order of its tables and rows."""
    if options.is_spread and options.consolidate:
        book.notices.append(Notice("", None, "", messages.ONE_PROCESS_RAN))
        options = replace(options, workers=1, scheduler=None)
    with open_solver(options) as solver:
        plan = plan_tasks(book.tables, options, solver.max_pending_chunks)
        results_by_task = solver.solve(make_tasks(book, plan, drawn, options))
        for results in with_progress(results_by_task, messages.SOLVING, len(plan)):
            while results:
                yield results.pop(0)


def make_tasks(
    book: Book, plan: Sequence[dict[int, range]], drawn: Sequence[Ints], options: Options
) -> Iterator[Task]:
    """Yield each task of the plan. Its rows are brought into memory only when it is asked for."""
    book_tables = book.tables
    load_files = LoadFiles(book.path_named)
    own_parts = OwnParts(_stock_of(book), kit_of(book.kit.parts if book.kit else []), {})
    part_files = PartFiles(book.path_named)
    has_several_part_sheets = sum(table.kind in KINDS_WITH_PARTS for table in book_tables) > 1
    for positions_by_table in plan:
        chunks = [
            make_chunk(index, book_tables[index], positions, drawn[index], options)
            for index, positions in positions_by_table.items()
        ]
        yield make_task(chunks, options, own_parts, load_files, part_files, has_several_part_sheets)


def _own_sheets(book: Book, gathered: _GatheredResults, drawn: Sequence[Ints]) -> list[OutputSheet]:
    """Return the user's sheets: each table with its results, and any other sheet as it was."""
    sheets = []
    table_index = 0
    for sheet in book.sheets:
        if isinstance(sheet, Grid):
            sheets.append(OutputSheet(sheet.name, ChunkedTable.of(pd.DataFrame(sheet.cells))))
            continue
        results = gathered.results[table_index].finish(sheet.kind.results)
        enriched = OutputSheet(
            name=sheet.name,
            cells=with_mapped_results(sheet, results.after(sheet.cells)),
            layout=sheet.kind.results,
            table=sheet,
            drawn=drawn[table_index],
            builds=gathered.builds[table_index],
            statuses=gathered.statuses[table_index],
        )
        sheets.append(enriched)
        table_index += 1
    return sheets


def _finish_order(book: Book, gathered: _GatheredResults, on_disk: bool) -> OrderTables:
    """Return the order's tables, and add the notes on the BOM to the book's notices."""
    failed_count = sum(
        statuses["error"]
        for table, statuses in zip(book.tables, gathered.statuses, strict=True)
        if table.kind in KINDS_WITH_PARTS
    )
    notes = [messages.BOM_INCOMPLETE(count=failed_count)] if failed_count else []
    notes += gathered.bom_notes
    book.notices += [Notice(tables.BOM.name, None, "", note) for note in notes]
    if gathered.marginal_count:
        marginal = messages.MARGINAL_ROWS(count=gathered.marginal_count)
        book.notices.append(Notice(tables.BOM.name, None, "", marginal))
    cuts_writer = ChunkedTableWriter(on_disk, prepare=partial(validated, tables.CUTS))
    return gathered.order.finish(notes, cuts_writer)


def _added_sheets(
    book: Book, gathered: _GatheredResults, order: OrderTables, options: Options
) -> list[OutputSheet]:
    """Return the sheets that zsheet adds, in the order in which they are written."""
    writers = gathered.added_lines
    added = {
        tables.PARTS: writers[tables.PARTS].finish(tables.PARTS),
        tables.BOM: _validated_table(tables.BOM, order.bom),
        tables.PROBLEMS: writers[tables.PROBLEMS].finish(tables.PROBLEMS),
    }
    if order.cuts is not None:
        added[tables.CUTS] = order.cuts
    for layout in OPTIONAL_TABLES:
        if layout in writers:
            added[layout] = writers[layout].finish(layout)
    if book.stock:
        added[tables.STOCK_LINES] = _validated_table(tables.STOCK_LINES, book.stock.lines)
    if book.kit:
        added[tables.KIT_FILES] = _validated_table(tables.KIT_FILES, book.kit.lines)
    added[tables.COLUMNS_READ] = _validated_table(
        tables.COLUMNS_READ, columns_frame(book, options.language)
    )
    if any(table.remarks for table in book.tables):
        added[tables.REMARKS] = _remarks_table(book)

    sheets = [OutputSheet(layout.name, cells, layout) for layout, cells in added.items()]
    if options.bom_format and order.for_distributor is not None:
        cells = ChunkedTable.of(order.for_distributor)
        sheets.append(OutputSheet(options.bom_format, cells, is_order=True))
    return sheets


def _remarks_table(book: Book) -> ChunkedTable:
    """Return the titles and notes that stood around the book's tables."""
    lines = [(table.name, *remark) for table in book.tables for remark in table.remarks]
    headers = [column.name for column in tables.REMARKS.columns]
    return _validated_table(tables.REMARKS, pd.DataFrame(lines, columns=headers))


def _validated_table(layout: Layout, frame: pd.DataFrame) -> ChunkedTable:
    return ChunkedTable.of(validated(layout, frame))
