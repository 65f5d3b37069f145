"""The live workbook's words. Its remarks are terse, since they must fit a narrow column."""

from zsheet.messages.message import error, phrase

NOT_XLSX = error(
    "live-needs-xlsx",
    "{path}: {--live} writes formulas, which need a workbook. End the name in .xlsx.",
    "{path}: {--live} escribe fórmulas, que necesitan un libro. Termine el nombre en .xlsx.",
)

# Every table.
REMARK = phrase("Remark", "Observación")
FIRST_FAULT = phrase("first that fails", "primera que falla")
SERIES_NUMBER = phrase("series number", "número de la serie")
BAD_RESISTANCES = phrase("Rg and RL must be plain numbers", "Rg y RL deben ser solo números")
BAD_FREQUENCY = phrase("Type the frequency in MHz", "Escriba la frecuencia en MHz")
BAD_SERIES = phrase("Pick a series from the list", "Elija una serie de la lista")
LEAKS = phrase("It will leak: use several pads", "Tendrá fugas: use varios")
IS_MATCHED = phrase("The load is matched already", "La carga ya está adaptada")
NO_COAX = phrase("No coax suits: make the line", "Ningún coaxial sirve: fabríquela")
FAILS_CHECK = phrase("fails check {number}", "falla la prueba {number}")

# Pads.
SERIES_IN = phrase("Series (in)", "Serie (entrada)")
SERIES_OUT = phrase("Series out", "Serie de salida")
SHUNT_IN = phrase("Shunt (in)", "Paralelo (entrada)")
SHUNT_OUT = phrase("Shunt out", "Paralelo de salida")
BRIDGE = phrase("Bridge", "Puente")
BUILT_LOSS = phrase("Loss as built (dB)", "Atenuación real (dB)")
BUILT_RETURN_LOSS = phrase("Return loss as built (dB)", "Pérdidas de retorno reales (dB)")
LEAST_LOSS = phrase("Least possible loss (dB)", "Atenuación mínima posible (dB)")
DELTA1 = phrase("Ideal Δ1 at delta L", "Δ1 ideal con delta L")
DELTA1_SHORT = phrase("Ideal Δ1, shorted", "Δ1 ideal, en corto")
DELTA1_OPEN = phrase("Ideal Δ1, open", "Δ1 ideal, en abierto")
SHAPE = phrase("formulas of", "fórmulas de")
WIRES = phrase("wires", "hilos")
BAD_NETWORK = phrase("Pick a network from the list", "Elija una red de la lista")
BAD_MIN_LOSS = phrase("Clear dB; min-loss needs Rg ≠ RL", "Borre dB; min-loss pide Rg ≠ RL")
BAD_LOSS = phrase("dB: a number, 0.001 to 200", "dB: un número, de 0,001 a 200")
UNEQUAL_ENDS = phrase("bridged-t needs Rg = RL", "bridged-t necesita Rg = RL")
BELOW_LEAST = phrase("dB is below the least possible", "dB no llega al mínimo posible")
BAD_LOAD_CHANGE = phrase("delta L: -100% or more", "delta L: -100% o más")
PADS_SHEET = phrase("Pads", "Atenuadores")
ARM_ROUNDED = phrase("{arm}: rounded alone (Ω)", "{arm}: redondeada sola (Ω)")
ARM_IDEAL = phrase("{arm}: ideal (Ω)", "{arm}: ideal (Ω)")
# What a good row of each network is told.
ORDERS = {
    "pi": phrase("shunt, series, shunt", "paralelo, serie, paralelo"),
    "t": phrase("series, shunt, series", "serie, paralelo, serie"),
    "o": phrase("pi; fit the series R in both wires", "pi; R serie en ambos hilos"),
    "h": phrase("t; fit each series R in both wires", "t; cada R serie en ambos hilos"),
    "bridged-t": phrase("t; bridge from in to out", "t; puente de entrada a salida"),
    "min-loss": phrase("shunt at the lower end", "paralelo junto a la R menor"),
    "level-pad": phrase("series, shunt; mind the watts", "serie, paralelo; ojo a los vatios"),
}

# L sections and quarter waves.
L_SECTIONS_SHEET = phrase("L sections", "Secciones en L")
BAD_REACTANCE = phrase("XL: a number, with no j", "XL: un número, sin j")
SHUNT_SIDE = phrase("The shunt part is across", "El paralelo va junto a")
QUARTER_WAVES_SHEET = phrase("Quarter waves", "Cuartos de onda")
NOT_A_QUARTER_WAVE = phrase("Pick quarter-wave in network", "Elija quarter-wave en network")
BAD_VF = phrase("VF: a number, 0.01 to 1", "VF: un número, de 0,01 a 1")
IDEAL_Z0 = phrase("Ideal impedance (Ω)", "Impedancia ideal (Ω)")
LENGTH = phrase("Cut at that VF (m)", "Corte con ese VF (m)")
CABLE = phrase("Nearest coax", "Coaxial más próximo")
CABLE_Z0 = phrase("Its impedance (Ω)", "Su impedancia (Ω)")
CABLE_VF = phrase("Its listed VF", "Su VF de catálogo")
CABLE_LENGTH = phrase("Cut it to (m)", "Córtelo a (m)")
CABLE_RETURN_LOSS = phrase("Return loss with it (dB)", "Pérdidas de retorno con él (dB)")
CABLE_NUMBER = phrase("cable number", "número del cable")
SERIES_PART = phrase("{solution}: series", "{solution}: serie")
SHUNT_PART = phrase("{solution}: shunt", "{solution}: paralelo")
PART_IDEAL = phrase("{part}, ideal", "{part}, ideal")
PART_ROUNDED = phrase("{part}, rounded alone", "{part}, redondeado solo")
PART_UNIT = phrase("{part}, unit", "{part}, unidad")
SOLUTION_RETURN_LOSS = phrase(
    "{solution}: return loss as built (dB)", "{solution}: pérdidas de retorno (dB)"
)

# Nearest values.
BAD_VALUE = phrase("value: a number above 0", "value: un número mayor que 0")
NEAREST = phrase("Nearest in the series", "Más próximo de la serie")
ERROR = phrase("Off by", "Se desvía")
CHECKED = phrase("checked", "comprobado")

# The sheets with no table. Each title follows `NO_TABLE_MARK`.
CHART_SHEET = phrase("Δ1 chart", "Gráfico de Δ1")
CHART_TITLE = phrase(
    "ideal Δ1 against Δ_L, for five rows of Pads",
    "Δ1 ideal frente a Δ_L, para cinco filas de Atenuadores",
)
ROWS_TO_DRAW = phrase("Rows to draw", "Filas a dibujar")
LOAD_CHANGE = phrase("Δ_L: change of the load", "Δ_L: cambio de la carga")
INPUT_CHANGE = phrase("Δ1: change of the input", "Δ1: cambio de la entrada")

LISTS_SHEET = phrase("Lists", "Listas")
LISTS_TITLE = phrase("the lists that the formulas use", "las listas de las fórmulas")

GUIDE_SHEET = phrase("Guide", "Guía")
GUIDE_TITLE = phrase("how to use this workbook", "cómo usar este libro")
GUIDE = (
    phrase(
        "Type a row in the yellow cells, over the examples. Type plain numbers: ohms for Rg, RL "
        "and XL. A bad row says what to mend. There are no macros.",
        "Escriba una fila en las celdas amarillas, sobre los ejemplos. Use números sin unidad: "
        "ohmios en Rg, RL y XL. Una fila errónea dice qué corregir. No hay macros.",
    ),
    phrase(
        "Each value is rounded alone, to the nearest in its series: if blank, E24+E96, or E24 for "
        "an L section. Parts that are chosen together often do better. Parts are taken as ideal.",
        "Cada valor se redondea por separado al más próximo de su serie: en blanco, E24+E96, o "
        "E24 en una sección en L. Elegidos juntos suelen dar mejor resultado. Se suponen ideales.",
    ),
    phrase(
        "'zsheet fill FILE' adds the parts chosen together, their part numbers and a bill of "
        "materials to a copy, and leaves the formulas alone. Clear the examples on every sheet "
        "first.",
        "'zsheet fill ARCHIVO' añade a una copia los componentes elegidos juntos, sus referencias "
        "y la lista de materiales, sin tocar las fórmulas. Borre antes los ejemplos de cada hoja.",
    ),
    phrase(
        "Its parts stand to the right, under built_circuit, and may differ from the green ones: "
        "build one set or the other. The formulas know nothing of power: for parts that bear it, "
        "add a column headed power before you fill. For a quarter wave of coax, clear VF and pass "
        "{--line-type:coax}.",
        "Sus componentes van a la derecha, en built_circuit, y pueden diferir de los verdes: "
        "monte unos u otros. Las fórmulas ignoran la potencia: para que los componentes la "
        "soporten, añada antes una columna power. Para un cuarto de onda coaxial, borre VF y use "
        "{--line-type:coax}.",
    ),
    phrase(
        "Pads: 'in' is at the generator Rg, and 'out' at the load RL. o and h are the balanced pi "
        "and t: fit each series value twice, once in each wire. min-loss has no dB. A level-pad "
        "(loudspeaker L-pad) has its series arm first, shows RL to any source, and drops the "
        "level by dB; Rg may be blank.",
        "Atenuadores: la entrada está en el generador Rg, y la salida en la carga RL. o y h son "
        "pi y t equilibrados: monte cada valor en serie dos veces, una en cada hilo. min-loss no "
        "lleva dB. level-pad empieza por la rama en serie, presenta RL a cualquier fuente y baja "
        "el nivel en dB; Rg puede quedar en blanco.",
    ),
    phrase(
        "Δ_L (delta L) is a relative change of the load, and Δ1 the change that it makes in the "
        "input impedance. Return loss is that of the worse port; of a level-pad, the input's.",
        "Δ_L (delta L) es un cambio relativo de la carga, y Δ1 el que produce en la impedancia de "
        "entrada. Las pérdidas de retorno son las del peor puerto; en level-pad, las de la "
        "entrada.",
    ),
    phrase(
        "L sections: the load is RL + jXL. A and B are two solutions; build either. Quarter "
        "waves: velocity factors vary by maker, so cut long and trim.",
        "Secciones en L: la carga es RL + jXL. A y B son dos soluciones; monte una. Cuartos de "
        "onda: el factor de velocidad varía según el fabricante; corte de más y ajuste.",
    ),
    phrase(
        "The + above a sheet's last column opens the steps of its calculation.",
        "El + sobre la última columna de una hoja abre los pasos de su cálculo.",
    ),
)
