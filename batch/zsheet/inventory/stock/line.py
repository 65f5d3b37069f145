"""One line of a stock list, with each of its cells read."""

from enum import Enum, auto
from typing import NamedTuple

from zsheet.core.quantities import DecimalMarks
from zsheet.inventory.stock.text import Reading
from zsheet.network.elements import Kind

# The role of the column that gives a rating in each unit.
RATING_ROLES = {"W": "power", "A": "current", "V": "voltage"}


class BareOhms(Enum):
    """Which numbers a list lets stand for ohms, where nothing in their line says so."""

    # The list has nothing but bare numbers.
    ANY = auto()
    # It has nothing but resistances, some of which are written as such.
    LIKELY = auto()
    # It has capacitors or inductors too, which are marked with numbers such as 102.
    UNLIKE_MARKINGS = auto()
    # It has other things too, whose names may be numbers.
    USUAL = auto()
    # Other lines give their unit or kind in a column, and a blank cell there may mean the same.
    NONE = auto()


class Entry(NamedTuple):
    """A cell that may hold a line's value."""

    # "value", "name" or "description".
    role: str
    text: str
    reading: Reading
    marks: DecimalMarks
    # The unit of a bare number and the kind of part, as a header, heading or unit column has them.
    unit: str
    kind: Kind | None


class Line(NamedTuple):
    """A line, and what the list around it says."""

    # Those that are filled: values first, then names, then descriptions.
    entries: list[Entry]
    # The text for each other role, which is empty if there is none.
    cells: dict[str, str]
    # The header of its values, and the heading that it stands under: `Resistors 0603 1%`.
    headings: list[Reading]
    bare_ohms: BareOhms
    # Its notes, and its cells in the columns that have no role.
    remarks: list[str]
