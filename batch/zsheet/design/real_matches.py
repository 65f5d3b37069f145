"""Matches for the bench: no parts if none are needed, else real parts, or lines that can be cut."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from zsheet.core.arrays import Complexes, Mask, groups
from zsheet.design.batches import Batch, design_batches
from zsheet.design.preferences import in_stock, objective_of
from zsheet.design.real_lines import cut_for_the_bench
from zsheet.messages import parts as messages
from zsheet.network.analysis import Circuit
from zsheet.network.bench import Bench
from zsheet.network.model import Network, ladder
from zsheet.search.objectives import LEAST_LOSS, REAL_PARTS
from zsheet.search.propose import propose
from zsheet.search.real_parts import Start, real_problems
from zsheet.search.selection import Selection, as_it_is
from zsheet.search.widest_band import matched_band
from zsheet_schemas import design as inputs


def select_real_match(batch: Batch) -> Iterator[tuple[Batch, Selection]]:
    """Yield what is to be built, with the batch of the ideal network that is most like it."""
    is_free = batch.requirements.is_solution_free
    needs_nothing = (batch.is_needless & is_free) | (not batch.ideal.elements)
    if needs_nothing.any():
        direct = batch.where(needs_nothing)
        yield direct, as_it_is(direct.problem(ladder()))
    if needs_nothing.all():
        return
    batch = batch.where(~needs_nothing)
    if batch.ideal.line_pieces:
        yield from ((batch, as_it_is(problem)) for problem in cut_for_the_bench(batch))
    elif stocked := in_stock(batch.with_parasitics()):
        yield from _select_lumped(stocked)


def _select_lumped(batch: Batch) -> Iterator[tuple[Batch, Selection]]:
    """Yield each row's best real parts. A row for which no part has a model fails."""
    is_free = batch.may_take_any_parts
    starts = [Start(np.arange(len(is_free)), batch.ideal), *_other_solutions(batch, is_free)]
    shape = batch.bench
    if batch.is_flat_with_no_band:
        shape = replace(shape, band=matched_band(batch.ideal, batch.goal))
    source = partial(real_problems, batch.request(), starts=starts, shape=shape, is_free=is_free)
    guide = LEAST_LOSS if np.isnan(batch.specification.loss_db).all() else REAL_PARTS
    has_none = np.full(len(is_free), True)
    for selection in propose(source, len(is_free), objective_of(batch, guide)):
        has_none[selection.row] = False
        yield from _with_nearest_ideal(batch, selection, starts)
    batch.rows.report(has_none, inputs.FREQUENCY, messages.NO_MODEL(hertz=batch.goal.edges_hz[1]))


def _other_solutions(batch: Batch, is_free: Mask) -> Iterator[Start]:
    """Yield the ideal solutions after the first, of the rows that are free to take any."""
    free = np.flatnonzero(is_free)
    if not len(free):
        return
    for solution in range(2, batch.designer.most_solutions + 1):
        wanted = batch.requirements.where(free).detached()
        for other in design_batches(replace(wanted, solution=np.full(len(free), solution))):
            yield Start(free[other.rows.positions], other.ideal)


def _with_nearest_ideal(
    batch: Batch, selection: Selection, starts: list[Start]
) -> Iterator[tuple[Batch, Selection]]:
    """Yield a selection's rows with the ideal solution that each is nearest in phase.

    Lossless matches of one load differ in nothing else at the design frequency.
    """
    if len(starts) == 1:
        yield batch, selection
        return
    built = _emf(selection.network, selection.problem.goal.bench)
    # Each row's index in each start, or -1 if that lacks it. Axes: start, row of the selection.
    in_start = np.full((len(starts), len(batch.rows)), -1)
    for number, start in enumerate(starts):
        in_start[number, start.rows] = np.arange(len(start.rows))
    in_start = in_start[:, selection.row]
    radians_apart = np.full(in_start.shape, np.inf)
    for number, start in enumerate(starts):
        has = in_start[number] >= 0
        if has.any():
            ideal = start.ideal.where(in_start[number, has])
            voltage = _emf(ideal, selection.problem.goal.bench.where(has))
            radians_apart[number, has] = np.abs(np.angle(voltage / built[has]))
    nearest = radians_apart.argmin(axis=0)
    for alike in groups(nearest):
        number = nearest[alike[0]]
        ideal = starts[number].ideal.where(in_start[number, alike])
        theirs = replace(batch.where(selection.row[alike]), ideal=ideal)
        some = selection.where(alike)
        yield theirs, replace(some, problem=replace(some.problem, row=np.arange(len(alike))))


def _emf(network: Network, bench: Bench) -> Complexes:
    """Return the generator's EMF for 1 A in the load."""
    voltage, current = Circuit(network, bench.design_hz).two_port().drive(bench.zl)
    return np.asarray(voltage + bench.zg * current)
