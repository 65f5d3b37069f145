"""Chip resistors: what each size carries, and the makers' part numbers.

`data/README.md` gives the sources.
"""

import re
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from zsheet.core.arrays import Floats, Texts, groups, map_distinct
from zsheet.parts.data import read_data_file
from zsheet.parts.eseries import nearest_index, preferred_values
from zsheet_schemas.column import Label

# From the smallest to the largest.
PACKAGES = ("0201", "0402", "0603", "0805", "1206", "1210", "2010", "2512")
USUAL_PACKAGE = "0603"

_COMMONEST_MAKER = "Yageo"
_COMMONEST_TOLERANCE_PCT = 1
# Where a family's range is not known, that of its one confirmed size stands in, and its note says
# so.
_ASSUMED_LEAST_OHM = 1
_ASSUMED_MOST_OHM = 1.5e6
# A value this close to one of an E series, as a fraction of it, is that value.
_SAME_VALUE_TOLERANCE = 1e-9

# `RC0603FR-074K7L` or `RT1206BRD0710KL`, on any tape and reel and of any temperature coefficient.
_YAGEO_NUMBER = re.compile(
    r"R[CT](?P<package>\d{4})(?P<tolerance>[WBCDFJ])[RK][-A-E]?(?:07|10|13|7W|3W)"
    r"(?P<value>\d+[RKM]\d*)L?"
)
# `CRCW06033K30FKEA`.
_VISHAY_NUMBER = re.compile(
    r"CRCW(?P<package>\d{4})(?P<value>[\dRKM]{4})(?P<tolerance>[DFJ])[A-Z]{3,5}"
)
# `4701` or `223`: the significant digits, and the number of zeros that follow them.
_DIGITS_AND_ZEROS = re.compile(r"(\d{2,3})(\d)")
# `4K7` or `R100`.
_LETTER_AS_POINT = re.compile(r"(\d*)([RKM])(\d*)")
_LETTER_EXPONENTS = {"R": 0, "K": 3, "M": 6}
TOLERANCE_LETTERS_PCT = {
    "W": 0.05, "B": 0.1, "C": 0.25, "D": 0.5, "F": 1, "G": 2, "J": 5, "K": 10, "M": 20,
}  # fmt: skip


class Family(NamedTuple):
    """One maker's resistors of one size and tolerance."""

    maker: str
    package: str
    tolerance_pct: float
    # The rating at 70 °C, and the highest working voltage.
    power_w: float
    volts: float
    # The values that are made: those of `series`, such as `E24+E96`, in this range.
    least_ohm: float
    most_ohm: float
    series: str
    # A part number is the code of its value between these two.
    prefix: str
    suffix: str
    note: Label


class Chip(NamedTuple):
    """What a part number says of its resistor."""

    ohm: float
    package: str
    tolerance_pct: float


@cache
def _families() -> dict[tuple[str, str, float], Family]:
    """Return every family, by its maker, package and tolerance."""
    families = {}
    for line in read_data_file("chip_resistors.csv"):
        family = Family(
            maker=line["family"].split()[0],
            package=line["package"],
            tolerance_pct=float(line["tolerance_pct"]),
            power_w=float(line["power_w_at_70c"]),
            volts=float(line["max_working_v"]),
            least_ohm=float(line["min_ohm"] or _ASSUMED_LEAST_OHM),
            most_ohm=float(line["max_ohm"] or _ASSUMED_MOST_OHM),
            series=line["series"],
            prefix=line["mpn_prefix"],
            suffix=line["mpn_suffix"],
            note=Label(line["note"], line["note_es"]),
        )
        families[family.maker, family.package, family.tolerance_pct] = family
    return families


def find_family(maker: str, package: str, tolerance_pct: float) -> Family | None:
    """Return a maker's family of a size and tolerance; None if it has none."""
    return _families().get((maker, package, tolerance_pct))


def read_part_number(mpn: str) -> Chip | None:
    """Return the resistor that a Yageo RC or RT, Vishay CRCW or Panasonic ERJ number codes."""
    mpn = mpn.upper()
    if not mpn.startswith(("RC", "RT", "CRCW", "ERJ")):
        return None
    if number := _YAGEO_NUMBER.fullmatch(mpn) or _VISHAY_NUMBER.fullmatch(mpn):
        return _chip(number["value"], number["package"], TOLERANCE_LETTERS_PCT[number["tolerance"]])
    # Panasonic's numbers are written with and without their hyphen.
    mpn = mpn.replace("-", "")
    for family in _families().values():
        prefix = family.prefix.replace("-", "")
        if mpn.startswith(prefix) and mpn.endswith(family.suffix):
            code = mpn.removeprefix(prefix).removesuffix(family.suffix)
            return _chip(code, family.package, family.tolerance_pct)
    return None


def _chip(value_code: str, package: str, tolerance_pct: float) -> Chip | None:
    """Return the resistor with a value as its maker writes it; None if that is no such code."""
    if code := _LETTER_AS_POINT.fullmatch(value_code):
        ohm = float(f"0{code[1]}.{code[3]}e{_LETTER_EXPONENTS[code[2]]}")
    elif code := _DIGITS_AND_ZEROS.fullmatch(value_code):
        ohm = float(f"{code[1]}e{code[2]}")
    else:
        return None
    return Chip(ohm, package, tolerance_pct)


def chip_ratings(maker: Texts, tolerance_pct: Floats) -> tuple[Floats, Floats]:
    """Return the watts and the volts that each size carries. Axes: package, row.

    A family that the maker does not have is rated as the commonest one.
    """
    watts = np.empty((len(PACKAGES), len(maker)))
    volts = np.empty((len(PACKAGES), len(maker)))
    for alike in groups(maker, tolerance_pct):
        first = alike[0]
        for size, package in enumerate(PACKAGES):
            family = find_family(maker[first], package, tolerance_pct[first])
            if family is None:
                family = _families()[_COMMONEST_MAKER, package, _COMMONEST_TOLERANCE_PCT]
            watts[size, alike] = family.power_w
            volts[size, alike] = family.volts
    return watts, volts


def part_numbers(maker: Texts, package: Texts, tolerance_pct: Floats, ohm: Floats) -> Texts:
    """Return each row's part number; "" where the maker has no such resistor."""
    numbers = np.empty(len(ohm), dtype=object)
    for alike in groups(maker, package, tolerance_pct):
        first = alike[0]
        family = find_family(maker[first], package[first], tolerance_pct[first])
        numbers[alike] = map_distinct(partial(part_number, family), ohm[alike])
    return numbers


@lru_cache(maxsize=1 << 14)
def part_number(family: Family | None, ohm: float) -> str:
    """Return the number that a family's rules give; "" for a value that it does not cover."""
    if family is None or not family.least_ohm <= ohm <= family.most_ohm:
        return ""
    values = preferred_values(family.series)
    nearest_ohm = values[nearest_index(values, np.array(ohm))]
    if abs(nearest_ohm / ohm - 1) > _SAME_VALUE_TOLERANCE:
        return ""
    rounded_ohm = float(f"{ohm:.3g}")
    return family.prefix + _value_code(family, rounded_ohm) + family.suffix


def _value_code(family: Family, ohm: float) -> str:
    """Return a value as its maker writes it: 1 kΩ at 1 % is `1K`, `1K00` or `1001`."""
    if family.maker == "Yageo":
        return _letter_as_point(ohm)
    if family.maker == "Vishay":
        return _letter_as_point(ohm).ljust(4, "0")
    # Panasonic gives the significant digits, and then the number of zeros that follow them.
    digits = 3 if family.tolerance_pct == 1 else 2
    has_fraction = ohm < 10 ** (digits - 1)
    if has_fraction:
        return _letter_as_point(ohm).ljust(digits + 1, "0")
    mantissa, exponent = f"{ohm:.{digits - 1}e}".split("e")
    zeros = int(exponent) - digits + 1
    return mantissa.replace(".", "") + str(zeros)


def _letter_as_point(ohm: float) -> str:
    """Return a value of 1 Ω or more with a letter for its point: `4R7`, `100R`, `4K99`, `1M`."""
    multiples = (("M", 1e6), ("K", 1e3), ("R", 1))
    letter, scale = next((letter, scale) for letter, scale in multiples if ohm >= scale)
    whole, _, fraction = f"{ohm / scale:.3g}".partition(".")
    return whole + letter + fraction
