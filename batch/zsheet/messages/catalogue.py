"""Every message of the catalogue, for the manual and the tests."""

import importlib
import pkgutil

import zsheet.messages
from zsheet.messages.message import Message


def declared() -> dict[str, Message]:
    """Return each message and phrase by its module and name, such as `zsheet.messages.x.NAME`."""
    modules = pkgutil.walk_packages(zsheet.messages.__path__, "zsheet.messages.")
    return {
        f"{module.name}.{name}": value
        for module in modules
        for name, value in vars(importlib.import_module(module.name)).items()
        if isinstance(value, Message)
    }


def by_code() -> dict[str, Message]:
    """Return each message that has a code."""
    return {each.code: each for each in declared().values() if each.code}
