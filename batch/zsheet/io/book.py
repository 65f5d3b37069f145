"""A file as it was read: its tables of requirements, its other sheets, and what was noticed."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.arrays import Floats, Ints, Texts
from zsheet.core.chunked_table import ChunkedTable
from zsheet.core.quantities import DecimalMarks
from zsheet.core.units import Scale
from zsheet.errors import UnreadableCellError
from zsheet.io.grid import INTEGER_LIMIT, Dialect, Extent, Grid, cell_text
from zsheet.messages.message import Message, Severity
from zsheet.parts.kit import KitPart
from zsheet.parts.stock import Stock
from zsheet_schemas.column import Column, Layout, SheetKind

# A sheet whose first cell starts so holds no table to solve.
NO_TABLE_MARK = "zsheet live: "
STOCK_SHEET = "stock"


class Notice(NamedTuple):
    """A message about a sheet as a whole. One of severity "note" goes to the terminal only."""

    sheet: str
    row: int | None
    column: str
    message: Message

    @property
    def severity(self) -> Severity:
        """That of its message."""
        return self.message.severity


class Heading(NamedTuple):
    """What a header means: a declared column, and the unit of the bare numbers under it."""

    column: Column
    scale: Scale = Scale()
    # It was told from the header's words and the cells, and not from a name or `--map`.
    is_inferred: bool = False
    is_mapped: bool = False


class Doubt(NamedTuple):
    """A column that looks like an input, and why it was not read as that."""

    column: Column
    message: Message
    # If not, it is told once, for the sheet.
    is_told_to_rows: bool = True


@dataclass
class Table:
    """The requirements found in one sheet, with their cells not yet parsed."""

    name: str
    kind: SheetKind
    cells: ChunkedTable
    # As the spreadsheet numbers them.
    row_numbers: Ints
    # By column index in `cells`.
    headings: dict[int, Heading]
    marks: DecimalMarks
    notices: list[Notice]
    # Titles and notes around the table, each with its row number.
    remarks: list[tuple[int, str]] = field(default_factory=list)
    # The positions of the rows of a CSV file that have more fields than there are headers.
    overlong: Ints = field(default_factory=lambda: np.empty(0, np.intp))
    # By column index, the columns that look like an input but were not read.
    doubts: dict[int, Doubt] = field(default_factory=dict)
    # The indices of the columns that have no filled cell.
    empty_columns: frozenset[int] = frozenset()
    # The headers of the columns that are not in `cells`, which hold results or are to get them.
    result_headers: Sequence[str] = ()
    # By column index, the result that `run` is to put in a column, as --map asks.
    mapped_results: dict[int, str] = field(default_factory=dict)
    # Of each column of `cells`, its index among all that were found.
    found_indices: Sequence[int] = ()
    # Where it came from. None for a DataFrame, a Parquet file, or a CSV file of several chunks.
    grid: Grid | None = None
    extent: Extent | None = None

    @property
    def all_headers(self) -> list[str]:
        """The headers of the user's columns and of any results."""
        return [*self.cells.headers, *self.result_headers]

    @property
    def grid_indices(self) -> list[int]:
        """Of each column of `cells`, its index in `grid`."""
        assert self.extent is not None
        return [self.extent.columns[index] for index in self.found_indices]

    def between(self, start: int, stop: int) -> Table:
        """Return the rows from `start` up to `stop`, in memory, with only what solving needs."""
        overlong = self.overlong[(self.overlong >= start) & (self.overlong < stop)]
        return Table(
            name=self.name,
            kind=self.kind,
            cells=ChunkedTable.of(self.cells.between(start, stop)),
            row_numbers=self.row_numbers[start:stop],
            headings=self.headings,
            marks=self.marks,
            notices=[],
            overlong=overlong - start,
            doubts=self.doubts,
        )

    def column_at(self, index: int) -> pd.Series[Any]:
        """Return all the cells of the column at an index."""
        by_chunk = [chunk.iloc[:, index] for chunk in self.cells]
        return by_chunk[0] if len(by_chunk) == 1 else pd.concat(by_chunk)

    def index_of(self, column: Column | None) -> int | None:
        """Return the index of a declared column, or None if the table does not have it."""
        if column is None:
            return None
        for index, heading in self.headings.items():
            if heading.column.name == column.name:
                return index
        return None

    def header_of(self, column: Column) -> str:
        """Return the user's header for a column, or its own name if the table does not have it."""
        index = self.index_of(column)
        return column.name if index is None else self.cells.headers[index].strip()

    def texts(self, column: Column | None, positions: Ints) -> Texts | str:
        """Return the text of a column's cells at some positions, or "" if the column is absent."""
        index = self.index_of(column)
        if index is None:
            return ""
        return as_text(self.column_at(index).iloc[positions]).to_numpy(dtype=object)


def as_series(cells: Texts) -> pd.Series[Any]:
    """Return a column in the narrowest type that keeps every cell as it is."""
    is_blank = cells == ""
    items = np.where(is_blank, np.array(None), cells)
    inferred = pd.api.types.infer_dtype(items, skipna=True)
    if inferred in ("string", "empty"):
        return pd.Series(items, dtype="str")
    if inferred in ("floating", "integer", "mixed-integer-float"):
        numbers = items.astype(float)
        with np.errstate(invalid="ignore"):
            is_whole = (numbers % 1 == 0) & (np.abs(numbers) < INTEGER_LIMIT)
        return pd.Series(numbers, dtype="Int64" if (is_whole | is_blank).all() else float)
    return pd.Series(items, dtype=object)


def as_numbers(cells: Texts) -> Floats:
    """Return the cells that are plain numbers, with either decimal mark, and NaN for the others."""
    texts = pd.Series(cells, dtype="str").str.replace(",", ".")
    return pd.to_numeric(texts, errors="coerce").to_numpy(dtype=float)


def as_values(cells: pd.Series[Any]) -> list[Any]:
    """Return cells as Python's own values, with None for a blank."""
    return cells.astype(object).where(cells.notna(), None).tolist()


def as_text(cells: pd.Series[Any]) -> pd.Series[str]:
    """Return cells as a spreadsheet shows them, with empty text for blanks."""
    if isinstance(cells.dtype, pd.StringDtype) or pd.api.types.is_integer_dtype(cells):
        return cells.astype("str").fillna("")
    return cells.astype(object).map(cell_text, na_action="ignore").astype("str").fillna("")


@dataclass(frozen=True)
class StockList:
    """A stock list as it was read: the parts in it, and what became of each line."""

    stock: Stock
    # The `Stock lines` table.
    lines: pd.DataFrame
    notices: list[Notice]
    # None for a DataFrame, or a sheet of the input workbook.
    path: Path | None


class KitFolder(NamedTuple):
    """What was found in a kit's folder."""

    parts: list[KitPart]
    # A line for each file, with the columns of `KIT_FILES`.
    lines: pd.DataFrame
    # Every file that was read, whether or not it gave a part.
    paths: list[Path]


class FileSheets(NamedTuple):
    """A workbook's or a CSV file's cells, before any table is found in them."""

    path: Path
    grids: Sequence[Grid]
    # These three are as in `Book`.
    filled_mapping: Mapping[str, str]
    dialect: Dialect | None = None
    notices: Sequence[Notice] = ()


@dataclass
class Book:
    """One input, whether a workbook, a CSV file, a Parquet file or a DataFrame."""

    # None for a DataFrame.
    path: Path | None
    # None for anything but a CSV file.
    dialect: Dialect | None = None
    is_parquet: bool = False
    # Whether every CSV file of its output begins with a byte-order mark, as --excel-csv asks.
    is_for_excel: bool = False
    # A table for each sheet to solve, and a grid for each that is only carried along.
    sheets: list[Table | Grid] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    stock: StockList | None = None
    kit: KitFolder | None = None
    # The sheets that an earlier run added, by name.
    generated: dict[str, Layout] = field(default_factory=dict)
    # Their cells, which only `fill` keeps.
    generated_grids: dict[str, Grid] = field(default_factory=dict)
    # The input or result that each of the user's headers stands for: as the file remembers them,
    # and as --map adds.
    mapping: dict[str, str] = field(default_factory=dict)
    # Of those, the ones that an earlier `fill` stored in the workbook.
    filled_mapping: dict[str, str] = field(default_factory=dict)
    # If set, the only files that its cells may name: each name's file, or why it has none.
    given_files: Mapping[str, Path | Message] | None = None

    def path_named(self, name: str) -> Path:
        """Return the file that a cell names, by its path from the book's folder.

        Raise UnreadableCellError if only given files may be read, and it is none of them.
        """
        if self.given_files is None:
            folder = self.path.parent if self.path else Path()
            return Path(os.path.normpath(folder / name.replace("\\", "/")))
        path_or_reason = self.given_files[name]
        if isinstance(path_or_reason, Message):
            raise UnreadableCellError(path_or_reason)
        return path_or_reason

    @property
    def input_paths(self) -> list[Path]:
        """The files that were read: the book's own, its stock list's and its kit's."""
        stock_path = self.stock.path if self.stock else None
        kit_paths = self.kit.paths if self.kit else []
        return [path for path in (self.path, stock_path, *kit_paths) if path is not None]

    @property
    def is_comma_separated(self) -> bool:
        """Whether it is a CSV file separated by commas, in which a point is a decimal point."""
        return self.dialect is not None and self.dialect.separator == ","

    @property
    def tables(self) -> list[Table]:
        """The sheets that hold requirements to solve."""
        return [sheet for sheet in self.sheets if not isinstance(sheet, Grid)]
