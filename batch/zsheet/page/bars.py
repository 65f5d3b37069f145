"""The two bars above the grid: files and downloads, and the options."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from nicegui import ui

from zsheet import limits
from zsheet.core.wording import render
from zsheet.messages import page as messages
from zsheet.messages.message import Message
from zsheet.page import dialogs, downloads
from zsheet.page.dialogs import Attempt
from zsheet.page.session import Session
from zsheet_schemas.design import PAIRS, REAL_PARTS, SERIES
from zsheet_schemas.kinds import KINDS

_LANGUAGES = {"en": "English", "es": "Español"}
_DISTRIBUTORS = {
    "digikey": "Digi-Key",
    "mouser": "Mouser",
    "lcsc": "LCSC",
    "jlcpcb": "JLCPCB",
    "kicad": "KiCad",
}


class ToolBar:
    """The top bar. It is built again when the language or the file changes."""

    def __init__(
        self, session: Session, attempt: Attempt, download: Callable[..., Awaitable[bool]]
    ) -> None:
        self._session = session
        self._attempt = attempt
        self._download = download
        self._bar = ui.element("div").classes("tool-bar")
        self._built_for: object = None

    def refresh(self) -> None:
        """Build the bar, if it is not as it should be."""
        built_for = (self._session.voice, self._session.inputs.document.sheets.path)
        if built_for != self._built_for:
            self._built_for = built_for
            with self._bar.clear():
                self._build()

    def _build(self) -> None:
        session = self._session
        voice = session.voice
        ui.label("zsheet").classes("brand")
        ui.label(session.inputs.document.name).classes("file-name")
        with self._button(messages.OPEN, "folder_open") as opener:
            ui.tooltip(render(messages.OPEN_HINT(size=limits.PAGE_FILE_BYTES // 10**6), voice))
        opener.on("click", js_handler="() => zsheet.pickFiles()")
        with self._button(messages.NEW, "note_add"), ui.menu():
            for name, kind in KINDS.items():
                self._item(messages.KINDS[name], session.new_sheet, kind)
        columns = self._button(messages.COLUMNS, "view_column")
        columns.on_click(partial(dialogs.edit_columns, session, self._attempt))
        with self._button(messages.CLEAR, "backspace"), ui.menu():
            selected = ui.menu_item(render(messages.CLEAR_SELECTED, voice))
            selected.on("click", js_handler="() => zsheet.clearRows()")
            self._item(messages.CLEAR_ALL, self._clear_all)
        self._button(messages.UNDO, "undo").on_click(partial(self._attempt, session.undo))
        self._button(messages.REDO, "redo").on_click(partial(self._attempt, session.redo))
        self._button(messages.HELP, "help_outline").on_click(partial(dialogs.show_help, voice))
        with self._button(messages.DOWNLOAD, "download").classes("download"), ui.menu():
            self._build_downloads()

    def _build_downloads(self) -> None:
        voice = self._session.voice
        document = self._session.inputs.document

        def item(words: Message, *arguments: Any) -> None:
            ui.menu_item(render(words, voice), partial(self._download, *arguments)).props("dense")

        if document.is_own:
            item(messages.SHORT_COPY, downloads.filled_copy, "short")
            item(messages.FULL_COPY, downloads.filled_copy, "full")
        if not document.has_own_results:
            item(messages.SHORT_WORKBOOK, downloads.workbook, "short")
            item(messages.FULL_WORKBOOK, downloads.workbook, "full")
        item(messages.REPORT, downloads.report)
        ui.separator()
        for bom_format, name in _DISTRIBUTORS.items():
            item(messages.ORDER(name=name), downloads.order, bom_format)
        ui.separator()
        make_table = partial(self._download, downloads.printed_table)
        ask = partial(dialogs.ask_for_table, voice, make_table)
        ui.menu_item(render(messages.TABLE, voice), ask).props("dense")

    def _button(self, words: Message, icon: str) -> ui.button:
        button = ui.button(render(words, self._session.voice), icon=icon, color=None)
        return button.props("flat no-caps dense")

    def _item(self, words: Message, action: Callable[..., object], *arguments: Any) -> None:
        act = partial(self._attempt, partial(action, *arguments))
        ui.menu_item(render(words, self._session.voice), act)

    def _clear_all(self) -> None:
        self._session.clear_rows(range(self._session.sheet.end_row))


class OptionsBar:
    """The controls for the usual options, and the other files that are in use."""

    def __init__(self, session: Session, attempt: Attempt) -> None:
        self._session = session
        self._attempt = attempt
        with ui.element("div").classes("options-bar"):
            self._series = ui.select([""], value="").classes("series")
            self._pairs = ui.checkbox()
            self._real_parts = ui.checkbox()
            self._builds = ui.input().classes("builds")
            self._language = ui.select(_LANGUAGES, value="en").classes("language")
            self._other = ui.input().classes("other")
            self._files = ui.element("div").classes("files")
        for field in (self._series, self._builds, self._language, self._other):
            field.props("outlined dense stack-label options-dense")
        for box, column in ((self._pairs, PAIRS), (self._real_parts, REAL_PARTS)):
            box.props("dense").tooltip(column.description)
        self._is_refreshing = False
        self._shown: object = None
        for control in (self._series, self._pairs, self._real_parts, self._language):
            control.on_value_change(self._apply)
        # Half an option is no option, so these wait for the typing to end.
        for text in (self._builds, self._other):
            text.on("blur", self._apply, []).on("keydown.enter", self._apply, [])

    def refresh(self) -> None:
        """Show the session's options, if they have changed."""
        inputs = self._session.inputs
        shown = (inputs.controls, inputs.other_options, inputs.stock, inputs.files)
        if shown == self._shown:
            return
        self._shown = shown
        self._is_refreshing = True
        voice = self._session.voice
        choices = {"": render(messages.USUAL, voice)} | {each: each for each in SERIES.choices}
        self._series.set_options(choices, value=inputs.controls.get(SERIES.option, ""))
        self._pairs.value = PAIRS.option in inputs.controls
        self._real_parts.value = REAL_PARTS.option in inputs.controls
        self._builds.value = inputs.controls.get("builds", "1")
        self._language.value = inputs.controls.get("language", "en")
        self._other.value = inputs.other_options
        self._is_refreshing = False

        self._series.label = render(messages.SERIES, voice)
        self._pairs.text = render(messages.PAIRS, voice)
        self._real_parts.text = render(messages.REAL_PARTS, voice)
        self._builds.label = render(messages.BUILDS, voice)
        self._language.label = render(messages.LANGUAGE, voice)
        self._other.label = render(messages.OTHER_OPTIONS, voice)
        self._list_files()

    def _list_files(self) -> None:
        inputs = self._session.inputs
        voice = self._session.voice
        names = {path: path.name for path in inputs.files.values()}
        if inputs.stock:
            names = {inputs.stock: render(messages.STOCK(name=inputs.stock.name), voice), **names}
        with self._files.clear():
            for path, name in names.items():
                forget = partial(self._attempt, partial(self._session.forget_file, path))
                chip = ui.chip(name, color=None, removable=True, on_value_change=forget)
                chip.props("dense").props["remove-aria-label"] = render(
                    messages.FORGET(name=path.name), voice
                )

    def _apply(self) -> None:
        if self._is_refreshing:
            return
        builds = (self._builds.value or "").strip()
        values = {
            SERIES.option: self._series.value,
            PAIRS.option: self._pairs.value,
            REAL_PARTS.option: self._real_parts.value,
            "builds": "" if builds == "1" else builds,
            "language": "" if self._language.value == "en" else self._language.value,
        }
        controls = {name: value for name, value in values.items() if value}
        changes = {"controls": controls, "other_options": (self._other.value or "").strip()}
        if not self._attempt(partial(self._session.set_options, **changes)):
            # The controls must not show an option that is not in force.
            self._shown = None
            self.refresh()
