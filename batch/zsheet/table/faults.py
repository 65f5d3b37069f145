"""The engine's results for a table, with what it found wrong with each pad."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from zsheet.io.write.output import OutputSheet
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import tables
from zsheet_schemas.common import ROW, ROW_STATUS

# The columns that are added to the results. Each says whether a pad has that fault.
MISSES_LOSS = "misses loss"
MISSES_MATCH = "misses match"
LEAKS = "leaks"
HAS_EXTREME_PART = "has extreme part"
IS_BELOW_LEAST = "is below least"
NEEDS_EQUAL_ENDS = "needs equal ends"
NEEDS_NO_PARTS = "needs no parts"
HAS_FAILED = "has failed"
# And this one holds any other error or warning, which the page has no mark for.
OTHER_PROBLEM = "other problem"


def pads_of(sheets: Sequence[OutputSheet]) -> pd.DataFrame:
    """Return the solved rows of a table, with every fixed result and a column for each fault."""
    design = sheets[0]
    assert design.table is not None
    names = [column.name for column in (inputs.DB, *results.RESULTS.columns)]
    pads = design.frame.set_axis(design.table.row_numbers)
    pads = pads.reindex(columns=list(dict.fromkeys([*pads.columns, *names])))

    problems = next(sheet for sheet in sheets if sheet.layout is tables.PROBLEMS).frame
    column = problems[tables.COLUMN.name]
    code = problems[tables.CODE.name]
    is_error = problems[tables.SEVERITY.name] == "error"
    is_by_fault = {
        MISSES_LOSS: ~is_error & (column == inputs.DB_TOLERANCE.name),
        MISSES_MATCH: ~is_error & (column == inputs.MIN_RETURN_LOSS.name),
        LEAKS: code == "section-leaks",
        HAS_EXTREME_PART: code.isin(["resistor-too-low", "resistor-too-high"]),
        IS_BELOW_LEAST: code == "below-minimum-loss",
        NEEDS_EQUAL_ENDS: code == "needs-equal-resistances",
    }
    rows = problems[ROW.name]
    faults = {fault: pads.index.isin(rows[where]) for fault, where in is_by_fault.items()}
    is_other = ~np.any(list(is_by_fault.values()), axis=0)
    others = problems[tables.MESSAGE.name][is_other].groupby(rows[is_other]).first()

    has_failed = pads[ROW_STATUS.name] == "error"
    has_parts = pads[[role.parts.name for role in results.ROLES]].notna().any(axis="columns")
    added = {
        HAS_FAILED: has_failed,
        NEEDS_NO_PARTS: ~has_failed & ~has_parts,
        OTHER_PROBLEM: others.reindex(pads.index),
    }
    return pd.concat([pads, pd.DataFrame(faults | added, index=pads.index)], axis="columns")
