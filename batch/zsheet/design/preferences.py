"""What a batch asks of the search: its objective, and that there are parts to choose from."""

import numpy as np

from zsheet.cells.policy import check_stock
from zsheet.design.batches import Batch
from zsheet.network.elements import UNITS, Kind
from zsheet.parts.supply import source_names
from zsheet.search.objectives import Guide, Objective, WorstCase
from zsheet.search.widest_band import WidestBand, matched_band


def objective_of(batch: Batch, guide: Guide) -> Objective:
    """Return what a batch's parts are chosen for, where the search goes by `guide`."""
    if batch.is_flat_with_no_band:
        return WidestBand(guide, matched_band(batch.ideal, batch.goal))
    is_wanted = batch.requirements.optimise_worst_case
    return WorstCase(guide, is_wanted) if is_wanted.any() else guide


def in_stock(batch: Batch) -> Batch | None:
    """Fail the rows that ask for a stock with nothing for them, and return the rest, if any."""
    policy = batch.policy
    takes_any = batch.may_take_any_parts
    for kind in sorted(UNITS):
        is_used = (kind in batch.ideal.kinds) | (takes_any & (kind is not Kind.R))
        if (batch.designer.keeps_values and kind is Kind.R) or not is_used.any():
            continue
        is_by_family = batch.is_real and kind is not Kind.R
        sources = source_names(policy, kind) if is_by_family else policy.series_of(kind)
        check_stock(batch.rows, policy, kind, np.where(is_used, sources, ""))
    alive = batch.rows.alive
    return batch if alive.all() else batch.where(alive) if alive.any() else None
