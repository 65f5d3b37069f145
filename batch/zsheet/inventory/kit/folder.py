"""Read the folder that `--kit` names, and say what became of each file."""

import os
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from zsheet.core.formatting import with_unit
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.inventory.kit.identify import Identified, identify
from zsheet.measured.scattering import read_scattering
from zsheet.network.elements import UNITS
from zsheet.parts.kit import KitPart

_MOST_FILES = 2_000
_WHAT_IT_TAKES = "a folder of Touchstone files (.s2p or .s1p), each of one inductor or capacitor"


class KitFolder(NamedTuple):
    """What was found in a kit's folder."""

    parts: list[KitPart]
    # A line for each file, with the columns of `KIT_FILES`.
    lines: pd.DataFrame
    # Every file that was read, whether or not it gave a part.
    paths: list[Path]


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


def read_kit(folder: Path) -> KitFolder:
    """Return the parts in a folder and its sub-folders. Raise ZsheetError if there are none."""
    paths = _list_files(folder)
    parts = []
    lines = []
    files_by_name: dict[str, str] = {}
    for path in paths:
        file = _printable(path.relative_to(folder).as_posix())
        try:
            identified = _read_part(path)
        except UnreadableCellError as reason:
            lines.append(_KitLine(file, left_out=str(reason)))
            continue
        name = identified.part.name.casefold()
        if name in files_by_name:
            clash = f"its name is taken by {files_by_name[name]}; rename one of them"
            lines.append(_KitLine(file, left_out=clash))
            continue
        files_by_name[name] = file
        parts.append(identified.part)
        lines.append(_line_of(file, identified))
    if not parts:
        raise ZsheetError(
            f"--kit: no file in {folder} gives a part. {lines[0].file} is left out because "
            f"{lines[0].left_out}"
        )
    return KitFolder(parts, pd.DataFrame(lines), list(filter(os.path.isfile, paths)))


def read_part_file(path: Path) -> KitPart | str:
    """Return the part in one file, or the reason why it has none."""
    if not os.path.lexists(path):
        return f"there is no file {path}; give its path from the sheet's folder"
    try:
        return _read_part(path).part
    except UnreadableCellError as reason:
        return str(reason)


def _list_files(folder: Path) -> list[Path]:
    """Return the files that are not hidden, and any sub-folder that cannot be entered, in order."""
    # Unlike the methods of Path, these tests raise no error where permission is denied.
    if not os.path.isdir(folder):  # noqa: PTH112
        raise ZsheetError(f"--kit: {folder} is not a folder; give {_WHAT_IT_TAKES}")
    paths: list[Path] = []
    faults: list[OSError] = []
    for parent, folder_names, file_names in os.walk(folder, onerror=faults.append):
        folder_names[:] = [name for name in folder_names if not name.startswith(".")]
        # A link to a folder is not followed, as it may lead in a circle.
        links = [name for name in folder_names if Path(parent, name).is_symlink()]
        paths += [Path(parent, name) for name in file_names + links if not name.startswith(".")]
        if len(paths) > _MOST_FILES:
            raise ZsheetError(
                f"--kit: {folder} has more than {_MOST_FILES:,} files; "
                "give a folder with only the parts that you have"
            )
    paths += [Path(fault.filename) for fault in faults]
    if paths == [folder]:
        raise ZsheetError(f"--kit: {folder} cannot be read; check its permissions")
    if not paths:
        raise ZsheetError(f"--kit: {folder} has no files; give {_WHAT_IT_TAKES}")
    return sorted(paths, key=lambda path: (path.as_posix().casefold(), path.as_posix()))


def _printable(name: str) -> str:
    """Return a file's name with a mark for any byte that is not text."""
    return name.encode(errors="replace").decode()


def _read_part(path: Path) -> Identified:
    """Return the part in a file, or raise UnreadableCellError with the reason why it has none."""
    if not os.path.isfile(path):  # noqa: PTH113
        raise UnreadableCellError(
            "it is a link to a folder or to nothing, or cannot be opened; "
            "copy the files themselves into the kit's folder"
        )
    read = read_scattering(path)
    try:
        identified = identify(_printable(path.stem), read.hertz, read.matrices, read.reference_ohm)
    except UnreadableCellError as reason:
        # What was assumed in reading it may be the true cause.
        raise UnreadableCellError(". Also, ".join([str(reason), *read.doubts])) from None
    return identified._replace(notes=read.doubts + read.notes + identified.notes)


def _line_of(file: str, identified: Identified) -> _KitLine:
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
        note="; ".join(identified.notes),
    )
