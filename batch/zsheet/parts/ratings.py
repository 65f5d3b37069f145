"""The ratings that parts need, and the packages that have them.

A size is an index into `PACKAGES`. One more size, after the last, stands for anything larger than a
chip, and carries any load.
"""

from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, Texts
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, Part
from zsheet.network.model import Network
from zsheet.network.stress import stresses
from zsheet.parts.chips import PACKAGES, USUAL_PACKAGE, chip_ratings
from zsheet.parts.listing import Listed
from zsheet.parts.policy import PartPolicy

RATING_UNITS = {Kind.R: "W", Kind.L: "A", Kind.C: "V"}
USUAL_SIZE = PACKAGES.index(USUAL_PACKAGE)
BEYOND_CHIPS = len(PACKAGES)
PACKAGE_OF_SIZE = np.array([*PACKAGES, ""], dtype=object)
# The most power that an inductor or capacitor of the usual size is assumed to pass.
MAX_CHIP_W = 1.0

# The largest henries and farads that are sold in that size.
_MAX_CHIP_VALUE = {Kind.L: 390e-9, Kind.C: 10e-9}
# Keeps a part at exactly its rating from being refused for floating-point error.
_RATING_SLACK = 1 + 1e-9
# Stresses are rounded up to so many levels in a decade, so that rows share their catalogues.
_LEVELS_IN_A_DECADE = 10


class Stress(NamedTuple):
    """What a part dissipates, and its RMS voltage and current. NaN where no power is given."""

    watts: Floats
    volts: Floats
    amperes: Floats


def rating_needed(kind: Kind, amperes: Floats, volts: Floats) -> Floats:
    """Return the figure that a kind of part is rated by, from its RMS current and voltage.

    That is a resistor's V I in watts, an inductor's RMS amperes, or a capacitor's peak volts, √2 V.
    """
    by_kind = {Kind.R: amperes * volts, Kind.L: amperes, Kind.C: np.sqrt(2) * volts}
    return np.asarray(by_kind[kind])


def stresses_at_power(policy: PartPolicy, network: Network, bench: Bench) -> Floats:
    """Return the RMS amperes and volts at each row's power, or 0. Axes: those two, element, row."""
    if not policy.has_power.any():
        return np.zeros((2, len(network.elements), len(policy)))
    return np.array(stresses(network, bench, bench.zl, np.nan_to_num(policy.power_w)))


def stress_levels(policy: PartPolicy, network: Network, bench: Bench) -> Floats:
    """Return the same with the derating allowed for, and rounded up."""
    stress = stresses_at_power(policy, network, bench) / policy.usable_fraction
    level = np.ceil(_LEVELS_IN_A_DECADE * np.log10(stress))
    return np.asarray(np.nan_to_num(10 ** (level / _LEVELS_IN_A_DECADE)))


def has_weak_part(policy: PartPolicy, network: Network, bench: Bench) -> Mask:
    """Return where a listed inductor or capacitor is rated too low for the row's power."""
    is_weak = np.full(len(policy), False)
    amperes, volts = stresses_at_power(policy, network, bench) / policy.usable_fraction
    for index, part in network.parts.items():
        if isinstance(part.identity, Listed):
            listing = part.identity.listing
            is_weak |= ~listing.carries(part.identity.entry, amperes[index], volts[index])
    return is_weak


def inductor_or_capacitor_package(policy: PartPolicy, part: Part, known: Texts) -> Texts:
    """Return the `known` package, else the row's, else the usual one if it will do, else ""."""
    usual = usual_package(part.kind, part.value)
    usual[policy.power_w > MAX_CHIP_W] = ""
    return np.where(known != "", known, policy.package_or(usual))


def usual_package(kind: Kind, value: Floats) -> Texts:
    """Return the usual size for the inductors or capacitors that are sold in it, and else ""."""
    return np.where(value <= _MAX_CHIP_VALUE[kind], USUAL_PACKAGE, "").astype(object)


def sizes_that_carry(maker: Texts, tolerance_pct: Floats, watts: Floats, volts: Floats) -> Mask:
    """Return whether each size has the ratings that resistors need. Axes: size, resistor, row."""
    rated_w, rated_v = np.array(chip_ratings(maker, tolerance_pct))[:, :, np.newaxis]
    # A comparison with NaN is false, so any size carries a row that gives no power.
    chips = ~((watts > rated_w * _RATING_SLACK) | (volts > rated_v * _RATING_SLACK))
    return np.concatenate([chips, np.full((1, *chips.shape[1:]), True)])


def smallest_for_all(carries: Mask) -> Ints:
    """Return each row's first size that carries every resistor."""
    return np.asarray(carries.all(axis=1).argmax(axis=0))


def size_for_resistors(policy: PartPolicy, network: Network, bench: Bench) -> Ints:
    """Return the smallest size that carries all the resistors of a network."""
    is_resistor = [element.kind is Kind.R for element in network.elements]
    amperes, volts = stresses_at_power(policy, network, bench)[:, is_resistor]
    needed = np.array([amperes * volts, volts]) / policy.usable_fraction
    return smallest_for_all(sizes_that_carry(policy.maker, policy.tolerance_of(Kind.R), *needed))


def chip_for_resistors(policy: PartPolicy, network: Network, bench: Bench) -> Texts:
    """Return the package that a network's resistors are to have; "" where no chip will do."""
    size = np.full(len(policy), USUAL_SIZE)
    if policy.has_power.any():
        size = np.maximum(size, size_for_resistors(policy, network, bench))
    return np.where(size == BEYOND_CHIPS, "", policy.package_or(PACKAGE_OF_SIZE[size]))
