"""Phrases that many messages share, and what options are called where they are not flags."""

from zsheet.messages import page
from zsheet.messages.message import Message, Surface, phrase

AS_GIVEN = phrase("{text}", "{text}")
DID_YOU_MEAN = phrase("Did you mean {name}?", "¿Quiso decir {name}?")

# Options that take no value on the command line. A text that names one means `True` in Python.
SWITCHES = ("alternatives", "consolidate", "excel_csv", "pairs", "real_parts", "sweep")

# By keyword. Any other option is a flag on the command line and the page, and a keyword in Python.
CONTROLS: dict[Surface, dict[str, Message]] = {
    "command": {},
    "python": {},
    "page": page.CONTROLS,
    "table dialog": page.TABLE_CONTROLS,
}
