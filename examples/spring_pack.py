"""A ring of springs on a plate, each sized for its share of the load."""

import cadquery as cq

import shaftwright.plugins.cadquery  # noqa: F401

load = 1200.0  # N, on all the springs
count = 4
travel = 15.0  # mm

plate = cq.Workplane().circle(70).extrude(6)
springs = (
    plate.faces(">Z")
    .workplane()
    .polarArray(48, 0, 360, count)
    .spring(force=load / count, travel=travel, max_outer_diameter=30)
)
result = plate.add(springs)

# CQ-editor and CQGI supply show_object. Plain Python does not.
if "show_object" in globals():
    show_object(result, options={"name": "spring_pack"})  # noqa: F821
else:
    result.export("spring_pack.step")
