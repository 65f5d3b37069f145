"""The load that is really connected, found from what the network's input reads."""

import numpy as np

from zsheet.core.rows import set_complex
from zsheet.design.builds import Build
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
    message = "is unused: the row has Zin measured too; keep one"
    has_zin = rows.has(inputs.ZIN_MEASURED)
    rows.warn(has_zin & rows.has(inputs.DELTA1_MEASURED), inputs.DELTA1_MEASURED, message)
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
    found = "the reading means a load of {ideal:Ω} behind the ideal network, and {built:Ω} as built"
    rows.note(~is_active, found, ideal=ideal, built=built)
    message = found + (
        "; a negative resistance means a wrong reading, or a loss so high that the pad's own error "
        "hides the load. For a pad of your own, give its values in circuit"
    )
    for column, is_its in ((inputs.ZIN_MEASURED, has_zin), (inputs.DELTA1_MEASURED, ~has_zin)):
        rows.warn(is_active & is_its, column, message, ideal=ideal, built=built)
