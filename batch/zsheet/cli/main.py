"""The start and the end of the command line's process."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from zsheet.cli import startup
from zsheet.errors import ZsheetError, refusing_in
from zsheet.io.write.streams import print_lines
from zsheet.messages import running as messages
from zsheet.messages.common import DID_YOU_MEAN
from zsheet.messages.message import Voice
from zsheet_schemas.column import LANGUAGES

# An exit status.
NOTHING_DONE = 2


def main() -> None:
    """Run the command line. A failure ends in one line on standard error, not a traceback."""
    startup.prepare_process()
    language = _language_in(sys.argv[1:])
    try:
        with refusing_in(Voice(language, "command")):
            _run_command(language)
    except ZsheetError as reason:
        _exit_with_error(str(reason))
    # These two are not rendered, which needs numpy: loading that may be what failed.
    except MemoryError:
        _exit_with_error(messages.OUT_OF_MEMORY.text.text(language))
    except Exception as fault:
        if os.environ.get("ZSHEET_DEBUG"):
            raise
        _exit_with_error(f"{messages.INTERNAL_FAULT.text.text(language)} ({type(fault).__name__})")
    finally:
        startup.skip_final_collection()


def _language_in(arguments: Sequence[str]) -> str:
    """Return the language asked for. It is needed even if the other arguments cannot be parsed."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = [value.lower() for flag, value in pairwise(words) if flag == "--language"]
    return asked[-1] if asked and asked[-1] in LANGUAGES else "en"


def _run_command(language: str) -> None:
    from zsheet.cli.arguments import app

    try:
        # Standing alone, typer prints what is wrong with the arguments itself, in English.
        sys.exit(app(prog_name="zsheet", standalone_mode=language == "en"))
    except Exception as fault:
        # The class of its errors is private, and moves between its versions.
        if hasattr(fault, "format_message"):
            raise _usage_refusal(fault) from None
        raise
    finally:
        # This flushes the help or the version, which a full disk may not take either.
        print_lines([], sys.stdout)


def _usage_refusal(fault: Any) -> ZsheetError:
    """Return a refusal that names the option or the argument that typer could not parse."""
    name = getattr(fault, "option_name", "")
    if parameter := getattr(fault, "param", None):
        name = parameter.opts[0] if parameter.param_type_name == "option" else parameter.metavar
    command = fault.ctx.command_path if fault.ctx else "zsheet"
    part = name or messages.ITS_ARGUMENTS
    similar = getattr(fault, "possibilities", None)
    suggestion = DID_YOU_MEAN(name=similar[0]) if similar else ""
    return ZsheetError(messages.BAD_COMMAND_LINE(part=part, command=command, suggestion=suggestion))


def _exit_with_error(reason: str) -> None:
    # What a library left half written fails again as it is freed, with a traceback.
    sys.unraisablehook = lambda _: None
    # Standard error may be on the same full disk, and then only the status can tell.
    with suppress(ZsheetError):
        print_lines([f"zsheet: {reason}"], sys.stderr)
    sys.exit(NOTHING_DONE)
