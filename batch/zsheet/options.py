"""The options of a run."""

import math
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self

from zsheet import limits
from zsheet.core.arrays import Value
from zsheet.core.formatting import fold
from zsheet.core.quantities import read_flag, read_real, shortened
from zsheet.core.wording import suggestion
from zsheet.errors import UnreadableCellError, ZsheetError, refusing_in
from zsheet.messages import running as messages
from zsheet.messages.message import Option, Surface, Voice
from zsheet_schemas.column import LANGUAGES
from zsheet_schemas.design import REAL_PARTS
from zsheet_schemas.kinds import KINDS, OPTION_COLUMNS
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
    def from_keywords(cls, keywords: Mapping[str, Any], surface: Surface = "command") -> Self:
        """Return checked options from the keywords of `zsheet.run`, where None means not given."""
        given = {name.lower(): value for name, value in keywords.items() if value is not None}
        # The language comes first, as the other options are refused in it.
        with refusing_in(Voice("en", surface)):
            language = _READERS["language"](Option("language"), given.get("language", "en"))
        with refusing_in(Voice(language, surface)):
            return cls._checked(given, surface)

    @classmethod
    def _checked(cls, given: Mapping[str, Any], surface: Surface) -> Self:
        checked = {}
        defaults = {}
        for name, value in given.items():
            if name in _READERS:
                checked[name] = _READERS[name](Option(name), value)
            elif name in OPTION_COLUMNS:
                defaults[name] = value
            else:
                likely = suggestion(name, [*_READERS, *OPTION_COLUMNS])
                raise ZsheetError(messages.UNKNOWN_OPTION(name=name, suggestion=likely))
        if "workers" in checked and "scheduler" in checked:
            raise ZsheetError(messages.WORKERS_AND_SCHEDULER)
        if "kit" in checked:
            defaults.setdefault(REAL_PARTS.option, True)
        return cls(mapping=checked.pop("map", {}), defaults=defaults, surface=surface, **checked)


def _read_choice(option: Option, value: Any, allowed: Iterable[str]) -> str:
    """Return the value in lower case, or raise ZsheetError if it is not one of `allowed`."""
    choice = str(value).lower()
    if choice not in allowed:
        choices = list(map(repr, allowed))
        raise ZsheetError(
            messages.OPTION_NOT_A_CHOICE(option=option, choices=choices, value=repr(value))
        )
    return choice


def _read_bom_format(option: Option, value: Any) -> str:
    return _read_choice(option, fold(str(value)), ORDER_FORMATS)


def _read_as_cell(option: Option, read: Callable[[str], Value], text: str) -> Value:
    """Return what a cell with this text would hold, or raise ZsheetError with its reason."""
    try:
        return read(text)
    except UnreadableCellError as unreadable:
        raise ZsheetError(
            messages.OPTION_UNREADABLE(option=option, reason=unreadable.message)
        ) from None


def _read_number(option: Option, value: Any, unit: str = "") -> float:
    return _read_as_cell(option, partial(read_real, unit=unit), str(value))


def _read_whole_number(option: Option, value: Any, least: int, most: int) -> int:
    try:
        number = read_real(str(value), "")
    except UnreadableCellError:
        number = math.nan
    if not (least <= number <= most and number.is_integer()):
        text = shortened(str(value))
        raise ZsheetError(
            messages.OPTION_NOT_A_COUNT(option=option, least=least, most=most, text=text)
        )
    return int(number)


def _read_spares_percent(option: Option, value: Any) -> float:
    percent = _read_number(option, value, "%")
    if not 0 <= percent <= _MAX_SPARES_PERCENT:
        raise ZsheetError(messages.OPTION_NOT_A_PERCENTAGE(option=option, most=_MAX_SPARES_PERCENT))
    return percent


def _read_switch(option: Option, value: Any) -> bool:
    """Return a yes or no, as a cell would say it. A blank is no."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    return bool(text) and _read_as_cell(option, read_flag, text)


def _read_text(option: Option, value: Any) -> str:
    """Return a name, which may have been given as a number, such as that of a sheet `2024`."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ZsheetError(messages.OPTION_NOT_TEXT(option=option, value=f"{value!r:.40}"))
    return str(value)


def _read_path(option: Option, path: Any) -> str:
    if not isinstance(path, str | os.PathLike):
        raise ZsheetError(messages.OPTION_NOT_A_PATH(option=option, value=f"{path!r:.40}"))
    return str(os.fspath(path))


def _read_report_path(option: Option, path: Any) -> str:
    if not _read_path(option, path).lower().endswith((".html", ".htm")):
        raise ZsheetError(messages.REPORT_NOT_HTML(path=os.fspath(path)))
    return _read_path(option, path)


def _read_stock(option: Option, value: Any) -> Any:
    """Return a path or a DataFrame as it is."""
    import pandas as pd

    return value if isinstance(value, pd.DataFrame) else _read_path(option, value)


def _as_list(value: Any) -> list[Any]:
    """Return the items of a list or the like, or a list of the one value."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _read_report_rows(option: Option, rows: Any) -> str:
    """Return the rows as they are typed on the command line, with commas between them."""
    return ",".join(map(str, _as_list(rows)))


def _read_load_changes(option: Option, value: Any) -> tuple[float, ...]:
    """Return the changes as fractions, from text such as `-50%,10%`, a list or one number."""
    items = value.replace(";", ",").split(",") if isinstance(value, str) else _as_list(value)
    changes = tuple(_read_number(option, item) for item in items)
    if len(changes) > limits.LOAD_CHANGES or min(changes, default=0) < -1:
        raise ZsheetError(messages.BAD_LOAD_CHANGES(most=limits.LOAD_CHANGES))
    return changes


def _read_mapping(option: Option, value: Any) -> dict[str, str]:
    """Return a name by header, from a dict, or from one or more texts `HEADER=name`."""
    if isinstance(value, Mapping):
        value = [f"{header}={name or NO_COLUMN}" for header, name in value.items()]
    mapping = {}
    for pair in map(str, _as_list(value)):
        header, _, name = (text.strip() for text in pair.rpartition("="))
        if not header:
            example = Option("map", ("Type", "network"))
            raise ZsheetError(messages.MAP_NOT_A_PAIR(text=pair, example=example))
        mapping[header] = _read_column_name(name)
    return mapping


def _read_column_name(name: str) -> str:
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
    raise ZsheetError(messages.MAP_UNKNOWN_COLUMN(name=name, suggestion=suggestion(name, known)))


# The function that checks and converts each option, given the option and its value.
_READERS: dict[str, Callable[[Option, Any], Any]] = {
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
