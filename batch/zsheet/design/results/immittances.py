"""What a ladder of reactances and lines shows along its way: the figures of a Smith chart."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, Texts, map_distinct
from zsheet.core.formatting import format_rows
from zsheet.core.rows import set_complex, set_finite
from zsheet.design.batches import Batch, design_batches
from zsheet.design.builds import Build
from zsheet.design.registry import designer_named
from zsheet.design.requirements import Requirements
from zsheet.network.analysis import Circuit
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, LinePiece
from zsheet.network.model import Network
from zsheet.network.notation import THROUGH
from zsheet.network.topology import Form, Stage
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results
from zsheet_schemas.column import Real

# A Q that is further than these shares from the wanted one is noted, or warned.
_NOTED_Q_ERROR = 0.05
_WARNED_Q_ERROR = 0.15


def write_immittances(batch: Batch) -> None:
    """Write each ideal element's reactance or susceptance, and what the line shows at a stub."""
    network = batch.ideal
    if Kind.R in network.kinds or not network.elements:
        return
    rows = batch.rows
    circuit = Circuit(network, batch.bench.design_hz)
    for column, values in _lone_elements(circuit):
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


def _lone_elements(circuit: Circuit) -> Iterator[tuple[Real, Floats]]:
    """Yield the column and the reactance or susceptance of each stage of one element, in order."""
    counts: Counter[Form] = Counter()
    for stage in circuit.network.stages:
        index = _lone_index(stage)
        if index is not None:
            is_shunt = stage.form is Form.SHUNT
            counts[stage.form] += 1
            family = results.SUSCEPTANCE if is_shunt else results.REACTANCE
            yield family.member(counts[stage.form]), circuit.immittance(index, is_shunt).imag


def solve_as_reactances(wanted: Requirements) -> Requirements:
    """Answer the LC matches that have no frequency, and return the other rows' requirements."""
    may_be = map_distinct(_gives_reactances, wanted.network_name, bool)
    is_bare = may_be & ~wanted.has_frequency & ~wanted.is_real
    if not is_bare.any():
        return wanted
    # Reactances are the same at any frequency.
    bare = replace(wanted.where(is_bare), design_hz=np.ones(is_bare.sum()))
    for batch in design_batches(bare):
        rows = batch.rows
        write_immittances(batch)
        rows.set(results.REACTANCES, _reactances_text(batch))
        # Where other rows have a frequency, this one's may only have been forgotten.
        if inputs.FREQUENCY.name in rows.ledger.inputs:
            message = "is blank, so the row has reactances but no parts; give one, as in 145 MHz"
            rows.warn(True, inputs.FREQUENCY, message)
        else:
            rows.note(True, "with no frequency it has reactances, but no parts")
        rows.note(batch.designer.most_solutions > 1, "solution picks any other that it has")
    return wanted.where(~is_bare)


def _gives_reactances(network_name: str) -> bool:
    return designer_named(network_name).gives_reactances


def _reactances_text(batch: Batch) -> Texts:
    """Return texts such as `series X = +122.474 Ω > shunt B = +2.89898 mS`."""
    words = []
    fields = {}
    for column, values in _lone_elements(Circuit(batch.ideal, batch.bench.design_hz)):
        name = column.name
        is_shunt = column.unit == "S"
        words.append(
            f"shunt B = {{{name}:+.6g}} mS" if is_shunt else f"series X = {{{name}:+.6g}} Ω"
        )
        fields[name] = values * (1e3 if is_shunt else 1)
    return format_rows(" > ".join(words) or THROUGH, len(batch.rows), fields)


def check_built_q(build: Build) -> None:
    """Tell a row that asked for a Q if its parts give another."""
    batch = build.batch
    if inputs.Q not in batch.designer.uses or not build.network.stages:
        return
    rows = batch.rows
    asked = batch.requirements.q
    built = asked * _highest_q(build.network, batch.bench) / _highest_q(batch.ideal, batch.bench)
    error = np.abs(built / asked - 1)
    is_far = (error > _WARNED_Q_ERROR) & rows.has(inputs.Q)
    message = (
        "the parts that match best give a Q of {q:.3g}; for one nearer yours, "
        "use a finer lc series, or adjustable parts set to the ideal values"
    )
    rows.warn(is_far, inputs.Q, message, q=built)
    rows.note((error > _NOTED_Q_ERROR) & ~is_far, "as built its Q is {q:.3g}", q=built)


def _highest_q(network: Network, bench: Bench) -> Floats:
    """Return the largest |X|/R that the load shows through the network's stages."""
    seen = np.array(Circuit(network, bench.design_hz).impedances_towards(bench.zl)[:-1])
    return np.asarray(np.abs(seen.imag / seen.real).max(axis=0))
