"""Settings that suit any console and make for a quick start and exit.

They affect the whole process, so only the command line may make them, never the Python interface.
"""

import codecs
import gc
import io
import os
import sys
import unicodedata
from typing import TextIO

from zsheet.core.stopping import end_process_on_signals

_ASCII_SPELLINGS = {
    "Ω": "ohm",
    "µ": "u",
    "Δ": "delta ",
    "±": "+/-",
    "λ": "wl",
    "°": "deg",
    "×": "x",
}
_ERROR_HANDLER = "zsheet.spell"
# pandera would load the first to make up test data, and seek the second at every column.
_UNWANTED_MODULES = ("hypothesis", "geopandas")
_COLLECTION_THRESHOLDS = (100_000, 5, 5)


def prepare_process() -> None:
    """Set up signals and the console, block unwanted imports, and pause garbage collection."""
    end_process_on_signals()

    sys.stdout = _buffered(sys.stdout)
    sys.stderr = _buffered(sys.stderr)
    # A console that cannot show Ω must still show the rest.
    codecs.register_error(_ERROR_HANDLER, _spell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERROR_HANDLER)

    # Arrow's own allocator holds on to some 50 MB more, beside numpy's.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")

    for name in _UNWANTED_MODULES:
        # None marks a module as absent.
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]

    # The libraries make many lasting objects as they load, which the collector would go over again
    # and again.
    gc.disable()


def resume_garbage_collection() -> None:
    """Collect garbage again once the libraries have loaded, leaving their objects out of it."""
    if not gc.isenabled():
        gc.freeze()
        gc.set_threshold(*_COLLECTION_THRESHOLDS)
        gc.enable()


def skip_final_collection() -> None:
    """Skip the collection at exit, which would free only what the system is about to."""
    gc.freeze()


def _buffered(stream: TextIO) -> TextIO:
    """Return a standard stream with a buffer, which PYTHONUNBUFFERED takes away.

    Without one, nothing notices a write of which the disk takes only a part.
    """
    if not isinstance(getattr(stream, "buffer", None), io.RawIOBase):
        return stream
    # Each line still appears as it is printed.
    return open(stream.fileno(), "w", buffering=1, encoding=stream.encoding, closefd=False)


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    """Return ASCII for the characters that cannot be encoded, and the index at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    # An accented letter decomposes into the plain letter, then the accent.
    plain = (_ASCII_SPELLINGS.get(c) or unicodedata.normalize("NFD", c)[0] for c in characters)
    return "".join(plain).encode("ascii", "replace").decode(), error.end
