"""Messages about what a design row asks for: its ends, its band, its loss and its network."""

from zsheet.messages.message import error, note, phrase, warning
from zsheet_schemas.column import Label

# The frequency and the band.
BAND_EDGE_BLANK = error(
    "band-edge-blank",
    "{column} is blank. Give both edges of the band, or clear {other}.",
    "Falta {column}. Indique los dos extremos de la banda o borre {other}.",
)
BAND_EDGES_REVERSED = error(
    "band-edges-reversed",
    "{column} must be above f low, {low:Hz}. For one frequency, use the frequency column.",
    "{column} debe ser mayor que f low, {low:Hz}. Para una sola frecuencia, use la columna "
    "frequency.",
)
FREQUENCY_OUTSIDE_BAND = error(
    "frequency-outside-band",
    "{frequency:Hz} is outside the band, {low:Hz} to {high:Hz}. "
    "Clear it to design at the band's centre.",
    "{frequency:Hz} está fuera de la banda, de {low:Hz} a {high:Hz}. "
    "Bórrela para diseñar en el centro de la banda.",
)
NETWORK_NEEDS_FREQUENCY = error(
    "network-needs-frequency",
    "{column} is blank, and {network} needs one. Give it, as in 145 MHz.",
    "Falta {column}, y {network} necesita una frecuencia. Indíquela, por ejemplo 145 MHz.",
)
FREQUENCY_BLANK_NO_PARTS = warning(
    "frequency-blank-no-parts",
    "{column} is blank, so the row has reactances but no parts. Give one, as in 145 MHz.",
    "Falta {column}, así que la fila tiene reactancias pero no componentes. Indique una "
    "frecuencia, por ejemplo 145 MHz.",
)
REACTANCES_ONLY = note(
    "reactances-only",
    "With no frequency, the row has reactances but no parts.",
    "Sin frecuencia, la fila tiene reactancias pero no componentes.",
)
MAY_HAVE_OTHER_SOLUTIONS = note(
    "may-have-other-solutions",
    "If it has other solutions, the solution column picks one.",
    "Si tiene otras soluciones, elija una en la columna solution.",
)

# A measured load.
LOAD_FILE_AND_RL = error(
    "load-file-and-rl",
    "The row gives RL or XL as well as a load file. Keep only one.",
    "La fila indica RL o XL además de un archivo de carga. Deje solo uno.",
)
LOAD_FILE_NEEDS_FREQUENCY = error(
    "load-file-needs-frequency",
    "{column} is blank. With a load file, give a frequency or a band.",
    "Falta {column}. Con un archivo de carga, indique una frecuencia o una banda.",
)
OUTSIDE_MEASURED_RANGE = error(
    "outside-measured-range",
    "The file covers only {first:Hz} to {last:Hz}. Stay within that range, or measure again.",
    "El archivo solo cubre de {first:Hz} a {last:Hz}. Manténgase en ese intervalo o mida de nuevo.",
)
MEASURED_LOAD_NOT_PASSIVE = error(
    "measured-load-not-passive",
    "The measured reflection is 1 or more here, so no passive network can match it. "
    "Check the calibration.",
    "Aquí la reflexión medida es 1 o más, y ninguna red pasiva puede adaptarla. "
    "Revise la calibración.",
)

# The generator and the load.
GENERATOR_BLANK = error(
    "generator-blank",
    "{column} is blank. Give the generator's resistance, a cable or Z0, or use {--rg:50} for "
    "every row.",
    "Falta {column}. Indique la resistencia del generador, un cable o Z0, o use {--rg:50} para "
    "todas las filas.",
)
LOAD_BLANK = error(
    "load-blank",
    "{column} is blank. Give the load, as in 50 or 25+j50.",
    "Falta {column}. Indique la carga, por ejemplo 50 o 25+j50.",
)
GENERATOR_ZERO = error(
    "generator-zero",
    "{column} cannot be 0, which nothing passive can match. "
    "Give the real resistance, or use level-pad for an amplifier's output.",
    "{column} no puede ser 0, porque ninguna red pasiva lo adapta. "
    "Indique la resistencia real, o use level-pad para la salida de un amplificador.",
)
GENERATOR_GIVEN_TWICE = error(
    "generator-given-twice",
    "{column} sets the generator, and so does Rg or Xg. Keep only one.",
    "{column} define el generador, igual que Rg o Xg. Deje solo uno.",
)
NOTHING_TO_MATCH = error(
    "nothing-to-match",
    "{column} is both Rg and RL, so there is nothing to match. Give dB for a pad, or Rg and RL.",
    "{column} es a la vez Rg y RL, así que no hay nada que adaptar. Indique dB para un atenuador, "
    "o bien Rg y RL.",
)
IMPEDANCE_UNUSED = warning(
    "impedance-unused",
    "{column} is unused, because the row has both Rg and RL. Clear it.",
    "{column} no se usa, porque la fila tiene Rg y RL. Borre la celda.",
)
LOAD_TAKES_NO_POWER = error(
    "load-takes-no-power",
    "{column} is a short, an open or a pure reactance, which nothing can match. Check its value.",
    "{column} es un cortocircuito, un circuito abierto o una reactancia pura, y no se puede "
    "adaptar. Revise su valor.",
)
LOAD_ALREADY_WHOLE = error(
    "load-already-whole",
    "{other} already gives the whole load. Clear {column}.",
    "{other} ya da la carga completa. Borre {column}.",
)
LOAD_IN_OHMS = note("load-in-ohms", "The load is {load:Ω}.", "La carga es de {load:Ω}.")
REACTANCE_GIVEN_TWICE = error(
    "reactance-given-twice",
    "{other} already has a different reactance. Give it in only one of the two cells.",
    "{other} ya tiene una reactancia distinta. Indíquela en una sola de las dos celdas.",
)
CHANGE_GIVEN_TWICE = error(
    "change-given-twice",
    "{column} and {other} give the same thing. Keep only one.",
    "{column} y {other} indican lo mismo. Deje solo uno.",
)
CHANGE_MAKES_NEGATIVE_RESISTANCE = error(
    "change-makes-negative-resistance",
    "{column} makes the resistance negative. Give {other} instead.",
    "{column} hace negativa la resistencia. Indique {other} en su lugar.",
)
NEEDS_PLAIN_RESISTANCE = error(
    "needs-plain-resistance",
    "{network} needs a plain resistance, not {z:Ω}. Give the resistance and put the whole "
    "impedance in {actual}, or match it with lc or a stub. {remedy}",
    "{network} necesita una resistencia pura, no {z:Ω}. Indique la resistencia y ponga la "
    "impedancia completa en {actual}, o adáptela con lc o con un stub. {remedy}",
)
SEE_LOAD_ALONE = phrase(
    "To see the load alone, use {--kind:line}.", "Para ver solo la carga, use {--kind:line}."
)

# The loss.
GAIN_TAKEN_AS_LOSS = warning(
    "gain-taken-as-loss",
    "{typed:g} {unit} is taken as a loss of {loss:g} {unit}. A passive network has no gain.",
    "{typed:g} {unit} se toma como una pérdida de {loss:g} {unit}. Una red pasiva no tiene "
    "ganancia.",
)
LOSSES_DISAGREE = error(
    "losses-disagree",
    "{column} means {other_db:.2f} dB, but the row also asks for {asked_db:.2f} dB. Keep only one.",
    "{column} equivale a {other_db:.2f} dB, pero la fila pide también {asked_db:.2f} dB. "
    "Deje solo uno.",
)
INSERTION_LOSS_DISAGREES = warning(
    "insertion-loss-disagrees",
    "{column} is unused, because the row also asks for a loss of {asked_db:.2f} dB. Keep only one.",
    "{column} no se usa, porque la fila pide también una pérdida de {asked_db:.2f} dB. "
    "Deje solo uno.",
)
INSERTION_LOSS_ON_MATCH = warning(
    "insertion-loss-on-match",
    "{column} is unused: no pad between this generator and load has that loss. "
    "The row is designed as a match.",
    "{column} no se usa: ningún atenuador entre este generador y esta carga tiene esa pérdida. "
    "La fila se diseña como una adaptación.",
)
RATIO_HAS_PHASE = error(
    "voltage-ratio-has-phase",
    "{column} must be real and above 0 for {network}. To set a phase, use image-t.",
    "{column} debe ser real y mayor que 0 para {network}. Para fijar una fase, use image-t.",
)

# Cells that are not used, or that may lack their unit.
INPUT_UNUSED = warning(
    "unused-by-network",
    "{column} is not used by {network}. Clear it, or choose another network.",
    "{network} no usa {column}. Borre la celda o elija otra red.",
)
INPUT_UNUSED_BY_BEST = note(
    "unused-by-best", "{network} does not use {name}.", "{network} no usa {name}."
)
SUBSTRATE_UNUSED = warning(
    "unused-without-microstrip",
    "{column} is used only with the line type microstrip. Set that type, or clear the cell.",
    "{column} solo se usa con el tipo de línea microstrip. Elija ese tipo o borre la celda.",
)
PERCENT_IN_DOUBT = warning(
    "percent-in-doubt",
    "{column} is read as {read:g} %. If you mean {meant:g} %, write {meant:g}{sign}.",
    "{column} se lee como {read:g} %. Si quiere decir {meant:g} %, escriba {meant:g}{sign}.",
)

# The name of the network.
UNKNOWN_NETWORK = error(
    "unknown-network",
    "'{text}' is not a known network. {suggestion} Try {networks:or}, or leave it blank to have "
    "one chosen.",
    "'{text}' no es una red conocida. {suggestion} Pruebe {networks:o}, o deje la celda vacía "
    "para que se elija una.",
)
AMBIGUOUS_NETWORK = error(
    "ambiguous-network",
    "This name fits more than one network. Write {networks:or}.",
    "Este nombre corresponde a más de una red. Escriba {networks:o}.",
)
U_PAD_NEEDS_BALANCED_LINE = error(
    "u-pad-needs-balanced-line",
    "A U pad is balanced. Write balanced in a column headed line type.",
    "Un atenuador en U es balanceado. Escriba balanced en una columna titulada line type.",
)
TAKEN_AS_LC_MATCH = warning(
    "taken-as-lc-match",
    "The row has no loss, so it is designed as {network}, an LC match. For a pad, give dB.",
    "La fila no indica pérdida, así que se diseña como {network}, una adaptación LC. "
    "Para un atenuador, indique dB.",
)
NETWORK_TAKEN_AS = note(
    "network-taken-as",
    "The network is taken as {network}: {purpose}.",
    "La red se interpreta como {network}: {purpose}.",
)
Q_CHOSEN = note(
    "q-chosen",
    "It is designed with a Q of {q:g}. For another, fill in Q.",
    "Se diseña con un Q de {q:g}. Para usar otro, rellene Q.",
)
NETWORK_AND_PURPOSE = phrase("{network} ({purpose})", "{network} ({purpose})")

# A few words on each network, for someone who has to choose.
PURPOSES = {
    "best": Label("whichever serves the row best", "la que mejor sirva a la fila"),
    "lc-ladder": Label(
        "inductors and capacitors in any order, for any load and band",
        "bobinas y condensadores en cualquier orden, para cualquier carga y banda",
    ),
    "pi-l": Label(
        "a Pi and an L of reactances, as in a valve amplifier",
        "una Pi y una L de reactancias, como en un amplificador de válvulas",
    ),
    "series-section": Label(
        "a section of another line, set into the row's own",
        "un tramo de otra línea, intercalado en la de la fila",
    ),
    "through": Label("a plain connection", "una conexión directa"),
    "pi": Label("the usual pad", "el atenuador habitual"),
    "t": Label("a pad with two series arms", "un atenuador con dos ramas en serie"),
    "o": Label("a balanced Pi pad", "un atenuador en Pi balanceado"),
    "h": Label("a balanced T pad", "un atenuador en T balanceado"),
    "min-loss": Label(
        "two resistors that match with the least loss",
        "dos resistencias que adaptan con la mínima pérdida",
    ),
    "bridged-t": Label(
        "a pad whose loss is set by two resistors",
        "un atenuador cuya pérdida fijan dos resistencias",
    ),
    "lattice": Label("a balanced pad for low loss", "un atenuador balanceado para poca pérdida"),
    "l-series": Label(
        "an L or U pad matched at its input, series arm first",
        "un atenuador en L o U adaptado a la entrada, con la rama en serie primero",
    ),
    "l-shunt": Label(
        "an L or U pad matched at its input, shunt arm first",
        "un atenuador en L o U adaptado a la entrada, con la rama en paralelo primero",
    ),
    "level-pad": Label(
        "an L or U pad that drops the level by dB, from any source",
        "un atenuador en L o U que baja el nivel en dB, con cualquier fuente",
    ),
    "lc": Label("a match of two reactances", "una adaptación con dos reactancias"),
    "lc-pi": Label("a Pi of reactances", "una Pi de reactancias"),
    "lc-t": Label("a T of reactances", "una T de reactancias"),
    "quarter-wave": Label("a quarter-wave transformer", "un transformador de cuarto de onda"),
    "shunt-stub": Label("one stub across the line", "un stub en paralelo con la línea"),
    "series-stub": Label("one stub in series with the line", "un stub en serie con la línea"),
    "double-shunt-stub": Label("two stubs across the line", "dos stubs en paralelo con la línea"),
    "double-series-stub": Label(
        "two stubs in series with the line", "dos stubs en serie con la línea"
    ),
    "triple-shunt-stub": Label(
        "three stubs across the line, for any load",
        "tres stubs en paralelo con la línea, para cualquier carga",
    ),
    "butterworth": Label("a maximally flat LC ladder", "una escalera LC máximamente plana"),
    "chebyshev": Label("an LC ladder for a band", "una escalera LC para una banda"),
    "quarter-wave-binomial": Label(
        "a maximally flat transformer", "un transformador máximamente plano"
    ),
    "quarter-wave-chebyshev": Label("a transformer for a band", "un transformador para una banda"),
    "image-t": Label("a T between complex impedances", "una T entre impedancias complejas"),
    "step-ladder": Label(
        "equal sections, switched in turn", "secciones iguales que se conmutan una tras otra"
    ),
    "tap-ladder-3db": Label(
        "a tapped ladder with 3 dB of fixed loss", "una escalera con tomas y 3 dB de pérdida fija"
    ),
    "tap-ladder-6db": Label(
        "a tapped ladder with 6 dB of fixed loss", "una escalera con tomas y 6 dB de pérdida fija"
    ),
    "decade": Label("switched sections, nine to a digit", "secciones conmutadas, nueve por dígito"),
    "binary": Label("switched sections, one to a bit", "secciones conmutadas, una por bit"),
    "given": Label("the values typed in circuit", "los valores escritos en circuit"),
}
