"""The live workbook's words, apart from its tables' own."""

from zsheet.io.book import NO_TABLE_MARK
from zsheet_schemas.column import Label

CHART_SHEET = Label("Δ1 chart", "Gráfico de Δ1")
CHART_TITLE = Label(
    f"{NO_TABLE_MARK}ideal Δ1 against Δ_L, for five rows of Pads",
    f"{NO_TABLE_MARK}Δ1 ideal frente a Δ_L, para cinco filas de Atenuadores",
)
ROWS_TO_DRAW = Label("Rows to draw", "Filas a dibujar")
LOAD_CHANGE = Label("Δ_L: change of the load", "Δ_L: cambio de la carga")
INPUT_CHANGE = Label("Δ1: change of the input", "Δ1: cambio de la entrada")

LISTS_SHEET = Label("Lists", "Listas")
LISTS_TITLE = Label(
    f"{NO_TABLE_MARK}the lists that the formulas use", f"{NO_TABLE_MARK}las listas de las fórmulas"
)

GUIDE_SHEET = Label("Guide", "Guía")
GUIDE = (
    Label(f"{NO_TABLE_MARK}how to use this workbook", f"{NO_TABLE_MARK}cómo usar este libro"),
    Label(
        "Type a row in the yellow cells, over the examples. Type plain numbers: ohms for Rg, RL "
        "and XL. A bad row says what to mend. There are no macros.",
        "Escriba una fila en las celdas amarillas, sobre los ejemplos. Use números sin unidad: "
        "ohmios en Rg, RL y XL. Una fila errónea dice qué corregir. No hay macros.",
    ),
    Label(
        "Each value is rounded alone, to the nearest in its series: if blank, E24+E96, or E24 for "
        "an L section. Parts that are chosen together often do better. Parts are taken as ideal.",
        "Cada valor se redondea por separado al más próximo de su serie: en blanco, E24+E96, o "
        "E24 en una sección en L. Elegidos juntos suelen dar mejor resultado. Se suponen ideales.",
    ),
    Label(
        "'zsheet fill FILE' adds the parts chosen together, their part numbers and a bill of "
        "materials to a copy, and leaves the formulas alone. Clear the examples on every sheet "
        "first.",
        "'zsheet fill ARCHIVO' añade a una copia los componentes elegidos juntos, sus referencias "
        "y la lista de materiales, sin tocar las fórmulas. Borre antes los ejemplos de cada hoja.",
    ),
    Label(
        "Its parts stand to the right, under built_circuit, and may differ from the green ones: "
        "build one set or the other. The formulas know nothing of power: for parts that bear it, "
        "add a column headed power before you fill. For a quarter wave of coax, clear VF and pass "
        "--line-type coax.",
        "Sus componentes van a la derecha, en built_circuit, y pueden diferir de los verdes: "
        "monte unos u otros. Las fórmulas ignoran la potencia: para que los componentes la "
        "soporten, añada antes una columna power. Para un cuarto de onda coaxial, borre VF y use "
        "--line-type coax.",
    ),
    Label(
        "Pads: 'in' is at the generator Rg, and 'out' at the load RL. o and h are the balanced pi "
        "and t: fit each series value twice, once in each wire. min-loss has no dB. A level-pad "
        "(loudspeaker L-pad) has its series arm first, shows RL to any source, and drops the "
        "level by dB; Rg may be blank.",
        "Atenuadores: la entrada está en el generador Rg, y la salida en la carga RL. o y h son "
        "pi y t equilibrados: monte cada valor en serie dos veces, una en cada hilo. min-loss no "
        "lleva dB. level-pad empieza por la rama en serie, presenta RL a cualquier fuente y baja "
        "el nivel en dB; Rg puede quedar en blanco.",
    ),
    Label(
        "Δ_L (delta L) is a relative change of the load, and Δ1 the change that it makes in the "
        "input impedance. Return loss is that of the worse port; of a level-pad, the input's.",
        "Δ_L (delta L) es un cambio relativo de la carga, y Δ1 el que produce en la impedancia de "
        "entrada. Las pérdidas de retorno son las del peor puerto; en level-pad, las de la "
        "entrada.",
    ),
    Label(
        "L sections: the load is RL + jXL. A and B are two solutions; build either. Quarter "
        "waves: velocity factors vary by maker, so cut long and trim.",
        "Secciones en L: la carga es RL + jXL. A y B son dos soluciones; monte una. Cuartos de "
        "onda: el factor de velocidad varía según el fabricante; corte de más y ajuste.",
    ),
    Label(
        "The + above a sheet's last column opens the steps of its calculation.",
        "El + sobre la última columna de una hoja abre los pasos de su cálculo.",
    ),
)
