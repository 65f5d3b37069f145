"""Messages about measured files: loads, and the parts of a kit.

A sheet may name any file as a load, so a message gives a line's number and never quotes it.
One reader serves loads and parts, so its remedies must suit both.
"""

from zsheet.messages.message import error, note, phrase, warning

# Opening a file.
NO_FILE = error(
    "measured-file-missing",
    "There is no file {path}. Give its path from the sheet's folder.",
    "No existe el archivo {path}. Indique su ruta desde la carpeta de la hoja.",
)
FILE_TOO_LARGE = error(
    "measured-file-too-large",
    "The file is larger than the limit of {most_mb:.0f} MB. Save fewer points.",
    "El archivo supera el límite de {most_mb:.0f} MB. Guarde menos puntos.",
)
FILE_UNREADABLE = error(
    "measured-file-unreadable",
    "The file cannot be read ({cause}). Check its name, and that it is not locked.",
    "No se puede leer el archivo ({cause}). Compruebe su nombre y que no esté bloqueado.",
)
NOT_A_LOAD = error(
    "not-a-load-file",
    "The file is neither Touchstone nor a text table with the headers Frequency (MHz), R and X. "
    "Add those headers, or save the load as an .s1p file.",
    "El archivo no es Touchstone ni una tabla de texto con los encabezados Frecuencia (MHz), R y "
    "X. Añada esos encabezados o guarde la carga como archivo .s1p.",
)
NOT_TOUCHSTONE = error(
    "not-touchstone",
    "This is not a Touchstone file. If it holds a part, save it as an .s2p or .s1p file.",
    "No es un archivo Touchstone. Si contiene un componente, guárdelo como .s2p o .s1p.",
)

# Numbers and points.
NO_DATA = error(
    "measured-file-empty",
    "The file holds no data. Export the measurement again.",
    "El archivo no contiene datos. Exporte de nuevo la medida.",
)
NOT_NUMBERS = error(
    "measured-line-not-numbers",
    "Line {line} has text where a number belongs. Correct or delete that line.",
    "La línea {line} tiene texto donde debe ir un número. Corríjala o bórrela.",
)
MIXED_MARKS = error(
    "measured-mixed-decimal-marks",
    "Line {line} mixes points and commas in the file's numbers, so one may mark thousands. "
    "Write them all with a decimal point.",
    "La línea {line} mezcla puntos y comas en los números del archivo, y uno podría indicar "
    "millares. Escríbalos todos con punto decimal.",
)
BAD_POINT = error(
    "measured-point-invalid",
    "Point {point} has a negative frequency or a value that is not finite. Correct or delete it.",
    "El punto {point} tiene una frecuencia negativa o un valor no finito. Corríjalo o bórrelo.",
)
WRONG_POINT_WIDTH = error(
    "touchstone-point-width",
    "Line {line} has {count:# number|# numbers}, but a point needs {needed}. "
    "Correct the line, or export the measurement again.",
    "La línea {line} tiene {count:# número|# números}, pero un punto necesita {needed}. "
    "Corríjala o exporte de nuevo la medida.",
)
AFTER_NOISE = error(
    "touchstone-data-after-noise",
    "Line {line} is not noise data, but follows the noise data of line {first}. "
    "Correct one of them.",
    "La línea {line} no es de ruido, pero sigue a los datos de ruido de la línea {first}. "
    "Corrija una de las dos.",
)
NEGATIVE_MAGNITUDE = error(
    "touchstone-negative-magnitude",
    "A magnitude is negative, so the data are not magnitudes and angles. "
    "Put RI or DB in the option line, as in # MHz S RI R 50.",
    "Hay un módulo negativo, así que los datos no son módulos y ángulos. "
    "Ponga RI o DB en la línea de opciones, como en # MHz S RI R 50.",
)
TOO_MANY_PORTS = error(
    "touchstone-too-many-ports",
    "The file has {ports} ports. Save only the port or two that you need, as an .s1p or .s2p file.",
    "El archivo tiene {ports} puertos. Guarde solo uno o dos, como archivo .s1p o .s2p.",
)
POINT_COUNT_DIFFERS = warning(
    "touchstone-point-count",
    "The file has {count:# point|# points}, but its [Number of Frequencies] is {stated:,}. "
    "Check that it is complete.",
    "El archivo tiene {count:# punto|# puntos}, pero su [Number of Frequencies] es {stated:,}. "
    "Compruebe que esté completo.",
)

# The option line.
NO_OPTION_LINE = warning(
    "touchstone-no-option-line",
    "The file has no option line, so it is read as # GHz S MA R 50. Add the correct one.",
    "El archivo no tiene línea de opciones y se lee como # GHz S MA R 50. Añada la correcta.",
)
SECOND_OPTION_LINE = warning(
    "touchstone-second-option-line",
    "Line {line} is a second option line, and is ignored. Keep one measurement in a file.",
    "La línea {line} es una segunda línea de opciones y se ignora. Deje una medida por archivo.",
)
SEVERAL_MEASUREMENTS = error(
    "touchstone-several-measurements",
    "Line {line} is a second option line. Keep one measurement in a file.",
    "La línea {line} es una segunda línea de opciones. Deje una medida por archivo.",
)
BAD_OPTION_LINE = error(
    "touchstone-bad-option-line",
    "Line {line} starts with #, but is not an option line such as # MHz S RI R 50. "
    "Correct it, or start it with ! if it is a comment.",
    "La línea {line} empieza por #, pero no es una línea de opciones como # MHz S RI R 50. "
    "Corríjala, o empiécela por ! si es un comentario.",
)
NUMBER_WITHOUT_R = error(
    "touchstone-number-without-r",
    "Line {line} has a number with no R before it. Add the R, as in # MHz S RI R 50.",
    "La línea {line} tiene un número sin R delante. Añada la R, como en # MHz S RI R 50.",
)
R_WITHOUT_NUMBER = error(
    "touchstone-r-without-number",
    "The option line has no resistance after the R. Add it, as in # MHz S RI R 50.",
    "La línea de opciones no tiene resistencia tras la R. Añádala, como en # MHz S RI R 50.",
)
OPTIONS_CONFLICT = error(
    "touchstone-options-conflict",
    "Line {line} gives both {words:and}. Keep one.",
    "La línea {line} indica a la vez {words:y}. Deje solo uno.",
)
BAD_REFERENCE = error(
    "touchstone-bad-reference",
    "The reference in line {line} is not a positive resistance. "
    "Export the S parameters again, renormalised to 50 Ω.",
    "La referencia de la línea {line} no es una resistencia positiva. "
    "Exporte de nuevo los parámetros S, renormalizados a 50 Ω.",
)
REFERENCE_COUNT = error(
    "touchstone-reference-count",
    "The file gives {count} references for {ports:# port|# ports}. "
    "Leave one after the R of its option line.",
    "El archivo da {count} referencias para {ports:# puerto|# puertos}. "
    "Deje una sola tras la R de la línea de opciones.",
)
NEEDS_TWO_PORTS = error(
    "touchstone-needs-two-ports",
    "{parameter} parameters need two ports. Save the S parameters instead.",
    "Los parámetros {parameter} requieren dos puertos. Guarde los parámetros S en su lugar.",
)

# The keywords of version 2.
WHOLE_NUMBER = phrase("a whole number", "un número entero")
BAD_KEYWORD_VALUE = error(
    "touchstone-keyword-value",
    "Line {line} needs {allowed:or} after its keyword. Correct it.",
    "La línea {line} necesita {allowed:o} tras su palabra clave. Corríjala.",
)
UNKNOWN_KEYWORD = error(
    "touchstone-unknown-keyword",
    "Line {line} is not a Touchstone 2 keyword. Correct it, or save the file as Touchstone 1.",
    "La línea {line} no es una palabra clave de Touchstone 2. "
    "Corríjala o guarde el archivo como Touchstone 1.",
)
UNCLOSED_BLOCK = error(
    "touchstone-unclosed-block",
    "The block that starts at line {line} has no [End Information]. Add that line.",
    "El bloque que empieza en la línea {line} no tiene [End Information]. Añada esa línea.",
)
MIXED_MODE = error(
    "touchstone-mixed-mode",
    "Line {line} says that the data are mixed-mode. Save one mode alone, as an .s1p or .s2p file.",
    "La línea {line} indica datos de modo mixto. Guarde un solo modo, como archivo .s1p o .s2p.",
)
REFERENCE_PER_PORT = error(
    "touchstone-reference-per-port",
    "Line {line} needs one resistance for each of the [Number of Ports]. Correct it.",
    "La línea {line} necesita una resistencia por cada puerto de [Number of Ports]. Corríjala.",
)
NO_VERSION = error(
    "touchstone-no-version",
    "The file has keywords but no [Version], which says whether its values are normalised. "
    "Add that line, or save the S parameters.",
    "El archivo tiene palabras clave pero no [Version], que indica si sus valores están "
    "normalizados. Añada esa línea o guarde los parámetros S.",
)

# What the comments say.
NAMES_TRANSMISSION = warning(
    "touchstone-names-transmission",
    "The file's comments name a transmission, such as S21. Check that it holds a reflection.",
    "Los comentarios del archivo citan una transmisión, como S21. "
    "Compruebe que contenga una reflexión.",
)
PORT_DIFFERS = error(
    "touchstone-port-differs",
    "A comment gives port 1 an impedance other than the file's reference. "
    "Export the S parameters again, renormalised to 50 Ω.",
    "Un comentario da al puerto 1 una impedancia distinta de la referencia del archivo. "
    "Exporte de nuevo los parámetros S, renormalizados a 50 Ω.",
)
RENORMALISED_TO_WHAT = error(
    "touchstone-reference-unstated",
    "The file was renormalised, but does not say to what. Add that to its option line, as in R 50.",
    "El archivo está renormalizado, pero no dice a qué valor. "
    "Añádalo a la línea de opciones, como en R 50.",
)
UNKNOWN_SCALE = error(
    "touchstone-scale-unknown",
    "The file has port impedances in comments, so the scale of its {parameter} parameters is "
    "unknown. Export the S parameters, renormalised to 50 Ω.",
    "El archivo tiene impedancias de puerto en comentarios, así que se desconoce la escala de sus "
    "parámetros {parameter}. Exporte los parámetros S, renormalizados a 50 Ω.",
)
PORT_IMPEDANCE_COUNT = error(
    "touchstone-port-impedance-count",
    "The file has {points:# point|# points} but {count:,} Port Impedance comments. "
    "Export the S parameters again, renormalised to 50 Ω.",
    "El archivo tiene {points:# punto|# puntos}, pero {count:,} comentarios Port Impedance. "
    "Exporte de nuevo los parámetros S, renormalizados a 50 Ω.",
)
BAD_PORT_IMPEDANCE = error(
    "touchstone-bad-port-impedance",
    "A Port Impedance comment is 0 or negative. "
    "Export the S parameters again, renormalised to 50 Ω.",
    "Un comentario Port Impedance es 0 o negativo. "
    "Exporte de nuevo los parámetros S, renormalizados a 50 Ω.",
)
NO_PORT_IMPEDANCE = warning(
    "touchstone-no-port-impedance",
    "The file is not renormalised and gives no port impedance, so it is read on {ohm:6Ω}. "
    "If the port's impedance differs, export it again, renormalised to 50 Ω.",
    "El archivo no está renormalizado ni da la impedancia del puerto, y se lee sobre {ohm:6Ω}. "
    "Si el puerto tiene otra, expórtelo de nuevo, renormalizado a 50 Ω.",
)
PORT_IMPEDANCES_IGNORED = warning(
    "touchstone-port-impedances-ignored",
    "The file is read on its reference of {ohm:6Ω}, but its comments give other port impedances. "
    "If those are correct, add the line !Data is not renormalized to it.",
    "El archivo se lee sobre su referencia de {ohm:6Ω}, pero sus comentarios dan otras "
    "impedancias de puerto. Si son las correctas, añádale la línea !Data is not renormalized.",
)

# A load in a Touchstone file.
ONLY_S22 = error(
    "load-only-s22",
    "S11 is empty, and only S22 was measured. Save that as an .s1p file.",
    "S11 está vacío y solo se midió S22. Guárdelo como archivo .s1p.",
)
ON_PORT_IMPEDANCES = note(
    "load-on-port-impedances",
    "The load file is read on the port impedances in its comments. {waves}",
    "El archivo de carga se lee sobre las impedancias de puerto de sus comentarios. {waves}",
)
POWER_WAVES = phrase("It uses power waves.", "Usa ondas de potencia.")
TRAVELLING_WAVES = phrase("Travelling waves are assumed.", "Se suponen ondas viajeras.")
LOAD_IS_S11 = note(
    "load-is-s11",
    "The load file has two ports. The load is its S11, with port 2 terminated in {end:6Ω}.",
    "El archivo de carga tiene dos puertos. La carga es su S11, con el puerto 2 terminado en "
    "{end:6Ω}.",
)
OWN_IMPEDANCE = phrase("its own impedance", "su propia impedancia")

# A load in an analyser's table.
REPEATED_COLUMN = error(
    "load-table-repeated-column",
    "Line {line} has two columns for one of frequency, R and X. Keep one.",
    "La línea {line} tiene dos columnas de frecuencia, de R o de X. Deje solo una.",
)
NO_FREQUENCY_UNIT = error(
    "load-table-no-unit",
    "Line {line} does not give the frequency's unit. Add it, as in Frequency (MHz).",
    "La línea {line} no da la unidad de frecuencia. Añádala, como en Frecuencia (MHz).",
)
WRONG_UNIT = error(
    "load-table-wrong-unit",
    "Line {line} has a wrong unit. Write Frequency (MHz), R (ohm), X (ohm).",
    "La línea {line} tiene una unidad incorrecta. Escriba Frecuencia (MHz), R (ohm), X (ohm).",
)
WRONG_ROW_WIDTH = error(
    "load-table-row-width",
    "Line {line} has {count:# cell|# cells} under {headers} headers. "
    "Correct it, with semicolons between any numbers that have decimal commas.",
    "La línea {line} tiene {count:# celda|# celdas} bajo {headers} encabezados. "
    "Corríjala, y separe con punto y coma los números que lleven coma decimal.",
)
MAGNITUDE_OF_X = error(
    "load-table-magnitude-only",
    "The file gives the magnitude of X, but not its sign. Save the load as an .s1p file.",
    "El archivo da el módulo de X, pero no su signo. Guarde la carga como archivo .s1p.",
)
UNSIGNED_X = error(
    "load-table-unsigned",
    "No X in the file has a sign, and many analysers give only its magnitude. "
    "Write + or - before each X, or save the load as an .s1p file.",
    "Ninguna X del archivo lleva signo, y muchos analizadores solo dan su módulo. "
    "Escriba + o - delante de cada X, o guarde la carga como archivo .s1p.",
)
TAKEN_AS_INDUCTIVE = warning(
    "load-table-taken-as-inductive",
    "No X in the file has a sign, but X rises with frequency, so it is read as inductive. "
    "Write + or - before each X, or save the load as an .s1p file.",
    "Ninguna X del archivo lleva signo, pero X crece con la frecuencia y se lee como inductiva. "
    "Escriba + o - delante de cada X, o guarde la carga como archivo .s1p.",
)

# A kit's folder.
KIT_NOT_A_FOLDER = error(
    "kit-not-a-folder",
    "{folder} is not a folder. Give {--kit} a folder of .s2p or .s1p files, "
    "each of one inductor or capacitor.",
    "{folder} no es una carpeta. Indique en {--kit} una carpeta de archivos .s2p o .s1p, "
    "cada uno de una bobina o un condensador.",
)
KIT_EMPTY = error(
    "kit-empty",
    "{folder} has no files. Give {--kit} a folder of .s2p or .s1p files, "
    "each of one inductor or capacitor.",
    "{folder} no tiene archivos. Indique en {--kit} una carpeta de archivos .s2p o .s1p, "
    "cada uno de una bobina o un condensador.",
)
KIT_TOO_LARGE = error(
    "kit-too-large",
    "{folder} has more than {most:,} files. Give {--kit} a folder of only the parts that you have.",
    "{folder} tiene más de {most:,} archivos. "
    "Indique en {--kit} una carpeta solo con los componentes que tenga.",
)
KIT_UNREADABLE = error(
    "kit-unreadable",
    "The kit's folder {folder} cannot be read. Check its permissions.",
    "No se puede leer la carpeta del kit, {folder}. Compruebe sus permisos.",
)
KIT_WITHOUT_PARTS = error(
    "kit-without-parts",
    "No file in the kit's folder {folder} gives a part. {file}: {reason}",
    "Ningún archivo de la carpeta del kit, {folder}, da un componente. {file}: {reason}",
)
NAME_TAKEN = error(
    "kit-name-taken",
    "{file} has the same name. Rename one of them.",
    "{file} tiene el mismo nombre. Cambie el de uno de los dos.",
)
NOT_A_FILE = error(
    "kit-not-a-file",
    "This is a folder, a link to a folder or to nothing, or cannot be opened. "
    "Use the part's file itself.",
    "Es una carpeta, un enlace roto o a una carpeta, o no se puede abrir. "
    "Use el propio archivo del componente.",
)

# Why a file gives no part.
WITH_DOUBT = error("part-in-doubtful-file", "{reason} {doubt}", "{reason} {doubt}")
PART_ON_PORT_IMPEDANCES = error(
    "part-on-port-impedances",
    "The data are relative to port impedances in the file's comments. "
    "Export the S parameters again, renormalised to 50 Ω.",
    "Los datos están referidos a las impedancias de puerto de los comentarios. "
    "Exporte de nuevo los parámetros S, renormalizados a 50 Ω.",
)
TOO_FEW_POINTS = error(
    "part-too-few-points",
    "The file has only {count:# point|# points} above 0 Hz. Measure at least {least}.",
    "El archivo solo tiene {count:# punto|# puntos} por encima de 0 Hz. Mida al menos {least}.",
)
NO_S21 = error(
    "part-without-s21",
    "S21 is 0, so it is an open or a short, or S21 was not measured. "
    "Measure S11 and S21, or save a part to ground as an .s1p file.",
    "S21 es 0: es un circuito abierto o un cortocircuito, o no se midió S21. "
    "Mida S11 y S21, o guarde un componente a masa como archivo .s1p.",
)
NO_S11 = error(
    "part-without-s11",
    "S11 was not measured. Measure both S11 and S21.",
    "No se midió S11. Mida S11 y S21.",
)
NOT_RECIPROCAL = error(
    "part-not-reciprocal",
    "S12 and S21 differ, as in an amplifier or an isolator. "
    "Measure one inductor or capacitor alone, in series or in shunt.",
    "S12 y S21 difieren, como en un amplificador o un aislador. "
    "Mida una sola bobina o un solo condensador, en serie o en paralelo.",
)
NOT_SYMMETRIC = error(
    "part-not-symmetric",
    "S11 and S22 differ, as in a network or an uneven fixture. "
    "Measure one part alone, and calibrate at its pads or de-embed the fixture.",
    "S11 y S22 difieren, como en una red o un soporte de medida asimétrico. "
    "Mida un solo componente, y calibre en sus terminales o descuente el soporte.",
)
NEITHER_MOUNTING = error(
    "part-neither-series-nor-shunt",
    "This is not one part in series or in shunt, but may be a filter, a pad, a line or a long "
    "fixture. Measure one part alone, and calibrate at its pads or de-embed the fixture.",
    "No es un componente en serie ni en paralelo: puede ser un filtro, un atenuador, una línea o "
    "un soporte de medida largo. Mida un solo componente, y calibre en sus terminales o descuente "
    "el soporte.",
)
LIKE_A_LINE = error(
    "part-like-a-line",
    "It cannot be told from a line of {ohm:2Ω}. "
    "If it is a part, calibrate at its pads or de-embed the fixture.",
    "No se distingue de una línea de {ohm:2Ω}. "
    "Si es un componente, calibre en sus terminales o descuente el soporte de medida.",
)
ACTIVE = error(
    "part-negative-resistance",
    "Its resistance is clearly negative, so it is not passive. Calibrate and measure again.",
    "Su resistencia es claramente negativa, así que no es pasivo. Calibre y mida de nuevo.",
)
LOST_IN_NOISE = error(
    "part-lost-in-noise",
    "It cannot be told from a plain through, open or short. "
    "If a part was fitted, measure it where its reactance is nearer to the reference impedance.",
    "No se distingue de una conexión directa, un circuito abierto o un cortocircuito. "
    "Si había un componente, mídalo donde su reactancia se acerque más a la referencia.",
)
NOT_ONE_REACTANCE = error(
    "part-not-one-reactance",
    "Its reactance is not that of one inductor or capacitor: it may be a filter, an antenna, or a "
    "part near or above self-resonance. Measure one part alone, from a lower frequency.",
    "Su reactancia no es la de una bobina ni un condensador: puede ser un filtro, una antena o un "
    "componente cerca o por encima de su autorresonancia. "
    "Mida un solo componente, desde una frecuencia más baja.",
)
TOO_COARSE = error(
    "part-sweep-too-coarse",
    "It has too few good points well below its first resonance, or is an antenna or a filter. "
    "If it is one part, measure more points, from a lower frequency.",
    "Tiene pocos puntos válidos muy por debajo de su primera resonancia, o es una antena o un "
    "filtro. Si es un componente, mida más puntos, desde una frecuencia más baja.",
)
RESISTIVE = error(
    "part-resistive",
    "It has more resistance than reactance, like a resistor, a ferrite bead or an antenna. "
    "Use only inductors and capacitors.",
    "Tiene más resistencia que reactancia, como una resistencia, una perla de ferrita o una "
    "antena. Use solo bobinas y condensadores.",
)
STRAY_INDUCTANCE = error(
    "part-stray-inductance",
    "It has only the stray inductance of a through or a short. Fit an inductor or a capacitor.",
    "Solo tiene la inductancia parásita de una conexión directa o un cortocircuito. "
    "Monte una bobina o un condensador.",
)
STRAY_CAPACITANCE = error(
    "part-stray-capacitance",
    "It has only the stray capacitance of an open, a through or a resistor. "
    "Fit an inductor or a capacitor.",
    "Solo tiene la capacidad parásita de un circuito abierto, una conexión directa o una "
    "resistencia. Monte una bobina o un condensador.",
)
STUB = error(
    "part-is-a-stub",
    "This is an open or shorted line. Measure one inductor or capacitor alone.",
    "Es una línea en abierto o en cortocircuito. Mida una sola bobina o un solo condensador.",
)
MANY_RESONANCES = error(
    "part-many-resonances",
    "It has many resonances, like a line or an antenna. "
    "If it is a part, calibrate at its pads or de-embed the fixture.",
    "Tiene muchas resonancias, como una línea o una antena. "
    "Si es un componente, calibre en sus terminales o descuente el soporte de medida.",
)
ANTENNA = error(
    "part-like-an-antenna",
    "It has {ohm:.0f} Ω at resonance, like an antenna. Use only inductors and capacitors.",
    "Tiene {ohm:.0f} Ω en resonancia, como una antena. Use solo bobinas y condensadores.",
)
TOO_MUCH_DELAY = error(
    "part-too-much-delay",
    "It has too much delay for one part, like a filter, a line or a long fixture. "
    "If it is a part, calibrate at its pads or de-embed the fixture.",
    "Tiene demasiado retardo para un componente, como un filtro, una línea o un soporte de medida "
    "largo. Si es un componente, calibre en sus terminales o descuente el soporte.",
)

# How a part was read.
DC_DROPPED = note(
    "part-dc-dropped", "The point at 0 Hz is dropped.", "Se descarta el punto de 0 Hz."
)
REPEATED_POINTS = note(
    "part-repeated-points",
    "It has {count:# repeated point|# repeated points}, and the first at each frequency is used.",
    "Tiene {count:# punto repetido|# puntos repetidos}, y se usa el primero de cada frecuencia.",
)
ONE_PORT = note(
    "part-one-port",
    "It has one port, so any lead or line after the calibration plane counts as the part's.",
    "Tiene un puerto, así que todo terminal o línea tras el plano de calibración cuenta como "
    "parte del componente.",
)
FORWARD_ONLY = note(
    "part-forward-only",
    "S12 and S22 are 0, so it is read from S11 and S21, as if symmetric.",
    "S12 y S22 son 0, así que se lee de S11 y S21, como si fuera simétrico.",
)
CUT_BELOW = note(
    "part-cut-below",
    "Below {hertz:4Hz} it is lost in noise, and is not used.",
    "Por debajo de {hertz:4Hz} se pierde en el ruido y no se usa.",
)
CUT_ABOVE = note(
    "part-cut-above",
    "Above {hertz:4Hz} it stops looking like one passive part, and is not used.",
    "Por encima de {hertz:4Hz} deja de parecer un componente pasivo y no se usa.",
)
NOISY = note(
    "part-noisy",
    "Up to {hertz:4Hz}, noise may move its impedance by {least:.0%} to {most:.0%}.",
    "Hasta {hertz:4Hz}, el ruido puede alterar su impedancia entre un {least:.0%} y un {most:.0%}.",
)
STRAY_POINTS = note(
    "part-stray-points",
    "{count:# stray point is|# stray points are} dropped.",
    "Se {count:descarta # punto anómalo|descartan # puntos anómalos}.",
)
FIXTURE_REMOVED = note(
    "part-fixture-removed",
    "The fixture is taken as {delay:2s} of {ohm:6Ω} line, and removed.",
    "El soporte de medida se toma como {delay:2s} de línea de {ohm:6Ω} y se descuenta.",
)
UNSURE_VALUE = note(
    "part-value-unsure",
    "Its value is read near {hertz:4Hz}, and may be out by {share:.0%}.",
    "Su valor se lee cerca de {hertz:4Hz} y puede tener un error del {share:.0%}.",
)
LOSS_UNDERSTATED = note(
    "part-loss-understated",
    "Its resistance is slightly negative at {count:# point|# points}, and is taken as 0 there. "
    "Its loss is understated.",
    "Su resistencia es algo negativa en {count:# punto|# puntos}, donde se toma como 0. "
    "Sus pérdidas se subestiman.",
)
