"""From the lines of a Touchstone file's network data to a matrix for each frequency."""

from collections.abc import Sequence

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Ints
from zsheet.errors import UnreadableCellError
from zsheet.measured.sections import Sections
from zsheet.measured.text import FileLine, read_numbers, split_fields
from zsheet.messages import measured as messages

# A frequency, and a pair of numbers for each parameter.
_PORTS_BY_WIDTH = {3: 1, 9: 2}
_NOISE_WIDTH = 5
# For S11, S12, S21 and S22 in turn, its place in a point.
_BY_ROWS = (0, 1, 2, 3)
_BY_COLUMNS = (0, 2, 1, 3)
_TRIANGULAR = (0, 1, 1, 2)


def read_points(sections: Sections, ports_in_name: int) -> tuple[Floats, Complexes]:
    """Return the frequencies in hertz, and the matrices. Axes: frequency, to port, from port.

    `ports_in_name` is 2 for an .s2p file, and 0 for one whose name does not say.
    """
    if (stated_ports := sections.port_count or ports_in_name) > 2:
        raise UnreadableCellError(messages.TOO_MANY_PORTS(ports=stated_ports))
    numbers = read_numbers((line, split_fields(line.text)) for line in sections.data)
    if not numbers:
        raise UnreadableCellError(messages.NO_DATA)
    # Some programs give every file the same extension, so the data are believed before the name.
    port_count = sections.port_count or _PORTS_BY_WIDTH.get(len(numbers[0])) or ports_in_name or 1
    order: tuple[int, ...] = (0,)
    if port_count == 2:
        full = _BY_ROWS if sections.keywords.get("twoportdataorder") == "12_21" else _BY_COLUMNS
        order = _TRIANGULAR if sections.is_triangular else full
    width = 1 + 2 * len(set(order))
    may_have_noise = port_count == 2 and not sections.is_version_2
    points = np.array(_gather_points(sections.data, numbers, width, may_have_noise))
    options = sections.options
    values = _as_complex(points[:, 1::2], points[:, 2::2], options.form)
    return points[:, 0] * options.unit_hz, values[:, order].reshape(-1, port_count, port_count)


def rising_points(hertz: Floats, values: Complexes, drops_dc: bool = False) -> Ints:
    """Return the index of the first point at each frequency, from the lowest up.

    Raise UnreadableCellError if a point has a negative frequency, or is not finite.
    """
    is_kept = (hertz != 0) | (not drops_dc)
    is_finite = np.isfinite(hertz) & np.isfinite(values).reshape(len(hertz), -1).all(axis=1)
    is_faulty = is_kept & ~(is_finite & (hertz >= 0))
    if is_faulty.any():
        raise UnreadableCellError(messages.BAD_POINT(point=int(is_faulty.argmax()) + 1))
    _, first_points = np.unique(hertz, return_index=True)
    return np.asarray(first_points[is_kept[first_points]])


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
            raise UnreadableCellError(
                messages.WRONG_POINT_WIDTH(line=line.number, count=len(own_numbers), needed=width)
            )
        points.append(point)
    return points


def _check_is_noise(
    lines: Sequence[FileLine], numbers: Sequence[list[float]], first: FileLine
) -> None:
    """Raise UnreadableCellError unless every line from `first` on is one of noise data."""
    for line, own_numbers in zip(lines, numbers, strict=True):
        if line.number > first.number and len(own_numbers) != _NOISE_WIDTH:
            raise UnreadableCellError(messages.AFTER_NOISE(line=line.number, first=first.number))


def _as_complex(first: Floats, second: Floats, form: str) -> Complexes:
    """Return the values of pairs of numbers. Axes: frequency, parameter."""
    if form == "ri":
        return np.asarray(first + 1j * second)
    if form == "ma" and (first[:, 0] < 0).any():
        raise UnreadableCellError(messages.NEGATIVE_MAGNITUDE)
    magnitude = 10 ** (first / 20) if form == "db" else first
    return np.asarray(magnitude * np.exp(1j * np.radians(second)))
