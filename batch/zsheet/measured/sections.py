"""Sort the lines of a Touchstone file, of version 1 or 2, into its options and its data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from zsheet.core.formatting import counted, fold
from zsheet.errors import UnreadableCellError
from zsheet.measured.option_line import OptionLine, read_option_line, read_references
from zsheet.measured.text import FileLine

_DEFAULT_REFERENCE_OHM = 50.0
# `[Number of Ports] 2`
_KEYWORD = re.compile(r"\s*\[(?P<name>[^\]]*)\](?P<argument>.*)")
_COUNT = r"[1-9]\d{0,8}"
# For each keyword of one word, folded: what that word may be, and how a message says so.
_ARGUMENTS = {
    "version": (r"[12](?:[.,]\d+)?", "2.0 or 2.1"),
    "numberofports": (_COUNT, "a whole number"),
    "numberoffrequencies": (_COUNT, "a whole number"),
    "numberofnoisefrequencies": (r"\d+", "a whole number"),
    # It says which of S12 and S21 comes first.
    "twoportdataorder": ("12_21|21_12", "12_21 or 21_12"),
    "matrixformat": ("full|lower|upper", "Full, Lower or Upper"),
}


@dataclass
class Sections:
    """What a file says before its data, and the lines of its network data."""

    options: OptionLine = field(default_factory=OptionLine)
    has_option_line: bool = False
    # The word after each keyword of one word, in lower case, by the folded keyword.
    keywords: dict[str, str] = field(default_factory=dict)
    # Those of `[Reference]`, which overrule the option line's.
    references_ohm: tuple[float, ...] = ()
    data: list[FileLine] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def is_version_2(self) -> bool:
        """Whether the file says that it is of version 2."""
        return self.keywords.get("version", "").startswith("2")

    @property
    def port_count(self) -> int:
        """The number of ports that the file states, or 0."""
        return int(self.keywords.get("numberofports", 0))

    @property
    def frequency_count(self) -> int:
        """The number of frequencies that the file states, or 0."""
        return int(self.keywords.get("numberoffrequencies", 0))

    @property
    def is_triangular(self) -> bool:
        """Whether only half of a symmetric matrix is written."""
        return self.keywords.get("matrixformat", "full") != "full"

    @property
    def stated_ohm(self) -> tuple[float, ...] | None:
        """The references that the file states: None if it has no `R`, and none after a bare one."""
        return self.references_ohm or self.options.references_ohm

    def port_references_ohm(self, port_count: int) -> tuple[float, ...]:
        """Return a reference for each port, or raise UnreadableCellError."""
        references_ohm = self.stated_ohm or (_DEFAULT_REFERENCE_OHM,)
        if len(references_ohm) not in (1, port_count):
            raise UnreadableCellError(
                f"it gives {len(references_ohm)} references for {counted(port_count, 'port')}; "
                "leave one after the R of its option line"
            )
        return references_ohm * (port_count // len(references_ohm))


def split_sections(lines: Sequence[FileLine]) -> Sections:
    """Return a file's sections, or raise UnreadableCellError."""
    sections = Sections()
    remaining = (line for line in lines if line.text)
    for line in remaining:
        keyword = _KEYWORD.fullmatch(line.text)
        if line.text.lstrip().startswith("#"):
            _add_option_line(sections, line)
        elif keyword is None:
            sections.data.append(line)
        elif fold(keyword["name"]) in ("noisedata", "end"):
            break
        else:
            _add_keyword(sections, line, keyword, remaining)
    return sections


def _add_option_line(sections: Sections, line: FileLine) -> None:
    """Keep the first option line, as the specification asks, and warn of another that differs."""
    if not sections.has_option_line:
        sections.options = read_option_line(line)
        sections.has_option_line = True
        return
    try:
        differs = read_option_line(line) != sections.options
    except UnreadableCellError:
        # It is only a remark.
        return
    if differs:
        sections.warnings.append(
            f"its line {line.number} is another option line, and only the first counts; "
            "keep one measurement in a file"
        )


def _add_keyword(
    sections: Sections, line: FileLine, keyword: re.Match[str], remaining: Iterator[FileLine]
) -> None:
    """Record a keyword, and take from `remaining` any further lines that belong to it."""
    name = fold(keyword["name"])
    argument = keyword["argument"].strip()
    if name in _ARGUMENTS:
        pattern, described = _ARGUMENTS[name]
        if not re.fullmatch(pattern, argument.lower()):
            raise line.fault(f"needs {described} after its keyword; mend it")
        sections.keywords[name] = argument.lower()
    elif name == "reference":
        sections.references_ohm = _references(line, argument, remaining, sections.port_count or 1)
    elif name == "begininformation":
        if not any(fold(each.text) == "endinformation" for each in remaining):
            raise line.fault("begins a block that has no [End Information]; add that line")
    elif name == "mixedmodeorder":
        raise line.fault("says that the data are mixed-mode; save one mode alone, as an .s1p file")
    elif name != "networkdata" or argument:
        raise line.fault("is not a keyword of Touchstone 2; mend it, or save the load as .s1p")


def _references(
    line: FileLine, argument: str, remaining: Iterator[FileLine], port_count: int
) -> tuple[float, ...]:
    """Return the resistances of `[Reference]`, which may run on over the next lines."""
    words = argument.split()
    while len(words) < port_count and (following := next(remaining, None)):
        words += following.text.split()
    if len(words) != port_count or any("[" in word for word in words):
        raise line.fault("needs one resistance for each of the [Number of Ports]; mend it")
    return read_references(line, " ".join(words))
