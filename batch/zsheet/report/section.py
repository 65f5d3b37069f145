"""One row's section of the report: its inputs, its main results, its message and its pictures."""

from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import Any

import pandas as pd

from zsheet.core.wording import render
from zsheet.design.builds import Build
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.report import pictures
from zsheet.report.drawing import lines as line_pictures
from zsheet.report.drawing import transients as transient_pictures
from zsheet.report.figures import Figure, as_html, plain_text
from zsheet.report.rows import ReportRow
from zsheet.report.sensitivity import AGAINST_LIMIT, input_limit
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Column, Layout
from zsheet_schemas.common import ROW, ROW_MESSAGE, ROW_STATUS, SHEET
from zsheet_schemas.transients import BOUNCES, WAVEFORMS

# A design's results, a paragraph for each topic. Its values are in its schematic.
_AS_BUILT = (
    results.DESIGN_USED, results.BUILT_LOSS, results.BUILT_RETURN_LOSS, results.BUILT_VSWR,
    results.MEETS_SPEC, results.SWITCH_SETTING, results.MAX_STEP_ERROR, results.PACKAGE_USED,
)  # fmt: skip
_OVER_TOLERANCE = (
    results.WORST_LOSS_MIN, results.WORST_LOSS_MAX, results.WORST_RETURN_LOSS,
    results.WORST_STEP_ERROR, results.WORST_MEETS_SPEC, results.TOLERANCE_NEEDED, results.YIELD,
)  # fmt: skip
_WITH_PARASITICS = (results.REAL_LOSS, results.REAL_RETURN_LOSS)
_OF_THE_BUILD = (
    results.PART_NUMBERS, results.USABLE_TO, results.BUILT_BAND_LOW, results.BUILT_BAND_HIGH,
    results.PEAK_VOLTAGE, results.LINE_LOSS,
)  # fmt: skip
_OF_A_PAD = (results.BUILT_INSERTION_LOSS, results.BUILT_DELTA1_SHORT, results.BUILT_DELTA1_OPEN)
# How many results any other kind of sheet shows.
_FIRST_RESULTS = 15


def section(
    row: ReportRow,
    anchor: str,
    cells: "pd.Series[Any]",
    frames: Mapping[Layout, pd.DataFrame],
    voice: Voice,
) -> Iterator[str]:
    """Yield a row's section, from its cells. `frames` has the added tables, by layout."""
    typed = cells.iloc[: row.sheet.input_width]
    found = cells.iloc[row.sheet.input_width :].dropna()
    location = escape(render(messages.LOCATION(sheet=row.sheet.name, row=row.row), voice))
    yield f'<section id="{anchor}"><h3>{as_html(row.name)} <small>{location}</small></h3>'
    yield _paragraph((str(name), plain_text(cell, voice)) for name, cell in typed.items())
    assert row.sheet.table is not None
    yield from main_figures(found, row.sheet.table.kind.results, row.build, voice)
    message = found.get(ROW_MESSAGE.name)
    if message:
        yield f'<p class="{found[ROW_STATUS.name]}">{escape(message)}</p>'
    own_lines = {layout: _lines_for(row, frame) for layout, frame in frames.items()}
    if row.build is not None:
        yield from pictures.design_schematic(row.build, voice)
    yield from row_charts(found, row.build, own_lines, voice)
    yield "</section>"


def main_figures(
    found: "pd.Series[Any]", layout: Layout, build: Build | None, voice: Voice
) -> Iterator[str]:
    """Yield paragraphs of the main results among those that were found for a row."""
    for names in _topics(build, found):
        figures = [Figure.of(name, layout, voice) for name in names if name in found]
        yield _paragraph((each.words, each.text_with_unit(found[each.name])) for each in figures)


def row_charts(
    found: "pd.Series[Any]", build: Build | None, lines: Mapping[Layout, pd.DataFrame], voice: Voice
) -> Iterator[str]:
    """Yield a row's charts, from its results, its build and its lines of the added tables."""
    if build is not None:
        yield from pictures.design_charts(build, voice)
    if len(lines.get(BOUNCES, ())):
        yield transient_pictures.bounce_diagram(lines[BOUNCES], voice)
    if len(lines.get(WAVEFORMS, ())):
        yield from transient_pictures.waveform_pictures(lines[WAVEFORMS], voice)
    yield from line_pictures.pictures_of(found.to_dict(), voice)


def _topics(build: Build | None, found: "pd.Series[Any]") -> list[list[str]]:
    """Return the names of the results to show, by paragraph."""
    if build is None:
        others = found.index.drop([ROW_STATUS.name, ROW_MESSAGE.name], errors="ignore")
        return [others[:_FIRST_RESULTS].tolist()]
    topics: list[tuple[Column, ...]] = [_AS_BUILT, _OVER_TOLERANCE]
    # With real parts, the figures as built have the parasitics already.
    topics.append(_OF_THE_BUILD if build.batch.is_real else (*_WITH_PARASITICS, *_OF_THE_BUILD))
    if input_limit(build) is not None:
        topics.append(AGAINST_LIMIT)
    elif build.batch.ideal.is_resistive:
        topics.append(_OF_A_PAD)
    return [[column.name for column in topic] for topic in topics]


def _paragraph(named_texts: Iterable[tuple[str, str]]) -> str:
    """Return a paragraph of the texts that are not blank, each after its name."""
    items = [
        f"<span><i>{as_html(name)}</i> {as_html(text)}</span>" for name, text in named_texts if text
    ]
    return f'<p class="figures">{" ".join(items)}</p>' if items else ""


def _lines_for(row: ReportRow, frame: pd.DataFrame) -> pd.DataFrame:
    """Return the lines of an added table that belong to a row."""
    return frame[(frame[SHEET.name] == row.sheet.name) & (frame[ROW.name] == row.row)]
