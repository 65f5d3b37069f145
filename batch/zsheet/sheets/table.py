"""A table of requirements: the user's cells as typed, and which declared column each header names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from zsheet import limits
from zsheet.arrays import Ints, Texts
from zsheet.errors import ZsheetError
from zsheet.options import Options
from zsheet.quantities.values import Marks
from zsheet.sheets.book import Extent, Grid, Notice, cell_text
from zsheet.sheets.decimals import decide_marks
from zsheet.sheets.headers import Doubt, Heading, match_header, named_result, near_miss
from zsheet.sheets.pieces import Pieces
from zsheet.text import fold, listed
from zsheet_schemas.column import Column, SheetKind, Text
from zsheet_schemas.common import ID, ROW_STATUS


@dataclass
class Table:
    name: str
    kind: SheetKind
    cells: Pieces
    # As the spreadsheet numbers them.
    row_numbers: Ints
    # By the column's place in `cells`.
    headings: dict[int, Heading]
    marks: Marks
    notices: list[Notice]
    # Titles and notes around the table, each with its row number.
    remarks: list[tuple[int, str]] = field(default_factory=list)
    # Rows of a CSV file with more fields than there are headers.
    overlong: Ints = field(default_factory=lambda: np.empty(0, np.intp))

    # By place, headers that nearly name a main column or have a wrong unit. Each row with a cell there is told.
    doubts: dict[int, Doubt] = field(default_factory=dict)
    # Where it came from, unless that was a DataFrame.
    grid: Grid | None = None
    extent: Extent | None = None

    def between(self, start: int, stop: int) -> "Table":
        """Some of its rows, in memory, with only what solving them needs."""
        overlong = self.overlong[(self.overlong >= start) & (self.overlong < stop)] - start
        cells, numbers = Pieces.of(self.cells.between(start, stop)), self.row_numbers[start:stop]
        return Table(self.name, self.kind, cells, numbers, self.headings, self.marks, [], [], overlong, self.doubts)

    def column_at(self, place: int) -> "pd.Series[Any]":
        parts = [piece.iloc[:, place] for piece in self.cells]
        return parts[0] if len(parts) == 1 else pd.concat(parts)

    def place_of(self, column: Column | None) -> int | None:
        return next(
            (place for place, heading in self.headings.items() if column and heading.column.name == column.name), None
        )

    def header_of(self, column: Column) -> str:
        place = self.place_of(column)
        return column.name if place is None else self.cells.headers[place].strip()

    def texts(self, column: Column | None, positions: Ints) -> Texts | str:
        place = self.place_of(column)
        return "" if place is None else as_text(self.column_at(place).iloc[positions]).to_numpy(dtype=object)


def as_text(cells: "pd.Series[Any]") -> "pd.Series[str]":
    """Cells as a spreadsheet shows them, with empty text for blanks."""
    if isinstance(cells.dtype, pd.StringDtype) or pd.api.types.is_integer_dtype(cells):
        return cells.astype("str").fillna("")
    return cells.astype(object).map(cell_text, na_action="ignore").astype("str").fillna("")


def typed_text(cells: "pd.Series[Any]") -> "pd.Series[str]":
    """Only those cells that are text."""
    if isinstance(cells.dtype, pd.StringDtype):
        return cells.dropna().astype("str")
    if pd.api.types.is_numeric_dtype(cells):
        return pd.Series([], dtype="str")
    return pd.Series([cell for cell in cells.tolist() if isinstance(cell, str)], dtype="str")


def earlier_results(headers: Sequence[str], kind: SheetKind) -> set[int]:
    """The places of an earlier run's results: the known result names from `row_status` on."""
    start = headers.index(ROW_STATUS.name) if ROW_STATUS.name in headers else len(headers)
    return {place for place in range(start, len(headers)) if kind.results.find(headers[place])}


def old_results(headers: Sequence[str], kind: SheetKind, options: Options) -> set[int]:
    """The places that are no input: an earlier run's results or, in a table to fill, wherever a result is to go."""
    if options.filling is None:
        return earlier_results(headers, kind)
    return {place for place, header in enumerate(headers) if named_result(header, kind, options.filling)}


def make_table(
    name: str,
    kind: SheetKind,
    cells: Pieces,
    row_numbers: Ints,
    header_row: int,
    options: Options,
    point_is_decimal: bool,
) -> Table:
    """The table in the user's cells. Raises where its headers leave no row solvable."""
    old = old_results(cells.headers, kind, options)
    kept = [place for place in range(len(cells.headers)) if place not in old]
    cells = cells.map(lambda piece: piece.iloc[:, kept]) if old else cells
    headers = cells.headers
    headings = _headings(headers, kind)
    present = [heading.column for heading in headings.values()]
    misses = {
        place: miss
        for place, header in enumerate(headers)
        if place not in headings and (miss := near_miss(header, kind, present))
    }
    for group in kind.required:
        if not any(column in present or column.option in options.defaults for column in group):
            missing = f"there is no {listed(column.name for column in group)} column; add one"
            raise ZsheetError(". ".join([missing, *(miss.message for miss in misses.values())]))

    _check_lengths(cells, row_numbers)

    numeric = [place for place, heading in headings.items() if not isinstance(heading.column, Text)]
    others = [place for place in range(len(headers)) if place not in headings]
    marks = decide_marks(_typed_texts(cells, numeric), _typed_texts(cells, others), options.decimal, point_is_decimal)
    doubts = {place: miss for place, miss in misses.items() if miss.column in kind.main or miss.wrong_unit}
    notices = [
        Notice(name, header_row, headers[place], "warning", miss.message)
        for place, miss in misses.items()
        if place not in doubts
    ]
    renamed = {header: f"{header} (input)" for header in headers if kind.results.find(header)}
    cells = cells.map(lambda piece: piece.rename(columns=renamed)) if renamed else cells
    return Table(name, kind, cells, row_numbers, headings, marks, notices, doubts=doubts)


def _typed_texts(cells: Pieces, places: Sequence[int]) -> Iterator["pd.Series[str]"]:
    return (typed_text(piece.iloc[:, place]) for piece in cells for place in places)


def _check_lengths(cells: Pieces, row_numbers: Ints) -> None:
    for piece, start in zip(cells, cells.edges, strict=False):
        for header, column in piece.items():
            if typed_text(column).str.len().to_numpy().max(initial=0) > limits.CELL_CHARACTERS:
                row = row_numbers[start + as_text(column).str.len().to_numpy().argmax()]
                limit = f"the limit of {limits.CELL_CHARACTERS:,} characters"
                raise ZsheetError(
                    f"the cell under '{str(header)[:40]}' in row {row} is longer than {limit}; shorten it"
                )


def _headings(headers: Sequence[str], kind: SheetKind) -> dict[int, Heading]:
    """Each declared column's header. Two for one column are refused, unless they only name the row."""
    claims: dict[Column, dict[int, Heading]] = {}
    for place, header in enumerate(headers):
        if not kind.results.find(header) and (heading := match_header(header, kind)):
            claims.setdefault(heading.column, {})[place] = heading
    found: dict[int, Heading] = {}
    for column, rivals in claims.items():
        if len(rivals) > 1 and column is ID:
            rivals = dict([min(rivals.items(), key=lambda rival: fold(headers[rival[0]]) != ID.name)])
        if len(rivals) > 1:
            names = listed((f"'{headers[place]}'" for place in rivals), "and")
            raise ZsheetError(f"the duplicate headers {names} each mean {column.name}; rename or remove all but one")
        found |= rivals
    return found
