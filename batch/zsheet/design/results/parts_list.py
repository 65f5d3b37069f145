"""The `Parts` table: each physical element's nodes, value, stress and source."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from zsheet.cells.sourcing import PartSource
from zsheet.core.arrays import Floats, Texts, finite, take
from zsheet.core.formatting import format_rows, meaningful
from zsheet.core.rows import Rows
from zsheet.core.wording import render_rows
from zsheet.design.builds import Build
from zsheet.design.results.estimate import Estimate
from zsheet.design.results.needs import needs_of_parts
from zsheet.messages import results as messages
from zsheet.messages.message import Voice
from zsheet.network.elements import UNITS, Kind, LinePiece, Part
from zsheet.network.netlist import element_nodes, transformer_connections
from zsheet.network.notation import TRANSFORMER, turns_text
from zsheet.network.rounding import length_digits
from zsheet.network.stress import line_stresses, stresses
from zsheet.parts.catalogue import is_wound
from zsheet.parts.ratings import Stress
from zsheet.parts.windings import windings
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas import tables
from zsheet_schemas.column import Column

Cells = dict[Column, Any]


def list_parts(build: Build, nominal: Mapping[int, Stress], estimate: Estimate) -> None:
    """Add a line to `Parts` for each element, and write the results on stress and size."""
    rows = build.batch.rows
    network = build.physical
    load_open = stresses_with(build, np.full(len(rows), np.inf))
    load_shorted = stresses_with(build, np.zeros(len(rows)))
    sources = estimate.sources
    needs = needs_of_parts(build, estimate)
    nodes = element_nodes(network)
    for index, (element, ref) in enumerate(zip(network.elements, network.refs(), strict=True)):
        cells: Cells = {
            tables.REF: ref,
            tables.KIND: element.kind.value,
            tables.NODE1: nodes[index][0],
            tables.NODE2: nodes[index][1],
        }
        if isinstance(element, LinePiece):
            cells |= _line_piece_cells(build, index, element)
        else:
            cells |= _part_cells(build, index, element, sources[index])
        if index in needs:
            cells[tables.Q_NEEDED], cells[tables.RESONANCE_NEEDED] = needs[index]
        if isinstance(element, Part) and is_wound(element):
            cells[tables.WINDING] = _winding(build, element, ref, nominal.get(index))
        if index in nominal:
            by_load = (nominal[index], load_open[index], load_shorted[index])
            for columns, stress in zip(tables.STRESSES, by_load, strict=True):
                cells |= dict(zip(columns, stress, strict=True))
        if isinstance(element, LinePiece) and (element.medium.count > 1).any():
            _list_each_cable(rows, cells, element.medium.count)
        else:
            rows.add_lines(tables.PARTS, cells)
    for ref, stage, (near, far) in transformer_connections(network):
        cells = {tables.REF: ref, tables.KIND: TRANSFORMER, tables.NODE1: near, tables.NODE2: far}
        cells |= {tables.VALUE: stage.turns_ratio, tables.LABEL: f"{turns_text(stage)} turns"}
        rows.add_lines(tables.PARTS, cells)
    _write_stresses(build, nominal)
    if build.batch.is_real:
        _write_part_numbers(build, sources)
    resistors = [each for index, each in sources.items() if network.elements[index].kind is Kind.R]
    _write_resistor_package(rows, resistors)


def _list_each_cable(rows: Rows, cells: Cells, count: Floats) -> None:
    """Add a line for each of the cables in parallel that a piece is: `line1a` and `line1b`."""
    cells = cells | {column: cells[column] * count for column in (tables.IDEAL_Z0, tables.BUILT_Z0)}
    for watts, _, amperes in tables.STRESSES:
        cells |= {column: cells[column] / count for column in (watts, amperes) if column in cells}
    for number, letter in enumerate("abcd"):
        refs = np.where(count > 1, cells[tables.REF] + letter, cells[tables.REF]).astype(object)
        has_it = count > number
        line = cells | {tables.REF: refs}
        rows.where(has_it).add_lines(tables.PARTS, {key: take(line[key], has_it) for key in line})


def _write_part_numbers(build: Build, sources: Mapping[int, PartSource]) -> None:
    network = build.physical
    refs = network.refs()
    listed = np.full(len(build.batch.rows), "", dtype=object)
    for index, part in network.parts.items():
        if part.kind is not Kind.R:
            mpn = sources[index].mpn
            longer = np.where(listed == "", listed, listed + ", ") + f"{refs[index]} " + mpn
            listed = np.where(mpn != "", longer, listed)
    build.batch.rows.set(results.PART_NUMBERS, listed)


def _winding(build: Build, coil: Part, ref: str, stress: Stress | None) -> Texts:
    """Return how to wind a coil, and tell its rows."""
    rows = build.batch.rows
    hertz = build.batch.bench.design_hz
    amperes = np.zeros(len(rows)) if stress is None else stress.amperes
    q = np.broadcast_to(coil.quality(hertz), len(rows))
    texts = np.empty(len(rows), dtype=object)
    for run, winding in windings(coil.value, hertz, amperes, q):
        some, henry = rows.where(run), coil.value[run]
        texts[run] = render_rows(winding, len(some), Voice())
        message = messages.HOW_TO_WIND(ref=ref, henry=henry, q=q[run], winding=winding)
        some.report(texts[run] != "", None, message)
        some.report(texts[run] == "", None, messages.NO_WINDING(ref=ref, henry=henry, q=q[run]))
    return texts


def stresses_with(build: Build, load: Floats) -> dict[int, Stress]:
    """Return each element's stress with a load, by its index; nothing if no row gives a power."""
    rows = build.batch.rows
    bench = build.batch.bench
    network = build.physical
    if not rows.has(inputs.POWER).any() or not network.elements:
        return {}
    amperes, volts = stresses(network, bench, load, rows[inputs.POWER])
    found = {}
    for index, element in enumerate(network.elements):
        if isinstance(element, Part):
            watts = amperes[index] * volts[index] * element.power_factor(bench.design_hz)
            found[index] = Stress(finite(watts), finite(volts[index]), finite(amperes[index]))
    if network.line_pieces:
        of_lines = line_stresses(network, bench, load, rows[inputs.POWER])
        found |= {index: Stress(*map(finite, each)) for index, each in of_lines.items()}
    return found


def _write_stresses(build: Build, by_index: Mapping[int, Stress]) -> None:
    """Write the figure that each part is rated by. Of parts that share a number, the highest."""
    network = build.physical
    numbers = network.numbers()
    highest: dict[tuple[Column, int], Floats] = {}
    for index in network.parts.keys() & by_index.keys():
        stress = by_index[index]
        column, figure = {
            Kind.R: (results.RESISTOR_POWER, stress.watts),
            Kind.L: (results.INDUCTOR_CURRENT, stress.amperes),
            Kind.C: (results.CAPACITOR_VOLTAGE, stress.volts),
        }[network.elements[index].kind]
        key = (column, numbers[index])
        highest[key] = np.fmax(highest.get(key, np.nan), figure)
    for (family, number), figure in highest.items():
        build.batch.rows.set(family.member(number), figure)


def _write_resistor_package(rows: Rows, resistors: list[PartSource]) -> None:
    if resistors and rows.has(inputs.POWER).any():
        packages = np.array([each.rated_package for each in resistors])
        is_one_size = (packages == packages[0]).all(axis=0)
        rows.set(results.PACKAGE_USED, packages[0], where=rows.has(inputs.POWER) & is_one_size)


def _part_cells(build: Build, index: int, part: Part, source: PartSource) -> Cells:
    origin = build.origins[index]
    ideal = build.counterparts[origin]
    exact = np.full(len(part.value), np.nan) if ideal is None else ideal.value
    if build.origins.count(origin) > 1:
        # A pair's exact values are scaled alike, so that they still make the exact element.
        exact = part.value * exact / build.network.elements[origin].value
    # The order groups parts by label, so it must depend on the part alone.
    label = format_rows(f"{{value:{UNITS[part.kind]}}}", len(part.value), {"value": part.value})
    return {
        tables.IDEAL: exact,
        tables.VALUE: part.value,
        tables.LABEL: label,
        tables.TOLERANCE: part.tolerance_pct,
        tables.PART_Q: part.quality(build.batch.bench.design_hz),
        tables.PACKAGE: source.package,
        tables.MAKER: source.maker,
        tables.MPN: source.mpn,
    }


def _line_piece_cells(build: Build, index: int, piece: LinePiece) -> Cells:
    ideal = build.counterparts[build.origins[index]]
    assert isinstance(ideal, LinePiece)
    design_hz = build.batch.bench.design_hz
    medium = piece.medium
    metres = piece.length_m(design_hz)
    return {
        tables.IDEAL: replace(piece, value=ideal.value).length_m(design_hz),
        tables.VALUE: metres,
        tables.LABEL: _line_piece_label(piece, metres),
        tables.LENGTH_WL: piece.value,
        tables.WIDTH: medium.width_m,
        tables.CABLE: medium.name,
        tables.IDEAL_Z0: ideal.medium.z0_ohm,
        tables.BUILT_Z0: medium.z0_ohm,
        tables.VELOCITY_FACTOR: medium.velocity_factor,
        tables.LOSS_PER_M: np.nan_to_num(medium.loss_db_per_m(design_hz)),
    }


def _line_piece_label(piece: LinePiece, metres: Floats) -> Texts:
    """Return `3.401 m of RG-58 (VF 0.66)`, or `0.25 wl of 93.54 Ω line`."""
    medium = piece.medium
    digits = length_digits(piece.value)
    fields = {
        "m": meaningful(metres, digits),
        "wl": meaningful(piece.value, digits),
        "name": medium.name,
        "z0": medium.z0_ohm * medium.count,
        "vf": medium.velocity_factor,
        "width": medium.width_m,
    }
    is_cut = ~np.isnan(metres)
    is_cable = medium.name != ""
    is_track = ~np.isnan(medium.width_m)
    materials = {
        "{name}": is_cable,
        "{z0:4Ω} track, {width:3m} wide": is_track,
        "{z0:4Ω} line": ~is_cable & ~is_track,
    }
    templates = {}
    for material, is_of_it in materials.items():
        templates["{m:8m} of " + material + " (VF {vf:.3g})"] = is_of_it & is_cut
        templates["{wl:.8g} wl of " + material] = is_of_it & ~is_cut
    label = np.empty(len(metres), dtype=object)
    for template, where in templates.items():
        theirs = {name: values[where] for name, values in fields.items()}
        label[where] = format_rows(template, int(where.sum()), theirs)
    return label
