"""What `zsheet table` writes: its figures, its pages, its order, and its rows for programs."""

import contextlib
import re

import openpyxl
import pandas as pd
import pytest

import oracles
import zsheet
from support import convert, quick_command, says
from zsheet.messages import running
from zsheet.messages import table as words
from zsheet.messages.message import Option
from zsheet.table import pages

E24 = {
    10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91
}  # fmt: skip
# A column's width is counted in digits of the workbook's font, which have 7 pixels in Calibri 11.
CALIBRI_DIGIT_PT = 5.25


def make(folder, arguments, name="table.xlsx"):
    """The file, and what was printed."""
    result = quick_command("table", *arguments.split(), "-o", folder / name)
    assert result.exit_code == 0
    return folder / name, result.stdout


def blocks(path):
    """Each block's lines by its title. A line has its cells by group and header."""
    found = {}
    for sheet in openpyxl.load_workbook(path):
        rows = list(sheet.iter_rows())
        for top, row in enumerate(rows):
            if row[0].font.sz != 14:
                continue
            group = ""
            keys = []
            for above, header in zip(rows[top + 2], rows[top + 3], strict=True):
                group = above.value or group
                keys.append((group, " ".join(header.value.split())))
            lines = found.setdefault(row[0].value, [])
            for line in rows[top + 4 :]:
                if all(cell.value is None for cell in line):
                    break
                lines.append(dict(zip(keys, line, strict=True)))
    return found


def ohms(cell):
    """A resistor's value, or that of a pair that is spelled out."""
    if not isinstance(cell.value, str):
        return cell.value
    first, sign, second = cell.value.split()
    a, b = float(first), float(second)
    return {"+": a + b, "∥": a * b / (a + b)}[sign]


def netlist(network, line, group):
    """The circuit that a reader would solder from a line, by the words under its title."""

    def arm(role, end=""):
        return ohms(line.get((group, f"{role} R {end} (Ω)")) or line[group, f"{role} R (Ω)"])

    first, last = arm("Series", "in"), arm("Series", "out")
    near, far = arm("Shunt", "in"), arm("Shunt", "out")
    tee = [("in", "m", first), ("m", "0", near), ("m", "out", last)]
    series_first = [("in", "out", first), ("out", "0", far)]
    wires = [("in", "out", first), ("in_n", "out_n", first)]
    resistors = {
        "pi": [("in", "0", near), *series_first],
        "t": tee,
        "o": [*wires, ("in", "in_n", near), ("out", "out_n", far)],
        "h": [
            ("in", "m", first), ("in_n", "n", first), ("m", "n", near),
            ("m", "out", last), ("n", "out_n", last),
        ],
        "bridged-t": [*tee, ("in", "out", arm("Bridge"))] if network == "bridged-t" else [],
        "lattice": [*wires, ("in", "out_n", near), ("in_n", "out", near)],
        "l-series": series_first,
        "level-pad": series_first,
        "min-loss": series_first,
        "l-shunt": [("in", "0", near), ("in", "out", first)],
    }[network]  # fmt: skip
    return [
        {"kind": "R", "node1": a, "node2": b, "value": ohm, "ideal": ohm}
        for a, b, ohm in resistors
        if ohm is not None
    ]


def assert_line_is_true(network, line, rg, rl, series=("E24", "E96")):
    """Hold a line's figures and marks to nodal analysis of its own values."""
    wanted_db = (line.get(("", "dB")) or line["", "Loss (dB)"]).value
    parts = netlist(network, line, "Ideal")
    ideal = oracles.nodal(parts, rg, rl)
    assert ideal.loss_db == pytest.approx(wanted_db, abs=1e-4)
    assert ideal.zin == pytest.approx(rg, rel=1e-4)
    for header, load in (("Δ1 shorted (%)", 1e-7), ("Δ1 open (%)", 1e12)):
        percent = 100 * (oracles.nodal(parts, rg, load).zin.real / rg - 1)
        assert line["Ideal", header].value == pytest.approx(percent, rel=1e-3)

    for name in series:
        parts = netlist(network, line, name)
        built = oracles.nodal(parts, rg, rl)
        return_loss_db = built.return_loss_db
        if not network.startswith(("l-", "level")):
            backward = oracles.nodal(parts, rl, rg, backward=True)
            return_loss_db = min(return_loss_db, backward.return_loss_db)
        loss, match = line[name, "Loss (dB)"], line[name, "Return loss (dB)"]
        assert loss.value == pytest.approx(built.loss_db, abs=1e-6)
        assert min(match.value, 120) == pytest.approx(min(return_loss_db, 120), abs=1e-4)
        assert ('"*"' in loss.number_format) == (abs(built.loss_db - wanted_db) > 0.1)
        assert ('"*"' in match.number_format) == (return_loss_db < 30)


@pytest.fixture(scope="module")
def classic(tmp_path_factory):
    """The table that the command writes by itself, and what it printed."""
    folder = tmp_path_factory.mktemp("classic")
    with contextlib.chdir(folder):
        done = quick_command("table")
    assert (done.exit_code, done.stderr) == (0, "")
    assert [path.name for path in folder.iterdir()] == ["table.xlsx"]
    return folder / "table.xlsx", done.stdout


@pytest.fixture(scope="module")
def classic_blocks(classic):
    return blocks(classic[0])


@pytest.fixture(scope="module")
def office_folder(tmp_path_factory):
    """One for all conversions, as LibreOffice is slow to make its profile."""
    return tmp_path_factory.mktemp("office")


def test_the_classic_table_is_true_line_by_line(classic_blocks):
    assert len(classic_blocks) == 6
    for network in ("Pi", "T"):
        for z0 in (50, 75, 600):
            lines = classic_blocks[f"{network} pad, {z0} Ω"]
            assert [line["", "dB"].value for line in lines] == list(range(1, 41))
            for line in lines:
                assert_line_is_true(network.lower(), line, z0, z0)
                for header in ("Series R (Ω)", "Shunt R (Ω)"):
                    mantissa = f"{line['E24', header].value:e}".partition("e")[0]
                    assert round(10 * float(mantissa), 3) in E24


@pytest.mark.parametrize(
    ("title", "loss_db", "series_ohm", "shunt_ohm"),
    [
        # Microwaves101's attenuator calculator.
        ("Pi pad, 50 Ω", 1, 5.77, 869.55),
        ("T pad, 50 Ω", 1, 2.88, 433.34),
        # "T-Section Attenuator", at vias.org/feee.
        ("T pad, 50 Ω", 10, 25.97, 35.14),
        # The manual at microwavesoftware.com, "T/Pi Pads".
        ("T pad, 50 Ω", 3, 8.550, 141.926),
    ],
)
def test_published_values(classic_blocks, title, loss_db, series_ohm, shunt_ohm):
    line = classic_blocks[title][loss_db - 1]
    assert line["Ideal", "Series R (Ω)"].value == pytest.approx(series_ohm, abs=0.005)
    assert line["Ideal", "Shunt R (Ω)"].value == pytest.approx(shunt_ohm, abs=0.005)


def test_it_is_quiet(classic, classic_blocks):
    printed = classic[1].splitlines()
    assert len(printed) <= 6
    assert says(printed[2], words.SERIES_TALLY, series="E96", good=240, count=240)
    cells = [cell for lines in classic_blocks.values() for line in lines for cell in line.values()]
    assert {cell.data_type for cell in cells} == {"n"}
    assert {cell.fill.fill_type for cell in cells} == {None}


def test_the_digits_that_are_shown(classic, soffice, office_folder):
    text = convert(soffice, classic[0], "csv:Text - txt - csv (StarCalc):44,34,76", office_folder)
    lines = [line.replace(" ", "") for line in text.read_text(encoding="utf-8").splitlines()]
    assert next(line for line in lines if line.startswith("1,")).startswith("1,5.769,869.5,-88.5,")
    twenty = next(line for line in lines if line.startswith("20,"))
    assert twenty.startswith("20,247.5,61.11,-1.98,2.02,270,68,19.88*,25.8*,")


@pytest.mark.parametrize(("paper", "paper_pt"), [(1, 612), (9, 595)], ids=["Letter", "A4"])
def test_each_block_prints_on_one_page(classic, soffice, office_folder, tmp_path, paper, paper_pt):
    """The sheets are printed at the scale that fits them to the page's width in Calibri.

    LibreOffice would take that scale from whichever font stands in for Calibri here.
    """
    book = openpyxl.load_workbook(classic[0])
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage and not sheet.page_setup.fitToHeight
        columns = sheet.column_dimensions.values()
        digits = sum(each.width * (each.max - each.min + 1) for each in columns)
        room_pt = paper_pt - 72 * (sheet.page_margins.left + sheet.page_margins.right)
        sheet.sheet_properties.pageSetUpPr.fitToPage = False
        sheet.page_setup.scale = min(100, int(100 * room_pt / (digits * CALIBRI_DIGIT_PT)))
        sheet.page_setup.paperSize = paper
        # At a fixed scale, a wide font would put the last columns on pages of their own.
        for each in columns:
            each.width /= 2
    book.save(tmp_path / "t.xlsx")
    pdf = convert(soffice, tmp_path / "t.xlsx", "pdf", office_folder).read_bytes()
    widths_pt = re.findall(rb"/Type\s*/Page\b.*?/MediaBox\s*\[\s*0 0 (\d+)", pdf, re.DOTALL)
    assert list(map(int, widths_pt)) == [paper_pt] * 6


def test_short_blocks_share_a_page_and_long_ones_are_cut_evenly():
    blocks = [range(3), range(3, 6), range(6, 46), range(46, 147)]
    found = pages.paginate(blocks, page_pt=600, head_pt=100, line_pt=10)
    assert [[len(piece.lines) for piece in page] for page in found] == [
        [3, 3], [40], [34], [34], [33]
    ]  # fmt: skip


def test_a_long_block_has_its_title_and_legend_on_each_page(tmp_path):
    path, _ = make(tmp_path, "--network pi --z0 50 --db 0.5..40 step 0.5")
    found = blocks(path)
    first, second = found
    assert first == "Pi pad, 50 Ω" and says(second, words.CONTINUED, title=first)
    losses = [line["", "dB"].value for lines in found.values() for line in lines]
    assert losses == [half / 2 for half in range(1, 81)]
    sheet = openpyxl.load_workbook(path).active
    (page_end,) = (each.id for each in sheet.row_breaks.brk)
    assert sheet.cell(page_end, 1).value.endswith("--z0 50 --db '0.5..40 step 0.5'")
    assert sheet.cell(page_end + 1, 1).value == second


@pytest.mark.parametrize(
    ("networks", "rg", "rl"),
    [
        ("pi,t,o,h,bridged-t,lattice,l-series,l-shunt,level-pad", 50, 50),
        ("pi,t,o,h,l-series,l-shunt,min-loss", 75, 50),
        ("pi,t,o,h", 50, 75),
    ],
)
def test_every_pad_with_pairs_is_true(tmp_path, networks, rg, rl):
    # At 5.71948 dB, the least between 75 and 50 Ω, one arm is left out.
    losses = "5.71948,6,14,20,31"
    path, _ = make(tmp_path, f"--network {networks} --rg {rg} --rl {rl} --db {losses} --pairs")
    found = blocks(path)
    for network, lines in zip(networks.split(","), found.values(), strict=True):
        assert len(lines) == (1 if network == "min-loss" else 5)
        has_lost_an_arm = rg != rl and network in ("t", "h")
        for line in lines[has_lost_an_arm:]:
            assert_line_is_true(network, line, rg, rl)
    cells = [cell for lines in found.values() for line in lines for cell in line.values()]
    assert any("∥" in str(cell.value) for cell in cells)


@pytest.mark.parametrize(("rg", "rl"), [(75, 50), (50, 75)])
def test_a_tee_at_the_least_loss_keeps_the_arm_at_the_higher_impedance(tmp_path, rg, rl):
    path, _ = make(tmp_path, f"--network t --rg {rg} --rl {rl} --db 5.71948,10")
    ((line, _),) = blocks(path).values()
    for group, ohm in (("Ideal", pytest.approx(43.30, abs=0.005)), ("E96", 43.2)):
        arms = [line[group, f"Series R {end} (Ω)"].value for end in ("in", "out")]
        assert arms == ([ohm, None] if rg > rl else [None, ohm])


def test_what_cannot_be_built_is_a_remark(tmp_path):
    path, printed = make(tmp_path, "--network pi,lattice --rg 75 --rl 50,75 --db 0,5,6,45")
    remarks = {
        title: [[cell.value for cell in line.values() if cell.value is not None] for line in lines]
        for title, lines in blocks(path).items()
    }
    loss_db, remark = remarks["Pi pad, 75 Ω to 50 Ω"][1]
    assert loss_db == 5 and says(remark, words.BELOW_LEAST, least=5.72)
    assert remarks["Pi pad, 75 Ω"][0] == [0, words.NO_PARTS.text.en]
    assert remarks["Lattice pad, 75 Ω to 50 Ω"] == [[words.NEEDS_EQUAL_ENDS.text.en]]
    marked = ['"†"' in line["", "dB"].number_format for line in blocks(path)["Pi pad, 75 Ω"]]
    assert marked == [False, False, False, True]
    assert says(printed, words.LINES_BELOW_LEAST, count=2)
    assert not says(printed, running.WARNING_LINE)


def test_a_tiny_resistor_is_marked_and_explained(tmp_path):
    path, printed = make(tmp_path, "--network t --z0 8 --db 1,6 --pairs")
    marks = ['"‡"' in line["", "dB"].number_format for line in blocks(path)["T pad, 8 Ω"]]
    assert marks == [True, False]
    assert any(str(cell.value)[0] == "‡" for cell in openpyxl.load_workbook(path).active["A"])
    assert says(printed, words.LINES_WITH_EXTREME_PART, count=1)


def test_one_series_has_delta1_as_built(tmp_path):
    path, _ = make(tmp_path, "--network pi --z0 50 --db 20 --series E24")
    (line,) = blocks(path)["Pi pad, 50 Ω"]
    parts = netlist("pi", line, "E24")
    nominal, opened = (oracles.nodal(parts, 50, load).zin.real for load in (50, 1e12))
    assert line["E24", "Δ1 open (%)"].value == pytest.approx(100 * (opened / nominal - 1), rel=1e-6)


def test_in_spanish(tmp_path):
    path, _ = make(tmp_path, "--network t --rg 75 --rl 50 --db 3,6 --language es")
    first, second = blocks(path)["Atenuador en T, de 75 Ω a 50 Ω"]
    assert says(first["Ideal", "R serie entrada (Ω)"].value, words.BELOW_LEAST, "es")
    assert second["Ideal", "R paralelo (Ω)"].value == pytest.approx(81.97, abs=0.005)


def test_one_series_is_ordered(tmp_path):
    order = "--builds 10 --spares 10 --bom-format mouser --package 0805 --tolerance 5 --excel-csv"
    path, printed = make(tmp_path, f"--network pi --z0 50 --db 3,6 --series E24 {order}")
    wanted = {}
    for line in blocks(path)["Pi pad, 50 Ω"]:
        wanted |= {line["E24", "Series R (Ω)"].value: 11, line["E24", "Shunt R (Ω)"].value: 22}
    assert openpyxl.load_workbook(path).sheetnames == ["Pi pad", "BOM"]
    bom = pd.read_excel(path, "BOM", engine="openpyxl")
    assert dict(zip(bom.value, bom.order_quantity, strict=True)) == wanted
    assert bom.mpn.str.startswith("RC0805J").all()
    text = (tmp_path / "table.mouser.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeff") and all(mpn in text for mpn in bom.mpn)
    assert says(printed, words.ORDER, builds=10, count=2, spares=words.WITH_SPARES(percent=10))


@pytest.mark.parametrize("name", ["table.xlsx", "table.csv"])
def test_several_series_are_not_ordered(tmp_path, name):
    _, printed = make(tmp_path, "--db 3 --builds 5 --bom-format digikey", name)
    options = [Option("builds"), Option("bom_format")]
    assert says(printed, "table-no-order", options=options, example=Option("series", "E96"))
    assert not [*tmp_path.glob("*.bom.*"), *tmp_path.glob("*.digikey.*")]
    if name.endswith("xlsx"):
        assert openpyxl.load_workbook(tmp_path / name).sheetnames == ["Pi pad", "T pad"]


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_other_formats_are_what_run_writes(tmp_path, suffix):
    make(tmp_path, "--Rg 75 --RL=50 --db 3 --db 6.5, 20 --network pi t --pairs", f"table.{suffix}")
    rows = [
        (f"{network}-75-50-{loss_db}dB-{series}", network, 75, 50, loss_db, series)
        for network in ("pi", "t")
        for loss_db in (3, 6.5, 20)
        for series in ("E24", "E96")
    ]
    typed = pd.DataFrame(rows, columns=["id", "network", "Rg", "RL", "dB", "series"])
    written = zsheet.run(typed, pairs=True).save(tmp_path / f"run.{suffix}")
    assert len(written) == 4
    for path in written:
        own = path.with_name(path.name.replace("run", "table"))
        if suffix == "csv":
            assert own.read_bytes() == path.read_bytes()
        else:
            expected = pd.read_parquet(path)
            pd.testing.assert_frame_equal(pd.read_parquet(own), expected, check_dtype=False)


def test_printed_rows_are_apart_from_the_summary():
    result = quick_command("table", "--network", "min-loss", "--series", "E96", "-o", "-")
    header, *rows = result.stdout.splitlines()
    assert header.startswith("id,network,Rg,RL,series,") and len(rows) == 5
    assert says(result.stderr.splitlines()[0], words.TABLE_WITHOUT_LOSSES, networks=["min-loss"])
    assert says(result.stderr, words.UNEQUAL_ENDS, rg="75 Ω", rl="50 Ω")


@pytest.mark.parametrize(
    "arguments", ["--db 3", "--network min-loss --language es", "--db 3 --series E96 --builds 2"]
)
def test_the_workbook_is_not_taken_for_requirements(tmp_path, arguments):
    path, _ = make(tmp_path, arguments)
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(path)
    assert refusal.value.code == "finished-table"
