"""LC matches with no frequency, which get reactances and no parts."""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Texts, map_distinct
from zsheet.core.formatting import format_rows
from zsheet.design.batches import Batch, design_batches
from zsheet.design.registry import designer_named
from zsheet.design.requirements import Requirements
from zsheet.design.results.immittances import lone_elements, write_immittances
from zsheet.messages import requirements as messages
from zsheet.network.analysis import Circuit
from zsheet.network.notation import THROUGH
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results


def solve_as_reactances(wanted: Requirements) -> Requirements:
    """Answer the LC matches that have no frequency, and return the other rows' requirements."""
    names = wanted.network_name
    may_be = map_distinct(lambda name: designer_named(name).gives_reactances, names, bool)
    is_bare = may_be & ~wanted.has_frequency & ~wanted.is_real
    if not is_bare.any():
        return wanted
    # Reactances are the same at any frequency.
    bare = replace(wanted.where(is_bare), design_hz=np.ones(is_bare.sum()))
    for batch in design_batches(bare):
        rows = batch.rows
        write_immittances(batch)
        rows.set(results.REACTANCES, _reactances_text(batch))
        # On a sheet with a frequency column, the cell may only have been forgotten.
        if inputs.FREQUENCY.name in rows.ledger.inputs:
            rows.report(True, inputs.FREQUENCY, messages.FREQUENCY_BLANK_NO_PARTS)
        else:
            rows.report(True, None, messages.REACTANCES_ONLY)
        rows.report(batch.designer.most_solutions > 1, None, messages.MAY_HAVE_OTHER_SOLUTIONS)
    return wanted.where(~is_bare)


def _reactances_text(batch: Batch) -> Texts:
    """Return texts such as `series X = +122.474 Ω > shunt B = +2.89898 mS`."""
    words = []
    fields = {}
    for column, values in lone_elements(Circuit(batch.ideal, batch.bench.design_hz)):
        name = column.name
        is_shunt = column.unit == "S"
        words.append(
            f"shunt B = {{{name}:+.6g}} mS" if is_shunt else f"series X = {{{name}:+.6g}} Ω"
        )
        fields[name] = values * (1e3 if is_shunt else 1)
    return format_rows(" > ".join(words) or THROUGH, len(batch.rows), fields)
