"""The coil of bench_wound.py against plain CadQuery, from dimensions to STEP and STL at the same chord tolerance.

    python tests/benchmarks/bench_wound_sweep.py

One process runs `makeHelix`, `sweep`, `exportStep` and `exportStl` for two coils of 100 turns, once. The first coil's
time, without the import, is held against the least of seven of ours. The whole process is held against `shaftwright
build` of the same two coils, which also makes the fittings, verifies, and writes the assembly and the report.
"""

import sys
import tempfile
from pathlib import Path

from bench_wound import ANGLE, DIAMETER, LEAD, OUTER_DIAMETER, TOLERANCE, TURNS, WIRE, ours, two_coils
from measure import build, clock, command, report, seconds

PLAIN_SCRIPT = f"""
import pathlib, sys, time
import cadquery as cq
for diameter in map(float, sys.argv[2:]):
    start, left = time.{clock.__name__}(), diameter > {DIAMETER}
    path = cq.Wire.makeHelix({LEAD}, {LEAD * TURNS}, diameter / 2, lefthand=left)
    section = cq.Workplane(cq.Plane(path.startPoint(), normal=path.tangentAt(0))).circle({WIRE / 2})
    coil = section.sweep(cq.Workplane(obj=path), isFrenet=True).val()
    coil.exportStep(f"{{sys.argv[1]}}/{{diameter}}.step")
    coil.exportStl(f"{{sys.argv[1]}}/{{diameter}}.stl", {TOLERANCE}, {ANGLE}, relative=False)
    pathlib.Path(sys.argv[1], f"{{diameter}}.seconds").write_text(str(time.{clock.__name__}() - start))
"""


def against_plain(folder):
    script = command(sys.executable, "-c", PLAIN_SCRIPT, folder, DIAMETER, OUTER_DIAMETER, repeat=1).seconds
    sweep = float((folder / f"{DIAMETER}.seconds").read_text())
    report("100 turns: plain sweep / ours", sweep / seconds(lambda: ours(folder), repeat=7), at_least=100)
    own = build(two_coils(folder, TURNS), repeat=2).seconds
    report("two coils: seconds of build, with verification and report", own)
    report("two coils: plain script / build", script / own, at_least=10)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        against_plain(Path(scratch))
