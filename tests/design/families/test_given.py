import pandas as pd
import pytest
import skrf
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import zsheet
from oracles import netlists, nodal, run_ngspice
from support import SAMPLES, design, random_matches, random_pads, refusal, says, solve
from zsheet.cells.circuit_text import read_circuit
from zsheet.errors import UnreadableCellError
from zsheet.messages.catalogue import by_code
from zsheet.messages.common import DID_YOU_MEAN


def test_the_worked_ladder():
    row = design(
        Rg=50,
        RL=50,
        frequency="1 MHz",
        circuit="shunt 15R + 50nF > series 3nF > shunt 26.5uH > series 8uH",
    )
    assert (row.design, row.zin_re_ohm, row.zin_im_ohm) == (
        "given",
        approx(9.77964, abs=1e-5),
        approx(-2.31792, abs=1e-5),
    )


@pytest.mark.parametrize(("series", "loss_db", "good"), [(68, 9.63, False), (75, 10.07, True)])
def test_are_the_values_that_i_have_good_enough(series, loss_db, good):
    row = design(Rg=50, RL=50, dB=10, circuit=f"shunt 100R > series {series}R > shunt 100R")
    assert (row.built_loss_db, row.meets_spec) == (approx(loss_db, abs=0.005), good)


def test_the_wrongly_printed_stub_leaves_a_standing_wave():
    row = design(
        Rg=50,
        RL=175,
        frequency=1e7,
        circuit="shunt short-stub 3.09m 50R vf0.66 > line 3.40074m 50R vf0.66",
    )
    assert row.built_vswr == approx(1.93, abs=0.01)


@pytest.mark.parametrize(
    "circuit",
    [
        "shunt 15R + 50nF > series 100R || 2k2",
        "series (10R + 1uH) || 100pF || 1k > shunt 47 + 2n2F || 330R",
        "shunt short-stub 2.02m RG-58 > line 0.25wl 93R",
        "Series open stub 30° 75 ohm -> line 10 ft 300-ohm twin lead -> shunt 1e+03R",
        "series 0R > shunt 96.25R",
        "lattice 5.9R + 1.62R / 8.87R || 210R > series-each-wire 1uH",
    ],
)
def test_the_netlist_is_the_circuit_with_its_values_kept(circuit):
    ((row, parts),) = netlists(solve(Rg=50, RL="70-j20", frequency=1e7, circuit=circuit))
    assert all(part["value"] == approx(part["ideal"], nan_ok=True) for part in parts)
    assert nodal(parts, 50, 70 - 20j, 1e7).loss_db == approx(row.built_loss_db)


def test_parallel_binds_closer_than_series():
    assert design(Rg=50, RL=50, circuit="series 10 + 20 || 20").zin_re_ohm == approx(70)


def test_a_built_circuit_pasted_back_gives_the_same_figures():
    sample = pd.read_csv(SAMPLES / "networks.csv")
    # Of a resistive circuit both ports are judged, and these match only at the input.
    sample = sample[~sample.network.str.match("l-|tap-")]
    bands = pd.DataFrame(
        {
            "network": ["butterworth", "quarter-wave-binomial"],
            "Rg": 50,
            "RL": 300,
            "f low": 1e8,
            "f high": 2e8,
        }
    )
    rows = pd.concat(
        [sample, bands, random_pads(17, 15, ("pi", "t", "min-loss")), random_matches(18, 40)],
        ignore_index=True,
    )
    first = zsheet.run(rows)["design"]
    assert (first.row_status != "error").all()
    again = zsheet.run(rows.assign(network="given", circuit=first.built_circuit))["design"]
    assert again.built_loss_db.tolist() == approx(first.built_loss_db.tolist(), abs=0.005)
    reflections = [(10 ** (-each.built_return_loss_db / 20)).tolist() for each in (again, first)]
    # 1.2 % is 0.1 dB.
    assert reflections[0] == approx(reflections[1], rel=0.012, abs=0.001)


@pytest.mark.parametrize(
    ("circuit", "code", "arguments"),
    [
        ("shnt 100R", "not-a-stage", {"hint": DID_YOU_MEAN(name="shunt")}),
        ("series 10R >", "not-a-stage", {}),
        ("series 10n", "farads-or-henries", {"text": "10n"}),
        ("series (10R + 5R", "bracket-not-closed", {}),
        ("series 10R +", "part-missing-in-circuit", {}),
        ("series -5R", "circuit-value-out-of-range", {"text": "-5R"}),
        ("shunt 0R", "zero-in-circuit", {}),
        ("series 10pF", "circuit-needs-frequency", {"column": "frequency"}),
        ("line RG-58", "line-without-length", {}),
        ("line 0.25wl RG-999", "unknown-cable-in-circuit", {"text": "RG-999"}),
        ("series-each-wire 10R > series 5R", "unbalanced-stage", {}),
    ],
)
def test_a_bad_circuit_says_why(circuit, code, arguments):
    assert says(refusal(Rg=50, RL=50, circuit=circuit), code, **arguments)


CODES = by_code()
WORDS = [
    "series",
    "shunt",
    "line",
    "lattice",
    "bridged-t",
    "short-stub",
    ">",
    "+",
    "||",
    "(",
    ")",
    "/",
    "@1MHz",
]
WORDS += [
    "10R",
    "2k2",
    "1nH",
    "0",
    "3pF",
    "2m",
    "0.25wl",
    "RG-58",
    "vf0.7",
    "1e999",
    "1/0wl",
    "series-each-wire",
]


@given(st.text() | st.lists(st.sampled_from(WORDS), max_size=9).map(" ".join))
def test_any_text_gives_a_circuit_or_a_reason(text):
    try:
        shape, parts = read_circuit(text)
        assert len(shape.kinds) == len(parts)
    except UnreadableCellError as reason:
        assert reason.message.code in CODES


@pytest.mark.parametrize("ratio", ["1:2", "1:2 turns", "50:200 ohm", "1:4 impedance"])
def test_an_ideal_transformer(ratio, ngspice, tmp_path):
    typed = {"id": "row", "Rg": 50, "RL": 200, "frequency": 1e7, "power": 1}
    circuit = f"series 100nH > transformer {ratio} > shunt 2k"
    result = solve({"spice": tmp_path, "report": tmp_path / "r.html"}, **typed, circuit=circuit)
    row = result["design"].iloc[0]
    assert (row.zin_re_ohm, row.zin_im_ohm) == pytest.approx((2000 / 11 / 4, 6.2832), abs=1e-4)
    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    assert printed["loss_db"] == pytest.approx(row.built_loss_db)
    assert row.r1_power_w == pytest.approx(10 ** (-row.built_loss_db / 10) / 10)
    assert "1:2 turns" in result["bom"].label.tolist()
    assert says(row.row_message, "transformer-is-ideal", turns="1:2", impedances="1:4")


def test_a_part_that_is_not_fitted():
    typed = {"Rg": 50, "RL": 50, "frequency": 1e9}
    row = design(**typed, circuit="shunt DNP > series 0R > shunt 1pF || dnp > series 2nH")
    assert row.built_circuit == "shunt 1pF > series 2nH"
    assert says(refusal(**typed, circuit="series DNP"), "arm-not-fitted")


@pytest.mark.parametrize("name", ["parts/L10.s2p", "my L (10 nH).s2p"])
@pytest.mark.parametrize("real", ["yes", "no"])
def test_a_part_from_a_touchstone_file(name, real, tmp_path):
    frequency = skrf.Frequency(100, 2000, 96, "MHz")
    medium = skrf.media.DefinedGammaZ0(frequency, z0=50)
    coil = medium.resistor(1 / (1 / (1 + 1j * frequency.w * 10e-9) + 1j * frequency.w * 0.1e-12))
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text(coil.write_touchstone("coil", return_string=True))
    circuit = f'series "{name}"' if " " in name else f"series {name}"
    rows = pd.DataFrame({"Rg": 50, "RL": 50, "frequency": [1e9, 3e9], "circuit": circuit})
    rows.assign(**{"inductor Q": 5}).to_csv(tmp_path / "in.csv", index=False)
    inside, beyond = zsheet.run(tmp_path / "in.csv", real_parts=real)["design"].itertuples()
    assert inside.built_loss_db == pytest.approx(-coil["1000mhz"].s_db[0, 1, 0])
    assert (inside.built_circuit, inside.real_loss_db) == (circuit, inside.built_loss_db)
    assert beyond.row_status == "error" and says(beyond.row_message, "part-not-measured-here")
