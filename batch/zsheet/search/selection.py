"""The parts that were chosen for some rows, and the network that they make."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from zsheet.core.arrays import SHARED, Floats, Ints, PerRow, groups_of
from zsheet.network.elements import Element, Kind
from zsheet.network.model import Network
from zsheet.network.topology import Branch, Joined, rewire
from zsheet.search.objectives import NOMINAL, Objective, score_of
from zsheet.search.problem import Picks, Problem


@dataclass(frozen=True)
class Selection(PerRow):
    """The answer to a problem. Its parts can still be replaced, to suit the whole order."""

    problem: Problem
    picks: Picks
    # What they were chosen for.
    objective: Objective = field(default=NOMINAL, metadata=SHARED)

    @property
    def row(self) -> Ints:
        """Which of the search's rows it is for."""
        return self.problem.row

    @property
    def network(self) -> Network:
        """The network, with a pair as one part of its combined value."""
        return self.picks.network(self.problem)

    def score(self) -> Floats:
        """Return each row's score with these parts."""
        return score_of(self.problem, self.network)


def as_it_is(problem: Problem) -> Selection:
    """Return the answer to a problem that has no slots."""
    return Selection(problem, Picks.singles(problem, problem.rounded))


def assemble(selection: Selection) -> Iterator[tuple[Ints, Network, Network]]:
    """Yield each set of rows that use pairs in the same way.

    It comes as its rows, its network with a pair as one part of the combined value, and the same
    with an element for each physical part.
    """
    picks = selection.picks
    above_first = np.sign(picks.combined_value - selection.problem.values_of(picks.first))
    for index in groups_of(len(selection.row), *np.where(picks.is_pair, above_first, 0)):
        alike = selection.where(index)
        yield alike.row, *_assemble(alike.problem, alike.picks)


def _assemble(problem: Problem, picks: Picks) -> tuple[Network, Network]:
    network = picks.network(problem)
    paired = {
        index: number
        for number, slot in enumerate(problem.slots)
        for index in slot.elements
        if picks.is_pair[number, 0]
    }
    combined = list(network.elements)
    physical: list[Element] = []
    moves: dict[int, Branch] = {}
    for index, element in enumerate(network.elements):
        if index not in paired:
            moves[index] = len(physical)
            physical.append(element)
            continue
        number = paired[index]
        generic = problem.network.parts[index]
        first, second = (
            problem.catalogues[number].part(replace(generic, suffix=generic.suffix + mark), each)
            for mark, each in (("a", picks.first[number]), ("b", picks.second[number]))
        )
        # Capacitors add in parallel; resistors and inductors add in series.
        values_add = element.value[0] > first.value[0]
        in_parallel = bool(values_add == (element.kind is Kind.C))
        moves[index] = Joined(in_parallel, (len(physical), len(physical) + 1))
        physical += [first if in_parallel else replace(first, ground_h=None), second]
        assert first.tolerance_pct is not None and second.tolerance_pct is not None
        wider_pct = np.maximum(first.tolerance_pct, second.tolerance_pct)
        combined[index] = replace(network.parts[index], tolerance_pct=wider_pct)
    wired = replace(network, elements=tuple(physical), stages=rewire(network.stages, moves))
    return network.with_elements(combined), wired
