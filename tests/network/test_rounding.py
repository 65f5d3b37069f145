import re

import numpy as np
import pandas as pd
import pytest

import zsheet
from support import design, log_uniform, solve
from zsheet.design.registry import DESIGNERS

# Of a resistive circuit both ports are judged, and these match only at the input.
ONE_PORT = "l-|tap-"
NUMBER = re.compile(r"(?<![\w.-])(?:vf)?(\d[\d.]*)(?=e-|[a-zA-Z]| >|$)")


def random_designs(seed, each):
    """Rows of every network with exact values, some of them sharp, long or held over a band."""
    random = np.random.default_rng(seed)
    rows = []
    for designer in DESIGNERS:
        name = designer.name
        for _ in range(each * (name != "given")):
            rg, rl, hertz = log_uniform(random, [20, 5, 1e6], [600, 3000, 3e9], 3)
            row = {"network": name, "Rg": rg, "RL": rl, "series": "exact"}
            if designer.is_pad:
                row["dB"] = None if name == "min-loss" else random.uniform(28, 45)
                if name in ("bridged-t", "lattice", "binary", "decade"):
                    row |= {"RL": rg, "dB": round(row["dB"])}
                if "ladder" in name:
                    row |= {"step": random.uniform(1, 6), "steps": 3}
                if name == "image-t":
                    row |= {"Rg": rg - 0.2j * rg, "RL": rg - 0.2j * rg, "frequency": hertz}
            else:
                row |= {"series": None, "lc series": "exact", "frequency": hertz}
                if "stub" in name or "quarter" in name:
                    medium = random.choice(["RG-58", "LMR-400", "air", "unbalanced"])
                    row |= {"Rg": 50, "line type": medium, "lc series": None}
                if "double" in name:
                    row["offset"] = random.choice([0.1, random.uniform(0, 40)])
                if re.search("butterworth|chebyshev|binomial", name):
                    row |= {"frequency": None, "f low": hertz, "f high": 1.5 * hertz}
                else:
                    row["RL"] = rl + 1j * random.uniform(-600, 600)
                if name in ("lc-pi", "lc-t", "pi-l"):
                    row["Q"] = log_uniform(random, 30, 3000, 1)[0]
            rows.append(row)
    return pd.DataFrame(rows, dtype=object)


def pasted_back(rows):
    """The results of the rows that can be designed, and those of their circuits."""
    first = zsheet.run(rows)["design"]
    again = zsheet.run(rows.assign(network="given", circuit=first.built_circuit))["design"]
    is_built = first.row_status != "error"
    return first[is_built], again[is_built]


def most_digits(circuit):
    counts = [len(each.replace(".", "").strip("0")) for each in NUMBER.findall(circuit)]
    return max(counts, default=0)


def test_a_rounded_circuit_of_any_network_pastes_back_with_the_same_performance():
    first, again = pasted_back(random_designs(3, 6))
    assert set(first.network) == {each.name for each in DESIGNERS} - {"given"}
    drop_change_db = first.built_insertion_loss_db - again.built_insertion_loss_db
    # A level pad's loss is its drop in level, and its other figures are not those of a `given`.
    assert drop_change_db[first.network == "level-pad"].abs().max(skipna=False) <= 0.005

    first, again = (each[first.network != "level-pad"] for each in (first, again))
    assert (first.built_loss_db - again.built_loss_db).abs().max(skipna=False) <= 0.005
    is_one_port = first.network.str.match(ONE_PORT)
    pasted_db = again.built_return_loss_db.mask(is_one_port, again.built_input_return_loss_db)
    reflection_change = 10 ** (-pasted_db / 20) - 10 ** (-first.built_return_loss_db / 20)
    is_near = (pasted_db - first.built_return_loss_db).abs() <= 0.1
    assert (is_near | (reflection_change.abs() <= 0.001)).all()
    assert (first.built_circuit.map(most_digits) <= 4).mean() > 0.6


def test_a_sharp_network_gets_more_digits_than_a_broad_one():
    cells = {"Rg": 50, "RL": 60, "frequency": 7.1e6, "network": "lc-pi", "lc_series": "exact"}
    assert most_digits(design(**cells, Q=2).built_circuit) == 4
    assert most_digits(design(**cells, Q=3000).built_circuit) >= 6


def test_rounding_never_breaks_a_limit_that_the_design_holds():
    rows = pd.DataFrame({"Rg": 50, "RL": range(60, 90), "max delta1": 0.05, "series": "exact"})
    first, again = pasted_back(rows)
    assert first.meets_spec.all() and again.meets_spec.all()


def test_text_is_rounded_and_numbers_are_not():
    result = solve(Rg=50, RL="32+j21", frequency="145 MHz", line_type="RG-213")
    row = result["design"].iloc[0]
    assert row.built_circuit == "shunt short-stub 0.4725m RG-213 > line 0.01358m RG-213"
    assert row.stub1_m == pytest.approx(0.4725308, abs=1e-7)
    labels = ["472.5 mm of RG-213 (VF 0.66)", "13.58 mm of RG-213 (VF 0.66)"]
    assert result["Parts"].label.tolist() == labels == result["Cuts"].label.tolist()[::-1]
    assert result["BOM"].label.tolist() == ["486.1 mm of RG-213 (VF 0.66)"]
    exact = solve(Rg=50, RL=50, dB=6, series="exact")
    assert exact["BOM"].label.tolist() == ["37.35 Ω", "150.5 Ω"]


def test_typed_values_keep_their_digits():
    circuit = "series 100.25R > line 12.3456m 50.125R vf0.66125"
    assert design(Rg=50, RL=50, frequency=1e6, circuit=circuit).built_circuit == circuit


def test_a_line_of_many_wavelengths_is_labelled_finely_enough_to_cut():
    result = solve(Rg=50, RL=50, frequency=1e9, circuit="line 100.3wl RG-58")
    # 100.3 × 0.66 × 0.299792458 m, to a thousandth of its wavelength of 198 mm.
    assert float(result["Cuts"].label[0].split()[0]) == pytest.approx(19.845661, abs=198e-6)
