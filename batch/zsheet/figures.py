"""Writing figures that may not exist."""

from typing import Any

import numpy as np

from zsheet.arrays import Floats, Numbers
from zsheet.rows import Rows
from zsheet_schemas.column import Column


def finite(values: Any) -> Floats:
    """A figure that is infinite or does not exist is blank."""
    return np.where(np.isfinite(values), values + 0.0, np.nan)


def set_finite(rows: Rows, column: Column, values: Any) -> None:
    rows.set(column, finite(values))


def set_complex(rows: Rows, columns: tuple[Column, Column], values: Numbers) -> None:
    """Both parts, or neither. A part that is only the other's rounding error is 0."""
    size = np.abs(values)
    for column, part in zip(columns, (values.real, values.imag), strict=True):
        rows.set(column, np.where(np.isfinite(values), np.where(np.abs(part) <= 1e-13 * size, 0.0, part), np.nan))
