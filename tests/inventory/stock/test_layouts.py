"""Known parts, written in many layouts and spellings, never come back as other parts."""

import csv
import random
from decimal import Decimal
from typing import NamedTuple

import openpyxl
import pandas as pd
import pytest

from support import sheet
from zsheet.engine.open_book import read_book
from zsheet.options import Options

LINES = 60
DIGITS = ("1", "1.2", "1.5", "2.2", "2.7", "3.3", "3.9", "4.7", "5.6", "6.8", "8.2")
RESISTOR_DIGITS = (*DIGITS, "1.21", "2.01", "3.74", "4.99", "6.04", "8.06")
DECADES = {"R": range(7), "C": range(-12, -3), "L": range(-9, -3)}
PREFIXES = {-12: "p", -9: "n", -6: "u", 0: "", 3: "k", 6: "M"}
METRIC = {"0201": "0603", "0402": "1005", "0603": "1608", "0805": "2012", "1206": "3216"}
RATINGS = {
    "R": {"1/4W": 0.25, "1/10 W": 0.1, "125mW": 0.125, "0.5 W": 0.5},
    "C": {"50V": 50, "6.3 V": 6.3, "100VDC": 100},
    "L": {"300mA": 0.3, "1.2 A": 1.2},
}
UNITS = {"R": ("Ω", "Ω", "ohm", "Ohm", "Ohms", "R"), "C": ("F", "f"), "L": ("H", "h")}
NOUNS = {
    "en": {"R": "Resistor", "C": "Capacitor", "L": "Inductor"},
    "es": {"R": "Resistencia", "C": "Condensador", "L": "Bobina"},
    "de": {"R": "Widerstand", "C": "Kondensator", "L": "Spule"},
}
# Things that are no plain part: a designator, a value, and a description.
OTHERS = (
    ("Y1", "16 MHz", "Crystal 16MHz 18pF"),
    ("Y2", "32.768k", "CRYSTAL 32.768KHZ 12.5PF SMD"),
    ("J1", "50 ohm SMA", "CONN SMA JACK STR 50 OHM"),
    ("J2", "612345678901", "Pin header 2.54 mm"),
    ("U1", "555", "Timer"),
    ("U2", "7805", "Regulator 5V 1A"),
    ("Q1", "2N2222", "NPN 40V 600mA"),
    ("D1", "1N4148", "Diode 100V 4pF"),
    ("R90", "10k pot", "POT 10K OHM 1/2W LINEAR"),
    ("R91", "10k NTC", "THERM NTC 10KOHM 3380K 0603"),
    ("R92", "4x10k", "RES ARRAY 4 RES 10K OHM 1206"),
    ("R93", "47R DNP", "Resistor 47R (DNP)"),
    ("L90", "600R@100MHz", "FERRITE BEAD 600 OHM 0603"),
    ("C90", "2-6pF", "CAP TRIMMER 2-6PF 100V"),
    ("LS1", "8 ohm speaker", "Speaker 8 ohm 0.5W"),
)


class Part(NamedTuple):
    kind: str
    value: Decimal
    size: str
    tolerance_pct: float
    rating: str
    count: int


class Writer:
    """Spells one part, by chance, with a decimal mark."""

    def __init__(self, chance, part, number, mark):
        self.chance = chance
        self.part = part
        self.mark = mark
        self.number = number
        self.kind = part.kind
        self.size = part.size
        self.count = part.count
        self.ref = f"{part.kind}{number}"
        self.exponent = max(each for each in PREFIXES if each <= part.value.adjusted())
        self.prefix = PREFIXES[self.exponent]
        self.symbol = UNITS[part.kind][0]
        self.rating = part.rating.replace(".", mark)

    def digits(self, exponent=None):
        scaled = self.part.value.scaleb(-(self.exponent if exponent is None else exponent))
        return f"{scaled.normalize():f}".replace(".", self.mark)

    def full(self):
        """`4.7 kOhm`, `4.7k Ω`, `4700R` or `22 pf`."""
        pick = self.chance.choice
        prefix = {"k": pick("kK"), "u": pick("uµμ")}.get(self.prefix, self.prefix)
        unit = pick(UNITS[self.kind])
        if self.kind == "R" and self.chance.random() < 0.2:
            return f"{self.digits(0)} {unit}"
        inner = pick(("", "", " ")) if len(unit) > 1 else ""
        return f"{self.digits()}{pick(('', ' '))}{prefix}{inner}{unit}"

    def short(self):
        """`4k7`, `100n`, `150`, or any full spelling."""
        whole, _, decimals = self.digits().partition(self.mark)
        coded = f"{whole}{self.prefix or 'R'}{decimals}"
        return self.chance.choice((coded, self.digits() + self.prefix, self.full()))

    def tolerance(self):
        figure = f"{self.part.tolerance_pct:g}".replace(".", self.mark)
        if self.mark == "." and self.chance.random() < 0.5:
            figure = figure.removeprefix("0")
        return self.chance.choice(("{}%", "{} %", "±{}%", "+/-{}%")).format(figure)

    def jumble(self, *more):
        """The value and its details, in any order."""
        details = self.chance.sample((self.size, self.tolerance(), self.rating), k=3)
        words = [self.full(), *details[: self.chance.randrange(4)], *more]
        self.chance.shuffle(words)
        return self.chance.choice((" ", " ", ", ", "_", " / ", "; ")).join(words)

    def noun(self, language="en"):
        return NOUNS[language][self.kind]

    def digikey(self):
        start = {"R": "RES SMD", "C": "CAP CER", "L": "FIXED IND"}[self.kind]
        unit = " OHM" if self.kind == "R" else self.symbol
        loss = " 220MOHM" if self.kind == "L" else ""
        value = self.digits() + self.prefix + unit
        return f"{start} {value} {self.tolerance()} {self.rating}{loss} {self.size}".upper()

    def mouser(self):
        start = {
            "R": "Thick Film Resistors - SMD",
            "C": "Multilayer Ceramic Capacitors MLCC - SMD/SMT",
            "L": "RF Inductors - SMD",
        }
        return f"{start[self.kind]} {self.jumble()}"

    def lcsc(self):
        value = self.digits() + self.prefix + self.symbol
        return (
            f"-55℃~+155℃ {self.rating} {value} {self.tolerance()} {self.size} {self.noun()}s ROHS"
        )

    def kicad(self):
        return f"{self.noun()}_SMD:{self.kind}_{self.size}_{METRIC[self.size]}Metric"

    def ipc(self):
        return f"{self.noun()[:3].upper()}C{METRIC[self.size]}X55N"


class Layout(NamedTuple):
    headers: str
    cells: object
    # Where a designator, a value and a description of something else go.
    other_columns: tuple = (None, 0, None)
    separator: str = ","
    mark: str = "."
    kinds: str = "RRCL"


LAYOUTS = {
    "kicad": Layout(
        "Reference|Value|Datasheet|Footprint|Qty|DNP",
        lambda w: [w.ref, w.short(), "~", w.kicad(), w.count, ""], (0, 1, None)),
    "altium": Layout(
        "Comment|Description|Designator|Footprint|LibRef|Quantity",
        lambda w: [w.short(), w.noun(), w.ref, w.ipc(), w.noun()[:3], w.count], (2, 0, 1)),
    "eagle": Layout(
        "Qty|Value|Device|Package|Parts|Description",
        lambda w: [w.count, w.short(), f"{w.kind}-EU_{w.kind}{w.size}", w.kind + w.size, w.ref,
                   f"{w.noun().upper()}, European symbol"], (4, 1, 5), ";"),
    "easyeda": Layout(
        "ID|Name|Designator|Footprint|Quantity|Manufacturer Part|Supplier Part",
        lambda w: [w.number, w.short(), w.ref, w.kind + w.size, w.count, "", "C1525"],
        (2, 1, None), "\t"),
    "jlcpcb": Layout(
        "Comment|Designator|Footprint|LCSC Part #|Quantity",
        lambda w: [w.short(), w.ref, w.size, "C25804", w.count], (1, 0, None)),
    "lcsc": Layout(
        "LCSC Part Number|Manufacture Part Number|Package|Description|Order Qty.|Unit Price($)",
        lambda w: ["C25804", "0603WAF1002T5E", w.size, w.lcsc(), w.count, 0.004], (None, None, 3)),
    "digikey": Layout(
        "Index|Quantity|Part Number|Manufacturer Part Number|Description|Available|Unit Price",
        lambda w: [w.number, w.count, "311-10KGRCT-ND", "X-100K", w.digikey(), 9000, "$0.10"],
        (None, None, 4)),
    "mouser": Layout(
        "Mouser #|Mfr. #|Manufacturer|Description|Order Qty.|Price (USD)",
        lambda w: ["603-X", "X", "Yageo", w.mouser(), w.count, "$0.10"], (None, None, 3)),
    "partkeepr": Layout(
        "ID|Name|Description|Category Path|Storage Location|Footprint|Stock Level",
        lambda w: [w.number, w.short(), "", f"Root ➤ {w.noun()}s", "A12", w.size, w.count],
        (None, 1, 2)),
    "inventree": Layout(
        "Part ID|Part Name|Quantity|Location ID|Location Name",
        lambda w: [w.number, f"{w.kind}_{w.short()}_{w.size}", f"{w.count}.00000", 7, "Reel 4"],
        (None, 1, None)),
    "part-db": Layout(
        "name|description|category|notes|footprint|quantity|storage_location",
        lambda w: [f"P-{w.number}", w.jumble(), f"Passives->{w.noun()}s", "", w.size, w.count,
                   "B2"], (None, 0, 1), ";"),
    "drawer": Layout(
        "Drawer|Value|Qty", lambda w: [w.number, w.jumble(), w.count], (None, 1, None)),
    "no headers": Layout("", lambda w: [w.jumble(), w.count]),
    "short values": Layout("Value|Qty", lambda w: [w.short(), w.count]),
    "words": Layout("Item|On hand", lambda w: [w.jumble(w.noun().lower()), f"{w.count} pcs"]),
    "unit column": Layout(
        "Value|Unit|Tol|Qty", lambda w: [w.digits(), w.prefix + w.symbol, w.tolerance(), w.count]),
    "picofarads": Layout(
        "Capacitance (pF)|Size|Qty 2024", lambda w: [w.digits(-12), int(w.size), w.count],
        (None, None, None), kinds="C"),
    "spanish": Layout(
        "Nº|Tipo|Valor|Encapsulado|Cantidad",
        lambda w: [w.number, w.noun("es"), w.short(), w.size, w.count], (None, 2, None), ";", ","),
    "german": Layout(
        "Nr.|Bezeichnung|Menge", lambda w: [w.number, w.jumble(w.noun("de")), f"{w.count} Stk"],
        (None, 1, None), ";", ","),
    "german values": Layout(
        "No|Wert|Anzahl", lambda w: [w.number, w.full(), w.count], (None, 1, None), ";", ","),
}  # fmt: skip
# `100n` alone could be farads or henries.
LEAST_SHARE_READ = {"short values": 0.6}


def random_part(chance, kinds):
    kind = chance.choice(kinds)
    digits = chance.choice(RESISTOR_DIGITS if kind == "R" else DIGITS)
    return Part(
        kind,
        Decimal(digits).scaleb(chance.choice(DECADES[kind])),
        chance.choice(list(METRIC)),
        chance.choice((0.1, 0.5, 1, 5, 10)),
        chance.choice(list(RATINGS[kind])),
        chance.randrange(500),
    )


def random_list(chance, layout):
    """The rows of a list, and the part in each line, or None for something else."""
    rows = []
    parts = []
    for number in range(1, LINES + 1):
        part = random_part(chance, layout.kinds)
        cells = layout.cells(Writer(chance, part, number, layout.mark))
        if chance.random() < 0.2 and any(each is not None for each in layout.other_columns):
            part = None
            cells = [cell if isinstance(cell, int) else "" for cell in cells]
            for column, text in zip(layout.other_columns, chance.choice(OTHERS), strict=True):
                if column is not None:
                    cells[column] = text
        rows.append(cells)
        parts.append(part)
    return [layout.headers.split("|"), *rows] if layout.headers else rows, parts


def save(rows, path, layout):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=layout.separator).writerows(rows)
        return
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append([as_typed(cell, layout.mark) for cell in cells])
    book.save(path)


def as_typed(cell, mark):
    """A cell as a spreadsheet keeps it once it is typed in."""
    is_number = isinstance(cell, str) and cell.replace(mark, "", 1).isdigit()
    return float(cell.replace(mark, ".")) if is_number else cell


def share_read(folder, name, suffix, seed):
    """The share of a random list's parts that are read. None may be misread."""
    layout = LAYOUTS[name]
    rows, parts = random_list(random.Random(f"{name} {suffix} {seed}"), layout)
    path = folder / f"list.{suffix}"
    save(rows, path, layout)
    lines = read_book(sheet({"Rg": 50, "RL": 50, "dB": 3}), Options(stock=path)).stock.lines
    for line, part, cells in zip(lines.itertuples(), parts, rows[-LINES:], strict=True):
        if pd.notna(line.left_out):
            continue
        assert part is not None, cells
        assert (line.kind, line.value, line.in_stock) == (part.kind, float(part.value), part.count)
        text = " ".join(map(str, cells))
        assert line.package == part.size or (not line.package and part.size not in text), cells
        assert line.tolerance_pct == part.tolerance_pct or "%" not in text, cells
        if part.kind != "R" and pd.notna(line.rating):
            assert line.rating == pytest.approx(RATINGS[part.kind][part.rating]), cells
    return lines.left_out.isna().sum() / sum(part is not None for part in parts)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_no_part_comes_back_as_another_and_nearly_all_are_read(tmp_path, name, suffix):
    assert share_read(tmp_path, name, suffix, seed=0) >= LEAST_SHARE_READ.get(name, 0.95)
