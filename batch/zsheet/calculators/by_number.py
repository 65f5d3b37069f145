"""Inputs that name ports or conductors by their numbers."""

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Ints, distinct
from zsheet.core.rows import Rows
from zsheet.messages import calculators as messages
from zsheet_schemas.column import ByNumber, Column


def values_by_number(rows: Rows, column: ByNumber, count: int) -> Complexes:
    """Return a value for each of `count` ports or conductors, or NaN. Axes: row, number.

    A row fails if it names one beyond those, or gives a negative resistance.
    """
    cells, which = distinct(rows[column])
    values = np.full((len(cells), count), np.nan, complex)
    highest = np.zeros(len(cells), np.intp)
    for index, pairs in enumerate(cells):
        for number, value in pairs:
            highest[index] = max(highest[index], number)
            values[index, min(number, count) - 1] = value
    _refuse_beyond(rows, column, highest[which], count)
    if column.unit == "Ω":
        is_active = np.asarray((values.real < 0).any(axis=1))[which]
        rows.report(is_active, column, messages.NEGATIVE_RESISTANCE)
    return values[which]


def index_of_number(rows: Rows, column: Column, typed: Floats, count: int) -> Ints:
    """Return the index of the port or conductor that each row names. One beyond `count` fails."""
    number = typed.astype(np.intp)
    _refuse_beyond(rows, column, number, count)
    return np.minimum(number, count) - 1


def _refuse_beyond(rows: Rows, column: Column, number: Ints, count: int) -> None:
    rows.report(number > count, column, messages.BEYOND_MATRIX(number=number, count=count))
