"""Messages about typed circuits, lines and cables, and loads typed in another form."""

from zsheet.messages.message import error, note, warning

# The stages and arms of a circuit.
NOT_A_STAGE = error(
    "not-a-stage",
    "'{text}' is not a stage. {hint} Write each as series 68R, shunt 10pF, line 2m RG-58 or "
    "transformer 50:200 ohm, with > between them.",
    "'{text}' no es una etapa. {hint} Escriba cada una como series 68R, shunt 10pF, line 2m RG-58 "
    "o transformer 50:200 ohm, separadas por >.",
)
UNBALANCED_STAGE = error(
    "unbalanced-stage",
    "A balanced circuit takes only shunt, {series} and lattice stages. Change the others.",
    "Un circuito balanceado solo admite etapas shunt, {series} y lattice. Cambie las demás.",
)
WRONG_ARM_COUNT = error(
    "wrong-arm-count",
    "A {form} stage has {count} arms. Write them with / between them.",
    "Una etapa {form} tiene {count} ramas. Escríbalas separadas por /.",
)
ARM_NOT_FITTED = error(
    "arm-not-fitted",
    "With nothing fitted, '{text}' is an open circuit. For a link, write 0R.",
    "Sin nada montado, '{text}' es un circuito abierto. Para un puente, escriba 0R.",
)
DNP_IN_SERIES = error(
    "dnp-in-series",
    "A DNP in series opens its branch. Write DNP for the whole branch.",
    "Un DNP en serie abre su rama. Escriba DNP para toda la rama.",
)
ZERO_IN_CIRCUIT = error(
    "zero-in-circuit",
    "A value of 0 in '{text}' is a short or an open. Leave the part out.",
    "Un valor 0 en '{text}' es un cortocircuito o un circuito abierto. Quite el componente.",
)
TOO_MANY_PARTS = error(
    "circuit-too-long",
    "The circuit has more than {most} parts. Split it.",
    "El circuito tiene más de {most} componentes. Divídalo.",
)
MISPLACED = error(
    "misplaced-in-circuit",
    "'{text}' is out of place. Check the brackets.",
    "'{text}' está fuera de lugar. Revise los paréntesis.",
)
MISSING_PART = error(
    "part-missing-in-circuit",
    "A part is missing beside a +, a || or a bracket.",
    "Falta un componente junto a un +, un || o un paréntesis.",
)
BRACKETS_TOO_DEEP = error(
    "brackets-too-deep",
    "Brackets are nested more than {most} deep. Simplify the arm.",
    "Hay más de {most} niveles de paréntesis. Simplifique la rama.",
)
BRACKET_NOT_CLOSED = error(
    "bracket-not-closed", "A bracket is not closed.", "Falta cerrar un paréntesis."
)
NOT_AN_END_CIRCUIT = error(
    "not-an-end-circuit",
    "A generator or load typed as a circuit takes up to {most} resistors, inductors and "
    "capacitors. Write it as in 1000R || 2pF.",
    "Un generador o una carga escritos como circuito admiten hasta {most} resistencias, bobinas y "
    "condensadores. Escriba, por ejemplo, 1000R || 2pF.",
)

# Its parts, lines and transformers.
VALUE_OUT_OF_RANGE = error(
    "circuit-value-out-of-range",
    "'{text}' is negative or too large to build. Check its sign and its unit.",
    "'{text}' es negativo o demasiado grande para construirlo. Revise el signo y la unidad.",
)
FARADS_OR_HENRIES = error(
    "farads-or-henries",
    "'{text}' could be a capacitor or an inductor. Write {text}F or {text}H.",
    "'{text}' puede ser un condensador o una bobina. Escriba {text}F o {text}H.",
)
NOT_A_TURNS_RATIO = error(
    "not-a-turns-ratio",
    "'{text}' is not a transformer's ratio. Write it as in 1:2 turns or 50:200 ohm.",
    "'{text}' no es una relación de transformación. Escriba, por ejemplo, 1:2 turns o 50:200 ohm.",
)
LINE_WITHOUT_LENGTH = error(
    "line-without-length",
    "'{text}' does not start with a length. Write one such as 2.02m, 0.25wl or 90°.",
    "'{text}' no empieza por una longitud. Escriba una como 2.02m, 0.25wl o 90°.",
)
LINE_OUT_OF_RANGE = error(
    "line-figure-out-of-range",
    "In '{text}', the impedance, frequency and vf must be above 0, and vf at most 1.",
    "En '{text}', la impedancia, la frecuencia y vf deben ser mayores que 0, y vf como mucho 1.",
)
NOT_A_CABLE = error(
    "unknown-cable-in-circuit",
    "'{text}' is not a known cable. {hint} Name one, or write the line as in 93R vf0.84.",
    "'{text}' no es un cable conocido. {hint} Indique uno, o escriba la línea como 93R vf0.84.",
)
NEEDS_FREQUENCY = error(
    "circuit-needs-frequency",
    "{column} is blank. A circuit with inductors, capacitors or a fixed length of line needs it.",
    "{column} está en blanco. Hace falta en un circuito con bobinas, condensadores o una línea de "
    "longitud fija.",
)
LENGTH_NEEDS_VF = error(
    "circuit-line-needs-vf",
    "A length in metres needs a velocity factor. After the length, name a cable or add vf0.66.",
    "Una longitud en metros necesita un factor de velocidad. Tras la longitud, indique un cable o "
    "añada vf0.66.",
)
IDEAL_TRANSFORMER = note(
    "transformer-is-ideal",
    "{ref} is ideal, with a turns ratio of {turns} and an impedance ratio of {impedances}. "
    "To give an impedance ratio, write it as in 50:200 ohm.",
    "{ref} es ideal, con relación de espiras {turns} y de impedancias {impedances}. "
    "Para dar una relación de impedancias, escríbala como 50:200 ohm.",
)
FILE_GIVES_NO_PART = error(
    "circuit-file-gives-no-part",
    "{file} gives no part. {reason}",
    "{file} no da ningún componente. {reason}",
)
FILE_READ_AS = note(
    "circuit-file-read-as", "{file} is read as {value}.", "{file} se lee como {value}."
)

# A row's own line.
UNKNOWN_LINE_TYPE = error(
    "unknown-line-type",
    "'{text}' is not in the cable catalogue. {hint} Name a cable such as RG-58, or write "
    "{words:or} and give Z0 and VF in their own columns.",
    "'{text}' no está en el catálogo de cables. {hint} Indique un cable como RG-58, o escriba "
    "{words:o} y dé Z0 y VF en sus columnas.",
)
LOW_FREQUENCY_FOR_LINE = warning(
    "frequency-low-for-line",
    "At {hertz:Hz}, a wavelength is kilometres of line. If you mean {hertz:g} MHz, write the unit.",
    "A {hertz:Hz}, una longitud de onda son kilómetros de línea. Si quiere decir {hertz:g} MHz, "
    "escriba la unidad.",
)
VF_OVERRIDES_MICROSTRIP = warning(
    "vf-overrides-microstrip",
    "{column} replaces the velocity factor that er and height give each track. "
    "Clear it, unless you measured it.",
    "{column} sustituye al factor de velocidad que er y height dan a cada pista. "
    "Bórrelo, salvo que lo haya medido.",
)
MICROSTRIP_NEEDS_ER = error(
    "microstrip-needs-er",
    "{column} is blank. Microstrip needs the substrate's permittivity, as in 4.4.",
    "{column} está en blanco. Una línea microstrip necesita la permitividad del sustrato, "
    "como 4.4.",
)
MICROSTRIP_NEEDS_HEIGHT = error(
    "microstrip-needs-height",
    "{column} is blank. Microstrip needs the substrate's thickness, as in 1.6 mm.",
    "{column} está en blanco. Una línea microstrip necesita el espesor del sustrato, como 1.6 mm.",
)
SUBSTRATE_TOO_THICK = error(
    "substrate-too-thick",
    "The substrate is too thick for microstrip at this frequency. Use at most {most:3m}.",
    "El sustrato es demasiado grueso para microstrip a esta frecuencia. Use como mucho {most:3m}.",
)
TRACK_OUT_OF_RANGE = error(
    "track-out-of-range",
    "The design needs a {z0:4Ω} track, but this substrate gives {lowest:3Ω} to {highest:3Ω}. "
    "Try another solution or network.",
    "El diseño necesita una pista de {z0:4Ω}, pero este sustrato da de {lowest:3Ω} a "
    "{highest:3Ω}. Pruebe otra solución u otra red.",
)
NEAREST_CABLE = note(
    "nearest-cable",
    "{ref} needs {wanted:4Ω}. The nearest cable is {name} ({z0:Ω}), cut for its own VF of {vf:g}.",
    "{ref} necesita {wanted:4Ω}. El cable más próximo es {name} ({z0:Ω}), cortado según su VF de "
    "{vf:g}.",
)
CABLES_IN_PARALLEL = note(
    "cables-in-parallel",
    "{ref} needs {wanted:4Ω}. The nearest is two equal lengths of {name} in parallel ({z0:Ω}), "
    "joined at both ends and cut for their own VF of {vf:g}.",
    "{ref} necesita {wanted:4Ω}. Lo más próximo son dos tramos iguales de {name} en paralelo "
    "({z0:Ω}), unidos en ambos extremos y cortados según su VF de {vf:g}.",
)

# A load that is typed as a reflection or an admittance.
ACTIVE_LOAD = error(
    "load-form-not-passive",
    "This gives a load of {ohm:Ω}, but no passive load has a negative resistance. Check the value.",
    "Esto da una carga de {ohm:Ω}, pero ninguna carga pasiva tiene resistencia negativa. "
    "Revise el valor.",
)
LOAD_DISAGREES = warning(
    "load-forms-disagree",
    "{column} is unused, and disagrees with the row's load. Keep one of them.",
    "{column} no se usa, y no concuerda con la carga de la fila. Deje solo uno de los dos.",
)
LARGE_ADMITTANCE = warning(
    "admittance-very-large",
    "{column} is read as {siemens:g} S, a load of {ohm:Ω}. If you mean millisiemens, write mS.",
    "{column} se lee como {siemens:g} S, una carga de {ohm:Ω}. Si son milisiemens, escriba mS.",
)
