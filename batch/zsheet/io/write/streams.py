"""Write to standard output or standard error, and notice if not all of it arrives."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from zsheet.core.disk_faults import explain_fault
from zsheet.errors import ZsheetError
from zsheet.messages import writing as messages


@contextmanager
def writing_to(stream: TextIO) -> Iterator[None]:
    """Flush a standard stream after the block. Raise ZsheetError if it did not take everything."""
    try:
        yield
        stream.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants.
        _discard_the_rest(stream)
    except OSError as fault:
        _discard_the_rest(stream)
        name = messages.STANDARD_ERROR if stream is sys.stderr else messages.STANDARD_OUTPUT
        raise ZsheetError(
            messages.STREAM_CUT_SHORT(stream=name, reason=explain_fault(fault))
        ) from None


def print_lines(lines: Iterable[str], stream: TextIO | None) -> None:
    """Print lines to a standard stream, which is None if the process was started without it."""
    if stream is None:
        return
    with writing_to(stream):
        for line in lines:
            print(line, file=stream)


def _discard_the_rest(stream: TextIO) -> None:
    """Send what is still buffered nowhere, or Python would fail on it again as it exits."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, stream.fileno())
    os.close(nowhere)
