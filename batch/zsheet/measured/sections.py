"""Sort the lines of a Touchstone file, of version 1 or 2, into its options and its data."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from zsheet.core.formatting import fold
from zsheet.errors import UnreadableCellError
from zsheet.measured.option_line import OptionLine, read_option_line, read_references
from zsheet.measured.text import FileLine
from zsheet.messages import measured as messages

_DEFAULT_REFERENCE_OHM = 50.0
# `[Number of Ports] 2`
_KEYWORD = re.compile(r"\s*\[(?P<name>[^\]]*)\](?P<argument>.*)")
_COUNT = r"[1-9]\d{0,8}"
# For each keyword of one word, folded: what that word may be, and how a message says so.
_ARGUMENTS = {
    "version": (r"[12](?:[.,]\d+)?", ("2.0", "2.1")),
    "numberofports": (_COUNT, messages.WHOLE_NUMBER),
    "numberoffrequencies": (_COUNT, messages.WHOLE_NUMBER),
    "numberofnoisefrequencies": (r"\d+", messages.WHOLE_NUMBER),
    # It says which of S12 and S21 comes first.
    "twoportdataorder": ("12_21|21_12", ("12_21", "21_12")),
    "matrixformat": ("full|lower|upper", ("Full", "Lower", "Upper")),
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
    # The numbers of any later option lines that differ from the first.
    other_option_lines: list[int] = field(default_factory=list)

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
        count = len(references_ohm)
        if count not in (1, port_count):
            raise UnreadableCellError(messages.REFERENCE_COUNT(count=count, ports=port_count))
        return references_ohm * (port_count // count)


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
    """Keep the first option line, as the specification asks, and note another that differs."""
    if not sections.has_option_line:
        sections.options = read_option_line(line)
        sections.has_option_line = True
        return
    # A later line that starts with # may be only a remark.
    with suppress(UnreadableCellError):
        if read_option_line(line) != sections.options:
            sections.other_option_lines.append(line.number)


def _add_keyword(
    sections: Sections, line: FileLine, keyword: re.Match[str], remaining: Iterator[FileLine]
) -> None:
    """Record a keyword, and take from `remaining` any further lines that belong to it."""
    name = fold(keyword["name"])
    argument = keyword["argument"].strip()
    if name in _ARGUMENTS:
        pattern, allowed = _ARGUMENTS[name]
        if not re.fullmatch(pattern, argument.lower()):
            raise UnreadableCellError(messages.BAD_KEYWORD_VALUE(line=line.number, allowed=allowed))
        sections.keywords[name] = argument.lower()
    elif name == "reference":
        sections.references_ohm = _references(line, argument, remaining, sections.port_count or 1)
    elif name == "begininformation":
        if not any(fold(each.text) == "endinformation" for each in remaining):
            raise UnreadableCellError(messages.UNCLOSED_BLOCK(line=line.number))
    elif name == "mixedmodeorder":
        raise UnreadableCellError(messages.MIXED_MODE(line=line.number))
    elif name != "networkdata" or argument:
        raise UnreadableCellError(messages.UNKNOWN_KEYWORD(line=line.number))


def _references(
    line: FileLine, argument: str, remaining: Iterator[FileLine], port_count: int
) -> tuple[float, ...]:
    """Return the resistances of `[Reference]`, which may run on over the next lines."""
    words = argument.split()
    while len(words) < port_count and (following := next(remaining, None)):
        words += following.text.split()
    if len(words) != port_count or any("[" in word for word in words):
        raise UnreadableCellError(messages.REFERENCE_PER_PORT(line=line.number))
    return read_references(line, " ".join(words))
