"""The `--map` that a filled copy remembers, as hidden defined names. Spreadsheets keep those when they save."""

import zipfile
from collections.abc import Iterator, Mapping
from xml.etree import ElementTree

from zsheet.sheets.xlsx_package import children, workbook_part

PREFIX = "zsheet_map_"
# The longest text that Excel allows in a formula.
_CHARACTERS = 255


def as_names(mapping: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each name and its formula, such as `"Series R=r2_ohm"`."""
    for number, (header, result) in enumerate(mapping.items(), 1):
        pair = f"{' '.join(header.split())}={result}"
        if pair.isprintable() and len(pair) <= _CHARACTERS:
            yield f"{PREFIX}{number}", '"' + pair.replace('"', '""') + '"'


def remembered_mapping(package: zipfile.ZipFile) -> dict[str, str]:
    names = children(ElementTree.fromstring(package.read(workbook_part(package))), "definedName")
    formulas = (each.text or "" for each in names if each.get("name", "").startswith(PREFIX))
    pairs = (formula[1:-1].replace('""', '"').rpartition("=") for formula in formulas)
    return {header: result for header, _, result in pairs if header}
