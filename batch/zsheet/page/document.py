"""The file that is open on the page, with the cells that have been typed into it.

An edit only ever sets a cell. No row or column moves, so the user's formulas and formats still fit.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Any, Self

import numpy as np
import xlsxwriter

from zsheet import limits
from zsheet.core.arrays import Ints, Texts
from zsheet.engine.open_book import read_sheets
from zsheet.errors import ZsheetError
from zsheet.io.book import FileSheets
from zsheet.io.fill.formulas import remove_stale_values
from zsheet.io.fill.workbook import open_workbook
from zsheet.io.fill.worksheet import Worksheet, holds_formula
from zsheet.io.grid import Area, CellAddress, Grid, area_reference, cell_text, contains, padded
from zsheet.io.read.xlsx import is_uncalculated
from zsheet.io.xlsx_package import FORMULA_TAG, read_part
from zsheet.messages import page as messages
from zsheet.options import Options
from zsheet_schemas.kinds import KINDS

# New contents by address: text, a number, or "" to clear the cell.
Cells = Mapping[CellAddress, Any]


@dataclass(frozen=True, eq=False)
class Document:
    """One state of the open file. An edit gives another, so any can be returned to."""

    # With the edits. Its path is that of the file as it was opened, which is never written to.
    sheets: FileSheets
    # Whether the user gave it. If not, the page made it.
    is_own: bool
    is_xlsx: bool
    # These are by sheet name.
    edits: Mapping[str, Cells] = field(default_factory=dict)
    formulas: Mapping[str, frozenset[CellAddress]] = field(default_factory=dict)
    arrays: Mapping[str, Sequence[Area]] = field(default_factory=dict)
    # The ids of the example rows that it began with.
    example_ids: frozenset[str] = frozenset()

    @classmethod
    def open(cls, path: Path, options: Options, is_own: bool = True) -> Self:
        """Return a workbook or a CSV file as a document, or raise ZsheetError."""
        sheets = read_sheets(path, options)
        for grid in sheets.grids:
            if len(grid.cells) > limits.PAGE_ROWS:
                raise ZsheetError(
                    messages.SHEET_TOO_LONG(
                        file=path.name,
                        sheet=grid.name,
                        count=len(grid.cells),
                        most=limits.PAGE_ROWS,
                    )
                )
        workbook = open_workbook(sheets)
        formulas = {}
        arrays = {}
        for name, part in workbook.sheet_parts.items() if workbook else ():
            assert workbook is not None
            if FORMULA_TAG.search(read_part(workbook.package, part)):
                sheet = Worksheet(workbook.read(part))
                formulas[name] = frozenset(
                    (row, index) for row, index, cell in sheet.filled_cells() if holds_formula(cell)
                )
                arrays[name] = sheet.array_areas()
        return cls(sheets, is_own, workbook is not None, {}, formulas, arrays)

    @classmethod
    def of_lines(cls, lines: Sequence[Sequence[Any]], path: Path) -> Self:
        """Return a new workbook of one sheet, whose first line has the headers."""
        _check_length(len(lines))
        with xlsxwriter.Workbook(path) as workbook:
            sheet = workbook.add_worksheet(path.stem)
            for row, line in enumerate(lines):
                for index, cell in enumerate(line):
                    if not isinstance(cell, str):
                        sheet.write_number(row, index, cell)
                    elif cell:
                        sheet.write_string(row, index, cell)
        return cls.open(path, Options(), is_own=False)

    @property
    def name(self) -> str:
        """The file's name."""
        return self.sheets.path.name

    @property
    def has_examples(self) -> bool:
        """Whether any of its example rows is still there."""
        return not self.example_ids.isdisjoint(self.sheets.grids[0].cells[:, :1].ravel())

    @property
    def has_own_results(self) -> bool:
        """Whether `fill` has put results under the user's headers, which only it refreshes."""
        names = self.sheets.filled_mapping.values()
        return any(kind.results.find(name) for name in names for kind in KINDS.values())

    def grid_named(self, name: str) -> Grid:
        """Return one of its sheets."""
        return next(grid for grid in self.sheets.grids if grid.name == name)

    def cell_for(self, text: str, language: str) -> Any:
        """Return what a cell holds once text is typed into it.

        A workbook's gets a number only if that shows as the same text, so `0603` stays as it is.
        """
        return text if self.sheets.dialect else number_or_text(text, language)

    def edited(self, sheet_name: str, header_row: int, cells: Cells) -> Self:
        """Return the document with new contents in some cells of a sheet, or raise ZsheetError."""
        grid = self.grid_named(sheet_name)
        height = max(row for row, _ in cells) + 1
        _check_length(height)
        for area in self.arrays.get(sheet_name, ()):
            if any(contains(area, *address) for address in cells):
                raise ZsheetError(messages.ARRAY_FORMULA(area=area_reference(area)))
        # Each cell of a merged area has its value, and keeps it when one of them gets another.
        split = [area for area in grid.merged if any(contains(area, *each) for each in cells)]
        cells = {**_merged_cells(grid, split), **cells}

        new_cells = padded(grid.cells, height, max(index for _, index in cells) + 1)
        for address, cell in cells.items():
            new_cells[address] = cell
        new_grid = replace(
            grid,
            cells=new_cells,
            merged=[area for area in grid.merged if area not in split],
            line_widths=_line_widths(grid, header_row, cells, new_cells),
        )
        grids = [new_grid if each is grid else each for each in self.sheets.grids]
        edits = {**self.edits, sheet_name: {**self.edits.get(sheet_name, {}), **cells}}
        return replace(self, sheets=self.sheets._replace(grids=grids), edits=edits)

    def has_formulas_in(self, sheet_name: str, indices: Collection[int]) -> bool:
        """Return whether some columns of a sheet hold a formula that has not been typed over."""
        kept = self.formulas.get(sheet_name, frozenset()) - self.edits.get(sheet_name, {}).keys()
        return any(index in indices for _, index in kept)

    def without_stale_values(self, folder: Path) -> Self:
        """Return the document as its saved copy reads: a formula that an edit affects has no value.

        Nothing here calculates formulas, and the old value would give a wrong design.
        """
        grids = read_sheets(self.save_copy(folder), Options()).grids
        return replace(self, sheets=self.sheets._replace(grids=grids))

    def save_copy(self, folder: Path) -> Path:
        """Write an xlsx document with its edits into a folder, and return the copy's path."""
        workbook = open_workbook(self.sheets)
        assert workbook is not None
        changed = []
        for name, cells in self.edits.items():
            sheet = Worksheet(workbook.edit(workbook.sheet_parts[name]))
            sheet.unmerge(set(sheet.merged_areas()) - set(self.grid_named(name).merged))
            sheet.unshare_formulas(self.formulas.get(name, frozenset()) - cells.keys())
            for (row, index), cell in sorted(cells.items()):
                style = sheet.style_at(row, index)
                # A format such as 0% or 0" MHz" would change what the typed number means.
                if not isinstance(cell, str) and workbook.has_number_format(style):
                    style = workbook.style(style, "General")
                sheet.put(row, index, cell if cell != "" else None, style)
                changed.append((name, (row, index, row, index)))
            rows, indices = zip(*cells, strict=True)
            sheet.extend_dimension((min(rows), min(indices), max(rows), max(indices)))
        if self.formulas:
            remove_stale_values(workbook, changed, {}, is_uncalculated(workbook.package))
            workbook.recalculate_on_opening()
        copy = folder / self.name
        with copy.open("wb") as file:
            workbook.write(file)
        return copy


def number_or_text(text: str, language: str) -> Any:
    """Return the number that shows as some text, or else the text."""
    try:
        number = float(text)
    except ValueError:
        return text
    # In Spanish `1.234` may be a thousand and more, which the sheet's other cells must decide.
    is_doubtful = language == "es" and "." in text
    is_plain = math.isfinite(number) and cell_text(number) == text and not is_doubtful
    return number if is_plain else text


def _check_length(row_count: int) -> None:
    if row_count > limits.PAGE_ROWS:
        raise ZsheetError(messages.TOO_MANY_ROWS(count=row_count, most=limits.PAGE_ROWS))


def _merged_cells(grid: Grid, areas: Sequence[Area]) -> Cells:
    """Return the value of each cell that some merged areas cover, but for their first."""
    cells = padded(grid.cells, 1, 1)
    return {
        address: cells[top, left]
        for top, left, bottom, right in areas
        if top < cells.shape[0] and left < cells.shape[1]
        for address in product(range(top, bottom + 1), range(left, right + 1))
        if address != (top, left)
    }


def _line_widths(grid: Grid, header_row: int, edits: Cells, cells: Texts) -> Ints | None:
    """Return how many fields each line of an edited CSV file has; None for a workbook.

    A line that had too many still has, until an edit leaves nothing that has no header.
    """
    if grid.line_widths is None:
        return None
    header_width = grid.line_widths[max(header_row, 0)]
    widths = np.pad(
        grid.line_widths, (0, len(cells) - len(grid.cells)), constant_values=header_width
    )
    rows = np.unique([row for row, _ in edits])
    has_no_header = cells[max(header_row, 0)] == ""
    widths[rows[(cells[rows][:, has_no_header] == "").all(axis=1)]] = header_width
    new_width = max([index + 1 for row, index in edits if row == header_row], default=0)
    return np.asarray(widths + max(new_width - header_width, 0))
