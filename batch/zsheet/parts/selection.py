"""Choosing the parts of an ideal network: which catalogues its rows use, and what is best there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from zsheet.core.arrays import Floats, Ints, Numbers, PerRow, Texts, groups_of
from zsheet.core.rows import Rows
from zsheet.network.elements import UNITS, Element, Kind, Part
from zsheet.network.model import Network
from zsheet.network.stress import stresses
from zsheet.network.topology import Branch, Joined, rewire
from zsheet.parts.catalogue import EXACT, Catalogue, find_catalogue, generic_part, series_of
from zsheet.parts.pairs import Picks, with_pairs
from zsheet.parts.ratings import rating_needed, usable_fraction
from zsheet.parts.search import best_parts, recentred
from zsheet.parts.stock import Stock
from zsheet.parts.trial import Trial
from zsheet_schemas import design as inputs

# The shares of a row's extra loss that are allowed in turn, so that it takes little of it.
_SHARES_OF_EXTRA_LOSS = (0.0, 0.05, 0.15, 0.3, 0.5, 0.75, 1.0)
# Where the ideal network's Δ1 is so many times its limit, no parts near it hold that.
_MOST_INPUT_SCORE = 1.5


@dataclass(frozen=True)
class Selection(PerRow):
    """The parts chosen for those rows of a batch that share their catalogues."""

    # The rows' indices in the batch.
    index: Ints
    trial: Trial
    picks: Picks

    @property
    def rows(self) -> Rows:
        """The rows that it is for."""
        return self.trial.rows

    def exact_score(self) -> Floats:
        """Return each row's score with these parts."""
        return self.trial.exact_score(self.picks.network(self.trial))


def as_it_is(index: Ints, trial: Trial) -> Selection:
    """Return the selection of a trial whose network is built already, with nothing to choose."""
    trial = replace(trial, variables=[None] * len(trial.network.elements), catalogues=[])
    return Selection(index, trial, best_picks(trial))


def select_parts(
    request: Trial, stock: Stock | None, keeps_values: bool, resistor_series: Texts | None = None
) -> Iterator[Selection]:
    """Yield the best parts for each set of rows that share their catalogues.

    `request` has no variables yet. With `keeps_values` it gets none, and is built as it is.
    `resistor_series` stands in place of the rows' own.
    """
    rows = request.rows
    kinds = [] if keeps_values else sorted(request.network.kinds & UNITS.keys())
    series = {kind: series_of(rows, kind, stock) for kind in kinds}
    if resistor_series is not None and Kind.R in series:
        series[Kind.R] = resistor_series
    ratings = {kind: _least_ratings(request, kind, stock) for kind in kinds}
    first_equal = _first_equal_elements(request.network, len(rows)) if kinds else []
    keys: list[Numbers] = list(series.values())
    if stock is not None:
        keys += [rows[inputs.PACKAGE], rows.get(inputs.TOLERANCE, 0)]
    for index in groups_of(len(rows), *keys, *ratings.values(), *first_equal):
        alike = request.where(index)
        first = index[0]
        found = {
            kind: find_catalogue(alike.rows, kind, series[kind][first], stock, ratings[kind][first])
            for kind in kinds
            if series[kind][first] != EXACT
        }
        catalogues = {kind: each for kind, each in found.items() if each is not None}
        if len(catalogues) == len(found):
            theirs = [int(equal[first]) for equal in first_equal]
            yield from _prefer_rated_parts(alike, index, catalogues, theirs)


def _least_ratings(request: Trial, kind: Kind, stock: Stock | None) -> Floats:
    """Return the lowest rating in stock that carries a row's parts of a kind; 0 for none."""
    rows = request.rows
    if stock is None or not rows.has(inputs.POWER).any():
        return np.zeros(len(rows))
    network = request.network
    own = [index for index, element in enumerate(network.elements) if element.kind is kind]
    amperes, volts = stresses(network, request.bench, request.bench.zl, rows.get(inputs.POWER, 0))
    needed = rating_needed(kind, amperes[own], volts[own]).max(axis=0) / usable_fraction(rows)
    return stock.least_rating(kind, needed)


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


def _prefer_rated_parts(
    request: Trial, index: Ints, catalogues: dict[Kind, Catalogue], first_equal: list[int]
) -> Iterator[Selection]:
    """Yield the best parts that are rated for the power.

    Where those miss the specification, underrated stock is used if it meets that or halves the
    score. Such a row is warned later.
    """
    strong = _select(request, index, catalogues, first_equal)
    if not any(each.with_weaker for each in catalogues.values()):
        yield strong
        return
    with_weaker = {kind: each.with_weaker or each for kind, each in catalogues.items()}
    near = _select(request, index, with_weaker, first_equal)
    strong_score = strong.exact_score()
    is_nearer = (strong_score > 1) & (near.exact_score() < np.maximum(strong_score / 2, 1))
    if not is_nearer.all():
        yield strong.where(~is_nearer)
    if is_nearer.any():
        yield near.where(is_nearer)


def _select(
    request: Trial, index: Ints, catalogues: dict[Kind, Catalogue], first_equal: list[int]
) -> Selection:
    rows = request.rows
    elements = request.network.elements
    # Equal elements share a variable. These are the first element of each variable, and then
    # the variable of each element.
    firsts = [equal for equal in dict.fromkeys(first_equal) if elements[equal].kind in catalogues]
    variables = [
        firsts.index(first_equal[number]) if element.kind in catalogues else None
        for number, element in enumerate(elements)
    ]
    generic = [generic_part(rows, each) if isinstance(each, Part) else each for each in elements]
    trial = replace(
        request,
        network=replace(request.network, elements=tuple(generic), has_line_loss=True),
        variables=variables,
        catalogues=[catalogues[elements[first].kind] for first in firsts],
    )
    if not firsts or trial.specification.input_limit is None:
        return Selection(index, trial, best_picks(trial))
    return Selection(index, *_picks_that_hold_input(trial))


def best_picks(trial: Trial) -> Picks:
    """Return the parts of lowest score, with pairs where a row allows and needs them."""
    if not trial.catalogues:
        return Picks.singles(trial, np.empty((0, len(trial)), int))
    return with_pairs(trial, best_parts(trial), allowed=trial.rows[inputs.PAIRS] == 1)


def _picks_that_hold_input(trial: Trial) -> tuple[Trial, Picks]:
    """Return the picks for rows that limit Δ1, and the trial without the limits that none holds.

    They are the best for the loss and the match if those hold Δ1 too. Else they are the first to
    hold all three, as the loss is allowed to rise.
    """
    specification = trial.specification
    limit = specification.input_limit
    assert limit is not None
    picks = best_picks(trial.held_to(input_limit=None, extra_loss_db=0.0))
    is_within_reach = limit.score(trial.network, trial.bench) < _MOST_INPUT_SCORE
    for low, high in pairwise((0.0, *_SHARES_OF_EXTRA_LOSS)):
        misses = is_within_reach & (trial.exact_score(picks.network(trial)) > 1)
        rows = np.flatnonzero(misses & ((high == 0) | (specification.extra_loss_db > 0)))
        if not len(rows):
            break
        some = trial.where(rows)
        extra_db = some.specification.extra_loss_db
        loss_db = some.specification.loss_db + low * extra_db
        lossier = some.held_to(loss_db=loss_db, extra_loss_db=(high - low) * extra_db)
        found = best_picks(recentred(lossier))
        holds = some.exact_score(found.network(some)) <= 1
        for array, of_some in zip(picks.arrays, found.arrays, strict=True):
            array[:, rows[holds]] = of_some[:, holds]
    # A limit that is out of reach must not outweigh the rest, where parts are compared later.
    held = np.where(limit.holds(picks.network(trial), trial.bench), limit.most, np.nan)
    return trial.held_to(input_limit=replace(limit, most=held)), picks


def assemble(selection: Selection) -> Iterator[tuple[Ints, Network, Network]]:
    """Yield each set of rows that use pairs in the same way.

    It comes as its indices in the batch, its network with a pair as one part of the combined
    value, and the same with an element for each physical part.
    """
    picks = selection.picks
    above_first = np.sign(picks.combined_value - selection.trial.values_of(picks.first))
    pairing = np.where(picks.is_pair, above_first, 0)
    for index in groups_of(len(selection.index), *pairing):
        alike = selection.where(index)
        yield alike.index, *_assemble(alike.trial, alike.picks)


def _assemble(trial: Trial, picks: Picks) -> tuple[Network, Network]:
    network = picks.network(trial)
    combined = list(network.elements)
    physical: list[Element] = []
    moves: dict[int, Branch] = {}
    for index, variable in enumerate(trial.variables):
        element = combined[index]
        if variable is None or not picks.is_pair[variable, 0]:
            moves[index] = len(physical)
            physical.append(element)
            continue
        first, second = _pair(trial, picks, index, variable)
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


def _pair(trial: Trial, picks: Picks, index: int, variable: int) -> tuple[Part, Part]:
    """Return the two parts that stand for the element at an index."""
    generic = trial.network.elements[index]
    assert isinstance(generic, Part)
    catalogue = trial.catalogues[variable]
    first = catalogue.part(replace(generic, suffix=generic.suffix + "a"), picks.first[variable])
    second = catalogue.part(replace(generic, suffix=generic.suffix + "b"), picks.second[variable])
    return first, second
