import cmath

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zsheet
from support import CASES, says
from zsheet.core.quantities import DecimalMarks, read_complex, read_matrix
from zsheet.errors import UnreadableCellError

SPELLINGS = {
    "Ω": {
        "4k7": 4700, "4K7": 4700, "R47": 0.47, "470R": 470, "49R9": 49.9, "4.99k": 4990, "9M": 9e6,
        "1Meg": 1e6, "10 mOhms": 0.01, "10 MOhms": 1e7, "4.7k\u2126": 4700, "4.7 k\u03a9": 4700,
        "300\u00b5": 3e-4, "300\u03bc": 3e-4, "50 ohm": 50, "1e3": 1000, "1E+03": 1000,
        "62,5": 62.5, "1\u00a0000": 1000, "1.234,5": 1234.5, "1,234.5": 1234.5, "25+j50": 25 + 50j,
        "25 \u2212 50i": 25 - 50j, "25 + j 50 Ω": 25 + 50j, "(25+50j)": 25 + 50j, "-j30": -30j,
        "j50+25": 25 + 50j, "1k+j2k": 1e3 + 2e3j, "(1+j2) kΩ": 1e3 + 2e3j,
        "1e-3-2e-3j": 1e-3 - 2e-3j, "25+50j ohm": 25 + 50j, "50∠90°": 50j, "50<-90": -50j,
        "50@180 deg": -50, "12,5-j3,5": 12.5 - 3.5j, "25+j*50": 25 + 50j,
    },
    "Hz": {
        "10 MHz": 1e7, "10mhz": 1e7, "2.4GHz": 2.4e9, "1 KHZ": 1e3, "145M": 145e6, "2G4": 2.4e9,
        "50 Hz": 50,
    },
    "dB": {"10 dB": 10, "-3db": -3, "1 Np": 8.685889638065037},
    "W": {"2W": 2, "30 dBm": 1, "-30 dBm": 1e-6, "250 mW": 0.25, "1/4 W": 0.25},
    "": {"10%": 0.1, "-5 %": -0.05, ".5": 0.5},
}  # fmt: skip


def code_of(read, *arguments):
    with pytest.raises(UnreadableCellError) as refusal:
        read(*arguments)
    return refusal.value.message.code


@pytest.mark.parametrize(
    ("unit", "text"), [(unit, text) for unit, texts in SPELLINGS.items() for text in texts]
)
def test_spellings(unit, text):
    assert read_complex(text, unit) == pytest.approx(SPELLINGS[unit][text], rel=1e-15)


@pytest.mark.parametrize(
    ("text", "unit", "code"),
    [
        ("10 MHz", "Ω", "wrong-unit"),
        ("10 dBm", "dB", "wrong-unit"),
        ("20m", "Hz", "wavelength-as-frequency"),
        ("20 dB", "Hz", "wrong-unit"),
        ("fifty", "Ω", "not-a-number"),
        ("50-75", "Ω", "several-numbers"),
        ("50 75", "Ω", "not-a-number"),
        ("1.2.3", "Ω", "not-a-number"),
        ("nan", "Ω", "not-a-number"),
        ("inf", "Ω", "not-a-number"),
        ("1e999", "Ω", "number-too-large"),
        ("1+j2 kΩ", "Ω", "ambiguous-prefix"),
        ("1,000", "Ω", "ambiguous-decimal-mark"),
        ("#DIV/0!", "dB", "spreadsheet-error"),
    ],
)
def test_refusals(text, unit, code):
    assert code_of(read_complex, text, unit) == code


def test_the_files_marks_settle_what_could_be_either():
    commas, points = DecimalMarks(point=False, comma=True), DecimalMarks(point=True, comma=False)
    assert [read_complex(text, "Ω", commas) for text in ("1.500", "1,500")] == [1500, 1.5]
    assert [read_complex(text, "Ω", points) for text in ("1.500", "1,500")] == [1.5, 1500]


@given(
    st.text() | st.text("0123456789.,+-eEjikKMRmu%Ω∠°()/ _λdBW", max_size=14),
    st.sampled_from([*SPELLINGS, "wl", "F"]),
)
def test_any_text_gives_a_value_or_a_reason(text, unit):
    try:
        assert cmath.isfinite(read_complex(text, unit))
    except UnreadableCellError as reason:
        assert reason.message.code


@given(st.complex_numbers(allow_nan=False, allow_infinity=False))
def test_pythons_own_spelling_reads_back(value):
    assert read_complex(repr(value), "Ω") == value


def test_the_catalogue_of_spellings(shared):
    for line in pd.read_csv(shared / "facts" / "value_spellings.csv").itertuples():
        # A bare 222 is 222 Ω in a cell; only on a part's body is it a code.
        expected = float(line.text) if line.text.isdigit() else line.value
        unit = {"ohm": "Ω", "farad": "F", "henry": "H"}[line.unit.split()[0]]
        assert read_complex(line.text, unit) == pytest.approx(expected, rel=1e-12, abs=0), line.text


@pytest.mark.parametrize(("text", "unit"), [("(0.5)", "V"), ("(30) Ω", "Ω"), ("(10%)", "")])
def test_a_real_number_in_brackets_is_not_taken_as_positive(text, unit):
    assert code_of(read_complex, text, unit) == "number-in-brackets"


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("10-j2 mS", "Ω or S"),
        ("j2+10 mS", "Ω or S"),
        ("1+j2 k", "Ω"),
        ("10+j5%", ""),
        ("1+j2kΩ", "Ω"),
    ],
)
def test_a_prefix_after_a_complex_number_is_never_given_to_one_part(text, unit):
    assert code_of(read_complex, text, unit) == "ambiguous-prefix"


def test_a_unit_after_a_matrix_is_never_given_to_its_last_entry():
    assert code_of(read_matrix, "300 60; 60 300 nH", "H/m") == "ambiguous-matrix-unit"


def test_a_twoport_takes_a_prefix_after_brackets():
    typed, bracketed, *_ = zsheet.run(CASES / "sheets" / "twoport-prefix.csv")[
        "twoport"
    ].itertuples()
    assert says(typed.row_message, "ambiguous-prefix", number="10-j2", suffix="mS")
    assert (bracketed.zin_re_ohm, bracketed.zin_im_ohm) == pytest.approx((102.02, 21.77), abs=0.01)
