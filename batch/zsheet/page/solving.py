"""Keep every row's answer, and the selected row's pictures, up to date in the background.

An answer is kept by its row's cells, so an edit solves one row.
"""

import asyncio
import os
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.engine.chunks import Task, can_split
from zsheet.engine.pipeline import make_tasks
from zsheet.errors import ZsheetError
from zsheet.io.book import Book
from zsheet.messages import page as messages
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.page.answers import (
    Alternative,
    RowAnswer,
    RowPictures,
    answer_rows,
    draw_row,
    list_alternatives,
)
from zsheet.page.shown import ShownSheet
from zsheet.page.worker import PageWorker, StoppedError
from zsheet_schemas.design import DESIGN

# Rows are solved a few at first, as each may be slow, and then as many as take about this long.
_FIRST_ROWS = 25
_MOST_ROWS = 5_000
_CHUNK_S = 0.7
# An answer that comes sooner replaces the old one with no blank between them.
_PATIENCE_S = 0.25
# Pictures that are no longer wanted are waited for this long: a new process takes about as long.
_OBSOLETE_WORK_S = 1.5


class ReadInputs(NamedTuple):
    """The page's inputs as they were last read."""

    sheets: Sequence[ShownSheet]
    # None if no table can be solved.
    book: Book | None
    options: Options
    # Differs if anything but their cells has changed that the rows' answers depend on.
    conditions: object = None


class Solving:
    """The answers so far. It calls `on_change` whenever it has more to show."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._reading = ReadInputs([], None, Options())
        # By sheet name: what its answers hold for, and the answers by `ShownSheet.row_keys`.
        self._answers: dict[str, tuple[object, dict[object, RowAnswer]]] = {}
        self._rows_worker = PageWorker()
        self._pictures_worker = PageWorker()
        self._rows_task: asyncio.Task[None] | None = None
        self._pictures_task: asyncio.Task[None] | None = None
        # The sheet's name and the row: that of the last edit, and the selected one.
        self._edited = ("", 0)
        self._selected = ("", 0)
        self._drawn: object = None

        self.is_stopped = False
        self.fault: Message | None = None
        # Of the selected row. None until they are ready.
        self.pictures: RowPictures | None = None
        self.alternatives: list[Alternative] | None = None

    def update(self, reading: ReadInputs, edited: tuple[str, int] | None = None) -> None:
        """Solve what has changed, beginning at an edited row."""
        self._reading = reading
        self._edited = edited or self._edited
        earlier = self._answers
        self._answers = {}
        for sheet in reading.sheets:
            conditions = (reading.conditions, sheet.reading)
            old_conditions, answers = earlier.get(sheet.name, (None, {}))
            is_same = old_conditions == conditions
            self._answers[sheet.name] = (conditions, answers if is_same else {})
        self.go_on()

    def select(self, sheet_name: str, row: int) -> None:
        """Draw a row, and list its alternatives."""
        self._selected = (sheet_name, row)
        self._start_drawing()

    def go_on(self) -> None:
        """Solve the rows that have no answer."""
        self.is_stopped = False
        self.fault = None
        self._forget_obsolete_pictures()
        if self._rows_task is None or self._rows_task.done():
            self._rows_task = asyncio.create_task(self._solve_rows())
        elif self._rows_worker.busy_s > _PATIENCE_S:
            self._on_change()

    def stop(self) -> None:
        """End the work in hand, until `go_on` or the next edit."""
        for worker in (self._rows_worker, self._pictures_worker):
            if worker.busy_s:
                self.is_stopped = True
                worker.stop()
                worker.start()
        self._drawn = None if self.pictures is None or self.alternatives is None else self._drawn

    def start(self) -> None:
        """Start the processes, so that they are ready by the time that the page is."""
        self._rows_worker.start()
        self._pictures_worker.start()

    def close(self) -> None:
        """End the processes."""
        self.is_stopped = True
        self._rows_worker.stop()
        self._pictures_worker.stop()

    @property
    def busy_s(self) -> float:
        """How long the work in hand has taken."""
        return max(self._rows_worker.busy_s, self._pictures_worker.busy_s)

    def answers_of(self, sheet: ShownSheet) -> list[RowAnswer | None]:
        """Return the answer at each position of a sheet's table; None where it is still to come."""
        _, answers = self._answers[sheet.name]
        return list(map(answers.get, sheet.row_keys))

    def answer_at(self, sheet: ShownSheet, row: int) -> RowAnswer | None:
        """Return a row's answer, if it is a requirement and has been solved."""
        if row not in sheet.positions:
            return None
        return self._answers[sheet.name][1].get(sheet.row_keys[sheet.positions[row]])

    async def _solve_rows(self) -> None:
        most_rows = _FIRST_ROWS
        try:
            while not self.is_stopped and (due := self._next_rows(most_rows)):
                sheet, positions = due
                _, answers = self._answers[sheet.name]
                started = time.monotonic()
                task = self._task(sheet, positions, self._reading.options)
                reminder = asyncio.get_running_loop().call_later(_PATIENCE_S, self._on_change)
                try:
                    found = await self._rows_worker.run(answer_rows, task)
                finally:
                    reminder.cancel()
                keys = sheet.row_keys[positions.start : positions.stop]
                answers.update(zip(keys, found, strict=True))
                rows_per_s = len(positions) / (time.monotonic() - started)
                most_rows = int(np.clip(rows_per_s * _CHUNK_S, _FIRST_ROWS, _MOST_ROWS))
                if len(positions) > 1:
                    self._start_drawing()
                    self._on_change()
        except StoppedError:
            pass
        except Exception as fault:
            self._fail(fault)
        self._start_drawing()
        self._on_change()

    def _next_rows(self, most_rows: int) -> tuple[ShownSheet, range] | None:
        """Return a sheet and some positions with no answer: first those from the last edit on."""
        name, row = self._edited
        for sheet in sorted(self._reading.sheets, key=lambda each: each.name != name):
            due = np.flatnonzero([each is None for each in self.answers_of(sheet)])
            if sheet.table is None or not len(due):
                continue
            if not can_split(sheet.table):
                return sheet, range(len(sheet.row_keys))
            later = due[sheet.table.row_numbers[due] > row] if sheet.name == name else due
            start = int(later[0] if len(later) else due[0])
            return sheet, range(start, int(due[due < start + most_rows][-1]) + 1)
        return None

    def _task(self, sheet: ShownSheet, positions: range, options: Options, drawn: int = -1) -> Task:
        """Return the task of solving some positions, which keeps the build of `drawn`."""
        book = self._reading.book
        assert book is not None
        plan = [{sheet.table_index: positions}]
        return next(make_tasks(book, plan, [np.array([drawn])] * len(book.tables), options))

    def _to_draw(self) -> tuple[object, ShownSheet, int] | None:
        """Return the selected row's key, sheet and position, once it has an answer."""
        name, row = self._selected
        for sheet in self._reading.sheets:
            if sheet.name == name and self.answer_at(sheet, row):
                position = sheet.positions[row]
                return (self._answers[name][0], sheet.row_keys[position]), sheet, position
        return None

    def _is_drawn(self) -> bool:
        wanted = self._to_draw()
        return wanted is not None and wanted[0] == self._drawn

    def _forget_obsolete_pictures(self) -> None:
        if not self._is_drawn():
            self._drawn = self.pictures = self.alternatives = None

    def _start_drawing(self) -> None:
        self._forget_obsolete_pictures()
        if self._pictures_task is None or self._pictures_task.done():
            self._pictures_task = asyncio.create_task(self._draw())
        elif self._drawn is None and self._pictures_worker.busy_s > _OBSOLETE_WORK_S:
            self._pictures_worker.stop()

    async def _draw(self) -> None:
        while not self._is_drawn() and (wanted := self._to_draw()):
            try:
                await self._draw_row(*wanted)
            except StoppedError:
                if self.is_stopped:
                    break
            except Exception as fault:
                self._fail(fault)
                break
        self._on_change()

    async def _draw_row(self, key: object, sheet: ShownSheet, position: int) -> None:
        assert sheet.table is not None
        self._drawn = key
        options = self._reading.options
        alone = range(position, position + 1)
        positions = alone if can_split(sheet.table) else range(len(sheet.row_keys))
        # Builds are kept only for a report, which is not written here.
        to_draw = self._task(sheet, positions, replace(options, report="-"), position)
        to_list = self._task(sheet, alone, replace(options, alternatives=True))

        pictures = await self._pictures_worker.run(draw_row, to_draw, position - positions.start)
        if self._drawn is not key:
            return
        self.pictures = pictures
        self._on_change()
        alternatives = []
        if sheet.table.kind is DESIGN:
            alternatives = await self._pictures_worker.run(list_alternatives, to_list)
        if self._drawn is key:
            self.alternatives = alternatives

    def _fail(self, fault: Exception) -> None:
        self.is_stopped = True
        self.fault = reason_for(fault)


def reason_for(fault: Exception) -> Message:
    """Return what to tell the user of an exception."""
    if isinstance(fault, ZsheetError):
        return fault.message
    if os.environ.get("ZSHEET_DEBUG"):
        traceback.print_exception(fault)
    return messages.FAULT(name=type(fault).__name__)
