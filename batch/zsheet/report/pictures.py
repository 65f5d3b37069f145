"""A row's pictures, as SVG. Those of a design are drawn from its network, whatever designed it.

Every `Build` here is of one row, so an index of 0 on the last axis picks that row. Coordinates are
in pixels, with y downwards.
"""

from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from zsheet.core.arrays import Complexes, Floats
from zsheet.core.formatting import split_prefix, with_unit
from zsheet.design.builds import Build
from zsheet.design.results.performance import sweep_detunes, swept
from zsheet.network.analysis import Circuit, respond_by_position
from zsheet.network.bench import band_points
from zsheet.network.topology import Form
from zsheet.report import svg
from zsheet.report.schematic import schematic
from zsheet.report.sensitivity import input_limit, sensitivity_chart
from zsheet.report.svg import Curve, chart
from zsheet.report.switches import switched_schematic
from zsheet.report.words import Phrase
from zsheet.rf.twoport import line_section
from zsheet_schemas import lines, transients

# Return loss is shown up to this, or to some way above a limit that is higher.
_SHOWN_RETURN_LOSS_DB = 60
_SHOWN_ABOVE_LIMIT_DB = 10

# A Smith chart can trace only the stages that move the impedance along one arc.
_SMITH_FORMS = (Form.SERIES, Form.SHUNT, Form.LINE)
_SMITH_WIDTH = 250
_SMITH_RADIUS = 94
# As x + jy.
_SMITH_CENTRE = 125 + 138j
# The lines of its grid, as multiples of the reference resistance.
_SMITH_RESISTANCES = (0.2, 0.5, 1, 2, 5)
_SMITH_REACTANCES = (0, 0.5, -0.5, 1, -1, 2, -2)
_SMITH_MARKER_RADIUS = 4.5
_POINTS_PER_ARC = 60

_BOUNCES_DRAWN = 8
# In a bounce diagram the line's two ends stand upright, and time runs down.
_GENERATOR_X = 120
_LOAD_X = 240
_FIRST_BOUNCE_Y = 46
_BOUNCE_HEIGHT = 22

_RESONANCE_POINTS = 121


def design_pictures(build: Build, language: str) -> Iterator[str]:
    """Yield a design's schematic and responses, and the other charts that suit its network."""
    ideal = build.batch.ideal
    if ideal.positions > 1:
        yield from switched_schematic(build, language)
    else:
        yield from schematic(build, language)
    yield from _response_charts(build, language)
    if ideal.positions > 1:
        yield _step_error_chart(build, language)
    if ideal.is_resistive or input_limit(build) is not None:
        yield sensitivity_chart(build, language)
    if not ideal.is_resistive and all(stage.form in _SMITH_FORMS for stage in ideal.stages):
        yield _smith_chart(build, language)
    bench = build.batch.bench
    if not build.batch.designer.is_pad and (bench.band is not None or not bench.has_plain_ends):
        yield _band_smith_chart(build, language)


def _with_prefix(values: Floats, unit: str) -> tuple[Floats, str]:
    """Return values in the multiple of their unit that suits the largest, and that multiple."""
    largest = float(np.nanmax(np.abs(values)))
    number, prefix = split_prefix(largest, unit, 12)
    return values * float(number) / largest, prefix + unit


def _tolerance_limits(
    name: str, start: float, end: float, nominal: float, tolerance: float
) -> Curve:
    """Return level lines at nominal ± tolerance, as one curve with a gap (NaN) between them."""
    low = nominal - tolerance
    high = nominal + tolerance
    return Curve(name, "limit", [start, end, np.nan, start, end], [low, low, np.nan, high, high])


def _response_charts(build: Build, language: str) -> Iterator[str]:
    """Yield charts of the loss and the return loss against frequency, ideal and built."""
    batch = build.batch
    wanted = batch.specification
    design_hz = batch.bench.design_hz[0]
    # Axes, of `x` and the responses too: frequency, one for the row.
    detune = sweep_detunes(build)
    if np.isnan(design_hz):
        x = detune
        x_label = Phrase.RELATIVE_FREQUENCY.text(language)
    else:
        x, unit = _with_prefix(detune * design_hz, "Hz")
        x_label = Phrase.FREQUENCY.text(language, unit=unit)
    ideal, built, limit = (
        each.text(language) for each in (Phrase.IDEAL, Phrase.BUILT, Phrase.LIMIT)
    )

    band = None
    if batch.bench.band is not None:
        x_per_detune = x[-1, 0] / detune[-1, 0]
        band = tuple(x_per_detune * batch.bench.band[:, 0])
    # Limits are drawn across the band, or without one across the whole chart.
    start, end = band or x[[0, -1], 0]

    ideal_loss_db, ideal_return_loss_db = swept(batch.ideal, batch, detune)
    built_loss_db, built_return_loss_db = swept(build.network, batch, detune)
    curves = [Curve(ideal, "ideal", x, ideal_loss_db), Curve(built, "built", x, built_loss_db)]
    if not np.isnan(wanted.loss_db[0]):
        curves.append(
            _tolerance_limits(limit, start, end, wanted.middle_db[0], wanted.half_width_db[0])
        )
    yield chart(Phrase.LOSS.text(language), x_label, curves, band)

    limit_db = wanted.return_loss_db[0]
    top_db = max(_SHOWN_RETURN_LOSS_DB, limit_db + _SHOWN_ABOVE_LIMIT_DB)
    curves = [
        Curve(ideal, "ideal", x, np.minimum(ideal_return_loss_db, top_db)),
        Curve(built, "built", x, np.minimum(built_return_loss_db, top_db)),
        Curve(limit, "limit", [start, end], [limit_db, limit_db]),
    ]
    yield chart(Phrase.RETURN_LOSS.text(language, top=top_db), x_label, curves, band)


def _step_error_chart(build: Build, language: str) -> str:
    """Return a chart of a switched network's built loss less its wanted loss, by position."""
    network = build.network
    wanted = build.batch.specification
    built_db = respond_by_position(network, build.batch.bench).loss_db
    error_db = built_db - wanted.by_position(network).loss_db
    curves = [
        Curve(Phrase.BUILT.text(language), "built", np.arange(network.positions), error_db),
        _tolerance_limits(
            Phrase.LIMIT.text(language), 0, network.positions - 1, 0, wanted.tolerance_db[0]
        ),
    ]
    return chart(Phrase.STEP_ERROR.text(language), Phrase.POSITION.text(language), curves)


def _smith_chart(build: Build, language: str) -> str:
    """Return a Smith chart of the impedance, from the load through each stage to the input."""
    bench = build.batch.bench
    reference_ohm = bench.zg.real[0]
    title = Phrase.SMITH_CHART.text(language, reference=with_unit(reference_ohm, "Ω", 4))
    shapes = [svg.text(30, svg.TITLE_Y, title, "start", "title"), *_smith_grid(reference_ohm)]

    for index, arc in enumerate(_impedance_arcs(build)):
        points = _smith_points(arc, reference_ohm)
        # The arcs take two colours by turns.
        shapes.append(svg.path(points, "second" if index % 2 else "built"))
        shapes.append(svg.circle(*points[-1], 2, "dot"))

    matched = bench.zg if bench.image else bench.zg.conj()
    marked = (("load", Phrase.LOAD, bench.zl), ("match", Phrase.MATCH, matched))
    for index, (style, name, impedance) in enumerate(marked):
        x, y = _smith_points(impedance, reference_ohm)[0]
        shapes.append(svg.circle(x, y, _SMITH_MARKER_RADIUS, style))
        legend_x = 35 + 70 * index
        shapes.append(svg.circle(legend_x, 27, _SMITH_MARKER_RADIUS, style))
        shapes.append(svg.text(legend_x + 9, 31, name.text(language), "start"))
    return svg.picture(_SMITH_WIDTH, svg.HEIGHT, title, shapes)


def _band_smith_chart(build: Build, language: str) -> str:
    """Return a Smith chart of the load's own curve over the band, and of the built input's.

    With no band, they cover the sweep.
    """
    bench = build.batch.bench
    reference_ohm = bench.zg.real[0]
    title = Phrase.AGAINST_FREQUENCY.text(language, reference=with_unit(reference_ohm, "Ω", 4))
    shapes = [svg.text(30, svg.TITLE_Y, title, "start", "title"), *_smith_grid(reference_ohm)]
    detune = (
        sweep_detunes(build) if bench.band is None else band_points(bench.band, _POINTS_PER_ARC)
    )
    zg, zl = (np.broadcast_to(each, detune.shape) for each in bench.terminations(detune))
    zin = Circuit(build.network, bench.design_hz, detune).two_port().input_impedance(zl)
    if not zg.imag.any():
        limit = _SMITH_RADIUS * 10 ** (-build.batch.specification.return_loss_db[0] / 20)
        shapes.append(svg.circle(_SMITH_CENTRE.real, _SMITH_CENTRE.imag, limit, "limit"))
    curves = (("second", Phrase.BEFORE, zl), ("built", Phrase.AFTER, zin))
    for index, (style, name, impedance) in enumerate(curves):
        points = _smith_points(impedance[:, 0] + 0j, reference_ohm)
        # A dot marks the band's lower edge.
        shapes += [svg.path(points, style), svg.circle(*points[0], 2.5, "dot")]
        legend_x = 30 + 100 * index
        shapes.append(svg.path([(legend_x, 27), (legend_x + 14, 27)], style))
        shapes.append(svg.text(legend_x + 18, 31, name.text(language), "start"))
    return svg.picture(_SMITH_WIDTH, svg.HEIGHT, title, shapes)


def _smith_points(impedance: Complexes, reference_ohm: float) -> list[tuple[float, float]]:
    """Return where impedances lie on the chart: at Γ = (Z - R0)/(Z + R0), all in ohms."""
    reflection = (impedance - reference_ohm) / (impedance + reference_ohm)
    # The conjugate turns the imaginary axis over, as y runs down.
    pixels = _SMITH_CENTRE + _SMITH_RADIUS * reflection.conj()
    return list(zip(pixels.real, pixels.imag, strict=True))


def _smith_grid(reference_ohm: float) -> Iterator[str]:
    """Yield the circles of constant resistance, the arcs of constant reactance, and the rim."""
    # From nearly -∞ to nearly ∞, in steps that come out even around a circle.
    whole_axis = np.tan(np.linspace(-1.57, 1.57, 61))
    half_axis = np.abs(whole_axis[len(whole_axis) // 2 :])
    circles = [r + (1 + r) * 1j * whole_axis for r in _SMITH_RESISTANCES]
    arcs = [half_axis * (1 + abs(x)) + 1j * x for x in _SMITH_REACTANCES]
    for normalised in circles + arcs:
        yield svg.path(_smith_points(reference_ohm * normalised, reference_ohm), "grid")
    yield svg.circle(_SMITH_CENTRE.real, _SMITH_CENTRE.imag, _SMITH_RADIUS, "frame")


def _impedance_arcs(build: Build) -> Iterator[Complexes]:
    """Yield each stage's input impedance as it grows from nothing to its built value.

    The stages go from the load to the input, and each arc starts where the one before it ended.
    """
    circuit = Circuit(build.network, build.batch.bench.design_hz)
    growth = np.linspace(0, 1, _POINTS_PER_ARC)
    impedance = build.batch.bench.zl
    for stage in reversed(build.network.stages):
        if stage.form is Form.SERIES:
            series_ohm = sum(circuit.immittance(arm) for arm in stage.arms)
            arc = impedance + growth * series_ohm
        elif stage.form is Form.SHUNT:
            shunt_siemens = circuit.immittance(stage.arms[0], admittance=True)
            arc = 1 / (1 / impedance + growth * shunt_siemens)
        else:
            piece = circuit.line_of(stage)
            section = line_section(piece.medium.z0_ohm, growth * circuit.propagation(piece))
            arc = section.input_impedance(impedance)
        impedance = arc[-1:]
        yield arc


def bounce_diagram(bounces: pd.DataFrame, language: str) -> str:
    """Return a diagram of a wave's first trips along a line, from a row's lines of `Bounces`."""
    title = Phrase.BOUNCES.text(language)
    shapes = [svg.text(54, svg.TITLE_Y, title, "start", "title")]
    for x, name in ((_GENERATOR_X, Phrase.GENERATOR), (_LOAD_X, Phrase.LOAD)):
        shapes.append(svg.path([(x, _FIRST_BOUNCE_Y - 8), (x, svg.HEIGHT - 8)]))
        shapes.append(svg.text(x, 32, name.text(language)))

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


def waveform_pictures(waves: pd.DataFrame, language: str) -> Iterator[str]:
    """Yield charts of the voltage and the current against time, from a row's `Waveforms`."""
    time, unit = _with_prefix(waves[transients.AT_TIME.name].to_numpy(), "s")
    # Each pair of columns is a voltage and then a current.
    titles = (Phrase.VOLTAGE, Phrase.CURRENT)
    at_position_columns = (transients.V_AT, transients.I_AT)
    for index, title in enumerate(titles):
        at_input = waves[transients.AT_GENERATOR[index].name].to_numpy()
        at_load = waves[transients.AT_LOAD[index].name].to_numpy()
        at_position = waves[at_position_columns[index].name].to_numpy()
        curves = [
            Curve(Phrase.INPUT.text(language), "ideal", time, at_input),
            Curve(Phrase.LOAD.text(language), "built", time, at_load),
        ]
        repeats_an_end = np.allclose(at_position, at_input) or np.allclose(at_position, at_load)
        if not repeats_an_end:
            curves.append(Curve(Phrase.POSITION.text(language), "second", time, at_position))
        yield chart(title.text(language), Phrase.TIME.text(language, unit=unit), curves)


def resonance_curve(row: Mapping[Hashable, Any], language: str) -> Iterator[str]:
    """Yield a chart of a resonator's impedance, if a row's results are a resonator's.

    With R its peak in ohms, and both the offset Δf and the half-power bandwidth B in hertz:

        |Z| = R / sqrt(1 + (2 Δf/B)²)
    """
    resonance_hz = row.get(lines.RESONANCE.name, np.nan)
    bandwidth_hz = row.get(lines.BANDWIDTH.name, np.nan)
    peak_ohm = row.get(lines.RIN.name, np.nan)
    if not np.isfinite(peak_ohm):
        return
    # Three bandwidths to either side, but never down to 0 Hz.
    reach_hz = min(3 * bandwidth_hz, 0.9 * resonance_hz)
    offsets_hz = np.linspace(-1, 1, _RESONANCE_POINTS) * reach_hz
    x, x_unit = _with_prefix(offsets_hz, "Hz")
    y, y_unit = _with_prefix(peak_ohm / np.hypot(1, 2 * offsets_hz / bandwidth_hz), "Ω")
    x_per_hz = x[-1] / offsets_hz[-1]
    half_power_x = x_per_hz * bandwidth_hz / 2
    yield chart(
        Phrase.FEED_IMPEDANCE.text(language, unit=y_unit),
        Phrase.OFFSET.text(language, centre=with_unit(resonance_hz, "Hz"), unit=x_unit),
        [Curve("", "built", x, y)],
        shaded=(-half_power_x, half_power_x),
    )
