"""The `Parts` table: each physical part's nodes, value, stress, package and part number."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from zsheet.arrays import Floats, Ints, Texts
from zsheet.figures import finite
from zsheet.network.model import UNITS, Element, Kind, Medium
from zsheet.network.netlist import connections
from zsheet.network.stress import stresses
from zsheet.parts.chips import part_numbers
from zsheet.parts.choose import Build
from zsheet.parts.packages import Load, reactor_package, resistor_packages, usable_share, warn_of_unchecked_package
from zsheet.parts.stock import Stock
from zsheet.parts.supply import RATING_UNITS, rating_needed
from zsheet.text import fill, round_up
from zsheet_schemas import design as cell
from zsheet_schemas import design_results as result
from zsheet_schemas import tables as part
from zsheet_schemas.column import Column

Line = dict[Column, Any]


def list_parts(build: Build, stock: Stock | None) -> None:
    rows, parts, nodes = build.batch.rows, build.parts, connections(build.parts)
    lines: list[Line] = []
    for at, (exact, real, ref) in enumerate(zip(build.exact, parts.elements, parts.refs(), strict=True)):
        line: Line = {part.REF: ref, part.KIND: real.kind.value, part.NODE1: nodes[at][0], part.NODE2: nodes[at][1]}
        if exact.medium is not None and real.medium is not None:
            line |= _length_figures(real, real.medium, exact.medium, build.batch.bench.design_hz)
        else:
            line |= {part.IDEAL: exact.value, part.VALUE: real.value, part.TOLERANCE: real.tolerance_pct}
            line[part.LABEL] = fill(f"{{value:{UNITS[real.kind]}}}", len(rows), {"value": real.value})
            line[part.PART_Q] = np.nan if real.q is None else real.q
        lines.append(line)
    if rows.has(cell.POWER).any() and lines:
        _add_stresses(build, lines)
    _add_packages(build, lines, stock, build.stock_lines if stock is None else _usable_stock(build, lines, stock))
    for line in lines:
        rows.add_lines(part.PARTS, line)


def _add_stresses(build: Build, lines: list[Line]) -> None:
    rows, bench, parts = build.batch.rows, build.batch.bench, build.parts
    loads = (bench.zl, np.full(len(rows), np.inf), np.zeros(len(rows)))
    for load, (power, voltage, current) in zip(loads, part.STRESSES, strict=True):
        for element, line, amperes, volts in zip(
            parts.elements, lines, *stresses(parts, bench, load, rows[cell.POWER]), strict=True
        ):
            if element.kind in UNITS:
                resistive_share = (
                    1
                    if element.kind is Kind.R
                    else 0
                    if element.q is None
                    else np.nan_to_num(1 / np.hypot(1, element.q))
                )
                line |= {
                    power: finite(amperes * volts * resistive_share),
                    voltage: finite(volts),
                    current: finite(amperes),
                }

    shown = {
        Kind.R: (result.RESISTOR_POWER, part.POWER),
        Kind.L: (result.INDUCTOR_CURRENT, part.CURRENT),
        Kind.C: (result.CAPACITOR_VOLTAGE, part.VOLTAGE),
    }
    for element, number, line in zip(parts.elements, parts.numbers(), lines, strict=True):
        if element.kind in shown:
            column, source = shown[element.kind]
            rows.set(column.member(number), np.fmax(rows[column.member(number)], line[source]))


def _usable_stock(build: Build, lines: list[Line], stock: Stock) -> list[Ints]:
    """Each part's line of the stock list; -1 where that is too weak, and the part must be bought.

    What the list rules out, or does not say, is said once, of the first part.
    """
    rows, usable = build.batch.rows, []
    said = np.zeros((3, len(rows)), dtype=bool)
    for element, line, listed in zip(build.parts.elements, lines, build.stock_lines, strict=True):
        if listed[0] < 0:
            usable.append(listed)
            continue
        needed = rating_needed(
            element.kind, line.get(part.CURRENT, np.nan), line.get(part.VOLTAGE, np.nan)
        ) / usable_share(rows)
        rating, ref, unit = stock.rating[listed], line[part.REF], RATING_UNITS[element.kind]
        new = (
            np.array([rating < needed, np.isnan(rating) & (needed > 0), np.isnan(stock.tolerance_pct[listed])]) & ~said
        )
        fields = {"rating": rating, "needed": round_up(needed, 2), "tolerance": element.tolerance_pct}
        rows.warn(
            new[0],
            cell.POWER,
            f"the stocked {ref} is rated {{rating:g}} {unit}, and needs {{needed:g}} {unit}; buy a stronger one",
            **fields,
        )
        rows.note(new[1], f"the stock list gives no rating for {ref}, which needs {{needed:g}} {unit}", **fields)
        rows.note(new[2], f"the stock list gives no tolerance for {ref}; {{tolerance:g}} % is assumed", **fields)
        said |= new
        usable.append(np.where(rating < needed, -1, listed))
    return usable


def _from_stock(stock: Stock | None, name: str, lines: Ints) -> Texts:
    if stock is None:
        return np.full(len(lines), "", dtype=object)
    return np.where(lines < 0, "", getattr(stock, name)[lines])


def _add_packages(build: Build, lines: list[Line], stock: Stock | None, listed: Sequence[Ints]) -> None:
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
            line[part.MPN] = np.where(own_number != "", own_number, line.get(part.MPN, ""))


def _length_figures(element: Element, medium: Medium, ideal: Medium, design_hz: Floats) -> dict[Column, Any]:
    metres = element.value * medium.wavelength_m(design_hz)
    return {
        part.IDEAL: metres,
        part.VALUE: metres,
        part.LABEL: _length_label(element, medium, metres),
        part.LENGTH_WL: element.value,
        part.WIDTH: medium.width_m,
        part.CABLE: medium.name,
        part.IDEAL_Z0: ideal.z0_ohm,
        part.BUILT_Z0: medium.z0_ohm,
        part.VELOCITY_FACTOR: medium.velocity_factor,
        part.LOSS_PER_M: np.nan_to_num(medium.loss_db_per_m(design_hz)),
    }


def _length_label(element: Element, medium: Medium, metres: Floats) -> Texts:
    """`3.401 m of RG-58 (VF 0.66)`, or `0.25 wl of 93.54 Ω line`."""
    label = np.empty(len(metres), dtype=object)
    cut, cable = ~np.isnan(metres), medium.name != ""
    fields = {"m": metres, "wl": element.value, "name": medium.name, "z0": medium.z0_ohm, "vf": medium.velocity_factor}
    printed = ~np.isnan(medium.width_m)
    fields["width"] = medium.width_m
    lines = ((cable, "{name}"), (printed, "{z0:4Ω} track, {width:3m} wide"), (~cable & ~printed, "{z0:4Ω} line"))
    for where_length, length, factor in ((cut, "{m:5m}", " (VF {vf:.3g})"), (~cut, "{wl:.4g} wl", "")):
        for where_line, line in lines:
            where = where_length & where_line
            chosen = {name: values[where] for name, values in fields.items()}
            label[where] = fill(f"{length} of {line}{factor}", int(where.sum()), chosen)
    return label
