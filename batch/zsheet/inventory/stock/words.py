"""What the words in a stock list mean, in English, Spanish and German."""

import re
from enum import Enum, auto
from functools import lru_cache

from zsheet.core.formatting import fold
from zsheet.network.elements import Kind


class Meaning(Enum):
    """What a word says of its line, if it does not name a kind of part."""

    # The line is no single fixed part, whatever else it says: `array`, `trimmer`.
    NOT_PLAIN = auto()
    # The line is some other component, unless it has named a kind of part: `LED`, `speaker`.
    OTHER = auto()
    # An inductor's core, or else a bead.
    FERRITE = auto()
    NOT_FITTED = auto()
    # Said only of capacitors: `X7R`. Said mostly of resistors: `carbon`.
    OF_CAPACITOR = auto()
    OF_RESISTOR = auto()
    # What follows is about something else, as in `for the LED`.
    ASIDE = auto()
    HARMLESS = auto()
    UNKNOWN = auto()


# Each is matched against a whole folded word, and the first that matches counts. German joins its
# words, as in `Widerstandsnetzwerk`, and so do the names of footprints, as in `FerriteBead`.
_PATTERNS: dict[Meaning | Kind, str] = {
    Meaning.NOT_FITTED: r"dn[pfim]|nopop|nofit|donot.+|not(?:fit|pop|mount|plac).*|nomontar"
    r"|(?:nicht|un)bestuckt",
    Meaning.NOT_PLAIN: r".*(?:bead|array|netzwerk|poten[tcz]iom|thermist|termist|varist|perle).*"
    r"|networks?|r?pack\d+|resistorpack|trim.*|pot(?:s|is?)?|presets?|rh?eostat.*|variables?"
    r"|adjustable|ajustables?|dreh(?:ko|wid).*|fuses?|polyfuse|[np]tcs?|ldrs?|rtd|pt1000?"
    r"|(?:ph|f)oto(?:res|wid|cell).*|commonmode|heissleiter|kaltleiter|varicap|varactor"
    r"|feedthr.*|\d{4}x[248]|[248]x\d{4}",
    Meaning.FERRITE: r"ferrit.*",
    Kind.R: r"res|resist(?:ors?|ance|encias?|ores)|.*widerst(?:and|ande|aende)(?:swert)?"
    r"|res(?:c|ad|m)\d{3}.*",
    Kind.C: r"caps?|capacit(?:ors?|ance|ancia|ores)|capacidad|kapazitat|mlccs?|condensador(?:es)?"
    r"|.*kondensator(?:en)?|elkos?|kerkos?|cpol|cap(?:c|ae|mp|pr)\d{3}.*",
    Kind.L: r"ind|induct(?:ors?|ance|ancias?|ores)|coils?|chokes?|bobinas?|induktivitat(?:en)?"
    r"|.*spulen?|.*drosseln?|ind[cmp]\d{3}.*",
    Meaning.OF_CAPACITOR: r"c[0o]g|np[0o]|[xyz][5-8][prstuv]|ele[ck]trol[iy]t.*|tantal.*"
    r"|mk[pst]\d*|mica|polyester|poliester|polypropylene|mylar|ceramics",
    Meaning.OF_RESISTOR: r"carbon|(?:thick|thin|metal)film|(?:metall|kohle|dick|dunn)schicht"
    r"|(?:mrs|sfr|mfr|cfr|cmf|rn)(?:12|16|25|50|55|60|65)[a-z]?",
    Meaning.OTHER: r"leds?|.*diod[eo][sn]?|zeners?|tvs|esd|crystals?|cristal(?:es)?|xtal"
    r"|quart?ze?|cuarzo|osc|os[cz]ill?a[td]or.*|resona[td]or.*|conn|conn?ector.*|stecker|buchse|jacks?"
    r"|plugs?|sockets?|headers?|bnc|sma|ufl|adapt[eo]rs?|[ck]ab(?:le|el)s?|coax.*|koax.*|rg\d+.*"
    r"|antenn?[ae]s?|baluns?|transform.*|trafos?|filters?|filtros?|attenuators?|atenuador"
    r"|terminators?|dummy|.*speakers?|altavoz|lautsprecher|(?:head|ear|micro)phones?|buzzers?"
    r"|rela(?:ys?|is)|reles?|switch(?:es)?|motors?|solenoids?|sensors?|heaters?|lamps?|batter.*"
    r"|transistor.*|mosfets?|fets?|npn|pnp|ics?|regulators?|amplifiers?|eeprom|flash|s?ram"
    r"|wires?|modules?|jumpers?|lin|linear|lineal|log|sliders?|faders?|turns?|multiturn"
    r"|taper|audio|stereo|volume|wipers?|knobs?|joysticks?|encoders?|servos?|probes?|thermo.*"
    r"|(?:soic|sot|sod|dip|sip|sil|qfn|dfn|[tl]qfp|t?ssop)\d*",
    Meaning.ASIDE: r"for|with|from|para|con|fur|fuer|mit",
}
_MEANINGS = {meaning: re.compile(pattern) for meaning, pattern in _PATTERNS.items()}

_HARMLESS_WORDS = """
    smd smt tht th thru through hole pth chip chips axial radial leaded lead leads melf minimelf
    surface mount fixed film foil metal oxide thick thin wound wirewound ww cement power mf cf
    ceramic cer disc disk multilayer poly polymer alu alum aluminium aluminum elec elect polarized
    polarised bipolar np low high esr dcr srf q rf hf shielded unshielded air core toroid precision
    general purpose standard generic passive passives shunt sense current pull pullup pulldown up
    down series load bias bypass decoupling termination tol tolerance rohs aec q200 automotive
    metric inch size package case type value and of in at the de en und x new old used spare
    salvaged loose reel cut bag kit box bin drawer red green blue yellow brown black
    white orange beige small large big mini e6 e12 e24 e48 e96 e192 b d f g j
    yageo vishay dale panasonic murata kemet tdk samsung avx bourns koa rohm wurth coilcraft wima
    nichicon rubycon johanson susumu stackpole walsin taiyo yuden
    input output arm leg top bottom middle feedback divider pad
    ceramico ceramica pelicula metalica capa keramik folie draht bedrahtet
"""
_HARMLESS = frozenset(_HARMLESS_WORDS.split())


@lru_cache(maxsize=1 << 14)
def meaning_of(word: str) -> Meaning | Kind:
    """Return the kind of part that a word names, or what else it means."""
    folded = word.lower() if word.isascii() and word.isalnum() else fold(word)
    if not folded or folded in _HARMLESS:
        return Meaning.HARMLESS
    for meaning, pattern in _MEANINGS.items():
        if pattern.fullmatch(folded):
            return meaning
    return Meaning.UNKNOWN
