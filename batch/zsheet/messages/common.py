"""Phrases that many messages share, and what options are called where they are not flags."""

from zsheet.messages import page
from zsheet.messages.message import Message, Surface, phrase

DID_YOU_MEAN = phrase("Did you mean {name}?", "¿Quiso decir {name}?")

# By keyword. Any other option is a flag on the command line and the page, and a keyword in Python.
CONTROLS: dict[Surface, dict[str, Message]] = {
    "command": {},
    "python": {},
    "page": page.CONTROLS,
    "table dialog": page.TABLE_CONTROLS,
}
