"""What a match's parts must bear away from the design frequency, at which they are rated."""

import numpy as np

from zsheet.core.arrays import pick
from zsheet.core.wording import first_that_applies
from zsheet.design.builds import Build
from zsheet.messages import results as messages
from zsheet.network.bench import band_points
from zsheet.network.elements import Kind
from zsheet.network.stress import stresses
from zsheet_schemas import design as inputs

_POINTS = 9
_NOTED_RISE = 1.1
# This doubles a part's heat, which uses up the usual derating.
_WARNED_RISE = 2**0.5


def check_stress_over_band(build: Build) -> None:
    """Name the part whose voltage or current rises most across the band, if that is by much."""
    batch = build.batch
    rows = batch.rows
    bench = batch.bench
    network = build.physical
    is_reactive = network.parts and not network.is_resistive
    if bench.band is None or not is_reactive or not rows.has(inputs.POWER).any():
        return
    power_w = rows[inputs.POWER]
    indices = list(network.parts)
    is_capacitor = np.array([[part.kind is Kind.C] for part in network.parts.values()])
    found = []
    for frequency_ratio in (np.ones(len(rows)), *band_points(bench.band, _POINTS)):
        amperes, volts = stresses(
            network, bench, bench.terminations(frequency_ratio)[1], power_w, frequency_ratio
        )
        found.append(np.where(is_capacitor, volts[indices], amperes[indices]))
    highest = np.max(found, axis=0)
    rises = np.nan_to_num(highest / found[0], posinf=0)
    which = rises.argmax(axis=0)
    rise = pick(rises, which)
    ref = np.array(network.refs(), dtype=object)[indices][which]
    value = pick(highest, which)
    most = first_that_applies(
        (is_capacitor[which, 0], messages.VOLTS(value=value)), (True, messages.AMPERES(value=value))
    )
    percent = 100 * (rise - 1)
    is_far = rise > _WARNED_RISE
    message = messages.HIGH_STRESS_OVER_BAND(ref=ref, most=most, percent=percent)
    rows.report(is_far, inputs.POWER, message)
    message = messages.STRESS_OVER_BAND(ref=ref, most=most, percent=percent)
    rows.report((rise > _NOTED_RISE) & ~is_far, None, message)
