"""The report's words. Those of a result are declared with its column."""

from zsheet.messages.message import error, phrase

NO_ROW_TO_DRAW = error(
    "no-row-to-draw",
    "{--report-rows} names no row: {given}. Give ids, row numbers or ranges, such as 2-40.",
    "{--report-rows} no señala ninguna fila: {given}. Indique identificadores, números de fila o "
    "intervalos, como 2-40.",
)

# The page.
UNTITLED = phrase("zsheet report", "Informe de zsheet")
TALLY = phrase(
    "{sheet}: {count:# row|# rows}, {ok:,} ok, {warning:,} with warnings, {error:,} failed",
    "{sheet}: {count:# fila|# filas}; correctas: {ok:,}, con avisos: {warning:,}, "
    "con errores: {error:,}",
)
NOT_ALL_DRAWN = phrase(
    "{drawn} of {total:,} rows are drawn. A report draws at most {most}. "
    "Pick them with {--report-rows}.",
    "Se dibujan {drawn} de {total:,} filas. Un informe dibuja {most} como máximo. "
    "Elíjalas con {--report-rows}.",
)
NOT_ALL_LINES = phrase(
    "These are the first {shown:,} of {total:,} lines. The workbook has them all.",
    "Estas son las primeras {shown:,} de {total:,} líneas. El libro las tiene todas.",
)
ROWS = phrase("Rows", "Filas")
ROW = phrase("Row", "Fila")
SEARCH = phrase("Search, or sort by a header", "Busque, u ordene por un encabezado")
BILL_OF_MATERIALS = phrase("Bill of materials", "Lista de materiales")
CUTS = phrase("Cuts", "Cortes")
ROW_BY_ROW = phrase("Row by row", "Fila por fila")
LOCATION = phrase("{sheet}, row {row}", "{sheet}, fila {row}")
SEE_WORKBOOK = phrase("(see the workbook)", "(véase el libro)")

# Cells.
YES = phrase("yes", "sí")
NO = phrase("no", "no")
OK = phrase("ok", "correcta")
WARNING = phrase("warning", "aviso")
ERROR = phrase("error", "error")
VALUES = phrase("Values", "Valores")
AT_INPUT = phrase("(in)", "(entrada)")
AT_OUTPUT = phrase("(out)", "(salida)")
IN_EACH_WIRE = phrase("in each wire", "en cada hilo")
SWITCHED_VALUES = phrase("Switched, with arms of {values}", "Conmutado, con ramas de {values}")

# Charts.
IDEAL = phrase("ideal", "ideal")
BUILT = phrase("built", "real")
BUILT_FROM_RG = phrase("built, from Rg", "real, desde Rg")
LIMIT = phrase("limit", "límite")
FREQUENCY = phrase("frequency ({unit})", "frecuencia ({unit})")
RELATIVE_FREQUENCY = phrase("frequency (relative)", "frecuencia (relativa)")
LOSS = phrase("loss (dB)", "atenuación (dB)")
RETURN_LOSS = phrase(
    "return loss (dB, shown up to {top:.4g})", "pérdidas de retorno (dB, hasta {top:.4g})"
)
STEP_ERROR = phrase("error of loss (dB)", "error de atenuación (dB)")
POSITION = phrase("position", "posición")
SENSITIVITY = phrase("Sensitivity to the load", "Sensibilidad a la carga")
INPUT_CHANGE = phrase("Δ1: change of the input (%)", "Δ1: cambio de la entrada (%)")
IDEAL_INPUT_CHANGE = phrase(
    "Ideal Δ1: change of the input (%)", "Δ1 ideal: cambio de la entrada (%)"
)
LOAD_CHANGE = phrase("Δ_L: change of the load (%)", "Δ_L: cambio de la carga (%)")
INPUT_LIMIT = phrase("Limit on Δ1 (%)", "Límite de Δ1 (%)")
FIRST_PADS = phrase(
    "The chart has the first {count} pads that are drawn.",
    "El gráfico muestra los primeros {count} atenuadores dibujados.",
)
SMITH_CHART = phrase("Smith chart, on {reference}", "Carta de Smith, sobre {reference}")
AGAINST_FREQUENCY = phrase("By frequency, on {reference}", "En frecuencia, sobre {reference}")
BEFORE = phrase("load alone", "carga sola")
AFTER = phrase("matched", "adaptada")
MATCH = phrase("match", "adaptación")
BOUNCES = phrase(
    "bounces: time and voltage at each end", "rebotes: tiempo y tensión en cada extremo"
)
VOLTAGE = phrase("voltage (V)", "tensión (V)")
CURRENT = phrase("current (A)", "corriente (A)")
TIME = phrase("time ({unit})", "tiempo ({unit})")
INPUT = phrase("input", "entrada")
FEED_IMPEDANCE = phrase(
    "impedance at the feed point ({unit})", "impedancia en la alimentación ({unit})"
)
EXACT = phrase("exact", "exacta")
LOW_LOSS = phrase("low-loss formula", "fórmula de bajas pérdidas")
ADMITTANCE_AT_STUB = phrase("Admittance at the near stub", "Admitancia en el primer stub")
IMPEDANCE_AT_STUB = phrase("Impedance at the near stub", "Impedancia en el primer stub")
FORBIDDEN = phrase("forbidden: above {limit:.3g}", "prohibida: más de {limit:.3g}")
ALONG_THE_LINE = phrase("standing wave (forward wave = 1)", "onda estacionaria (incidente = 1)")
ALONG_THE_RESONATOR = phrase(
    "standing wave (V at the feed = 1)", "onda estacionaria (V de alimentación = 1)"
)
VOLTS = phrase("voltage", "tensión")
AMPERES = phrase("current × Z0", "corriente × Z0")
FROM_THE_LOAD = phrase("distance from the load (λ)", "distancia a la carga (λ)")
FROM_THE_END = phrase("distance from the first end (λ)", "distancia al primer extremo (λ)")
OFFSET = phrase("offset from {centre} ({unit})", "desviación de {centre} ({unit})")

# Schematics.
SCHEMATIC = phrase("schematic", "esquema")
GENERATOR = phrase("generator", "generador")
ANY_IMPEDANCE = phrase("any Z", "cualquier Z")
LOAD = phrase("load", "carga")
SHORTED_STUB = phrase("{ref}, shorted", "{ref}, en corto")
OPEN_STUB = phrase("{ref}, open", "{ref}, abierto")
ALWAYS_IN = phrase("always in", "siempre en circuito")
HOW_SECTIONS_SWITCH = phrase(
    "Each switch has two poles, a and b, which move together: down puts its section in, and up "
    "bypasses it. Put in the sections that add up to the loss, and equal ones in the order of "
    "their numbers. Drawn at {loss} dB.",
    "Cada conmutador tiene dos polos, a y b, que se mueven juntos: abajo inserta su sección, y "
    "arriba la puentea. Inserte las secciones que sumen la atenuación, y las iguales por orden "
    "de número. Dibujado en {loss} dB.",
)
HOW_TAPS_SWITCH = phrase(
    "S1 has one pole and {count} positions, and its blade joins the top wire to one tap. The "
    "whole chain stays connected. Drawn at {loss} dB.",
    "S1 tiene un polo y {count} posiciones, y su cursor une el hilo superior a una toma. Toda "
    "la cadena queda conectada. Dibujado en {loss} dB.",
)
HOW_ARMS_SWITCH = phrase(
    "S1 has {poles} poles, which move together through {count} positions. Each box with an "
    "arrow stands for the pole of its name below, whose blade joins the top wire to one "
    "contact. Drawn at {loss} dB.",
    "S1 tiene {poles} polos, que recorren juntos {count} posiciones. Cada caja con flecha "
    "representa el polo de su nombre, debajo, cuyo cursor une el hilo superior a un contacto. "
    "Dibujado en {loss} dB.",
)
