"""A generator or load that is typed as a data sheet gives it: `1000R || 2pF` or `20R + 4.7pF`."""

import numpy as np

from zsheet.cells.end_text import end_polynomials, looks_like_end_circuit
from zsheet.core.arrays import Ints, Mask, Texts, distinct
from zsheet.core.rows import Ledger, blanks
from zsheet.design.ends import circuits_of
from zsheet.design.requirements import usual_design_hz
from zsheet.errors import UnreadableCellError
from zsheet.messages import cells as messages
from zsheet_schemas.column import Column
from zsheet_schemas.design import END_CIRCUITS, FREQUENCY

# Stands in the end's own column until the row's frequency is known.
_PENDING_OHM = 1.0
# A resistance below this share of the impedance is only a rounding error.
_LEAST_RESISTIVE_SHARE = 1e-12


def take_end_circuits(ledger: Ledger, end: Column, texts: Texts, reasons: Texts) -> None:
    """Keep each unread cell that is a circuit, and clear or correct its entry in `reasons`.

    `texts` has the cells that have a reason.
    """
    positions = np.flatnonzero(reasons != "")
    different, which = distinct(texts)
    for index, text in enumerate(different):
        if not looks_like_end_circuit(text):
            continue
        theirs = positions[which == index]
        try:
            end_polynomials(text)
        except UnreadableCellError as reason:
            reasons[theirs] = reason.message
            continue
        reasons[theirs] = ""
        keep_end_circuit(ledger, end, text, theirs)


def keep_end_circuit(ledger: Ledger, end: Column, text: str, positions: Ints | Mask) -> None:
    """Give some rows a circuit for one end."""
    for column, value in ((end, _PENDING_OHM), (END_CIRCUITS[end], text)):
        ledger.inputs.setdefault(column.name, blanks(column, ledger.size))[positions] = value


def evaluate_end_circuits(ledger: Ledger) -> None:
    """Put each circuit's impedance at the design frequency in its end's column."""
    for end, kept in END_CIRCUITS.items():
        if kept.name not in ledger.inputs:
            continue
        rows = ledger.rows().where(ledger.rows().has(kept))
        circuits = circuits_of(rows[kept], is_conjugate=np.full(len(rows), False))
        hertz = usual_design_hz(rows)
        with np.errstate(all="ignore"):
            ohm = circuits.impedance_at(np.nan_to_num(hertz, nan=1))
        needs_frequency = np.isnan(hertz) & (ohm.imag != 0)
        rows.report(needs_frequency, FREQUENCY, messages.END_CIRCUIT_NEEDS_FREQUENCY(end=end.name))
        is_resistive = np.isfinite(ohm) & (ohm.real > _LEAST_RESISTIVE_SHARE * np.abs(ohm))
        rows.report(~is_resistive, end, messages.END_CIRCUIT_IS_REACTIVE)
        ledger.inputs[end.name][rows.positions] = ohm
