"""Folders of Touchstone files, and the table that says how each was read."""

from pathlib import Path

import numpy as np
import pytest
import skrf
from skrf.media import DefinedGammaZ0

from support import says
from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.inventory.kit.folder import read_kit
from zsheet.messages.message import Voice
from zsheet_schemas.tables import KIT_FILES

REAL = Path(__file__).resolve().parents[4] / "shared" / "real"
HERTZ = np.geomspace(1e6, 1e9, 31)
MEDIA = DefinedGammaZ0(skrf.Frequency.from_f(HERTZ, unit="hz"), z0=50)
SERIES_L = MEDIA.inductor(10e-9) ** MEDIA.resistor(0.1)
SHUNT_C = MEDIA.shunt_capacitor(3.3e-12)
VERSION_2 = "[Version] 2.0\n# Hz {} RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] {}\n"


def write(path, matrices=SERIES_L.s, header="# Hz S RI R 50\n", hertz=HERTZ):
    """Write each matrix column by column, as version 1 does."""
    values = np.ascontiguousarray(matrices.transpose(0, 2, 1)).reshape(len(hertz), -1)
    path.parent.mkdir(exist_ok=True)
    np.savetxt(path, np.column_stack([hertz, values.view(float)]), header=header, comments="")


def on_references(network, references_ohm):
    return skrf.network.z2s(
        skrf.network.s2z(network.s, 50), np.tile(references_ohm, (len(HERTZ), 1))
    )


def refusal(folder):
    with pytest.raises(ZsheetError) as refused:
        read_kit(folder, Voice())
    return refused.value


def real(name):
    if not (REAL / name).is_dir():
        pytest.skip("the real files are not here")
    return REAL / name


SERIES_Y = np.multiply.outer(1 / (0.1 + 2j * np.pi * HERTZ * 10e-9), [[1, -1], [-1, 1]])
SERIES_H = np.multiply.outer(1 / SERIES_Y[:, 0, 0], [[1, 0], [0, 0]]) + np.array([[0, 1], [-1, 0]])
SHUNT_Z = np.multiply.outer(1 / (2j * np.pi * HERTZ * 3.3e-12), np.ones((2, 2)))
FORWARD = SERIES_L.s * [[1, 0], [1, 0]]
FORMS = {
    "75 ohm": (skrf.network.y2s(SERIES_Y, 75), "# Hz S RI R 75", "10 nH"),
    "Y": (SERIES_Y * 50, "# Hz Y RI R 50", "10 nH"),
    "Z": (SHUNT_Z / 75, "# Hz Z RI R 75", "3.3 pF"),
    "Y 2": (SERIES_Y, VERSION_2.format("Y", "21_12"), "10 nH"),
    "Z 2": (SHUNT_Z, VERSION_2.format("Z", "21_12"), "3.3 pF"),
    "H 2": (SERIES_H, VERSION_2.format("H", "21_12"), "10 nH"),
    "two references": (
        on_references(SHUNT_C, [50, 75]),
        VERSION_2.format("S", "21_12") + "[Reference] 50 75",
        "3.3 pF",
    ),
    "forward by rows": (FORWARD.transpose(0, 2, 1), VERSION_2.format("S", "12_21"), "10 nH"),
    "one port": (SHUNT_Z[:, :1, :1] / 50, "# Hz Z RI R 50", "3.3 pF"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_part(tmp_path, form):
    matrices, header, label = FORMS[form]
    write(tmp_path / f"part.S{matrices.shape[1]}P", matrices, header)
    kit = read_kit(tmp_path, Voice())
    assert kit.lines.label.tolist() == [label]
    expected_ohm = 1 / SERIES_Y[:, 0, 0] if label == "10 nH" else SHUNT_Z[:, 0, 0]
    np.testing.assert_allclose(kit.parts[0].impedance_ohm, expected_ohm, rtol=1e-6)


def test_every_file_has_a_line(tmp_path):
    SHUNT_C.write_touchstone(tmp_path / "a_series_10nH.s2p", form="db")
    (tmp_path / "b.csv").write_text("part,count\n")
    write(tmp_path / "b.s2p")
    write(tmp_path / "c.s3p")
    (tmp_path / "d.s2p").write_text("# Hz S RI R 50\n1 2 3 4\n")
    (tmp_path / "e.s2p").write_bytes(bytes(range(256)))
    (tmp_path / "f.s2p").symlink_to("missing")
    write(tmp_path / "more" / "B.s2p")
    write(tmp_path / ".hidden.s2p")
    write(tmp_path / ".git" / "g.s2p")
    kit = read_kit(tmp_path, Voice())
    assert list(kit.lines.columns) == [column.name for column in KIT_FILES.groups]
    assert [(part.name, part.kind) for part in kit.parts] == [("a_series_10nH", "C"), ("b", "L")]
    reasons = {
        "a_series_10nH.s2p": None,
        "b.csv": ("not-touchstone", {}),
        "b.s2p": None,
        "c.s3p": ("touchstone-too-many-ports", {"ports": 3}),
        "d.s2p": ("touchstone-point-width", {"line": 2}),
        "e.s2p": ("measured-line-not-numbers", {"line": 1}),
        "f.s2p": ("kit-not-a-file", {}),
        "more/B.s2p": ("kit-name-taken", {"file": "b.s2p"}),
    }
    assert kit.lines.file.tolist() == list(reasons)
    for line in kit.lines.itertuples():
        reason = reasons[line.file]
        assert says(line.left_out, reason[0], **reason[1]) if reason else not line.left_out
        assert bool(line.left_out) == np.isnan(line.value) == (line.label == "")
    assert len(kit.paths) == 7


def test_what_is_assumed_is_noted(tmp_path):
    write(tmp_path / "a.s2p", FORWARD)
    write(tmp_path / "b.s2p", SERIES_L.s[[0, 0, *range(31)]], hertz=np.r_[0, HERTZ[0], HERTZ])
    polar = np.abs(SERIES_L.s) + 1j * np.angle(SERIES_L.s, deg=True)
    write(tmp_path / "c.s2p", polar, header="", hertz=HERTZ / 1e9)
    lines = read_kit(tmp_path, Voice()).lines
    assert set(lines.label) == {"10 nH"}
    assert set(lines.from_hz) == {1e6}
    assert says(lines.note[0], "part-forward-only")
    assert says(lines.note[1], "part-dc-dropped")
    assert says(lines.note[1], "part-repeated-points", count=1)
    assert says(lines.note[2], "touchstone-no-option-line")


def test_a_doubt_follows_the_reason_in_the_runs_language(tmp_path):
    write(tmp_path / "a.s2p")
    (tmp_path / "b.s1p").write_text("1 0.5 90\n")
    (tmp_path / "c.s1p").write_text("# MHz\n1 0.5 90\n# GHz\n1 0.5 90\n")
    left_out = read_kit(tmp_path, Voice("es")).lines.left_out
    assert says(left_out[1], "part-too-few-points", "es", count=1)
    assert says(left_out[1], "touchstone-no-option-line", "es")
    assert says(left_out[2], "touchstone-several-measurements", "es", line=3)


def test_a_folder_with_no_part_is_refused(tmp_path, monkeypatch):
    assert refusal(tmp_path / "missing").code == "kit-not-a-folder"
    assert refusal(tmp_path).code == "kit-empty"
    write(tmp_path / "a.s2p")
    monkeypatch.setattr(limits, "TOUCHSTONE_BYTES", 100)
    assert says(refusal(tmp_path), "kit-without-parts", file="a.s2p")
    assert says(refusal(tmp_path), "measured-file-too-large")
    for number in range(2000):
        (tmp_path / str(number)).touch()
    assert says(refusal(tmp_path), "kit-too-large", most=2000)


def test_the_files_of_three_makers():
    lines = read_kit(real("s2p/mixed"), Voice()).lines
    assert lines.mounting.tolist() == ["series"] * 8 + ["shunt"] * 2
    inductances_nh = [100, 10, 100, 10, 10, 0.27, 9.8, 0.63]
    np.testing.assert_allclose(lines.value[:8] * 1e9, inductances_nh, rtol=0.02)
    np.testing.assert_allclose(lines.value[8:] * 1e12, [0.8, 1], atol=0.06)


def test_a_whole_series_of_inductors():
    parts = read_kit(real("s2p/coilcraft_0402CS"), Voice()).parts
    assert len(parts) == 48
    for part in parts:
        code = part.name.removeprefix("04CS")
        nominal_nh = float(code[1:]) * 10 if code[0] == "R" else float(code.replace("N", "."))
        assert part.value * 1e9 == pytest.approx(nominal_nh, rel=0.04)


def test_antennas_and_lines_are_left_out():
    assert refusal(real("touchstone")).code == "kit-without-parts"
