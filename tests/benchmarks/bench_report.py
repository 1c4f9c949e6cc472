"""What report.html adds to a whole build of each kind, and its size."""

import sys
import tempfile
from pathlib import Path

from measure import EXAMPLES, SHAFTWRIGHT, build, command, report

KINDS = ("spring", "ball-clutch", "jointed-shaft", "grooved-shaft", "wound-shaft", "nested-shafts")

if __name__ == "__main__":
    for name in sys.argv[1:] or (*KINDS, *sorted(each.stem for each in EXAMPLES.glob("conveyor*.toml"))):
        design = EXAMPLES / f"{name}.toml"
        with tempfile.TemporaryDirectory() as folder:
            whole = command(*SHAFTWRIGHT, "build", design, "-o", folder, repeat=2)
            megabytes = Path(folder, "report.html").stat().st_size / 1e6
        without = build(design, "--no-report", repeat=2)
        report(f"{name}: build / build --no-report", whole.seconds / without.seconds, at_most=4 / 3)
        report(f"{name}: report.html, MB", megabytes, at_most=15)
