"""What a batch asks of the search: its objective, and that there are parts to choose from."""

from collections.abc import Callable, Iterable

from zsheet.cells.policy import check_stock
from zsheet.core.arrays import Texts
from zsheet.design.batches import Batch
from zsheet.network.elements import UNITS, Kind
from zsheet.search.objectives import Guide, Objective, WorstCase
from zsheet.search.problem import Problem
from zsheet.search.widest_band import WidestBand, matched_band


def objective_of(batch: Batch, guide: Guide) -> Objective:
    """Return what a batch's parts are chosen for, where the search goes by `guide`."""
    if batch.is_flat_with_no_band:
        return WidestBand(guide, matched_band(batch.ideal, batch.goal))
    is_wanted = batch.requirements.optimise_worst_case
    return WorstCase(guide, is_wanted) if is_wanted.any() else guide


def with_stock_checked(
    batch: Batch,
    request: Problem,
    source_of: Callable[[Kind], Texts],
    kinds: Iterable[Kind] | None = None,
) -> Problem:
    """Return the request without the rows that have failed, such as for an empty stock."""
    for kind in sorted(batch.ideal.kinds & UNITS.keys() if kinds is None else kinds):
        check_stock(batch.rows, batch.policy, kind, source_of(kind))
    alive = batch.rows.alive
    return request if alive.all() else request.where(alive)
