"""The option line of a Touchstone file: `# MHz S RI R 50`, in any order, with any word left out."""

import math
import re
from typing import NamedTuple

from zsheet.errors import UnreadableCellError
from zsheet.measured.text import FileLine
from zsheet.messages import measured as messages

_HERTZ_BY_UNIT = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
_WORDS_BY_OPTION = {
    "unit": tuple(_HERTZ_BY_UNIT),
    "parameter": ("s", "y", "z", "h", "g"),
    "form": ("ri", "ma", "db"),
}
# `r 50`, `r50 ohm`, `r 50 75` for two ports, `r (50+0j)` or a bare `r`.
_REFERENCES = re.compile(r"\br(?![a-z])[\s=]*((?:\(?[-+.\d][-+.,\dej)]*\s*)*)(?:ohms?\b)?")


class OptionLine(NamedTuple):
    """What an option line says, in lower case. The defaults are the specification's."""

    unit: str = "ghz"
    parameter: str = "s"
    form: str = "ma"
    # One for all the ports, or one for each. None without an `R`, and empty after a bare one.
    references_ohm: tuple[float, ...] | None = None

    @property
    def unit_hz(self) -> float:
        """The unit of the frequencies."""
        return _HERTZ_BY_UNIT[self.unit]


def read_option_line(line: FileLine) -> OptionLine:
    """Return what a line that starts with `#` says, or raise UnreadableCellError."""
    text = line.text.strip().removeprefix("#").lower()
    references = _REFERENCES.search(text)
    chosen: dict[str, str] = {}
    for word in _REFERENCES.sub(" ", text, count=1).replace(",", " ").split():
        option = next((name for name, words in _WORDS_BY_OPTION.items() if word in words), None)
        if option is None and word[0].isdigit():
            raise UnreadableCellError(messages.NUMBER_WITHOUT_R(line=line.number))
        if option is None:
            raise UnreadableCellError(messages.BAD_OPTION_LINE(line=line.number))
        if chosen.setdefault(option, word) != word:
            both = [chosen[option].upper(), word.upper()]
            raise UnreadableCellError(messages.OPTIONS_CONFLICT(line=line.number, words=both))
    references_ohm = read_references(line, references[1]) if references else None
    return OptionLine(**chosen, references_ohm=references_ohm)


def read_references(line: FileLine, text: str) -> tuple[float, ...]:
    """Return the resistances in part of a line, or raise UnreadableCellError."""
    try:
        values = [complex(word.rstrip(",").replace(",", ".")) for word in text.split()]
    except ValueError:
        values = [complex(math.nan)]
    if not all(0 < value.real < math.inf and value.imag == 0 for value in values):
        raise UnreadableCellError(messages.BAD_REFERENCE(line=line.number))
    return tuple(value.real for value in values)
