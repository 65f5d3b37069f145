"""The report's tables, which page.js sorts and searches."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zsheet import limits
from zsheet.core.wording import render
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.report.figures import Figure, as_html, plain_text
from zsheet_schemas.design_results import DESIGN_USED
from zsheet_schemas.tables import MPN

# Names that would otherwise be broken at their hyphens.
_UNBROKEN = (DESIGN_USED, MPN)


class TableColumn(NamedTuple):
    """A column that is ready to show. One whose cells are all blank is left out."""

    heading: str
    # The HTML of each.
    cells: Sequence[str]
    # A class in page.css.
    style: str = ""
    # What to sort each cell by, where that is not its text: `2 m` comes after `30 mm`.
    keys: Sequence[Any] | None = None


def typed_column(heading: str, cells: Iterable[Any], voice: Voice) -> TableColumn:
    """Return a column of the user's own."""
    return TableColumn(heading, [as_html(plain_text(cell, voice)) for cell in cells])


def result_column(figure: Figure, cells: "pd.Series[Any]") -> TableColumn:
    """Return a column of results."""
    values = cells.tolist()
    texts = [as_html(figure.text(value)) for value in values]
    is_number = pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_bool_dtype(cells)
    keys = values if is_number and figure.has_prefix else None
    style = "unbroken" if figure.column in _UNBROKEN else ""
    return TableColumn(figure.heading, texts, "number" if is_number else style, keys)


def html_table(
    columns: Sequence[TableColumn],
    length: int,
    voice: Voice,
    style: str = "",
    statuses: Sequence[str] | None = None,
) -> Iterator[str]:
    """Yield a table of `length` lines, of which the columns have as many as a report shows."""
    shown = [column for column in columns if any(column.cells)]
    line_count = min(length, limits.REPORT_LINES)
    if line_count < length:
        yield f"<p>{render(messages.NOT_ALL_LINES(shown=line_count, total=length), voice)}</p>"
    headers = "".join(f"<th{_class(each.style)}>{as_html(each.heading)}</th>" for each in shown)
    yield f'<div class="wide"><table{_class(style)}><thead><tr>{headers}</tr></thead><tbody>'
    for line in range(line_count):
        cells = " ".join(_cell(column, line) for column in shown)
        yield f"<tr{_class(statuses[line] if statuses else '')}>{cells}</tr>"
    yield "</tbody></table></div>"


def _cell(column: TableColumn, line: int) -> str:
    attributes = _class(column.style)
    if column.keys is not None and column.cells[line] and np.isfinite(column.keys[line]):
        attributes += f' data-key="{column.keys[line]:.12g}"'
    return f"<td{attributes}>{column.cells[line]}</td>"


def _class(style: str) -> str:
    return f' class="{style}"' if style else ""
