"""Say which columns of a stock list were read as what, and warn of counts that were not read."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from zsheet.core.formatting import words_of
from zsheet.inventory.stock.columns import Field, is_running, text_of
from zsheet.inventory.stock.counts import read_count
from zsheet.io.grid import column_letters
from zsheet.messages import stock as messages
from zsheet.messages.message import Message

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
    read: list[Message]
    unread: list[Message | str]
    warnings: list[Message]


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
            account.read.append(messages.READ_AS(name=name, role=field.role))
        if _has_counts(texts) and (warning := _warning(field, quantity, first_read_column)):
            account.warnings.append(warning)
    return account


def summary_of(accounts: list[FieldAccount], taken_count: int) -> Message:
    """Return a note of how many lines were taken, and which columns were read as what."""
    read = abridged((name for account in accounts for name in account.read), _MOST_NAMED)
    names = abridged((name for account in accounts for name in account.unread), _MOST_NAMED)
    unread = messages.NOT_READ(names=names) if names else ""
    return messages.TAKEN(count=taken_count, read=read, unread=unread)


def abridged(items: Iterable[Any], most: int) -> list[Any]:
    """Return the first few different items, and an ellipsis if there are more."""
    distinct = list(dict.fromkeys(items))
    return distinct if len(distinct) <= most else [*distinct[:most], "…"]


def _warning(field: Field, quantity: Field | None, first_read_column: int) -> Message | None:
    """Return a warning if a column of counts may change how many parts there are."""
    is_net = quantity and _NET_QUANTITY.search(_words(quantity))
    if _RESERVATION.search(_words(field)) and not is_net:
        return messages.RESERVED(name=_name(field))
    if not quantity and _may_count(field, first_read_column):
        return messages.NO_QUANTITIES(name=_name(field))
    if quantity and not is_net and _REMAINDER.search(_words(field)):
        return messages.REMAINDER(quantity=_name(quantity), name=_name(field))
    return None


def _name(field: Field) -> Message | str:
    header = field.header.text[:_QUOTED_CHARACTERS]
    return f"'{header}'" if header else messages.UNHEADED(letters=column_letters(field.column))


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
