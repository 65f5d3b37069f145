"""LC networks of real parts, against scikit-rf, ngspice and a search of every combination."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
import skrf
from pytest import approx

import zsheet
from oracles import netlists, run_ngspice
from real_study import FAMILIES, in_makers_parts, makers_part, random_loads, vishay_models
from support import CASES, codes, design, refusal, says, sheet, solve
from zsheet.messages import sheets
from zsheet.messages.parts import IN_AIR, ON_TOROID
from zsheet.network.elements import Kind
from zsheet.parts.rf_catalogue import family_lines, find_rf_part, rf_parts

LNA = {"id": "row", "Rg": 50, "RL": "18-j42", "frequency": 433.92e6, "real parts": "yes"}


@pytest.mark.parametrize(("hertz", "share"), [(433e6, 0.97), (915e6, 0.97), (2.44e9, 0.9)])
def test_l_sections_reach_20_db_in_the_makers_models(hertz, share, shared):
    result = zsheet.run(random_loads(3, 100, hertz), **FAMILIES)
    rows = result["design"]
    return_loss_db, loss_db = in_makers_parts(result)
    assert (return_loss_db >= 20).mean() >= share
    assert rows.built_loss_db.to_numpy() == approx(loss_db, abs=1e-3)
    assert (return_loss_db[rows.row_status == "ok"] > 19.99).all()
    assert rows.real_return_loss_db.equals(rows.built_return_loss_db.rename("real_return_loss_db"))


def test_no_two_parts_in_specification_lose_less(shared):
    hertz = 2.44e9
    listing = rf_parts(Kind.L).listing
    coils = [at for at in family_lines("0402CS") if listing.models.highest_hz[at] >= hertz]
    parts = [("L", listing.value[at]) for at in coils] + [("C", each) for each in vishay_models()]
    ohms = np.array([makers_part(*each, hertz).a[0, 0, 1] for each in parts])
    series, shunt = np.meshgrid([0, *ohms], [0, *(1 / ohms)])
    for row in zsheet.run(random_loads(4, 60, hertz), **FAMILIES)["design"].itertuples():
        load = complex(row.RL, row.XL)
        # For 1 A in the load, with the shunt part at the generator and then at the load.
        volts = np.array([load + series, load + series * (1 + load * shunt)])
        amperes = np.array([1 + volts[0] * shunt, 1 + load * shunt])
        holds = abs(volts - 50 * amperes) <= 0.1 * abs(volts + 50 * amperes)
        loss_db = 10 * np.log10(abs(volts + 50 * amperes) ** 2 / (200 * row.RL))
        assert row.meets_spec == holds.any()
        assert row.built_loss_db == approx(loss_db[holds | ~holds.any()].min(), abs=1e-3)


NETWORKS = {
    "l": {},
    "named solution": {"solution": 2},
    "pi": {"network": "lc-pi", "Q": 3},
    "t": {"network": "lc-t", "Q": 4},
    "flat": {"network": "butterworth", "RL": 200},
    "given": {"circuit": "shunt 10pF > series 24nH"},
    "via": {"ground inductance": "0.54 nH", "solution": 1},
    "pairs": {"pairs": "yes", "min return loss": 36, "ground inductance": "1 nH", "solution": 1},
    "wound": {"RL": 2450, "frequency": 7.1e6},
    "image": {"network": "image-t", "Rg": "50-j20", "RL": "50-j20", "dB": 10},
}


@pytest.mark.parametrize("cells", NETWORKS.values(), ids=NETWORKS)
def test_every_output_shows_the_same_real_network(cells, ngspice, tmp_path):
    typed = LNA | {"power": 0.02} | cells
    result = zsheet.run(sheet(typed), spice=tmp_path, touchstone=tmp_path, sweep=True)
    row = result["design"].iloc[0]
    assert set(codes(result)) <= {"built-q-far-off", "q-beyond-parts"}, row.row_message
    assert row.built_loss_db > row.ideal_loss_db - 0.1 and row.built_loss_db > 0.05

    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    assert printed["loss_db"] == approx(row.built_loss_db, abs=1e-5)
    assert printed["return_loss_db"] == approx(row.built_return_loss_db, abs=1e-3)
    assert result["sweep"].built_loss_db[50] == approx(row.built_loss_db)
    network = skrf.Network(tmp_path / "row.s2p")[50]
    ends = [complex(re.sub(r"j(\d+)", r"\1j", str(typed[end]))) for end in ("Rg", "RL")]
    network.renormalize(ends, s_def="power")
    assert -network.s_db[0, 1, 0] == approx(row.built_loss_db, abs=1e-5)

    kept = 1 - 10 ** (-printed["return_loss_db"] / 10) - 10 ** (-printed["loss_db"] / 10)
    assert result["parts"].power_w.sum() == approx(0.02 * kept, rel=1e-4)
    assert row.worst_loss_min_db <= row.built_loss_db <= row.worst_loss_max_db
    assert (result["parts"].mpn.notna() | result["parts"].winding.notna()).all()
    if "pairs" in cells:
        assert len(result["parts"]) > 2


@pytest.mark.parametrize("network", ["lc", "chebyshev"])
def test_a_band_holds_in_ngspice(network, ngspice, tmp_path):
    band = {"frequency": "850-950 MHz", "RL": 120, "network": network}
    row = zsheet.run(sheet(LNA | band), spice=tmp_path, monte_carlo=200)["design"].iloc[0]
    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    assert printed["band_return_loss_db"] == approx(row.built_return_loss_db, abs=0.1)
    assert row.built_return_loss_db >= 20 and 0 < row.yield_pct <= 100
    assert row.built_band_low_hz <= 850e6 and row.built_band_high_hz >= 950e6


def test_a_built_circuit_pasted_back_is_the_same_parts():
    first = solve(**LNA)
    again = solve(**LNA, circuit=first["design"].built_circuit[0])
    assert again["parts"].mpn.equals(first["parts"].mpn)
    assert again["design"].built_loss_db[0] == first["design"].built_loss_db[0]
    absent = design(**LNA, circuit="shunt 10.4pF > series 24nH")
    assert says(absent.row_message, "no-listed-part", ref="C1", value="10.4 pF")


def test_a_named_solution_keeps_its_kinds_of_part():
    for number in (1, 2, 3, 4):
        real, ideal = (solve(**LNA | {"real parts": on}, solution=number) for on in ("yes", "no"))
        assert real["parts"][["kind", "node2"]].equals(ideal["parts"][["kind", "node2"]])


def test_a_load_that_meets_its_specification_gets_no_parts():
    result = solve({"monte_carlo": 10}, **LNA | {"RL": "51+j2", "frequency": "2.4-2.5 GHz"})
    row = result["design"].iloc[0]
    assert (row.row_status, row.built_circuit, row.yield_pct) == ("ok", "through", 100)
    assert result["bom"].empty


@pytest.mark.parametrize("network", ["pi", "t"])
def test_a_pi_or_t_that_names_no_q_may_need_no_parts(network):
    row = design(**LNA | {"network": network, "RL": "52+j1"})
    assert row.built_circuit == "through" and row.meets_spec


def test_no_ordered_part_is_beyond_its_rating():
    loads = pd.concat(random_loads(5, 20, hertz) for hertz in (14e6, 145e6, 915e6))
    loads = loads.assign(power=np.resize([0.1, 2, 5, 30, 100], len(loads)))
    result = zsheet.run(loads.reset_index(drop=True), real_parts=True)
    numbered = result["parts"].dropna(subset="mpn")
    assert len(numbered) > 40
    for part in numbered.itertuples():
        listing = rf_parts(Kind(part.kind)).listing
        line = find_rf_part(Kind(part.kind), part.mpn)
        assert part.current_a <= listing.rated_a[line] / 2
        assert not part.voltage_v * np.sqrt(2) > listing.rated_v[line] / 2
    for row, parts in netlists(result):
        is_complete = all(pd.notna(each["mpn"]) or pd.notna(each["winding"]) for each in parts)
        assert is_complete or row.row_status == "warning"


def test_a_family_that_is_too_weak_is_warned_and_not_ordered():
    result = solve(**LNA, power=20, **FAMILIES)
    message = result["design"].row_message[0]
    assert says(message, "listed-part-too-weak", ref="L1", mpn="0402CS-19NXJRW", rated="0.48 A")
    assert result["parts"].query("kind == 'L'").mpn.isna().all()


def test_a_tighter_tolerance_is_ordered_where_it_is_sold():
    result = solve(**LNA, tolerance=2, solution=1, **FAMILIES)
    assert result["parts"].mpn[1].endswith("XGRW")
    assert "part-of-wider-tolerance" in codes(result)


@pytest.mark.parametrize(("series", "value"), [("E6", "330nF"), ("E24", "360nF")])
def test_a_capacitor_beyond_the_catalogue_is_of_the_rows_series(series, value):
    row = design(**LNA | {"RL": 8, "frequency": 20e3, "solution": 1, "lc series": series})
    assert row.built_circuit.startswith(f"shunt {value} >")


def test_stock_is_chosen_by_its_real_impedance(shared):
    values = [
        *(f"{each} nH" for each in (1.2, 1.8, 2.7, 3.9)),
        *(f"{each} pF" for each in (1, 1.5)),
    ]
    stock = pd.DataFrame({"value": [*values, "0.7 pF", "2 pF", "3 pF"], "package": "0402"})
    result = zsheet.run(random_loads(6, 30, 2.44e9), real_parts=True, stock=stock)
    _, loss_db = in_makers_parts(result)
    assert result["design"].built_loss_db.to_numpy() == approx(loss_db, abs=1e-3)
    assert result["design"].meets_spec.any() and result["parts"].value.nunique() <= len(stock)


@pytest.mark.parametrize("cells", [{}, {"solution": 1}, {"circuit": "shunt 10pF > series 24nH"}])
def test_of_a_value_stocked_twice_the_one_that_carries_the_power_is_taken(cells, tmp_path):
    stock = tmp_path / "stock.csv"
    stock.write_text(
        "value,quantity,rating,mpn\n10pF,100,6 V,weak\n10pF,5,500 V,strong\n24nH,5,5 A,coil\n"
    )
    rows = sheet(LNA | cells | {"power": 5}, LNA | cells | {"id": "low", "power": 1e-3})
    assert zsheet.run(rows, stock=stock)["parts"].mpn.tolist() == ["strong", "coil", "weak", "coil"]


def test_consolidation_keeps_the_match_and_nearly_the_loss():
    loads = random_loads(7, 80, 915e6)
    before, after = (zsheet.run(loads, consolidate=each, **FAMILIES) for each in (False, True))
    assert len(after["bom"]) < len(before["bom"]) and after["design"].meets_spec.all()
    assert (after["design"].built_loss_db - before["design"].built_loss_db).max() < 0.25


def test_a_row_does_not_depend_on_its_neighbours():
    loads = pd.concat(random_loads(8, 4, hertz) for hertz in (7e6, 2.44e9)).reset_index(drop=True)
    together = zsheet.run(loads, real_parts=True)["design"]
    for number in (0, 5):
        alone = zsheet.run(loads.iloc[[number]], real_parts=True)["design"].iloc[0]
        assert alone.built_circuit == together.built_circuit[number]


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ({"inductor family": "LQW15AN"}, "unknown-family"),
        ({"capacitor family": "0402CS"}, "unknown-family"),
        ({"inductor family": "kit"}, "no-kit"),
        ({"frequency": "10 GHz"}, "no-part-has-model"),
    ],
)
def test_what_cannot_be_had_is_refused(cells, code):
    assert says(refusal(**LNA | cells), code)


@pytest.mark.parametrize(
    ("header", "cell"),
    [("inductor family", "wirewound"), ("real part", 1), ("Inductor series", "E24")],
)
def test_a_users_own_column_does_not_turn_real_parts_on(header, cell):
    row = design(Rg=50, RL="18-j42", frequency=433.92e6, **{header: cell})
    assert row.built_circuit == "shunt 10pF > series 24nH"


def test_a_wound_coil_has_its_value_by_the_published_formulas():
    rows = [
        {"Rg": 50, "RL": load, "frequency": hertz, "power": watts}
        for load, hertz, watts in product((10, 2450), (1.8e6, 14e6, 145e6), (5, 500))
    ]
    coils = zsheet.run(sheet(*rows), real_parts=True)["parts"].dropna(subset="winding")
    al_nh = pd.read_csv(CASES.parents[1] / "batch/zsheet/parts/data/toroids.csv", index_col=0)
    forms = set()
    for coil in coils.itertuples():
        turns, wire_mm, *sizes = re.findall(r"T\d+-\d+|[\d.]+", coil.winding)
        forms.add(len(sizes))
        if len(sizes) == 1:
            exact_turns = np.sqrt(coil.value * 1e9 / al_nh.al_nh_per_turn2[sizes[0]])
            assert abs(float(turns) - exact_turns) <= 0.5
        else:
            across, along = (float(sizes[0]) + float(wire_mm)) / 25.4, float(sizes[1]) / 25.4
            microhenries = (across * float(turns)) ** 2 / (18 * across + 40 * along)
            assert microhenries == approx(coil.value * 1e6, rel=0.01)
            assert float(sizes[1]) >= float(turns) * float(wire_mm)
        assert says(coil.winding, ON_TOROID if len(sizes) == 1 else IN_AIR)
    assert forms == {1, 2}


WARNINGS_WITH_A_REMEDY = (
    "cable-runs-hot", "exact-value-has-no-part-number", "misses-return-loss", "no-listed-part",
    "part-in-other-package", "track-is-a-patch", "track-too-narrow-to-etch",
)  # fmt: skip


def test_each_bench_row_can_be_built_and_ordered_or_says_why_not():
    result = zsheet.run(CASES / "bench" / "thirty-five-rows.csv", real_parts=True)
    assert (result["design"].row_status == "ok").sum() >= 22
    for row, parts in netlists(result):
        assert row.row_status != "error"
        if row.row_status == "warning":
            has_remedy = any(says(row.row_message, code) for code in WARNINGS_WITH_A_REMEDY)
            assert has_remedy or says(row.row_message, "no-chip-carries-power")
            continue
        assert row.meets_spec
        for part in parts:
            if part["kind"] in "RLC":
                assert pd.notna(part["mpn"]) or pd.notna(part["winding"]), row.id
            elif pd.notna(part["width_m"]):
                assert 0.1e-3 <= part["width_m"] <= part["value"], row.id
            else:
                assert part["value"] >= 0.03, row.id


def test_a_row_is_told_what_a_via_would_do():
    antenna = LNA | {"RL": "28-j14", "frequency": 2.44e9, "package": "0402"}
    antenna["circuit"] = "shunt 1.2pF, series 2.7nH"
    with_via = design(**antenna, ground_inductance="0.54 nH")
    assert not with_via.meets_spec
    told = design(**antenna).row_message
    assert says(told, "perfect-ground-assumed", return_loss_db=with_via.built_return_loss_db)
    assert design(**antenna).part_numbers == "C1 VJ0402D1R2BXCAJ, L1 0402CS-2N7XJRW"


def test_a_free_l_section_says_that_it_shorts_a_bias():
    assert says(design(**LNA).row_message, "shorts-dc-to-ground", ref="L2")
    assert not says(design(**LNA, solution=1).row_message, "shorts-dc-to-ground")


@pytest.mark.parametrize(
    ("header", "cell", "message", "arguments"),
    [
        ("Vias", "yes", sheets.FOR_VIAS, {}),
        ("Via length", "1.6 mm", sheets.FOR_VIAS, {}),
        ("Parts Folder", "kits/coilcraft", sheets.FOR_KIT, {}),
        ("Coil Q", 100, "how-to-wind", {"q": 100}),
    ],
)
def test_columns_about_the_board_are_not_ignored(header, cell, message, arguments):
    row = design(**LNA | {"RL": 2450, "frequency": 7.1e6, header: cell})
    assert says(row.row_message, message, **arguments)


def test_a_ladder_whose_rounded_parts_miss_is_steered_to_a_match():
    band = {"f low": 50810550, "f high": 105289450, "ripple": 0.1, "lc series": "E6"}
    row = design(network="butterworth", Rg=50, RL=17.92, power=0.1, real_parts="yes", **band)
    assert row.meets_spec and row.built_return_loss_db > 19


def test_a_limit_on_delta1_that_is_out_of_reach_does_not_decide_the_sections():
    cells = {"max delta1": "0.5%", "frequency": "2 GHz", "series": "E24", "real parts": "yes"}
    row = design(network="pi", Rg=50, RL=50, dB=25, **cells)
    assert not row.meets_spec and row.built_loss_db == approx(25, abs=0.1)
