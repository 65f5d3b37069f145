"""Up to which frequency a pad with parasitics holds its specification.

Well below any resonance, the change of its loss and that of |Γ|² both grow as the square of the
frequency. So each analysis says where the limits would be reached, and is repeated there.
"""

from dataclasses import replace

import numpy as np

from zsheet.core.arrays import Floats, RowIndex
from zsheet.core.formatting import round_up
from zsheet.network.analysis import Response, respond
from zsheet.network.bench import Bench
from zsheet.network.model import Network
from zsheet.network.specification import Specification

# Above this, a pad is no longer a few lumped parts.
HIGHEST_HZ = 10e9
_FIRST_HZ = 100e6
_STEPS = 3
_MOST_RISE_IN_A_STEP = 10.0
_DIGITS = 2
# How far, and how often, a frequency at which the pad turns out to miss is lowered.
_FALL = 0.9
_MOST_FALLS = 100


def usable_to_hz(network: Network, bench: Bench, limits: Specification, at_dc: Response) -> Floats:
    """Return the frequency, rounded down. `at_dc` is the response without parasitics: it holds."""

    def response_at(hertz: Floats, rows: RowIndex = slice(None)) -> Response:
        return respond(network.where(rows), replace(bench.where(rows), design_hz=hertz, band=None))

    dc_db = 10 * np.log10(at_dc.power_ratio)
    error_db = dc_db - limits.middle_db
    spare_reflected = 10 ** (-limits.return_loss_db / 10) - at_dc.reflected
    hertz = np.full(len(bench), _FIRST_HZ)
    for _ in range(_STEPS):
        response = response_at(hertz)
        change_db = 10 * np.log10(response.power_ratio) - dc_db
        spare_db = limits.half_width_db - error_db * np.sign(change_db)
        # The share of what there is to spare that this frequency uses.
        used = np.fmax(
            np.abs(change_db) / spare_db, (response.reflected - at_dc.reflected) / spare_reflected
        )
        factor = np.fmin(1 / np.sqrt(np.maximum(used, 0)), _MOST_RISE_IN_A_STEP)
        hertz = np.clip(hertz * factor, 1.0, HIGHEST_HZ)

    hertz = -round_up(-hertz, _DIGITS)
    missed = np.arange(len(bench))
    for _ in range(_MOST_FALLS):
        missed = missed[~limits.where(missed).holds(response_at(hertz[missed], missed))]
        if not len(missed):
            break
        hertz[missed] = -round_up(-_FALL * hertz[missed], _DIGITS)
    hertz[missed] = np.nan
    return np.asarray(hertz)
