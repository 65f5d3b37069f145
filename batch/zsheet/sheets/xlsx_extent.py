"""How far an xlsx sheet's cells reach, from its XML."""

import re

from zsheet.sheets.book import column_index
from zsheet.sheets.sparseness import check_extent

# The address of a cell that has content.
_ADDRESS = re.compile(rb"""c (?:[^<>]*? )?r=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*?(?<!/)>(?!</)""")


def check_xlsx_extent(name: str, xml: bytes) -> None:
    cells = xml.count(b"c>")
    # A large sheet that stays within column Z cannot be much larger than it is full.
    if cells > 500_000 and not re.search(rb"""r=["'](?:[A-Za-z]{2}|[A-Z]\d{8})""", xml):
        return
    lowest, rightmost = (b"A", 1), (b"A", 1)
    for match in _ADDRESS.finditer(xml):
        letters, row = match[1].upper(), int(match[2])
        if row > lowest[1]:
            lowest = letters, row
        if (len(letters), letters) > (len(rightmost[0]), rightmost[0]):
            rightmost = letters, row
    check_extent(name, cells, *((row - 1, column_index(letters.decode())) for letters, row in (lowest, rightmost)))
