"""The few SVG shapes that the report's pictures need, and a line chart made of them.

A plotting library would take most of the report's time, and add to the install. Labels get fixed
room, so they cannot overlap. Coordinates are in pixels, with y downwards, and a `style` is a class
in page.css.
"""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.formatting import split_prefix

# The size of a chart.
WIDTH = 350
HEIGHT = 240
# The average width of a character, to estimate that of a label.
CHARACTER_WIDTH = 6.6

# The edges of a chart's plot area.
_LEFT = 54
_RIGHT = WIDTH - 22
_TOP = 42
_BOTTOM = HEIGHT - 40
# The baselines of a chart's text.
TITLE_Y = 13
_LEGEND_Y = 31
_X_TICKS_Y = _BOTTOM + 16
_X_LABEL_Y = HEIGHT - 6
# How far below a line the baseline of its label lies, so that the two look level.
_LABEL_DROP = 4
_Y_TICKS_X = _LEFT - 5

# Measured from the start of a legend's entry.
_LEGEND_LINE_LENGTH = 16
_LEGEND_TEXT_OFFSET = 20
# The width of an entry, apart from its text.
_LEGEND_ENTRY_WIDTH = 32

# Those of a chart of many curves, whose legend is a list beside it.
CURVE_STYLES = tuple(f"many c{number}" for number in range(10))
_LIST_WIDTH = 330
_LIST_LINE_HEIGHT = 17
_MAX_LISTED_CHARACTERS = 36

_MAX_X_INTERVALS = 5
_MAX_Y_INTERVALS = 6
# The room above and below the curves, as a fraction of their range.
_Y_MARGIN = 0.06
# The least range of an axis, as a fraction of its largest value, whose ticks still read apart.
_MIN_RELATIVE_RANGE = 2e-4
# Keeps a tick at the very end of an axis from being lost to floating-point error.
_TICK_TOLERANCE = 1e-9


def picture(
    width: float, height: float, title: str, shapes: Iterable[str], style: str = "chart"
) -> str:
    """Return an `svg` element that holds the shapes. Its title is for screen readers."""
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    attributes = f'class="{style}" {size} role="img" aria-label="{escape(title)}"'
    return f"<svg {attributes}>{''.join(shapes)}</svg>"


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    """Return a label whose `start`, `middle` or `end` is at (x, y)."""
    attributes = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" class="{style}"'
    return f"<text {attributes}>{escape(words)}</text>"


def path(points: Iterable[tuple[float, float]], style: str = "wire") -> str:
    """Return a line through the points, with a gap at any point that is not finite."""
    steps = []
    is_pen_down = False
    for x, y in points:
        is_finite = math.isfinite(x + y)
        if is_finite:
            command = "L" if is_pen_down else "M"
            steps.append(f"{command}{x:.1f} {y:.1f}")
        is_pen_down = is_finite
    return f'<path class="{style}" d="{"".join(steps)}"/>'


def circle(x: float, y: float, radius: float, style: str) -> str:
    """Return a circle centred on (x, y)."""
    return f'<circle class="{style}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'


def box(x: float, y: float, width: float, height: float, style: str) -> str:
    """Return a rectangle whose top left corner is at (x, y)."""
    size = f'width="{width:.1f}" height="{height:.1f}"'
    return f'<rect class="{style}" x="{x:.1f}" y="{y:.1f}" {size}/>'


class Curve(NamedTuple):
    """A line of a chart, in the units of its axes. One with no name is left out of the legend."""

    name: str
    style: str
    x: Any
    y: Any


class _ChartAxis(NamedTuple):
    """The values at the two ends of an axis."""

    low: float
    high: float

    def fraction(self, values: Any) -> Any:
        """Return how far along the axis the values lie, from 0 to 1."""
        return (values - self.low) / (self.high - self.low)

    def ticks(self, max_intervals: int) -> list[float]:
        """Return round values along the axis, 1, 2 or 5 times a power of ten apart."""
        length = self.high - self.low
        power = 10 ** math.floor(math.log10(length / max_intervals))
        steps = [power * multiple for multiple in (1, 2, 5, 10)]
        step = next(each for each in steps if length / each <= max_intervals)
        first = math.ceil(self.low / step - _TICK_TOLERANCE)
        last = math.floor(self.high / step + _TICK_TOLERANCE)
        return [step * count for count in range(first, last + 1)]


def chart(
    title: str, x_label: str, curves: Sequence[Curve], shaded: tuple[float, float] | None = None
) -> str:
    """Return a line chart of the curves. `shaded` is a range of x to mark, such as a band."""
    return picture(WIDTH, HEIGHT, title, _plot(title, x_label, curves, shaded) + _legend(curves))


def chart_of_many(title: str, x_label: str, curves: Sequence[Curve]) -> str:
    """Return a line chart with a list of its curves' names beside it."""
    shapes = _plot(title, x_label, curves, shaded=None)
    for index, curve in enumerate(curves):
        y = _TOP + _LABEL_DROP + index * _LIST_LINE_HEIGHT
        name = curve.name
        if len(name) > _MAX_LISTED_CHARACTERS:
            name = name[: _MAX_LISTED_CHARACTERS - 1] + "…"
        shapes.append(path([(WIDTH, y), (WIDTH + _LEGEND_LINE_LENGTH, y)], curve.style))
        shapes.append(text(WIDTH + _LEGEND_TEXT_OFFSET, y + _LABEL_DROP, name, "start"))
    return picture(WIDTH + _LIST_WIDTH, HEIGHT, title, shapes, "listed")


def _plot(
    title: str, x_label: str, curves: Sequence[Curve], shaded: tuple[float, float] | None
) -> list[str]:
    """Return the shapes of a chart, apart from its legend."""
    x_axis = _fit_axis([curve.x for curve in curves], margin=0)
    y_axis = _fit_axis([curve.y for curve in curves], margin=_Y_MARGIN)

    shapes = [
        text(_LEFT, TITLE_Y, title, "start", "title"),
        text((_LEFT + _RIGHT) / 2, _X_LABEL_Y, x_label),
    ]
    if shaded:
        start, end = np.clip(_x_pixels(x_axis, np.array(shaded)), _LEFT, _RIGHT)
        shapes.append(box(start, _TOP, end - start, _BOTTOM - _TOP, "band"))
    shapes += _gridlines(x_axis, y_axis)
    for curve in curves:
        x = _x_pixels(x_axis, np.ravel(curve.x))
        y = _y_pixels(y_axis, np.ravel(curve.y))
        shapes.append(path(zip(x, y, strict=True), curve.style))
    shapes.append(box(_LEFT, _TOP, _RIGHT - _LEFT, _BOTTOM - _TOP, "frame"))
    return shapes


def _fit_axis(arrays: Sequence[Any], margin: float) -> _ChartAxis:
    """Return an axis over all finite values, with `margin` of their range spare at each end."""
    values = np.concatenate([np.ravel(array) for array in arrays])
    values = values[np.isfinite(values)]
    low = float(values.min()) if len(values) else 0.0
    high = float(values.max()) if len(values) else 1.0

    # A flat line gets a range that its ticks can still tell apart.
    min_range = _MIN_RELATIVE_RANGE * max(abs(low), abs(high))
    spare = max(margin * (high - low), (min_range - (high - low)) / 2, 0)
    if spare == 0 and high == low:
        spare = 0.5
    return _ChartAxis(low - spare, high + spare)


def _x_pixels(axis: _ChartAxis, values: Any) -> Any:
    return _LEFT + axis.fraction(values) * (_RIGHT - _LEFT)


def _y_pixels(axis: _ChartAxis, values: Any) -> Any:
    return _BOTTOM - axis.fraction(values) * (_BOTTOM - _TOP)


def _gridlines(x_axis: _ChartAxis, y_axis: _ChartAxis) -> list[str]:
    """Return a line across the plot area, and a label, for each tick of both axes."""
    shapes = []
    for tick in x_axis.ticks(_MAX_X_INTERVALS):
        x = _x_pixels(x_axis, tick)
        shapes.append(path([(x, _TOP), (x, _BOTTOM)], "grid"))
        shapes.append(text(x, _X_TICKS_Y, _tick_label(tick)))
    for tick in y_axis.ticks(_MAX_Y_INTERVALS):
        y = _y_pixels(y_axis, tick)
        shapes.append(path([(_LEFT, y), (_RIGHT, y)], "grid"))
        shapes.append(text(_Y_TICKS_X, y + _LABEL_DROP, _tick_label(tick), "end"))
    return shapes


def _tick_label(tick: float) -> str:
    # Adding 0 turns -0.0 into 0.0.
    return f"{tick + 0:.6g}"


def _legend(curves: Sequence[Curve]) -> list[str]:
    """Return a short line and the name of each named curve, side by side."""
    shapes = []
    x: float = _LEFT
    line_y = _LEGEND_Y - _LABEL_DROP
    for curve in curves:
        if curve.name:
            shapes.append(path([(x, line_y), (x + _LEGEND_LINE_LENGTH, line_y)], curve.style))
            shapes.append(text(x + _LEGEND_TEXT_OFFSET, _LEGEND_Y, curve.name, "start"))
            x += _LEGEND_ENTRY_WIDTH + CHARACTER_WIDTH * len(curve.name)
    return shapes


def with_prefix(values: Floats, unit: str) -> tuple[Floats, str]:
    """Return values in the multiple of their unit that suits the largest, and that multiple."""
    largest = float(np.nanmax(np.abs(values)))
    number, prefix = split_prefix(largest, unit, 12)
    return values * float(number) / largest, prefix + unit
