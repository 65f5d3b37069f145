"""A calculator row's line: as a design sheet names it, or by its loss or constants per metre."""

from dataclasses import replace

import numpy as np

from zsheet.calculators.checks import refuse_together, require, warn_if_overridden
from zsheet.cells.lines import RowLine, own_medium, resolve_line
from zsheet.core.arrays import Floats, Mask
from zsheet.core.constants import DB_PER_NP, LIGHT_M_PER_S
from zsheet.core.rows import Rows, Where
from zsheet.messages import calculators as messages
from zsheet.messages.requirements import SUBSTRATE_UNUSED
from zsheet.rf.cross_sections import coaxial_ohm, two_wire_ohm
from zsheet.rf.lossy_line import LineConstants, constants_from_rlgc
from zsheet_schemas import lines as schema

# One size over this many times the other was probably typed in another unit.
_LARGEST_SIZE_RATIO = 500
_SAME_IMPEDANCE = 0.05
_PER_METRE = (schema.L_PER_M, schema.C_PER_M, schema.R_PER_M, schema.G_PER_M)
_COAXIAL_SIZES = (schema.INNER_DIAMETER, schema.OUTER_DIAMETER)


def read_line(rows: Rows, needs_z0: bool = True) -> RowLine:
    """Return the line that each row names. Rows that do not give enough of it fail."""
    named = resolve_line(rows)
    by_rlgc = rows.has(*_PER_METRE)
    for column in (schema.L_PER_M, schema.C_PER_M):
        require(rows, column, by=[other for other in _PER_METRE if other is not column])
    for overridden in (schema.LINE_TYPE, schema.Z0, schema.VF, schema.ER, schema.LOSS):
        warn_if_overridden(rows, overridden, schema.L_PER_M, where=rows.typed(overridden))
    rows.report(rows.typed(schema.HEIGHT) & ~named.is_microstrip, schema.HEIGHT, SUBSTRATE_UNUSED)

    # A microstrip's er is its substrate's, which holds only some of the field.
    has_dielectric = rows.has(schema.ER) & ~named.is_microstrip
    warn_if_overridden(rows, schema.ER, schema.VF, where=has_dielectric & ~by_rlgc)
    by_dielectric = has_dielectric & ~rows.has(schema.VF)
    factor = np.where(by_dielectric, rows[schema.ER] ** -0.5, named.velocity_factor)
    named = replace(named, velocity_factor=factor)
    if rows.has(*schema.SIZES).any():
        named = _with_size(rows, named, is_given=by_rlgc | ~np.isnan(named.z0_ohm))
    if needs_z0:
        rows.report(~by_rlgc & np.isnan(named.z0_ohm), schema.Z0, messages.NEEDS_Z0)
    return named


def _with_size(rows: Rows, named: RowLine, is_given: Mask) -> RowLine:
    """Return the line with the impedance of its cross-section, where that is not `is_given`."""
    is_coaxial = rows.has(*_COAXIAL_SIZES)
    is_two_wire = rows.has(schema.WIRE_DIAMETER, schema.WIRE_SPACING)
    is_used = (is_coaxial | is_two_wire) & ~is_given
    refuse_together(rows, is_used & is_two_wire, schema.WIRE_DIAMETER, *_COAXIAL_SIZES)
    factor = np.nan_to_num(named.velocity_factor, nan=1)
    z0_ohm = np.full(len(rows), np.nan)
    shapes = (
        (is_coaxial, *_COAXIAL_SIZES, coaxial_ohm),
        (is_two_wire, schema.WIRE_DIAMETER, schema.WIRE_SPACING, two_wire_ohm),
    )
    for is_shape, small, large, impedance in shapes:
        is_its = is_used & is_shape
        impossible = messages.BAD_SIZES(small=small.name, large=large.name)
        rows.report(is_its & ~(rows[small] > 0), small, impossible)
        ratio = rows[large] / rows[small]
        rows.report(is_its & ~(ratio > 1), large, impossible)
        message = messages.SIZES_FAR_APART(ratio=ratio, small=small.name)
        rows.report(is_its & (ratio > _LARGEST_SIZE_RATIO), large, message)
        own_ohm = impedance(ratio, factor)
        differs = np.abs(own_ohm / named.z0_ohm - 1) > _SAME_IMPEDANCE
        rows.report(differs & ~named.is_cable, large, messages.SIZE_DISAGREES(ohm=own_ohm))
        z0_ohm = np.where(is_shape, own_ohm, z0_ohm)

    lacks_dielectric = is_used & np.isnan(named.velocity_factor)
    rows.report(lacks_dielectric & is_coaxial, schema.ER, messages.COAX_IN_AIR)
    rows.report(lacks_dielectric & is_two_wire, None, messages.WIRES_IN_AIR)
    rows.report(is_used, None, messages.Z0_BY_SIZE(ohm=z0_ohm))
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
    rows.report(where & np.isnan(line.velocity_m_s), schema.VF, messages.NEEDS_VELOCITY)


def require_wavelength(rows: Rows, line: LineConstants) -> None:
    """Fail the rows whose `length` or loss needs a frequency or a velocity that they lack."""
    typed_m, _ = read_length(rows)
    needs_wavelength = (typed_m > 0) | (line.loss_np_per_m != 0)
    message = messages.NEEDS_FREQUENCY
    rows.report(needs_wavelength & ~rows.has(schema.FREQUENCY), schema.FREQUENCY, message)
    require_velocity(rows, line, needs_wavelength)
