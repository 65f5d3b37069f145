"""From the lines of a Touchstone file's network data to a matrix for each frequency."""

from collections.abc import Sequence

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.core.formatting import counted
from zsheet.errors import UnreadableCellError
from zsheet.measured.sections import Sections
from zsheet.measured.text import FileLine, read_numbers, split_fields

# A frequency, and a pair of numbers for each parameter.
_PORTS_BY_WIDTH = {3: 1, 9: 2}
_NOISE_WIDTH = 5
# For each entry of the matrix in turn, its place in a point. Whether S12 or S21 comes first is left
# to a caller that needs more than S11, which is the same either way.
_ONE_PORT_ORDER = (0,)
_FULL_ORDER = (0, 1, 2, 3)
_TRIANGULAR_ORDER = (0, 1, 1, 2)


def read_points(sections: Sections, ports_in_name: int) -> tuple[Floats, Complexes]:
    """Return the frequencies in hertz, and the matrices. Axes: frequency, port, port.

    `ports_in_name` is 2 for an .s2p file, and 0 for one whose name does not say.
    """
    _check_port_count(sections.port_count or ports_in_name)
    numbers = read_numbers((line, split_fields(line.text)) for line in sections.data)
    if not numbers:
        raise UnreadableCellError("it holds no data; save the load's reflection as an .s1p file")
    # Some programs give every file the same extension, so the data are believed before the name.
    port_count = sections.port_count or _PORTS_BY_WIDTH.get(len(numbers[0])) or ports_in_name or 1
    order: tuple[int, ...] = _ONE_PORT_ORDER
    if port_count == 2:
        order = _TRIANGULAR_ORDER if sections.is_triangular else _FULL_ORDER
    width = 1 + 2 * len(set(order))
    may_have_noise = port_count == 2 and not sections.is_version_2
    points = np.array(_gather_points(sections.data, numbers, width, may_have_noise))
    options = sections.options
    values = _as_complex(points[:, 1::2], points[:, 2::2], options.form)
    return points[:, 0] * options.unit_hz, values[:, order].reshape(-1, port_count, port_count)


def _check_port_count(port_count: int) -> None:
    if port_count > 2:
        raise UnreadableCellError(
            f"it has {port_count} ports; save the load's reflection alone, as an .s1p file"
        )


def _gather_points(
    lines: Sequence[FileLine], numbers: Sequence[list[float]], width: int, may_have_noise: bool
) -> list[list[float]]:
    """Return each point's numbers. A point starts a line, and may run on over the next ones."""
    points: list[list[float]] = []
    remaining = iter(zip(lines, numbers, strict=True))
    for line, own_numbers in remaining:
        # In version 1, only a frequency that does not rise marks the start of the noise data.
        does_not_rise = bool(points and own_numbers) and own_numbers[0] <= points[-1][0]
        if may_have_noise and does_not_rise and len(own_numbers) == _NOISE_WIDTH:
            _check_is_noise(lines, numbers, line)
            break
        point = list(own_numbers)
        while len(point) < width and (following := next(remaining, None)):
            point += following[1]
        if len(point) != width:
            raise line.fault(
                f"has {counted(len(own_numbers), 'number')}, where a point needs {width}; "
                "mend that line, or save the load again as an .s1p file"
            )
        points.append(point)
    return points


def _check_is_noise(
    lines: Sequence[FileLine], numbers: Sequence[list[float]], first: FileLine
) -> None:
    """Raise UnreadableCellError unless every line from `first` on is one of noise data."""
    for line, own_numbers in zip(lines, numbers, strict=True):
        if line.number > first.number and len(own_numbers) != _NOISE_WIDTH:
            raise line.fault(f"follows the noise data of line {first.number}; mend one of them")


def _as_complex(first: Floats, second: Floats, form: str) -> Complexes:
    """Return the values of pairs of numbers. Axes: frequency, parameter."""
    if form == "ri":
        return np.asarray(first + 1j * second)
    if form == "ma" and (first[:, 0] < 0).any():
        raise UnreadableCellError(
            "it has a negative magnitude, so its numbers are not magnitudes and angles; "
            "put RI or DB in its option line, as in # MHz S RI R 50"
        )
    magnitude = 10 ** (first / 20) if form == "db" else first
    return np.asarray(magnitude * np.exp(1j * np.radians(second)))
