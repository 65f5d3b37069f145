"""What a scan of a workbook adds to its cells, and the check of a sheet's size."""

from dataclasses import dataclass, field

from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.io.grid import Area, CellAddress, NumberWithUnit, Percentage, cell_address
from zsheet.io.read.times import Time
from zsheet.messages import sheets as messages

# What a cell really holds: an error (`#DIV/0!`), a formula with no value (`=B2*2`), a percentage,
# a number with a unit, or a time.
Correction = str | Percentage | NumberWithUnit | Time | float

# A grid takes memory for its empty cells too, so a large one must not be nearly all empty.
AREA_ALWAYS_ALLOWED = 3_000_000
AREA_PER_FILLED_CELL = 50


@dataclass
class SheetScan:
    """What to put in place of the cells that calamine misreads, and the areas of note."""

    corrections: dict[CellAddress, Correction] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    totals_rows: list[Area] = field(default_factory=list)


def check_extent(name: str, filled_cells: int, lowest: CellAddress, rightmost: CellAddress) -> None:
    """Raise ZsheetError if a sheet's lowest and rightmost cells make it too large or too sparse."""
    height = lowest[0] + 1
    width = rightmost[1] + 1
    if width > limits.COLUMNS:
        cell = cell_address(*rightmost)
        raise ZsheetError(messages.SHEET_TOO_WIDE(sheet=name, cell=cell, most=limits.COLUMNS))
    area_for_cells = max(AREA_ALWAYS_ALLOWED, AREA_PER_FILLED_CELL * filled_cells)
    if height * width > min(limits.SHEET_AREA, area_for_cells):
        limit = limits.SHEET_AREA if filled_cells > AREA_ALWAYS_ALLOWED else AREA_ALWAYS_ALLOWED
        cell = cell_address(*lowest)
        raise ZsheetError(messages.SHEET_TOO_LARGE(sheet=name, cell=cell, most=limit))
