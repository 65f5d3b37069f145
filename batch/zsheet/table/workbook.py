"""Write a table's workbook: a sheet for each network, ruled and paged for printing."""

import io
import math
import textwrap
from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import Any, BinaryIO

import openpyxl
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from zsheet.core.wording import render
from zsheet.io.grid import column_letters
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.xlsx import write_xlsx
from zsheet.messages import table as messages
from zsheet.table import pages
from zsheet.table.content import Content, PrintedColumn
from zsheet.table.pages import Piece

_DARK_BLUE = "1F3864"
_font = partial(Font, name="Calibri", size=10)
_PLAIN = _font()
_BOLD = _font(bold=True)
_TITLE = _font(bold=True, size=14, color=_DARK_BLUE)
_GROUP_TITLE = _font(bold=True, size=11, color=_DARK_BLUE)
_HEADER = _font(bold=True, size=9, color=_DARK_BLUE)
_REMARK = _font(italic=True, color="595959")
_NOTE = _font(size=9, color="595959")
_HEADER_FILL = PatternFill("solid", fgColor="EAF0F8")
_HEAVY_RULE = Side("medium", color=_DARK_BLUE)
_RULE = Side("thin", color=_DARK_BLUE)
_FAINT_RULE = Side("thin", color="D0D0D0")
_NO_RULE = Side()
_CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
_HEADER_ALIGNMENT = Alignment(horizontal="center", vertical="bottom", wrap_text=True)
_RIGHT = Alignment(horizontal="right", vertical="center")
_LEFT = Alignment(horizontal="left", vertical="center", indent=1)
_PROSE = Alignment(vertical="top", wrap_text=True)
# A faint rule after so many lines leads the eye across.
_LINES_IN_BAND = 5

_TITLE_PT = 21
_GROUP_TITLE_PT = 18
_NOTE_LINE_PT = 12
_GAP_PT = 12
# Left free in a row of text.
_LEADING_PT = 3
# Widths are in characters. One is at least this wide, and a note has so many letters to each.
_CHARACTER_PT = 5.25
_LETTERS_PER_CHARACTER = 1.2
_LEAST_FIELD_WIDTH = 8
_LEAST_SHEET_WIDTH = 80


def write_workbook(
    contents: Sequence[Content], bom: OutputSheet | None, command: str, file: BinaryIO
) -> None:
    """Write the sheets, and then the BOM if there is one. `command` is how to make them again."""
    if bom is None:
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.worksheets[0])
    else:
        workbook = _workbook_of(bom)
    for index, content in enumerate(contents):
        _SheetWriter(workbook.create_sheet(content.name, index), content, command).write()
    workbook.active = 0
    workbook.save(file)


def _workbook_of(bom: OutputSheet) -> openpyxl.Workbook:
    """Return a workbook that holds the BOM as `run` writes it."""
    written = io.BytesIO()
    write_xlsx([bom], written)
    workbook = openpyxl.load_workbook(written)
    sheet = workbook.worksheets[0]
    sheet.sheet_view.tabSelected = False
    sheet.print_title_rows = "1:1"
    _set_page(sheet, is_landscape=True)
    return workbook


def _set_page(sheet: Worksheet, is_landscape: bool) -> None:
    """Print a sheet one page wide. The paper's size is left to the printer."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth = 1
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "landscape" if is_landscape else "portrait"
    sheet.print_options.horizontalCentered = True
    sheet.page_margins = PageMargins(
        left=pages.SIDE_MARGIN_INCHES,
        right=pages.SIDE_MARGIN_INCHES,
        top=pages.TOP_MARGIN_INCHES,
        bottom=pages.BOTTOM_MARGIN_INCHES,
        header=0.3,
        footer=0.3,
    )
    footer: Any = sheet.oddFooter
    footer.center.text = "&P / &N"


def _widths(fields: Sequence[PrintedColumn]) -> list[float]:
    """Return widths that fit each column's figures and its header's words, and fill the page."""
    widths = []
    for field in fields:
        longest_word = max(map(len, field.heading.split()))
        widths.append(max(field.figures.width + 2, longest_word + 1, _LEAST_FIELD_WIDTH))
    stretch = max(1, _LEAST_SHEET_WIDTH / sum(widths))
    return [width * stretch for width in widths]


def _header_lines(field: PrintedColumn, width: float) -> list[str]:
    """Return a header broken to fit its column, with the unit on a line of its own."""
    name, bracket, unit = field.heading.partition("(")
    return [*textwrap.wrap(name, math.floor(width)), *([bracket + unit] if unit else [])]


def _centring(field: PrintedColumn, width: float) -> str:
    """Return the end of a number format that moves a column's figures in from its right edge.

    An indent would do, but LibreOffice drops it where the format changes from cell to cell.
    """
    return "_0" * math.floor((width - field.figures.width) / 2)


class _SheetWriter:
    """Writes one network's sheet, from the top down."""

    def __init__(self, sheet: Worksheet, content: Content, command: str) -> None:
        self._sheet = sheet
        self._content = content
        made_with = render(messages.MADE_WITH(command=command), content.voice)
        self._legend = [*content.legend, made_with]
        self._fields = [field for group in content.groups for field in group.fields]
        self._widths = _widths(self._fields)
        self._headers = list(map(_header_lines, self._fields, self._widths))
        self._headers_pt = _NOTE_LINE_PT * max(map(len, self._headers)) + _LEADING_PT
        self._centrings = list(map(_centring, self._fields, self._widths))
        # Columns count from 1. These are the last of each group.
        self._group_ends = list(accumulate(len(group.fields) for group in content.groups))
        self._row = 0

    def write(self) -> None:
        """Write every page, with the legend at the foot of each."""
        sheet = self._sheet
        sheet.sheet_view.showGridLines = False
        for index, width in enumerate(self._widths):
            sheet.column_dimensions[column_letters(index)].width = width
        paper = pages.paper_for(sum(self._widths) * _CHARACTER_PT)
        _set_page(sheet, paper.is_landscape)

        titles_pt = _TITLE_PT + self._prose_pt(self._content.circuit) + _GROUP_TITLE_PT
        head_pt = titles_pt + self._headers_pt + _GAP_PT
        page_pt = paper.height_pt - sum(map(self._prose_pt, self._legend))
        blocks = [block.lines for block in self._content.blocks]
        line_pt = pages.line_height_pt(max(map(len, blocks)), page_pt - head_pt)
        for page in pages.paginate(blocks, page_pt, head_pt, line_pt):
            if self._row:
                sheet.row_breaks.append(Break(id=self._row))
            for piece in page:
                self._write_piece(piece, line_pt)
            for note in self._legend:
                self._write_prose(note)

    def _prose_pt(self, text: str) -> float:
        letters = math.floor(sum(self._widths) * _LETTERS_PER_CHARACTER)
        return _NOTE_LINE_PT * len(textwrap.wrap(text, letters)) + _LEADING_PT

    def _start_row(self, height_pt: float) -> None:
        self._row += 1
        self._sheet.row_dimensions[self._row].height = height_pt

    def _put(self, column: int, value: Any, font: Font, alignment: Alignment | None = None) -> Any:
        cell = self._sheet.cell(self._row, column, value)
        cell.font = font
        if alignment is not None:
            cell.alignment = alignment
        return cell

    def _merge(self, first: int, last: int) -> None:
        if last > first:
            self._sheet.merge_cells(None, self._row, first, self._row, last)

    def _rule(self, top: Side = _NO_RULE, bottom: Side = _NO_RULE, is_open: bool = False) -> None:
        """Rule the row, and part its groups. An open row is parted only from its first group."""
        ends = self._group_ends[:1] if is_open else self._group_ends[:-1]
        inside = Border(top=top, bottom=bottom)
        at_end = Border(top=top, bottom=bottom, right=_RULE)
        for column in range(1, len(self._fields) + 1):
            if column in ends:
                self._sheet.cell(self._row, column).border = at_end
            elif top.style or bottom.style:
                self._sheet.cell(self._row, column).border = inside

    def _write_prose(self, text: str) -> None:
        self._start_row(self._prose_pt(text))
        self._put(1, text, _NOTE, _PROSE)
        self._merge(1, len(self._fields))

    def _write_piece(self, piece: Piece, line_pt: float) -> None:
        block = self._content.blocks[piece.block_index]
        title = block.title
        if piece.lines.start != block.lines.start:
            title = render(messages.CONTINUED(title=title), self._content.voice)
        self._start_row(_TITLE_PT)
        self._put(1, title, _TITLE)
        self._write_prose(self._content.circuit)
        self._write_headers()
        for count, line in enumerate(piece.lines, 1):
            self._start_row(line_pt)
            self._write_line(line)
            bottom = _NO_RULE if count % _LINES_IN_BAND else _FAINT_RULE
            if count == len(piece.lines):
                bottom = _HEAVY_RULE
            self._rule(bottom=bottom, is_open=bool(self._content.remarks[line]))
        self._start_row(_GAP_PT)

    def _write_headers(self) -> None:
        self._start_row(_GROUP_TITLE_PT)
        for group, last in zip(self._content.groups, self._group_ends, strict=True):
            first = last - len(group.fields) + 1
            self._put(first, group.title or None, _GROUP_TITLE, _CENTRED).fill = _HEADER_FILL
            self._merge(first, last)
        self._rule(top=_HEAVY_RULE)
        # A merged cell is drawn with the border of its first.
        for last in self._group_ends[:-1]:
            self._sheet.cell(self._row, last + 1).border = Border(top=_HEAVY_RULE, left=_RULE)

        self._start_row(self._headers_pt)
        for column, lines in enumerate(self._headers, 1):
            self._put(column, "\n".join(lines), _HEADER, _HEADER_ALIGNMENT).fill = _HEADER_FILL
        self._rule(bottom=_RULE)

    def _write_line(self, line: int) -> None:
        remark = self._content.remarks[line]
        key_count = self._group_ends[0]
        for column, field in enumerate(self._fields[:key_count] if remark else self._fields, 1):
            font = _BOLD if column <= key_count else _PLAIN
            cell = self._put(column, field.figures.values[line], font, _RIGHT)
            cell.number_format = field.figures.number_formats[line] + self._centrings[column - 1]
        if remark:
            # It runs on over the empty cells to its right.
            self._put(key_count + 1, remark, _REMARK, _LEFT)
