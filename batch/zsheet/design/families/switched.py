"""Switched attenuators. Each is one network, whose stages are in circuit only in some positions.

Position K loses a fixed amount and K steps.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from zsheet import limits
from zsheet.core.arrays import Floats, Ints, PerRow, Texts, distinct, pick, reciprocal
from zsheet.core.constants import DB_PER_NP
from zsheet.core.wording import render
from zsheet.design.designer import BOTH_ENDS, RESISTOR_INPUTS, Design, Designer, Job
from zsheet.design.families.cascades import PadBuilder
from zsheet.design.families.pads import (
    SAME_LOSS_NP,
    PadForm,
    checked_loss_np,
    design_pad,
    pi,
    tee,
    warn_of_leakage,
)
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.messages.message import Message, Voice
from zsheet.network.model import (
    Network,
    ladder,
    resistor,
    return_half,
    series,
    shunt,
    stage,
    switched,
)
from zsheet.network.topology import Branch, Form, Joined, Stage, rewire
from zsheet.rf import pads as formulas
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

_MOST_LOSS_DB = 400
# By radix, the coarsest first.
_USUAL_STEPS_DB = {2: (1, 0.5, 0.25, 0.1), 10: (0.1,)}


@dataclass(frozen=True)
class _Switch(PerRow):
    """Each row's switch."""

    wanted: Requirements
    step_db: Floats
    last_position: Floats
    # The position that the row's results describe.
    shown_position: Floats

    @property
    def step_np(self) -> Floats:
        """The loss of one step."""
        return self.step_db / DB_PER_NP

    @property
    def positions(self) -> Ints:
        """The positions from 0, of rows that agree in them."""
        return np.arange(int(self.last_position[0]) + 1)

    def alike(self) -> Iterator["_Switch"]:
        """Yield each set of rows that have not failed, and agree in their positions."""
        form = self.wanted.rows[inputs.SECTION_FORM]
        return map(self.where, self.wanted.split(self.last_position, form))

    def section_form(self, usual: PadBuilder) -> PadBuilder:
        """Return the form of the sections, of rows that agree in it."""
        forms: dict[str, PadBuilder] = {"pi": pi, "t": tee}
        return forms.get(self.wanted.rows.first(inputs.SECTION_FORM), usual)

    def design(self, network: Network, fixed_np: Floats | float, largest_steps: int = 1) -> Design:
        """Return a network's design. `largest_steps` is how many its largest section is worth."""
        shown = self.shown_position.astype(np.intp)
        self.wanted.rows.set(results.SHOWN_POSITION, shown)
        column = inputs.STEP if largest_steps == 1 else inputs.STEPS
        warn_of_leakage(self.wanted, largest_steps * self.step_db, column)
        return Design(
            self.wanted,
            replace(network, positions=len(self.positions), position=shown),
            loss_np=fixed_np + shown * self.step_db / DB_PER_NP,
            step_db=self.step_db,
        )


def _checked_switch(wanted: Requirements, step_db: Floats, steps: Floats, shown: Floats) -> _Switch:
    message = messages.SWITCH_LOSS_TOO_HIGH(total_db=step_db * steps, most_db=_MOST_LOSS_DB)
    wanted.rows.report(step_db * steps > _MOST_LOSS_DB, inputs.STEPS, message)
    return _Switch(wanted, step_db, steps, shown)


def _typed_switch(wanted: Requirements) -> _Switch:
    """Return the switch of `step` and `steps`, shown in its last position."""
    rows = wanted.rows
    name = wanted.network_name
    steps = rows[inputs.STEPS]
    rows.report(~rows.has(inputs.STEP), inputs.STEP, messages.STEP_BLANK(network=name))
    rows.report(~rows.has(inputs.STEPS), inputs.STEPS, messages.STEPS_BLANK(network=name))
    message = messages.TOO_MANY_LADDER_STEPS(most=limits.LADDER_STEPS, network=name)
    rows.report(steps > limits.LADDER_STEPS, inputs.STEPS, message)
    return _checked_switch(wanted, rows[inputs.STEP], steps, steps)


def _require_equal_resistances(wanted: Requirements, remedy: Message) -> None:
    rg, rl = wanted.rg, wanted.rl
    name = wanted.network_name
    message = messages.NEEDS_EQUAL_RESISTANCES(network=name, rg=rg, rl=rl, remedy=remedy)
    wanted.rows.report(np.abs(rl - rg) > 1e-9 * rg, inputs.RL, message)


def _first_section_np(wanted: Requirements, chain_ohm: Floats) -> Floats:
    """Return the loss of the section from a ladder to the load: `dB`, or else the least."""
    least_np = formulas.minimum_loss_np(chain_ohm, wanted.rl)
    asked_np = np.where(np.isnan(wanted.loss_np), least_np, wanted.loss_np)
    loss_np = checked_loss_np(wanted, asked_np, least_np, chain_ohm)
    warn_of_leakage(wanted, loss_np * DB_PER_NP, inputs.DB)
    return loss_np


def design_step_ladder(wanted: Requirements) -> Iterator[Design]:
    """Yield symmetric sections of Rg, switched in one by one before a section from Rg to RL."""
    for switch in _typed_switch(wanted).alike():
        rg = switch.wanted.rg
        form = switch.section_form(usual=tee)
        first_np = _first_section_np(switch.wanted, rg)
        section = form(rg, rg, switch.step_np)
        positions = switch.positions
        sections = [switched(section, positions >= number) for number in reversed(positions[1:])]
        yield switch.design(ladder(*sections, form(rg, switch.wanted.rl, first_np)), first_np)


def design_tap_ladder(wanted: Requirements, fixed_db: int) -> Iterator[Design]:
    """Yield a chain of Pi sections, ended in its own impedance, with the generator on a tap.

    The tap sees half the chain's impedance: Rg from a chain of 2 Rg, which loses 3 dB, or Rg/2
    from one of Rg, made up by a series resistor, which loses 6 dB.
    """
    for switch in _typed_switch(wanted).alike():
        rg = switch.wanted.rg
        chain_ohm = 2 * rg if fixed_db == 3 else rg
        first_np = _first_section_np(switch.wanted, chain_ohm)
        network = _with_far_end(_tap_chain(switch, chain_ohm, first_np), switch.positions)
        yield switch.design(network, first_np + np.log(2) * fixed_db / 6)


def _tap_chain(switch: _Switch, chain_ohm: Floats, first_np: Floats) -> Network:
    """Return the way from the tap to the load. Shunts that meet at a tap are one resistor.

    Its elements are the feed resistor, then a shunt and a series arm for each tap from the last.
    """
    side, arm, _ = formulas.pi_ohm(chain_ohm, chain_ohm, switch.step_np)
    first_side, first_arm, load_side = formulas.pi_ohm(chain_ohm, switch.wanted.rl, first_np)
    positions = switch.positions
    sections = []
    for tap in reversed(positions[1:]):
        beyond = chain_ohm if tap == positions[-1] else side
        section = ladder(shunt(resistor(1 / (1 / side + 1 / beyond))), series(resistor(arm)))
        sections.append(switched(section, positions >= tap))
    return ladder(
        series(resistor(switch.wanted.rg - chain_ohm / 2)),
        *sections,
        shunt(resistor(1 / (1 / side + reciprocal(first_side)))),
        series(resistor(first_arm)),
        shunt(resistor(load_side)),
    )


def _with_far_end(chain: Network, positions: Ints) -> Network:
    """Return the chain with what lies beyond each tap still connected, as a one-port across it."""
    far_ends = []
    # Beyond the last tap but one lie the last tap's series arm and shunt, elements 2 and 1.
    branch: Branch = Joined(False, (2, 1))
    for number, tap in enumerate(reversed(positions[:-1]), 1):
        far_ends.append(Stage(Form.SHUNT, (branch,), tuple((positions == tap).tolist())))
        shunt_index = 2 * number + 1
        branch = Joined(False, (shunt_index + 1, Joined(True, (shunt_index, branch))))
    feed, *towards_load = chain.stages
    return replace(chain, stages=(feed, *far_ends, *towards_load))


def bridged_tee(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
    """Return a bridged T between equal resistances."""
    arm, bridge, across = map(resistor, formulas.bridged_tee_ohm(rg, rl, loss_np))
    return stage(Form.BRIDGED_T, arm, bridge, across, arm)


def lattice(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
    """Return a lattice between equal resistances."""
    through, cross = map(resistor, formulas.lattice_ohm(rg, rl, loss_np))
    return stage(Form.LATTICE, through, return_half(through), cross, return_half(cross))


def design_variable_pad(wanted: Requirements, build: PadBuilder) -> Iterator[Design]:
    """Yield bridged Ts or lattices: fixed, or with a set of arms for each position."""
    is_switched = wanted.rows.has(inputs.STEP, inputs.STEPS)
    if not is_switched.all():
        fixed = wanted.where(~is_switched)
        _require_equal_resistances(fixed, messages.USE_PI_OR_T)
        yield design_pad(fixed, PadForm(build))
    switches = _typed_switch(wanted.where(is_switched))
    _require_equal_resistances(switches.wanted, messages.USE_STEP_LADDER)
    has_fixed_loss = switches.wanted.loss_np > SAME_LOSS_NP
    for index in switches.wanted.split(switches.last_position, has_fixed_loss):
        yield _variable_pad(switches.where(index), build, has_fixed_loss[index[0]])


def _variable_pad(switch: _Switch, build: PadBuilder, has_fixed_loss: bool) -> Design:
    wanted = switch.wanted
    fixed_np = checked_loss_np(wanted, np.nan_to_num(wanted.loss_np), np.zeros(len(wanted)))
    positions = switch.positions
    pads = []
    # With no fixed loss, position 0 is a plain connection.
    for position in positions if has_fixed_loss else positions[1:]:
        pad = build(wanted.rg, wanted.rl, fixed_np + position * switch.step_db / DB_PER_NP)
        pads.append(switched(pad, positions == position))
    network = ladder(*pads)
    if not network.balanced:
        network = _sharing_outer_arms(network)
    return switch.design(network, fixed_np, largest_steps=int(positions[-1]))


def _sharing_outer_arms(network: Network) -> Network:
    """Return bridged Ts that all use the first one's near arm and the last one's far arm."""
    count = len(network.elements)
    moves = {index: index for index in range(count)}
    moves |= dict.fromkeys(range(0, count, 4), 0)
    moves |= dict.fromkeys(range(3, count, 4), count - 1)
    shared = replace(network, stages=rewire(network.stages, moves))
    return shared.keeping(sorted(set(moves.values())))


def design_banks(wanted: Requirements, radix: int) -> Iterator[Design]:
    """Yield a bank of equal sections for each digit: nine for a decade, and one for a bit."""
    _require_equal_resistances(wanted, messages.USE_STEP_LADDER_OR_PAD)
    voice = wanted.rows.ledger.voice
    for switch in _bank_switch(wanted, radix).alike():
        rg = switch.wanted.rg
        positions = switch.positions
        weights = _weights(int(positions[-1]), radix)
        sections = []
        for weight in weights:
            section = switch.section_form(usual=pi)(rg, rg, weight * switch.step_db / DB_PER_NP)
            digit = positions // weight % radix
            sections += [switched(section, digit >= each) for each in range(1, digit.max() + 1)]
        describe = partial(_describe_settings, weights, radix, len(positions), voice)
        setting = pick(describe(switch.step_db), switch.shown_position.astype(np.intp))
        switch.wanted.rows.set(results.SWITCH_SETTING, setting)
        design = switch.design(ladder(*sections), 0.0, largest_steps=weights[0])
        yield replace(design, describe_settings=describe)


def _bank_switch(wanted: Requirements, radix: int) -> _Switch:
    """Return a switch that reaches `dB`, with usual figures for a blank `step` or `steps`."""
    rows = wanted.rows
    wanted_db = checked_loss_np(wanted, wanted.loss_np, np.zeros(len(rows))) * DB_PER_NP
    is_typed = rows.has(inputs.STEP) & rows.has(inputs.STEPS)
    message = messages.SWITCH_NEEDS_LOSS(network=wanted.network_name)
    rows.report(np.isnan(wanted_db) & ~is_typed, inputs.DB, message)

    step_db = rows.get(inputs.STEP, _usual_step_db(wanted_db, radix))
    position = np.round(wanted_db / step_db)
    nearest_db = position * step_db
    message = messages.LOSS_BETWEEN_STEPS(step_db=step_db, nearest_db=nearest_db)
    rows.report(np.abs(nearest_db - wanted_db) > 1e-4, inputs.DB, message)

    banks = np.ceil(np.log(np.maximum(position, 1) + 1) / np.log(radix) - 1e-9)
    whole_banks = radix**banks - 1
    # Whole banks, unless they would reach far beyond any useful loss.
    usual_steps = np.where(whole_banks * step_db > _MOST_LOSS_DB, position, whole_banks)
    steps = rows.get(inputs.STEPS, usual_steps)
    message = messages.STEPS_RAISED(
        steps=steps, step_db=step_db, loss_db=wanted_db, needed=position
    )
    rows.report(position > steps, inputs.STEPS, message)
    most = limits.SWITCH_STEPS
    message = messages.TOO_MANY_STEPS(loss_db=wanted_db, needed=position, most=most)
    rows.report(position > most, inputs.STEP, message)
    steps = np.fmax(steps, position)
    steps = np.where(steps > most, position, steps)
    return _checked_switch(wanted, step_db, steps, np.where(np.isnan(position), steps, position))


def _usual_step_db(wanted_db: Floats, radix: int) -> Floats:
    """Return the coarsest usual step, of those that come nearest to the wanted loss."""
    usual_db = np.array(_USUAL_STEPS_DB[radix])[:, np.newaxis]
    counts = wanted_db / usual_db
    error_db = np.abs(counts - counts.round()).round(6) * usual_db
    return np.asarray(usual_db[np.argmin(error_db, axis=0), 0])


def _weights(last_position: int, radix: int) -> list[int]:
    """Return how many steps one section of each bank is worth, the largest first."""
    powers = (radix**digit for digit in reversed(range(last_position.bit_length())))
    return [weight for weight in powers if weight <= last_position]


def _describe_settings(
    weights: list[int], radix: int, count: int, voice: Voice, step_db: Floats
) -> Texts:
    """Return how to set the switches for each of `count` positions. Axes: position, row."""
    steps_db, which = distinct(step_db)
    texts = [
        [render(_setting(weights, radix, each, at), voice) for each in steps_db]
        for at in range(count)
    ]
    return np.asarray(np.array(texts, dtype=object)[:, which])


def _setting(weights: list[int], radix: int, step_db: float, position: int) -> Message | str:
    """Return `4, 6, 7 (× 10, 1, 0.1 dB)` for decades, and `16 + 4 + 1 dB in` for bits."""
    digits = [position // weight % radix for weight in weights]
    sizes = [f"{weight * step_db:g}" for weight in weights]
    if radix != 2:
        return f"{', '.join(map(str, digits))} (× {', '.join(sizes)} dB)"
    switched_in = " + ".join(size for size, digit in zip(sizes, digits, strict=True) if digit)
    return messages.SECTIONS_IN(losses_db=switched_in) if position else messages.ALL_SECTIONS_OUT


def _switched_pad(
    name: str, other_names: tuple[str, ...], design: Callable[[Requirements], Iterator[Design]]
) -> Designer:
    return Designer(
        name,
        other_names,
        design,
        suits=(Job.SWITCHED_PAD,),
        uses=(*RESISTOR_INPUTS, *inputs.LOSS, inputs.STEP, inputs.STEPS),
        resistive=BOTH_ENDS,
        is_pad=True,
        both_ports=True,
    )


def _fixed_or_switched(name: str, other_names: tuple[str, ...], build: PadBuilder) -> Designer:
    designer = _switched_pad(name, other_names, partial(design_variable_pad, build=build))
    return designer._replace(suits=(Job.PAD, Job.SWITCHED_PAD))


def _tap_ladder(name: str, fixed_db: int) -> Designer:
    designer = _switched_pad(name, (), partial(design_tap_ladder, fixed_db=fixed_db))
    return designer._replace(both_ports=False)


def _banks(name: str, other_names: tuple[str, ...], radix: int) -> Designer:
    designer = _switched_pad(name, other_names, partial(design_banks, radix=radix))
    return designer._replace(implies_switch=True, uses=STEP_LADDER.uses)


BRIDGED_TEE = _fixed_or_switched("bridged-t", ("bridged tee", "t puenteada"), bridged_tee)
LATTICE = _fixed_or_switched("lattice", ("celosía",), lattice)
_LADDER = _switched_pad("step-ladder", (), design_step_ladder)
STEP_LADDER = _LADDER._replace(uses=(*_LADDER.uses, inputs.SECTION_FORM))
TAP_LADDER_3DB = _tap_ladder("tap-ladder-3db", fixed_db=3)
TAP_LADDER_6DB = _tap_ladder("tap-ladder-6db", fixed_db=6)
DECADE = _banks("decade", ("década", "décadas"), radix=10)
BINARY = _banks("binary", ("binario",), radix=2)
