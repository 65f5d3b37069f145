"""The best parts for two slots that may each take any part, or none: an L section's.

Every part is tried in the slot next to the load. What the other slot then needs is a reactance, and
the few parts whose real reactance is nearest are tried there.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Numbers, groups, pick, row_slices
from zsheet.core.ranking import first_best
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network, ladder, stage
from zsheet.network.parasitics import ImmittanceModel, with_ground
from zsheet.network.topology import Form
from zsheet.parts.listing import Listed
from zsheet.parts.supply import every_part, may_be_chosen
from zsheet.search.objectives import Guide
from zsheet.search.problem import Picks, Problem, Slot
from zsheet.search.selection import Selection

# How many parts to either side of the needed reactance are tried: at a frequency, and over a band.
_NEIGHBOURS = 2
_NEIGHBOURS_IN_A_BAND = 4
# A slot's options are numbered: no part, the inductors, and then the capacitors.
_NO_PART = 0


@dataclass(frozen=True)
class _Options(ImmittanceModel):
    """What may stand in one slot: as an impedance in series, and as an admittance in shunt."""

    in_shunt: bool
    # The inductors and the capacitors. Axes: part, row.
    parts: tuple[Part, ...]
    # Axes: option, row.
    is_usable: Mask
    # The options to analyse. Axes: the option at the load, that at the generator, row.
    chosen: Ints | None = None

    def table(self, hertz: Floats) -> Numbers:
        """Return every option's immittance; NaN if unusable. Axes: frequency, option, row."""
        hertz = hertz.reshape(-1, 1, hertz.shape[-1])
        columns = [np.zeros(hertz.shape, complex)]
        for part in self.parts:
            own = part.immittance(hertz)
            columns.append(own if part.kind.gives_admittance == self.in_shunt else 1 / own)
        return np.where(self.is_usable, np.concatenate(columns, axis=1), np.nan)

    def immittance(self, kind: Kind, value: Floats, hertz: Floats) -> Numbers:
        """Return that of the chosen options."""
        assert self.chosen is not None
        found = self.table(hertz)[:, self.chosen, np.arange(hertz.shape[-1])]
        return found if hertz.ndim > 1 else found[0]

    def as_stage(self, chosen: Ints) -> Network:
        """Return a stage of some options. Its part's kind only says which immittance it gives."""
        kind = Kind.C if self.in_shunt else Kind.L
        part = Part(kind, np.ones(chosen.shape), model=replace(self, chosen=chosen))
        return stage(Form.SHUNT if self.in_shunt else Form.SERIES, part)


def best_in_open_slots(problem: Problem, guide: Guide) -> Iterator[Selection]:
    """Yield the best parts, for each set of rows with the same kind of part in each slot."""
    option_count = 1 + sum(len(each.values) for each in problem.slots[1].offers.values())
    # Axes: slot, row.
    best = np.empty((2, len(problem)), np.intp)
    for run in row_slices(len(problem), option_count * 2 * _NEIGHBOURS * problem.point_count):
        best[:, run] = _best_options(problem.where(run), guide)
    return _selections(problem, best)


def _network(problem: Problem, kinds: Mapping[int, Kind]) -> Network:
    """Return the stages of some slots alone, with a generic part of a kind in each."""
    policy = problem.policy
    stages = [
        stage(
            problem.network.stages[slot].form,
            policy.generic_part(Part(kind, np.ones(len(problem)))),
        )
        for slot, kind in kinds.items()
    ]
    return with_ground(ladder(*stages), policy.ground_h)


def _options(problem: Problem, slot: int, end_ohm: Numbers) -> _Options:
    """Return the options for a slot. `end_ohm` is the generator or the load that it is next to.

    In a match, all the power passes that end. This gives the current through a part in series, or
    the voltage across one in shunt.
    """
    policy = problem.policy
    in_shunt = problem.network.stages[slot].form is Form.SHUNT
    power_w = np.nan_to_num(policy.power_w)
    drive = np.sqrt(power_w / (1 / end_ohm if in_shunt else end_ohm).real) / policy.usable_fraction
    parts = []
    usable = [np.full((1, len(problem)), True)]
    for kind, catalogue in problem.slots[slot].offers.items():
        part = every_part(catalogue, _network(problem, {slot: kind}).parts[0])
        is_usable = may_be_chosen(part, *problem.goal.edges_hz)
        if power_w.any():
            assert isinstance(part.identity, Listed)
            size = np.abs(part.immittance(problem.goal.bench.design_hz))
            ohm = 1 / size if kind.gives_admittance else size
            amperes = drive / ohm if in_shunt else drive
            lines = part.identity.entry
            is_usable = is_usable & part.identity.listing.carries(lines, amperes, amperes * ohm)
        parts.append(part)
        usable.append(is_usable)
    return _Options(in_shunt, tuple(parts), np.concatenate(usable))


def _best_options(problem: Problem, guide: Guide) -> Ints:
    """Return each row's option at the generator, and that at the load."""
    bench = problem.goal.bench
    at_generator = _options(problem, 0, bench.zg)
    at_load = _options(problem, 1, bench.zl)
    # Each slot adds to what it sees: in ohms if it is in series, and else in siemens.
    load = 1 / bench.zl if at_load.in_shunt else bench.zl
    generator = 1 / bench.zg if at_generator.in_shunt else bench.zg
    seen = 1 / (load + at_load.table(bench.design_hz)[0])
    needed = -(generator + seen).imag
    offered = at_generator.table(bench.design_hz)[0].imag
    neighbours = _NEIGHBOURS if bench.band is None else _NEIGHBOURS_IN_A_BAND
    nearest = _nearest(offered / generator.real, needed / generator.real, neighbours)
    # Axes: option at the load, try at the generator, row.
    no_part = np.full_like(nearest[:, :1], _NO_PART)
    tried = np.concatenate([no_part, nearest], axis=1)
    every = np.broadcast_to(np.arange(len(seen))[:, np.newaxis, np.newaxis], no_part.shape)

    network = ladder(at_generator.as_stage(tried), at_load.as_stage(every))
    best = first_best([key.reshape(-1, len(problem)) for key in guide.quick_keys(problem, network)])
    best_at_generator = pick(tried.reshape(-1, len(problem)), best)
    best_at_load = best // tried.shape[1]
    return np.array([best_at_generator, best_at_load])


def _nearest(offered: Floats, needed: Floats, count: int) -> Ints:
    """Return the options to either side of each needed figure. Axes: need, neighbour, row.

    `offered` is by option and row, and `needed` by need and row. A NaN comes after all the rest.
    """
    option_count, row_count = offered.shape
    rows = np.arange(row_count)

    def keys(figures: Floats) -> Floats:
        # Each row has a range of its own, so that one search serves them all. An arctangent
        # lies within ±π/2, so 2 is above them all and below the next row's, which are 4 higher.
        return np.asarray(np.nan_to_num(np.arctan(figures.T), nan=2) + 4 * rows[:, np.newaxis])

    offered_keys = keys(offered)
    order = np.argsort(offered_keys, axis=1, kind="stable")
    in_order = np.take_along_axis(offered_keys, order, axis=1)
    place = np.searchsorted(in_order.ravel(), keys(needed)).T - rows * option_count
    around = place[:, np.newaxis] + np.arange(-count, count)[:, np.newaxis]
    return np.asarray(order[rows, around.clip(0, option_count - 1)])


def _selections(problem: Problem, best: Ints) -> Iterator[Selection]:
    """Yield the options `best` as parts. Rows that are left with no part at all get no answer."""
    # For each slot and row: the number of the offer, or -1 for no part, and the index in that.
    offer = np.empty_like(best)
    indices = np.empty_like(best)
    for number, slot in enumerate(problem.slots):
        starts = np.cumsum([1, *(len(each.values) for each in slot.offers.values())])
        offer[number] = np.searchsorted(starts, best[number], side="right") - 1
        indices[number] = best[number] - starts[offer[number]]
    for alike in groups(*offer):
        kinds = {
            number: list(slot.offers)[offer[number, alike[0]]]
            for number, slot in enumerate(problem.slots)
            if offer[number, alike[0]] >= 0
        }
        if kinds:
            slots = [
                Slot((index,), {kind: problem.slots[number].offers[kind]})
                for index, (number, kind) in enumerate(kinds.items())
            ]
            some = problem.where(alike)
            filled = replace(some, network=_network(some, kinds), slots=slots)
            picks = Picks.singles(filled, indices[list(kinds)][:, alike])
            yield Selection(filled.centred_on(picks.combined_value), picks)
