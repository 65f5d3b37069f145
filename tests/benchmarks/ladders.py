"""`lc-ladder` against scipy's differential evolution: python tests/benchmarks/ladders.py

Both search every order of up to three parts, for three resonant loads. The peer is run with new
seeds until it comes within 0.5 dB, at most five times.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from speed import seconds

import zsheet
from ladder_study import searched_return_loss_db

HERTZ = np.linspace(95e6, 105e6, 101)
JW = 2j * np.pi * HERTZ
LOADS = {
    "12R + 100nH + 20pF": 12 + JW * 100e-9 + 1 / (JW * 20e-12),
    "400R || 15pF": 1 / (1 / 400 + JW * 15e-12),
    "(8R + 150nH) || 12pF": 1 / (1 / (8 + JW * 150e-9) + JW * 12e-12),
}

rows = pd.DataFrame({"Rg": 50, "RL": list(LOADS), "f low": HERTZ[0], "f high": HERTZ[-1]})
options = {"network": "lc-ladder", "lc_series": "exact"}
found_db = zsheet.run(rows, **options)["design"].built_return_loss_db
ours_s = seconds(lambda: zsheet.run(rows, **options)) / len(rows)
print(f"zsheet.run: {ours_s:.2f} s a row, for {found_db.round(1).tolist()} dB")
for vectorized in (False, True):
    start = time.perf_counter()
    reached = []
    for load, wanted_db in zip(LOADS.values(), found_db, strict=True):
        best_db = 0
        for seed in range(5):
            best_db = max(best_db, searched_return_loss_db(HERTZ, load, 3, seed, vectorized))
            if best_db > wanted_db - 0.5:
                break
        reached.append(round(float(best_db), 1))
    theirs_s = (time.perf_counter() - start) / len(rows)
    how = "vectorised" if vectorized else "as it comes"
    print(f"differential evolution, {how}: {theirs_s / ours_s:.0f} times as long, for {reached} dB")
