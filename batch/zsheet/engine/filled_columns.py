"""What to say of the user's own columns that got a result, once the rows are solved."""

from collections.abc import Iterator, Mapping

from zsheet.core.formatting import fold, words_of
from zsheet.io.book import Notice
from zsheet.io.detect.headers import mapped_name
from zsheet.io.detect.listing import ColumnUse, column_uses
from zsheet.io.detect.results import RESISTOR_SYMBOL
from zsheet.io.write.output import OutputSheet
from zsheet.messages import running as messages
from zsheet.messages.message import Option
from zsheet_schemas import design_results as results
from zsheet_schemas.design import DESIGN
from zsheet_schemas.result_clues import CLUES_IN_ORDER

# A table with so many surely wanted results in some.
_MANY_EMPTY_COLUMNS = 3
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
        option = Option("map", (left_empty[0], "NAME"), has_control=False)
        usual = messages.USUAL_RESULTS if sheet.table.kind is DESIGN else ""
        message = messages.COLUMNS_LEFT_EMPTY(headers=left_empty, option=option, usual=usual)
        yield Notice(sheet.name, None, "", message)


def _notices_on(use: ColumnUse, sheet: OutputSheet) -> Iterator[Notice]:
    header, name = use.header, use.read_as
    # A role's columns stand in for one another.
    is_by_role = any(results.RESULTS.find(name) in role.numbers for role in results.ROLES)
    has_pads = any(role.parts.name in sheet.cells.headers for role in results.ROLES)
    if name not in sheet.cells.headers and not (is_by_role and has_pads):
        option = Option("map", (header, "NAME"), has_control=False)
        message = messages.COLUMN_STAYS_EMPTY(header=header, name=name, option=option)
        yield Notice(sheet.name, None, "", message)
    elif name == results.SERIES_ROLE.built.every.name:
        circuits = (chunk[results.BUILT_CIRCUIT.name] for chunk in sheet.cells)
        if any(each.str.contains(_BALANCED_ARM).any() for each in circuits):
            yield Notice(sheet.name, None, "", messages.COLUMN_IS_PER_WIRE(header=header))
    elif results.RESULTS.find(name) in results.RESISTOR and not _is_by_position(header):
        designs = (each.loc[each[name].notna(), results.DESIGN_USED.name] for each in sheet.cells)
        networks = sorted({network for each in designs for network in each.unique()})
        if len(networks) > 1:
            message = messages.COLUMN_MIXES_ARMS(header=header, name=name, networks=networks)
            yield Notice(sheet.name, None, header, message)


def _is_by_position(header: str) -> bool:
    """Return whether a header asks for a resistor by its place, as `R1` or `R input` does."""
    words = set(words_of(header))
    places = {word for clue in CLUES_IN_ORDER for word in clue.groups[-1]}
    has_role = words & {"series", "serie", "shunt", "paralelo"}
    return bool(RESISTOR_SYMBOL.match(fold(header)) or (words & places and not has_role))
