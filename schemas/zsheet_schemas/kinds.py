"""The kinds of sheet, by name."""

from zsheet_schemas.column import ByNumber, Matrix
from zsheet_schemas.common import ID
from zsheet_schemas.coupled import COUPLED
from zsheet_schemas.design import DESIGN
from zsheet_schemas.lines import LINE, RESONATOR
from zsheet_schemas.multiport import MULTIPORT
from zsheet_schemas.transients import TDR, TRANSIENT
from zsheet_schemas.twoport import CHAIN, PARAMETERS, TWOPORT
from zsheet_schemas.value import MAX_ERROR, VALUE

KINDS = {
    kind.name: kind
    for kind in (DESIGN, LINE, RESONATOR, TRANSIENT, TDR, TWOPORT, MULTIPORT, COUPLED, VALUE)
}
# The kinds whose rows have parts, which go into the BOM.
KINDS_WITH_PARTS = (DESIGN, VALUE)

# The columns whose default an option can set. Kinds that share a name share the option, and the
# `value` sheet shares all of its own but one with `design`.
OPTION_COLUMNS = {
    column.option: column
    for kind in KINDS.values()
    for column in kind.inputs
    if kind is not VALUE and column not in (ID, CHAIN, *PARAMETERS)
    if not isinstance(column, Matrix | ByNumber)
} | {MAX_ERROR.option: MAX_ERROR}


def flag_of(name: str) -> str:
    """Return the flag of a keyword or a column's name, such as `--max-delta1`."""
    return "--" + name.replace("_", "-").replace(" ", "-")
