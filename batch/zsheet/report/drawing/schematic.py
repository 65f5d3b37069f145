"""The schematic of any built network, drawn from its stages.

Blocks, such as stages, stand side by side on the same wires, from the generator to the load. A long
network continues on further strips below, each a picture of its own, so that a page can end
between them. Coordinates are in pixels, with y downwards.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from zsheet.core.formatting import USUAL_DIGITS, meaningful, with_unit
from zsheet.core.wording import render
from zsheet.design.builds import Build
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.network.bench import Bench
from zsheet.network.elements import UNITS, Element, Kind, Part
from zsheet.network.rounding import length_digits
from zsheet.network.topology import Stage
from zsheet.report.drawing import svg
from zsheet.report.drawing.pen import BranchSize, Pen, Spacing, port
from zsheet.report.drawing.stages import StageDrawing, StageRoom, stage_room

# With room for the name of a cable.
_WIDE = Spacing(horizontal=BranchSize(124, 76), vertical=BranchSize(66, 128))

_MAX_STRIP_WIDTH = 970
_MIN_ABOVE = 20
_MIN_GAP = 70
_BELOW_BARE_WIRE = 14
# At each end of a strip: the least room for a label, and the wire to its port.
_END_LABEL_WIDTH = 72
_PORT_LEAD = 20
_PORT_TO_LABEL = 8

_MAX_MEDIUM_CHARACTERS = 18


class Place(NamedTuple):
    """Where a block stands: its left edge, and the heights of the top and bottom wires."""

    x: float
    top: float
    bottom: float


class Block(NamedTuple):
    """A piece of a schematic, which is never split between strips."""

    room: StageRoom
    draw: Callable[[Place], Iterator[str]]
    # The wires that lead on to the next block, each by its height in a place.
    wires: Callable[[Place], tuple[float, ...]] = lambda place: (place.top, place.bottom)


class EndLabels(NamedTuple):
    """The lines of the label at each end of a schematic. With none, that end has no ports."""

    left: tuple[str, ...]
    right: tuple[str, ...]


def schematic(build: Build, voice: Voice) -> Iterator[str]:
    """Yield the strips of one row's network, which has no switch."""
    network = build.physical
    pen = pen_for(build, _WIDE, voice)
    blocks = [stage_block(pen, stage) for stage in network.stages]
    yield from draw_strips(blocks, ends_of(build, voice), voice, network.balanced)


def pen_for(build: Build, spacing: Spacing, voice: Voice) -> Pen:
    """Return a pen that knows the symbol and the label of each of a network's elements."""
    network = build.physical
    labels = [
        _label_lines(element, ref, build.batch.bench, voice)
        for element, ref in zip(network.elements, network.refs(), strict=True)
    ]
    return Pen(labels, [element.kind for element in network.elements], spacing)


def ends_of(build: Build, voice: Voice) -> EndLabels:
    """Return the labels of one row's generator and load."""
    bench = build.batch.bench
    generator = with_unit(complex(bench.zg[0]), "Ω", USUAL_DIGITS)
    if build.batch.designer.suits_any_source:
        # Its bench has RL in the generator's place.
        generator = render(messages.ANY_IMPEDANCE, voice)
    return EndLabels(
        (render(messages.GENERATOR, voice), generator),
        (render(messages.LOAD, voice), with_unit(complex(bench.zl[0]), "Ω", USUAL_DIGITS)),
    )


def stage_block(pen: Pen, stage: Stage) -> Block:
    """Return the block of one stage."""
    room = stage_room(stage, pen.spacing)

    def draw(place: Place) -> Iterator[str]:
        gap = place.bottom - place.top
        return StageDrawing(pen.at(place.x, place.top), room.width, gap).draw(stage)

    return Block(room, draw)


def draw_strips(
    blocks: Sequence[Block],
    ends: EndLabels,
    voice: Voice,
    is_balanced: bool = False,
    joint_names: Iterator[str] | None = None,
) -> Iterator[str]:
    """Yield a picture for each run of blocks that fits across the page.

    A wire that goes on in the next strip has the same name in both, the next of `joint_names`.
    """
    names = joint_names or numbered_joints()
    above = max([_MIN_ABOVE, *(block.room.above for block in blocks)])
    gap = max([_MIN_GAP, *(block.room.gap for block in blocks)])
    # A balanced network has as much below its bottom wire as above its top one.
    height = above + gap + (above if is_balanced else _BELOW_BARE_WIRE)
    left_margin, right_margin = map(_margin, ends)
    start = Place(left_margin, above, above + gap)
    strips = _strips(blocks)
    # One width gives every strip the same scale on a narrow page.
    width = left_margin + max(sum(each.room.width for each in strip) for strip in strips)

    joints: dict[float, str] = {}
    for strip in strips:
        shapes = [*_joints(joints, start.x, -1)] if joints else [*_ports(ends.left, start, -1)]
        place = start
        for block in strip:
            shapes += block.draw(place)
            place = place._replace(x=place.x + block.room.width)
        if strip is strips[-1]:
            shapes += _ports(ends.right, place, 1)
        else:
            joints = {y: next(names) for y in strip[-1].wires(place)}
            shapes += _joints(joints, place.x, 1)
        title = render(messages.SCHEMATIC, voice)
        yield svg.picture(width + right_margin, height, title, shapes, "schematic")


def numbered_joints() -> Iterator[str]:
    """Return the names for the wires that go on from one strip to the next."""
    return (f"w{number}" for number in count(1))


def _margin(label: Sequence[str]) -> float:
    text_width = max((svg.CHARACTER_WIDTH * len(line) for line in label), default=0)
    return max(_END_LABEL_WIDTH, text_width + 2 * _PORT_TO_LABEL) + _PORT_LEAD


def _label_lines(element: Element, ref: str, bench: Bench, voice: Voice) -> list[str]:
    """Return a part's reference and value, or a line's or stub's reference, length and medium."""
    if isinstance(element, Part):
        return [ref, with_unit(meaningful(element.value)[0], UNITS[element.kind])]
    digits = length_digits(element.value)
    length_m = meaningful(element.length_m(bench.design_hz), digits)[0]
    if length_m > 0:
        length = with_unit(length_m, "m", 8)
    else:
        length = f"{meaningful(element.value, digits)[0]:.8g} λ"
    medium = element.medium.name[0] or with_unit(element.medium.z0_ohm[0], "Ω", USUAL_DIGITS)
    if element.medium.count[0] > 1:
        medium = f"{element.medium.count[0]:g} × {medium}"
    if element.kind is Kind.SHORT_STUB:
        ref = render(messages.SHORTED_STUB(ref=ref), voice)
    elif element.kind is Kind.OPEN_STUB:
        ref = render(messages.OPEN_STUB(ref=ref), voice)
    return [ref, length, medium[:_MAX_MEDIUM_CHARACTERS]]


def _strips(blocks: Sequence[Block]) -> list[list[Block]]:
    """Return the blocks in runs that each fit across the page. There is always at least one."""
    strips: list[list[Block]] = [[]]
    used_width = 0.0
    for block in blocks:
        if strips[-1] and used_width + block.room.width > _MAX_STRIP_WIDTH:
            strips.append([])
            used_width = 0.0
        strips[-1].append(block)
        used_width += block.room.width
    return strips


def _ports(label: Sequence[str], place: Place, side: int) -> Iterator[str]:
    """Yield the two ports at one end, and their label. `side` is -1 on the left, 1 on the right."""
    if not label:
        return
    port_x = place.x + side * _PORT_LEAD
    for y in (place.top, place.bottom):
        yield svg.path([(port_x, y), (place.x, y)])
        yield port(port_x, y)
    label_x = port_x + side * _PORT_TO_LABEL
    anchor = "start" if side > 0 else "end"
    middle = (place.top + place.bottom) / 2
    for line, y, style in zip(label, (middle - 3, middle + 11), ("ref", ""), strict=False):
        yield svg.text(label_x, y, line, anchor, style)


def _joints(names_by_y: dict[float, str], x: float, side: int) -> Iterator[str]:
    """Yield the named ends of the wires that go on in another strip."""
    end_x = x + side * _PORT_LEAD
    anchor = "start" if side > 0 else "end"
    for y, name in names_by_y.items():
        yield svg.path([(x, y), (end_x, y)])
        yield svg.text(end_x + side * _PORT_TO_LABEL / 2, y + 4, name, anchor, "joint")
