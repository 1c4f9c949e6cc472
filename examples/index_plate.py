"""An index plate with a ring of conical ball seats."""

import cadquery as cq

import shaftwright.plugins.cadquery  # noqa: F401

positions = 8
ball_diameter = 10.0  # mm

plate = cq.Workplane().circle(40).circle(8).extrude(12)
result = (
    plate.faces(">Z")
    .workplane()
    .polarArray(28, 0, 360, positions)
    .ballSeat(ball_diameter=ball_diameter, seat_angle=40, seat_depth=0.4 * ball_diameter)
)

# CQ-editor and CQGI supply show_object. Plain Python does not.
if "show_object" in globals():
    show_object(result, options={"name": "index_plate"})  # noqa: F821
else:
    result.export("index_plate.step")
