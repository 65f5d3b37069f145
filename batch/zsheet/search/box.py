"""Every combination in a box round the ideal values: as wide as could hold a better score."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, groups, row_slices
from zsheet.search.least_squares import damped_inverse
from zsheet.search.objectives import Guide
from zsheet.search.problem import Problem
from zsheet.search.tried import Tried

MOST_SLOTS = 3
# Half-widths of a box, in steps of the catalogue. Few enough that rows fall into few groups.
HALF_WIDTHS = np.array([1, 2, 3, 4, 6, 9, 14, 24, 48])
_MOST_IN_A_BOX = 6000


class Reach(NamedTuple):
    """How far each value can move from the ideal, as a logarithm. Axes: slot, row."""

    per_unit_of_score: Floats
    # What the ideal network's own errors add.
    offset: Floats


def reach_of(problem: Problem, guide: Guide) -> Reach | None:
    """Return the reach, from the pseudo-inverse that takes errors back to values.

    Loss gives no bound on the search range, so a guide by loss has none.
    """
    if not guide.is_by_score:
        return None
    reach = Reach(*np.empty((2, len(problem.slots), len(problem))))
    for run in row_slices(len(problem), 4 * problem.point_count):
        some = problem.where(run)
        errors, slopes = some.linearised(some.network, some.ideal)
        inverse = damped_inverse(slopes, 1e-9 / len(problem.slots))
        reach.per_unit_of_score[:, run] = np.abs(inverse).sum(axis=2).T
        reach.offset[:, run] = np.abs(inverse @ errors)[..., 0].T
    return reach


def half_widths(problem: Problem, reach: Reach | None, scores: Floats, widest: int) -> Ints:
    """Return how many steps to either side could hold a better score. Axes: slot, row."""
    steps = np.ones((len(problem.slots), len(problem)), np.intp)
    if widest == 1:
        return steps
    if reach is None:
        # Three values that hold already would drift to a lower Q.
        steps[:, (scores > 1) | (len(steps) < MOST_SLOTS)] = 3
    else:
        distance = np.nan_to_num(reach.per_unit_of_score * scores + reach.offset, nan=1)
        # The margin of 15 % is for what linearising leaves out.
        factor = 1 / (1 - np.minimum(1.15 * distance, 0.95))
        for slot, ideal in enumerate(problem.ideal):
            span = ideal * factor[slot] ** np.array([[-1], [0], [1]])
            low, middle, high = np.searchsorted(problem.slots[slot].catalogue.values, span)
            steps[slot] = np.maximum(high - middle, middle - low)
        if not problem.network.is_resistive:
            steps = np.clip(steps, np.where(scores > 1, 2, 1), problem.most_steps)
    level = np.searchsorted(HALF_WIDTHS, np.minimum(steps, widest))
    while True:
        too_large = np.flatnonzero((2 * HALF_WIDTHS[level]).prod(axis=0) > _MOST_IN_A_BOX)
        if not len(too_large):
            return np.asarray(HALF_WIDTHS[level])
        level[level[:, too_large].argmax(axis=0), too_large] -= 1


def boxes(problem: Problem, guide: Guide, widths: Ints, rows: Ints) -> Iterator[Tried]:
    """Yield every combination within the half-`widths` of some rows, those alike together."""
    for alike in groups(*widths[:, rows]):
        shape = tuple(2 * widths[:, rows[alike[0]]])
        for run in row_slices(len(alike), int(np.prod(shape)) * problem.point_count):
            some = rows[alike[run]]
            yield _box(problem.where(some), guide, shape, some)


def _box(problem: Problem, guide: Guide, shape: tuple[int, ...], rows: Ints) -> Tried:
    # For each slot, the indices along its side of the box. Axes: step, row.
    sides = []
    for catalogue, ideal, count in zip(problem.catalogues, problem.ideal, shape, strict=True):
        steps = np.arange(-count // 2, count // 2)[:, np.newaxis]
        sides.append(catalogue.within(np.searchsorted(catalogue.values, ideal) + steps))
    # Each slot gets an axis of its own, so the first stages are computed once for all the rest.
    axes = set(range(len(shape)))
    mesh = [np.expand_dims(side, tuple(axes - {axis})) for axis, side in enumerate(sides)]

    def parts_of(numbers: Ints, columns: Ints) -> Ints:
        pairs = zip(sides, np.unravel_index(numbers, shape), strict=True)
        return np.array([side[step, columns] for side, step in pairs])

    keys = guide.quick_keys(problem, problem.with_parts(mesh))
    return Tried(rows, [key.reshape(-1, len(rows)) for key in keys], parts_of)
