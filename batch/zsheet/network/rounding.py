"""How many digits a network's values need in text, for the text to be the same network.

Four are enough for most. A sharp or a long network gets more, and so does one that holds its
specification too narrowly to survive rounding.
"""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask
from zsheet.core.formatting import USUAL_DIGITS, meaningful
from zsheet.network.analysis import Response
from zsheet.network.elements import Element, LinePiece
from zsheet.network.goal import Goal, Performance, assess
from zsheet.network.model import Network
from zsheet.network.notation import ALL_DIGITS, written_line

# What rounding may change. The return loss may move further only where the reflection moves by
# less than `_REFLECTION_CHANGE`, which is 60 dB down.
_LOSS_CHANGE_DB = 0.005
_RETURN_LOSS_CHANGE_DB = 0.1
_REFLECTION_CHANGE = 0.001
# A smaller relative change is floating-point error.
_UNCHANGED = 1e-12


def digits_needed(
    network: Network, goal: Goal, performance: Performance, state_frequency: Mask
) -> Ints:
    """Return each row's fewest digits at which `describe` gives a network of that performance."""
    bench = goal.bench
    digits = np.full(len(bench), ALL_DIGITS)
    exact = Response(*(np.broadcast_to(each, len(bench)) for each in performance.judged))
    meets_spec = np.broadcast_to(performance.meets_spec, len(bench))
    pending = np.arange(len(bench))
    for count in range(USUAL_DIGITS, ALL_DIGITS):
        own = network.where(pending)
        written = _as_written(own, bench.design_hz[pending], state_frequency[pending], count)
        # Values from a catalogue lose nothing, and need no analysis.
        is_different = _is_changed(own, written, len(pending))
        changed = pending[is_different]
        if len(changed):
            is_different[is_different] = ~_performs_alike(
                written.where(is_different),
                goal.where(changed),
                Response(*(each[changed] for each in exact)),
                meets_spec[changed],
            )
        digits[pending[~is_different]] = count
        pending = pending[is_different]
        if not len(pending):
            break
    return digits


def length_digits(wavelengths: Floats) -> Ints:
    """Return the digits that give a length to a thousandth of a wavelength, or better."""
    extra = np.ceil(np.log10(np.fmax(wavelengths, 1)))
    return np.asarray(USUAL_DIGITS + extra.astype(np.intp))


def _as_written(network: Network, design_hz: Floats, state_frequency: Mask, digits: int) -> Network:
    """Return the network that its text, with so many digits, would be read as."""

    def rounded(element: Element) -> Element:
        if not isinstance(element, LinePiece):
            return replace(element, value=meaningful(element.value, digits))
        line = written_line(element, design_hz, state_frequency, digits)
        medium = replace(element.medium, z0_ohm=line.z0_ohm, velocity_factor=line.velocity_factor)
        stated_wl = line.wavelengths * np.where(state_frequency, design_hz / line.at_hz, 1)
        cut_wl = line.length_m / medium.wavelength_m(design_hz)
        return replace(element, value=np.where(np.isnan(cut_wl), stated_wl, cut_wl), medium=medium)

    return network.with_elements(map(rounded, network.elements))


def _is_changed(network: Network, written: Network, size: int) -> Mask:
    is_changed = np.full(size, False)
    for before, after in zip(_figures(network), _figures(written), strict=True):
        is_changed |= np.abs(after - before) > _UNCHANGED * before
    return is_changed


def _figures(network: Network) -> list[Floats]:
    return [*network.values, *(piece.medium.z0_ohm for piece in network.line_pieces)]


def _performs_alike(written: Network, goal: Goal, exact: Response, meets_spec: Mask) -> Mask:
    """Return where a network has nearly the exact response, and meets any specification it met."""
    performance = assess(written, goal)
    response = performance.judged
    reflection_change = np.abs(np.sqrt(response.reflected) - np.sqrt(exact.reflected))
    return_loss_change_db = np.abs(response.return_loss_db - exact.return_loss_db)
    has_moved = np.abs(response.loss_db - exact.loss_db) > _LOSS_CHANGE_DB
    has_moved |= (reflection_change > _REFLECTION_CHANGE) & (
        return_loss_change_db > _RETURN_LOSS_CHANGE_DB
    )
    return np.asarray(~has_moved & (performance.meets_spec | ~meets_spec))
