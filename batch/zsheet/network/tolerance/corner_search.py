"""The highest loss and reflection of a reactive network, over its tolerance and its band.

A lossless LC ladder's power ratio is convex in each element, so its worst is in a corner. For any
other network the corners are only where the search starts. It goes in four steps:

1. Analyse the corners at points across the band: all of them, or with many parts the likely ones.
2. Start from the worst few corners at the worst few frequencies.
3. Climb from each start, moving one part at a time, unless step 1 was already exact.
4. Analyse the worst few of those over the whole band.
"""

from collections.abc import Container
from dataclasses import dataclass, replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, PerRow, pick, row_slices, squared
from zsheet.network.analysis import Circuit, Response, respond, response_of, worst_response
from zsheet.network.bench import Bench, band_points
from zsheet.network.goal import point_count
from zsheet.network.model import Network
from zsheet.network.tolerance.variation import all_corners, varied, with_each_moved
from zsheet.network.topology import Joined, Stage, leaves
from zsheet.rf.twoport import TwoPort

_MOST_PARTS_FOR_ALL_CORNERS = 8
_FREQUENCIES_STARTED_FROM = 5
_FINALISTS = 4
_MOST_INDEPENDENT_IN_A_STAGE = 3
_DIRECTIONS = np.exp(-2j * np.pi * np.arange(24) / 24)
# The figures of a `Response`, by their index in it.
_LOSS = 0
_REFLECTION = 1


@dataclass(frozen=True)
class _Points(PerRow):
    """Points of the search, in one flat list. Of n rows, row r has points r, n + r, 2n + r, ..."""

    row: Ints
    frequency_ratio: Floats
    # Axes: part, point.
    shares: Floats
    # The figure that is being made worst, at each point.
    height: Floats


def reactive_worst(network: Network, bench: Bench) -> Response:
    """Return the highest loss and reflection, over the tolerance and the band."""
    bench = replace(bench, wanted_loss_db=None)
    count = len(network.parts)
    if not count:
        return worst_response(network, bench)
    is_ladder = not any(isinstance(arm, Joined) for stage in network.stages for arm in stage.arms)
    is_convex = np.broadcast_to(network.is_lossless & is_ladder & (not bench.image), len(bench))
    corners = 2**count if count <= _MOST_PARTS_FOR_ALL_CORNERS else 2 * len(_DIRECTIONS)
    worst = np.empty((2, len(bench)))
    for convex in (True, False):
        alike = np.flatnonzero(is_convex == convex)
        for run in row_slices(len(alike), point_count(network, bench) * corners):
            rows = alike[run]
            worst[:, rows] = _search(network.where(rows), bench.where(rows), convex)
    return Response(*worst)


def _search(network: Network, bench: Bench, is_convex: bool) -> Floats:
    """Return the worst of both figures. Axes: figure, row."""
    count = len(network.parts)
    # Axes: frequency, one for corners, row.
    frequency_ratio = np.ones((1, 1, len(bench)))
    if bench.band is not None:
        frequency_ratio = band_points(bench.band, point_count(network, bench))[:, np.newaxis]
    has_all_corners = count <= _MOST_PARTS_FOR_ALL_CORNERS
    # Axes: part, frequency, corner, row.
    if has_all_corners:
        corners = all_corners(count)[:, np.newaxis]
    else:
        corners = _likely_corners(network, bench, frequency_ratio)
    tried = respond(varied(network, corners), bench, frequency_ratio)
    is_exact = has_all_corners and is_convex
    if is_exact and bench.band is None:
        return np.array([figure.max(axis=(0, 1)) for figure in tried])

    judged = []
    # With no dissipation, the highest loss is where the reflection is highest.
    for figure in [_REFLECTION] if is_convex else [_LOSS, _REFLECTION]:
        points = _starts(
            tried[figure], corners, frequency_ratio, 2 if has_all_corners else _FINALISTS
        )
        if not is_exact:
            # With few parts there is time to try values inside their tolerance too.
            levels = np.linspace(-1, 1, 11 if has_all_corners else 2)
            points = _climb(network, bench, points, figure, levels)
        finalists = _finalists(points, len(bench))
        their_networks = varied(network.where(finalists.row), finalists.shares)
        response = worst_response(their_networks, bench.where(finalists.row))
        judged.append(np.reshape(response, (2, -1, len(bench))))
    # Axes: figure, finalist, row.
    return np.asarray(np.concatenate(judged, axis=1).max(axis=1))


def _starts(
    heights: Floats, corners: Floats, frequency_ratio: Floats, corners_each: int
) -> _Points:
    """Return the highest corners at the highest peaks. `heights` is by frequency, corner, row."""
    by_frequency = _peaks_first(heights.max(axis=1))
    best_frequencies = np.argsort(-by_frequency, axis=0)[:_FREQUENCIES_STARTED_FROM, np.newaxis]
    heights_there = np.take_along_axis(heights, best_frequencies, axis=0)
    best_corners = np.argsort(-heights_there, axis=1)[:, :corners_each]
    # Three indices into `heights`, each made one flat list of the points.
    indices = np.broadcast_arrays(best_frequencies, best_corners, np.arange(heights.shape[2]))
    frequency, corner, row = (index.ravel() for index in indices)
    shares = np.broadcast_to(corners, (len(corners), *heights.shape))[:, frequency, corner, row]
    return _Points(row, frequency_ratio[frequency, 0, row], shares, heights[frequency, corner, row])


def _peaks_first(curve: Floats) -> Floats:
    """Return the curve with all but its local maxima below 0, so that no lobe is taken twice."""
    padded = np.pad(curve, ((1, 1), (0, 0)))
    is_peak = (curve >= padded[:-2]) & (curve >= padded[2:])
    return np.where(is_peak, curve, -1 / (1 + curve))


def _climb(network: Network, bench: Bench, starts: _Points, figure: int, levels: Floats) -> _Points:
    """Move one part at a time to whichever of `levels` raises a figure most, until none does."""
    # From here on, each point has a row of its own.
    network = network.where(starts.row)
    bench = bench.where(starts.row)
    shares = starts.shares.copy()
    height = respond(varied(network, shares), bench, starts.frequency_ratio)[figure]
    climbing = np.arange(len(height))
    for _ in range(3 * len(shares)):
        # Axes: the part that is moved, the level that it goes to, point.
        moves = np.broadcast_to(levels[:, np.newaxis], (len(shares), len(levels), len(climbing)))
        their_bench = bench.where(climbing)
        frequency_ratio = starts.frequency_ratio[climbing]
        chain = with_each_moved(
            network.where(climbing), their_bench, frequency_ratio, shares[:, climbing], moves
        )
        response = response_of(chain, their_bench, frequency_ratio)
        by_move = response[figure].reshape(-1, len(climbing))
        best_move = by_move.argmax(axis=0)
        best_height = pick(by_move, best_move)
        is_higher = best_height > height[climbing] * (1 + 1e-12)
        climbing = climbing[is_higher]
        if not len(climbing):
            break
        part, level = np.divmod(best_move[is_higher], len(levels))
        shares[part, climbing] = levels[level]
        height[climbing] = best_height[is_higher]
    return replace(starts, shares=shares, height=height)


def _finalists(points: _Points, row_count: int) -> _Points:
    """Return each row's highest few points. Starts often end in one corner, which counts once."""
    heights = points.height.reshape(-1, row_count)
    highest_first = np.argsort(-heights, axis=0)
    ranked = np.take_along_axis(heights, highest_first, axis=0)
    is_repeat = np.diff(ranked, axis=0, prepend=np.inf) == 0
    repeats_last = np.argsort(is_repeat, axis=0, kind="stable")
    best = np.take_along_axis(highest_first, repeats_last[:_FINALISTS], axis=0)
    return points.where((best * row_count + np.arange(row_count)).ravel())


def _likely_corners(network: Network, bench: Bench, frequency_ratio: Floats) -> Floats:
    """Return at each frequency the corners that put the input impedance on the rim of its spread.

    Working from the load, each stage's corners multiply those kept so far, and the furthest out in
    each of several directions are kept. That loses little: in Klein's model of the Smith chart,
    Γ/(1 + |Γ|²), a lossless stage takes a convex hull to a convex hull.
    """
    parts = network.parts
    # Axes: frequency, corner, row.
    nominal = bench.terminations(frequency_ratio)[1] * np.ones_like(frequency_ratio)
    impedance = nominal
    # For each stage: its own parts' shares, and of each corner kept, which of those it takes and
    # which of the corners kept before.
    choices = []
    for stage in reversed(network.stages):
        nominal_stage = Circuit(network, bench.design_hz, frequency_ratio).extend(TwoPort(), stage)
        nominal = nominal_stage.input_impedance(nominal)
        own, stage_shares = _stage_corners(stage, parts)
        elements = list(network.elements)
        for index, share in zip(own, stage_shares, strict=True):
            elements[index] = parts[index].shifted(share.reshape(-1, 1, 1, 1))
        in_corners = network.with_elements(elements)
        chain = Circuit(in_corners, bench.design_hz, frequency_ratio).extend(TwoPort(), stage)
        # The stage's corners are laid end to end: corner s × kept_count + k is its corner s in
        # front of the kept corner k.
        kept_count = impedance.shape[1]
        impedance = np.concatenate(list(chain.input_impedance(impedance[np.newaxis])), axis=1)
        reflection = (impedance - nominal) / (impedance + nominal.conj())
        klein = reflection / (1 + squared(reflection))
        furthest = [(klein * direction).real.argmax(axis=1) for direction in _DIRECTIONS]
        outermost = np.stack(furthest, axis=1)
        impedance = np.take_along_axis(impedance, outermost, axis=1)
        choices.append((own, stage_shares, *np.divmod(outermost, kept_count)))

    numbers = {index: number for number, index in enumerate(parts)}
    shares = np.zeros((len(parts), *impedance.shape))
    corner = np.broadcast_to(np.arange(len(_DIRECTIONS))[:, np.newaxis], impedance.shape)
    for own, stage_shares, stage_corner, kept_corner in reversed(choices):
        taken = np.take_along_axis(stage_corner, corner, axis=1)
        shares[[numbers[index] for index in own]] += stage_shares[:, taken]
        corner = np.take_along_axis(kept_corner, corner, axis=1)
    return shares


def _stage_corners(stage: Stage, parts: Container[int]) -> tuple[list[int], Floats]:
    """Return the indices of a stage's parts, and their shares in its corners. Axes: part, corner.

    Past three parts, the fourth moves with the first, and so on.
    """
    own = [leaf for arm in stage.arms for leaf in leaves(arm) if leaf in parts]
    corners = all_corners(min(len(own), _MOST_INDEPENDENT_IN_A_STAGE))[..., 0]
    return own, corners[np.arange(len(own)) % _MOST_INDEPENDENT_IN_A_STAGE]
