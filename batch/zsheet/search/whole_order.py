"""The choice for a whole order: one offer for each row, so that it has few distinct parts.

Parts are struck out one by one, the least useful first, unless that would leave some row with no
offer. That is quick for any number of rows, but may leave a few more parts than the fewest.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Ints, Mask, groups
from zsheet.parts.ratings import size_for_resistors
from zsheet.search.problem import Picks, Problem
from zsheet.search.selection import Selection
from zsheet.search.solve import best_few
from zsheet.search.tried import Offers

_MOST_COMBINATIONS = 5_000_000
_LEAST_FOR_A_ROW = 4
_MOST_FOR_A_ROW = 400
# The parts' worth is worked out again each time this share of them has been tried.
_ROUNDS_SHARE = 20


class _PartNumbering:
    """A number for each thing to order: one kind, tolerance, package, maker and value."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[object, ...], int] = {}

    def numbers(self, problem: Problem, rows: Ints, parts: Ints) -> Ints:
        """Return the numbers of some rows' parts, given by catalogue index."""
        values = problem.values_of(parts)
        found = np.zeros(parts.shape, np.intp)
        policy = problem.policy
        for slot, generic in enumerate(problem.generic_parts):
            keys = (
                policy.tolerance_of(generic.kind)[rows],
                policy.package[rows],
                policy.maker[rows],
            )
            for alike in groups(*keys):
                sort = (generic.kind, *(key[alike[0]] for key in keys))
                unique, which = np.unique(values[slot, alike], return_inverse=True)
                numbers = [self._number((*sort, value)) for value in unique.tolist()]
                found[slot, alike] = np.array(numbers)[which]
        return found

    def _number(self, part: tuple[object, ...]) -> int:
        return self._numbers.setdefault(part, len(self._numbers))

    def in_use(self, selection: Selection, rows: Ints) -> set[int]:
        """Return the numbers of the parts that some rows have now."""
        picks = selection.picks.where(rows)
        second = np.where(picks.is_pair, picks.second, picks.first)
        numbers = [self.numbers(selection.problem, rows, parts) for parts in (picks.first, second)]
        return set(np.ravel(numbers).tolist())

    def count(self, selections: Sequence[Selection]) -> int:
        """Return how many distinct parts the selections have."""
        used = (self.in_use(each, np.arange(len(each.row))) for each in selections)
        return len(set().union(*used))


def consolidate(selections: Sequence[Selection]) -> tuple[list[Selection], int, int]:
    """Return the selections with fewer distinct parts if that can be, and never with more.

    After them come the numbers of distinct parts that they had before, and have now.
    """
    numbering = _PartNumbering()
    before = numbering.count(selections)
    changeable = {at: each for at, each in enumerate(selections) if each.problem.slots}
    row_count = sum(len(each.row) for each in changeable.values())
    most = int(np.clip(_MOST_COMBINATIONS // max(1, row_count), _LEAST_FOR_A_ROW, _MOST_FOR_A_ROW))
    offered = {at: _offers(selection, most) for at, selection in changeable.items()}
    if not any(len(offers.rows) for offers in offered.values()):
        return list(selections), before, before
    # Rows that cannot change still need their parts, so the others have those for nothing.
    fixed: set[int] = set()
    numbers = []
    for at, offers in offered.items():
        unchangeable = np.setdiff1d(np.arange(len(selections[at].row)), offers.rows)
        fixed |= numbering.in_use(selections[at], unchangeable)
        numbers.append(numbering.numbers(selections[at].problem, offers.rows, offers.parts))
    changed = list(selections)
    for at, chosen in zip(
        offered, choose_order(list(offered.values()), numbers, fixed), strict=True
    ):
        picks = Picks.singles(changed[at].problem, chosen.parts)
        changed[at] = replace(changed[at], picks=changed[at].picks.replaced(chosen.rows, picks))
    after = numbering.count(changed)
    return (changed, before, after) if after <= before else (list(selections), before, before)


def choose_order(
    offered: Sequence[Offers], numbers: Sequence[Ints], fixed: set[int]
) -> list[Offers]:
    """Return one offer for each row of each list, with few distinct parts among them all.

    `numbers` names each offer's parts, and those in `fixed` are to be bought anyway.
    """
    starts = np.cumsum([0, *(each.rows.max(initial=-1) + 1 for each in offered)])
    owners = [start + each.rows for start, each in zip(starts, offered, strict=False)]
    is_left = _strike_out(numbers, np.concatenate(owners), fixed)
    by_list = np.split(is_left, np.cumsum([len(each) for each in owners])[:-1])
    return [offers.where(usable).best(1) for offers, usable in zip(offered, by_list, strict=True)]


def _offers(selection: Selection, most: int) -> Offers:
    """Return the combinations that would do, for the rows that hold with single parts."""
    guide = selection.objective.guide
    problem = selection.objective.to_keep(selection.problem, selection.network)
    own = np.array(guide.keys(problem, selection.picks.network(problem)))
    limit = guide.most_for_others(problem, own)
    free = np.flatnonzero((own[0] <= 1) & (limit > 0) & ~selection.picks.is_pair.any(axis=0))
    chosen = Offers(free, selection.picks.first[:, free], own[-1:, free])
    if not len(free):
        return chosen
    found = best_few(problem.where(free), guide, chosen.parts, most)
    others = Offers(free[found.rows], found.parts, found.keys[-1:])
    others = others.where(others.keys[0] < limit[others.rows])
    if problem.point_count > 1 and len(others.rows):
        theirs = problem.where(others.rows)
        keys = np.array(guide.keys(theirs, theirs.with_parts(others.parts)))
        others = replace(others, keys=keys[-1:]).where(keys[0] <= 1)
    if problem.policy.has_power.any() and len(others.rows):
        size_now = _package_size(problem, selection.picks.first)[others.rows]
        others = others.where(_package_size(problem.where(others.rows), others.parts) <= size_now)
    return Offers.joined([chosen, others])


def _package_size(problem: Problem, parts: Ints) -> Ints:
    """Return the smallest package that each row's resistors would need with these parts."""
    return size_for_resistors(problem.policy, problem.with_parts(parts), problem.goal.bench)


def _strike_out(numbers: Sequence[Ints], owners: Ints, fixed: set[int]) -> Mask:
    """Return which combinations are left once every part that can be spared is struck out.

    `numbers` has each selection's part numbers, by slot and combination. `owners` has the row
    of every combination, through all the selections.
    """
    count = len(owners)
    # Each use of a part in a combination as one integer, so that repeats are easily dropped.
    uses = []
    start = 0
    for each in numbers:
        stop = start + each.shape[1]
        uses.append((each * count + np.arange(start, stop)).ravel())
        start = stop
    part, combination = np.divmod(np.unique(np.concatenate(uses)), count)
    users = {int(part[index[0]]): combination[index] for index in groups(part)}
    untried = {number: each for number, each in users.items() if number not in fixed}
    is_left = np.full(count, True)
    left_for_row = np.bincount(owners)
    while untried:
        # A part is as useful as the share of each row's remaining combinations that it is in.
        worth = np.bincount(part, (is_left / left_for_row[owners])[combination])
        for number in sorted(untried, key=worth.__getitem__)[: 1 + len(untried) // _ROUNDS_SHARE]:
            struck = untried.pop(number)
            struck = struck[is_left[struck]]
            rows, lost = np.unique(owners[struck], return_counts=True)
            if (left_for_row[rows] > lost).all():
                is_left[struck] = False
                left_for_row[rows] -= lost
    return is_left
