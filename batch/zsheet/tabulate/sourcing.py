"""Where each line of `Parts` comes from: the stock list or a maker, in which package, under which number."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from zsheet.arrays import Ints, Texts
from zsheet.network.model import Kind
from zsheet.parts.chips import part_numbers
from zsheet.parts.choose import Build
from zsheet.parts.packages import Load, reactor_package, resistor_packages, usable_share, warn_of_unchecked_package
from zsheet.parts.stock import Stock
from zsheet.parts.supply import RATING_UNITS, rating_needed
from zsheet.text import round_up
from zsheet_schemas import design as cell
from zsheet_schemas import design_results as result
from zsheet_schemas import tables as part
from zsheet_schemas.column import Column

Line = dict[Column, Any]

# What a resistor of unknown size may be taken to carry.
_ANY_RESISTOR_W = 0.1


def usable_stock(build: Build, lines: list[Line], stock: Stock) -> list[Ints]:
    """Each part's line of the stock list; -1 where that is too weak, and the part must be bought.

    What the list rules out, or does not say, is said of the first part of each kind.
    """
    rows, usable = build.batch.rows, []
    said = {kind: np.zeros((3, len(rows)), dtype=bool) for kind in RATING_UNITS}
    for element, line, listed in zip(build.parts.elements, lines, build.stock_lines, strict=True):
        if listed[0] < 0:
            usable.append(listed)
            continue
        needed = rating_needed(
            element.kind, line.get(part.CURRENT, np.nan), line.get(part.VOLTAGE, np.nan)
        ) / usable_share(rows)
        rating, ref, unit = stock.rating[listed], line[part.REF], RATING_UNITS[element.kind]
        new = (
            np.array([rating < needed, np.isnan(rating) & (needed > 0), np.isnan(stock.tolerance_pct[listed])])
            & ~said[element.kind]
        )
        fields = {"rating": rating, "needed": round_up(needed, 2), "tolerance": element.tolerance_pct}
        rows.warn(
            new[0],
            cell.POWER,
            f"the stocked {ref} is rated {{rating:g}} {unit}, and needs {{needed:g}} {unit}; see the BOM's shortfall",
            **fields,
        )
        unrated = f"the stock list gives no rating for {ref}, which needs {{needed:g}} {unit}"
        is_much = (element.kind is Kind.R) & (needed > _ANY_RESISTOR_W)
        rows.warn(new[1] & is_much, cell.POWER, unrated + "; add it to the list", **fields)
        rows.note(new[1] & ~is_much, unrated, **fields)
        rows.note(new[2], f"the stock list gives no tolerance for {ref}; {{tolerance:g}} % is assumed", **fields)
        said[element.kind] |= new
        usable.append(np.where(rating < needed, -1, listed))
    return usable


def _from_stock(stock: Stock | None, name: str, lines: Ints) -> Texts:
    if stock is None:
        return np.full(len(lines), "", dtype=object)
    return np.where(lines < 0, "", getattr(stock, name)[lines])


def add_packages(build: Build, lines: list[Line], stock: Stock | None, listed: Sequence[Ints]) -> None:
    rows, elements = build.batch.rows, build.parts.elements
    stocked = [_from_stock(stock, "package", each) for each in listed]
    resistors = [at for at, element in enumerate(elements) if element.kind is Kind.R]
    if resistors:
        unknown = np.full(len(rows), np.nan)
        watts, volts = (
            np.array([lines[at].get(each, unknown) for at in resistors]) / usable_share(rows)
            for each in (part.POWER, part.VOLTAGE)
        )
        load = Load(np.array([lines[at][part.REF] for at in resistors], dtype=object), watts, volts)
        packages, too_weak = resistor_packages(
            rows, load, lines[resistors[0]][part.TOLERANCE], np.array([stocked[at] for at in resistors])
        )
        rows.set(result.PACKAGE_USED, packages[0], where=rows.has(cell.POWER) & (packages == packages[0]).all(axis=0))
        for at, package, weak in zip(resistors, packages, too_weak, strict=True):
            numbers = part_numbers(rows[cell.MAKER], package, lines[at][part.TOLERANCE], elements[at].value)
            numbers[weak] = ""
            lines[at] |= {
                part.PACKAGE: package,
                part.MPN: numbers,
                part.MAKER: np.where(numbers != "", rows[cell.MAKER], ""),
            }
    if any(element.kind in (Kind.L, Kind.C) for element in elements):
        warn_of_unchecked_package(rows)
    for at, (element, line) in enumerate(zip(elements, lines, strict=True)):
        if element.kind in (Kind.L, Kind.C):
            line[part.PACKAGE] = reactor_package(rows, element, stocked[at])
        if stock is not None and build.stock_lines[at][0] >= 0:
            own_number = _from_stock(stock, "mpn", listed[at])
            line[part.MAKER] = np.where(
                own_number != "", _from_stock(stock, "maker", listed[at]), line.get(part.MAKER, "")
            )
            # A part number fixes the size, which the list may not give.
            line[part.PACKAGE] = np.where(own_number != "", stocked[at], line[part.PACKAGE])
            line[part.MPN] = np.where(own_number != "", own_number, line.get(part.MPN, ""))
