"""Messages of the calculator sheets."""

from zsheet.messages.message import error, note, phrase, warning

# Inputs that are missing, unused or in conflict, on any sheet. Their arguments are columns' names.
NEEDED = error(
    "input-needed-by-another",
    "{column} is blank. A row with {given:or} needs {wanted:or}.",
    "{column} está en blanco. Una fila con {given:o} necesita {wanted:o}.",
)
OVERRIDDEN = warning(
    "input-overridden",
    "{column} is unused, because the row has {used:or}. Clear the one that you do not want.",
    "{column} no se usa, porque la fila tiene {used:o}. Borre el que no quiera.",
)
UNUSED_ALONE = warning(
    "input-unused-alone",
    "{column} is unused without {wanted:or}. Add that, or clear it.",
    "{column} no se usa sin {wanted:o}. Añada ese dato, o bórrelo.",
)
CONFLICT = error(
    "inputs-conflict",
    "{column} cannot go with {others:or}. Keep one of them.",
    "{column} no puede ir con {others:o}. Deje solo uno de los dos.",
)
NOT_RESISTIVE = error(
    "z0-not-resistive",
    "{column} must be a plain resistance on this sheet. Leave out its reactance.",
    "{column} debe ser una resistencia pura en esta hoja. Quite su reactancia.",
)

# A row's line.
NEEDS_VELOCITY = error(
    "line-needs-velocity",
    "{column} is blank. A length in metres or a loss needs VF (1 for air), er, or a cable in line "
    "type.",
    "{column} está en blanco. Una longitud en metros o una pérdida necesita VF (1 para el aire), "
    "er o un cable en line type.",
)
NEEDS_FREQUENCY = error(
    "line-needs-frequency",
    "{column} is blank. A length in metres, or a lossy line, needs it.",
    "{column} está en blanco. Hace falta con una longitud en metros o una línea con pérdidas.",
)
NEEDS_Z0 = error(
    "line-needs-z0",
    "{column} is blank. Give the line's impedance, a cable in line type, or L per m and C per m.",
    "{column} está en blanco. Indique la impedancia de la línea, un cable en line type, o L per m "
    "y C per m.",
)
BAD_SIZES = error(
    "line-sizes-impossible",
    "Give both {small} and {large}, above 0, with {large} the larger.",
    "Indique {small} y {large}, mayores que 0, y con {large} como el mayor.",
)
SIZES_FAR_APART = warning(
    "line-sizes-far-apart",
    "{column} is {ratio:,.0f} times {small}. Check that both have their unit.",
    "{column} es {ratio:,.0f} veces {small}. Compruebe que ambos llevan su unidad.",
)
SIZE_DISAGREES = warning(
    "line-size-disagrees",
    "{column} is unused, because the row gives the line's impedance. This size would make it "
    "{ohm:4Ω}.",
    "{column} no se usa, porque la fila da la impedancia de la línea. Con estas medidas sería "
    "{ohm:4Ω}.",
)
COAX_IN_AIR = warning(
    "coax-taken-as-air",
    "{column} is blank, so the dielectric is taken to be air. For polyethylene, write 2.25.",
    "{column} está en blanco, así que se supone dieléctrico de aire. Para polietileno, escriba "
    "2.25.",
)
WIRES_IN_AIR = note(
    "wires-taken-in-air",
    "With no er, the wires are taken to be in air.",
    "Sin er, se supone que los hilos están en el aire.",
)
Z0_BY_SIZE = note(
    "z0-from-size",
    "The line's dimensions give a Z0 of {ohm:5Ω}.",
    "Las medidas de la línea dan una Z0 de {ohm:5Ω}.",
)

# The `line` sheet.
NEEDS_TWO_OF_THREE = error(
    "line-needs-two-of-three",
    "{column} is blank. Give two of RL, length and Zin.",
    "{column} está en blanco. Indique dos datos entre RL, length y Zin.",
)
ZIN_DISAGREES = warning(
    "zin-disagrees",
    "{column} is unused, and disagrees with RL and length. Give only two of the three.",
    "{column} no se usa, y no concuerda con RL y length. Indique solo dos de los tres.",
)
WAVELENGTH_DISAGREES = warning(
    "wavelength-disagrees",
    "{column} is unused, because frequency and VF make it {metres:4m}. Check all three.",
    "{column} no se usa, porque frequency y VF dan {metres:4m}. Revise los tres.",
)
NEEDS_VSWR = error(
    "minimum-needs-vswr",
    "{column} must be 1 or more to find the load from first minimum.",
    "{column} debe ser 1 o más para hallar la carga a partir de first minimum.",
)
NEEDS_MINIMUM = error(
    "vswr-needs-minimum",
    "To find the load from VSWR, give the first minimum's distance from the load, as in 0.125 wl "
    "or 18 cm.",
    "Para hallar la carga a partir de VSWR, indique la distancia de la carga al primer mínimo, "
    "como 0.125 wl o 18 cm.",
)
MINIMUM_NEEDS_FREQUENCY = error(
    "minimum-needs-frequency",
    "{column} is blank, but first minimum is in metres. Give it or wavelength, or write the "
    "minimum in wl.",
    "{column} está en blanco, pero first minimum está en metros. Indique este dato o wavelength, o "
    "escriba el mínimo en wl.",
)
NO_LENGTH = note(
    "input-at-the-load",
    "With no length, the input is at the load.",
    "Sin longitud, la entrada está en la carga.",
)
NO_PASSIVE_LOAD = error(
    "zin-from-no-passive-load",
    "No passive load gives this impedance through so much line. Check the length, the loss and "
    "the reading.",
    "Ninguna carga pasiva da esta impedancia a través de tanta línea. Revise la longitud, la "
    "pérdida y la lectura.",
)
NO_LENGTH_GIVES_ZIN = error(
    "no-length-gives-zin",
    "No length of this line turns the load's reflection of {own:.3f} into one of {wanted:.3f}. To "
    "change its size, use a design sheet.",
    "Ninguna longitud de esta línea convierte la reflexión de la carga, {own:.3f}, en una de "
    "{wanted:.3f}. Para cambiar su módulo, use una hoja de diseño.",
)
STUB_HAS_RESISTANCE = note(
    "stub-loss-adds-resistance",
    "The line's loss adds a resistance, which zin_re_ohm shows.",
    "La pérdida de la línea añade una resistencia, que aparece en zin_re_ohm.",
)
STUB_MISSES = warning(
    "stub-misses-reactance",
    "The line's loss makes the input {zin:4Ω}. Use a line with less loss, or with an impedance "
    "nearer this reactance.",
    "La pérdida de la línea deja la entrada en {zin:4Ω}. Use una línea con menos pérdida, o de "
    "impedancia más próxima a esta reactancia.",
)
Z0_NEEDS_LOSS = error(
    "complex-z0-needs-loss",
    "A line with this reactance loses at least {least_db:.3g} dB per wavelength. Give its loss, "
    "or a real Z0.",
    "Una línea con esta reactancia pierde al menos {least_db:.3g} dB por longitud de onda. "
    "Indique su pérdida, o una Z0 real.",
)
NO_VSWR = note(
    "reflection-has-no-vswr",
    "On a complex Z0, a passive load can reflect more than 1. Such a reflection has no VSWR.",
    "Con una Z0 compleja, una carga pasiva puede reflejar más de 1. Esa reflexión no tiene ROE.",
)
INPUT_IS_OPEN = note(
    "line-input-is-open",
    "The input is an open, so its impedance is blank.",
    "La entrada es un circuito abierto, así que su impedancia queda en blanco.",
)
INPUT_IS_SHORT = note(
    "line-input-is-short",
    "The input is a short, so its admittance is blank.",
    "La entrada es un cortocircuito, así que su admitancia queda en blanco.",
)
HIGHER_NEAR_INPUT = note(
    "voltage-higher-near-input",
    "Near the input, the voltage may reach {volts:3V}.",
    "Cerca de la entrada, la tensión puede llegar a {volts:3V}.",
)

# The `resonator` sheet.
NEEDS_FREQUENCY_OR_LENGTH = error(
    "resonator-needs-frequency",
    "{column} is blank. Give it, or a length in metres.",
    "{column} está en blanco. Indique este dato, o una longitud en metros.",
)
NOT_RESONANT = error(
    "length-not-resonant",
    "{column} is {given:.4g} wavelengths at this frequency, but mode {mode:.0f} needs {needed:g}. "
    "Clear the length or the frequency.",
    "{column} es de {given:.4g} longitudes de onda a esta frecuencia, pero el modo {mode:.0f} "
    "necesita {needed:g}. Borre la longitud o la frecuencia.",
)
MODE_FOUND = note("resonator-mode", "This is mode {mode:.0f}.", "Es el modo {mode:.0f}.")
INFINITE_Q = warning(
    "resonator-lossless",
    "{column} is blank or 0, so Q and the input resistance are infinite. Give the line's loss.",
    "{column} está en blanco o es 0, así que Q y la resistencia de entrada son infinitos. Indique "
    "la pérdida de la línea.",
)
LOW_Q = warning(
    "resonator-q-low",
    "Q is only {q:.3g}. Below {least}, the low-loss formulas for Q, resistance and bandwidth are "
    "rough.",
    "Q es solo {q:.3g}. Por debajo de {least}, las fórmulas de baja pérdida para Q, resistencia y "
    "ancho de banda son poco precisas.",
)
EXACT_Q = note(
    "resonator-exact-q",
    "The exact Q is {q:.4g}, and the exact feed resistance is {ohm:4Ω}.",
    "El Q exacto es {q:.4g}, y la resistencia exacta en el punto de alimentación es {ohm:4Ω}.",
)
OFF_THE_RESONATOR = warning(
    "position-off-resonator",
    "{column} is not on the line, which is {metres:4m} or {waves:g} wl long. Check its value and "
    "unit.",
    "{column} no cae en la línea, que mide {metres:4m} o {waves:g} wl. Revise su valor y su "
    "unidad.",
)

# The `transient` sheet.
TOO_MANY_LINES = error(
    "cascade-too-long",
    "The cascade has more than {most} lines. Use fewer.",
    "La cascada tiene más de {most} líneas. Use menos.",
)
NOT_A_LINE = error(
    "not-a-cascaded-line",
    "'{text}' is not a line. Write each as 50R 10ns, 75R 2m vf0.66 or RG-58 2m, with > between "
    "them.",
    "'{text}' no es una línea. Escriba cada una como 50R 10ns, 75R 2m vf0.66 o RG-58 2m, "
    "separadas por >.",
)
LINES_UNUSED = warning(
    "cascade-unused",
    "{column} is unused, because the row's other cells give one line. Clear those, or this.",
    "{column} no se usa, porque las otras celdas de la fila dan una sola línea. Borre aquellas, o "
    "esta.",
)
LINE_TOO_SHORT = error(
    "cascaded-line-too-short",
    "One line is too short to simulate: under a thousandth of the total delay. Leave it out.",
    "Una línea es demasiado corta para simularla: menos de una milésima del retardo total. "
    "Quítela.",
)
DELAYS_ROUNDED = note(
    "cascade-delays-rounded",
    "The lines' delays are rounded, by at most {percent:.2g} %.",
    "Los retardos de las líneas se redondean, como mucho un {percent:.2g} %.",
)
CABLE_LOSS_IGNORED = note(
    "cable-loss-ignored",
    "The cable's loss is left out.",
    "No se tiene en cuenta la pérdida del cable.",
)
LOSS_UNUSED = warning(
    "transient-loss-unused",
    "{column} is unused, because this sheet's lines are lossless.",
    "{column} no se usa, porque las líneas de esta hoja no tienen pérdidas.",
)
VF_TAKEN_AS_ONE = warning(
    "vf-taken-as-one",
    "{column} is blank, and is taken as 1. For the right times, give it or a cable in line type.",
    "{column} está en blanco, y se toma como 1. Para que los tiempos sean correctos, indique este "
    "dato o un cable en line type.",
)
DELAY_DISAGREES = error(
    "delay-disagrees",
    "{column} disagrees with the length, which takes {seconds:4s}. Keep one of them.",
    "{column} no concuerda con la longitud, que da {seconds:4s}. Deje solo uno de los dos.",
)
DELAY_TOO_SHORT = error(
    "delay-faster-than-light",
    "{column} is less than the {least:3s} that light takes over the length. Check both, and their "
    "units.",
    "{column} es menor que los {least:3s} que tarda la luz en esa longitud. Revise ambos, y sus "
    "unidades.",
)
POSITION_NEEDS_LENGTH = error(
    "position-needs-length",
    "{column} is in metres, but the line's length is not known. Give the length, or a share such "
    "as 50%.",
    "{column} está en metros, pero no se conoce la longitud de la línea. Indíquela, o escriba una "
    "fracción como 50%.",
)
BEYOND_THE_LOAD = error(
    "position-beyond-load",
    "{column} is beyond the load. Use at most the line's length, or 100%.",
    "{column} queda más allá de la carga. Use como mucho la longitud de la línea, o 100%.",
)
NEEDS_PERIOD = error(
    "duty-needs-period",
    "{column} is blank. A pulse width in percent needs it.",
    "{column} está en blanco. Hace falta con un ancho de pulso en porcentaje.",
)
BAD_PULSE_WIDTH = error(
    "pulse-not-within-period",
    "Give a pulse width that is shorter than the period.",
    "Indique un ancho de pulso menor que el periodo.",
)
NEEDS_LOAD = error(
    "transient-needs-load",
    "{column} is blank. Give a resistance, open or short.",
    "{column} está en blanco. Indique una resistencia, open o short.",
)
FORM_HAS_NO_EFFECT = error(
    "load-form-has-no-effect",
    "In this form, the L or C has no effect with this RL. Use the other form.",
    "De esta forma, la L o el C no tiene efecto con esta RL. Use la otra forma.",
)
CAPACITOR_IN_SERIES = warning(
    "load-capacitor-in-series",
    "{column} is blank, so the capacitor is in series with RL, where it does little. For a logic "
    "input or a probe, write parallel.",
    "{column} está en blanco, así que el condensador va en serie con RL, donde apenas influye. "
    "Para una entrada lógica o una sonda, escriba parallel.",
)
TAKEN_IN_SERIES = note(
    "load-taken-in-series",
    "The L or C is in series with RL. To put it across RL, write parallel under load form.",
    "La L o el C va en serie con RL. Para que vaya en paralelo, escriba parallel en load form.",
)
NEVER_SETTLES = warning(
    "never-settles",
    "An ideal source never settles into an open, a short or a pure reactance. Give it a "
    "resistance.",
    "Una fuente ideal nunca se estabiliza con un circuito abierto, un cortocircuito o una "
    "reactancia pura. Dele una resistencia.",
)
NOT_SETTLED = warning(
    "not-settled",
    "The step has not settled in the {trips:,.0f} round trips that can be simulated, so "
    "settling_s and overshoot_pct are blank.",
    "El escalón no se estabiliza en las {trips:,.0f} idas y vueltas que se pueden simular, así "
    "que settling_s y overshoot_pct quedan en blanco.",
)
EDGES_SMOOTHED = warning(
    "edges-smoothed",
    "The rise time and the load's time constant are so short beside the delay that spikes are "
    "smoothed over {seconds:2s}. Give the real rise time.",
    "El tiempo de subida y la constante de tiempo de la carga son tan cortos frente al retardo "
    "que los picos se suavizan en {seconds:2s}. Indique el tiempo de subida real.",
)
TIME_TOO_LATE = warning(
    "time-too-late",
    "{column} is more pulses or round trips away than can be simulated, so v_at_v and i_at_a are "
    "blank. Use an earlier time.",
    "{column} queda a más pulsos o idas y vueltas de los que se pueden simular, así que v_at_v e "
    "i_at_a quedan en blanco. Use un instante anterior.",
)
NOT_LISTED = note(
    "transient-not-listed",
    "Bounces and Waveforms hold only the first {most:,} rows.",
    "Bounces y Waveforms solo contienen las primeras {most:,} filas.",
)

# The `tdr` sheet.
NEEDS_READING = error(
    "tdr-needs-reading",
    "{column} is blank. Give it to find a distance, or V0 and dV to find a load.",
    "{column} está en blanco. Indique este dato para hallar una distancia, o V0 y dV para hallar "
    "una carga.",
)
DISTANCE_NEEDS_VF = error(
    "distance-needs-vf",
    "{column} is blank. A distance needs it, a cable in line type, or a known length.",
    "{column} está en blanco. Una distancia necesita este dato, un cable en line type o una "
    "longitud conocida.",
)
NO_DISTANCE = warning(
    "distance-not-found",
    "{column} is blank, so there is no distance. Give it, a cable in line type, or a known length.",
    "{column} está en blanco, así que no hay distancia. Indique este dato, un cable en line type "
    "o una longitud conocida.",
)
LENGTH_TOO_LONG = error(
    "length-faster-than-light",
    "{column} is more than the {most:4m} that light covers in half the round trip. Check both, "
    "and their units.",
    "{column} supera los {most:4m} que recorre la luz en la mitad del tiempo de ida y vuelta. "
    "Revise ambos, y sus unidades.",
)
MEASURED_VF = note(
    "vf-by-length",
    "The distance uses the known velocity factor. The length would make that {measured:.3f}.",
    "La distancia usa el factor de velocidad conocido. Según la longitud, sería {measured:.3f}.",
)
ROUND_TRIP_VERY_LONG = warning(
    "round-trip-very-long",
    "{column} is read as {seconds:g} s, which is {metres:.3g} m of line. Write its unit, as in "
    "100 ns.",
    "{column} se lee como {seconds:g} s, que son {metres:.3g} m de línea. Escriba su unidad, como "
    "en 100 ns.",
)
NO_DECAY = warning(
    "time-constant-unused",
    "{column} is unused without a dV final that differs from dV.",
    "{column} no se usa sin un dV final distinto de dV.",
)
ECHO_REFLECTED = warning(
    "echo-reflected-again",
    "{column} differs from Z0, so it reflects the echo again. Read dV final and time constant "
    "before the second echo.",
    "{column} difiere de Z0, así que vuelve a reflejar el eco. Lea dV final y time constant antes "
    "del segundo eco.",
)
DECAY_TOO_SMALL = error(
    "decay-too-small",
    "{column} is too near dV to identify the fault. Clear it.",
    "{column} está demasiado cerca de dV para identificar el fallo. Bórrelo.",
)
ANOTHER_Z0_FITS = warning(
    "another-z0-fits",
    "With this Rg, a line of {other:4Ω} would give the same reading. Match the instrument to tell "
    "them apart.",
    "Con esta Rg, una línea de {other:4Ω} daría la misma lectura. Adapte el instrumento para "
    "distinguirlas.",
)
NO_Z0_FITS = error(
    "no-z0-fits",
    "No line gives this echo from this load. Check V0, dV and RL.",
    "Ninguna línea da este eco con esta carga. Revise V0, dV y RL.",
)
ECHO_TOO_LARGE = error(
    "echo-too-large",
    "{column} makes a reflection of {gamma:.3g}, but a passive load stays within ±1. Give the "
    "change, not the new level.",
    "{column} da una reflexión de {gamma:.3g}, pero una carga pasiva no pasa de ±1. Indique el "
    "cambio, no el nuevo nivel.",
)
ECHO_TAKEN_AS_TOTAL = warning(
    "echo-taken-as-total",
    "{column} makes a reflection of {gamma:.3g}, which is taken as total.",
    "{column} da una reflexión de {gamma:.3g}, que se toma como total.",
)
LEVELS_NEED_TIMES = error(
    "levels-need-times",
    "{column} has no times. Write them as in 0 ns: 0.5; 20 ns: 0.6, or give their interval in "
    "round trip.",
    "{column} no tiene tiempos. Escríbalos como 0 ns: 0.5; 20 ns: 0.6, o indique su intervalo en "
    "round trip.",
)
LEVELS_START_LATE = warning(
    "levels-start-late",
    "{column} starts after 0 s, but its first level is taken as the step itself. Start with the "
    "step.",
    "{column} empieza después de 0 s, pero su primer nivel se toma como el propio escalón. "
    "Empiece por el escalón.",
)
LEVELS_OUT_OF_ORDER = error(
    "levels-out-of-order",
    "The times must increase, starting from that of the step.",
    "Los tiempos deben ser crecientes, empezando por el del escalón.",
)
LEVELS_START_AT_ZERO = error(
    "levels-start-at-zero",
    "{column} must start with the step's height, not 0. For a reflection ρ, write 1 + ρ.",
    "{column} debe empezar por la altura del escalón, no por 0. Para una reflexión ρ, escriba 1 + "
    "ρ.",
)
LEVEL_TOO_LARGE = error(
    "level-too-large",
    "Level {number} would need a reflection beyond ±1. Give the levels, not their changes, and "
    "check Rg.",
    "El nivel {number} necesitaría una reflexión más allá de ±1. Indique los niveles, no sus "
    "cambios, y revise Rg.",
)
LEVELS_ARE_ECHOES = note(
    "levels-are-echoes",
    "Earlier discontinuities explain {count:# level, which needs|# levels, which need} no new one.",
    "Las discontinuidades anteriores explican "
    "{count:# nivel, que no necesita|# niveles, que no necesitan} otra nueva.",
)
# The parts of `profile`.
NEXT_SECTION = phrase(", then {impedance} from {start}", ", luego {impedance} desde {start}")
OPEN = phrase("open", "circuito abierto")
SHORT = phrase("short", "cortocircuito")

# The `twoport` sheet.
NEEDS_PARAMETERS = error(
    "twoport-needs-parameters",
    "{column} is blank. A two-port needs its form and all four parameters, even those that are 0.",
    "{column} está en blanco. Un cuadripolo necesita su forma y los cuatro parámetros, aunque "
    "valgan 0.",
)
INFINITE_GAIN = error(
    "twoport-infinite-gain",
    "{column} cannot be 0 in a T matrix, as that is an infinite gain.",
    "{column} no puede ser 0 en una matriz T, pues sería una ganancia infinita.",
)
CIRCUIT_UNUSED = note(
    "twoport-circuit-unused",
    "The row's parameters are used, not its circuit.",
    "Se usan los parámetros de la fila, no su circuito.",
)
LENGTH_BESIDE_CIRCUIT = error(
    "length-beside-circuit",
    "{column} cannot go with a circuit. Keep one, or put the line in the circuit, as in line 2m "
    "RG-58.",
    "{column} no puede ir con un circuito. Deje solo uno, o ponga la línea en el circuito, como "
    "line 2m RG-58.",
)
LINE_LOSS_UNUSED = warning(
    "line-loss-unused",
    "{column} is unused, because a circuit's lines have the loss of the cable that they name.",
    "{column} no se usa, porque las líneas de un circuito tienen la pérdida del cable que nombran.",
)
SHORT_OR_OPEN = error(
    "twoport-short-or-open",
    "The circuit is an exact short or open at this frequency. Change a value slightly.",
    "El circuito es un cortocircuito o un abierto exacto a esta frecuencia. Cambie un poco algún "
    "valor.",
)
NO_Z_MATRIX = note(
    "no-z-matrix",
    "Like a lone series element, it has no Z matrix.",
    "Igual que un solo elemento en serie, no tiene matriz Z.",
)
NO_Y_MATRIX = note(
    "no-y-matrix",
    "Like a lone shunt element, it has no Y matrix.",
    "Igual que un solo elemento en paralelo, no tiene matriz Y.",
)
NO_ABCD_MATRIX = note(
    "no-abcd-matrix",
    "It has no ABCD or T matrix, as nothing passes from port 1 to port 2.",
    "No tiene matriz ABCD ni T, pues nada pasa del puerto 1 al puerto 2.",
)
NO_FORWARD_MATRIX = note(
    "no-t-forward-matrix",
    "It has no T-forward matrix, as nothing passes from port 2 to port 1.",
    "No tiene matriz T-forward, pues nada pasa del puerto 2 al puerto 1.",
)
NO_S_MATRIX = note(
    "no-s-matrix",
    "It has no S matrix, as it would oscillate between these reference impedances.",
    "No tiene matriz S, pues oscilaría entre estas impedancias de referencia.",
)
NO_LOSS_FIGURE = note(
    "twoport-loss-blank",
    "loss_db is blank, as nothing passes or an end has no finite resistance.",
    "loss_db queda en blanco, pues no pasa nada o un extremo no tiene resistencia finita.",
)
NOT_RECIPROCAL = note(
    "not-reciprocal",
    "It is not reciprocal, so it has no equivalent T or Pi.",
    "No es recíproco, así que no tiene T ni Pi equivalente.",
)
NO_EQUIVALENT = note(
    "twoport-equivalent-blank",
    "An image impedance, iterative impedance or arm is blank where it is infinite or "
    "indeterminate.",
    "Una impedancia imagen, una impedancia iterativa o una rama queda en blanco si es infinita o "
    "indeterminada.",
)
CHAIN_OF_ONE = warning(
    "chain-of-one",
    "No other row has this name, so nothing is cascaded. Check its spelling.",
    "Ninguna otra fila tiene este nombre, así que no hay cascada. Revise cómo está escrito.",
)
CHAIN_TOO_LONG = error(
    "chain-too-long",
    "The chain has more than {most:,} rows. Split it.",
    "La cadena tiene más de {most:,} filas. Divídala.",
)
CHAIN_SO_FAR = note(
    "chain-so-far",
    "These are the figures of the chain's first {count} rows in cascade.",
    "Estas cifras son las de las primeras {count} filas de la cadena en cascada.",
)
CHAIN_BROKEN = error(
    "chain-broken",
    "An earlier row of this chain failed. Correct that row.",
    "Ha fallado una fila anterior de esta cadena. Corrija esa fila.",
)
CHAIN_NODE_ISOLATED = error(
    "chain-node-isolated",
    "This row meets the one before at an isolated node, as between two opens. Check the "
    "parameters.",
    "Esta fila se une a la anterior en un nudo aislado, como entre dos circuitos abiertos. Revise "
    "los parámetros.",
)
STRAY_GENERATOR = warning(
    "generator-inside-chain",
    "{column} is given only inside the chain, so the whole chain is analysed without it. Put it "
    "in the first row.",
    "{column} solo aparece en el interior de la cadena, así que la cadena completa se analiza sin "
    "ese dato. Póngalo en la primera fila.",
)
STRAY_LOAD = warning(
    "load-inside-chain",
    "{column} is not in the chain's last row, so the whole chain is analysed without it. Put it "
    "there.",
    "{column} no está en la última fila de la cadena, así que la cadena completa se analiza sin "
    "ese dato. Póngalo allí.",
)

# The `multiport` and `coupled` sheets.
NEEDS_MATRIX = error(
    "matrix-missing",
    "{column} is blank. Type it row by row, as in {example}.",
    "{column} está en blanco. Escríbala fila a fila, como {example}.",
)
BEYOND_MATRIX = error(
    "number-beyond-matrix",
    "{column} names number {number}, but the matrix is only {count} by {count}. Use 1 to {count}.",
    "{column} nombra el número {number}, pero la matriz es solo de {count} por {count}. Use de 1 "
    "a {count}.",
)
NEGATIVE_RESISTANCE = error(
    "termination-not-passive",
    "{column} has a negative resistance. Check its sign.",
    "{column} tiene una resistencia negativa. Revise el signo.",
)
OSCILLATES = error(
    "multiport-oscillates",
    "It would oscillate with these terminations. Check them, and the matrix.",
    "Oscilaría con estas terminaciones. Revíselas, y también la matriz.",
)
TERMINATED_TWICE = error(
    "port-terminated-twice",
    "{column} and loads name the same port. Keep it in one of them.",
    "{column} y loads nombran el mismo puerto. Déjelo solo en uno de los dos.",
)
REFLECTION_ABOVE_ONE = warning(
    "port-reflection-above-one",
    "{column} has a reflection above 1, which no passive load has. An impedance goes in loads.",
    "{column} tiene una reflexión mayor que 1, imposible en una carga pasiva. Las impedancias van "
    "en loads.",
)
NO_FREE_PORT = error(
    "no-free-port",
    "Every port is terminated. Leave one to drive.",
    "Todos los puertos están terminados. Deje uno para excitarlo.",
)
DRIVEN_IS_TERMINATED = error(
    "driven-port-terminated",
    "This port is terminated. Drive another, or clear its termination.",
    "Este puerto está terminado. Excite otro, o borre su terminación.",
)
NOT_PASSIVE = note(
    "multiport-not-passive",
    "It is not passive: its gain can reach {gain_db:.3g} dB.",
    "No es pasivo: su ganancia puede llegar a {gain_db:.3g} dB.",
)
CONDUCTOR_COUNT = error(
    "conductor-count",
    "{column} must be for 2 to {most} conductors.",
    "{column} debe ser para entre 2 y {most} conductores.",
)
MATRIX_SIZES_DIFFER = error(
    "matrix-sizes-differ",
    "{column} must be {size} by {size}, as L matrix is.",
    "{column} debe ser de {size} por {size}, como L matrix.",
)
NOT_SYMMETRIC = error(
    "matrix-not-symmetric",
    "{column} is not symmetric. Put each mutual term on both sides of the diagonal.",
    "{column} no es simétrica. Ponga cada término mutuo a ambos lados de la diagonal.",
)
NOT_DEFINITE = error(
    "matrix-not-definite",
    "{column} is not positive definite. Its diagonal must outweigh the mutual terms.",
    "{column} no es definida positiva. Su diagonal debe dominar sobre los términos mutuos.",
)
NOT_SEMIDEFINITE = error(
    "matrix-not-semidefinite",
    "{column} is not positive semidefinite. Its diagonal must outweigh the mutual terms.",
    "{column} no es semidefinida positiva. Su diagonal debe dominar sobre los términos mutuos.",
)
POSITIVE_MUTUAL = warning(
    "positive-mutual-term",
    "{column} has a positive mutual term. In Maxwell's form they are negative, and the diagonal "
    "includes them.",
    "{column} tiene un término mutuo positivo. En la forma de Maxwell son negativos, y la "
    "diagonal los incluye.",
)
MODE_TOO_FAST = warning(
    "mode-faster-than-light",
    "{column} and C matrix make a mode faster than light. Check their units.",
    "{column} y C matrix dan un modo más rápido que la luz. Revise sus unidades.",
)
MODE_TOO_SLOW = warning(
    "mode-very-slow",
    "{column} and C matrix make a mode over {times} times slower than light. Write their "
    "prefixes, as in 310n and 118p.",
    "{column} y C matrix dan un modo más de {times} veces más lento que la luz. Escriba sus "
    "prefijos, como 310n y 118p.",
)
NO_EVEN_AND_ODD = note(
    "no-even-and-odd-modes",
    "The two conductors differ, so the modes are not even and odd.",
    "Los dos conductores son distintos, así que los modos no son par e impar.",
)
NO_CROSSTALK = warning(
    "crosstalk-needs-length",
    "{column} is blank, so there is no crosstalk for these ends. Fill it in.",
    "{column} está en blanco, así que no hay diafonía para estas terminaciones. Indique este dato.",
)
DRIVEN_IS_OPEN = error(
    "driven-conductor-open",
    "{column} cannot be open, as conductor {number} is driven through it.",
    "{column} no puede ser un circuito abierto, pues por ahí se excita el conductor {number}.",
)

# The `value` sheet.
RARE_SERIES = note(
    "series-rare-for-lc",
    "Few inductors or capacitors are sold in {series}. E24 or E12 is easier to buy.",
    "Se venden pocas bobinas y condensadores en {series}. E24 o E12 es más fácil de comprar.",
)
NEEDS_PAIR = warning(
    "value-needs-pair",
    "The nearest value is {error:.3g} % off, and {limit}. A pair is close enough: to order it, "
    "write yes under pairs or use {option}.",
    "El valor más próximo se desvía un {error:.3g} %, y {limit}. Una pareja sí cumple: para "
    "pedirla, escriba yes en pairs o use {option}.",
)
NO_PAIR_HOLDS = warning(
    "value-out-of-reach",
    "{what} is {error:.3g} % off, and {limit}. No pair is close enough, so allow more error "
    "{remedy}.",
    "{what} se desvía un {error:.3g} %, y {limit}. Ninguna pareja cumple, así que admita más "
    "error {remedy}.",
)
NEAREST_VALUE = phrase("The nearest value", "El valor más próximo")
BEST_PAIR = phrase("The best pair", "La mejor pareja")
LIMIT_IS = phrase("the limit is {percent:g} %", "el límite es {percent:g} %")
TOLERANCE_IS = phrase("the tolerance is {percent:g} %", "la tolerancia es {percent:g} %")
OR_E_SERIES = phrase("or name an E series", "o indique una serie E")
OR_FINER_SERIES = phrase("or name a finer series", "o indique una serie más fina")
NOT_MADE = warning(
    "value-not-made-in-tolerance",
    "{label} is not made in {tolerance:g} %. Use the series E24, or a tighter tolerance.",
    "{label} no se fabrica al {tolerance:g} %. Use la serie E24, o una tolerancia más estrecha.",
)
POWER_UNUSED = note(
    "power-only-for-resistors",
    "power is unused, as it rates only resistors.",
    "power no se usa, pues solo se aplica a las resistencias.",
)
NO_PART_NUMBER = note(
    "value-has-no-part-number",
    "No {maker} part number is known for this value, tolerance and size. Buy by the description "
    "in the BOM.",
    "No se conoce una referencia de {maker} para este valor, tolerancia y tamaño. Compre según la "
    "descripción de la lista de materiales.",
)
