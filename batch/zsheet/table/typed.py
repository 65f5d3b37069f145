"""The table's own options as they are typed. This loads nothing heavy, since `--help` needs it."""

from typing import NamedTuple


class TypedLists(NamedTuple):
    """The text of each list; None for one that was not given."""

    network: str | None = None
    z0: str | None = None
    rg: str | None = None
    rl: str | None = None
    db: str | None = None
    series: str | None = None

    def or_default(self, name: str) -> str:
        """Return a list's text, or its default if it was not given."""
        text = getattr(self, name)
        return str(getattr(DEFAULTS, name) if text is None else text)


DEFAULTS = TypedLists(network="pi,t", z0="50,75,600", db="1..40", series="E24,E96")
