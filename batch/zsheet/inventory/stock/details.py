"""Read what a line of a stock list says of its part besides the value: size, tolerance, rating."""

import math
import re
from collections.abc import Iterator

from zsheet.inventory.stock.identify import chip_of
from zsheet.inventory.stock.line import RATING_ROLES, Line
from zsheet.inventory.stock.sizes import size_in
from zsheet.inventory.stock.text import Reading, read_text
from zsheet.network.elements import Kind
from zsheet.parts.chips import PACKAGES, TOLERANCE_LETTERS_PCT, find_family
from zsheet.parts.ratings import RATING_UNITS

_PACKAGE_DIGITS = 4
_PACKAGE_NAME_CHARACTERS = 40
_TOLERANCE_DECIMALS = 6
# On a capacitor or an inductor, the letters for less than this stand for picofarads or nanohenries.
_LEAST_LETTER_PCT = 1
# `5`, `±0,5` or `1/4`, with no unit.
BARE_FIGURE = re.compile(r"(?:±|\+/?-)? ?[\d.,/]+")


def package_of(line: Line) -> str:
    """Return a line's package, or "" if it shows none.

    That is the package column's or, if it is empty, a size in the line's text. Failing those, it is
    the one that a known part number codes, or that the heading gives.
    """
    stated = line.cells["package"]
    if stated.isdigit():
        # A spreadsheet makes 603 of 0603.
        stated = stated.zfill(_PACKAGE_DIGITS)
    if stated:
        size = size_in(stated)
        # A size that zsheet does not rate is kept by name, so that it is not taken for the usual.
        return size if size in PACKAGES else stated.rpartition(":")[2][:_PACKAGE_NAME_CHARACTERS]
    for reading in _own_readings(line):
        if size := size_in(reading.sizes):
            return size
    if chip := chip_of(line):
        return chip.package
    return next(filter(None, (size_in(heading.sizes) for heading in line.headings)), "")


def tolerance_pct_of(line: Line, kind: Kind, value: float) -> float:
    """Return a line's tolerance in percent, or NaN if it shows none under 100 %."""
    percent = next((each for each in _tolerances_pct(line, kind, value) if each >= 0), math.nan)
    return percent if percent < 100 else math.nan


def _tolerances_pct(line: Line, kind: Kind, value: float) -> Iterator[float]:
    """Yield what each source gives for a tolerance, or NaN, the most telling first."""
    stated = line.cells["tolerance"]
    letter_pct = TOLERANCE_LETTERS_PCT.get(stated, math.nan)
    if kind is Kind.R or letter_pct >= _LEAST_LETTER_PCT:
        yield letter_pct
    if BARE_FIGURE.fullmatch(stated):
        stated += "%"
    elif stated[:1].isdigit():
        stated = f"±{stated}"
    for reading in (read_text(stated), *_own_readings(line)):
        yield reading.tolerance_pct
        if kind is not Kind.R:
            yield round(100 * reading.margin / value, _TOLERANCE_DECIMALS)
    if chip := chip_of(line):
        yield chip.tolerance_pct
    yield from (heading.tolerance_pct for heading in line.headings)


def rating_of(line: Line, kind: Kind, package: str, value: float) -> float:
    """Return a resistor's watts, an inductor's amperes or a capacitor's volts, or NaN if unknown.

    A chip resistor that states none has the usual rating for its package.
    """
    unit = RATING_UNITS[kind]
    rating = _stated_rating(line, unit, ("rating", RATING_ROLES[unit]))
    if kind is not Kind.R:
        return rating
    volts = _stated_rating(line, "V", (RATING_ROLES["V"],))
    if usual := find_family("Yageo", package, tolerance_pct=1):
        if math.isnan(rating):
            rating = usual.power_w
        if math.isnan(volts):
            volts = usual.volts
    # A high resistance meets its voltage limit first. If either limit is NaN, `rating` stands.
    power_at_voltage_limit_w = volts**2 / value
    return power_at_voltage_limit_w if power_at_voltage_limit_w < rating else rating


def _stated_rating(line: Line, unit: str, own_roles: tuple[str, ...]) -> float:
    """Return the line's first figure in a unit, or NaN. Under `own_roles` it needs no unit."""
    texts = filter(None, (line.cells[role] for role in own_roles))
    own = [read_text(text + unit if BARE_FIGURE.fullmatch(text) else text) for text in texts]
    for reading in (*own, *_own_readings(line), *line.headings):
        if unit in reading.ratings:
            return reading.ratings[unit]
    return math.nan


def _own_readings(line: Line) -> list[Reading]:
    """Return the readings of the cells that describe a line's part."""
    readings = [entry.reading for entry in line.entries]
    return readings + [read_text(line.cells[role]) for role in ("kind", "category")]
