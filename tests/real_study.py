"""Random L sections, rebuilt by scikit-rf from the makers' own models."""

import csv
import functools

import numpy as np
import pandas as pd
import skrf

from oracles import netlists
from support import ROOT

SHARED = ROOT.parent / "shared"
COILCRAFT = SHARED / "real" / "s2p" / "coilcraft_0402CS"
FAMILIES = {"inductor_family": "0402CS", "capacitor_family": "VJ0402D"}


def random_loads(seed, size, hertz):
    """Loads of VSWR 2 to 10, at any angle."""
    random = np.random.default_rng(seed)
    vswr = random.uniform(2, 10, size)
    reflection = (vswr - 1) / (vswr + 1) * np.exp(2j * np.pi * random.random(size))
    load = 50 * (1 + reflection) / (1 - reflection)
    return pd.DataFrame({"Rg": 50.0, "RL": load.real, "XL": load.imag, "frequency": hertz})


@functools.cache
def coilcraft_files():
    """Each file's network, by the value in its name: 04CS4N7 is 4.7 nH, and 04CSR10 is 100 nH."""
    networks = {}
    for path in COILCRAFT.iterdir():
        code = path.stem.removeprefix("04CS")
        nanohenries = 10 * float(code[1:]) if code[0] == "R" else float(code.replace("N", "."))
        networks[nanohenries * 1e-9] = skrf.Network(path)
    return networks


@functools.cache
def vishay_models():
    with (SHARED / "facts" / "rf_parts.csv").open(encoding="utf-8") as file:
        lines = [line for line in csv.DictReader(file) if line["family"] == "VJ0402D"]
    return {float(each["c_f"]): (float(each["esl_h"]), float(each["esr_ohm"])) for each in lines}


def nearest(values, wanted):
    return min(values, key=lambda value: abs(np.log(value / wanted)))


@functools.cache
def makers_part(kind, value, hertz):
    """The two-port of the maker's part of nearest value, in series; None beyond its file."""
    frequency = skrf.Frequency.from_f([hertz], unit="Hz")
    if kind == "L":
        network = coilcraft_files()[nearest(coilcraft_files(), value)]
        return network.interpolate(frequency, kind="cubic") if hertz <= network.f[-1] else None
    farads = nearest(vishay_models(), value)
    henries, ohms = vishay_models()[farads]
    medium = skrf.media.DefinedGammaZ0(frequency, z0=50)
    return medium.capacitor(farads) ** medium.inductor(henries) ** medium.resistor(ohms)


def in_makers_parts(result):
    """Each row's return loss and loss in dB. Axes: figure, row."""
    figures = []
    for row, parts in netlists(result):
        medium = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f([row.frequency], unit="Hz"), z0=50)
        chain = medium.thru()
        for part in parts:
            piece = makers_part(part["kind"], part["value"], row.frequency) or medium.capacitor(
                1e-18
            )
            chain = chain ** (
                medium.shunt(piece ** medium.short()) if part["node2"] == "0" else piece
            )
        chain.renormalize([row.Rg, complex(row.RL, row.XL)], s_def="power")
        figures.append(-chain.s_db[0, :, 0])
    return np.transpose(figures)
