import csv
import datetime

import openpyxl
import pandas as pd
import pytest

import zsheet
from support import SAMPLES, convert, refused, sheet
from zsheet.io.write import save


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    path = tmp_path_factory.mktemp("output") / "out.xlsx"
    zsheet.run(SAMPLES / "mistakes.csv").save(path)
    return path


def test_the_workbook_is_ready_to_send(workbook):
    book = openpyxl.load_workbook(workbook)
    assert book.sheetnames == ["design", "Parts", "BOM", "Problems", "Sensitivity", "Columns read"]
    page = book["design"]
    column = {cell.value: cell.column_letter for cell in page[1]}
    assert (page.freeze_panes, page.auto_filter.ref) == ("B2", page.dimensions)
    assert page["A1"].fill.fgColor != page[f"{column['row_status']}1"].fill.fgColor
    assert page[f"{column['built_loss_db']}2"].number_format == "0.000"
    assert page[f"{column['Rg']}2"].value == 50
    colours = {
        page[f"{column['row_status']}{row}"].value: page[f"A{row}"].fill.fgColor.rgb
        for row in range(2, 10)
    }
    assert len(set(colours.values())) == len(colours) == 3


def test_libreoffice_reads_what_was_computed(workbook, soffice, tmp_path):
    seen = pd.read_excel(convert(soffice, workbook, "xlsx", tmp_path), engine="openpyxl")
    computed = zsheet.run(SAMPLES / "mistakes.csv")["design"]
    assert list(seen) == list(computed)
    assert seen.built_loss_db.tolist() == pytest.approx(
        computed.built_loss_db.tolist(), nan_ok=True
    )


def test_a_sheet_of_pads_has_no_columns_for_other_networks():
    names = list(zsheet.run(sheet({"Rg": 50, "RL": 50, "dB": 3}))["design"])
    assert names[:5] == ["Rg", "RL", "dB", "row_status", "design"]
    assert not [
        name for name in names if name.startswith(("stub", "line", "l1", "c1", "solutions"))
    ]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_users_cells_come_back_as_typed_and_text_stays_text(tmp_path, suffix):
    typed = ["007", "NA", "=1+1", "@cmd", "-2+3", "+5", 'a "b", c\nd', "'=quoted", "Ω"]
    rows = sheet(*({"id": text, "Rg": 50, "RL": 50, "dB": 3, "design": text} for text in typed))
    (path, *_) = zsheet.run(rows).save(tmp_path / f"out{suffix}")
    again = zsheet.run(path)["design"]
    assert again["id"].tolist() == again["design (input)"].tolist() == typed
    if suffix == ".csv":
        with path.open(encoding="utf-8", newline="") as file:
            assert [line[0] for line in csv.reader(file)][3:7] == ["'=1+1", "'@cmd", "'-2+3", "+5"]
    else:
        assert {
            cell.data_type for page in openpyxl.load_workbook(path) for row in page for cell in row
        } <= {*"snb"}


def test_any_kind_of_cell_in_a_frame_can_be_saved(tmp_path):
    odd = [
        datetime.date(2026, 1, 2),
        1 + 2j,
        float("inf"),
        True,
        None,
        "a\x00\x1bb",
        [1],
        pd.Timestamp("2026-01-02", tz="UTC"),
    ]
    rows = pd.DataFrame(
        {"Rg": 50, "RL": 25 + 50j, "f": 1e8, "odd": odd, 7: pd.Categorical(["x"] * 8)},
        index=[5] * 8,
    )
    for name in ("out.xlsx", "out.csv"):
        again = zsheet.run(zsheet.run(rows).save(tmp_path / name)[0])["design"]
        assert again.row_status.tolist() == ["ok"] * 8
        assert again["7"].tolist() == ["x"] * 8


def test_csv_keeps_its_separator_and_decimal_mark(tmp_path):
    (tmp_path / "in.csv").write_text("id;Rg;RL;dB\na;62,5;62,5;0,06\n")
    result = zsheet.run(tmp_path / "in.csv")
    written = result.save(tmp_path / "out.csv")
    assert [path.name for path in written] == [
        "out.csv",
        "out.parts.csv",
        "out.bom.csv",
        "out.problems.csv",
    ]
    back = pd.read_csv(written[0], sep=";", decimal=",").iloc[0]
    assert (back.Rg, back.r1_ideal_ohm) == pytest.approx(
        (62.5, result["design"].r1_ideal_ohm[0]), rel=1e-15
    )
    assert back.ideal_loss_db == pytest.approx(0.06)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_output_is_a_valid_input(tmp_path, suffix):
    first = zsheet.run(SAMPLES / "mistakes.csv").save(tmp_path / f"first{suffix}")[0]
    second = zsheet.run(first).save(tmp_path / f"second{suffix}")[0]
    if suffix == ".csv":
        assert first.read_bytes() == second.read_bytes()
    else:
        one, other = (
            pd.read_excel(path, sheet_name=None, engine="openpyxl") for path in (first, second)
        )
        assert list(one) == list(other)
        for name in one:
            pd.testing.assert_frame_equal(one[name], other[name])


@pytest.mark.parametrize(("source", "target"), [("a.csv", "a.csv"), ("a.parts.csv", "a.csv")])
def test_the_input_is_never_overwritten(tmp_path, source, target):
    (tmp_path / source).write_text("Rg,RL\n75,50\n")
    with refused("output-is-input"):
        zsheet.run(tmp_path / source).save(tmp_path / target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["Rg,RL\n75,50\n"]


@pytest.mark.parametrize(
    ("fault", "seen"),
    [(KeyboardInterrupt, KeyboardInterrupt), (OSError(28, "full"), zsheet.ZsheetError)],
)
def test_output_appears_whole_or_not_at_all(tmp_path, monkeypatch, fault, seen):
    def fail_on_the_bom(pieces, file, *_, **__):
        file.write(b"half")
        if "used_by" in next(iter(pieces)):
            raise fault

    (tmp_path / "out.csv").write_text("earlier")
    monkeypatch.setattr(save, "write_csv", fail_on_the_bom)
    with pytest.raises(seen):
        zsheet.run(SAMPLES / "design.csv").save(tmp_path / "out.csv")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
