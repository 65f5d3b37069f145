"""Write files so that they appear whole and together, or not at all, and never over an input.

Every file goes through `write_whole`. Within `all_or_nothing`, all such calls join one set.
"""

import io
import os
import tempfile
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from zsheet.core.disk_faults import disk_errno, explain_fault, explain_temporary_fault
from zsheet.core.stopping import raise_if_stopped, tidying_if_ended, uninterrupted, watching_signals
from zsheet.errors import ZsheetError
from zsheet.messages import writing as messages
from zsheet.messages.message import Message

# A function that writes a file's content to the open file.
Writer = Callable[[BinaryIO], object]


class _DraftFile(io.FileIO):
    """A new file that remembers a failed write, whatever a library then makes of the error."""

    fault: OSError | None = None

    def write(self, data: Any, /) -> int:
        """Write some of the bytes, and return how many."""
        try:
            return super().write(data)
        except OSError as fault:
            self.fault = fault
            raise


class FileSet:
    """Files that are written under temporary names, and then take their own names together."""

    def __init__(self) -> None:
        self._inputs: set[Path] = set()
        self._drafts: dict[Path, Path] = {}
        # How to take back each change to the disk so far. A change and its entry are one step.
        self._undo_steps: list[Callable[[], object]] = []

    def protect(self, inputs: Iterable[Path]) -> None:
        """Refuse from here on to write over these files."""
        self._inputs.update(inputs)

    def make_folder(self, folder: Path) -> None:
        """Make a folder and its parents where they are missing, and check that it takes files."""
        try:
            for each in [*reversed(folder.parents), folder]:
                self._make_if_missing(each)
        except OSError as fault:
            reason = _explain(fault, messages.FOLDER_LOCKED)
            raise ZsheetError(messages.FOLDER_NOT_MADE(folder=folder, reason=reason)) from None
        try:
            self._try_writing(folder)
        except OSError as fault:
            reason = _explain(fault, messages.FOLDER_LOCKED)
            raise ZsheetError(messages.FOLDER_NOT_WRITABLE(folder=folder, reason=reason)) from None

    def check(self, paths: Sequence[Path]) -> None:
        """Raise ZsheetError if it can be told already that a file cannot be written."""
        self._check_names(paths)
        first_by_folder = {path.parent: path for path in reversed(paths)}
        for folder, path in first_by_folder.items():
            try:
                self._try_writing(folder)
            except OSError as fault:
                raise _not_written(path, _explain(fault, messages.FOLDER_LOCKED)) from None

    def write(self, writers: Mapping[Path, Writer]) -> None:
        """Write each file under a temporary name."""
        self._check_names(list(writers))
        for path, write in writers.items():
            try:
                self._drafts[path], file = self._open_draft(path.parent)
            except OSError as fault:
                raise _not_written(path, _explain(fault, messages.FOLDER_LOCKED)) from None
            _fill_draft(file, write, path)
            raise_if_stopped()

    def commit(self) -> None:
        """Give every file its own name. Until the last has it, all can be taken back."""
        earlier_files = []
        for path, draft in self._drafts.items():
            try:
                with uninterrupted():
                    if os.path.lexists(path):
                        earlier_files.append(self._keep_earlier(path))
                    else:
                        self._undo_steps.append(path.unlink)
                    draft.replace(path)
            except OSError as fault:
                raise _not_written(path, _explain(fault, messages.FILE_LOCKED)) from None
        with uninterrupted():
            raise_if_stopped()
            self._undo_steps = [each.unlink for each in earlier_files]
            self.tidy_up()

    def tidy_up(self) -> None:
        """Remove the temporary files, and take back all that is not committed."""
        while self._undo_steps:
            # A draft may have been renamed, and a new folder may hold another program's file.
            with suppress(OSError):
                self._undo_steps.pop()()

    def _check_names(self, paths: Sequence[Path]) -> None:
        input_identities = set(map(_identity, self._inputs)) - {None}
        for path in paths:
            if path in self._drafts:
                raise ZsheetError(messages.WRITTEN_TWICE(path=path))
            try:
                _check_name(path)
                if _identity(path) in input_identities:
                    raise ZsheetError(messages.OUTPUT_IS_INPUT(path=path))
                if path.is_file():
                    # This fails if a spreadsheet holds the file open.
                    path.open("r+b").close()
            except OSError as fault:
                raise _not_written(path, _explain(fault, messages.FILE_LOCKED)) from None

    def _make_if_missing(self, folder: Path) -> None:
        with uninterrupted():
            if not folder.exists():
                # Another run may be making it too.
                folder.mkdir(exist_ok=True)
                self._undo_steps.append(folder.rmdir)
        if not folder.is_dir():
            raise ZsheetError(messages.FOLDER_IS_FILE(folder=folder))

    def _try_writing(self, folder: Path) -> None:
        draft, file = self._open_draft(folder)
        with file:
            # A full disk still takes an empty file.
            file.write(b"\0")
        draft.unlink()

    def _open_draft(self, folder: Path) -> tuple[Path, _DraftFile]:
        draft = _temporary_name(folder)
        with uninterrupted():
            file = _DraftFile(draft, "x")
            # The last is undone first: Windows cannot remove a file that is open.
            self._undo_steps += [draft.unlink, file.close]
        return draft, file

    def _keep_earlier(self, path: Path) -> Path:
        """Give the file at `path` a temporary name from which it can be put back, and return it."""
        kept = _temporary_name(path.parent)
        try:
            # With a second name, it keeps its own until the moment that it is replaced.
            kept.hardlink_to(path)
        except (OSError, NotImplementedError):
            path.rename(kept)
        self._undo_steps.append(partial(_put_back, kept, path))
        return kept


_open_set: ContextVar[FileSet | None] = ContextVar("open_set", default=None)


@contextmanager
def all_or_nothing() -> Iterator[FileSet]:
    """Yield the set that every file written in the block joins. They all appear at its end.

    After an error or a signal to stop, none does. A block within another is part of that one.
    """
    outer = _open_set.get()
    if outer is not None:
        yield outer
        return
    files = FileSet()
    with watching_signals(), tidying_if_ended(files.tidy_up):
        try:
            _open_set.set(files)
            yield files
            files.commit()
        finally:
            with uninterrupted():
                _open_set.set(None)
                files.tidy_up()


def write_whole(writers: Mapping[Path, Writer], inputs: Sequence[Path]) -> list[Path]:
    """Write all the files or none, never over one of `inputs`, and return their paths."""
    with all_or_nothing() as files:
        files.protect(inputs)
        files.write(writers)
    return list(writers)


def _check_name(path: Path) -> None:
    """Raise ZsheetError if `path` is in a missing folder, or is a folder."""
    if not path.parent.is_dir():
        raise ZsheetError(messages.FOLDER_MISSING(path=path, folder=path.parent))
    if path.is_dir():
        raise ZsheetError(messages.OUTPUT_IS_FOLDER(path=path))


def _identity(path: Path) -> tuple[int, int] | None:
    """Return what a file shares with all its other names and links; None if there is no file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino


def _temporary_name(folder: Path) -> Path:
    return folder / f".zsheet-{uuid.uuid4().hex[:12]}.tmp"


def _put_back(kept: Path, path: Path) -> None:
    kept.replace(path)
    # Where both names are of one file, that does nothing.
    kept.unlink(missing_ok=True)


def _fill_draft(draft: _DraftFile, write: Writer, path: Path) -> None:
    """Write a draft and close it. Raise ZsheetError if its disk or the temporary folder fails."""
    try:
        with io.BufferedWriter(draft) as file:
            _run_writer(write, file, draft, path)
    except OSError as fault:
        raise _not_written(path, explain_fault(draft.fault or fault)) from None


def _run_writer(write: Writer, file: BinaryIO, draft: _DraftFile, path: Path) -> None:
    """Run a writer. Raise OSError for a fault of the draft, and ZsheetError for another file's."""
    try:
        write(file)
    except ZsheetError:
        raise
    # A Rust panic is not an Exception.
    except BaseException as fault:
        if draft.fault is None:
            if not isinstance(fault, OSError) and disk_errno(fault) is None:
                raise
            # The writers of workbooks keep each sheet in a temporary file of their own.
            folder = os.environ.get("TMPDIR") or tempfile.tempdir
            raise _not_written(path, explain_temporary_fault(fault, folder)) from None
    if draft.fault is not None:
        raise draft.fault


def _not_written(path: Path, reason: Message) -> ZsheetError:
    return ZsheetError(messages.NOT_WRITTEN(path=path, reason=reason))


def _explain(fault: OSError, if_forbidden: Message) -> Message:
    is_forbidden = isinstance(fault, PermissionError) and disk_errno(fault) is None
    return if_forbidden if is_forbidden else explain_fault(fault)
