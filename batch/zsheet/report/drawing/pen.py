"""The symbols of a schematic, and branches made of them.

Coordinates are in pixels, with y downwards.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zsheet.network.elements import Kind
from zsheet.network.topology import Branch, Joined
from zsheet.report.drawing import svg

Point = tuple[float, float]

# What branches in parallel add to their length, in elements, for the wires that join them.
_PARALLEL_EXTRA = 0.25
# The wire at each end of branches in parallel, or of a lattice, before it forks.
LEAD = 8

# The symbols. A resistor and a line are boxes, and an inductor is as long.
_BODY_HALF_LENGTH = 18
_BOX_HALF_WIDTH = 6
_PLATE_HALF_GAP = 4
_PLATE_HALF_WIDTH = 11
_COIL_LOOPS = 4
_COIL_LOOP_LENGTH = 9
_COIL_HEIGHT = 7
_STUB_LENGTH = 24
_STUB_HALF_WIDTH = 5
_DOT_RADIUS = 2.5
_PORT_RADIUS = 3.5
# The arrow across a box, and its head, from the middle of the box.
_ARROW = ((-14, -11), (14, 11), (6, 10), (14, 11), (11, 4))

_TEXT_LINE_HEIGHT = 14


class BranchSize(NamedTuple):
    """The room that a branch takes: along its wire, and beside it."""

    along: float
    beside: float


class Spacing(NamedTuple):
    """The pixels that one element and its labels take, on a level wire and on an upright one."""

    horizontal: BranchSize
    vertical: BranchSize

    def size(self, branch: Branch, vertical: bool = False) -> BranchSize:
        """Return the pixels that a branch takes."""
        element = self.vertical if vertical else self.horizontal
        count = _size_in_elements(branch)
        return BranchSize(count.along * element.along, count.beside * element.beside)


def _size_in_elements(branch: Branch) -> BranchSize:
    """Return how many elements long and wide a branch is."""
    if not isinstance(branch, Joined):
        return BranchSize(1, 1)
    sizes = [_size_in_elements(inner) for inner in branch.branches]
    lengths = [size.along for size in sizes]
    widths = [size.beside for size in sizes]
    if branch.parallel:
        return BranchSize(max(lengths) + _PARALLEL_EXTRA, sum(widths))
    return BranchSize(sum(lengths), max(widths))


def dot(x: float, y: float) -> str:
    """Return the mark of a junction."""
    return svg.circle(x, y, _DOT_RADIUS, "dot")


def port(x: float, y: float) -> str:
    """Return the mark of a terminal, or of a switch's contact."""
    return svg.circle(x, y, _PORT_RADIUS, "port")


class Pen(NamedTuple):
    """Draws a branch on a wire that runs from `origin` to the right, or if `vertical` down.

    Its points are (along, beside): how far along the wire, and how far to the side that has the
    labels and the branches in parallel. That side is above a horizontal wire, unless `below`, and
    to the right of a vertical one.
    """

    # Of each element of the network. A kind of None is a resistance that a switch chooses.
    labels: list[list[str]]
    kinds: list[Kind | None]
    spacing: Spacing
    origin: Point = (0, 0)
    vertical: bool = False
    below: bool = False

    def branch(self, branch: Branch, length: float) -> Iterator[str]:
        """Yield the shapes of a branch that takes up `length` of the wire."""
        if not isinstance(branch, Joined):
            yield from self._symbol(self.kinds[branch], length)
            yield from self._label(self.labels[branch], length / 2)
        elif branch.parallel:
            yield from self._in_parallel(branch, length)
        else:
            yield from self._in_series(branch, length)

    def at(self, x: float, y: float, vertical: bool = False, below: bool = False) -> "Pen":
        """Return the pen on a wire that starts at a point of the picture."""
        return self._replace(origin=(x, y), vertical=vertical, below=below)

    def _point(self, along: float, beside: float = 0) -> Point:
        """Return one of the pen's points as the picture's (x, y)."""
        x, y = self.origin
        if self.vertical:
            return x + beside, y + along
        if self.below:
            return x + along, y + beside
        return x + along, y - beside

    def _moved(self, along: float, beside: float = 0) -> "Pen":
        return self._replace(origin=self._point(along, beside))

    def _path(self, *points: Point, style: str = "wire") -> str:
        return svg.path([self._point(*each) for each in points], style)

    def _in_parallel(self, joined: Joined, length: float) -> Iterator[str]:
        beside = 0.0
        for inner in joined.branches:
            yield self._path((0, 0), (LEAD, 0), (LEAD, beside))
            yield self._path((length, 0), (length - LEAD, 0), (length - LEAD, beside))
            yield from self._moved(LEAD, beside).branch(inner, length - 2 * LEAD)
            beside += self.spacing.size(inner, self.vertical).beside

    def _in_series(self, joined: Joined, length: float) -> Iterator[str]:
        along = 0.0
        for inner in joined.branches:
            own_length = length * _size_in_elements(inner).along / _size_in_elements(joined).along
            yield from self._moved(along).branch(inner, own_length)
            along += own_length

    def _symbol(self, kind: Kind | None, length: float) -> Iterator[str]:
        """Yield an element's symbol in the middle of `length`, and the wire to either side."""
        if kind in (Kind.SHORT_STUB, Kind.OPEN_STUB):
            yield from self._stub(length, is_shorted=kind is Kind.SHORT_STUB)
            return
        half_length = _PLATE_HALF_GAP if kind is Kind.C else _BODY_HALF_LENGTH
        start = length / 2 - half_length
        end = length / 2 + half_length
        yield self._path((0, 0), (start, 0))
        yield self._path((end, 0), (length, 0))
        if kind is Kind.C:
            for plate in (start, end):
                yield self._path((plate, -_PLATE_HALF_WIDTH), (plate, _PLATE_HALF_WIDTH))
        elif kind is Kind.L:
            yield self._coil(start)
        else:
            side = _BOX_HALF_WIDTH
            corners = [(start, -side), (end, -side), (end, side), (start, side)]
            yield self._path(*corners, corners[0], style="cable" if kind is Kind.LINE else "wire")
        if kind is None:
            yield self._moved(length / 2)._path(*_ARROW, style="blade")

    def _coil(self, start: float) -> str:
        """Return a row of half ellipses, each of which is π of `angle`, in eight steps."""
        angle = np.linspace(0, _COIL_LOOPS * np.pi, 8 * _COIL_LOOPS + 1)
        whole_loops = angle // np.pi
        part_of_loop = (1 - np.cos(angle % np.pi)) / 2
        along = start + _COIL_LOOP_LENGTH * (whole_loops + part_of_loop)
        beside = _COIL_HEIGHT * np.abs(np.sin(angle))
        return self._path(*zip(along, beside, strict=True))

    def _stub(self, length: float, is_shorted: bool) -> Iterator[str]:
        """Yield two conductors that leave the wire on the side with no labels."""
        start = length / 2 - _STUB_HALF_WIDTH
        end = length / 2 + _STUB_HALF_WIDTH
        tip = -_STUB_LENGTH
        yield self._path((start, 0), (start, tip), (end, tip), (end, 0), style="stub")
        yield self._path((0, 0), (start, 0), (start, tip))
        yield self._path((length, 0), (end, 0), (end, tip))
        if is_shorted:
            yield self._path((start, tip), (end, tip))
        else:
            for conductor in (start, end):
                yield svg.circle(*self._point(conductor, tip), _DOT_RADIUS, "port")

    def _label(self, lines: list[str], along: float) -> Iterator[str]:
        """Yield the lines of an element's label, clear of its symbol. The first is its name."""
        x, y = self._point(along)
        anchor = "middle"
        if self.vertical:
            x += 16
            anchor = "start"
            first_baseline = y + 4 - _TEXT_LINE_HEIGHT / 2 * (len(lines) - 1)
        elif self.below:
            first_baseline = y + 25
        else:
            first_baseline = y - 1 - _TEXT_LINE_HEIGHT * len(lines)
        for index, words in enumerate(lines):
            style = "ref" if index == 0 else ""
            yield svg.text(x, first_baseline + _TEXT_LINE_HEIGHT * index, words, anchor, style)
