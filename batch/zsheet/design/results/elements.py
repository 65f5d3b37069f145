"""The columns of each element's value or length, and the built circuit in one line."""

import numpy as np

from zsheet.core.arrays import Floats, Texts
from zsheet.core.formatting import format_rows
from zsheet.design.batches import Batch
from zsheet.design.builds import Build
from zsheet.design.requirements import usual_design_hz
from zsheet.network.elements import Kind, LinePiece, Part
from zsheet.network.notation import describe
from zsheet.network.rounding import digits_needed
from zsheet_schemas import design_results as results

# Each kind's ideal and built column, and how many of their unit make an ohm, a henry or a farad.
_PART_COLUMNS = {
    Kind.R: (*results.RESISTOR, 1.0),
    Kind.L: (*results.INDUCTOR, 1e9),
    Kind.C: (*results.CAPACITOR, 1e12),
}


def built_circuit(build: Build) -> Texts:
    """Return each row's built network in the notation that `circuit` takes."""
    batch = build.batch
    design_hz = batch.bench.design_hz
    is_moved = np.abs(design_hz / usual_design_hz(batch.rows) - 1) > 1e-12
    digits = digits_needed(build.physical, batch.goal, build.performance, is_moved)
    return describe(build.physical, design_hz, state_frequency=is_moved, digits=digits)


def write_elements(build: Build) -> None:
    """Write the built circuit, and each element's ideal and built figures."""
    batch = build.batch
    rows = batch.rows
    rows.set(results.BUILT_CIRCUIT, built_circuit(build))
    # The return half of a balanced arm has a suffix, and is the same as the other.
    for ideal, number in zip(batch.ideal.elements, batch.ideal.numbers(), strict=True):
        if isinstance(ideal, Part) and not ideal.suffix:
            ideal_column, _, per_unit = _PART_COLUMNS[ideal.kind]
            rows.set(ideal_column.member(number), ideal.value * per_unit)
    built = build.network
    for element, exact, number in zip(
        built.elements, build.counterparts, built.numbers(), strict=True
    ):
        if element.suffix:
            continue
        if isinstance(element, Part):
            _, built_column, per_unit = _PART_COLUMNS[element.kind]
            rows.set(built_column.member(number), _rescaled(element.value, per_unit))
        else:
            assert isinstance(exact, LinePiece)
            _write_line_piece(batch, number, element, exact)


def _rescaled(values: Floats, factor: float) -> Floats:
    """Return values × factor, so that 39 nH reads 39 and not 39.00000000000001."""
    scaled = values * factor
    tidy = scaled.round(6)
    return np.where(np.abs(tidy - scaled) <= 4 * np.spacing(scaled), tidy, scaled)


def _write_line_piece(batch: Batch, number: int, built: LinePiece, ideal: LinePiece) -> None:
    columns = results.LINE if built.kind is Kind.LINE else results.STUB
    medium = built.medium
    metres = built.length_m(batch.bench.design_hz)
    count = format_rows("{n:g} × ", len(metres), {"n": medium.count})
    values = {
        "wl": built.value,
        "m": metres,
        "width": medium.width_m,
        "cable": np.where(medium.count > 1, count, "") + medium.name,
        "vf": np.where(np.isnan(metres), np.nan, medium.velocity_factor),
        "ideal_z0": np.where(ideal.medium.z0_ohm == medium.z0_ohm, np.nan, ideal.medium.z0_ohm),
        "z0": medium.z0_ohm,
    }
    for key, value in values.items():
        batch.rows.set(columns[key].member(number), value)
