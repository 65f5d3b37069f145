"""Read one cell's text as a number: `4k7`, `10 MHz`, `25+j50`, `62,5`.

Any text gives either a value or an UnreadableCellError that says why it has none.
"""

import cmath
import math
import re
from typing import NamedTuple

from zsheet import limits
from zsheet.core.formatting import fold
from zsheet.core.units import Scale, find_scale, normalise, prefix_exponent, unit_of
from zsheet.errors import UnreadableCellError
from zsheet.messages import cells as messages


class DecimalMarks(NamedTuple):
    """Whether the point and the comma are decimal marks, in an ambiguous number such as 1.500.

    None means that the file gives no evidence. `stated` means that the user said so.
    """

    point: bool | None = True
    comma: bool | None = None
    stated: bool = False


POINT = DecimalMarks()
POINT_OR_COMMA = DecimalMarks(point=True, comma=True)
# The scale of a number that is in the base unit already.
BARE = Scale()

# `-1 234,5e3 kHz`: the sign, the digits with any separators, the exponent and the suffix.
_NUMBER = re.compile(
    r"([+-]?) ?"
    r"(\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)"
    r"(?:[eE]([+-]?\d{1,3}))? ?"
    r"(.*)",
    re.ASCII,
)
_POINT_OR_COMMA_MARK = re.compile(r"[.,]")
# `1.500` or `1,500`, whose mark could set off either decimals or thousands.
_AMBIGUOUS_DIGITS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# `1234567`, `1,234,567` or `1.234.567`.
_WHOLE_NUMBER = re.compile(r"\d*|[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
# `4k7 ohm`: the sign, the whole part, the letter, the decimals and the suffix.
_LETTER_AS_POINT = re.compile(r"([+-]?)(\d*)(meg|[rlpnumkg])(\d*) ?(\D*)", re.IGNORECASE | re.ASCII)
_LETTER_CODED_UNITS = ("Ω", "Ω or S", "F", "H", "Hz")
# The power of ten of each code letter that is no SI prefix, by letter and unit.
_CODE_LETTER_EXPONENTS = {("r", "Ω"): 0, ("l", "Ω"): -3, ("r", "H"): -6}
# `1/4 W` or `λ/4`: the numerator, the denominator and the suffix.
_FRACTION = re.compile(r"(\d{1,9}|λ|lambda) ?/ ?([1-9]\d{0,8}) ?(\D*)", re.ASCII)
# What parts lists put after a value: a tolerance, a power, a package, as in ` 1% 1/4W 0603`.
_RATINGS = re.compile(
    r"(?:[ _/,]+(?:±?[\d.]+ ?%|(?:1/)?[\d.]+ ?m?W|0201|0402|0603|0805|1206|1210|2010|2512))+$"
)

# `(1+j2) kΩ`: what is in the brackets, and the suffix.
_BRACKETED = re.compile(r"\((.*)\) ?(\D*)")
_MARK_OF_COMPLEX = re.compile(r"[ij∠<@]", re.IGNORECASE)
# `50∠-45° Ω`: the magnitude, the angle, the angle's unit and the suffix.
_POLAR = re.compile(r"(.+?) ?[∠<@] ?([+-]?[\d.,]+) ?(°|deg|rad)? ?(\D*)")
# Relative to the magnitude, a part this small is a rounding error, as cos(90°) is.
_POLAR_ROUNDING = 1e-15
_PLUS_MINUS = re.compile(r"\+ ?-")
# Just before a sign, unless it is an exponent's.
_START_OF_TERM = re.compile(r"(?<![\d.,][eE])(?=[+-])")
# `-j50` or `-50j Ω`: the sign, the number after the j, and the number before it.
_IMAGINARY = re.compile(
    r"([+-]?) ?(?:[ij] ?\*? ?([\d.,].*)?|(.*?[\d.,kKMR]) ?\*? ?[ij] ?(Ω|ohms?)?)", re.IGNORECASE
)
# `-j2 mS` or `2j Ω`: any space after the number, and the suffix.
_TERM_SUFFIX = re.compile(r".*[\d.,](?: ?\*? ?[ij])?( ?)(\D*)", re.IGNORECASE)
# `10`, `-0.5` or `j2`, but not `4k7`.
_BARE_TERM = re.compile(r"[-+ *ij]*[\d., ']+(?:e[+-]?\d+)?[ *ij]*", re.IGNORECASE)

# The start of `1..40`, `1-40 dB`, `1 to 40` or `3, 6, 10`.
_RANGE_OR_LIST = re.compile(r"\d[\d.]*?(?: ?dB)?(?: ?(?:\.\.+|-|to|a|;) ?|, |,\d+,)\d")

# A semicolon, a new line, or `], [`.
MATRIX_ROW_BREAK = re.compile(r"[;\n]|\] ?,? ?\[")
# The space in `300 nH`.
_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) (?=[^\W\d])")

# A matrix whose first entry is this many times its last was not meant so.
_UNLIKE_ENTRIES = 100

_YES = ("yes", "y", "true", "1", "x", "si", "s", "verdadero", "on")
_NO = ("no", "n", "false", "0", "falso", "off")

_QUOTED_CHARACTERS = 40
_EXAMPLES = {
    "Ω": ["50", "4k7", "25+j50"],
    "Hz": ["145 MHz"],
    "dB": ["10", "10 dB"],
    "W": ["2 W", "33 dBm"],
    "m": ["3 m", "10 ft"],
    "m or wl": ["3 m", "0.25 wl", "90°"],
    "m or %": ["2 m", "50%"],
    "Ω or S": ["0.5-j0.2", "0.8∠-45°"],
    "s": ["5 ns"],
    "s or %": ["5 ns", "75%"],
    "S": ["10-j2 mS"],
}


class _NotANumberError(Exception):
    """Text with no more specific fault."""


def read_real(text: str, unit: str, marks: DecimalMarks = POINT, bare: Scale = BARE) -> float:
    """Return the value in `unit`, as `read_complex` does, but refuse an imaginary part."""
    value = read_complex(text, unit, marks, bare)
    if value.imag:
        raise UnreadableCellError(messages.NOT_REAL(text=text))
    return value.real


def read_complex(text: str, unit: str, marks: DecimalMarks = POINT, bare: Scale = BARE) -> complex:
    """Return the value in `unit`, or raise UnreadableCellError.

    A number with no unit of its own is scaled by `bare`, its header's unit.
    """
    shown = shortened(text)
    plain = normalise(text[: 2 * limits.VALUE_CHARACTERS])
    if plain.startswith("#"):
        raise UnreadableCellError(messages.SPREADSHEET_ERROR(text=shown))
    if plain.startswith("="):
        raise UnreadableCellError(messages.UNSAVED_FORMULA(text=shown))
    try:
        if len(text) > 2 * limits.VALUE_CHARACTERS or len(plain) > limits.VALUE_CHARACTERS:
            raise _NotANumberError
        value = _read_any_form(plain, unit, marks, bare)
    except _NotANumberError:
        if unit in ("dB", "Ω") and _RANGE_OR_LIST.match(plain):
            raise UnreadableCellError(messages.SEVERAL_NUMBERS(text=shown)) from None
        examples = _EXAMPLES.get(unit, [f"0.5 {unit}".strip()])
        raise UnreadableCellError(messages.NOT_A_NUMBER(text=shown, examples=examples)) from None
    except OverflowError:
        value = math.inf
    if not cmath.isfinite(value):
        raise UnreadableCellError(messages.NUMBER_TOO_LARGE(text=shown))
    return value


def read_flag(text: str) -> bool:
    """Return whether a text says yes, or raise UnreadableCellError if it says neither."""
    if fold(text) not in _YES + _NO:
        raise UnreadableCellError(messages.NOT_YES_OR_NO(text=shortened(text)))
    return fold(text) in _YES


def read_matrix(text: str, unit: str, bare: Scale = BARE) -> tuple[tuple[float, ...], ...]:
    """Return a square matrix, from `300n 60n; 60n 300n` or `[[3e-7, 6e-8], [6e-8, 3e-7]]`."""
    text = text[: limits.CELL_CHARACTERS]
    inside, bracket, suffix = text.rpartition("]")
    if bracket and (scale := find_scale(normalise(suffix), unit)) and suffix.strip():
        text, bare = inside, scale
    lines = MATRIX_ROW_BREAK.split(text.strip("[] \n;"))
    rows = []
    texts = []
    for line in lines[: limits.CONDUCTORS + 1]:
        entries = _split_matrix_row(line, is_only_row=len(lines) == 1)
        rows.append(tuple(read_real(entry, unit, POINT_OR_COMMA, bare) for entry in entries))
        texts += entries
    *leading, last = (bool(_BARE_TERM.fullmatch(entry)) for entry in texts)
    if all(leading) and not last and abs(rows[0][0]) > _UNLIKE_ENTRIES * abs(rows[-1][-1]):
        raise UnreadableCellError(messages.AMBIGUOUS_MATRIX_UNIT)
    if any(len(row) != len(lines) for row in rows) or len(lines) > limits.CONDUCTORS:
        raise UnreadableCellError(messages.MATRIX_NOT_SQUARE(most=limits.CONDUCTORS))
    return tuple(rows)


def _split_matrix_row(line: str, is_only_row: bool) -> list[str]:
    """Return a row's entries.

    A comma separates them where a space follows it, or where nothing else does and there must be
    several. Elsewhere it is a decimal mark.
    """
    line = _SPACE_BEFORE_UNIT.sub("", normalise(line.strip("[] \r")))
    if " " in line:
        return re.split(",? ", line)
    return [line] if is_only_row else line.split(",")


def shortened(text: str) -> str:
    """Return as much of a cell as a message quotes."""
    if len(text) <= _QUOTED_CHARACTERS:
        return text
    return text[: _QUOTED_CHARACTERS - len("...")] + "..."


def _read_any_form(text: str, unit: str, marks: DecimalMarks, bare: Scale) -> complex:
    """Return the value of a polar or rectangular number, which may be in brackets."""
    if bracketed := _BRACKETED.fullmatch(text):
        inside, suffix = bracketed.groups()
        if not _MARK_OF_COMPLEX.search(inside):
            # Accounting formats write -0.5 as (0.5). Only a complex value needs brackets otherwise.
            raise UnreadableCellError(messages.BRACKETED_NUMBER(text=shortened(text)))
        text = inside.strip()
        bare = _scale_of_suffix(suffix, unit, bare)
    if polar := _POLAR.fullmatch(text):
        return _read_polar(polar, unit, marks, bare)
    return _read_rectangular(text, unit, marks, bare)


def _read_polar(polar: re.Match[str], unit: str, marks: DecimalMarks, bare: Scale) -> complex:
    magnitude_text, angle_text, angle_unit, suffix = polar.groups()
    angle = _read_term(angle_text, "", marks, BARE).real
    magnitude = _read_term(magnitude_text, unit, marks, _scale_of_suffix(suffix, unit, bare)).real
    angle_rad = angle if angle_unit == "rad" else math.radians(angle)
    value = cmath.rect(magnitude, angle_rad)
    negligible = _POLAR_ROUNDING * abs(magnitude)
    real = 0.0 if abs(value.real) < negligible else value.real
    imaginary = 0.0 if abs(value.imag) < negligible else value.imag
    return complex(real, imaginary)


def _read_rectangular(text: str, unit: str, marks: DecimalMarks, bare: Scale) -> complex:
    """Return the value of a real term, an imaginary term, or the sum of one of each."""
    signed_terms = _START_OF_TERM.split(_PLUS_MINUS.sub("-", text))
    terms = [term.strip() for term in signed_terms if term.strip()]
    imaginary_matches = [_IMAGINARY.fullmatch(term) for term in terms]
    if len(terms) == 2 and imaginary_matches.count(None) == 1:
        bare = _scale_of_bare_term(text, terms, unit, bare)
    elif len(terms) != 1:
        raise _NotANumberError

    total = 0j
    for term, imaginary in zip(terms, imaginary_matches, strict=True):
        if imaginary:
            sign, after_j, before_j = imaginary.group(1, 2, 3)
            term = sign + (after_j or before_j or "1")
        total += _read_term(term, unit, marks, bare) * (1j if imaginary else 1)
    return total


def _scale_of_bare_term(text: str, terms: list[str], unit: str, bare: Scale) -> Scale:
    """Return the scale of a complex number's first term, where it has no suffix of its own.

    Raise UnreadableCellError if the second has a prefix that may be meant for both.
    """
    first, second = terms
    ending = _TERM_SUFFIX.fullmatch(second)
    space, suffix = ending.groups() if ending else ("", "")
    scale = find_scale(suffix, unit) if suffix else None
    # As in `1+j2k`, a lone letter against the digits belongs to them.
    is_attached_letter = not space and len(suffix) == 1 and suffix.isascii() and suffix.isalpha()
    if scale is None or is_attached_letter:
        return bare
    if scale == BARE:
        # The unit is that of both terms, whatever the header's is.
        return BARE
    if unit == "S":
        # Nobody writes half an admittance in siemens, and half in millisiemens.
        return scale
    if _BARE_TERM.fullmatch(first):
        number = text.removesuffix(suffix).strip()
        raise UnreadableCellError(
            messages.AMBIGUOUS_PREFIX(text=text, number=number, suffix=suffix)
        )
    return bare


def _read_term(text: str, unit: str, marks: DecimalMarks, bare: Scale) -> complex:
    """Return the value of one number with its suffix. Only its scale can make it imaginary."""
    if unit == "Ω":
        text = _RATINGS.sub("", text) or text
    value = _read_fraction(text, unit, bare)
    if value is None:
        value = _read_letter_code(text, unit)
    if value is None:
        value = _read_decimal(text, unit, marks, bare)
    return value


def _read_fraction(text: str, unit: str, bare: Scale) -> complex | None:
    """Return the value of a fraction of a wavelength or a watt, or None if the text is not one."""
    fraction = _FRACTION.fullmatch(text)
    if not fraction or unit not in ("wl", "m or wl", "W"):
        return None
    numerator, denominator, suffix = fraction.groups()
    if not numerator.isdigit():
        if unit == "W":
            return None
        # λ/4 is 1/4 wl.
        numerator = "1"
        suffix = "wl"
    scale = _scale_of_suffix(suffix, unit, bare)
    return complex(scale.apply(int(numerator) / int(denominator)))


def _read_letter_code(text: str, unit: str) -> float | None:
    """Return the value of an IEC 60062 code (`4k7`, `R47`, `2n5`, `470L`), or else None."""
    code = _LETTER_AS_POINT.fullmatch(text)
    if not code or unit not in _LETTER_CODED_UNITS:
        return None
    sign, whole, letter, decimals, suffix = code.groups()
    # With no decimals, the letter is an ordinary prefix or symbol, except for the L of milliohms.
    is_whole_milliohms = bool(whole) and not suffix and letter.lower() == "l"
    if not decimals and not is_whole_milliohms:
        return None
    exponent = _CODE_LETTER_EXPONENTS.get((letter.lower(), unit), prefix_exponent(letter))
    if exponent is None or (unit == "Hz" and exponent < 0):
        return None
    if find_scale(suffix, unit) != BARE:
        return None
    return float(f"{sign}{whole}.{decimals}0e{exponent}")


def _read_decimal(text: str, unit: str, marks: DecimalMarks, bare: Scale) -> complex:
    """Return the value of an ordinary number, such as `4.99k` or `1,5e3 Hz`."""
    number = _NUMBER.fullmatch(text)
    if not number:
        raise _NotANumberError
    sign, digits, exponent, suffix = number.groups("")
    scale = _scale_of_suffix(suffix, unit, bare)
    if exponent:
        # Nobody writes thousands before an exponent.
        marks = POINT_OR_COMMA
    mantissa = sign + _with_decimal_point(digits, marks)
    power = int(exponent or 0)
    if scale.logarithmic:
        return float(scale.apply(float(f"{mantissa}e{power}")))
    # The power of ten goes in as text, so that 4.99k is exactly 4990.
    return float(f"{mantissa}e{power + scale.exponent}") * scale.factor


def _scale_of_suffix(suffix: str, unit: str, bare: Scale) -> Scale:
    """Return the suffix's scale, or `bare` if it is empty. Raise if it does not suit `unit`."""
    if not suffix:
        return bare
    if scale := find_scale(suffix, unit):
        return scale
    if unit == "Hz" and unit_of(suffix) == "m":
        raise UnreadableCellError(messages.WAVELENGTH_AS_FREQUENCY)
    if unit_of(suffix) is not None:
        raise UnreadableCellError(messages.WRONG_UNIT(unit=suffix, takes=messages.unit_name(unit)))
    raise _NotANumberError


def _with_decimal_point(digits: str, marks: DecimalMarks) -> str:
    """Return the digits with a decimal point and no thousands separators."""
    digits = digits.replace(" ", "").replace("'", "")
    found = _POINT_OR_COMMA_MARK.findall(digits)
    if not found:
        return digits
    last_mark = found[-1]
    if _is_decimal_mark(last_mark, digits, marks):
        whole, _, decimals = digits.rpartition(last_mark)
    else:
        whole = digits
        decimals = ""
    if not _WHOLE_NUMBER.fullmatch(whole):
        raise _NotANumberError
    return f"{_POINT_OR_COMMA_MARK.sub('', whole)}.{decimals}0"


def _is_decimal_mark(mark: str, digits: str, marks: DecimalMarks) -> bool:
    """Return whether `mark`, the last in the digits, sets off decimals rather than thousands."""
    is_decimal_in_file = marks.point if mark == "." else marks.comma
    if _AMBIGUOUS_DIGITS.fullmatch(digits):
        if is_decimal_in_file is None:
            small, large = float(digits.replace(",", ".")), digits.replace(mark, "")
            raise UnreadableCellError(
                messages.AMBIGUOUS_DECIMAL_MARK(text=digits, as_decimals=small, as_thousands=large)
            )
        return is_decimal_in_file
    is_decimal = digits.count(mark) == 1
    if marks.stated and is_decimal != is_decimal_in_file:
        raise UnreadableCellError(messages.WRONG_DECIMAL_MARK(text=digits))
    return is_decimal
