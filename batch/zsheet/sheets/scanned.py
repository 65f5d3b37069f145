"""What a scan of a workbook's XML adds to the cells that calamine reads."""

from dataclasses import dataclass, field
from typing import Any

from zsheet.sheets.book import Area


@dataclass
class Scanned:
    """What to put in place of the cells that calamine reads, and the merged areas."""

    corrections: dict[tuple[int, int], Any] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
