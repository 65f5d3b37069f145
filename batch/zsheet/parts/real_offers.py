"""What each part of an ideal network may become: a listed part, a wound coil, or an exact value."""

from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, groups
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network
from zsheet.parts.catalogue import EXACT, STOCK, WOUND, Catalogue
from zsheet.parts.eseries import preferred_values
from zsheet.parts.policy import PartPolicy
from zsheet.parts.ratings import stress_levels
from zsheet.parts.supply import COARSE_SERIES, HIGHEST_WOUND_HZ, Supply, supplies

# A catalogue covers the values within this factor of its ends.
_REACH = 1.2
_NO_OFFER = -1
_LEAST_UNLISTED_F = 1e-12
# These two have no values: any can be had.
_ANY_EXACT = Catalogue(EXACT, np.empty(0))
ANY_WOUND = Catalogue(WOUND, np.empty(0))


class Attempt(Enum):
    """The ways to build a network, in the order in which they are tried."""

    # Listed parts that carry the power, and others only for what is beyond the lists.
    RATED = auto()
    # The same with every coil wound.
    WOUND = auto()
    # Listed parts, whatever their ratings.
    UNRATED = auto()


class _OfferedCatalogues:
    """The catalogue that each row is offered for one part. Equal catalogues share a number."""

    def __init__(self, size: int, kind: Kind) -> None:
        self.catalogues = [_ANY_EXACT, _unlisted(kind)]
        # Each row's index in `catalogues`.
        self.numbers = np.full(size, _NO_OFFER)

    def give(self, rows: Ints, catalogue: Catalogue | None) -> None:
        """Offer some rows a catalogue, if there is one, in place of any that they had."""
        if catalogue is None:
            return
        for number, known in enumerate(self.catalogues):
            if _are_same(known, catalogue):
                self.numbers[rows] = number
                return
        self.numbers[rows] = len(self.catalogues)
        self.catalogues.append(catalogue)


def offers_by_rows(
    policy: PartPolicy, ideal: Network, bench: Bench, attempt: Attempt
) -> Iterator[tuple[Ints, list[Catalogue]]]:
    """Yield each set of rows that are offered the same catalogues, with one for each part.

    A row is left out if nothing is on offer for one of its parts.
    """
    amperes, volts = stress_levels(policy, ideal, bench) * (attempt is not Attempt.UNRATED)
    by_part = [
        _resistor_offers(policy)
        if part.kind is Kind.R
        else _reactance_offers(policy, bench, part, attempt, amperes[index], volts[index])
        for index, part in ideal.parts.items()
    ]
    for alike in groups(*(offers.numbers for offers in by_part)):
        first = alike[0]
        if all(offers.numbers[first] != _NO_OFFER for offers in by_part):
            yield alike, [offers.catalogues[offers.numbers[first]] for offers in by_part]


def _resistor_offers(policy: PartPolicy) -> _OfferedCatalogues:
    offers = _OfferedCatalogues(len(policy), Kind.R)
    series = policy.series_of(Kind.R)
    for alike in groups(series, *policy.stock_keys):
        name = series[alike[0]]
        offers.give(
            alike, _ANY_EXACT if name == EXACT else policy.where(alike).catalogue(Kind.R, name, 0)
        )
    return offers


def _reactance_offers(
    policy: PartPolicy, bench: Bench, part: Part, attempt: Attempt, amperes: Floats, volts: Floats
) -> _OfferedCatalogues:
    """Return the offers for an inductor or capacitor that must carry a current and a voltage."""
    offers = _OfferedCatalogues(len(policy), part.kind)
    can_be_unlisted = (part.kind is Kind.C) | (bench.edges_hz[1] <= HIGHEST_WOUND_HZ)
    is_wound = attempt is Attempt.WOUND and part.kind is Kind.L
    for index, supply in supplies(policy, part.kind, amperes, volts):
        if supply is None:
            offers.give(index, _ANY_EXACT)
            continue
        unlisted = _unlisted(part.kind, policy.lc_series[index[0]])
        for alike in groups(amperes[index], volts[index]):
            some = index[alike]
            rated = supply.catalogue(amperes[some[0]], volts[some[0]])
            offers.give(some, rated)
            if supply.is_open and attempt is not Attempt.UNRATED:
                needs_unlisted = is_wound | _is_beyond(supply, rated, part.value[some])
                offers.give(some[needs_unlisted & can_be_unlisted[some]], unlisted)
    return offers


def _are_same(one: Catalogue, other: Catalogue) -> bool:
    if one.lines is None or other.lines is None:
        return one.name == other.name
    # The stock has a listing for each package, since that decides its parts' models.
    same_models = one.name != STOCK or one.listing is other.listing
    return one.name == other.name and np.array_equal(one.lines, other.lines) and same_models


def _unlisted(kind: Kind, series: str = "") -> Catalogue:
    """Return what stands in for listed parts: any wound coil, or E24 or a coarser series."""
    if kind is Kind.L:
        return ANY_WOUND
    name = series if series in COARSE_SERIES else "E24"
    values = preferred_values(name)
    return Catalogue(name, values[values >= _LEAST_UNLISTED_F])


def _is_beyond(supply: Supply, rated: Catalogue | None, value: Floats) -> Mask:
    """Return where a value is too large for a supply, or its parts of that value are too weak."""
    every = supply.catalogue()
    if rated is None or every is None:
        return np.full(len(value), True)
    is_above = value > _REACH * rated.values[-1]
    is_below = value < rated.values[0] / _REACH
    smallest_is_too_weak = rated.values[0] > every.values[0]
    return np.asarray(is_above | (is_below & smallest_is_too_weak))
