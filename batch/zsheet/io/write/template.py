"""Write templates: sheets with a kind's input columns and example rows, made from the schemas."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import openpyxl
import pandas as pd
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import Outline, PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from zsheet.core.wording import render, suggestion
from zsheet.errors import ZsheetError
from zsheet.io.cells import choices_of
from zsheet.io.grid import column_letters
from zsheet.io.write.csv import write_csv
from zsheet.io.write.sight import SIDE_MARGIN_IN
from zsheet.io.write.whole_files import Writer, write_whole
from zsheet.messages import writing as messages
from zsheet.messages.message import Voice
from zsheet.parts.cables import cables
from zsheet_schemas.column import Column, Flag, SheetKind, Text
from zsheet_schemas.common import ID
from zsheet_schemas.design import LINE_TYPE, LINE_WORDS, NETWORK
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.stock import STOCK_TEMPLATE

_TEMPLATES = KINDS | {STOCK_TEMPLATE.name: STOCK_TEMPLATE}
_LAST_DROP_DOWN_ROW = 2000
# Fewer columns than this are not worth a group.
_LEAST_GROUPED = 5

_font = partial(Font, name="Calibri", size=11)
_WHITE = "FFFFFF"
_GREY = "808080"
_DARK_BLUE = "1F3864"
_LIGHT_BLUE = "DDEBF7"

# Widths are in characters.
_MIN_TEXT_WIDTH = 7
_MAX_CHOICE_WIDTH = 12
_WIDTH_MARGIN = 3
_GUIDE_TEXT_WIDTH = 105
_GUIDE_LIST_WIDTH = 24

_GUIDE_SHEET = "Guide"
_FIRST_LIST_COLUMN_INDEX = 2


def write_template(names: Sequence[str], path: Path, force: bool, voice: Voice) -> list[Path]:
    """Write a template for each named kind of sheet, and return the files written.

    With no names it is for `design`. Only `force` allows writing over a file that has content.
    """
    return write_unless_filled(_writers(_kinds_named(names or ["design"]), path, voice), force)


def write_unless_filled(writers: dict[Path, Writer], force: bool) -> list[Path]:
    """Write the files, and return them. Without `force`, none may have content already."""
    for target in writers:
        if target.is_file() and target.stat().st_size and not force:
            raise ZsheetError(messages.TEMPLATE_EXISTS(path=target))
    return write_whole(writers, [])


def _kinds_named(names: Sequence[str]) -> list[SheetKind]:
    """Return the kinds with these names, each once."""
    for name in names:
        if name.lower() not in _TEMPLATES:
            likely = suggestion(name, _TEMPLATES)
            raise ZsheetError(
                messages.TEMPLATE_KIND_UNKNOWN(name=name, suggestion=likely, kinds=list(_TEMPLATES))
            )
    distinct_names = dict.fromkeys(name.lower() for name in names)
    return [_TEMPLATES[name] for name in distinct_names]


def _writers(kinds: Sequence[SheetKind], path: Path, voice: Voice) -> dict[Path, Writer]:
    """Return a writer by path: of one workbook, or of a CSV file for each kind."""
    suffix = path.suffix.lower()
    if suffix == ".xlsx":
        return {path: partial(_write_workbook, kinds, voice)}
    if suffix != ".csv":
        raise ZsheetError(messages.TEMPLATE_FORMAT_UNKNOWN(path=path))
    writers: dict[Path, Writer] = {}
    for index, kind in enumerate(kinds):
        target = path if index == 0 else path.with_name(f"{path.stem}.{kind.name}.csv")
        writers[target] = partial(write_csv, [_examples(kind)])
    return writers


def _usual_columns(kind: SheetKind) -> list[Column]:
    """Return the main inputs, and then the id, the network and whatever the examples fill."""
    wanted = {ID, NETWORK}.union(*kind.examples)
    return list(dict.fromkeys((*kind.main, *(each for each in kind.inputs if each in wanted))))


def _input_columns(kind: SheetKind) -> list[Column]:
    """Return a kind's input columns, the usual ones first."""
    return list(dict.fromkeys((*_usual_columns(kind), *kind.inputs)))


def _examples(kind: SheetKind) -> pd.DataFrame:
    columns = _input_columns(kind)
    rows = [[example.get(column) for column in columns] for example in kind.examples]
    return pd.DataFrame(rows, columns=[column.name for column in columns], dtype=object)


def _drop_down_choices(column: Column) -> list[str]:
    """Return what a column's drop-down list offers; nothing if it has no list."""
    if column is LINE_TYPE:
        usual_cables = cables().medium.name[cables().usual]
        return [*usual_cables, *LINE_WORDS]
    if isinstance(column, Flag):
        return ["yes", "no"]
    return list(choices_of(column))


def _header_note(column: Column) -> str:
    description = column.description.replace("`", "")
    lines = [description] if description else []
    if column.unit:
        lines.append(f"Unit of a bare number: {column.unit}.")
    if column.default is not None:
        lines.append(f"Default: {column.default}.")
    return "\n".join(lines)


def _write_workbook(kinds: Sequence[SheetKind], voice: Voice, file: BinaryIO) -> None:
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.worksheets[0])
    sheets = [workbook.create_sheet(kind.name) for kind in kinds]
    guide = workbook.create_sheet(_GUIDE_SHEET)
    _write_instructions(guide, kinds, voice)
    list_ranges = _write_choice_lists(guide, kinds, voice)
    for sheet, kind in zip(sheets, kinds, strict=True):
        _write_sheet(sheet, kind, list_ranges)
    workbook.save(file)


def _write_instructions(guide: Worksheet, kinds: Sequence[SheetKind], voice: Voice) -> None:
    title = render(messages.GUIDE_TITLE, voice)
    instructions = render(messages.TEMPLATE_INSTRUCTIONS, voice).splitlines()
    descriptions = [f"{kind.name}: {kind.results.description}" for kind in kinds]
    for row, line in enumerate([title, *instructions, None, *descriptions], 1):
        guide.cell(row, 1, line)
    guide["A1"].font = _font(bold=True, size=13)
    guide.column_dimensions["A"].width = _GUIDE_TEXT_WIDTH
    guide.sheet_view.showGridLines = False
    _print_a_page_wide(guide)
    guide.print_area = f"A1:A{guide.max_row}"


def _write_choice_lists(
    guide: Worksheet, kinds: Sequence[SheetKind], voice: Voice
) -> dict[Column, str]:
    """Write each drop-down list into a column of the guide, and return their ranges.

    The lists need cells because Excel allows only 255 characters for one inside a validation rule.
    """
    columns = dict.fromkeys(column for kind in kinds for column in _input_columns(kind))
    with_choices = [column for column in columns if _drop_down_choices(column)]
    ranges = {}
    for index, column in enumerate(with_choices, _FIRST_LIST_COLUMN_INDEX):
        letter = column_letters(index)
        choices = _drop_down_choices(column)
        header = guide.cell(1, index + 1, render(messages.CHOICES_OF(name=column.name), voice))
        header.font = _font(bold=True, color=_GREY)
        for row, choice in enumerate(choices, 2):
            guide.cell(row, index + 1, choice).font = _font(color=_GREY)
        guide.column_dimensions[letter].width = _GUIDE_LIST_WIDTH
        ranges[column] = f"{_GUIDE_SHEET}!${letter}$2:${letter}${len(choices) + 1}"
    return ranges


def _write_sheet(sheet: Worksheet, kind: SheetKind, list_ranges: Mapping[Column, str]) -> None:
    for index, column in enumerate(_input_columns(kind)):
        _write_column(sheet, index, column, kind)
        if column in list_ranges:
            _add_drop_down(sheet, column_letters(index), list_ranges[column])
    sheet.freeze_panes = "A2"
    _collapse_columns(sheet, len(_usual_columns(kind)), len(_input_columns(kind)))
    _print_a_page_wide(sheet)
    sheet.print_title_rows = "1:1"


def _collapse_columns(sheet: Worksheet, start: int, stop: int) -> None:
    """Make a collapsed group of the columns from `start` up to `stop`, with its + before it."""
    if stop - start < _LEAST_GROUPED:
        return
    sheet.sheet_properties.outlinePr = Outline(summaryBelow=True, summaryRight=False)
    sheet.column_dimensions[column_letters(start - 1)].collapsed = True
    for index in range(start, stop):
        dimension = sheet.column_dimensions[column_letters(index)]
        dimension.outlineLevel = 1
        dimension.hidden = True
    sheet.sheet_format.outlineLevelCol = 1


def _print_a_page_wide(sheet: Worksheet) -> None:
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins.left = SIDE_MARGIN_IN
    sheet.page_margins.right = SIDE_MARGIN_IN


def _write_column(sheet: Worksheet, index: int, column: Column, kind: SheetKind) -> None:
    """Write a column's header and examples, and format the empty cells below them."""
    is_main = column in kind.main
    is_text = isinstance(column, Text)
    # As text, an id keeps its zeros and the package 0603 is not made 603.
    number_format = "@" if is_text else "General"
    alignment = Alignment(horizontal="left" if is_text else "center")

    header = sheet.cell(1, index + 1, column.name)
    header.font = _font(bold=True, color=_WHITE if is_main else _DARK_BLUE)
    header.fill = PatternFill("solid", fgColor=_DARK_BLUE if is_main else _LIGHT_BLUE)
    header.comment = Comment(_header_note(column), "zsheet", height=150, width=340)
    header.alignment = alignment

    values: list[Any] = [example.get(column) for example in kind.examples]
    for row, value in enumerate(values, 2):
        cell = sheet.cell(row, index + 1, value)
        cell.number_format = number_format
        cell.alignment = alignment

    choices = [choice[:_MAX_CHOICE_WIDTH] for choice in _drop_down_choices(column)]
    longest = max(len(str(each)) for each in (column.name, *values, *choices))
    dimension: Any = sheet.column_dimensions[column_letters(index)]
    dimension.width = _WIDTH_MARGIN + max(_MIN_TEXT_WIDTH, longest)
    dimension.number_format = number_format
    dimension.alignment = alignment


def _add_drop_down(sheet: Worksheet, letter: str, list_range: str) -> None:
    # Other spellings are read too, so a value that is not in the list is no error.
    rule = DataValidation(
        type="list", formula1=list_range, allow_blank=True, showErrorMessage=False
    )
    rule.add(f"{letter}2:{letter}{_LAST_DROP_DOWN_ROW}")
    sheet.add_data_validation(rule)
