"""Where each part comes from: the stock list or a maker, in which package, under which number."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts, map_distinct, pick
from zsheet.core.formatting import round_up
from zsheet.core.rows import Rows
from zsheet.core.wording import first_that_applies
from zsheet.messages import parts as messages
from zsheet.network.elements import Kind, Part
from zsheet.parts.catalogue import is_wound, stock_lines
from zsheet.parts.chips import PACKAGES, USUAL_PACKAGE, part_numbers
from zsheet.parts.listing import Listed
from zsheet.parts.policy import PartPolicy
from zsheet.parts.ratings import (
    BEYOND_CHIPS,
    MAX_CHIP_W,
    PACKAGE_OF_SIZE,
    RATING_UNITS,
    USUAL_SIZE,
    Stress,
    inductor_or_capacitor_package,
    rating_needed,
    sizes_that_carry,
    smallest_for_all,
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


class _Demand(NamedTuple):
    """One part of every row, and what it must carry. That is NaN where no power is given."""

    part: Part
    # What messages call it, in all rows or in each.
    ref: str | Texts
    stress: Stress


def find_sources(
    rows: Rows,
    policy: PartPolicy,
    parts: Mapping[int, Part],
    refs: Sequence[str | Texts],
    stresses: Mapping[int, Stress],
) -> dict[int, PartSource]:
    """Return each part's source, by its index. `stresses` is empty if no row gives a power."""
    stock = policy.own.stock
    unknown = Stress(*np.full((3, len(rows)), np.nan))
    demands = {at: _Demand(part, refs[at], stresses.get(at, unknown)) for at, part in parts.items()}
    no_size = np.full(len(rows), "", dtype=object)
    lines = {} if stock is None else _usable_stock_lines(rows, policy, demands, stock)
    stocked = dict.fromkeys(parts, no_size)
    if stock is not None:
        stocked |= {index: _listed(stock.package, each) for index, each in lines.items()}

    resistors = {index: each for index, each in demands.items() if each.part.kind is Kind.R}
    sources = _resistor_sources(rows, policy, resistors, stocked) if resistors else {}
    if not all(_is_chosen_for_power(parts[index]) for index in parts.keys() - resistors.keys()):
        is_doubtful = (policy.package != "") & (policy.power_w > MAX_CHIP_W)
        rows.report(is_doubtful, inputs.PACKAGE, messages.PACKAGE_UNCHECKED(power=policy.power_w))
    for index, part in parts.items():
        if is_wound(part):
            sources[index] = PartSource(no_size, "", "", no_size)
        elif _is_chosen_for_power(part):
            sources[index] = _listed_source(rows, policy, demands[index])
        elif index not in resistors:
            package = inductor_or_capacitor_package(policy, part, stocked[index])
            sources[index] = PartSource(package, "", "", package)
        if stock is not None and index in lines:
            sources[index] = _with_stocked_number(sources[index], stock, lines[index])
    return sources


def _is_chosen_for_power(part: Part) -> bool:
    """Return whether a part is wound, or is from the catalogue or a kit."""
    return is_wound(part) or (isinstance(part.identity, Listed) and stock_lines(part) is None)


def _listed_source(rows: Rows, policy: PartPolicy, demand: _Demand) -> PartSource:
    """Return a part of the catalogue or a kit. One that is too weak has no number."""
    part, ref, stress = demand
    assert isinstance(part.identity, Listed)
    listing = part.identity.listing
    lines = part.identity.entry
    amperes = stress.amperes / policy.usable_fraction
    volts = stress.volts / policy.usable_fraction
    is_weak = ~listing.carries(lines, amperes, volts)
    current = messages.AMPERES(amperes=round_up(amperes, 2))
    voltage = messages.VOLTS(volts=round_up(np.sqrt(2) * volts, 2))
    by_current = ~listing.carries(lines, amperes, 0)
    message = messages.LISTED_PART_TOO_WEAK(
        ref=ref,
        mpn=listing.mpn[lines],
        needed=first_that_applies((by_current, current), (True, voltage)),
        rated=first_that_applies(
            (by_current, messages.AMPERES(amperes=listing.rated_a[lines])),
            (True, messages.VOLTS(volts=listing.rated_v[lines])),
        ),
        derating=rows[inputs.DERATING],
    )
    rows.report(is_weak, inputs.POWER, message)
    is_unrated = np.isnan(listing.rated_a[lines]) & np.isnan(listing.rated_v[lines])
    message = messages.RATING_UNKNOWN(ref=ref, needed=current if part.kind is Kind.L else voltage)
    rows.report(is_unrated & (amperes > 0), None, message)
    maker, mpn = (np.where(is_weak, "", each[lines]) for each in (listing.maker, listing.mpn))
    return PartSource(listing.package[lines], maker, mpn, listing.package[lines])


def _listed(column: Texts, lines: Ints) -> Texts:
    return np.where(lines == _NOT_STOCKED, "", column[lines])


def _resistor_sources(
    rows: Rows,
    policy: PartPolicy,
    resistors: Mapping[int, _Demand],
    stocked_packages: Mapping[int, Texts],
) -> dict[int, PartSource]:
    """Return the maker's chip for each resistor. One that is too weak has no number."""
    stocked = np.array([stocked_packages[index] for index in resistors])
    if policy.has_power.any():
        packages, too_weak = _rated_packages(rows, policy, list(resistors.values()), stocked)
    else:
        usual = policy.package_or(np.array(USUAL_PACKAGE, dtype=object))
        packages, too_weak = np.where(stocked == "", usual, stocked), np.zeros(stocked.shape, bool)
    sources = {}
    for (index, each), package, is_weak in zip(resistors.items(), packages, too_weak, strict=True):
        mpn = part_numbers(policy.maker, package, _tolerance_pct(each.part), each.part.value)
        mpn[is_weak] = ""
        sources[index] = PartSource(package, np.where(mpn != "", policy.maker, ""), mpn, package)
    return sources


def _rated_packages(
    rows: Rows, policy: PartPolicy, resistors: Sequence[_Demand], stocked: Texts
) -> tuple[Texts, Mask]:
    """Return each resistor's package, and whether the maker's part of that size is too weak.

    It is the `stocked` package, else the row's, else the smallest from the usual size up that
    carries all of the row's resistors. It is "" where no chip will do. A row gets a warning if a
    resistor that must be bought is too weak. Axes, of `stocked` too: resistor, row.
    """
    refs = np.array([np.full(len(rows), each.ref, dtype=object) for each in resistors])
    watts = np.array([each.stress.watts for each in resistors]) / policy.usable_fraction
    volts = np.array([each.stress.volts for each in resistors]) / policy.usable_fraction
    carries = sizes_that_carry(policy.maker, _tolerance_pct(resistors[0].part), watts, volts)
    smallest = smallest_for_all(carries)
    is_beyond_chips = smallest == BEYOND_CHIPS
    is_bought = stocked == ""
    chosen = policy.package_or(PACKAGE_OF_SIZE[np.maximum(smallest, USUAL_SIZE)])
    packages = np.where(is_bought, chosen, stocked)
    sizes = map_distinct(_size_of, packages.ravel(), np.intp).reshape(packages.shape)
    # For each resistor of each row, the entry of `carries` at its own size.
    is_too_weak = ~np.take_along_axis(carries, sizes[np.newaxis], axis=0)[0]

    # The resistor of most watts that the largest chip does not carry.
    hottest = np.nan_to_num(np.where(carries[BEYOND_CHIPS - 1], 0, watts)).argmax(axis=0)
    message = messages.NO_CHIP_CARRIES(
        ref=pick(refs, hottest),
        watts=round_up(pick(watts, hottest)),
        volts=round_up(pick(volts, hottest)),
        derating=rows[inputs.DERATING],
    )
    rows.report(is_beyond_chips & is_bought.any(axis=0), inputs.POWER, message)
    needs_larger_chip = is_too_weak & is_bought & ~is_beyond_chips
    first = needs_larger_chip.argmax(axis=0)
    message = messages.PACKAGE_TOO_SMALL(
        package=pick(packages, first),
        ref=pick(refs, first),
        watts=round_up(pick(watts, first)),
        volts=round_up(pick(volts, first)),
        derating=rows[inputs.DERATING],
        smallest=PACKAGE_OF_SIZE[smallest],
    )
    rows.report(needs_larger_chip.any(axis=0), inputs.PACKAGE, message)
    return np.where(is_beyond_chips & is_bought, "", packages), is_too_weak


def _size_of(package: str) -> int:
    return PACKAGES.index(package) if package in PACKAGES else BEYOND_CHIPS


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
    rows: Rows, policy: PartPolicy, demands: Mapping[int, _Demand], stock: Stock
) -> dict[int, Ints]:
    """Return the lines of the parts from stock, but for any too weak, which must be bought.

    A low rating, a missing rating and a missing tolerance are each reported once for a row and
    a kind of part.
    """
    usable = {}
    said = {kind: np.zeros((3, len(rows)), dtype=bool) for kind in RATING_UNITS}
    for index, (part, ref, stress) in demands.items():
        lines = stock_lines(part)
        if lines is None:
            continue
        needed = rating_needed(part.kind, stress.amperes, stress.volts) / policy.usable_fraction
        rating = stock.rating[lines]
        usable[index] = np.where(rating < needed, _NOT_STOCKED, lines)
        doubts = np.array(
            [rating < needed, np.isnan(rating) & (needed > 0), np.isnan(stock.tolerance_pct[lines])]
        )
        is_weak, is_unrated, has_no_tolerance = doubts & ~said[part.kind]
        said[part.kind] |= doubts

        shown, unit = round_up(needed, 2), RATING_UNITS[part.kind]
        message = messages.STOCK_TOO_WEAK(ref=ref, rating=rating, needed=shown, unit=unit)
        rows.report(is_weak, inputs.POWER, message)
        is_much = (part.kind is Kind.R) & (needed > _ANY_RESISTOR_W)
        message = messages.STOCK_NEEDS_RATING(ref=ref, needed=shown, unit=unit)
        rows.report(is_unrated & is_much, inputs.POWER, message)
        message = messages.STOCK_HAS_NO_RATING(ref=ref, needed=shown, unit=unit)
        rows.report(is_unrated & ~is_much, None, message)
        message = messages.STOCK_HAS_NO_TOLERANCE(ref=ref, tolerance=part.tolerance_pct)
        rows.report(has_no_tolerance, None, message)
    return usable
