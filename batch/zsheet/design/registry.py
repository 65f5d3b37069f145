"""Every network that zsheet designs, and which one a row gets when it names none."""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import first_that_holds
from zsheet.design.designer import Designer
from zsheet.design.families import given, ladders, lines, lumped, pads, stubs, switched, wideband
from zsheet.design.requirements import Requirements
from zsheet_schemas import design as inputs

# It designs nothing itself: `ranking.py` puts the winner's name in its place.
BEST = Designer("best", ("auto", "mejor"), lambda wanted: iter(()), suits=(), uses=())
# The `network` column, its drop-down list, its reference and `Alternatives` all follow this list.
DESIGNERS = [
    BEST,
    pads.PI,
    pads.TEE,
    pads.O_PAD,
    pads.H_PAD,
    pads.MIN_LOSS,
    switched.BRIDGED_TEE,
    switched.LATTICE,
    pads.L_SERIES,
    pads.L_SHUNT,
    pads.LEVEL_PAD,
    lumped.L_SECTION,
    lines.QUARTER_WAVE,
    stubs.SHUNT_STUB,
    stubs.SERIES_STUB,
    stubs.DOUBLE_SHUNT_STUB,
    stubs.DOUBLE_SERIES_STUB,
    stubs.TRIPLE_SHUNT_STUB,
    lumped.LC_PI,
    lumped.LC_TEE,
    lumped.PI_L,
    lines.SERIES_SECTION,
    ladders.LC_LADDER,
    wideband.BUTTERWORTH,
    wideband.CHEBYSHEV,
    wideband.BINOMIAL_TRANSFORMER,
    wideband.CHEBYSHEV_TRANSFORMER,
    pads.IMAGE_TEE,
    switched.STEP_LADDER,
    switched.TAP_LADDER_3DB,
    switched.TAP_LADDER_6DB,
    switched.DECADE,
    switched.BINARY,
    given.GIVEN,
    ladders.THROUGH,
]


def designer_named(name: str) -> Designer:
    """Return the designer of a network."""
    return next(designer for designer in DESIGNERS if designer.name == name)


def network_spellings() -> dict[str, tuple[str, ...]]:
    """Return each network's name, with its other spellings."""
    return {designer.name: designer.other_names for designer in DESIGNERS}


def with_default_networks(wanted: Requirements) -> Requirements:
    """Return the requirements with a network in each row that named none: the first that fits."""
    rows = wanted.rows
    wants_pad = wanted.asks_loss
    is_blank = wanted.network_name == ""
    default = first_that_holds(
        {
            given.GIVEN.name: rows.has(inputs.CIRCUIT),
            pads.O_PAD.name: wants_pad & wanted.line.is_balanced,
            pads.PI.name: wants_pad,
            wideband.CHEBYSHEV.name: wanted.has_band & ~wanted.has_reactance,
            stubs.SHUNT_STUB.name: rows.has(inputs.FREQUENCY) & rows.has(*inputs.LINE),
            lumped.L_SECTION.name: wanted.has_frequency,
            pads.MIN_LOSS.name: np.full(len(rows), True),
        }
    )
    return replace(wanted, network_name=np.where(is_blank, default, wanted.network_name))
