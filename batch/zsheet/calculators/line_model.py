"""A calculator row's line: as a design sheet names it, or by its loss or constants per metre."""

from dataclasses import replace

import numpy as np

from zsheet.cells.lines import RowLine, own_medium, resolve_line
from zsheet.core.arrays import Floats, Mask
from zsheet.core.constants import DB_PER_NP, LIGHT_M_PER_S
from zsheet.core.rows import Rows, Where
from zsheet.rf.cross_sections import coaxial_ohm, two_wire_ohm
from zsheet.rf.lossy_line import LineConstants, constants_from_rlgc
from zsheet_schemas import lines as schema

# One size over this many times the other was probably typed in another unit.
_LARGEST_SIZE_RATIO = 500
_SAME_IMPEDANCE = 0.05


def read_line(rows: Rows, needs_z0: bool = True) -> RowLine:
    """Return the line that each row names. Rows that do not give enough of it fail."""
    named = resolve_line(rows)
    by_rlgc = rows.has(schema.L_PER_M, schema.C_PER_M, schema.R_PER_M, schema.G_PER_M)
    for column in (schema.L_PER_M, schema.C_PER_M):
        message = "is blank; a line given per metre needs both L and C"
        rows.fail(by_rlgc & ~rows.has(column), column, message)
    for overridden in (schema.LINE_TYPE, schema.Z0, schema.VF, schema.ER, schema.LOSS):
        message = "is unused: L per m and C per m define the line"
        rows.warn(by_rlgc & rows.typed(overridden), overridden, message)
    message = "is unused: only the line type microstrip takes it"
    rows.warn(rows.typed(schema.HEIGHT) & ~named.is_microstrip, schema.HEIGHT, message)

    # A microstrip's er is its substrate's, which holds only some of the field.
    has_dielectric = rows.has(schema.ER) & ~named.is_microstrip
    has_factor = rows.has(schema.VF)
    rows.warn(has_dielectric & has_factor & ~by_rlgc, schema.ER, "is unused: VF is given")
    factor = np.where(has_dielectric & ~has_factor, rows[schema.ER] ** -0.5, named.velocity_factor)
    named = replace(named, velocity_factor=factor)
    if rows.has(*schema.SIZES).any():
        named = _with_size(rows, named, is_given=by_rlgc | ~np.isnan(named.z0_ohm))
    if needs_z0:
        message = (
            "is blank; give the line's impedance, a cable in line type, or L per m and C per m"
        )
        rows.fail(~by_rlgc & np.isnan(named.z0_ohm), schema.Z0, message)
    return named


def _with_size(rows: Rows, named: RowLine, is_given: Mask) -> RowLine:
    """Return the line with the impedance of its cross-section, where that is not `is_given`."""
    is_coaxial = rows.has(schema.INNER_DIAMETER, schema.OUTER_DIAMETER)
    is_two_wire = rows.has(schema.WIRE_DIAMETER, schema.WIRE_SPACING)
    is_used = (is_coaxial | is_two_wire) & ~is_given
    message = "is a two-wire line's, but the row has a coaxial line's diameters too; keep one"
    rows.fail(is_used & is_coaxial & is_two_wire, schema.WIRE_DIAMETER, message)
    factor = np.nan_to_num(named.velocity_factor, nan=1)
    z0_ohm = np.full(len(rows), np.nan)
    shapes = (
        (is_coaxial, schema.INNER_DIAMETER, schema.OUTER_DIAMETER, coaxial_ohm),
        (is_two_wire, schema.WIRE_DIAMETER, schema.WIRE_SPACING, two_wire_ohm),
    )
    for is_shape, small, large, impedance in shapes:
        is_its = is_used & is_shape
        rows.fail(is_its & ~(rows[small] > 0), small, f"must be above 0, beside {large.name}")
        ratio = rows[large] / rows[small]
        rows.fail(is_its & ~(ratio > 1), large, f"must be given, and larger than {small.name}")
        message = f"is {{ratio:,.0f}} times {small.name}; check that both have their unit"
        rows.warn(is_its & (ratio > _LARGEST_SIZE_RATIO), large, message, ratio=ratio)
        own_ohm = impedance(ratio, factor)
        message = "is unused: the row names its line otherwise. This size would make {ohm:4Ω}"
        differs = np.abs(own_ohm / named.z0_ohm - 1) > _SAME_IMPEDANCE
        rows.warn(differs & ~named.is_cable, large, message, ohm=own_ohm)
        z0_ohm = np.where(is_shape, own_ohm, z0_ohm)

    lacks_dielectric = is_used & np.isnan(named.velocity_factor)
    message = "is blank, so the line is taken to be filled with air; polyethylene has 2.25"
    rows.warn(lacks_dielectric & is_coaxial, schema.ER, message)
    rows.note(lacks_dielectric & is_two_wire, "with no er, the wires are in air")
    rows.note(is_used, "by its size, Z0 is {ohm:5Ω}", ohm=z0_ohm)
    return replace(
        named,
        z0_ohm=np.where(is_used, z0_ohm, named.z0_ohm),
        velocity_factor=np.where(is_used, factor, named.velocity_factor),
    )


def constants_at(rows: Rows, named: RowLine, hertz: Floats) -> LineConstants:
    """Return each row's line constants at a frequency, with NaN for what the row does not give.

    Where the frequency is NaN the line has no dispersion, and a loss that needs one is NaN.
    """
    medium = own_medium(rows, named, hertz)
    cable_db_per_m = np.where(named.is_cable, medium.loss_db_per_m(hertz), 0)
    z0 = rows.get(schema.Z0, medium.z0_ohm)
    loss_np_per_m = rows.get(schema.LOSS, cable_db_per_m) / DB_PER_NP
    velocity_m_s = LIGHT_M_PER_S * medium.velocity_factor

    by_rlgc = rows.has(schema.L_PER_M)
    rlgc = constants_from_rlgc(
        ohm=rows.get(schema.R_PER_M, 0),
        henry=rows[schema.L_PER_M],
        siemens=rows.get(schema.G_PER_M, 0),
        farad=rows[schema.C_PER_M],
        hertz=hertz,
    )
    return LineConstants(
        z0=np.where(by_rlgc, rlgc.z0, z0),
        loss_np_per_m=np.where(by_rlgc, rlgc.loss_np_per_m, loss_np_per_m),
        velocity_m_s=np.where(by_rlgc, rlgc.velocity_m_s, velocity_m_s),
    )


def constants_for_steps(rows: Rows, named: RowLine) -> LineConstants:
    """Return each row's line constants for a step, which has no one frequency."""
    return constants_at(rows, named, np.full(len(rows), np.nan))


def read_length(rows: Rows) -> tuple[Floats, Floats]:
    """Return `length` in metres and in wavelengths: the unit not typed is 0, and a blank NaN m."""
    length = rows[schema.LENGTH]
    return length.real, length.imag


def length_in_wavelengths(rows: Rows, wavelength_m: Floats) -> Floats:
    """Return `length` in wavelengths, in whichever unit it was typed."""
    typed_m, typed_wl = read_length(rows)
    return np.where(typed_m > 0, typed_m / wavelength_m, typed_wl)


def require_velocity(rows: Rows, line: LineConstants, where: Where = True) -> None:
    """Fail the rows, among those `where`, whose line has no known velocity."""
    message = (
        "is blank; a length or a loss per metre needs the velocity factor (1 for air), er, "
        "or a cable in line type"
    )
    rows.fail(where & np.isnan(line.velocity_m_s), schema.VF, message)


def require_wavelength(rows: Rows, line: LineConstants) -> None:
    """Fail the rows whose `length` or loss needs a frequency or a velocity that they lack."""
    typed_m, _ = read_length(rows)
    needs_wavelength = (typed_m > 0) | (line.loss_np_per_m != 0)
    message = "is blank; a length in metres, or a lossy line, needs one"
    rows.fail(needs_wavelength & ~rows.has(schema.FREQUENCY), schema.FREQUENCY, message)
    require_velocity(rows, line, needs_wavelength)
