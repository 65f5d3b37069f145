"""The start and the end of the command line's process."""

import os
import sys
from contextlib import suppress

from zsheet.cli import startup
from zsheet.errors import ZsheetError, refusing_in
from zsheet.io.write.streams import print_lines
from zsheet.messages.message import Voice

# An exit status.
NOTHING_DONE = 2


def main() -> None:
    """Run the command line. A failure ends in one line on standard error, not a traceback."""
    startup.prepare_process()
    try:
        with refusing_in(Voice("en", "command")):
            _run_command()
    except ZsheetError as reason:
        _exit_with_error(str(reason))
    except MemoryError:
        _exit_with_error("there is not enough memory for this file; split it, or write CSV")
    except Exception as fault:
        if os.environ.get("ZSHEET_DEBUG"):
            raise
        _exit_with_error(
            f"a fault in zsheet stopped the run ({type(fault).__name__}); "
            "set ZSHEET_DEBUG=1 to see where"
        )
    finally:
        startup.skip_final_collection()


def _run_command() -> None:
    from zsheet.cli.arguments import app

    try:
        app(prog_name="zsheet")
    finally:
        # This flushes the help or the version, which a full disk may not take either.
        print_lines([], sys.stdout)


def _exit_with_error(reason: str) -> None:
    # What a library left half written fails again as it is freed, with a traceback.
    sys.unraisablehook = lambda _: None
    # Standard error may be on the same full disk, and then only the status can tell.
    with suppress(ZsheetError):
        print_lines([f"zsheet: {reason}"], sys.stderr)
    sys.exit(NOTHING_DONE)
