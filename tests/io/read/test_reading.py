"""The same three rows, saved as people save them."""

import datetime

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import zsheet
from support import codes, convert, design, refusal, says, solve

HEADERS = ["id", "Rg", "RL", "dB", "frequency", "line type"]
ROWS = [
    ["007", 62.5, 1500, 30.25, None, None],
    ["año", 50, "25+j50", None, 14.2e6, "RG-58"],
    ["c", 75, 50, None, None, None],
]
CLEAN = (
    "id,Rg,RL,dB,frequency,line type\n"
    "007,62.5,1500,30.25,,\naño,50,25+j50,,14.2 MHz,RG-58\nc,75,50,,,\n"
)
SPANISH = "nombre;Rg;Rc;atenuación;frecuencia;tipo de línea\n"
SPANISH += "007;62,5;1.500;30,25;;\naño;50;25+j50;;14,2 MHz;RG-58\nc;75;50;;;\n"


def results(source, **options):
    rows = zsheet.run(source, **options)["design"]
    return rows.iloc[:, 0].tolist(), rows.loc[:, "row_status":].to_csv(float_format="%.12g")


@pytest.fixture(scope="module")
def expected():
    return results(pd.DataFrame(ROWS, columns=HEADERS))


def saved(tmp_path, content, name="in.csv"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return tmp_path / name


def workbook(tmp_path, *rows, change=None):
    book = openpyxl.Workbook()
    for row in rows or (HEADERS, *ROWS):
        book.active.append(row)
    if change:
        change(book.active)
    book.save(tmp_path / "in.xlsx")
    return tmp_path / "in.xlsx"


TEXTS = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "spanish": SPANISH.encode("cp1252"),
    "quoted decimal commas": CLEAN.replace("62.5", '"62,5"')
    .replace("30.25", '"30,25"')
    .replace("14.2 MHz", '"14,2 MHz"'),
    "thousands": CLEAN.replace("1500", '"1,500"'),
    "title and notes": "Pads for the kit\nRg,50\n\n"
    + CLEAN
    + "\nChecked on the bench\nTotal,187.5\n",
    "empty rows and columns": CLEAN.replace("\naño", "\n,,\n \naño")
    .replace("id,", "id,,")
    .replace("7,", "7,,")
    .replace("o,5", "o,,5")
    .replace("c,7", "c,,7"),
    "units in headers": CLEAN.replace(
        "Rg,RL,dB,frequency", "SOURCE [Ω],Load_Ohm,Attenuation (dB),Frequency (MHz)"
    ).replace(" MHz,", ","),
    "row of units": CLEAN.replace("type\n", "type\n,Ω,[ohm],dB,(MHz),\n").replace(" MHz,", ","),
    "zin and zout": CLEAN.replace("Rg,RL", "Zin,Zout"),
    "odd characters": CLEAN.replace("14.2 MHz", "14.2\u00a0mhz")
    .replace("25+j50", "25 + 50i")
    .replace("1500", "1k5\u2126"),
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_files(name, tmp_path, expected):
    assert results(saved(tmp_path, TEXTS[name])) == expected


@pytest.mark.parametrize("target", ["xlsx", "xlsm", "xls", "ods"])
def test_workbooks_as_libreoffice_saves_them(target, tmp_path, soffice, expected):
    def decorate(page):
        page.append(["errors", 50, 50, "=1/0", None, None, 0.05])
        page.append(["date", datetime.date(2026, 2, 1), 50])
        page.append(["percent", 50, None, "=2*3", None, None, 0.05])
        page.append(["merged", 50, None, 6])
        page["G1"], page["G7"].number_format, page["C7"] = "tolerance", "0%", 50
        page.merge_cells("C7:C8")
        page.parent.create_sheet("old").append(HEADERS)
        page.parent["old"].sheet_state = "hidden"

    result = zsheet.run(convert(soffice, workbook(tmp_path, change=decorate), target, tmp_path))
    rows = result["design"]
    assert results(rows.iloc[:3, :6]) == expected
    assert rows.row_status[3:].tolist() == ["error", "error", "ok", "ok"]
    assert says(rows.row_message[3], "spreadsheet-error", text="#DIV/0!")
    assert says(rows.row_message[4], "cell-is-date")
    assert result["parts"].groupby("id").tolerance_pct.first()[["percent", "merged"]].tolist() == [
        5,
        1,
    ]
    assert says(result["problems"].message[0], "hidden-sheet", sheet="old")


def test_the_content_decides_and_not_the_extension(tmp_path, expected):
    assert results(saved(tmp_path, CLEAN, "text.xlsx")) == expected
    assert results(saved(tmp_path, workbook(tmp_path).read_bytes(), "book.csv")) == expected


def test_a_formula_without_a_saved_value_is_never_a_default(tmp_path):
    row = zsheet.run(workbook(tmp_path, ["Rg", "RL", "dB"], [75, 50, "=5*2"]))["design"].iloc[0]
    assert (row.row_status, row.dB) == ("error", "=5*2")
    assert says(row.row_message, "formula-without-value")


def test_titles_notes_and_other_sheets_are_not_lost(tmp_path, expected):
    def decorate(page):
        page.merge_cells("B1:F1")
        page.parent.create_sheet("BOM").append(["mine", 1])

    source = workbook(
        tmp_path,
        [None, "Kit"],
        [],
        *([None, *row] for row in (HEADERS, *ROWS)),
        [],
        [None, "A note"],
        change=decorate,
    )
    result = zsheet.run(source)
    assert results(source) == expected and result["parts"].row.unique().tolist() == [4, 5, 6]
    book = openpyxl.load_workbook(result.save(tmp_path / "out.xlsx")[0])
    assert list(book["BOM (input)"].values) == [("mine", 1)]
    assert list(book["Remarks"].values)[1:] == [("Sheet", 1, "Kit"), ("Sheet", 8, "A note")]


@pytest.mark.parametrize(
    ("text", "as_point", "as_comma"),
    [("Rg;RL\n50;1.500\n", 1.5, 1500), ('Rg,RL\n50,"1,500"\n', 1500, 1.5)],
)
def test_a_lone_number_that_could_be_either_is_not_guessed(tmp_path, text, as_point, as_comma):
    source = saved(tmp_path, text)
    assert codes(zsheet.run(source)) == ["ambiguous-decimal-mark"]
    for mark, load in ((".", as_point), (",", as_comma)):
        assert (
            zsheet.run(source, decimal=mark)["design"].min_loss_db[0]
            == design(Rg=50, RL=load).min_loss_db
        )


def test_an_unquoted_decimal_comma_fails_its_row(tmp_path):
    rows = zsheet.run(saved(tmp_path, "Rg,RL,dB,frequency\n50,50,3,\n50,50,3,5,\n"))["design"]
    assert rows.row_status.tolist() == ["ok", "error"]
    assert says(rows.row_message[1], "more-cells-than-headers")


def test_doubtful_headers_are_pointed_out():
    assert says(
        design(Rg=50, RL=200, frequncy=1e8).row_message, "column-misspelt", name="frequency"
    )
    told = refusal(**{"Rg": 50, "RL": 200, "frequency (Ω)": 1e8})
    assert says(told, "main-column-wrong-unit", unit="Ω", name="frequency")
    told = solve(Rg=50, RL=75, tolerence=5)["problems"].message[0]
    assert says(told, "column-misspelt", name="tolerance")
    assert design(Rg=50, RL=50, dB=10, Δ_L="−10 %").delta1_re == approx(-0.0104712)


def test_duplicate_headers(tmp_path):
    with pytest.raises(zsheet.ZsheetError) as refused:
        zsheet.run(saved(tmp_path, "Rg,RL,load\n50,75,100\n"))
    assert says(refused.value, "duplicate-headers", headers=["'RL'", "'load'"], name="RL")
    result = zsheet.run(saved(tmp_path, "note,Rg,RL,note\na,50,75,b\n"))
    header, row = openpyxl.load_workbook(result.save(tmp_path / "out.xlsx")[0])["design"].values
    assert (header[:4], row[:4]) == (("note", "Rg", "RL", "note"), ("a", 50, 75, "b"))


@pytest.mark.parametrize(
    ("cells", "code", "arguments"),
    [
        ({"dB": "-10 dB"}, "gain-taken-as-loss", {"loss": 10, "unit": "dB"}),
        ({"frequency": 145, "line_type": "RG-58"}, "frequency-low-for-line", {"hertz": 145}),
        ({"dB": 10, "tolerance": 0.01}, "percent-in-doubt", {"meant": 1}),
        ({"max_delta1": 5}, "percent-in-doubt", {"meant": 5, "sign": "%"}),
    ],
)
def test_likely_slips_are_warnings(cells, code, arguments):
    row = design(Rg=50, RL=75, **cells)
    assert row.row_status == "warning" and says(row.row_message, code, **arguments)


def test_a_refusal_of_several_sheets_is_whole_in_spanish(tmp_path):
    def add_another(page):
        page.parent.create_sheet("other").append(["Rg", "RL", "load"])

    source = workbook(tmp_path, ["Rg", "dB"], [50, 3], change=add_another)
    with pytest.raises(zsheet.ZsheetError) as refused:
        zsheet.run(source, language="es")
    for code in ("sheet-skipped", "missing-column", "sheet-not-solved", "duplicate-headers"):
        assert says(refused.value, code, "es") and not says(refused.value, code)


def test_names_of_networks():
    assert [
        design(Rg=50, RL=50, dB=3, network=name).design for name in ("Pi", "π", "Tee", "Bridged T")
    ] == ["pi", "pi", "t", "bridged-t"]
