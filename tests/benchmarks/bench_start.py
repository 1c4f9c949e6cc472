"""`size` from a cold start, against the import of CadQuery."""

from measure import EXAMPLES, SHAFTWRIGHT, cadquery_import, command, report

if __name__ == "__main__":
    for name in ("spring", "ball-clutch", "jointed-shaft", "grooved-shaft"):
        cost = command(*SHAFTWRIGHT, "size", EXAMPLES / f"{name}.toml", repeat=5)
        report(f"{name}: cold size / import cadquery", cost.seconds / cadquery_import(), at_most=1 / 3)
    report("--help / import cadquery", command(*SHAFTWRIGHT, "--help", repeat=5).seconds / cadquery_import())
