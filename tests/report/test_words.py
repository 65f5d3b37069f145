import html
import re

import pytest

import zsheet
from support import says, sheet
from zsheet.messages import report as words

VALUES = words.VALUES.text.en
ROWS = (
    {"id": "bench", "Rg": 50, "RL": 50, "dB": 6},
    {"id": "buffer", "network": "t", "Rg": 50, "RL": 200, "max delta1": "5%"},
    {"id": "whip", "Rg": 50, "RL": "32-j21", "frequency": 145e6, "line type": "RG-213"},
    {"id": "studio", "network": "h", "Rg": 600, "RL": 600, "dB": 20},
    {"id": "steps", "network": "binary", "Rg": 50, "RL": 50, "step": 1, "steps": 3},
    {"id": "too little", "Rg": 75, "RL": 50, "dB": 1},
)


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("words")
    for language in ("en", "es"):
        zsheet.run(sheet(*ROWS), report=folder / f"{language}.html", language=language)
    return {path.stem: path.read_text(encoding="utf-8") for path in folder.iterdir()}


def shown(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def lines_of(page, style):
    table = re.search(f'<table class="{style}">.*?</table>', page, re.DOTALL)[0]
    headers, *lines = (
        [shown(cell) for cell in re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", line)]
        for line in table.split("</tr>")[:-1]
    )
    return [dict(zip(headers, line, strict=True)) for line in lines]


def test_the_overview_has_the_values_under_words(pages):
    bench, _, whip, studio, _, failed = lines_of(pages["en"], "rows")
    assert bench[VALUES] == "Series R 37.4 Ω Shunt R 150 Ω"
    assert (bench["Loss as built (dB)"], bench["Network used"]) == ("6.01", "pi")
    assert whip[VALUES] == "shunt short-stub 0.4725m RG-213 > line 0.2553m RG-213"
    assert whip["frequency"] == "145000000"
    assert f"Ω {words.IN_EACH_WIRE.text.en}" in studio[VALUES]
    assert says(failed[VALUES], "below-minimum-loss", least_db=5.72)


def test_delta1_is_in_percent_as_built_beside_the_ideal(pages):
    buffer = lines_of(pages["en"], "rows")[1][VALUES]
    near, far, across = map(float, re.findall(r"([\d.]+) Ω", buffer)[:3])
    open_ohm, shorted_ohm = near + across, near + across * far / (across + far)
    (line,) = lines_of(pages["en"], "limits")
    assert (line[words.ROW.text.en], line[words.INPUT_LIMIT.text.en]) == ("3: buffer", "5")
    assert float(line["Ideal Δ1, load open (%)"]) == 5
    largest_pct = 100 * max(abs(each / 50 - 1) for each in (open_ohm, shorted_ohm))
    assert float(line["Largest Δ1 as built (%)"]) == pytest.approx(largest_pct, abs=0.005)
    legend = re.search(r'<svg class="listed".*?</svg>', pages["en"])[0]
    assert re.findall(r">\d: (\w+)<", legend) == ["bench", "buffer", "studio", "steps"]
    assert pages["en"].count(words.BUILT_FROM_RG.text.en) == 1


def test_no_figure_has_more_digits_than_mean_something(pages):
    text = shown(re.sub(r"<(style|script)>.*?</\1>", "", pages["en"], flags=re.DOTALL))
    # The edges of a band have up to six.
    assert not re.findall(r"\d\.\d{6,}|\d{2}\.\d{4,}(?! .?Hz)|\de[+-]\d", text)


def test_in_spanish_no_label_of_a_picture_is_english(pages):
    english, spanish = (set(re.findall(r">([^<]+)</text>", pages[each])) for each in ("en", "es"))
    common_words = set(re.findall("[a-z]{4,}", " ".join(english & spanish)))
    assert common_words == {"ideal", "line", "bench", "buffer", "studio", "steps"}
    assert '<html lang="es">' in pages["es"] and words.BILL_OF_MATERIALS.text.es in pages["es"]
    _, buffer, *_, failed = (each[words.VALUES.text.es] for each in lines_of(pages["es"], "rows"))
    assert buffer.startswith("R serie") and words.AT_INPUT.text.es in buffer
    assert says(failed, "below-minimum-loss", "es", least_db=5.72)


def test_a_level_pad_is_not_drawn_with_its_load_for_a_generator(tmp_path):
    row = {"network": "level-pad", "Rg": 150, "RL": 1500, "dB": 20}
    zsheet.run(sheet(row), report=tmp_path / "page.html")
    text = shown((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert f"{words.GENERATOR.text.en} {words.ANY_IMPEDANCE.text.en}" in text
    assert f"{words.LOAD.text.en} 1.5 kΩ" in text
