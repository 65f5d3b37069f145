"""A progress bar, where a terminal is there to show it.

The work only says what it is doing. A thread draws that once a run has gone on for a while, so even
one slow row shows that it is alive.
"""

import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from typing import TypeVar

from zsheet.core.stopping import tidying_if_ended
from zsheet.core.wording import render
from zsheet.messages.message import Message, Voice
from zsheet.messages.running import READING

Item = TypeVar("Item")

# With the time that loading takes, a run shows its progress within two seconds.
QUIET_S = 0.8
_REDRAW_S = 0.1
# A terminal's codes to erase the line, and to show the cursor that the bar hides.
_ERASE_BAR = b"\r\x1b[2K\x1b[?25h"


@dataclass
class _Doing:
    """What a run is doing."""

    description: Message
    # From 0 to 1; None while it cannot be told.
    share_done: float | None = None


_doing: ContextVar[_Doing | None] = ContextVar("doing", default=None)


@contextmanager
def showing_progress(voice: Voice, description: Message = READING) -> Iterator[None]:
    """Show the progress of the block, if it takes long and standard error is a terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    doing = _Doing(description)
    has_ended = threading.Event()
    drawer = threading.Thread(target=_draw, args=(doing, voice, has_ended), daemon=True)
    token = _doing.set(doing)
    drawer.start()
    try:
        yield
    finally:
        has_ended.set()
        drawer.join()
        _doing.reset(token)


def report(description: Message, share_done: float | None = None) -> None:
    """Say what the run is doing now, and how much of that is done."""
    doing = _doing.get()
    if doing is not None:
        doing.description = description
        doing.share_done = share_done


def with_progress(items: Iterable[Item], description: Message, total: int) -> Iterator[Item]:
    """Yield the items, and report how many of them have been used."""
    report(description)
    for count, item in enumerate(items, 1):
        yield item
        report(description, count / total)


def _draw(doing: _Doing, voice: Voice, has_ended: threading.Event) -> None:
    started = time.monotonic()
    if has_ended.wait(QUIET_S):
        return
    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table

    console = Console(stderr=True)

    def line() -> Table:
        share = doing.share_done
        bar = ProgressBar(1, share or 0, width=30, pulse=share is None)
        elapsed = timedelta(seconds=int(time.monotonic() - started))
        row = Table.grid(padding=(0, 1))
        percent = "" if share is None else f"{share:.0%}"
        row.add_row(render(doing.description, voice), bar, percent, str(elapsed))
        return row

    def erase() -> None:
        # Not through rich, whose locks may be held when a signal comes.
        if console.is_interactive and not console.legacy_windows:
            os.write(console.file.fileno(), _ERASE_BAR)

    live = Live(
        console=console,
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    with tidying_if_ended(erase), live:
        live.update(line(), refresh=True)
        while not has_ended.wait(_REDRAW_S):
            live.update(line(), refresh=True)
