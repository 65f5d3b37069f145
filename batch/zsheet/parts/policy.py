"""What rows allow their parts to be: series, tolerance, size, ratings, and what is at hand."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import SHARED, Floats, Mask, Numbers, PerRow, Texts
from zsheet.messages.message import Message
from zsheet.network.elements import ConstantQ, Kind, Part
from zsheet.parts.catalogue import STOCK, Catalogue, stock_catalogue
from zsheet.parts.eseries import preferred_values
from zsheet.parts.kit import Kit, KitPart
from zsheet.parts.stock import Stock


class OwnParts(NamedTuple):
    """What the user has at hand."""

    stock: Stock | None
    kit: Kit
    # By its name in a `circuit`, the part in a file, or why the file has none.
    part_files: Mapping[str, KitPart | Message]


@dataclass(frozen=True)
class PartPolicy(PerRow):
    """Each row's rules for its parts. What a row leaves open is NaN or ""."""

    series: Texts
    lc_series: Texts
    tolerance_pct: Floats
    package: Texts
    maker: Texts
    allows_pairs: Mask
    power_w: Floats
    # The share of a part's rating that may be used: 1 - derating/100.
    usable_fraction: Floats
    inductor_q: Floats
    capacitor_q: Floats
    # A family of the RF catalogue, or `kit`.
    inductor_family: Texts
    capacitor_family: Texts
    # Of each shunt part's way to ground.
    ground_h: Floats
    own: OwnParts = field(metadata=SHARED)

    def __len__(self) -> int:
        return len(self.power_w)

    @property
    def has_power(self) -> Mask:
        """Where a power is given, so that ratings count."""
        return ~np.isnan(self.power_w)

    @property
    def stock_keys(self) -> list[Numbers]:
        """What rows must agree in to be offered the same lines of the stock."""
        return [] if self.own.stock is None else [self.package, np.nan_to_num(self.tolerance_pct)]

    def package_or(self, otherwise: Texts) -> Texts:
        """Return the package that is asked for, with `otherwise` where none is."""
        return np.where(self.package != "", self.package, otherwise)

    def q_of(self, kind: Kind) -> Floats:
        """Return the Q of the inductors or of the capacitors."""
        return self.inductor_q if kind is Kind.L else self.capacitor_q

    def family_of(self, kind: Kind) -> Texts:
        """Return the family of the inductors or of the capacitors."""
        return self.inductor_family if kind is Kind.L else self.capacitor_family

    def series_of(self, kind: Kind) -> Texts:
        """Return the series of a kind of part. A blank one is the stock, if that has any."""
        stock = self.own.stock
        usual = np.array("E24")
        if stock is not None and (stock.kind == kind).any():
            usual = np.array(STOCK)
        elif kind is Kind.R:
            # Only E24 is made in wide tolerances.
            usual = np.where(self.tolerance_pct > 1, "E24", "E24+E96")
        named = self.series if kind is Kind.R else self.lc_series
        return np.where(named != "", named, usual.astype(object))

    def tolerance_of(self, kind: Kind) -> Floats:
        """Return the tolerance that is asked for, or else the usual one of a kind of part."""
        usual = np.where(self.series == "E192", 0.1, 1.0) if kind is Kind.R else 5.0
        return np.where(np.isnan(self.tolerance_pct), usual, self.tolerance_pct)

    def generic_part(self, ideal: Part) -> Part:
        """Return an ideal part with the tolerance and the Q that are asked for."""
        part = ideal
        if part.tolerance_pct is None:
            part = replace(ideal, tolerance_pct=self.tolerance_of(ideal.kind))
        if part.kind is Kind.R or part.file_name or np.isnan(self.q_of(part.kind)).all():
            return part
        return replace(part, model=ConstantQ(self.q_of(part.kind)))

    def catalogue(self, kind: Kind, series: str, rating: float) -> Catalogue | None:
        """Return a series, or the stock for rows that agree in `stock_keys`; None for none."""
        if series != STOCK:
            return Catalogue(series, preferred_values(series))
        if self.own.stock is None:
            return None
        return stock_catalogue(self.own.stock, kind, self.package[0], self.tolerance_pct[0], rating)
