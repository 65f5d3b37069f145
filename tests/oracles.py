"""Analyses of the `Parts` netlist that share no code with zsheet: nodal, scikit-rf and ngspice."""

import re
import subprocess
from typing import NamedTuple

import numpy as np
import pandas as pd
import skrf

LIGHT = 299_792_458


class Figures(NamedTuple):
    loss_db: float
    zin: complex
    reflection: float

    @property
    def return_loss_db(self):
        return min(200, -20 * np.log10(max(self.reflection, 1e-15)))


def figures(zg, zl, v_in, v_out):
    """From the voltages that 1 V behind `zg` gives."""
    zin = zg * v_in / (1 - v_in)
    delivered = abs(v_out / zl) ** 2 * zl.real
    return Figures(
        -10 * np.log10(4 * zg.real * delivered), zin, abs((zin - np.conj(zg)) / (zin + zg))
    )


def netlists(result):
    """Each row of the design sheet, with its parts as records."""
    parts = {}
    for part in result["parts"].to_dict("records"):
        parts.setdefault(part["row"], []).append(part)
    for number, (_, row) in enumerate(result["design"].iterrows(), 2):
        yield row, parts.get(number, [])


def ports(parts):
    nodes = {part[end] for part in parts for end in ("node1", "node2")}
    source = ("in", "in_n" if "in_n" in nodes else "0")
    return source, (("out", "out_n" if "out_n" in nodes else "0") if "out" in nodes else source)


def line_of(part, built, hertz, design_hz):
    """Z0 and γl, from the cut length where there is one."""
    length = part["value" if built else "ideal"]
    if np.isnan(length):
        return part["z0_ohm" if built else "ideal_z0_ohm"], 2j * np.pi * part[
            "length_wl"
        ] * hertz / design_hz
    loss = built * part["loss_db_per_m"] * np.log(10) / 20
    phase = 2 * np.pi * hertz / (LIGHT * part["velocity_factor"])
    return part["z0_ohm" if built else "ideal_z0_ohm"], (loss + 1j * phase) * length


def impedance_of(part, built, hertz, design_hz):
    if part["kind"].endswith("stub"):
        z0, gamma_l = line_of(part, built, hertz, design_hz)
        return z0 * np.tanh(gamma_l) ** (1 if part["kind"] == "short-stub" else -1)
    value, omega = part["value" if built else "ideal"], 2 * np.pi * hertz
    if part["kind"] == "R":
        return value
    reactance = omega * value if part["kind"] == "L" else -1 / (omega * value)
    lossy = built and pd.notna(part.get("q"))
    return 1j * reactance + (abs(reactance) / part["q"] if lossy else 0)


def node_voltages(parts, zg, zl, hertz=1.0, built=True, backward=False, design_hz=None):
    """Modified nodal analysis with 1 V behind `zg`. A line's port currents are unknowns too."""
    source, load = ports(parts)[:: -1 if backward else 1]
    names = sorted({*source, *load, *(part[end] for part in parts for end in ("node1", "node2"))})
    at = {name: place for place, name in enumerate(names)}
    size = len(names) + 2 * sum(part["kind"] == "line" for part in parts)
    matrix, drive, free = np.zeros((size, size), complex), np.zeros(size, complex), len(names)

    def stamp(nodes, impedance):
        ends = [at[node] for node in nodes]
        matrix[np.ix_(ends, ends)] += np.array([[1, -1], [-1, 1]]) / impedance

    stamp(source, zg)
    stamp(load, zl)
    drive[[at[node] for node in source]] = np.array([1, -1]) / zg
    for part in parts:
        if part["kind"] != "line":
            stamp(
                (part["node1"], part["node2"]), impedance_of(part, built, hertz, design_hz or hertz)
            )
            continue
        z0, gamma_l = line_of(part, built, hertz, design_hz or hertz)
        ends, delay = (at[part["node1"]], at[part["node2"]]), np.exp(-gamma_l)
        for near in (0, 1):
            # The wave that leaves one end is the wave that entered the other, delayed.
            matrix[ends[near], free + near] += 1
            matrix[free + near, [ends[near], free + near, ends[1 - near], free + 1 - near]] = (
                1,
                -z0,
                -delay,
                -delay * z0,
            )
        free += 2
    # A leak holds switched-out sections, which float, at a definite voltage.
    matrix[range(len(names)), range(len(names))] += 1e-15
    kept = [place for place in range(size) if place != at[source[1]]]
    solution = np.zeros(size, complex)
    solution[kept] = np.linalg.solve(matrix[np.ix_(kept, kept)], drive[kept])
    return dict(zip(names, solution, strict=False)), source, load


def nodal(parts, zg, zl, hertz=1.0, **keywords):
    zg, zl = complex(zg), complex(zl)
    volts, source, load = node_voltages(parts, zg, zl, hertz, **keywords)
    return figures(zg, zl, volts[source[0]] - volts[source[1]], volts[load[0]] - volts[load[1]])


def scikit_rf(parts, zg, zl, hertz, built=True, design_hz=None):
    """The power-wave S matrix, at each frequency, of a ladder whose arms are single parts."""
    hertz = np.atleast_1d(hertz)
    frequency = skrf.Frequency.from_f(hertz, unit="Hz")
    plain = skrf.media.DefinedGammaZ0(frequency, z0=50)
    chain = plain.thru()
    for part in parts:
        if re.fullmatch(r"line\d+b", part["ref"]):  # the twin of a cable in parallel
            continue
        value, in_shunt = part["value" if built else "ideal"], part["node2"] == "0"
        if part["kind"] in "RLC":
            piece = {"R": plain.resistor, "L": plain.inductor, "C": plain.capacitor}[part["kind"]](
                value
            )
            chain = chain ** (plain.shunt(piece ** plain.short()) if in_shunt else piece)
            continue
        z0, gamma_l = line_of(part, built, hertz, design_hz or hertz)
        z0 = z0 / (2 if re.fullmatch(r"line\d+a", part["ref"]) else 1)
        piece = skrf.media.DefinedGammaZ0(frequency, z0=z0, gamma=gamma_l, z0_port=50).line(
            1, unit="m"
        )
        if part["kind"] != "line":
            stub = piece ** (plain.short() if part["kind"] == "short-stub" else plain.open())
            piece = plain.shunt(stub) if in_shunt else plain.resistor(stub.z[:, 0, 0])
        chain = chain**piece
    references = np.broadcast_to(np.array([zg, zl], complex), (len(hertz), 2))
    return (
        skrf.network.a2s(chain.a, references.copy())
        if not references.imag.any()
        else _power_waves(chain, references)
    )


def _power_waves(chain, references):
    chain.renormalize(references.copy(), s_def="power")
    return chain.s


def run_ngspice(program, deck, folder):
    """The numbers that a deck's control block prints as `name = value`."""
    path = folder / "deck.cir"
    path.write_text(deck)
    output = subprocess.run(
        [program, "-b", path], capture_output=True, text=True, timeout=60
    ).stdout
    return {
        name: float(value)
        for name, value in re.findall(r"^(\w+)\s*=\s*([-+.\deE]+)", output, re.MULTILINE)
    }


def ngspice_resistive(program, parts, rg, rl, folder):
    source, load = ports(parts)
    lines = [
        f"R{at} {part['node1']} {part['node2']} {part['value']!r}" for at, part in enumerate(parts)
    ]
    ground = [] if source[1] == "0" else [f"Vground {source[1]} 0 0"]
    across = [
        f"v({top})" if bottom == "0" else f"v({top},{bottom})" for top, bottom in (source, load)
    ]
    bench = [
        f"V1 emf {source[1]} 1",
        f"Rg emf in {rg!r}",
        f"RL {load[0]} {load[1]} {rl!r}",
        ".option rshunt=1e15",
    ]
    control = [
        "set numdgt=14",
        "op",
        f"let vin={across[0]}",
        f"let vout={across[1]}",
        "print vin vout",
    ]
    printed = run_ngspice(
        program,
        "\n".join(["pad", *lines, *ground, *bench, ".control", *control, ".endc", ".end"]),
        folder,
    )
    return figures(complex(rg), complex(rl), printed["vin"], printed["vout"])


def ladder_figures(parts, zg, zl, hertz, factors):
    """Loss and reflection of an RLC ladder, by frequency and by row of `factors` on its values."""
    voltage, current = complex(zl), 1
    for part, factor in zip(parts[::-1], factors.T[::-1], strict=True):
        impedance = impedance_of(
            part | {"value": part["value"] * factor}, True, hertz[:, np.newaxis], None
        )
        if part["node2"] == "0":
            current = current + voltage / impedance
        else:
            voltage = voltage + current * impedance
    source = voltage + zg * current
    return 10 * np.log10(abs(source) ** 2 / (4 * zg.real * zl.real)), abs(
        (voltage - np.conj(zg) * current) / source
    )
