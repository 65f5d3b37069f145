"""Say which columns of a stock list were read as what, and warn of counts that were not read."""

import re
from typing import Any, NamedTuple

from zsheet.core.formatting import words_of
from zsheet.inventory.stock.columns import Field, is_running, text_of
from zsheet.inventory.stock.counts import read_count
from zsheet.io.grid import column_letters

# These are matched against a header's folded words, with a space between each two.
# `Allocated`, `Qty reserved` or `Reservado`.
_RESERVATION = re.compile(r"\b(?:reserv|allocat|committed|assigned|asignad|earmark|on hold)|^used$")
# `Available`: a quantity from which any reservations are already taken.
_NET_QUANTITY = re.compile(r"availab|remaining|left|disponible|verfugbar")
# `Qty left`, which may be less than the quantity that was bought.
_REMAINDER = re.compile(r"\b(?:remaining|left)\b")
# `Year` or `Order code`, whose numbers count nothing.
_NO_COUNT = re.compile(r"\b(?:year|date|code|sku|id|ref|part|pins?|page|ppm|tcr?|q|cost|min\w*)\b")
# `Number` or `No.`, which after the value may say how many.
_NUMBER = re.compile(r"no|nr|num|number|numero")
_QUOTED_CHARACTERS = 30
_MOST_NAMED = 20
_LINES_SAMPLED = 200


class FieldAccount(NamedTuple):
    """What became of the columns under one row of headers."""

    # `'Qty' as quantity`.
    read: list[str]
    unread: list[str]
    warnings: list[str]


def account_for(fields: list[Field], rows: list[list[Any]]) -> FieldAccount:
    """Return what became of each column that has a header or a cell."""
    account = FieldAccount([], [], [])
    quantity = next((field for field in fields if field.role == "quantity"), None)
    first_read_column = min(field.column for field in fields if field.role not in ("", "other"))
    for field in sorted(fields, key=lambda field: field.column):
        texts = list(filter(None, (text_of(row[field.column]) for row in rows[:_LINES_SAMPLED])))
        if not texts and not field.header.text:
            continue
        name = _name(field)
        if field.role in ("", "other"):
            account.unread.append(name)
        else:
            account.read.append(f"{name} as {field.role}")
        if _has_counts(texts) and (warning := _warning(field, quantity, first_read_column)):
            account.warnings.append(warning)
    return account


def summary_of(accounts: list[FieldAccount]) -> str:
    """Return which columns were read as what, and which were not read."""
    read = _listed([name for account in accounts for name in account.read])
    unread = _listed([name for account in accounts for name in account.unread])
    return f"read {read}; did not read {unread}" if unread else f"read {read}"


def _warning(field: Field, quantity: Field | None, first_read_column: int) -> str:
    """Return a warning if a column of counts may change how many parts there are; else ""."""
    name = _name(field)
    is_net = quantity and _NET_QUANTITY.search(_words(quantity))
    if _RESERVATION.search(_words(field)) and not is_net:
        return (
            f"{name} was not taken off the stock; if those parts are not free to use, "
            "subtract it from the quantity"
        )
    if not quantity and _may_count(field, first_read_column):
        return (
            f"the stock list has no column of quantities, and {name} was not read; "
            "if it says how many you have, head it 'quantity'"
        )
    if quantity and not is_net and _REMAINDER.search(_words(field)):
        return (
            f"the stock is taken from {_name(quantity)}, and {name} was not read; "
            "if it says how many you have, head it 'in stock'"
        )
    return ""


def _listed(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:_MOST_NAMED]) + (", ..." if len(distinct) > _MOST_NAMED else "")


def _name(field: Field) -> str:
    header = field.header.text[:_QUOTED_CHARACTERS]
    return f"'{header}'" if header else f"column {column_letters(field.column)}"


def _words(field: Field) -> str:
    return " ".join(words_of(field.header.text))


def _may_count(field: Field, first_read_column: int) -> bool:
    """Return whether a column's header could be that of a quantity."""
    if field.header.role:
        return field.column > first_read_column and bool(_NUMBER.fullmatch(_words(field)))
    is_unread = field.role in ("", "notes")
    return is_unread and not field.header.unit and not _NO_COUNT.search(_words(field))


def _has_counts(texts: list[str]) -> bool:
    """Return whether most of a column's cells are counts, and not the numbers of its lines."""
    counts = [text for text in texts if read_count(text) >= 0 and text[-1].isdigit()]
    return 2 * len(counts) > len(texts) and not (len(texts) > 2 and is_running(texts))
