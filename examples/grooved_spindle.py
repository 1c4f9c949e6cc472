"""Ball grooves in a spindle of your own, and what they leave of its strength in bending."""

import cadquery as cq

import shaftwright.plugins.cadquery  # noqa: F401

diameter = 25.0  # mm
depth = 4.0

blank = cq.Workplane().circle(diameter / 2).extrude(120).faces(">Z").workplane().circle(8).extrude(25)
middle = blank.copyWorkplane(cq.Workplane(origin=(0, 0, 60)))
result = middle.ballGrooves(groove_radius=4, groove_depth=depth, groove_length=60)
print(f"Least section modulus: {result.sectionProperties().min_section_modulus:.0f} mm^3")

# CQ-editor and CQGI supply show_object. Plain Python does not.
if "show_object" in globals():
    show_object(result, options={"name": "grooved_spindle"})  # noqa: F821
else:
    result.export("grooved_spindle.step")
