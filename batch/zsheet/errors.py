"""The two ways that input can be refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from zsheet.messages.common import AS_GIVEN
from zsheet.messages.message import Message, Voice


class ZsheetError(Exception):
    """An error that stops the whole run. Its message says why, and what would work.

    `code` names the kind of error, and is the same in every language.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        if args and isinstance(args[0], Message):
            self.message = args[0]
            self.reword(Voice())
        else:
            self.message = AS_GIVEN(text=str(self))
        self.code = self.message.code

    def reword(self, voice: Voice) -> None:
        """Give its text in a language, and for a surface."""
        # This loads numpy, which `--help` must not wait for.
        from zsheet.core.wording import render

        self.args = (render(self.message, voice),)


class UnreadableCellError(ValueError):
    """An error in one cell, whose text cannot be read as a value. Only its row fails."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


@contextmanager
def refusing_in(voice: Voice) -> Iterator[None]:
    """Reword any `ZsheetError` that is raised within."""
    try:
        yield
    except ZsheetError as refusal:
        refusal.reword(voice)
        raise
