"""A message as data: a code, a severity, a text in each language, and its arguments.

A message is one or two short sentences: what is wrong, then what to do. It is declared once, and
called to give it its arguments: `BELOW_MINIMUM_LOSS(least_db=7.66)`. `core/wording.py` renders it.

An argument is a number, the user's own text, a `Label`, an `Option` or another message; an array
of those, with one for each row; or a list of them. The fields of a text are written:

    {loss:.2f}  {rg:Ω}  {edge:3Hz}   a number, by a format or in a unit
    {count:# row is|# rows are}      singular or plural, with the count in place of #
    {names}  {names:or}              a list, joined by commas, or with that word before the last
    {column}                         the user's header for the cell; without it, the header leads
    {--pairs}  {--series:E96}        an option, as the reader would give it

A field that comes out empty takes the space before it along, so a sentence can be optional.
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from zsheet_schemas.column import Label

Severity = Literal["error", "warning", "note"]
# Where a message is read, which decides how it names an option.
Surface = Literal["command", "python", "page", "table dialog"]


class Voice(NamedTuple):
    """The language and the surface that messages are rendered for."""

    language: str = "en"
    surface: Surface = "python"


@dataclass(frozen=True)
class Option:
    """An option by its keyword, with the value to give it. That of `map` is (header, name)."""

    name: str
    value: Any = None
    # False for a value that the page's control does not take, so that it must be typed as a flag.
    has_control: bool = True


@dataclass(frozen=True)
class Message:
    """Something that zsheet says. One with no code is a phrase: a label, or part of a message."""

    code: str
    severity: Severity
    text: Label
    arguments: tuple[tuple[str, Any], ...] = ()

    def __call__(self, **arguments: Any) -> "Message":
        """Return the message with its arguments."""
        for name, value in arguments.items():
            if isinstance(value, list):
                arguments[name] = tuple(value)
        return Message(self.code, self.severity, self.text, tuple(sorted(arguments.items())))


def error(code: str, en: str, es: str) -> Message:
    """Declare a message that fails its row, or stops the run."""
    return Message(code, "error", Label(en, es))


def warning(code: str, en: str, es: str) -> Message:
    """Declare a message that makes its row a warning."""
    return Message(code, "warning", Label(en, es))


def note(code: str, en: str, es: str) -> Message:
    """Declare a message that is no problem."""
    return Message(code, "note", Label(en, es))


def phrase(en: str, es: str) -> Message:
    """Declare a label, or a part of other messages such as a remedy."""
    return Message("", "note", Label(en, es))
