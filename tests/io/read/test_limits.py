import io
import sys
import zipfile

import openpyxl
import pytest

import zsheet
from support import SAMPLES, command, says, sheet
from zsheet import limits

WORKBOOK = (SAMPLES / "design.xlsx").read_bytes()


def with_stray_cell(address):
    book, file = openpyxl.load_workbook(io.BytesIO(WORKBOOK)), io.BytesIO()
    book.active[address] = "x"
    book.save(file)
    return file.getvalue()


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in parts.items():
            package.writestr(name, content)
    return file.getvalue()


def changed_part(name, change):
    package = zipfile.ZipFile(io.BytesIO(WORKBOOK))
    return archive(
        {
            each: change(package.read(each)) if each.endswith(name) else package.read(each)
            for each in package.namelist()
        }
    )


ODS_WITH_A_FAR_CELL = """<c xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0">
<t:table t:name="s"><t:table-row t:number-rows-repeated="1000000">
<t:table-cell t:number-columns-repeated="900"><p>x</p></t:table-cell>
</t:table-row></t:table></c>"""

# Each file's content, and the code and arguments of its refusal.
FILES = [
    (lambda: b"", "input-empty", {}),
    (lambda: b"Rg,RL\n", "no-rows", {}),
    (lambda: bytes(range(256)) * 20, "input-not-text", {}),
    (lambda: WORKBOOK[: len(WORKBOOK) // 2], "workbook-damaged", {}),
    (lambda: changed_part("sheet1.xml", lambda xml: xml[:900] + b"<<"), "workbook-damaged", {}),
    (lambda: archive({"a.txt": "text"}), "workbook-damaged", {}),
    (
        lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        "workbook-has-password",
        {},
    ),
    (lambda: with_stray_cell("XFD1048576"), "input-sheet-too-wide", {"cell": "XFD1048576"}),
    (lambda: with_stray_cell("Z1048576"), "input-sheet-too-large", {"cell": "Z1048576"}),
    (
        lambda: archive({"content.xml": ODS_WITH_A_FAR_CELL, "META-INF/manifest.xml": ""}),
        "input-sheet-too-large",
        {"cell": "AHP1000000"},
    ),
    (
        lambda: changed_part("sheet1.xml", lambda xml: xml + b" " * 40_000_000),
        "workbook-unpacks-too-large",
        {},
    ),
    (lambda: b"Rg,RL" + b"," * 2000 + b"\n50,75\n", "row-too-wide", {"most": 1000}),
    (lambda: b"Rg,RL\n50,75" + b"\n" * 5_000_001, "csv-too-long", {"rows": 5_000_000}),
    (lambda: b'id,Rg,RL\n"a,50,75\nb,50,75\n', "unclosed-quote", {"row": 2}),
]


@pytest.mark.parametrize(("content", "code", "arguments"), FILES)
def test_a_file_that_cannot_be_read_gets_one_clear_line(content, code, arguments, tmp_path):
    path = tmp_path / "in.xlsx"
    path.write_bytes(content())
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(path)
    assert refusal.value.code == code and says(refusal.value, code, **arguments)
    assert str(refusal.value).startswith(str(path)) and "\n" not in str(refusal.value)


def test_a_file_too_large_is_refused_unread(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(SAMPLES / "design.csv")
    assert refusal.value.code == "input-too-large"


def test_too_many_monte_carlo_runs():
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(SAMPLES / "design.csv", monte_carlo=10**9)
    assert says(refusal.value, "option-not-a-count", most=1_000_000)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_control_characters_do_not_corrupt_a_file(suffix, tmp_path):
    texts = ["a\x00b\x07c\x1b[31m", "line\r\nbreak", "<&>]]>", "\ufffe\uffff", "_x0041_"]
    rows = sheet(*({"id": text, "Rg": 50, "RL": 75, text: 1} for text in texts))
    (path, *_) = zsheet.run(rows).save(tmp_path / f"out{suffix}")
    if suffix == ".xlsx":
        assert openpyxl.load_workbook(path)["design"].max_row == 6
    assert zsheet.run(path)["design"].id.tolist() == texts


@pytest.mark.skipif(sys.platform == "win32", reason="uses a limit on file size")
@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_a_write_that_fails_half_way_leaves_the_earlier_output(suffix, tmp_path):
    import resource

    output = tmp_path / f"out{suffix}"
    output.write_text("earlier")
    done = command(
        "run",
        SAMPLES / "design.csv",
        "-o",
        output,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert says(done.stderr, "not-written")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("name", "code"),
    [("missing/out.xlsx", "output-folder-missing"), ("out.pdf", "output-format-unknown")],
)
def test_an_output_that_cannot_be_written(name, code, tmp_path):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(SAMPLES / "design.csv").save(tmp_path / name)
    assert refusal.value.code == code
