"""The shapes of a Smith chart, as SVG. Places on it are given as reflections."""

from collections.abc import Iterator, Sequence

import numpy as np

from zsheet.core.arrays import Complexes
from zsheet.report.drawing import svg

_WIDTH = 250
_RADIUS = 94
# As x + jy, in pixels.
_CENTRE = 125 + 138j
# The lines of its grid, as multiples of the reference resistance.
_RESISTANCES = (0.2, 0.5, 1, 2, 5)
_REACTANCES = (0, 0.5, -0.5, 1, -1, 2, -2)
_MARKER_RADIUS = 4.5
_LEGEND_Y = 27


def chart(title: str, shapes: Sequence[str]) -> str:
    """Return a chart with some shapes on its grid."""
    heading = svg.text(30, svg.TITLE_Y, title, "start", "title")
    return svg.picture(_WIDTH, svg.HEIGHT, title, [heading, *_grid(), *shapes])


def _pixel(gamma: complex) -> tuple[float, float]:
    # The conjugate turns the imaginary axis over, as y runs down.
    pixel = _CENTRE + _RADIUS * gamma.conjugate()
    return pixel.real, pixel.imag


def path(gammas: Complexes, style: str) -> str:
    """Return a line through some places."""
    return svg.path(map(_pixel, gammas.tolist()), style)


def circle(centre: complex, radius: float, style: str) -> str:
    """Return a circle, whose radius is a reflection's size."""
    return svg.circle(*_pixel(centre), _RADIUS * radius, style)


def dot(gamma: complex) -> str:
    """Return a small dot."""
    return svg.circle(*_pixel(gamma), 2, "dot")


def marked(marks: Sequence[tuple[str, str, complex | None]]) -> Iterator[str]:
    """Yield a marker and its entry in the legend, for each name, style and place, if it has one."""
    for index, (name, style, gamma) in enumerate(marks):
        if gamma is not None:
            yield svg.circle(*_pixel(gamma), _MARKER_RADIUS, style)
        legend_x = 35 + 70 * index
        yield svg.circle(legend_x, _LEGEND_Y, _MARKER_RADIUS, style)
        yield svg.text(legend_x + 9, _LEGEND_Y + 4, name, "start")


def _grid() -> Iterator[str]:
    """Yield the circles of constant resistance, the arcs of constant reactance, and the rim."""
    # From 0 to nearly ∞, in steps that come out even around a circle.
    half_axis = np.tan(np.linspace(0, 1.57, 31))
    for r in _RESISTANCES:
        yield circle(r / (1 + r), 1 / (1 + r), "grid")
        x, y = _pixel((r - 1) / (r + 1))
        yield svg.text(x + 1, y + 9, f"{r:g}", "start", "scale")
    for reactance in _REACTANCES:
        normalised = half_axis * (1 + abs(reactance)) + 1j * reactance
        gammas = (normalised - 1) / (normalised + 1)
        yield path(gammas, "grid")
        if reactance:
            x, y = _pixel(0.9 * gammas[0])
            yield svg.text(x, y + 3, f"{reactance:+g}j", "middle", "scale")
    yield circle(0, 1, "frame")
