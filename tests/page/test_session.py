"""The page's state, with no browser. What it shows must be what the commands give."""

import asyncio
import shutil
from contextlib import contextmanager
from functools import wraps

import openpyxl
import pandas as pd
import pytest
import xlsxwriter

import zsheet
from page_support import label
from support import SAMPLES, says
from zsheet import limits
from zsheet.errors import ZsheetError
from zsheet.messages import page as words
from zsheet.messages.message import Option
from zsheet.page import downloads
from zsheet.page.given_files import FileUse
from zsheet.page.session import Session
from zsheet.page.worker import PageWorker
from zsheet_schemas.kinds import KINDS, flag_of


@pytest.fixture
def session(tmp_path, monkeypatch):
    """A session that works in this process, which is quicker to start."""

    async def run_here(_, function, *arguments):
        return function(*arguments)

    monkeypatch.setattr(PageWorker, "run", run_here)
    (tmp_path / "own").mkdir()
    return Session(tmp_path / "own")


def in_a_loop(test):
    @wraps(test)
    def run(session, **fixtures):
        async def started():
            session.start()
            await test(session, **fixtures)

        asyncio.run(started())

    return run


@contextmanager
def refused(code):
    with pytest.raises(ZsheetError) as refusal:
        yield
    assert refusal.value.code == code


async def answers(session):
    """The answers of the sheet in view by row number, once all work is done."""
    while tasks := asyncio.all_tasks() - {asyncio.current_task()}:
        await asyncio.gather(*tasks)
    assert session.solving.fault is None
    sheet = session.sheet
    return {row + 1: session.solving.answer_at(sheet, row) for row in sheet.positions}


async def give_text(session, path, text):
    path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    return await session.give([path])


async def give_workbook(session, path, lines, change=None):
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    if change:
        change(book.active)
    book.save(path)
    await session.give([path])


async def downloaded(session, write, *arguments):
    return (await session.download(write, *arguments)).path


async def full_results(session):
    return pd.read_excel(await downloaded(session, downloads.workbook, "full"), engine="calamine")


@pytest.mark.parametrize("name", [*KINDS, "mistakes"])
@in_a_loop
async def test_every_kind_of_sheet_shows_what_run_gives(session, name):
    await session.give([SAMPLES / f"{name}.xlsx"], FileUse.SHEET)
    shown = list((await answers(session)).values())
    frame = zsheet.run(SAMPLES / f"{name}.xlsx")[session.sheet.name]
    assert [each.status for each in shown] == frame.row_status.tolist()
    assert [" ".join(each.lines) for each in shown] == frame.row_message.tolist()
    session.new_sheet(KINDS.get(name, KINDS["design"]))
    assert {each.status for each in (await answers(session)).values()} == {"ok"}
    assert session.solving.pictures.figures


@pytest.mark.parametrize("row", ["50,50,6,,", "50,18-j42,,434 MHz,", "50,90,,140-150 MHz,best"])
@in_a_loop
async def test_each_alternative_gives_the_circuit_that_it_offered(session, tmp_path, row):
    await give_text(session, tmp_path / "one.csv", "Rg,RL,dB,frequency,network|" + row)
    await answers(session)
    offered = session.solving.alternatives
    assert len(offered) > 5
    session.select(9)
    for each in offered[:12]:
        session.selected_row = 1
        session.take(each)
        assert (await answers(session))[2].texts["built_circuit"] == each.circuit


@in_a_loop
async def test_only_given_files_are_read(session, tmp_path):
    load = tmp_path / "whip.s1p"
    load.write_text("# MHz S RI R 50\n140 0.3 0.2\n150 0.3 0.1\n")
    rows = f"50,,145 MHz,{load},|50,50,145 MHz,,series {load.with_suffix('.s2p')}"
    await give_text(session, tmp_path / "job.csv", "Rg,RL,frequency,load file,circuit|" + rows)
    assert all(
        says(each.lines[0], "page-file-not-given") for each in (await answers(session)).values()
    )
    frame = await full_results(session)
    assert all(says(each, "page-file-not-given") for each in frame.row_message)
    for flag in ("--stock x.csv", "--kit=.", "--SPICE out", "--scheduler x", "--report x.html"):
        with refused("page-option-refused"):
            session.set_options(other_options=flag)

    await session.give([load])
    assert (await answers(session))[2].status != "error"
    session.paste("50\t\t145 MHz\tolder/whip.s1p", None)
    assert says((await answers(session))[2].lines[0], "page-same-file-name", name="whip.s1p")


@in_a_loop
async def test_messages_follow_the_language_and_name_the_controls(session, tmp_path):
    await give_text(session, tmp_path / "job.csv", "left,right,drop|50,50,3")
    session.set_options(controls={"language": "es"})
    (notice,) = session.notices
    assert label(words.CONTROL(label=words.COLUMNS), "es") in label(notice, "es")

    listed = await give_text(session, tmp_path / "list.csv", "value,series,max error|5.3k,E24,1%")
    await session.give(listed, FileUse.SHEET)
    (line,) = (await answers(session))[2].lines
    assert label(words.CONTROL(label=words.PAIRS), "es") in line and "--pairs" not in line
    # A download is the command's file.
    assert "--pairs" in (await full_results(session)).row_message[0]


@pytest.mark.parametrize("name", [*words.COMMAND_ONLY, *words.BY_DOWNLOAD, "stock"])
def test_an_option_that_is_refused_is_never_advised_as_a_plain_flag(session, name):
    with refused("page-option-refused"):
        session.set_options(other_options=f"{flag_of(name)} x")
    assert label(Option(name)) != flag_of(name)


@in_a_loop
async def test_a_formula_that_an_edit_affects_has_no_old_value(session, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "job.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Rg", "RL", "dB"])
        for row in (1, 2):
            sheet.write_row(row, 0, [50, None, 6])
            sheet.write_formula(row, 1, f"=A{row + 1}", None, 50)
    await session.give([tmp_path / "job.xlsx"])
    session.type_cells({(1, 0): "75"})
    shown = await answers(session)
    assert says(shown[2].marks["RL"].message, "formula-without-value")
    assert shown[3].status == "ok"
    session.type_cells({(1, 1): "75"})
    assert (await answers(session))[2].status == "ok"
    filled = openpyxl.load_workbook(await downloaded(session, downloads.filled_copy, "short"))
    assert [cell.value for cell in filled.active["B"]] == ["RL", 75, "=A3"]


@in_a_loop
async def test_formats_and_merged_cells_do_not_change_what_is_typed(session, tmp_path):
    def change(sheet):
        sheet["D2"].number_format = "0%"
        sheet.merge_cells("A2:A3")

    lines = [["Rg", "RL", "dB", "tolerance"], [50, 50, 16, 0.01], [None, 50, 20]]
    await give_workbook(session, tmp_path / "job.xlsx", lines, change)
    session.type_cells({(1, 3): "5", (1, 0): "75"})
    shown = await answers(session)
    frame = await full_results(session)
    assert frame.Rg.tolist() == [75, 50] and frame.tolerance[0] == 5
    assert frame.built_circuit.tolist() == [each.texts["built_circuit"] for each in shown.values()]


@in_a_loop
async def test_a_csv_file_keeps_its_dialect_and_its_overlong_rows(session, tmp_path):
    await give_text(session, tmp_path / "job.csv", "Rg;RL;dB|50;50;3,5|50;50;3;5")
    session.add_column("qty")
    session.paste("75\t75\t1,5", (3, 0))
    assert [each.status for each in (await answers(session)).values()] == ["ok", "error", "ok"]
    session.type_cells({(2, 2): "3,5", (2, 3): ""})
    assert {each.status for each in (await answers(session)).values()} == {"ok"}
    filled = await downloaded(session, downloads.filled_copy, "short")
    assert filled.read_text(encoding="utf-8").splitlines()[3].startswith("75;75;1,5;")


@in_a_loop
async def test_a_paste_loses_nothing(session):
    with refused("paste-too-wide"):
        session.paste("1\t2\t3", (6, 6))
    assert session.paste("Z in\tZ out\tf (MHz)\r\n50\t200\t7\r\n", None)
    assert not session.paste('Z out\tZ in\tf (MHz)\tref\n100\t50\t14\t6" stub\n', (1, 0))
    assert session.sheet.texts.tolist() == [["50", "200", "7", ""], ["50", "100", "14", '6" stub']]
    assert not session.paste("Rg\tRL\n75\t300", None)
    assert session.sheet.texts[2].tolist() == ["75", "300", "", ""]
    session.undo()
    # Under the old header, 2.4 would be MHz.
    assert session.paste("Z in\tZ out\tf (GHz)\n50\t20\t2.4", None)
    session.undo()
    assert list(await answers(session)) == [2, 3]


@in_a_loop
async def test_a_sheet_with_no_rows_or_unknown_headers_can_be_mended(session, tmp_path):
    session.clear_rows(range(10))
    assert session.notices[0].code == "no-rows"
    session.paste("\t\t50\t50\t3", None)
    assert (await answers(session))[2].status == "ok"
    await give_text(session, tmp_path / "job.csv", "left,right,drop|50,50,3")
    assert session.notices[0].code == "no-table"
    for header, name in {"left": "Rg", "right": "RL", "drop": "dB"}.items():
        session.set_options(mapping={**session.inputs.mapping, header: name})
    assert (await answers(session))[2].status == "ok" and not session.notices


@in_a_loop
async def test_files_are_told_apart_or_asked_about(session, tmp_path, monkeypatch):
    listed = tmp_path / "list.csv"
    assert await give_text(session, listed, "Value,Qty|4k7,3|100R,2") == [listed]
    await session.give([shutil.copy(listed, tmp_path / "stock.csv")])
    await give_text(session, tmp_path / "vna.csv", "Frequency (MHz),R,X|7,30,-5|7.3,35,10")
    assert session.inputs.stock.name == "stock.csv" and list(session.inputs.files) == ["vna.csv"]
    with refused("page-two-sheets"):
        await session.give([SAMPLES / "design.csv", SAMPLES / "line.csv"])
    monkeypatch.setattr(limits, "PAGE_ROWS", 5)
    with refused("page-sheet-too-long"):
        await session.give([SAMPLES / "design.csv"])
    assert session.inputs.document.has_examples


@in_a_loop
async def test_a_downloaded_workbook_opens_again_and_takes_more_columns(session):
    before = await answers(session)
    await session.give([await downloaded(session, downloads.workbook, "short")])
    assert await answers(session) == before and len(session.sheet.columns) == 8
    session.add_column("series")
    session.type_cells({(1, session.sheet.columns[-1].place): "E12"})
    assert "39R" in (await answers(session))[2].texts["built_circuit"]
    frame = await full_results(session)
    assert "39R" in frame.built_circuit[0]
