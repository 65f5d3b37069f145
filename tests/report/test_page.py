import html
import json
import re

import openpyxl
import pandas as pd
import pytest

import zsheet
from support import SAMPLES, browse, says
from zsheet import limits
from zsheet.messages import report as words
from zsheet_schemas.column import LANGUAGES

EVIL = "<img src=x onerror=\"document.title='broken'\"></script>"
PROBE = """<script>
const meets = (a, b) =>
  a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
const found = { overlaps: [], clipped: [], images: document.images.length };
for (const svg of document.querySelectorAll("svg")) {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")]
    .map((each) => [each.textContent, each.getBoundingClientRect()]);
  labels.forEach(([name, box], at) => {
    if (box.left < frame.left - 1 || box.right > frame.right + 1) found.clipped.push(name);
    if (box.top < frame.top - 1 || box.bottom > frame.bottom + 1) found.clipped.push(name);
    for (const [other, its] of labels.slice(0, at))
      if (meets(box, its)) found.overlaps.push([name, other]);
  });
}
const table = document.querySelector("table.rows");
const shown = () => [...table.tBodies[0].rows]
  .filter((row) => !row.hidden).map((row) => row.cells[0].textContent);
table.querySelector("th").click();
table.querySelector("th").click();
found.sorted = shown();
const search = document.getElementById("search");
search.value = "LNA";
search.dispatchEvent(new Event("input"));
found.searched = shown();
document.body.textContent = JSON.stringify(found);
</script>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, book = (
        tmp_path_factory.mktemp("report"),
        openpyxl.load_workbook(SAMPLES / "networks.xlsx"),
    )
    circuit = (
        "series (1uH + 2R) || 100pF > shunt 5R + 1nF || 1k > shunt open-stub 2m 300-ohm twin lead"
    )
    book.active.append([EVIL, "given", "1234.5-j6789", 50, None, "10 MHz", *[None] * 11, circuit])
    book.active.append(["too little", "pi", 75, 50, 1])
    book.active.append(["nothing", None, 50, 50])
    book.active.append(["narrow", "lc-pi", 50, 60, None, "433.92 MHz", *[None] * 6, 3000])
    for name in ("transient", "resonator", "tdr"):
        page = book.create_sheet(name)
        for line in openpyxl.load_workbook(SAMPLES / f"{name}.xlsx").active.values:
            page.append(line)
    book.save(folder / "all.xlsx")
    for language in LANGUAGES:
        page = folder / f"{language}.html"
        zsheet.run(folder / "all.xlsx", report=page, pairs=True, language=language)
    return folder


def test_it_has_every_kind_of_picture_and_needs_nothing_else(folder):
    page = (folder / "en.html").read_text(encoding="utf-8")
    titles = " ".join(re.findall(r'aria-label="([^"]*)"', page))
    kinds = (
        words.SCHEMATIC,
        words.LOSS,
        words.RETURN_LOSS,
        words.SMITH_CHART,
        words.IDEAL_INPUT_CHANGE,
        words.STEP_ERROR,
        words.BOUNCES,
        words.VOLTAGE,
        words.FEED_IMPEDANCE,
    )
    assert all(says(titles, kind) for kind in kinds)
    assert says(
        " ".join(re.findall('<p class="error">(.*)', page)), "below-minimum-loss", least_db=5.72
    )
    assert "RC0603FR" in page and html.escape(EVIL) in page
    assert not re.search(r'(src|href)="[^#]|url\(|@import|\bnan\b', page)


@pytest.mark.parametrize("language", LANGUAGES)
def test_in_a_browser_no_labels_overlap_and_the_table_sorts_and_searches(
    folder, language, chromium, tmp_path
):
    report = folder / f"{language}.html"
    (probed := tmp_path / "probed.html").write_text(
        report.read_text(encoding="utf-8") + PROBE, encoding="utf-8"
    )
    dumped = browse(chromium, probed, tmp_path, "--dump-dom", "--window-size=1300,900")
    found = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dumped, re.DOTALL)[1]))
    assert (found["overlaps"], found["clipped"], found["images"]) == ([], [], 0)
    assert found["sorted"] == [str(row) for row in range(33, 1, -1)]
    assert found["searched"] == ["11"]


def test_past_its_limit_it_draws_the_rows_that_are_picked_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "REPORT_ROWS", 4)
    rows = pd.DataFrame({"id": [*"abcdefgh"], "Rg": 50, "RL": 75})
    for picked, drawn in ((None, "abcd"), ("h, 3-4", "bch")):
        zsheet.run(rows, report=tmp_path / "out.html", report_rows=picked)
        page = (tmp_path / "out.html").read_text(encoding="utf-8")
        assert "".join(re.findall(r"<h3>(\w) <small>", page)) == drawn
        warning = re.search('<p class="warning">(.*)', page)[1]
        assert says(warning, words.NOT_ALL_DRAWN, drawn=len(drawn), total=8)
    with pytest.raises(zsheet.ZsheetError) as refusal:
        zsheet.run(rows, report=tmp_path / "out.html", report_rows="z")
    assert refusal.value.code == "no-row-to-draw"
