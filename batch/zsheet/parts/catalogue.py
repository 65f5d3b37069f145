"""The parts that a row may choose from: an E series, or lines of the stock or another list."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, take
from zsheet.network.elements import ConstantQ, Element, Identity, Kind, LinePiece, Part
from zsheet.network.parasitics import with_typed_quality
from zsheet.parts.eseries import nearest_index
from zsheet.parts.listing import Listed, Listing
from zsheet.parts.stock import Stock

# The two values of `series` that are not an E series.
STOCK = "stock"
EXACT = "exact"
# Where a coil comes from that is wound to any value.
WOUND = "wound"


class Catalogue(NamedTuple):
    """Parts of one kind, in rising order of value. A search names each by its index here."""

    name: str
    values: Floats
    # Of a list: each part's line, and its tolerance or NaN.
    lines: Ints | None = None
    tolerance_pct: Floats | None = None
    # The same with the values that are stocked only in too low a rating, where there are both.
    with_weaker: Catalogue | None = None
    # That list, if its parts have models of their own.
    listing: Listing | None = None

    def nearest(self, wanted: Floats) -> Ints:
        """Return the index of the part whose value is nearest by ratio."""
        return nearest_index(self.values, wanted)

    def within(self, index: Ints) -> Ints:
        """Return the indices, with any beyond an end of the catalogue moved to that end."""
        return index.clip(0, len(self.values) - 1)

    def part(self, generic: Part, index: Ints) -> Part:
        """Return the parts at some indices. What the catalogue does not say is as in `generic`."""
        tolerance = generic.tolerance_pct
        if self.tolerance_pct is not None and tolerance is not None:
            listed = self.tolerance_pct[index]
            tolerance = np.where(np.isnan(listed), tolerance, listed)
        entry = index if self.lines is None else self.lines[index]
        value = self.values.take(index)
        if self.listing is None:
            identity = Identity(self.name, entry)
            return replace(generic, value=value, tolerance_pct=tolerance, identity=identity)
        model = take(self.listing.models, entry)
        if self.name == STOCK and isinstance(generic.model, ConstantQ):
            model = with_typed_quality(model, generic.model.q)
        identity = Listed(self.name, entry, self.listing)
        return replace(
            generic, value=value, model=model, tolerance_pct=tolerance, identity=identity
        )


def whole_catalogue(listing: Listing) -> Catalogue:
    """Return all of a listing, with its lines as the indices. It is not for a search."""
    lines = np.arange(len(listing.value))
    return Catalogue(listing.name, listing.value, lines, listing.tolerance_pct, listing=listing)


def stock_lines(element: Element) -> Ints | None:
    """Return a part's line of the stock list in each row; None if it is not from there."""
    identity = None if isinstance(element, LinePiece) else element.identity
    return identity.entry if identity is not None and identity.catalogue == STOCK else None


def is_wound(element: Element) -> bool:
    """Return whether an element is a coil to wind."""
    identity = None if isinstance(element, LinePiece) else element.identity
    return identity is not None and identity.catalogue == WOUND


def stock_catalogue(
    stock: Stock, kind: Kind, package: str, tolerance_pct: float, rating: float
) -> Catalogue | None:
    """Return the stock's parts that suit a package, a tolerance and a rating; None for none."""

    def of(lines: Ints) -> Catalogue:
        return Catalogue(STOCK, stock.value[lines], lines, stock.tolerance_pct[lines])

    lines = stock.offer(kind, package, tolerance_pct, rating)
    strong = lines[~(stock.rating[lines] < rating)]
    if 0 < len(strong) < len(lines):
        return of(strong)._replace(with_weaker=of(lines))
    # With nothing strong enough the row is built from what there is, and warned.
    return of(lines) if len(lines) else None
