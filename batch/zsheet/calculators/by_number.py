"""Inputs that give a value for each port or conductor."""

import numpy as np

from zsheet.core.arrays import Complexes, distinct
from zsheet.core.rows import Rows
from zsheet_schemas.column import ByNumber


def values_by_number(rows: Rows, column: ByNumber, count: int, noun: str) -> Complexes:
    """Return a value for each of so many, or NaN. Axes: row, number.

    A row fails if it names one beyond those, or gives a negative resistance.
    """
    cells, which = distinct(rows[column])
    values = np.full((len(cells), count), np.nan, complex)
    highest = np.zeros(len(cells), np.intp)
    for index, pairs in enumerate(cells):
        for number, value in pairs:
            highest[index] = max(highest[index], number)
            values[index, min(number, count) - 1] = value
    message = f"names {noun} {{highest}}, but the matrix has only {count}"
    rows.fail(highest[which] > count, column, message, highest=highest[which])
    if column.unit == "Ω":
        is_active = np.asarray((values.real < 0).any(axis=1))[which]
        rows.fail(is_active, column, "has a negative resistance; check its sign")
    return values[which]
