"""What a table is asked to hold, and the rows of the `design` sheet that stand for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from zsheet import limits
from zsheet.core.formatting import with_unit
from zsheet.core.quantities import POINT
from zsheet.core.wording import suggestion
from zsheet.design.families.pads import LEVEL_PAD, MIN_LOSS
from zsheet.design.network_names import find_network
from zsheet.design.requirements import OR
from zsheet.engine.inputs import check_options
from zsheet.errors import UnreadableCellError, ZsheetError
from zsheet.io.book import Heading, as_series
from zsheet.io.cells import read_cell
from zsheet.messages import table as messages
from zsheet.messages.message import Message, Option
from zsheet.table.lists import QUOTED_CHARACTERS, read_numbers, read_words
from zsheet.table.typed import TypedLists
from zsheet_schemas import design as inputs
from zsheet_schemas.column import Column
from zsheet_schemas.common import ID


class PadEnds(NamedTuple):
    """A pad's generator and load."""

    rg_ohm: float
    rl_ohm: float

    @property
    def words(self) -> Message | str:
        """Such as `50 Ω`, or `75 Ω to 50 Ω`."""
        rg, rl = (with_unit(ohm, "Ω") for ohm in self)
        return rg if rg == rl else messages.UNEQUAL_ENDS(rg=rg, rl=rl)


# Between equal ends there is nothing for min-loss to do.
_DEFAULT_UNEQUAL_ENDS = (
    PadEnds(75, 50),
    PadEnds(300, 50),
    PadEnds(300, 75),
    PadEnds(600, 50),
    PadEnds(600, 75),
)


@dataclass(frozen=True)
class Request:
    """The lists of a table, which has a pad for each combination of them."""

    networks: Sequence[str]
    ends: Sequence[PadEnds]
    losses_db: Sequence[float]
    series: Sequence[str]

    @classmethod
    def read(cls, typed: TypedLists) -> Self:
        """Return the checked lists, with a default for each that was not given."""
        names = read_words(Option("network"), typed.or_default("network"))
        networks = list(dict.fromkeys(pad for name in names for pad in _read_pads(name)))
        names = read_words(Option("series"), typed.or_default("series"))
        series = list(dict.fromkeys(each for name in names for each in _read_series(name)))
        losses_db = sorted(_read_values(inputs.DB, typed.or_default("db")))
        request = cls(networks, _read_ends(typed, networks), losses_db, series)
        lines_of_each_end = sum(len(request.losses_of(network)) for network in networks)
        _check_size(lines_of_each_end * len(request.ends) * len(series))
        return request

    def losses_of(self, network: str) -> Sequence[float]:
        """Return a network's losses in dB. That of min-loss is NaN, as it has no choice."""
        return [np.nan] if network == MIN_LOSS.name else self.losses_db

    def rows(self) -> pd.DataFrame:
        """Return a row for each pad: by network, then by ends, by loss and by series."""
        columns = (ID, inputs.NETWORK, inputs.RG, inputs.RL, inputs.DB, inputs.SERIES)
        cells = np.array(list(self._combinations()), dtype=object).T
        by_name = {
            column.name: as_series(each) for column, each in zip(columns, cells, strict=True)
        }
        return pd.DataFrame(by_name).dropna(axis="columns", how="all")

    def _combinations(self) -> Iterator[tuple[str | float, ...]]:
        for network in self.networks:
            for ends, loss_db, series in product(self.ends, self.losses_of(network), self.series):
                ohms = "-".join(f"{ohm:.12g}" for ohm in dict.fromkeys(ends))
                if np.isnan(loss_db):
                    yield f"{network}-{ohms}-{series}", network, *ends, "", series
                else:
                    name = f"{network}-{ohms}-{loss_db:.12g}dB-{series}"
                    yield name, network, *ends, loss_db, series


def _check_size(pad_count: int) -> None:
    if pad_count > limits.TABLE_PADS:
        raise ZsheetError(messages.TOO_MANY_PADS(count=pad_count, most=limits.TABLE_PADS))


def _read_pads(name: str) -> list[str]:
    """Return the fixed pad that a name stands for, or those of several names such as `pi t`."""
    found = find_network(name)
    words = name.split()
    if found is None and len(words) > 1 and all(map(find_network, words)):
        return [pad for word in words for pad in _read_pads(word)]

    shown = name[:QUOTED_CHARACTERS]
    known = list(messages.PADS)
    if found is None:
        hint = suggestion(name, known)
        raise ZsheetError(messages.UNKNOWN_NETWORK(name=shown, suggestion=hint, pads=known))
    pads = [network for network in found.split(OR) if network in known]
    if not pads:
        raise ZsheetError(messages.NOT_A_PAD(name=shown, pads=known))
    if len(pads) > 1:
        raise ZsheetError(messages.AMBIGUOUS_PAD(name=shown, pads=pads))
    return pads


def _read_series(name: str) -> list[str]:
    """Return the series that a name stands for, or those of several names such as `E24 E96`."""
    words = name.split()
    if len(words) > 1 and all(word[0].isalpha() and word[1:] for word in words):
        return [series for word in words for series in _read_series(word)]
    try:
        series = read_cell(name, Heading(inputs.SERIES), POINT)
    except UnreadableCellError:
        series = None
    allowed = [each for each in inputs.SERIES.choices if each != "stock"]
    if series not in allowed:
        raise ZsheetError(messages.UNKNOWN_SERIES(allowed=allowed, name=name[:QUOTED_CHARACTERS]))
    return [series]


def _read_values(column: Column, text: str) -> list[float]:
    """Return an option's numbers, whose least and greatest must keep their column's rules."""
    values = read_numbers(Option(column.option), text, column.unit)
    for value in (min(values), max(values)):
        check_options({column.option: f"{value:.12g}"}, [inputs.DESIGN])
    return values


def _read_ends(typed: TypedLists, networks: Sequence[str]) -> Sequence[PadEnds]:
    """Return each generator with each load. `--z0` is both, or whichever of them is not given."""
    if typed.rg is None and typed.rl is None:
        if typed.z0 is None and networks == [MIN_LOSS.name]:
            return _DEFAULT_UNEQUAL_ENDS
        impedances = _read_values(inputs.Z0, typed.or_default("z0"))
        return [PadEnds(ohm, ohm) for ohm in impedances]
    if typed.z0 is not None and typed.rg is not None and typed.rl is not None:
        raise ZsheetError(messages.THREE_ENDS)

    suits_any_source = networks == [LEVEL_PAD.name]
    loads = _read_end(inputs.RL, typed.rl, typed.z0)
    if suits_any_source and typed.rg is None and typed.z0 is None:
        return [PadEnds(ohm, ohm) for ohm in loads]
    generators = _read_end(inputs.RG, typed.rg, typed.z0)
    if 0 in generators and not suits_any_source:
        raise ZsheetError(messages.ZERO_GENERATOR)
    _check_size(len(generators) * len(loads))
    return [PadEnds(*pair) for pair in product(generators, loads)]


def _read_end(column: Column, text: str | None, z0_text: str | None) -> list[float]:
    if text is not None:
        return _read_values(column, text)
    if z0_text is None:
        raise ZsheetError(messages.END_MISSING(option=Option(column.option)))
    return _read_values(inputs.Z0, z0_text)
