"""Read the quantities and prices of a stock list."""

import math
import re
from functools import lru_cache

from zsheet.core.quantities import DecimalMarks, read_real
from zsheet.errors import UnreadableCellError

# `100`, `ca. 1.000 Stk`, `>50`, `x20` or `5k`: the number, any k for thousands, and what follows.
_COUNT = re.compile(
    r"(?:[~≈<>=+x× ]|ca\.?|approx\.?|aprox\.?|about|over|qty:?)*"
    r"(\d(?:[\d.,' ]*\d)?) ?(k\b)?(\D*)",
    re.IGNORECASE,
)
# What `2 reels` counts is not parts.
_PACKING = re.compile(
    r" ?(?:reel|roll|bag|box|pack|strip|tape|tube|bolsa|caja|tira|beutel|tüte)", re.IGNORECASE
)
_NONE_LEFT = ("no", "none", "out", "out of stock", "empty", "agotado", "ninguno", "leer", "keine")
# A count has no decimals, so any mark in 1,000 or 1.000 separates thousands.
_COUNT_MARKS = DecimalMarks(point=False, comma=False)
# `R12`, or `R1-R4` with its first and its last number.
_DESIGNATORS = re.compile(r"([A-Za-z]+)(\d{1,9})(?: ?- ?\1(\d{1,9}))?")
# What stands before or after a number: the `$` of `$0.10`.
_AROUND_NUMBER = re.compile(r"^[^\d.,-]+|[^\d]+$")
_AMOUNT_LIMIT = 1e15


@lru_cache(maxsize=1 << 12)
def read_count(text: str) -> float:
    """Return how many parts a cell counts, or NaN if it is no count, as `drawer 14` is not."""
    if text.lower() in _NONE_LEFT:
        return 0
    count = _COUNT.fullmatch(text)
    if not count or _PACKING.match(count[3]):
        return math.nan
    number = _read_number(count[1], _COUNT_MARKS) * (1000 if count[2] else 1)
    return number if math.isnan(number) else math.floor(number)


def count_designators(text: str) -> float:
    """Return how many designators a cell lists, or NaN if it has none."""
    found = _DESIGNATORS.findall(text)
    return sum(abs(int(last or first) - int(first)) + 1 for _, first, last in found) or math.nan


@lru_cache(maxsize=1 << 12)
def read_price(text: str, marks: DecimalMarks) -> float:
    """Return a price without its currency, or NaN if it is not one."""
    if text.startswith(("#", "=")):
        # A spreadsheet's error, such as #DIV/0!, or a formula with no saved value.
        return math.nan
    return _read_number(_AROUND_NUMBER.sub("", text), marks)


def _read_number(text: str, marks: DecimalMarks) -> float:
    try:
        number = read_real(text, "", marks)
    except UnreadableCellError:
        return math.nan
    return number if 0 <= number < _AMOUNT_LIMIT else math.nan
