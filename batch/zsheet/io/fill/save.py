"""Save the copy that `zsheet fill` makes, keeping all that it can of the user's file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from zsheet.core.progress import report
from zsheet.errors import ZsheetError
from zsheet.io.book import Book, Notice
from zsheet.io.fill.added_sheets import EarlierSheet
from zsheet.io.fill.placement import Placement, place_results
from zsheet.io.fill.ranges import excel_tables
from zsheet.io.fill.results import fill_workbook
from zsheet.io.fill.workbook import Workbook, open_workbook
from zsheet.io.grid import Area, cell_address, cell_text, padded
from zsheet.io.write.output import RESERVED_SHEET_NAME, OutputSheet
from zsheet.io.write.save import foreseen_files, foreseen_orders, order_writers, save_sheets
from zsheet.io.write.views import in_view
from zsheet.io.write.whole_files import write_whole
from zsheet.io.xlsx_package import MAP_NAME_PREFIX, mapping_as_names
from zsheet.messages import writing as messages
from zsheet.messages.message import Message
from zsheet.messages.running import WRITING
from zsheet.options import Options
from zsheet_schemas.tables import GENERATED

# A workbook's suffix, by what its content type contains. Any other is `.xlsx`.
_SUFFIX_BY_CONTENT_TYPE = {
    "sheet.macroEnabled": ".xlsm",
    "template.macroEnabled": ".xltm",
    "template.main": ".xltx",
}
_SIGNATURES = "_xmlsignatures/"


def files_of_copy(book: Book, path: Path | None, force: bool, options: Options) -> list[Path]:
    """Return the files that `save_filled` will write, or raise ZsheetError, before any solving."""
    workbook = open_workbook(book)
    path = _checked_path(book, workbook, path, force)
    if workbook is None:
        return foreseen_files(path, book, options)
    return [path, *foreseen_orders(path, options)]


def save_filled(
    book: Book, sheets: Sequence[OutputSheet], path: Path | None, options: Options, force: bool
) -> list[Path]:
    """Write a copy of the user's file with the results in it, and return the files written.

    `force` goes on even where something would be lost.
    """
    report(WRITING)
    workbook = open_workbook(book)
    placements = {
        sheet.name: place_results(
            sheet, book.mapping, force, _table_areas(workbook, sheet), options
        )
        for sheet in sheets
        if sheet.table and sheet.length
    }
    path = _checked_path(book, workbook, path, force)

    if workbook is None:
        notes = _notes_on_formulas(placements.values()) if book.dialect else []
        if options.mapping:
            notes.append(messages.FILL_FORGETS_MAP)
        book.notices += [Notice("", None, "", note) for note in notes]
        grids = [_as_filled_grid(sheet, placements.get(sheet.name)) for sheet in sheets]
        return save_sheets(in_view(grids, options), path, book)

    added = in_view([sheet for sheet in sheets if sheet.layout in GENERATED], options)
    earlier = {
        name: EarlierSheet(book.generated[name], grid)
        for name, grid in book.generated_grids.items()
    }
    notes = fill_workbook(workbook, list(placements.values()), added, earlier, force)
    notes += [
        messages.FILL_SHEET_NAME_RESERVED(sheet=name)
        for name in workbook.sheet_parts
        if name.casefold() == RESERVED_SHEET_NAME
    ]
    book.notices += [Notice("", None, "", note) for note in notes]
    hidden_names = dict(mapping_as_names(book.mapping))
    if hidden_names:
        workbook.define_hidden_names(MAP_NAME_PREFIX, hidden_names)
    return write_whole(
        {path: workbook.write, **order_writers(sheets, path, book)}, book.input_paths
    )


def _checked_path(book: Book, workbook: Workbook | None, path: Path | None, force: bool) -> Path:
    """Return the copy's path. Raise ZsheetError if it cannot keep what the user's file has."""
    assert book.path is not None
    suffix = _suffix_of_copy(book, workbook)
    path = path or book.path.with_name(f"{book.path.stem}.filled{suffix}")
    if workbook is None:
        # Only CSV loses nothing if just the values are kept.
        if not (book.dialect or force):
            raise ZsheetError(messages.FILL_NOT_XLSX(path=book.path))
    elif path.suffix.lower() != suffix:
        if suffix.endswith("m"):
            raise ZsheetError(messages.FILL_LOSES_MACROS(path=path, suffix=suffix))
        raise ZsheetError(messages.FILL_WRONG_SUFFIX(path=path, suffix=suffix))
    elif not force and any(part.startswith(_SIGNATURES) for part in workbook.package.namelist()):
        raise ZsheetError(messages.FILL_LOSES_SIGNATURE(path=book.path))
    return path


def _table_areas(workbook: Workbook | None, sheet: OutputSheet) -> list[Area]:
    """Return the areas of the Excel tables on the sheet that an enriched one was read from."""
    assert sheet.table is not None and sheet.table.grid is not None
    if workbook is None:
        return []
    return [table.area for table in excel_tables(workbook, sheet.table.grid.name)]


def _suffix_of_copy(book: Book, workbook: Workbook | None) -> str:
    if workbook is None:
        return ".csv" if book.dialect else ".xlsx"
    content_type = workbook.content_type()
    for marker, suffix in _SUFFIX_BY_CONTENT_TYPE.items():
        if marker in content_type:
            return suffix
    return ".xlsx"


def _notes_on_formulas(placements: Iterable[Placement]) -> list[Message]:
    """Name the first formula of a CSV file, whose copy holds it as text like any other."""
    found = (np.argwhere(each.grid.cells.astype("U1") == "=").tolist() for each in placements)
    return [messages.FILL_FORMULAS_AS_TEXT(cell=cell_address(*each[0])) for each in found if each]


def _as_filled_grid(sheet: OutputSheet, placement: Placement | None) -> OutputSheet:
    """Return a sheet cell for cell as it was read, with the results put in."""
    if placement is None:
        return sheet
    width = max(target.column_index for target in placement.targets) + 1
    cells = padded(placement.grid.cells, width=width)

    header_row = placement.extent.header_row
    for index, header in (placement.renamed | placement.retitled).items():
        cells[header_row, index] = header
    for target in placement.new_targets:
        cells[header_row, target.column_index] = target.header
    for row, target, value in placement.cells():
        cells[row, target.column_index] = value
    # No formula can read a column here, so one that the view does not have can go.
    around = np.delete(cells, [header_row, *placement.extent.rows], axis=0)
    has_only_results = [
        index for index in placement.surplus_indices if not any(map(cell_text, around[:, index]))
    ]
    cells = np.delete(cells, has_only_results, axis=1)
    return replace(sheet.with_frame(pd.DataFrame(cells)), layout=None, table=None)
