"""What to say of the user's own columns that got a result, once the rows are solved."""

from collections.abc import Iterator, Mapping

from zsheet.core.formatting import fold, join_words, words_of
from zsheet.errors import uncoded
from zsheet.io.book import Notice
from zsheet.io.detect.headers import mapped_name
from zsheet.io.detect.listing import ColumnUse, column_uses
from zsheet.io.detect.results import RESISTOR_SYMBOL
from zsheet.io.write.output import OutputSheet
from zsheet_schemas import design_results as results
from zsheet_schemas.design import DESIGN
from zsheet_schemas.result_clues import CLUES_IN_ORDER

# A table with so many surely wanted results in some.
_MANY_EMPTY_COLUMNS = 3
_USUAL_NAMES = (
    "series_ohm, shunt_ohm, built_loss_db and built_return_loss_db; "
    "or, counting from the generator, r1_ohm, r1_ideal_ohm, r1_power_w, r2_ohm ..."
)
_BALANCED_ARM = "each-wire"


def notices_on_filled_columns(sheet: OutputSheet, mapping: Mapping[str, str]) -> Iterator[Notice]:
    """Yield a notice for each filled column that could mislead, and one for those left empty."""
    if sheet.table is None:
        return
    uses = column_uses(sheet.table, mapping)
    filled = [use for use in uses if use.is_result]
    for use in filled:
        yield from _notices_on(use, sheet)
    unread = [use.header for use in uses if use.is_empty and not use.read_as]
    left_empty = [header.strip() for header in unread if not mapped_name(header, mapping)]
    if len(left_empty) >= (1 if filled else _MANY_EMPTY_COLUMNS):
        message = (
            f"left empty: {', '.join(left_empty)}; to fill one, give it a result's name, as in "
            f'--map "{left_empty[0]}=NAME"'
        )
        if sheet.table.kind is DESIGN:
            message += f". Usual names are {_USUAL_NAMES}"
        yield Notice(sheet.name, None, "", uncoded(message, "note"))


def _notices_on(use: ColumnUse, sheet: OutputSheet) -> Iterator[Notice]:
    name = use.read_as
    # A role's columns stand in for one another.
    is_by_role = any(results.RESULTS.find(name) in role.numbers for role in results.ROLES)
    has_pads = any(role.parts.name in sheet.cells.headers for role in results.ROLES)
    if name not in sheet.cells.headers and not (is_by_role and has_pads):
        message = (
            f"'{use.header}' stays empty, since no row has a {name}; "
            f'for another result, pass --map "{use.header}=NAME"'
        )
        yield Notice(sheet.name, None, "", uncoded(message, "note"))
    elif name == results.SERIES_ROLE.built.every.name:
        circuits = (chunk[results.BUILT_CIRCUIT.name] for chunk in sheet.cells)
        if any(each.str.contains(_BALANCED_ARM).any() for each in circuits):
            message = f"for a balanced pad, '{use.header}' is the resistor in each of its two wires"
            yield Notice(sheet.name, None, "", uncoded(message, "note"))
    elif results.RESULTS.find(name) in results.RESISTOR and not _is_by_position(use.header):
        designs = (each.loc[each[name].notna(), results.DESIGN_USED.name] for each in sheet.cells)
        networks = sorted({network for each in designs for network in each.unique()})
        if len(networks) > 1:
            message = (
                f"'{use.header}' gets {name}, which is numbered from the generator, and so is not "
                f"the same arm in {join_words(networks, 'and')}; "
                "map it to series_ohm or shunt_ohm instead"
            )
            yield Notice(sheet.name, None, use.header, uncoded(message, "warning"))


def _is_by_position(header: str) -> bool:
    """Return whether a header asks for a resistor by its place, as `R1` or `R input` does."""
    words = set(words_of(header))
    places = {word for clue in CLUES_IN_ORDER for word in clue.groups[-1]}
    has_role = words & {"series", "serie", "shunt", "paralelo"}
    return bool(RESISTOR_SYMBOL.match(fold(header)) or (words & places and not has_role))
