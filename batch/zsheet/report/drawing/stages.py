"""The drawing of one stage, between a top and a bottom wire.

Coordinates are in pixels, with y downwards.
"""

from collections.abc import Iterator
from typing import NamedTuple

from zsheet.network.elements import Kind
from zsheet.network.notation import turns_text
from zsheet.network.topology import Branch, Form, Stage
from zsheet.report.drawing import svg
from zsheet.report.drawing.pen import LEAD, Pen, Spacing, dot

# How far from the start of its stage a shunt arm stands, and from each end a T's bridge.
SHUNT_INSET = 14
_BRIDGE_INSET = 6
_TRANSFORMER_WIDTH = 90
_TRANSFORMER_LABEL_HEIGHT = 26
# From the middle to each winding, and to each line of the core.
_WINDING_OFFSET = 14
_CORE_OFFSET = 2
# Above the bottom wire, a lattice's cross arms change sides between these two heights.
_CROSSING_TOP = 50
_CROSSING_BOTTOM = 12


class StageRoom(NamedTuple):
    """The room that a stage takes, in pixels."""

    width: float
    # Its height above the top wire, and the least distance between the two wires.
    above: float
    gap: float


def stage_room(stage: Stage, spacing: Spacing) -> StageRoom:
    """Return the room that a stage needs. `Form` gives the order of its arms."""
    if stage.form is Form.TRANSFORMER:
        return StageRoom(_TRANSFORMER_WIDTH, above=_TRANSFORMER_LABEL_HEIGHT, gap=0)
    if stage.form is Form.SHUNT:
        shunt = spacing.size(stage.arms[0], vertical=True)
        return StageRoom(width=shunt.beside + LEAD, above=0, gap=shunt.along)
    if stage.form is Form.BRIDGED_T:
        near = spacing.size(stage.arms[0])
        bridge = spacing.size(stage.arms[1])
        shunt = spacing.size(stage.arms[2], vertical=True)
        far = spacing.size(stage.arms[3])
        half_width = max(near.along, far.along, bridge.along / 2, shunt.beside)
        above = max(near.beside, far.beside) + bridge.beside
        return StageRoom(2 * half_width + 2 * LEAD, above, gap=shunt.along)
    through = spacing.size(stage.arms[0])
    if stage.form is Form.LATTICE:
        left_cross = spacing.size(stage.arms[2], vertical=True)
        right_cross = spacing.size(stage.arms[3], vertical=True)
        width = max(through.along, left_cross.beside) + right_cross.beside + 2 * LEAD
        return StageRoom(width, above=through.beside, gap=left_cross.along + _CROSSING_TOP)
    return StageRoom(width=through.along, above=through.beside, gap=0)


class StageDrawing:
    """Draws one stage, from a pen at the left end of its top wire."""

    def __init__(self, pen: Pen, width: float, gap: float) -> None:
        self._pen = pen
        self._width = width
        self._gap = gap
        self._left, self._top = pen.origin
        self._right = self._left + width
        self._bottom = self._top + gap

    def draw(self, stage: Stage) -> Iterator[str]:
        """Yield the shapes of the stage."""
        if stage.form is Form.LATTICE:
            yield from self._lattice(*stage.arms)
            return
        if stage.form is Form.SERIES and len(stage.arms) > 1:
            yield from self._horizontal(stage.arms[1], self._left, self._bottom, self._width)
        else:
            yield self._bare_wire(self._bottom)

        if stage.form is Form.SHUNT:
            yield self._bare_wire(self._top)
            yield from self._between_wires(stage.arms[0], self._left + SHUNT_INSET)
        elif stage.form is Form.TRANSFORMER:
            yield from self._transformer(stage)
        elif stage.form is Form.BRIDGED_T:
            yield from self._bridged_t(*stage.arms)
        else:
            yield from self._horizontal(stage.arms[0], self._left, self._top, self._width)

    def _bare_wire(self, y: float) -> str:
        return svg.path([(self._left, y), (self._right, y)])

    def _horizontal(self, arm: Branch, x: float, y: float, length: float) -> Iterator[str]:
        """Return the shapes of an arm from (x, y) to the right, with its labels on the outside."""
        return self._pen.at(x, y, below=y == self._bottom).branch(arm, length)

    def _vertical(self, arm: Branch, x: float, length: float) -> Iterator[str]:
        """Return the shapes of an arm that hangs from the top wire."""
        return self._pen.at(x, self._top, vertical=True).branch(arm, length)

    def _between_wires(self, arm: Branch, x: float) -> Iterator[str]:
        yield dot(x, self._top)
        yield dot(x, self._bottom)
        yield from self._vertical(arm, x, self._gap)

    def _transformer(self, stage: Stage) -> Iterator[str]:
        middle = self._left + self._width / 2
        winding = self._pen._replace(labels=[[]], kinds=[Kind.L])
        for side, edge in ((-1, self._left), (1, self._right)):
            x = middle + side * _WINDING_OFFSET
            yield svg.path([(edge, self._top), (x, self._top)])
            yield from winding.at(x, self._top, vertical=True).branch(0, self._gap)
            yield dot(x, self._bottom)
            core_x = middle + side * _CORE_OFFSET
            yield svg.path([(core_x, self._top + 2 * LEAD), (core_x, self._bottom - 2 * LEAD)])
        yield svg.text(middle, self._top - LEAD, turns_text(stage), "middle", "ref")

    def _bridged_t(self, near: Branch, bridge: Branch, shunt: Branch, far: Branch) -> Iterator[str]:
        half_width = self._width / 2
        middle = self._left + half_width
        yield from self._horizontal(near, self._left, self._top, half_width)
        yield from self._horizontal(far, middle, self._top, half_width)
        yield from self._between_wires(shunt, middle)

        bridge_y = self._top - max(self._pen.spacing.size(arm).beside for arm in (near, far))
        start = self._left + _BRIDGE_INSET
        end = self._right - _BRIDGE_INSET
        yield from self._horizontal(bridge, start, bridge_y, end - start)
        for x in (start, end):
            yield svg.path([(x, self._top), (x, bridge_y)])
            yield dot(x, self._top)

    def _lattice(
        self, through: Branch, through_return: Branch, left_cross: Branch, right_cross: Branch
    ) -> Iterator[str]:
        # The cross arms hang at these two, with room for the right one's labels beyond it.
        start = self._left + LEAD
        end = self._right - self._pen.spacing.size(right_cross, vertical=True).beside - LEAD
        for arm, y in ((through, self._top), (through_return, self._bottom)):
            yield svg.path([(self._left, y), (start, y)])
            yield svg.path([(end, y), (self._right, y)])
            yield from self._horizontal(arm, start, y, end - start)
        yield from self._cross_arm(left_cross, top_x=start, bottom_x=end)
        yield from self._cross_arm(right_cross, top_x=end, bottom_x=start)

    def _cross_arm(self, arm: Branch, top_x: float, bottom_x: float) -> Iterator[str]:
        """Yield an arm that hangs from the top wire, and then slants across to the bottom one."""
        yield dot(top_x, self._top)
        yield from self._vertical(arm, top_x, self._gap - _CROSSING_TOP)
        slant_start = (top_x, self._bottom - _CROSSING_TOP)
        slant_end = (bottom_x, self._bottom - _CROSSING_BOTTOM)
        yield svg.path([slant_start, slant_end, (bottom_x, self._bottom)])
        yield dot(bottom_x, self._bottom)
