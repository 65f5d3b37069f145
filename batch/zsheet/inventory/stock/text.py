"""Take the text of one cell apart: its values, size, tolerance, ratings and words, in any order.

Nothing is decided here. What a value is worth depends on its part's kind; see `values.py`.
"""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from zsheet.inventory.stock.sizes import MOULDED_CASE, SIZE_CODE
from zsheet.inventory.stock.words import Meaning, meaning_of
from zsheet.messages import stock as messages
from zsheet.messages.message import Message
from zsheet.network.elements import Kind
from zsheet.parts.chips import TOLERANCE_LETTERS_PCT

# What may stand between two tokens, and so what must follow one. A point may end a sentence.
_SEPARATORS = r"""\s,;:/|()\[\]{}±@*"=+~\-"""
_END = rf"(?=[{_SEPARATORS}]|\.(?!\d)|$)"
# `4.7`, `.5` or `4,7`. In `150,0603` and `150,1/4W` the comma only separates.
_DECIMALS = rf"(?:\.\d+|,(?!(?:{SIZE_CODE})\b|\d/\d|\d+\.\d+ ?[%WV])\d+)"
_FIGURE = r"(?:\d+(?:[.,]\d+)?|\.\d+)"
# Also `10 000`, `1,000,000` and `1e-9`. With a zero in front, as in `0603`, it is a code.
_NUMBER = (
    rf"(?:[1-9]\d{{0,2}}(?:[ ']\d{{3}})+(?![\d.,]| ?(?:m?[WVA]|ppm|pcs))"
    rf"|(?:0|[1-9]\d*){_DECIMALS}*|\.\d+|^,\d+)(?:e[+-]?\d{{1,2}})?"
)
_PREFIX = r"(?:meg(?:a|ohms?)?|kilo(?:hms?)?|milli|micro|mikro|nano|pico|piko|[pnumkg])"
_UNIT = r"(?:Ω|ohms?|ohmios?|farads?|faradios?|henry|henries|henrios?|fd|[fh])"
_NOT_A_VALUE_UNIT = r"[kmg]?hz|ppm(?:/°?[ck])?|°c?|mm|cm|inch|mils?|hrs?|hours|dbm?|awg|pins?"
_COUNT_UNIT = r"(?:resistors|capacitors|inductors)$|pcs?|pieces|stk|stück|uds|k?/reel"

# A token is the first of these that fits. Each is followed by a separator.
_FIGURES = {
    # `1206` in `1206,10k`, `0603M`, or `1608 Metric`.
    "size": rf"(?:{SIZE_CODE})(?: ?metric|(?=,))|0[46]0[23]m",
    # `1%`, `.5 %` or `±5`.
    "percent": rf"(?P<pct>{_FIGURE}) ?%|(?<=±)(?P<bare_pct>{_FIGURE})(?! ?[a-z])",
    # `±0.25 pF` or `0.25pF tol`.
    "margin": rf"(?:(?<=±)|(?=\S+ tol\b))(?P<margin_figure>{_FIGURE}) ?(?P<margin_prefix>[pn])"
    r"[fh]?",
    # `1/4 Watt`, `300mA` or `50VDC`.
    "rating": rf"(?:(?P<numerator>[1-3])/(?=\d+ ?w))?(?P<rated>{_FIGURE}) ?(?P<rated_prefix>[mk]?)"
    r"(?P<rated_unit>w(?:atts?)?|v(?:olts?|dc|ac)?|a(?:mps?|dc)?)",
    # `1/4`, which lacks its W.
    "fraction": r"1/(?P<denominator>[248]|1[06])",
    # `6V3`.
    "coded_volts": r"\d+v\d",
    # `16 MHz`, `100ppm` or `20 pcs`, but not `0603 resistors`.
    "measure": rf"(?!(?:{SIZE_CODE}) [rci]){_FIGURE} ?(?:{_NOT_A_VALUE_UNIT}|{_COUNT_UNIT})",
    # `4x` before a value.
    "multiple": r"\d+ ?[x×*](?= )",
    # `4k7`, `2n2H` or `37R4 ohm`. `2N2222` has too many digits.
    "code": r"(?P<whole>0|[1-9]\d{0,2})(?P<letter>meg|[rlpnumk])"
    rf"(?P<decimals>\d{{1,2}}|(?<=[rk])\d{{3}}|(?<=0r)\d{{4}})(?: ?(?P<code_unit>{_UNIT}))?",
    # `4.7 k`, `100 k ohm`, `10kR`, `22 pf`, `470L` or `150`.
    "value": rf"(?P<number>{_NUMBER})(?: ?(?P<prefix>{_PREFIX}))?"
    rf"(?:[ -]?(?P<unit>{_UNIT})| ?(?P<symbol>r)|(?P<tail>[le]))?",
    # `0603`.
    "coded_size": SIZE_CODE,
}
_WORDS = {
    # `R0603`, `C_0402` or `SMD0805`.
    "footprint": rf"(?P<footprint_kind>[rlc]|smd) ?(?:{SIZE_CODE})",
    "moulded_case": MOULDED_CASE.pattern,
    # `R47` or `u1`, which may as well be designators.
    "headless": r"(?P<first_letter>[rnu])(?P<first_decimals>\d{1,4})"
    rf"(?: ?(?P<headless_unit>{_UNIT}))?",
    # `drawer 14` or `x20`.
    "place": r"(?:drawer|bin|box|bag|cajón|caja|fach|qty|x) ?#?[a-z]?\d+(?![.,]\d| ?[kmrΩ]\b)"
    r"|#\d\d?",
    "phrase": r"do not \w+|not (?:fitted|populated|mounted|placed)|no (?:montar|fit|pop)"
    r"|nicht bestückt|common.mode|(?:thick|thin|metal).film|resistor pack|feed.thr\w+"
    r"|wire.wound",
}


def _any_of(patterns: dict[str, str]) -> str:
    return "|".join(f"(?P<{name}>{pattern}){_END}" for name, pattern in patterns.items())


_TOKEN = re.compile(
    rf"(?=[\d.,])(?:{_any_of(_FIGURES)})|{_any_of(_WORDS)}"
    rf"|(?P<word>[^{_SEPARATORS}]+(?:(?<=\d),\d[^{_SEPARATORS}]*)?)",
    re.IGNORECASE,
)
# `+/-` or `+-`, and any space after it.
_PLUS_MINUS = re.compile(r"(?:\+/?-|±) ?")
# A unit that runs into a rating or a tolerance, as in `10uF16V` and `10kΩ1%`.
_RUN_ON_UNIT = re.compile(r"([FHfhΩ])(?:(?<=Ω)|(?<=\d[pnuPNU].))(?=[\d.]+[vwaVWA%])")
# `2K2J`, `100RF` or `22pJ`: a value and its tolerance's letter. But `1MF` may be in farads, `5KG`
# is a weight, and `4R7M` is how an inductor is marked.
_WITH_TOLERANCE_LETTER = re.compile(
    r"(?<![\w.-])(\d{1,3}(?:[kKM]\d{1,2}(?=[BCDFGJKMfj])|[rR]\d{0,2}(?=[BCDFGJfj])"
    r"|(?:\.\d+)?(?:[kK](?=[FJ])|M(?=J)|[pnu][FH]?(?=[JKM]))|[pnu]\d(?=[JKM])))(\w)(?![\w-])"
)
# `LED resistor` or `filter cap`: these words say what a part is, and the one before what it is for.
_HEAD_NOUNS = ("resistor", "capacitor", "cap")
# `pF`, `kOhm` or `k`, with no number.
_UNIT_ALONE = re.compile(rf"{_PREFIX}? ?(?:{_UNIT}|r)|{_PREFIX}", re.IGNORECASE)
_SIZE_ALONE = re.compile(SIZE_CODE)
# A spreadsheet makes 603 of 0603.
_SIZES_WITHOUT_ZERO = ("201", "402", "603", "805")

# By its first three letters, each prefix that may be spelt out.
_PREFIX_WORDS = {
    "kil": "k", "mil": "m", "mic": "u", "mik": "u", "nan": "n", "pic": "p", "pik": "p",
    "meg": "meg",
}  # fmt: skip
_KINDS_BY_INITIAL = {"ω": Kind.R, "o": Kind.R, "f": Kind.C, "h": Kind.L}
_RATING_PREFIXES = {"m": 1e-3, "k": 1e3, "": 1}
_MARGIN_PREFIXES = {"p": 1e-12, "n": 1e-9}


class Amount(NamedTuple):
    """A number that may be a part's value."""

    # As it is written: `4K7 ohm`.
    text: str
    # Its digits before any letter, which `R47` lacks.
    number: str
    # An SI prefix, `meg`, or one of the code letters r, l and e. Only `M` is a capital.
    letter: str
    # The digits after a letter that stands for the point.
    decimals: str
    # The kind that its unit shows.
    kind: Kind | None

    @property
    def is_bare(self) -> bool:
        """Whether it is only a number."""
        return not self.letter and self.kind is None

    @property
    def is_small(self) -> bool:
        """Whether its prefix is one of a capacitor's or an inductor's: pico, nano or micro."""
        return self.letter in ("p", "n", "u")

    @property
    def is_marked(self) -> bool:
        """Whether it is written as only a value is: `4k7` and `10 pF`, but not `150` or `R47`."""
        return self.kind is not None or bool(self.letter and self.number)


@dataclass(slots=True)
class Reading:
    """What a text says. Readings are shared, so none is changed once it is made."""

    amounts: list[Amount] = field(default_factory=list)
    # The kinds of part that it names, in order, and the kind that its other words suggest.
    kinds: list[Kind] = field(default_factory=list)
    suggested_kind: Kind | None = None
    # Its word for another component, if that comes before any kind of part.
    other: str = ""
    not_plain: str = ""
    is_ferrite: bool = False
    is_not_fitted: bool = False
    has_frequency: bool = False
    # Why its amounts cannot be taken at their word.
    doubt: Message | None = None
    unknown_words: list[str] = field(default_factory=list)
    # The codes of its size, for `size_in`.
    sizes: str = ""
    tolerance_pct: float = math.nan
    # A tolerance in farads or henries.
    margin: float = math.nan
    # Its first figure in each of W, V and A.
    ratings: dict[str, float] = field(default_factory=dict)

    @property
    def has_value(self) -> bool:
        """Whether it has an amount that is written as only a value is."""
        return any(amount.is_marked for amount in self.amounts)

    @property
    def names_others(self) -> bool:
        """Whether it has a word for something that is no plain resistor, capacitor or inductor."""
        return bool(self.not_plain or self.other or self.is_ferrite)


def is_unit(text: str) -> bool:
    """Return whether a text is only a value's unit or prefix, such as `pF`, `kOhm` or `k`."""
    return _UNIT_ALONE.fullmatch(text) is not None


def amount_in(unit: str) -> Amount | None:
    """Return 1 of a unit or a prefix, such as `pF` or `k`; None for any other text."""
    return next(iter(read_text(f"1 {unit}").amounts), None) if is_unit(unit) else None


def kind_of_unit(unit: str) -> Kind | None:
    """Return the kind of part that has a unit, such as `pF`; else None."""
    amount = amount_in(unit)
    return amount.kind if amount else None


@lru_cache(maxsize=1 << 14)
def read_text(text: str) -> Reading:
    """Return what a normalised text says."""
    text = _PLUS_MINUS.sub(" ±", text.replace("_", " "))
    text = _RUN_ON_UNIT.sub(r"\1 ", text)
    text = _WITH_TOLERANCE_LETTER.sub(_with_percent, text)
    scanner = _Scanner(text)
    for token in _TOKEN.finditer(text):
        scanner.take(token)
    return scanner.finish()


def _with_percent(found: re.Match[str]) -> str:
    return f"{found[1]} ±{TOLERANCE_LETTERS_PCT[found[2].upper()]}%"


class _Scanner:
    """Gathers the tokens of a text, each in the light of the one before it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.reading = Reading()
        self.is_aside = False
        # Where the last token ended, and that token if it was a bare number or is not understood.
        self.end = 0
        self.bare_before = ""
        self.unknown_before = ""

    def take(self, token: re.Match[str]) -> None:
        """Add a token to the reading."""
        bare = ""
        unknown = ""
        name = token.lastgroup
        if name == "word" or name == "phrase":
            meaning = meaning_of(token[0])
            if meaning is Meaning.UNKNOWN:
                unknown = self._take_unknown_word(token)
            elif meaning is not Meaning.HARMLESS:
                self._take_word(token[0], meaning)
        elif name in ("value", "code", "headless"):
            bare = self._take_amount(token)
        else:
            self._take_figure(token)
        self.bare_before = bare
        self.unknown_before = unknown
        self.end = token.end()

    def finish(self) -> Reading:
        """Return the reading. Beside a value, a bare number is a size or is not understood."""
        reading = self.reading
        if len(reading.amounts) > 1 and reading.has_value:
            for amount in reading.amounts:
                if amount.text in _SIZES_WITHOUT_ZERO:
                    reading.sizes += f" 0{amount.text}"
                elif amount.is_bare and amount is reading.amounts[0]:
                    reading.unknown_words.append(amount.text)
            reading.amounts = [amount for amount in reading.amounts if amount.is_marked]
        return reading

    def _take_word(self, word: str, meaning: Meaning | Kind) -> None:
        reading = self.reading
        if meaning is Meaning.NOT_FITTED:
            reading.is_not_fitted = True
        elif meaning is Meaning.ASIDE:
            self.is_aside = True
        elif self.is_aside:
            return
        elif isinstance(meaning, Kind):
            reading.kinds.append(meaning)
            is_head_noun = word.lower() in _HEAD_NOUNS
            if is_head_noun and self.text[: self.end] == reading.other:
                reading.other = ""
        elif meaning is Meaning.NOT_PLAIN:
            reading.not_plain = reading.not_plain or word
        elif meaning is Meaning.FERRITE:
            reading.is_ferrite = True
        elif meaning is Meaning.OTHER:
            reading.other = reading.other or ("" if reading.kinds else word)
        else:
            reading.suggested_kind = Kind.C if meaning is Meaning.OF_CAPACITOR else Kind.R

    def _take_unknown_word(self, token: re.Match[str]) -> str:
        """Add a word that has no known meaning, and return it if it counts against the line."""
        word = token[0]
        if word in ("R", "L", "C") and not token.start():
            self.reading.kinds.append(Kind(word))
            return ""
        if self.is_aside:
            return ""
        self.reading.unknown_words.append(word)
        if self.bare_before and self.text[self.end : token.start()] in (" ", "-"):
            # The word may be the number's unit, or the rest of a code.
            self.reading.amounts.pop()
        return word

    def _take_amount(self, token: re.Match[str]) -> str:
        """Add an amount to the reading, and return its text if it is a bare number."""
        reading = self.reading
        amount = _amount_of(token)
        gap = self.text[self.end : token.start()]
        if amount.is_bare and _SIZE_ALONE.fullmatch(amount.text) and amount.text != self.text:
            reading.sizes += f" {amount.text}"
            return ""
        if self.is_aside and (reading.amounts or not reading.kinds):
            return ""
        # `SRR1260-100M` is a part number, and `No 2 100 ohm` is not 2100 ohms.
        is_in_code = gap == "-" and amount.kind is None
        if self.unknown_before and (is_in_code or " " in amount.number):
            reading.unknown_words.append(amount.text)
            return ""
        is_range = self.bare_before not in ("", *_SIZES_WITHOUT_ZERO) and gap != " "
        is_range |= self.unknown_before in ("to", "bis", "a")
        is_combination = gap.strip() in ("+", "||", "//") and reading.amounts
        if is_combination or (is_range and (amount.is_marked or not reading.has_value)):
            reading.doubt = messages.RANGE
        elif gap == "-" and not self.end:
            reading.doubt = messages.NEGATIVE
        elif gap == " " and _may_be_decimals(reading.amounts, amount):
            reading.doubt = messages.SPACE_IN_VALUE
        reading.amounts.append(amount)
        return amount.text if amount.is_bare else ""

    def _take_figure(self, token: re.Match[str]) -> None:
        reading = self.reading
        name = token.lastgroup
        text = token[0]
        if name == "percent" and math.isnan(reading.tolerance_pct):
            reading.tolerance_pct = _figure(token["pct"] or token["bare_pct"])
        elif name == "margin":
            scale = _MARGIN_PREFIXES[token["margin_prefix"].lower()]
            reading.margin = _figure(token["margin_figure"]) * scale
        elif name == "rating" and (figure := _figure(token["rated"])):
            if token["numerator"]:
                figure = int(token["numerator"]) / figure
            figure *= _RATING_PREFIXES[token["rated_prefix"].lower()]
            reading.ratings.setdefault(token["rated_unit"][0].upper(), figure)
        elif name == "fraction":
            reading.ratings.setdefault("W", 1 / int(token["denominator"]))
        elif name == "coded_volts":
            reading.ratings.setdefault("V", float(text.upper().replace("V", ".")))
        elif name == "measure" and text.lower().endswith("hz"):
            reading.has_frequency = True
        elif name == "multiple" and not reading.amounts:
            reading.doubt = messages.ARRAY(text=text)
        elif name in ("size", "coded_size", "footprint"):
            reading.sizes += f" {text}"
            if name == "footprint" and len(token["footprint_kind"]) == 1:
                reading.kinds.append(Kind(token["footprint_kind"].upper()))


def _amount_of(token: re.Match[str]) -> Amount:
    if token.lastgroup == "code":
        number, letter, decimals, unit = token.group("whole", "letter", "decimals", "code_unit")
    elif token.lastgroup == "headless":
        number = ""
        letter, decimals, unit = token.group("first_letter", "first_decimals", "headless_unit")
    else:
        number, prefix, unit = token.group("number", "prefix", "unit")
        letter = prefix or token["symbol"] or token["tail"] or ""
        decimals = ""
        if prefix and (token["symbol"] or "hm" in prefix.lower()):
            unit = "Ω"
        elif prefix and token["tail"]:
            # `10KL` is the end of a part number. No kind of part has this letter.
            letter = "?"
    if letter != "M":
        letter = _PREFIX_WORDS.get(letter[:3].lower(), letter.lower())
    kind = _KINDS_BY_INITIAL[unit[0].lower()] if unit else None
    return Amount(token[0], number, letter, decimals, kind)


def _may_be_decimals(earlier: list[Amount], amount: Amount) -> bool:
    """Return whether an amount may be the end of the one before it, as in `4k 7`."""
    if not earlier or not amount.is_bare or len(amount.number) > 1:
        return False
    last = earlier[-1]
    return len(last.number) == 1 and bool(last.letter) and not last.decimals and not last.kind


def _figure(text: str) -> float:
    """Return a tolerance or a rating. In `1,000 V` the comma sets off thousands."""
    whole, comma, decimals = text.partition(",")
    if comma and whole != "0" and decimals.endswith("00") and len(decimals) == len("000"):
        return float(whole + decimals)
    return float(text.replace(",", "."))
