"""The load that is really connected, found from what the network's input reads."""

import numpy as np

from zsheet.core.rows import set_complex
from zsheet.design.builds import Build
from zsheet.messages import results as messages
from zsheet.network.analysis import Circuit
from zsheet_schemas import design as inputs
from zsheet_schemas import design_results as results

# A resistance that is negative by less than this share of the nominal load is a short.
_ROUNDING = 1e-3


def write_found_load(build: Build) -> None:
    """Write the load behind `Zin measured` or `delta1 measured`, ideal and as built."""
    has_reading = build.batch.rows.has(inputs.ZIN_MEASURED, inputs.DELTA1_MEASURED)
    if not has_reading.any():
        return
    build = build.where(has_reading)
    batch = build.batch
    rows = batch.rows
    nominal = batch.bench.zl
    has_zin = rows.has(inputs.ZIN_MEASURED)
    has_both = has_zin & rows.has(inputs.DELTA1_MEASURED)
    rows.report(has_both, inputs.DELTA1_MEASURED, messages.TWO_READINGS)
    loads = []
    for network in (batch.ideal, build.network):
        chain = Circuit(network, batch.bench.design_hz).two_port()
        by_change = chain.input_impedance(nominal) * (1 + rows[inputs.DELTA1_MEASURED])
        loads.append(chain.load_showing(rows.get(inputs.ZIN_MEASURED, by_change)))
    ideal, built = loads
    set_complex(rows, results.FOUND_LOAD, ideal)
    set_complex(rows, results.FOUND_DELTA_L, ideal / nominal - 1)
    set_complex(rows, results.BUILT_FOUND_LOAD, built)

    is_active = np.minimum(ideal.real, built.real) < -_ROUNDING * np.abs(nominal)
    rows.report(~is_active, None, messages.FOUND_LOAD(ideal=ideal, built=built))
    message = messages.FOUND_LOAD_NEGATIVE(ideal=ideal, built=built)
    rows.report(is_active & has_zin, inputs.ZIN_MEASURED, message)
    rows.report(is_active & ~has_zin, inputs.DELTA1_MEASURED, message)
