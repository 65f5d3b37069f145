"""Lines for the bench: each piece is long enough to cut, and allows for its loss."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Mask, groups
from zsheet.design.batches import Batch
from zsheet.messages import parts as messages
from zsheet.network.elements import LinePiece
from zsheet.network.model import Network
from zsheet.search.objectives import score_of
from zsheet.search.problem import Problem
from zsheet.search.refit import refitted

# A cable's connectors, or its stripped ends, are about this long.
SHORTEST_CABLE_M = 0.03
# A track that is wider than long is too short below this. Above it, it is too wide.
_SHORT_TRACK_WL = 0.1
# A longer piece is not worth trying to do without.
_LONGEST_DROPPED_WL = 0.04
# New lengths are taken only if they bring the score down to this share.
_WORTHWHILE = 0.9


def shortest_wl(piece: LinePiece, design_hz: Floats) -> Floats:
    """Return the least length that a piece can be made to; 0 or NaN where any will do."""
    medium = piece.medium
    wavelength_m = medium.wavelength_m(design_hz)
    # A line in air is machined, and not cut.
    of_cable = SHORTEST_CABLE_M * (medium.velocity_factor < 1) / wavelength_m
    of_track = np.minimum(medium.width_m / wavelength_m, _SHORT_TRACK_WL)
    return np.where(np.isnan(medium.width_m), of_cable, of_track)


def cut_for_the_bench(batch: Batch) -> Iterator[Problem]:
    """Yield the lines with a piece that is too short left out, or else half a wave longer."""
    request = batch.request()
    free = batch.trimmable
    problem = replace(request, network=replace(request.network, has_line_loss=True))
    half_waves = _half_waves_needed(problem)
    is_droppable = (half_waves > 0) & (np.array(problem.network.values) < _LONGEST_DROPPED_WL)
    for alike in groups(*is_droppable):
        some = problem.where(alike)
        their_ideal = batch.ideal.where(alike)
        added_wl = half_waves[:, alike] / 2
        longer = some.network.with_values(np.array(some.network.values) + added_wl)
        every = range(len(longer.elements))
        kept = [index for index in every if not is_droppable[index, alike[0]]]
        is_dropped = np.full(len(alike), False)
        if len(kept) < len(every):
            still_free = [new for new, old in enumerate(kept) if old in free]
            fewer = _trimmed(some, longer.keeping(kept), their_ideal, still_free)
            is_dropped = (score_of(some, fewer) <= 1) & ~_has_short_piece(some, fewer)
            yield from _with_notes(batch, some, fewer, added_wl, kept, is_dropped)
        longer = _trimmed(some, longer, their_ideal, free)
        yield from _with_notes(batch, some, longer, added_wl, every, ~is_dropped)


def _half_waves_needed(problem: Problem) -> Floats:
    """Return how many half waves make each piece long enough. Axes: piece, row."""
    lacking_wl = [
        shortest_wl(piece, problem.goal.bench.design_hz) - piece.value
        for piece in problem.network.line_pieces
    ]
    return np.asarray(np.ceil(2 * np.fmax(lacking_wl, 0)))


def _has_short_piece(problem: Problem, network: Network) -> Mask:
    is_short = np.full(len(problem), False)
    for piece in network.line_pieces:
        is_short |= piece.value < shortest_wl(piece, problem.goal.bench.design_hz)
    return is_short


def _trimmed(problem: Problem, network: Network, ideal: Network, free: Sequence[int]) -> Network:
    """Return the network with the lengths that allow for its loss, where they do better."""
    if not free:
        return network
    trimmed = refitted(network, ideal, problem.goal.bench, free)
    is_better = score_of(problem, trimmed) < _WORTHWHILE * score_of(problem, network) - 1e-6
    is_better &= ~_has_short_piece(problem, trimmed)
    return network.with_values(np.where(is_better, trimmed.values, network.values))


def _with_notes(
    batch: Batch,
    problem: Problem,
    built: Network,
    added_wl: Floats,
    kept: Sequence[int],
    where: Mask,
) -> Iterator[Problem]:
    """Yield a network for some rows, and tell them what became of its short pieces."""
    if not where.any():
        return
    rows = batch.rows.where(problem.row)
    new_refs = dict(zip(kept, built.refs(), strict=True))
    for number, piece in enumerate(problem.network.line_pieces):
        noun, metres = (
            messages.PIECES[piece.kind.family],
            piece.length_m(problem.goal.bench.design_hz),
        )
        if number in new_refs:
            message = messages.SHORT_PIECE_LENGTHENED(
                piece=noun, metres=metres, ref=new_refs[number], added_wl=added_wl[number]
            )
            rows.report(where & (added_wl[number] > 0), None, message)
        else:
            rows.report(where, None, messages.SHORT_PIECE_LEFT_OUT(piece=noun, metres=metres))
    yield replace(problem, network=built).where(where)
