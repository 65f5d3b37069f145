"""The units that a cell or a header may carry."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from zsheet.core.constants import DB_PER_NP, METRES_PER_FOOT


class Scale(NamedTuple):
    """The conversion from a number as written to its column's base unit."""

    # The power of ten: 3 for kilo.
    exponent: int = 0
    # Imaginary for the second unit of a column that takes two, such as a length in wavelengths.
    factor: complex = 1.0
    # The number is in decibels above the unit, as in dBm.
    logarithmic: bool = False

    def apply(self, values: Any) -> Any:
        """Return a number, or an array of them, in the base unit."""
        linear = (10.0 ** (values / 10) if self.logarithmic else values) * self.factor
        if self.exponent >= 0:
            return linear * 10.0**self.exponent
        # Dividing by an exact power of ten rounds correctly; multiplying by its inverse does not.
        return linear / 10.0**-self.exponent


_PREFIX_EXPONENTS = {"p": -12, "n": -9, "u": -6, "m": -3, "k": 3, "M": 6, "meg": 6, "g": 9, "t": 12}
# For each base unit that takes a prefix, its symbols in lower case.
_SYMBOLS = {
    "Ω": ("ω", "ohm", "ohms", "ohmio", "ohmios", "r"),
    "Hz": ("hz", "hertz"),
    "W": ("w", "watt", "watts"),
    "V": ("v", "volt", "volts"),
    "F": ("f",),
    "H": ("h",),
    "S": ("s", "mho"),
    "s": ("s", "sec"),
    "m": ("m", "metre", "metres", "meter", "meters", "metro", "metros"),
}
_NEPERS = ("np", "neper", "nepers")
_FEET = Scale(factor=METRES_PER_FOOT)
_INCHES = Scale(factor=METRES_PER_FOOT / 12)
# For each base unit, the suffixes that are matched whole, in lower case, before any prefix.
_WHOLE_SUFFIXES = {
    "": {"%": Scale(-2), "pct": Scale(-2)},
    "%": {"%": Scale(), "pct": Scale(), "percent": Scale()},
    "dB": {"db": Scale(), **dict.fromkeys(_NEPERS, Scale(factor=DB_PER_NP))},
    "Np": {"db": Scale(factor=1 / DB_PER_NP), **dict.fromkeys(_NEPERS, Scale())},
    # Nobody designs at millihertz.
    "Hz": {
        "mhz": Scale(6),
        **{
            f"{prefix}rad/s": Scale(exponent, 1 / (2 * math.pi))
            for prefix, exponent in (("", 0), ("k", 3), ("m", 6), ("g", 9))
        },
    },
    "W": {"dbm": Scale(-3, logarithmic=True), "dbw": Scale(logarithmic=True)},
    "m": {
        "cm": Scale(-2),
        "mm": Scale(-3),
        **dict.fromkeys(("ft", "feet"), _FEET),
        **dict.fromkeys(("in", '"'), _INCHES),
        **dict.fromkeys(("mil", "mils"), _INCHES._replace(exponent=-3)),
    },
    "wl": {
        **dict.fromkeys(("wl", "λ", "lambda", "wavelength", "wavelengths"), Scale()),
        **dict.fromkeys(("°", "deg", "degrees"), Scale(factor=1 / 360)),
        "rad": Scale(factor=1 / (2 * math.pi)),
    },
}
_ASCII_SPELLINGS = str.maketrans(
    {"μ": "u", "−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "’": "'", "⁄": "/"}
)
# Zero-width characters and direction marks, which come with pasted text.
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


def normalise(text: str) -> str:
    """Return text with one spelling for both Ω signs, both µ signs, every dash and every space."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°"))
    plain = _INVISIBLE.sub("", plain.translate(_ASCII_SPELLINGS))
    return " ".join(plain.split())


def prefix_exponent(prefix: str) -> int | None:
    """Return the power of ten of an SI prefix, or None if it is not one.

    `M` is mega and `m` is milli. The other prefixes may be in either case.
    """
    if prefix in _PREFIX_EXPONENTS:
        return _PREFIX_EXPONENTS[prefix]
    return _PREFIX_EXPONENTS.get(prefix.lower())


@lru_cache(maxsize=1024)
def find_scale(suffix: str, unit: str) -> Scale | None:
    """Return the scale that takes a number followed by `suffix` to `unit`, or None if none does."""
    suffix = suffix.replace(" ", "").removesuffix(".")
    first_unit, _, second_unit = unit.partition(" or ")
    if second_unit:
        return _scale_to_either(suffix, first_unit, second_unit)
    if unit.endswith("/m"):
        return _scale_per_length(suffix, unit.removesuffix("/m"))
    if suffix.lower() in _WHOLE_SUFFIXES.get(unit, {}):
        return _WHOLE_SUFFIXES[unit][suffix.lower()]
    return _scale_of_prefix(suffix, unit)


def _scale_to_either(suffix: str, first_unit: str, second_unit: str) -> Scale | None:
    """Return the scale for a column that takes two units, such as `m or wl`."""
    if scale := find_scale(suffix, first_unit):
        return scale
    # A percentage is held as a fraction.
    scale = find_scale(suffix, "" if second_unit == "%" else second_unit)
    if scale and first_unit in ("m", "s"):
        return scale._replace(factor=1j * scale.factor)
    return scale


def _scale_per_length(suffix: str, unit: str) -> Scale | None:
    """Return the scale of `nH/m`, `dB/100ft` and the like. With no length, it is per metre."""
    numerator, _, denominator = suffix.partition("/")
    if unit == "dB" and not denominator:
        # Plain decibels are more likely those of the whole line.
        return None
    length_suffix = denominator.lstrip("0123456789")
    count = float(denominator.removesuffix(length_suffix) or 1)
    to_unit = find_scale(numerator, unit)
    to_metres = find_scale(length_suffix, "m")
    if not to_unit or not to_metres or not count:
        return None
    return Scale(to_unit.exponent - to_metres.exponent, to_unit.factor / (to_metres.factor * count))


def _scale_of_prefix(suffix: str, unit: str) -> Scale | None:
    """Return the scale of a prefix, a symbol of the unit, or both: `k`, `ohm`, `kohm`."""
    if unit not in _SYMBOLS:
        return None
    if unit == "Hz" and suffix == "m":
        # A frequency of "10m" could be meant as the 10 metre band.
        return None
    for symbol in (*_SYMBOLS[unit], ""):
        if suffix.lower().endswith(symbol):
            prefix = suffix[: len(suffix) - len(symbol)]
            exponent = prefix_exponent(prefix) if prefix else 0
            if exponent is not None:
                return Scale(exponent)
    return None


def unit_of(suffix: str) -> str | None:
    """Return the base unit of whatever `suffix` measures, or None if it is no known unit."""
    if not suffix:
        return None
    # First, so that `%` is not taken for a plain number, nor `m` for milliohms.
    for unit in ("%", "m", *_SYMBOLS, *_WHOLE_SUFFIXES):
        if find_scale(suffix, unit):
            return unit
    return None
