"""Find the totals and notes below a table. A row that holds a requirement is never one of them."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Ints, Mask, Texts
from zsheet.core.formatting import fold
from zsheet.io.book import Heading, as_numbers
from zsheet.io.detect.headers import missing_groups
from zsheet.io.detect.likeness import Likeness, likeness
from zsheet.options import Options
from zsheet_schemas import transients, twoport
from zsheet_schemas.column import ByNumber, Matrix, SheetKind, Text

# `50`, `-.5`, `(25+j50)`, `j50` or `R47`.
_STARTS_AS_A_VALUE = re.compile(r"\s*[(+\-−]*[jR]?[.,]?\d")
_TOTAL_LABELS = (
    "total", "totals", "totales", "subtotal", "grandtotal", "sum", "suma", "summe", "gesamt"
)  # fmt: skip
_SENTENCE_WORDS = 5
# Texts that may be all that a calculator's row has.
_NOTATIONS = (twoport.CIRCUIT, transients.LINES, transients.LEVELS)
# One row equals its own sum, so a total is of at least two.
_FEWEST_SUMMED = 2
# A total may have been saved with only a few digits.
_ROUNDED = 1e-3


def footer_start(
    cells: Texts,
    filled: Mask,
    rows: Ints,
    inputs: Mapping[int, Heading],
    kind: SheetKind,
    options: Options,
) -> int:
    """Return the position in `rows` at which the remarks below the table start, or `len(rows)`.

    They are last rows that are totals or hold no value. An empty row must set them apart, unless
    they are totals or sentences.
    """
    numeric = [index for index, each in inputs.items() if not isinstance(each.column, Text)]
    start = len(rows)
    last_position_kept = max(0, len(rows) - limits.TITLE_ROWS)
    for position in range(len(rows) - 1, last_position_kept, -1):
        row = rows[position]
        given = {
            index: heading
            for index, heading in inputs.items()
            if filled[row, index] and _is_given(cells[row, index], heading)
        }
        first_text = str(cells[row, filled[row].argmax()])
        # Over so many rows, sums in several columns are no coincidence.
        is_surely_sum = position > _FEWEST_SUMMED and len(given) > 1
        is_surely_sum = is_surely_sum and may_be_total(cells, rows[: position + 1], inputs)
        if _is_requirement(given, kind, options) and not is_surely_sum:
            break
        is_total = fold(first_text) in _TOTAL_LABELS
        has_numbers = any(index in numeric for index in given) or filled[row, numeric].sum() > 1
        if has_numbers and not is_total:
            break
        is_sentence = filled[row].sum() == 1 and len(first_text.split()) >= _SENTENCE_WORDS
        follows_gap = row - rows[position - 1] > 1
        adjoins_footer = start == position + 1
        if follows_gap or (adjoins_footer and (is_total or is_sentence)):
            start = position
    return start


def is_value(cell: Any) -> bool:
    """Return whether a cell is a number, or starts as one does."""
    return not isinstance(cell, str) or bool(_STARTS_AS_A_VALUE.match(cell))


def _is_given(cell: Any, heading: Heading) -> bool:
    """Return whether a cell holds a value of its column, and not a label or a remark."""
    if isinstance(heading.column, Matrix | ByNumber):
        return likeness(cell, heading) >= Likeness.FITS
    if heading.column in _NOTATIONS:
        return any(map(str.isdigit, str(cell)))
    if isinstance(heading.column, Text):
        return likeness(cell, heading) is Likeness.TELLS
    return is_value(cell)


def _is_requirement(given: Mapping[int, Heading], kind: SheetKind, options: Options) -> bool:
    """Return whether a row has all that a row needs, or at least an impedance and another value."""
    columns = [heading.column for heading in given.values()]
    figures = [column for column in columns if column.unit or isinstance(column, Text)]
    if len(figures) > 1 and any(column.unit == "Ω" for column in figures):
        return True
    return bool(figures) and not missing_groups(kind, columns, options)


def may_be_total(cells: Texts, rows: Ints, inputs: Mapping[int, Heading]) -> bool:
    """Return whether the last of `rows` is named as a total, and holds the others' sums."""
    if len(rows) <= _FEWEST_SUMMED:
        return False
    label = next((cell for cell in cells[rows[-1]] if cell != ""), "")
    if fold(str(label)) not in _TOTAL_LABELS:
        return False
    for index, heading in inputs.items():
        if cells[rows[-1], index] != "" and not isinstance(heading.column, Text):
            # As a spreadsheet's SUM does, this passes over text such as `25+j50`.
            numbers = as_numbers(cells[rows, index])
            if not np.isclose(np.nansum(numbers[:-1]), numbers[-1], rtol=_ROUNDED, atol=0):
                return False
    return True
