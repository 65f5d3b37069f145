"""The user's own circuit in real parts: each value stays, and is looked up among those on offer."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, groups_of
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network
from zsheet.network.parasitics import with_ground
from zsheet.parts.catalogue import whole_catalogue
from zsheet.parts.eseries import nearest_index
from zsheet.parts.listing import Listing
from zsheet.parts.policy import PartPolicy
from zsheet.parts.ratings import inductor_or_capacitor_package, stress_levels
from zsheet.parts.supply import HIGHEST_WOUND_HZ, Supply, package_of, supplies, unlisted_part

# What a part is, where it is in no listing.
_TYPICAL = -1
_WOUND = -2
_NO_LINE = -1
# A typed value is a listed one if it is within this share of it.
_SAME_VALUE = 1e-4
# A coil that is typed is taken to be wound if it is in no list, and has at least this value.
_LEAST_WOUND_H = 5e-9


class _Found(NamedTuple):
    """Where one part of a circuit was found, in each row."""

    # The index of its listing among those used, or _TYPICAL or _WOUND.
    source: Ints
    # Its line in that listing.
    line: Ints


def in_real_parts(
    policy: PartPolicy, typed: Network, bench: Bench
) -> Iterator[tuple[Ints, Network]]:
    """Yield each set of rows whose parts come from the same lists, with its circuit of those."""
    amperes, volts = stress_levels(policy, typed, bench)
    listings: list[Listing] = []
    found = {
        index: _look_up(policy, bench, part, listings, amperes[index], volts[index])
        for index, part in typed.parts.items()
    }
    for alike in groups_of(len(policy), *(each.source for each in found.values())):
        own, network = policy.where(alike), typed.where(alike)
        elements = list(network.elements)
        for index, part in network.parts.items():
            source, line = found[index].source[alike[0]], found[index].line[alike]
            if part.file_name:
                elements[index] = own.generic_part(part)
            elif source in (_TYPICAL, _WOUND):
                is_wound = source == _WOUND
                elements[index] = unlisted_part(own, network, bench.where(alike), part, is_wound)
            else:
                catalogue = whole_catalogue(listings[source])
                elements[index] = catalogue.part(own.generic_part(part), line)
        built = replace(network, elements=tuple(elements), has_line_loss=True)
        yield alike, with_ground(built, own.ground_h)


def _look_up(
    policy: PartPolicy,
    bench: Bench,
    part: Part,
    listings: list[Listing],
    amperes: Floats,
    volts: Floats,
) -> _Found:
    """Return where each row finds a part. A listing that is not yet in `listings` is added."""
    found = _Found(np.full(len(policy), _TYPICAL), np.zeros(len(policy), np.intp))
    if part.kind is Kind.R:
        return found
    if part.kind is Kind.L:
        has_no_size = inductor_or_capacitor_package(policy, part, package_of(policy)) == ""
        is_low = bench.edges_hz[1] <= HIGHEST_WOUND_HZ
        found.source[has_no_size & is_low & (part.value >= _LEAST_WOUND_H)] = _WOUND
    for index, supply in supplies(policy, part.kind, amperes, volts):
        if supply is None:
            continue
        lines = _lines_of_values(supply, part.value[index], amperes[index], volts[index])
        if not supply.is_open:
            # A part that is too weak is taken only where its list was asked for, and is warned.
            unrated = _lines_of_values(supply, part.value[index], amperes=0.0, volts=0.0)
            lines = np.where(lines == _NO_LINE, unrated, lines)
        found.line[index] = lines
        found.source[index[lines != _NO_LINE]] = _index_among(listings, supply.listing)
    return found


def _index_among(listings: list[Listing], listing: Listing) -> int:
    """Return the index of that very listing, which is added if it is new."""
    for index, each in enumerate(listings):
        if each is listing:
            return index
    listings.append(listing)
    return len(listings) - 1


def _lines_of_values(
    supply: Supply, value: Floats, amperes: Floats | float, volts: Floats | float
) -> Ints:
    """Return the line of the first family's part that has each value and rating, or _NO_LINE."""
    listing = supply.listing
    found = np.full(len(value), _NO_LINE)
    for lines in reversed([each for each in supply.lines_by_family if len(each)]):
        nearest = lines[nearest_index(listing.value[lines], value)]
        is_same = np.abs(listing.value[nearest] / value - 1) < _SAME_VALUE
        found = np.where(is_same & listing.carries(nearest, amperes, volts), nearest, found)
    return found
