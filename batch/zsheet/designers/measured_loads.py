"""Rows whose load is a Touchstone file."""

from collections.abc import Callable

import numpy as np

from zsheet.designers import working as work
from zsheet.errors import UnreadableCellError
from zsheet.network.measured import Measured
from zsheet.rows import Rows
from zsheet_schemas import design as cell

LoadReader = Callable[[str], Measured]


def resolve_measured_loads(rows: Rows, read: LoadReader) -> None:
    """Put each file's impedance at the design frequency in its rows' `RL`."""
    rows = rows.where(rows.has(cell.LOAD_FILE))
    rows.fail(rows.typed(cell.RL, cell.XL), cell.LOAD_FILE, "is given as well as RL or XL; keep one")
    rows.fail(~rows.has(work.DESIGN_HZ), cell.FREQUENCY, "is blank; a load file needs one, or a band")
    rows = rows.surviving()
    for alike in rows.split(rows[cell.LOAD_FILE]):
        try:
            load = read(alike.first(cell.LOAD_FILE))
        except UnreadableCellError as reason:
            alike.fail(True, cell.LOAD_FILE, "{reason}", reason=str(reason))
            continue
        hertz = alike[work.DESIGN_HZ]
        low, high = (alike.get(edge, hertz) for edge in cell.BAND)
        outside = np.isnan(load.reflection_at(low) + load.reflection_at(high))
        message = "it covers {first:Hz} to {last:Hz}, and is never extrapolated; stay within that, or measure again"
        alike.fail(outside, cell.LOAD_FILE, message, first=load.hertz[0], last=load.hertz[-1])
        message = "its reflection is 1 or more here, which nothing passive can match; check the calibration"
        alike.fail(~load.is_passive(low, high), cell.LOAD_FILE, message)
        alike.set(cell.RL, load.impedance_at(hertz))
        alike.set(cell.XL, 0)
        alike.set(work.MEASURED, len(alike.ledger.loads))
        alike.ledger.loads.append(load)
