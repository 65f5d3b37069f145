"""Check every place that a run will write to, before any row is solved."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from zsheet.engine.named_files import file_names
from zsheet.errors import ZsheetError
from zsheet.io.book import Book, Table, as_text
from zsheet.io.write.whole_files import all_or_nothing
from zsheet.messages import writing as messages
from zsheet.options import Options
from zsheet_schemas.column import Column
from zsheet_schemas.common import ID
from zsheet_schemas.design import DESIGN


@contextmanager
def checked_destinations(book: Book, options: Options, outputs: Sequence[Path]) -> Iterator[None]:
    """Check `outputs` and the report and folders in `options`, for a block that writes them.

    All that the block writes appears together at its end, or not at all.
    """
    paths = [*outputs, Path(options.report)] if options.report else list(outputs)
    exports = {".cir": options.spice, ".lib": options.spice, ".s2p": options.touchstone}
    folders = {suffix: Path(folder) for suffix, folder in exports.items() if folder}
    for folder in folders.values():
        _check_is_apart(folder, paths)
    with all_or_nothing() as files:
        if paths or folders:
            files.protect(files_read(book, options))
        for suffix, folder in folders.items():
            files.make_folder(folder)
            paths += _earlier_exports(book, folder, suffix)
        files.check(paths)
        yield


def files_read(book: Book, options: Options) -> list[Path]:
    """Return all the inputs of a run: the book, its stock list, and the files that it names."""
    return [*book.input_paths, *map(book.path_named, file_names(book.tables, options))]


def _check_is_apart(folder: Path, paths: Sequence[Path]) -> None:
    """Raise ZsheetError if one of the files would stand where the folder, or a parent, must."""
    real_folder = Path(os.path.realpath(folder))
    for path in paths:
        if real_folder.is_relative_to(os.path.realpath(path)):
            raise ZsheetError(messages.FILE_AND_FOLDER(path=path))


def _earlier_exports(book: Book, folder: Path, suffix: str) -> list[Path]:
    """Return the files in a folder that have the name of a row, and so will be replaced."""
    present = sorted(folder.glob(f"*{suffix}"))
    if not present:
        return []
    ids: set[str] = set()
    for table in book.tables:
        if table.kind is DESIGN:
            ids |= _distinct_texts(table, ID)
    return [path for path in present if path.stem in ids]


def _distinct_texts(table: Table, column: Column) -> set[str]:
    index = table.index_of(column)
    if index is None:
        return set()
    return {text.strip() for text in as_text(table.column_at(index)).unique()}
