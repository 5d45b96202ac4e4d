"""Whole jobs, each in a fresh process, by the release and by this checkout: files, frontiers and a study."""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from awns_opt import Instance, write_instance
from benchmarks.harness import ROOT, Measured, Setup, draw, duration, measure, table
from benchmarks.release import RELEASE, released_package

_SCRIPT = """
import json, re, time, warnings
from awns_opt import *
from awns_opt.cli import main
warnings.simplefilter("ignore")
start = time.perf_counter()
result = {}
seconds = time.perf_counter() - start
# getrusage would count the memory of the process that started this one.
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
print(json.dumps([result, seconds, peak], default=str))
"""


def _run(package: Path | str, expression: str) -> Measured:
    command = [sys.executable, "-P", "-c", _SCRIPT.format(expression)]
    environment = os.environ | {"PYTHONPATH": str(package)}
    done = subprocess.run(command, check=True, capture_output=True, text=True, env=environment)
    return Measured(*json.loads(done.stdout.splitlines()[-1]))


def _both(release: str, expression: str) -> tuple[Measured, Measured]:
    then, now = _run(release, expression), _run(ROOT, expression)
    if then.result != now.result:
        raise SystemExit(f"the versions disagree on {expression}")
    return then, now


def _compared(then: Measured, now: Measured) -> list[str]:
    return [duration(then.seconds), duration(now.seconds), f"{then.seconds / now.seconds:.1f}"]


def _csv_rows(path: Path) -> list[list[str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def _write(path: Path, instance: Instance) -> None:
    if path.suffix != ".xlsx":
        write_instance(instance if path.suffix == ".json" else instance.with_budget(None), path)
        return
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in _csv_rows(path.with_suffix(".csv")):
        sheet.append([int(text) if text.isdigit() else text for text in row])
    book.save(path)


def _with_cents(release: str, path: Path, instance: Instance) -> list[str]:
    """The same numbers as cents, each with a dollar sign."""
    rows = [
        [f"${int(text) / 100:,.2f}" if text.isdigit() else text for text in row] for row in _csv_rows(path)
    ]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    read = f"read_instance({str(path)!r}, budget='{instance.budget / 100}')"
    then, now = _both(release, f"solve({read}).rank")
    memory, reading = f"{then.megabytes:.0f} / {now.megabytes:.0f} MB", _run(ROOT, f"len({read}.items)")
    return [
        f"{len(instance.items):,}",
        ".csv with cents",
        *_compared(then, now),
        memory,
        duration(reading.seconds),
        "",
    ]


def from_a_file(setup: Setup) -> str:
    rows = []
    with released_package() as release, tempfile.TemporaryDirectory() as folder:
        for items in (10_000, 100_000):
            instance = draw("house", items, 0)
            for suffix in (".csv", ".json", ".xlsx"):
                _write(path := Path(folder, f"house{suffix}"), instance)
                read = f"read_instance({str(path)!r}, budget={instance.budget})"
                then, now = _both(release, f"solve({read}).rank")
                reading = min(_run(ROOT, f"len({read}.items)").seconds for _ in range(2))
                bare = (
                    measure(lambda _, path=path: len(_csv_rows(path)), draw("house", 2, 0))
                    if suffix == ".csv"
                    else None
                )
                rows.append(
                    [
                        f"{items:,}",
                        suffix,
                        *_compared(then, now),
                        f"{then.megabytes:.0f} / {now.megabytes:.0f} MB",
                        duration(reading),
                        f"{reading / bare.seconds:.1f}" if bare else "",
                    ]
                )
        rows.append(_with_cents(release, Path(folder, "house.csv"), instance))
    header = ["Items", "File", RELEASE, "Now", f"{RELEASE} / now", "Memory: then / now", "Reading alone"]
    return table([*header, "Reading / `csv.reader`"], rows)


def frontiers(setup: Setup) -> str:
    rows = []
    with released_package() as release, tempfile.TemporaryDirectory() as folder:
        write_instance(draw("house", 200, 0), path := Path(folder, "house.json"))
        for problem in ("d", "rho", "nash"):
            points = f"frontier(read_instance({str(path)!r}), {problem!r})"
            then, now = _both(release, f"[point.rank for point in {points}]")
            rows.append([problem, f"{len(now.result):,}", *_compared(then, now)])
    return table(["Problem", "Points", RELEASE, "Now", f"{RELEASE} / now"], rows)


def full_study(setup: Setup) -> str:
    rows = []
    with released_package() as release:
        for count in (500, 5000):
            runs, results = [], []
            for package in (release, ROOT):
                with tempfile.TemporaryDirectory() as folder:
                    runs.append(_run(package, f"main({['study', '--count', str(count), '-o', folder]})"))
                    results.append(_csv_rows(Path(folder, "results.csv")))
            if any(new[: len(old)] != old for old, new in zip(*results, strict=True)):
                raise SystemExit("the versions give different rows")
            rows.append([f"{count:,}", f"{len(results[1]) - 1:,}", *_compared(*runs)])
    return table(["Instances", "Rows", RELEASE, "Now", f"{RELEASE} / now"], rows)
