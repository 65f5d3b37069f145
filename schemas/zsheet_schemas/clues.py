"""The words of a header that point to an input, where the header is none of the input's names.

Words are folded: in lower case, without accents. A clue serves each kind of sheet that has a column
of its name. Cells decide too: see zsheet's `io/detect/likeness.py`.

Make a new spelling a clue, not an alias, and give a new input `needs_fitting_cells`. Both are read
only where the cells agree, so neither takes over a column that a user already has.
"""

from typing import NamedTuple

from zsheet_schemas import design, lines, transients, twoport, value
from zsheet_schemas.column import Column, Text
from zsheet_schemas.common import ID

Words = frozenset[str]


class Clue(NamedTuple):
    """What a header of one input may be made of."""

    column: Column
    # A header names the column if it has a word of each group, and no word that is not here.
    groups: tuple[Words, ...]
    # The words that may stand beside those.
    beside: Words
    # A header hints at the column if it has a word of each of these groups.
    hints: tuple[Words, ...]
    # The words that show a header to be something else.
    against: Words


def _words(text: str) -> Words:
    return frozenset(text.split())


_ANYWHERE = (
    "of the to at in de del la el en a value values valor valores nominal nom design diseno wanted "
    "target desired required requested spec needed deseada deseado requerida requerido objetivo"
)
# What was found, and so is not what is asked for.
_FOUND = (
    "measured meas actual built real achieved obtained result simulated sim calc calculated "
    "error medida medido obtenida obtenido resultado calculada calculado"
)
_OF_Q = "factor unloaded"
_FAMILY = "family familia series serie"
_OHMS = "z r impedance resistance impedancia resistencia impedanz ohm ohms ohmios ω"
# A magnitude is no impedance, and a pad's arm is not its load.
_NOT_AN_END = "mag magnitude abs modulus modulo shunt series serie paralelo"
_SOURCE = "source src generator gen generador fuente input in entrada ent driver quelle rig"
_LOAD = "load carga output out salida sal antenna ant antena termination last"
REACTANCE_WORDS = "x jx j reactance reactancia im imag imaginary imaginaria blindwiderstand"
_FREQUENCY = "frequency freq frecuencia frec frequenz f fc fo hz khz mhz ghz"
_LOW = "low lower min minimum start inferior minima inicial"
_HIGH = "high upper max maximum stop end superior maxima final"
_LOSS = "attenuation atten attn att loss atenuacion aten perdida perdidas perd dampfung db"
_MOST = "max maximum maxima maximo limit limite allowed target wanted required spec objetivo"
_VSWR = "vswr swr roe"
_PAD = "pad attenuator atenuador"
_RESISTOR = "resistor resistors res r resistencia resistencias"
_SERIES = "series serie eseries e"
_TOLERANCE = "tolerance tol tolerancia toleranz"
_NETWORK = (
    f"type tipo typ topology topologia topologie configuration configuracion config network red "
    f"form forma style kind structure estructura arrangement section celula circuit circuito {_PAD}"
)


def make_clue(
    column: Column, *groups: str, beside: str = "", hints: tuple[str, ...] = (), against: str = ""
) -> Clue:
    """Return a clue from texts of words. Unless `hints` are given, they are the groups."""
    return Clue(
        column,
        groups=tuple(map(_words, groups)),
        beside=_words(f"{beside} {_ANYWHERE}"),
        hints=tuple(map(_words, hints or groups)),
        against=_words(against),
    )


# Where a header suits two, the earlier wins.
CLUES = (
    make_clue(ID, "ref reference referencia"),
    make_clue(design.XG, REACTANCE_WORDS, _SOURCE, beside="z part parte impedance"),
    make_clue(
        design.XL,
        REACTANCE_WORDS,
        beside=f"{_LOAD} l z zl part parte impedance ohm ohms",
        hints=(f"{REACTANCE_WORDS} xa xc xp x1 x2",),
    ),
    make_clue(
        design.Z_PRESENT,
        "see sees present presented presentar ver",
        beside=f"{_OHMS} wants want must chip",
        hints=("see sees present presented optimum optimal",),
    ),
    make_clue(twoport.Z0, "reference ref referencia port", _OHMS),
    make_clue(design.RG, _SOURCE, _OHMS, against=_NOT_AN_END),
    make_clue(
        design.RL,
        _LOAD,
        _OHMS,
        beside="re real part parte",
        hints=("z z2 zl r impedance resistance impedancia resistencia impedanz",),
        against=f"{_NOT_AN_END} {_SOURCE}",
    ),
    # As under a merged `Impedance`, or in a table that has no other impedances.
    make_clue(design.RG, "in input entrada", hints=("",)),
    make_clue(design.RL, "out output salida", hints=("",)),
    make_clue(design.Z0, "characteristic caracteristica line linea cable coax", _OHMS),
    make_clue(
        design.IMPEDANCE,
        "impedance impedancia impedanz z",
        beside=f"system sistema {_PAD}",
        against=_NOT_AN_END,
    ),
    make_clue(design.MAX_VSWR, _VSWR, _MOST, beside="1", hints=(_VSWR,), against=_FOUND),
    make_clue(
        design.MIN_RETURN_LOSS,
        "return retorno",
        _LOSS,
        beside="min minimum minima minimas limit",
        hints=("return retorno rl s11", f"{_LOSS} min minimum s11"),
        against=_FOUND,
    ),
    make_clue(design.INSERTION_LOSS, "insertion insercion", _LOSS, against=_FOUND),
    make_clue(design.DB_TOLERANCE, _TOLERANCE, _LOSS, hints=(f"{_TOLERANCE} accuracy", _LOSS)),
    make_clue(
        design.DB,
        _LOSS,
        beside=_PAD,
        hints=(f"{_LOSS} s21 il",),
        against=f"{_FOUND} return retorno rl s11 cable line linea step paso {_TOLERANCE}",
    ),
    make_clue(design.F_LOW, _FREQUENCY, _LOW, beside="band banda edge"),
    make_clue(design.F_HIGH, _FREQUENCY, _HIGH, beside="band banda edge"),
    make_clue(
        design.FREQUENCY,
        _FREQUENCY,
        beside="operating operation op working work centre center central carrier trabajo "
        "operacion match rf",
        hints=(f"{_FREQUENCY} band banda",),
    ),
    make_clue(
        design.NETWORK,
        _NETWORK,
        beside="match matching cell seccion",
        hints=(f"{_NETWORK} design",),
        against="layer side capa",
    ),
    make_clue(
        design.LINE_TYPE,
        "cable coax coaxial line linea feedline feeder",
        beside="type tipo feed transmission transmision",
    ),
    make_clue(design.INDUCTOR_FAMILY, "l inductor inductors coil bobina bobinas", _FAMILY),
    make_clue(design.CAPACITOR_FAMILY, "c cap caps capacitor capacitors condensador", _FAMILY),
    make_clue(design.INDUCTOR_Q, "q", "inductor inductors coil coils bobina bobinas", beside=_OF_Q),
    make_clue(design.CAPACITOR_Q, "q", "cap caps capacitor capacitors condensador", beside=_OF_Q),
    make_clue(design.GROUND_INDUCTANCE, "via vias ground gnd masa", "l inductance inductancia nh"),
    make_clue(
        design.REAL_PARTS,
        "real reales",
        "parts components componentes",
        beside="use usar",
        hints=("parasitic parasitics parasitos",),
        against="z impedance impedancia",
    ),
    make_clue(design.LC_SERIES, _SERIES, "lc l c inductor inductors capacitor capacitors cap"),
    make_clue(design.SERIES, _SERIES, beside=f"{_RESISTOR} standard preferred normalizada"),
    make_clue(design.TOLERANCE, _TOLERANCE, beside=f"{_RESISTOR} part parts component pct percent"),
    make_clue(
        design.POWER,
        "power pwr potencia leistung pin watts w dbm",
        beside="input entrada max maximum maxima rf tx",
        against=f"{_FOUND} dissipated disipada out output salida",
    ),
    make_clue(
        design.PACKAGE,
        "package pkg size case footprint encapsulado tamano bauform",
        beside=f"{_RESISTOR} smd chip part",
    ),
    make_clue(design.MAKER, "maker manufacturer mfr mfg brand marca fabricante", beside=_RESISTOR),
    make_clue(
        design.QTY,
        "qty quantity cantidad cant menge anzahl",
        beside="build order per board por placa",
        hints=(
            "qty quantity cantidad cant pcs pieces piezas units unidades uds "
            "off lot batch qte stuck",
        ),
        against="stock hand existencias",
    ),
    # Its sign is seldom said, so it is never read without --map.
    make_clue(design.DELTA_L, hints=(_LOAD, "variation variacion change cambio")),
    make_clue(design.LOAD_FILE, "file touchstone archivo fichero s1p", beside=_LOAD),
    make_clue(
        design.GAMMA,
        "gamma γ reflection reflexion",
        beside=f"{_LOAD} l coefficient coeff coeficiente",
        against=f"{_NOT_AN_END} {_SOURCE} angle phase deg",
    ),
    make_clue(design.YL, "admittance admitancia yl", beside=f"{_LOAD} y", against=_SOURCE),
    make_clue(lines.TYPED_VSWR, _VSWR, beside=f"{_LOAD} measured medida", against=_MOST),
    make_clue(
        lines.FIRST_MINIMUM,
        "min minimum minimo vmin dmin null",
        beside="first 1st primer voltage v distance distancia d from load carga position",
        hints=("minimum minimo vmin dmin null",),
    ),
    make_clue(transients.RISE_TIME, "rise risetime tr ramp subida", beside="time tiempo edge t"),
    make_clue(
        transients.VS,
        "amplitude amplitud swing step escalon source fuente",
        beside="voltage tension v volts",
        hints=("amplitude amplitud swing voltage tension vdd vcc",),
        against=f"{_FOUND} final peak {_LOAD} {_OHMS}",
    ),
    make_clue(transients.LOAD_C, "c cl capacitance capacidad cap", beside=f"{_LOAD} input pin"),
    make_clue(transients.LOAD_L, "inductance inductancia", beside=_LOAD),
    make_clue(transients.V0, hints=("step incident escalon amplitude",)),
    make_clue(transients.ROUND_TRIP, "echo eco", "time tiempo delay", hints=("echo eco trip",)),
    make_clue(transients.DV_FINAL, hints=("final settled settles",)),
    make_clue(transients.TIME_CONSTANT, "decay", beside="time constant", hints=("decay tau",)),
    make_clue(
        design.ER,
        "dielectric dielectrica permittivity permitividad",
        beside="constant constante relative relativa",
    ),
    make_clue(design.STUB_END, "stub stubs", beside="type end termination tipo"),
)

_AMOUNT = (
    "value values valor valores val wert nominal wanted target desired required deseado requerido"
)
_OF_A_PART = "part component componente exact ideal calculated calculado calculada needed necesario"
# These serve only the `value` sheet, and come first there.
VALUE_CLUES = (
    make_clue(ID, "designator designators designador refdes refs references referencias"),
    make_clue(
        value.RESISTANCE,
        f"{_RESISTOR} resistance resistances widerstand ohm ohms ohmios ω kω kohm kohms",
        beside=f"{_AMOUNT} {_OF_A_PART}",
    ),
    make_clue(
        value.INDUCTANCE,
        "l inductance inductances inductor inductors inductancia bobina bobinas nh uh μh mh h",
        beside=f"{_AMOUNT} {_OF_A_PART}",
    ),
    make_clue(
        value.CAPACITANCE,
        "c cap capacitance capacitances capacitor capacitors capacitancia capacidad condensador "
        "condensadores pf nf uf μf f",
        beside=f"{_AMOUNT} {_OF_A_PART}",
    ),
    make_clue(value.WANTED, _AMOUNT, beside=_OF_A_PART),
    make_clue(
        value.MAX_ERROR,
        "error err deviation desviacion",
        f"{_MOST} permitido admisible",
        beside="pct percent",
        hints=("error deviation desviacion accuracy precision",),
    ),
)

KIT_FOLDER = Text("kit", "A folder of Touchstone files.")
