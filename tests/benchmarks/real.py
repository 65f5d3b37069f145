"""L sections rebuilt from the makers' models, and what real parts cost in time.

python tests/benchmarks/real.py needs Coilcraft's 0402CS files: see `real_study.py`.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from speed import seconds

import zsheet
from real_study import FAMILIES, in_makers_parts, random_loads

print("| frequency | ideal values reach 20 dB | ok | ok, below 14 dB | real parts reach it |")
for hertz in (433e6, 915e6, 2.44e9):
    loads = random_loads(0, 1000, hertz)
    ideal = zsheet.run(loads, package="0402")
    ideal_db, _ = in_makers_parts(ideal)
    real_db, _ = in_makers_parts(zsheet.run(loads, **FAMILIES))
    is_ok = ideal["design"].row_status == "ok"
    shares = (ideal_db >= 20, is_ok, is_ok & (ideal_db < 14), real_db >= 20)
    cells = " | ".join(f"{100 * each.mean():.1f} %" for each in shares)
    print(f"| {hertz / 1e6:g} MHz | {cells} |")

for size in (200, 20_000):
    loads = random_loads(0, size, 915e6)
    ideal_s = seconds(lambda loads=loads: zsheet.run(loads))
    real_s = seconds(lambda loads=loads: zsheet.run(loads, **FAMILIES))
    times = f"{real_s:.2f} against {ideal_s:.2f} s"
    print(f"{size:,} rows: {real_s / ideal_s:.1f} times as long ({times})")
