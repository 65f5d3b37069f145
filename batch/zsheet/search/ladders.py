"""The LC ladders that best match any generator to any load over a band.

Every order of series and shunt inductors and capacitors is tried, from many starts at once. The
error is the mismatch K = S11/S21, which is linear in each element, so Gauss-Newton steps work far
from a match too. The sum of |K|^p over the band is made least. The search goes in rounds: each has
a higher p, which comes nearer the worst |K|, more frequencies, and fewer of the starts left.

Impedances are in units of a reference resistance, and frequencies in units of the design frequency.
An element's size is its reactance in series, or its susceptance in shunt, at that frequency.
It has an analysis of its own, since it needs slopes, and thousands of orders in one array. What it
finds is checked by the common one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Ints, Mask, PerRow, row_slices, squared
from zsheet.core.ranking import places
from zsheet.search.least_squares import damped

# The four elements. The first two grow with frequency, and the others fall.
SERIES_L, SHUNT_C, SERIES_C, SHUNT_L = range(4)
# How many frequencies a band needs, and one with a measured load, whose noise makes corners.
POINTS = 129
MEASURED_POINTS = 1025


class _Round(NamedTuple):
    # Of each order, and of all orders together, how many starts are left.
    for_each_order: int
    in_all: int
    # How many of the frequencies are used.
    points: int
    # The p of each step.
    powers: tuple[int, ...]


_ROUNDS = (
    _Round(48, 20_000, 9, (2,) * 8),
    _Round(6, 600, 9, (2,) * 14),
    _Round(2, 60, 17, (4,) * 10 + (8,) * 10 + (16,) * 6),
    _Round(1, 8, POINTS, (16,) * 6 + (48,) * 7 + (160,) * 7 + (500,) * 4),
)
_FOR_MEASURED = _Round(1, 4, MEASURED_POINTS, (160,) * 5 + (500,) * 4)
# A step multiplies a size by no less and no more than these.
_STEP_FACTORS = (0.3, 4.0)
_SIZES = (1e-9, 1e6)
_FIRST_DAMPING = 1e-3
# A mismatch of 60 dB is as good as none.
_NO_MISMATCH = 1e-3
# An element is not worth fitting if it moves K by less than this share of it, or in a perfect
# match by less than this much.
_IDLE_SHARE = 0.1
_IDLE_IN_A_PERFECT_MATCH = 0.03


@dataclass(frozen=True)
class Ends(PerRow):
    """The frequencies, and the generator and the load at each. Axes: frequency, problem."""

    frequency_ratio: Floats
    zg: Complexes
    zl: Complexes

    def thinned(self, points: int) -> "Ends":
        """Return the same at so many of its frequencies, or at all if it has no more."""
        stride = max((len(self.frequency_ratio) - 1) // (points - 1), 1)
        return Ends(self.frequency_ratio[::stride], self.zg[::stride], self.zl[::stride])


@dataclass(frozen=True)
class Ladders(PerRow):
    """Ladders of one number of elements, for many problems, in one flat list."""

    problem: Ints
    # The index of its order among `orders`.
    order: Ints
    # From the generator to the load. Axes: element, ladder.
    elements: Ints
    sizes: Floats
    # The highest |K| in the band; infinite where an element is idle.
    mismatch: Floats
    # The highest sum of the changes of K with each element's logarithm.
    sensitivity: Floats

    def mismatch_with(self, tolerance: Floats | float) -> Floats:
        """Return about the highest |K| with sizes that are off by a share."""
        return np.maximum(self.mismatch, _NO_MISMATCH) + tolerance * self.sensitivity


@cache
def orders(count: int) -> Ints:
    """Return every distinct order of so many elements. Axes: element, order.

    Neighbours that are both in series, or both in shunt, are an L and a C in one order.

    >>> [orders(count).shape[1] for count in (1, 2, 3, 4)]
    [4, 10, 24, 58]
    """
    return np.array(
        [
            order
            for order in product(range(4), repeat=count)
            if all(first % 2 != second % 2 or first < second for first, second in pairwise(order))
        ]
    ).T


def search_ladders(ends: Ends, count: int) -> Ladders:
    """Return each problem's best ladder of each of its most promising orders of so many elements.

    `ends` has one frequency, `POINTS` or `MEASURED_POINTS`.
    A problem's result depends on no other problem.
    """
    starts_each = min(_ROUNDS[0].for_each_order, 4 * 2**count)
    work = orders(count).shape[1] * starts_each * min(len(ends.frequency_ratio), _ROUNDS[0].points)
    rounds = (*_ROUNDS, _FOR_MEASURED) if len(ends.frequency_ratio) > POINTS else _ROUNDS
    found = []
    for run in row_slices(ends.zl.shape[1], work // 8):
        ladders = _starts(ends.where(run), count, starts_each)
        for each in rounds:
            ladders = best_of(ladders, each.for_each_order, each.in_all)
            ladders = _improved(ladders, ends.where(run).thinned(each.points), each.powers)
        found.append(replace(ladders, problem=ladders.problem + run.start))
    arrays = zip(*(vars(each).values() for each in found), strict=True)
    return Ladders(*(np.concatenate(each, axis=-1) for each in arrays))


def best_of(ladders: Ladders, for_each_order: int, in_all: int) -> Ladders:
    """Return the best few of each problem's: so many of each order, and so many in all.

    A quarter of those are the best with a tolerance of 5 %, as the very best may be fragile.
    """
    nominal = ladders.mismatch_with(_NO_MISMATCH)
    is_kept = places([nominal], ladders.problem, ladders.order) < for_each_order
    ladders = ladders.where(is_kept)
    is_best = places([nominal[is_kept]], ladders.problem) < in_all - in_all // 4
    is_tolerant = places([ladders.mismatch_with(0.05)], ladders.problem) < in_all // 4
    return ladders.where(is_best | is_tolerant)


def _starts(ends: Ends, count: int, starts_each: int) -> Ladders:
    """Return ladders whose sizes are spread over those that the ends could call for."""
    order_count = orders(count).shape[1]
    problem_count = ends.zl.shape[1]
    problem, order, start = np.indices((problem_count, order_count, starts_each)).reshape(3, -1)
    elements = orders(count)[:, order]
    # The seed is fixed, so that a problem always gets the same ladders.
    shares = np.random.default_rng(0).random((count, starts_each))[:, start]
    middle = np.array([ends.zg[len(ends.zg) // 2], ends.zl[len(ends.zl) // 2]])
    largest = np.array([np.abs(middle).max(axis=0), np.abs(1 / middle).max(axis=0)])
    least = np.array([middle.real.min(axis=0), (1 / middle).real.min(axis=0)])
    low = 0.3 * least[elements % 2, problem]
    high = 10 * largest[elements % 2, problem]
    unknown = np.zeros(len(problem))
    return Ladders(problem, order, elements, low * (high / low) ** shares, unknown, unknown)


class _Response:
    """The mismatch of some ladders, and its slopes, as their sizes change."""

    def __init__(self, ladders: Ladders, ends: Ends) -> None:
        own = ends.where(ladders.problem)
        frequency_ratio = own.frequency_ratio
        zg = own.zg
        self._zl = own.zl
        scale = 1 / (2 * np.sqrt(zg.real * self._zl.real))
        # K = a V + b I, with V and I at the input for 1 A in the load.
        self._at_input = (scale + 0j, -zg.conj() * scale)
        # Axes: element, frequency, ladder.
        elements = ladders.elements[:, np.newaxis]
        per_size = np.where(elements < SERIES_C, 1j * frequency_ratio, -1j / frequency_ratio)
        self._in_shunt: Mask = elements % 2 == 1
        self._ohm_per_size = per_size * ~self._in_shunt
        self._siemens_per_size = per_size * self._in_shunt

    def __call__(self, sizes: Floats) -> tuple[Complexes, Complexes]:
        """Return K by frequency, and its change with the logarithm of each size."""
        ohms = self._ohm_per_size * sizes[:, np.newaxis]
        siemens = self._siemens_per_size * sizes[:, np.newaxis]
        voltage = self._zl
        current = np.ones_like(voltage)
        drops = np.empty_like(ohms)
        leaks = np.empty_like(ohms)
        for index in reversed(range(len(sizes))):
            drops[index] = ohms[index] * current
            leaks[index] = siemens[index] * voltage
            voltage = voltage + drops[index]
            current = current + leaks[index]
        a, b = self._at_input
        mismatch = a * voltage + b * current
        slopes = np.empty_like(ohms)
        for index in range(len(sizes)):
            slopes[index] = a * drops[index] + b * leaks[index]
            a, b = siemens[index] * b + a, ohms[index] * a + b
        return mismatch, slopes


def _improved(ladders: Ladders, ends: Ends, powers: Sequence[int]) -> Ladders:
    """Return the ladders after a step for each power, a few at a time to suit the CPU's cache."""
    sizes = np.empty_like(ladders.sizes)
    figures = np.empty((2, len(ladders.problem)))
    for run in row_slices(len(ladders.problem), 4 * len(ends.frequency_ratio) * len(sizes)):
        sizes[:, run], figures[:, run] = _descend(ladders.where(run), ends, powers)
    return replace(ladders, sizes=sizes, mismatch=figures[0], sensitivity=figures[1])


def _descend(ladders: Ladders, ends: Ends, powers: Sequence[int]) -> tuple[Floats, Floats]:
    """Return the new sizes, by the Levenberg-Marquardt method, and their two figures."""
    respond = _Response(ladders, ends)
    sizes = ladders.sizes
    mismatch, slopes = respond(sizes)
    damping = np.full(sizes.shape[1], _FIRST_DAMPING)
    for power in powers:
        factors = 1 + _step(mismatch, slopes, power, damping)
        tried = (sizes * factors.clip(*_STEP_FACTORS)).clip(*_SIZES)
        new_mismatch, new_slopes = respond(tried)
        is_better = _norm(new_mismatch, power) < _norm(mismatch, power)
        sizes = np.where(is_better, tried, sizes)
        mismatch = np.where(is_better, new_mismatch, mismatch)
        slopes = np.where(is_better, new_slopes, slopes)
        damping = np.where(is_better, np.maximum(damping / 8, 1e-11), damping * 12)

    worst = np.abs(mismatch).max(axis=0)
    effects = np.abs(slopes)
    least_effect = np.where(worst < _NO_MISMATCH, _IDLE_IN_A_PERFECT_MATCH, _IDLE_SHARE * worst)
    is_usable = (effects.max(axis=1) > least_effect).all(axis=0) & np.isfinite(worst)
    sensitivity = np.nan_to_num(effects.sum(axis=0).max(axis=0))
    return sizes, np.array([np.where(is_usable, worst, np.inf), sensitivity])


def _weights(mismatch: Complexes, power: int) -> tuple[Floats, Floats]:
    """Return the highest |K|², and (|K| over the highest)^p at each frequency."""
    sizes = squared(mismatch)
    highest = sizes.max(axis=0) + 1e-300
    return highest, (sizes / highest) ** (power // 2)


def _norm(mismatch: Complexes, power: int) -> Floats:
    highest, weights = _weights(mismatch, power)
    return np.asarray(highest * weights.sum(axis=0) ** (2 / power))


def _step(mismatch: Complexes, slopes: Complexes, power: int, damping: Floats) -> Floats:
    """Return the damped Newton step of each size, as a share of it.

    With J the slopes, w = |K|^(p - 2) and g = Re(K* J), the sum of |K|^p has, up to a factor,

        gradient = Σ w g,  curvature = Σ w (Re(J* Jᵀ) + (p - 2) g gᵀ/|K|²)
    """
    count = len(slopes)
    _, weights = _weights(mismatch, power - 2)
    along = (slopes * mismatch.conj()).real
    along_weights = (power - 2) * weights / (squared(mismatch) + 1e-300)
    curvature = np.empty((len(damping), count, count))
    for row in range(count):
        earlier = slice(row + 1)
        terms = (slopes[earlier] * (slopes[row].conj() * weights)).real
        if power > 2:
            terms += along[earlier] * (along[row] * along_weights)
        curvature[:, row, earlier] = curvature[:, earlier, row] = terms.sum(axis=1).T
    curvature, _ = damped(np.nan_to_num(curvature, posinf=0, neginf=0), damping)
    gradient = np.nan_to_num((along * weights).sum(axis=1), posinf=0, neginf=0)
    return np.asarray(-np.linalg.solve(curvature, gradient.T[..., np.newaxis])[..., 0].T)
