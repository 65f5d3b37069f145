"""Read the folder that `--kit` names, and say what became of each file."""

import os
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from zsheet.core.formatting import with_unit
from zsheet.core.wording import render
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.inventory.kit.identify import Identified, identify
from zsheet.io.book import KitFolder
from zsheet.measured.scattering import read_scattering
from zsheet.messages import measured as messages
from zsheet.messages.message import Voice
from zsheet.network.elements import UNITS
from zsheet.parts.kit import KitPart

_MOST_FILES = 2_000


class _KitLine(NamedTuple):
    """A line of `KIT_FILES`."""

    file: str
    left_out: str = ""
    kind: str = ""
    value: float = float("nan")
    label: str = ""
    mounting: str = ""
    from_hz: float = float("nan")
    to_hz: float = float("nan")
    self_resonance_hz: float = float("nan")
    note: str = ""


def read_kit(folder: Path, voice: Voice) -> KitFolder:
    """Return the parts in a folder and its sub-folders. Raise ZsheetError if there are none."""
    paths = _list_files(folder)
    parts = []
    lines = []
    left_out = []
    files_by_name: dict[str, str] = {}
    for path in paths:
        file = _printable(path.relative_to(folder).as_posix())
        try:
            identified = _read_part(path)
            name = identified.part.name.casefold()
            if name in files_by_name:
                raise UnreadableCellError(messages.NAME_TAKEN(file=files_by_name[name]))
        except UnreadableCellError as fault:
            left_out.append((file, fault.message))
            lines.append(_KitLine(file, left_out=render(fault.message, voice)))
            continue
        files_by_name[name] = file
        parts.append(identified.part)
        lines.append(_line_of(file, identified, voice))
    if not parts:
        file, reason = left_out[0]
        raise ZsheetError(messages.KIT_WITHOUT_PARTS(folder=str(folder), file=file, reason=reason))
    return KitFolder(parts, pd.DataFrame(lines), list(filter(os.path.isfile, paths)))


def read_part_file(path: Path) -> KitPart:
    """Return the part in one file, or raise UnreadableCellError with the reason why it has none."""
    if not os.path.lexists(path):
        raise UnreadableCellError(messages.NO_FILE(path=str(path)))
    return _read_part(path).part


def _list_files(folder: Path) -> list[Path]:
    """Return the files that are not hidden, and any sub-folder that cannot be entered, in order."""
    # Unlike the methods of Path, these tests raise no error where permission is denied.
    if not os.path.isdir(folder):  # noqa: PTH112
        raise ZsheetError(messages.KIT_NOT_A_FOLDER(folder=str(folder)))
    paths: list[Path] = []
    faults: list[OSError] = []
    for parent, folder_names, file_names in os.walk(folder, onerror=faults.append):
        folder_names[:] = [name for name in folder_names if not name.startswith(".")]
        # A link to a folder is not followed, as it may lead in a circle.
        links = [name for name in folder_names if Path(parent, name).is_symlink()]
        paths += [Path(parent, name) for name in file_names + links if not name.startswith(".")]
        if len(paths) > _MOST_FILES:
            raise ZsheetError(messages.KIT_TOO_LARGE(folder=str(folder), most=_MOST_FILES))
    paths += [Path(fault.filename) for fault in faults]
    if paths == [folder]:
        raise ZsheetError(messages.KIT_UNREADABLE(folder=str(folder)))
    if not paths:
        raise ZsheetError(messages.KIT_EMPTY(folder=str(folder)))
    return sorted(paths, key=lambda path: (path.as_posix().casefold(), path.as_posix()))


def _printable(name: str) -> str:
    """Return a file's name with a mark for any byte that is not text."""
    return name.encode(errors="replace").decode()


def _read_part(path: Path) -> Identified:
    """Return the part in a file, or raise UnreadableCellError with the reason why it has none."""
    if not os.path.isfile(path):  # noqa: PTH113
        raise UnreadableCellError(messages.NOT_A_FILE)
    read = read_scattering(path)
    try:
        identified = identify(_printable(path.stem), read.hertz, read.matrices, read.reference_ohm)
    except UnreadableCellError as fault:
        reason = fault.message
        # What was assumed in reading it may be the true cause.
        for doubt in read.doubts:
            reason = messages.WITH_DOUBT(reason=reason, doubt=doubt)
        raise UnreadableCellError(reason) from None
    return identified._replace(notes=read.doubts + read.notes + identified.notes)


def _line_of(file: str, identified: Identified, voice: Voice) -> _KitLine:
    part = identified.part
    return _KitLine(
        file=file,
        kind=part.kind.value,
        value=part.value,
        label=with_unit(part.value, UNITS[part.kind]),
        mounting=identified.mounting,
        from_hz=float(part.hertz[0]),
        to_hz=float(part.hertz[-1]),
        self_resonance_hz=part.self_resonance_hz,
        note=" ".join(render(note, voice) for note in identified.notes),
    )
