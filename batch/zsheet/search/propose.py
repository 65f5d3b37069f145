"""The search: each row's best parts, of all the problems that a source offers for it.

1. Each problem is solved by the objective's guide, and the answers compete for their rows.
2. The objective ranks the best few combinations near each winner.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, row_slices
from zsheet.core.ranking import is_better
from zsheet.search.objectives import NOMINAL, Guide, Objective
from zsheet.search.problem import Picks, Problem
from zsheet.search.selection import Selection
from zsheet.search.solve import best_few, best_parts, solve
from zsheet.search.tried import Offers

_NOBODY = -1


class Contest:
    """Each row's best answer so far. Of equals, the earlier one stays."""

    def __init__(self, size: int, guide: Guide) -> None:
        self._guide = guide
        self._entries: list[Selection] = []
        self._winner = np.full(size, _NOBODY)
        # Most rows have one answer only, so it is judged only when its keys are asked for.
        self._unjudged: list[Selection] = []
        self._keys = np.full((guide.key_count, size), np.inf)

    @property
    def keys(self) -> Floats:
        """The winners' keys, which are infinite where there is none. Axes: key, row."""
        while self._unjudged:
            selection = self._unjudged.pop()
            self._keys[:, selection.row] = self._keys_of(selection)
        return self._keys

    @property
    def misses(self) -> Mask:
        """Where no answer holds the specification."""
        return np.asarray(self.keys[0] > 1)

    def enter(self, selection: Selection) -> None:
        """Let an answer compete for its rows."""
        rows = selection.row
        wins = self._winner[rows] == _NOBODY
        if wins.all():
            self._unjudged.append(selection)
        else:
            keys = self._keys_of(selection)
            wins |= is_better(keys, self.keys[:, rows], selection.problem.worthwhile)
            self._keys[:, rows[wins]] = keys[:, wins]
        self._winner[rows[wins]] = len(self._entries)
        self._entries.append(selection)

    def drop(self, where: Mask) -> None:
        """Leave some rows with no answer."""
        self._winner[where] = _NOBODY

    def amend(self, change: Callable[[Selection], Selection]) -> None:
        """Change every answer, once all have been entered."""
        self._entries = list(map(change, self._entries))

    def winners(self) -> list[Selection]:
        """Return each answer for the rows that it won."""
        won = [self._winner[each.row] == number for number, each in enumerate(self._entries)]
        pairs = zip(self._entries, won, strict=True)
        return [each if rows.all() else each.where(rows) for each, rows in pairs if rows.any()]

    def _keys_of(self, selection: Selection) -> Floats:
        return np.array(self._guide.keys_between_problems(selection.problem, selection.network))


# It yields problems for a search's rows, and may look at the answers so far to decide on the next.
Source = Callable[[Contest], Iterable[Problem]]


def propose(source: Source, size: int, objective: Objective) -> list[Selection]:
    """Return the best parts for so many rows. A row for which nothing is on offer is in none."""
    contest = Contest(size, objective.guide)
    for problem in source(contest):
        for selection in solve(problem, objective.guide):
            contest.enter(selection)
    return [_improved(replace(each, objective=objective)) for each in contest.winners()]


def _improved(best: Selection) -> Selection:
    """Return the answer with other parts, where the objective prefers those to its guide's."""
    objective = best.objective
    if objective is objective.guide or not best.problem.slots:
        return best
    rows = np.flatnonzero(objective.may_improve(best.problem, best.network))
    if not len(rows):
        return best
    own = best.where(rows)
    finalists = _finalists(own.problem, objective, own.picks.first)
    winners = replace(finalists, keys=_quick_keys(own.problem, objective, finalists)).best(1)
    own = own.where(winners.rows)
    rival = Picks.singles(own.problem, winners.parts)
    keys = [objective.keys(own.problem, each.network(own.problem)) for each in (rival, own.picks)]
    wins = is_better(keys[0], keys[1], objective.worthwhile)
    return replace(best, picks=best.picks.replaced(rows[winners.rows[wins]], rival.where(wins)))


def _finalists(problem: Problem, objective: Objective, around: Ints) -> Offers:
    """Return the rounded values, the answers to the objective's other aims, and the best few."""
    every = np.arange(len(problem))
    answers = [
        problem.rounded,
        *(best_parts(aim, NOMINAL) for aim in objective.other_aims(problem)),
    ]
    found = [Offers(every, parts, np.zeros((1, len(every)))) for parts in answers]
    if objective.finalists:
        found.append(best_few(problem, NOMINAL, around, objective.finalists))
    return Offers.joined(found)


def _quick_keys(problem: Problem, objective: Objective, offers: Offers) -> Floats:
    keys = []
    for run in row_slices(len(offers.rows), problem.point_count):
        some = problem.where(offers.rows[run])
        keys.append(objective.quick_keys(some, some.with_parts(offers.parts[:, run])))
    return np.concatenate(keys, axis=1)
