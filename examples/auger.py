"""A rigid auger: a flight on a tube."""

import cadquery as cq

import shaftwright.plugins.cadquery  # noqa: F401

diameter = 120.0  # mm
length = 400.0

tube = cq.Workplane().circle(17).circle(14).extrude(length)
flight = cq.Workplane(origin=(0, 0, 20)).augerFlight(
    flight_diameter=diameter, inner_diameter=34, flight_pitch=0.8 * diameter, flight_thickness=3, length=length - 40
)
result = tube.add(flight)

# CQ-editor and CQGI supply show_object. Plain Python does not.
if "show_object" in globals():
    show_object(result, options={"name": "auger"})  # noqa: F821
else:
    result.export("auger.step")
