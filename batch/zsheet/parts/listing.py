"""A list of particular parts, each with its own model: the RF catalogue, a kit, or the stock."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import SHARED, Floats, Ints, Mask, Texts
from zsheet.network.elements import Identity, PartModel


class Listing(NamedTuple):
    """Inductors or capacitors, with an entry in each array for each. Unknowns are NaN or ""."""

    name: str
    # In henries or farads.
    value: Floats
    tolerance_pct: Floats
    package: Texts
    maker: Texts
    mpn: Texts
    # The RMS current, and the peak voltage.
    rated_a: Floats
    rated_v: Floats
    models: PartModel

    def carries(self, lines: Ints, amperes: Floats | float, volts: Floats | float) -> Mask:
        """Return where some of its parts are not known to be too weak for an RMS stress."""
        is_weak = (self.rated_a[lines] < amperes) | (self.rated_v[lines] < np.sqrt(2) * volts)
        return np.asarray(~is_weak)


@dataclass(frozen=True)
class Listed(Identity):
    """The identity of a part of a listing. Its `entry` is the line there."""

    listing: Listing = field(metadata=SHARED)
