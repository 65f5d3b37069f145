"""`--language es`, from end to end: on the command line, in Python, and in the files written."""

import os
import re

import openpyxl
import pandas as pd
import pytest

import zsheet
from support import ROOT, SAMPLES, command, quick_command, refused, says, sheet
from zsheet.messages import running, writing
from zsheet.messages.report import TALLY
from zsheet_schemas import tables

MISTAKES = SAMPLES / "mistakes.csv"
PAD = sheet({"Rg": 50, "RL": 50, "dB": 6})
# None is a word in Spanish, nor in the name of a column or a choice.
ENGLISH = re.compile(r"\b(the|is|are|and|or|of|to|with|not|rows?|note|warning|wrote|read)\b", re.I)


def test_the_summary_of_the_mistakes_has_no_english(tmp_path):
    output = tmp_path / "out.csv"
    options = ("--language", "es", "--consolidate", "--bom-format", "mouser", "--map", "id=none")
    said = quick_command("run", MISTAKES, "-o", output, *options).stdout
    assert says(said, TALLY, "es", count=8, error=4)
    for line in (running.COLUMNS_READ, running.ERROR_LINE, running.WARNING_LINE, running.WROTE):
        assert says(said, line, "es")
    assert says(said, running.NOTE_LINE, "es", text=running.BOM_INCOMPLETE(count=4))
    assert says(said, running.ROW, "es", number=3) and says(said, "map-not-stored", "es")
    assert not ENGLISH.findall(said.replace(str(tmp_path), ""))


def test_python_gives_the_same_codes_and_statuses_with_spanish_texts():
    english, spanish = (zsheet.run(MISTAKES, language=each) for each in ("en", "es"))
    for table, columns in {"design": ["row_status"], "Problems": ["severity", "code"]}.items():
        pd.testing.assert_frame_equal(spanish[table][columns], english[table][columns])
    for problem in spanish["Problems"].itertuples():
        assert says(problem.message, problem.code, "es")
    assert says(spanish["BOM"].note[0], "bom-incomplete", "es", count=4)
    assert not ENGLISH.findall(
        " ".join([*spanish["design"].row_message, *spanish["BOM"].note.dropna()])
    )


def test_the_notes_on_cables_and_listed_parts_are_in_spanish():
    match = {"Rg": 50, "RL": 200, "frequency": 145e6}
    rows = sheet(
        match | {"line type": "RG-58", "network": "shunt-stub"},
        match | {"network": "lc", "real parts": "yes"},
    )
    notes = " ".join(zsheet.run(rows, language="es")["BOM"].note.dropna())
    assert says(notes, running.PIECES_TO_CUT, "es") and says(notes, running.NUMBER_LISTED, "es")
    assert not ENGLISH.findall(notes)


@pytest.mark.parametrize("name", ["rf_families.csv", "chip_resistors.csv"])
def test_every_note_on_a_family_of_parts_has_its_spanish(name):
    families = pd.read_csv(ROOT / "batch" / "zsheet" / "parts" / "data" / name)
    assert families.note.notna().equals(families.note_es.notna())


@pytest.mark.parametrize(
    ("line", "code", "named"),
    [
        ("run gone.csv --language es", "input-not-found", "gone.csv"),
        ("check in.csv --builds 0 --language=ES", "option-not-a-count", "--builds"),
        ("fill in.csv --language es --series E7", "option-value-unreadable", "--series"),
        ("run in.csv --language es --serie E24", "bad-command-line", "--serie"),
        ("run --language es", "bad-command-line", "INPUT"),
        ("template -o in.csv --language es", "template-exists", "--force"),
        ("table -o in.pdf --language es", "output-format-unknown", "in.pdf"),
    ],
)
def test_a_command_is_refused_in_spanish_by_its_flags(line, code, named, tmp_path):
    PAD.to_csv(tmp_path / "in.csv", index=False)
    done = command(*line.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert says(done.stderr, code, "es") and named in done.stderr


@pytest.mark.parametrize(("arguments", "status"), [([MISTAKES], 1), (["--help"], 0)])
def test_the_exit_status_does_not_depend_on_the_language(arguments, status):
    assert command("check", *arguments, "--language", "es").returncode == status


@pytest.mark.parametrize(
    ("options", "code", "named"),
    [
        ({"builds": 0}, "option-not-a-count", "builds="),
        ({"series": "E7"}, "option-value-unreadable", "series="),
        ({"serie": "E24"}, "unknown-option", "series"),
        ({"stock": "gone.csv"}, "input-not-found", "gone.csv"),
    ],
)
def test_python_is_refused_in_spanish_by_its_keywords(options, code, named):
    with refused(code, "es") as refusal:
        zsheet.run(PAD, **options, language="es")
    assert named in str(refusal.value) and "--" not in str(refusal.value)


def test_a_console_of_ascii_drops_only_the_accents():
    plain = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = command("run", "año.csv", "--language=es", env=plain)
    assert "ano.csv" in done.stderr


def test_saving_is_refused_in_the_language_of_the_run(tmp_path):
    with refused("output-folder-missing", "es"):
        zsheet.run(PAD, language="es").save(tmp_path / "missing" / "out.xlsx")


def test_a_spanish_template_runs_without_a_note(tmp_path):
    path = tmp_path / "blank.xlsx"
    quick_command("template", "-o", path, "--language", "es")
    assert says(openpyxl.load_workbook(path)["Guide"]["A1"].value, writing.GUIDE_TITLE, "es")
    assert "Guide" not in quick_command("check", path).stdout


@pytest.mark.parametrize("view", ["full", "short"])
@pytest.mark.parametrize("name", ["run", "fill"])
def test_a_workbook_written_in_spanish_is_read_again_whole(name, view, tmp_path):
    def written(source, target, *options):
        said = quick_command(name, source, "-o", tmp_path / target, "--view", view, *options).stdout
        assert not says(said, "fill-kept-cells")
        return pd.read_excel(tmp_path / target, sheet_name=None, engine="openpyxl")

    first = written(SAMPLES / "mistakes.xlsx", "en.xlsx")
    written(SAMPLES / "mistakes.xlsx", "es.xlsx", "--language", "es")
    again = written(tmp_path / "es.xlsx", "again.xlsx")
    assert list(again) == list(first)
    for table in set(first) - {tables.COLUMNS_READ.name}:
        pd.testing.assert_frame_equal(again[table], first[table])
