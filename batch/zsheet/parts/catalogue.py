"""The parts that a row may choose from: an E series, or lines of the stock or another list."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Texts, take
from zsheet.core.rows import Rows
from zsheet.network.elements import NOUNS, ConstantQ, Element, Identity, Kind, LinePiece, Part
from zsheet.parts.eseries import nearest_index, preferred_values
from zsheet.parts.listing import Listed, Listing
from zsheet.parts.stock import Stock
from zsheet.parts.typical import Q_COLUMNS, with_typed_quality
from zsheet_schemas import design as inputs
from zsheet_schemas.column import Column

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


def series_of(rows: Rows, kind: Kind, stock: Stock | None) -> Texts:
    """Return each row's series for a kind of part. A blank one is the stock, if that has any."""
    if stock is not None and (stock.kind == kind).any():
        usual = np.array(STOCK)
    elif kind is Kind.R:
        # Only E24 is made in wide tolerances.
        usual = np.where(rows[inputs.TOLERANCE] > 1, "E24", "E24+E96")
    else:
        usual = np.array("E24")
    return rows.get(_series_column(kind), usual.astype(object))


def _series_column(kind: Kind) -> Column:
    return inputs.SERIES if kind is Kind.R else inputs.LC_SERIES


def tolerance_pct(rows: Rows, kind: Kind) -> Floats:
    """Return the tolerance that each row asks for, or else the usual one of a kind of part."""
    usual = np.where(rows[inputs.SERIES] == "E192", 0.1, 1.0) if kind is Kind.R else 5.0
    return rows.get(inputs.TOLERANCE, usual)


def generic_part(rows: Rows, ideal: Part) -> Part:
    """Return an ideal part with the tolerance and the Q that its rows ask for."""
    part = ideal
    if part.tolerance_pct is None:
        part = replace(ideal, tolerance_pct=tolerance_pct(rows, ideal.kind))
    q_column = Q_COLUMNS.get(ideal.kind)
    if q_column is not None and not ideal.file_name and rows.has(q_column).any():
        return replace(part, model=ConstantQ(rows[q_column]))
    return part


def find_catalogue(
    rows: Rows,
    kind: Kind,
    series: str,
    stock: Stock | None,
    rating: float,
    series_column: Column | None = None,
) -> Catalogue | None:
    """Return the catalogue for rows of one package and tolerance. If it is empty, they fail.

    Their message names `series_column`, or else the column that a design has for this kind.
    """
    series_column = series_column or _series_column(kind)
    if series != STOCK:
        return Catalogue(series, preferred_values(series))
    if stock is None:
        message = "is stock, but there is no list; add a sheet named stock, or pass --stock FILE"
        rows.fail(True, series_column, message)
        return None
    lines = stock.offer(kind, rows.first(inputs.PACKAGE), rows.first(inputs.TOLERANCE), rating)
    if not len(lines):
        which = " in this package and tolerance" if (stock.kind == kind).any() else ""
        message = f"the stock has no {NOUNS[kind]}s{which}; add some, or name an E series"
        rows.fail(True, series_column, message)
        return None
    every = _stock_catalogue(stock, lines)
    strong = lines[~(stock.rating[lines] < rating)]
    if 0 < len(strong) < len(lines):
        return _stock_catalogue(stock, strong)._replace(with_weaker=every)
    # With nothing strong enough the row is built from what there is, and warned.
    return every


def _stock_catalogue(stock: Stock, lines: Ints) -> Catalogue:
    return Catalogue(STOCK, stock.value[lines], lines, stock.tolerance_pct[lines])
