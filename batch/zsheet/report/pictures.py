"""A design's pictures, as SVG. They are drawn from its network, whatever designed it.

Every `Build` here is of one row, so an index of 0 on the last axis picks that row. Coordinates are
in pixels, with y downwards.
"""

from collections.abc import Iterator

import numpy as np

from zsheet.core.arrays import Complexes
from zsheet.core.formatting import with_unit
from zsheet.core.wording import render
from zsheet.design.builds import Build
from zsheet.design.results.performance import sweep_ratios, swept
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.network.analysis import Circuit, respond_by_position
from zsheet.network.bench import band_points
from zsheet.network.topology import Form
from zsheet.report.drawing import smith, svg
from zsheet.report.drawing.schematic import schematic
from zsheet.report.drawing.svg import Curve, chart, with_prefix
from zsheet.report.drawing.switches import switched_schematic
from zsheet.report.sensitivity import input_limit, sensitivity_chart
from zsheet.rf.lossy_line import reflection
from zsheet.rf.twoport import line_section

# Return loss is shown up to this, or to some way above a limit that is higher.
_SHOWN_RETURN_LOSS_DB = 60
_SHOWN_ABOVE_LIMIT_DB = 10

# A Smith chart can trace only the stages that move the impedance along one arc.
_SMITH_FORMS = (Form.SERIES, Form.SHUNT, Form.LINE)
_POINTS_PER_ARC = 60


def design_schematic(build: Build, voice: Voice) -> Iterator[str]:
    """Yield the strips of a design's schematic."""
    draw = switched_schematic if build.batch.ideal.positions > 1 else schematic
    return draw(build, voice)


def design_charts(build: Build, voice: Voice) -> Iterator[str]:
    """Yield a design's responses, and the other charts that suit its network."""
    ideal = build.batch.ideal
    yield from _response_charts(build, voice)
    if ideal.positions > 1:
        yield _step_error_chart(build, voice)
    if has_sensitivity_chart(build):
        yield sensitivity_chart(build, voice)
    if not ideal.is_resistive and all(stage.form in _SMITH_FORMS for stage in ideal.stages):
        yield _smith_chart(build, voice)
    bench = build.batch.bench
    if not build.batch.designer.is_pad and (bench.band is not None or not bench.has_plain_ends):
        yield _band_smith_chart(build, voice)


def has_sensitivity_chart(build: Build) -> bool:
    """Return whether `design_charts` draws Δ1: for a pad, or where the row limits it."""
    return build.batch.ideal.is_resistive or input_limit(build) is not None


def _tolerance_limits(
    name: str, start: float, end: float, nominal: float, tolerance: float
) -> Curve:
    """Return level lines at nominal ± tolerance, as one curve with a gap (NaN) between them."""
    low = nominal - tolerance
    high = nominal + tolerance
    return Curve(name, "limit", [start, end, np.nan, start, end], [low, low, np.nan, high, high])


def _response_charts(build: Build, voice: Voice) -> Iterator[str]:
    """Yield charts of the loss and the return loss against frequency, ideal and built."""
    batch = build.batch
    wanted = batch.specification
    design_hz = batch.bench.design_hz[0]
    # Axes, of `x` and the responses too: frequency, one for the row.
    frequency_ratio = sweep_ratios(build)
    if np.isnan(design_hz):
        x = frequency_ratio
        x_label = render(messages.RELATIVE_FREQUENCY, voice)
    else:
        x, unit = with_prefix(frequency_ratio * design_hz, "Hz")
        x_label = render(messages.FREQUENCY(unit=unit), voice)
    ideal = render(messages.IDEAL, voice)
    built = render(messages.BUILT, voice)
    limit = render(messages.LIMIT, voice)

    band = None
    if batch.bench.band is not None:
        x_per_ratio = x[-1, 0] / frequency_ratio[-1, 0]
        band = tuple(x_per_ratio * batch.bench.band[:, 0])
    # Limits are drawn across the band, or without one across the whole chart.
    start, end = band or x[[0, -1], 0]

    ideal_loss_db, ideal_return_loss_db = swept(batch.ideal, batch, frequency_ratio)
    built_loss_db, built_return_loss_db = swept(build.network, batch, frequency_ratio)
    curves = [Curve(ideal, "ideal", x, ideal_loss_db), Curve(built, "built", x, built_loss_db)]
    if not np.isnan(wanted.loss_db[0]):
        curves.append(
            _tolerance_limits(limit, start, end, wanted.middle_db[0], wanted.half_width_db[0])
        )
    yield chart(render(messages.LOSS, voice), x_label, curves, band)

    limit_db = wanted.return_loss_db[0]
    top_db = max(_SHOWN_RETURN_LOSS_DB, limit_db + _SHOWN_ABOVE_LIMIT_DB)
    curves = [
        Curve(ideal, "ideal", x, np.minimum(ideal_return_loss_db, top_db)),
        Curve(built, "built", x, np.minimum(built_return_loss_db, top_db)),
        Curve(limit, "limit", [start, end], [limit_db, limit_db]),
    ]
    yield chart(render(messages.RETURN_LOSS(top=top_db), voice), x_label, curves, band)


def _step_error_chart(build: Build, voice: Voice) -> str:
    """Return a chart of a switched network's built loss less its wanted loss, by position."""
    network = build.network
    wanted = build.batch.specification
    built_db = respond_by_position(network, build.batch.bench).loss_db
    error_db = built_db - wanted.by_position(network).loss_db
    curves = [
        Curve(render(messages.BUILT, voice), "built", np.arange(network.positions), error_db),
        _tolerance_limits(
            render(messages.LIMIT, voice), 0, network.positions - 1, 0, wanted.tolerance_db[0]
        ),
    ]
    return chart(render(messages.STEP_ERROR, voice), render(messages.POSITION, voice), curves)


def _smith_chart(build: Build, voice: Voice) -> str:
    """Return a Smith chart of the impedance, from the load through each stage to the input."""
    bench = build.batch.bench
    reference_ohm = bench.zg.real[0]
    shapes = []
    for index, arc in enumerate(_impedance_arcs(build)):
        gammas = reflection(arc, reference_ohm)
        # The arcs take two colours by turns.
        shapes += [smith.path(gammas, "second" if index % 2 else "built"), smith.dot(gammas[-1])]
    matched = bench.zg if bench.image else bench.zg.conj()
    marks = [
        (render(messages.LOAD, voice), "load", reflection(bench.zl, reference_ohm)[0]),
        (render(messages.MATCH, voice), "match", reflection(matched, reference_ohm)[0]),
    ]
    title = render(messages.SMITH_CHART(reference=with_unit(reference_ohm, "Ω", 4)), voice)
    return smith.chart(title, [*shapes, *smith.marked(marks)])


def _band_smith_chart(build: Build, voice: Voice) -> str:
    """Return a Smith chart of the load's own curve over the band, and of the built input's.

    With no band, they cover the sweep.
    """
    bench = build.batch.bench
    reference_ohm = bench.zg.real[0]
    frequency_ratio = (
        sweep_ratios(build) if bench.band is None else band_points(bench.band, _POINTS_PER_ARC)
    )
    zg, zl = (
        np.broadcast_to(each, frequency_ratio.shape) for each in bench.terminations(frequency_ratio)
    )
    zin = Circuit(build.network, bench.design_hz, frequency_ratio).two_port().input_impedance(zl)
    shapes = []
    if not zg.imag.any():
        limit = 10 ** (-build.batch.specification.return_loss_db[0] / 20)
        shapes.append(smith.circle(0, limit, "limit"))
    curves = (("second", messages.BEFORE, zl), ("built", messages.AFTER, zin))
    for index, (style, name, impedance) in enumerate(curves):
        gammas = reflection(impedance[:, 0] + 0j, reference_ohm)
        # A dot marks the band's lower edge.
        shapes += [smith.path(gammas, style), smith.dot(gammas[0])]
        legend_x = 30 + 100 * index
        shapes.append(svg.path([(legend_x, 27), (legend_x + 14, 27)], style))
        shapes.append(svg.text(legend_x + 18, 31, render(name, voice), "start"))
    title = render(messages.AGAINST_FREQUENCY(reference=with_unit(reference_ohm, "Ω", 4)), voice)
    return smith.chart(title, shapes)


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
