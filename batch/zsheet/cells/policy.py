"""From a row's cells to the rules for its parts, and the rows that those leave nothing for."""

import numpy as np

from zsheet.core.arrays import Floats, Mask, Texts, groups_of, map_distinct
from zsheet.core.formatting import fold
from zsheet.core.rows import Rows
from zsheet.core.wording import suggestion
from zsheet.messages import parts as messages
from zsheet.network.elements import Kind, Part
from zsheet.network.parasitics import Measured
from zsheet.parts.catalogue import STOCK
from zsheet.parts.kit import KIT, Kit
from zsheet.parts.listing import Listed
from zsheet.parts.policy import OwnParts, PartPolicy
from zsheet.parts.rf_catalogue import rf_families
from zsheet_schemas import design as inputs
from zsheet_schemas.column import Column

FAMILY_COLUMNS = {Kind.L: inputs.INDUCTOR_FAMILY, Kind.C: inputs.CAPACITOR_FAMILY}
Q_COLUMNS = {Kind.L: inputs.INDUCTOR_Q, Kind.C: inputs.CAPACITOR_Q}
_QUOTED_CHARACTERS = 60


def policy_of(rows: Rows, own: OwnParts) -> PartPolicy:
    """Return what the rows' cells say of their parts."""
    return PartPolicy(
        series=rows[inputs.SERIES],
        lc_series=rows[inputs.LC_SERIES],
        tolerance_pct=rows[inputs.TOLERANCE],
        package=rows[inputs.PACKAGE],
        maker=rows[inputs.MAKER],
        allows_pairs=rows[inputs.PAIRS] == 1,
        power_w=rows[inputs.POWER],
        usable_fraction=usable_fraction(rows),
        inductor_q=rows[inputs.INDUCTOR_Q],
        capacitor_q=rows[inputs.CAPACITOR_Q],
        inductor_family=_named_family(rows, Kind.L),
        capacitor_family=_named_family(rows, Kind.C),
        ground_h=rows.get(inputs.GROUND_INDUCTANCE, 0.0),
        own=own,
    )


def usable_fraction(rows: Rows) -> Floats:
    """Return the share of a part's rating that may be used: 1 - derating/100."""
    return 1 - rows[inputs.DERATING] / 100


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


def _named_family(rows: Rows, kind: Kind) -> Texts:
    column = FAMILY_COLUMNS[kind]
    return map_distinct(find_family, rows[column]) if rows.has(column).any() else rows[column]


def check_families(rows: Rows, kit: Kit) -> None:
    """Fail the rows that name a family that there is not."""
    for kind, column in FAMILY_COLUMNS.items():
        if not rows.has(column).any():
            continue
        rows.report(rows.typed(column) & ~wants_real_parts(rows), column, messages.FAMILY_UNUSED)
        names = [name for name, family in rf_families().items() if family.kind is kind]
        parts = messages.PARTS[kind]
        for alike in rows.split(rows[column]):
            text = alike.first(column)
            family = find_family(text)
            if family == KIT and kind not in kit:
                alike.report(
                    True, column, messages.NONE_IN_KIT(parts=parts) if kit else messages.NO_KIT
                )
            elif text and family not in (*names, KIT):
                message = messages.UNKNOWN_FAMILY(
                    text=text[:_QUOTED_CHARACTERS],
                    parts=parts,
                    suggestion=suggestion(text, names),
                    names=[*names, KIT],
                )
                alike.report(True, column, message)


def check_stock(
    rows: Rows, policy: PartPolicy, kind: Kind, sources: Texts, column: Column | None = None
) -> None:
    """Fail the rows whose source of a kind of part is the stock, if that has none for them."""
    stock = policy.own.stock
    column = column or (inputs.SERIES if kind is Kind.R else inputs.LC_SERIES)
    stocked = np.flatnonzero(sources == STOCK)
    if stock is None:
        rows.where(stocked).report(True, column, messages.NO_STOCK_LIST)
        return
    for alike in groups_of(len(stocked), *(key[stocked] for key in policy.stock_keys)):
        if policy.where(stocked[alike[:1]]).catalogue(kind, STOCK, rating=0) is None:
            which = messages.OF_THIS_SORT if (stock.kind == kind).any() else ""
            message = messages.NONE_IN_STOCK(parts=messages.PARTS[kind], which=which)
            rows.where(stocked[alike]).report(True, column, message)


def refuse_unmeasured(rows: Rows, part: Part, low_hz: Floats, high_hz: Floats) -> None:
    """Fail the rows whose circuit has a part of a file that does not cover their band."""
    if isinstance(part.model, Measured) and isinstance(part.identity, Listed):
        message = messages.PART_NOT_MEASURED(
            name=part.identity.listing.mpn[part.identity.entry],
            low_hz=part.model.lowest_hz,
            high_hz=part.model.highest_hz,
        )
        rows.report(~part.model.is_known(low_hz, high_hz), inputs.CIRCUIT, message)
