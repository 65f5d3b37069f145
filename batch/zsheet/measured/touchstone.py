"""Read a Touchstone file of one or two ports, of version 1 or 2, as S parameters.

scikit-rf 2.3's reader is not used: it scales version 1 Y parameters the wrong way, and needs the
option line's words in one order. The tests check this reader against it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.errors import UnreadableCellError
from zsheet.measured.comments import Comments, read_comments
from zsheet.measured.points import read_points
from zsheet.measured.sections import Sections, split_sections
from zsheet.measured.text import FileLine
from zsheet.messages import measured as messages
from zsheet.messages.message import Message

# For each port, 1 where a parameter gives its voltage from its current, and -1 for the reverse.
_SENSES = {"z": (1, 1), "y": (-1, -1), "h": (1, -1), "g": (-1, 1)}


class Touchstone(NamedTuple):
    """A file's S parameters, with its points in the order in which they are written."""

    hertz: Floats
    # Axes: frequency, to port, from port.
    matrices: Complexes
    references_ohm: tuple[float, ...]
    # Port 1's impedances, if the data are relative to those in comments and not to the reference.
    port_ohm: Complexes | None
    has_power_waves: bool
    # Signs that the data may not be what they were read as.
    doubts: list[Message]
    sections: Sections


def read_touchstone(lines: Sequence[FileLine], ports_in_name: int) -> Touchstone:
    """Return a file's S parameters, whichever kind it holds, or raise UnreadableCellError.

    `ports_in_name` is 2 for an .s2p file, and 0 for one whose name does not say.
    """
    sections = split_sections(lines)
    comments = read_comments(lines)
    hertz, matrices = read_points(sections, ports_in_name)
    references_ohm = sections.port_references_ohm(matrices.shape[1])
    if sections.options.parameter != "s":
        matrices = _to_scattering(matrices, sections, references_ohm)
    doubts = list(_data_doubts(sections, comments, matrices))
    port_ohm = None
    if _uses_port_impedances(comments, sections.stated_ohm, references_ohm[0]):
        port_ohm = _port_impedances(comments, sections.options.parameter, len(hertz))
    else:
        doubts += _reference_doubts(comments, references_ohm[0])
    return Touchstone(
        hertz, matrices, references_ohm, port_ohm, comments.has_power_waves, doubts, sections
    )


def _to_scattering(
    matrices: Complexes, sections: Sections, references_ohm: Sequence[float]
) -> Complexes:
    """Return the S matrices of Z, Y, H or G matrices: ±(m - 1)/(m + 1), with m normalised."""
    parameter = sections.options.parameter
    port_count = len(references_ohm)
    if parameter in ("h", "g") and port_count == 1:
        raise UnreadableCellError(messages.NEEDS_TWO_PORTS(parameter=parameter.upper()))
    if sections.keywords and "version" not in sections.keywords:
        raise UnreadableCellError(messages.NO_VERSION)
    senses = np.array(_SENSES[parameter][:port_count])
    # Version 1 is normalised already: each V is divided by √R, and each I multiplied by it.
    if sections.is_version_2:
        scales = np.array(references_ohm) ** (-senses / 2)
        matrices = matrices * np.outer(scales, scales)
    identity = np.eye(port_count)
    return np.asarray(np.diag(senses) @ (identity - 2 * inverse(matrices + identity)))


def inverse(matrices: Complexes) -> Complexes:
    """Return each matrix's inverse. Unlike numpy's, a singular one spoils only its own point."""
    if matrices.shape[1] == 1:
        return np.asarray(1 / matrices)
    (a, b), (c, d) = matrices.transpose(1, 2, 0)
    return np.asarray((np.array([[d, -b], [-c, a]]) / (a * d - b * c)).transpose(2, 0, 1))


def _data_doubts(sections: Sections, comments: Comments, matrices: Complexes) -> Iterator[Message]:
    """Yield a warning for each sign that the data are not what they were read as."""
    point_count, port_count, _ = matrices.shape
    for number in sections.other_option_lines:
        yield messages.SECOND_OPTION_LINE(line=number)
    if not sections.has_option_line:
        yield messages.NO_OPTION_LINE
    if sections.frequency_count not in (0, point_count):
        yield messages.POINT_COUNT_DIFFERS(count=point_count, stated=sections.frequency_count)
    if port_count == 1 and comments.names_only_transmission:
        yield messages.NAMES_TRANSMISSION


def _reference_doubts(comments: Comments, reference_ohm: float) -> Iterator[Message]:
    """Yield a warning if the comments cast doubt on the reference that the data are read on."""
    if comments.is_renormalised is False and not len(comments.port_impedances_ohm):
        yield messages.NO_PORT_IMPEDANCE(ohm=reference_ohm)
    if comments.is_renormalised is None and _has_other_impedances(comments, reference_ohm):
        yield messages.PORT_IMPEDANCES_IGNORED(ohm=reference_ohm)


def _has_other_impedances(comments: Comments, reference_ohm: float) -> bool:
    return not np.allclose(comments.port_impedances_ohm, reference_ohm, rtol=1e-6)


def _uses_port_impedances(
    comments: Comments, stated_ohm: tuple[float, ...] | None, reference_ohm: float
) -> bool:
    """Return whether the data are relative to impedances in comments, and not to the reference.

    They are if a comment says so, or if no comment says and the file states no reference.
    """
    analyser_ohm = comments.analyser_port_ohm
    if analyser_ohm is not None and not np.isclose(analyser_ohm, reference_ohm):
        raise UnreadableCellError(messages.PORT_DIFFERS)
    if stated_ohm == () and not len(comments.port_impedances_ohm):
        raise UnreadableCellError(messages.R_WITHOUT_NUMBER)
    if not _has_other_impedances(comments, reference_ohm):
        return False
    if comments.is_renormalised and not stated_ohm:
        raise UnreadableCellError(messages.RENORMALISED_TO_WHAT)
    if comments.is_renormalised is None:
        return not stated_ohm
    return not comments.is_renormalised


def _port_impedances(comments: Comments, parameter: str, point_count: int) -> Complexes:
    """Return port 1's impedance, for all the points or for each, or raise UnreadableCellError."""
    port_ohm = comments.port_impedances_ohm
    if parameter != "s":
        raise UnreadableCellError(messages.UNKNOWN_SCALE(parameter=parameter.upper()))
    if (count := len(port_ohm)) not in (1, point_count):
        raise UnreadableCellError(messages.PORT_IMPEDANCE_COUNT(points=point_count, count=count))
    if not (np.isfinite(port_ohm) & (port_ohm != 0) & (port_ohm.real >= 0)).all():
        raise UnreadableCellError(messages.BAD_PORT_IMPEDANCE)
    return port_ohm
