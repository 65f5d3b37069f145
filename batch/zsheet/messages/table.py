"""What `zsheet table` says: its refusals, its summary, and the words on its pages."""

from typing import NamedTuple

from zsheet.messages.message import Message, error, note, phrase

# Refusals of a list.
EMPTY_NAMES = error(
    "table-no-names",
    "{option} is empty. Give it a value, or leave it out.",
    "{option} está vacío. Dele un valor u omítalo.",
)
EMPTY_NUMBERS = error(
    "table-no-numbers", "{option} is empty. {examples}", "{option} está vacío. {examples}"
)
DECIMAL_COMMA = error(
    "table-decimal-comma",
    "{option}: '{text}' seems to have a comma within a number. {remedy}",
    "{option}: '{text}' parece llevar una coma dentro de un número. {remedy}",
)
TOO_MANY_VALUES = error(
    "table-too-many-values",
    "{option} has more than the limit of {most:,} values. Ask for fewer.",
    "{option} supera el límite de {most:,} valores. Pida menos.",
)
BAD_ITEM = error("table-bad-item", "{option}: {reason} {hint}", "{option}: {reason} {hint}")
UNREADABLE = phrase("'{item}' cannot be read. {examples}", "No se entiende '{item}'. {examples}")
NEGATIVE = phrase(
    "'{item}' is negative. Leave out the minus sign.", "'{item}' es negativo. Quite el signo menos."
)
BACKWARDS = phrase(
    "'{item}' runs backwards. Put the lower end first.",
    "'{item}' va de mayor a menor. Ponga primero el extremo menor.",
)
ZERO_STEP = phrase(
    "'{item}' has a step of 0. Give one above 0.", "'{item}' tiene paso 0. Indique uno mayor que 0."
)
LONG_RANGE = phrase(
    "'{item}' has more than the limit of {most:,} values. Shorten it, or give a larger step.",
    "'{item}' supera el límite de {most:,} valores. Acórtelo o aumente el paso.",
)
SHORT_RANGE = phrase(
    "'{item}' is shorter than its step of {step:g}. Give a smaller step, as in 0.1..0.9 step 0.1.",
    "'{item}' es más corto que su paso de {step:g}. Reduzca el paso, como en 0.1..0.9 paso 0.1.",
)
ON_COMMAS = phrase(
    "A comma separates values, so write 0.5 for a half and 1000 for a thousand.",
    "La coma separa valores: escriba 0.5 para un medio y 1000 para mil.",
)
LOSS_EXAMPLES = phrase(
    "Write a list such as 3,6,10, or a range such as 1..40 or 0.5..3 step 0.5.",
    "Escriba una lista como 3,6,10, o un intervalo como 1..40 o 0.5..3 paso 0.5.",
)
IMPEDANCE_EXAMPLES = phrase(
    "Write a list such as 50,75,1k2, or a range such as 50..300 step 50.",
    "Escriba una lista como 50,75,1k2, o un intervalo como 50..300 paso 50.",
)

# Refusals of what the lists ask for.
TOO_MANY_PADS = error(
    "table-too-large",
    "The table would have at least {count:,} pads, and the limit is {most:,}. "
    "Ask for fewer losses, impedances, networks or series.",
    "La tabla tendría al menos {count:,} atenuadores, y el límite es {most:,}. "
    "Pida menos atenuaciones, impedancias, redes o series.",
)
UNKNOWN_NETWORK = error(
    "table-unknown-network",
    "{--network}: '{name}' is not known. {suggestion} A table takes {pads:or}.",
    "{--network}: no se conoce '{name}'. {suggestion} Una tabla admite {pads:o}.",
)
NOT_A_PAD = error(
    "table-not-a-pad",
    "{--network}: a table takes {pads:or}, not '{name}'. "
    "For that network, fill in a row of zsheet template and use zsheet run.",
    "{--network}: una tabla admite {pads:o}, no '{name}'. "
    "Para esa red, rellene una fila de zsheet template y use zsheet run.",
)
AMBIGUOUS_PAD = error(
    "table-ambiguous-pad",
    "{--network}: '{name}' could be more than one pad. Write {pads:or}.",
    "{--network}: '{name}' puede ser más de un atenuador. Escriba {pads:o}.",
)
UNKNOWN_SERIES = error(
    "table-unknown-series",
    "{--series}: a table takes {allowed:or}, not '{name}'.",
    "{--series}: una tabla admite {allowed:o}, no '{name}'.",
)
THREE_ENDS = error(
    "table-three-ends",
    "{--z0} sets both ends. Give it, or {--rg} and {--rl}, but not all three.",
    "{--z0} fija ambos extremos. Indique eso, o {--rg} y {--rl}, pero no los tres.",
)
ZERO_GENERATOR = error(
    "table-zero-generator",
    "No pad can match a generator of 0 Ω. For an amplifier's output, use {--network:level-pad}.",
    "Ningún atenuador adapta un generador de 0 Ω. "
    "Para la salida de un amplificador, use {--network:level-pad}.",
)
END_MISSING = error(
    "table-end-missing",
    "{option} is missing. Give both {--rg} and {--rl}, or {--z0} for equal ends.",
    "Falta {option}. Indique {--rg} y {--rl}, o bien {--z0} si los extremos son iguales.",
)
ORDER_NEEDS_FILE = error(
    "table-order-needs-file",
    "{option} needs a file for the order. Give -o a file's name.",
    "{option} necesita un archivo para el pedido. Indique un nombre de archivo en -o.",
)

# The summary.
TABLE = phrase(
    "table: {networks:and}; {ends}; {losses} dB", "tabla: {networks:y}; {ends}; {losses} dB"
)
TABLE_WITHOUT_LOSSES = phrase("table: {networks:and}; {ends}", "tabla: {networks:y}; {ends}")
LISTED = phrase("{items:and}", "{items:y}")
MANY_IMPEDANCES = phrase(
    "{count:,} impedances from {first} to {last}",
    "{count:,} impedancias, desde {first} hasta {last}",
)
MANY_LOSSES = phrase(
    "{count:,} losses from {first} to {last}", "{count:,} atenuaciones de {first} a {last}"
)
SERIES_TALLY = phrase(
    "  {series}: {good:,} of {count:# pad|# pads} within {tolerance:g} dB, "
    "with a return loss of {return_loss:g} dB or more",
    "  {series}: {good:,} de {count:# atenuador|# atenuadores} dentro de {tolerance:g} dB, "
    "con pérdidas de retorno de {return_loss:g} dB o más",
)
LINES_BELOW_LEAST = phrase(
    "  {count:# line|# lines} below the least loss that can match the two ends",
    "  {count:# línea|# líneas} por debajo de la atenuación mínima que adapta ambos extremos",
)
LINES_WITH_UNEQUAL_ENDS = phrase(
    "  {count:# line|# lines} not possible, as bridged-t and lattice need equal ends",
    "  {count:# línea imposible|# líneas imposibles}: bridged-t y lattice piden extremos iguales",
)
LINES_THAT_LEAK = phrase(
    "  {count:# line|# lines} above {most:g} dB, where signal leaks round one section",
    "  {count:# línea|# líneas} de más de {most:g} dB, donde una sola sección tiene fugas",
)
LINES_WITH_EXTREME_PART = phrase(
    "  {count:# line|# lines} with a resistor so small or large that tracks or leakage matter",
    "  {count:# línea|# líneas} con una resistencia tan pequeña o tan grande que influyen las "
    "pistas o las fugas",
)
OTHER_PROBLEM = phrase("  {text}", "  {text}")
MORE_PROBLEMS = phrase(
    "  ... and {count:,} more. Write CSV to see them all.",
    "  ... y {count:,} más. Escriba un CSV para verlos todos.",
)
MIN_LOSS_ENDS = note(
    "table-min-loss-ends",
    "min-loss joins unequal ends. Give them, as in {--rg:75} with {--rl:50}.",
    "min-loss une extremos distintos. Indíquelos, como en {--rg:75} con {--rl:50}.",
)
LOSSES_UNUSED = note(
    "table-losses-unused",
    "{--db} is not used, since min-loss has the least loss that matches its ends.",
    "No se usa {--db}, pues min-loss tiene la atenuación mínima que adapta sus extremos.",
)
NO_ORDER = note(
    "table-no-order",
    "There is no order for {options:and}, since it would buy each pad in {series:and}. "
    "Choose one series, as in {example}.",
    "No hay pedido para {options:y}, pues compraría cada atenuador en {series:y}. "
    "Elija una sola serie, como en {example}.",
)
EMPTY_ORDER = phrase(
    "order: empty, as no line has parts", "pedido: vacío, pues ninguna línea lleva piezas"
)
ORDER = phrase(
    "order: {builds:,} each of {count:# pad|# pads}{spares}{misses}",
    "pedido: {count:# atenuador|# atenuadores}, {builds:,} de cada uno{spares}{misses}",
)
WITH_SPARES = phrase(", with {percent:g} % spares", ", con un {percent:g} % de repuestos")
WITH_MISSES = phrase(
    ", including the {count:,} outside the specification",
    ", contando {count:,} fuera de especificación",
)


# The pages. A result's words are declared with its column.
class PadWords(NamedTuple):
    """What a table says of one form of pad."""

    # Also the name of its sheet.
    name: Message
    # Where its resistors go, and so how many there are of each.
    circuit: Message


# The networks that a table takes.
PADS = {
    "pi": PadWords(
        phrase("Pi pad", "Atenuador en Pi"),
        phrase(
            "From generator to load: shunt R, series R, shunt R.",
            "Del generador a la carga: R paralelo, R serie, R paralelo.",
        ),
    ),
    "t": PadWords(
        phrase("T pad", "Atenuador en T"),
        phrase(
            "From generator to load: series R, shunt R, series R.",
            "Del generador a la carga: R serie, R paralelo, R serie.",
        ),
    ),
    "o": PadWords(
        phrase("O pad", "Atenuador en O"),
        phrase(
            "Balanced: shunt R, a series R of the value shown in each wire, shunt R.",
            "Equilibrado: R paralelo, una R serie del valor indicado en cada hilo, R paralelo.",
        ),
    ),
    "h": PadWords(
        phrase("H pad", "Atenuador en H"),
        phrase(
            "Balanced: a series R of the value shown in each wire, on each side of the shunt R.",
            "Equilibrado: una R serie del valor indicado en cada hilo, a cada lado de R paralelo.",
        ),
    ),
    "bridged-t": PadWords(
        phrase("Bridged-T pad", "Atenuador en T puenteada"),
        phrase(
            "Series R, shunt R, series R, with the bridge R from input to output.",
            "R serie, R paralelo, R serie, con R puente de la entrada a la salida.",
        ),
    ),
    "lattice": PadWords(
        phrase("Lattice pad", "Atenuador en celosía"),
        phrase(
            "Balanced: a series R in each wire, and a shunt R on each of the two diagonals.",
            "Equilibrado: una R serie en cada hilo y una R paralelo en cada diagonal.",
        ),
    ),
    "l-series": PadWords(
        phrase("L pad (series first)", "Atenuador en L (serie)"),
        phrase(
            "From generator to load: series R, shunt R. Only the input is matched.",
            "Del generador a la carga: R serie, R paralelo. Solo se adapta la entrada.",
        ),
    ),
    "l-shunt": PadWords(
        phrase("L pad (shunt first)", "Atenuador en L (paralelo)"),
        phrase(
            "From generator to load: shunt R, series R. Only the input is matched.",
            "Del generador a la carga: R paralelo, R serie. Solo se adapta la entrada.",
        ),
    ),
    "min-loss": PadWords(
        phrase("Minimum-loss pad", "Atenuador de pérdida mínima"),
        phrase(
            "The series R goes to the higher impedance, and the shunt R across the lower.",
            "R serie va hacia la impedancia mayor, y R paralelo, en bornes de la menor.",
        ),
    ),
    "level-pad": PadWords(
        phrase("Level pad", "Atenuador de nivel"),
        phrase(
            "Series R, then shunt R across the load. The loss is the drop in level, from any "
            "generator.",
            "R serie, y R paralelo en bornes de la carga. La atenuación es la caída de nivel, con "
            "cualquier generador.",
        ),
    ),
}

UNEQUAL_ENDS = phrase("{rg} to {rl}", "de {rg} a {rl}")
CONTINUED = phrase("{title} (continued)", "{title} (continuación)")
IDEAL = phrase("Ideal", "Ideal")
LOSS = phrase("Loss (dB)", "Aten. (dB)")
RETURN_LOSS = phrase("Return loss (dB)", "Pérd. de retorno (dB)")
DELTA1_SHORT = phrase("Δ1 shorted (%)", "Δ1 en corto (%)")
DELTA1_OPEN = phrase("Δ1 open (%)", "Δ1 en abierto (%)")

# The remarks that stand in place of a line's figures.
BELOW_LEAST = phrase(
    "Not possible: the least loss is {least:g} dB",
    "No es posible: la atenuación mínima es {least:g} dB",
)
NEEDS_EQUAL_ENDS = phrase(
    "Not possible: this pad needs equal impedances. Use Pi or T",
    "No es posible: necesita impedancias iguales. Use Pi o T",
)
NO_PARTS = phrase(
    "No parts are needed: connect directly", "No hacen falta piezas: conexión directa"
)

# The legend.
MADE_WITH = phrase("Made with: {command}", "Hecha con: {command}")
ON_FIGURES = phrase(
    "Loss and return loss are those of the values shown, which are chosen together.",
    "Atenuación y pérdidas de retorno reales de los valores indicados, elegidos en conjunto.",
)
ON_DELTA1 = phrase(
    "Δ1 is the change of input impedance with the load shorted or open.",
    "Δ1 es el cambio de la impedancia de entrada con la carga en corto o en abierto.",
)
ON_PAIRS = phrase(
    "a + b is two resistors in series; a ∥ b, two in parallel.",
    "a + b son dos resistencias en serie; a ∥ b, dos en paralelo.",
)
ON_MISS = phrase(
    "* Loss more than {tolerance:g} dB off, or return loss under {return_loss:g} dB.",
    "* Atenuación desviada más de {tolerance:g} dB, o pérdidas de retorno bajo {return_loss:g} dB.",
)
ON_LEAKAGE = phrase(
    "† Above {most:g} dB, signal leaks round one section: cascade several.",
    "† Por encima de {most:g} dB hay fugas en una sola sección: ponga varias en cascada.",
)
ON_EXTREME = phrase(
    "‡ A resistor is so small or so large that solder, tracks or leakage matter.",
    "‡ Una resistencia es tan pequeña o tan grande que influyen las pistas o las fugas.",
)
