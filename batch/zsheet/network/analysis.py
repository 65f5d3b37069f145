"""What a batch of networks does on its bench. Every figure that zsheet reports comes from here."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Ints, Numbers, pick, row_slices, squared
from zsheet.core.constants import MAX_RETURN_LOSS_DB
from zsheet.network.bench import Bench, across_band, band_points
from zsheet.network.elements import Kind, LinePiece
from zsheet.network.model import Network
from zsheet.network.switching import chains_by_position
from zsheet.network.topology import Branch, Form, Stage, branch_immittance
from zsheet.rf.twoport import TwoPort, bridged_tee, lattice, line_section

ALL_POSITIONS = slice(None)


@dataclass(frozen=True)
class Circuit:
    """A network at one frequency for each row, or at several along leading axes."""

    network: Network
    design_hz: Floats
    frequency_ratio: Floats | None = None

    @cached_property
    def hertz(self) -> Floats:
        """The frequencies at which it is analysed."""
        return (
            self.design_hz
            if self.frequency_ratio is None
            else self.design_hz * self.frequency_ratio
        )

    def propagation(self, piece: LinePiece) -> Numbers:
        """Return γl = αl + jβl of a line or stub."""
        phase = (
            2j
            * np.pi
            * piece.value
            * (1.0 if self.frequency_ratio is None else self.frequency_ratio)
        )
        if not self.network.has_line_loss:
            return phase
        return np.asarray(piece.loss_np(self.design_hz, self.hertz) + phase)

    def immittance(self, branch: Branch, admittance: bool = False) -> Numbers:
        """Return a branch's impedance in ohms, or its admittance in siemens."""
        return branch_immittance(branch, self._element_immittance, admittance)

    def _element_immittance(self, index: int) -> tuple[Numbers, bool]:
        element = self.network.elements[index]
        if isinstance(element, LinePiece):
            return self._stub_immittance(element), element.kind.gives_admittance
        return element.immittance(self.hertz), element.kind.gives_admittance

    def _stub_immittance(self, stub: LinePiece) -> Numbers:
        """Return Y = tanh(γl)/Z0 of an open stub, or Z = Z0 tanh(γl) of a shorted one."""
        tangent = np.tanh(self.propagation(stub))
        if stub.kind is Kind.OPEN_STUB:
            return np.asarray(tangent / stub.medium.z0_ohm)
        return np.asarray(tangent * stub.medium.z0_ohm)

    def line_of(self, stage: Stage) -> LinePiece:
        """Return the piece of line that a stage of that form is."""
        assert isinstance(stage.arms[0], int)
        piece = self.network.elements[stage.arms[0]]
        assert isinstance(piece, LinePiece)
        return piece

    def extend(self, chain: TwoPort, stage: Stage) -> TwoPort:
        """Return `chain` followed by one more stage."""
        if stage.form is Form.SHUNT:
            return chain.then_shunt(self.immittance(stage.arms[0], admittance=True))
        if stage.form is Form.LINE:
            piece = self.line_of(stage)
            return chain.then(line_section(piece.medium.z0_ohm, self.propagation(piece)))
        if stage.form is Form.TRANSFORMER:
            return chain.then(TwoPort(a=1 / stage.turns_ratio, d=stage.turns_ratio))
        arms = [self.immittance(arm) for arm in stage.arms]
        if stage.form is Form.SERIES:
            return chain.then_series(sum(arms[1:], arms[0]))
        return chain.then(bridged_tee(*arms) if stage.form is Form.BRIDGED_T else lattice(*arms))

    def two_port(self) -> TwoPort:
        """Return the chain matrix, in the position that each row stands in."""
        chain = TwoPort()
        for stage in self.network.stages:
            longer = self.extend(chain, stage)
            if stage.closed is not None:
                is_in = self.network.is_in_circuit(stage)
                entries = zip(longer, chain, strict=True)
                longer = TwoPort(*(np.where(is_in, new, old) for new, old in entries))
            chain = longer
        return chain

    def impedances_towards(self, load: Numbers) -> list[Numbers]:
        """Return the impedance towards the load at each stage's input, and last the load."""
        seen = [load]
        for stage in reversed(self.network.live_stages):
            seen.append(self.extend(TwoPort(), stage).input_impedance(seen[-1]))
        return seen[::-1]

    def two_port_by_position(self, positions: Ints | slice = ALL_POSITIONS) -> TwoPort:
        """Return the chain matrix in positions of the switch, along a new first axis."""
        network = self.network
        shape = np.broadcast_shapes(*{each.shape for each in network.values})
        wanted = np.arange(network.positions)[positions]
        return chains_by_position(network.stages, wanted, self.extend, shape)


class Response(NamedTuple):
    """Loss and reflection as power ratios, which is how they are cheapest to compare."""

    # Available power over the load's power.
    power_ratio: Floats
    # |Γ|², at the worse port where both must match.
    reflected: Floats

    @property
    def loss_db(self) -> Floats:
        """The transducer loss."""
        return to_loss_db(self.power_ratio)

    @property
    def return_loss_db(self) -> Floats:
        """-20 log10 |Γ|, up to its cap."""
        return np.asarray(np.abs(np.clip(10 * np.log10(self.reflected), -MAX_RETURN_LOSS_DB, 0)))

    @property
    def vswr(self) -> Floats:
        """(1 + |Γ|)/(1 - |Γ|)."""
        reflection = np.sqrt(np.minimum(self.reflected, 1))
        return np.asarray((1 + reflection) / (1 - reflection))


def to_loss_db(power_ratio: Floats) -> Floats:
    """Return a power ratio in dB: exactly 0 for a lossless network, whatever rounding left."""
    loss_db = 10 * np.log10(power_ratio)
    return np.where(loss_db < 1e-11, 0.0, loss_db)


def power_ratio_of(chain: TwoPort, bench: Bench, zg: Numbers, zl: Numbers) -> Floats:
    """Return the loss that a bench judges, as a power ratio: usually the transducer loss."""
    if bench.source_ohm is None:
        return chain.power_ratio(zg, zl)
    return np.asarray(10 ** (chain.insertion_loss_db(bench.source_ohm, zl) / 10))


def reflected_by(chain: TwoPort, bench: Bench, zg: Numbers, zl: Numbers) -> Floats:
    """Return |Γ|² at the input, or at the worse port where both must match."""
    reflected = squared(chain.reflection(zg, zl, bench.image))
    if bench.both_ports:
        reflected = np.maximum(reflected, squared(chain.reversed().reflection(zl, zg, bench.image)))
    return reflected


def response_of(chain: TwoPort, bench: Bench, frequency_ratio: Floats | None) -> Response:
    """Return the response of a chain matrix between the bench's generator and load."""
    zg, zl = bench.terminations(frequency_ratio)
    return Response(power_ratio_of(chain, bench, zg, zl), reflected_by(chain, bench, zg, zl))


def mismatch_of(chain: TwoPort, bench: Bench, frequency_ratio: Floats | None) -> Numbers:
    """Return the mismatch K = S11/S21.

    With V and I at the input for 1 A in the load, and impedances in ohms:

        K = (V - Zg* I) / (2 sqrt(Rg RL))
    """
    zg, zl = bench.terminations(frequency_ratio)
    voltage, current = chain.drive(zl)
    scale = 2 * np.sqrt(zg.real * zl.real) * chain.scale
    return np.asarray((voltage - zg.conj() * current) / scale)


def respond(network: Network, bench: Bench, frequency_ratio: Floats | None = None) -> Response:
    """Return the response at the design frequency, or at a multiple of it."""
    return response_of(
        Circuit(network, bench.design_hz, frequency_ratio).two_port(), bench, frequency_ratio
    )


def respond_by_position(network: Network, bench: Bench) -> Response:
    """Return a switched network's response in every position, along a new first axis."""
    return response_of(Circuit(network, bench.design_hz).two_port_by_position(), bench, None)


def respond_in_slices(network: Network, bench: Bench) -> Response:
    """Return the response in every position, a few rows at a time to limit memory."""
    figures = np.empty((2, network.positions, len(bench)))
    for run in row_slices(len(bench), network.positions):
        figures[..., run] = respond_by_position(network.where(run), bench.where(run))
    return Response(*figures)


def worst_response(network: Network, bench: Bench) -> Response:
    """Return the highest loss and reflection over the band; without one, at the design frequency.

    The band is sampled, and then analysed again where the samples point to a peak between them.
    """
    if bench.band is None:
        return respond(network, bench)
    count = 33 + 12 * len(network.elements)
    if bench.measured is not None:
        # A measured load has corners at its own points, which only many samples find.
        count += 2000
    worst = np.empty((2, len(bench)))
    for run in row_slices(len(bench), count):
        worst[:, run] = _worst_in_band(network.where(run), bench.where(run), count)
    return Response(*worst)


def _worst_in_band(network: Network, bench: Bench, count: int) -> list[Floats]:
    assert bench.band is not None
    frequency_ratio = band_points(bench.band, count)
    sampled = [
        np.broadcast_to(each, frequency_ratio.shape)
        for each in respond(network, bench, frequency_ratio)
    ]
    peaks = across_band(bench.band, np.array([_peak_share(each) for each in sampled]))
    at_peaks = [np.broadcast_to(each, peaks.shape) for each in respond(network, bench, peaks)]
    most_ratio, reflected = (
        np.maximum(samples.max(axis=0), peak_values.max(axis=0))
        for samples, peak_values in zip(sampled, at_peaks, strict=True)
    )
    if bench.wanted_loss_db is None:
        return [most_ratio, reflected]
    least_ratio = sampled[0].min(axis=0)
    is_least_farther = least_ratio * most_ratio < 10 ** (bench.wanted_loss_db / 5)
    return [np.where(is_least_farther, least_ratio, most_ratio), reflected]


def _peak_share(samples: Floats) -> Floats:
    """Return where, from 0 to 1 along the first axis, the highest parabola has its top.

    A parabola is laid through each local maximum and its two neighbours.
    """
    before = samples[:-2]
    here = samples[1:-1]
    after = samples[2:]
    is_peak = (here > before) & (here > after)
    shift = np.where(is_peak, (after - before) / (2 * (2 * here - before - after)), 0)
    best = (here + shift * (after - before) / 4).argmax(axis=0)
    return np.asarray((1 + best + pick(shift, best)) / (len(samples) - 1))
