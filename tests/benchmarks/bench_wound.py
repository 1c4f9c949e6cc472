"""The wound shaft's speed: against a plain CadQuery sweep, against OCCT's mesher, and as it grows.

    python tests/benchmarks/bench_wound.py [coil] [command] [growth] [metre]

Every route starts from the dimensions and ends with STEP and STL on disk, at the same absolute chord tolerance.
"""

import json
import math
import sys
import tempfile
import tracemalloc
from pathlib import Path

import cadquery as cq
from measure import EXAMPLES, build, cadquery_import, command, report, seconds

from shaftwright.calc.materials import material
from shaftwright.calc.wound_shaft.sizing import Layer
from shaftwright.geometry.meshing import mesh_of
from shaftwright.geometry.step import write_part_step
from shaftwright.geometry.stl import write_stl
from shaftwright.geometry.wound_shaft.axis import Axis
from shaftwright.geometry.wound_shaft.winding import Winding

TOLERANCE, WIRE, DIAMETER, LEAD, TURNS, GRIP = 0.01, 1.0, 10.0, 4.2, 100, 4.2
OUTER_DIAMETER = 12.2
# CadQuery's own angular tolerance of 0.1 rad would mesh finer than the chord asks, and take several times as long.
ANGLE = 0.5

PLAIN_SCRIPT = f"""
import sys
import cadquery as cq
for diameter in map(float, sys.argv[2:]):
    left = diameter > {DIAMETER}
    path = cq.Wire.makeHelix({LEAD}, {LEAD * TURNS}, diameter / 2, lefthand=left)
    section = cq.Workplane(cq.Plane(path.startPoint(), normal=path.tangentAt(0))).circle({WIRE / 2})
    coil = section.sweep(cq.Workplane(obj=path), isFrenet=True).val()
    coil.exportStep(f"{{sys.argv[1]}}/{{diameter}}.step")
    coil.exportStl(f"{{sys.argv[1]}}/{{diameter}}.stl", {TOLERANCE}, {ANGLE}, relative=False)
"""


def winding(turns=TURNS):
    layer = Layer(WIRE, DIAMETER, LEAD, 1, "right", 1, 0.0, math.inf, material("65Mn"))
    return Winding(1, layer, Axis(LEAD * turns - 2 * GRIP), GRIP)


def ours(folder, turns=TURNS):
    part = winding(turns).part(0)
    write_part_step(part, part.colour, folder / "ours.step")
    write_stl(mesh_of(part, TOLERANCE), folder / "ours.stl")


def plain(folder):
    sys.argv[1:] = [str(folder), str(DIAMETER)]
    exec(PLAIN_SCRIPT, {})


def kernel_meshed(folder, faces_per_turn, angle, turns=TURNS):
    """Our spline solid, but OCCT's mesher on every core."""
    solid = winding().tube(0).solid([each / faces_per_turn for each in range(turns * faces_per_turn + 1)])
    solid.exportStep(str(folder / "kernel.step"))
    solid.exportStl(str(folder / "kernel.stl"), TOLERANCE, angle, relative=False, parallel=True)


def kernel_meshed_once(folder, angle):
    """A shortcut that only a straight, plain coil allows: OCCT meshes one turn, and the STL holds loose copies of it."""
    tube = winding().tube(0)
    tube.solid(range(TURNS + 1)).exportStep(str(folder / "copied.step"))
    (turn,) = tube.faces([0, 1])
    copies = cq.Compound.makeCompound([turn.moved(z=LEAD * each) for each in range(TURNS)])
    copies.exportStl(str(folder / "copied.stl"), TOLERANCE, angle, relative=False)


def coil(folder):
    own = seconds(lambda: ours(folder), repeat=5)
    report("100 turns: our seconds", own)
    report("100 turns: plain sweep / ours", seconds(lambda: plain(folder), repeat=1) / own, at_least=100)

    # OCCT gets whichever layout of faces and angular tolerance it is quickest with, tried on three turns.
    settings = [(faces, angle) for faces in (1, 4, 8, 16) for angle in (ANGLE, 3.0)]
    best = min(settings, key=lambda each: seconds(lambda: kernel_meshed(folder, *each, turns=3), repeat=1))
    kernel = seconds(lambda: kernel_meshed(folder, *best), repeat=1)
    report(f"100 turns: OCCT's mesher ({best[0]} faces a turn, {best[1]} rad) / ours", kernel / own, at_least=10)
    copied = seconds(lambda: kernel_meshed_once(folder, best[1]))
    report("100 turns: OCCT's mesher on one turn, copied and not closed / ours", copied / own)

    part = winding().part(0)
    meshing = seconds(lambda: write_stl(mesh_of(part, TOLERANCE), folder / "ours.stl"), repeat=7)
    data = (folder / "ours.stl").read_bytes()
    writing = seconds(lambda: (folder / "bytes").write_bytes(data), repeat=7)
    report(f"mesh and STL / merely writing its {len(data) / 1e6:.1f} MB", meshing / writing)


def two_coils(folder, turns):
    layers = [
        {"wire_diameter": WIRE, "mean_diameter": each, "lead": LEAD, "starts": 1} for each in (DIAMETER, OUTER_DIAMETER)
    ]
    keys = {"torque": 0.002, "length": LEAD * turns - 2 * GRIP, "grip_length": GRIP, "casing": False, "layers": layers}
    design = folder / "two.json"
    design.write_text(json.dumps({"kind": "wound-shaft", **keys}))
    return design


def whole_command(folder):
    own = build(two_coils(folder, TURNS)).seconds
    script = command(sys.executable, "-c", PLAIN_SCRIPT, folder, DIAMETER, OUTER_DIAMETER, repeat=1).seconds
    report("two coils: seconds of build, with verification and report", own)
    report("two coils: plain script / build", script / own, at_least=10)


def growth(folder):
    def peak(turns):
        tracemalloc.start()
        ours(folder, turns)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    times = [seconds(lambda turns=turns: ours(folder, turns)) for turns in (TURNS, 10 * TURNS)]
    report("1000 turns / 100, to STEP and STL: time", times[1] / times[0], at_most=12)
    report("1000 turns / 100, to STEP and STL: memory of the arrays", peak(10 * TURNS) / peak(TURNS), at_most=12)
    short, long = (build(two_coils(folder, turns), repeat=1) for turns in (TURNS, 10 * TURNS))
    report("1000 turns / 100, whole build of two coils: time", long.seconds / short.seconds, at_most=12)
    report("1000 turns / 100, whole build of two coils: peak memory", long.megabytes / short.megabytes, at_most=12)


def metre(folder):
    cost = build(EXAMPLES / "wound-shaft-pairs.toml", "--set", "length=1000", "--set", "layer_count=4", repeat=1)
    report("1 m, four layers of pairs: build / import cadquery", cost.seconds / cadquery_import(), at_most=20)
    report("1 m, four layers of pairs: peak GB", cost.megabytes / 1000, at_most=3)


if __name__ == "__main__":
    groups = {"coil": coil, "command": whole_command, "growth": growth, "metre": metre}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or groups:
            groups[name](Path(scratch))
