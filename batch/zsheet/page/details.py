"""The selected row: its message, schematic, figures, charts and alternatives."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from zsheet.core.wording import render
from zsheet.messages import page as messages
from zsheet.messages.message import Voice
from zsheet.page.answers import Alternative
from zsheet.page.session import Session
from zsheet_schemas.common import ID
from zsheet_schemas.design import DESIGN


class DetailsPanel:
    """The panel under the grid. `take` is called with an alternative that is clicked."""

    def __init__(self, session: Session, take: Callable[[Alternative], object]) -> None:
        self._session = session
        self._take = take
        with ui.element("div").classes("details"):
            with ui.element("div").classes("drawing report").props("tabindex=0"):
                self._title = ui.label().classes("row-title")
                self._message = ui.label().props("role=status")
                with ui.element("div").classes("answer"):
                    self._schematics = ui.html().classes("schematics")
                    self._figures = ui.html().classes("main-figures")
                self._charts = ui.html().classes("charts")
            self._list = ui.element("div").classes("alternatives")
        self._listed: object = None

    def refresh(self) -> None:
        """Show the selected row as it is now."""
        session = self._session
        sheet = session.sheet
        row = session.selected_row
        is_filled = sheet.first_row <= row < sheet.end_row
        texts = sheet.texts[row - sheet.first_row].tolist() if is_filled else []
        ids = [text for each, text in zip(sheet.columns, texts, strict=False) if each.column is ID]
        number = render(messages.ROW_NUMBER(number=row + 1), session.voice)
        self._title.text = ": ".join(filter(None, [number, *ids]))

        answer = session.solving.answer_at(sheet, row)
        message = "\n".join(answer.lines) if answer else ""
        if row not in sheet.positions and not any(texts):
            message = render(messages.EMPTY_ROW, session.voice)
        elif row not in sheet.positions and sheet.table:
            message = render(messages.SET_ASIDE, session.voice)
        self._message.text = message
        self._message.classes(replace=f"row-message {answer.status if answer else ''}")

        pictures = session.solving.pictures
        self._schematics.content, self._figures.content, self._charts.content = pictures or [""] * 3
        self._list.visible = sheet.table is not None and sheet.table.kind is DESIGN
        listed = (session.solving.alternatives, session.voice, answer is None)
        if listed != self._listed:
            self._listed = listed
            self._list_alternatives(is_due=answer is not None)

    def _list_alternatives(self, is_due: bool) -> None:
        voice = self._session.voice
        alternatives = self._session.solving.alternatives
        with self._list.clear():
            with ui.element("div").classes("list-title"):
                ui.label(render(messages.ALTERNATIVES, voice)).classes("row-title")
                if alternatives:
                    ui.label(render(messages.TAKE_HINT, voice)).classes("quiet")
            if alternatives is None and is_due:
                ui.label("…").classes("quiet")
            elif alternatives == []:
                ui.label(render(messages.NO_ALTERNATIVES, voice)).classes("quiet")
            for each in alternatives or ():
                with ui.element("button").classes("alternative") as button:
                    _describe(each, voice)
                button.on("click", partial(self._take, each), [])


def _describe(alternative: Alternative, voice: Voice) -> None:
    name = alternative.network
    if alternative.solution:
        name = render(messages.SOLUTION(network=name, number=alternative.solution), voice)
    ui.label(name).classes("name")
    ui.label(alternative.circuit).classes("circuit")
    figures = messages.FIGURES(loss=alternative.loss, return_loss=alternative.return_loss)
    ui.label(render(figures, voice)).classes("quiet")
    flags = (
        (messages.IN_USE, alternative.is_own, "ok"),
        (messages.MISSES, not alternative.meets_spec, "error"),
        (messages.INPUT_ONLY, not alternative.matches_output, "warning"),
    )
    for words, applies, style in flags:
        if applies:
            ui.label(render(words, voice)).classes(f"flag {style}")
