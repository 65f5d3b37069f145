"""Fixed pads: which loss each row gets, which rows can have none, and the network of each form."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Mask, bisect
from zsheet.core.constants import DB_PER_NP
from zsheet.core.formatting import round_up
from zsheet.core.wording import first_that_applies
from zsheet.design import ends
from zsheet.design.designer import (
    BOTH_ENDS,
    REACTANCE_INPUTS,
    RESISTOR_INPUTS,
    Design,
    Designer,
    Job,
)
from zsheet.design.families.cascades import ONE_SECTION_DB, PadBuilder, cascades, section_losses_np
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.analysis import Circuit
from zsheet.network.model import Network, balanced, impedance_arm, ladder, resistor, series, shunt
from zsheet.network.topology import Form
from zsheet.rf import pads as formulas
from zsheet.rf.sensitivity import input_change, slope_and_bend
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Column

# A minimum loss typed to five places is the minimum loss.
SAME_LOSS_NP = 1e-5 / DB_PER_NP
_MOST_LOSS_NP = 46.0
_MOST_IMAGE_LOSS_NP = 20.0


def tee(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
    """Return a T pad matched at both ports."""
    near, middle, far = map(resistor, formulas.tee_ohm(rg, rl, loss_np))
    return ladder(series(near), shunt(middle), series(far))


def pi(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
    """Return a Pi pad matched at both ports."""
    near, middle, far = map(resistor, formulas.pi_ohm(rg, rl, loss_np))
    return ladder(shunt(near), series(middle), shunt(far))


def l_series(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
    """Return an L pad matched at the input, with its series arm first."""
    near, far = map(resistor, formulas.l_series_ohm(rg, rl, loss_np))
    return ladder(series(near), shunt(far))


def l_shunt(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
    """Return an L pad matched at the input, with its shunt arm first."""
    near, far = map(resistor, formulas.l_shunt_ohm(rg, rl, loss_np))
    return ladder(shunt(near), series(far))


class PadForm(NamedTuple):
    """One form of pad."""

    build: PadBuilder
    least_loss_np: Callable[[Floats, Floats], Floats] = formulas.minimum_loss_np
    # Whether its series arms are halved between two wires: always, never, or on a balanced line.
    halved: bool | None = False
    # If not, it has its least loss.
    takes_loss: bool = True
    # Whether it can be made in several sections.
    cascades: bool = False


def design_pads(wanted: Requirements, form: PadForm) -> Iterator[Design]:
    """Yield the pads of one form: those on a balanced line, and the others."""
    for index in wanted.split(wanted.line.is_balanced):
        alike = wanted.where(index)
        may_grow = alike.is_real | (form.cascades & alike.rows.typed(inputs.SECTIONS))
        for same in alike.split(may_grow):
            if may_grow[same[0]]:
                yield from _design_cascades(alike.where(same), form)
            else:
                yield design_pad(alike.where(same), form)


def design_pad(wanted: Requirements, form: PadForm) -> Design:
    """Return one-section pads, for rows whose lines are all balanced or all unbalanced."""
    loss_np = _loss_np(wanted, form)
    warn_of_leakage(wanted, loss_np * DB_PER_NP, inputs.DB)
    network = _builder(wanted, form)(wanted.rg, wanted.rl, loss_np)
    return Design(wanted, network, loss_np, np.isnan(wanted.loss_np) & form.takes_loss)


def _design_cascades(wanted: Requirements, form: PadForm) -> Iterator[Design]:
    """Yield pads with as many sections, and resistors in parallel, as each row needs."""
    build = _builder(wanted, form)
    loss_np = _loss_np(wanted, form)
    if form.cascades:
        least_np = form.least_loss_np(wanted.rg, wanted.rl)
        losses_np = section_losses_np(wanted, build, loss_np, least_np)
    else:
        warn_of_leakage(wanted, loss_np * DB_PER_NP, inputs.DB)
        losses_np = loss_np[np.newaxis]
    is_loss_free = np.isnan(wanted.loss_np) & form.takes_loss
    for index, network, count in cascades(wanted, build, losses_np):
        alike = wanted.where(index)
        yield Design(alike, network, loss_np[index], is_loss_free[index], is_cascade=count > 1)


def _builder(wanted: Requirements, form: PadForm) -> PadBuilder:
    is_halved = wanted.line.is_balanced[0] if form.halved is None else form.halved

    def build(rg: Floats, rl: Floats, loss_np: Floats) -> Network:
        network = form.build(rg, rl, loss_np)
        return balanced(network) if is_halved else network

    return build


def _loss_np(wanted: Requirements, form: PadForm) -> Floats:
    least_np = form.least_loss_np(wanted.rg, wanted.rl)
    asked_np = _asked_loss_np(wanted, form, least_np) if form.takes_loss else least_np
    return checked_loss_np(wanted, asked_np, least_np)


def _asked_loss_np(wanted: Requirements, form: PadForm, least_np: Floats) -> Floats:
    rows = wanted.rows
    asked_np = wanted.loss_np.copy()
    by_delta1 = np.isnan(asked_np) & rows.has(inputs.MAX_DELTA1)
    if by_delta1.any():
        asked_np[by_delta1] = _isolating_loss_np(wanted.where(by_delta1), form, least_np[by_delta1])
    rows.report(np.isnan(asked_np), inputs.DB, messages.PAD_NEEDS_LOSS(network=wanted.network_name))
    return asked_np


def _isolating_loss_np(wanted: Requirements, form: PadForm, least_np: Floats) -> Floats:
    """Return the least loss that holds |Δ1| within `max delta1`, found on the network itself."""
    limit = wanted.rows[inputs.MAX_DELTA1]
    given = wanted.load_change
    # Of all passive loads, a short or an open moves a resistive network's input the most.
    changes = np.array([np.where(np.isnan(given), end, given) for end in (-1, np.inf)])

    def too_little(loss_np: Floats) -> Mask:
        chain = Circuit(form.build(wanted.rg, wanted.rl, loss_np), wanted.design_hz).two_port()
        delta1 = input_change(*slope_and_bend(chain, wanted.rl), changes)
        return np.asarray((np.abs(delta1) > limit).any(axis=0))

    # The search starts a hair above the least loss, where every resistor is still there.
    lowest_np = least_np + 1e-7
    is_enough = ~too_little(lowest_np)
    wanted.rows.report(is_enough, None, messages.MINIMUM_LOSS_HOLDS_DELTA1)
    needed_np = bisect(too_little, lowest_np, np.full(len(wanted), _MOST_LOSS_NP))
    return np.where(is_enough, least_np, needed_np)


def checked_loss_np(
    wanted: Requirements, asked_np: Floats, least_np: Floats, from_ohm: Floats | None = None
) -> Floats:
    """Return the asked loss, or the minimum if they all but agree. Rows that ask for less fail.

    `from_ohm` is the resistance that the pad starts from, where that is not Rg.
    """
    rows = wanted.rows
    rows.set(results.MIN_LOSS, least_np * DB_PER_NP, where=rows.alive)
    low = asked_np < least_np - SAME_LOSS_NP
    if low.any():
        rg = wanted.rg if from_ohm is None else from_ohm
        _refuse_low_loss(wanted.where(low), asked_np[low], least_np[low], rg[low])
    return np.where(np.abs(asked_np - least_np) <= SAME_LOSS_NP, least_np, asked_np)


def _refuse_low_loss(wanted: Requirements, asked_np: Floats, least_np: Floats, rg: Floats) -> None:
    """Fail the rows, giving the minimum loss in the terms that each one used."""
    rows = wanted.rows
    rl = wanted.rl
    least_db = least_np * DB_PER_NP
    asked_db = asked_np * DB_PER_NP
    in_db = rows.has(inputs.DB)
    drop_db = round_up(least_db - formulas.direct_loss_np(wanted.zg, wanted.zl) * DB_PER_NP)
    message = messages.BELOW_MINIMUM_INSERTION_LOSS(rg=rg, rl=rl, least_db=drop_db)
    rows.report(~in_db & rows.has(inputs.INSERTION_LOSS), inputs.INSERTION_LOSS, message)

    least_ratio = np.exp(least_np) * np.sqrt(wanted.rg / rl)
    remedy = first_that_applies(
        (in_db & (rl >= ends.BRIDGING_RATIO * wanted.rg), messages.ASK_MORE_OR_LEVEL_PAD),
        (in_db, messages.ASK_MORE_LOSS),
        (rows.has(inputs.NP), messages.ASK_MORE_NP(least_np=round_up(least_np, 4))),
        (True, messages.ASK_HIGHER_RATIO(ratio=round_up(least_ratio, 4))),
    )
    hundredths_db = np.ceil(least_db * 100 - 1e-9) / 100
    message = messages.BELOW_MINIMUM_LOSS(
        rg=rg,
        rl=rl,
        least_db=np.where(least_db < 1, np.abs(round_up(least_db)), hundredths_db),
        asked_db=np.where(least_db - asked_db < 0.02, asked_db, asked_db.round(2)),
        remedy=remedy,
    )
    rows.report(in_db, inputs.DB, message)
    rows.report(rows.has(inputs.NP), inputs.NP, message)
    rows.report(True, inputs.VOLTAGE_RATIO, message)


def warn_of_leakage(wanted: Requirements, loss_db: Floats, column: Column) -> None:
    """Warn the rows that have more loss than one section holds, and say how to split it."""
    leaks = loss_db > ONE_SECTION_DB + 1e-9
    if not leaks.any():
        return
    count = np.ceil(loss_db / ONE_SECTION_DB)
    # Only the last of a cascade need change the impedance, and it must have the loss for that.
    least_db = np.ceil(formulas.minimum_loss_np(wanted.rg, wanted.rl) * DB_PER_NP)
    last_db = np.fmax(loss_db / count, least_db)
    remedy = first_that_applies(
        (wanted.rg == wanted.rl, messages.CASCADE_EQUAL_PADS(count=count, each_db=last_db)),
        (last_db < loss_db, messages.CASCADE_BEFORE_IT(last_db=last_db)),
        (True, messages.USE_TRANSFORMER),
    )
    message = messages.SECTION_LEAKS(loss_db=loss_db, most_db=ONE_SECTION_DB, remedy=remedy)
    wanted.rows.report(leaks, column, message)


def design_image_tee(wanted: Requirements) -> Iterator[Design]:
    """Yield a T of impedances, from complex image impedances and a complex voltage ratio."""
    rows = wanted.rows
    by_ratio = np.log(rows[inputs.VOLTAGE_RATIO] * np.sqrt(wanted.zl / wanted.zg))
    theta = np.where(np.isnan(by_ratio), wanted.loss_np, by_ratio)
    rows.report(np.isnan(theta), inputs.VOLTAGE_RATIO, messages.IMAGE_T_NEEDS_RATIO)
    is_direct = (np.abs(theta) < 1e-12) & (wanted.zg == wanted.zl)
    arms = np.where(is_direct, 0, formulas.image_tee_ohm(wanted.zg, wanted.zl, theta))
    is_negative = np.asarray(~(arms.real >= 0).all(axis=0))
    _refuse_negative_arms(wanted.where(is_negative), theta[is_negative])
    needs_frequency = ~wanted.has_frequency & (arms.imag != 0).any(axis=0)
    rows.report(needs_frequency, inputs.FREQUENCY, messages.IMAGE_T_NEEDS_FREQUENCY)
    warn_of_leakage(wanted, theta.real * DB_PER_NP, inputs.VOLTAGE_RATIO)

    # A row with no frequency has no reactances, so any will do.
    omega = np.nan_to_num(wanted.omega, nan=1)
    network = ladder(
        impedance_arm(Form.SERIES, arms[0], omega),
        impedance_arm(Form.SHUNT, arms[1], omega),
        impedance_arm(Form.SERIES, arms[2], omega),
    )
    yield Design(wanted, network, theta.real + formulas.image_mismatch_np(wanted.zg, wanted.zl))


def _refuse_negative_arms(wanted: Requirements, theta: Complexes) -> None:
    """Fail the rows, with the least loss at which their phase needs no negative resistance."""
    rows = wanted.rows

    def too_little(loss_np: Floats) -> Mask:
        arms = formulas.image_tee_ohm(wanted.zg, wanted.zl, loss_np + 1j * theta.imag)
        return np.asarray(~(arms.real >= 0).all(axis=0))

    most_np = np.full(len(rows), _MOST_IMAGE_LOSS_NP)
    least_np = bisect(too_little, np.maximum(theta.real, 0), most_np)
    is_possible = ~too_little(most_np)
    in_db = is_possible & ~rows.has(inputs.VOLTAGE_RATIO)
    ratio = round_up(np.exp(least_np) * np.sqrt(np.abs(wanted.zg / wanted.zl)), 4)
    degrees = np.angle(wanted.zg, deg=True)
    remedy = first_that_applies(
        (in_db, messages.ASK_MORE_DB(least_db=round_up(least_np * DB_PER_NP))),
        (is_possible, messages.ASK_LARGER_MAGNITUDE(ratio=ratio)),
        (True, messages.ASK_PHASE_IN_RANGE(low=degrees - 90, high=degrees + 90)),
    )
    rows.report(in_db, inputs.DB, messages.NEGATIVE_ARM(remedy=remedy))
    rows.report(True, inputs.VOLTAGE_RATIO, messages.NEGATIVE_ARM(remedy=remedy))


def _pad(
    name: str, other_names: tuple[str, ...], form: PadForm, both_ports: bool = True
) -> Designer:
    uses = (*RESISTOR_INPUTS, *inputs.LOSS) if form.takes_loss else RESISTOR_INPUTS
    return Designer(
        name,
        other_names,
        partial(design_pads, form=form),
        suits=(Job.PAD,) if form.takes_loss else (Job.RESISTIVE_MATCH,),
        uses=(*uses, inputs.SECTIONS) if form.cascades else uses,
        resistive=BOTH_ENDS,
        is_pad=True,
        both_ports=both_ports,
        cascades=form.cascades,
    )


_l_form = partial(PadForm, least_loss_np=formulas.minimum_l_pad_loss_np, halved=None)

PI = _pad("pi", ("π", "pi pad"), PadForm(pi, cascades=True))
TEE = _pad("t", ("tee", "t pad"), PadForm(tee, cascades=True))
O_PAD = _pad("o", ("o pad",), PadForm(pi, halved=True, cascades=True))
H_PAD = _pad("h", ("h pad",), PadForm(tee, halved=True, cascades=True))
MIN_LOSS = _pad(
    "min-loss", ("minimum loss", "pérdida mínima"), PadForm(tee, halved=None, takes_loss=False)
)
L_SERIES = _pad("l-series", (), _l_form(l_series), both_ports=False)
L_SHUNT = _pad("l-shunt", (), _l_form(l_shunt), both_ports=False)
LEVEL_PAD = L_SERIES._replace(
    name=ends.LEVEL_PAD,
    other_names=("speaker", "mic"),
    # Its loss means something else, so it is no alternative to another pad.
    suits=(),
    resistive=(inputs.RL,),
    suits_any_source=True,
)
IMAGE_TEE = Designer(
    "image-t",
    (),
    design_image_tee,
    # Between resistances, and with no phase, it is the plain T again.
    suits=(Job.COMPLEX_PAD,),
    uses=(*RESISTOR_INPUTS, *inputs.LOSS, inputs.LC_SERIES, *REACTANCE_INPUTS),
    is_pad=True,
    both_ports=True,
    image=True,
)
