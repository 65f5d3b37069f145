"""Two parts for one element, for the rows that single parts leave out of specification."""

import numpy as np

from zsheet.core.arrays import Floats, pick, row_slices, select
from zsheet.core.ranking import first_best, is_better
from zsheet.parts.pairs import trimmed_part
from zsheet.search.objectives import Guide
from zsheet.search.problem import Picks, Problem

# A pair can also make up for its single neighbours, so values round the ideal are tried too.
_DETOURS = np.array([0, -0.01, 0.01, -0.02, 0.02, -0.04, 0.04, -0.07, 0.07])
_MOST_SLOTS_FOR_DETOURS = 6
_WORK_TO_FIND_A_PAIR = 32
# Pairs that do not reach the specification stay only if they bring the score down to this share.
_WORTHWHILE = 0.8


def with_pairs(problem: Problem, guide: Guide, singles: Picks) -> Picks:
    """Return the picks with as few pairs as will do, in the rows that allow them and miss."""
    rows = np.flatnonzero(problem.policy.allows_pairs)
    if not len(rows):
        return singles
    allowed = problem.where(rows)
    missed = rows[guide.keys(allowed, singles.where(rows).network(allowed))[0] > 1]
    work = len(problem.slots) * len(_DETOURS) * max(problem.point_count, _WORK_TO_FIND_A_PAIR)
    picks = singles
    for run in row_slices(len(missed), work):
        some = missed[run]
        picks = picks.replaced(some, _add_pairs(problem.where(some), guide, singles.where(some)))
    return picks


def nearest_pairs(problem: Problem, wanted: Floats) -> Picks:
    """Return a pair for each wanted value. The first axis of `wanted` is the slot."""
    kinds = [part.kind for part in problem.generic_parts]
    pairs = map(trimmed_part, problem.catalogues, wanted, kinds)
    return Picks(*map(np.array, zip(*((p.first, p.second, p.value) for p in pairs), strict=True)))


def _add_pairs(problem: Problem, guide: Guide, singles: Picks) -> Picks:
    """Return the better of pairing one slot at a time and pairing all, if it is worthwhile."""
    detours = _DETOURS if len(problem.slots) <= _MOST_SLOTS_FOR_DETOURS else _DETOURS[:1]
    # Axes: slot, detour, row.
    offers = nearest_pairs(problem, problem.ideal[:, np.newaxis] * (1 + detours[:, np.newaxis]))
    stepwise = _pair_one_at_a_time(problem, guide, singles, offers)
    all_paired = Picks(*(array[:, 0] for array in offers.arrays))
    of_singles, of_stepwise, of_all = (
        np.array(guide.keys(problem, each.network(problem)))
        for each in (singles, stepwise, all_paired)
    )
    takes_all = (of_stepwise[0] > 1) & is_better(of_all, of_stepwise)
    is_worthwhile = is_better(np.where(takes_all, of_all, of_stepwise), of_singles, _WORTHWHILE)
    return select(is_worthwhile, select(takes_all, all_paired, stepwise), singles)


def _pair_one_at_a_time(problem: Problem, guide: Guide, singles: Picks, offers: Picks) -> Picks:
    """Take the one offer that helps most, again and again until the specification holds."""
    count, detours, _ = offers.first.shape
    picks = Picks(*(array.copy() for array in singles.arrays))
    keys = np.array(guide.quick_keys(problem, singles.network(problem)))
    # Axes, here and in `combinations`: slot, the slot that is changed, detour, row.
    is_changed = np.eye(count, dtype=bool)[:, :, np.newaxis, np.newaxis]
    rows = np.flatnonzero(keys[0] > 1)
    for _ in range(count):
        if not len(rows):
            break
        unchanged = Picks(*(array[:, np.newaxis, np.newaxis, rows] for array in picks.arrays))
        combinations = select(is_changed, offers.where(rows), unchanged)
        some = problem.where(rows)
        by_offer = [
            key.reshape(-1, len(rows)) for key in guide.quick_keys(some, combinations.network(some))
        ]
        best = first_best(by_offer)
        best_keys = np.array([pick(key, best) for key in by_offer])
        helps = is_better(best_keys, keys[:, rows])
        rows = rows[helps]
        slot, detour = np.divmod(best[helps], detours)
        for array, offered in zip(picks.arrays, offers.arrays, strict=True):
            array[slot, rows] = offered[slot, detour, rows]
        keys[:, rows] = best_keys[:, helps]
        rows = rows[keys[0, rows] > 1]
    return picks
