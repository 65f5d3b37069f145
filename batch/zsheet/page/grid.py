"""The grid of one browser tab: its columns and rows, and which the tab has yet to be sent."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from nicegui import ui

from zsheet import limits
from zsheet.core.wording import render
from zsheet.design.registry import network_spellings
from zsheet.messages import page as messages
from zsheet.messages.message import Voice
from zsheet.page.answers import RowAnswer
from zsheet.page.session import Session
from zsheet.page.shown import ShownColumn, ShownSheet
from zsheet.report.figures import Figure
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Choice, Text
from zsheet_schemas.common import ROW_MESSAGE, ROW_STATUS
from zsheet_schemas.design import NETWORK

_BLANK_ROWS = 40
# These say the most, so they come first. The rest of the short view follows in its own order.
_LEADING = (ROW_STATUS, results.BUILT_CIRCUIT, results.BUILT_LOSS, results.BUILT_RETURN_LOSS)
# If the inputs are wider, the first results stay in sight while they scroll.
_INPUTS_IN_SIGHT_PX = 900
_CHARACTER_PX = 7.4
_PADDING_PX = 22
_ROWS_MEASURED = 200

_OPTIONS = {
    "columnDefs": [],
    "rowData": [],
    "rowHeight": 24,
    "animateRows": False,
    "suppressMovableColumns": True,
    "suppressNoRowsOverlay": True,
    "stopEditingWhenCellsLoseFocus": True,
    "enterNavigatesVertically": True,
    "enterNavigatesVerticallyAfterEdit": True,
    "tooltipShowDelay": 300,
    "rowSelection": {
        "mode": "multiRow",
        "checkboxes": False,
        "headerCheckbox": False,
        "enableClickSelection": True,
    },
    ":getRowId": "(params) => String(params.data.row)",
    ":onGridReady": "(event) => zsheet.ready(event.api)",
}


class _Row(NamedTuple):
    """One row of the grid, with all that decides how it looks."""

    row: int
    texts: list[str]
    answer: RowAnswer | None = None
    is_requirement: bool = False


class PageGrid:
    """The grid. `page.js` draws what it is sent, and sends back what the user does."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.element = ui.aggrid(_OPTIONS, theme="balham", auto_size_columns=False)
        self.element.classes("sheet")
        self._shown: object = None
        self._columns: list[dict[str, Any]] = []
        self._rows: list[_Row] = []

    def forget(self) -> None:
        """Have `refresh` send everything, as to a tab that has nothing yet."""
        self._shown = None

    def refresh(self) -> None:
        """Send the tab what has changed."""
        session = self._session
        sheet = session.sheet
        answers = session.solving.answers_of(sheet)
        message: dict[str, Any] = {}
        shown = (session.inputs.document.sheets.path, sheet.name, sheet.first_row)
        if shown != self._shown:
            self._shown = shown
            self._columns = []
            self._rows = []
            message["focus"] = session.selected_row - sheet.first_row

        columns = _columns(sheet, answers, session.voice, self._columns)
        if columns != self._columns:
            message["columns"] = self._columns = columns
        rows = list(_rows(sheet, answers))
        sent = self._rows
        self._rows = rows
        changed = [row for at, row in enumerate(rows) if at >= len(sent) or row != sent[at]]
        if message or changed or len(rows) != len(sent):
            message["rows"] = [_row_data(sheet, each, session.voice) for each in changed]
            message["count"] = len(rows)
            self.element.client.run_javascript(f"zsheet.show({json.dumps(message)})")


def _columns(
    sheet: ShownSheet, answers: list[RowAnswer | None], voice: Voice, sent: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """Return the inputs and the results. A result that the tab has stays, so that none jumps."""
    columns = [
        _input_column(each, sheet, position, voice) for position, each in enumerate(sheet.columns)
    ]
    if sheet.table is None:
        return columns
    layout = sheet.table.kind.results
    names = {name for answer in answers if answer for name in answer.texts}
    names |= {ROW_STATUS.name, ROW_MESSAGE.name, *(each["key"] for each in sent)}
    in_view = layout.in_short_view(names)
    leading = [each.name for each in _LEADING if each.name in in_view]
    is_wide = sum(each["width"] for each in columns) > _INPUTS_IN_SIGHT_PX
    for position, name in enumerate(dict.fromkeys([*leading, *in_view])):
        figure = Figure.of(name, layout, voice)
        texts = [each.texts.get(name, "") for each in answers[:_ROWS_MEASURED] if each]
        columns.append(
            {
                "key": name,
                "header": figure.heading,
                "hint": figure.column.description.replace("`", ""),
                "width": 900 if name == ROW_MESSAGE.name else _width(figure.heading, texts, 330),
                "isNumber": not isinstance(figure.column, Text),
                "isPinned": is_wide and position < len(_LEADING),
            }
        )
    return columns


def _input_column(
    shown: ShownColumn, sheet: ShownSheet, position: int, voice: Voice
) -> dict[str, Any]:
    column = shown.column
    hint = render(messages.NOT_READ, voice) if sheet.table else ""
    choices = list(column.choices) if isinstance(column, Choice) else []
    if column is not None:
        read_as = render(messages.READ_AS(name=column.name), voice)
        hint = f"{read_as} {column.description.replace('`', '')}"
        choices = list(network_spellings()) if column is NETWORK else choices
    texts = sheet.texts[:_ROWS_MEASURED, position].tolist()
    return {
        "key": f"c{shown.place}",
        "place": shown.place,
        "header": shown.header,
        "hint": hint,
        "width": _width(shown.header, texts, 240),
        "isRead": column is not None or sheet.table is None,
        "choices": choices,
    }


def _width(header: str, texts: list[str], most_px: int) -> int:
    """Return a width for a column whose header may take two lines."""
    # A header is bold, and so wider.
    longest_word = max(map(len, header.split()), default=0) + 1
    longest = max([4, len(header) // 2 + 2, longest_word, *map(len, texts)])
    return min(round(longest * _CHARACTER_PX) + _PADDING_PX, most_px)


def _rows(sheet: ShownSheet, answers: list[RowAnswer | None]) -> Iterator[_Row]:
    """Yield the sheet's rows, and then some blank ones to type into."""
    for row, texts in enumerate(sheet.texts.tolist(), sheet.first_row):
        position = sheet.positions.get(row)
        yield _Row(row, texts) if position is None else _Row(row, texts, answers[position], True)
    for row in range(sheet.end_row, min(sheet.end_row + _BLANK_ROWS, limits.PAGE_ROWS)):
        yield _Row(row, [])


def _row_data(sheet: ShownSheet, shown: _Row, voice: Voice) -> dict[str, Any]:
    row, texts, answer, is_requirement = shown
    pairs = list(zip(sheet.columns, texts, strict=False))
    data: dict[str, Any] = {f"c{column.place}": text for column, text in pairs if text}
    data["row"] = row
    if answer is not None:
        data |= answer.texts
        data["status"] = answer.status
        data["marks"] = {
            f"c{column.place}": answer.marks[column.header.strip()]
            for column in sheet.columns
            if column.header.strip() in answer.marks
        }
    elif is_requirement:
        data[ROW_STATUS.name] = "…"
    elif any(texts) and sheet.table is not None:
        data[ROW_MESSAGE.name] = render(messages.SET_ASIDE, voice)
        data["status"] = "aside"
    return data
