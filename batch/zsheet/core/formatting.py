"""Format numbers and words, singly or a whole column at a time."""

import math
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache, partial
from string import Formatter
from typing import Any

import numpy as np

from zsheet.core.arrays import Texts, map_distinct

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
# The lowest and highest power of ten that each unit's prefix may stand for.
# Engineers say 0.47 Ω and 0.9 pF, not 470 mΩ and 900 fF.
_EXPONENT_RANGE = {
    "Ω": (0, 12),
    "F": (-12, 0),
    "H": (-9, 0),
    "Hz": (0, 12),
    "m": (-3, 0),
    "W": (-12, 6),
    "V": (-6, 3),
    "s": (-12, 0),
}
# As many as parts are made to, or a line is cut to.
USUAL_DIGITS = 4
# A value with no more digits than this was typed or listed so, and keeps them all.
_TYPED_DIGITS = 6
# How far arithmetic may have moved such a value, as a share of it.
_TYPED_TOLERANCE = 1e-13
# Frequencies are close together: 433.92 MHz is not 433.9 MHz.
_UNITS_WITH_ALL_DIGITS = ("Hz", "s")
# Keeps the logarithm of zero finite.
_SMALLEST_MAGNITUDE = 1e-30
# Keeps a value that is round but for floating-point error from going up a whole step.
_ROUNDING_TOLERANCE = 1e-9
_VALUES_REMEMBERED = 20_000
_WORD = re.compile(r"[^\W_]+")
# Between the words of `loadImpedance`, but not inside `dB` or `kHz`.
_BEFORE_CAPITAL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


def meaningful(values: Any, digits: Any = USUAL_DIGITS) -> Any:
    """Return values rounded to so many significant digits, apart from any that look typed.

    So 0.4725308 becomes 0.4725, and 100.25 stays.
    """
    short = _significant(values, _TYPED_DIGITS)
    is_typed = np.isclose(short, values, rtol=_TYPED_TOLERANCE, atol=0)
    return np.where(is_typed, short, _significant(values, digits))


def _significant(values: Any, digits: Any) -> Any:
    scale = _scale_to_digits(values, digits)
    return np.round(values * scale) / scale


def _scale_to_digits(values: Any, digits: Any) -> Any:
    """Return the power of ten that puts so many digits of each value before the point."""
    magnitudes = np.minimum(np.fmax(np.abs(values), _SMALLEST_MAGNITUDE), sys.float_info.max)
    return 10.0 ** (digits - 1 - np.floor(np.log10(magnitudes)))


def split_prefix(value: float, unit: str, digits: int) -> tuple[str, str]:
    """Return a value's number, to so many digits, and its SI prefix: ("4.7", "k") for 4700 Ω."""
    rounded = float(f"{value:.{digits}g}")
    exponent = 0
    if rounded and math.isfinite(rounded):
        exponent = 3 * math.floor(math.log10(abs(rounded)) / 3)
    lowest, highest = _EXPONENT_RANGE[unit]
    exponent = min(max(exponent, lowest), highest)
    number = rounded / 10.0**exponent
    # With too few digits, 470 would be printed as 4.7e+02.
    printed_digits = max(digits, _TYPED_DIGITS)
    return f"{number:.{printed_digits}g}", _PREFIXES[exponent]


def with_unit(value: complex, unit: str, digits: int = _TYPED_DIGITS) -> str:
    """Return a value as text with its unit, such as `4.7 kΩ` or `25+j50 Ω`."""
    if value.imag:
        sign = "-" if value.imag < 0 else "+"
        return f"{value.real:.{digits}g}{sign}j{abs(value.imag):.{digits}g} {unit}"
    number, prefix = split_prefix(value.real, unit, digits)
    return f"{number} {prefix}{unit}"


def format_rows(template: str, size: int, fields: Mapping[str, Any]) -> Texts:
    """Return `template.format(**fields)` for each of `size` rows, where a field may be an array.

    A format spec may also be a unit, after any significant digits: `{rg:Ω}`, `{edge:3Hz}`.
    With no digits, a value has those that are `meaningful`, and a frequency or a time six.
    An array of objects is taken to hold text already.
    """
    pieces = []
    for words, name, spec, _ in Formatter().parse(template):
        pieces += [words, "" if name is None else format_value(fields[name], spec or "")]
    return np.full(size, join_texts(pieces), dtype=object)


def join_texts(pieces: Iterable[Any]) -> Any:
    """Return texts joined end to end: one text, or an array if any piece is an array of text."""
    # The text before, between and after the pieces that differ from row to row.
    between = [""]
    columns = []
    for piece in pieces:
        if isinstance(piece, str):
            between[-1] += piece
        else:
            columns.append(piece)
            between.append("")
    if not columns or between == ["", ""]:
        return columns[0] if columns else between[0]
    pattern = "%s".join(each.replace("%", "%%") for each in between)
    by_row = zip(*(each.tolist() for each in np.broadcast_arrays(*columns)), strict=True)
    return np.fromiter(map(pattern.__mod__, by_row), object)


def format_value(value: Any, spec: str) -> Any:
    """Return one value as text, or an array of values as an array of text."""
    is_array = isinstance(value, np.ndarray) and value.ndim > 0
    if is_array and value.dtype == object:
        return value
    if spec in _EXPONENT_RANGE and spec not in _UNITS_WITH_ALL_DIGITS:
        value = _meaningful_parts(value)
    return map_distinct(_formatter(spec), value) if is_array else _formatter(spec)(value)


def _meaningful_parts(values: Any) -> Any:
    """Return real or complex values with the digits that mean something."""
    rounded = meaningful(np.real(values))
    if np.iscomplexobj(values):
        rounded = rounded + 1j * meaningful(np.imag(values))
    # This makes a number again of an array with no axes.
    return rounded[()]


@cache
def _formatter(spec: str) -> Callable[[Any], str]:
    """Return the function that formats a value by a spec, such as `.2f`, `3Hz` or `row|rows`."""
    if "|" in spec:
        one, many = spec.split("|")
        return lambda count: (one if count == 1 else many).replace("#", f"{int(count):,}")
    unit = spec.lstrip("0123456789")
    if unit not in _EXPONENT_RANGE:
        return ("{:" + spec + "}").format
    digits = spec.removesuffix(unit)
    with_this_unit = partial(with_unit, unit=unit, digits=int(digits or _TYPED_DIGITS))
    # A long sheet's chunks have many of the same values. To a cache, -0.0 is 0.0.
    remembering = lru_cache(_VALUES_REMEMBERED)(with_this_unit)
    return lambda value: remembering(value) if value else with_this_unit(value)


def round_up(values: Any, digits: int = 3) -> Any:
    """Return values rounded up to so many significant digits, so a printed minimum is enough."""
    scale = _scale_to_digits(values, digits)
    return np.ceil(values * scale - _ROUNDING_TOLERANCE) / scale


def fold(text: str) -> str:
    """Return the text without case, accents, spacing or punctuation, as names are compared."""
    plain = unicodedata.normalize("NFKD", text).casefold()
    # The Greek letter, and the increment sign that looks like its capital.
    plain = plain.replace("δ", "delta").replace("∆", "delta")
    return re.sub(r"[\W_]+", "", plain)


def by_folded_spelling(spellings: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Return each name by its own folded spelling, and by each of its other spellings."""
    return {fold(each): name for name, others in spellings.items() for each in (name, *others)}


def words_of(text: str) -> list[str]:
    """Return a text's words, each folded: `load`, `z` for `Load_Z` or `loadZ`."""
    words = _WORD.findall(_BEFORE_CAPITAL.sub(" ", unicodedata.normalize("NFC", text)))
    return [fold(word) for word in words]


def join_words(words: Iterable[str], last: str) -> str:
    """Return one or more words as a list in prose, such as `a, b or c`."""
    *leading, final = words
    if not leading:
        return final
    return f"{', '.join(leading)} {last} {final}"
