"""What a ladder of reactances and lines shows along its way: the figures of a Smith chart."""

from collections import Counter
from collections.abc import Iterator

from zsheet.core.arrays import Floats
from zsheet.core.rows import set_complex, set_finite
from zsheet.design.batches import Batch
from zsheet.network.analysis import Circuit
from zsheet.network.elements import Kind, LinePiece
from zsheet.network.topology import Form, Stage
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Real


def write_immittances(batch: Batch) -> None:
    """Write each ideal element's reactance or susceptance, and what the line shows at a stub."""
    network = batch.ideal
    if Kind.R in network.kinds or not network.elements:
        return
    rows = batch.rows
    circuit = Circuit(network, batch.bench.design_hz)
    for column, values in lone_elements(circuit):
        set_finite(rows, column, values)
    if not network.kinds & {Kind.OPEN_STUB, Kind.SHORT_STUB}:
        return
    numbers = network.numbers()
    beyond = circuit.impedances_towards(batch.bench.zl)[1:]
    for stage, seen in zip(network.stages, beyond, strict=True):
        index = _lone_index(stage)
        stub = None if index is None else network.elements[index]
        if index is not None and isinstance(stub, LinePiece):
            is_shunt = stage.form is Form.SHUNT
            real, imaginary = results.STUB_ADMITTANCE if is_shunt else results.STUB_IMPEDANCE
            columns = (real.member(numbers[index]), imaginary.member(numbers[index]))
            set_complex(rows, columns, (seen / stub.medium.z0_ohm) ** (-1 if is_shunt else 1))


def _lone_index(stage: Stage) -> int | None:
    """Return the index of the one element of a series or shunt stage, or None for any other."""
    is_lone = stage.form in (Form.SERIES, Form.SHUNT) and len(stage.arms) == 1
    return stage.arms[0] if is_lone and isinstance(stage.arms[0], int) else None


def lone_elements(circuit: Circuit) -> Iterator[tuple[Real, Floats]]:
    """Yield the column and the reactance or susceptance of each stage of one element, in order."""
    counts: Counter[Form] = Counter()
    for stage in circuit.network.stages:
        index = _lone_index(stage)
        if index is not None:
            is_shunt = stage.form is Form.SHUNT
            counts[stage.form] += 1
            family = results.SUSCEPTANCE if is_shunt else results.REACTANCE
            yield family.member(counts[stage.form]), circuit.immittance(index, is_shunt).imag
