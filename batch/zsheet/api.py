"""The Python interface: `zsheet.run` and its `Result`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from zsheet.core.progress import showing_progress
from zsheet.core.stopping import watching_signals
from zsheet.core.wording import render
from zsheet.engine.destinations import checked_destinations, files_read
from zsheet.engine.open_book import read_book
from zsheet.engine.pipeline import solve_book, write_extras
from zsheet.errors import refusing_in
from zsheet.io.book import Book
from zsheet.io.write.output import OutputSheet
from zsheet.io.write.save import save_sheets
from zsheet.io.write.views import in_view
from zsheet.io.write.whole_files import all_or_nothing
from zsheet.messages import running as messages
from zsheet.options import Options


class Result(Mapping[str, pd.DataFrame]):
    """The tables of a run as DataFrames, by their sheet names in any letter case.

    A kind's name, such as `design`, also finds the first sheet of that kind.
    """

    def __init__(self, book: Book, sheets: list[OutputSheet], options: Options) -> None:
        self._book = book
        self._options = options
        # Each sheet holds the one DataFrame that is handed out, so edits to it are saved too.
        self._sheets = [sheet.with_frame(sheet.frame) for sheet in sheets]
        self._tables = {
            sheet.name: sheet
            for sheet in self._sheets
            if sheet.layout is not None or sheet.is_order
        }

    def __getitem__(self, name: str) -> pd.DataFrame:
        wanted = str(name).casefold()
        for sheet in self._tables.values():
            if sheet.name.casefold() == wanted:
                return sheet.frame
        for sheet in self._tables.values():
            if sheet.table and sheet.table.kind.name == wanted:
                return sheet.frame
        missing = messages.NO_SUCH_TABLE(name=repr(name), names=list(self))
        raise KeyError(render(missing, self._options.voice))

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        tables = ", ".join(f"{name} ({len(frame)} rows)" for name, frame in self.items())
        return f"<zsheet.Result: {tables}>"

    def save(self, path: str | os.PathLike[str]) -> list[Path]:
        """Write the tables, and return the files written.

        Parameters
        ----------
        path : str or path
            An `.xlsx` workbook holds every table. A `.csv` or `.parquet` file holds the first
            enriched sheet, with the other tables in files beside it.

        Raises
        ------
        ZsheetError
            If a file cannot be written. After an error or Ctrl-C, none is.
        """
        voice = self._options.voice
        with (
            refusing_in(voice),
            showing_progress(voice, messages.WRITING),
            all_or_nothing() as files,
        ):
            files.protect(files_read(self._book, self._options))
            # Edits may have added or dropped rows, so each sheet is measured again.
            sheets = [sheet.with_frame(sheet.frame) for sheet in self._sheets]
            return save_sheets(sheets, Path(path), self._book)


def run(
    path_or_dataframe: str | os.PathLike[str] | pd.DataFrame,
    kind: str | None = None,
    **options: Any,
) -> Result:
    """Solve every row of a workbook, CSV file, Parquet file or DataFrame, and return the tables.

    Parameters
    ----------
    path_or_dataframe : str, path or DataFrame
        The requirements, a row each.
    kind : str, optional
        The kind of sheet, such as `design`. By default its name or headers tell.
    **options
        Those of `zsheet run`, with underscores: `series="E24"`, `delta_l_grid=[-0.5, 0.1]`.
        With `language="es"`, messages and refusals are in Spanish.

    Returns
    -------
    Result
        The tables by name. A bad row is reported in its `row_message`, and in `Problems`.

    Raises
    ------
    ZsheetError
        If nothing could be done. Its `code` names the reason.

    Examples
    --------
    >>> result = run(pd.DataFrame({"Rg": [50], "RL": [50], "dB": [6]}))
    >>> result["design"].row_status.tolist()
    ['ok']
    """
    checked = Options.from_keywords({"kind": kind, **options}, surface="python")
    with refusing_in(checked.voice), watching_signals(), showing_progress(checked.voice):
        book = read_book(path_or_dataframe, checked)
        with checked_destinations(book, checked, []):
            sheets = solve_book(book, checked)
            write_extras(book, sheets, checked)
            return Result(book, in_view(sheets, checked), checked)
