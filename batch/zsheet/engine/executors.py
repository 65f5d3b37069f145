"""Where tasks are solved: in this process, on local cores, or on a Dask cluster."""

import io
import pickle
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

from zsheet import __version__
from zsheet.core.stopping import raise_if_stopped
from zsheet.engine.chunks import ChunkResult, Task, solve_task
from zsheet.errors import ZsheetError
from zsheet.messages import running as messages
from zsheet.options import Options
from zsheet_schemas.kinds import KINDS
from zsheet_schemas.tables import GENERATED

CLUSTER_WAIT_S = 20
_STOP_CHECK_INTERVAL_S = 0.2
# One for the worker to solve, and one ready for when it has.
_PENDING_CHUNKS_PER_WORKER = 2
# Declarations are compared by identity, so they travel as their index in this list.
_DECLARATIONS = [
    *KINDS.values(),
    *GENERATED,
    *(column for kind in KINDS.values() for column in kind.inputs),
]
_DECLARATION_INDEX_BY_ID = {id(each): index for index, each in enumerate(_DECLARATIONS)}


@dataclass(frozen=True)
class Solver:
    """A way to solve tasks: on an executor's workers, or with no executor, in this process."""

    executor: Executor | None = None
    # Enough to keep the workers busy. No more are sent, so memory does not grow with the sheet.
    max_pending_chunks: int = 1

    def solve(self, tasks: Iterable[Task]) -> Iterator[list[ChunkResult]]:
        """Yield the results of each task, in the order of the tasks."""
        if self.executor is None:
            for task in tasks:
                raise_if_stopped()
                yield solve_task(task)
            return
        pending: deque[Future[bytes]] = deque()
        for task in tasks:
            pending.append(self.executor.submit(_solve_packed, __version__, packed(task)))
            if len(pending) >= self.max_pending_chunks:
                yield _results_of(pending.popleft())
        while pending:
            yield _results_of(pending.popleft())


def _results_of(future: Future[bytes]) -> list[ChunkResult]:
    """Return a task's results when they are in. On Windows, Ctrl-C cannot end one long wait."""
    while True:
        raise_if_stopped()
        if wait([future], _STOP_CHECK_INTERVAL_S).done:
            results: list[ChunkResult] = unpacked(future.result())
            return results


def open_solver(options: Options) -> AbstractContextManager[Solver]:
    """Return a context that starts and stops the solver that the options ask for."""
    if not options.is_spread:
        return nullcontext(Solver())
    if options.scheduler:
        return _open_cluster(options.scheduler)
    return _open_local_cores(options.workers)


@contextmanager
def _open_local_cores(worker_count: int) -> Iterator[Solver]:
    """Yield a solver with a pool of processes. Raise ZsheetError if one of them stops."""
    from zsheet.engine.workers import open_workers

    try:
        with open_workers(worker_count) as workers:
            yield Solver(workers, _PENDING_CHUNKS_PER_WORKER * worker_count)
    except BrokenExecutor:
        raise ZsheetError(messages.WORKER_STOPPED) from None


@contextmanager
def _open_cluster(address: str) -> Iterator[Solver]:
    """Yield a solver on a Dask cluster. Raise ZsheetError if the cluster cannot do the work."""
    try:
        import distributed
    except ImportError:
        raise ZsheetError(messages.DASK_NOT_INSTALLED) from None
    try:
        client = distributed.Client(address, timeout=CLUSTER_WAIT_S, set_as_default=False)
    except (OSError, ValueError):
        raise ZsheetError(messages.NO_SCHEDULER(address=address)) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_WAIT_S)
        except TimeoutError:
            raise ZsheetError(messages.CLUSTER_HAS_NO_WORKERS(address=address)) from None
        try:
            # The scheduler gives a lost worker's chunks to the others.
            executor = client.get_executor(pure=False)
            thread_count = sum(client.nthreads().values())
            yield Solver(executor, _PENDING_CHUNKS_PER_WORKER * thread_count)
        except distributed.KilledWorker:
            raise ZsheetError(messages.CLUSTER_WORKERS_STOPPED) from None
        except ModuleNotFoundError as fault:
            raise ZsheetError(messages.CLUSTER_LACKS_MODULE(module=fault.name)) from None


def _solve_packed(sender_version: str, task: bytes) -> bytes:
    """Return a pickled task's results, pickled. This is what a worker runs.

    Workers find it by name, so one of another version can say so only while the name is kept.
    """
    if sender_version != __version__:
        raise ZsheetError(messages.WORKER_VERSION_DIFFERS(theirs=__version__, ours=sender_version))
    return packed(solve_task(unpacked(task)))


class _DeclarationPickler(pickle.Pickler):
    def persistent_id(self, value: Any) -> int | None:
        """Return a declaration's index, or None for a value to be pickled as usual."""
        return _DECLARATION_INDEX_BY_ID.get(id(value))


class _DeclarationUnpickler(pickle.Unpickler):
    def persistent_load(self, index: int) -> Any:
        """Return this process's own declaration at an index."""
        return _DECLARATIONS[index]


def packed(value: object) -> bytes:
    """Return a value pickled for another process, in which declarations keep their identity."""
    file = io.BytesIO()
    _DeclarationPickler(file, pickle.HIGHEST_PROTOCOL).dump(value)
    return file.getvalue()


def unpacked(data: bytes) -> Any:
    """Return the value that `packed` was given."""
    return _DeclarationUnpickler(io.BytesIO(data)).load()
