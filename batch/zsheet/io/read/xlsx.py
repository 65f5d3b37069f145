"""Scan the XML of an xlsx file for what calamine does not tell.

It reads an error cell and a formula without a saved value as empty, so they would silently get a
default; it does not say that 0.01 was shown as 1 % or 145 as 145 MHz, or which rows are a table's
totals; and it reads a negative date or time as a time of day.
"""

import html
import re
import zipfile
from collections.abc import Callable, Iterator

from zsheet.errors import ZsheetError
from zsheet.io.grid import Area, CellAddress, column_index, read_area
from zsheet.io.read.number_formats import as_shown, changes_meaning
from zsheet.io.read.scan import Correction, SheetScan, check_extent
from zsheet.io.read.times import shows_time, time_shown
from zsheet.io.xlsx_package import (
    FORMULA_TAG,
    TRUE_VALUES_NAME,
    descendants,
    parse_part,
    parts_of_type,
    read_part,
    sheet_parts,
    workbook_part,
)
from zsheet.messages import sheets as messages

# A cell is written as <c r="B2" s="3" t="n"><f>A2*2</f><v>100</v></c>: its address, style, type,
# formula and value. Any tag may have a namespace prefix, as in <x:c>.
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})["']""")
_STYLE = re.compile(rb"""\bs=["'](\d+)""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")
_ERROR_TYPE = re.compile(rb""" t=["']e["']""")
_TEXT_TYPE = re.compile(rb"""\bt=["'](str|inlineStr)""")
_NON_NUMBER_TYPE = re.compile(rb"""\bt=["'][^n]""")
# The rest of a cell's tag, then perhaps a formula, then a minus: `><v>-`.
_UP_TO_MINUS = rb"[^<>]*>\s*(?:<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?\s*)?<(?:\w+:)?v>-"
_SHEET_DATA_TAG = re.compile(rb"<(\w+:)?sheetData")
# The address of a cell that has content: not <c r="B2"/>, nor <c r="B2"></c>.
_FILLED_ADDRESS = re.compile(
    rb"""c (?:[^<>]*? )?r=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*?(?<!/)>(?!</)"""
)
# An address past column Z, or with a row of eight digits or more.
_FAR_ADDRESS = re.compile(rb"""r=["'](?:[A-Za-z]{2}|[A-Z]\d{8})""")
_CALCULATE_ON_LOAD = re.compile(rb'fullCalcOnLoad="(1|true)"')
_FROM_1904 = re.compile(rb"""date1904=["'](1|true)""")

# The built-in formats of percentages, dates and times, by id, as far as reading tells them apart.
_BUILT_IN_FORMATS = {
    **dict.fromkeys(("9", "10"), "0%"),
    **dict.fromkeys(("14", "15", "16", "17", "22"), "yyyy-mm-dd"),
    **dict.fromkeys(("18", "19", "20", "21", "45", "47"), "h:mm:ss"),
}
# How far before a match the start of its cell is looked for.
_CELL_START_BYTES = 1000
_LARGE_SHEET_CELLS = 500_000

# A cell's address, or None if it has none, and what the cell really holds.
_Corrections = Iterator[tuple[CellAddress | None, Correction]]


def scan_xlsx(package: zipfile.ZipFile) -> dict[str, SheetScan]:
    """Return the scan of each sheet, by its name. Raise ZsheetError if one is too large."""
    sheets = sheet_parts(package)
    # zipfile holds each part to the size that it declares and calamine does not, so read them all.
    for part in set(package.namelist()) - set(sheets.values()):
        package.read(part)
    formats = _number_formats(package)
    uncalculated = is_uncalculated(package)
    from_1904 = bool(_FROM_1904.search(read_part(package, workbook_part(package))))
    scans = {}
    for name, part in sheets.items():
        xml = read_part(package, part)
        _check_sheet_extent(name, xml)
        corrections = _find_corrections(name, xml, formats, uncalculated, from_1904)
        scans[name] = SheetScan(corrections, totals_rows=_totals_rows(package, part))
    return scans


def is_uncalculated(package: zipfile.ZipFile) -> bool:
    """Return whether a program that does not calculate wrote the file.

    Some such programs save 0 as the value of every formula.
    """
    xml = read_part(package, workbook_part(package))
    return bool(_CALCULATE_ON_LOAD.search(xml)) and TRUE_VALUES_NAME.encode() not in xml


def _number_formats(package: zipfile.ZipFile) -> list[str]:
    """Return the number format of each cell style; empty text for a built-in one of no note."""
    codes = []
    for part in parts_of_type(package, workbook_part(package), "styles"):
        styles = parse_part(package, part)
        formats = _BUILT_IN_FORMATS | {
            number_format.get("numFmtId", ""): number_format.get("formatCode", "")
            for number_format in descendants(styles, "numFmt")
        }
        for style in styles.iterfind("{*}cellXfs/{*}xf"):
            codes.append(formats.get(style.get("numFmtId", "0"), ""))
    return codes


def _totals_rows(package: zipfile.ZipFile, sheet_part: str) -> list[Area]:
    """Return the area of each totals row that a sheet's Excel tables declare."""
    areas = []
    for part in parts_of_type(package, sheet_part, "table"):
        table = parse_part(package, part)
        if row_count := int(table.get("totalsRowCount", 0)):
            _, left, bottom, right = read_area(table.attrib["ref"])
            areas.append((bottom + 1 - row_count, left, bottom, right))
    return areas


def _check_sheet_extent(name: str, xml: bytes) -> None:
    """Raise ZsheetError if a sheet is too large or too sparse to read."""
    filled_cells = xml.count(b"c>")
    # A large sheet that stays within column Z cannot be much larger than it is full.
    if filled_cells > _LARGE_SHEET_CELLS and not _FAR_ADDRESS.search(xml):
        return
    lowest_letters = b"A"
    lowest_number = 1
    rightmost_letters = b"A"
    rightmost_number = 1
    for match in _FILLED_ADDRESS.finditer(xml):
        letters = match[1].upper()
        row_number = int(match[2])
        if row_number > lowest_number:
            lowest_letters = letters
            lowest_number = row_number
        # By length first, so that AA comes after Z.
        if (len(letters), letters) > (len(rightmost_letters), rightmost_letters):
            rightmost_letters = letters
            rightmost_number = row_number
    lowest = _cell_address(lowest_letters, lowest_number)
    rightmost = _cell_address(rightmost_letters, rightmost_number)
    check_extent(name, filled_cells, lowest, rightmost)


def _find_corrections(
    name: str, xml: bytes, formats: list[str], uncalculated: bool, from_1904: bool
) -> dict[CellAddress, Correction]:
    """Return what to put in place of what calamine reads: `1%`, `=B2*2`, `#DIV/0!`."""
    corrections = dict(_formatted_numbers(xml, formats))
    corrections.update(_negative_times(xml, formats, from_1904))
    corrections.update(_unsaved_formulas(xml, uncalculated))
    corrections.update(_errors(xml))
    if None in corrections:
        raise ZsheetError(messages.CELLS_WITHOUT_ADDRESSES(sheet=name))
    return {address: cell for address, cell in corrections.items() if address is not None}


def _formatted_numbers(xml: bytes, formats: list[str]) -> _Corrections:
    for address, number, code in _numbers_in_formats(xml, formats, changes_meaning):
        yield address, as_shown(number, code)


def _negative_times(xml: bytes, formats: list[str], from_1904: bool) -> _Corrections:
    for address, days, code in _numbers_in_formats(xml, formats, shows_time, _UP_TO_MINUS):
        yield address, time_shown(days, code, from_1904)


def _numbers_in_formats(
    xml: bytes, formats: list[str], is_wanted: Callable[[str], bool], after_style: bytes = b""
) -> Iterator[tuple[CellAddress | None, float, str]]:
    """Yield the address, value and format of each number whose format is wanted.

    `after_style` is a pattern for what must follow the cell's style.
    """
    styles = [b"%d" % index for index, code in enumerate(formats) if is_wanted(code)]
    if not styles:
        return
    pattern = re.compile(rb""" s=["'](?:%s)["']""" % b"|".join(styles) + after_style)
    for address, attributes, content in _cells_holding(xml, pattern):
        style = _STYLE.search(attributes)
        value = _VALUE.search(content)
        if style and value and not _NON_NUMBER_TYPE.search(attributes):
            yield address, float(value[1]), formats[int(style[1])]


def _unsaved_formulas(xml: bytes, uncalculated: bool) -> _Corrections:
    for address, attributes, content in _cells_holding(xml, FORMULA_TAG):
        value = _VALUE.search(content)
        if value is None:
            # A formula that gave empty text has no value either.
            is_unsaved = not _TEXT_TYPE.search(attributes)
        else:
            is_unsaved = uncalculated and value[1] == b"0"
        formula = _FORMULA.search(content)
        if formula and is_unsaved:
            yield address, "=" + html.unescape(formula[1].decode(errors="replace"))


def _errors(xml: bytes) -> _Corrections:
    for address, _, content in _cells_holding(xml, _ERROR_TYPE):
        value = _VALUE.search(content)
        error = value[1].decode(errors="replace") if value else "#VALUE!"
        yield address, error


def _cells_holding(
    xml: bytes, pattern: re.Pattern[bytes]
) -> Iterator[tuple[CellAddress | None, bytes, bytes]]:
    """Yield the address, attributes and content of each cell in which `pattern` is found.

    Few cells match, so it finds each match first and then the cell around it.
    """
    sheet_data = _SHEET_DATA_TAG.search(xml)
    namespace = sheet_data[1] if sheet_data and sheet_data[1] else b""
    cell_tag = b"<" + namespace + b"c"
    for hit in pattern.finditer(xml):
        earliest = max(0, hit.start() - _CELL_START_BYTES)
        start = max(
            xml.rfind(cell_tag + b" ", earliest, hit.end()),
            xml.rfind(cell_tag + b">", earliest, hit.end()),
        )
        cell = _CELL.match(xml, start) if start >= 0 else None
        if cell and cell.end() >= hit.end():
            attributes, content = cell.groups(b"")
            yield _address_in(attributes), attributes, content


def _address_in(attributes: bytes) -> CellAddress | None:
    address = _ADDRESS.search(attributes)
    return _cell_address(address[1], int(address[2])) if address else None


def _cell_address(letters: bytes, row_number: int) -> CellAddress:
    return row_number - 1, column_index(letters.decode())
