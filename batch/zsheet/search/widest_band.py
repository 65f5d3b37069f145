"""The objective of a flat ladder that names no band: the band that it is there to give."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Mask
from zsheet.core.ranking import Keys
from zsheet.network.analysis import respond
from zsheet.network.bandwidth import matched_band_hz
from zsheet.network.goal import Goal
from zsheet.network.model import Network
from zsheet.search.objectives import Guide, Objective, score_of
from zsheet.search.problem import Problem

# The shares of the ideal band over which parts are sought.
_SHARES = (1.0, 0.85, 0.7, 0.5)
# What stands for an edge that a band does not have, as ratios to the design frequency.
_NO_EDGES = np.array([[0.1], [4.0]])


def matched_band(network: Network, goal: Goal) -> Floats:
    """Return the edges of a network's matched band, over the design frequency; wide if open."""
    edges = matched_band_hz(network, goal.bench, goal.limit.return_loss_db) / goal.bench.design_hz
    return np.asarray(np.where(np.isnan(edges), _NO_EDGES, edges).clip(*_NO_EDGES))


class WidestBand(Objective):
    """No less band than rounding gives, and as much of the ideal band as can be had."""

    finalists = 0
    # Accept 95 % of the bandwidth, here and if the parts are changed later.
    worthwhile = 0.95

    def __init__(self, guide: Guide, ideal_band: Floats) -> None:
        super().__init__(guide)
        self._ideal_band = ideal_band
        self._rounded_width = np.full(ideal_band.shape[1], np.nan)

    def may_improve(self, problem: Problem, network: Network) -> Mask:
        """Return every row, unless some element is not from a catalogue."""
        return np.full(len(problem), not problem.fixed_elements)

    def other_aims(self, problem: Problem) -> Iterable[Problem]:
        """Return the problem over all the ideal band, and over parts of it."""
        return (_over(problem, self._ideal_band[:, problem.row] ** share) for share in _SHARES)

    def quick_keys(self, problem: Problem, network: Network) -> Keys:
        """Rank by the share of the ideal band that is covered, less the reflection in its middle.

        A wider band is not worth a ladder that is not flat.
        """
        low, high = _held_band(problem, network)
        ideal_low, ideal_high = self._ideal_band[:, problem.row]
        covered = np.minimum(high, ideal_high) - np.maximum(low, ideal_low)
        reflection = np.sqrt(respond(network, problem.goal.bench).reflected)
        return high - low < self._least_width(problem), reflection - covered / (
            ideal_high - ideal_low
        )

    def keys(self, problem: Problem, network: Network) -> Keys:
        """Rank by the width of the band, up to the ideal one."""
        low, high = _held_band(problem, network)
        ideal_low, ideal_high = self._ideal_band[:, problem.row]
        width = np.minimum(high - low, ideal_high - ideal_low)
        return high - low < self._least_width(problem), 1 / width

    def to_keep(self, problem: Problem, network: Network) -> Problem:
        """Return the problem over nearly all the band that the network has."""
        if problem.fixed_elements:
            return problem
        return _over(problem, _held_band(problem, network) ** self.worthwhile)

    def _least_width(self, problem: Problem) -> Floats:
        """Return the width that rounding gives. It is found once for each row."""
        _, firsts = np.unique(problem.row, return_index=True)
        new = problem.where(firsts[np.isnan(self._rounded_width[problem.row[firsts]])])
        if len(new):
            low, high = _held_band(new, new.with_parts(new.rounded))
            self._rounded_width[new.row] = high - low
        return self._rounded_width[problem.row]


def _held_band(problem: Problem, network: Network) -> Floats:
    """Return the matched band, with both edges at 1 where the network misses."""
    return np.where(score_of(problem, network) <= 1, matched_band(network, problem.goal), 1.0)


def _over(problem: Problem, band: Floats) -> Problem:
    return replace(problem, goal=problem.goal.on(replace(problem.goal.bench, band=band)))
