"""Parse one cell into a value, or a column of cells into an array of values."""

import datetime
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zsheet import limits
from zsheet.core.arrays import Ints, Mask, Numbers, Texts
from zsheet.core.formatting import by_folded_spelling, fold
from zsheet.core.lists import end_word, read_by_number, read_complex_matrix
from zsheet.core.quantities import (
    BARE,
    POINT,
    DecimalMarks,
    read_complex,
    read_flag,
    read_matrix,
    read_real,
    shortened,
)
from zsheet.core.rows import blanks
from zsheet.core.units import Scale, find_scale, normalise
from zsheet.core.wording import suggestion
from zsheet.design.network_names import read_network
from zsheet.design.registry import network_spellings
from zsheet.errors import UnreadableCellError
from zsheet.io.book import Heading, as_text
from zsheet.io.grid import NumberWithUnit, Percentage, cell_text
from zsheet.messages import cells as messages
from zsheet_schemas.column import (
    ByNumber,
    Choice,
    Column,
    Complex,
    ComplexMatrix,
    Flag,
    Matrix,
    Reactance,
    Text,
    VelocityFactor,
    Vswr,
)
from zsheet_schemas.common import ID
from zsheet_schemas.design import NETWORK
from zsheet_schemas.value import PartValue

_BLANKS = ("", "-")
# `144-146 MHz` or `DC to 1 GHz`: each edge's number and its unit.
_RANGE = re.compile(
    r"(DC|[\d.,]+?) ?([kMG]?(?:Hz|rad/s)|[kMG])? ?(?:-|to|a|\.\.+|~) ?"
    r"([\d.,]+) ?([kMG]?(?:Hz|rad/s)|[kMG])?",
    re.IGNORECASE,
)
# What stands around the number in `≤ 1.5:1` or `1:1.5`.
_AROUND_VSWR = re.compile(r"^(?:<=?|≤) ?| ?: ?1(?:[.,]0+)?$|^1 ?: ?(?=\d+[.,]\d|[2-9])")
# The end of `0.87c`.
_TIMES_C = re.compile(r"(?:(?<=\d) ?[*×·]? ?|^)c$")


def choices_of(column: Column) -> Mapping[str, tuple[str, ...]]:
    """Return the words that a column allows, each with its other spellings; none if it is free."""
    if column is NETWORK:
        return network_spellings()
    return column.choices if isinstance(column, Choice) else {}


@cache
def _choice_by_spelling(column: Choice) -> dict[str, str]:
    return by_folded_spelling(column.choices)


def read_cell(cell: Any, heading: Heading, marks: DecimalMarks) -> Any:
    """Return one cell's value, or None for a blank. Raise UnreadableCellError if it has none."""
    column = heading.column
    if isinstance(cell, NumberWithUnit) and _is_only_a_label(cell.unit, column):
        cell = cell.number
    text = cell_text(cell).strip()
    if column is ID:
        return text
    plain = normalise(text[:1000])
    if plain in _BLANKS:
        return None
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise UnreadableCellError(messages.CELL_IS_DATE(text=text))
    if plain.startswith(("#", "=")):
        # This raises: errors and unsaved formulas have the same reasons in every kind of column.
        read_complex(text, "")
    if column is NETWORK:
        return read_network(text)
    if isinstance(column, Choice):
        return _read_choice(text, column)
    if isinstance(column, ComplexMatrix):
        return read_complex_matrix(text)
    if isinstance(column, ByNumber):
        return read_by_number(text, column.unit, column.words, heading.scale)
    if isinstance(column, Matrix):
        return read_matrix(text, column.unit, heading.scale)
    if isinstance(column, Text):
        return text
    if isinstance(column, Flag):
        return float(read_flag(text))
    if isinstance(column, Complex) and end_word(text) in column.words:
        return column.words[end_word(text)]
    # A number that a spreadsheet or Python made text of always has a decimal point.
    own_marks = marks if isinstance(cell, str) else POINT
    scale = BARE if isinstance(cell, Percentage) else heading.scale
    return _read_number(text, column, own_marks, scale)


def _is_only_a_label(unit: str, column: Column) -> bool:
    """Return whether the text of a number format is no unit in this column, as `u` in `5 u` is.

    A unit of the wrong kind is a unit all the same, and is refused as it is when typed.
    """
    if isinstance(column, Text) and not column.unit:
        return True
    if find_scale(unit, _unit_for(column, unit)):
        return False
    # A loss in dB beside a header in dB/m is short for that.
    return not column.unit or len(unit) == 1 or column.unit.startswith(f"{unit}/")


def _read_number(text: str, column: Column, marks: DecimalMarks, scale: Scale) -> complex:
    if isinstance(column, Complex):
        return read_complex(text, column.unit, marks, scale)
    if isinstance(column, Reactance):
        value = read_complex(text, column.unit, marks, scale)
        if not value.real:
            return value.imag
    if isinstance(column, Vswr):
        text = _AROUND_VSWR.sub("", normalise(text))
        if end_word(text).startswith("inf"):
            return np.inf
    if isinstance(column, VelocityFactor):
        text = _TIMES_C.sub("", normalise(text)) or "1"
    return read_real(text, _unit_for(column, text), marks, scale)


def _unit_for(column: Column, text: str) -> str:
    """Return a column's unit, or in one of any part's values the F or H that a text ends in."""
    symbol = text[-1:].upper()
    return symbol if isinstance(column, PartValue) and symbol in ("F", "H") else column.unit


def _read_choice(text: str, column: Choice) -> str:
    choice = _choice_by_spelling(column).get(fold(text))
    if choice is None:
        shown, choices = shortened(text), list(column.choices)
        raise UnreadableCellError(
            messages.UNKNOWN_CHOICE(
                text=shown, choices=choices, suggestion=suggestion(text, choices)
            )
        )
    return choice


def plain_numbers(cells: "pd.Series[Any]", marks: DecimalMarks) -> tuple[Mask, Numbers]:
    """Return which cells are a finite number and nothing else, and those numbers.

    This is the quick way, which serves most of a sheet.
    """
    if isinstance(cells.dtype, pd.StringDtype):
        # Arrow is called directly, as pandas' preparations take longer than a short column does.
        texts = pa.array(cells.array)
        is_number = pc.match_substring_regex(texts, _plain_number_pattern(marks)).fill_null(False)
        with_points = pc.replace_substring(texts.filter(is_number), ",", ".")
        return np.array(is_number), np.array(with_points.cast(pa.float64()))
    if cells.dtype.kind in "iuf":
        numbers = cells.to_numpy(dtype=float, na_value=np.nan)
    elif cells.dtype.kind == "c":
        numbers = cells.to_numpy()
    else:
        items = cells.to_numpy(dtype=object)
        types = np.fromiter(map(type, items), object, len(items))
        is_number = np.isin(types, np.array([float, int, np.float64]))
        numbers = np.where(is_number, items, np.nan).astype(float)
    is_plain = np.isfinite(numbers)
    return is_plain, numbers[is_plain]


def _plain_number_pattern(marks: DecimalMarks) -> str:
    """Return a pattern for the cells that are only a number, with no separator in doubt."""
    if marks.point:
        decimals = r"(?:\.[0-9]+)?"
    elif marks.comma:
        decimals = r"(?:,[0-9]+)?"
    else:
        decimals = ""
    return rf"^[+-]?[0-9]{{1,30}}{decimals}(?:[eE][+-]?[0-9]{{1,2}})?$"


def parse_column(
    cells: "pd.Series[Any]", heading: Heading, marks: DecimalMarks
) -> tuple[Numbers, Texts | None]:
    """Return a column's values, and each unread cell's message ("" for others), or None."""
    column = heading.column
    if column is ID:
        return as_text(cells).str.strip().to_numpy(dtype=object), None
    values = blanks(column, len(cells))
    is_unread = ~np.asarray(cells.array.isna())
    fits_column = cells.dtype.kind != "c" or isinstance(column, Complex)
    if fits_column and not isinstance(column, Text | Flag):
        is_plain, numbers = plain_numbers(cells, marks)
        with np.errstate(over="ignore"):
            values[is_plain] = heading.scale.apply(numbers)
        is_unread = is_unread & ~is_plain
    if not is_unread.any():
        return values, None
    reasons = np.full(len(cells), "", dtype=object)
    values[is_unread], reasons[is_unread] = _read_distinct(cells[is_unread], heading, marks)
    return values, reasons if (reasons != "").any() else None


def _read_distinct(
    cells: "pd.Series[Any]", heading: Heading, marks: DecimalMarks
) -> tuple[Numbers, Texts]:
    """Return each cell's value and its reason for having none, reading equal cells once."""
    different, which = _distinct_cells(cells)
    values = blanks(heading.column, len(different))
    reasons = np.full(len(different), "", dtype=object)
    for index, cell in enumerate(different):
        try:
            value = read_cell(cell, heading, marks)
        except UnreadableCellError as reason:
            reasons[index] = reason.message
            continue
        if value is not None:
            values[index] = value
    return values[which], reasons[which]


def _distinct_cells(cells: "pd.Series[Any]") -> tuple[list[Any], Ints]:
    """Return the different cells of a column with no blanks, and the index among them of each."""
    if isinstance(cells.dtype, pd.StringDtype):
        which, texts = cells.array.factorize()
        return texts.tolist(), which
    # By repr, since True and 1 are equal but not alike.
    which, _ = pd.factorize(cells.astype(object).map(repr))
    _, first_of_each = np.unique(which, return_index=True)
    return cells.iloc[first_of_each].tolist(), which


def read_range(text: str, heading: Heading, marks: DecimalMarks) -> tuple[float, float] | None:
    """Return the edges of `144-146 MHz` or `DC to 1 GHz` in hertz, or None for any other text."""
    edges = _RANGE.fullmatch(normalise(text[: limits.VALUE_CHARACTERS]))
    if not edges:
        return None
    low, low_unit, high, high_unit = edges.groups("")
    try:
        # A unit at the end is that of both edges.
        low_text = "0" if low.upper() == "DC" else low + (low_unit or high_unit)
        low_hz = read_real(low_text, "Hz", marks, heading.scale)
        high_hz = read_real(high + high_unit, "Hz", marks, heading.scale)
    except UnreadableCellError:
        return None
    return (low_hz, high_hz) if low_hz < high_hz else None
