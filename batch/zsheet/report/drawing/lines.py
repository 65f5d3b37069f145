"""Pictures that are drawn from a row's results alone: of a line, a resonator or two stubs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.constants import DB_PER_NP
from zsheet.core.formatting import with_unit
from zsheet.core.wording import render
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.report.drawing import smith
from zsheet.report.drawing.svg import Curve, chart, with_prefix
from zsheet.report.figures import Results
from zsheet.rf.lossy_line import round_trip
from zsheet.rf.resonator import Resonator
from zsheet_schemas import design_results, lines
from zsheet_schemas.column import Column

_POINTS = 481
_RESONANCE_POINTS = 121
# Of a longer line, only so many wavelengths are drawn.
_WAVELENGTHS_DRAWN = 5


def pictures_of(found: Results, voice: Voice) -> Iterator[str]:
    """Yield the pictures that a row's results allow."""
    with np.errstate(all="ignore"):
        if lines.GAMMA_MAG.name in found:
            yield _line_smith_chart(found, voice)
            yield _line_standing_wave(found, voice)
        if lines.RESONANCE.name in found:
            yield from _resonance_curve(found, voice)
            yield _resonator_standing_wave(found, voice)
        if design_results.NEAR_STUB[0].name in found:
            yield _forbidden_region(found, voice)


def _complex(found: Results, columns: tuple[Column, Column]) -> complex:
    return complex(found[columns[0].name], found[columns[1].name])


def _polar(found: Results, size: Column, degrees: Column) -> complex:
    return complex(found[size.name] * np.exp(1j * np.radians(found[degrees.name])))


def _along_line(found: Results, distance_wl: Floats) -> tuple[Floats, Any]:
    """Return the forward wave, which is 1 at the input, and the reflection, away from the load."""
    length_wl = found[lines.LENGTH_WL.name]
    loss_np = found[lines.MATCHED_LOSS.name] / DB_PER_NP
    np_per_wavelength = loss_np / length_wl if length_wl else 0.0
    turned = round_trip(np.array(np_per_wavelength + 2j * np.pi), distance_wl)
    forward = np.exp(np_per_wavelength * distance_wl - loss_np)
    return forward, _polar(found, lines.GAMMA_MAG, lines.GAMMA_DEG) * turned


def _line_smith_chart(found: Results, voice: Voice) -> str:
    """Return a chart of the way from the load to the input, on the load's circle of VSWR."""
    length_wl = found[lines.LENGTH_WL.name]
    shown_wl = length_wl
    if length_wl > _WAVELENGTHS_DRAWN:
        # Whole turns are left out, but not the loss that they have.
        shown_wl = _WAVELENGTHS_DRAWN + length_wl % 0.5
    shares = np.linspace(0, 1, _POINTS)
    _, gammas = _along_line(found, shares * length_wl)
    gammas = gammas * np.exp(4j * np.pi * shares * (length_wl - shown_wl))
    marks = [
        (render(messages.LOAD, voice), "load", gammas[0]),
        (render(messages.INPUT, voice), "match", gammas[-1]),
    ]
    shapes = [smith.circle(0, abs(gammas[0]), "ideal"), smith.path(gammas, "built")]
    z0 = with_unit(_complex(found, lines.LINE_IMPEDANCE), "Ω", 4)
    return smith.chart(
        render(messages.SMITH_CHART(reference=z0), voice), [*shapes, *smith.marked(marks)]
    )


def _line_standing_wave(found: Results, voice: Voice) -> str:
    """Return a chart of the voltage and the current; for a load alone, over a half wave."""
    length_wl = min(found[lines.LENGTH_WL.name], _WAVELENGTHS_DRAWN) or 0.5
    distance_wl = np.linspace(0, length_wl, _POINTS)
    forward, gammas = _along_line(found, distance_wl)
    curves = _wave_curves(distance_wl, forward * abs(1 + gammas), forward * abs(1 - gammas), voice)
    return chart(
        render(messages.ALONG_THE_LINE, voice), render(messages.FROM_THE_LOAD, voice), curves
    )


def _wave_curves(x: Floats, volts: Floats, scaled_amperes: Floats, voice: Voice) -> list[Curve]:
    return [
        Curve(render(messages.VOLTS, voice), "built", x, volts),
        Curve(render(messages.AMPERES, voice), "second", x, scaled_amperes),
        # It is not drawn, but brings 0 onto the axis.
        Curve("", "", x[:1], [0.0]),
    ]


def _resonator(found: Results) -> Resonator:
    """Return a row's resonator, normalised to its line."""
    length_wl = found[lines.LENGTH_WL.name]
    is_first_end_open = found[lines.FEED.name] == 0
    return Resonator(
        z0=np.array([1.0]),
        np_per_wavelength=np.array([np.pi / found.get(lines.Q_UNLOADED.name, np.inf)]),
        length_wl=np.array([length_wl]),
        feed_wl=np.array([0.0 if is_first_end_open else 0.25]),
        is_far_end_open=np.array([is_first_end_open or length_wl % 0.5 != 0]),
    )


def _resonator_standing_wave(found: Results, voice: Voice) -> str:
    position_wl = np.linspace(0, min(found[lines.LENGTH_WL.name], _WAVELENGTHS_DRAWN), _POINTS)
    curves = _wave_curves(position_wl, *_resonator(found).standing_wave(position_wl), voice)
    title = render(messages.ALONG_THE_RESONATOR, voice)
    return chart(title, render(messages.FROM_THE_END, voice), curves)


def _resonance_curve(found: Results, voice: Voice) -> Iterator[str]:
    """Yield a chart of a lossy resonator's impedance, exact and by the low-loss formula.

    With R its peak in ohms, and both the offset Δf and the half-power bandwidth B in hertz, that is

        |Z| = R / sqrt(1 + (2 Δf/B)²)
    """
    if lines.RIN.name not in found:
        return
    resonance_hz = found[lines.RESONANCE.name]
    bandwidth_hz = found[lines.BANDWIDTH.name]
    # Three bandwidths to either side, but never down to 0 Hz.
    reach_hz = min(3 * bandwidth_hz, 0.9 * resonance_hz)
    offsets_hz = np.linspace(-1, 1, _RESONANCE_POINTS) * reach_hz
    resonator = _resonator(found)
    shape = abs(resonator.feed_siemens() / resonator.feed_siemens(1 + offsets_hz / resonance_hz))
    low_loss_ohm = found[lines.RIN.name] / np.hypot(1, 2 * offsets_hz / bandwidth_hz)
    exact_ohm = found[lines.EXACT_RIN.name] * shape
    x, x_unit = with_prefix(offsets_hz, "Hz")
    (exact, low_loss), y_unit = with_prefix(np.array([exact_ohm, low_loss_ohm]), "Ω")
    half_power_x = x[-1] / reach_hz * found.get(lines.EXACT_BANDWIDTH.name, bandwidth_hz) / 2
    yield chart(
        render(messages.FEED_IMPEDANCE(unit=y_unit), voice),
        render(messages.OFFSET(centre=with_unit(resonance_hz, "Hz"), unit=x_unit), voice),
        [
            Curve(render(messages.EXACT, voice), "built", x, exact),
            Curve(render(messages.LOW_LOSS, voice), "ideal", x, low_loss),
        ],
        shaded=(-half_power_x, half_power_x),
    )


def _forbidden_region(found: Results, voice: Voice) -> str:
    """Return a chart of the load at the nearer of two stubs, and of where they cannot match it."""
    limit = found[design_results.FORBIDDEN_ABOVE.name]
    seen = _complex(found, design_results.NEAR_STUB)
    gamma = (seen - 1) / (seen + 1)
    marks = [
        (render(messages.LOAD, voice), "load", gamma),
        (render(messages.FORBIDDEN(limit=limit), voice), "forbidden", None),
    ]
    shapes = [
        smith.circle(limit / (1 + limit), 1 / (1 + limit), "forbidden"),
        # An offset moves the load along this circle.
        smith.circle(0, abs(gamma), "ideal"),
        *smith.marked(marks),
    ]
    is_series = "series" in found[design_results.DESIGN_USED.name]
    title = messages.IMPEDANCE_AT_STUB if is_series else messages.ADMITTANCE_AT_STUB
    return smith.chart(render(title, voice), shapes)
