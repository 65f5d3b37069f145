"""The files that `--report`, `--spice` and `--touchstone` ask for."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import BinaryIO

import numpy as np

from zsheet.core.wording import render
from zsheet.io.book import Book
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.whole_files import Writer, write_whole
from zsheet.messages import report as messages
from zsheet.options import Options
from zsheet.report.exports import list_exports
from zsheet.report.page import report_page
from zsheet.report.spice import spice_deck, spice_library
from zsheet.report.stale import mark_stale_cells
from zsheet.report.touchstone import touchstone_file


def write_extras(book: Book, sheets: Sequence[OutputSheet], options: Options) -> list[Path]:
    """Write the files that the options ask for. Return the report's path and the folders."""
    writers: dict[Path, Writer] = {}
    with np.errstate(all="ignore"):
        if options.report:
            title = book.path.name if book.path else render(messages.UNTITLED, options.voice)
            page = report_page(title, mark_stale_cells(book, sheets, options), options.voice)
            writers[Path(options.report)] = partial(_write_text, page)
        if options.spice or options.touchstone:
            for path, text in _exports(sheets, options):
                writers[path] = partial(_write_text, text)
    write_whole(writers, book.input_paths)
    return [Path(each) for each in (options.report, options.spice, options.touchstone) if each]


def _write_text(text: str, file: BinaryIO) -> None:
    file.write(text.encode("utf-8", "replace"))


def _exports(sheets: Sequence[OutputSheet], options: Options) -> Iterator[tuple[Path, str]]:
    """Yield the path and text of each SPICE and Touchstone file."""
    exports = list_exports(sheets)
    formats = (
        (options.spice, "cir", spice_deck),
        (options.spice, "lib", spice_library),
        (options.touchstone, "s2p", touchstone_file),
    )
    for folder, extension, text_of in formats:
        if folder:
            for export in exports:
                yield Path(folder) / f"{export.file_stem}.{extension}", text_of(export)
