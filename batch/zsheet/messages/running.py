"""A run as a whole: its options, its progress, its summary, its workers and its order."""

from zsheet.messages.message import error, note, phrase, warning

# The command line.
OUT_OF_MEMORY = error(
    "out-of-memory",
    "There is not enough memory for this file. Split it, or write CSV.",
    "No hay memoria suficiente para este archivo. Divídalo o escriba la salida en CSV.",
)
INTERNAL_FAULT = error(
    "internal-fault",
    "A fault in zsheet stopped the run. Set ZSHEET_DEBUG=1 to see where.",
    "Un fallo de zsheet detuvo la ejecución. Defina ZSHEET_DEBUG=1 para ver dónde.",
)
BAD_COMMAND_LINE = error(
    "bad-command-line",
    "The command is not valid. Check {part} against '{command} -h'. {suggestion}",
    "El comando no es válido. Revise {part} con '{command} -h'. {suggestion}",
)
ITS_ARGUMENTS = phrase("its arguments", "sus argumentos")
LIVE_TAKES_NO_KIND = error(
    "live-takes-no-kind",
    "{--live} has sheets of its own. Name no kind of sheet with it.",
    "{--live} tiene sus propias hojas. No indique ningún tipo de hoja con esa opción.",
)
PAGE_NOT_INSTALLED = error(
    "page-not-installed",
    "serve needs the extra 'page'. In zsheet's folder, run: {python} -m pip install -e \".[page]\"",
    "serve necesita el extra 'page'. "
    'En la carpeta de zsheet, ejecute: {python} -m pip install -e ".[page]"',
)
ORDER_NEEDS_FILE = error(
    "bom-format-needs-file",
    "{--bom-format} writes a file beside the output. Give -o a file's name.",
    "{--bom-format} escribe un archivo junto a la salida. Indique un nombre de archivo en -o.",
)
OUTPUT_CLOSED = error(
    "standard-output-closed",
    "Standard output is closed. Give -o a file's name.",
    "La salida estándar está cerrada. Indique un nombre de archivo en -o.",
)

# Options.
UNKNOWN_OPTION = error(
    "unknown-option",
    "There is no option {name}. {suggestion}",
    "No existe la opción {name}. {suggestion}",
)
WORKERS_AND_SCHEDULER = error(
    "workers-and-scheduler",
    "{--workers} is for this machine, and {--scheduler} for a cluster. Give only one.",
    "{--workers} es para esta máquina y {--scheduler} para un clúster. Indique solo uno.",
)
OPTION_NOT_A_CHOICE = error(
    "option-not-a-choice",
    "{option} must be {choices:or}, not {value}.",
    "{option} debe ser {choices:o}, no {value}.",
)
OPTION_UNREADABLE = error(
    "option-value-unreadable",
    "{option} cannot be read. {reason}",
    "No se puede leer {option}. {reason}",
)
OPTION_NOT_A_COUNT = error(
    "option-not-a-count",
    "{option} takes a whole number from {least} to {most:,}, not {text}.",
    "{option} admite un número entero de {least} a {most:,}, no {text}.",
)
OPTION_NOT_A_PERCENTAGE = error(
    "option-not-a-percentage",
    "{option} takes a percentage from 0 to {most}.",
    "{option} admite un porcentaje de 0 a {most}.",
)
OPTION_NOT_TEXT = error(
    "option-not-text", "{option} takes text, not {value}.", "{option} admite texto, no {value}."
)
OPTION_NOT_A_PATH = error(
    "option-not-a-path",
    "{option} takes a path, not {value}.",
    "{option} admite una ruta, no {value}.",
)
REPORT_NOT_HTML = error(
    "report-name-not-html",
    "{--report} needs a name that ends in .html, not {path}.",
    "{--report} necesita un nombre terminado en .html, no {path}.",
)
BAD_LOAD_CHANGES = error(
    "bad-load-changes",
    "{--delta-l-grid} takes up to {most} changes of -100% or more, as in -50%,10% or -0.5,0.1.",
    "{--delta-l-grid} admite hasta {most} variaciones de -100% o más, como -50%,10% o -0.5,0.1.",
)
MAP_NOT_A_PAIR = error(
    "map-not-a-pair",
    "{--map} takes a header and a column, not '{text}'. Write it as in {example}.",
    "{--map} admite un encabezado y una columna, no '{text}'. Escríbalo como en {example}.",
)
MAP_UNKNOWN_COLUMN = error(
    "map-unknown-column",
    "{--map} names {name}, which is neither an input nor a result. {suggestion}",
    "{--map} nombra {name}, que no es una entrada ni un resultado. {suggestion}",
)
NO_SUCH_TABLE = phrase("{name} is not one of {names}", "{name} no está entre {names}")

# The progress bar.
READING = phrase("reading", "leyendo")
SOLVING = phrase("solving", "calculando")
ADDING_UP = phrase("adding up the order", "sumando el pedido")
DRAWING = phrase("drawing", "dibujando")
WRITING = phrase("writing", "escribiendo")

# The summary on the terminal.
COLUMNS_READ = phrase("read: {names}", "leídas: {names}")
READ_AS = phrase("{header} as {name}", "{header} como {name}")
COLUMNS_FILLED = phrase("filled: {names}", "rellenadas: {names}")
FILLED_WITH = phrase("{header} with {name}", "{header} con {name}")
COLUMNS_PASSED = phrase("passed through: {names}", "copiadas sin leer: {names}")
COLUMNS_LEFT_ALONE = phrase(
    "left alone: {count:# column|# columns}", "sin tocar: {count:# columna|# columnas}"
)
COLUMNS_EMPTY = phrase("empty: {count:# column|# columns}", "vacías: {count:# columna|# columnas}")
LIKELY_ID = phrase(
    "to name the rows by {header}, pass {option}",
    "para nombrar las filas por {header}, indique {option}",
)
ROWS_SET_ASIDE = phrase(
    "set aside as titles, notes or totals: {count:row|rows} {rows}",
    "apartadas como títulos, notas o totales: {count:fila|filas} {rows}",
)
AND_MORE = phrase("and {count:,} more", "y {count:,} más")
ROW = phrase("row {number}", "fila {number}")
ERROR_LINE = phrase("error, {place}: {text}", "error, {place}: {text}")
WARNING_LINE = phrase("warning, {place}: {text}", "aviso, {place}: {text}")
NOTE_LINE = phrase("note: {text}", "nota: {text}")
MORE_PROBLEMS = phrase(
    "... and {count:,} more: see Problems, or run zsheet check",
    "... y {count:,} más: vea Problems o ejecute zsheet check",
)
WROTE = phrase("wrote {paths}", "se escribió {paths}")
RESULTS_OUT_OF_SIGHT = note(
    "results-out-of-sight",
    "The results of {sheet} are to the right of its {count} input columns.",
    "Los resultados de {sheet} están a la derecha de sus {count} columnas de entrada.",
)
KIND_ASSUMED = note(
    "all-rows-failed-as-kind",
    "The rows were read as {kind} rows. For another kind of sheet, use {--kind}.",
    "Las filas se leyeron como filas de {kind}. Para otro tipo de hoja, use {--kind}.",
)
MAP_NOT_STORED = note(
    "map-not-stored",
    "Only an xlsx output remembers {--map}. Give it again when you run this output.",
    "Solo una salida xlsx recuerda {--map}. Indíquelo de nuevo al procesar esta salida.",
)
LEFTOVER_FILE = note(
    "leftover-file", "{path} is from an earlier run.", "{path} es de una ejecución anterior."
)

# The user's own columns that get a result.
COLUMNS_LEFT_EMPTY = note(
    "columns-left-empty",
    "Left empty: {headers}. To fill one, give it a result's name, as in {option}. {usual}",
    "Quedan vacías: {headers}. Para rellenar una, asígnele un resultado, como en {option}. {usual}",
)
USUAL_RESULTS = phrase(
    "Usual names are series_ohm, shunt_ohm, built_loss_db and built_return_loss_db, "
    "or, counting from the generator, r1_ohm, r1_ideal_ohm, r1_power_w, r2_ohm and so on.",
    "Los nombres habituales son series_ohm, shunt_ohm, built_loss_db y built_return_loss_db, "
    "o, contando desde el generador, r1_ohm, r1_ideal_ohm, r1_power_w, r2_ohm, etc.",
)
COLUMN_STAYS_EMPTY = note(
    "column-stays-empty",
    "'{header}' stays empty, since no row has a {name}. For another result, pass {option}.",
    "'{header}' queda vacía porque ninguna fila tiene {name}. "
    "Para otro resultado, indique {option}.",
)
COLUMN_IS_PER_WIRE = note(
    "column-is-per-wire",
    "For a balanced pad, '{header}' is the resistor in each of its two wires.",
    "En un atenuador balanceado, '{header}' es la resistencia de cada uno de sus dos hilos.",
)
COLUMN_MIXES_ARMS = warning(
    "column-mixes-arms",
    "'{header}' gets {name}, which counts from the generator, so it is not the same arm in "
    "{networks:and}. Map it to series_ohm or shunt_ohm instead.",
    "'{header}' recibe {name}, que se cuenta desde el generador, así que no es la misma rama en "
    "{networks:y}. Asígnele series_ohm o shunt_ohm.",
)

# Workers and clusters.
ONE_PROCESS_RAN = note(
    "consolidate-in-one-process",
    "{--consolidate} needs every row at once, so only one process ran.",
    "{--consolidate} necesita todas las filas a la vez, así que se usó un solo proceso.",
)
WORKER_STOPPED = error(
    "worker-stopped",
    "A worker stopped, perhaps for lack of memory. Lower {--workers}, "
    'and in a Python script call zsheet.run under `if __name__ == "__main__":`.',
    "Un proceso se detuvo, quizá por falta de memoria. Reduzca {--workers} "
    'y, en un script de Python, llame a zsheet.run bajo `if __name__ == "__main__":`.',
)
DASK_NOT_INSTALLED = error(
    "dask-not-installed",
    "{--scheduler} needs Dask. Install it with: pip install distributed",
    "{--scheduler} necesita Dask. Instálelo con: pip install distributed",
)
NO_SCHEDULER = error(
    "no-scheduler",
    "No Dask scheduler answers at {address}. Give its address, as in tcp://HOST:8786.",
    "Ningún planificador de Dask responde en {address}. "
    "Indique su dirección, como tcp://HOST:8786.",
)
CLUSTER_HAS_NO_WORKERS = error(
    "cluster-has-no-workers",
    "The cluster at {address} has no workers. Start one.",
    "El clúster en {address} no tiene procesos de trabajo. Inicie uno.",
)
CLUSTER_WORKERS_STOPPED = error(
    "cluster-workers-stopped",
    "The same rows stopped several workers in turn. Give the workers more memory.",
    "Las mismas filas detuvieron varios procesos de trabajo seguidos. Asígneles más memoria.",
)
CLUSTER_LACKS_MODULE = error(
    "cluster-lacks-module",
    "The cluster lacks {module}. Install zsheet on its scheduler and workers.",
    "Al clúster le falta {module}. Instale zsheet en su planificador y sus procesos de trabajo.",
)
WORKER_VERSION_DIFFERS = error(
    "worker-version-differs",
    "A worker has zsheet {theirs}, and this is {ours}. Install the same version on both.",
    "Un proceso de trabajo tiene zsheet {theirs} y este es {ours}. "
    "Instale la misma versión en ambos.",
)

# Notes on the whole order.
BOM_INCOMPLETE = note(
    "bom-incomplete",
    "The BOM is incomplete: it leaves out {count:# failed row|# failed rows}.",
    "La lista de materiales está incompleta: omite {count:# fila|# filas} con error.",
)
VALUES_NOT_CONSOLIDATED = note(
    "values-not-consolidated",
    "{--consolidate} leaves the parts of a value sheet as they are.",
    "{--consolidate} no cambia los componentes de una hoja value.",
)
MARGINAL_ROWS = note(
    "marginal-rows",
    "Before you order: {count:# ok row|# ok rows} may miss the specification with parts at the "
    "limits of their tolerance. See worst_meets_spec, and round tolerance_needed_pct down to 5, 1 "
    "or 0.1 %, the only resistor grades with part numbers (0.1 % from Yageo, in 0402 to 1206).",
    "Antes de hacer el pedido: {count:# fila correcta puede|# filas correctas pueden} incumplir la "
    "especificación con los componentes en el límite de su tolerancia. "
    "Vea worst_meets_spec y redondee tolerance_needed_pct hacia abajo a 5, 1 o 0.1 %, las únicas "
    "tolerancias de resistencias con referencia (0.1 % solo de Yageo, de 0402 a 1206).",
)

# Notes on a line of the BOM.
NOT_COVERED = phrase(
    "The maker has no part of this value, tolerance and rating in this size. "
    "Buy by the description.",
    "El fabricante no tiene este valor, tolerancia y potencia en este tamaño. "
    "Compre según la descripción.",
)
NUMBER_CONSTRUCTED = phrase(
    "Part number constructed, not checked against stock.",
    "Referencia construida, sin comprobar existencias.",
)
NUMBER_LISTED = phrase(
    "Part number from zsheet's catalogue, not checked against stock. "
    "The design allows for this family's parasitics, so another may not do.",
    "Referencia del catálogo de zsheet, sin comprobar existencias. "
    "El diseño cuenta con los parásitos de esta familia, así que otra puede no servir.",
)
NUMBER_FROM_STOCK = phrase(
    "Part number from the stock list.", "Referencia tomada de la lista de existencias."
)
MODEL_ESTIMATED = phrase(
    "Its Q and self-resonance are estimates.", "Su Q y su autorresonancia son estimaciones."
)
SOLD_LOOSER = phrase(
    "The worst case assumes a tighter tolerance than this, the tightest that is sold.",
    "El peor caso supone una tolerancia más estrecha que esta, la mejor que se vende.",
)
PIECES_TO_CUT = phrase(
    "Pieces to cut: {count:.0f} (see Cuts). Allow more for connectors and trimming.",
    "Tramos que cortar: {count:.0f} (vea Cuts). Deje margen para conectores y ajuste.",
)
