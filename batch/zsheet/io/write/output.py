"""A sheet of the output, whatever file it goes to."""

import datetime
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from zsheet import limits
from zsheet.core.arrays import Ints
from zsheet.core.chunked_table import ChunkedTable
from zsheet.design.builds import Build
from zsheet.io.book import Table
from zsheet.io.cells import plain_numbers
from zsheet.io.grid import cell_text
from zsheet.messages.message import Message
from zsheet.messages.report import TALLY
from zsheet_schemas.column import Layout, Text
from zsheet_schemas.common import ROW_STATUS

# Excel's limit on a sheet's name, and what that leaves before an ending such as ` (input 12)`.
_MAX_NAME_CHARACTERS = 31
_MAX_STEM_CHARACTERS = 20
# What Excel refuses in a sheet's name: any of `[]:*?/\`, and an apostrophe at either end.
_REFUSED_IN_NAME = re.compile(r"[][:*?/\\]|^'|'$")
# What XML cannot hold, or turns into a space.
_CONTROL_CHARACTER = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel keeps this name for its list of tracked changes.
RESERVED_SHEET_NAME = "history"
_WORKBOOK_TYPES = (str, int, float, bool, datetime.date, type(None))


class KeptBuild(NamedTuple):
    """A build that is kept after solving, for pictures or exported files."""

    # Of its rows, in their whole table.
    positions: Ints
    build: Build


@dataclass(frozen=True)
class OutputSheet:
    """One sheet to write: a table enriched with results, an added table, or a copied sheet."""

    name: str
    # For an enriched sheet, the user's columns as typed and then the results.
    cells: ChunkedTable
    # None for an order, and for a sheet of the user's that holds no table and is copied as it is.
    layout: Layout | None = None
    # The input, for an enriched sheet.
    table: Table | None = None
    # An order in a distributor's format, which always goes to a CSV file of its own.
    is_order: bool = False
    # The positions of the rows that a report draws.
    drawn: Ints = field(default_factory=lambda: np.empty(0, np.intp))
    # Those of all the rows that pictures or exported files are to be made of.
    builds: Sequence[KeptBuild] = ()
    # How many of its rows have each status.
    statuses: Counter[str] = field(default_factory=Counter)
    # Whether its results are those of the short view, headed in words.
    is_short: bool = False
    # Of those words, and of a chart's.
    language: str = "en"

    @property
    def length(self) -> int:
        """The number of rows."""
        return self.cells.length

    @property
    def frame(self) -> pd.DataFrame:
        """The whole sheet in memory."""
        return self.cells.joined()

    @property
    def input_width(self) -> int:
        """The number of the user's columns before the results; 0 unless the sheet is enriched."""
        return len(self.table.cells.headers) if self.table else 0

    def with_frame(self, frame: pd.DataFrame) -> Self:
        """Return the sheet with `frame` as its cells."""
        return replace(self, cells=ChunkedTable.of(frame))


def with_distinct_names(
    own: Sequence[OutputSheet], added: Sequence[OutputSheet]
) -> list[OutputSheet]:
    """Return the user's sheets and then the added ones, under names that Excel accepts.

    A sheet of the user's that has an added table's name is kept, with ` (input)` after its name.
    """
    reserved = {sheet.name.casefold() for sheet in added}
    taken = reserved | {sheet.name.casefold() for sheet in own}
    renamed = []
    for sheet in own:
        # Other formats allow names that Excel does not.
        name = _REFUSED_IN_NAME.sub("_", sheet.name[:_MAX_NAME_CHARACTERS])
        # An unchanged name is in `taken` as this sheet's own, which is no clash.
        unavailable = reserved if name == sheet.name else taken
        if name.casefold() in unavailable:
            name = _free_input_name(name[:_MAX_STEM_CHARACTERS], taken)
        taken.add(name.casefold())
        renamed.append(replace(sheet, name=name))
    return [*renamed, *added]


def workbook_names(sheets: Sequence[OutputSheet]) -> list[str]:
    """Return the sheets' names, changed where a workbook cannot have what other outputs can."""
    taken = {RESERVED_SHEET_NAME} | {sheet.name.casefold() for sheet in sheets}
    used = {RESERVED_SHEET_NAME}
    names = []
    # Last to first, so that an added table keeps its name.
    for sheet in reversed(sheets):
        name = cut_to(_CONTROL_CHARACTER.sub("_", sheet.name), _MAX_NAME_CHARACTERS)
        name = _REFUSED_IN_NAME.sub("_", name) or "_"
        if name.casefold() in (used if name == sheet.name else taken):
            name = _free_input_name(cut_to(name, _MAX_STEM_CHARACTERS), taken)
        taken.add(name.casefold())
        used.add(name.casefold())
        names.append(name)
    return names[::-1]


def cut_to(text: str, characters: int) -> str:
    """Return text cut to a length as Excel counts it, for which an emoji is two characters."""
    if 2 * len(text) <= characters:
        return text
    units = text.encode("utf-16-le", errors="surrogatepass")
    return units[: 2 * characters].decode("utf-16-le", errors="ignore")


def _free_input_name(stem: str, taken: set[str]) -> str:
    """Return the first of `STEM (input)`, `STEM (input 2)` and so on that is not taken."""
    name = f"{stem} (input)"
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem} (input {number})"
    return name


def with_numbers(sheet: OutputSheet, chunk: pd.DataFrame) -> pd.DataFrame:
    """Return a chunk of a sheet with numbers in place of the text that zsheet read as numbers.

    A CSV file holds every cell as text. Only plain numbers change, not those with a unit.
    """
    frame = chunk.copy(deep=False)
    if sheet.table is None:
        return frame
    for index, heading in sheet.table.headings.items():
        cells = frame.iloc[:, index]
        if isinstance(heading.column, Text) or not isinstance(cells.dtype, pd.StringDtype):
            continue
        is_plain, numbers = plain_numbers(cells, sheet.table.marks)
        values: Any = cells.to_numpy(dtype=object, na_value=np.nan, copy=True)
        values[is_plain] = numbers
        is_all_numbers = is_plain.sum() == cells.count()
        frame.isetitem(index, values.astype(float) if is_all_numbers else values)
    return frame


def writable_value(cell: Any) -> Any:
    """Return the cell as a Python value; as text, if it is infinite or of a type Excel lacks."""
    if isinstance(cell, np.number | np.bool_):
        cell = cell.item()
    if isinstance(cell, str) or not isinstance(cell, _WORKBOOK_TYPES) or cell in (np.inf, -np.inf):
        return cut_to(cell_text(cell), limits.CELL_CHARACTERS) or None
    return cell


def tally(sheet: str, statuses: Mapping[Any, int], count: int) -> Message:
    """Return how many rows a sheet has, and how many of them have each status."""
    ok, warned, failed = (statuses[each] for each in ROW_STATUS.choices)
    return TALLY(sheet=sheet, count=count, ok=ok, warning=warned, error=failed)
