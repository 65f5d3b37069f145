"""Read a workbook of any format.

Calamine reads xlsx, xlsm and ods, about ten times as fast as openpyxl. It takes error cells for
empty and aborts on a huge extent, so the XML is scanned first, and xls goes to xlrd.
"""

import io
import zipfile
from contextlib import suppress

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    SheetMetadata,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.io.grid import Grid, padded, rectangle
from zsheet.io.read.ods import scan_ods
from zsheet.io.read.scan import SheetScan
from zsheet.io.read.xlsx import scan_xlsx
from zsheet.io.xlsx_package import is_all_utf8, remembered_mapping, repacked, workbook_part
from zsheet.messages import sheets as messages

# The first bytes of an xlsx or ods file.
ZIP_SIGNATURE = b"PK\x03\x04"
# The first bytes of an xls file, and of an xlsx file with a password.
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"

_ENCRYPTED_STREAM_NAME = "EncryptedPackage".encode("utf-16-le")
_UNPACKED_BYTES_ALWAYS_ALLOWED = 30_000_000
# A real sheet packs to about a tenth of its size.
_MAX_COMPRESSION_RATIO = 60


def read_workbook(data: bytes) -> tuple[list[Grid], dict[str, str]]:
    """Return a workbook's sheets, and the `--map` that it remembers."""
    is_ole = data.startswith(OLE_SIGNATURE)
    if is_ole and _ENCRYPTED_STREAM_NAME in data:
        raise ZsheetError(messages.WORKBOOK_PROTECTED)
    try:
        if is_ole:
            from zsheet.io.read.xls import read_xls

            return read_xls(data), {}
        return _read_package(data)
    except (ZsheetError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file fails anywhere in four parsers, each in its own way.
    # A Rust panic is not even an Exception.
    except BaseException as fault:
        reason = str(fault).lower()
        if "encrypted" in reason or "password" in reason:
            raise ZsheetError(messages.WORKBOOK_PROTECTED) from None
        raise ZsheetError(messages.WORKBOOK_DAMAGED) from fault


def _read_package(data: bytes) -> tuple[list[Grid], dict[str, str]]:
    """Return the sheets of an xlsx or ods file, and the `--map` that it remembers."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        _check_unpacked_size(package, len(data))
        scans, mapping = _scan_package(package)
        # Calamine refuses what spreadsheets let pass: UTF-16, a used range such as A0:C2, and a
        # zip whose two records of a part differ.
        if is_all_utf8(package):
            with suppress(CalamineError):
                return _read_sheets(data, scans), mapping
        return _read_sheets(repacked(package), scans), mapping


def _scan_package(package: zipfile.ZipFile) -> tuple[dict[str, SheetScan], dict[str, str]]:
    """Return the scan of each sheet of an xlsx or ods file, and the `--map` that it remembers."""
    is_ods = "content.xml" in package.namelist()
    if is_ods:
        if b"encryption-data" in package.read("META-INF/manifest.xml"):
            raise ZsheetError(messages.WORKBOOK_PROTECTED)
        return scan_ods(package), {}
    if "encrypted-package" in package.namelist():
        raise ZsheetError(messages.WORKBOOK_PROTECTED)
    if workbook_part(package).endswith(".bin"):
        raise ZsheetError(messages.WORKBOOK_IS_XLSB)
    return scan_xlsx(package), remembered_mapping(package)


def _check_unpacked_size(package: zipfile.ZipFile, packed_bytes: int) -> None:
    """Raise ZsheetError if the zip unpacks to too much, in all or for its own size."""
    unpacked_bytes = sum(member.file_size for member in package.infolist())
    plausible_bytes = max(_UNPACKED_BYTES_ALWAYS_ALLOWED, _MAX_COMPRESSION_RATIO * packed_bytes)
    limit_bytes = min(limits.UNPACKED_BYTES, plausible_bytes)
    if unpacked_bytes > limit_bytes:
        raise ZsheetError(
            messages.WORKBOOK_TOO_LARGE(size_mb=unpacked_bytes / 1e6, most_mb=limit_bytes / 1e6)
        )


def _read_sheets(data: bytes, scans: dict[str, SheetScan]) -> list[Grid]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        return [
            _read_sheet(workbook, metadata, scans[metadata.name])
            for metadata in workbook.sheets_metadata
            if metadata.typ == SheetTypeEnum.WorkSheet
        ]


def _read_sheet(workbook: CalamineWorkbook, metadata: SheetMetadata, scan: SheetScan) -> Grid:
    """Return a sheet as calamine reads it, with the scan's corrections."""
    sheet = workbook.get_sheet_by_name(metadata.name)
    cells = rectangle(sheet.to_python(skip_empty_area=False))
    if scan.corrections:
        # A cell that calamine took for empty may lie outside its rectangle.
        last_row, last_column = np.max(list(scan.corrections), axis=0)
        cells = padded(cells, height=last_row + 1, width=last_column + 1)
        for address, correction in scan.corrections.items():
            cells[address] = correction
    merged = scan.merged or [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
    hidden = metadata.visible != SheetVisibleEnum.Visible
    return Grid(metadata.name, cells, hidden, merged, totals_rows=scan.totals_rows)
