"""The schematic of a switched attenuator: every part, and the switches in the shown position.

A network says only which stages are in circuit in each position. That is done in one of three ways:
sections are bypassed, the generator moves along a chain's taps, or one stage has its arms changed.
Coordinates are in pixels, with y downwards.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from string import ascii_lowercase

from zsheet.core.wording import render
from zsheet.design.builds import Build
from zsheet.messages import report as messages
from zsheet.messages.message import Voice
from zsheet.network.analysis import respond
from zsheet.network.topology import Branch, Form, Stage, leaves
from zsheet.report.drawing import svg
from zsheet.report.drawing.pen import BranchSize, Pen, Spacing, dot, port
from zsheet.report.drawing.schematic import (
    Block,
    EndLabels,
    Place,
    draw_strips,
    ends_of,
    numbered_joints,
    pen_for,
    stage_block,
)
from zsheet.report.drawing.stages import SHUNT_INSET, StageRoom, stage_room

# There are only resistors, whose labels are short.
_CLOSE = Spacing(horizontal=BranchSize(72, 54), vertical=BranchSize(66, 78))

# A changeover switch: from its pole to its contacts, and from one contact up to the other.
_THROW_LENGTH = 22
_THROW_RISE = 16
# From a section's edge to its switch's pole, and the whole room of that switch.
_POLE_INSET = 10
_POLE_WIDTH = 38
_POLE_NAME_DROP = 18
_TITLE_HEIGHT = 22

# A selector is drawn as a rail above a row of contacts, with a blade down to one of them.
_RAIL_TO_CONTACT = 26
_RAIL_MARGIN = 20
_RISER_WIDTH = 24

# Of each form whose arms are switched: those arms, and the ones that are a wire for no loss.
_SWITCHED_ARMS = {Form.BRIDGED_T: (1, 2), Form.LATTICE: (0, 1, 2, 3)}
_THROUGH_ARMS = {Form.BRIDGED_T: (1,), Form.LATTICE: (0, 1)}


def switched_schematic(build: Build, voice: Voice) -> Iterator[str]:
    """Yield the strips of one row's switched network, and a paragraph on how it is switched."""
    network = build.physical
    pen = pen_for(build, _CLOSE, voice)
    wired = [leaf for stage in network.stages for arm in stage.arms for leaf in leaves(arm)]
    loss = _decibels(build.batch.specification.loss_db[0])
    if network.stages[0].form in _SWITCHED_ARMS:
        poles = len(_SWITCHED_ARMS[network.stages[0].form])
        how = messages.HOW_ARMS_SWITCH(poles=poles, count=network.positions, loss=loss)
        strips = _with_changed_arms(build, pen, voice)
    elif len(set(wired)) < len(wired):
        # Only a chain with taps has parts in several stages: those that lie beyond each tap.
        how = messages.HOW_TAPS_SWITCH(count=network.positions, loss=loss)
        strips = draw_strips(_chain_with_taps(build, pen), ends_of(build, voice), voice)
    else:
        how = messages.HOW_SECTIONS_SWITCH(loss=loss)
        strips = draw_strips(_sections(build, pen, voice), ends_of(build, voice), voice)
    yield f"<p>{render(how, voice)}</p>"
    yield from strips


def _decibels(loss_db: float) -> str:
    """Return a loss to a hundredth of a dB, or a thousandth if it is small."""
    return f"{round(loss_db, 3 if loss_db < 1 else 2):zg}"


def _first_position(stage: Stage) -> int:
    """Return the first position in which a stage is in circuit."""
    return stage.closed.index(True) if stage.closed else 0


def _in_a_row(blocks: Sequence[Block]) -> Block:
    """Return blocks side by side, as one."""
    rooms = [block.room for block in blocks]
    room = StageRoom(
        width=sum(each.width for each in rooms),
        above=max(each.above for each in rooms),
        gap=max(each.gap for each in rooms),
    )

    def draw(place: Place) -> Iterator[str]:
        for block in blocks:
            yield from block.draw(place)
            place = place._replace(x=place.x + block.room.width)

    return Block(room, draw)


def _sections(build: Build, pen: Pen, voice: Voice) -> list[Block]:
    """Return a block for each section, with its switch if it has one."""
    network = build.physical
    runs = [tuple(run) for _, run in groupby(network.stages, lambda stage: stage.closed)]
    losses_db = _section_losses_db(build)
    switched = [index for index, run in enumerate(runs) if run[0].closed]
    # The largest come first, and equal ones in the order in which they are put in.
    switched.sort(key=lambda index: (-losses_db[index], _first_position(runs[index][0])))

    blocks = []
    for index, run in enumerate(runs):
        section = _in_a_row([stage_block(pen, stage) for stage in run])
        if run[0].closed:
            name = f"S{switched.index(index) + 1}"
            section = _with_bypass(section, name, is_in=run[0].closed[network.shared_position])
            blocks.append(_with_title(section, f"{name}: {_decibels(losses_db[index])} dB"))
        else:
            blocks.append(_with_title(section, render(messages.ALWAYS_IN, voice)))
    return blocks


def _section_losses_db(build: Build) -> list[float]:
    """Return the ideal loss of each run of stages that are switched as one, between Rg and Rg."""
    ideal = build.batch.ideal
    bench = replace(build.batch.bench, zl=build.batch.bench.zg)
    losses_db = []
    for _, run in groupby(ideal.stages, lambda stage: stage.closed):
        alone = replace(ideal, stages=tuple(stage._replace(closed=None) for stage in run))
        # Rounding makes equal sections equal.
        losses_db.append(round(float(respond(alone, bench).loss_db[0]), 6))
    return losses_db


def _with_title(block: Block, title: str) -> Block:
    def draw(place: Place) -> Iterator[str]:
        yield from block.draw(place)
        y = place.top - block.room.above - 6
        yield svg.text(place.x + block.room.width / 2, y, title, style="switch")

    return Block(block.room._replace(above=block.room.above + _TITLE_HEIGHT), draw)


def _with_bypass(section: Block, name: str, is_in: bool) -> Block:
    """Return a section between the two poles of a changeover switch, with a wire round it."""
    width = section.room.width + 2 * _POLE_WIDTH

    def draw(place: Place) -> Iterator[str]:
        yield from section.draw(place._replace(x=place.x + _POLE_WIDTH))
        raised_y = place.top - _THROW_RISE
        bypass_y = place.top - section.room.above
        contact_xs = []
        for letter, edge_x, inwards in (("a", place.x, 1), ("b", place.x + width, -1)):
            pole_x = edge_x + inwards * _POLE_INSET
            contact_x = pole_x + inwards * _THROW_LENGTH
            section_x = edge_x + inwards * _POLE_WIDTH
            contact_xs.append(contact_x)
            yield svg.path([(edge_x, place.bottom), (section_x, place.bottom)])
            yield svg.path([(edge_x, place.top), (pole_x, place.top)])
            yield svg.path([(contact_x, place.top), (section_x, place.top)])
            yield svg.path([(contact_x, raised_y), (contact_x, bypass_y)])
            blade = [(pole_x, place.top), (contact_x, place.top if is_in else raised_y)]
            yield svg.path(blade, "blade")
            yield dot(pole_x, place.top)
            yield port(contact_x, place.top)
            yield port(contact_x, raised_y)
            name_x = (pole_x + contact_x) / 2
            yield svg.text(name_x, place.top + _POLE_NAME_DROP, letter, style="switch")
        yield svg.path([(x, bypass_y) for x in contact_xs])

    return Block(section.room._replace(width=width), draw)


def _position_labels(build: Build) -> list[str]:
    """Return the wanted loss in each position."""
    losses_db = build.batch.specification.by_position(build.network).loss_db[:, 0]
    return [f"{_decibels(loss_db)} dB" for loss_db in losses_db]


def _contact(x: float, rail_y: float, label: str, is_chosen: bool) -> Iterator[str]:
    """Yield a selector's contact under its rail, and the blade if it rests on this one."""
    contact_y = rail_y + _RAIL_TO_CONTACT
    if is_chosen:
        yield svg.path([(x, rail_y), (x, contact_y)], "blade")
        yield dot(x, rail_y)
    yield port(x, contact_y)
    yield svg.text(x + 7, contact_y - 3, label, "start", "switch")


def _chain_with_taps(build: Build, pen: Pen) -> list[Block]:
    """Return the blocks of a chain of sections, with a selector's rail above it."""
    network = build.physical
    # In the last position, the whole chain lies between the generator and the load.
    stages = replace(network, position=network.positions - 1).live_stages
    chain_start = next(index for index, stage in enumerate(stages) if stage.closed)
    runs = [tuple(run) for _, run in groupby(stages[chain_start:], lambda stage: stage.closed)]
    stage_blocks = [[stage_block(pen, stage) for stage in run] for run in runs]
    stage_blocks[0][0] = _far_end(pen, runs[0][0])
    sections = [_in_a_row(each) for each in stage_blocks]
    rise = max(each.room.above for each in sections) + _RAIL_TO_CONTACT
    labels = _position_labels(build)

    def draw_riser(place: Place) -> Iterator[str]:
        right = place.x + _RISER_WIDTH
        rail_y = place.top - rise
        yield svg.path([(place.x, place.top), (place.x, rail_y), (right, rail_y)])
        yield svg.path([(place.x, place.bottom), (right, place.bottom)])
        yield svg.text(place.x, rail_y - 6, "S1", "start", "switch")

    def with_tap(section: Block, position: int) -> Block:
        def draw(place: Place) -> Iterator[str]:
            rail_y = place.top - rise
            tap_x = place.x + SHUNT_INSET
            # The tap of position 0 is the last.
            rail_end = place.x + section.room.width if position else tap_x
            yield from section.draw(place)
            yield svg.path([(place.x, rail_y), (rail_end, rail_y)])
            yield svg.path([(tap_x, rail_y + _RAIL_TO_CONTACT), (tap_x, place.top)])
            yield from _contact(
                tap_x, rail_y, labels[position], position == network.shared_position
            )

        return Block(section.room, draw, lambda place: (place.top - rise, place.top, place.bottom))

    blocks = [stage_block(pen, stage) for stage in stages[:chain_start]]
    blocks.append(Block(StageRoom(_RISER_WIDTH, rise + _RAIL_MARGIN, 0), draw_riser))
    blocks += map(with_tap, sections, (_first_position(run[0]) for run in runs))
    return blocks


def _far_end(pen: Pen, shunt: Stage) -> Block:
    """Return the shunt that ends a chain, with no top wire to its left."""
    room = stage_room(shunt, pen.spacing)

    def draw(place: Place) -> Iterator[str]:
        x = place.x + SHUNT_INSET
        right = place.x + room.width
        yield svg.path([(x, place.top), (right, place.top)])
        yield svg.path([(place.x, place.bottom), (right, place.bottom)])
        yield from (dot(x, place.top), dot(x, place.bottom))
        yield from pen.at(x, place.top, vertical=True).branch(
            shunt.arms[0], place.bottom - place.top
        )

    return Block(room, draw)


def _with_changed_arms(build: Build, pen: Pen, voice: Voice) -> Iterator[str]:
    """Yield a bridged T or a lattice with a box for each switched arm, and then each box."""
    network = build.physical
    first = network.stages[0]
    letters = zip(_SWITCHED_ARMS[first.form], ascii_lowercase, strict=False)
    poles = {arm: f"S1{letter}" for arm, letter in letters}
    # The boxes are drawn as further elements.
    boxes = {arm: len(pen.kinds) + number for number, arm in enumerate(poles)}
    pen = pen._replace(
        labels=[*pen.labels, *([name] for name in poles.values())],
        kinds=[*pen.kinds, *[None] * len(poles)],
    )
    outline = first._replace(arms=tuple(boxes.get(at, arm) for at, arm in enumerate(first.arms)))
    ends = ends_of(build, voice)
    yield from draw_strips([stage_block(pen, outline)], ends, voice, network.balanced)

    by_position = {_first_position(stage): stage for stage in network.stages}
    labels = _position_labels(build)
    joint_names = numbered_joints()
    for arm, name in poles.items():
        blocks = [
            _choice(
                pen,
                by_position[position].arms[arm] if position in by_position else None,
                label,
                is_wire=arm in _THROUGH_ARMS[first.form],
                is_chosen=position == network.shared_position,
            )
            for position, label in enumerate(labels)
        ]
        yield from draw_strips(blocks, EndLabels((name,), ()), voice, joint_names=joint_names)


def _choice(pen: Pen, arm: Branch | None, label: str, is_wire: bool, is_chosen: bool) -> Block:
    """Return one position of a selector, whose rail is the top wire.

    Without an arm, its contact has a wire to the bottom if `is_wire`, and otherwise nothing.
    """
    size = pen.spacing.vertical if arm is None else pen.spacing.size(arm, vertical=True)
    room = StageRoom(size.beside + 2, above=0, gap=_RAIL_TO_CONTACT + size.along)

    def draw(place: Place) -> Iterator[str]:
        x = place.x + SHUNT_INSET
        contact_y = place.top + _RAIL_TO_CONTACT
        for y in (place.top, place.bottom):
            yield svg.path([(place.x, y), (place.x + room.width, y)])
        if arm is not None:
            yield from pen.at(x, contact_y, vertical=True).branch(arm, place.bottom - contact_y)
        elif is_wire:
            yield svg.path([(x, contact_y), (x, place.bottom)])
        if arm is not None or is_wire:
            yield dot(x, place.bottom)
        yield from _contact(x, place.top, label, is_chosen)

    return Block(room, draw)
