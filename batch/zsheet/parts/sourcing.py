"""Where each part comes from: the stock list or a maker, in which package, under which number."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts
from zsheet.core.formatting import round_up
from zsheet.core.rows import Rows
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network
from zsheet.parts.catalogue import is_wound, stock_lines
from zsheet.parts.chips import part_numbers
from zsheet.parts.listing import Listed
from zsheet.parts.ratings import (
    RATING_UNITS,
    RatingsNeeded,
    Stress,
    inductor_or_capacitor_package,
    rating_needed,
    resistor_packages,
    usable_fraction,
    warn_of_unchecked_package,
)
from zsheet.parts.stock import Stock
from zsheet_schemas import design as inputs

_NOT_STOCKED = -1
# What a resistor of unknown size may be taken to carry.
_ANY_RESISTOR_W = 0.1


class PartSource(NamedTuple):
    """What to order for one part of every row. What is not known is empty."""

    package: Texts
    maker: Texts | str
    mpn: Texts | str
    # The size that its ratings were checked for, which a stocked part number may overrule.
    rated_package: Texts


def find_sources(
    rows: Rows, network: Network, stresses: Mapping[int, Stress], stock: Stock | None
) -> dict[int, PartSource]:
    """Return each part's source, by its index. `stresses` is empty if no row gives a power."""
    return sources_of_parts(rows, network.parts, network.refs(), stresses, stock)


def sources_of_parts(
    rows: Rows,
    parts: Mapping[int, Part],
    refs: Sequence[str | Texts],
    stresses: Mapping[int, Stress],
    stock: Stock | None,
) -> dict[int, PartSource]:
    """Return the same for parts of no network. `refs` has what messages call each, in any row."""
    unknown = Stress(*np.full((3, len(rows)), np.nan))
    stresses = {index: stresses.get(index, unknown) for index in parts}
    lines = {} if stock is None else _usable_stock_lines(rows, parts, refs, stresses, stock)
    stocked = dict.fromkeys(parts, np.full(len(rows), "", dtype=object))
    if stock is not None:
        stocked |= {index: _listed(stock.package, each) for index, each in lines.items()}

    resistors = {index: part for index, part in parts.items() if part.kind is Kind.R}
    sources = _resistor_sources(rows, resistors, refs, stresses, stocked) if resistors else {}
    is_chosen = {index: _is_chosen_for_power(part) for index, part in parts.items()}
    if not all(is_chosen[index] for index in parts.keys() - resistors.keys()):
        warn_of_unchecked_package(rows)
    for index, part in parts.items():
        if is_wound(part):
            no_size = np.full(len(rows), "", dtype=object)
            sources[index] = PartSource(no_size, "", "", no_size)
        elif is_chosen[index]:
            sources[index] = _listed_source(rows, part, refs[index], stresses[index])
        elif index not in resistors:
            package = inductor_or_capacitor_package(rows, part, stocked[index])
            sources[index] = PartSource(package, "", "", package)
        if stock is not None and index in lines:
            sources[index] = _with_stocked_number(sources[index], stock, lines[index])
    return sources


def _is_chosen_for_power(part: Part) -> bool:
    """Return whether a part is wound, or is from the catalogue or a kit."""
    return is_wound(part) or (isinstance(part.identity, Listed) and stock_lines(part) is None)


def _listed_source(rows: Rows, part: Part, ref: str | Texts, stress: Stress) -> PartSource:
    """Return a part of the catalogue or a kit. One that is too weak has no number."""
    assert isinstance(part.identity, Listed)
    listing = part.identity.listing
    lines = part.identity.entry
    amperes = stress.amperes / usable_fraction(rows)
    volts = stress.volts / usable_fraction(rows)
    fields = {
        "ref": ref,
        "mpn": listing.mpn[lines],
        "amperes": round_up(amperes, 2),
        "volts": round_up(np.sqrt(2) * volts, 2),
        "rated_a": listing.rated_a[lines],
        "rated_v": listing.rated_v[lines],
        "derating": rows[inputs.DERATING],
    }
    remedy = (
        " with {derating:g} % derating, and so gets no part number; "
        "clear package and the families, or lower power or derating"
    )
    is_weak = ~listing.carries(lines, amperes, volts)
    has_too_much_current = ~listing.carries(lines, amperes, 0)
    message = "{ref} would be {mpn}, rated {rated_a:.2g} A, but needs {amperes:g} A"
    rows.warn(has_too_much_current, inputs.POWER, message + remedy, **fields)
    message = "{ref} would be {mpn}, rated {rated_v:V}, but needs {volts:V}"
    rows.warn(is_weak & ~has_too_much_current, inputs.POWER, message + remedy, **fields)
    is_unrated = np.isnan(listing.rated_a[lines]) & np.isnan(listing.rated_v[lines])
    need = "{amperes:g} A" if part.kind is Kind.L else "{volts:V}"
    rows.note(is_unrated & (amperes > 0), "{ref} has no known rating, and needs " + need, **fields)
    maker, mpn = (np.where(is_weak, "", each[lines]) for each in (listing.maker, listing.mpn))
    return PartSource(listing.package[lines], maker, mpn, listing.package[lines])


def _listed(column: Texts, lines: Ints) -> Texts:
    return np.where(lines == _NOT_STOCKED, "", column[lines])


def _resistor_sources(
    rows: Rows,
    resistors: Mapping[int, Part],
    refs: Sequence[str | Texts],
    stresses: Mapping[int, Stress],
    stocked_packages: Mapping[int, Texts],
) -> dict[int, PartSource]:
    """Return the maker's chip for each resistor, all of a row's being of one size."""
    needed = RatingsNeeded(
        refs=np.array([refs[index] for index in resistors], dtype=object),
        watts=np.array([stresses[index].watts for index in resistors]) / usable_fraction(rows),
        volts=np.array([stresses[index].volts for index in resistors]) / usable_fraction(rows),
    )
    stocked = np.array([stocked_packages[index] for index in resistors])
    tolerance_pct = _tolerance_pct(next(iter(resistors.values())))
    packages, too_weak = resistor_packages(rows, needed, tolerance_pct, stocked)
    maker = rows[inputs.MAKER]
    sources = {}
    for (index, part), package, is_weak in zip(resistors.items(), packages, too_weak, strict=True):
        mpn = part_numbers(maker, package, _tolerance_pct(part), part.value)
        mpn[is_weak] = ""
        sources[index] = PartSource(package, np.where(mpn != "", maker, ""), mpn, package)
    return sources


def _tolerance_pct(part: Part) -> Floats:
    assert part.tolerance_pct is not None
    return part.tolerance_pct


def _with_stocked_number(source: PartSource, stock: Stock, lines: Ints) -> PartSource:
    """Return the source with the stock list's own part number, where it gives one."""
    mpn = _listed(stock.mpn, lines)
    has_number = mpn != ""
    return source._replace(
        # A part number fixes the size, even where the list does not give that.
        package=np.where(has_number, _listed(stock.package, lines), source.package),
        maker=np.where(has_number, _listed(stock.maker, lines), source.maker),
        mpn=np.where(has_number, mpn, source.mpn),
    )


def _usable_stock_lines(
    rows: Rows,
    parts: Mapping[int, Part],
    refs: Sequence[str | Texts],
    stresses: Mapping[int, Stress],
    stock: Stock,
) -> dict[int, Ints]:
    """Return the lines of the parts from stock, but for any too weak, which must be bought.

    A low rating, a missing rating and a missing tolerance are each reported once for a row and
    a kind of part.
    """
    usable = {}
    said = {kind: np.zeros((3, len(rows)), dtype=bool) for kind in RATING_UNITS}
    for index, part in parts.items():
        lines = stock_lines(part)
        if lines is None:
            continue
        stress = stresses[index]
        needed = rating_needed(part.kind, stress.amperes, stress.volts) / usable_fraction(rows)
        rating = stock.rating[lines]
        is_weak = rating < needed
        is_unrated = np.isnan(rating) & (needed > 0)
        doubts = np.array([is_weak, is_unrated, np.isnan(stock.tolerance_pct[lines])])
        _warn_of_stock(rows, part, refs[index], rating, needed, doubts & ~said[part.kind])
        said[part.kind] |= doubts
        usable[index] = np.where(is_weak, _NOT_STOCKED, lines)
    return usable


def _warn_of_stock(
    rows: Rows, part: Part, ref: str | Texts, rating: Floats, needed: Floats, doubts: Mask
) -> None:
    is_weak, is_unrated, has_no_tolerance = doubts
    fields = {
        "ref": ref,
        "rating": rating,
        "needed": round_up(needed, 2),
        "unit": RATING_UNITS[part.kind],
        "tolerance": part.tolerance_pct,
    }
    message = (
        "the stocked {ref} is rated {rating:g} {unit}, and needs {needed:g} {unit}; "
        "see the BOM's shortfall"
    )
    rows.warn(is_weak, inputs.POWER, message, **fields)
    message = "the stock list gives no rating for {ref}, which needs {needed:g} {unit}"
    is_much = (part.kind is Kind.R) & (needed > _ANY_RESISTOR_W)
    rows.warn(is_unrated & is_much, inputs.POWER, message + "; add it to the list", **fields)
    rows.note(is_unrated & ~is_much, message, **fields)
    message = "the stock list gives no tolerance for {ref}; {tolerance:g} % is assumed"
    rows.note(has_no_tolerance, message, **fields)
