"""The current through each part of a network, and the voltage across it.

They are found in three steps:

1. From the load backwards, find the voltage and current at each stage's ports, up to a factor.
2. From the generator forwards, set that factor by the available power.
3. Within each stage, divide the currents at its ports among its arms and their elements.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Mask, Numbers
from zsheet.network.analysis import Circuit
from zsheet.network.bench import Bench
from zsheet.network.elements import LinePiece
from zsheet.network.model import Network
from zsheet.network.topology import Branch, Form, Joined, Stage
from zsheet.rf.lines import standing_wave_stress
from zsheet.rf.twoport import TwoPort


class _Port(NamedTuple):
    """The phasors at one end of a stage. Axes: switch position, if there are several; row."""

    voltage: Numbers
    # Towards the load.
    current: Numbers

    def scaled(self, factor: Numbers) -> "_Port":
        """Return both phasors times a factor."""
        return _Port(self.voltage * factor, self.current * factor)


def stresses(
    network: Network,
    bench: Bench,
    load: Numbers,
    available_w: Floats,
    frequency_ratio: Floats | None = None,
) -> tuple[Floats, Floats]:
    """Return each element's RMS amperes and volts, in its worst position. Axes: element, row.

    `load` is in ohms, and an infinite one is an open circuit. A line's figures are 0:
    `line_stresses` has them.
    """
    circuit = Circuit(network, bench.design_hz, frequency_ratio)
    amperes = np.zeros((len(network.elements), len(load)))
    for stage, is_closed, near, far in _driven_stages(circuit, bench, load, available_w):
        for element, current in _element_currents(circuit, stage, near, far):
            # Axes: position, row.
            while_closed = np.atleast_2d(np.abs(current) * is_closed)
            amperes[element] = np.maximum(amperes[element], while_closed.max(axis=0))
    ohms = [np.abs(circuit.immittance(element)) for element in range(len(amperes))]
    return amperes, amperes * np.reshape(ohms, amperes.shape)


def line_stresses(
    network: Network, bench: Bench, load: Numbers, available_w: Floats
) -> dict[int, tuple[Floats, Floats, Floats]]:
    """Return by its index each line's or stub's watts lost, and highest RMS volts and amperes."""
    circuit = Circuit(network, bench.design_hz)
    found = {}
    for stage, _, near, far in _driven_stages(circuit, bench, load, available_w):
        if stage.form is Form.LINE:
            assert isinstance(stage.arms[0], int)
            inputs = {stage.arms[0]: near}
        else:
            currents = _element_currents(circuit, stage, near, far)
            inputs = {at: _Port(each * circuit.immittance(at), each) for at, each in currents}
        for index, port in inputs.items():
            piece = network.elements[index]
            if isinstance(piece, LinePiece):
                found[index] = standing_wave_stress(
                    port.voltage, port.current, piece.medium.z0_ohm, circuit.propagation(piece)
                )
    return found


def _driven_stages(
    circuit: Circuit, bench: Bench, load: Numbers, available_w: Floats
) -> Iterator[tuple[Stage, Mask, _Port, _Port]]:
    """Yield each stage, in which positions it is in circuit, and the phasors at its two ends."""
    network = circuit.network
    # No axis for a lone position: numpy rounds a product of two single numbers differently if
    # their axes differ.
    by_position = (-1, 1) if network.positions > 1 else (1,)
    closed = [np.reshape(stage.closed or True, by_position) for stage in network.stages]
    matrices = [circuit.extend(TwoPort(), stage) for stage in network.stages]

    # The load has 1 A through it, or if it is open 1 V across it.
    ones = np.ones(network.positions).reshape(by_position) * np.ones(len(load))
    is_open = np.isinf(load)
    at_load = _Port(np.where(is_open, 1, load) * ones, np.where(is_open, 0, 1) * ones)
    ports = _unscaled_ports(matrices, closed, at_load)

    # The generator's EMF is sqrt(4 Rg P), which must equal V + Zg I at the input.
    zg, _ = bench.terminations(circuit.frequency_ratio)
    emf_v = np.sqrt(4 * zg.real * available_w)
    factor = emf_v / (ports[0].voltage + zg * ports[0].current)

    for index, stage in enumerate(network.stages):
        near = ports[index].scaled(factor)
        # Step 1 left the matrix's scale out, so all that lies beyond it is short of that factor.
        factor = np.where(closed[index], matrices[index].scale, 1) * factor
        yield stage, closed[index], near, ports[index + 1].scaled(factor)


def _unscaled_ports(
    matrices: Sequence[TwoPort], closed: Sequence[Mask], at_load: _Port
) -> list[_Port]:
    """Return the port in front of each stage, and last the load's, each up to a factor.

    Across a stage V1 = A V2 + B I2 and I1 = C V2 + D I2. One that is switched out changes nothing.
    """
    ports = [at_load]
    for matrix, is_closed in zip(reversed(matrices), reversed(closed), strict=True):
        voltage, current = ports[-1]
        near_voltage = np.where(is_closed, matrix.a * voltage + matrix.b * current, voltage)
        near_current = np.where(is_closed, matrix.c * voltage + matrix.d * current, current)
        ports.append(_Port(near_voltage, near_current))
    return ports[::-1]


def _element_currents(
    circuit: Circuit, stage: Stage, near: _Port, far: _Port
) -> Iterator[tuple[int, Numbers]]:
    """Yield the index of each element of a stage, with its current. A line yields nothing."""
    if stage.form in (Form.LINE, Form.TRANSFORMER):
        return
    for arm, current in zip(stage.arms, _arm_currents(circuit, stage, near, far), strict=False):
        yield from _divide_current(circuit, arm, current)


def _arm_currents(circuit: Circuit, stage: Stage, near: _Port, far: _Port) -> list[Numbers]:
    """Return the current in each arm, in the order that `Form` gives, by Kirchhoff's laws."""
    v1, i1 = near
    v2, i2 = far
    if stage.form is Form.SERIES:
        return [i1] * len(stage.arms)
    if stage.form is Form.SHUNT:
        return [v1 / circuit.immittance(stage.arms[0])]
    if stage.form is Form.BRIDGED_T:
        # The bridge has V1 - V2 across it, and the shunt arm takes what does not reach the load.
        bridge_ohm = circuit.immittance(stage.arms[1])
        bridge = (v1 - v2) / bridge_ohm
        return [i1 - bridge, bridge, i1 - i2, i2 - bridge]
    # A lattice. From `in` by way of `out` to `in_n`, V1 = Zt It + Zx (It - I2), where t is the
    # through arm and x is the cross arm from `in_n`.
    through_ohm = circuit.immittance(stage.arms[0])
    cross_ohm = circuit.immittance(stage.arms[3])
    through = (v1 + cross_ohm * i2) / (through_ohm + cross_ohm)
    return [through, i1 - through + i2, i1 - through, through - i2]


def _divide_current(
    circuit: Circuit, branch: Branch, current: Numbers
) -> Iterator[tuple[int, Numbers]]:
    """Yield the index of each element of a branch, with its current.

    Branches in series each carry the whole of it. In parallel, one of admittance Y takes I Y/ΣY.
    """
    if not isinstance(branch, Joined):
        yield branch, current
    elif branch.parallel:
        admittances = [circuit.immittance(inner, admittance=True) for inner in branch.branches]
        for inner, admittance in zip(branch.branches, admittances, strict=True):
            yield from _divide_current(circuit, inner, current * admittance / sum(admittances))
    else:
        for inner in branch.branches:
            yield from _divide_current(circuit, inner, current)
