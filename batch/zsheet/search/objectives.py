"""What a search prefers. An objective gives keys, which are compared in order; lower is better.

A `Guide` is an objective that is quick enough to steer the search through thousands of
combinations. Any other takes the best few that its guide finds in specification, and ranks those.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np

from zsheet.core.arrays import Floats, Mask, row_slices
from zsheet.core.ranking import Keys
from zsheet.network.goal import Detail, assess
from zsheet.network.model import Network
from zsheet.network.tolerance.variation import all_corners, varied
from zsheet.network.tolerance.worst_case import holds_over_tolerance
from zsheet.parts.listing import Listed
from zsheet.parts.ratings import has_weak_part
from zsheet.search.problem import Problem

# A match that loses more wastes half the power, and is no better than one that misses.
MOST_MATCH_LOSS_DB = 3.0
# A part that can be ordered by its number is worth so much loss.
_FOR_AN_UNLISTED_PART_DB = 0.3
# A good match may lose about 0.1 dB more, to share its parts with other rows; a lossy one, more.
_SPARE_LOSS = 0.1
_MOST_PARTS_IN_CORNERS = 6
# No other values will do for a network that is this far out of specification in a corner.
_HOPELESS_SCORE = 2.5


class Objective(ABC):
    """A way to rank a row's networks. A new one need only give `keys`."""

    # So many of the combinations that are best at nominal values are ranked.
    finalists = 24
    # The best of those replaces the guide's answer only under this share of its last key.
    worthwhile = 1.0

    def __init__(self, guide: Guide) -> None:
        self.guide = guide

    @abstractmethod
    def keys(self, problem: Problem, network: Network) -> Keys:
        """Return the keys of one network for each row."""

    def quick_keys(self, problem: Problem, network: Network) -> Keys:
        """Return cheaper keys, by which the best of many is found."""
        return self.keys(problem, network)

    def may_improve(self, problem: Problem, network: Network) -> Mask:
        """Return the rows in which the guide's answer is worth another look."""
        return np.full(len(problem), True)

    def other_aims(self, problem: Problem) -> Iterable[Problem]:
        """Return other problems, whose answers are finalists too."""
        return ()

    def to_keep(self, problem: Problem, network: Network) -> Problem:
        """Return what any other parts must hold, to take the place of a network's."""
        return problem


class Guide(Objective):
    """The least score at nominal values; and the base of the other guides.

    A guide's first key, quick or not, is above 1 where the specification is missed.
    """

    finalists = 0
    # If so, its quick key is the score, which bounds how far off a better combination can lie.
    is_by_score = True
    # How many `keys_between_problems` it gives.
    key_count = 2

    def __init__(self) -> None:
        super().__init__(self)

    def keys(self, problem: Problem, network: Network) -> Keys:
        """Return whether it misses, and then its score as it will be reported."""
        score = score_of(problem, network)
        return missing(score), score

    def quick_keys(self, problem: Problem, network: Network) -> Keys:
        """Return the score of any number of combinations."""
        return (score_of(problem, network, Detail.QUICK),)

    def keys_between_problems(self, problem: Problem, network: Network) -> Keys:
        """Return the keys by which answers from different catalogues or topologies compete."""
        return self.keys(problem, network)

    def most_for_others(self, problem: Problem, keys: Keys) -> Floats:
        """Return the last key under which other parts will do as well as those with `keys`."""
        return np.ones(len(problem))


class RealParts(Guide):
    """The same of parts with ratings and numbers, which are preferred to those without."""

    key_count = 3
    most_last_key = np.inf

    def keys_between_problems(self, problem: Problem, network: Network) -> Keys:
        """Return whether it misses, whether a part is too weak, and then its measure."""
        performance = assess(network, problem.goal)
        measure = performance.score if self.is_by_score else performance.judged.loss_db
        measure = _if_known(problem, network, np.fmin(measure, np.inf))
        holds = performance.meets_spec & (measure <= self.most_last_key)
        unlisted = sum(not isinstance(part.identity, Listed) for part in network.parts.values())
        is_weak = has_weak_part(problem.policy, network, problem.goal.bench) | np.isinf(measure)
        misses = ~holds | np.isinf(measure)
        return np.where(misses, np.inf, 0), is_weak, measure + _FOR_AN_UNLISTED_PART_DB * unlisted


class LeastLoss(RealParts):
    """The least loss in specification, or else overall: a lossy part matches well, but wastes."""

    is_by_score = False
    most_last_key = MOST_MATCH_LOSS_DB

    def keys(self, problem: Problem, network: Network, detail: Detail = Detail.EXACT) -> Keys:
        """Return whether it misses, and then its loss: where it misses, to steer to a match."""
        performance = assess(network, problem.goal, detail)
        # A part that may not be used has an impedance of NaN.
        loss_db = _if_known(problem, network, np.fmin(performance.telling_loss_db, np.inf))
        return missing(np.where(loss_db < np.inf, performance.score, np.inf)), loss_db

    def quick_keys(self, problem: Problem, network: Network) -> Keys:
        """Return the same of any number of combinations."""
        return self.keys(problem, network, Detail.QUICK)

    def most_for_others(self, problem: Problem, keys: Keys) -> Floats:
        """Return a little more loss; or 0 with a power, as other parts would have other ratings."""
        share = np.minimum(keys[-1] / (1 + keys[-1]) + _SPARE_LOSS, 1)
        return np.where(problem.policy.has_power, 0, share / (1 - share))


NOMINAL = Guide()
REAL_PARTS = RealParts()
LEAST_LOSS = LeastLoss()


class WorstCase(Objective):
    """Parts that hold the specification over their tolerance, in the rows that want that."""

    def __init__(self, guide: Guide, is_wanted: Mask) -> None:
        super().__init__(guide)
        self._is_wanted = is_wanted

    def keys(self, problem: Problem, network: Network) -> Keys:
        """Return whether it can miss, or has a part that is too weak."""
        (corner_score,) = self.quick_keys(problem, network)
        holds = (corner_score <= 1) & ~has_weak_part(problem.policy, network, problem.goal.bench)
        if holds.any():
            holds[holds] = holds_over_tolerance(network.where(holds), problem.goal.where(holds))
        return (~holds,)

    def quick_keys(self, problem: Problem, network: Network) -> Keys:
        """Return the highest score in the corners of the tolerance."""
        corners = all_corners(len(network.parts))
        scores = np.empty(len(problem))
        for run in row_slices(len(problem), corners.shape[1] * problem.point_count):
            in_corners = varied(network.where(run), corners)
            scores[run] = score_of(problem.where(run), in_corners, Detail.QUICK).max(axis=0)
        return (scores,)

    def may_improve(self, problem: Problem, network: Network) -> Mask:
        """Return the rows that miss in a corner, but not by far."""
        is_small = len(network.parts) <= _MOST_PARTS_IN_CORNERS and network.positions == 1
        is_open = self._is_wanted[problem.row] & is_small
        if is_open.any():
            (score,) = self.quick_keys(problem.where(is_open), network.where(is_open))
            is_open[is_open] = (score > 1) & (score < _HOPELESS_SCORE)
        return is_open


def score_of(problem: Problem, network: Network, detail: Detail = Detail.EXACT) -> Floats:
    """Return a network's score against a problem's goal. Up to 1 is in specification."""
    return _if_known(problem, network, assess(network, problem.goal, detail).score)


def missing(score: Floats) -> Floats:
    """Return a key by which all that hold the specification tie, and so do all that miss."""
    return np.where(score <= 1, 0, np.inf)


def _if_known(problem: Problem, network: Network, figure: Floats) -> Floats:
    """Return a figure, made infinite where a part's model does not hold."""
    is_known = network.is_known(*problem.goal.edges_hz)
    return figure if is_known is True else np.where(is_known & ~np.isnan(figure), figure, np.inf)
