"""Combinations for many slots, where a box would be too large: a beam search on a linear model."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from zsheet.core.arrays import Ints, Numbers, row_slices
from zsheet.search.least_squares import damped
from zsheet.search.objectives import Guide
from zsheet.search.problem import Problem
from zsheet.search.tried import Tried

_BEAM_WIDTH = 24
# How strongly each pass holds values near the ideal, against the errors' slope.
PULLS = (3e-2, 3e-3, 3e-3, 3e-4)


def beams(problem: Problem, guide: Guide, around: Ints, pull: float) -> Iterator[Tried]:
    """Yield the combinations that a beam search proposes near the parts `around`."""
    for run in row_slices(len(problem), _BEAM_WIDTH * problem.point_count):
        some = problem.where(run)
        proposed = _beam(some, around[:, run], pull)
        keys = guide.quick_keys(some, some.with_parts(proposed))
        yield Tried(np.arange(len(problem))[run], keys, partial(_parts_of, proposed))


def _parts_of(proposed: Ints, numbers: Ints, columns: Ints) -> Ints:
    return proposed[:, numbers, columns]


def _numbered(combinations: Numbers, numbers: Ints) -> Numbers:
    """Return each row's combinations of some numbers. Axes: slot, combination, row."""
    return np.take_along_axis(combinations, numbers[np.newaxis], axis=1)


def _beam(problem: Problem, around: Ints, pull: float) -> Ints:
    """Return the combinations of least squared error, by the linear model about `around`.

    With JᵀJ = RᵀR, the error is a sum of one square for each slot, given those after it. So
    the slots are rounded last to first, and each makes up for what rounding the later ones
    cost. Axes: slot, combination, row.
    """
    size = len(problem)
    start = problem.values_of(around)
    errors, slopes = problem.linearised(problem.with_parts(around), start)
    normal, weight = damped(slopes.swapaxes(1, 2) @ slopes, pull / len(start))
    towards_ideal = (weight * np.log(start / problem.ideal)).T[..., np.newaxis]
    gradient = slopes.swapaxes(1, 2) @ errors + towards_ideal
    unrounded = start * np.exp(-np.linalg.solve(normal, gradient)[..., 0].T.clip(-1, 1))
    # R, with axes: slot, slot, row.
    upper = np.linalg.cholesky(normal).transpose(2, 1, 0)

    # The beam: the slots rounded so far, and the cost of each combination of them.
    indices = np.empty((0, 1, size), np.intp)
    values = np.empty((0, 1, size))
    cost = np.zeros((1, size))
    for slot, catalogue in reversed(list(enumerate(problem.catalogues))):
        later = slice(slot + 1, None)
        rounding = np.log(values / unrounded[later, np.newaxis])
        diagonal = upper[slot, slot]
        shift = (upper[slot, later, np.newaxis] * rounding).sum(axis=0) / diagonal
        wanted = unrounded[slot] * np.exp(-shift.clip(-3, 3))
        # Five parts round the wanted value, for each combination. Axes: part, combination, row.
        options = catalogue.within(catalogue.nearest(wanted) + np.arange(-2, 3).reshape(-1, 1, 1))
        added_cost = (diagonal * np.log(catalogue.values.take(options) / wanted)) ** 2
        costs = (cost + added_cost).reshape(-1, size)
        kept = np.argsort(costs, axis=0, kind="stable")[:_BEAM_WIDTH]
        parents = kept % len(cost)
        newest = np.take_along_axis(options.reshape(-1, size), kept, axis=0)[np.newaxis]
        indices = np.concatenate([newest, _numbered(indices, parents)])
        values = np.concatenate([catalogue.values.take(newest), _numbered(values, parents)])
        cost = np.take_along_axis(costs, kept, axis=0)
    return indices
