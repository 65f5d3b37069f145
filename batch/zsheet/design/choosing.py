"""From requirements to selections: each row's network is designed, and its parts are chosen."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.design.batches import Batch, design_batches
from zsheet.design.real_matches import select_real_match
from zsheet.design.real_pads import select_real_pad, with_sections_needed
from zsheet.design.requirements import Requirements
from zsheet.network.tuning import tuned
from zsheet.parts.flat_band import matched_detunes, over_its_band
from zsheet.parts.known_loss import allowing_for_loss
from zsheet.parts.real.given import given_in_real_parts
from zsheet.parts.real.supply import OwnParts
from zsheet.parts.selection import Selection, select_parts
from zsheet.parts.stock import Stock
from zsheet.parts.sturdy import for_the_worst_case


def design_and_select(
    requirements: Requirements, stock: Stock | None
) -> Iterator[tuple[Batch, Selection]]:
    """Design each row's network, and yield every selection of parts with the batch it is for."""
    for designed in design_batches(with_sections_needed(requirements, stock)):
        for batch, selection in _select(designed, stock):
            if batch.is_flat_with_no_band:
                alike = batch.where(selection.index)
                band = matched_detunes(alike.ideal, alike.bench, alike.specification)
                selection = over_its_band(selection, band)
            elif batch.requirements.is_sturdy.any():
                is_sturdy = batch.requirements.is_sturdy[selection.index]
                selection = for_the_worst_case(selection, is_sturdy)
            yield batch, selection


def _select(batch: Batch, stock: Stock | None) -> Iterator[tuple[Batch, Selection]]:
    designer = batch.designer
    own = OwnParts(stock, batch.requirements.kit, batch.requirements.part_files)
    if not batch.is_real:
        batch = _with_tuning(batch, stock)
        for selection in select_parts(batch.request(), stock, designer.keeps_values):
            if designer.is_match:
                yield from ((batch, each) for each in allowing_for_loss(selection, batch.trimmable))
            else:
                yield batch, selection
    elif designer.keeps_values and batch.requirements.has_frequency[0]:
        batch = replace(batch, bench=batch.bench_for_parasitics)
        yield from ((batch, each) for each in given_in_real_parts(batch.request(), own))
    elif not designer.is_match and (batch.ideal.is_resistive or designer.keeps_values):
        yield from select_real_pad(batch, stock)
    else:
        yield from select_real_match(_with_tuning(batch, stock), own)


def _with_tuning(batch: Batch, stock: Stock | None) -> Batch:
    """Return a match tuned to a measured load's band, where its parts then score no worse."""
    bench = batch.bench
    if bench.measured is None or bench.band is None or not batch.designer.is_match:
        return batch
    if not batch.ideal.elements or batch.designer.is_searched:
        return batch
    retuned = tuned(batch.ideal, bench, batch.trimmable)
    gains = _built_score(replace(batch, ideal=retuned), stock) <= _built_score(batch, stock)
    batch.rows.note(gains, "it is tuned for the least worst reflection over the band")
    values = np.where(gains, retuned.values, batch.ideal.values)
    return replace(batch, ideal=batch.ideal.with_values(values))


def _built_score(batch: Batch, stock: Stock | None) -> Floats:
    scores = np.full(len(batch.rows), np.nan)
    for selection in select_parts(batch.detached().request(), stock, keeps_values=False):
        scores[selection.index] = selection.exact_score()
    return scores
