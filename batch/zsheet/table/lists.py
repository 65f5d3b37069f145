"""Read an option's list, such as `3,6,10`, or its ranges, such as `0.5..3 step 0.5`."""

import math
import re

from zsheet import limits
from zsheet.core.quantities import read_real
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.messages import table as messages
from zsheet.messages.message import Option

# `1..40`, `0.5 dB .. 3 dB step 0.5` or `1..10 paso 3`.
_RANGE = re.compile(
    r"(?P<first>.+?)\s*\.\.\s*(?P<last>.+?)(\s*(step|paso)\s*=?\s*(?P<step>.*))?", re.IGNORECASE
)
# A comma, or the space in `3 6`; but no space in `3 dB`, `1 .. 40` or `step 2`.
_SEPARATOR = re.compile(r"[,;]|(?<![.=\s])(?<!step)(?<!paso)\s+(?=\.?\d)", re.IGNORECASE)
# What a single number never has: `1-40`, `1:40`, `50/75`, `1...40`, `1 to 40` or `3 step 1`.
_OTHER_NOTATION = re.compile(r"[:/…]|\.\.|(?<=[^e])[-–]|\s(to|a)\b|step|paso", re.IGNORECASE)
# The `000` that is left of `1,000`, or the `05` of `0,05`.
_LEADING_ZERO = re.compile(r"0\d")
_EXAMPLES = {"dB": messages.LOSS_EXAMPLES, "Ω": messages.IMPEDANCE_EXAMPLES}
QUOTED_CHARACTERS = 40
# Sums of steps are rounded to so many digits, so that three steps of 0.1 make 0.3.
_DIGITS = 12
# In steps: an end that is missed by less is reached.
_STEP_TOLERANCE = 1e-9


def read_words(option: Option, text: str) -> list[str]:
    """Return the items of a list of names, such as `pi,bridged t`."""
    items = [item.strip() for item in text.replace(";", ",").split(",") if item.strip()]
    if not items:
        raise ZsheetError(messages.EMPTY_NAMES(option=option))
    return items


def read_numbers(option: Option, text: str, unit: str) -> list[float]:
    """Return the distinct values of a list whose items may be ranges, in the order typed."""
    items = [item.strip() for item in _SEPARATOR.split(text) if item.strip()]
    if not items:
        raise ZsheetError(messages.EMPTY_NUMBERS(option=option, examples=_EXAMPLES[unit]))
    has_decimal_commas = "," in text and ";" in text
    if has_decimal_commas or any(map(_LEADING_ZERO.match, items)):
        shown = text[:QUOTED_CHARACTERS]
        raise ZsheetError(
            messages.DECIMAL_COMMA(option=option, text=shown, remedy=messages.ON_COMMAS)
        )
    values: dict[float, None] = {}
    for item in items:
        try:
            values |= dict.fromkeys(_read_item(item, unit))
        except UnreadableCellError as reason:
            hint = messages.ON_COMMAS if "," in text and ".." in item else ""
            refusal = messages.BAD_ITEM(option=option, reason=reason.message, hint=hint)
            raise ZsheetError(refusal) from None
        if len(values) > limits.TABLE_PADS:
            raise ZsheetError(messages.TOO_MANY_VALUES(option=option, most=limits.TABLE_PADS))
    return list(values)


def _read_item(item: str, unit: str) -> list[float]:
    """Return one number, or all those of a range."""
    shown = item[:QUOTED_CHARACTERS]
    match = _RANGE.fullmatch(item)
    if match is None or "..." in item:
        return [_read_number(item, unit, shown)]
    first = _read_number(match["first"], unit, shown)
    last = _read_number(match["last"], unit, shown)
    step = 1.0 if match["step"] is None else _read_number(match["step"], unit, shown)
    if last < first:
        raise UnreadableCellError(messages.BACKWARDS(item=shown))
    if step == 0:
        raise UnreadableCellError(messages.ZERO_STEP(item=shown))
    steps = (last - first) / step + _STEP_TOLERANCE
    if steps >= limits.TABLE_PADS:
        raise UnreadableCellError(messages.LONG_RANGE(item=shown, most=limits.TABLE_PADS))
    if steps < 1 and last > first:
        raise UnreadableCellError(messages.SHORT_RANGE(item=shown, step=step))
    return [float(f"{first + count * step:.{_DIGITS}g}") for count in range(math.floor(steps) + 1)]


def _read_number(text: str, unit: str, item: str) -> float:
    unreadable = UnreadableCellError(messages.UNREADABLE(item=item, examples=_EXAMPLES[unit]))
    if _OTHER_NOTATION.search(text):
        raise unreadable
    try:
        number = read_real(text, unit)
    except UnreadableCellError:
        raise unreadable from None
    if number < 0:
        raise UnreadableCellError(messages.NEGATIVE(item=item))
    # This makes 0 of -0.
    return abs(number)
