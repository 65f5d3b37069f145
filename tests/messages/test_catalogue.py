"""Every message is whole in both languages, and is given just the arguments that it takes."""

import ast
import re
from collections import Counter

import pytest

from support import ROOT
from zsheet.core.wording import fields_of
from zsheet.messages.catalogue import declared
from zsheet.messages.message import error
from zsheet.options import _READERS
from zsheet_schemas.kinds import OPTION_COLUMNS

DECLARED = declared()
SOURCES = sorted((ROOT / "batch").rglob("*.py"))
# Those of the commands alone, which `zsheet.run` does not take.
COMMAND_OPTIONS = {"output", "force", "live", "port"}


def fields(text):
    """A text's fields. The words of a plural or a list are its language's, but a format is not."""
    return {
        (name, "" if "|" in spec or spec in ("or", "and", "o", "y", "ni", "nor") else spec)
        for _, name, spec in fields_of(text)
        if name is not None
    }


def arguments_of(message):
    names = {name for name, _ in fields(message.text.en)}
    return {name for name in names if not name.startswith("--")} - {"column"}


def faults_of(message):
    en, es = message.text
    if not es.strip() or (message.code and es == en and re.search(r"(^| )[a-z]+ ", en)):
        yield "no Spanish"
    if fields(en) != fields(es):
        yield "other arguments in Spanish"
    for text in message.text:
        if re.search(r"(?<![{\w-])--[a-z]", text):
            yield "a flag that is not a field"
    for name, _ in fields(en):
        keyword = name.removeprefix("--").replace("-", "_")
        if name.startswith("--") and keyword not in {*_READERS, *OPTION_COLUMNS, *COMMAND_OPTIONS}:
            yield "no such option"


def test_every_message_is_whole_in_both_languages():
    found = {name: list(faults_of(message)) for name, message in DECLARED.items()}
    assert not {name: faults for name, faults in found.items() if faults}


@pytest.mark.parametrize(
    ("en", "es", "fault"),
    [
        ("It is blank.", "", "no Spanish"),
        ("It is blank.", "It is blank.", "no Spanish"),
        ("Use {least}.", "Use {minimo} o más.", "other arguments in Spanish"),
        ("Use {least:Ω}.", "Ponga {least}.", "other arguments in Spanish"),
        ("Pass --pairs.", "Indique {--pairs}.", "a flag that is not a field"),
        ("Pass {--pears}.", "Indique {--pears}.", "no such option"),
    ],
)
def test_a_faulty_message_is_found(en, es, fault):
    assert fault in faults_of(error("faulty", en, es))


def test_each_code_is_a_short_name_of_one_message():
    messages = {id(each): each for each in DECLARED.values() if each.code}
    counts = Counter(each.code for each in messages.values())
    assert not [code for code, count in counts.items() if count > 1]
    assert not [code for code in counts if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+){0,5}", code)]


def uses_in(path):
    """Yield each message that a file names, with the call that gives it arguments, if any."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    module = ".".join(path.relative_to(ROOT / "batch").with_suffix("").parts)
    full_names = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    calls = {id(node.func): node for node in ast.walk(tree) if isinstance(node, ast.Call)}
    for node in ast.walk(tree):
        name = ""
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            name = f"{full_names.get(node.value.id)}.{node.attr}"
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            name = full_names.get(node.id, f"{module}.{node.id}")
        if name in DECLARED:
            yield name, calls.get(id(node))


USES = [(path.name, name, call) for path in SOURCES for name, call in uses_in(path)]


def test_every_message_is_used():
    used = {id(DECLARED[name]) for _, name, _ in USES}
    assert not [name for name, message in DECLARED.items() if id(message) not in used]


def test_every_message_is_given_its_arguments_where_it_is_named():
    """So none can fail for want of one on a path that no other test takes."""
    wrong = [
        (file, name)
        for file, name, call in USES
        if {each.arg for each in (call.keywords if call else ())} != arguments_of(DECLARED[name])
    ]
    assert not wrong
