"""From requirements to selections: each row's network is designed, and its parts are chosen.

This says what a batch is offered and what it prefers. The choosing itself is done in `search/`.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from zsheet.cells.policy import refuse_unmeasured
from zsheet.core.arrays import Floats
from zsheet.design.batches import Batch, design_batches
from zsheet.design.preferences import in_stock, objective_of
from zsheet.design.real_matches import select_real_match
from zsheet.design.real_pads import as_resistors_are_sold, select_real_pad, with_sections_needed
from zsheet.design.requirements import Requirements
from zsheet.messages import parts as messages
from zsheet.parts.lookup import in_real_parts
from zsheet.search.objectives import NOMINAL
from zsheet.search.propose import propose
from zsheet.search.selection import Selection, as_it_is
from zsheet.search.series_parts import series_problems, with_slots
from zsheet.search.tuning import tuned


def design_and_select(requirements: Requirements) -> Iterator[tuple[Batch, Selection]]:
    """Design each row's network, and yield every selection of parts with the batch it is for."""
    for batch in design_batches(with_sections_needed(requirements)):
        designer = batch.designer
        if designer.keeps_values:
            yield from _as_typed(batch)
        elif not batch.is_real:
            yield from _select_ideal_parts(_with_tuning(batch))
        elif not designer.is_match and batch.ideal.is_resistive:
            yield from select_real_pad(batch)
        else:
            yield from select_real_match(_with_tuning(batch))


def _select_ideal_parts(designed: Batch) -> Iterator[tuple[Batch, Selection]]:
    if (batch := in_stock(designed)) is None:
        return
    trimmable = batch.trimmable if batch.designer.is_match else None
    source = partial(series_problems, batch.request(), trimmable=trimmable)
    has_lines = bool(batch.ideal.line_pieces)
    message = messages.LENGTHS_ALLOW_FOR_LOSS if has_lines else messages.VALUES_ALLOW_FOR_LOSS
    for selection in propose(source, len(batch.rows), objective_of(batch, NOMINAL)):
        batch.rows.where(selection.row).report(selection.problem.allows_for_loss, None, message)
        yield batch, selection


def _as_typed(typed: Batch) -> Iterator[tuple[Batch, Selection]]:
    """Yield the user's own circuit. In real parts, rows beyond a part's measurement fail."""
    if not (typed.is_real and typed.requirements.has_frequency[0]):
        request = as_resistors_are_sold(typed.request())[0] if typed.is_real else typed.request()
        yield typed, as_it_is(with_slots(request, {}))
        return
    if (batch := in_stock(typed.with_parasitics())) is None:
        return
    for alike, network in in_real_parts(batch.policy, batch.ideal, batch.bench):
        problem = replace(batch.request().where(alike), network=network)
        rows = batch.rows.where(alike)
        for part in network.parts.values():
            refuse_unmeasured(rows, part, *problem.goal.edges_hz)
        if rows.alive.any():
            yield batch, as_it_is(problem.where(rows.alive))


def _with_tuning(batch: Batch) -> Batch:
    """Return a match tuned to a measured load's band, where its parts then score no worse."""
    bench = batch.bench
    if bench.measured is None or bench.band is None or not batch.designer.is_match:
        return batch
    if not batch.ideal.elements or batch.designer.is_searched:
        return batch
    retuned = tuned(batch.ideal, bench, batch.trimmable)
    gains = _built_score(replace(batch, ideal=retuned)) <= _built_score(batch)
    batch.rows.report(gains, None, messages.TUNED)
    values = np.where(gains, retuned.values, batch.ideal.values)
    return replace(batch, ideal=batch.ideal.with_values(values))


def _built_score(batch: Batch) -> Floats:
    scores = np.full(len(batch.rows), np.nan)
    source = partial(series_problems, batch.detached().request())
    for selection in propose(source, len(scores), NOMINAL):
        scores[selection.row] = selection.score()
    return scores
