"""The lists that the live workbook's formulas look things up in, by the names that they use."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from zsheet.core.arrays import Floats
from zsheet.core.wording import render
from zsheet.live.pads import SHAPES
from zsheet.live.sheet import CAUTIONS, LiveSheet
from zsheet.messages import live as messages
from zsheet.messages.message import Voice
from zsheet.parts.cables import cables, nearest_cable
from zsheet.parts.eseries import preferred_values

_SERIES = ("E6", "E12", "E24", "E48", "E96", "E192", "E24+E96")


def lookup_lists(tables: Sequence[LiveSheet], voice: Voice) -> dict[str, list[Any]]:
    """Return each list. A table is a list of its columns."""
    decades = [each[(each >= 1) & (each <= 10)] for each in map(preferred_values, _SERIES)]
    catalogue = cables()
    coax_ohm = np.unique(catalogue.medium.z0_ohm[catalogue.usual & ~catalogue.balanced])
    coax = nearest_cable(coax_ohm, np.full(len(coax_ohm), False))
    reasons = {
        table.reasons_name: [render(check.reason, voice) for check in table.checks]
        for table in tables
    }
    return {
        "pad_names": list(SHAPES),
        "pad_shapes": list(SHAPES.values()),
        "pad_orders": [render(messages.ORDERS[name], voice) for name in SHAPES],
        "quarter_names": ["quarter-wave"],
        "unit_names": ["Ω", "kΩ", "MΩ", "nH", "µH", "mH", "pF", "nF", "µF"],
        "cable_names": catalogue.medium.name[coax].tolist(),
        "cable_ohms": coax_ohm.tolist(),
        "cable_factors": catalogue.medium.velocity_factor[coax].tolist(),
        "cable_limits": _lower_limits(coax_ohm),
        "series_names": list(_SERIES),
        "series_values": [each.tolist() for each in decades],
        "series_limits": [_lower_limits(each) for each in decades],
        **reasons,
        "cautions": [render(each, voice) for each in CAUTIONS],
    }


def _lower_limits(rising: Floats) -> list[float]:
    """Return from where each value is the nearest by ratio: its mean with the one below."""
    return [0.0, *np.sqrt(rising[:-1] * rising[1:]).tolist()]
