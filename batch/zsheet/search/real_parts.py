"""The problems of an LC network of real parts, in the order of trying.

Each part of an ideal solution may become a listed part, a wound coil or an exact value. The ideal
values are first moved, so that the network with those parts' parasitics reflects as it should.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Ints, Mask, row_slices, take
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network, ladder, series, shunt
from zsheet.network.parasitics import with_ground
from zsheet.parts.catalogue import Catalogue
from zsheet.parts.real_offers import ANY_WOUND, Attempt, offers_by_rows
from zsheet.parts.supply import every_part, may_be_chosen, package_of, supplies, unlisted_part
from zsheet.search.problem import Problem, Shape, Slot
from zsheet.search.propose import Contest
from zsheet.search.refit import refitted

# A match that loses no more is not tried in another way.
_GOOD_ENOUGH_DB = 1.0
# Up to here coils are also wound where chips exist, but lose too much or come in too few values.
_HIGHEST_HZ_TO_REPLACE_CHIPS = 200e6


class Start(NamedTuple):
    """An ideal network for some of the search's rows."""

    rows: Ints
    ideal: Network


def real_problems(
    request: Problem, contest: Contest, starts: Sequence[Start], shape: Bench, is_free: Mask
) -> Iterator[Problem]:
    """Yield each start with each supply of parts, while a row may still do better.

    `is_free` marks the L sections that may have any part in either place. `shape` is the bench on
    which the parts are to follow an ideal network.
    """
    yield from _open_l_sections(request.where(is_free))
    for attempt in Attempt:
        is_wanted = _worth_trying(request, attempt, contest)
        for rows, ideal in starts:
            if is_wanted[rows].any():
                some = replace(request.where(rows), network=ideal).where(is_wanted[rows])
                for alike, offers in offers_by_rows(
                    some.policy, some.network, some.goal.bench, attempt
                ):
                    problem = some.where(alike)
                    wanted = Shape(problem.network, shape.where(problem.row))
                    yield _aimed(_with_slots(problem, offers), wanted)
    # No model is extrapolated.
    contest.drop(np.isinf(contest.keys[-1]))


def _worth_trying(request: Problem, attempt: Attempt, contest: Contest) -> Mask:
    """Return the rows in which an attempt may do better than the best so far."""
    _, is_weak, loss_db = contest.keys
    is_wanted: Mask = contest.misses | (is_weak > 0) | (loss_db > _GOOD_ENOUGH_DB)
    if attempt is Attempt.WOUND:
        is_wanted &= request.goal.edges_hz[1] <= _HIGHEST_HZ_TO_REPLACE_CHIPS
        is_wanted &= package_of(request.policy) == ""
    elif attempt is Attempt.UNRATED:
        is_wanted &= request.policy.has_power & contest.misses
    return is_wanted


def _open_l_sections(request: Problem) -> Iterator[Problem]:
    """Yield both arrangements of an L section, with any listed part, or none, in either slot."""
    # What a part must carry depends on its value and place, so each is checked there.
    none = np.zeros(len(request))
    by_kind = [list(supplies(request.policy, kind, none, none)) for kind in (Kind.L, Kind.C)]
    for (with_coils, coils), (with_capacitors, capacitors) in product(*by_kind):
        alike = np.intersect1d(with_coils, with_capacitors)
        if coils is None or capacitors is None or not len(alike):
            continue
        offered = {Kind.L: coils.catalogue(), Kind.C: capacitors.catalogue()}
        offers = {kind: each for kind, each in offered.items() if each is not None}
        slots = [Slot((index,), offers, may_be_empty=True) for index in (0, 1)]
        any_part = Part(Kind.L, np.ones(len(alike)))
        for first, second in ((shunt, series), (series, shunt)):
            network = ladder(first(any_part), second(any_part))
            yield replace(request.where(alike), network=network, slots=slots)


def _with_slots(request: Problem, offers: Sequence[Catalogue]) -> Problem:
    """Return the problem with an offer for each part. One of any value has no slot."""
    policy, ideal = request.policy, request.network
    elements = [
        unlisted_part(policy, ideal, request.goal.bench, part, offer is ANY_WOUND)
        if offer.listing is None
        else policy.generic_part(part)
        for part, offer in zip(ideal.parts.values(), offers, strict=True)
    ]
    slots = [
        Slot((index,), {elements[index].kind: offer})
        for index, offer in enumerate(offers)
        if len(offer.values)
    ]
    network = with_ground(ideal.with_elements(elements), policy.ground_h)
    return replace(request, network=network, slots=slots)


def _aimed(problem: Problem, shape: Shape) -> Problem:
    """Return the problem at the values that suit its real parts."""
    # Axes: aim, slot, row.
    aims = np.empty((3, len(problem.slots), len(problem)), np.intp)
    for slot, generic in enumerate(problem.generic_parts):
        aims[:, slot] = _aim(problem.slots[slot].catalogue, generic, problem.goal.bench)
    nearest, lowest, highest = aims
    network = problem.with_parts(nearest)
    # A pad's loss is not in the fit, so its values stay.
    is_match = np.isnan(problem.goal.limit.loss_db).all()
    if is_match:
        network = refitted(network, shape.ideal, shape.bench, range(len(network.elements)))
    aimed = replace(problem, network=problem.network.with_values(network.values))
    if not problem.slots:
        return aimed
    aimed = aimed.centred_on(
        aimed.ideal.clip(problem.values_of(lowest), problem.values_of(highest))
    )
    return replace(aimed, shape=shape) if is_match and problem.fixed_elements else aimed


def _aim(catalogue: Catalogue, generic: Part, bench: Bench) -> Ints:
    """Return the indices of the nearest part in reactance, and of the first and last usable."""
    last = len(catalogue.values) - 1
    if catalogue.listing is None:
        return np.array(np.broadcast_arrays(catalogue.nearest(generic.value), 0, last))
    aims = np.empty((3, len(bench)), np.intp)
    for run in row_slices(len(bench), len(catalogue.values)):
        some = bench.where(run)
        wanted = take(generic, run)
        parts = every_part(catalogue, wanted)
        ideal = Part(wanted.kind, wanted.value).immittance(some.design_hz)
        ratio = parts.immittance(some.design_hz) / ideal
        # As reactances, in which a capacitor passes smoothly through its self-resonance.
        reactance_ratio = (1 / ratio if wanted.kind is Kind.C else ratio).real
        # Zero at a ratio of 1, and finite at any other.
        distance = np.abs(np.arctan(reactance_ratio) - np.pi / 4)
        is_usable = may_be_chosen(parts, *some.edges_hz)
        aims[0, run] = np.where(is_usable, distance, np.inf).argmin(axis=0)
        aims[1, run] = is_usable.argmax(axis=0)
        aims[2, run] = last - is_usable[::-1].argmax(axis=0)
    return aims
