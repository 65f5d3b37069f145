"""Where a row's real inductors or capacitors come from: a family, its size, a kit or the stock."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts, groups, map_distinct, select, take
from zsheet.network.bench import Bench
from zsheet.network.elements import ConstantQ, Identity, Kind, Part
from zsheet.network.model import Network
from zsheet.parts.catalogue import EXACT, STOCK, WOUND, Catalogue
from zsheet.parts.eseries import nearest_index, preferred_values
from zsheet.parts.kit import KIT
from zsheet.parts.listing import Listing
from zsheet.parts.policy import PartPolicy
from zsheet.parts.ratings import (
    chip_for_resistors,
    inductor_or_capacitor_package,
    rating_needed,
    usual_package,
)
from zsheet.parts.rf_catalogue import (
    families_for,
    family_lines,
    find_rf_part,
    joined_lines,
    rf_families,
    rf_parts,
)
from zsheet.parts.stock import Stock
from zsheet.parts.typical import WOUND_Q, typical_model, typical_part

# The series that leave out some of a family's values. Any finer one has no use.
COARSE_SERIES = ("E3", "E6", "E12", "E24")
# An inductor is not chosen where its self-resonance multiplies its reactance by more.
_MOST_RISE = 2.2
# Above this, a coil of wire is mostly its leads.
HIGHEST_WOUND_HZ = 500e6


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


def source_names(policy: PartPolicy, kind: Kind) -> Texts:
    """Return each row's family, `kit`, `stock` or `exact`; "" where its package decides."""
    series = policy.series_of(kind)
    by_series = np.where((series == STOCK) | (series == EXACT), series, "")
    if kind in policy.own.kit:
        named = policy.lc_series
        by_series = np.where((named == STOCK) | (named == EXACT), named, KIT)
    family = policy.family_of(kind)
    return np.where(family != "", family, by_series)


def package_of(policy: PartPolicy) -> Texts:
    """Return each row's package, or else that of a family that it names, or ""."""
    package = policy.package
    for kind in (Kind.L, Kind.C):
        of_family = map_distinct(_package_of_family, policy.family_of(kind))
        package = np.where(package != "", package, of_family)
    return package


def _package_of_family(name: str) -> str:
    return "" if name in ("", KIT) else rf_families()[name].package


def supplies(
    policy: PartPolicy, kind: Kind, amperes: Floats, volts: Floats
) -> Iterator[tuple[Ints, Supply | None]]:
    """Yield each set of rows with one supply, which is None for exact values.

    Of a value that is stocked twice, the supply has a line that carries the row's RMS `amperes`
    and `volts`, if any does. Rows whose stock has nothing for them are left out.
    """
    own = policy.own
    names = source_names(policy, kind)
    packages = package_of(policy)
    tolerance_pct = np.nan_to_num(policy.tolerance_pct, nan=np.inf)
    series = policy.lc_series
    rating = np.zeros(len(policy))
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
            if stocked := policy.where(alike).catalogue(kind, STOCK, rating[first]):
                lines = (stocked.with_weaker or stocked).lines
                assert own.stock is not None and lines is not None
                listing = _stock_listing(own.stock, kind, package)
                yield alike, Supply(listing, [lines], is_open=False)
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


def unlisted_part(
    policy: PartPolicy, network: Network, bench: Bench, ideal: Part, is_wound: bool
) -> Part:
    """Return a network's part as one of no list: a wound coil, or one typical of its size."""
    part = policy.generic_part(ideal)
    if is_wound:
        identity = Identity(WOUND, np.zeros(len(policy), np.intp))
        model = ConstantQ(np.nan_to_num(policy.inductor_q, nan=WOUND_Q))
        return replace(part, model=model, identity=identity)
    if part.kind is Kind.R:
        return typical_part(policy, part, chip_for_resistors(policy, network, bench))
    package = inductor_or_capacitor_package(policy, part, package_of(policy))
    return typical_part(policy, part, package)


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
