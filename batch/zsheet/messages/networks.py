"""Messages of the designers: pads, switched attenuators, LC matches, lines and stubs."""

from zsheet.messages.message import error

# Any network.
VALUES_TOO_EXTREME = error(
    "values-too-extreme",
    "{network} cannot be computed accurately for values this extreme. "
    "Check the units, or use two stages.",
    "{network} no se puede calcular con precisión para valores tan extremos. "
    "Revise las unidades o use dos etapas.",
)
NO_SUCH_SOLUTION = error(
    "no-such-solution",
    "This row has only {count:# solution|# solutions}. Use {count:1|1 to #}, or leave it blank.",
    "Esta fila solo tiene {count:# solución|# soluciones}. Use {count:1|de 1 a #} o deje la celda "
    "vacía.",
)
CIRCUIT_SHORT_OR_OPEN = error(
    "circuit-short-or-open",
    "{column} is an exact short or open at this frequency. "
    "Change a value or the frequency a little.",
    "{column} es un cortocircuito o un circuito abierto exacto a esta frecuencia. "
    "Cambie un poco un valor o la frecuencia.",
)

# Matches of inductors and capacitors.
NO_LADDER_HELPS = error(
    "no-ladder-helps",
    "No inductor or capacitor improves this match. Use through.",
    "Ninguna bobina ni condensador mejora esta adaptación. Use through.",
)
