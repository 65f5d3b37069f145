"""The XML of a workbook's cells, made a whole column at a time.

The libraries take one cell at a time, which is most of a long run. They drop formats when they
stream, and none can add cells to a sheet that is already there.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zsheet import limits
from zsheet.core.arrays import Floats, Ints, Mask, Texts
from zsheet.core.progress import with_progress
from zsheet.io.book import as_values
from zsheet.io.grid import NumberWithUnit, Percentage, column_letters
from zsheet.io.write.csv import concatenated
from zsheet.io.write.output import cut_to, writable_value
from zsheet.io.write.xlsx_times import as_days
from zsheet.messages.running import WRITING

# What xlsx writes as `_xHHHH_`: a character that XML cannot hold, or the first underscore of text
# that looks like such an escape, as `_x000D_` does.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MAY_NEED_ESCAPE = r"[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]|_x"
# A larger whole number would lose digits, so it is written as text.
_EXACT_INTEGERS = 2**53
_CELLS_AT_ONCE = 250_000
_TEXT = pa.large_string()


class CellValues(NamedTuple):
    """A column's cells by their type, missing where a cell has another; None for a type unused."""

    numbers: pa.Array | None = None
    flags: pa.Array | None = None
    # As `escaped` gives them.
    texts: pa.Array | None = None
    # The number format that a date, a percentage or a number with a unit needs; else "".
    formats: Texts | None = None

    @classmethod
    def of(cls, cells: "pd.Series[Any]") -> "CellValues":
        """Return a column in the types that a workbook has. Empty text is a blank."""
        kind = cells.dtype.kind
        if isinstance(cells.dtype, pd.StringDtype):
            return cls(texts=_text_values(pa.array(cells.array, _TEXT)))
        if kind == "b":
            return cls(flags=pa.array(cells))
        if kind in "iuf":
            numbers = cells.to_numpy(dtype=float, na_value=np.nan)
            if not (np.abs(numbers) >= (np.inf if kind == "f" else _EXACT_INTEGERS)).any():
                # Adding 0 turns -0.0 into 0.0.
                return cls(numbers=pa.array(numbers + 0.0, from_pandas=True))
        return _mixed_values(as_values(cells))


class StyledCells(NamedTuple):
    """A column to write."""

    place: int
    values: CellValues
    # The id of each cell's style in an array, or one id for them all.
    styles: Any
    # Where a blank is written too, for its style.
    keeps_blanks: Mask | bool = False


class SharedTexts:
    """The workbook's list of texts, to which its cells refer by number."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.added: list[bytes] = []

    def endings(self, texts: pa.Array) -> pa.Array:
        """Add texts to the list, and return the endings of their cells."""
        encoded = pc.dictionary_encode(texts)
        numbers = _as_text(np.arange(len(encoded.dictionary)) + self.count)
        self.count += len(numbers)
        items = _joined('<si><t xml:space="preserve">', _as_xml(encoded.dictionary), "</t></si>")
        self.added.append(concatenated(items))
        return _joined(' t="s"><v>', numbers, "</v></c>").take(encoded.indices)


class RowWriter(NamedTuple):
    """Some columns of a sheet, from left to right."""

    columns: Sequence[StyledCells]
    # Of each of their cells, counted from 0.
    rows: Ints
    # Without it, each cell holds its own text.
    shared: SharedTexts | None = None
    # What the sheet puts before each tag, as in `x:row`.
    prefix: str = ""
    # Whether a row with a height of its own keeps it when the user changes its text.
    fixes_heights: bool = True

    @property
    def cell_count(self) -> int:
        """How many cells it may write."""
        return len(self.rows) * len(self.columns)

    def whole_rows(self, heights_pt: Floats) -> Iterator[bytes]:
        """Yield the XML of the rows, some thousands at a time. A height of 0 is the usual one."""
        for some in self._slices():
            numbers = _as_text(self.rows[some] + 1)
            heights = pa.array(heights_pt[some], mask=heights_pt[some] == 0)
            fixing = ' customHeight="1"' if self.fixes_heights else ""
            height = pc.fill_null(_joined(' ht="', _as_text(heights), '"', fixing), "")
            start = _joined(f'<{self.prefix}row r="', numbers, '"', height, ">")
            end = f"</{self.prefix}row>"
            yield concatenated(_joined(start, *self._cells(some, numbers), end, skips=True))

    def cells_by_row(self) -> Iterator[bytes]:
        """Yield the XML of each row's cells."""
        for some in self._slices():
            rows = _joined(*self._cells(some, _as_text(self.rows[some] + 1)), skips=True)
            yield from rows.cast(pa.large_binary()).to_pylist()

    def _slices(self) -> Iterator[slice]:
        step = _CELLS_AT_ONCE // max(len(self.columns), 1)
        runs = [slice(start, start + step) for start in range(0, len(self.rows), step)]
        return with_progress(runs, WRITING, len(runs))

    def _cells(self, some: slice, row_numbers: pa.Array) -> Iterator[pa.Array]:
        """Yield each column's cells in some rows, missing where there is none to write."""
        x = self.prefix
        for index, (numbers, flags, texts, _), styles, keeps_blanks in self.columns:
            style = _as_text(styles[some]) if np.ndim(styles) else str(styles)
            start = (f'<{x}c r="{column_letters(index)}', row_numbers, '" s="', style, '"')
            end = f"</{x}v></{x}c>"
            by_type = []
            if numbers is not None and numbers.null_count < len(numbers):
                by_type.append(_joined(*start, f"><{x}v>", _as_text(numbers[some]), end))
            if flags is not None:
                digits = _as_text(flags[some].cast(pa.int8()))
                by_type.append(_joined(*start, f' t="b"><{x}v>', digits, end))
            if texts is not None and self.shared:
                by_type.append(_joined(*start, self.shared.endings(texts[some])))
            elif texts is not None:
                opening = f' t="inlineStr"><{x}is><{x}t xml:space="preserve">'
                closing = f"</{x}t></{x}is></{x}c>"
                by_type.append(_joined(*start, opening, _as_xml(texts[some]), closing))
            is_kept = np.broadcast_to(keeps_blanks, len(self.rows))[some]
            if is_kept.any() and (len(by_type) != 1 or by_type[0].null_count):
                blanks = pc.if_else(is_kept, pa.scalar("/>", _TEXT), None)
                by_type.append(_joined(*start, blanks))
            if by_type:
                yield pc.coalesce(*by_type) if len(by_type) > 1 else by_type[0]


def escaped(text: str) -> str:
    """Return text with what XML cannot hold in the format's own escapes."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def text_lengths(cells: "pd.Series[Any]") -> Ints:
    """Return how many characters each cell of text has, and 0 for any other."""
    if isinstance(cells.dtype, pd.StringDtype):
        return np.asarray(pc.fill_null(pc.utf8_length(pa.array(cells.array, _TEXT)), 0))
    if cells.dtype != object:
        return np.zeros(len(cells), np.intp)
    return np.array([len(cell) if isinstance(cell, str) else 0 for cell in cells], np.intp)


def _text_values(texts: pa.Array) -> pa.Array:
    if isinstance(texts, pa.ChunkedArray):
        texts = texts.combine_chunks()
    lengths = np.asarray(pc.fill_null(pc.utf8_length(texts), 0))
    is_long = 2 * lengths.max(initial=0) > limits.CELL_CHARACTERS
    if is_long or pc.any(pc.match_substring_regex(pc.unique(texts), _MAY_NEED_ESCAPE)).as_py():
        cells = texts.to_pylist()
        fitted = [cell and escaped(cut_to(cell, limits.CELL_CHARACTERS)) for cell in cells]
        texts = pa.array(fitted, _TEXT)
    has_empty_text = (lengths == 0).sum() > texts.null_count
    return pc.if_else(lengths > 0, texts, None) if has_empty_text else texts


def _mixed_values(cells: Sequence[Any]) -> CellValues:
    numbers: list[float | None] = [None] * len(cells)
    flags: list[bool | None] = [None] * len(cells)
    texts: list[str | None] = [None] * len(cells)
    formats = np.full(len(cells), "", dtype=object)
    for position, cell in enumerate(cells):
        if cell is None:
            continue
        if shown := _number_and_format(cell):
            numbers[position], formats[position] = shown
            continue
        value = writable_value(cell)
        if isinstance(value, bool):
            flags[position] = value
        elif isinstance(value, float) or (isinstance(value, int) and abs(value) <= _EXACT_INTEGERS):
            numbers[position] = value + 0.0
        elif value is not None:
            texts[position] = escaped(str(value))
    arrays = (pa.array(numbers, pa.float64()), pa.array(flags, pa.bool_()), pa.array(texts, _TEXT))
    in_use = [each if each.null_count < len(each) else None for each in arrays]
    return CellValues(*in_use)._replace(formats=formats if formats.any() else None)


def _number_and_format(cell: Any) -> tuple[float, str] | None:
    if isinstance(cell, Percentage):
        return cell.fraction, "0.0#%"
    if isinstance(cell, NumberWithUnit):
        return cell.number, cell.number_format
    return as_days(cell)


def _as_text(numbers: Any) -> pa.Array:
    return pc.cast(numbers, _TEXT)


def _as_xml(texts: pa.Array) -> pa.Array:
    for character, entity in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;")):
        texts = pc.replace_substring(texts, character, entity)
    return texts


def _joined(*pieces: pa.Array | str, skips: bool = False) -> pa.Array:
    """Return each row's pieces as one text: missing if any is, unless it `skips` those."""
    merged: list[pa.Array | str] = []
    for piece in pieces:
        if merged and isinstance(piece, str) and isinstance(merged[-1], str):
            merged[-1] += piece
        else:
            merged.append(piece)
    arguments = [
        pa.scalar(each, _TEXT) if isinstance(each, str) else each for each in [*merged, ""]
    ]
    handling = "replace" if skips else "emit_null"
    return pc.binary_join_element_wise(*arguments, null_handling=handling)
