"""Fixed pads: which loss each row gets, which rows can have none, and the network of each form."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats, Mask, bisect
from zsheet.core.constants import DB_PER_NP
from zsheet.core.formatting import round_up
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
                yield from _design_for_the_bench(alike.where(same), form)
            else:
                yield design_pad(alike.where(same), form)


def design_pad(wanted: Requirements, form: PadForm) -> Design:
    """Return the pads of rows whose lines are all balanced, or all not."""
    loss_np = _loss_np(wanted, form)
    warn_of_leakage(wanted, loss_np * DB_PER_NP, inputs.DB)
    network = _builder(wanted, form)(wanted.rg, wanted.rl, loss_np)
    return Design(wanted, network, loss_np, np.isnan(wanted.loss_np) & form.takes_loss)


def _design_for_the_bench(wanted: Requirements, form: PadForm) -> Iterator[Design]:
    """Yield such pads with the sections, and the resistors in parallel, that each needs."""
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
    return at_least(wanted, asked_np, least_np)


def _asked_loss_np(wanted: Requirements, form: PadForm, least_np: Floats) -> Floats:
    rows = wanted.rows
    asked_np = wanted.loss_np.copy()
    by_delta1 = np.isnan(asked_np) & rows.has(inputs.MAX_DELTA1)
    if by_delta1.any():
        asked_np[by_delta1] = _isolating_loss_np(wanted.where(by_delta1), form, least_np[by_delta1])
    rows.fail(
        np.isnan(asked_np),
        inputs.DB,
        "is blank; {design} needs a loss (or Np, voltage ratio or max delta1). "
        "For the least loss use min-loss",
        design=wanted.network_name,
    )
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
    wanted.rows.note(is_enough, "the least loss that matches already holds max delta1")
    needed_np = bisect(too_little, lowest_np, np.full(len(wanted), _MOST_LOSS_NP))
    return np.where(is_enough, least_np, needed_np)


def at_least(
    wanted: Requirements, asked_np: Floats, least_np: Floats, from_ohm: Floats | None = None
) -> Floats:
    """Return the asked loss, or the least where it is all but that. Rows that ask for less fail.

    `from_ohm` is the resistance that the pad starts from, where that is not Rg.
    """
    rows = wanted.rows
    least_db = least_np * DB_PER_NP
    asked_db = asked_np * DB_PER_NP
    rows.set(results.MIN_LOSS, least_db, where=rows.alive)
    is_short = asked_np < least_np - SAME_LOSS_NP
    hundredths_db = np.ceil(least_db * 100 - 1e-9) / 100
    fields = {
        "rg": wanted.rg if from_ohm is None else from_ohm,
        "rl": wanted.rl,
        "least": np.where(least_db < 1, np.abs(round_up(least_db)), hundredths_db),
        "least_np": round_up(least_np, 4),
        "least_ratio": round_up(np.exp(least_np) * np.sqrt(wanted.rg / wanted.rl), 4),
        "asked": np.where(least_db - asked_db < 0.02, asked_db, asked_db.round(2)),
        "ratio": rows[inputs.VOLTAGE_RATIO].real,
    }
    reason = "{rg:Ω} to {rl:Ω} needs at least {least:g} dB"
    in_db = reason + "; you asked for {asked:g} dB"
    is_short_in_db = is_short & rows.has(inputs.DB)
    for_level = in_db + ". To drop the level by that much, as for a loudspeaker, use level-pad"
    is_bridging = wanted.rl >= ends.BRIDGING_RATIO * wanted.rg
    rows.fail(is_short_in_db & is_bridging, inputs.DB, for_level, **fields)
    rows.fail(is_short_in_db, inputs.DB, in_db, **fields)
    direct_db = formulas.direct_loss_np(wanted.zg, wanted.zl) * DB_PER_NP
    rows.fail(
        is_short & rows.has(inputs.INSERTION_LOSS),
        inputs.INSERTION_LOSS,
        "a pad that matches {rg:Ω} to {rl:Ω} drops the level by at least {drop:g} dB; "
        "ask for that, or use level-pad",
        drop=round_up(least_db - direct_db),
        **fields,
    )
    in_np = reason + " ({least_np:g} Np); you asked for {asked:g} dB"
    rows.fail(is_short & rows.has(inputs.NP), inputs.NP, in_np, **fields)
    as_ratio = reason + ", a voltage ratio of {least_ratio:g}; you asked for {ratio:g}"
    rows.fail(is_short, inputs.VOLTAGE_RATIO, as_ratio, **fields)
    return np.where(np.abs(asked_np - least_np) <= SAME_LOSS_NP, least_np, asked_np)


def warn_of_leakage(wanted: Requirements, loss_db: Floats, column: Column) -> None:
    """Warn the rows that have more loss than one section holds, and say how to split it."""
    rows = wanted.rows
    sections = np.ceil(loss_db / ONE_SECTION_DB)
    # Only the last of a cascade need change the impedance, and it must have the loss for that.
    least_db = np.ceil(formulas.minimum_loss_np(wanted.rg, wanted.rl) * DB_PER_NP)
    last_db = np.fmax(loss_db / sections, least_db)
    each_db = (loss_db - last_db) / (sections - 1)
    fields = {"loss": loss_db, "sections": sections, "last": last_db, "each": each_db}
    is_symmetric = wanted.rg == wanted.rl
    remedies = {
        "cascade {sections:.0f} pads of {each:.4g} dB": is_symmetric,
        "make it {last:.4g} dB, after pads from Rg to Rg for the rest": (
            ~is_symmetric & (last_db < loss_db)
        ),
        "a transformer would lose less": ~is_symmetric & (last_db >= loss_db),
    }
    leaks = loss_db > ONE_SECTION_DB + 1e-9
    reason = "{loss:.4g} dB is more than the {most:g} dB that one section holds against leakage; "
    for remedy, applies in remedies.items():
        rows.warn(leaks & applies, column, reason + remedy, most=ONE_SECTION_DB, **fields)


def design_image_tee(wanted: Requirements) -> Iterator[Design]:
    """Yield a T of impedances, from complex image impedances and a complex voltage ratio."""
    rows = wanted.rows
    by_ratio = np.log(rows[inputs.VOLTAGE_RATIO] * np.sqrt(wanted.zl / wanted.zg))
    theta = np.where(np.isnan(by_ratio), wanted.loss_np, by_ratio)
    message = "is blank; image-t needs Ein/Eout, as in 2 or 3∠30°, or the image loss in dB"
    rows.fail(np.isnan(theta), inputs.VOLTAGE_RATIO, message)
    is_direct = (np.abs(theta) < 1e-12) & (wanted.zg == wanted.zl)
    arms = np.where(is_direct, 0, formulas.image_tee_ohm(wanted.zg, wanted.zl, theta))
    is_negative = np.asarray(~(arms.real >= 0).all(axis=0))
    _refuse_negative_arms(wanted.where(is_negative), theta[is_negative])
    message = "is blank; this image-t has inductors or capacitors, so it needs one"
    rows.fail(~wanted.has_frequency & (arms.imag != 0).any(axis=0), inputs.FREQUENCY, message)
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
    reason = "an arm would need a negative resistance; "
    rows.fail(
        is_possible & rows.has(inputs.VOLTAGE_RATIO),
        inputs.VOLTAGE_RATIO,
        reason + "at this phase the ratio's size must be at least {ratio:g}",
        ratio=round_up(np.exp(least_np) * np.sqrt(np.abs(wanted.zg / wanted.zl)), 4),
    )
    message = reason + "it needs at least {least:g} dB"
    rows.fail(is_possible, inputs.DB, message, least=round_up(least_np * DB_PER_NP))
    degrees = np.angle(wanted.zg, deg=True)
    rows.fail(
        True,
        inputs.VOLTAGE_RATIO,
        reason + "one T can give only a phase within 90° of Rg's, here {low:.0f}° to {high:.0f}°",
        low=degrees - 90,
        high=degrees + 90,
    )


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
