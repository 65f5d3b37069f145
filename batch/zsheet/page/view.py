"""The page in one browser tab: its parts, and what its buttons, keys and drops do."""

import shutil
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments, MultiUploadEventArguments

from zsheet import limits
from zsheet.core.wording import render
from zsheet.io.write.output import tally
from zsheet.messages import page as messages
from zsheet.messages.message import Message, Surface
from zsheet.page import dialogs, downloads
from zsheet.page.answers import Alternative
from zsheet.page.bars import OptionsBar, ToolBar
from zsheet.page.details import DetailsPanel
from zsheet.page.downloads import Download
from zsheet.page.given_files import FileUse, storable_name
from zsheet.page.grid import PageGrid
from zsheet.page.session import Session, check_size
from zsheet.page.solving import reason_for
from zsheet.page.worker import StoppedError

# Work that takes less shows no progress.
_NOTICEABLE_S = 0.6
_PROGRESS_INTERVAL_S = 0.3
_NOTICES_SHOWN = 20


class PageView:
    """One tab's view of the session."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._client = ui.context.client
        ui.colors(primary="#1f3864")
        self._tools = ToolBar(session, self._attempt, self._download)
        self._options = OptionsBar(session, self._attempt)
        self._notices = ui.element("div").classes("notices").props("role=alert")
        self._notices_shown: object = None
        with ui.splitter(horizontal=True, value=44, limits=(15, 90)).classes("halves") as halves:
            with halves.before:
                self._grid = PageGrid(session)
                self._build_status_line()
            with halves.after:
                self._details = DetailsPanel(session, self._take)
            with halves.separator:
                ui.element("div").classes("grip")
        self._drop_hint = ui.label().classes("drop-hint")
        self._upload = ui.upload(multiple=True, on_multi_upload=self._receive).props("batch")
        self._upload.classes("hidden")
        self._counts = (0, 0)
        self._is_ready = False

        handlers: dict[str, Callable[[Any], object]] = {
            "ready": self._start,
            "edit": lambda cell: session.type_cells({(cell["row"], cell["place"]): cell["text"]}),
            "select": session.select,
            "paste": self._paste,
            "clear": lambda cells: session.clear_rows(cells["rows"], cells["place"]),
            "undo": lambda _: session.undo(),
            "redo": lambda _: session.redo(),
            "too-large": lambda file: check_size(file["name"], file["size"]),
        }
        for name, handler in handlers.items():
            ui.on(f"zsheet-{name}", partial(self._handle, handler))
        ui.timer(_PROGRESS_INTERVAL_S, self._refresh_progress)
        session.listeners.append(self.refresh)
        self._client.on_delete(lambda: session.listeners.remove(self.refresh))
        self.refresh()

    def refresh(self) -> None:
        """Show the session as it is now."""
        if self._is_ready:
            self._grid.refresh()
        self._tools.refresh()
        self._options.refresh()
        self._details.refresh()
        self._drop_hint.text = render(messages.DROP_HERE, self._session.voice)
        self._refresh_notices()
        self._refresh_status_line()

    def _build_status_line(self) -> None:
        with ui.element("div").classes("status-line"):
            self._sheets = ui.toggle([], on_change=self._show_sheet)
            self._sheets.props("no-caps dense unelevated")
            self._tally = ui.label().classes("tally")
            self._to_fill = ui.label().classes("quiet to-fill")
            with ui.element("div").classes("progress") as self._progress:
                self._doing = ui.label()
                self._bar = ui.linear_progress(show_value=False, size="8px")
                self._stop = ui.button(on_click=self._stop_or_go_on).props("no-caps dense outline")

    def _refresh_status_line(self) -> None:
        session = self._session
        voice = session.voice
        names = [each.name for each in session.sheets]
        if names != self._sheets.options or self._sheets.value != session.sheet.name:
            self._sheets.set_options(names, value=session.sheet.name)
        self._sheets.visible = len(names) > 1
        statuses = {
            each.name: Counter(
                answer and answer.status for answer in session.solving.answers_of(each)
            )
            for each in session.sheets
        }
        own = statuses[session.sheet.name]
        self._tally.text = render(tally(session.sheet.name, own, own.total()), voice)
        to_fill = ", ".join(session.sheet.result_headers)
        self._to_fill.text = to_fill and render(messages.TO_FILL(headers=to_fill), voice)
        total = sum(each.total() for each in statuses.values())
        self._counts = (total - sum(each[None] for each in statuses.values()), total)
        self._refresh_progress()

    def _refresh_progress(self) -> None:
        session = self._session
        voice = session.voice
        done, total = self._counts
        is_stopped = session.solving.is_stopped and not session.download_s
        doing = ""
        if session.download_s:
            doing = render(messages.WRITING(seconds=int(session.download_s)), voice)
        elif is_stopped:
            doing = render(messages.STOPPED(done=done, total=total), voice)
        elif total - done > 1 or (done < total and session.solving.busy_s > _NOTICEABLE_S):
            doing = render(messages.SOLVING(done=done, total=total), voice)
        elif session.solving.busy_s > _NOTICEABLE_S:
            doing = render(messages.DRAWING, voice)
        self._progress.visible = bool(doing)
        if doing:
            self._doing.text = doing
            self._stop.text = render(messages.GO_ON if is_stopped else messages.STOP, voice)
            self._bar.value = done / max(total, 1)
            is_counted = is_stopped or (0 < done < total and not session.download_s)
            self._bar.props["indeterminate"] = not is_counted

    def _refresh_notices(self) -> None:
        session = self._session
        faults = [session.solving.fault] if session.solving.fault else []
        notices = [*faults, *session.notices[:_NOTICES_SHOWN]]
        lines = [(each.severity, self._text_of(each)) for each in notices]
        if lines != self._notices_shown:
            self._notices_shown = lines
            with self._notices.clear():
                for severity, text in lines:
                    ui.label(text).classes(severity)

    def _start(self, _: object) -> None:
        self._is_ready = True
        self._grid.forget()
        self._grid.refresh()
        limits_text = f"{limits.PAGE_FILE_BYTES}, {limits.PAGE_PASTE_CHARACTERS}"
        self._client.run_javascript(f"zsheet.accept({self._upload.id}, {limits_text})")

    def _handle(self, handler: Callable[[Any], object], event: GenericEventArguments) -> None:
        if not self._attempt(partial(handler, event.args["value"])):
            # The tab may be showing text that was refused.
            self._start(None)

    def _attempt(self, action: Callable[[], object]) -> bool:
        """Do something to the session, and return whether it was done. If not, say why."""
        try:
            action()
        except Exception as fault:
            self._tell(reason_for(fault), kind="negative")
            return False
        return True

    def _text_of(self, message: Message, surface: Surface = "page") -> str:
        return render(
            self._session.without_folders(message), self._session.voice._replace(surface=surface)
        )

    def _tell(self, *lines: Message, kind: Any = None, surface: Surface = "page") -> None:
        with self._client:
            ui.notify(
                "\n".join(self._text_of(each, surface) for each in lines),
                type=kind,
                multi_line=False,
                close_button="✕",
                timeout=15_000 if kind == "negative" else 6_000,
                classes="told",
            )

    def _show_sheet(self) -> None:
        if self._sheets.value not in (None, self._session.sheet.name):
            self._session.show_sheet(self._sheets.value)

    def _stop_or_go_on(self) -> None:
        if self._session.solving.is_stopped and not self._session.download_s:
            self._session.solving.go_on()
        else:
            self._session.stop()

    def _paste(self, pasted: dict[str, Any]) -> None:
        start = (pasted["row"], pasted["place"]) if "row" in pasted else None
        if self._session.paste(pasted["text"], start):
            self._tell(messages.NEW_SHEET)

    def _take(self, alternative: Alternative) -> None:
        self._attempt(partial(self._session.take, alternative))
        self._client.run_javascript("zsheet.focusGrid()")

    async def _receive(self, event: MultiUploadEventArguments) -> None:
        paths = []
        for file in event.files:
            if not self._attempt(partial(check_size, file.name, file.size())):
                return
            paths.append(self._session.new_folder() / storable_name(file.name))
            await file.save(paths[-1])
        await self._give(paths)

    async def _give(self, paths: Sequence[Path], use: FileUse | None = None) -> None:
        earlier = self._session.inputs.document
        try:
            undecided = await self._session.give(paths, use)
        except Exception as fault:
            self._tell(reason_for(fault), kind="negative")
            return
        if earlier.edits and self._session.inputs.document is not earlier:
            self._tell(messages.NEW_SHEET)
        if unnamed := self._session.unnamed_files(paths):
            self._tell(messages.NAME_THE_FILE(name=unnamed[0]))
            self._attempt(self._session.make_room_for_load_files)
        with self._client:
            for path in undecided:
                dialogs.ask_what_list_is(path, self._session.voice, self._give)

    async def _download(self, write: Callable[..., Download], *arguments: Any) -> bool:
        """Hand the user what one of `downloads` writes, and return whether it could be written."""
        surface: Surface = "table dialog" if write is downloads.printed_table else "page"
        try:
            download = await self._session.download(write, *arguments)
        except StoppedError:
            return False
        except Exception as fault:
            self._tell(reason_for(fault), kind="negative", surface=surface)
            return False
        with self._client:
            ui.download.content(download.path.read_bytes(), download.path.name)
        shutil.rmtree(download.path.parent)
        notes = list(download.notes)
        if download.has_examples:
            notes.append(messages.HAS_EXAMPLES)
        inputs = self._session.inputs
        if write is downloads.workbook and (inputs.stock or inputs.files or inputs.has_options):
            notes.append(messages.NOT_SAVED)
        is_doubtful = download.has_failed_rows or download.has_examples
        self._tell(*notes, kind="warning" if is_doubtful else None, surface=surface)
        return True
