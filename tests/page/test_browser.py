"""The page in Chromium."""

import re
import shutil
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect

from page_support import LAPTOP, Tab, label, open_browser, saved, served
from support import SAMPLES, design, quick_command
from zsheet.messages import page as words


@pytest.fixture(scope="module")
def browser(chromium):
    with open_browser(chromium) as opened:
        yield opened


@pytest.fixture
def tab(browser):
    with served() as (url, _):
        opened = Tab(browser, url)
        yield opened
        assert opened.faults == []
        assert all(each.startswith((url, "data:", "blob:")) for each in opened.requests)
        opened.page.context.close()


def parts_of(path):
    """A workbook's parts, but for the one with the time at which it was made."""
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist() if "docProps" not in name}


def test_typing_mending_and_taking_an_alternative_need_only_the_keyboard(tab):
    keys = tab.page.keyboard
    tab.counts(count=5, ok=5)
    expect(tab.page.locator(".charts svg")).to_have_count(3)
    for _ in range(5):
        keys.press("ArrowDown")
    tab.type("mine", "pi", "50", "5o", "10")
    expect(tab.cell(7, "RL")).to_have_class(re.compile("bad-cell"))
    # Enter went back to the column at which the typing began.
    expect(tab.cell(8, "id")).to_be_focused()
    keys.press("ArrowUp")
    tab.says(".row-message.error", "not-a-number", text="5o")
    tab.shows(".row-message.error", "RL")

    for _ in range(3):
        keys.press("ArrowRight")
    tab.type("50")
    expect(tab.result(7, "built_circuit")).to_have_text(re.compile("shunt 9.*series 7"))
    expect(tab.cell(7, "RL")).not_to_have_class(re.compile("bad-cell"))
    keys.press("ArrowUp")
    tab.shows(".charts", "Δ1")
    tab.shows(".schematics", "R3")

    offered = tab.page.locator(".alternative .circuit").first.inner_text()
    keys.press("Escape")
    keys.press("Enter")
    expect(tab.cell(7, "network")).to_have_text("t")
    expect(tab.result(7, "built_circuit")).to_have_text(offered)
    keys.press("Control+z")
    expect(tab.cell(7, "network")).to_have_text("pi")

    tab.page.get_by_label(label(words.SERIES)).click()
    tab.page.get_by_role("option", name="E12", exact=True).click()
    tab.page.get_by_label(label(words.LANGUAGE)).click()
    tab.page.get_by_role("option", name="Español").click()
    tab.says(".download", words.DOWNLOAD, "es")
    tab.page.reload()
    expect(tab.cell(7, "id")).to_have_text("mine")
    in_e12 = design(Rg=50, RL=50, dB=10, series="E12").built_circuit
    expect(tab.result(7, "built_circuit")).to_have_text(in_e12)
    tab.shows(".row-title", label(words.ROW_NUMBER(number=7), "es") + ": mine")
    size = tab.page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]")
    assert size == list(LAPTOP.values())


def test_pasted_rows_are_solved_and_stay_text(tab, tmp_path):
    names = ["<img src=x onerror=alert(1)>", "=1+1", "${zsheet}`", "007", *"abcdef"]
    tab.cell(7, "id").click()
    tab.paste([name, "t", 75, 75, loss] for loss, name in enumerate(names, 3))
    tab.counts(count=15, ok=15)
    tab.shows(".row-title", names[0])
    tab.page.reload()
    for row, name in enumerate(names[:4], 7):
        expect(tab.cell(row, "id")).to_have_text(name)
    assert tab.page.locator("img").count() == 0

    tab.paste([["dB", "RL", "Rg", "power"], [20, 50, 50, "0.1 W"]])
    tab.counts(count=16, ok=16)
    sheet = openpyxl.load_workbook(tab.download(words.SHORT_WORKBOOK, tmp_path))["design"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][6:16]] == [(x, "s") for x in names]
    assert [cell.value for cell in sheet[17]][2:9] == [50, 50, 20, None, None, None, "0.1 W"]
    tab.says(".told", words.HAS_EXAMPLES)


def test_keys_and_files_do_as_in_a_spreadsheet(tab, tmp_path):
    keys = tab.page.keyboard
    tab.cell(3, "RL").click()
    for key in ("Shift+ArrowDown", "Delete"):
        keys.press(key)
    tab.counts(error=2)
    expect(tab.cell(4, "Rg")).to_have_text("600")
    for key in ("Control+Home", "ArrowLeft", "Control+c"):
        keys.press(key)
    assert "37.4R" in tab.page.evaluate("navigator.clipboard.readText()")
    for key in ("Control+End", "ArrowDown", "Home", "Control+v"):
        keys.press(key)
    expect(tab.result(7, "built_circuit")).to_contain_text("37.4R")

    tab.page.get_by_role("button", name=label(words.COLUMNS)).click()
    tab.page.get_by_label(label(words.ADD_COLUMN)).press_sequentially("power")
    keys.press("Enter")
    expect(tab.cell(2, "power")).to_be_visible()
    (tmp_path / "whip.s1p").write_text("# MHz S RI R 50\n140 0.3 0.2\n150 0.3 0.1\n")
    tab.drop(tmp_path / "whip.s1p")
    tab.says(".told", words.NAME_THE_FILE, name="whip.s1p")
    expect(tab.cell(2, "load file")).to_be_visible()


def test_a_dropped_workbook_downloads_as_the_commands_write_it(tab, tmp_path):
    source, stock, load = (tmp_path / name for name in ("job.xlsx", "drawer.csv", "whip.s1p"))
    book = openpyxl.Workbook()
    for line in (
        ["Bench pads"],
        ["Ref", "Z in", "Z out", "dB", "frequency", "load file", "Series R"],
        ["A1", 50, 50, 6],
        ["A2", 200, 100, 3],
        ["A3", 50, None, None, "145 MHz", "whip.s1p"],
    ):
        book.active.append(line)
    book.save(source)
    stock.write_text("Value,Qty\n150R,50\n39R,20\n100R,9\n470R,9\n180R,9\n")
    load.write_text("# MHz S RI R 50\n140 0.3 0.2\n150 0.3 0.1\n")
    tab.drop(source, stock)
    tab.says(".files", words.STOCK, name="drawer.csv")
    expect(tab.result(3, "built_circuit")).to_have_text("shunt 150R > series 39R > shunt 150R")
    tab.cell(5, "load file").click()
    tab.says(".row-message", "page-file-not-given", name="whip.s1p")
    tab.drop(load)
    tab.counts(error=1)
    tab.says(".alternatives", words.SOLUTION, number=2)
    tab.cell(4, "dB").hover()
    tab.says(".ag-tooltip", "below-minimum-loss", least_db=7.66)
    tab.cell(4, "dB").click()
    tab.type("12")
    tab.page.get_by_label(label(words.BUILDS)).fill("10")
    tab.page.get_by_role("checkbox", name=label(words.PAIRS)).click()
    tab.counts(error=0)

    book.active["D4"] = 12
    book.save(source)
    options = ["--stock", stock, "--builds", 10, "--pairs"]
    quick_command(
        "run", source, *options, "--bom-format", "mouser", "--report", tmp_path / "job.html"
    )
    quick_command("fill", source, *options, "--view", "short")
    workbook = tab.download(words.FULL_WORKBOOK, tmp_path)
    assert parts_of(workbook) == parts_of(tmp_path / workbook.name)
    for item in (words.REPORT, words.ORDER(name="Mouser")):
        path = tab.download(item, tmp_path)
        assert path.read_bytes() == (tmp_path / path.name).read_bytes()
    filled = tab.download(words.SHORT_COPY, tmp_path)
    ours, theirs = (
        {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
        for path in (filled, tmp_path / filled.name)
    )
    assert ours == theirs and ours["Sheet"][2][6] == "39 ∥ 470"

    tab.choose(words.DOWNLOAD, words.TABLE)
    losses = tab.page.get_by_label(label(words.LOSSES))
    losses.fill("6..3")
    tab.page.keyboard.press("Enter")
    tab.says(".told", "table-bad-item", option=label(words.CONTROL(label=words.LOSSES)))
    losses.fill("3,6")
    with tab.page.expect_download() as coming:
        tab.page.keyboard.press("Enter")
    quick_command("table", "--db", "3,6", "--pairs", "-o", tmp_path / "table.xlsx")
    assert parts_of(saved(coming.value, tmp_path)) == parts_of(tmp_path / "table.xlsx")


def test_long_work_shows_progress_and_can_be_stopped(tab, tmp_path):
    source = tmp_path / "slow.csv"
    rows = (f"50,{100 + each}-j80,140-150 MHz,best\n" for each in range(3000))
    source.write_text("Rg,RL,frequency,network\n" + "".join(rows))
    tab.drop(source)
    tab.says(".progress", words.SOLVING, total="3,000")
    tab.page.get_by_role("button", name=label(words.STOP)).click()
    tab.says(".progress", words.STOPPED)
    tab.page.get_by_role("button", name=label(words.UNDO)).click()
    tab.counts(count=5, ok=5)
    expect(tab.page.locator(".progress")).to_be_hidden()


def test_the_file_given_is_opened_and_left_as_it_was(browser, tmp_path):
    source = shutil.copy(SAMPLES / "design.xlsx", tmp_path)
    with served(source) as (url, _):
        tab = Tab(browser, url)
        tab.cell(2, "dB").click()
        tab.type("20")
        expect(tab.result(2, "built_circuit")).to_have_text(re.compile("series 24"))
        assert tab.download(words.FULL_COPY, tmp_path).name == "design.filled.xlsx"
        tab.page.context.close()
    assert sorted(each.name for each in tmp_path.iterdir()) == ["design.xlsx", "downloads"]
    assert (tmp_path / "design.xlsx").read_bytes() == (SAMPLES / "design.xlsx").read_bytes()
