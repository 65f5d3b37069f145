"""A built network of one row for SPICE: a subcircuit, alone or with a bench that ngspice runs.

Values are written as plain numbers, since SPICE would read 9M as milli.
"""

from itertools import count

import numpy as np

from zsheet.cells.end_text import read_end
from zsheet.core.arrays import Numbers
from zsheet.design.builds import Build
from zsheet.network.bench import Bench
from zsheet.network.elements import Kind, LinePiece, Part
from zsheet.network.model import Network
from zsheet.network.netlist import Nodes, branch_connections, connections, transformer_connections
from zsheet.network.terminations import EndCircuit
from zsheet.network.topology import rewire_branches
from zsheet.report.exports import Export
from zsheet.report.rows import export_hz
from zsheet.rf.pads import tee_ohm

_BAND_POINTS = 2001
_MAX_TITLE_ID_CHARACTERS = 200


def spice_library(export: Export) -> str:
    """Return the subcircuit alone, for another deck to include."""
    return "\n".join(_subcircuit_cards(export)) + "\n"


def spice_deck(export: Export) -> str:
    """Return the subcircuit and its bench."""
    is_balanced = export.build.physical.balanced
    bench = export.build.batch.bench
    hertz = export_hz(export.build)
    load_return = "out_n" if is_balanced else "0"
    lines = [
        *_subcircuit_cards(export),
        "* Test bench",
        "Vsource emf 0 dc 0 ac 1",
        *_end_cards("source", ("emf", "in"), bench.zg, bench.generator_circuit, hertz),
        f"X1 {'in out 0 out_n' if is_balanced else 'in out'} {export.subcircuit}",
        *_end_cards("load", ("out", load_return), bench.zl, bench.load_circuit, hertz),
        *_probe_cards(bench, hertz),
        f".{_band_analysis(bench, hertz) or _point_analysis(hertz)}",
        f".print ac {'vm(out,out_n)' if is_balanced else 'vm(out)'}",
        "* For ngspice only. In another simulator, delete from here to .endc",
        ".option noopac",
        ".control",
        "set numdgt=10",
        *_analysis_commands(bench, is_balanced, hertz),
        "quit",
        ".endc",
        ".end",
    ]
    return "\n".join(lines) + "\n"


def _subcircuit_cards(export: Export) -> list[str]:
    network = export.build.physical
    has_loss = _allows_for_line_loss(export.build)
    of_lines = "A line's loss is a pad at its input" if has_loss else "Lines are lossless"
    return [
        f"* zsheet: {_title(export)}, as built. {of_lines}; "
        "a part's Q is that at the design frequency.",
        f".subckt {export.subcircuit} {'in out in_n out_n' if network.balanced else 'in out'}",
        *_network_cards(network, export_hz(export.build), has_loss),
        f".ends {export.subcircuit}",
    ]


def _allows_for_line_loss(build: Build) -> bool:
    """Return whether its lines are for the bench, or have lengths that are right only with loss."""
    pairs = zip(build.network.elements, build.counterparts, strict=True)
    return any(
        isinstance(built, LinePiece)
        and (build.batch.is_real or ideal is None or ideal.value[0] != built.value[0])
        for built, ideal in pairs
    )


def _title(export: Export) -> str:
    """Return the file's name, and the row's id if that differs, as part of one line.

    The id is the only text here that is the user's own. It stands in the middle of a comment, so
    only a line end or another control character could take it out.
    """
    printable = "".join(each if each.isprintable() else " " for each in export.row_id)
    row_id = " ".join(printable.split())[:_MAX_TITLE_ID_CHARACTERS]
    if row_id in ("", export.file_stem):
        return export.file_stem
    return f"{export.file_stem} ({row_id})"


def _network_cards(network: Network, hertz: float, has_loss: bool) -> list[str]:
    nodes = connections(network)
    common = "in_n" if network.balanced else "0"
    cards = []
    for index, (element, ref) in enumerate(zip(network.elements, network.refs(), strict=True)):
        if isinstance(element, LinePiece):
            cards += _line_cards(element, ref, nodes[index], common, hertz, has_loss)
        else:
            cards += _part_cards(element, ref, nodes[index], hertz)
    for ref, stage, (near, far) in transformer_connections(network):
        # The output's voltage is the input's times the turns, and so is the input's current.
        cards += [
            f"E{ref} {ref}_emf {common} {near} {common} {stage.turns_ratio!r}",
            f"V{ref} {ref}_emf {far} 0",
            f"F{ref} {near} {common} V{ref} {stage.turns_ratio!r}",
        ]
    if not any("out" in each for each in nodes.values()):
        # With nothing in series, sources of 0 V are the wires from input to output.
        cards.append("Vthrough in out 0")
        if network.balanced:
            cards.append("Vreturn in_n out_n 0")
    return cards


def _line_cards(
    piece: LinePiece, ref: str, nodes: Nodes, common: str, hertz: float, has_loss: bool
) -> list[str]:
    """Return a lossless line. With its loss, a T pad of its impedance stands in front of it."""
    one, other = nodes
    cards = []
    loss_np = piece.loss_np(np.array([hertz]), np.array([hertz]))
    if has_loss and loss_np[0] > 0:
        z0_ohm = piece.medium.z0_ohm
        near, middle, far = (float(each[0]) for each in tee_ohm(z0_ohm, z0_ohm, loss_np))
        cards = [
            f"R{ref}_1 {one} {ref}_tee {near!r}",
            f"R{ref}_2 {ref}_tee {common if piece.kind is Kind.LINE else other} {middle!r}",
            f"R{ref}_3 {ref}_tee {ref}_start {far!r}",
        ]
        one = f"{ref}_start"
    ports = {
        Kind.LINE: f"{one} {common} {other} {common}",
        Kind.SHORT_STUB: f"{one} {other} {common} {common}",
        Kind.OPEN_STUB: f"{one} {other} {ref}_end {common}",
    }
    delay_s = float(piece.value[0]) / hertz
    z0_text = repr(float(piece.medium.z0_ohm[0]))
    return [*cards, f"T{ref} {ports[piece.kind]} Z0={z0_text} TD={delay_s!r}"]


def _part_cards(part: Part, ref: str, nodes: Nodes, hertz: float) -> list[str]:
    """Return a card for each component of the part's equivalent circuit: `L1`, `RL1`, `CL1_2`."""
    components, wiring = part.equivalent_circuit(np.array([hertz]))
    present = {index: index for index, (_, value) in enumerate(components) if value[0] != 0}
    (wiring,) = rewire_branches([wiring], present)
    inner_nodes = (f"{ref}_q{number or ''}" for number in count())
    ends = dict(branch_connections(wiring, nodes, inner_nodes))
    cards = []
    for index in present:
        kind, value = components[index]
        name = {0: ref, 1: f"{kind}{ref}"}.get(index, f"{kind}{ref}_{index}")
        cards.append(f"{name} {' '.join(ends[index])} {float(value[0])!r}")
    return cards


def _end_cards(
    name: str, nodes: Nodes, impedance: Numbers, circuit: EndCircuit | None, hertz: float
) -> list[str]:
    """Return a generator or load: the circuit that was typed, if one was."""
    if circuit is None:
        return _termination_cards(name, nodes, complex(impedance[0]), hertz)
    kinds, values, wiring = read_end(circuit.text[0])
    ends = dict(branch_connections(wiring, nodes, (f"{name}_{each}" for each in count(1))))
    # The conjugate has the same parts, with each L and C negative.
    sign = -1 if circuit.is_conjugate[0] else 1
    cards = []
    for index, (kind, value) in enumerate(zip(kinds, values, strict=True)):
        signed = value if kind is Kind.R else sign * value
        cards.append(f"{kind}{name}{index + 1} {' '.join(ends[index])} {signed!r}")
    return cards


def _has_end_circuit(bench: Bench) -> bool:
    return bench.generator_circuit is not None or bench.load_circuit is not None


def _probe_cards(bench: Bench, hertz: float) -> list[str]:
    """Return a copy of each end with 1 A through it, where their impedances must be simulated."""
    if not _has_end_circuit(bench):
        return []
    return [
        "Izg 0 zg dc 0 ac 1",
        *_end_cards("zg", ("zg", "0"), bench.zg, bench.generator_circuit, hertz),
        "Izl 0 zl dc 0 ac 1",
        *_end_cards("zl", ("zl", "0"), bench.zl, bench.load_circuit, hertz),
    ]


def _termination_cards(name: str, nodes: Nodes, impedance: complex, hertz: float) -> list[str]:
    """Return a generator or load as R in series with the L or C that gives its reactance."""
    top, bottom = nodes
    if not impedance.imag:
        return [f"R{name} {top} {bottom} {impedance.real!r}"]
    omega = 2 * np.pi * hertz
    if impedance.imag > 0:
        reactance = f"L{name} {top} {name}_x {impedance.imag / omega!r}"
    else:
        reactance = f"C{name} {top} {name}_x {-1 / (omega * impedance.imag)!r}"
    return [f"R{name} {name}_x {bottom} {impedance.real!r}", reactance]


def _point_analysis(hertz: float) -> str:
    return f"ac lin 1 {hertz!r} {hertz!r}"


def _band_analysis(bench: Bench, hertz: float) -> str | None:
    """Return the band's sweep. A measured load has none: the bench holds one point of it."""
    if bench.band is None or bench.measured is not None:
        return None
    low_hz, high_hz = (bench.band[:, 0] * hertz).tolist()
    return f"ac lin {_BAND_POINTS} {low_hz!r} {high_hz!r}"


def _analysis_commands(bench: Bench, is_balanced: bool, hertz: float) -> list[str]:
    """Return the commands that print the loss and return loss, and the worst of each in a band."""
    zg = complex(bench.zg[0])
    zl = complex(bench.zl[0])
    resistor_top = "load_x" if zl.imag else "out"
    load_voltage = f"v({resistor_top},out_n)" if is_balanced else f"v({resistor_top})"
    figures = [
        f"let vload = {load_voltage}",
        f"let loss_db = -10 * log10({4 * zg.real / zl.real!r} * mag(vload)^2)",
        # With 1 V behind Zg, the power-wave reflection is 1 - 2 Rg I.
        f"let return_loss_db = -db(mag(1 + {2 * zg.real!r} * i(vsource)) + 1e-10)",
    ]
    if _has_end_circuit(bench):
        load_voltage = "v(out,out_n)" if is_balanced else "v(out)"
        figures = [
            f"let loss_db = -10 * log10(4 * real(v(zg)) * real(1 / v(zl)) * mag({load_voltage})^2)",
            "let return_loss_db = -db(mag(1 + 2 * real(v(zg)) * i(vsource)) + 1e-10)",
        ]
    commands = [_point_analysis(hertz), *figures, "print loss_db return_loss_db"]
    if band_analysis := _band_analysis(bench, hertz):
        commands += [
            band_analysis,
            *figures,
            "let band_loss_db = vecmax(loss_db)",
            "let band_return_loss_db = vecmin(return_loss_db)",
            "print band_loss_db band_return_loss_db",
        ]
    return commands
