"""From a Touchstone file of one part to its S matrices."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.core.formatting import counted
from zsheet.errors import UnreadableCellError
from zsheet.measured.comments import read_comments
from zsheet.measured.files import EXTENSION, TOUCHSTONE_START, read_bytes
from zsheet.measured.points import read_points
from zsheet.measured.reflection import SENSES
from zsheet.measured.sections import Sections, split_sections
from zsheet.measured.text import FileLine, split_lines
from zsheet.measured.touchstone import (
    data_doubts,
    normalised_parameters,
    reference_doubts,
    uses_port_impedances,
)

_SAVE_AGAIN = "save the part's S parameters again, on 50 Ω, as an .s2p or .s1p file"


class Scattering(NamedTuple):
    """A file's S parameters, on one resistance at every port."""

    # Rising, and above 0.
    hertz: Floats
    # Axes: frequency, to port, from port.
    matrices: Complexes
    reference_ohm: float
    # Signs that the data may not be what they were read as.
    doubts: list[str]
    # What was mended.
    notes: list[str]


def read_scattering(path: Path) -> Scattering:
    """Return the S parameters in a file of one or two ports, or raise UnreadableCellError."""
    lines = split_lines(read_bytes(path))
    extension = EXTENSION.fullmatch(path.suffix.lower())
    first_text = next((line.text for line in lines if line.text), "")
    if not extension and not TOUCHSTONE_START.match(first_text):
        raise UnreadableCellError(
            "it is not a Touchstone file; if it holds a part, save that as an .s2p or .s1p file"
        )
    try:
        # A value that is not finite is refused by its point.
        with np.errstate(all="ignore"):
            return _parse(lines, int(extension[1]) if extension else 0)
    except UnreadableCellError as fault:
        raise UnreadableCellError(_for_a_part(str(fault))) from None


def _for_a_part(message: str) -> str:
    """Return a message of the load reader, with a remedy that suits a part."""
    reason, _, remedy = message.rpartition("; ")
    return f"{reason}; {_SAVE_AGAIN}" if "load" in remedy else message


def _parse(lines: Sequence[FileLine], ports_in_name: int) -> Scattering:
    sections = split_sections(lines)
    if sections.warnings:
        # It has a second option line, so some of its points would be misread.
        raise UnreadableCellError(sections.warnings[0])
    hertz, matrices = read_points(sections, ports_in_name)
    if sections.keywords.get("twoportdataorder") != "12_21":
        # The points are read row by row, but S21 comes before S12.
        matrices = matrices.transpose(0, 2, 1)

    comments = read_comments(lines)
    references_ohm = sections.port_references_ohm(matrices.shape[1])
    reference_ohm = references_ohm[0]
    if uses_port_impedances(comments, sections.stated_ohm, reference_ohm):
        raise UnreadableCellError(
            f"its data are relative to port impedances in its comments; {_SAVE_AGAIN}"
        )
    doubts = data_doubts(sections, comments, matrices) + reference_doubts(comments, reference_ohm)
    if sections.options.parameter != "s":
        matrices = _to_scattering(matrices, sections, references_ohm)
    if references_ohm[-1] != reference_ohm:
        matrices = _on_first_reference(matrices, references_ohm)
    return _by_rising_frequency(Scattering(hertz, matrices, reference_ohm, doubts, []))


def _to_scattering(
    matrices: Complexes, sections: Sections, references_ohm: Sequence[float]
) -> Complexes:
    """Return the S matrices of Z, Y, H or G matrices: ±(m - 1)/(m + 1), with m normalised."""
    port_count = len(references_ohm)
    matrices = normalised_parameters(matrices, sections, references_ohm)
    identity = np.eye(port_count)
    senses = np.diag(SENSES[sections.options.parameter][:port_count])
    return np.asarray(senses @ (identity - 2 * _inverse(matrices + identity)))


def _inverse(matrices: Complexes) -> Complexes:
    """Return each matrix's inverse. Unlike numpy's, a singular one spoils only its own point."""
    if matrices.shape[1] == 1:
        return np.asarray(1 / matrices)
    (a, b), (c, d) = matrices.transpose(1, 2, 0)
    return np.asarray((np.array([[d, -b], [-c, a]]) / (a * d - b * c)).transpose(2, 0, 1))


def _on_first_reference(matrices: Complexes, references_ohm: Sequence[float]) -> Complexes:
    """Return a two-port's S matrices with port 2 on the same resistance as port 1."""
    first_ohm, second_ohm = references_ohm
    step = (first_ohm - second_ohm) / (first_ohm + second_ohm)
    steps = np.diag([0, step])
    scales = np.array([1, np.sqrt(1 - step**2)])
    unscaled = (matrices - steps) @ _inverse(np.eye(2) - steps @ matrices)
    return np.asarray(unscaled * np.outer(1 / scales, scales))


def _by_rising_frequency(read: Scattering) -> Scattering:
    """Return the points above 0 Hz in order, with the first of any that is repeated."""
    is_finite = np.isfinite(read.hertz) & np.isfinite(read.matrices).all(axis=(1, 2))
    is_kept = read.hertz != 0
    is_faulty = is_kept & ~(is_finite & (read.hertz > 0))
    if is_faulty.any():
        raise UnreadableCellError(
            f"its point {is_faulty.argmax() + 1} has a negative frequency or no finite "
            "S parameters; mend or delete that point"
        )
    notes = []
    if not is_kept.all():
        notes.append("its point at 0 Hz is dropped")
    hertz, first_points = np.unique(read.hertz[is_kept], return_index=True)
    repeat_count = int(is_kept.sum()) - len(hertz)
    if repeat_count:
        notes.append(f"it has {counted(repeat_count, 'repeated point')}, and the first is used")
    return read._replace(hertz=hertz, matrices=read.matrices[is_kept][first_points], notes=notes)
