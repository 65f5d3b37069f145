"""What a network must do, as a list of cases, and the one place where it is judged against them.

A case is a bench and a limit. Its points are the frequencies of the bench's band, or the positions
of the network's switch; they lie along a first axis, so that a thousand cost one analysis.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, PerRow
from zsheet.network.analysis import (
    Circuit,
    Response,
    respond_in_slices,
    response_of,
    worst_response,
)
from zsheet.network.bench import Bench, band_points
from zsheet.network.model import Network
from zsheet.network.specification import Specification
from zsheet.rf.twoport import TwoPort

_MOST_POSITIONS_TRIED = 48


class Detail(Enum):
    """How many of a case's points are analysed."""

    # Enough for a search. The network may hold any number of combinations of values.
    QUICK = auto()
    # The same with every position, and twice the frequencies.
    FINE = auto()
    # Every position, and the peaks between frequencies: this is what is reported.
    EXACT = auto()


def point_count(network: Network, bench: Bench, detail: Detail = Detail.QUICK) -> int:
    """Return how many positions or frequencies are sampled."""
    is_quick = detail is Detail.QUICK
    if network.positions > 1:
        return min(network.positions, _MOST_POSITIONS_TRIED) if is_quick else network.positions
    if bench.band is None:
        return 1
    count = 9 + 3 * len(network.elements) + (0 if bench.measured is None else 32)
    return count if is_quick else 2 * count - 1


class Sample(NamedTuple):
    """A network at some points of a case, and the limit at each."""

    chain: TwoPort
    frequency_ratio: Floats | None
    limit: Specification


@dataclass(frozen=True)
class Case(PerRow):
    """A generator, a load and a band, and what the network must hold between them."""

    bench: Bench
    limit: Specification

    def sample(self, network: Network, detail: Detail = Detail.QUICK) -> Sample:
        """Return the network in evenly spread positions, or at frequencies across the band."""
        bench = self.bench
        count = point_count(network, bench, detail)
        if network.positions > 1:
            tried: Ints = np.linspace(0, network.positions - 1, count).round().astype(np.intp)
            chain = Circuit(network, bench.design_hz).two_port_by_position(tried)
            return Sample(chain, None, self.limit.by_position(network, tried))
        ratio = None
        if bench.band is not None:
            combination_axes = (1,) * (network.value_axes - 1)
            ratio = band_points(bench.band, count).reshape(count, *combination_axes, -1)
        return Sample(Circuit(network, bench.design_hz, ratio).two_port(), ratio, self.limit)


@dataclass(frozen=True)
class Goal(PerRow):
    """The cases that one network must hold. It was designed for the first."""

    cases: tuple[Case, ...]

    @classmethod
    def of(cls, bench: Bench, limit: Specification) -> Goal:
        """Return a goal of one case."""
        return cls((Case(bench, limit),))

    def __len__(self) -> int:
        return len(self.bench)

    @property
    def bench(self) -> Bench:
        """The first case's bench."""
        return self.cases[0].bench

    @property
    def limit(self) -> Specification:
        """The first case's limit."""
        return self.cases[0].limit

    @property
    def edges_hz(self) -> tuple[Floats, Floats]:
        """The lowest and the highest frequency of any case."""
        lows, highs = zip(*(case.bench.edges_hz for case in self.cases), strict=True)
        return reduce(np.minimum, lows), reduce(np.maximum, highs)

    def point_count(self, network: Network, detail: Detail = Detail.QUICK) -> int:
        """Return how many points are sampled in all its cases."""
        return sum(point_count(network, case.bench, detail) for case in self.cases)

    def on(self, bench: Bench) -> Goal:
        """Return the goal with another bench in its first case."""
        return Goal((Case(bench, self.limit), *self.cases[1:]))

    def held_to(self, **limits: Any) -> Goal:
        """Return the goal with some of its first case's limits changed."""
        return Goal((Case(self.bench, replace(self.limit, **limits)), *self.cases[1:]))


@dataclass(frozen=True)
class Outcome:
    """What a network does in one case, and the limit that this is held to."""

    response: Response
    limit: Specification
    # Whether those two have a first axis, of points.
    has_points: bool

    @cached_property
    def scores(self) -> Floats:
        """Its score at each point."""
        return self.limit.score(self.response)

    def worst(self, figure: Any) -> Any:
        """Return the highest of a figure over the points."""
        return figure.max(axis=0) if self.has_points else figure


@dataclass(frozen=True)
class Performance:
    """How a network does against a goal: the worst of all its cases, and of all their points."""

    network: Network
    goal: Goal
    outcomes: tuple[Outcome, ...]

    @cached_property
    def score(self) -> Floats:
        """The largest of its errors, each as a share of its limit. Up to 1 is in specification."""
        score = reduce(np.maximum, (each.worst(each.scores) for each in self.outcomes))
        for case in self.goal.cases:
            if case.limit.input_limit is not None:
                score = np.fmax(score, case.limit.input_limit.score(self.network, case.bench))
        return np.asarray(score)

    @property
    def telling_loss_db(self) -> Floats:
        """Its highest loss at the points that miss; or at any, if none does."""
        holds = reduce(np.logical_and, (each.worst(each.scores) <= 1 for each in self.outcomes))
        ratios = (
            each.worst(each.response.power_ratio * (holds | (each.scores > 1)))
            for each in self.outcomes
        )
        return np.asarray(np.abs(10 * np.log10(np.maximum(reduce(np.maximum, ratios), 1))))

    @cached_property
    def holds_response(self) -> Mask:
        """Where it holds the loss and the return loss."""
        misses = (each.worst(~each.limit.holds(each.response)) for each in self.outcomes)
        return np.asarray(~reduce(np.logical_or, misses))

    @cached_property
    def holds_input(self) -> Mask:
        """Where it holds the limit on Δ1, or there is none."""
        holds = np.full(len(self.goal), True)
        for case in self.goal.cases:
            if case.limit.input_limit is not None:
                holds = holds & case.limit.input_limit.holds(self.network, case.bench)
        return holds

    @property
    def meets_spec(self) -> Mask:
        """Where it holds all three."""
        return self.holds_response & self.holds_input

    @cached_property
    def judged(self) -> Response:
        """Its highest loss and reflection, with any switch in the position asked for."""
        pairs = zip(self.outcomes, self.goal.cases, strict=True)
        return _worst_of(
            worst_response(self.network, case.bench) if each.has_points else each.response
            for each, case in pairs
        )

    @cached_property
    def reported(self) -> Response:
        """The same with the usual reflection, where an image match is judged by another."""
        if not self.goal.bench.image:
            return self.judged
        benches = (replace(case.bench, image=False) for case in self.goal.cases)
        return _worst_of(worst_response(self.network, bench) for bench in benches)


def assess(network: Network, goal: Goal, detail: Detail = Detail.EXACT) -> Performance:
    """Return how a network does in every case of a goal."""
    return Performance(network, goal, tuple(_outcome(network, case, detail) for case in goal.cases))


def _outcome(network: Network, case: Case, detail: Detail) -> Outcome:
    bench = case.bench
    if detail is not Detail.EXACT:
        chain, ratio, limit = case.sample(network, detail)
        return Outcome(response_of(chain, bench, ratio), limit, point_count(network, bench) > 1)
    if network.positions > 1:
        return Outcome(respond_in_slices(network, bench), case.limit.by_position(network), True)
    return Outcome(worst_response(network, bench), case.limit, False)


def _worst_of(responses: Iterable[Response]) -> Response:
    return Response(*(reduce(np.maximum, figure) for figure in zip(*responses, strict=True)))
