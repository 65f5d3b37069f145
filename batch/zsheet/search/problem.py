"""A network whose parts are still to be chosen, and the parts that are picked for it.

A combination is an index into each slot's catalogue. Its axes: slot, any number for combinations,
row.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from zsheet.core.arrays import SHARED, Floats, Ints, Mask, Numbers, PerRow
from zsheet.network.analysis import power_ratio_of
from zsheet.network.bench import Bench
from zsheet.network.elements import ConstantQ, Ideal, Kind, Part
from zsheet.network.goal import Case, Goal
from zsheet.network.model import Network
from zsheet.network.parasitics import TwoParts
from zsheet.parts.catalogue import Catalogue
from zsheet.parts.policy import PartPolicy
from zsheet.search.least_squares import nudges, slopes_of

NO_PART = -1
_NUDGE = 1e-5


class Slot(NamedTuple):
    """A place for a part, and the parts on offer for it. An element in no slot stays as it is."""

    # The elements that get that part: several, where they must stay equal.
    elements: tuple[int, ...]
    offers: Mapping[Kind, Catalogue]
    # So far only for both slots of an L section: see `open_slots.py`.
    may_be_empty: bool = False

    @property
    def catalogue(self) -> Catalogue:
        """The offer of a slot that takes one kind of part."""
        (only,) = self.offers.values()
        return only


@dataclass(frozen=True)
class Shape(PerRow):
    """An ideal network, and the bench on which a real one is to reflect as it does."""

    ideal: Network
    bench: Bench


@dataclass(frozen=True)
class Problem(PerRow):
    """A network of generic parts at their ideal values, what it must do, and its slots."""

    # Which of the search's rows these are.
    row: Ints
    network: Network
    goal: Goal
    policy: PartPolicy
    slots: Sequence[Slot] = field(default=(), metadata=SHARED)
    # How far a match's values may be from the ideal. Further off, it may match with another Q.
    most_steps: int = 3
    # To beat an earlier answer by its last key alone, it must come under this share of that.
    worthwhile: float = 1.0
    # If given, the elements in no slot can have any value, and are fitted to this.
    shape: Shape | None = None
    # Whether its ideal values were moved, to allow for the loss of its parts or lines.
    allows_for_loss: bool = False

    def __len__(self) -> int:
        return len(self.row)

    @property
    def catalogues(self) -> list[Catalogue]:
        """Each slot's catalogue."""
        return [slot.catalogue for slot in self.slots]

    @property
    def generic_parts(self) -> list[Part]:
        """Each slot's part, at its ideal value."""
        parts = self.network.parts
        return [parts[slot.elements[0]] for slot in self.slots]

    @property
    def fixed_elements(self) -> list[int]:
        """The indices of the elements that are in no slot."""
        in_slots = {index for slot in self.slots for index in slot.elements}
        return [index for index in range(len(self.network.elements)) if index not in in_slots]

    @property
    def ideal(self) -> Floats:
        """The ideal values. Axes: slot, row."""
        return np.array([part.value for part in self.generic_parts])

    @property
    def rounded(self) -> Ints:
        """The combination of the parts that are each nearest their ideal value."""
        nearest = map(Catalogue.nearest, self.catalogues, self.ideal)
        return np.array(list(nearest), np.intp).reshape(-1, len(self))

    @property
    def point_count(self) -> int:
        """How many positions or frequencies are analysed for each combination."""
        return self.goal.point_count(self.network)

    def held_to(self, **limits: Any) -> Self:
        """Return the same problem with some limits changed."""
        return replace(self, goal=self.goal.held_to(**limits))

    def centred_on(self, values: Floats) -> Self:
        """Return the same problem with other ideal values in its slots."""
        return replace(self, network=self.with_values(self.network, values))

    def values_of(self, indices: Ints) -> Floats:
        """Return the nominal values of combinations."""
        pairs = zip(self.catalogues, indices, strict=True)
        values = [catalogue.values.take(index) for catalogue, index in pairs]
        return np.reshape(values, indices.shape)

    def with_parts(self, indices: Sequence[Ints] | Ints) -> Network:
        """Return the network built from combinations."""
        elements = list(self.network.elements)
        generic = self.network.parts
        for slot, index in zip(self.slots, indices, strict=True):
            for at in slot.elements:
                elements[at] = slot.catalogue.part(generic[at], index)
        return self.network.with_elements(elements)

    def with_values(self, network: Network, values: Floats) -> Network:
        """Return one of its networks with values of no catalogue in the slots."""
        elements = list(network.elements)
        for slot, value in zip(self.slots, values, strict=True):
            for at in slot.elements:
                elements[at] = replace(elements[at], value=value)
        return network.with_elements(elements)

    def linearised(self, network: Network, values: Floats) -> tuple[Floats, Floats]:
        """Return the errors at `values`, and their slopes against the logarithm of each value.

        Axes: row, error, and last one for the errors and the slot for the slopes.
        """
        trials = values[:, np.newaxis] * np.exp(nudges(len(values), _NUDGE))[..., np.newaxis]
        nudged = self.with_values(network, trials)
        by_case = [each for case in self.goal.cases for each in _signed_errors(nudged, case)]
        stacked = np.concatenate([each.reshape(-1, *trials.shape[1:]) for each in by_case])
        errors = np.nan_to_num(stacked, posinf=1e9, neginf=-1e9).transpose(2, 0, 1)
        return errors[..., :1], slopes_of(errors, _NUDGE)


def _signed_errors(network: Network, case: Case) -> list[Numbers]:
    """Return the errors of which the score is the largest, each as a share of its limit."""
    bench = case.bench
    chain, ratio, limit = case.sample(network)
    zg, zl = bench.terminations(ratio)
    reflections = [chain.reflection(zg, zl, bench.image)]
    if bench.both_ports:
        reflections.append(chain.reversed().reflection(zl, zg, bench.image))
    errors = []
    for reflection in reflections:
        scaled = reflection * 10 ** (limit.return_loss_db / 20)
        errors += [scaled.real, scaled.imag] if np.iscomplexobj(scaled) else [scaled]
    if not np.isnan(limit.loss_db).all():
        loss_db = 10 * np.log10(power_ratio_of(chain, bench, zg, zl))
        errors.append((loss_db - limit.middle_db) / limit.half_width_db)
    return errors


@dataclass(frozen=True)
class Picks(PerRow):
    """The one or two parts in each slot, as catalogue indices. Axes: slot, row.

    A pair's values add if the first is below the combined value; else their reciprocals do.
    """

    first: Ints
    second: Ints
    combined_value: Floats

    @classmethod
    def singles(cls, problem: Problem, indices: Ints) -> Picks:
        """Return picks of one part for each slot."""
        return cls(indices, np.full_like(indices, NO_PART), problem.values_of(indices))

    @property
    def is_pair(self) -> Mask:
        """Where there is a second part."""
        return np.asarray(self.second != NO_PART)

    @property
    def arrays(self) -> tuple[Numbers, Numbers, Numbers]:
        """Its three arrays, to do the same to each."""
        return self.first, self.second, self.combined_value

    def replaced(self, rows: Ints, others: Picks) -> Picks:
        """Return the picks with others in some rows."""
        changed = Picks(*(array.copy() for array in self.arrays))
        for array, of_others in zip(changed.arrays, others.arrays, strict=True):
            array[:, rows] = of_others
        return changed

    def network(self, problem: Problem) -> Network:
        """Return the network that they make, with a pair as one part of its combined value."""
        firsts = problem.with_parts(self.first)
        if not self.is_pair.any():
            return firsts
        elements = list(problem.with_values(firsts, self.combined_value).elements)
        for number, slot in enumerate(problem.slots):
            is_pair, value = self.is_pair[number], self.combined_value[number]
            for at in slot.elements:
                first = firsts.parts[at]
                if isinstance(first.model, Ideal | ConstantQ) or not is_pair.any():
                    continue
                seconds = np.where(is_pair, self.second[number], self.first[number])
                second = slot.catalogue.part(problem.network.parts[at], seconds)
                if first.ground_h is not None:
                    # Of two in series, only the second ends at ground.
                    in_series = is_pair & ((first.value < value) != (first.kind is Kind.C))
                    first = replace(first, ground_h=first.ground_h * ~in_series)
                model = TwoParts(first, second, is_pair, value)
                elements[at] = replace(first, value=value, model=model, ground_h=None)
        return firsts.with_elements(elements)
