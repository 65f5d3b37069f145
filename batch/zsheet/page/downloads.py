"""The files that the page hands out. These functions run in a worker.

Each file equals the command's, so the messages in it name flags, and not the page's controls.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from zsheet.engine.pipeline import solve_book, write_extras
from zsheet.io.book import Book
from zsheet.io.fill.save import save_filled
from zsheet.io.write.output import OutputSheet, tally
from zsheet.io.write.save import foreseen_orders, order_writers, save_sheets
from zsheet.io.write.views import in_view
from zsheet.io.write.whole_files import write_whole
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.page.inputs import PageInputs
from zsheet.table.make import make_table
from zsheet.table.typed import TypedLists

# The options that `zsheet table` shares with `run`, but for those that ask for an order.
_TABLE_OPTIONS = ("pairs", "language", "tolerance", "package", "maker")


class Download(NamedTuple):
    """A file that has been written, and what to tell of it."""

    path: Path
    notes: list[Message]
    has_failed_rows: bool = False
    has_examples: bool = False


def workbook(inputs: PageInputs, folder: Path, view: str) -> Download:
    """Write what `zsheet run` does."""
    options = inputs.options(view=view)
    book, sheets = _solved(inputs, folder, options)
    (path,) = save_sheets(in_view(sheets, options), _target(inputs, folder, "designed.xlsx"), book)
    return _download(path, inputs, book, sheets)


def filled_copy(inputs: PageInputs, folder: Path, view: str) -> Download:
    """Write what `zsheet fill` does."""
    options = replace(inputs.options(view=view), is_fill=True)
    book, sheets = _solved(inputs, folder, options)
    path, *_ = save_filled(book, sheets, None, options, force=False)
    return _download(path, inputs, book, sheets)


def order(inputs: PageInputs, folder: Path, bom_format: str) -> Download:
    """Write what `--bom-format` does."""
    options = inputs.options(bom_format=bom_format)
    book, sheets = _solved(inputs, folder, options)
    beside = _target(inputs, folder, "designed.xlsx")
    write_whole(order_writers(sheets, beside, book), [])
    return _download(foreseen_orders(beside, options)[0], inputs, book, sheets)


def report(inputs: PageInputs, folder: Path) -> Download:
    """Write what `--report` does."""
    options = inputs.options(report=_target(inputs, folder, "html"))
    book, sheets = _solved(inputs, folder, options)
    return _download(write_extras(book, sheets, options)[0], inputs, book, sheets)


def printed_table(inputs: PageInputs, folder: Path, lists: TypedLists) -> Download:
    """Write what `zsheet table` does."""
    path = folder / "table.xlsx"
    keywords = {name: inputs.keywords.get(name) for name in _TABLE_OPTIONS}
    # The last line names the file.
    *notes, _ = make_table(lists, path, keywords)
    return Download(path, notes)


def _solved(inputs: PageInputs, folder: Path, options: Options) -> tuple[Book, list[OutputSheet]]:
    """Return the book and its output. The book's file is a copy in `folder`."""
    document = inputs.document
    copy = folder / document.name
    if document.is_xlsx and document.edits:
        book = inputs.read(options, document.save_copy(folder))
    else:
        copy.write_bytes(document.sheets.path.read_bytes())
        book = inputs.read(options, document.sheets._replace(path=copy))
    return book, solve_book(book, options)


def _target(inputs: PageInputs, folder: Path, ending: str) -> Path:
    return folder / f"{Path(inputs.document.name).stem}.{ending}"


def _download(
    path: Path, inputs: PageInputs, book: Book, sheets: Sequence[OutputSheet]
) -> Download:
    solved = [sheet for sheet in sheets if sheet.table]
    notes = [tally(sheet.name, sheet.statuses, sheet.length) for sheet in solved]
    notes += [notice.message for notice in book.notices if notice.severity == "note"]
    has_failed_rows = any(sheet.statuses["error"] for sheet in solved)
    return Download(path, notes, has_failed_rows, inputs.document.has_examples)
