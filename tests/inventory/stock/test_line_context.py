"""What stands beside a value is heeded, and every column is accounted for."""

import pandas as pd
import pytest

import zsheet
from support import says, sheet
from zsheet.engine.open_book import read_book
from zsheet.messages import stock as messages
from zsheet.options import Options

OUT = "left out"


@pytest.fixture
def read(tmp_path):
    def read(text):
        path = tmp_path / "stock.csv"
        path.write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        return read_book(sheet({"Rg": 50, "RL": 50, "dB": 10}), Options(stock=path)).stock

    return read


def warnings_of(stock):
    return [notice.message for notice in stock.notices if notice.severity == "warning"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Part,Value / R_LED,330 / Rin,150 / Rs,37.4 / Rsh1,150 / Cload,22p",
         ["330 Ω", "150 Ω", "37.4 Ω", "150 Ω", "22 pF"]),
        ("Ref,Value / Rfb,499 / RL1,12 / RJ45,8 / Relay,12", ["499 Ω", OUT, OUT, OUT]),
        ("Name,Value / input shunt,150 / LED resistor,330 / filter cap,10nF / Fan,12",
         ["150 Ω", "330 Ω", "10 nF", OUT]),
        ("Value,Comment / 330R,LED / 3000K,LED", ["330 Ω", OUT]),
        ("Value / 10k (Bob's) / 150 (Bob's) / 1k matched pair / 2k MRS25 / 100E",
         ["10 kΩ", "150 Ω", "1 kΩ", "2 kΩ", "100 Ω"]),
        ("Value / 1k / 10k B3950 / 100k audio taper / 2M patch / 5KG / 4R7M", ["1 kΩ", *[OUT] * 5]),
        ("Value,Prefix,Unit,Qty / 47,k,Ohm,1 / 10,n,F,1 / 68,,Ohm,1", ["47 kΩ", "10 nF", "68 Ω"]),
        ("Unit,Multiplier,Value / Ohm,k,47 / H,u,10", ["47 kΩ", "10 µH"]),
        ("47,k,Ohm,1 / 10,n,F,1", ["47 kΩ", "10 nF"]),
        ("Prefix,Value / R1,150 / C1,10n", ["150 Ω", "10 nF"]),
        ("Value,Qty,Notes / 47,10,pF / 150,2,inductor / 150,2,ohm / 1k,2,relay",
         [OUT, OUT, "150 Ω", "1 kΩ"]),
        ("Value,Qty,Family / 47,1,k / 10M,1,crystal / 16M,1,Hz / 10k,1,pot / 10n,1,capacitor",
         [OUT, OUT, OUT, OUT, "10 nF"]),
        ("Value,Qty,Shelf / 150,2,K", ["150 Ω"]),
        ("Value,Status / 100R,DNP / 75R,DNP on rev B / 1k,active", [OUT, OUT, "1 kΩ"]),
        ("Resistors / 10k / Crystals / 10M / 16M / Attenuators / 1M",
         ["10 kΩ", OUT, OUT, OUT, OUT, "1 MΩ"]),
        ("Value,Unit / 10M,Hz / 10M,ohm", [OUT, "10 MΩ"]),
        ("Value,Qty / 104,5 / 103,3 / 102,1 / 499,1 / 100nF,2", [OUT, OUT, OUT, "499 Ω", "100 nF"]),
        ("555 / 741 / 4017 / 221 / 600 / 10k", [OUT, OUT, OUT, "221 Ω", "600 Ω", "10 kΩ"]),
        ("96 / 292", ["96 Ω", "292 Ω"]),
        ("Value / 100R / 5 100R / 4 700R", ["100 Ω", OUT, "4.7 kΩ"]),
    ],
)  # fmt: skip
def test_a_line_is_read_as_what_it_is_or_left_out(read, text, expected):
    assert read(text).lines.label.fillna(OUT).tolist() == expected


def test_a_letter_after_a_value_is_its_tolerance(read):
    lines = read("Value / 2K2J / 4K7F / 100RG / 6K8K / 22pJ").lines
    assert lines.label.tolist() == ["2.2 kΩ", "4.7 kΩ", "100 Ω", "6.8 kΩ", "22 pF"]
    assert lines.tolerance_pct.tolist() == [5, 1, 2, 10, 5]


@pytest.mark.parametrize("header", ["Package (metric)", "Metric size", "Case code (mm)"])
def test_a_header_may_say_that_sizes_are_metric(read, header):
    lines = read(f"Value,{header} / 1k,0603 / 1k,603 / 1k,1608 / 1k,axial").lines
    assert lines.package.tolist() == ["0201", "0201", "0603", "axial"]


@pytest.mark.parametrize(
    ("text", "code", "arguments"),
    [
        (
            "Frequency,Qty / 10M,2 / 16M,3",
            "stock-no-value-column",
            {"row": 1, "header": "Frequency"},
        ),
        ("Crystal,Qty / 10M,2 / 16M,3", "stock-under-other-heading", {"heading": "Crystal"}),
        ("1k,2k2,4k7 / 10k,22k,47k", "stock-two-value-columns", {"first": "A", "second": "B"}),
        ("Resistors,, / 10R,22R,47R", "stock-two-value-columns", {"first": "A", "second": "B"}),
        ("1k,5,2k2,6 / 10k,3,22k,4", "stock-two-value-columns", {"first": "A", "second": "C"}),
    ],
)
def test_frequencies_and_grids_are_refused(read, text, code, arguments):
    with pytest.raises(zsheet.ZsheetError) as refusal:
        read(text)
    assert says(refusal.value, code, **arguments)


@pytest.mark.parametrize("header", ["Remaining", "Left", "How many", "Available", "Qté"])
def test_a_quantity_has_many_names(read, header):
    stock = read(f"Value,{header} / 100R,0")
    assert stock.lines.in_stock.tolist() == [0]
    assert not warnings_of(stock)


def test_the_note_accounts_for_every_column(read):
    (notice,) = read("Drawer,Wert,Menge,Colour / 4,100R,3,red").notices
    value = messages.READ_AS(name="'Wert'", role="value")
    quantity = messages.READ_AS(name="'Menge'", role="quantity")
    unread = messages.NOT_READ(names=["'Drawer'", "'Colour'"])
    assert notice.message == messages.TAKEN(count=1, read=[value, quantity], unread=unread)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Value,Spares / 100R,0", messages.NO_QUANTITIES(name="'Spares'")),
        ("Value,Number / 100R,0", messages.NO_QUANTITIES(name="'Number'")),
        ("Value, / 100R,0", messages.NO_QUANTITIES(name=messages.UNHEADED(letters="B"))),
        ("Value,Stock,Allocated / 100R,9,9", messages.RESERVED(name="'Allocated'")),
        ("Value,Qty,Qty reserved / 100R,9,9", messages.RESERVED(name="'Qty reserved'")),
        ("Value,Qty,Remaining / 1k,9,0", messages.REMAINDER(quantity="'Qty'", name="'Remaining'")),
    ],
)
def test_counts_that_are_not_read_are_warned_of(read, text, warning):
    assert warnings_of(read(text)) == [warning]


@pytest.mark.parametrize(
    "text",
    [
        "No,Value,Drawer,Year / 7,100R,14,2019",
        "Value,Qty,Weight / 100R,5,2",
        "Value,Available,Reserved / 100R,5,2",
    ],
)
def test_other_numbers_are_not_warned_of(read, text):
    assert not warnings_of(read(text))


def test_the_warning_is_in_problems():
    stock = pd.DataFrame({"Value": ["100R", "75R"], "Spares": [0, 4]})
    result = zsheet.run(sheet({"Rg": 50, "RL": 50, "dB": 10}), stock=stock)
    assert says(result["problems"].message[0], "stock-quantity-not-read", name="'Spares'")
