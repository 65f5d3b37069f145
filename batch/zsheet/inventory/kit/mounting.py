"""From S matrices to how a part was mounted, and its impedance where the data can be trusted.

On a reference R, a series impedance Z has S11/S21 = Z/2R and S21 + S11 = 1. In shunt it has
S11/S21 = -R/2Z and S21 - S11 = 1. Matched line on both sides multiplies S11 and S21 alike. So the
ratio gives the part without its fixture, and the sum or difference gives the fixture without its
part, which is here called the through.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from zsheet.core.arrays import Complexes, Floats, Mask, PerRow
from zsheet.errors import UnreadableCellError
from zsheet.messages import measured as messages
from zsheet.messages.message import Message

SERIES = "series"
SHUNT = "shunt"
ONE_PORT = "one-port"
FEWEST_POINTS = 5

# Analysers write 0, or -200 dB, for a parameter that they did not measure.
_UNMEASURED = 2e-10
# S12 may differ from S21, and S22 from S11, by this much, plus a share of their size.
_MATCH_FLOOR = 0.02
_RECIPROCITY_SHARE = 0.1
_SYMMETRY_SHARE = 0.25
# How far the through's magnitude may be from 1, and its phase from 0.
_MOST_FIXTURE_LOSS = 0.15
_MOST_FIXTURE_RADIANS = np.pi / 4
# The mounting is settled once its through is this much nearer to 1 than the other's.
_DECISIVE_LEAD = 0.3
# A fixture with less phase than this is not worth a note.
_NOTED_FIXTURE_RADIANS = 0.01
# No file is taken to be better than this, in S.
_LEAST_NOISE = 1e-8
# In a coarser sweep, the curve's own bend would be taken for noise.
_FEWEST_POINTS_FOR_ROUGHNESS = 15
# A gain up to this is put down to the calibration, and counted as noise.
_CALIBRATION_ERROR = 0.01
# A point is active beyond this gain, with this share of its impedance as negative resistance.
_MOST_GAIN = 0.03
_MOST_NEGATIVE_SHARE = 0.05
_MOST_ACTIVE_POINTS_SHARE = 0.1
# A point says little once noise may move its impedance by this share.
_MOST_UNCERTAINTY = 0.2
_NOTED_UNCERTAINTY = 0.05
# A part must have shown this much of S11/S21 before its data are cut.
_LEAST_EFFECT = 0.2
# A uniform line keeps its impedance within this share.
_LINE_SPREAD = 0.03
_LINE_FIRST_SPREAD = 0.5
# A short line more than this many times above or below the reference is as good as lumped.
_LUMPED_LINE_RATIO = 4.0


@dataclass(frozen=True)
class ImpedancePoints(PerRow):
    """What is known of a part at each frequency."""

    hertz: Floats
    impedance_ohm: Complexes
    # The share by which noise may have moved the impedance.
    uncertainty: Floats
    # |S11/S21|, which is how strongly the part shows. It is 1 for a one-port.
    effect: Floats
    # The fixture's transmission without the part. It is 1 for a one-port.
    through: Complexes

    @property
    def is_clear(self) -> Mask:
        """Whether each point stands out of the noise."""
        return self.uncertainty <= _MOST_UNCERTAINTY


class Mounted(NamedTuple):
    """A part's impedance, taken out of its mounting."""

    mounting: str
    usable: ImpedancePoints
    # With the points that were cut.
    whole: ImpedancePoints
    notes: list[Message]


def unmount(hertz: Floats, matrices: Complexes, reference_ohm: float) -> Mounted:
    """Return the mounting and the impedance, or raise UnreadableCellError with the reason.

    The matrices' axes are: frequency, to port, from port.
    """
    if len(hertz) < FEWEST_POINTS:
        raise UnreadableCellError(messages.TOO_FEW_POINTS(count=len(hertz), least=FEWEST_POINTS))
    if matrices.shape[1] == 1:
        return _one_port(hertz, matrices[:, 0, 0], reference_ohm)
    return _two_port(hertz, matrices, reference_ohm)


def steadied(values: Any) -> Floats:
    """Return the running median of five values, which ignores one or two stray points."""
    padded = np.pad(np.asarray(values, dtype=float), 2, mode="edge")
    # Otherwise a stray first point would outvote its neighbours.
    padded[:2] = np.median(padded[2:5])
    return np.asarray(np.median(sliding_window_view(padded, 5), axis=1))


def _one_port(hertz: Floats, s11: Complexes, reference_ohm: float) -> Mounted:
    roughness = 0.0
    if len(hertz) >= _FEWEST_POINTS_FOR_ROUGHNESS:
        roughness = np.median(np.abs(np.diff(_lowest(np.abs(s11)), 2))) / 2
    uncertainty = 2 * _noise(roughness, s11) / np.abs(1 - s11**2)
    impedance_ohm = reference_ohm * (1 + s11) / (1 - s11)
    ones = np.ones(len(hertz))
    whole = ImpedancePoints(hertz, impedance_ohm, uncertainty, ones, ones)
    notes = [messages.ONE_PORT]
    usable = _usable(whole, np.ones(len(hertz), dtype=bool), s11, notes)
    return Mounted(ONE_PORT, usable, whole, notes)


def _two_port(hertz: Floats, matrices: Complexes, reference_ohm: float) -> Mounted:
    notes: list[Message] = []
    (s11, s12), (s21, s22) = matrices.transpose(1, 2, 0)
    if _is_unmeasured(s21):
        raise UnreadableCellError(messages.NO_S21)
    if _is_unmeasured(s11) and not _is_unmeasured(s22):
        raise UnreadableCellError(messages.NO_S11)
    if _is_unmeasured(s12) and _is_unmeasured(s22):
        s12 = s21
        s22 = s11
        notes.append(messages.FORWARD_ONLY)
    transmission = (s21 + s12) / 2
    reflection = _geometric_mean(s11, s22)
    mounting = _mounting(reflection, transmission)
    sign = 1 if mounting == SERIES else -1
    through = transmission + sign * reflection
    checks = {
        messages.NOT_RECIPROCAL: _are_alike(s21, s12, _RECIPROCITY_SHARE),
        messages.NOT_SYMMETRIC: _are_alike(s11, s22, _SYMMETRY_SHARE),
        messages.NEITHER_MOUNTING: _is_short_fixture(through),
    }

    # Z/2R in series, and R/2Z in shunt.
    ratio = sign * reflection / transmission
    impedance_ohm = 2 * reference_ohm * ratio if mounting == SERIES else reference_ohm / (2 * ratio)
    own_reflection = (1 - ratio) / (1 + ratio)
    noise = _noise(np.median(np.abs(np.abs(_lowest(through)) - 1)), own_reflection)
    uncertainty = noise * np.hypot(1 / np.abs(reflection), 1 / np.abs(transmission))
    whole = ImpedancePoints(hertz, impedance_ohm, uncertainty, np.abs(ratio), through)

    fits = _fitting_points(checks, whole)
    _check_is_no_line(reflection[whole.is_clear], transmission[whole.is_clear], reference_ohm)
    usable = _usable(whole, fits, own_reflection, notes)
    return Mounted(mounting, usable, whole, notes + _fixture_notes(usable, reference_ohm))


def _is_unmeasured(parameter: Complexes) -> bool:
    return bool((np.abs(parameter) < _UNMEASURED).all())


def _geometric_mean(s11: Complexes, s22: Complexes) -> Complexes:
    """Return the reflection that the part would have in the middle of its fixture."""
    root = np.sqrt(s11 * s22)
    is_opposed = (root * (s11 + s22).conj()).real < 0
    return np.asarray(np.where(is_opposed, -root, root))


def _lowest(values: Any) -> Any:
    """Return the first third of a sweep, where the fixture matters least."""
    return values[: max(FEWEST_POINTS, len(values) // 3)]


def _mounting(reflection: Complexes, transmission: Complexes) -> str:
    """Return the mounting whose through is nearer to 1, until neither is a short fixture's."""
    series_through = transmission + reflection
    shunt_through = transmission - reflection
    count = _leading_count(_is_short_fixture(series_through) | _is_short_fixture(shunt_through))
    lead = np.abs(shunt_through - 1) - np.abs(series_through - 1)
    # Higher up, a fixture's delay may bring the wrong mounting's through nearer to 1.
    count = min(count, _leading_count(np.abs(lead) < _DECISIVE_LEAD) + 1)
    # Cubed, so that the points where the part shows most strongly decide, and not the noise.
    return SERIES if (lead[:count] ** 3).sum() >= 0 else SHUNT


def _are_alike(first: Complexes, second: Complexes, share: float) -> Mask:
    size = np.maximum(np.abs(first), np.abs(second))
    return np.asarray(np.abs(first - second) <= _MATCH_FLOOR + share * size)


def _is_short_fixture(through: Complexes) -> Mask:
    has_little_loss = np.abs(np.abs(through) - 1) <= _MOST_FIXTURE_LOSS
    return np.asarray(has_little_loss & (np.abs(np.angle(through)) <= _MOST_FIXTURE_RADIANS))


def _leading_count(is_good: Mask) -> int:
    """Return how many points come before the first run of bad ones."""
    is_bad = steadied(is_good) == 0
    return int(is_bad.argmax()) if is_bad.any() else len(is_good)


def _noise(roughness: float, reflection: Complexes) -> float:
    """Return the error of S at low frequencies, from its roughness and from any gain."""
    gain = np.quantile(np.nan_to_num(np.abs(_lowest(reflection))), 0.75) - 1
    return float(max(roughness, min(gain, _CALIBRATION_ERROR), _LEAST_NOISE))


def _fitting_points(checks: dict[Message, Mask], whole: ImpedancePoints) -> Mask:
    """Return which points pass every check. Raise UnreadableCellError if one fails too early."""
    counts = {reason: _leading_count(passes) for reason, passes in checks.items()}
    reason = min(counts, key=counts.__getitem__)
    count = counts[reason]
    if count < FEWEST_POINTS:
        raise UnreadableCellError(reason)
    if count < len(whole.hertz) and whole.effect[:count].max() < _LEAST_EFFECT:
        raise UnreadableCellError(reason)
    return np.asarray(np.all(list(checks.values()), axis=0))


def _check_is_no_line(reflection: Complexes, transmission: Complexes, reference_ohm: float) -> None:
    """Raise UnreadableCellError if the two-port has one image impedance, as a line has."""
    if len(reflection) < FEWEST_POINTS:
        return
    b_term = (1 + reflection) ** 2 - transmission**2
    c_term = (1 - reflection) ** 2 - transmission**2
    image = np.sqrt(b_term / c_term)
    typical = np.median(image.real)
    spread = np.abs(image / typical - 1)
    # A part may look like a line above its resonance, but is far from one at the first point.
    if not (np.quantile(spread, 0.8) <= _LINE_SPREAD and spread[0] <= _LINE_FIRST_SPREAD):
        return
    cosine = (1 - reflection**2 + transmission**2) / (2 * transmission)
    is_long = cosine.real.min() < 0
    if is_long or 1 / _LUMPED_LINE_RATIO < typical < _LUMPED_LINE_RATIO:
        raise UnreadableCellError(messages.LIKE_A_LINE(ohm=float(typical * reference_ohm)))


def _usable(
    whole: ImpedancePoints, fits: Mask, own_reflection: Complexes, notes: list[Message]
) -> ImpedancePoints:
    """Return the points that can be trusted, and add a note on any others."""
    is_active = _active_points(whole, own_reflection)
    fitting_count = _leading_count(fits)
    count = _leading_count(fits & ~is_active)
    if is_active[:fitting_count].mean() > _MOST_ACTIVE_POINTS_SHARE or count < FEWEST_POINTS:
        raise UnreadableCellError(messages.ACTIVE)
    is_clear = steadied(whole.is_clear[:count]) == 1
    is_sound = fits & ~is_active & np.isfinite(whole.impedance_ohm) & (whole.impedance_ohm != 0)
    start = int(is_clear.argmax())
    kept = start + np.flatnonzero(is_sound[start:count])
    if is_clear.sum() < FEWEST_POINTS or whole.is_clear[kept].sum() < FEWEST_POINTS:
        raise UnreadableCellError(messages.LOST_IN_NOISE)
    usable = whole.where(kept)
    if start:
        notes.append(messages.CUT_BELOW(hertz=usable.hertz[0]))
    noisy_count = _leading_count(usable.uncertainty > _NOTED_UNCERTAINTY)
    if noisy_count:
        hertz = usable.hertz[noisy_count - 1]
        notes.append(messages.NOISY(hertz=hertz, least=_NOTED_UNCERTAINTY, most=_MOST_UNCERTAINTY))
    if count < len(whole.hertz):
        notes.append(messages.CUT_ABOVE(hertz=usable.hertz[-1]))
    stray_count = count - start - len(kept)
    if stray_count:
        notes.append(messages.STRAY_POINTS(count=stray_count))
    return usable


def _active_points(points: ImpedancePoints, own_reflection: Complexes) -> Mask:
    """Return which points have more negative resistance than noise explains."""
    negative_share = -points.impedance_ohm.real / np.abs(points.impedance_ohm)
    has_gain = np.abs(own_reflection) > 1 + _MOST_GAIN
    return np.asarray(has_gain & (negative_share > _MOST_NEGATIVE_SHARE))


def _fixture_notes(usable: ImpedancePoints, reference_ohm: float) -> list[Message]:
    """Return a note if a fixture's delay was taken out."""
    lag_radians = -np.angle(usable.through)
    omega = 2 * np.pi * usable.hertz
    delay_s = float((lag_radians @ omega) / (omega @ omega))
    if abs(delay_s) * omega[-1] < _NOTED_FIXTURE_RADIANS:
        return []
    return [messages.FIXTURE_REMOVED(delay=delay_s, ohm=reference_ohm)]
