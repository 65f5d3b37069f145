"""The user's own circuit in real parts: each value stays, and is looked up among those on offer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, groups_of
from zsheet.network.elements import Kind, Part
from zsheet.parts.catalogue import generic_part, whole_catalogue
from zsheet.parts.eseries import nearest_index
from zsheet.parts.kit import refuse_unmeasured
from zsheet.parts.listing import Listing
from zsheet.parts.ratings import inductor_or_capacitor_package
from zsheet.parts.real.offers import HIGHEST_WOUND_HZ, stress_levels, unlisted_part
from zsheet.parts.real.supply import OwnParts, Supply, package_of, supplies
from zsheet.parts.selection import Selection, as_it_is
from zsheet.parts.trial import Trial
from zsheet.parts.typical import on_board

# What a part is, where it is in no listing.
_TYPICAL = -1
_WOUND = -2
# A typed value is a listed one if it is within this share of it.
_SAME_VALUE = 1e-4
# A coil that is typed is taken to be wound if it is in no list, and has at least this value.
_LEAST_WOUND_H = 5e-9


def given_in_real_parts(request: Trial, own: OwnParts) -> Iterator[Selection]:
    """Yield the circuit for each set of rows whose parts come from the same lists."""
    network = request.network
    amperes, volts = stress_levels(request)
    listings: list[Listing] = []
    # By each part's index: the number of its listing in each row, and its line there.
    found = {
        index: _look_up(request, part, own, listings, amperes[index], volts[index])
        for index, part in network.parts.items()
    }
    keys = [request.rows.alive, *(source for source, _ in found.values())]
    for alike in groups_of(len(request), *keys):
        some = request.where(alike)
        if not some.rows.alive.all():
            continue
        elements = list(some.network.elements)
        for index, part in some.network.parts.items():
            if part.file_name:
                elements[index] = generic_part(some.rows, part)
                continue
            source, lines = (each[alike] for each in found[index])
            if source[0] < 0:
                elements[index] = unlisted_part(some, part, is_wound=source[0] == _WOUND)
                continue
            whole = whole_catalogue(listings[source[0]])
            elements[index] = listed = whole.part(generic_part(some.rows, part), lines)
            refuse_unmeasured(some.rows, listed, *some.bench.edges_hz)
        built = replace(some.network, elements=tuple(elements), has_line_loss=True)
        selection = as_it_is(alike, replace(some, network=on_board(some.rows, built)))
        if some.rows.alive.any():
            yield selection.where(some.rows.alive)


def _look_up(
    request: Trial,
    part: Part,
    own: OwnParts,
    listings: list[Listing],
    amperes: Floats,
    volts: Floats,
) -> tuple[Ints, Ints]:
    """Return each row's listing for a part, by its place in `listings`, and its line there."""
    rows = request.rows
    source = np.full(len(rows), _TYPICAL)
    lines = np.zeros(len(rows), np.intp)
    if part.kind is Kind.R:
        return source, lines
    has_no_size = inductor_or_capacitor_package(rows, part, package_of(rows)) == ""
    is_windable = (part.value >= _LEAST_WOUND_H) & (request.bench.edges_hz[1] <= HIGHEST_WOUND_HZ)
    if part.kind is Kind.L:
        source[has_no_size & is_windable] = _WOUND
    for index, supply in supplies(rows, part.kind, own):
        if supply is None:
            continue
        rated = _lines_of_values(supply, part.value[index], amperes[index], volts[index])
        none = np.zeros(len(index))
        # A listed part that is too weak is taken only where its list was asked for, and is warned.
        otherwise = (
            -1 if supply.is_open else _lines_of_values(supply, part.value[index], none, none)
        )
        lines[index] = np.where(rated >= 0, rated, otherwise)
        if not any(each is supply.listing for each in listings):
            listings.append(supply.listing)
        number = next(number for number, each in enumerate(listings) if each is supply.listing)
        source[index[lines[index] >= 0]] = number
    return source, lines


def _lines_of_values(supply: Supply, value: Floats, amperes: Floats, volts: Floats) -> Ints:
    """Return the line of the first family's part that has each value and carries it; else -1."""
    listing = supply.listing
    found = np.full(len(value), -1)
    for lines in reversed([each for each in supply.lines_by_family if len(each)]):
        nearest = lines[nearest_index(listing.value[lines], value)]
        is_same = np.abs(listing.value[nearest] / value - 1) < _SAME_VALUE
        found = np.where(is_same & listing.carries(nearest, amperes, volts), nearest, found)
    return found
