"""Which rows ask for real parts, and from which families."""

import numpy as np

from zsheet.core.arrays import Mask, Texts, groups, map_distinct
from zsheet.core.formatting import did_you_mean, fold
from zsheet.core.rows import Rows
from zsheet.network.elements import NOUNS, Kind
from zsheet.parts.kit import KIT, Kit
from zsheet.parts.rf_catalogue import rf_families
from zsheet_schemas import design as inputs

FAMILY_COLUMNS = {Kind.L: inputs.INDUCTOR_FAMILY, Kind.C: inputs.CAPACITOR_FAMILY}


def wants_real_parts(rows: Rows) -> Mask:
    """Return where `real parts` is on, or is blank and the row names a family."""
    return np.asarray(rows.get(inputs.REAL_PARTS, rows.has(*inputs.FAMILIES)) == 1)


def find_family(text: str) -> str:
    """Return `kit`, or the family that `0402cs` or `Coilcraft 0402CS` names; "" for none."""
    folded = fold(text)
    if not folded:
        return ""
    for name, family in rf_families().items():
        if folded in (fold(name), fold(family.maker + name)):
            return name
    return KIT if folded == KIT else ""


def named_family(rows: Rows, kind: Kind) -> Texts:
    """Return the family of a kind that each row names, or ""."""
    return map_distinct(find_family, rows[FAMILY_COLUMNS[kind]])


def check_families(rows: Rows, kit: Kit) -> None:
    """Fail the rows that name a family that there is not."""
    for kind, column in FAMILY_COLUMNS.items():
        if not rows.has(column).any():
            continue
        message = "is unused: real parts is off; clear one of them"
        rows.warn(rows.typed(column) & ~wants_real_parts(rows), column, message)
        names = [name for name, family in rf_families().items() if family.kind is kind]
        for alike in groups(rows[column]):
            their_rows = rows.where(alike)
            text = their_rows.first(column)
            family = find_family(text)
            if family == KIT and kind not in kit:
                reason = f"the kit has no {NOUNS[kind]}s" if kit else "there is no --kit FOLDER"
                their_rows.fail(True, column, f"is kit, but {reason}; add that, or clear the cell")
            elif text and family not in (*names, KIT):
                their_rows.fail(
                    True,
                    column,
                    "'{text}' is no family of {noun}s in the catalogue{hint}; "
                    "use one of {names}, or your own parts with --kit",
                    text=text[:60],
                    noun=NOUNS[kind],
                    hint=did_you_mean(text, names),
                    names=", ".join(names),
                )
