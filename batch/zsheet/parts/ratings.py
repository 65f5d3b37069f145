"""The package of each row's parts, by the power and voltage that they must carry.

A size is an index into `PACKAGES`. One more size, after the last, stands for anything larger than a
chip, and carries any load.
"""

from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts, map_distinct, pick
from zsheet.core.formatting import round_up
from zsheet.core.rows import Rows
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network
from zsheet.network.stress import stresses
from zsheet.parts.catalogue import tolerance_pct as asked_tolerance_pct
from zsheet.parts.chips import PACKAGES, USUAL_PACKAGE, chip_ratings
from zsheet.parts.listing import Listed
from zsheet_schemas import design as inputs

RATING_UNITS = {Kind.R: "W", Kind.L: "A", Kind.C: "V"}

_USUAL_SIZE = PACKAGES.index(USUAL_PACKAGE)
_LARGEST_CHIP_SIZE = len(PACKAGES) - 1
_BEYOND_CHIPS = len(PACKAGES)
_PACKAGE_OF_SIZE = np.array([*PACKAGES, ""], dtype=object)
# Keeps a part at exactly its rating from being refused for floating-point error.
_RATING_SLACK = 1 + 1e-9
# The largest henries and farads sold in the usual size, and the most power that it is assumed to
# pass.
_MAX_CHIP_VALUE = {Kind.L: 390e-9, Kind.C: 10e-9}
_MAX_CHIP_W = 1.0


class Stress(NamedTuple):
    """What a part dissipates, and its RMS voltage and current. NaN where no power is given."""

    watts: Floats
    volts: Floats
    amperes: Floats


class RatingsNeeded(NamedTuple):
    """The ratings that each resistor needs, derating included. NaN where no power is given."""

    # One for each resistor, such as `R1`; or one for each resistor and row.
    refs: Texts
    # Axes: resistor, row.
    watts: Floats
    volts: Floats


def rating_needed(kind: Kind, amperes: Floats, volts: Floats) -> Floats:
    """Return the figure that a kind of part is rated by, from its RMS current and voltage.

    That is a resistor's V I in watts, an inductor's RMS amperes, or a capacitor's peak volts, √2 V.
    """
    by_kind = {Kind.R: amperes * volts, Kind.L: amperes, Kind.C: np.sqrt(2) * volts}
    return np.asarray(by_kind[kind])


def usable_fraction(rows: Rows) -> Floats:
    """Return the share of a part's rating that may be used: 1 - derating/100."""
    return 1 - rows[inputs.DERATING] / 100


def resistor_packages(
    rows: Rows, needed: RatingsNeeded, tolerance_pct: Floats, stocked: Texts
) -> tuple[Texts, Mask]:
    """Return each resistor's package, and whether the maker's part of that size is too weak.

    It is the `stocked` package, else the row's, else the smallest from the usual size up that
    carries all of the row's resistors. It is "" where no chip will do. A row gets a warning if a
    resistor that must be bought is too weak. Axes, of `stocked` too: resistor, row.
    """
    is_bought = stocked == ""
    if not rows.has(inputs.POWER).any():
        usual = rows.get(inputs.PACKAGE, np.array(USUAL_PACKAGE, dtype=object))
        return np.where(is_bought, usual, stocked), np.zeros(stocked.shape, dtype=bool)

    carries = _carries(rows, needed, tolerance_pct)
    smallest = _smallest_for_all(carries)
    is_beyond_chips = smallest == _BEYOND_CHIPS
    _warn_of_no_chip(rows, is_beyond_chips & is_bought.any(axis=0), needed, carries)

    typed = rows[inputs.PACKAGE]
    chosen = _PACKAGE_OF_SIZE[np.maximum(smallest, _USUAL_SIZE)]
    packages = np.where(is_bought, np.where(typed != "", typed, chosen), stocked)
    sizes = map_distinct(_size_of, packages.ravel(), np.intp).reshape(packages.shape)
    # For each resistor of each row, the entry of `carries` at its own size.
    is_too_weak = ~np.take_along_axis(carries, sizes[np.newaxis], axis=0)[0]
    needs_larger_chip = is_too_weak & is_bought & ~is_beyond_chips
    _warn_of_small_package(rows, needs_larger_chip, needed, packages, smallest)
    return np.where(is_beyond_chips & is_bought, "", packages), is_too_weak


def inductor_or_capacitor_package(rows: Rows, element: Part, stocked: Texts) -> Texts:
    """Return an inductor's or capacitor's package.

    It is the `stocked` one, else the row's, else the usual one if that is sure to exist, else "".
    """
    usual = usual_package(element.kind, element.value)
    usual[rows[inputs.POWER] > _MAX_CHIP_W] = ""
    return np.where(stocked != "", stocked, rows.get(inputs.PACKAGE, usual))


def usual_package(kind: Kind, value: Floats) -> Texts:
    """Return the usual size for the inductors or capacitors that are sold in it, and else ""."""
    return np.where(value <= _MAX_CHIP_VALUE[kind], USUAL_PACKAGE, "").astype(object)


def size_for_resistors(rows: Rows, network: Network, bench: Bench) -> Ints:
    """Return the smallest size that carries all the resistors of a network."""
    is_resistor = np.array([element.kind is Kind.R for element in network.elements])
    amperes, volts = stresses(network, bench, bench.zl, rows[inputs.POWER])
    watts = (amperes * volts)[is_resistor] / usable_fraction(rows)
    needed = RatingsNeeded(np.empty(0), watts, volts[is_resistor] / usable_fraction(rows))
    return _smallest_for_all(_carries(rows, needed, asked_tolerance_pct(rows, Kind.R)))


def has_weak_part(rows: Rows, network: Network, bench: Bench) -> Mask:
    """Return where a listed inductor or capacitor is rated too low for the row's power."""
    is_weak = np.full(len(rows), False)
    if rows.has(inputs.POWER).any():
        stress = np.array(stresses(network, bench, bench.zl, rows[inputs.POWER]))
        amperes, volts = stress / usable_fraction(rows)
        for index, part in network.parts.items():
            if isinstance(part.identity, Listed):
                listing = part.identity.listing
                is_weak |= ~listing.carries(part.identity.entry, amperes[index], volts[index])
    return is_weak


def chip_for_resistors(rows: Rows, network: Network, bench: Bench) -> Texts:
    """Return the package that a network's resistors are to have; "" where no chip will do."""
    size = np.full(len(rows), _USUAL_SIZE)
    if rows.has(inputs.POWER).any():
        size = np.maximum(size, size_for_resistors(rows, network, bench))
    return np.where(size == _BEYOND_CHIPS, "", rows.get(inputs.PACKAGE, _PACKAGE_OF_SIZE[size]))


def warn_of_unchecked_package(rows: Rows) -> None:
    """Warn the rows that name a package, at more power than a chip L or C is assumed to pass."""
    rows.warn(
        rows.has(inputs.PACKAGE) & (rows[inputs.POWER] > _MAX_CHIP_W),
        inputs.PACKAGE,
        "is not checked for L and C, and few chips pass {power:W}; "
        "clear it, and buy by the BOM's ratings",
        power=rows[inputs.POWER],
    )


def _size_of(package: str) -> int:
    return PACKAGES.index(package) if package in PACKAGES else _BEYOND_CHIPS


def _carries(rows: Rows, needed: RatingsNeeded, tolerance_pct: Floats) -> Mask:
    """Return whether each size carries each resistor. Axes: size, resistor, row."""
    watts, volts = chip_ratings(rows[inputs.MAKER], tolerance_pct)
    # A comparison with NaN is false, so any size carries a row that gives no power.
    is_over_watts = needed.watts > watts[:, np.newaxis] * _RATING_SLACK
    is_over_volts = needed.volts > volts[:, np.newaxis] * _RATING_SLACK
    chips = ~(is_over_watts | is_over_volts)
    beyond_chips = np.full((1, *chips.shape[1:]), True)
    return np.concatenate([chips, beyond_chips])


def _smallest_for_all(carries: Mask) -> Ints:
    """Return each row's first size that carries every resistor."""
    return np.asarray(carries.all(axis=1).argmax(axis=0))


def _warn_of_no_chip(rows: Rows, where: Mask, needed: RatingsNeeded, carries: Mask) -> None:
    """Warn some rows, naming the resistor of most watts that the largest chip does not carry."""
    uncarried_w = np.where(carries[_LARGEST_CHIP_SIZE], 0, needed.watts)
    culprit = np.nan_to_num(uncarried_w).argmax(axis=0)
    rows.warn(
        where,
        inputs.POWER,
        "no chip resistor carries it: {ref} needs a rating of {watts:3W} and {volts:3V}, "
        "with {derating:g} % derating. "
        "Buy non-inductive power resistors; the BOM gives each rating, and no part number",
        **_rating_fields(rows, needed, culprit),
    )


def _warn_of_small_package(
    rows: Rows, needs_larger_chip: Mask, needed: RatingsNeeded, packages: Texts, smallest: Ints
) -> None:
    """Warn each row of its first resistor that needs a larger chip, if it has one."""
    culprit = needs_larger_chip.argmax(axis=0)
    rows.warn(
        needs_larger_chip.any(axis=0),
        inputs.PACKAGE,
        "{package} is too small for {ref}, which needs a rating of {watts:3W} and {volts:3V} "
        "with {derating:g} % derating, and so gets no part number; use {smallest} or larger",
        package=pick(packages, culprit),
        smallest=_PACKAGE_OF_SIZE[smallest],
        **_rating_fields(rows, needed, culprit),
    )


def _rating_fields(rows: Rows, needed: RatingsNeeded, resistor: Ints) -> dict[str, Floats | Texts]:
    """Return what a warning says of one resistor in each row."""
    refs = needed.refs
    return {
        "ref": refs[resistor] if refs.ndim == 1 else pick(refs, resistor),
        "watts": round_up(pick(needed.watts, resistor)),
        "volts": round_up(pick(needed.volts, resistor)),
        "derating": rows[inputs.DERATING],
    }
