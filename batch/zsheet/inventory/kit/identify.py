"""From a part's S matrices to its kind, value and self-resonance, or the reason why it has none."""

import math
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Ints
from zsheet.errors import UnreadableCellError
from zsheet.inventory.kit.mounting import (
    ONE_PORT,
    SERIES,
    SHUNT,
    ImpedancePoints,
    Mounted,
    steadied,
    unmount,
)
from zsheet.messages import measured as messages
from zsheet.messages.message import Message
from zsheet.network.elements import Kind
from zsheet.parts.kit import KitPart

# The sign of a reactance is believed at this many times its noise.
_SIGN_MARGIN = 3.0
# The value is read where Q reaches this, or else this share of the part's best.
_GOOD_Q = 10.0
_SHARE_OF_BEST_Q = 0.7
# And below this share of the self-resonance.
_BELOW_RESONANCE = 0.7
# The value is read again above each of these levels of noise, and the surest reading is kept.
_NOISE_LEVELS = (0.003, 0.01, 0.02, 0.04, 0.08, 0.2)
# Added to the error of a value that is read at a low Q.
_LOW_Q_ERROR = 0.01
_BAND_COUNT = 3
# A value that may be out by this share has two digits and a note; by the next, it is refused.
_NOTED_ERROR = 0.02
_MOST_ERROR = 0.08
# From one octave to the next. A ferrite core's inductance falls by a few per cent.
_MOST_FALL = 0.1
# Below these are the strays of a bridged fixture, or of an empty one or a large resistor.
_LEAST_VALUE = {Kind.L: 0.03e-9, Kind.C: 0.08e-12}
# R/2πL. Even the smallest inductors reach a Q of 1 below this, and resistors of 1 Ω above it.
_HIGHEST_CORNER_HZ = 250e6
# A capacitor has far less at its series resonance.
_LEAST_ANTENNA_OHM = 15.0
# A stub is told from a part by its phase on the way from the first resonance to the second.
_STUB_REACH = 1.4
_STUB_RADIANS = 0.17
_MOST_ONE_PORT_RESONANCES = 3
# The fixture's phase as a share of the part's effect: where it needs checking, and is too much.
_HEAVY_FIXTURE = 0.25
_MOST_FIXTURE = 3.0
# In a heavy fixture, how far value/apparent value may be from 1 - (f/self-resonance)².
_MOST_MISFIT = 0.15
# |S11/S21| at a notch of S21.
_NOTCH_EFFECT = 3.0


class Identified(NamedTuple):
    """A part, and how it was read."""

    part: KitPart
    mounting: str
    notes: list[Message]


class _Reading(NamedTuple):
    """A value, in henries or farads, as one band of frequencies gives it."""

    value: float
    # The share by which it may be out.
    error: float
    band: ImpedancePoints


def identify(name: str, hertz: Floats, matrices: Complexes, reference_ohm: float) -> Identified:
    """Return the part that has some S matrices, or raise UnreadableCellError with the reason.

    The frequencies rise, and are above 0. The matrices' axes are: frequency, to port, from port.
    """
    # An exact open or short divides by zero, and is refused for it.
    with np.errstate(all="ignore"):
        return _identify(name, unmount(hertz, matrices, reference_ohm))


def _identify(name: str, mounted: Mounted) -> Identified:
    usable = mounted.usable
    clear = usable.where(usable.is_clear)
    signed, signs = _reactance_signs(usable)
    if not len(signed) or steadied(_quality(clear)).max() < 1:
        raise UnreadableCellError(messages.RESISTIVE)
    kind = Kind.L if signs[0] > 0 else Kind.C
    # No capacitor conducts at low frequencies.
    if kind is Kind.C and np.median(_quality(_lowest_octave(clear))) < 1:
        raise UnreadableCellError(messages.RESISTIVE)
    # In a coarse sweep, the one point below resonance must not be taken for a stray.
    if np.median(_apparent_values(_lowest_octave(usable.where(signed)), kind)) < 0:
        raise UnreadableCellError(messages.TOO_COARSE)
    resonance_hz = _first_resonance(usable, kind)
    below = clear.where(~(clear.hertz > _BELOW_RESONANCE * resonance_hz))
    reading = _surest_reading(below, kind)
    if kind is Kind.L:
        _check_is_no_resistor(below, reading.value)
    if reading.value < _LEAST_VALUE[kind]:
        stray = messages.STRAY_INDUCTANCE if kind is Kind.L else messages.STRAY_CAPACITANCE
        raise UnreadableCellError(stray)
    _check_is_no_stub(clear, kind, reading.value, resonance_hz)
    if mounted.mounting == ONE_PORT:
        _check_is_no_antenna(usable, kind, resonance_hz, signs)
    # Such a part's effect grows with frequency, as a fixture's does, and ends in a notch of S21.
    if (mounted.mounting, kind) in ((SERIES, Kind.L), (SHUNT, Kind.C)):
        _check_fixture(mounted.whole, kind, reading)
        if math.isnan(resonance_hz):
            resonance_hz = _notch(mounted.whole, kind, usable.hertz[-1])

    notes = list(mounted.notes)
    digits = 3
    if reading.error > _NOTED_ERROR:
        digits = 2
        read_hz = np.median(reading.band.hertz)
        notes.append(messages.UNSURE_VALUE(hertz=read_hz, share=reading.error))
    value = float(f"{reading.value:.{digits}g}")
    impedance_ohm = _passive(usable.impedance_ohm, notes)
    part = KitPart(name, kind, value, usable.hertz, impedance_ohm, resonance_hz)
    return Identified(part, mounted.mounting, notes)


def _quality(points: ImpedancePoints) -> Floats:
    """Return Q at each point, which is infinite where noise has made the resistance negative."""
    resistance_ohm = np.maximum(points.impedance_ohm.real, np.finfo(float).tiny)
    return np.asarray(np.abs(points.impedance_ohm.imag) / resistance_ohm)


def _apparent_values(points: ImpedancePoints, kind: Kind) -> Floats:
    """Return the inductance or capacitance that has each point's reactance."""
    omega = 2 * np.pi * points.hertz
    reactance_ohm = points.impedance_ohm.imag
    return np.asarray(reactance_ohm / omega if kind is Kind.L else -1 / (omega * reactance_ohm))


def _reactance_signs(points: ImpedancePoints) -> tuple[Ints, Floats]:
    """Return the indices of the points whose reactance has a sure sign, and those signs."""
    sine = points.impedance_ohm.imag / np.abs(points.impedance_ohm)
    signed = np.flatnonzero(points.is_clear & (np.abs(sine) > _SIGN_MARGIN * points.uncertainty))
    signs = np.sign(sine[signed])
    return signed, steadied(signs) if len(signed) else signs


def _first_resonance(points: ImpedancePoints, kind: Kind) -> float:
    """Return the frequency at which the reactance first changes sign; NaN if it never does."""
    signed, signs = _reactance_signs(points)
    (changes,) = np.nonzero(np.diff(signs))
    if not len(changes):
        return math.nan
    near = points.where(slice(signed[changes[0]], signed[changes[0] + 1] + 1))
    # This passes smoothly through 0, where an inductor's reactance has a pole.
    smooth = (1 / near.impedance_ohm if kind is Kind.L else near.impedance_ohm).imag
    (crossings,) = np.nonzero(np.diff(smooth > 0))
    if not len(crossings):
        return float(near.hertz.mean())
    index = crossings[len(crossings) // 2]
    # Times the frequency, it is linear in the frequency's square, which suits a coarse sweep.
    pair_hz = near.hertz[index : index + 2]
    before, after = smooth[index : index + 2] * pair_hz
    return math.sqrt(np.interp(before / (before - after), (0, 1), pair_hz**2))


def _notch(whole: ImpedancePoints, kind: Kind, cut_hz: float) -> float:
    """Return a self-resonance above the cut if S21 has a notch there, which no fixture moves."""
    resonance_hz = _first_resonance(whole, kind)
    if resonance_hz > cut_hz and np.interp(resonance_hz, whole.hertz, whole.effect) > _NOTCH_EFFECT:
        return resonance_hz
    return math.nan


def _surest_reading(points: ImpedancePoints, kind: Kind) -> _Reading:
    """Return the value where neither resistance nor noise rules, or raise UnreadableCellError."""
    if not len(points.hertz):
        raise UnreadableCellError(messages.NOT_ONE_REACTANCE)
    quality = steadied(_quality(points))
    if quality.max() < 1:
        raise UnreadableCellError(messages.RESISTIVE)
    readings = []
    for level in _NOISE_LEVELS:
        is_quiet = (_apparent_values(points, kind) > 0) & (points.uncertainty <= level)
        readings += _readings(points.where(is_quiet), quality[is_quiet], kind)
    if not readings:
        raise UnreadableCellError(messages.TOO_COARSE)
    surest = min(readings, key=lambda reading: reading.error)
    if not surest.error <= _MOST_ERROR:
        raise UnreadableCellError(messages.NOT_ONE_REACTANCE)
    # Above a resonance, a part looks like the other kind, with a value that rises and levels off.
    lowest = _lowest_octave(points.where(quality >= 1))
    shortfall = 1 - np.median(_apparent_values(lowest, kind)) / surest.value
    if shortfall > _NOTED_ERROR + surest.error + _SIGN_MARGIN * np.median(lowest.uncertainty):
        raise UnreadableCellError(messages.NOT_ONE_REACTANCE)
    return surest


def _readings(points: ImpedancePoints, quality: Floats, kind: Kind) -> list[_Reading]:
    """Return the value from where Q is good, and, as a second best, from where it is above 1."""
    good_q = min(_GOOD_Q, _SHARE_OF_BEST_Q * quality.max(initial=0))
    # Noise alone may make Q look this much lower.
    has_good_q = quality * (1 + good_q * points.uncertainty) >= max(good_q, 1)
    readings = []
    for is_start, penalty in ((has_good_q, 0), (quality >= 1, _LOW_Q_ERROR)):
        # From the first such point on, as a core's Q may fall again before resonance.
        chosen = points.where(np.logical_or.accumulate(is_start))
        if len(chosen.hertz) >= _BAND_COUNT:
            reading = _read_value(chosen, kind)
            readings.append(reading._replace(error=reading.error + penalty))
    return readings


def _lowest_octave(points: ImpedancePoints) -> ImpedancePoints:
    return points.where(points.hertz <= 2 * points.hertz[0])


def _read_value(points: ImpedancePoints, kind: Kind) -> _Reading:
    """Return the median value in the lowest octave, with an error judged from the next two."""
    bands = _three_bands(points)
    lowest, middle, highest = (np.median(_apparent_values(band, kind)) for band in bands)
    spacing = np.median(bands[1].hertz) / np.median(bands[0].hertz)
    drift = math.log(middle / lowest)
    next_drift = math.log(highest / middle)
    scatter = _scatter(_apparent_values(bands[0], kind) / lowest)
    noise = max(np.median(bands[0].uncertainty), scatter) / math.sqrt(len(bands[0].hertz))
    # A resonance raises the value as the frequency's square.
    bias = (abs(drift) + noise) / (min(spacing, 2) ** 2 - 1)
    if len(bands[0].hertz) == 1:
        # A lone point has no scatter, so all of the drift may be its own noise.
        bias = max(bias, abs(drift))
    levels_off = drift > _NOTED_ERROR + _SIGN_MARGIN * noise and next_drift < drift / 2
    falls = -drift > _MOST_FALL * max(1, math.log2(spacing))
    error = math.inf if levels_off or falls else noise + bias
    return _Reading(float(lowest), float(error), bands[0])


def _scatter(values: Floats) -> float:
    """Return how far values typically stray from their own trend; 0 if there are too few."""
    if len(values) < 3:
        return 0.0
    return float(np.median(np.abs(np.diff(values, 2)))) / 2


def _three_bands(points: ImpedancePoints) -> list[ImpedancePoints]:
    """Return the lowest three octaves, or thirds of a narrower sweep, each with a point or more."""
    hertz = points.hertz
    ratio = min(2, (hertz[-1] / hertz[0]) ** (1 / _BAND_COUNT))
    bands = []
    start = 0
    for bands_left in reversed(range(_BAND_COUNT)):
        end = int(np.searchsorted(hertz, hertz[start] * ratio, side="right"))
        end = min(end, len(hertz) - bands_left)
        bands.append(points.where(slice(start, end)))
        start = end
    return bands


def _check_is_no_resistor(points: ImpedancePoints, henries: float) -> None:
    """Raise UnreadableCellError if an inductance is only that of the body of a resistor."""
    lowest = _lowest_octave(points)
    if np.median(_quality(lowest)) >= 1:
        return
    corner_hz = np.median(lowest.impedance_ohm.real) / (2 * np.pi * henries)
    if corner_hz > _HIGHEST_CORNER_HZ:
        raise UnreadableCellError(messages.RESISTIVE)


def _check_is_no_stub(
    points: ImpedancePoints, kind: Kind, value: float, resonance_hz: float
) -> None:
    """Raise UnreadableCellError if the impedance is that of an open or shorted line."""
    if not points.hertz[-1] > _STUB_REACH * resonance_hz:
        return
    near = points.where((points.hertz > resonance_hz) & (points.hertz < 2 * resonance_hz))
    if not (near.hertz > _STUB_REACH * resonance_hz).any():
        return
    # A stub is a quarter wave long at its first resonance.
    quarter = 4 * resonance_hz * value
    line_ohm = quarter if kind is Kind.L else 1 / quarter
    far_end = -1 if kind is Kind.L else 1
    reflection = (near.impedance_ohm - line_ohm) / (near.impedance_ohm + line_ohm)
    expected = far_end * np.exp(-1j * np.pi * near.hertz / resonance_hz)
    if np.quantile(np.abs(np.angle(reflection / expected)), 0.9) < _STUB_RADIANS:
        raise UnreadableCellError(messages.STUB)


def _check_is_no_antenna(
    points: ImpedancePoints, kind: Kind, resonance_hz: float, signs: Floats
) -> None:
    """Raise UnreadableCellError if a one-port radiates at resonance, or is behind a cable."""
    if np.count_nonzero(np.diff(signs)) > _MOST_ONE_PORT_RESONANCES:
        raise UnreadableCellError(messages.MANY_RESONANCES)
    resistance_ohm = np.interp(resonance_hz, points.hertz, points.impedance_ohm.real)
    if kind is Kind.C and resistance_ohm > _LEAST_ANTENNA_OHM:
        raise UnreadableCellError(messages.ANTENNA(ohm=resistance_ohm))


def _check_fixture(whole: ImpedancePoints, kind: Kind, reading: _Reading) -> None:
    """Raise UnreadableCellError if what was taken for a fixture may be the rest of a network.

    At low frequencies a low-pass filter looks just like one part between two lines. Higher up,
    only the part follows the curve of one self-resonance.
    """
    share = abs(np.median(np.angle(reading.band.through) / reading.band.effect))
    if share <= _HEAVY_FIXTURE:
        return
    if share > _MOST_FIXTURE or _misfit(whole, kind, reading) > _MOST_MISFIT:
        raise UnreadableCellError(messages.TOO_MUCH_DELAY)


def _misfit(whole: ImpedancePoints, kind: Kind, reading: _Reading) -> float:
    """Return how far value/apparent value strays from 1 - (f/self-resonance)²."""
    is_near = np.abs(np.unwrap(np.angle(whole.through))) < np.pi / 2
    is_judged = is_near & whole.is_clear & (whole.hertz >= reading.band.hertz[0])
    points = whole.where(is_judged)
    if not is_judged.any():
        return math.inf
    fall = 1 - reading.value / _apparent_values(points, kind)
    squares = (points.hertz / points.hertz[-1]) ** 2
    # Beyond the first resonance, a real part has others.
    is_below = ~np.logical_or.accumulate(steadied(fall) > 1)
    fall = fall[is_below]
    squares = squares[is_below]
    if not len(fall):
        return math.inf
    slope = max(0, (fall @ squares) / (squares @ squares))
    return float(steadied(np.abs(fall - slope * squares)).max())


def _passive(impedance_ohm: Complexes, notes: list[Message]) -> Complexes:
    """Return the impedances with no negative resistance, and add a note if there was any."""
    # Less than this is only the rounding of a lossless part's figures.
    rounding_ohm = 1e-9 * np.abs(impedance_ohm)
    negative_count = int((impedance_ohm.real < -rounding_ohm).sum())
    if negative_count:
        notes.append(messages.LOSS_UNDERSTATED(count=negative_count))
    return np.asarray(np.maximum(impedance_ohm.real, 0) + 1j * impedance_ohm.imag)
