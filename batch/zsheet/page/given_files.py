"""The files that the page is given: what each is for, and which of them a cell names."""

import posixpath
import re
from collections import Counter
from collections.abc import Collection, Mapping
from enum import Enum, auto
from pathlib import Path

from zsheet.engine.open_book import read_book, read_sheets, read_stock_file
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.io.detect.sheets import is_stock
from zsheet.io.grid import Grid, rectangle
from zsheet.measured.files import EXTENSION, read_load_file
from zsheet.messages import page as messages
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet_schemas.value import VALUE

# What some system refuses in a file's name.
_REFUSED_IN_NAME = re.compile(r'[\x00-\x1f<>:"|?*]')
_MOST_STEM_CHARACTERS = 60


class FileUse(Enum):
    """What a file is for."""

    SHEET = auto()
    STOCK = auto()
    # A cell names it, as its load or as a part of its circuit.
    NAMED = auto()
    # A list of values, which only the user can tell to be wanted or in stock.
    VALUES = auto()


def base_name(name: str) -> str:
    """Return a file's name without its folders, of either kind of slash."""
    return name.replace("\\", "/").rpartition("/")[2]


def storable_name(name: str) -> str:
    """Return a name that a browser sent as one that a file in a folder can have."""
    plain = Path(_REFUSED_IN_NAME.sub("_", base_name(name)).strip(". ") or "file")
    return plain.stem[:_MOST_STEM_CHARACTERS] + plain.suffix[:10]


def key_of(name: str) -> str:
    """Return what a given file and a cell that names it have in common."""
    return storable_name(name).casefold()


def use_of(path: Path, options: Options) -> FileUse:
    """Return what a file is for, by its content. Raise ZsheetError if it cannot be read at all."""
    if EXTENSION.fullmatch(path.suffix.lower()) or _is_load(path):
        return FileUse.NAMED
    sheets = read_sheets(path, options)
    if is_stock(Grid(path.stem, rectangle([]))) or all(map(is_stock, sheets.grids)):
        return FileUse.STOCK
    try:
        if any(table.kind is not VALUE for table in read_book(sheets, Options()).tables):
            return FileUse.SHEET
    except ZsheetError:
        # A sheet whose headers are not known is opened, so that they can be named.
        return FileUse.VALUES if _is_stock_list(path, options) else FileUse.SHEET
    return FileUse.VALUES


def _is_load(path: Path) -> bool:
    try:
        read_load_file(path)
    except UnreadableCellError:
        return False
    return True


def _is_stock_list(path: Path, options: Options) -> bool:
    try:
        return len(read_stock_file(path, options).stock.value) > 0
    except ZsheetError:
        return False


def files_named(names: Collection[str], given: Mapping[str, Path]) -> dict[str, Path | Message]:
    """Return the given file that each name in a sheet stands for, or the reason why none does.

    A browser does not tell a file's folder, so a name goes by its last part.
    """
    paths = {posixpath.normpath(name.replace("\\", "/")).casefold() for name in names}
    counts = Counter(map(key_of, paths))
    return {
        name: messages.SAME_FILE_NAME(name=base_name(name))
        if counts[key_of(name)] > 1
        else given.get(key_of(name), messages.FILE_NOT_GIVEN(name=base_name(name)))
        for name in names
    }
