"""A pad's resistors by role, what to buy, and the drop in level."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import netlists, node_voltages
from support import CASES, codes, design, figure, quick_command, random_pads, refusal, says, solve
from zsheet.messages import networks, report, running, sheets


def test_the_roles_are_those_of_the_netlist():
    for row, parts in netlists(zsheet.run(random_pads(3, 40, ("pi", "t", "min-loss", "l-shunt")))):
        for role, in_shunt in (("series", False), ("shunt", True)):
            ohms = [part["value"] for part in parts if (part["node2"] == "0") == in_shunt]
            if len(set(ohms)) == 1:
                assert row[f"{role}_ohm"] == ohms[0] == float(row[f"{role}_parts"])
            else:
                assert pd.isna(row[f"{role}_ohm"])
                assert [row[f"{role}_in_ohm"], row[f"{role}_out_ohm"]] == ohms
                assert row[f"{role}_parts"] == "{:g} (in), {:g} (out)".format(*ohms)


@pytest.mark.parametrize(
    ("network", "published"),
    [
        ("pi", {"series": 71.15, "shunt": 96.25}),
        ("t", {"series": 25.97, "shunt": 35.14}),
        ("h", {"series": 12.99, "shunt": 35.14}),
        ("bridged-t", {"series": 50, "shunt": 23.12, "bridge": 108.11}),
        ("lattice", {"series": 25.97, "shunt": 96.25}),
    ],
)
def test_the_ideal_roles_are_the_published_ones(network, published):
    row = design(Rg=50, RL=50, dB=10, network=network)
    assert {role: row[f"{role}_ideal_ohm"] for role in published} == approx(published, abs=0.01)


def test_a_pair_is_spelled_out_and_is_no_number():
    row = design(Rg=50, RL=50, dB=7, network="bridged-t", series="E6", pairs="yes")
    assert row.shunt_parts == "10 + 33" and "shunt_ohm" not in row


def test_a_spanish_template_is_filled_by_role_and_filled_again(tmp_path):
    copy = tmp_path / "copy.xlsx"
    done = quick_command("fill", CASES / "jobs" / "plantilla.xlsx", "-o", copy)
    assert done.exit_code == 0
    assert says(done.stdout, running.FILLED_WITH, header="R serie (Ω)", name="series_ohm")
    book = openpyxl.load_workbook(copy)
    page = book["Atenuadores"]
    # A 3 dB T is 8.55 and 141.9 Ω, and a 10 dB Pi at 75 Ω is 106.7 and 144.4 Ω.
    assert [page["G5"].value, page["H5"].value] == approx([8.55, 141.9], rel=0.02)
    assert [page["G7"].value, page["H7"].value] == approx([106.7, 144.4], rel=0.02)
    assert page["H9"].value == "147 (in), 69.8 (out)" and page["J5"].value.startswith("=IF")
    assert page["I5"].number_format == "0.000" and says(done.stdout, "fill-arms-as-text", cell="H9")
    page["B5"] = "Pi"
    book.save(copy)
    quick_command("fill", copy)
    again = openpyxl.load_workbook(tmp_path / "copy.filled.xlsx")["Atenuadores"]
    assert [again["G5"].value, again["H5"].value] == approx([17.6, 292.4], rel=0.02)


@pytest.mark.parametrize("verb", ["run", "fill"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "headers", [("Rs", "Rp"), ("Series R", "Shunt R"), ("Serie (Ω)", "Resistencia en paralelo (Ω)")]
)
def test_empty_columns_in_everyday_words_are_filled_at_every_run(verb, suffix, headers, tmp_path):
    read, write = (pd.read_csv, "to_csv") if suffix == ".csv" else (pd.read_excel, "to_excel")
    rows = pd.DataFrame(
        {"Type": ["T", "Pi"], "Rg": 50, "RL": 50, "dB": 10, **dict.fromkeys(headers)}
    )
    getattr(rows, write)(tmp_path / f"a{suffix}", index=False)
    for source, target in ("ab", "bc"):
        paths = [tmp_path / f"{name}{suffix}" for name in (source, target)]
        assert quick_command(verb, paths[0], "-o", paths[1]).exit_code == 0
        filled = read(paths[1], **({"engine": "calamine"} if suffix == ".xlsx" else {}))
        assert filled[headers[0]].tolist() == approx([25.97, 71.15], rel=0.03)
        assert filled[headers[1]].tolist() == approx([35.14, 96.25], rel=0.03)


def test_a_column_of_the_users_own_values_is_left_alone():
    row = design(Rs=50, RL=50, dB=10, Rp=1, shunt_R=2)
    assert (row.row_status, row.Rp, row.shunt_R) == ("ok", 1, 2)


def test_a_resistor_mapped_by_number_is_warned_on_unlike_pads():
    rows = pd.DataFrame({"network": ["t", "pi"], "Rg": 50, "RL": 50, "dB": 10, "Top": None})
    (message,) = zsheet.run(rows, map="Top=r2_ohm")["problems"].message
    assert says(message, "column-mixes-arms", networks=["pi", "t"])
    assert zsheet.run(rows[:1], map="Top=r2_ohm")["problems"].empty


@pytest.mark.parametrize(
    "cells",
    [
        {"Rg": 50, "RL": 50, "dB": 3},
        {"Rg": 50, "RL": 50, "dB": 20},
        {"Rg": 75, "RL": 50, "dB": 10, "dB tolerance": 1, "min return loss": 20},
        {"Rg": 50, "RL": "30-j20", "frequency": 7e6},
    ],
)
def test_the_tolerance_needed_is_the_loosest_that_holds(cells):
    row = design(**cells)
    usual = [0.1, 0.25, 0.5, 1, 2, 5, 10]
    typed = pd.DataFrame(cells | {"circuit": row.built_circuit, "tolerance": usual})
    holds = zsheet.run(typed)["design"].worst_meets_spec.tolist()
    assert holds == [each <= row.tolerance_needed_pct for each in usual] and any(holds)


def test_a_pad_that_misses_both_limits_is_offered_the_parts_that_hold_the_match():
    row = design(Rg=50, RL=50, dB=20, series="E24")
    assert "tolerance_needed_pct" not in row
    offer = {
        "return_loss_db": 49.4,
        "loss_db": 19.68,
        "circuit": "shunt 62R > series 240R > shunt 62R",
    }
    assert says(row.row_message, "match-at-other-loss", **offer)
    tolerance_db = figure(row.row_message, "match-at-other-loss", "tolerance_db")
    assert design(Rg=50, RL=50, dB=20, series="E24", dB_tolerance=tolerance_db).row_status == "ok"


def level_drop_db(result, rg, rl):
    _, parts = next(netlists(result))
    volts, _, load = node_voltages(parts, complex(rg), complex(rl))
    return -20 * np.log10(abs(volts[load[0]] - volts[load[1]]) * (rg + rl) / rl)


def test_a_loss_that_is_not_the_drop_in_level_says_so():
    result = solve(Rg=150, RL=1500, dB=20)
    row = result["design"].iloc[0]
    assert row.insertion_loss_db == approx(15.2, abs=0.05)
    assert says(row.row_message, "level-drop-differs", drop_db=15.2)
    assert row.built_insertion_loss_db == approx(level_drop_db(result, 150, 1500))
    assert design(Rg=75, RL=50, dB=10).row_message == ""


def test_insertion_loss_asks_for_the_drop_in_level():
    result = solve(Rg=150, RL=1500, insertion_loss=20)
    assert level_drop_db(result, 150, 1500) == approx(20, abs=0.1)
    message = refusal(Rg=150, RL=1500, insertion_loss=3)
    assert says(message, "below-minimum-insertion-loss", least_db=11)


def test_fill_reads_a_column_of_insertion_losses_each_time(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Rg,RL,Insertion loss (dB)\n150,1500,20\n", encoding="utf-8")
    for name in ("a", "a.filled"):
        quick_command("fill", tmp_path / f"{name}.csv")
        (row,) = pd.read_csv(tmp_path / f"{name}.filled.csv").to_dict("records")
        assert [row["Insertion loss (dB)"], row["insertion_loss_db"]] == approx([20, 20])


@pytest.mark.parametrize(
    ("cells", "ohms"),
    [
        ({"Rg": 150, "RL": 1500, "dB": 20, "network": "level-pad"}, (1350, 166.67)),
        ({"Rg": 150, "RL": 1500, "dB": 20, "network": "mic", "line": "balanced"}, (675, 166.67)),
        ({"Rg": 0, "RL": 8, "dB": 6, "network": "speaker"}, (3.9905, 8.0381)),
        ({"RL": 8, "dB": 6, "network": "speaker"}, (3.9905, 8.0381)),
    ],
)
def test_a_level_pad_drops_the_level_by_its_loss_from_any_source(cells, ohms):
    result = solve(**cells)
    row = result["design"].iloc[0]
    assert (row.series_ideal_ohm, row.shunt_ideal_ohm) == approx(ohms, rel=1e-4)
    drop_db = level_drop_db(result, cells.get("Rg") or 1e-6, cells["RL"])
    assert row.built_insertion_loss_db == approx(drop_db, abs=1e-4)
    assert drop_db == approx(cells["dB"], abs=0.15)


@pytest.mark.parametrize(
    ("rg", "message"), [(0, "generator-zero"), (0.1, networks.ASK_MORE_OR_LEVEL_PAD)]
)
def test_a_pad_from_an_amplifier_is_pointed_to_level_pad(rg, message):
    assert says(refusal(Rg=rg, RL=8, dB=6), message)


@pytest.mark.parametrize("cell", ["1..40", "1-40 dB", "1 to 40", "3, 6, 10", "3,6,10"])
def test_a_range_in_a_cell_points_to_the_table(cell):
    assert says(refusal(Rg=50, RL=50, dB=cell), "several-numbers")


def test_a_level_pad_is_judged_by_its_drop_from_the_real_source():
    result = solve(Rg=0, RL=8, dB=10, network="L pad", series="E24", db_tolerance=0.2)
    row = result["design"].iloc[0]
    assert row.design == "level-pad"
    assert row.built_loss_db == approx(level_drop_db(result, 1e-6, 8), abs=1e-4)
    assert row.meets_spec == (abs(row.built_loss_db - 10) <= 0.2 and row.built_return_loss_db >= 30)


def test_a_small_insertion_loss_leaves_a_match_as_it_was():
    result = solve(Rg=50, RL=200, frequency=1e7, insertion_loss=0.3)
    row = result["design"].iloc[0]
    assert row.built_circuit == design(Rg=50, RL=200, frequency=1e7).built_circuit
    assert codes(result) == ["insertion-loss-on-match"]


@pytest.mark.parametrize("view", ["full", "short"])
@pytest.mark.parametrize("suffix", [".csv", ".parquet", ".xlsx", None])
def test_filled_columns_are_never_inputs_of_the_next_run_and_are_refreshed(view, suffix, tmp_path):
    empty = dict.fromkeys(["Rs", "Rp", "Return loss", "Actual loss (dB)"])
    first = zsheet.run(pd.DataFrame({"impedance": [50], "dB": [10], **empty}), view=view)
    assert first["design"]["Actual loss (dB)"][0] == approx(10, abs=0.1)
    first["design"]["dB"] = 20
    source = first["design"] if suffix is None else first.save(tmp_path / f"a{suffix}")[0]
    row = zsheet.run(source)["design"].iloc[0]
    fresh = design(Rg=50, RL=50, dB=20)
    assert row.built_circuit == fresh.built_circuit
    wanted = ["series_ohm", "shunt_ohm", "built_return_loss_db", "built_loss_db"]
    assert row[list(empty)].tolist() == approx(fresh[wanted].tolist())


def test_the_users_own_row_status_is_no_earlier_run():
    own = {"Row status": "approved", "Loss as built (dB)": 10.3, "Meets spec": "signed"}
    assert design(Rg=50, RL=50, dB=10, **own)[list(own)].tolist() == list(own.values())


def test_a_column_with_text_in_some_chunks_is_written_to_parquet(tmp_path, monkeypatch):
    monkeypatch.setattr("zsheet.engine.chunks.CHUNK_ROWS", 2)
    path = tmp_path / "a.csv"
    path.write_text("Rg,RL,dB,Shunt R\n50,50,10,\n50,50,10,\n50,75,10,\n50,75,10,\n")
    assert quick_command("run", path, "-o", tmp_path / "a.parquet").exit_code == 0
    shunts = pd.read_parquet(tmp_path / "a.parquet")["Shunt R"]
    assert shunts[0] == "97.6" and "(in)" in shunts[3]


def test_headers_in_two_rows_are_filled_and_what_is_left_empty_is_named(tmp_path):
    book = openpyxl.Workbook()
    page = book.active
    page.append(["Type", "Impedance (Ω)", None, "dB", "Series R", None, "R2 teórica", "Cost"])
    page.append([None, "In", "Out", None, "ideal", "actual"])
    page.append(["T", 50, 75, 11])
    for area in ("A1:A2", "B1:C1", "D1:D2", "E1:F1", "G1:G2", "H1:H2"):
        page.merge_cells(area)
    book.save(tmp_path / "a.xlsx")
    assert says(
        quick_command("fill", tmp_path / "a.xlsx").stdout, "columns-left-empty", headers="Cost"
    )
    filled = openpyxl.load_workbook(tmp_path / "a.filled.xlsx").active
    row = design(Rg=50, RL=75, dB=11, network="t")
    assert filled["E3"].value == f"{row.r1_ideal_ohm:.5g} (in), {row.r3_ideal_ohm:.5g} (out)"
    assert (filled["F3"].value, filled["G3"].value) == (row.series_parts, approx(row.r2_ideal_ohm))


def test_a_wanted_value_is_filled_in_its_headers_unit_and_must_be_made(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Capacitance (pF),Nearest (pF)\n137,\n")
    assert quick_command("fill", path).exit_code == 0
    assert pd.read_csv(tmp_path / "a.filled.csv")["Nearest (pF)"][0] == approx(130)
    rows = zsheet.run(pd.DataFrame({"value": [4700, 1000], "tolerance": 5}), series="E96")["value"]
    assert rows.row_status.tolist() == ["warning", "ok"]
    assert says(rows.row_message[0], "value-not-made-in-tolerance", tolerance=5)


def filled(headers, tmp_path, *options):
    """The cells under some headers, for a 10 dB T and Pi at 50 Ω."""
    inputs = {"CÉLULA": ["en T", "Pi"], "AT. NOM. [dB]": 10, "Z ENT. [ohm]": 50, "Z SAL. [ohm]": 50}
    pd.DataFrame(inputs | dict.fromkeys(headers)).to_excel(tmp_path / "a.xlsx", index=False)
    done = quick_command("fill", tmp_path / "a.xlsx", *options)
    assert done.exit_code == 0 and says(done.stdout, report.TALLY, ok=2)
    assert not says(done.stdout, running.WARNING_LINE)
    lines = list(openpyxl.load_workbook(tmp_path / "a.filled.xlsx").active.values)[1:]
    return [list(line[4 : 4 + len(headers)]) for line in lines]


def test_each_resistor_stands_once_in_a_table_with_columns_for_each_end(tmp_path):
    six = [
        "Input shunt",
        "Series arm",
        "Output shunt",
        "Input series",
        "Shunt arm",
        "Output series",
    ]
    assert filled(six, tmp_path) == [[*[None] * 3, 26.7, 36, 26.7], [97.6, 71.5, 97.6, *[None] * 3]]
    four = ["R SERIE 1", "R SERIE 2", "R PARALELO 1", "R PARALELO 2"]
    assert filled(four, tmp_path) == [[26.7, 26.7, 36, None], [71.5, None, 97.6, 97.6]]
    for line in filled(four, tmp_path, "--series", "E12", "--pairs"):
        assert sum(cell is not None for cell in line) == 3


def test_resistors_headed_by_their_place_are_filled_in_order(tmp_path):
    headers = [f"Resistencia {place} (kΩ)" for place in ("entrada", "central", "salida")]
    tee, pi = filled([*headers, "AT. REAL [dB]"], tmp_path)
    assert tee == approx([0.0267, 0.036, 0.0267, 10.016], rel=1e-3)
    assert pi[:3] == approx([0.0976, 0.0715, 0.0976])


def test_a_number_of_boards_is_pointed_to_builds():
    rows = pd.DataFrame({"Value": ["4k7"], "Qty per board": 2, "Boards": 25})
    assert says(zsheet.run(rows)["problems"].message[0], sheets.FOR_BUILDS)


def test_in_and_out_are_the_ends_of_a_table_that_has_no_others():
    cells = {"Config": "T", "Nominal dB": 10, "In": "50R", "Out": "75R"}
    assert design(**cells).built_circuit == design(Rg=50, RL=75, dB=10, network="t").built_circuit


@pytest.mark.parametrize("verb", ["run", "fill"])
@pytest.mark.parametrize("header", ["Notes", "frequency", "Design frequency"])
def test_a_real_loss_has_parasitics_only_in_a_table_with_a_frequency(verb, header, tmp_path):
    asked = ["Real loss (dB)", "Real return loss (dB)"]
    cell = "x" if header == "Notes" else "3 GHz"
    frame = pd.DataFrame({"Rg": [50], "RL": 50, "dB": 20, header: cell, **dict.fromkeys(asked)})
    frame.to_csv(tmp_path / "in.csv", index=False)
    quick_command(verb, tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    filled = pd.read_csv(tmp_path / "out.csv").loc[0, asked].tolist()
    row = design(Rg=50, RL=50, dB=20, frequency=3e9)
    figures = "built" if header == "Notes" else "real"
    assert filled == approx([row[f"{figures}_loss_db"], row[f"{figures}_return_loss_db"]])
    assert row.real_return_loss_db != approx(row.built_return_loss_db, abs=1)


@pytest.mark.parametrize("verb", ["run", "fill"])
@pytest.mark.parametrize("header", ["Series R", "series_ohm"])
def test_a_result_column_after_a_comma_and_a_space_is_filled(verb, header, tmp_path):
    (tmp_path / "in.csv").write_text(f"Rg, RL, dB, {header}\n50, 50, 6, \n50, 50, 3,\n")
    quick_command(verb, tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    assert pd.read_csv(tmp_path / "out.csv").iloc[:, 3].tolist() == [37.4, 17.8]
