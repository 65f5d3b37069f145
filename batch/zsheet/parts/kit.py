"""The user's own inductors and capacitors, each known by its measured impedance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Complexes, Floats
from zsheet.network.elements import Kind
from zsheet.network.parasitics import Measured, Measurements
from zsheet.parts.listing import Listing

KIT = "kit"


class KitPart(NamedTuple):
    """One file of a kit."""

    # The file's name without its extension.
    name: str
    kind: Kind
    # In henries or farads, well below self-resonance.
    value: float
    # Rising, and above 0.
    hertz: Floats
    # Its real part is never negative.
    impedance_ohm: Complexes
    # NaN if the file does not reach it.
    self_resonance_hz: float


# A kit's parts of each kind that it has, in rising order of value.
Kit = dict[Kind, Listing]


def kit_of(parts: Sequence[KitPart]) -> Kit:
    """Return the parts that were read as lists to choose from."""
    by_value = sorted(parts, key=lambda part: part.value)
    by_kind = {kind: [part for part in by_value if part.kind is kind] for kind in (Kind.L, Kind.C)}
    return {kind: _listing(kind, own) for kind, own in by_kind.items() if own}


def _listing(kind: Kind, parts: Sequence[KitPart]) -> Listing:
    value = np.array([part.value for part in parts])
    hertz = [part.hertz for part in parts]
    models = Measured(
        Measurements.of(kind, hertz, [part.impedance_ohm for part in parts]),
        entry=np.arange(len(parts)),
        nominal=value,
        lowest_hz=np.array([each[0] for each in hertz]),
        highest_hz=np.array([each[-1] for each in hertz]),
    )
    unknown = np.full(len(parts), np.nan)
    blank = np.full(len(parts), "", dtype=object)
    names = np.array([part.name for part in parts], dtype=object)
    return Listing(KIT, value, unknown, blank, blank, names, unknown, unknown, models)
