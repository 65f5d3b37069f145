"""Decide whether a line of a stock list is a resistor, a capacitor or an inductor, or none."""

import re

from zsheet.core.formatting import fold
from zsheet.inventory.stock.context import plain_remarks, remarked_kind
from zsheet.inventory.stock.line import RATING_ROLES, BareOhms, Entry, Line
from zsheet.inventory.stock.text import Amount, Reading, read_text
from zsheet.inventory.stock.values import LeftOutError, is_standard, value_of, with_unit_of_column
from zsheet.messages import stock as messages
from zsheet.network.elements import Kind

# `NC`, `10k N.C.` or `10k (NC)`.
_NOT_CONNECTED = re.compile(r"(?<![^\W_])N[./]?C(?![^\W_])", re.IGNORECASE)
_NO_WORDS = ("no", "n", "0", "false", "nein", "falsch", "falso")
# `R12` or `C?`.
_PART_DESIGNATOR = re.compile(r"[RLC][\d?]", re.IGNORECASE)
# `D1`, `FB2` or `U3`.
OTHER_DESIGNATOR = re.compile(
    r"(?:D|F|FB|FL|RN|RA|RV|RT|VR|VC|TH|POT|J|JP|P|CN|CON|U|IC|Q|Y|X|XTAL|SW|S|K|T|TP|LED|BT|LS|SPK"
    r"|BZ|ANT)\d+",
    re.IGNORECASE,
)
# `Rin`, `Rs` or `Rsh1`, as a schematic names a resistor. `RL1` and `RV1` are other parts.
_RESISTOR_NAME = re.compile(
    r"(?!R[AJLNTVY]\d)R[ _-]?(?:[a-z]|in|out|sh|se|ser|par|fb|pu|pd|src|gen|top|bot|set|lim|ref|led"
    r"|shunt|series|load|source|bias|term|sense|gate|base|pull(?:up|down)|pad|mid)\d{0,2}[ab]?",
    re.IGNORECASE,
)
# `102` or `331`: two digits of the E12 series, and how many zeros follow them.
_MARKING = re.compile(r"(?:1[0258]|2[27]|3[39]|47|56|68|82)[1-6]")
# `330R`, `4k7` or `2.2k`, but not `3000K`, which is the colour of a light.
_CODED_OHMS = re.compile(r"[\d.]{1,3}[rk]\d*", re.IGNORECASE)
# `50` or `600`.
_ROUND_NUMBER = re.compile(r"\d\d?0*")
# `(Bob's)`.
_IN_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
# `104K`, as a capacitor is marked: 100 nF at 10 %.
_CAPACITOR_MARKING = re.compile(r"[1-9]\d[1-6] ?[KM]")
# `32.768k` or `11.0592M`.
_CRYSTAL_FREQUENCY = re.compile(r"\d+\.\d{2,}[1-9] ?[kKM]")
_QUOTED_CHARACTERS = 30


def kind_of_designator(text: str) -> Kind | None:
    """Return the kind of part that a designator such as `R12` names; else None."""
    return Kind(text[0].upper()) if _PART_DESIGNATOR.match(text) else None


def check_is_fitted_part(line: Line) -> None:
    """Raise LeftOutError if the line is not fitted, or is no single fixed part."""
    cells = line.cells
    readings = _readings(line) + plain_remarks(line)
    if (
        any(reading.is_not_fitted for reading in readings)
        or any(_is_not_connected(entry) for entry in line.entries)
        or (cells["dnp"] and fold(cells["dnp"]) not in ("", *_NO_WORDS))
        or (cells["fitted"] and fold(cells["fitted"]) in (*_NO_WORDS, "dnp", "notfitted"))
    ):
        raise LeftOutError(messages.NOT_FITTED)
    for reading in readings:
        if reading.not_plain:
            word = messages.FERRITE if reading.is_ferrite else reading.not_plain.lower()
            raise LeftOutError(messages.OTHER_PART(word=word))
    for heading in line.headings:
        if heading.not_plain:
            raise LeftOutError(messages.UNDER_HEADING(heading=heading.not_plain))
    if other := OTHER_DESIGNATOR.match(cells["designator"]):
        raise LeftOutError(messages.OTHER_PART(word=other[0]))


def check_is_no_bead(line: Line, kind: Kind) -> None:
    """Raise LeftOutError if a line that is no inductor speaks as one for a ferrite bead does."""
    if kind is not Kind.L and any(reading.is_ferrite for reading in _readings(line)):
        raise LeftOutError(messages.OTHER_PART(word=messages.FERRITE))
    first = line.entries[0] if line.entries else None
    if kind is Kind.R and first and first.reading.has_frequency and not first.reading.kinds:
        raise LeftOutError(messages.BEAD_AT_FREQUENCY)


def stated_kinds(line: Line) -> list[Kind]:
    """Return the kinds that a line states, the most telling first.

    Raise LeftOutError if it names some other component before any of them.
    """
    kinds = read_text(line.cells["kind"]).kinds[:1]
    if designated := kind_of_designator(line.cells["designator"]):
        kinds.append(designated)
    footprint = read_text(line.cells["package"])
    for reading in _readings(line):
        if reading.other and not kinds and not _is_for_led(line, reading):
            raise LeftOutError(messages.OTHER_PART(word=reading.other.lower()))
        # One kind of part is often put on another's footprint.
        if reading.kinds and not (kinds and reading is footprint):
            kinds.append(reading.kinds[0])
    return kinds


def infer_kind(line: Line) -> Kind:
    """Return the kind of a line that states none, from its value. Raise LeftOutError in doubt."""
    kind_cell = line.cells["kind"]
    if read_text(kind_cell).unknown_words:
        raise LeftOutError(messages.UNKNOWN_WORD(word=kind_cell[:_QUOTED_CHARACTERS]))
    found = [
        (entry, with_unit_of_column(amount, entry.unit))
        for entry in line.entries
        for amount in entry.reading.amounts
    ]
    if not found:
        raise LeftOutError(messages.NO_KIND)
    # Of the columns `Resistance` and `Inductance`, the first holds an inductor's loss.
    entry, amount = min(
        found, key=lambda pair: (not pair[1].is_marked, pair[0].role != "value", _is_ohms(*pair))
    )
    if entry.reading.doubt:
        raise LeftOutError(entry.reading.doubt)
    if entry.reading.has_frequency and amount.kind is Kind.C:
        raise LeftOutError(messages.CRYSTAL)
    kind = _kind_of_amount(line, entry, amount)
    _check_other_words(line, entry, kind)
    return kind


def _readings(line: Line) -> list[Reading]:
    """Return the readings of the cells that may say what a line is, the most telling first."""
    readings = [entry.reading for entry in line.entries]
    if kind := line.cells["kind"]:
        readings.insert(0, read_text(kind))
    if category := line.cells["category"]:
        reading = read_text(category)
        # `Resistors and capacitors` says nothing.
        if len(set(reading.kinds)) < 2:
            readings.append(reading)
    if package := line.cells["package"]:
        readings.append(read_text(package))
    return readings


def _is_for_led(line: Line, reading: Reading) -> bool:
    """Return whether another cell says LED beside a value such as `330R`, which no LED has."""
    if reading.other.lower() != "led" or not line.entries:
        return False
    first = line.entries[0]
    return first.role == "value" and _CODED_OHMS.fullmatch(first.text) is not None


def _is_not_connected(entry: Entry) -> bool:
    return entry.role != "description" and _NOT_CONNECTED.search(entry.text) is not None


def _is_ohms(entry: Entry, amount: Amount) -> bool:
    return entry.kind is Kind.R and amount.kind in (None, Kind.R)


def _kind_of_amount(line: Line, entry: Entry, amount: Amount) -> Kind:
    """Return the kind that an amount has by its unit, its surroundings, or its letter."""
    suggested = next((each.suggested_kind for each in _readings(line) if each.suggested_kind), None)
    is_among_beads = entry.kind is Kind.L or any(each.is_ferrite for each in line.headings)
    if is_among_beads and (amount.kind is Kind.R or (amount.letter == "r" and not amount.decimals)):
        raise LeftOutError(messages.BEAD_AMONG_INDUCTORS)
    # `2H` and `1F` could be anything.
    if amount.kind and (amount.letter or amount.kind is Kind.R):
        return amount.kind
    if kind := entry.kind or suggested or remarked_kind(line, amount):
        return kind
    units = _rated_units(line)
    if amount.is_bare:
        _check_bare_number(line, entry, amount, units)
        return Kind.R
    if amount.letter in ("p", "n", "u", "m") and amount.number:
        return _kind_of_small_value(amount, units)
    if _CRYSTAL_FREQUENCY.fullmatch(amount.text):
        raise LeftOutError(messages.CRYSTAL_FREQUENCY(text=amount.text))
    if units == {"V"} and _CAPACITOR_MARKING.fullmatch(amount.text):
        raise LeftOutError(messages.MARKING(text=amount.text))
    # `R47` alone is a value, and `R1` more likely a designator.
    is_alone = entry.role == "value" and len(line.entries) == 1 and len(amount.decimals) > 1
    if amount.letter in ("r", "e", "k", "M", "meg", "l") and (amount.number or is_alone):
        return Kind.R
    raise LeftOutError(messages.NO_KIND_IN_VALUE(text=amount.text))


def _rated_units(line: Line) -> set[str]:
    """Return which of W, A and V a line gives a rating in."""
    readings = [*_readings(line), read_text(line.cells["rating"])]
    in_texts = {unit for reading in readings for unit in reading.ratings}
    return in_texts | {unit for unit, role in RATING_ROLES.items() if line.cells[role]}


def _kind_of_small_value(amount: Amount, rated_units: set[str]) -> Kind:
    """Return the kind of a value such as `100n`: volts rate capacitors, and amperes coils."""
    text = amount.text
    if amount.letter == "m":
        raise LeftOutError(messages.MILLI(text=text))
    # No inductor is sold in picohenries, but `2P` is a connector's pins.
    if rated_units == {"V"} or "p" in text:
        return Kind.C
    if rated_units == {"A"}:
        return Kind.L
    raise LeftOutError(messages.L_OR_C(text=text))


def _check_bare_number(line: Line, entry: Entry, amount: Amount, rated_units: set[str]) -> None:
    """Raise LeftOutError unless a number with no unit may be taken for ohms.

    That is so with a power or a resistor's name, and in a list of nothing but numbers. In any other
    it must be a value that resistors have: 104, 555 and 7805 are not.
    """
    names = (line.cells["designator"], *(each.text for each in line.entries))
    if entry.role == "value" and any(map(_RESISTOR_NAME.fullmatch, names)):
        return
    readings = _readings(line)
    is_alone = not line.cells["designator"] and not any(
        each.reading.unknown_words for each in line.entries if each is not entry
    )
    is_rated_as_resistor = not rated_units or "W" in rated_units
    is_among_others = line.bare_ohms is BareOhms.NONE or any(
        heading.other or heading.is_ferrite for heading in line.headings
    )
    if is_alone and is_rated_as_resistor and not is_among_others:
        ohm = value_of(amount, Kind.R, entry.marks)
        if "W" in rated_units and not entry.reading.unknown_words:
            return
        # 324 and 4020 are E96 values, but also integrated circuits.
        is_no_code = not amount.text.isdigit() or any(each.sizes for each in readings)
        is_usual = is_standard(ohm, "E24+E96" if is_no_code else "E24")
        if entry.role != "description" and (is_usual or _suits(line.bare_ohms, amount.text, ohm)):
            return
    raise LeftOutError(messages.NOT_OHMS(text=amount.text))


def _suits(bare_ohms: BareOhms, text: str, ohm: float) -> bool:
    """Return whether a list lets a number that is no usual resistance stand for one."""
    if bare_ohms is BareOhms.ANY:
        return True
    is_marking = bare_ohms is BareOhms.UNLIKE_MARKINGS and _MARKING.fullmatch(text)
    if bare_ohms is BareOhms.USUAL or is_marking:
        return False
    return not text.isdigit() or bool(_ROUND_NUMBER.fullmatch(text)) or is_standard(ohm, "E96")


def _check_other_words(line: Line, entry: Entry, kind: Kind) -> None:
    """Raise LeftOutError if words that are not understood may name some other component.

    Many things have ohms, so these need a tolerance or a chip's size beside such words. In the
    column of values it is enough that they are written as `10k` is, or the words are in brackets.
    """
    reading = entry.reading
    words = list(reading.unknown_words)
    if entry.role == "description":
        words += [word for each in line.entries for word in each.reading.unknown_words]
    kinds = [amount.kind for amount in reading.amounts]
    if kind is Kind.R and (Kind.C in kinds or Kind.L in kinds):
        raise LeftOutError(messages.SEVERAL_KINDS)
    if not words or reading.tolerance_pct > 0 or entry.kind or reading.suggested_kind:
        return
    starts_with_value = entry.text.startswith(reading.amounts[0].text)
    if starts_with_value and (kind is not Kind.R or reading.sizes):
        return
    # A word with a digit may be the type number of a trimmer or a thermistor.
    if starts_with_value and entry.role == "value" and not any(map(str.isdigit, "".join(words))):
        is_bracketed = not read_text(_IN_BRACKETS.sub(" ", entry.text)).unknown_words
        if is_bracketed or reading.amounts[0].letter in ("r", "k"):
            return
    raise LeftOutError(messages.UNKNOWN_WORD(word=words[0][:_QUOTED_CHARACTERS]))
