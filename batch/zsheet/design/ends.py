"""A row's generator and load, where one impedance may stand for both."""

import numpy as np

from zsheet.cells.end_text import end_polynomials
from zsheet.cells.loads import load_in_any_form
from zsheet.core.arrays import Complexes, Floats, Mask, Texts, distinct, map_distinct
from zsheet.core.rows import Rows
from zsheet.messages import requirements as messages
from zsheet.network.terminations import EndCircuit
from zsheet_schemas import design as inputs
from zsheet_schemas.column import Column

LEVEL_PAD = "level-pad"
# Between audio equipment, a load is at least this many times its source.
BRIDGING_RATIO = 5


def generator_and_load(rows: Rows, line_z0_ohm: Floats) -> tuple[Complexes, Complexes]:
    """Return `Rg` and `RL`, or what stands for them. A row that lacks either fails.

    `impedance` stands for whichever is blank. The line's impedance stands for a blank `Rg`, and
    `Z0` for both on a pad's row that has neither.
    """
    is_pad = rows.has(*inputs.SIGNS_OF_PAD)
    has_own_end = rows.has(inputs.RG, inputs.RL, inputs.LOAD_FILE)
    is_presented = rows.has(inputs.Z_PRESENT)
    is_given_twice = is_presented & rows.typed(inputs.RG, inputs.XG)
    rows.report(is_given_twice, inputs.Z_PRESENT, messages.GENERATOR_GIVEN_TWICE)
    rg_is_common = _takes_common(rows, inputs.RG) & ~is_presented
    rl_is_common = _takes_common(rows, inputs.RL) & ~rows.has(inputs.LOAD_FILE)
    # Beside `impedance` on a pad's row, a reflection is more likely what was measured.
    rl_is_common &= is_pad | ~rows.has(inputs.GAMMA, inputs.YL)
    rows.report(rg_is_common & rl_is_common & ~is_pad, inputs.IMPEDANCE, messages.NOTHING_TO_MATCH)
    common = rows[inputs.IMPEDANCE]
    rg = np.where(rg_is_common, common, rows[inputs.RG])
    rg = np.where(is_presented, rows[inputs.Z_PRESENT].conj(), rg)
    rl = np.where(rl_is_common, common, rows[inputs.RL])
    rl = np.where(np.isnan(rl) & is_pad & ~has_own_end, rows[inputs.Z0], rl)
    rg = np.where(np.isnan(rg), line_z0_ohm, rg)
    rl = _with_other_forms(rows, rl, np.where(np.isnan(line_z0_ohm), rg.real, line_z0_ohm))
    # A level pad's input impedance is RL, so design it with Rg = RL.
    rg = np.where(is_level_pad(rows), np.nan_to_num(rl.real, nan=1), rg)
    rows.report(rg == 0, inputs.RG, messages.GENERATOR_ZERO)

    has_both = rows.typed(inputs.RG) & rows.typed(inputs.RL, inputs.LOAD_FILE)
    is_unused = rows.typed(inputs.IMPEDANCE) & has_both & (common != rg) & (common != rl)
    rows.report(is_unused, inputs.IMPEDANCE, messages.IMPEDANCE_UNUSED)
    rows.report(np.isnan(rg), inputs.RG, messages.GENERATOR_BLANK)
    rows.report(np.isnan(rl) & ~rows.has(inputs.LOAD_FILE), inputs.RL, messages.LOAD_BLANK)
    return rg, rl


def _with_other_forms(rows: Rows, rl: Complexes, reference_ohm: Floats) -> Complexes:
    """Return `rl`, and where it is blank the load that a reflection or an admittance gives."""
    if not rows.has(inputs.GAMMA, inputs.YL).any():
        return rl
    has_file = rows.has(inputs.LOAD_FILE)
    whole = np.where(has_file, 0, np.where(rl.imag == 0, rl + 1j * rows.get(inputs.XL, 0), rl))
    load = load_in_any_form(rows, whole, reference_ohm, compares=~has_file)
    is_found = np.isnan(whole) & ~np.isnan(load)
    takes_power = np.isfinite(load) & (load.real > 1e-12 * np.abs(load))
    for column in (inputs.GAMMA, inputs.YL):
        gives_load = is_found & rows.has(column)
        rows.report(gives_load & ~takes_power, column, messages.LOAD_TAKES_NO_POWER)
        message = messages.LOAD_ALREADY_WHOLE(other=column.name)
        rows.report(gives_load & rows.typed(inputs.XL), inputs.XL, message)
    rows.report(is_found, None, messages.LOAD_IN_OHMS(load=load))
    return np.where(is_found, load, rl)


def end_circuits(rows: Rows, *ends: Column) -> EndCircuit | None:
    """Return the circuits typed in these columns for a generator or load, if every row has one."""
    texts = np.full(len(rows), "", dtype=object)
    for end in ends:
        texts = rows.get(inputs.END_CIRCUITS[end], texts)
    if not len(rows) or (texts == "").any():
        return None
    return circuits_of(texts, rows.has(inputs.Z_PRESENT) & (inputs.Z_PRESENT in ends))


def circuits_of(texts: Texts, is_conjugate: Mask) -> EndCircuit:
    """Return each row's circuit from its text, which is known to be valid."""
    different, which = distinct(texts)
    numerator, denominator = np.stack([end_polynomials(each) for each in different], -1)[..., which]
    return EndCircuit(numerator, denominator, texts, is_conjugate)


def is_level_pad(rows: Rows) -> Mask:
    """Return where a row names a level pad, or an L or U pad whose source is far below its load."""
    named = rows[inputs.NETWORK]
    may_be = map_distinct(lambda networks: LEVEL_PAD in networks, named, bool)
    is_bridging = rows[inputs.RL].real >= BRIDGING_RATIO * rows[inputs.RG].real
    return np.asarray((named == LEVEL_PAD) | (may_be & is_bridging & rows.has(*inputs.LOSS)))


def _takes_common(rows: Rows, own: Column) -> Mask:
    """Return where `impedance` stands for an end. A cell comes before an option."""
    is_only_value = rows.has(inputs.IMPEDANCE) & ~rows.has(own)
    return is_only_value | (rows.typed(inputs.IMPEDANCE) & ~rows.typed(own))
