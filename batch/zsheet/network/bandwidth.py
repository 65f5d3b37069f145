"""The frequencies between which a network holds its return loss, or passes half the power.

Each edge is found in two steps: walk away from the design frequency until the limit is passed, then
close in on the crossing by the Illinois method. Both steps work on all the rows at once, and drop a
row as soon as it is done.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints
from zsheet.network.analysis import Circuit, power_ratio_of, reflected_by, respond
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind
from zsheet.network.model import Network
from zsheet.rf.twoport import TwoPort

# A figure that is 1 at the edge, and grows about linearly with frequency. It is given the chain
# matrix, the bench and the frequency of some rows, and those rows' indices.
_Measure = Callable[[TwoPort, Bench, Floats, Ints], Floats]
# The measure less 1, of some rows at a frequency each: negative inside the band, positive outside.
_Excess = Callable[[Ints, Floats], Floats]

# Equal ripple touches its limit inside the band; this much over it is still inside.
_MAX_EXCESS_INSIDE = 1.001 - 1
# Stands in for a measure that is NaN, which counts as outside.
_FAR_OUTSIDE = 1e9
_MAX_RATIO = 1e4
# Lines repeat, so an edge that they have comes early.
_MAX_RATIO_FOR_LINES = 4.0

# Up to so many points, an analysis takes little longer than one of a single point.
_POINTS_AT_ONCE = 1500

_MAX_ILLINOIS_STEPS = 100
# An excess above this is taken to be next to a pole.
_MAX_EXCESS_FOR_SECANT = 30
_EXCESS_TOLERANCE = 1e-9
_RELATIVE_TOLERANCE = 1e-13


class _Bracket(NamedTuple):
    """A frequency on either side of each row's edge, with the excess there. NaN for no edge."""

    inside: Floats
    inside_excess: Floats
    outside: Floats
    outside_excess: Floats


def matched_band_hz(network: Network, bench: Bench, return_loss_db: Floats) -> Floats:
    """Return the frequencies between which the return loss holds. Axes: lower or upper, row.

    The measure is the mismatch K over its limit, with the return loss RL in dB:

        K² = |Γ|²/(1 - |Γ|²),  and at the limit K² = 1/(10^(RL/10) - 1)
    """
    max_k_squared = 1 / np.expm1(return_loss_db * np.log(10) / 10)

    def measure(chain: TwoPort, own: Bench, frequency_ratio: Floats, rows: Ints) -> Floats:
        reflected = reflected_by(chain, own, *own.terminations(frequency_ratio))
        k_squared = reflected / (1 - reflected)
        return np.asarray(np.sqrt(k_squared / max_k_squared[rows]))

    return _edges_hz(network, bench, measure)


def half_power_hz(network: Network, bench: Bench) -> Floats:
    """Return the frequencies at which the load gets half power. Axes: lower or upper, row.

    Full power P0 is the available power; with resistors, it is what the load gets at the design
    frequency. The measure is sqrt(P0/P - 1), where P is the load's power.
    """
    if Kind.R in network.kinds:
        ratio_at_full_power = respond(network, bench).power_ratio
    else:
        ratio_at_full_power = np.ones(len(bench))

    def measure(chain: TwoPort, own: Bench, frequency_ratio: Floats, rows: Ints) -> Floats:
        ratio = power_ratio_of(chain, own, *own.terminations(frequency_ratio))
        return np.sqrt(np.maximum(ratio / ratio_at_full_power[rows] - 1, 0))

    return _edges_hz(network, bench, measure)


def _edges_hz(network: Network, bench: Bench, measure: _Measure) -> Floats:
    """Return the nearest frequencies at which a measure passes 1. Axes: lower or upper, row.

    An edge is NaN where the measure never passes 1, or is above 1 at the design frequency.
    """
    bench = replace(bench, band=None)

    def excess(rows: Ints, frequency_ratio: Floats) -> Floats:
        is_all = len(rows) == len(bench)
        own_network = network if is_all else network.where(rows)
        own = bench if is_all else bench.where(rows)
        chain = Circuit(own_network, own.design_hz, frequency_ratio).two_port()
        found = np.broadcast_to(measure(chain, own, frequency_ratio, rows), frequency_ratio.shape)
        return (found if np.isfinite(found).all() else np.nan_to_num(found, nan=_FAR_OUTSIDE)) - 1

    at_design = excess(np.arange(len(bench)), np.ones(len(bench)))
    edges = []
    for upward in (False, True):
        bracket = _walk_outward(excess, at_design, bench, _walk_ratios(network, bench, upward))
        edges.append(_illinois(excess, bracket))
    return np.array(edges) * bench.design_hz


def _walk_ratios(network: Network, bench: Bench, upward: bool) -> Floats:
    """Return frequencies that lead away from 1, close enough together not to step over a lobe."""
    if bench.measured is not None:
        log_ratios = np.geomspace(2e-4, np.log(_MAX_RATIO), 200)
        return np.exp(log_ratios if upward else -log_ratios)

    # A few ever longer strides are enough for a small lumped network.
    strides = np.exp(np.geomspace(0.04, np.log(_MAX_RATIO), 16))
    if not upward:
        strides = 1 / strides
    has_lines = bool(network.line_pieces)
    if not has_lines and len(network.elements) <= 3:
        return strides

    # Any other takes even steps first, and strides only beyond them.
    step = 0.01 if len(network.elements) > 4 else 0.04
    if not upward:
        steps = np.arange(1 - step, step / 2, -step)
        return np.concatenate([steps, strides[strides < steps[-1]]])
    steps = np.arange(1 + step, _MAX_RATIO_FOR_LINES + step / 2, step)
    if has_lines:
        return steps
    return np.concatenate([steps, strides[strides > steps[-1]]])


def _known_ratios(bench: Bench) -> Floats:
    """Return the frequencies between which the load is known. Axes: lowest or highest, row."""
    if bench.measured is None:
        return np.array([np.zeros(len(bench)), np.full(len(bench), np.inf)])
    return bench.measured.hertz[[0, -1], np.newaxis] / bench.design_hz


def _walk_outward(
    excess: _Excess, at_design: Floats, bench: Bench, frequency_ratios: Floats
) -> _Bracket:
    """Return for each row the first frequency outside its band, and the last one inside."""
    inside = np.ones(len(bench))
    inside_excess = at_design.copy()
    outside = np.full(len(bench), np.nan)
    outside_excess = np.full(len(bench), np.nan)
    lowest, highest = _known_ratios(bench)

    # The indices of the rows that have not left their band yet.
    walking = np.flatnonzero(inside_excess <= _MAX_EXCESS_INSIDE)
    while len(walking) and len(frequency_ratios):
        count = max(1, _POINTS_AT_ONCE // len(walking))
        # An edge beyond a load's measurement is not known. Axes: step, row.
        frequency_ratio = np.clip(
            frequency_ratios[:count, np.newaxis], lowest[walking], highest[walking]
        )
        frequency_ratios = frequency_ratios[count:]
        found = excess(walking, frequency_ratio)
        is_outside = found > _MAX_EXCESS_INSIDE
        has_left = np.logical_or.accumulate(is_outside) if count > 1 else is_outside

        leaving = np.flatnonzero(has_left[-1])
        first_outside = is_outside[:, leaving].argmax(axis=0), leaving
        outside[walking[leaving]] = frequency_ratio[first_outside]
        outside_excess[walking[leaving]] = found[first_outside]
        # A point that only touches the limit is neither end of a bracket.
        is_inside = (found < 0) & ~has_left
        moving = np.flatnonzero(is_inside.any(axis=0))
        steps_back = is_inside[::-1, moving].argmax(axis=0) if count > 1 else 0
        last_inside = len(found) - 1 - steps_back, moving
        inside[walking[moving]] = frequency_ratio[last_inside]
        inside_excess[walking[moving]] = found[last_inside]
        walking = walking[~has_left[-1]]
    # The design frequency itself may touch the limit, but the two ends must differ in sign.
    return _Bracket(inside, np.minimum(inside_excess, -1e-12), outside, outside_excess)


def _illinois(excess: _Excess, bracket: _Bracket) -> Floats:
    """Return the frequency in each bracket at which the excess f is 0, by the Illinois method.

    This is false position. With b the latest point, and a the other end, the next point is

        c = b + (a - b) f(b)/(f(b) - f(a))

    and f(a) is halved whenever a is kept, so that both ends close in. scipy has better methods, but
    takes half a second to import.
    """
    root = np.full(len(bracket.inside), np.nan)
    # The indices of the rows that are not solved yet. a, b and c have an entry for each of them.
    rows = np.flatnonzero(~np.isnan(bracket.outside))
    a = bracket.inside[rows]
    f_a = bracket.inside_excess[rows]
    b = bracket.outside[rows]
    f_b = bracket.outside_excess[rows]
    for _ in range(_MAX_ILLINOIS_STEPS):
        if not len(rows):
            break
        # Next to a pole the secant would crawl, so the bracket is bisected instead.
        is_near_pole = np.maximum(np.abs(f_a), np.abs(f_b)) > _MAX_EXCESS_FOR_SECANT
        fraction = np.where(is_near_pole, 0.5, f_b / (f_b - f_a))
        c = b + fraction * (a - b)
        f_c = excess(rows, c)
        root[rows] = c

        has_crossed = f_c * f_b < 0
        a = np.where(has_crossed, b, a)
        f_a = np.where(has_crossed, f_b, f_a / 2)

        is_wide = np.abs(c - a) > _RELATIVE_TOLERANCE * c
        is_unsolved = (np.abs(f_c) > _EXCESS_TOLERANCE) & is_wide
        rows = rows[is_unsolved]
        a = a[is_unsolved]
        f_a = f_a[is_unsolved]
        b = c[is_unsolved]
        f_b = f_c[is_unsolved]
    return root
