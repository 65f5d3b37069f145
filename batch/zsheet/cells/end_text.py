"""Read a generator or load that is typed as a circuit, such as `1000R || 2pF`."""

import re
from functools import lru_cache

from zsheet import limits
from zsheet.cells.circuit_text import CircuitReader
from zsheet.core.arrays import Floats
from zsheet.core.units import normalise
from zsheet.errors import UnreadableCellError
from zsheet.messages import circuits as messages
from zsheet.network.elements import UNITS, Kind
from zsheet.network.terminations import MOST_PARTS, polynomials
from zsheet.network.topology import Branch

# An end has parts in parallel, or an inductor or capacitor in series: the `|| ` or the `7pF`.
_END_CIRCUIT = re.compile(r"\|\||//|∥|\d ?[pnuµμm][FH]\b|\d[pnuµμ]\d+[FH]\b", re.IGNORECASE)
_IN_PARALLEL_WITH = re.compile(r"(?:in parallel with|en paralelo con)", re.IGNORECASE)
_IN_SERIES_WITH = re.compile(r"(?:in series with|en serie con)", re.IGNORECASE)


def looks_like_end_circuit(text: str) -> bool:
    """Return whether a generator or load is typed as a circuit, and not as a number."""
    return bool(_END_CIRCUIT.search(text[: limits.CELL_CHARACTERS]))


def read_end(text: str) -> tuple[list[Kind], list[float], Branch]:
    """Return the parts of a generator or load, and their wiring, or raise UnreadableCellError."""
    reader = CircuitReader([])
    plain = normalise(text[: limits.CELL_CHARACTERS])
    plain = _IN_SERIES_WITH.sub("+", _IN_PARALLEL_WITH.sub("||", plain))
    try:
        stage = reader.read_stage("shunt " + plain)
    except UnreadableCellError as reason:
        # What is no part at all gets the general advice below.
        if reason.message.code not in ("not-a-number", "several-numbers"):
            raise
        stage = None
    if stage is None or not set(reader.kinds) <= UNITS.keys() or len(reader.kinds) > MOST_PARTS:
        raise UnreadableCellError(messages.NOT_AN_END_CIRCUIT(most=MOST_PARTS))
    return reader.kinds, [each.value for each in reader.elements], stage.arms[0]


@lru_cache(maxsize=4096)
def end_polynomials(text: str) -> Floats:
    """Return the polynomials of such an end's impedance, or raise UnreadableCellError."""
    return polynomials(*read_end(text))
