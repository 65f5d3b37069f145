"""What a sheet of the live workbook declares: its inputs, its checks and its formulas."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from zsheet.messages import live as messages
from zsheet.messages.message import Message

# Four digits, at any size.
VALUE = "[<10]0.000;[<1000]0.00;#,##0"


class Purpose(Enum):
    """What a column is for, which sets its look."""

    INPUT = auto()
    REASON = auto()
    IDEAL = auto()
    BUILT = auto()
    WORKING = auto()


class LiveColumn(NamedTuple):
    """One column. Formulas name it as `{key}`."""

    key: str
    header: Message | str
    purpose: Purpose
    formula: str = ""
    number_format: str = "General"
    # Of an input: the name of the list that it is chosen from.
    choices: str = ""
    width: float = 9


class Check(NamedTuple):
    """A formula that is true for a bad row, and what the row is then told."""

    is_bad: str
    reason: Message


class LiveSheet(NamedTuple):
    """One sheet."""

    # It starts the names of its lists.
    key: str
    name: Message | str
    inputs: Sequence[LiveColumn]
    # A row gets the reason of the first that it fails.
    checks: Sequence[Check]
    formulas: Sequence[LiveColumn]
    examples: Sequence[Mapping[str, float | str]]
    # The formula of what a good row is told.
    remark: str = '""'

    @property
    def reasons_name(self) -> str:
        """The name of the list of its checks' reasons."""
        return f"{self.key}_reasons"

    @property
    def fields(self) -> list[LiveColumn]:
        """All its columns, in order. `fault` is 0 for a good row, and "" for an empty one."""
        typed = ",".join(f"{{{each.key}}}" for each in self.inputs)
        checks = [
            LiveColumn(
                f"check{number}",
                messages.FAILS_CHECK(number=number),
                Purpose.WORKING,
                f'IF(COUNTA({typed})=0,"",IFERROR({check.is_bad},1=1))',
            )
            for number, check in enumerate(self.checks, 1)
        ]
        fault = "0"
        for number in range(len(checks), 0, -1):
            fault = f"IF({{check{number}}},{number},{fault})"
        fault = f'IF({{check1}}="","",{fault})'
        remark = f'IF({{fault}}=0,{self.remark},"")'
        reason = f"IF(N({{fault}})>0,INDEX({self.reasons_name},{{fault}}),{remark})"
        return [
            *self.inputs,
            LiveColumn("reason", messages.REMARK, Purpose.REASON, reason, width=31),
            *(each for each in self.formulas if each.purpose is not Purpose.WORKING),
            *checks,
            LiveColumn("fault", messages.FIRST_FAULT, Purpose.WORKING, fault),
            *(each for each in self.formulas if each.purpose is Purpose.WORKING),
        ]


def typed(key: str, header: str, number_format: str = "General", choices: str = "") -> LiveColumn:
    """Return an input. Its header is zsheet's in any language, so that `zsheet fill` reads it."""
    return LiveColumn(key, header, Purpose.INPUT, "", number_format, choices)


def worked(
    key: str, header: Message | str, purpose: Purpose, formula: str, number_format: str = VALUE
) -> LiveColumn:
    """Return a column that has a formula's value in a good row, and is empty in any other."""
    return LiveColumn(key, header, purpose, f'IF({{fault}}=0,{formula},"")', number_format)


def step(key: str, header: Message | str, formula: str) -> LiveColumn:
    """Return such a column for a step on the way."""
    return worked(key, header, Purpose.WORKING, formula, "General")


def nearest(key: str, header: Message, ideal: str) -> LiveColumn:
    """Return the column of the value of the row's series that is nearest another column's."""
    decade = f"10^INT(LOG10({ideal}))"
    place = f"MATCH({ideal}/{decade},INDEX(series_limits,0,{{column}}))"
    formula = f'IF(N({ideal})>0,INDEX(series_values,{place},{{column}})*{decade},"")'
    return LiveColumn(key, header, Purpose.BUILT, formula)


def series_column(usual: str, needed: str) -> LiveColumn:
    """Return the step that finds the series among the lists, in a row with a `needed` input.

    `usual` is the formula of a blank one.
    """
    place = f'MATCH(IF({{series}}="",{usual},TRIM({{series}})),series_names,0)'
    formula = f'IF(ISNUMBER({{{needed}}}),IFERROR({place},0),"")'
    return LiveColumn("column", messages.SERIES_NUMBER, Purpose.WORKING, formula)


def is_out_of_range(*keys: str) -> str:
    """Return a formula that is true unless each cell is a number from 1e-6 to 1e12."""
    values = ",".join(f"N({{{key}}})" for key in keys)
    return f"OR(MIN({values})<0.000001,MAX({values})>1E+12)"


def is_text(key: str) -> str:
    """Return a formula that is true where a cell is neither blank nor a number of sane size."""
    return f'AND({{{key}}}<>"",OR(NOT(ISNUMBER({{{key}}})),ABS(N({{{key}}}))>1E+12))'


RESISTANCES = Check(is_out_of_range("rg", "rl"), messages.BAD_RESISTANCES)
FREQUENCY = Check("OR(N({mhz})<0.000001,N({mhz})>100000)", messages.BAD_FREQUENCY)
SERIES = Check("{column}=0", messages.BAD_SERIES)

# What a good row may be told, as `INDEX(cautions, number)`.
CAUTIONS = (messages.LEAKS, messages.IS_MATCHED, messages.NO_COAX)


def caution(holds: str, words: Message, otherwise: str = '""') -> str:
    """Return the formula of a remark that is one of `CAUTIONS` where a formula holds."""
    return f"IF({holds},INDEX(cautions,{CAUTIONS.index(words) + 1}),{otherwise})"
