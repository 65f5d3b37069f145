"""The page's dialogs. Each is built when it opens, and is deleted when it closes."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from nicegui import ui
from nicegui.events import ValueChangeEventArguments

from zsheet.core.wording import render
from zsheet.messages import page as messages
from zsheet.messages.message import Voice
from zsheet.options import NO_COLUMN
from zsheet.page.given_files import FileUse
from zsheet.page.session import Session
from zsheet.table.typed import DEFAULTS, TypedLists
from zsheet_schemas.design import DESIGN

# Does something to the session, tells the user if it is refused, and returns whether it was done.
Attempt = Callable[[Callable[[], object]], bool]


@contextmanager
def _dialog(title: str, voice: Voice) -> Iterator[ui.dialog]:
    with ui.context.client.layout, ui.dialog(value=True) as dialog, ui.card().classes("dialog"):
        with ui.row().classes("dialog-title"):
            ui.label(title).classes("row-title")
            close = ui.button(icon="close", on_click=dialog.close).props("flat round dense")
            close.props["aria-label"] = render(messages.CLOSE, voice)
        yield dialog
    dialog.on("hide", dialog.delete)


def show_help(voice: Voice) -> None:
    """Show how to fill in the sheet, and the keys."""
    with _dialog(render(messages.HELP, voice), voice):
        for line in render(messages.HELP_TEXT, voice).splitlines():
            ui.label(line)
        with ui.element("div").classes("two-columns"):
            for line in render(messages.KEYS, voice).splitlines():
                keys, _, meaning = line.partition("|")
                ui.label(keys).classes("name")
                ui.label(meaning)


def edit_columns(session: Session, attempt: Attempt) -> None:
    """Let the user add a column, or say what one of their own is."""
    voice = session.voice
    sheet = session.sheet
    known = (sheet.table.kind if sheet.table else DESIGN).inputs
    absent = {
        each.name: f"{each.name}: {each.description.replace('`', '')}"
        for each in known
        if sheet.place_of(each) is None
    }

    def add(event: ValueChangeEventArguments[str]) -> None:
        if attempt(partial(session.add_column, event.value)):
            dialog.close()

    def read_as(header: str, event: ValueChangeEventArguments[str]) -> None:
        mapping = {**session.inputs.mapping, header: event.value}
        attempt(partial(session.set_options, mapping=mapping))

    with _dialog(render(messages.COLUMNS, voice), voice) as dialog:
        label = render(messages.ADD_COLUMN, voice)
        adder = ui.select(
            absent, label=label, on_change=add, new_value_mode="add-unique", key_generator=str
        )
        adder.props("outlined dense autofocus options-dense popup-content-class=long-options")
        ui.label(render(messages.OWN_COLUMNS, voice)).classes("name")
        names = {NO_COLUMN: render(messages.NOTHING, voice)} | {
            each.name: each.name for each in known
        }
        with ui.element("div").classes("two-columns"):
            for shown in sheet.columns:
                ui.label(shown.header)
                name = (
                    shown.column.name if shown.column else session.inputs.mapping.get(shown.header)
                )
                if name not in names:
                    name = NO_COLUMN if sheet.table else None
                select = ui.select(names, value=name, with_input=True)
                select.on_value_change(partial(read_as, shown.header)).props("dense options-dense")
                select.props["aria-label"] = shown.header


def ask_for_table(voice: Voice, download: Callable[[TypedLists], Awaitable[bool]]) -> None:
    """Ask what a printed table is to hold."""
    losses = messages.LIST_OR_RANGE(label=messages.LOSSES)
    ends = (messages.IMPEDANCES, messages.GENERATORS, messages.LOADS)
    labels = (messages.NETWORKS, *ends, losses, messages.SERIES)

    async def make() -> None:
        if await download(TypedLists(*((each.value or "").strip() or None for each in fields))):
            dialog.close()

    with _dialog(render(messages.TABLE, voice).rstrip("…"), voice) as dialog:
        # A blank takes the command's default, which is shown in grey.
        fields = [
            ui.input(render(words, voice), placeholder=default).props("outlined dense stack-label")
            for words, default in zip(labels, DEFAULTS, strict=True)
        ]
        fields[0].props("autofocus")
        for field in fields:
            field.on("keydown.enter", make)
        ui.button(render(messages.DOWNLOAD, voice), on_click=make).props("no-caps unelevated")


def ask_what_list_is(
    path: Path, voice: Voice, give: Callable[[list[Path], FileUse], Awaitable[None]]
) -> None:
    """Ask whether a list of values is of parts in stock, or of parts to order."""

    async def answer(use: FileUse) -> None:
        dialog.close()
        await give([path], use)

    answers = {FileUse.STOCK: messages.PARTS_IN_STOCK, FileUse.SHEET: messages.VALUES_TO_ORDER}
    with _dialog(render(messages.WHICH_LIST(name=path.name), voice), voice) as dialog, ui.row():
        for use, words in answers.items():
            ui.button(render(words, voice), on_click=partial(answer, use)).props("no-caps outline")
