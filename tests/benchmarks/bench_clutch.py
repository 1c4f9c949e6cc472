"""A whole build of each clutch against the import of CadQuery, and its peak memory."""

from measure import EXAMPLES, build, cadquery_import, report

if __name__ == "__main__":
    for name in ("ball-clutch", "ball-clutch-paper", "ball-clutch-overload"):
        cost = build(EXAMPLES / f"{name}.toml")
        report(f"{name}: build / import cadquery", cost.seconds / cadquery_import(), at_most=4)
        report(f"{name}: peak memory, MB", cost.megabytes, at_most=1500)
