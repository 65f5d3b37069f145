"""Account for every column of a table: read as an input, passed through, or in doubt.

A header that is an input's name, or that `--map` gives one, is read. Any other is read only where
its words and its cells agree, and nothing else could be meant. Where either points to an input
that the table lacks, it is a doubt, which names the `--map` that settles it.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from zsheet.core.chunked_table import ChunkedTable
from zsheet.core.formatting import fold, words_of
from zsheet.errors import ZsheetError
from zsheet.io.book import Doubt, Heading
from zsheet.io.detect.headers import (
    is_mapped,
    map_option,
    named_inputs,
    near_miss,
    quoted,
    split_unit,
)
from zsheet.io.detect.likeness import (
    Likeness,
    Sample,
    can_tell,
    carries_unit,
    likeness,
    take_samples,
    why_unreadable,
)
from zsheet.io.detect.misfits import misfits_of
from zsheet.io.detect.wording import Lead, Strength, find_leads, presumed_heading
from zsheet.messages import sheets as messages
from zsheet.messages.message import Message
from zsheet.options import Options
from zsheet_schemas import design
from zsheet_schemas.column import Column, SheetKind
from zsheet_schemas.common import ID

# More than this share of a column is most of it.
_MOST = 0.5
_QUOTED_CELL_CHARACTERS = 20
# A bare number is seldom in these units, so it is read only with its own or its header's.
_UNITS_TO_BE_STATED = ("Hz", "W")
_FREQUENCIES = (design.FREQUENCY, *design.BAND)
# The other columns that make an input needless, by its name.
_SAID_OTHERWISE_BY: dict[str, tuple[Column, ...]] = {
    design.RL.name: (design.LOAD_FILE,),
    design.IMPEDANCE.name: (design.RG,),
    design.Z0.name: (design.RG, design.IMPEDANCE),
    design.DB.name: design.LOSS,
    design.FREQUENCY.name: design.BAND,
    design.MIN_RETURN_LOSS.name: (design.MAX_VSWR,),
}


class Account(NamedTuple):
    """What a table's columns were taken for, by index. Those in neither mapping pass through."""

    headings: dict[int, Heading]
    doubts: dict[int, Doubt]
    # The columns with no filled cell.
    empty: frozenset[int]


def account_for_columns(
    cells: ChunkedTable, kind: SheetKind, options: Options, not_inputs: Collection[int]
) -> Account:
    """Return what each column is taken for. Those in `not_inputs` are never read.

    Raise ZsheetError if two headers name one input, unless that is the row's id.
    """
    headers = cells.headers
    named = named_inputs(headers, kind, options, not_inputs)
    headings = _one_for_each_input(headers, named)
    samples = take_samples(cells, set(range(len(headers))) - set(headings))
    unknown = [
        index
        for index, header in enumerate(headers)
        if index not in headings and not is_mapped(header, options) and not _is_result(header, kind)
    ]
    readable = [index for index in unknown if index not in not_inputs]
    inferred = _inferred(readable, _Columns(headers, samples, headings), kind, options)
    # An empty column gives way, as a template's `network` does to the user's `Type`.
    taken = {heading.column for heading in inferred.values()}
    headings = {index: each for index, each in headings.items() if each.column not in taken}
    headings |= inferred

    columns = _Columns(headers, samples, headings)
    doubts = {}
    for index in unknown:
        # Beside columns that get results, an empty one is more likely for another result.
        is_for_result = options.mapping and not samples[index].counts
        if index not in headings and not is_for_result and (doubt := _doubt(index, columns, kind)):
            doubts[index] = doubt
    empty = frozenset(index for index, sample in enumerate(samples) if not sample.counts)
    return Account(dict(sorted(headings.items())), doubts, empty)


class _Columns(NamedTuple):
    """A table's columns, and what is known of them so far."""

    headers: Sequence[str]
    samples: Sequence[Sample]
    headings: dict[int, Heading]

    @property
    def present(self) -> list[Column]:
        """The inputs that have a column."""
        return [heading.column for heading in self.headings.values()]

    @property
    def filled(self) -> list[Column]:
        """The inputs that have a column with something in it."""
        return [each.column for index, each in self.headings.items() if self.samples[index].counts]

    def follows(self, index: int, column: Column) -> bool:
        """Return whether a column stands just after that of an input."""
        return index - 1 in self.headings and self.headings[index - 1].column is column

    def leads(self, index: int, kind: SheetKind) -> Iterator[Lead]:
        """Yield the inputs that a column could be. An `X` just after Rg is the generator's."""
        is_generators = fold(self.headers[index]) == "x" and self.follows(index, design.RG)
        for lead in find_leads(self.headers[index], kind):
            if is_generators and lead.heading.column is design.XL:
                yield lead._replace(heading=lead.heading._replace(column=design.XG))
            else:
                yield lead


def _is_result(header: str, kind: SheetKind) -> bool:
    """Return whether a header is a result's name that no user would have thought of."""
    name, _ = split_unit(header)
    return "_" in name and kind.results.find(name) is not None


def _one_for_each_input(headers: Sequence[str], named: dict[int, Heading]) -> dict[int, Heading]:
    by_column: dict[Column, list[int]] = {}
    for index, heading in named.items():
        by_column.setdefault(heading.column, []).append(index)

    headings = {}
    for column, indices in by_column.items():
        if column is ID:
            # The one that is headed `id` itself, else the first.
            indices = [index for index in indices if fold(headers[index]) == ID.name] or indices
        elif len(indices) > 1:
            names = [f"'{headers[index]}'" for index in indices]
            raise ZsheetError(messages.DUPLICATE_HEADERS(headers=names, name=column.name))
        headings[indices[0]] = named[indices[0]]
    return headings


def _inferred(
    indices: Sequence[int], columns: _Columns, kind: SheetKind, options: Options
) -> dict[int, Heading]:
    """Return the columns whose words and cells make them certain."""
    found = {}
    for index in indices:
        for lead in columns.leads(index, kind):
            if _is_certain(lead, columns.samples[index], columns, options):
                found[index] = lead.heading
                break

    # Two columns for one input leave it in doubt, and a band needs both its edges.
    counts = Counter(heading.column for heading in found.values())
    twice = [column for column, count in counts.items() if count > 1]
    known = [*columns.present, *(column for column in counts if column not in twice)]
    has_band = all(edge in known for edge in design.BAND)
    unsure: list[Column] = [] if has_band else [*design.BAND]
    if design.IMPEDANCE in columns._replace(headings=columns.headings | found).filled:
        # Beside one impedance for both ends, `R input` is as likely a pad's resistor.
        unsure += [design.RG, design.RL]
    found = {
        index: heading
        for index, heading in found.items()
        if heading.column not in (*twice, *unsure)
    }

    columns = columns._replace(headings=columns.headings | found)
    return {
        index: heading
        for index, heading in found.items()
        if heading.column not in (design.XG, design.XL) or _is_reactance(index, columns, options)
    }


def _is_certain(lead: Lead, sample: Sample, columns: _Columns, options: Options) -> bool:
    column = lead.heading.column
    if lead.strength < Strength.WORDS or column in columns.filled:
        return False
    if not sample.counts:
        return lead.strength is Strength.NAME and column not in columns.present
    if lead.strength < Strength.NAME and column.unit == "Ω" and column.option in options.defaults:
        # Beside `--rg`, a column `R input` is as likely a pad's resistor.
        return False
    if column is design.NETWORK and _may_be_codes(sample, lead.heading):
        return False
    if column.unit in _UNITS_TO_BE_STATED and not lead.has_unit and lead.strength < Strength.NAME:
        with_unit = [carries_unit(text, column.unit) for text in sample.texts]
        if sum(with_unit) <= _MOST * len(with_unit):
            return False
    return sample.shares(lead.heading).fitting > _MOST


def _may_be_codes(sample: Sample, heading: Heading) -> bool:
    """Return whether networks' names may be the user's own codes, as `L`, `M` and `H` are."""
    texts = {fold(text) for text in sample.texts}
    others = [text for text in sample.texts if likeness(text, heading) < Likeness.FITS]
    has_other_letters = any(len(text) == 1 for text in others)
    is_never_plain = not sample.shares(heading).telling
    is_equipment = texts <= {"speaker", "mic"}
    return (
        texts == {"h", "l"}
        or is_equipment
        or has_other_letters
        or (is_never_plain and bool(others))
    )


def _is_reactance(index: int, columns: _Columns, options: Options) -> bool:
    """Return whether a column that is headed like a reactance is surely that end's reactance."""
    if not any(each in columns.filled or each.option in options.defaults for each in _FREQUENCIES):
        return False
    if _is_coordinate(index, columns):
        return False
    has_more_words = fold(columns.headers[index]) != "x"
    if columns.headings[index].column is design.XG:
        # A bare `X` after Rg may still be the load's, unless the load has one of its own.
        return has_more_words or design.XL in columns.present
    return has_more_words or columns.samples[index].has_signs or columns.follows(index, design.RL)


def _is_coordinate(index: int, columns: _Columns) -> bool:
    """Return whether a column `X` has a column `Y` to go with it."""
    with_y = ["y" if word == "x" else word for word in words_of(columns.headers[index])]
    others = [header for each, header in enumerate(columns.headers) if each != index]
    return any(words_of(header) == with_y for header in others)


def _doubt(index: int, columns: _Columns, kind: SheetKind) -> Doubt | None:
    """Return why a column that was not read may be an input all the same, if it may."""
    header = columns.headers[index]
    sample = columns.samples[index]
    miss = near_miss(header, kind, columns.present)
    if miss and (miss.is_told_to_rows or sample.shares(Heading(miss.column)).fitting > _MOST):
        return miss._replace(is_told_to_rows=True)
    if not sample.counts:
        return miss
    if doubt := _misfit_doubt(header, sample, columns, kind):
        return doubt
    if doubt := _unreadable_doubt(index, columns, kind):
        return doubt
    for lead in columns.leads(index, kind):
        if _is_open(lead, index, columns) and _is_likely(lead, sample):
            column = lead.heading.column
            message = messages.COLUMN_MAY_BE_INPUT(
                header=quoted(header),
                name=column.name,
                example=sample.texts[0][:_QUOTED_CELL_CHARACTERS],
                read=map_option(header, column.name),
                ignore=map_option(header),
            )
            return Doubt(column, message)
    return miss


def _unreadable_doubt(index: int, columns: _Columns, kind: SheetKind) -> Doubt | None:
    """Return why a column was not read, if it has an input's own name and numbers in its cells."""
    header = columns.headers[index]
    for lead in columns.leads(index, kind):
        column = lead.heading.column
        may_be_code = kind is design.DESIGN and column not in design.READINGS
        if lead.strength is not Strength.NAME or may_be_code or column in columns.filled:
            continue
        for cell, _ in columns.samples[index].counts:
            if reason := why_unreadable(cell, lead.heading):
                return _not_read(header, column, reason)
    return None


def _misfit_doubt(header: str, sample: Sample, columns: _Columns, kind: SheetKind) -> Doubt | None:
    """Return a doubt if a column holds something that matters, in a form that no input takes."""
    words = set(words_of(header))
    for misfit in misfits_of(kind, columns.filled):
        is_named = words.intersection(misfit.words.split())
        if is_named and sample.shares(Heading(misfit.like)).fitting > _MOST:
            is_band_in_metres = misfit.like.unit == "m"
            if is_band_in_metres and not carries_unit(sample.texts[0], "m"):
                continue
            return _not_read(header, misfit.instead, misfit.remedy)
    return None


def _not_read(header: str, column: Column, remedy: Message) -> Doubt:
    shown, ignore = quoted(header), map_option(header)
    return Doubt(column, messages.COLUMN_NOT_READ(header=shown, remedy=remedy, ignore=ignore))


def _is_open(lead: Lead, index: int, columns: _Columns) -> bool:
    """Return whether the table leaves room for a lead's input."""
    column = lead.heading.column
    filled = columns.filled
    has_frequency = any(each in filled for each in _FREQUENCIES)
    if column is ID:
        return False
    if column in (design.XG, design.XL) and not has_frequency and _is_coordinate(index, columns):
        return False
    if column in design.BAND:
        return lead.strength >= Strength.WORDS and _has_both_edges(columns)
    if lead.strength >= Strength.WORDS:
        # Beside a column of the same input it is a doubt only in the rows where that is blank.
        return True
    return not any(each in filled for each in (column, *_SAID_OTHERWISE_BY.get(column.name, ())))


def _has_both_edges(columns: _Columns) -> bool:
    """Return whether the headers speak of both edges of a band. One alone is a frequency."""
    presumed = (presumed_heading(header, design.DESIGN) for header in columns.headers)
    spoken_of = [*columns.present, *(heading.column for heading in presumed if heading)]
    return all(edge in spoken_of for edge in design.BAND)


def _is_likely(lead: Lead, sample: Sample) -> bool:
    """Return whether a lead's words and cells together are enough for a doubt."""
    column = lead.heading.column
    if lead.strength is Strength.NAME and column is design.MAX_VSWR:
        # Whatever its cells are, this header means nothing else.
        return True
    if lead.strength is Strength.NONE and not can_tell(column):
        return False
    shares = sample.shares(lead.heading)
    if column is design.XL and lead.has_unit and sample.has_signs:
        # Of all that is in ohms, only a reactance has a sign.
        return shares.fitting > _MOST
    if lead.strength >= Strength.WORDS:
        return shares.near > 0
    if lead.strength is Strength.HINT:
        return shares.near >= _MOST
    if column is design.SERIES and shares.near > _MOST > shares.fitting:
        return True
    return shares.telling > 0 and shares.fitting > _MOST
