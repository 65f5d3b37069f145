"""All that a run on the page is made from: the document, the other files, and the options."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from zsheet.engine.inputs import check_options
from zsheet.engine.named_files import file_names
from zsheet.engine.open_book import read_book, read_stock_file
from zsheet.errors import ZsheetError
from zsheet.io.book import Book, FileSheets, StockList
from zsheet.messages import page as messages
from zsheet.messages.message import Voice
from zsheet.options import Options
from zsheet.page.document import Document
from zsheet.page.given_files import files_named
from zsheet_schemas.kinds import flag_of

_REMEDY_BY_REFUSED_OPTION = {
    "stock": messages.DROP_THE_STOCK,
    **dict.fromkeys(messages.BY_DOWNLOAD, messages.USE_DOWNLOAD),
    **dict.fromkeys(messages.COMMAND_ONLY, messages.USE_THE_COMMAND),
}
# The options that change no row's answer.
_NOT_OF_A_ROW = ("builds", "spares", "excel_csv", "report_rows", "alternatives", "sweep")


@dataclass(frozen=True)
class PageInputs:
    """The page's inputs."""

    document: Document
    stock: Path | None = None
    # The files that cells may name, by `key_of` their names.
    files: Mapping[str, Path] = field(default_factory=dict)
    # Keywords of `zsheet.run` from the controls, and other options as they were typed.
    controls: Mapping[str, Any] = field(default_factory=dict)
    other_options: str = ""
    # The input that the user has said each of some headers is.
    mapping: Mapping[str, str] = field(default_factory=dict)

    @property
    def keywords(self) -> dict[str, Any]:
        """The options as keywords of `zsheet.run`. One that is typed overrides a control."""
        typed = read_flags(self.other_options)
        pairs = [f"{header}={name}" for header, name in self.mapping.items()]
        return {**self.controls, **typed, "map": [*pairs, *typed.get("map", [])]}

    @property
    def voice(self) -> Voice:
        """How messages are rendered on the page."""
        return Voice(str(self.keywords.get("language", "en")).lower(), "page")

    @property
    def has_options(self) -> bool:
        """Whether any option is set, besides the language."""
        return bool(self.other_options or self.controls.keys() - {"language"})

    def options(self, **more: Any) -> Options:
        """Return the checked options, with more keywords. Raise ZsheetError for a bad one."""
        options = Options.from_keywords(self.keywords | more)
        if self.stock is None:
            return options
        return replace(options, stock=_stock_list(self.stock, options.encoding, options.decimal))

    def check(self) -> None:
        """Raise ZsheetError if an option is one that any sheet would refuse."""
        check_options(self.options().defaults, [])

    def read(self, options: Options, source: FileSheets | Path | None = None) -> Book:
        """Return the book of the document or of a copy, which can name only the given files."""
        book = read_book(source or self.document.sheets, options)
        book.given_files = files_named(file_names(book.tables, options), self.files)
        return book

    def what_rows_depend_on(self, book: Book | None) -> object:
        """Return all that a row's answer depends on besides its table, to be compared."""
        keywords = {name: each for name, each in self.keywords.items() if name not in _NOT_OF_A_ROW}
        return keywords, self.stock, book and book.given_files, self.document.sheets.path


@lru_cache(maxsize=2)
def _stock_list(path: Path, encoding: str | None, decimal: str | None) -> StockList:
    """Return a stock list, which is not read again for each edit."""
    return read_stock_file(path, Options(encoding=encoding, decimal=decimal))


def read_flags(text: str) -> dict[str, Any]:
    """Return the keywords of options typed as on the command line, or raise ZsheetError."""
    try:
        words = shlex.split(text.replace("\\", "/"))
    except ValueError:
        raise ZsheetError(messages.OPEN_QUOTE) from None
    keywords: dict[str, Any] = {}
    while words:
        word = words.pop(0)
        if not word.startswith("--"):
            raise ZsheetError(messages.NOT_AN_OPTION(word=word))
        flag, equals, value = word.partition("=")
        name = flag[2:].lower().replace("-", "_")
        if name in _REMEDY_BY_REFUSED_OPTION:
            remedy = _REMEDY_BY_REFUSED_OPTION[name]
            raise ZsheetError(messages.OPTION_REFUSED(flag=flag_of(name), remedy=remedy))
        if not equals:
            has_value = words and not words[0].startswith("--")
            value = words.pop(0) if has_value else "yes"
        keywords[name] = [*keywords.get(name, []), value] if name == "map" else value
    return keywords
