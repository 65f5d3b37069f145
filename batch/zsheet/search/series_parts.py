"""The problems of a network of ideal parts, from E series or the stock, in the order of trying."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Texts, groups_of
from zsheet.network.elements import IDEAL, UNITS, Kind, Part
from zsheet.network.model import Network
from zsheet.parts.catalogue import EXACT, Catalogue
from zsheet.parts.ratings import rating_needed, stresses_at_power
from zsheet.search.objectives import score_of
from zsheet.search.problem import Problem, Slot
from zsheet.search.propose import Contest
from zsheet.search.refit import refitted

# Stock that is rated too low is used only if it meets the specification, or halves the score.
_WEAKER_WORTHWHILE = 0.5


def series_problems(
    request: Problem,
    contest: Contest,
    trimmable: Sequence[int] | None = None,
    resistor_series: Texts | None = None,
) -> Iterator[Problem]:
    """Yield a problem for each set of rows that share their catalogues, and others where it misses.

    `request` has no slots yet. A match may have the values at `trimmable` moved, to allow for its
    loss. `resistor_series` stands in place of the policy's.
    """
    policy = request.policy
    kinds = sorted(request.network.kinds & UNITS.keys())
    series = {kind: policy.series_of(kind) for kind in kinds}
    if resistor_series is not None and Kind.R in series:
        series[Kind.R] = resistor_series
    ratings = {kind: _least_ratings(request, kind) for kind in kinds}
    first_equal = _first_equal_elements(request.network, len(request)) if kinds else []
    keys = (*series.values(), *policy.stock_keys, *ratings.values(), *first_equal)
    for index in groups_of(len(request), *keys):
        alike = request.where(index)
        first = index[0]
        found = {
            kind: alike.policy.catalogue(kind, series[kind][first], ratings[kind][first])
            for kind in kinds
            if series[kind][first] != EXACT
        }
        strong = {kind: each for kind, each in found.items() if each is not None}
        if len(strong) < len(found):
            continue
        equals = [int(equal[first]) for equal in first_equal]
        yield with_slots(alike, strong, equals)
        has_weaker = any(each.with_weaker for each in strong.values())
        if has_weaker and (misses := contest.misses[alike.row]).any():
            weaker = {kind: each.with_weaker or each for kind, each in strong.items()}
            problem = with_slots(alike.where(misses), weaker, equals)
            yield replace(problem, worthwhile=_WEAKER_WORTHWHILE)
    if trimmable is not None:
        for selection in contest.winners():
            yield from _allowing_for_loss(selection.problem, contest, trimmable)


def with_slots(
    request: Problem, catalogues: Mapping[Kind, Catalogue], first_equal: Sequence[int] = ()
) -> Problem:
    """Return the problem in generic parts, with a slot for each set of equal ones on offer."""
    elements = request.network.elements
    slots = [
        Slot(
            tuple(index for index, equal in enumerate(first_equal) if equal == first),
            {kind: catalogues[kind]},
        )
        for first in dict.fromkeys(first_equal)
        if (kind := elements[first].kind) in catalogues
    ]
    generic = (
        request.policy.generic_part(each) if isinstance(each, Part) else each for each in elements
    )
    network = replace(request.network, elements=tuple(generic), has_line_loss=True)
    return replace(request, network=network, slots=slots)


def _least_ratings(request: Problem, kind: Kind) -> Floats:
    """Return the lowest rating in stock that carries a row's parts of a kind; 0 for none."""
    policy = request.policy
    if policy.own.stock is None or not policy.has_power.any():
        return np.zeros(len(request))
    is_of_kind = [element.kind is kind for element in request.network.elements]
    amperes, volts = stresses_at_power(policy, request.network, request.goal.bench)[:, is_of_kind]
    needed = rating_needed(kind, amperes, volts).max(axis=0) / policy.usable_fraction
    return policy.own.stock.least_rating(kind, needed)


def _first_equal_elements(network: Network, size: int) -> list[Ints]:
    """Return for each element and row the first of its kind and value. Equal ones stay equal."""
    first_equal: list[Ints] = []
    firsts: list[int] = []
    for index, element in enumerate(network.elements):
        equal = np.full(size, index)
        for earlier in reversed(firsts):
            other = network.elements[earlier]
            if other.kind is element.kind:
                equal[np.abs(other.value - element.value) <= 1e-10 * element.value] = earlier
        if (equal == index).any():
            firsts.append(index)
        first_equal.append(equal)
    return first_equal


def _allowing_for_loss(
    problem: Problem, contest: Contest, free: Sequence[int]
) -> Iterator[Problem]:
    """Yield the problem with other ideal values, for rows that miss only through their loss."""
    is_lossy = ~np.broadcast_to(problem.network.is_lossless, len(problem))
    if not is_lossy.any() or not (misses := is_lossy & contest.misses[problem.row]).any():
        return
    missed = problem.where(misses)
    missed = missed.where(score_of(missed, _lossless(missed.network)) <= 1)
    if len(missed):
        network = refitted(missed.network, _lossless(missed.network), missed.goal.bench, free)
        # It is taken only where it holds the specification.
        yield replace(missed, network=network, worthwhile=0.0, allows_for_loss=True)


def _lossless(network: Network) -> Network:
    elements = (
        replace(each, model=IDEAL) if isinstance(each, Part) else each for each in network.elements
    )
    return replace(network, elements=tuple(elements), has_line_loss=False)
