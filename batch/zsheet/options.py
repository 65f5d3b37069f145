"""The options of a run."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self

from zsheet import limits
from zsheet.core.formatting import did_you_mean, fold, join_words
from zsheet.core.quantities import read_flag, read_real
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.messages.message import Surface, Voice
from zsheet_schemas.column import LANGUAGES
from zsheet_schemas.design import REAL_PARTS
from zsheet_schemas.kinds import KINDS, OPTION_COLUMNS, flag_of
from zsheet_schemas.orders import ORDER_FORMATS

# Numbers are read as floats, which hold every whole number up to this.
_MAX_SEED = 2**53
_MAX_BUILDS = 1_000_000
_MAX_SPARES_PERCENT = 1000
# What `--map` gives a header that is to pass through.
NO_COLUMN = "none"


@dataclass(frozen=True)
class Options:
    """The checked options of a run. `zsheet run --help` describes each."""

    kind: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    delta_l_grid: tuple[float, ...] = (-0.5, -0.1, 0.1, 1.0)
    alternatives: bool = False
    # A path, a DataFrame, or a list that has been read.
    stock: Any = None
    kit: str | None = None
    consolidate: bool = False
    monte_carlo: int = 0
    seed: int = 0
    builds: int = 1
    # In percent.
    spares: float = 0.0
    bom_format: str | None = None
    view: str = "full"
    language: str = "en"
    excel_csv: bool = False
    sweep: bool = False
    report: str | None = None
    report_rows: str | None = None
    spice: str | None = None
    touchstone: str | None = None
    workers: int = 1
    scheduler: str | None = None
    # Values for blank cells, by `Column.option`, as they would be typed.
    defaults: Mapping[str, Any] = field(default_factory=dict)
    # The name of the input or result that --map gives each header, or `NO_COLUMN`.
    mapping: Mapping[str, str] = field(default_factory=dict)
    # Whether the results go into the user's own table.
    is_fill: bool = False
    surface: Surface = "command"

    @property
    def voice(self) -> Voice:
        """How the run's messages are rendered."""
        return Voice(self.language, self.surface)

    @property
    def has_exports(self) -> bool:
        """Whether SPICE or Touchstone files are asked for."""
        return bool(self.spice or self.touchstone)

    @property
    def has_extras(self) -> bool:
        """Whether a report, or SPICE or Touchstone files, are asked for."""
        return bool(self.report) or self.has_exports

    @property
    def is_spread(self) -> bool:
        """Whether the rows are spread over several processes or a cluster."""
        return self.workers > 1 or bool(self.scheduler)

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Self:
        """Return checked options from the keywords of `zsheet.run`, where None means not given."""
        given = {name.lower(): value for name, value in keywords.items() if value is not None}
        checked = {}
        defaults = {}
        for name, value in given.items():
            if name in _READERS:
                checked[name] = _READERS[name](flag_of(name), value)
            elif name in OPTION_COLUMNS:
                defaults[name] = value
            else:
                suggestion = did_you_mean(name, [*_READERS, *OPTION_COLUMNS])
                raise ZsheetError(f"there is no option {name}{suggestion}")
        if "workers" in checked and "scheduler" in checked:
            raise ZsheetError(
                "--workers is for this machine and --scheduler for a cluster; give one of them"
            )
        if "kit" in checked:
            defaults.setdefault(REAL_PARTS.option, True)
        return cls(mapping=checked.pop("map", {}), defaults=defaults, **checked)


def _read_choice(flag: str, value: Any, allowed: Iterable[str]) -> str:
    """Return the value in lower case, or raise ZsheetError if it is not one of `allowed`."""
    choice = str(value).lower()
    if choice not in allowed:
        raise ZsheetError(f"{flag} must be {join_words(map(repr, allowed))}, not {value!r}")
    return choice


def _read_bom_format(flag: str, value: Any) -> str:
    return _read_choice(flag, fold(str(value)), ORDER_FORMATS)


def _read_number(flag: str, value: Any, unit: str = "") -> float:
    try:
        return read_real(str(value), unit)
    except UnreadableCellError as reason:
        raise ZsheetError(f"{flag}: {reason}") from None


def _read_whole_number(flag: str, value: Any, least: int, most: int) -> int:
    number = _read_number(flag, value)
    if not (least <= number <= most and number.is_integer()):
        raise ZsheetError(f"{flag} takes a whole number from {least} to a limit of {most:,}")
    return int(number)


def _read_spares_percent(flag: str, value: Any) -> float:
    percent = _read_number(flag, value, "%")
    if not 0 <= percent <= _MAX_SPARES_PERCENT:
        raise ZsheetError(f"{flag} takes a percentage from 0 to a limit of {_MAX_SPARES_PERCENT:,}")
    return percent


def _read_switch(flag: str, value: Any) -> bool:
    """Return a yes or no, as a cell would say it. A blank is no."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    try:
        return bool(text) and read_flag(text)
    except UnreadableCellError as reason:
        raise ZsheetError(f"{flag}: {reason}") from None


def _read_text(flag: str, value: Any) -> str:
    """Return a name, which may have been given as a number, such as that of a sheet `2024`."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ZsheetError(f"{flag} takes text, not {value!r:.40}")
    return str(value)


def _read_path(flag: str, path: Any) -> str:
    if not isinstance(path, str | os.PathLike):
        raise ZsheetError(f"{flag} takes a path, not {path!r:.40}")
    return str(os.fspath(path))


def _read_report_path(flag: str, path: Any) -> str:
    if not _read_path(flag, path).lower().endswith((".html", ".htm")):
        raise ZsheetError(f"{flag}: the name must end in .html, not {path}")
    return _read_path(flag, path)


def _read_stock(flag: str, value: Any) -> Any:
    """Return a path or a DataFrame as it is."""
    import pandas as pd

    return value if isinstance(value, pd.DataFrame) else _read_path(flag, value)


def _as_list(value: Any) -> list[Any]:
    """Return the items of a list or the like, or a list of the one value."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _read_report_rows(flag: str, rows: Any) -> str:
    """Return the rows as they are typed on the command line, with commas between them."""
    return ",".join(map(str, _as_list(rows)))


def _read_load_changes(flag: str, value: Any) -> tuple[float, ...]:
    """Return the changes as fractions, from text such as `-50%,10%`, a list or one number."""
    items = value.replace(";", ",").split(",") if isinstance(value, str) else _as_list(value)
    changes = tuple(_read_number(flag, item) for item in items)
    if len(changes) > limits.LOAD_CHANGES or min(changes, default=0) < -1:
        raise ZsheetError(
            f"{flag} takes up to {limits.LOAD_CHANGES} changes of -100% or more, "
            "as in -50%,10% or -0.5,0.1"
        )
    return changes


def _read_mapping(flag: str, value: Any) -> dict[str, str]:
    """Return a name by header, from a dict, or from one or more texts `HEADER=name`."""
    if isinstance(value, Mapping):
        value = [f"{header}={name or NO_COLUMN}" for header, name in value.items()]
    mapping = {}
    for pair in map(str, _as_list(value)):
        header, _, name = (text.strip() for text in pair.rpartition("="))
        if not header:
            raise ZsheetError(
                f'{flag} takes HEADER=column, as in {flag} "Type=network" '
                f'or {flag} "Top=series_ohm", not {pair}'
            )
        mapping[header] = _read_column_name(flag, name)
    return mapping


def _read_column_name(flag: str, name: str) -> str:
    """Return the name of a result in lower case, that of an input as it is, or `NO_COLUMN`."""
    if name.lower() in ("", NO_COLUMN):
        return NO_COLUMN
    if any(kind.results.find(name.lower()) for kind in KINDS.values()):
        return name.lower()
    inputs = [column for kind in KINDS.values() for column in kind.inputs]
    if any(fold(name) == fold(each) for column in inputs for each in column.names):
        return name
    results = [column for kind in KINDS.values() for column in kind.results.columns]
    # A numbered column, such as `r{}_ohm`, is suggested as its first.
    known = [column.name.replace("{}", "1") for column in (*inputs, *results)]
    suggestion = did_you_mean(name, known)
    raise ZsheetError(f"{flag}: there is no result {name}{suggestion}, and no such input")


# The function that checks and converts each option, given its flag and its value.
_READERS: dict[str, Callable[[str, Any], Any]] = {
    "kind": partial(_read_choice, allowed=KINDS),
    "sheet": _read_text,
    "decimal": partial(_read_choice, allowed=(".", ",")),
    "encoding": _read_text,
    "map": _read_mapping,
    "delta_l_grid": _read_load_changes,
    "alternatives": _read_switch,
    "stock": _read_stock,
    "kit": _read_path,
    "consolidate": _read_switch,
    "monte_carlo": partial(_read_whole_number, least=0, most=limits.MONTE_CARLO_RUNS),
    "seed": partial(_read_whole_number, least=0, most=_MAX_SEED),
    "builds": partial(_read_whole_number, least=1, most=_MAX_BUILDS),
    "spares": _read_spares_percent,
    "bom_format": _read_bom_format,
    "view": partial(_read_choice, allowed=("full", "short")),
    "language": partial(_read_choice, allowed=LANGUAGES),
    "excel_csv": _read_switch,
    "sweep": _read_switch,
    "report": _read_report_path,
    "report_rows": _read_report_rows,
    "spice": _read_path,
    "touchstone": _read_path,
    "workers": partial(_read_whole_number, least=1, most=limits.WORKERS),
    "scheduler": _read_text,
}
