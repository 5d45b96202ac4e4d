"""The CP-SAT and MILP models against those of the release, on long lines and with ties broken."""

from benchmarks.harness import Setup
from benchmarks.release import against_the_release

GRID = dict.fromkeys(("points", "house"), (40, 200, 1000))


def race_the_models(setup: Setup) -> str:
    return against_the_release(setup, {"cpsat": GRID, "milp": GRID})
