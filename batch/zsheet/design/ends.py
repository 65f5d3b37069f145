"""A row's generator and load, where one impedance may stand for both."""

import numpy as np

from zsheet.cells.circuit_text import end_polynomials
from zsheet.cells.loads import load_in_any_form
from zsheet.core.arrays import Complexes, Floats, Mask, Texts, distinct, map_distinct
from zsheet.core.rows import Rows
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
    message = "stands for the generator, and so does Rg or Xg; keep one"
    rows.fail(is_presented & rows.typed(inputs.RG, inputs.XG), inputs.Z_PRESENT, message)
    rg_is_common = _takes_common(rows, inputs.RG) & ~is_presented
    rl_is_common = _takes_common(rows, inputs.RL) & ~rows.has(inputs.LOAD_FILE)
    # Beside `impedance` on a pad's row, a reflection is more likely what was measured.
    rl_is_common &= is_pad | ~rows.has(inputs.GAMMA, inputs.YL)
    rows.fail(
        rg_is_common & rl_is_common & ~is_pad,
        inputs.IMPEDANCE,
        "is both Rg and RL, which leaves nothing to match; give dB for a pad, or Rg and RL",
    )
    common = rows[inputs.IMPEDANCE]
    rg = np.where(rg_is_common, common, rows[inputs.RG])
    rg = np.where(is_presented, rows[inputs.Z_PRESENT].conj(), rg)
    rl = np.where(rl_is_common, common, rows[inputs.RL])
    rl = np.where(np.isnan(rl) & is_pad & ~has_own_end, rows[inputs.Z0], rl)
    rg = np.where(np.isnan(rg), line_z0_ohm, rg)
    rl = _with_other_forms(rows, rl, np.where(np.isnan(line_z0_ohm), rg.real, line_z0_ohm))
    # It shows RL to any generator, so it is the pad that matches a generator of RL.
    rg = np.where(is_level_pad(rows), np.nan_to_num(rl.real, nan=1), rg)
    message = f"cannot be 0: {inputs.NO_RESISTANCE}. For an amplifier's output use {LEVEL_PAD}"
    rows.fail(rg == 0, inputs.RG, message)

    has_both = rows.typed(inputs.RG) & rows.typed(inputs.RL, inputs.LOAD_FILE)
    is_unused = rows.typed(inputs.IMPEDANCE) & has_both & (common != rg) & (common != rl)
    rows.warn(is_unused, inputs.IMPEDANCE, "is unused: the row has both Rg and RL; clear it")

    message = (
        "is blank; give the generator's resistance, or a cable or Z0 to take it from, "
        "or pass --rg 50 for every row"
    )
    rows.fail(np.isnan(rg), inputs.RG, message)
    is_blank = np.isnan(rl) & ~rows.has(inputs.LOAD_FILE)
    rows.fail(is_blank, inputs.RL, "is blank; give the load, as in 50 or 25+j50")
    return rg, rl


def _with_other_forms(rows: Rows, rl: Complexes, reference_ohm: Floats) -> Complexes:
    """Return `rl`, and where it is blank the load that a reflection or an admittance gives."""
    if not rows.has(inputs.GAMMA, inputs.YL).any():
        return rl
    has_file = rows.has(inputs.LOAD_FILE)
    whole = np.where(has_file, 0, np.where(rl.imag == 0, rl + 1j * rows.get(inputs.XL, 0), rl))
    load = load_in_any_form(rows, whole, reference_ohm, compares=~has_file)
    is_found = np.isnan(whole) & ~np.isnan(load)
    for column in (inputs.GAMMA, inputs.YL):
        is_its = is_found & rows.has(column)
        message = "is a short, an open or a pure reactance, which nothing can match"
        takes_power = np.isfinite(load) & (load.real > 1e-12 * np.abs(load))
        rows.fail(is_its & ~takes_power, column, message)
        message = f"is unused: {column.name} has the whole load; clear it"
        rows.fail(is_its & rows.typed(inputs.XL), inputs.XL, message)
    rows.note(is_found, "the load is {load:Ω}", load=load)
    return np.where(is_found, load, rl)


def end_circuits(rows: Rows, *ends: Column) -> EndCircuit | None:
    """Return the circuits that rows have in any of some columns; None if any row has none."""
    texts = np.full(len(rows), "", dtype=object)
    for end in ends:
        texts = rows.get(inputs.END_CIRCUITS[end], texts)
    if not len(rows) or (texts == "").any():
        return None
    return circuits_of(texts, rows.has(inputs.Z_PRESENT) & (inputs.Z_PRESENT in ends))


def circuits_of(texts: Texts, is_conjugate: Mask) -> EndCircuit:
    """Return the circuits of some rows' texts, which have been read before."""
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
