"""Build the report: one HTML file that needs nothing else."""

from collections.abc import Iterator, Sequence
from html import escape
from importlib import resources

from zsheet import limits
from zsheet.core.progress import with_progress
from zsheet.core.wording import render
from zsheet.io.write.output import OutputSheet, tally
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.messages.running import DRAWING
from zsheet.report.figures import Figure
from zsheet.report.html_table import html_table, result_column
from zsheet.report.overview import overview
from zsheet.report.rows import ReportRow, report_rows
from zsheet.report.section import section
from zsheet.report.sensitivity import sensitivity_summary
from zsheet_schemas import tables
from zsheet_schemas.transients import BOUNCES, WAVEFORMS

# The added tables that are shown, each with its heading, and without the columns that its text
# repeats.
_ORDER_TABLES = {
    tables.BOM: (messages.BILL_OF_MATERIALS, (tables.VALUE, tables.TOLERANCE, tables.PACKAGE)),
    tables.CUTS: (messages.CUTS, (tables.LENGTH_M,)),
}
_SECURITY_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def report_page(title: str, sheets: Sequence[OutputSheet], voice: Voice) -> str:
    """Return the report's HTML: tables of the rows and parts, then a section for each drawn row."""
    solved = [sheet for sheet in sheets if sheet.table]
    frames = {
        sheet.layout: sheet.frame
        for sheet in sheets
        if sheet.layout and sheet.layout in (BOUNCES, WAVEFORMS)
    }
    drawn = [row for sheet in solved for row in report_rows(sheet, sheet.drawn)]
    # In the same order as `drawn`.
    cells = [each for sheet in solved for _, each in sheet.cells.at(sheet.drawn).iterrows()]
    found = [each.iloc[row.sheet.input_width :] for row, each in zip(drawn, cells, strict=True)]
    html = [
        *_head(title, voice),
        *_introduction(title, solved, len(drawn), voice),
        *_overviews(solved, drawn, voice),
        *sensitivity_summary(drawn, found, voice),
        *_order(sheets, voice),
        f"<h2>{render(messages.ROW_BY_ROW, voice)}</h2>",
    ]
    for index, row in enumerate(with_progress(drawn, DRAWING, len(drawn))):
        html += section(row, _anchor(index), cells[index], frames, voice)
    html.append(f"<script>{_read_resource('page.js')}</script></html>\n")
    return "\n".join(html)


def _read_resource(name: str) -> str:
    return (resources.files(__package__) / name).read_text(encoding="utf-8")


def _head(title: str, voice: Voice) -> Iterator[str]:
    yield f'<!doctype html><html lang="{voice.language}"><meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_SECURITY_POLICY}">'
    yield (
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{_read_resource('page.css')}</style>"
    )


def _introduction(
    title: str, solved: Sequence[OutputSheet], drawn_count: int, voice: Voice
) -> Iterator[str]:
    """Yield the heading, each sheet's count of rows, and a warning if not all are drawn."""
    yield f"<h1>{escape(title)}</h1>"
    for sheet in solved:
        counts = tally(sheet.name, sheet.statuses, sheet.length)
        yield f"<p>{escape(render(counts, voice))}</p>"
    total = sum(sheet.length for sheet in solved)
    if drawn_count < total:
        warning = render(
            messages.NOT_ALL_DRAWN(drawn=drawn_count, total=total, most=limits.REPORT_ROWS), voice
        )
        yield f'<p class="warning">{warning}</p>'


def _overviews(
    solved: Sequence[OutputSheet], drawn: Sequence[ReportRow], voice: Voice
) -> Iterator[str]:
    """Yield a table of each sheet's rows, in which a drawn row links to its section."""
    yield f"<h2>{render(messages.ROWS, voice)}</h2>"
    yield f'<input id="search" type="search" placeholder="{render(messages.SEARCH, voice)}">'
    for sheet in solved:
        anchors = {
            row.position: _anchor(index) for index, row in enumerate(drawn) if row.sheet is sheet
        }
        yield f"<h3>{escape(sheet.name)}</h3>" if len(solved) > 1 else ""
        yield from overview(sheet, anchors, voice)


def _anchor(section_index: int) -> str:
    return f"row{section_index}"


def _order(sheets: Sequence[OutputSheet], voice: Voice) -> Iterator[str]:
    """Yield the bill of materials and the lengths of line to cut, where there are any."""
    for sheet in sheets:
        if sheet.layout in _ORDER_TABLES and sheet.length:
            heading, repeated = _ORDER_TABLES[sheet.layout]
            frame = sheet.cells.between(0, limits.REPORT_LINES)
            names = frame.columns.drop([column.name for column in repeated])
            columns = [
                result_column(Figure.of(name, sheet.layout, voice), frame[name]) for name in names
            ]
            yield f"<h2>{render(heading, voice)}</h2>"
            yield from html_table(columns, sheet.length, voice, "order")
