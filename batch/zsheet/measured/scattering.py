"""Read the S matrices of one part, on one reference resistance, from its Touchstone file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.errors import UnreadableCellError
from zsheet.measured.files import EXTENSION, TOUCHSTONE_START, read_bytes
from zsheet.measured.points import rising_points
from zsheet.measured.text import split_lines
from zsheet.measured.touchstone import inverse, read_touchstone
from zsheet.messages import measured as messages
from zsheet.messages.message import Message


class Scattering(NamedTuple):
    """A file's S parameters, on one resistance at every port."""

    # Rising, and above 0.
    hertz: Floats
    # Axes: frequency, to port, from port.
    matrices: Complexes
    reference_ohm: float
    # Signs that the data may not be what they were read as.
    doubts: list[Message]
    # What was mended.
    notes: list[Message]


def read_scattering(path: Path) -> Scattering:
    """Return the S parameters in a file of one or two ports, or raise UnreadableCellError."""
    lines = split_lines(read_bytes(path))
    extension = EXTENSION.fullmatch(path.suffix.lower())
    first_text = next((line.text for line in lines if line.text), "")
    if not extension and not TOUCHSTONE_START.match(first_text):
        raise UnreadableCellError(messages.NOT_TOUCHSTONE)
    # A value that is not finite is refused by its point.
    with np.errstate(all="ignore"):
        file = read_touchstone(lines, int(extension[1]) if extension else 0)
        matrices = _on_first_reference(file.matrices, file.references_ohm)
    if others := file.sections.other_option_lines:
        raise UnreadableCellError(messages.SEVERAL_MEASUREMENTS(line=others[0]))
    if file.port_ohm is not None:
        raise UnreadableCellError(messages.PART_ON_PORT_IMPEDANCES)
    kept = rising_points(file.hertz, matrices, drops_dc=True)
    notes = [] if file.hertz.all() else [messages.DC_DROPPED]
    if repeat_count := np.count_nonzero(file.hertz) - len(kept):
        notes.append(messages.REPEATED_POINTS(count=repeat_count))
    return Scattering(file.hertz[kept], matrices[kept], file.references_ohm[0], file.doubts, notes)


def _on_first_reference(matrices: Complexes, references_ohm: Sequence[float]) -> Complexes:
    """Return S matrices with any second port on the same resistance as port 1."""
    first_ohm, second_ohm = references_ohm[0], references_ohm[-1]
    if first_ohm == second_ohm:
        return matrices
    step = (first_ohm - second_ohm) / (first_ohm + second_ohm)
    steps = np.diag([0, step])
    scales = np.array([1, np.sqrt(1 - step**2)])
    unscaled = (matrices - steps) @ inverse(np.eye(2) - steps @ matrices)
    return np.asarray(unscaled * np.outer(1 / scales, scales))
