"""What a column declares. The pandera models and the command line's options are built from this.

Nothing here imports numpy or pandera, so that `--help` stays quick.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

# What stands for `{}` in the name of a family's member: "2", "-10", "0.5" or "1e-05".
_LABEL_PATTERN = r"([+-]?[\d.]+(?:e[+-]\d+)?)"


class Label(NamedTuple):
    """A text in each language. In a result's header, `{}` stands for a family member's number."""

    en: str
    es: str

    def text(self, language: str) -> str:
        """Return the words in one of `LANGUAGES`."""
        return str(getattr(self, language))


LANGUAGES = Label._fields


class Rule(NamedTuple):
    """A test on a whole column of parsed values, and what to tell the user whose cell fails it."""

    holds: Callable[[Any], Any]
    remedy: Label

    def saying(self, en: str, es: str) -> Rule:
        """Return the same test with another remedy."""
        return Rule(self.holds, Label(en, es))


def between(low: float, high: float, most: str = "", least: str = "", example: str = "") -> Rule:
    """Return the rule that values lie from `low` to `high`, which `least` and `most` put in words.

    A `low` that only keeps out zero has the `least` of "above 0".
    """
    least, most = least or f"{low:g}", most or f"{high:g}"
    en, es = f"from {least} to {most}", f"entre {least} y {most}"
    if (bound := least.removeprefix("above ")) != least:
        en, es = f"above {bound} and up to {most}", f"mayor que {bound} y de hasta {most}"
    if example:
        en, es = f"{en}, such as {example}", f"{es}, como {example}"
    remedy = Label(f"Use a value {en}.", f"Use un valor {es}.")
    return Rule(lambda values: (values >= low) & (values <= high), remedy)


@dataclass(frozen=True, eq=False)
class Column:
    """One column. A name that holds `{}` is a family, such as `r{}_ohm`."""

    name: str
    description: str
    unit: str = ""
    aliases: tuple[str, ...] = ()
    default: float | str | None = None
    rules: tuple[Rule, ...] = ()
    number_format: str = "General"
    on_failed_rows: bool = False
    # Its names are common in users' own columns too, so it is read only where the cells fit it.
    needs_fitting_cells: bool = False
    label: Label | None = None

    array_dtype: ClassVar[str] = "float64"
    frame_dtype: ClassVar[str] = "float64"

    @property
    def names(self) -> tuple[str, ...]:
        """Its name and its aliases."""
        return (self.name, *self.aliases)

    @property
    def option(self) -> str:
        """The keyword that sets this column's default."""
        return self.name.lower().replace(" ", "_")

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """The pattern of the column's name, or of any name of its family."""
        fixed_texts = [re.escape(text) for text in self.name.split("{}")]
        return re.compile(_LABEL_PATTERN.join(fixed_texts))

    def labelled(self, en: str, es: str) -> Self:
        """Return the column with its header in words."""
        return replace(self, label=Label(en, es))

    def heading(self, language: str, name: str = "") -> str:
        """Return its header in words with its unit, or its name if it has no label.

        For a family, `name` is that of the member.
        """
        if self.label is None:
            return name or self.name
        match = self.pattern.fullmatch(name)
        words = self.label.text(language).format(*(match.groups() if match else ()))
        return f"{words} ({self.unit})" if self.unit else words

    def member(self, *labels: int | str) -> Self:
        """Return the family's column with these labels, such as `r2_ohm` for 2."""
        return replace(self, name=self.name.format(*labels))


class Real(Column):
    """A real number."""


class Reactance(Real):
    """A real number that may be written with its j, as in `-j20`."""


class Vswr(Real):
    """A standing-wave ratio, which may be written as in `1.5:1`."""


class VelocityFactor(Real):
    """A share of the speed of light, which may be written as in `0.87c`."""


class Count(Real):
    """A whole number."""

    frame_dtype = "Int64"


class Flag(Real):
    """Yes (1) or no (0)."""

    frame_dtype = "boolean"


@dataclass(frozen=True, eq=False)
class Complex(Column):
    """A complex number, or one of `words` such as `open`."""

    words: Mapping[str, complex] = field(default_factory=dict)

    array_dtype = "complex128"
    frame_dtype = "complex128"


class Text(Column):
    """Any text."""

    array_dtype = "object"
    frame_dtype = "str"


class Matrix(Text):
    """A square matrix typed row by row, and held as a tuple of rows."""


class ComplexMatrix(Matrix):
    """The same of complex numbers."""


@dataclass(frozen=True, eq=False)
class ByNumber(Text):
    """A complex number or one of `words` for each of some ports, held as (port, value) pairs."""

    words: Mapping[str, complex] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Choice(Text):
    """One of `choices`, each with its other spellings."""

    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Topic:
    """Columns of a table that a workbook shows as one collapsed group.

    Where it follows another group, its first column stays in sight, to keep the two apart.
    """

    name: str
    groups: tuple[Column | tuple[Column, ...], ...]
    # It is collapsed only where the first screen has no room for it.
    opens_if_room: bool = False


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns that zsheet writes in one table, in order.

    Families in one inner tuple alternate: `r1_ideal_ohm`, `r1_ohm`, `r2_ideal_ohm`, ...
    """

    name: str
    description: str
    groups: tuple[Column | tuple[Column, ...] | Topic, ...]
    # What its lines carry for a later step, and is never written.
    unwritten: tuple[Column, ...] = ()
    # The columns of the short view. With none, that has them all.
    short: tuple[Column, ...] = ()

    @cached_property
    def topics(self) -> dict[Column, Topic]:
        """The topic of each column that has one."""
        topics = [each for each in self.groups if isinstance(each, Topic)]
        return {column: each for each in topics for group in each.groups for column in _all(group)}

    @cached_property
    def _indices(self) -> dict[Column, tuple[int, int]]:
        """The index of each column's group, and its own index in that group."""
        indices = {}
        groups = [
            group
            for each in self.groups
            for group in (each.groups if isinstance(each, Topic) else (each,))
        ]
        for group_index, group in enumerate(groups):
            for index, column in enumerate(_all(group)):
                indices[column] = (group_index, index)
        return indices

    @property
    def columns(self) -> tuple[Column, ...]:
        """Its columns and families, in order."""
        return tuple(self._indices)

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self._indices if "{}" not in column.name}

    @cached_property
    def _families(self) -> list[Column]:
        return [column for column in self._indices if "{}" in column.name]

    def find(self, name: str) -> Column | None:
        """Return the column or family that declares a name, or None."""
        if name in self._by_name:
            return self._by_name[name]
        for family in self._families:
            if family.pattern.fullmatch(name):
                return family
        return None

    def in_short_view(self, names: Iterable[str]) -> list[str]:
        """Return those of `names` that the short view has, in its order."""
        short = Layout(self.name, self.description, self.short) if self.short else self
        return list(short.arrange(names))

    def arrange(self, names: Iterable[str]) -> dict[str, Column]:
        """Return those of `names` that this table has, in its order, each with its declaration."""
        found = {}
        for name in names:
            column = self.find(name)
            if column is not None:
                found[name] = column
        in_order = sorted(found, key=lambda name: self._sort_key(name, found[name]))
        return {name: found[name] for name in in_order}

    def _sort_key(self, name: str, column: Column) -> tuple[int, list[float], int]:
        """Return what orders names: the group, a family member's labels, the index in the group."""
        group_index, index = self._indices[column]
        match = None if name in self._by_name else column.pattern.fullmatch(name)
        labels = [float(label) for label in match.groups()] if match else []
        return group_index, labels, index


def _all(group: Column | tuple[Column, ...]) -> tuple[Column, ...]:
    return group if isinstance(group, tuple) else (group,)


@dataclass(frozen=True, eq=False)
class SheetKind:
    """A kind of sheet that users fill in."""

    inputs: tuple[Column, ...]
    results: Layout
    # A sheet of this kind needs at least one column of each group.
    required: tuple[tuple[Column, ...], ...]
    # The columns that most rows fill, which a template puts first, and its example rows.
    main: tuple[Column, ...]
    examples: tuple[Mapping[Column, float | str], ...]
    # Unless it is named as this kind, a sheet is taken for it only with one of these columns.
    identifying: tuple[Column, ...] = ()
    # Ways to say one thing: a cell in any of them overrides an option for the others.
    rivals: tuple[tuple[Column, ...], ...] = ()
    # Other groups that will do in place of `required`.
    or_required: tuple[tuple[Column, ...], ...] = ()
    # These identify it too, but only where no other kind has all its required columns: many
    # tables have a column such as `Value`.
    last_resort: tuple[Column, ...] = ()

    @property
    def name(self) -> str:
        """The kind's name, which is that of its table of results."""
        return self.results.name
