"""Two parts that stand for one value.

Two values add (resistors and inductors in series, capacitors in parallel), or their reciprocals do.
"""

from dataclasses import dataclass

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask, PerRow, pick, row_slices
from zsheet.core.ranking import first_best
from zsheet.network.elements import Kind
from zsheet.parts.catalogue import STOCK, Catalogue
from zsheet.parts.eseries import preferred_values

# The values that are sold in a whole E series.
_USUAL_RANGE = {Kind.R: (1.0, 1e7), Kind.L: (1e-9, 1e-3), Kind.C: (1e-12, 1e-5)}
# Where no two of those can make a value, parts up to this many times beyond it are allowed.
_REACH = 10
# Errors that differ by less than this differ only in rounding.
_SAME_ERROR = 1e-12
# Every maker has these values, in every tolerance.
_COMMONEST_SERIES = "E24"
# In a network, the second part is worth soldering only in this range.
_USEFUL = {Kind.R: (1.0, 1e7), Kind.L: (1e-9, np.inf), Kind.C: (1e-13, np.inf)}
_FIRST_PARTS_TO_EITHER_SIDE = 16


@dataclass(frozen=True)
class Pair(PerRow):
    """Two parts for each row, as indices in a catalogue. The first decides most of the value."""

    first: Ints
    second: Ints
    # Whether their values add; else their reciprocals do.
    adds: Mask
    value: Floats


def _pair_of(values: Floats, first: Ints, second: Ints, adds: Mask) -> Pair:
    total = values[first] + values[second]
    return Pair(first, second, adds, np.where(adds, total, values[first] * values[second] / total))


def trimmed_part(catalogue: Catalogue, wanted: Floats, kind: Kind) -> Pair:
    """Return a part near each wanted value, and a second that trims it. `wanted` has any shape.

    This is a network's pair. Its two parts must both be of a useful size, and released sheets must
    keep theirs, so it is not always the `best_pair`.
    """
    values = catalogue.values
    steps = np.arange(-_FIRST_PARTS_TO_EITHER_SIDE, _FIRST_PARTS_TO_EITHER_SIDE)
    first = catalogue.within(np.add.outer(steps, np.searchsorted(values, wanted)))
    adds = values[first] < wanted
    rest = np.where(adds, wanted - values[first], 1 / np.abs(1 / wanted - 1 / values[first]))
    lowest, highest = _USEFUL[kind]
    least = np.minimum(lowest, wanted / 2)
    most = np.maximum(np.minimum(highest, 1e3 * wanted), 2 * wanted)
    every = _pair_of(values, first, catalogue.nearest(rest.clip(least, most)), adds)
    best = np.abs(np.log(every.value / wanted)).argmin(axis=0)[np.newaxis]
    return Pair(*(np.take_along_axis(each, best, axis=0)[0] for each in vars(every).values()))


def best_pair(catalogue: Catalogue, wanted: Floats, kind: Kind) -> Pair:
    """Return the pair with the least relative error from each wanted value.

    Of equally near pairs it takes that with more values of E24, then one whose values add, and
    then the most alike, as those share the power and average their errors.

    Where values add, the larger lies from half the wanted value up to the whole; else the smaller
    lies from the whole up to twice it. With that part fixed, the best other is one of the two
    around what is lacking.
    """
    distinct, which = np.unique(wanted, return_inverse=True)
    values = catalogue.values
    lowest, highest = _allowed_indices(catalogue, distinct, kind)
    is_rare = ~np.isin(values, preferred_values(_COMMONEST_SERIES))
    most_in_octave = int((np.searchsorted(values, 2 * values) - np.arange(len(values))).max())
    # One more at each end of the octave, and one for a value at its very edge.
    steps = np.arange(most_in_octave + 3)[:, np.newaxis]
    found = []
    for run in row_slices(len(distinct), 4 * len(steps)):
        candidates = _candidates(values, distinct[run], steps, lowest[run], highest[run])
        best = _best_of(candidates, distinct[run], values, is_rare)
        found.append([pick(array, best) for array in candidates])
    first, second, adds, value = map(np.concatenate, zip(*found, strict=True))
    larger = np.maximum(first, second)
    smaller = np.minimum(first, second)
    in_order = Pair(np.where(adds, larger, smaller), np.where(adds, smaller, larger), adds, value)
    return in_order.where(which)


def _allowed_indices(catalogue: Catalogue, wanted: Floats, kind: Kind) -> tuple[Ints, Ints]:
    """Return the first and last index of the parts that each pair may have. Any stock will do."""
    values = catalogue.values
    if catalogue.name == STOCK:
        return np.zeros(len(wanted), np.intp), np.full(len(wanted), len(values) - 1)
    usual_least, usual_most = _USUAL_RANGE[kind]
    least = np.where(wanted < usual_least / 2, wanted / _REACH, usual_least)
    most = np.where(wanted > usual_most * 2, wanted * _REACH, usual_most)
    return np.searchsorted(values, least), np.searchsorted(values, most, side="right") - 1


def _candidates(
    values: Floats, wanted: Floats, steps: Ints, lowest: Ints, highest: Ints
) -> tuple[Ints, Ints, Mask, Floats]:
    """Return the fields of every `Pair` that could be the best. Axes: candidate, row."""
    ways = []
    for adds, start in ((True, wanted / 2), (False, wanted)):
        first = (np.searchsorted(values, start) - 1 + steps).clip(lowest, highest)
        first_value = values[first]
        if adds:
            lacking = wanted - first_value
        else:
            # Where the first is too small already, the largest part takes least from it.
            lacking = np.full(first.shape, np.inf)
            excess = first_value - wanted
            np.divide(wanted * first_value, excess, out=lacking, where=excess > 0)
        above = np.searchsorted(values, lacking)
        for neighbour in (above - 1, above):
            second = neighbour.clip(lowest, highest)
            ways.append(vars(_pair_of(values, first, second, np.full(first.shape, adds))).values())
    first, second, all_adds, combined = map(np.concatenate, zip(*ways, strict=True))
    return first, second, all_adds, combined


def _best_of(
    candidates: tuple[Ints, Ints, Mask, Floats], wanted: Floats, values: Floats, is_rare: Mask
) -> Ints:
    """Return the index of each row's best candidate."""
    first, second, adds, combined = candidates
    error = np.abs(combined / wanted - 1)
    is_further = error > error.min(axis=0) + _SAME_ERROR
    rare_count = np.add(is_rare[first], is_rare[second], dtype=np.int8)
    ratio = np.maximum(values[first] / values[second], values[second] / values[first])
    return first_best([is_further, rare_count, ~adds, ratio])
