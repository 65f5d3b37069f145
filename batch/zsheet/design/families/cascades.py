"""Pads in several sections, and with resistors in parallel: for more loss, or for more power.

Where one section of chips cannot carry the power, sections of little loss come first, and each
arm is as many equal resistors in parallel as it needs. The rest of the loss is shared evenly.
Only the last section changes the impedance.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Ints, Mask
from zsheet.core.constants import DB_PER_NP
from zsheet.core.formatting import format_rows
from zsheet.design.requirements import Requirements
from zsheet.messages import networks as messages
from zsheet.network.bench import Bench
from zsheet.network.elements import Element, Kind
from zsheet.network.model import Network, ladder
from zsheet.network.stress import stresses
from zsheet.network.topology import Branch, Form, Joined, leaves
from zsheet.parts.chips import PACKAGES, chip_ratings
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

# From Rg, RL and the loss in nepers to a network.
PadBuilder = Callable[[Floats, Floats, Floats], Network]

# Beyond this, leakage round the resistors rivals the signal through them.
ONE_SECTION_DB = 40.0
# A section is planned for so many resistors in an arm, and the last may need a few more.
_PLANNED_IN_PARALLEL = 6
_MOST_IN_PARALLEL = 8
_OPEN_OHM = 1e30
_MOST_POWER_SECTIONS = 3
_POWER_SECTIONS_DB = (1, 2, 3, 6, 10)
# The last section has at least this much more than its least loss, and any other this much.
_LEAST_SECTION_NP = 0.5 / DB_PER_NP
# Leaves room for resistors that are off their ideal values, and so take more power.
_SHARE_OF_RATING = 0.95


def section_losses_np(
    wanted: Requirements, build: PadBuilder, loss_np: Floats, least_np: Floats
) -> Floats:
    """Return each section's loss, or 0 for one that a row does not have. Axes: section, row."""
    rows = wanted.rows
    # NaN where the count is left to zsheet.
    typed = np.where(rows.typed(inputs.SECTIONS) | wanted.is_real, rows[inputs.SECTIONS], np.nan)
    for_power_np = _power_sections_np(wanted, build, loss_np, least_np, typed - 1)
    rest_np = loss_np - for_power_np.sum(axis=0)
    against_leakage = np.ceil(rest_np * DB_PER_NP / ONE_SECTION_DB - 1e-9) * wanted.is_real
    # The most sections that the rest of the loss can be shared among.
    room = 1 + np.floor((rest_np - least_np) / _LEAST_SECTION_NP - (least_np > 0))
    needed = np.minimum(np.maximum(against_leakage, wanted.least_sections), room)
    count = np.where(np.isnan(typed), needed, typed - (for_power_np > 0).sum(axis=0))
    count = np.fmax(count, 1)
    message = messages.TOO_MANY_PAD_SECTIONS(
        count=typed, least_db=least_np * DB_PER_NP, loss_db=loss_np * DB_PER_NP
    )
    rows.report((count > 1) & (count > room) & (least_np > 0), inputs.SECTIONS, message)
    last_np = np.maximum(rest_np / count, (least_np + _LEAST_SECTION_NP) * (least_np > 0))
    last_np = np.where(count > 1, last_np, rest_np)
    before_last = np.arange(count.max() - 1)[:, np.newaxis] < count - 1
    others_np = np.where(before_last, (rest_np - last_np) / (count - 1), 0)
    last_db = last_np * DB_PER_NP
    message = messages.SECTION_LEAKS(
        loss_db=last_db, most_db=ONE_SECTION_DB, remedy=messages.USE_MORE_SECTIONS
    )
    rows.report(last_db > ONE_SECTION_DB + 1e-6, inputs.SECTIONS, message)
    return np.concatenate([for_power_np, others_np, last_np[np.newaxis]])


def _shared_power_w(wanted: Requirements) -> Floats:
    """Return the power that chip resistors must share. It is NaN in rows of ideal parts."""
    return np.where(wanted.is_real, wanted.rows[inputs.POWER], np.nan)


def _power_sections_np(
    wanted: Requirements, build: PadBuilder, loss_np: Floats, least_np: Floats, most: Floats
) -> Floats:
    """Return the losses of the first sections that let chips carry the power, if any will.

    A row has at most `most` of them, where that is not NaN. Axes: section, row.
    """
    power_w = _shared_power_w(wanted)
    if np.isnan(power_w).all():
        return np.zeros((0, len(wanted)))
    rg = wanted.rg

    def is_carried(
        load_ohm: Floats, own_np: Floats, before_np: Floats, count: int = _PLANNED_IN_PARALLEL
    ) -> Mask:
        """Return where `count` chips in an arm carry a section that follows `before_np`."""
        network = build(rg, load_ohm, own_np)
        counts = _counts_needed(wanted, network, load_ohm, power_w * np.exp(-2 * before_np))
        return np.asarray((counts <= count).all(axis=0))

    sections_np = np.zeros((_MOST_POWER_SECTIONS, len(wanted)))
    for number in range(_MOST_POWER_SECTIONS):
        before_np = sections_np.sum(axis=0)
        needs_one = ~is_carried(wanted.rl, loss_np - before_np, before_np) & ~(number >= most)
        for section_db in _POWER_SECTIONS_DB:
            own_np = np.full(len(wanted), section_db / DB_PER_NP)
            has_room = before_np + own_np + _LEAST_SECTION_NP <= loss_np - least_np
            takes = needs_one & has_room & is_carried(rg, own_np, before_np)
            sections_np[number] = np.where(takes, own_np, sections_np[number])
    before_np = sections_np.sum(axis=0)
    will_do = is_carried(wanted.rl, loss_np - before_np, before_np, _MOST_IN_PARALLEL)
    return np.asarray(sections_np * will_do)


def _counts_needed(
    wanted: Requirements, network: Network, load_ohm: Floats, power_w: Floats
) -> Floats:
    """Return how many chips each resistor must be; infinite if none takes its voltage.

    They are of the row's size, or else of the largest. Axes: resistor, row.
    """
    policy = wanted.policy
    bench = Bench(wanted.rg, load_ohm, wanted.design_hz)
    values = network.values
    for stage in network.stages:
        if stage.form is Form.SHUNT:
            # A value of 0 is an arm that a row does without.
            (arm,) = leaves(stage.arms[0])
            values[arm] = np.where(values[arm] == 0, _OPEN_OHM, values[arm])
    amperes, volts = np.nan_to_num(stresses(network.with_values(values), bench, load_ohm, power_w))
    size = np.select([policy.package == each for each in PACKAGES], list(range(len(PACKAGES))), -1)
    ratings = np.array(chip_ratings(policy.maker, policy.tolerance_of(Kind.R)))
    rated_w, rated_v = ratings[:, size, np.arange(len(policy))] * policy.usable_fraction
    counts = np.maximum(np.ceil(amperes * volts / (_SHARE_OF_RATING * rated_w)), 1)
    return np.where(volts > rated_v, np.inf, counts)


def cascades(
    wanted: Requirements, build: PadBuilder, losses_np: Floats
) -> Iterator[tuple[Ints, Network, int]]:
    """Yield each set of rows whose pads have one shape, with that network and its sections."""
    has_section = losses_np > 0
    has_section[-1] = True
    for index in wanted.split(*has_section):
        alike = wanted.where(index)
        their_np = losses_np[has_section[:, index[0]]][:, index]
        *first_np, last_np = their_np
        first = [build(alike.rg, alike.rg, each) for each in first_np]
        network = ladder(*first, build(alike.rg, alike.rl, last_np))
        if first:
            _describe(alike, their_np)
        power_w = _shared_power_w(alike)
        if np.isnan(power_w).all():
            yield index, network, len(their_np)
            continue
        needed = _counts_needed(alike, network, alike.rl, power_w)
        counts = np.where((needed <= _MOST_IN_PARALLEL).all(axis=0), needed, 1).astype(np.intp)
        alike.rows.report((counts > 1).any(axis=0), None, messages.RESISTORS_SHARE_POWER)
        for same in alike.split(*counts):
            yield index[same], _in_parallel(network.where(same), counts[:, same[0]]), len(their_np)


def _describe(wanted: Requirements, losses_np: Floats) -> None:
    rows = wanted.rows
    rows.set(results.SECTIONS_USED, len(losses_np))
    fields = {f"db{number}": each * DB_PER_NP for number, each in enumerate(losses_np)}
    listed = format_rows(" + ".join(f"{{{name}:.3g}}" for name in fields), len(rows), fields)
    rows.report(True, None, messages.PAD_IS_CASCADE(losses_db=listed))


def _in_parallel(network: Network, counts: Ints) -> Network:
    """Return a ladder with each resistor as so many equal ones in parallel."""
    elements: list[Element] = []
    stages = []
    for stage in network.stages:
        # The two halves of a balanced arm are numbered alike, and so take turns.
        originals = [leaf for arm in stage.arms for leaf in leaves(arm)]
        count = int(counts[originals].max())
        copies = [
            replace(network.elements[each], value=network.values[each] * count)
            for each in originals
        ]
        start = len(elements)
        elements += copies * count
        arms: list[Branch] = []
        for number in range(len(originals)):
            own = tuple(range(start + number, len(elements), len(originals)))
            arms.append(Joined(True, own) if count > 1 else own[0])
        stages.append(stage._replace(arms=tuple(arms)))
    return replace(network, elements=tuple(elements), stages=tuple(stages))
