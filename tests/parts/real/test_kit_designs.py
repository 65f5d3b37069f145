"""Designs from the user's own Touchstone files, which scikit-rf writes and then analyses."""

import numpy as np
import pytest
import skrf
from pytest import approx

import zsheet
from oracles import netlists, run_ngspice
from real_study import random_loads
from support import quick_command, says, sheet
from zsheet.messages.sheets import KIT_FILES_LEFT_OUT

ROW = {"id": "row", "Rg": 50, "RL": "18-j42", "frequency": 915e6}
STEPS = (1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2, 10, 12, 15, 18, 22)


def in_series(name, frequency):
    """A part with its own loss and resonance, such as `L4.7` in nH or `C10` in pF."""
    medium = skrf.media.DefinedGammaZ0(frequency, z0=50)
    omega = frequency.w
    if name[0] == "L":
        ohm = 1 / (1 / (1j * omega * float(name[1:]) * 1e-9 + 0.9) + 1j * omega * 0.08e-12)
    else:
        ohm = 1e12 / (1j * omega * float(name[1:])) + 0.3 + 1j * omega * 0.6e-9
    return medium, medium.resistor(ohm)


@pytest.fixture(scope="module")
def kit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kit")
    for name in (f"{kind}{value}" for kind in "LC" for value in STEPS):
        medium, part = in_series(name, skrf.Frequency(50, 2000, 196, "MHz"))
        measured = part if name[0] == "L" else medium.shunt(part ** medium.short())
        text = measured.write_touchstone(name, return_string=True)
        (folder / f"{name}.s2p").write_text(text)
    (folder / "notes.txt").write_text("drawer 3")
    return folder


def test_designs_are_those_of_the_measured_parts(kit):
    result = zsheet.run(random_loads(0, 40, 915.3e6), kit=kit)
    assert result["design"].meets_spec.mean() > 0.85
    frequency = skrf.Frequency.from_f([915.3e6], unit="Hz")
    for row, parts in netlists(result):
        chain = skrf.media.DefinedGammaZ0(frequency, z0=50).thru()
        for part in parts:
            medium, piece = in_series(part["mpn"], frequency)
            chain **= medium.shunt(piece ** medium.short()) if part["node2"] == "0" else piece
        chain.renormalize([50, complex(row.RL, row.XL)], s_def="power")
        assert -chain.s_db[0, 1, 0] == approx(row.built_loss_db, abs=1e-3)
    files = result["Kit files"].set_index("file")
    assert files.left_out.notna().sum() == 1
    assert files.mounting[["L10.s2p", "C10.s2p"]].tolist() == ["series", "shunt"]


@pytest.mark.parametrize("cells", [{"solution": 1}, {"network": "lc-pi", "Q": 3}])
def test_the_spice_deck_follows_the_files_over_a_band(cells, kit, ngspice, tmp_path):
    typed = ROW | cells | {"frequency": "902-928 MHz"}
    row = zsheet.run(sheet(typed), kit=kit, spice=tmp_path)["design"].iloc[0]
    printed = run_ngspice(ngspice, (tmp_path / "row.cir").read_text(), tmp_path)
    assert printed["band_loss_db"] == approx(row.built_loss_db, abs=0.02)
    assert printed["band_return_loss_db"] == approx(row.built_return_loss_db, abs=0.2)


@pytest.mark.parametrize("cells", [{}, {"circuit": "shunt 10pF > series 22nH"}])
@pytest.mark.parametrize("frequency", ["30 MHz", "2.1 GHz", "1.9-2.1 GHz"])
def test_nothing_is_extrapolated(cells, frequency, kit):
    row = zsheet.run(sheet(ROW | cells | {"frequency": frequency}), kit=kit)["design"].iloc[0]
    assert row.row_status == "error"
    assert says(row.row_message, "part-not-measured-here" if cells else "no-part-has-model")


def test_a_sweep_ends_where_the_files_do(kit):
    sweep = zsheet.run(sheet(ROW | {"RL": 90, "frequency": 1.9e9}), kit=kit, sweep=True)["sweep"]
    assert np.array_equal(sweep.built_loss_db.isna(), sweep.frequency_hz > 2e9)
    assert sweep.built_loss_db.isna().any()


def test_a_row_may_name_a_family_or_turn_real_parts_off(kit):
    rows = sheet(ROW | {"inductor family": "0402CS", "solution": 1}, ROW | {"real parts": "no"})
    mpn = zsheet.run(rows, kit=kit)["parts"].mpn
    assert mpn[0].startswith("C") and mpn[1].startswith("0402CS") and mpn[2:].isna().all()


def test_a_row_is_told_that_its_series_does_not_narrow_a_kit(kit):
    row = zsheet.run(sheet(ROW | {"lc series": "E3"}), kit=kit)["design"].iloc[0]
    assert says(row.row_message, "lc-series-unused")


def test_an_output_with_its_kit_table_runs_again(kit, tmp_path):
    sheet(ROW).to_csv(tmp_path / "in.csv", index=False)
    for source, target in (("in.csv", "one.xlsx"), ("one.xlsx", "two.xlsx")):
        run = quick_command("run", tmp_path / source, "--kit", kit, "-o", tmp_path / target)
        assert run.exit_code == 0 and says(run.output, KIT_FILES_LEFT_OUT, count=1)
    assert "Kit files" not in zsheet.run(tmp_path / "two.xlsx")
