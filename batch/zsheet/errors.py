"""The two ways that input can be refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from zsheet.messages.message import Message, Voice
from zsheet_schemas.column import Label


def uncoded(text: str, severity: str = "error") -> Message:
    """TRANSITIONAL: wrap English that is not yet in the catalogue."""
    return Message("uncoded", severity, Label("{text}", "{text}"))(text=text)  # type: ignore[arg-type]


class ZsheetError(Exception):
    """An error that stops the whole run. Its message says why, and what would work.

    `code` names the kind of error, and is the same in every language.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        self.message = args[0] if args and isinstance(args[0], Message) else None
        self.code = self.message.code if self.message else ""
        self.reword(Voice())

    def reword(self, voice: Voice) -> None:
        """Give its text in a language, and for a surface."""
        # This loads numpy, which `--help` must not wait for.
        from zsheet.core.wording import render

        if self.message:
            self.args = (render(self.message, voice),)


class UnreadableCellError(ValueError):
    """An error in one cell, whose text cannot be read as a value. Only its row fails."""

    def __init__(self, message: Message | str) -> None:
        super().__init__(message)
        self.message = uncoded(message) if isinstance(message, str) else message

    def __str__(self) -> str:
        # TRANSITIONAL: use `.message`.
        from zsheet.core.wording import render

        return render(self.message, Voice("en", "command"))


@contextmanager
def refusing_in(voice: Voice) -> Iterator[None]:
    """Reword any `ZsheetError` that is raised within."""
    try:
        yield
    except ZsheetError as refusal:
        refusal.reword(voice)
        raise
