"""Runs every benchmark, or those named: `python3 run.py bench clutch wound`."""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent

if __name__ == "__main__":
    scripts = [HERE / f"bench_{name}.py" for name in sys.argv[1:]] or sorted(HERE.glob("bench_*.py"))
    sys.exit(max(subprocess.call([sys.executable, script]) for script in scripts))
