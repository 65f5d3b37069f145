"""Seeded rows of every network and calculator, written as the files that a user would have.

Nothing here imports zsheet, so every commit is given the same rows.
"""

import csv
import math
import random
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import openpyxl

OHMS = (50, 50, 75, 93, 150, 300, 600)
E12 = (1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2)
PADS = ("pi", "t", "o", "h", "min-loss", "bridged-t", "lattice", "l-series", "l-shunt", "level-pad")
SWITCHED = ("step-ladder", "tap-ladder-3db", "tap-ladder-6db", "decade", "binary")
SWITCHED += ("bridged-t", "lattice")
STUBS = ("shunt-stub", "series-stub", "double-shunt-stub", "double-series-stub")
STUBS += ("triple-shunt-stub",)
LINES = ("quarter-wave", "series-section")
TRANSFORMERS = ("quarter-wave-binomial", "quarter-wave-chebyshev")
LUMPED = ("lc", "lc-pi", "lc-t", "pi-l")


class Dice(random.Random):
    def among(self, *choices):
        return self.choice(choices)

    def between(self, low, high):
        return float(f"{self.uniform(low, high):.4g}")

    def spread(self, low, high):
        """Return a number that is as likely in one decade as in another."""
        return float(f"{low * (high / low) ** self.random():.4g}")

    def perhaps(self, share, *choices):
        return self.choice(choices) if self.random() < share else None

    def impedance(self, low=12, high=250, reactance=80):
        return f"{self.spread(low, high)}{self.between(-reactance, reactance):+}j"

    def band(self, low_hz, high_hz, widest):
        middle, share = self.spread(low_hz, high_hz), self.between(widest / 8, widest)
        return {"f low": round(middle * (1 - share)), "f high": round(middle * (1 + share))}


def in_turn(number, choices):
    """Go through the choices by row, so that even the quick rows have each of them."""
    return choices[number % len(choices)]


def plain_pad(dice, number, networks=PADS):
    network = in_turn(number, networks)
    rg = dice.choice(OHMS)
    is_even = network in ("bridged-t", "lattice") or dice.random() < 0.6
    rl = rg if is_even else dice.choice(OHMS)
    if network == "min-loss":
        return {"network": network, "Rg": rg, "RL": round(rg * dice.spread(0.15, 7), 1)}
    least_db = 20 * math.log10(math.exp(math.acosh(math.sqrt(max(rg, rl) / min(rg, rl)))))
    loss = round(least_db + dice.uniform(1, 28), 1)
    return {"network": network, "Rg": rg, "RL": rl, "dB": loss}


def pad(dice, number):
    return plain_pad(dice, number) | {
        "series": dice.perhaps(0.6, "E6", "E12", "E24", "E24", "E48", "E96", "E192", "exact"),
        "tolerance": dice.perhaps(0.3, 0.1, 0.5, 2, 5),
        "dB tolerance": dice.perhaps(0.2, 0.02, 0.25, 0.5),
        "min return loss": dice.perhaps(0.2, 20, 26, 40),
        "power": dice.perhaps(0.3, "10 dBm", "0.2 W", "1 W", "5 W"),
        "package": dice.perhaps(0.2, "0402", "0805", "1206"),
        "maker": dice.perhaps(0.2, "Vishay", "Panasonic"),
        "frequency": dice.perhaps(0.2, "10 MHz", "DC-1 GHz"),
        "ZL actual": dice.perhaps(0.15, "open", "short", "35-j20"),
        "delta g": dice.perhaps(0.1, "10%"),
        "qty": dice.perhaps(0.3, 2, 10),
    }


def paired(dice, number):
    if number % 4 == 3:
        row = plain_match(dice, number // 4, LUMPED) | {"lc series": dice.among("E6", "E12")}
        return row | {"pairs": "yes"}
    return plain_pad(dice, number) | {"series": dice.among("E6", "E12", "E24"), "pairs": "yes"}


def cascade(dice, number):
    row = plain_pad(dice, number, PADS[:4])
    return row | {
        "dB": round(row["dB"] + 25, 1),
        "sections": dice.among(2, 2, 3, 4),
        "series": dice.perhaps(0.5, "E24", "E96"),
        "power": dice.perhaps(0.3, "0.5 W"),
    }


def limited_change(dice, number):
    row = plain_pad(dice, number, ("pi", "t", "bridged-t", "level-pad", "h"))
    return row | {
        "dB": dice.perhaps(0.3, row["dB"]),
        "max delta1": dice.among("1%", "2%", "5%", "10%"),
        "delta L": dice.perhaps(0.4, "50%", "-30%"),
        "series": dice.perhaps(0.5, "E12", "E24", "E96"),
        "pairs": dice.perhaps(0.2, "yes"),
    }


def other_words(dice, number):
    """Rows that name no network or an everyday one, or say what they want in another way."""
    ohm, loss, hz = dice.choice(OHMS), dice.between(3, 20), dice.spread(2e6, 4e8)
    ends, image = {"Rg": ohm, "RL": ohm}, f"{ohm}-j{dice.between(5, ohm / 4)}"
    rows = (
        {"network": "image-t", "Rg": image, "RL": image, "dB": loss, "frequency": 1e3},
        {"network": "through", "Rg": 50, "RL": dice.between(40, 60), "frequency": hz},
        {"impedance": ohm, "Np": round(loss / 8, 2)},
        ends | {"voltage ratio": loss, "line type": "balanced"},
        ends | {"RL": 2 * ohm, "insertion loss": loss + 8},
        ends | {"dB": loss, "network": dice.among("Pi attenuator", "L pad", "balanced T")},
        ends | {"dB": loss, "Zin measured": round(ohm * dice.uniform(0.99, 1.01), 2)},
        {"Rg": 50, "gamma": f"{dice.between(0.2, 0.7)}∠{dice.randint(-170, 170)}°"}
        | {"frequency": hz},
        {"Z present": dice.impedance(), "YL": "10-j2 mS", "frequency": hz},
        {"Rg": 50, "RL": dice.impedance(), "network": "lc"},
        {"Rg": 50, "RL": dice.impedance(), "frequency": hz, "line type": "RG-213"},
        {"Rg": 50, "RL": dice.spread(80, 300)} | dice.band(2e6, 2e8, 0.2),
        {"Rg": 50, "RL": dice.impedance(), "max VSWR": 1.5} | dice.band(2e6, 2e8, 0.08),
    )
    return in_turn(number, rows)


def switched(dice, number):
    network = in_turn(number, SWITCHED)
    ohm = dice.choice(OHMS)
    row = {"network": network, "Rg": ohm, "RL": ohm, "series": dice.perhaps(0.6, "E24", "E96")}
    row |= {"pairs": dice.perhaps(0.15, "yes"), "power": dice.perhaps(0.2, "0.1 W")}
    if network == "decade":
        return row | {"dB": round(dice.uniform(3, 60), dice.among(0, 0, 1))}
    if network == "binary":
        return row | {"dB": dice.randint(3, 63), "section form": dice.perhaps(0.3, "t")}
    if "ladder" in network:
        row["RL"] = ohm * dice.among(1, 1, 2)
    return row | {"step": dice.among(1, 1.5, 2, 3, 5), "steps": dice.randint(2, 7)}


def plain_match(dice, number, networks, low_hz=2e6, high_hz=9e8):
    network = in_turn(number, networks)
    row = {"network": network, "Rg": 50, "RL": dice.impedance()}
    row["frequency"] = dice.spread(low_hz, high_hz)
    if network in LUMPED[1:]:
        row |= {"Q": dice.among(4, 6, 10), "response": dice.perhaps(0.3, "highpass")}
    return row


def lumped(dice, number):
    row = plain_match(dice, number, ("lc", *LUMPED))
    return row | {
        "Rg": dice.among(50, 50, 75, "20+j15"),
        "solution": dice.perhaps(0.4, 1, 2) if row["network"] == "lc" else None,
        "lc series": dice.perhaps(0.4, "E12", "E48", "E96", "exact"),
        "tolerance": dice.perhaps(0.3, 1, 2, 10),
        "power": dice.perhaps(0.25, "1 W", "50 W"),
        "package": dice.perhaps(0.2, "0402", "0805"),
    }


def lossy(dice, number):
    row = plain_match(dice, number, LUMPED, high_hz=2e8)
    return row | {"inductor Q": dice.among(15, 40, 100), "capacitor Q": dice.perhaps(0.4, 300)}


def medium(dice):
    track = {"line type": "microstrip", "er": dice.among(3.55, 4.4), "height": "0.8 mm"}
    cable = {"line type": dice.among("RG-58", "RG-213", "RG-59", "air")}
    return dice.among(track | {"frequency": dice.spread(5e8, 3e9)}, cable, cable, {"VF": 0.8})


def of_lines(dice, number, networks):
    row = plain_match(dice, number, networks) | medium(dice)
    if "stub" in row["network"]:
        row["stub end"] = dice.perhaps(0.4, "open")
    if "double" in row["network"]:
        row |= {"spacing": dice.perhaps(0.4, 0.375), "offset": dice.perhaps(0.4, 0.1)}
    return row | {"solution": dice.perhaps(0.4, 1, 2), "power": dice.perhaps(0.2, "100 W")}


def wideband(dice, number, networks):
    row = {"network": in_turn(number, networks), "Rg": 50}
    row["RL"] = dice.among(dice.spread(10, 35), dice.spread(75, 300))
    if row["network"] in TRANSFORMERS:
        row |= medium(dice) | {"frequency": None}
    else:
        row |= {"response": dice.perhaps(0.3, "highpass"), "lc series": dice.perhaps(0.3, "E96")}
    band = dice.band(5e6, 5e8, 0.35)
    sections = {"sections": dice.randint(1, 3)}
    asked = (
        sections | {"frequency": dice.spread(5e6, 5e8)},
        band,
        band | sections,
        band | {"min return loss": dice.among(15, 20, 25)},
        band | {"ripple": 0.1},
    )
    return row | in_turn(number // len(networks), asked)


def typed_circuit(dice, number):
    one, other = dice.randint(20, 300), dice.randint(20, 300)
    circuits = (
        f"shunt {one}R > series {other}R > shunt {one}R",
        f"series {one}nH > shunt {other / 10}pF",
        f"series ({one}nH + 2R) || 5pF > shunt {other}R + 50nF",
        f"shunt short-stub {one / 100}m RG-58 > line {other / 1000}wl 75R",
        f"transformer 1:2 turns > series {one}R",
        f"bridged-t 50R / {one}R / {other}R / 50R",
        f"lattice {one}R / {other + 400}R",
        f"series kit/L10.s2p > shunt {other / 50}pF",
    )
    row = {"Rg": 50, "RL": dice.among(50, 75, "30-j10"), "frequency": dice.spread(6e7, 4e8)}
    return row | {"circuit": in_turn(number, circuits), "power": dice.perhaps(0.3, "1 W")}


def measured(dice, number):
    row = {"network": in_turn(number, ("lc", "shunt-stub", "lc-t")), "Rg": 50}
    row |= {"load file": "antenna.s1p"} | dice.band(1.40e8, 1.5e8, 0.02)
    extras = in_turn(number, ({}, {"line type": "RG-213"}, {"Q": 2}))
    return row | extras | {"max VSWR": 2}


def ladder(dice, number, network="lc-ladder"):
    loads = (
        {"RL": dice.impedance()} | dice.band(5e6, 5e8, 0.12),
        {"RL": f"{dice.randint(100, 400)}R || {dice.randint(1, 6)}pF"} | dice.band(5e7, 3e8, 0.2),
        {"load file": "antenna.s1p"} | dice.band(1.40e8, 1.5e8, 0.04),
    )
    row = {"network": network, "Rg": 50, "max parts": dice.among(2, None, None, 4)}
    return row | in_turn(number, loads) | {"min return loss": dice.among(10, 14, None)}


def best(dice, number):
    match = plain_match(dice, 0, ("best",))
    rows = (
        plain_pad(dice, 0, ("best",)) | {"series": dice.among("E12", "E24", None)},
        match,
        match | {"line type": dice.among("RG-58", "RG-213")},
        ladder(dice, number // 6, "best"),
        match | {"RL": dice.among(51, dice.spread(10, 400)), "tolerance": dice.among(1, 2)},
        {"network": "best", "Rg": 50, "RL": dice.among(50, 75), "step": 2, "steps": 4},
    )
    return in_turn(number, rows)


def with_alternatives(dice, number):
    rows = (
        plain_pad(dice, number // 3, PADS[:6]),
        plain_match(dice, number // 3, LUMPED),
        plain_match(dice, number // 3, STUBS[:2] + LINES) | {"line type": "RG-213"},
    )
    return in_turn(number, rows)


def real_pad(dice, number):
    row = plain_pad(dice, number, (*PADS[:4], "bridged-t"))
    return row | {
        "dB": round(row["dB"] + dice.among(0, 0, 30), 1),
        "frequency": dice.among("30 MHz", "DC-500 MHz", "DC-1 GHz", "2 GHz"),
        "power": dice.perhaps(0.4, "1 W", "8 W", "40 W"),
        "ground inductance": dice.perhaps(0.2, "0.1 nH"),
    }


def real_section(dice, number):
    row = plain_match(dice, number, ("lc",), *in_turn(number, ((3e8, 2.5e9), (3e6, 3e8))))
    return row | {
        "package": dice.perhaps(0.5, "0402", "0603", "0805"),
        "inductor family": dice.perhaps(0.1, "0402CS"),
        "solution": dice.perhaps(0.2, 1, 2),
        "power": dice.perhaps(0.2, "0.5 W", "20 W"),
        "pairs": dice.perhaps(0.15, "yes"),
        "ground inductance": dice.perhaps(0.2, "0.5 nH"),
    }


def real_lumped(dice, number):
    if number % 5 > 2:
        row = wideband(dice, number, ("butterworth", "chebyshev"))
        return row | {"lc series": None}
    return plain_match(dice, number, LUMPED[1:], 1e7) | {"package": dice.perhaps(0.4, "0402")}


def real_and_strained(dice, number):
    """Rows that their parts can barely meet: coarse ladders over a band, and pads that limit Δ1."""
    if number % 2:
        return limited_change(dice, number) | {"frequency": dice.spread(5e8, 3e9), "series": "E24"}
    row = {"network": dice.among("butterworth", "chebyshev"), "Rg": 50, "RL": dice.spread(12, 30)}
    return row | dice.band(5e7, 2e8, 0.35) | {"ripple": 0.1, "lc series": "E6"}


def best_over_tolerance(dice, number):
    """Rows of which some hold over tolerance only with other values than the best nominal ones."""
    if number % 2:
        return plain_pad(dice, number, ("pi",)) | {"network": "best", "dB tolerance": 0.15}
    row = plain_match(dice, number, ("lc",), 1e8)
    return row | {"network": "best", "lc series": "E48", "max parts": 2}


def real_best(dice, number):
    row = ladder(dice, number, in_turn(number, ("best", "lc-ladder")))
    return row | {"max parts": dice.among(2, 3)}


def from_kit(dice, number):
    return plain_match(dice, number, ("lc", "lc", "lc-pi"), 3e8, 1.5e9)


def from_stock(dice, number):
    if number % 3 == 2:
        row = plain_match(dice, number, ("lc",), 1e8)
    else:
        row = plain_pad(dice, number, PADS[:5]) | {"power": dice.perhaps(0.3, "0.1 W", "0.5 W")}
    return row | {"pairs": dice.perhaps(0.5, "yes"), "qty": dice.randint(1, 9)}


def to_consolidate(dice, number):
    if number % 6 == 5:
        return plain_match(dice, number, ("lc",), 1e8, 2e8) | {"min return loss": 15}
    row = plain_pad(dice, number, ("pi", "t")) | {"dB tolerance": dice.among(0.1, 0.2, 0.3)}
    return row | {"power": dice.perhaps(0.2, "0.3 W"), "min return loss": 26}


def to_sample(dice, number):
    return in_turn(number, (plain_pad(dice, number // 2), plain_match(dice, number // 2, LUMPED)))


def bad(dice, number):
    match = plain_match(dice, 0, ("lc",))
    faults = (
        {"Rg": 200, "RL": 50, "dB": dice.between(1, 9)},
        {"Rg": -dice.randint(1, 99)},
        {"RL": "fifty"},
        {"RL": None},
        {"dB": "10 MHz"},
        {"dB": dice.randint(60, 90)},
        {"network": "pie chart"},
        {"series": "E25"},
        {"RL": dice.impedance()},
        {"network": "bridged-t", "Rg": 50, "RL": 75},
        {"qty": 2.5},
        {"tolerance": 150},
        {"power": "50 W", "package": "0402"},
        {"Q": 5},
        {"network": "binary", "step": 1, "steps": 5000},
        {"network": "given", "circuit": "series 10R > sideways 4pF"},
        match,
        match | {"dB": None, "RL": "j30"},
        match | {"dB": None, "solution": 9},
        match | {"dB": None, "network": "lc-pi", "RL": 900, "Q": 0.5},
        match | {"dB": None, "network": "shunt-stub", "line type": "RG-85"},
        match | {"dB": None, "network": "double-shunt-stub", "RL": 5, "line type": "air"},
        match | {"dB": None, "network": "chebyshev"},
        match | {"dB": None, "RL": None, "load file": "absent.s1p"},
        match | {"dB": None, "f low": 2e9, "f high": 1e9},
    )
    return plain_pad(dice, number, ("pi", "t")) | in_turn(number, faults)


def line(dice, number):
    cable = {"line type": dice.among("RG-58", "RG-213"), "frequency": dice.spread(2e6, 5e8)}
    metres = {"length": dice.spread(0.2, 40)}
    rows = (
        {"Z0": 50, "RL": dice.impedance(), "length": f"{dice.between(0, 0.5)} wl"},
        cable | metres | {"RL": dice.impedance(), "power": "100 W"},
        cable | {"length": dice.spread(0.2, 3), "Zin": dice.impedance()},
        {"Z0": 75, "VSWR": dice.between(1.1, 5), "first minimum": f"{dice.between(0, 0.5)} wl"},
        {"Z0": 100, "RL": "open", "Zin": f"j{dice.randint(5, 200)}"},
        metres
        | {"inner diameter": "0.9 mm", "outer diameter": "3 mm", "er": 2.25}
        | {"RL": dice.impedance(), "frequency": 1e8},
    )
    return in_turn(number, rows)


def resonator(dice, number):
    row = {"Z0": dice.choice(OHMS), "VF": dice.between(0.6, 1), "loss": dice.spread(0.01, 1)}
    row |= in_turn(number, ({"frequency": dice.spread(1e7, 1e9)}, {"length": dice.spread(0.1, 3)}))
    ends = in_turn(number, ("short-short", "open-open", "short-open"))
    return row | {"ends": ends, "mode": dice.among(None, 2, 3), "V0": dice.perhaps(0.5, 10)}


def transient(dice, number):
    one = {"Z0": 50, "VF": 0.66, "length": dice.spread(2, 20)}
    rows = (
        one,
        one | {"Rg": 50, "load C": f"{dice.randint(20, 300)} pF", "load form": "parallel"},
        one | {"load L": "1 uH"},
        one | {"pulse width": "40 ns", "period": dice.perhaps(0.5, "400 ns")},
        one | {"rise time": "10 ns", "position": "50%"},
        {"lines": f"50R 10ns > {dice.randint(60, 120)}R 15ns"},
    )
    row = {"Vs": dice.randint(1, 12), "Rg": dice.spread(20, 100), "RL": dice.spread(15, 300)}
    return row | {"time": f"{dice.randint(20, 300)} ns"} | in_turn(number, rows)


def tdr(dice, number):
    echo = {"round trip": f"{dice.randint(10, 400)} ns", "V0": 0.5, "dV": dice.between(-0.5, 0.5)}
    cable = {"Z0": 50, "VF": 0.66}
    rows = (
        echo | cable,
        echo | {"length": dice.spread(0.5, 1.4), "RL": 50},
        echo | cable | {"dV": 0.5, "dV final": dice.between(-0.4, 0.2), "time constant": "20 ns"},
        cable | {"levels": f"0 ns: 0.5; 20 ns: {dice.between(0.4, 0.6)}; 45 ns: 0.36"},
    )
    return in_turn(number, rows)


def twoport(dice, number):
    def polar(low, high):
        return f"{dice.between(low, high)}∠{dice.randint(-179, 179)}°"

    scattering = {"p11": polar(0, 0.5), "p12": polar(0.01, 0.5), "p21": polar(0.3, 6)}
    scattering["p22"] = polar(0, 0.5)
    mutual = dice.spread(5, 50)
    rows = (
        scattering | {"form": dice.among("S", "T", "ABCD"), "RL": dice.impedance()},
        {"form": "Z", "p11": dice.impedance(60), "p12": mutual, "p21": mutual, "p22": 300},
        scattering | {"form": "S", "chain": f"chain {number // 6}"},
        scattering | {"form": "S", "chain": f"chain {number // 6}"},
        {"circuit": f"series {dice.randint(5, 90)}nH > shunt 12pF", "frequency": 2e8},
        {"line type": "RG-58", "length": dice.spread(0.3, 20), "frequency": 5e7, "Z02": 75},
    )
    return in_turn(number, rows)


def multiport(dice, number):
    ports = range(3 + number % 3)
    matrix = "; ".join(
        " ".join(f"{dice.between(0.02, 0.3)}∠{dice.randint(-179, 179)}°" for _ in ports)
        for _ in ports
    )
    ends = in_turn(number, ({"loads": f"3: {dice.randint(5, 200)}"}, {"gammas": "3: 0.5"}))
    return {"S matrix": matrix, "driven": dice.perhaps(0.3, 2)} | ends


def coupled(dice, number):
    def matrix(own, mutual, prefix):
        places = range(2 + number % 3)
        return "; ".join(
            " ".join(f"{own if i == j else mutual / (i - j) ** 2:g}{prefix}" for j in places)
            for i in places
        )

    return {
        "L matrix": matrix(dice.randint(300, 450), dice.randint(20, 80), "n"),
        "C matrix": matrix(dice.randint(100, 140), -dice.randint(4, 20), "p"),
        "R matrix": dice.perhaps(0.4, 6),
        "length": dice.spread(0.05, 1),
        "frequency": dice.spread(1e7, 1e9),
        "RL": dice.perhaps(0.4, 75, 1000),
    }


def value(dice, number):
    unit = in_turn(number, ("R", "k", "pF", "nH"))
    return {
        "value": f"{dice.spread(2, 900)}{unit}",
        "qty": dice.randint(1, 20),
        "series": dice.perhaps(0.6, "E12", "E24", "E96"),
        "pairs": dice.perhaps(0.5, "yes"),
        "max error": dice.perhaps(0.4, "0.2%", "1%"),
        "power": dice.perhaps(0.3, "0.2 W") if unit in "Rk" else None,
    }


class Workload(NamedTuple):
    row: Callable
    rows: int
    # So many of its first rows are recorded with a release, and run by the tests.
    quick_rows: int
    options: dict | None = None


REAL = {"real_parts": True}
STOCK = {"stock": "stock.csv", "builds": 3, "spares": 10}
LADDERS = ("butterworth", "chebyshev")
WORKLOADS = {
    "pads": Workload(pad, 800, 40),
    "pairs": Workload(paired, 200, 12),
    "cascades": Workload(cascade, 80, 4),
    "delta1": Workload(limited_change, 100, 10),
    "other-words": Workload(other_words, 104, 13),
    "switched": Workload(switched, 84, 7),
    "lumped": Workload(lumped, 400, 20),
    "lossy": Workload(lossy, 80, 8),
    "stubs": Workload(partial(of_lines, networks=STUBS), 200, 10),
    "lines": Workload(partial(of_lines, networks=LINES), 120, 8),
    "wideband": Workload(partial(wideband, networks=LADDERS), 100, 10),
    "transformers": Workload(partial(wideband, networks=TRANSFORMERS), 60, 6),
    "circuits": Workload(typed_circuit, 80, 8),
    "measured": Workload(measured, 30, 3),
    "lc-ladder": Workload(ladder, 24, 3),
    "best": Workload(best, 60, 19),
    "best-tolerance": Workload(best_over_tolerance, 200, 20),
    "best-listed": Workload(best, 12, 2, {"alternatives": True}),
    "alternatives": Workload(with_alternatives, 24, 3, {"alternatives": True}),
    "real-pads": Workload(real_pad, 60, 5, REAL),
    "real-sections": Workload(real_section, 160, 8, REAL),
    "real-lumped": Workload(real_lumped, 30, 4, REAL),
    "real-strained": Workload(real_and_strained, 60, 4, REAL),
    "real-lines": Workload(partial(of_lines, networks=STUBS + LINES), 56, 7, REAL),
    "real-best": Workload(real_best, 6, 1, REAL),
    "kit": Workload(from_kit, 45, 4, {"kit": "kit"}),
    "stock": Workload(from_stock, 150, 9, STOCK | {"bom_format": "digikey"}),
    "real-stock": Workload(from_kit, 24, 2, STOCK | REAL),
    "consolidate": Workload(to_consolidate, 120, 24, {"consolidate": True}),
    "consolidate-few": Workload(to_consolidate, 18, 8, {"consolidate": True}),
    "monte-carlo": Workload(to_sample, 60, 4, {"monte_carlo": 300, "seed": 7}),
    "sweep": Workload(to_sample, 12, 2, {"sweep": True, "delta_l_grid": [-0.2, 0.3]}),
    "bad-rows": Workload(bad, 100, 25),
    "line": Workload(line, 120, 12, {"kind": "line"}),
    "resonator": Workload(resonator, 60, 6, {"kind": "resonator"}),
    "transient": Workload(transient, 24, 6, {"kind": "transient"}),
    "tdr": Workload(tdr, 60, 8, {"kind": "tdr"}),
    "twoport": Workload(twoport, 60, 6, {"kind": "twoport"}),
    "multiport": Workload(multiport, 30, 4, {"kind": "multiport"}),
    "coupled": Workload(coupled, 30, 3, {"kind": "coupled"}),
    "value": Workload(value, 200, 12, {"kind": "value", "bom_format": "mouser"}),
}
# What only the command line does. Each writes into a folder `out`.
COMMANDS = {
    "table": "table --network pi,t,bridged-t --z0 50,600 --db 1..6 --series E24,E96 -o out/t.csv",
    "printed-table": "table --rg 75 --rl 50,75 --db 3,6,10,45 --series E24 --pairs --builds 2 "
    "--bom-format lcsc -o out/table.xlsx",
    "live": "template --live -o out/live.xlsx",
    "exports": "run few.csv -o out/short.csv --view short --bom-format kicad "
    "--report out/report.html --spice out/spice --touchstone out/touchstone",
    "spanish": "run few.csv -o out/short.xlsx --view short --language es --bom-format jlcpcb",
    "fill": "fill own.xlsx -o out/own.xlsx --series E24 --bom-format mouser",
}
FEW = [
    {"id": "pad", "Rg": 50, "RL": 50, "dB": 6, "power": "0.2 W", "qty": 3},
    {"id": "coarse pad", "Rg": 50, "RL": 50, "dB": 7, "series": "E6"},
    {"id": "LNA input", "Rg": 50, "RL": "18-j42", "frequency": "433.92 MHz"},
    {"id": "whip", "Rg": 50, "RL": "32-j21", "frequency": "145 MHz", "line type": "RG-213"},
    {"id": "too little", "Rg": 75, "RL": 50, "dB": 3},
]


def write_csv(path, rows):
    headers = list(dict.fromkeys(header for row in rows for header in row))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headers)
        writer.writeheader()
        writer.writerows(rows)


def write_touchstone(path, points):
    """Write each frequency's S parameters, in Touchstone's order."""
    lines = [
        " ".join([f"{hz:.0f}", *(f"{each.real:.7f} {each.imag:.7f}" for each in parameters)])
        for hz, parameters in points.items()
    ]
    path.write_text("\n".join(["# Hz S RI R 50", *lines, ""]), encoding="utf-8")


def write_antenna(path):
    points = {}
    for hz in range(120_000_000, 171_000_000, 1_000_000):
        ohm = 32 + 260j * (hz / 146e6 - 146e6 / hz)
        points[hz] = [(ohm - 50) / (ohm + 50)]
    write_touchstone(path, points)


def write_kit(folder):
    """Write inductors and capacitors with a loss and a resonance, each measured in series."""
    folder.mkdir()
    for size in (*E12[::2], 10, 15, 22, 33):
        coil, capacitor = {}, {}
        for hz in range(50_000_000, 2_000_000_000, 75_000_000):
            s = 2j * math.pi * hz
            for points, ohm in (
                (coil, 1 / (1 / (s * size * 1e-9 + 0.9) + s * 0.08e-12)),
                (capacitor, 1e12 / (s * size) + 0.3 + s * 0.6e-9),
            ):
                reflected, passed = ohm / (ohm + 100), 100 / (ohm + 100)
                points[hz] = [reflected, passed, passed, reflected]
        write_touchstone(folder / f"L{size}.s2p", coil)
        write_touchstone(folder / f"C{size}.s2p", capacitor)
    (folder / "notes.txt").write_text("drawer 3", encoding="utf-8")


def write_stock(path):
    dice = Dice("stock list")
    decades = {"R": (10, 100, 1000), "pF": (1, 10), "nH": (1, 10, 100)}
    names = [
        f"{step * decade:g}{unit}" for unit in decades for decade in decades[unit] for step in E12
    ]
    rows = [
        {
            "value": name,
            "quantity": dice.among(0, 4, 25, 100, 100, 500),
            "package": dice.among("0603", "0805", "1206" if "R" in name else "0402"),
            "tolerance": "1%" if "R" in name else "5%",
            "unit price": dice.spread(0.005, 0.2),
        }
        for name in [*names, "ferrite bead 600R", "10n", "BC547"]
    ]
    write_csv(path, rows)


def write_own_workbook(path):
    """Write a workbook as a user might keep one: a title, a formula, and columns to fill."""
    book = openpyxl.Workbook()
    page = book.active
    page.title = "Pads"
    page.append(["Pads for the test rack"])
    page.append([])
    page.append(["id", "Rg", "RL", "dB", "owner", "Series R", "Built loss (dB)"])
    page.append(["first", 50, 50, 6, "lab"])
    page.append(["second", 75, 50, 12, "field"])
    page.append(["too little", 200, 100, 4.78, "lab"])
    book.create_sheet("Costs").append(["rows", "=COUNTA(Pads!A4:A6)"])
    book.save(path)


def write_inputs(folder, is_quick=False):
    """Write every workload's files into a folder, and return how to run each, by name."""
    write_antenna(folder / "antenna.s1p")
    write_kit(folder / "kit")
    write_stock(folder / "stock.csv")
    write_csv(folder / "few.csv", FEW)
    write_own_workbook(folder / "own.xlsx")
    cases = {}
    for name, workload in WORKLOADS.items():
        dice = Dice(name)
        count = workload.quick_rows if is_quick else workload.rows
        rows = [{"id": f"n{number}"} | workload.row(dice, number) for number in range(count)]
        write_csv(folder / f"{name}.rows.csv", rows)
        cases[name] = {"input": f"{name}.rows.csv", "options": workload.options or {}}
    return cases | {name: {"command": text.split()} for name, text in COMMANDS.items()}
