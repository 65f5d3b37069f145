"""What a row of the `value` sheet orders: its text, its part numbers and its lines of `Parts`."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from zsheet.cells.sourcing import PartSource, find_sources
from zsheet.core.arrays import Floats, Mask, PerRow, Texts, map_distinct
from zsheet.core.formatting import format_rows, split_prefix
from zsheet.core.rows import Rows
from zsheet.messages import calculators as messages
from zsheet.network.elements import UNITS, Kind, Part
from zsheet.parts.catalogue import stock_lines
from zsheet.parts.eseries import nearest_index, preferred_values
from zsheet.parts.policy import PartPolicy
from zsheet.parts.ratings import Stress
from zsheet_schemas import design, tables
from zsheet_schemas import value as columns
from zsheet_schemas.column import Column

# From this tolerance up, only the values of E24 are made.
_E24_ONLY_PCT = 5

# Beyond these, an error holds only the rounding of floats.
_ERROR_DECIMALS = 9
# Enough for any part's value.
_VALUE_DIGITS = 6


@dataclass(frozen=True)
class Purchase(PerRow):
    """One part, or a pair, for each row's wanted value."""

    rows: Rows
    wanted: Floats
    parts: tuple[Part, ...]
    # What the parts make together.
    value: Floats
    in_parallel: Mask

    @classmethod
    def single(cls, rows: Rows, wanted: Floats, part: Part) -> Self:
        """Return the purchase of one part for each row."""
        return cls(rows, wanted, (part,), part.value, np.zeros(len(rows), dtype=bool))

    @property
    def kind(self) -> Kind:
        """What its parts are."""
        return self.parts[0].kind

    @property
    def error_pct(self) -> Floats:
        """How far its value is above the wanted one."""
        # Adding 0 turns -0.0 into 0.0.
        return np.round(100 * (self.value / self.wanted - 1), _ERROR_DECIMALS) + 0.0

    def text(self, with_ohm_sign: bool) -> Texts:
        """Return `165 kΩ`, `162 kΩ + 2 kΩ` or `10 pF ∥ 22 pF`; without the sign, `162k + 2k`."""
        is_short = self.kind is Kind.R and not with_ohm_sign
        first, *others = map(_short_ohms if is_short else _label, self.parts)
        if not others:
            return first
        text = first + np.where(self.in_parallel, " ∥ ", " + ").astype(object) + others[0]
        if self.kind is Kind.C:
            # Between two capacitances, a plus alone would be read as their sum.
            text = text + np.where(self.in_parallel, "", " (series)").astype(object)
        return np.asarray(text)


def _label(part: Part) -> Texts:
    return format_rows(f"{{value:{UNITS[part.kind]}}}", len(part.value), {"value": part.value})


def _short_ohms(part: Part) -> Texts:
    split = partial(split_prefix, unit="Ω", digits=_VALUE_DIGITS)
    return map_distinct(lambda ohm: "".join(split(ohm)), part.value)


def order(purchase: Purchase, policy: PartPolicy) -> None:
    """Write what the rows order, and add a line to `Parts` for each part."""
    rows = purchase.rows
    if not len(rows):
        return
    parts = dict(enumerate(purchase.parts))
    labels = [_label(part) for part in purchase.parts]
    stresses = _stresses(purchase)
    sources = find_sources(rows, policy, parts, labels, stresses)
    for index, part in parts.items():
        cells = _part_cells(purchase, index, sources[index]) | {tables.LABEL: labels[index]}
        if index in stresses:
            cells |= dict(zip(tables.STRESSES[0], stresses[index], strict=True))
        rows.add_lines(tables.PARTS, cells | {tables.REF: f"{part.kind}1{part.suffix}"})
    for part, label in zip(purchase.parts, labels, strict=True):
        _warn_if_not_made(rows, part, label)
    rows.set(columns.ORDERED, purchase.text(with_ohm_sign=True))
    rows.set(columns.ORDERED_ERROR, purchase.error_pct)
    _write_sources(purchase, [sources[index] for index in parts])


def _warn_if_not_made(rows: Rows, part: Part, label: Texts) -> None:
    """Warn of a value of a fine series in a tolerance in which only E24 is made."""
    is_of_series = part.identity is not None and stock_lines(part) is None
    if part.tolerance_pct is None or not is_of_series:
        return
    common = preferred_values("E24")
    is_common = np.isclose(common[nearest_index(common, part.value)], part.value, atol=0)
    message = messages.NOT_MADE(label=label, tolerance=part.tolerance_pct)
    rows.report(~is_common & (part.tolerance_pct >= _E24_ONLY_PCT), design.TOLERANCE, message)


def _stresses(purchase: Purchase) -> dict[int, Stress]:
    """Return each resistor's share of its row's power, by its index; nothing for other parts."""
    rows = purchase.rows
    if purchase.kind is not Kind.R:
        rows.report(rows.typed(columns.POWER), None, messages.POWER_UNUSED)
        return {}
    stresses = {}
    for index, part in enumerate(purchase.parts):
        ratio = part.value / purchase.value
        watts = rows[columns.POWER] * np.where(purchase.in_parallel, 1 / ratio, ratio)
        stresses[index] = Stress(watts, np.sqrt(watts * part.value), np.sqrt(watts / part.value))
    return stresses


def _part_cells(purchase: Purchase, index: int, source: PartSource) -> dict[Column, Any]:
    """Return a part's cells. In the netlist, a row's parts stand between `in` and `out`."""
    part = purchase.parts[index]
    is_in_chain = ~purchase.in_parallel & (len(purchase.parts) > 1)
    return {
        tables.KIND: part.kind.value,
        tables.NODE1: np.where(is_in_chain & (index == 1), "n1", "in"),
        tables.NODE2: np.where(is_in_chain & (index == 0), "n1", "out"),
        # A pair's exact values are scaled alike, so that they still make the wanted one.
        tables.IDEAL: purchase.wanted * (part.value / purchase.value),
        tables.VALUE: part.value,
        tables.TOLERANCE: part.tolerance_pct,
        tables.PACKAGE: source.package,
        tables.MAKER: source.maker,
        tables.MPN: source.mpn,
    }


def _write_sources(purchase: Purchase, sources: list[PartSource]) -> None:
    """Write the part numbers and the resistors' size. A `?` stands for a number that is lacking."""
    rows = purchase.rows
    numbers = np.array([np.full(len(rows), each.mpn, dtype=object) for each in sources])
    is_lacking = numbers == ""
    first, *others = np.where(is_lacking, "?", numbers)
    joined = first + ", " + others[0] if others else first
    rows.set(columns.MPN, joined, where=~is_lacking.all(axis=0))
    if purchase.kind is not Kind.R:
        return
    packages = np.array([each.rated_package for each in sources])
    is_one_size = (packages == packages[0]).all(axis=0)
    rows.set(columns.PACKAGE_USED, packages[0], where=rows.has(columns.POWER) & is_one_size)
    # With a power, a resistor that is too weak has been warned of.
    message = messages.NO_PART_NUMBER(maker=rows[design.MAKER])
    rows.report(is_lacking.any(axis=0) & ~rows.has(columns.POWER), None, message)
