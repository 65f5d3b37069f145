"""What the page holds, and all that a user can do to it. It knows nothing of browsers.

There is one for the whole server, so a reload or a second tab shows the same rows.
"""

import asyncio
import os
import re
import shutil
import tempfile
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.io.grid import CellAddress
from zsheet.messages import page as messages
from zsheet.messages.message import Message, Voice
from zsheet.page import paste
from zsheet.page.answers import Alternative
from zsheet.page.document import Document, number_or_text
from zsheet.page.downloads import Download
from zsheet.page.examples import example_document
from zsheet.page.given_files import FileUse, key_of, use_of
from zsheet.page.inputs import PageInputs
from zsheet.page.shown import NO_HEADER_ROW, ShownSheet, shown_sheets
from zsheet.page.solving import ReadInputs, Solving, reason_for
from zsheet.page.worker import PageWorker
from zsheet_schemas.column import Column, SheetKind
from zsheet_schemas.design import DESIGN, LOAD_FILE, NETWORK, SOLUTION

_UNDO_STEPS = 100
# Any workbook may have sheets with no table, and one that has been filled is only filled again.
_NOT_SHOWN = ("sheet-without-table", "filled-results-not-refreshed")


class Session:
    """The page's state. A method that cannot do what is asked raises ZsheetError."""

    def __init__(self, folder: Path, language: str = "en") -> None:
        """Begin with example rows. `folder` is for its own files, and the caller removes it."""
        self._folder = folder
        controls = {} if language == "en" else {"language": language}
        self.inputs = PageInputs(example_document(DESIGN, self.new_folder()), controls=controls)
        self._undone: list[PageInputs] = []
        self._earlier: deque[PageInputs] = deque(maxlen=_UNDO_STEPS)
        self._downloads_worker = PageWorker()
        self.solving = Solving(self._tell_listeners)
        self.listeners: list[Callable[[], None]] = []
        self.sheets: Sequence[ShownSheet] = []
        # What is wrong with the sheets as a whole.
        self.notices: list[Message] = []
        self._named_files: list[Path | Message] = []
        self._sheet_name = ""
        self.selected_row = 0

    def start(self) -> None:
        """Begin to solve. This needs a running event loop."""
        self._read(is_new_document=True)

    def close(self) -> None:
        """End its processes."""
        self.solving.close()
        self._downloads_worker.stop()

    def new_folder(self) -> Path:
        """Return an empty folder within its own."""
        return Path(tempfile.mkdtemp(dir=self._folder))

    def without_folders(self, value: Any) -> Any:
        """Return a message, or an argument of one, with its own files as the user knows them."""
        if isinstance(value, Message):
            return replace(value, arguments=self.without_folders(value.arguments))
        if type(value) is tuple:
            return tuple(map(self.without_folders, value))
        if isinstance(value, str | Path):
            return re.sub(re.escape(f"{self._folder}{os.sep}") + r"\w+[/\\]", "", str(value))
        return value

    @property
    def sheet(self) -> ShownSheet:
        """The sheet that is in view."""
        return next((each for each in self.sheets if each.name == self._sheet_name), self.sheets[0])

    @property
    def voice(self) -> Voice:
        """How messages are rendered on the page."""
        return self.inputs.voice

    @property
    def download_s(self) -> float:
        """How long the download in hand has taken; 0 if there is none."""
        return self._downloads_worker.busy_s

    def show_sheet(self, name: str) -> None:
        """Bring a sheet into view."""
        self._sheet_name = name
        self.select(min(self.sheet.positions, default=self.sheet.first_row))

    def select(self, row: int) -> None:
        """Select a row of the sheet in view."""
        self.selected_row = row
        self.solving.select(self.sheet.name, row)
        self._tell_listeners()

    def type_cells(self, texts: Mapping[CellAddress, str]) -> None:
        """Put text into some cells of the sheet in view."""
        if not texts:
            return
        if max(map(len, texts.values())) > limits.CELL_CHARACTERS:
            raise ZsheetError(messages.CELL_TOO_LONG(most=limits.CELL_CHARACTERS))
        sheet = self.sheet
        document = self.inputs.document
        cells = {
            address: document.cell_for(text, self.voice.language) for address, text in texts.items()
        }
        document = document.edited(sheet.name, sheet.header_row, cells)
        if any(
            document.has_formulas_in(each.name, [column.place for column in each.columns])
            for each in self.sheets
        ):
            folder = self.new_folder()
            document = document.without_stale_values(folder)
            shutil.rmtree(folder)
        self._change(replace(self.inputs, document=document), min(row for row, _ in cells))

    def paste(self, text: str, start: CellAddress | None) -> bool:
        """Paste from a cell on, or else under the last row. Return whether it made a new sheet."""
        lines = paste.split_paste(text)
        sheet = self.sheet
        headers = paste.headers_in(lines, sheet)
        if headers is None:
            row, index = start or (sheet.end_row, 0)
            self.type_cells(paste.cells_from(lines, sheet, row, index))
            return False
        document = self.inputs.document
        has_only_examples = document.has_examples and not document.edits
        cells = None if has_only_examples else paste.cells_under_headers(lines, headers, sheet)
        if cells is not None:
            self.type_cells(cells)
            return False
        values = [[number_or_text(text, self.voice.language) for text in line] for line in lines]
        self._open(Document.of_lines(values, self.new_folder() / "pasted.xlsx"))
        return True

    def clear_rows(self, rows: Sequence[int], place: int | None = None) -> None:
        """Empty some rows, or one column of them. The rows below stay where they are."""
        sheet = self.sheet
        filled = [row for row in rows if sheet.first_row <= row < sheet.end_row]
        places = [each.place for each in sheet.columns] if place is None else [place]
        self.type_cells(dict.fromkeys(product(filled, places), ""))

    def add_column(self, header: str) -> None:
        """Add a column to the right of the sheet in view."""
        if any(each.header.casefold() == header.casefold() for each in self.sheet.columns):
            raise ZsheetError(messages.COLUMN_EXISTS(header=header))
        self.type_cells({(self._header_row(), self.sheet.free_index): header})

    def take(self, alternative: Alternative) -> None:
        """Ask for another design in the selected row, by its `network` and `solution` cells."""
        wanted: dict[Column, str] = {NETWORK: alternative.network, SOLUTION: alternative.solution}
        texts = {}
        free_index = self.sheet.free_index
        for column, text in wanted.items():
            place = self.sheet.place_of(column)
            if place is None and text:
                place = free_index
                free_index += 1
                texts[self._header_row(), place] = column.name
            if place is not None:
                texts[self.selected_row, place] = text
        self.type_cells(texts)

    def set_options(self, **changes: Any) -> None:
        """Change some fields of `PageInputs` that hold options."""
        inputs = replace(self.inputs, **changes)
        inputs.check()
        if inputs.keywords.get("encoding") != self.inputs.keywords.get("encoding"):
            inputs = replace(inputs, document=self._read_again(inputs))
        if inputs != self.inputs:
            self._change(inputs)

    def new_sheet(self, kind: SheetKind) -> None:
        """Open example rows of a kind of sheet."""
        self._open(example_document(kind, self.new_folder()))

    def open_at_start(self, path: Path) -> None:
        """Have a copy of a file take the place of the example rows, before `start`."""
        options = self.inputs.options()
        if not path.is_file():
            raise ZsheetError(messages.NO_SUCH_FILE(path=path))
        check_size(path.name, path.stat().st_size)
        copy = self.new_folder() / path.name
        try:
            shutil.copyfile(path, copy)
        except OSError as fault:
            raise ZsheetError(messages.FILE_UNREADABLE(path=path, reason=fault.strerror)) from None
        self.inputs = replace(self.inputs, document=Document.open(copy, options))

    async def give(self, paths: Sequence[Path], use: FileUse | None = None) -> list[Path]:
        """Take some files, each for `use` or for what it seems to be. All are taken, or none.

        Return those that are lists of values, if it cannot be told what they are for.
        """
        options = self.inputs.options()
        uses = {path: use or await asyncio.to_thread(use_of, path, options) for path in paths}
        by_use = {each: [path for path in paths if uses[path] is each] for each in FileUse}
        undecided = by_use[FileUse.VALUES]
        if by_use[FileUse.SHEET] and not by_use[FileUse.STOCK]:
            by_use[FileUse.STOCK] = undecided
            undecided = []
        if len(sheets := by_use[FileUse.SHEET]) > 1:
            raise ZsheetError(messages.TWO_SHEETS(first=sheets[0].name, second=sheets[1].name))
        if len(lists := by_use[FileUse.STOCK]) > 1:
            raise ZsheetError(messages.TWO_STOCK_LISTS(first=lists[0].name, second=lists[1].name))

        changes: dict[str, Any] = {}
        for path in by_use[FileUse.SHEET]:
            document = await asyncio.to_thread(Document.open, path, options)
            changes |= {"document": document, "mapping": {}}
        for path in by_use[FileUse.STOCK]:
            changes["stock"] = path
            await asyncio.to_thread(replace(self.inputs, stock=path).check)
        named = {key_of(path.name): path for path in by_use[FileUse.NAMED]}
        if changes or named:
            self._change(replace(self.inputs, files={**self.inputs.files, **named}, **changes))
        return undecided

    def unnamed_files(self, paths: Sequence[Path]) -> list[str]:
        """Return the names of those of some files that cells could name, but do not."""
        return [
            path.name
            for path in paths
            if path in self.inputs.files.values() and path not in self._named_files
        ]

    def make_room_for_load_files(self) -> None:
        """Add the column `load file` to a sheet of designs that lacks it."""
        table = self.sheet.table
        if table and table.kind is DESIGN and self.sheet.place_of(LOAD_FILE) is None:
            self.add_column(LOAD_FILE.name)

    def forget_file(self, path: Path) -> None:
        """Stop using the stock list, or a file that cells may name."""
        files = {key: each for key, each in self.inputs.files.items() if each != path}
        stock = None if self.inputs.stock == path else self.inputs.stock
        self._change(replace(self.inputs, files=files, stock=stock))

    def undo(self) -> None:
        """Go back one change."""
        if self._earlier:
            self._undone.append(self.inputs)
            self._show(self._earlier.pop())

    def redo(self) -> None:
        """Make the last change that was undone."""
        if self._undone:
            self._earlier.append(self.inputs)
            self._show(self._undone.pop())

    async def download(self, write: Callable[..., Download], *arguments: Any) -> Download:
        """Return what one of `downloads` writes. Raise StoppedError if it is stopped."""
        if self.download_s:
            raise ZsheetError(messages.DOWNLOAD_IN_HAND)
        return await self._downloads_worker.run(write, self.inputs, self.new_folder(), *arguments)

    def stop(self) -> None:
        """End all the work in hand."""
        self.solving.stop()
        if self.download_s:
            self._downloads_worker.stop()

    def _header_row(self) -> int:
        if self.sheet.header_row == NO_HEADER_ROW:
            raise ZsheetError(messages.NO_HEADERS)
        return self.sheet.header_row

    def _read_again(self, inputs: PageInputs) -> Document:
        """Return the document in another encoding, with its edits."""
        earlier = inputs.document
        if not earlier.sheets.dialect:
            return earlier
        document = Document.open(earlier.sheets.path, inputs.options())
        for name, cells in earlier.edits.items():
            document = document.edited(name, self.sheet.header_row, cells)
        return document

    def _open(self, document: Document) -> None:
        self._change(replace(self.inputs, document=document, mapping={}))

    def _change(self, inputs: PageInputs, edited_row: int | None = None) -> None:
        self._earlier.append(self.inputs)
        self._undone.clear()
        self._show(inputs, edited_row)

    def _show(self, inputs: PageInputs, edited_row: int | None = None) -> None:
        is_new_document = inputs.document.sheets.path != self.inputs.document.sheets.path
        self.inputs = inputs
        self._read(is_new_document, edited_row)

    def _read(self, is_new_document: bool, edited_row: int | None = None) -> None:
        """Find the document's tables again, and have what has changed solved."""
        options = self.inputs.options()
        try:
            book = self.inputs.read(options)
            self.notices = [
                each.message for each in book.notices if each.message.code not in _NOT_SHOWN
            ]
        except ZsheetError as reason:
            book = None
            self.notices = [reason_for(reason)]
        self.sheets = shown_sheets(
            self.inputs.document, book, [] if is_new_document else self.sheets
        )
        self._named_files = list((book.given_files or {}).values()) if book else []
        # These would only slow the answer: the grid shows neither.
        options = replace(options, alternatives=False, sweep=False, surface="page")
        reading = ReadInputs(self.sheets, book, options, self.inputs.what_rows_depend_on(book))
        edited = None if edited_row is None else (self.sheet.name, edited_row)
        self.solving.update(reading, edited)
        if is_new_document:
            self.show_sheet(self.sheets[0].name)

    def _tell_listeners(self) -> None:
        for listener in self.listeners:
            listener()


def check_size(name: str, size_bytes: int) -> None:
    """Raise ZsheetError if a file is too large for the page."""
    if size_bytes > limits.PAGE_FILE_BYTES:
        raise ZsheetError(messages.FILE_TOO_LARGE(name=name, most_mb=limits.PAGE_FILE_BYTES / 1e6))
