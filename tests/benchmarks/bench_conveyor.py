"""A whole build of the jointed conveyor against the import of CadQuery, and against a route ten times as long."""

import json
import tempfile
import tomllib
from pathlib import Path

from measure import EXAMPLES, build, cadquery_import, report


def ten_times_as_long(design):
    """The same duty and shape. Its screw and its drive come out stronger, and it has many more stands."""
    route = [{key: value * (1 if key == "angle" else 10) for key, value in leg.items()} for leg in design["route"]]
    return design | {"route": route}


if __name__ == "__main__":
    example = EXAMPLES / "conveyor.toml"
    cost = build(example, repeat=2)
    report("conveyor: build / import cadquery", cost.seconds / cadquery_import(), at_most=10)
    report("conveyor: peak memory, MB", cost.megabytes, at_most=2000)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "long.json")
        path.write_text(json.dumps(ten_times_as_long(tomllib.loads(example.read_text(encoding="utf-8")))))
        longer = build(path, repeat=1)
    report("conveyor, ten times as long: build / that of the conveyor", longer.seconds / cost.seconds, at_most=3)
    report("conveyor, ten times as long: peak memory, MB", longer.megabytes, at_most=2000)

    wound = build(EXAMPLES / "conveyor-wound.toml", repeat=1)
    report("conveyor-wound: build / import cadquery", wound.seconds / cadquery_import())
    report("conveyor-wound: peak memory, MB", wound.megabytes)
