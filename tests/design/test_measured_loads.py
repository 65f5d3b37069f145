import numpy as np
import pytest
import skrf
from pytest import approx

import zsheet
from oracles import netlists, nodal
from support import ROOT, SAMPLES, design, refusal, says, sheet
from zsheet.measured import files

DIPOLE = SAMPLES / "measured" / "dipole.s1p"
CASES = ROOT / "tests" / "cases" / "loads"
BAND = {"Rg": 50, "load_file": str(DIPOLE), "f_low": 14e6, "f_high": 14.35e6}


def dipole_at(hertz):
    return skrf.Network(DIPOLE).interpolate(skrf.Frequency.from_f(hertz, unit="Hz")).z[:, 0, 0]


def test_the_design_and_its_bandwidth_use_the_measured_impedance():
    ((row, parts),) = netlists(
        zsheet.run(sheet({"Rg": 50, "load file": str(DIPOLE), "frequency": 14.123e6}))
    )
    hertz = [row.band_low_hz, 14.123e6, row.band_high_hz]
    found = [
        nodal(parts, 50, load, each, built=False).reflection
        for load, each in zip(dipole_at(hertz), hertz, strict=True)
    ]
    assert found == approx([0.1, 0, 0.1], abs=1e-6)


def test_an_edge_beyond_the_measurement_is_blank():
    row = design(Rg=50, load_file=str(DIPOLE), frequency=14.98e6)
    assert "band_high_hz" not in row and row.band_low_hz < 14.98e6


@pytest.mark.parametrize(
    "cells",
    [
        {},
        {"network": "shunt-stub", "line_type": "air"},
        {"network": "lc-t", "Q": 3},
        {"network": "double-shunt-stub", "VF": 1},
    ],
)
@pytest.mark.parametrize("series", ["exact", "E12"])
def test_a_band_is_tuned_and_never_worse_than_one_frequency(cells, series):
    single = {"Rg": 50, "load_file": str(DIPOLE), "frequency": (14e6 * 14.35e6) ** 0.5}
    (row, parts), (_, untuned) = netlists(
        zsheet.run(sheet(BAND | cells, single | cells), lc_series=series)
    )
    hertz = np.linspace(14e6, 14.35e6, 36)
    worst, before = (
        min(
            nodal(each, 50, *point).return_loss_db
            for point in zip(dipole_at(hertz), hertz, strict=True)
        )
        for each in (parts, untuned)
    )
    assert row.built_return_loss_db == approx(worst, abs=0.01)
    assert worst >= before + (0.05 if series == "exact" else -1e-9)


@pytest.mark.parametrize(
    "text",
    [
        b"# MHz S RI R 50\n10 0 0.5\n20 0 0.5\n",
        b"\xef\xbb\xbf  #  mhz  s  ma  r  50  \r\n10\t0.5\t90\r\n20 0.5 90\r\n",
        b"! Medici\xf3n \x81\n# GHz S DB R 50\n"
        b"0.01 -6.020599913 90 ! first\n! between\n0.02 -6.020599913 90\n",
        b"# Hz Z RI R 10\n1e7 3 4\n2e7 3 4\n",
    ],
)
def test_every_spelling_of_one_load_agrees(text, tmp_path):
    (tmp_path / "load.s1p").write_bytes(text)
    (tmp_path / "in.csv").write_text(
        "Rg,RL,load file,frequency\n50,,load.s1p,15 MHz\n50,30+j40,,15 MHz\n"
    )
    measured, typed = zsheet.run(tmp_path / "in.csv")["design"].c1_ideal_pf
    assert measured == approx(typed)


def test_a_file_is_read_once_and_a_bad_point_fails_only_its_rows(tmp_path, monkeypatch):
    (path := tmp_path / "load.s1p").write_text(
        "# MHz S MA R 50\n10 0.5 0\n20 0.5 40\n30 1 0\n40 0.5 0\n"
    )
    read, calls = files.read_load_file, []
    monkeypatch.setattr(files, "read_load_file", lambda path: calls.append(path) or read(path))
    rows = sheet({"f": 15e6}, {"f": 30e6}, {"f low": 15e6, "f high": 39e6}, {"f": 41e6})
    found = zsheet.run(rows, rg=50, load_file=path)["design"]
    assert (found.row_status == "error").tolist() == [False, True, True, True] and calls == [path]
    assert says(found.row_message[2], "measured-load-not-passive")
    assert says(found.row_message[3], "outside-measured-range", first=10e6, last=40e6)


def test_a_file_that_is_no_load_says_so():
    assert says(refusal(Rg=50, load_file="missing.s1p", frequency=1e7), "measured-file-missing")
    message = refusal(Rg=50, load_file=str(SAMPLES / "design.csv"), frequency=1e7)
    assert says(message, "not-a-load-file")


@pytest.mark.parametrize("path", sorted(CASES.iterdir()), ids=lambda path: path.name)
def test_each_case_is_matched_as_the_load_that_it_holds(path):
    ((row, parts),) = netlists(
        zsheet.run(sheet({"Rg": 50, "load file": str(path), "frequency": "7.1 MHz"}))
    )
    assert row.row_status == "ok"
    assert nodal(parts, 50, 30 - 40j, 7.1e6, built=False).reflection < 1e-5
    assert says(row.row_message, "load-is-s11") == (path.suffix == ".s2p")


def test_a_doubt_about_a_file_is_a_problem_of_each_row_that_uses_it(tmp_path):
    (path := tmp_path / "load.csv").write_text("f (MHz),R,X\n7,25,35\n7.2,35,45\n")
    rows = sheet({"load file": str(path)}, {"RL": 75}, {"load file": str(path)})
    result = zsheet.run(rows, rg=50, frequency=7.1e6)
    assert result["design"].row_status.tolist() == ["warning", "ok", "warning"]
    assert result["problems"].column.tolist() == ["load file"] * 2


def test_real_measurements_load(shared):
    for path in sorted((shared / "real" / "touchstone").glob("*.s1p")):
        network = skrf.Network(path)
        at = np.abs(network.s[:, 0, 0]).argmin()
        ((_, parts),) = netlists(
            zsheet.run(sheet({"Rg": 50, "load file": str(path), "frequency": network.f[at]}))
        )
        assert (
            nodal(parts, 50, network.z[at, 0, 0], network.f[at], built=False).reflection < 1e-6
        ), path.name
