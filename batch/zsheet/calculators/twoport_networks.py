"""The two-port of a `twoport` row that gives a circuit or a line in place of parameters."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zsheet.calculators.line_model import (
    constants_at,
    length_in_wavelengths,
    read_line,
    require_wavelength,
)
from zsheet.cells.circuits import PartFiles, Setting, typed_networks
from zsheet.cells.lines import resolve_line
from zsheet.core.arrays import Floats, Ints, Mask
from zsheet.core.rows import Rows
from zsheet.messages import calculators as messages
from zsheet.network.analysis import Circuit
from zsheet.rf.lossy_line import propagation_per_wavelength
from zsheet.rf.twoport import TwoPort, line_section
from zsheet_schemas import lines
from zsheet_schemas import twoport as schema


def is_described(rows: Rows) -> Mask:
    """Return where a row has a circuit or a line, and no parameters."""
    return rows.has(schema.CIRCUIT, schema.LENGTH) & ~rows.has(*schema.PARAMETERS)


def described_two_ports(rows: Rows, part_files: PartFiles) -> Iterator[tuple[Ints, TwoPort]]:
    """Yield the indices of some of the rows, all of which `is_described`, and their two-ports."""
    is_circuit = rows.has(schema.CIRCUIT)
    message = messages.LENGTH_BESIDE_CIRCUIT
    rows.report(is_circuit & rows.typed(schema.LENGTH), schema.LENGTH, message)
    message = messages.LINE_LOSS_UNUSED
    rows.report(is_circuit & rows.typed(schema.LINE_LOSS), schema.LINE_LOSS, message)
    rows = _as_line_rows(rows)
    hertz = rows[lines.FREQUENCY]

    index = np.flatnonzero(is_circuit)
    circuits = rows.where(index)
    setting = Setting(circuits, hertz[index], resolve_line(circuits), part_files)
    for alike, network in typed_networks(setting):
        with_loss = replace(network, has_line_loss=True)
        yield index[alike], Circuit(with_loss, setting.design_hz[alike]).two_port()
    index = np.flatnonzero(~is_circuit)
    yield index, _line(rows.where(index), hertz[index])


def _as_line_rows(rows: Rows) -> Rows:
    """Return the rows with their line under the names that the other sheets give it."""
    is_cable = resolve_line(rows).is_cable
    hertz = rows[schema.FREQUENCY]
    return rows.with_inputs(
        {
            lines.Z0: rows.get(schema.LINE_Z0, np.where(is_cable, np.nan, rows[schema.Z0])),
            lines.LOSS: rows[schema.LINE_LOSS],
            lines.FREQUENCY: np.where(hertz > 0, hertz, np.nan),
        }
    )


def _line(rows: Rows, hertz: Floats) -> TwoPort:
    line = constants_at(rows, read_line(rows), hertz)
    require_wavelength(rows, line)
    wavelength_m = line.velocity_m_s / hertz
    length_wl = length_in_wavelengths(rows, wavelength_m)
    per_wavelength = propagation_per_wavelength(line.loss_np_per_m, wavelength_m)
    return line_section(line.z0, per_wavelength * length_wl)
