"""Messages about what a design row asks for: its ends, its band, its loss and its network."""

from zsheet.messages.message import error, note, phrase, warning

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
