"""This checkout against the latest release, taking turns on the same instances."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks.harness import ROOT, Setup, cap_for, draw, duration, table

RELEASE = "1af1080"
RELEASED_PROBLEMS = ("d", "rho", "d-c", "rho-c", "nash")
CASES = {
    "auto": {
        "points": (10, 40, 200, 1000, 10_000),
        "house": (15, 40, 200, 1000, 10_000),
        "no-revenue": (15, 24),
        "ties": (40,),
        "partition": (40,),
    },
    "cpsat": {"points": (10, 40, 200), "house": (15, 40, 200)},
    "milp": {"points": (10, 40), "house": (15, 40)},
}
_REPEAT_SECONDS = 0.3
_MOST_REPEATS = 9


class Stopwatch:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def time(self, arguments: dict[str, Any], options: dict[str, Any]) -> tuple[float, list[str] | None]:
        """The seconds, and the rank if it was proved."""
        print(json.dumps([arguments, options], default=str), file=self._process.stdin, flush=True)
        return tuple(json.loads(self._process.stdout.readline()))


@contextmanager
def _stopwatch(package_root: Path | str) -> Iterator[Stopwatch]:
    command = [sys.executable, "-P", ROOT / "benchmarks" / "stopwatch.py"]
    environment = os.environ | {"PYTHONPATH": str(package_root)}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        watch = Stopwatch(process)
        for method in ("knapsack", "cpsat", "milp"):
            watch.time(draw("house", 6, 0).to_dict(), {"method": method})
        yield watch


@contextmanager
def released_package() -> Iterator[str]:
    """A folder that has the release's package."""
    archive = subprocess.run(
        ["git", "archive", RELEASE, "awns_opt"], cwd=ROOT, check=True, capture_output=True
    )
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        yield folder


@contextmanager
def both_versions() -> Iterator[tuple[Stopwatch, Stopwatch]]:
    """The release and this checkout, each in a process that has loaded its solvers."""
    with released_package() as folder, _stopwatch(folder) as released, _stopwatch(ROOT) as current:
        yield released, current


def race(
    watches: tuple[Stopwatch, ...], arguments: dict[str, Any], options: dict[str, Any]
) -> list[tuple[float, bool]]:
    """For each, its least time and whether it proved the rank."""
    rounds = []
    while (
        len(rounds) < _MOST_REPEATS
        and sum(seconds for runs in rounds for seconds, _ in runs) < _REPEAT_SECONDS
    ):
        rounds.append([watch.time(arguments, options) for watch in watches])
    if len({tuple(rank) for runs in rounds for _, rank in runs if rank is not None}) > 1:
        raise SystemExit(f"the versions disagree on {options} for {arguments}")
    return [
        (min(seconds for seconds, _ in runs), runs[0][1] is not None) for runs in zip(*rounds, strict=True)
    ]


def against_the_release(setup: Setup, cases: dict[str, dict[str, tuple[int, ...]]] = CASES) -> str:
    rows = []
    with both_versions() as watches:
        for method, families in cases.items():
            every_race = []
            for family, sizes in families.items():
                for items in sizes:
                    races = []
                    for problem, seed in product(RELEASED_PROBLEMS, setup.seeds):
                        instance = draw(family, items, seed)
                        options = {"problem": problem, "method": method, "time_limit": setup.limit}
                        races.append(race(watches, instance.to_dict(), options | cap_for(instance, problem)))
                    rows.append([method, family, f"{items:,}", *_compared(races)])
                    every_race += races
            rows.append([f"**{method}**", "all", "", *_compared(every_race)])
    return table(
        ["Method", "Family", "Items", RELEASE, "Now", f"Now / {RELEASE}", "Unsolved: then / now"], rows
    )


def _compared(races: list[list[tuple[float, bool]]]) -> list[str]:
    versions = list(zip(*races, strict=True))
    then, now = (geometric_mean(seconds for seconds, _ in runs) for runs in versions)
    unsolved = " / ".join(str(sum(not proved for _, proved in runs)) for runs in versions)
    return [duration(then), duration(now), f"{now / then:.2f}", unsolved]
