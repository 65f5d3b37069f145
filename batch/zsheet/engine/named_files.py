"""The other files that a sheet names: measured loads, and the parts of a circuit."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from zsheet.cells.circuit_text import file_names_in
from zsheet.errors import UnreadableCellError
from zsheet.io.book import Table, as_text
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet.parts.kit import KitPart
from zsheet_schemas.column import Column
from zsheet_schemas.design import CIRCUIT, LOAD_FILE


def file_names(tables: Sequence[Table], options: Options) -> set[str]:
    """Return the names of all the files that some tables and the options name."""
    return load_file_names(tables, options) | part_file_names(tables, options)


def load_file_names(tables: Iterable[Table], options: Options) -> set[str]:
    """Return the names in the `load file` cells of some tables, and in that option."""
    return _distinct_texts(tables, LOAD_FILE, options)


def part_file_names(tables: Iterable[Table], options: Options) -> set[str]:
    """Return the names of the files in the `circuit` cells of some tables, and in that option."""
    texts = _distinct_texts(tables, CIRCUIT, options)
    return {name for text in texts for name in file_names_in(text)}


def _distinct_texts(tables: Iterable[Table], column: Column, options: Options) -> set[str]:
    texts = {str(options.defaults.get(column.option, ""))}
    for table in tables:
        index = table.index_of(column)
        if index is not None:
            texts.update(as_text(table.column_at(index)).unique())
    return {text.strip() for text in texts} - {""}


class PartFiles:
    """A reader that reads each part's file once, however many rows and sheets name it."""

    def __init__(self, path_named: Callable[[str], Path]) -> None:
        self._path_named = path_named
        self._by_name: dict[str, KitPart | Message] = {}

    def read(self, names: set[str]) -> dict[str, KitPart | Message]:
        """Return the part in each of some files, or the reason why it has none."""
        for name in names - self._by_name.keys():
            from zsheet.inventory.kit.folder import read_part_file

            try:
                self._by_name[name] = read_part_file(self._path_named(name))
            except UnreadableCellError as reason:
                self._by_name[name] = reason.message
        return {name: self._by_name[name] for name in names}
