"""Serve the page on this machine.

It is built on NiceGUI, whose grid takes typing as a spreadsheet does, and `page.js` adds pasting.
Panel's grid pastes but does not take typing over a cell, and Shiny's does neither.
"""

import os
import shutil
import socket
import sys
import tempfile
import threading
import webbrowser
from functools import partial
from importlib import resources
from pathlib import Path

from zsheet import limits
from zsheet.core.stopping import tidying_if_ended
from zsheet.core.wording import render
from zsheet.errors import ZsheetError
from zsheet.io.write.streams import print_lines
from zsheet.messages import page as messages
from zsheet.options import Options
from zsheet.page.guard import ADDRESS, LocalOnly
from zsheet.page.session import Session
from zsheet.page.solving import reason_for

USUAL_PORT = 8650
# A long read holds up the server, which the browser must not take for a lost connection.
_RECONNECT_S = 30
# As JSON, a pasted character takes up to six.
_MOST_MESSAGE_BYTES = 7 * limits.PAGE_PASTE_CHARACTERS


def serve(source: Path | None, port: int | None, opens_browser: bool, language: str) -> None:
    """Serve the page, at first in a language, until the process is told to stop."""
    language = Options.from_keywords({"language": language}).language
    with (
        _listening_socket(port) as listener,
        tempfile.TemporaryDirectory(prefix="zsheet-") as folder,
        tidying_if_ended(partial(shutil.rmtree, folder, ignore_errors=True)),
    ):
        # What a stopped worker leaves, and NiceGUI's own storage, go when the folder does.
        os.environ["TMPDIR"] = os.environ["NICEGUI_STORAGE_PATH"] = folder
        session = Session(Path(folder), language)
        try:
            session.solving.start()
            if source is not None:
                _open(session, source)
            _run_server(session, listener, opens_browser)
        finally:
            session.close()


def _open(session: Session, source: Path) -> None:
    try:
        session.open_at_start(source)
    except ZsheetError as reason:
        raise ZsheetError(session.without_folders(reason_for(reason))) from None


def _listening_socket(port: int | None) -> socket.socket:
    """Return a socket on a port. With none asked for, any will do if the usual one is taken."""
    try:
        return socket.create_server((ADDRESS, USUAL_PORT if port is None else port))
    except OSError as fault:
        if port is None:
            return _listening_socket(0)
        reason = os.strerror(fault.errno) if fault.errno else str(fault)
        raise ZsheetError(messages.PORT_UNUSABLE(port=port, reason=reason)) from None


def _run_server(session: Session, listener: socket.socket, opens_browser: bool) -> None:
    # NiceGUI reads its settings from the environment as it loads.
    import uvicorn
    from fastapi import FastAPI
    from nicegui import app, core, run, ui

    from zsheet.page.view import PageView

    port = listener.getsockname()[1]

    def start() -> None:
        # Its pool of processes is not used, and would leave semaphores when Ctrl-C ends this one.
        if run.process_pool is not None:
            run.process_pool.shutdown()
            run.process_pool = None
        session.start()
        url = f"http://{ADDRESS}:{port}/"
        print_lines([render(messages.ADDRESS(url=url), session.voice)], sys.stdout)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    @ui.page("/")
    def page() -> None:
        PageView(session)

    report_style = _resource("zsheet.report", "page.css")
    style = f".report {{ {report_style} }}\n{_resource(__package__, 'page.css')}"
    script = _resource(__package__, "page.js")
    ui.add_head_html(f"<style>{style}</style><script>{script}</script>", shared=True)
    app.on_startup(start)
    core.sio.eio.max_http_buffer_size = _MOST_MESSAGE_BYTES
    outer = FastAPI(openapi_url=None)
    ui.run_with(
        outer,
        title="zsheet",
        favicon="Ω",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=_RECONNECT_S,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    guarded = LocalOnly(outer, port, session.voice)
    config = uvicorn.Config(guarded, loop="asyncio", ws="wsproto", log_level="error")
    uvicorn.Server(config).run([listener])


def _resource(package: str, name: str) -> str:
    return (resources.files(package) / name).read_text(encoding="utf-8")
