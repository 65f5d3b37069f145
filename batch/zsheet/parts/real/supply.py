"""Where a row's real inductors or capacitors come from: a family, its size, a kit or the stock."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from zsheet.cells.real_parts import named_family
from zsheet.core.arrays import Floats, Ints, Mask, Texts, groups, map_distinct, select, take
from zsheet.core.rows import Rows
from zsheet.network.elements import Kind, Part
from zsheet.parts.catalogue import EXACT, STOCK, Catalogue, find_catalogue, series_of
from zsheet.parts.eseries import nearest_index, preferred_values
from zsheet.parts.kit import KIT, Kit, KitPart
from zsheet.parts.listing import Listing
from zsheet.parts.ratings import rating_needed, usual_package
from zsheet.parts.rf_catalogue import (
    families_for,
    family_lines,
    find_rf_part,
    joined_lines,
    rf_families,
    rf_parts,
)
from zsheet.parts.stock import Stock
from zsheet.parts.typical import typical_model
from zsheet_schemas import design as inputs

# The series that leave out some of a family's values. Any finer one has no use.
COARSE_SERIES = ("E3", "E6", "E12", "E24")
# An inductor is not chosen where its self-resonance multiplies its reactance by more.
_MOST_RISE = 2.2


class Supply(NamedTuple):
    """The parts of one kind that some rows may have."""

    listing: Listing
    # Each family's lines in rising order of value, with the preferred family first.
    lines_by_family: list[Ints]
    # Whether a part may come from elsewhere if none of these will do: nobody named a source.
    is_open: bool

    def catalogue(self, amperes: float = 0.0, volts: float = 0.0) -> Catalogue | None:
        """Return its parts that carry an RMS current and voltage; None if there are none."""
        listing = self.listing
        strong = [each[listing.carries(each, amperes, volts)] for each in self.lines_by_family]
        lines = joined_lines(listing, strong)
        if not len(lines):
            return None
        tolerance_pct = listing.tolerance_pct[lines]
        return Catalogue(listing.name, listing.value[lines], lines, tolerance_pct, listing=listing)


class OwnParts(NamedTuple):
    """What the user has at hand."""

    stock: Stock | None
    kit: Kit
    # By its name in a `circuit`, the part in a file, or why the file has none.
    part_files: Mapping[str, KitPart | str]


def _source_names(rows: Rows, kind: Kind, own: OwnParts) -> Texts:
    """Return each row's family, `kit`, `stock` or `exact`; "" where its package decides."""
    series = series_of(rows, kind, own.stock)
    by_series = np.where((series == STOCK) | (series == EXACT), series, "")
    if kind in own.kit:
        typed = rows[inputs.LC_SERIES]
        by_series = np.where((typed == STOCK) | (typed == EXACT), typed, KIT)
    family = named_family(rows, kind)
    return np.where(family != "", family, by_series)


def package_of(rows: Rows) -> Texts:
    """Return each row's `package`, or else that of a family that it names, or ""."""
    package = rows[inputs.PACKAGE]
    for kind in (Kind.L, Kind.C):
        of_family = map_distinct(_package_of_family, named_family(rows, kind))
        package = np.where(package != "", package, of_family)
    return package


def _package_of_family(name: str) -> str:
    return "" if name in ("", KIT) else rf_families()[name].package


def supplies(
    rows: Rows, kind: Kind, own: OwnParts, amperes: Floats, volts: Floats
) -> Iterator[tuple[Ints, Supply | None]]:
    """Yield each set of rows with one supply, which is None for exact values.

    Of a value that is stocked twice, the supply has a line that carries the row's RMS `amperes`
    and `volts`, if any does. Rows that ask for a stock with nothing for them fail, and are
    left out.
    """
    names = _source_names(rows, kind, own)
    packages = package_of(rows)
    tolerance_pct = rows.get(inputs.TOLERANCE, np.inf)
    series = rows[inputs.LC_SERIES]
    rating = np.zeros(len(rows))
    if own.stock is not None:
        needed = rating_needed(kind, amperes, volts)
        rating = np.where(names == STOCK, own.stock.least_rating(kind, needed), 0)
    for alike in groups(names, packages, tolerance_pct, series, rating):
        first = alike[0]
        name = names[first]
        package = packages[first]
        if name == EXACT:
            yield alike, None
        elif name == KIT:
            listing = own.kit[kind]
            yield alike, Supply(listing, [np.arange(len(listing.value))], is_open=False)
        elif name == STOCK:
            supply = _stock_supply(rows.where(alike), kind, own.stock, package, rating[first])
            if supply is not None:
                yield alike, supply
        else:
            yield alike, _family_supply(kind, name, package, tolerance_pct[first], series[first])


def _family_supply(
    kind: Kind, name: str, package: str, tolerance_pct: float, series: str
) -> Supply:
    """Return the catalogue's family of a name, or with no name its families for a package."""
    listing = rf_parts(kind).listing
    families = (name,) if name else families_for(kind, package)
    lines = [family_lines(each, tolerance_pct) for each in families]
    if series in COARSE_SERIES:
        lines = [each[_is_in_series(listing.value[each], series)] for each in lines]
    return Supply(listing, lines, is_open=not name)


def _stock_supply(
    rows: Rows, kind: Kind, stock: Stock | None, package: str, rating: float
) -> Supply | None:
    """Return the stock that suits some rows. If none does, they fail."""
    stocked = find_catalogue(rows, kind, STOCK, stock, rating)
    if stocked is None:
        return None
    lines = (stocked.with_weaker or stocked).lines
    assert stock is not None and lines is not None
    return Supply(_stock_listing(stock, kind, package), [lines], is_open=False)


def _is_in_series(values: Floats, series: str) -> Mask:
    preferred = preferred_values(series)
    return np.isclose(preferred[nearest_index(preferred, values)], values, rtol=1e-9, atol=0)


def _stock_listing(stock: Stock, kind: Kind, package: str) -> Listing:
    """Return every line of the stock as parts of a kind, so that the lines keep their numbers.

    A part that the catalogue has gets its model, and any other that of its size.
    """

    def catalogue_line(mpn: str) -> int:
        line = find_rf_part(kind, mpn)
        return -1 if line is None else line

    otherwise = package or usual_package(kind, stock.value)
    sizes = np.where(stock.package != "", stock.package, otherwise)
    lines = map_distinct(catalogue_line, stock.mpn, np.intp)
    listed = take(rf_parts(kind).listing.models, lines)
    unknown = np.full(len(lines), np.nan)
    return Listing(
        STOCK,
        stock.value,
        stock.tolerance_pct,
        stock.package,
        stock.maker,
        stock.mpn,
        rated_a=stock.rating if kind is Kind.L else unknown,
        rated_v=stock.rating if kind is Kind.C else unknown,
        models=select(lines >= 0, listed, typical_model(kind, stock.value, sizes)),
    )


def every_part(catalogue: Catalogue, generic: Part) -> Part:
    """Return all of a catalogue's parts. Axes: part, one for rows."""
    return catalogue.part(generic, np.arange(len(catalogue.values))[:, np.newaxis])


def may_be_chosen(part: Part, low_hz: Floats, high_hz: Floats) -> Mask:
    """Return where a part's model holds over a band, and an inductor is clear of its resonance."""
    is_known = np.asarray(part.model.is_known(low_hz, high_hz))
    if part.kind is not Kind.L:
        return is_known
    reactance_ohm = part.model.immittance(part.kind, part.value, high_hz).imag
    rise = reactance_ohm / (2 * np.pi * high_hz * part.value)
    return np.asarray(is_known & (rise > 0) & (rise < _MOST_RISE))
