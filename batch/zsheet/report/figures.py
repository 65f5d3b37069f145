"""Cells as people read them: under words, with a unit, and with the digits that mean something."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet.core.formatting import USUAL_DIGITS, meaningful, with_unit
from zsheet.core.wording import render
from zsheet.io.grid import cell_text
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet_schemas import design_results as results
from zsheet_schemas import tables
from zsheet_schemas.column import Column, Layout
from zsheet_schemas.common import RETURN_LOSS, ROW_STATUS

# A row's results by name, without the blank ones.
Results = Mapping[Hashable, Any]

_MAX_CELL_CHARACTERS = 400
_ELLIPSIS = "..."
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f]")
# A spreadsheet shows no more, and a typed number has no more.
_TYPED_DIGITS = 10

# The relative changes, which are held as fractions.
_IN_PERCENT = (
    results.DELTA1_SHORT,
    results.DELTA1_OPEN,
    results.BUILT_DELTA1_SHORT,
    results.BUILT_DELTA1_OPEN,
    results.BUILT_DELTA1_MAX,
    results.WORST_DELTA1_MAX,
    results.DELTA_L_MIN,
    results.DELTA_L_MAX,
)
_MONEY_FORMATS = {tables.UNIT_PRICE: ".4f", tables.COST: ".2f"}
# The digits of the units that take a prefix. The edges of a narrow band need more to differ.
_DIGITS_WITH_PREFIX = {"Hz": 6} | dict.fromkeys(("m", "s", "W", "V", "F", "H"), USUAL_DIGITS)
# What is left of a figure that should be 0, in a unit of everyday size.
_ROUNDING_ERROR = 1e-12
_STATUSES = {"ok": messages.OK, "warning": messages.WARNING, "error": messages.ERROR}


class Figure(NamedTuple):
    """How one column of results is shown."""

    name: str
    column: Column
    voice: Voice

    @classmethod
    def of(cls, name: str, layout: Layout, voice: Voice) -> "Figure":
        """Return the figure of a table's column, by its name."""
        return cls(name, layout.find(name) or Column(name, ""), voice)

    @property
    def unit(self) -> str:
        """The unit that it is shown in."""
        return "%" if self.column in _IN_PERCENT else self.column.unit

    @property
    def has_prefix(self) -> bool:
        """Whether each cell has its own multiple of the unit, as in `145 MHz`."""
        return self.unit in _DIGITS_WITH_PREFIX

    @property
    def words(self) -> str:
        """Its name in words, without a unit."""
        return replace(self.column, unit="").heading(self.voice.language, self.name)

    @property
    def heading(self) -> str:
        """Its header in a table, with any unit that the cells do not have."""
        unit = "" if self.has_prefix else self.unit
        return replace(self.column, unit=unit).heading(self.voice.language, self.name)

    def text(self, cell: Any) -> str:
        """Return a cell as it stands under `heading`."""
        if self.column is ROW_STATUS:
            return render(_STATUSES[cell], self.voice)
        if not isinstance(cell, float) or not np.isfinite(cell):
            return plain_text(cell, self.voice)
        if self.has_prefix:
            value = round(cell, 9) if self.unit == "V" else cell
            return with_unit(value + 0.0, self.unit, _DIGITS_WITH_PREFIX[self.unit])
        if self.column in _IN_PERCENT:
            return percent_text(cell)
        if self.column in _MONEY_FORMATS:
            return format(cell, _MONEY_FORMATS[self.column])
        if self.unit == "dB":
            return format(cell, "z.1f" if self.column.number_format == RETURN_LOSS else "z.2f")
        # A figure with no unit may be in farads, and rightly small.
        is_zero = bool(self.unit) and abs(cell) < _ROUNDING_ERROR
        return "0" if is_zero else f"{meaningful(cell):z.{_TYPED_DIGITS}g}"

    def text_with_unit(self, cell: Any) -> str:
        """Return a cell as it stands after `words`; "" for a blank."""
        text = self.text(cell)
        needs_unit = text and isinstance(cell, float) and not self.has_prefix
        return f"{text} {self.unit}".rstrip() if needs_unit else text


def percent_text(fraction: float) -> str:
    """Return a fraction as a number of percent, to three digits."""
    percent = 0.0 if abs(fraction) < _ROUNDING_ERROR else float(f"{100 * fraction:.3g}")
    return f"{percent:g}"


def plain_text(cell: Any, voice: Voice) -> str:
    """Return a cell of the user's, or any that is not a number, as it is; "" for a blank."""
    if not isinstance(cell, list | tuple) and pd.isna(cell):
        return ""
    if isinstance(cell, bool | np.bool_):
        return render(messages.YES if cell else messages.NO, voice)
    if isinstance(cell, float):
        # A whole number is shown whole: 433920000 Hz, or an order's number.
        return f"{cell:.{_TYPED_DIGITS}g}" if cell.is_integer() else f"{cell:.6g}"
    return cell_text(cell)


def as_html(text: str) -> str:
    """Return a cell's text escaped, and shortened if it is long."""
    if len(text) >= _MAX_CELL_CHARACTERS:
        text = text[: _MAX_CELL_CHARACTERS - len(_ELLIPSIS)] + _ELLIPSIS
    return escape(_CONTROL_CHARACTER.sub(" ", text))
