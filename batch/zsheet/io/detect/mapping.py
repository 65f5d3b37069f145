"""Check `--map` against a book's headers, and join it to what the file remembers."""

from collections.abc import Mapping

from zsheet.core.wording import suggestion
from zsheet.errors import ZsheetError
from zsheet.io.book import Book, Notice, Table
from zsheet.io.detect.headers import input_named, map_option, mapped_name, status_index
from zsheet.messages import sheets as messages
from zsheet.options import NO_COLUMN


def merge_mappings(remembered: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    """Return both mappings as one. Where they share a header, in any spelling, `given` wins."""
    kept = {header: name for header, name in remembered.items() if not mapped_name(header, given)}
    return kept | dict(given)


def check_mapping_is_used(book: Book, given: Mapping[str, str]) -> None:
    """Raise ZsheetError if `--map` has a header or a name that suits no table."""
    for wanted, name in given.items():
        tables = _tables_with(book, wanted)
        if not tables:
            headers = [header for table in book.tables for header in table.all_headers]
            hint = suggestion(wanted, headers)
            raise ZsheetError(messages.MAP_UNKNOWN_HEADER(header=wanted, suggestion=hint))
        kinds = [table.kind for table in tables]
        is_known = (input_named(name, kind) or kind.results.find(name) for kind in kinds)
        if name != NO_COLUMN and not any(is_known):
            raise ZsheetError(messages.MAP_WRONG_KIND(header=wanted, kind=kinds[0].name, name=name))


def place_mapped_results(book: Book, given: Mapping[str, str]) -> None:
    """Record in each table which of its columns `run` is to put a result in.

    Raise ZsheetError if one holds cells of the user's own. Warn of one that only `fill` refreshes.
    """
    for table in book.tables:
        for index, header in enumerate(table.cells.headers):
            name = mapped_name(header, book.mapping)
            if not name or not table.kind.results.find(name):
                continue
            if mapped_name(header, book.filled_mapping) and not mapped_name(header, given):
                message = messages.FILLED_RESULTS_STALE(header=header)
                row_number = table.extent.header_row + 1 if table.extent else None
                book.notices.append(Notice(table.name, row_number, header, message))
            elif index in table.empty_columns or status_index(table.result_headers) is not None:
                table.mapped_results[index] = name
            else:
                raise ZsheetError(
                    messages.MAP_COLUMN_NOT_EMPTY(
                        header=header, name=name, ignore=map_option(header)
                    )
                )


def forget_missing_headers(book: Book) -> None:
    """Drop each remembered header that no table has from the mapping, with a warning.

    It may only have been renamed, with its inputs or its old results still under it.
    """
    for header, name in list(book.mapping.items()):
        if _tables_with(book, header):
            continue
        del book.mapping[header]
        if name == NO_COLUMN:
            continue
        if any(input_named(name, table.kind) for table in book.tables):
            message = messages.MAPPED_INPUT_GONE(header=header, name=name)
        else:
            message = messages.MAPPED_RESULT_GONE(header=header, name=name)
        book.notices.append(Notice(book.tables[0].name, None, header, message))


def _tables_with(book: Book, wanted: str) -> list[Table]:
    """Return the tables that have a header, with or without its unit."""
    mapping = {wanted: NO_COLUMN}
    return [
        table
        for table in book.tables
        if any(mapped_name(header, mapping) for header in table.all_headers)
    ]
