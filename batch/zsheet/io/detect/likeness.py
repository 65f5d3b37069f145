"""Judge how much a column's cells look like those of an input."""

import datetime
import re
from collections import Counter
from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zsheet.cells.end_text import looks_like_end_circuit
from zsheet.cells.lines import is_line_type
from zsheet.cells.policy import find_family
from zsheet.core.chunked_table import ChunkedTable
from zsheet.core.formatting import fold
from zsheet.core.quantities import POINT_OR_COMMA
from zsheet.core.units import normalise, unit_of
from zsheet.design.network_names import find_network, resembles_network
from zsheet.errors import UnreadableCellError
from zsheet.io.book import Heading
from zsheet.io.cells import read_cell, read_range
from zsheet.io.grid import cell_text
from zsheet.messages.message import Message
from zsheet_schemas import design, transients, value
from zsheet_schemas.clues import KIT_FOLDER
from zsheet_schemas.column import ByNumber, Choice, Column, Matrix, Text, Vswr
from zsheet_schemas.common import ID

# A column is judged by its commonest values. Of each chunk so many are counted, and of a chunk of
# plain numbers only the first, as they are all alike.
_VALUES_KEPT = 100
_NUMBERS_SAMPLED = 200
_VALUES_JUDGED = 30
_CHARACTERS_JUDGED = 200
# Folded, what stands in a cell that is still to be filled. `?` and `-` fold to nothing.
_PLACEHOLDERS = ("", "tbd", "tbc", "na", "nd")

# The suffix of `145 MHz`.
_SUFFIX = re.compile(r"(?<=\d) ?([^\d\s]+)$")
# `25+j50` or `25-50i`.
_COMPLEX = re.compile(r"\d.*[+-] ?(?:[ij] ?\d|[\d.,]+ ?[ij])")
# `1.5:1`.
_RATIO_TO_ONE = re.compile(r": ?1$")
# The choices that mean nothing else, such as `E24` and `0603`.
_TELLING_CHOICE = re.compile(
    r"e ?-?\d\d.*|0[2468]0\d|yageo|vishay.*|panasonic|(?:low|high).?pass|paso .*", re.IGNORECASE
)
# The `E24` of `E24 5%`.
_HAS_SERIES = re.compile(r"^E ?-?(?:12|24|48|96|192)\b", re.IGNORECASE)
# What a maker calls a family of parts: `0402HQ`, `LQW15` or `600S`.
_FAMILY_CODE = re.compile(r"\d{3}[a-z]|[a-z]{2}\d\d", re.IGNORECASE)
# Networks' names that are as often something else: high and low, or a step of a plan.
_COMMON_WORDS = (
    "h", "l", "o", "u", "step", "steps", "given", "binary", "decade", "paso", "air", "aire",
    "speaker", "mic", "level",
)  # fmt: skip
# What free text must look like: `shunt 100R > ...`, `antenna.s1p` or `pF`.
_TEXT_PATTERNS: dict[Column, re.Pattern[str]] = {
    design.CIRCUIT: re.compile(r"^(?:series|shunt) \(?\d", re.IGNORECASE),
    design.LOAD_FILE: re.compile(r"\.s[12]p$", re.IGNORECASE),
    transients.LINES: re.compile(r"\d ?[pnu]s\b.*[>;→]|\d ?c?m\b.*>", re.IGNORECASE),
    KIT_FOLDER: re.compile(r"[/\\]"),
    value.UNIT: re.compile(r"^(?:[pnumkg]? ?(?:[ωfhr]|ohms?|ohmios?)|[pnuk]|meg)$", re.IGNORECASE),
}
# A number that carries one of these units says what it is, whatever its header.
_TELLING_UNITS: dict[Column, str] = {design.FREQUENCY: "Hz", design.POWER: "W"}


class Likeness(IntEnum):
    """How much a cell looks like one of an input's."""

    UNLIKE = 0
    # It cannot be read as one, but has a word of one, as `symmetrical T` or `E24 5%` has.
    NEAR = 1
    # It could be read as one.
    FITS = 2
    # It could hardly be anything else.
    TELLS = 3


class Shares(NamedTuple):
    """The shares of a column's filled cells that are at least so like an input, from 0 to 1."""

    near: float
    fitting: float
    telling: float


class Sample(NamedTuple):
    """The commonest of a column's filled cells, each with how often it occurs."""

    counts: Sequence[tuple[Any, int]]

    @property
    def texts(self) -> list[str]:
        """Its values, as the spreadsheet shows them."""
        return [cell_text(cell).strip() for cell, _ in self.counts]

    @property
    def has_signs(self) -> bool:
        """Whether any value starts with a sign."""
        return any(normalise(text).startswith(("-", "+")) for text in self.texts)

    def shares(self, heading: Heading) -> Shares:
        """Return how much of the column looks like an input. An empty one has no share."""
        by_likeness: Counter[Likeness] = Counter()
        for cell, count in self.counts:
            by_likeness[likeness(cell, heading)] += count
        total = by_likeness.total() or 1
        telling = by_likeness[Likeness.TELLS]
        fitting = by_likeness[Likeness.FITS] + telling
        near = by_likeness[Likeness.NEAR] + fitting
        return Shares(near / total, fitting / total, telling / total)


def take_samples(cells: ChunkedTable, indices: Collection[int]) -> list[Sample]:
    """Return a sample of each column: in full for those at `indices`, else of at most one cell."""
    counts: list[Counter[str]] = [Counter() for _ in cells.headers]
    # By its text, since a DataFrame's cell need not be hashable.
    cell_of: list[dict[str, Any]] = [{} for _ in cells.headers]
    for chunk in cells:
        for index, counted in enumerate(counts):
            if index in indices:
                commonest, cells_by_text = _commonest(chunk.iloc[:, index])
                cell_of[index] |= cells_by_text
                for text, count in commonest:
                    if fold(text) not in _PLACEHOLDERS:
                        counted[text] += count
            elif not counted and (text := _any_text(chunk.iloc[:, index])):
                counted[text] = 1
    return [
        Sample([(own.get(text, text), count) for text, count in each.most_common(_VALUES_JUDGED)])
        for each, own in zip(counts, cell_of, strict=True)
    ]


def _commonest(column: "pd.Series[Any]") -> tuple[list[tuple[str, int]], dict[str, Any]]:
    """Return a column's commonest texts with their counts, the earliest first among equals.

    Return its cells by their texts too, unless it is a column of text.
    """
    if isinstance(column.dtype, pd.StringDtype):
        # Arrow is called directly, as pandas' preparations take longer than a short column does.
        tally = pc.value_counts(pc.utf8_trim_whitespace(pa.array(column.array).drop_null()))
        order = np.argsort(-tally.field("counts").to_numpy(), kind="stable")
        kept = tally.take(order[:_VALUES_KEPT]).to_pylist()
        return [(each["values"], each["counts"]) for each in kept], {}
    filled = column.dropna()
    if pd.api.types.is_numeric_dtype(filled):
        filled = filled.iloc[:_NUMBERS_SAMPLED]
    cells = filled.tolist()
    texts = [cell_text(cell).strip() for cell in cells]
    return Counter(texts).most_common(_VALUES_KEPT), dict(zip(texts, cells, strict=True))


def _any_text(column: "pd.Series[Any]") -> str:
    """Return the text of one of a column's cells that has more than spaces, or "" if none has."""
    filled = column.array.dropna()
    if not len(filled):
        return ""
    if first := cell_text(filled[0]).strip():
        return first
    commonest, _ = _commonest(column)
    return next((text for text, _ in commonest if text), "")


def likeness(cell: Any, heading: Heading) -> Likeness:
    """Return how much a cell looks like one of a heading's column."""
    column = heading.column
    text = normalise(cell_text(cell)[:_CHARACTERS_JUDGED])
    if isinstance(column, Text) and not isinstance(column, Choice | Matrix | ByNumber):
        return _likeness_of_text(text, column)
    if isinstance(column, Vswr) and isinstance(cell, datetime.time | datetime.timedelta):
        # A spreadsheet makes a time of `2:1`.
        return Likeness.FITS
    try:
        read_cell(cell, heading, POINT_OR_COMMA)
    except UnreadableCellError:
        if column in design.END_CIRCUITS and looks_like_end_circuit(text):
            return Likeness.FITS
        if column is design.SERIES and _HAS_SERIES.search(text):
            return Likeness.NEAR
        if column is not design.FREQUENCY or read_range(text, heading, POINT_OR_COMMA) is None:
            return Likeness.UNLIKE
    return Likeness.TELLS if _tells(text, column) else Likeness.FITS


def why_unreadable(cell: Any, heading: Heading) -> Message | None:
    """Return why a cell that has a digit cannot be read; None if it can, or has none."""
    try:
        read_cell(cell, heading, POINT_OR_COMMA)
    except UnreadableCellError as reason:
        if any(map(str.isdigit, cell_text(cell)[:_CHARACTERS_JUDGED])):
            return reason.message
    return None


def _likeness_of_text(text: str, column: Column) -> Likeness:
    if column is ID:
        return Likeness.FITS
    if column in design.FAMILIES:
        if find_family(text):
            return Likeness.TELLS
        return Likeness.FITS if _FAMILY_CODE.search(text) else Likeness.UNLIKE
    if column is design.NETWORK:
        is_known = find_network(text) is not None
    elif column is design.LINE_TYPE:
        is_known = is_line_type(text)
    else:
        is_known = column in _TEXT_PATTERNS and bool(_TEXT_PATTERNS[column].search(text))
    if not is_known:
        is_near = column is design.NETWORK and resembles_network(text)
        return Likeness.NEAR if is_near else Likeness.UNLIKE
    return Likeness.FITS if fold(text) in _COMMON_WORDS else Likeness.TELLS


def _tells(text: str, column: Column) -> bool:
    """Return whether a cell that fits a column could hardly belong to any other."""
    if isinstance(column, Choice):
        return column is not design.LC_SERIES and bool(_TELLING_CHOICE.fullmatch(text))
    if isinstance(column, Vswr):
        return bool(_RATIO_TO_ONE.search(text))
    if column is design.XL:
        return "j" in text
    if column is design.RL:
        return bool(_COMPLEX.search(text))
    return column in _TELLING_UNITS and carries_unit(text, _TELLING_UNITS[column])


def can_tell(column: Column) -> bool:
    """Return whether any cell tells of a column. For most, such as a plain number's, none does."""
    return isinstance(column, Text | Vswr) or column in (design.RL, design.XL, *_TELLING_UNITS)


def carries_unit(text: str, unit: str) -> bool:
    """Return whether a number ends in a symbol of a unit, as `145 MHz` does in hertz."""
    suffix = _SUFFIX.search(text)
    return suffix is not None and unit_of(suffix[1]) == unit
