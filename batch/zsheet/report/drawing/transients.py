"""A transient's bounce diagram and waveforms, as SVG. Coordinates are in pixels, y downwards."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from zsheet.core.formatting import with_unit
from zsheet.core.wording import render
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.report.drawing import svg
from zsheet.report.drawing.svg import Curve, chart, with_prefix
from zsheet_schemas import transients

_BOUNCES_DRAWN = 8
# In a bounce diagram the line's two ends stand upright, and time runs down.
_GENERATOR_X = 120
_LOAD_X = 240
_FIRST_BOUNCE_Y = 46
_BOUNCE_HEIGHT = 22


def bounce_diagram(bounces: pd.DataFrame, voice: Voice) -> str:
    """Return a diagram of a wave's first trips along a line, from a row's lines of `Bounces`."""
    title = render(messages.BOUNCES, voice)
    shapes = [svg.text(54, svg.TITLE_Y, title, "start", "title")]
    for x, name in ((_GENERATOR_X, messages.GENERATOR), (_LOAD_X, messages.LOAD)):
        shapes.append(svg.path([(x, _FIRST_BOUNCE_Y - 8), (x, svg.HEIGHT - 8)]))
        shapes.append(svg.text(x, 32, render(name, voice)))

    # One more is labelled than is drawn, for the last wave's arrival.
    shown = bounces.iloc[: _BOUNCES_DRAWN + 1]
    times_s = shown[transients.AT_TIME.name]
    totals_v = shown[transients.TOTAL_V.name]
    waves_v = shown[transients.WAVE_V.name]
    for index, (time_s, total_v, wave_v) in enumerate(zip(times_s, totals_v, waves_v, strict=True)):
        y = _FIRST_BOUNCE_Y + index * _BOUNCE_HEIGHT
        label = _bounce_label(time_s, total_v)
        is_at_generator = index % 2 == 0
        if is_at_generator:
            shapes.append(svg.text(_GENERATOR_X - 6, y + 4, label, "end"))
            trip = [(_GENERATOR_X, y), (_LOAD_X, y + _BOUNCE_HEIGHT)]
        else:
            shapes.append(svg.text(_LOAD_X + 6, y + 4, label, "start"))
            trip = [(_LOAD_X, y), (_GENERATOR_X, y + _BOUNCE_HEIGHT)]
        if index < _BOUNCES_DRAWN and wave_v:
            shapes.append(svg.path(trip, "built"))
    return svg.picture(svg.WIDTH + 20, svg.HEIGHT, title, shapes)


def _bounce_label(time_s: float, total_v: float) -> str:
    """Return a label such as `10 ns, 2.5 V`, without any figure that is not finite."""
    # Rounding shows a voltage that is only floating-point error as 0.
    figures = ((time_s, "s"), (round(total_v, 9), "V"))
    return ", ".join(with_unit(value, unit, 3) for value, unit in figures if np.isfinite(value))


def waveform_pictures(waves: pd.DataFrame, voice: Voice) -> Iterator[str]:
    """Yield charts of the voltage and the current against time, from a row's `Waveforms`."""
    time, unit = with_prefix(waves[transients.AT_TIME.name].to_numpy(), "s")
    # Each pair of columns is a voltage and then a current.
    titles = (messages.VOLTAGE, messages.CURRENT)
    at_position_columns = (transients.V_AT, transients.I_AT)
    for index, title in enumerate(titles):
        at_input = waves[transients.AT_GENERATOR[index].name].to_numpy()
        at_load = waves[transients.AT_LOAD[index].name].to_numpy()
        at_position = waves[at_position_columns[index].name].to_numpy()
        curves = [
            Curve(render(messages.INPUT, voice), "ideal", time, at_input),
            Curve(render(messages.LOAD, voice), "built", time, at_load),
        ]
        repeats_an_end = np.allclose(at_position, at_input) or np.allclose(at_position, at_load)
        if not repeats_an_end:
            curves.append(Curve(render(messages.POSITION, voice), "second", time, at_position))
        yield chart(render(title, voice), render(messages.TIME(unit=unit), voice), curves)
