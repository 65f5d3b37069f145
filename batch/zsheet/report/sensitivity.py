"""Δ1 against Δ_L, in percent: a chart for one row, and a chart and a table of several."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from zsheet.core.arrays import Floats, finite
from zsheet.core.wording import render
from zsheet.design.builds import Build
from zsheet.design.results.sensitivity import LOAD_CHANGES, sensitivity_curve
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.network.analysis import Circuit
from zsheet.report.drawing.svg import CURVE_STYLES, Curve, chart, chart_of_many
from zsheet.report.figures import Figure, as_html, percent_text
from zsheet.report.html_table import TableColumn, html_table, result_column
from zsheet.report.rows import ReportRow
from zsheet_schemas import design_results as results

# Each figure as built stands beside the ideal one.
AGAINST_LIMIT = (
    results.DELTA1_SHORT,
    results.BUILT_DELTA1_SHORT,
    results.DELTA1_OPEN,
    results.BUILT_DELTA1_OPEN,
    results.BUILT_DELTA1_MAX,
    results.WORST_DELTA1_MAX,
)
_LOAD_CHANGES_PCT = 100 * LOAD_CHANGES


def input_limit(build: Build | None) -> float | None:
    """Return one row's `max delta1` as a fraction, if it has one."""
    limit = build.batch.specification.input_limit if build else None
    if limit is None or np.isnan(limit.most[0]):
        return None
    return float(limit.most[0])


def sensitivity_chart(build: Build, voice: Voice) -> str:
    """Return a chart of one row's Δ1. With a limit, it has that and the built curve too."""
    ideal_pct = 100 * sensitivity_curve(build.batch)
    x_label = render(messages.LOAD_CHANGE, voice)
    limit = input_limit(build)
    if limit is None:
        only = Curve("", "built", _LOAD_CHANGES_PCT, ideal_pct)
        return chart(render(messages.IDEAL_INPUT_CHANGE, voice), x_label, [only])

    built_pct = 100 * _built_curve(build)
    # NaN leaves a gap between the two limits.
    ends = [*_LOAD_CHANGES_PCT[[0, -1], 0], np.nan]
    levels = [100 * limit, -100 * limit] if _is_signed(build) else [100 * limit]
    curves = [
        Curve(render(messages.IDEAL, voice), "ideal", _LOAD_CHANGES_PCT, ideal_pct),
        Curve(render(messages.BUILT_FROM_RG, voice), "built", _LOAD_CHANGES_PCT, built_pct),
        Curve(render(messages.LIMIT, voice), "limit", ends * len(levels), np.repeat(levels, 3)),
    ]
    return chart(render(messages.INPUT_CHANGE, voice), x_label, curves)


def _is_signed(build: Build) -> bool:
    return build.batch.ideal.is_resistive and not build.batch.bench.zl.imag.any()


def _built_curve(build: Build) -> Floats:
    """Return (Zin - Rg) / Rg as built, which is what `max delta1` limits, or its magnitude."""
    bench = build.batch.bench
    chain = Circuit(build.network, bench.design_hz).two_port()
    matched = bench.zg if bench.image else bench.zg.conj()
    change = chain.input_impedance(bench.zl * (1 + LOAD_CHANGES)) / matched - 1
    return finite(change.real if _is_signed(build) else np.abs(change))


def sensitivity_summary(
    drawn: Sequence[ReportRow], found: Sequence["pd.Series[Any]"], voice: Voice
) -> Iterator[str]:
    """Yield a chart of the first pads, and a table of the rows that limit Δ1.

    `found` has the results of each drawn row.
    """
    pads = [row for row in drawn if row.build and row.build.batch.designer.is_pad]
    limited = [index for index, row in enumerate(drawn) if input_limit(row.build) is not None]
    # One pad's own chart says as much.
    if len(pads) < 2 and not limited:
        return
    yield f"<h2>{render(messages.SENSITIVITY, voice)}</h2>"
    if len(pads) >= 2:
        yield _chart_of_pads(pads, voice)
    if len(pads) > len(CURVE_STYLES):
        yield f"<p>{render(messages.FIRST_PADS(count=len(CURVE_STYLES)), voice)}</p>"
    if limited:
        frame = pd.DataFrame([found[index] for index in limited]).infer_objects()
        yield from _table_of_limits([drawn[index] for index in limited], frame, voice)


def _chart_of_pads(pads: Sequence[ReportRow], voice: Voice) -> str:
    curves = [
        Curve(_name(row), style, _LOAD_CHANGES_PCT, 100 * sensitivity_curve(row.build.batch))
        for row, style in zip(pads, CURVE_STYLES, strict=False)
        if row.build
    ]
    title = render(messages.IDEAL_INPUT_CHANGE, voice)
    return chart_of_many(title, render(messages.LOAD_CHANGE, voice), curves)


def _name(row: ReportRow) -> str:
    """Return a row's number, and its id or else its network and loss: `3: pi, 6 dB`."""
    assert row.build is not None
    batch = row.build.batch
    loss_db = batch.specification.loss_db[0]
    described = batch.designer.name + ("" if np.isnan(loss_db) else f", {loss_db:.4g} dB")
    return f"{row.row}: {row.name or described}"


def _table_of_limits(rows: Sequence[ReportRow], frame: pd.DataFrame, voice: Voice) -> Iterator[str]:
    limits = [percent_text(input_limit(row.build) or 0) for row in rows]
    columns = [
        TableColumn(render(messages.ROW, voice), [as_html(_name(row)) for row in rows], "unbroken"),
        TableColumn(render(messages.INPUT_LIMIT, voice), limits, "number"),
    ]
    for column in (*AGAINST_LIMIT, results.MEETS_SPEC):
        if column.name in frame:
            figure = Figure(column.name, column, voice)
            columns.append(result_column(figure, frame[column.name]))
    yield from html_table(columns, len(rows), voice, "limits")
