"""Read a chip's size, in inches or in millimetres, as the code in inches that zsheet uses."""

import re
from functools import lru_cache

# The codes in inches, each with its code in millimetres.
_METRIC_CODES = {
    "01005": "0402", "0201": "0603", "0402": "1005", "0603": "1608", "0805": "2012", "0806": "2016",
    "1008": "2520", "1206": "3216", "1210": "3225", "1812": "4532", "2010": "5025", "2220": "5750",
    "2512": "6332",
}  # fmt: skip
_INCH_CODES = {metric: inch for inch, metric in _METRIC_CODES.items()} | {"6432": "2512"}
# A pattern for any of the codes. 2200 and 3300 are values, and none of these is a usual one.
SIZE_CODE = "|".join(sorted({*_METRIC_CODES, *_INCH_CODES}))

# `0603`, `0603Metric` or `RESC0603X26N`: any start of a name by IPC-7351, which is in millimetres,
# the code, and any word that says so.
_SIZE = re.compile(
    rf"((?:RES|CAP|IND)C)?(?<![\d.])({SIZE_CODE})(?!\d|\.\d)([ _]?metric|m\b)?", re.IGNORECASE
)
# `Metric 0603`, with no code before it to which the word could belong.
_STARTS_METRIC = re.compile(r"\W*metric", re.IGNORECASE)
# `Package (metric)` or `Size (mm)`, but not `Size (inch/mm)`.
_METRIC_HEADER = re.compile(r"(?!.*(?:inch|imperial)).*(?:m[eé]tri[cs]|\bmm\b)", re.IGNORECASE)
# `CASE-A-3216-18` or `EIA-3216-18`: a moulded tantalum capacitor, which is no chip of that size.
MOULDED_CASE = re.compile(r"(?:case-[a-z]|eia)-\d{4}-\d\d", re.IGNORECASE)


def under_header(text: str, header: str) -> str:
    """Return a package's text, marked as metric if it is a size and its header says so."""
    if not _METRIC_HEADER.match(header):
        return text
    # A spreadsheet makes 603 of 0603.
    metric = f"metric {text.zfill(len('0603'))}"
    return metric if size_in(metric) else text


@lru_cache(maxsize=1 << 12)
def size_in(text: str) -> str:
    """Return the size that a footprint's name, or some codes in a row, give; else ""."""
    found = _SIZE.findall(text)
    codes = [code for _, code, _ in found]
    # Both codes settle it, in either order: `0603 (1608)` and `0603 (0201)`.
    for code in codes:
        if _METRIC_CODES.get(code) in codes:
            return str(code)
    if not found or MOULDED_CASE.search(text):
        return ""
    ipc_name, code, metric_word = found[0]
    is_metric = ipc_name or metric_word or _STARTS_METRIC.match(text) or code not in _METRIC_CODES
    return str(_INCH_CODES.get(code, code) if is_metric else code)
