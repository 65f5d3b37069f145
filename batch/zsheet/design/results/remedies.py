"""Why a row misses its specification, and which remedies are open to it.

Each remedy comes with the rows that it could help, so none is told to do what it does already.
"""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Mask, map_distinct
from zsheet.core.rows import Where
from zsheet.core.wording import Either, first_that_applies
from zsheet.design.batches import Batch
from zsheet.design.builds import Build
from zsheet.design.registry import BEST
from zsheet.messages import results as messages
from zsheet.messages.message import Message
from zsheet.network.analysis import worst_response
from zsheet.network.elements import IDEAL, Kind, LinePiece
from zsheet.network.goal import assess
from zsheet.network.model import Network
from zsheet.network.topology import Joined
from zsheet.parts.catalogue import EXACT, stock_lines
from zsheet.parts.chips import PACKAGES
from zsheet.parts.kit import KIT
from zsheet.parts.ratings import chip_for_resistors, size_for_resistors
from zsheet.parts.supply import COARSE_SERIES
from zsheet_schemas import design as inputs

# A remedy or a cause, after the rows that it is for.
Advice = tuple[Where, Message]

_NO_FINER_SERIES = ("E192", EXACT)
_DUAL_PADS = {"pi": "t", "t": "pi", "o": "h", "h": "o"}


def any_of(*remedies: Advice, otherwise: Message = messages.LOOSER_SPECIFICATION) -> Either:
    """Return each row's remedies as "a, b or c", or `otherwise` if it has none."""
    masks = np.broadcast_arrays(*(np.atleast_1d(where) for where, _ in remedies))
    bits = 1 << np.arange(len(remedies))
    combinations, which = np.unique(bits @ np.array(masks), return_inverse=True)
    lists = (
        [remedy for bit, (_, remedy) in zip(bits, remedies, strict=True) if combination & bit]
        for combination in combinations
    )
    return Either(tuple(messages.ANY_OF(remedies=each or [otherwise]) for each in lists), which)


def remedy_for_miss(build: Build, limit_db: Floats) -> Either:
    """Return the most basic cause of each miss and what would help, given the Bode-Fano limit."""
    batch = build.batch
    if batch.designer.keeps_values:
        return first_that_applies((True, messages.OWN_VALUES))
    if not build.physical.elements:
        looser = messages.TRY(remedies=messages.LOOSER_SPECIFICATION)
        return first_that_applies((is_best(batch), looser), (True, messages.NO_PARTS))
    causes = _band_cause(batch, limit_db) + _cable_cause(build)
    if batch.has_parasitics and batch.ideal.is_resistive:
        causes += _parasitics_cause(build)
    return first_that_applies(*causes, *_part_causes(build))


def is_best(batch: Batch) -> Mask:
    """Return where zsheet chose the network, and so has tried the others."""
    return np.asarray(batch.rows[inputs.NETWORK] == BEST.name)


def other_designs(batch: Batch) -> list[Advice]:
    """Return the remedies of another solution and another network."""
    is_named = ~is_best(batch)
    tried_all = batch.may_take_any_parts
    return [
        (is_named & ~tried_all & (batch.designer.most_solutions > 1), messages.OTHER_SOLUTION),
        (is_named, messages.OTHER_NETWORK),
    ]


def nearer_values(build: Build, with_pairs: bool = True) -> list[Advice]:
    """Return the ways to get parts nearer their ideal values: pairs, and finer series."""
    rows = build.batch.rows
    remedies: dict[Message, Mask] = {}
    is_rounded = np.full(len(rows), False)
    for part in build.physical.parts.values():
        column = inputs.SERIES if part.kind is Kind.R else inputs.LC_SERIES
        series = rows[column]
        is_rounded |= series != EXACT
        has_finer = ~np.isin(series, _NO_FINER_SERIES)
        if stock_lines(part) is not None:
            remedies[messages.E_SERIES(name=column.name)] = has_finer
        elif part.kind is Kind.R:
            # Only E24 is made in wide tolerances.
            is_wide = rows[inputs.TOLERANCE] > 1
            remedies[messages.FINER_SERIES] = has_finer & ~is_wide
            remedies[messages.FINER_SERIES_AT_1_PCT] = has_finer & is_wide
        elif build.batch.has_parasitics:
            remedies[messages.FINER_LC_SERIES] = series_narrows_catalogue(build)
        else:
            remedies[messages.FINER_LC_SERIES] = has_finer
    may_pair = with_pairs and inputs.PAIRS in build.batch.designer.uses
    pairs = (is_rounded & (rows[inputs.PAIRS] != 1) & may_pair, messages.PAIRS)
    return [pairs, *((where, remedy) for remedy, where in remedies.items())]


def series_narrows_catalogue(build: Build) -> Mask:
    """Return where `lc series` leaves out some real parts. It leaves out none of a kit's."""
    parts = build.physical.parts.values()
    is_all_kit = all(each.identity and each.identity.catalogue == KIT for each in parts)
    return np.isin(build.batch.rows[inputs.LC_SERIES], COARSE_SERIES) & (not is_all_kit)


def smaller_package(build: Build) -> Advice:
    """Return the remedy of a smaller chip resistor, where one is made that carries the power."""
    resistors = (build.batch.policy, build.physical, build.batch.bench)
    sizes = {package: size for size, package in enumerate(PACKAGES)}
    size = map_distinct(lambda each: sizes.get(each, 0), chip_for_resistors(*resistors), np.intp)
    return size_for_resistors(*resistors) < size, messages.SMALLER_PACKAGE


def without_parasitics(network: Network) -> Network:
    """Return a network of parts with each of them ideal, on a perfect ground."""
    parts = (replace(part, model=IDEAL, ground_h=None) for part in network.parts.values())
    return network.with_elements(parts)


def _more_sections(batch: Batch) -> Advice:
    return False if batch.can_add_section is None else batch.can_add_section, messages.MORE_SECTIONS


def _band_cause(batch: Batch, limit_db: Floats) -> list[Advice]:
    if batch.bench.band is None:
        return []
    too_wide = ~batch.specification.holds(worst_response(batch.ideal, batch.bench))
    is_searched = batch.requirements.optimise_worst_case
    has_room = batch.rows[inputs.MAX_PARTS] < inputs.MOST_LADDER_PARTS
    # Beyond the limit, no other lossless network will do.
    is_beyond = (limit_db < batch.specification.return_loss_db) & batch.designer.is_match
    redesigns = [
        (is_searched & has_room, messages.MORE_PARTS),
        _more_sections(batch),
        *other_designs(batch),
    ]
    remedies = any_of(
        (True, messages.NARROWER_BAND),
        (is_searched | is_beyond, messages.LOOSER_SPECIFICATION),
        *((where & ~is_beyond, remedy) for where, remedy in redesigns),
    )
    return [(too_wide, messages.BAND_TOO_WIDE(remedies=remedies))]


def _cable_cause(build: Build) -> list[Advice]:
    batch = build.batch
    has_other_cable = np.full(len(batch.rows), False)
    for ideal, built in zip(build.counterparts, build.network.elements, strict=True):
        if isinstance(ideal, LinePiece) and isinstance(built, LinePiece):
            has_other_cable |= ideal.medium.z0_ohm != built.medium.z0_ohm
    if batch.can_add_section is None:
        other_solution, _ = other_designs(batch)
        lumped = messages.NETWORK(name="lc")
        remedies = any_of(other_solution, (True, lumped), (True, messages.STUB_ON_OWN_CABLE))
    else:
        remedies = any_of((True, messages.MICROSTRIP), (True, messages.NETWORK(name="chebyshev")))
    return [(has_other_cable, messages.NO_NEAR_CABLE(remedies=remedies))]


def _parasitics_cause(build: Build) -> list[Advice]:
    """Return the cause for the pads that their parasitics make miss, as built or exact."""
    batch = build.batch
    rows = batch.rows
    is_cause = assess(without_parasitics(build.network), batch.goal).holds_response
    is_cause |= ~assess(build.network.with_values(batch.ideal.values), batch.goal).holds_response
    is_shared = any(isinstance(arm, Joined) for each in batch.ideal.stages for arm in each.arms)
    is_powerful = (chip_for_resistors(batch.policy, build.physical, batch.bench) == "") | is_shared
    other_pad = messages.REAL_PI_OR_T
    if batch.designer.name in _DUAL_PADS:
        other_pad = messages.NETWORK(name=_DUAL_PADS[batch.designer.name])
    remedies = any_of(
        (rows[inputs.GROUND_INDUCTANCE] > 0, messages.LESS_GROUND_INDUCTANCE),
        smaller_package(build),
        (~is_best(batch), other_pad),
        (is_powerful & (rows[inputs.DERATING] > 0), messages.LESS_DERATING),
        (is_powerful, messages.POWER_ATTENUATOR),
    )
    return [(is_cause, messages.PARASITICS(remedies=remedies))]


def _part_causes(build: Build) -> list[Advice]:
    """Return the causes that lie in the parts or the line. The last is for every row."""
    batch = build.batch
    rows = batch.rows
    built = build.network
    nearer = nearer_values(build)
    if any(stock_lines(element) is not None for element in build.physical.elements):
        return [(True, messages.NO_NEAR_STOCK(remedies=any_of(*nearer)))]
    if built.is_resistive:
        remedies = any_of(*nearer, (True, messages.LOOSER_SPECIFICATION))
        return [(True, messages.TRY(remedies=remedies))]
    if not built.kinds & {Kind.L, Kind.C}:
        remedies = any_of((True, messages.LOWER_LOSS_LINE), *other_designs(batch))
        return [(True, messages.LOSSY_LINE(remedies=remedies))]
    if batch.has_parasitics and not built.line_pieces:
        return _real_reactance_causes(batch, nearer)
    has_q = rows.has(inputs.INDUCTOR_Q, inputs.CAPACITOR_Q)
    adjustable = (rows[inputs.LC_SERIES] != EXACT, messages.ADJUSTABLE_PART)
    remedies = any_of(_more_sections(batch), (has_q, messages.HIGHER_Q), *nearer, adjustable)
    return [(True, messages.TRY(remedies=remedies))]


def _real_reactance_causes(batch: Batch, nearer: list[Advice]) -> list[Advice]:
    rows = batch.rows
    is_beyond_kit = np.full(len(rows), False)
    for part in batch.ideal.parts.values():
        if part.kind in batch.requirements.own.kit:
            values = batch.requirements.own.kit[part.kind].value
            is_beyond_kit |= (part.value < values[0]) | (part.value > values[-1])
    names_solution = ~batch.requirements.is_solution_free & ~is_best(batch)
    is_confined = rows.has(inputs.PACKAGE, *inputs.FAMILIES)
    remedies = any_of(
        *nearer,
        (is_confined, messages.OTHER_FAMILY),
        (True, messages.ADJUSTABLE_PART),
        (~is_confined & ~is_best(batch), messages.OTHER_NETWORK),
    )
    return [
        (is_beyond_kit & ~rows.has(*inputs.FAMILIES), messages.BEYOND_KIT),
        (names_solution & batch.designer.takes_any_parts, messages.CLEAR_SOLUTION),
        (True, messages.NO_NEAR_PARTS(remedies=remedies)),
    ]
