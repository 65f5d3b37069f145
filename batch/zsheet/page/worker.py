"""A process for the page's work, so that the page still answers.

A thread would not do: only a process can be stopped in the middle of a row.
"""

import asyncio
import importlib
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor
from contextlib import ExitStack
from functools import partial
from typing import Any, TypeVar

from zsheet.engine.executors import packed, unpacked
from zsheet.engine.workers import open_workers
from zsheet.errors import ZsheetError
from zsheet.messages import page as messages

Returned = TypeVar("Returned")


class StoppedError(Exception):
    """The work was stopped, as the user asked."""


class PageWorker:
    """One process, which starts when it is first needed, and again after it is stopped."""

    def __init__(self) -> None:
        self._lifetime = ExitStack()
        self._executor: Executor | None = None
        self._busy_since: float | None = None

    @property
    def busy_s(self) -> float:
        """How long the call in hand has taken; 0 if there is none."""
        return 0 if self._busy_since is None else time.monotonic() - self._busy_since

    def start(self) -> Executor:
        """Start the process if it is not running, and have it load the engine."""
        if self._executor is None:
            self._executor = self._lifetime.enter_context(open_workers(1))
            self._executor.submit(_load_engine)
        return self._executor

    async def run(self, function: Callable[..., Returned], *arguments: Any) -> Returned:
        """Return what a function returns in the process. Raise StoppedError if it is stopped."""
        executor = self.start()
        future = executor.submit(_call_packed, packed(partial(function, *arguments)))
        self._busy_since = time.monotonic()
        try:
            result: Returned = unpacked(await asyncio.wrap_future(future))
        except (BrokenExecutor, asyncio.CancelledError) as fault:
            if executor is not self._executor:
                raise StoppedError from None
            self.stop()
            if isinstance(fault, asyncio.CancelledError):
                raise
            raise ZsheetError(messages.WORKER_ENDED) from None
        finally:
            self._busy_since = None
        return result

    def stop(self) -> None:
        """End the process, with any call that it has in hand."""
        self._executor = None
        self._lifetime.close()


def _load_engine() -> None:
    importlib.import_module("zsheet.page.answers")


def _call_packed(call: bytes) -> bytes:
    return packed(unpacked(call)())
