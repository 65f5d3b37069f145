"""Render messages as text, in a language and for a surface: one alone, or one for each row."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from string import Formatter
from typing import Any

import numpy as np

from zsheet.core.arrays import Ints, Texts, groups, map_distinct
from zsheet.core.formatting import fold, format_value, join_texts, join_words
from zsheet.messages.common import CONTROLS, DID_YOU_MEAN, SWITCHES
from zsheet.messages.message import Message, Option, Voice
from zsheet_schemas.column import Label
from zsheet_schemas.kinds import flag_of

_MAX_COMPARED_CHARACTERS = 40
# From 0 to 1, as difflib measures it.
_MIN_SIMILARITY = 0.7
_spaced_thousands = np.frompyfunc(partial(re.compile(r"(?<=\d),(?=\d{3})").sub, "\u202f"), 1, 1)


@dataclass(frozen=True)
class Either:
    """An argument that is one of several messages, by row."""

    messages: tuple[Message | str, ...]
    which: Ints


def first_that_applies(*cases: tuple[Any, Message | str]) -> Either:
    """Return for each row the first message whose mask is true there, or "" if none is."""
    masks = np.broadcast_arrays(*(np.atleast_1d(where) for where, _ in cases), True)
    return Either((*(message for _, message in cases), ""), np.argmax(masks, axis=0))


def suggestion(text: str, names: Iterable[str]) -> Message | str:
    """Return "Did you mean NAME?" for the name most like `text`, or "" if none is close."""
    by_folded = {fold(name): name for name in names}
    folded = fold(text)[:_MAX_COMPARED_CHARACTERS]
    matches = difflib.get_close_matches(folded, by_folded, n=1, cutoff=_MIN_SIMILARITY)
    return DID_YOU_MEAN(name=by_folded[matches[0]]) if matches else ""


def of_rows(value: Any, index: Ints) -> Any:
    """Return a message or an argument for some of its rows. An array of one serves them all."""
    if isinstance(value, np.ndarray):
        return value[index] if value.size > 1 else value
    if isinstance(value, Message):
        return replace(value, arguments=of_rows(value.arguments, index))
    if isinstance(value, Either):
        return Either(of_rows(value.messages, index), of_rows(value.which, index))
    if type(value) is tuple:
        return tuple(of_rows(each, index) for each in value)
    return value


def render(message: Message | Label | str, voice: Voice) -> str:
    """Return a message as text. Plain text comes back as it is."""
    return str(_text(message, "", voice))


def render_rows(message: Any, size: int, voice: Voice) -> Texts:
    """Return the text for each of `size` rows, of a message or of an array of messages."""
    return np.full(size, _text(message, "", voice), dtype=object)


@cache
def fields_of(template: str) -> tuple[tuple[str, str | None, str], ...]:
    """Return each field of a text: the words before it, its name and its format."""
    return tuple((words, name, spec or "") for words, name, spec, _ in Formatter().parse(template))


def has_field(message: Message, name: str) -> bool:
    """Return whether a message's text has a field of this name."""
    return any(field == name for _, field, _ in fields_of(message.text.en))


def _text(value: Any, spec: str, voice: Voice) -> Any:
    """Return any argument as text, or as an array of text if it differs from row to row."""
    if isinstance(value, str):
        return value
    if isinstance(value, Message):
        return _filled(value.text.text(voice.language), dict(value.arguments), voice)
    if isinstance(value, Label):
        return _filled(value.text(voice.language), {}, voice)
    if isinstance(value, Option):
        return _option_text(value, voice)
    if isinstance(value, Either):
        return _either_text(value, voice)
    if isinstance(value, tuple):
        texts = [_text(each, "", voice) for each in value]
        return join_words(texts, spec) if spec and texts else ", ".join(texts)
    if isinstance(value, np.ndarray) and value.dtype == object:
        return _text_of_each(value, spec, voice)
    text = format_value(value, spec)
    if voice.language == "es" and ("," in spec or "#" in spec):
        # In Spanish, a comma would be read as the decimal mark.
        return _spaced_thousands(text)
    return text


def _text_of_each(values: Texts, spec: str, voice: Voice) -> Texts:
    """Return an array of any arguments as text. Messages of one kind are rendered together."""
    items = values.tolist()
    types = set(map(type, items))
    if types <= {str}:
        return values
    if Message not in types:
        return map_distinct(lambda each: _text(each, spec, voice), values)
    texts = np.empty(len(items), dtype=object)
    # A message's text is one object, whatever its arguments.
    sorts = (id(each.text if isinstance(each, Message) else each) for each in items)
    for index in groups(np.fromiter(sorts, np.intp, len(items))):
        first = values[index[0]]
        if isinstance(first, Message) and len(index) > 1:
            by_name = zip(*(each.arguments for each in values[index]), strict=True)
            first = first(**{of_all[0][0]: _as_array(of_all) for of_all in by_name})
        texts[index] = _text(first, spec, voice)
    return texts


def _as_array(arguments: Sequence[tuple[str, Any]]) -> Texts:
    return np.fromiter((value for _, value in arguments), object, len(arguments))


def _filled(template: str, arguments: Mapping[str, Any], voice: Voice) -> Any:
    pieces = []
    for words, name, spec in fields_of(template):
        if name is None:
            pieces.append(words)
            continue
        value = _option_in(name, spec) if name.startswith("--") else arguments[name]
        text = _text(value, spec, voice)
        is_empty = text == ""
        if words.endswith(" ") and (is_empty if isinstance(text, str) else is_empty.any()):
            words = words[:-1]
            text = "" if isinstance(text, str) else np.where(is_empty, "", " " + text)
        pieces += [words, text]
    return join_texts(pieces)


def _option_in(field: str, spec: str) -> Option:
    keyword = field[2:].replace("-", "_")
    return Option(keyword, spec or (True if keyword in SWITCHES else None))


def _either_text(either: Either, voice: Voice) -> Any:
    if either.which.size == 1:
        return _text(either.messages[either.which.item()], "", voice)
    texts = np.empty(len(either.which), dtype=object)
    for index in groups(either.which):
        message = either.messages[either.which[index[0]]]
        texts[index] = _text(of_rows(message, index), "", voice)
    return texts


def _option_text(option: Option, voice: Voice) -> str:
    """Return an option as a flag, a keyword or the name of a control, with its value."""
    if option.value is True and voice.surface == "python":
        return f"{option.name}=True"
    value = None if option.value is True else option.value
    if option.has_control and (control := CONTROLS[voice.surface].get(option.name)):
        choice = " → ".join(value) if isinstance(value, tuple) else value
        return render(control, voice) + ("" if value is None else f" ({choice})")
    if voice.surface != "python":
        return flag_of(option.name) + ("" if value is None else f" {_typed(value)}")
    if isinstance(value, tuple):
        return f'{option.name}={{"{value[0]}": "{value[1]}"}}'
    return f"`{option.name}=`" if value is None else f'{option.name}="{value}"'


def _typed(value: Any) -> str:
    """Return an option's value as it is typed in a shell."""
    text = "=".join(value) if isinstance(value, tuple) else str(value)
    return f'"{text}"' if isinstance(value, tuple) or " " in text else text
