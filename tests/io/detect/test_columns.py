"""Every column is read, passes through, or is a warning that names the --map to settle it."""

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import zsheet
from oracles import netlists, nodal
from support import CASES, codes, design, quick_command, run_text, says, sheet
from zsheet.core.wording import render
from zsheet.messages import running, sheets
from zsheet.messages.cells import unit_name
from zsheet.messages.common import DID_YOU_MEAN
from zsheet.messages.message import Option, Voice

SHEETS = CASES / "sheets"


def mapping(header, name):
    return Option("map", (header, name))


def read_as(result):
    return result["Columns read"].dropna(subset="read_as").set_index("header").read_as.to_dict()


@pytest.mark.parametrize(
    "header", ["Type", "Tipo", "Pad type", "Configuración", "attenuatorType", "Type (Pi/T)"]
)
def test_a_type_column_chooses_the_network(header, tmp_path):
    text = (SHEETS / "type-column.csv").read_text(encoding="utf-8").replace("Type", header)
    rows = run_text(tmp_path, text)["design"]
    assert rows.design.tolist() == ["pi", "t"] and (rows.row_status == "ok").all()
    # The published arms of 10 dB pads.
    assert rows.r1_ideal_ohm.tolist() == approx([96.25, 25.97], abs=0.01)


@pytest.mark.parametrize("first", ["", " "])
def test_a_column_is_not_empty_because_its_first_cell_is(first):
    rows = pd.DataFrame({"Rg": 50, "RL": 50, "dB": 6, "network": [first, "t"], "Type": "pi"})
    result = zsheet.run(rows)
    assert read_as(result)["network"] == "network"
    assert result["design"].design[1] == "t"


def test_x_and_max_swr_give_a_match_to_the_whole_load_judged_by_that_vswr():
    result = zsheet.run(SHEETS / "x-and-swr-columns.csv")
    row, parts = next(netlists(result))
    assert nodal(parts, 50, 30 - 20j, 7.1e6, built=False).zin == approx(50)
    assert row.built_vswr > 1.01 and not row.meets_spec
    assert says(row.row_message, "misses-vswr", vswr=1.015, wanted=1.01)
    assert "max SWR" in result["Problems"].column.tolist()


def test_one_impedance_gives_symmetric_pads():
    rows = zsheet.run(SHEETS / "one-impedance.csv")["design"]
    assert rows.design.tolist() == ["pi", "t", "t"]
    assert rows.r1_ideal_ohm.tolist() == approx([292.40, 12.82, 311.70], abs=0.01)
    assert rows.r3_ideal_ohm.tolist() == approx(rows.r1_ideal_ohm.tolist())


def test_one_column_of_losses_is_a_table_where_options_give_the_rest(tmp_path):
    row = zsheet.run(SHEETS / "only-attenuation.csv", rg=50, rl=50)["design"].iloc[0]
    assert [row.r1_ideal_ohm, row.r2_ideal_ohm] == approx([292.4, 17.6], abs=0.02)
    titled = run_text(tmp_path, "Our pads||Attenuation (dB),R1|3,292.4", impedance=50)["design"]
    assert titled.r1_ideal_ohm.tolist() == approx([292.4], abs=0.01)
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(SHEETS / "only-attenuation.csv")
    assert says(refusal.value, sheets.HEADERS_FOUND, option=mapping("HEADER", "RL"))
    assert not says(refusal.value, "main-column-wrong-unit")
    assert not says(refusal.value, "column-wrong-unit")


# Each is a sheet in a user's words, and the same in the columns' own names.
SAME_SHEETS = [
    ("Ref,Z entrada,Z salida,dB|A,75,50,10", "id,Rg,RL,dB|A,75,50,10"),
    ("Z entrada,Z salida,dB|kΩ,Ω,dB|1,50,30", "Rg,RL,dB|1000,50,30"),
    ("Input impedance,Output impedance,loss,f|75,50,9,1G", "Rg,RL,dB,f|75,50,9,1G"),
    ("Source Z (kΩ),Impedancia de carga,Wanted attenuation|1,1k,10", "Rg,RL,dB|1000,1000,10"),
    ("Antenna impedance,cable,frequency|30-j20,RG-58,7M", "RL,cable,f|30-j20,RG-58,7M"),
    ("Rg,Zant,Operating freq|50,30-j20,7 MHz", "Rg,RL,f|50,30-j20,7 MHz"),
    ("Rg,RL,MHz,Coax|50,100,145,RG213", "Rg,RL,f,line type|50,100,145 MHz,RG-213"),
    ("Rg,RL,f,Reactance (Ω)|50,30,7M,20", "Rg,RL,f|50,30+j20,7M"),
    ("Rg,RL,f,Xant|50,30,7M,-j20", "Rg,RL,f|50,30-j20,7M"),
    ("Rg,X,RL,X,f|50,10,30,20,7M", "Rg,RL,f|50+j10,30+j20,7M"),
    ("Rg,RL,Min freq (MHz),Max freq (MHz)|50,99,10,20", "Rg,RL,f low,f high|50,99,10M,20M"),
    ("Rg,RL,frequency|50,99,10-20 MHz", "Rg,RL,f low,f high|50,99,10M,20M"),
    ("Rg,RL,dB,Resistor series,Size|50,50,7,E24,0805", "Rg,RL,dB,series,package|50,50,7,E24,805"),
    ("Z0,dB|75,3", "Rg,RL,dB|75,75,3"),
    ("Impedance,RL,dB|75,50,9", "Rg,RL,dB|75,50,9"),
    # A VSWR of 1.222 is a return loss of 20 dB, and 1.065 one of 30 dB.
    ("Rg,RL,f1,f2,VSWRmax|50,200,1M,2M,1.0653:1", "Rg,RL,f1,f2,return loss|50,200,1M,2M,30"),
]


@pytest.mark.parametrize(("theirs", "ours"), SAME_SHEETS)
def test_a_column_is_read_where_its_words_and_cells_agree(theirs, ours, tmp_path):
    one, other = (run_text(tmp_path, text)["design"].iloc[0] for text in (theirs, ours))
    for name in ("design", "built_circuit", "row_status", "meets_spec"):
        assert one[name] == other[name]


@pytest.mark.parametrize(
    ("header", "cell", "name"),
    [
        ("Schaltung", "T", "network"),
        ("Design", "Tee", "network"),
        ("Type", "T simétrica", "network"),
        ("Pad type", "Brigded T", "network"),
        ("Match type", "open stub", "network"),
        ("Resistors", "E24 5%", "series"),
        ("S21", "-10 dB", "dB"),
        ("No. off", "4", "qty"),
        ("Preferred topology", "high-pass", "response"),
        ("Values", "E24", "series"),
        ("Where", "145 MHz", "frequency"),
        ("Band", "144-146 MHz", "frequency"),
        ("Operating frequency", "145", "frequency"),
        ("Leitung", "RG-58", "line type"),
        ("X", "-20", "XL"),
        ("Xc", "-20", "XL"),
        ("Other part (Ω)", "-20", "XL"),
        ("VSWR", "1.5", "max VSWR"),
        ("ROE", "1.5", "max VSWR"),
        ("Goal", "1.5:1", "max VSWR"),
        ("Drop (dB)", "10", "dB"),
        ("Rating", "5 W", "power"),
        ("Number of sections", "3", "sections"),
    ],
)
def test_a_column_that_may_be_an_input_names_the_map_that_settles_it(header, cell, name):
    rows = sheet({"Rg": 75, "RL": 50, header: cell}, {"Rg": 75, "RL": 50})
    result = zsheet.run(rows)
    assert result["design"].row_status.tolist() == ["warning", "ok"]
    (message,) = result["problems"].message
    read, ignore = mapping(header, name), mapping(header, "none")
    assert says(message, *codes(result), header=header, name=name, read=read, ignore=ignore)
    assert read_as(zsheet.run(rows, map={header: name}))[header] == name
    assert zsheet.run(rows, map=[f"{header}=none"])["problems"].empty


def test_the_users_own_columns_pass_through_quietly():
    own = {
        "Type": ["bench", "field"],
        "Priority": ["H", "L"],
        "Size": ["L", "M"],
        "Impedance": ["high", "low"],
        "X": [-12.5, 3],
        "Y": [30, -4],
        "Measured loss (dB)": [3.1, 6.2],
        "Measured VSWR": [1.1, 1.2],
        "Qty in stock": [4, 5],
        "Temp (°C)": [-40, 85],
        "Layer": ["T", "T"],
        "Drawer": ["E3", "E3"],
        "Job": [1206, 1206],
        "Price": [0.3, 0.2],
        "Notes": ["T was tried", "see 145 MHz board"],
        "Lead time (days)": [3, 4],
    }
    result = zsheet.run(pd.DataFrame({"Rg": 50, "RL": 50, "dB": [3, 6], **own}))
    assert result["problems"].empty and list(read_as(result)) == ["Rg", "RL", "dB"]
    assert result["Columns read"].header.tolist()[3:] == list(own)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (
            "Rg,RL,dB,Type|50,50,6,L|50,50,6,L|50,50,6,H|50,50,6,M",
            {"read": mapping("Type", "network")},
        ),
        ("Rg,RL,dB,Type|50,50,6,T|50,50,6,R|50,50,6,T", {"read": mapping("Type", "network")}),
        ("Impedance,Z2,dB|75,50,10", {"read": mapping("Z2", "RL")}),
        ("Impedance,dB,R input|50,10,96.2", {"read": mapping("R input", "Rg")}),
        ("Rg,RL,dB,Balanced|600,600,6,yes", {"remedy": sheets.FOR_BALANCE}),
        ("Rg,RL,f,BW (MHz)|50,5-j80,868M,60", {"remedy": sheets.FOR_BANDWIDTH}),
        ("Rg,RL,f,Phase (deg)|50,80,27M,-35", {"remedy": sheets.FOR_PHASE}),
        ("Rg,RL,Band|50,28,40m", {"remedy": sheets.FOR_BAND_NAME}),
        ("Z0,ZL,length,frequency,VF,X|50,30,2m,7M,1,-30", {"remedy": sheets.FOR_REACTANCE}),
        (
            "Rg,RL,dB,Type" + "|50,50,6,bench" * 2100 + "|50,50,6,T",
            {"read": mapping("Type", "network")},
        ),
    ],
    ids=lambda each: each[:30] if isinstance(each, str) else "",
)
def test_what_is_in_doubt_is_neither_read_nor_ok(text, advice, tmp_path):
    result = run_text(tmp_path, text)
    rows = next(iter(result.values()))
    assert (rows.row_status == "warning").all()
    code = "column-may-be-input" if "read" in advice else "column-in-other-form"
    assert says(rows.row_message.iloc[-1], code, **advice)
    assert sum(says(each, sheets.PASSED_IN_DOUBT) for each in result["Columns read"].reason) == 1


def test_a_placeholder_does_not_hide_a_column(tmp_path):
    rows = run_text(tmp_path, "Rg,RL,f,Reactance|50,30,7M,-20|50,30,7M,TBD")["design"]
    assert rows.row_status.tolist() == ["ok", "error"]
    assert rows.built_circuit[0] == design(Rg=50, RL="30-j20", f=7e6).built_circuit


@pytest.mark.parametrize("header", ["Freq (MHz) nominal", "MHz wanted by Bob", "Where in MHz"])
def test_a_mapped_header_has_its_unit_wherever_it_stands(header):
    rows = zsheet.run(sheet({"Rg": 50, "RL": 30, header: 7.1}), map={header: "f"})["design"]
    assert rows.built_circuit[0] == design(Rg=50, RL=30, f=7.1e6).built_circuit


def test_an_analysers_rs_and_xs_are_mapped_together(tmp_path):
    text = "Freq(MHz),Rs,Xs,Zmag|7.1,32,-15,35.3"
    with pytest.raises(zsheet.ZsheetError) as refusal:
        run_text(tmp_path, text)
    assert says(refusal.value, "missing-column", option=mapping("Rs", "RL"))
    assert not says(refusal.value, "column-may-be-input", header="Zmag")
    _, parts = next(netlists(run_text(tmp_path, text, map="Rs=RL", rg=50)))
    assert nodal(parts, 50, 32 - 15j, 7.1e6, built=False).zin == approx(50)


def test_a_new_spelling_never_takes_the_place_of_a_name(tmp_path):
    result = run_text(tmp_path, "Ref,name,Rg,Z entrada,RL,dB,network,Type|A,b,50,49.9,50,3,pi,T")
    assert list(read_as(result)) == ["name", "Rg", "RL", "dB", "network"]
    assert result["design"].row_status.tolist() == ["ok"]


def test_a_cell_that_does_not_fit_an_inferred_column_warns_its_row(tmp_path):
    rows = run_text(tmp_path, "Type,Rg,RL,dB|T,50,50,3|T,50,50,3|custom,50,50,3")["design"]
    assert rows.row_status.tolist() == ["ok", "ok", "warning"]
    assert rows.design.tolist() == ["t", "t", "pi"]
    assert says(rows.row_message[2], "cell-ignored")
    assert says(rows.row_message[2], "unknown-network", text="custom")


def test_a_doubt_is_still_told_to_a_row_that_fails_for_want_of_the_column(tmp_path):
    (message,) = run_text(tmp_path, "Rg,RL,network,Wo|50,99,butterworth,7 MHz")[
        "design"
    ].row_message
    assert says(message, "network-needs-frequency")
    assert says(message, "column-may-be-input", read=mapping("Wo", "frequency"))


def test_one_impedance_with_nothing_to_design_is_refused(tmp_path):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        run_text(tmp_path, "Impedance,frequency|30-j20,7 MHz")
    assert says(refusal.value, sheets.HEADERS_FOUND, option=mapping("Impedance", "RL"))
    rows = run_text(tmp_path, "Impedance,frequency,dB|200,7 MHz,|50,,3", rg=75)["design"]
    assert rows.row_status.tolist() == ["error", "ok"]
    assert rows.r1_ideal_ohm[1] == approx(292.4, abs=0.01)


def test_the_summary_and_check_say_what_was_read_as_what(tmp_path):
    path = tmp_path / "pads.csv"
    path.write_text("Our pads\nType,Rg,ZL,dB,Notes\nT,50,50,3,x\nTotal,,,3\n", encoding="utf-8")
    for verb in ("run", "check", "fill"):
        lines = quick_command(verb, path).stdout.splitlines()
        network, load = (
            running.READ_AS(header="Type", name="network"),
            running.READ_AS(header="ZL", name="RL"),
        )
        expected = [
            running.COLUMNS_READ(names=[network, "Rg", load, "dB"]),
            running.COLUMNS_PASSED(names="Notes"),
            running.ROWS_SET_ASIDE(count=2, rows="1, 4"),
        ]
        assert lines[1:4] == ["  " + render(each, Voice()) for each in expected]


def test_a_column_that_could_name_the_rows_is_offered_as_their_id(tmp_path):
    path = tmp_path / "pads.csv"
    path.write_text("Notes,Pad ID,Rg,RL,dB\nx,AT1,50,75,1\n", encoding="utf-8")
    told = quick_command("check", path).stdout
    assert says(told, running.LIKELY_ID, option=mapping("Pad ID", "id"))
    for target in ("id", "none"):
        told = quick_command("check", path, "--map", f"Pad ID={target}").stdout
        assert not says(told, running.LIKELY_ID)
        assert ("(AT1)" in told) == (target == "id")


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize(("verb", "word"), [("run", "designed"), ("fill", "filled")])
def test_map_takes_inputs_and_results_and_a_workbook_remembers_it(verb, word, language, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Z1 (kΩ)", "Z2", "Wanted", "Line", "Middle (kΩ)"])
    book.active.append([0.05, 50, 10, "east", None])
    book.save(tmp_path / "a.xlsx")
    pairs = ["Z1=Rg", "z2=rl", "Wanted=attenuation", "Line=none", "Middle=r2_ideal_ohm"]
    maps = [word for pair in pairs for word in ("--map", pair)] + ["--language", language]
    assert quick_command("check", tmp_path / "a.xlsx", *maps).exit_code == 0
    assert quick_command(verb, tmp_path / "a.xlsx", *maps).exit_code == 0

    book = openpyxl.load_workbook(tmp_path / f"a.{word}.xlsx")
    assert book.worksheets[0]["E2"].value == approx(0.07115, abs=1e-5)
    assert [line[1:4] for line in book["Columns read"].values][1:4] == [
        ("Z1 (kΩ)", "Rg", "kΩ"),
        ("Z2", "RL", "Ω"),
        ("Wanted", "dB", "dB"),
    ]
    book.worksheets[0]["C2"] = 6
    book.save(tmp_path / "b.xlsx")
    assert quick_command(verb, tmp_path / "b.xlsx").exit_code == 0
    again = openpyxl.load_workbook(tmp_path / f"b.{word}.xlsx")
    assert again.worksheets[0]["E2"].value == approx(0.03735, abs=1e-5)
    assert again["Problems"].max_row == 1


def test_a_workbook_saved_from_python_records_its_map_in_the_usual_words():
    rows = sheet({"Rg": 50, "Z2": 50, "dB": 3, "Line": "east", "Middle": None})
    result = zsheet.run(rows, map={"Z2": "RL", "Line": "none", "Middle": "r2_ohm"})
    # These words are part of the file's format.
    assert result["Columns read"].reason[[1, 3, 4]].tolist() == [
        "read, as --map says",
        "passed through, as --map says",
        "filled with this result, as its header or --map says",
    ]


@pytest.mark.parametrize(
    ("pair", "code", "arguments"),
    [
        (
            "Nots=id",
            "map-unknown-header",
            {"header": "Nots", "suggestion": DID_YOU_MEAN(name="Notes")},
        ),
        ("Notes=netwrk", "map-unknown-column", {"suggestion": DID_YOU_MEAN(name="network")}),
        ("Notes=p11", "map-wrong-kind", {"kind": "design", "name": "p11"}),
        ("Notes=r1_ohm", "map-column-not-empty", {"header": "Notes"}),
        ("Span (m)=frequency", "map-wrong-unit", {"unit": "m", "takes": unit_name("Hz")}),
        ("Notes", "map-not-a-pair", {"text": "Notes"}),
    ],
)
def test_a_map_that_cannot_be_followed_is_refused(pair, code, arguments, tmp_path):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        run_text(tmp_path, "Rg,RL,dB,Notes,Span (m)|50,50,3,x,2", map=pair)
    assert refusal.value.code == code and says(refusal.value, code, **arguments)


def test_fill_points_out_the_users_own_column_under_a_results_name(tmp_path):
    path = tmp_path / "pads.csv"
    path.write_text("Design,Rg,RL,dB\nT,50,50,3\n", encoding="utf-8")
    told = quick_command("fill", path).stdout
    assert says(told, "column-may-be-input", read=mapping("Design", "network"))
    quick_command("fill", path, "--map", "Design=network")
    filled = pd.read_csv(tmp_path / "pads.filled.csv")
    assert (filled.Design[0], filled.design[0]) == ("T", "t")
