"""Read a load from a Touchstone file of one or two ports, of version 1 or 2.

scikit-rf's reader is not used: it scales version 1 Y parameters the wrong way, and needs the
option line's words in one order.
"""

from collections.abc import Sequence

import numpy as np

from zsheet.core.arrays import Complexes
from zsheet.core.formatting import counted, with_unit
from zsheet.design.requirements import LoadFile
from zsheet.errors import UnreadableCellError
from zsheet.measured.comments import Comments, read_comments
from zsheet.measured.points import read_points
from zsheet.measured.reflection import measured_load, normalised, rereferenced, s11_of_normalised
from zsheet.measured.sections import Sections, split_sections
from zsheet.measured.text import FileLine

# Analysers write 0, or -200 dB, for a parameter that they did not measure.
_UNMEASURED = 1e-9
_EXPORT_AGAIN = "export its S parameters again, renormalised to 50 Ω"


def read_touchstone(lines: Sequence[FileLine], ports_in_name: int) -> LoadFile:
    """Return the load at a file's first port, or raise UnreadableCellError.

    `ports_in_name` is 2 for an .s2p file, and 0 for one whose name does not say.
    """
    sections = split_sections(lines)
    comments = read_comments(lines)
    hertz, matrices = read_points(sections, ports_in_name)
    port_count = matrices.shape[1]
    references_ohm = sections.port_references_ohm(port_count)
    reference_ohm = references_ohm[0]
    s11 = _s11(matrices, sections, references_ohm)

    notes = []
    warnings = [*sections.warnings, *data_doubts(sections, comments, matrices)]
    if uses_port_impedances(comments, sections.stated_ohm, reference_ohm):
        port_ohm = _port_impedances(comments, sections.options.parameter, len(hertz))
        reference_ohm = float(np.median(np.abs(port_ohm)))
        s11 = rereferenced(s11, port_ohm, reference_ohm, comments.has_power_waves)
        notes.append(_port_impedance_note(comments))
        termination = "its own impedance"
    else:
        warnings += reference_doubts(comments, reference_ohm)
        termination = with_unit(references_ohm[-1], "Ω")
    if port_count == 2:
        notes.append(
            f"the load file has two ports; the load is its S11, with port 2 ending in {termination}"
        )
    return LoadFile(measured_load(hertz, s11, reference_ohm), notes, warnings)


def _s11(matrices: Complexes, sections: Sections, references_ohm: Sequence[float]) -> Complexes:
    """Return S11 on the file's references, from whichever parameters it holds."""
    parameter = sections.options.parameter
    if parameter == "s":
        largest = np.abs(matrices).max(axis=0)
        if largest[0, 0] < _UNMEASURED < largest[-1, -1]:
            raise UnreadableCellError(
                "its S11 is empty, and only S22 was measured; save that as an .s1p file"
            )
        return matrices[:, 0, 0]
    matrices = normalised_parameters(matrices, sections, references_ohm)
    return s11_of_normalised(matrices, parameter)


def normalised_parameters(
    matrices: Complexes, sections: Sections, references_ohm: Sequence[float]
) -> Complexes:
    """Return a file's Z, Y, H or G matrices on its references, or raise UnreadableCellError."""
    parameter = sections.options.parameter
    if parameter in ("h", "g") and len(references_ohm) == 1:
        raise UnreadableCellError(
            f"{parameter.upper()} parameters need two ports; save its S parameters"
        )
    if sections.keywords and "version" not in sections.keywords:
        raise UnreadableCellError(
            "it has keywords but no [Version], which tells whether its values are normalised; "
            "add that line, or save its S parameters"
        )
    # Those of version 1 are normalised already.
    if sections.is_version_2:
        return normalised(matrices, parameter, references_ohm)
    return matrices


def data_doubts(sections: Sections, comments: Comments, matrices: Complexes) -> list[str]:
    """Return a warning for each sign that the data are not what they were read as."""
    point_count, port_count, _ = matrices.shape
    doubts = []
    if not sections.has_option_line:
        doubts.append(
            "it has no option line, so it is read as # GHz S MA R 50; add the one that is true"
        )
    if sections.frequency_count not in (0, point_count):
        doubts.append(
            f"it has {counted(point_count, 'point')}, but its [Number of Frequencies] is "
            f"{sections.frequency_count:,}; check that the file is whole"
        )
    if port_count == 1 and comments.names_only_transmission:
        doubts.append(
            "its comments name a transmission, such as S21; check that it holds a reflection"
        )
    return doubts


def _has_other_impedances(comments: Comments, reference_ohm: float) -> bool:
    return not np.allclose(comments.port_impedances_ohm, reference_ohm, rtol=1e-6)


def uses_port_impedances(
    comments: Comments, stated_ohm: tuple[float, ...] | None, reference_ohm: float
) -> bool:
    """Return whether the data are relative to impedances in comments, and not to the reference.

    They are if a comment says so, or if no comment says and the file states no reference.
    """
    analyser_ohm = comments.analyser_port_ohm
    if analyser_ohm is not None and not np.isclose(analyser_ohm, reference_ohm):
        raise UnreadableCellError(
            f"a comment gives port 1 another impedance than its reference; {_EXPORT_AGAIN}"
        )
    if stated_ohm == () and not len(comments.port_impedances_ohm):
        raise UnreadableCellError(
            "its option line has no resistance after the R; add it, as in # MHz S RI R 50"
        )
    if not _has_other_impedances(comments, reference_ohm):
        return False
    if comments.is_renormalised and not stated_ohm:
        raise UnreadableCellError(
            "it was renormalised, but does not state to what; add that to its option line, as R 50"
        )
    if comments.is_renormalised is None:
        return not stated_ohm
    return not comments.is_renormalised


def _port_impedances(comments: Comments, parameter: str, point_count: int) -> Complexes:
    """Return port 1's impedance, for all the points or for each, or raise UnreadableCellError."""
    port_ohm = comments.port_impedances_ohm
    if parameter != "s":
        raise UnreadableCellError(
            f"it has port impedances in comments, so the scale of its {parameter.upper()} "
            f"parameters is unknown; {_EXPORT_AGAIN}"
        )
    if len(port_ohm) not in (1, point_count):
        raise UnreadableCellError(
            f"it has {counted(point_count, 'point')} but {len(port_ohm):,} Port Impedance "
            f"comments; {_EXPORT_AGAIN}"
        )
    if not (np.isfinite(port_ohm) & (port_ohm != 0) & (port_ohm.real >= 0)).all():
        raise UnreadableCellError(f"a Port Impedance comment is 0 or negative; {_EXPORT_AGAIN}")
    return port_ohm


def _port_impedance_note(comments: Comments) -> str:
    note = "the load file is read on the port impedances in its comments"
    if not comments.port_impedances_ohm.imag.any():
        return note
    # The two definitions differ only on a complex impedance.
    return f"{note}, as {'power' if comments.has_power_waves else 'travelling'} waves"


def reference_doubts(comments: Comments, reference_ohm: float) -> list[str]:
    """Return a warning if the comments cast doubt on the reference that the data are read on."""
    read_as = f"so it is read on {with_unit(reference_ohm, 'Ω')}"
    if comments.is_renormalised is False and not len(comments.port_impedances_ohm):
        return [
            f"it is not renormalised and gives no port impedance, {read_as}; "
            f"if the port's is another, {_EXPORT_AGAIN}"
        ]
    if comments.is_renormalised is None and _has_other_impedances(comments, reference_ohm):
        return [
            f"its comments give other port impedances, but it states a reference, {read_as}; "
            "if they are the true ones, add the line !Data is not renormalized"
        ]
    return []
