"""A thousand size-only rows, and builds with two workers against one: `bench_batch.py [ROWS [BUILDS]]`."""

import sys
import tempfile
from pathlib import Path

from measure import EXAMPLES, ON_CPU, SHAFTWRIGHT, cadquery_import, command, report


def batch(folder, rows, *options):
    """The seconds for a table of clutches, whose torques all differ and run evenly from 5 to 200 N*m."""
    table = Path(folder, "table.csv")
    table.write_text("torque\n" + "".join(f"{5 + 195 * row / (rows - 1):.4f}\n" for row in range(rows)))
    design = EXAMPLES / "ball-clutch.toml"
    return command(*SHAFTWRIGHT, "batch", design, table, "-o", Path(folder, "out"), *options, repeat=1).seconds


def main(rows=1000, builds=20):
    with tempfile.TemporaryDirectory() as folder:
        first, again = (batch(folder, rows, "--size-only") for _ in range(2))
    report(f"{rows} size-only clutch rows / import cadquery", first / cadquery_import(), at_most=5)
    report("the same again, with every row skipped / import cadquery", again / cadquery_import())

    seconds = {}
    for workers in (1, 2):
        with tempfile.TemporaryDirectory() as folder:
            seconds[workers] = batch(folder, builds, "--workers", workers)
    report(f"{builds} clutch builds, one worker / import cadquery", seconds[1] / cadquery_import())
    if ON_CPU:
        report(f"{builds} clutch builds: processor time, two workers / one", seconds[2] / seconds[1])
    else:
        report(f"{builds} clutch builds: speed, two workers / one", seconds[1] / seconds[2], at_least=1.6)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
