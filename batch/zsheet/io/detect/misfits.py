"""Headers of things that matter to a result, but that zsheet takes in another form."""

from collections.abc import Sequence
from typing import NamedTuple

from zsheet.messages import sheets as messages
from zsheet.messages.message import Message
from zsheet_schemas import design, transients
from zsheet_schemas.clues import KIT_FOLDER, REACTANCE_WORDS
from zsheet_schemas.column import Column, Flag, Real, SheetKind


class Misfit(NamedTuple):
    """Such a column, known by any one of some folded words in its header, and by its cells."""

    words: str
    # What its cells look like.
    like: Column
    # The input that takes it. A row that fills that is not warned.
    instead: Column
    remedy: Message


_BY_KIND = {
    "design": (
        Misfit("via vias", Flag("vias", ""), design.GROUND_INDUCTANCE, messages.FOR_VIAS),
        Misfit("via vias", Real("via", "", "m"), design.GROUND_INDUCTANCE, messages.FOR_VIAS),
        Misfit("kit folder carpeta", KIT_FOLDER, design.INDUCTOR_FAMILY, messages.FOR_KIT),
        Misfit(
            "balanced balanceado balanceada equilibrado equilibrada",
            Flag("balanced", ""),
            design.LINE_TYPE,
            messages.FOR_BALANCE,
        ),
        Misfit(
            "bw bandwidth span ancho",
            Real("bandwidth", "", "Hz or %"),
            design.F_LOW,
            messages.FOR_BANDWIDTH,
        ),
        Misfit("phase angle fase angulo", Real("phase", "", "wl"), design.XL, messages.FOR_PHASE),
        Misfit("band banda", Real("band", "", "m"), design.FREQUENCY, messages.FOR_BAND_NAME),
    ),
    "coupled": (
        Misfit(
            "rise edge subida", transients.RISE_TIME, transients.RISE_TIME, messages.FOR_RISE_TIME
        ),
    ),
    "transient": (
        Misfit("delay retardo", transients.DELAY, transients.LINES, messages.FOR_SEVERAL_LINES),
    ),
}
_BUILDS = Misfit("boards builds placas", design.QTY, Real("builds", ""), messages.FOR_BUILDS)
_REACTANCE_APART = Misfit(REACTANCE_WORDS, design.XL, design.XL, messages.FOR_REACTANCE)


def misfits_of(kind: SheetKind, filled: Sequence[Column]) -> list[Misfit]:
    """Return the misfits to look for, in order, in a table that fills these inputs."""
    misfits = [*_BY_KIND.get(kind.name, ())]
    # Only a design has a column for the load's reactance.
    if kind is not design.DESIGN and any(column.name == design.RL.name for column in filled):
        misfits.insert(0, _REACTANCE_APART)
    if any(column.name == design.QTY.name for column in kind.inputs):
        misfits.append(_BUILDS)
    return misfits
