"""Whole jobs, each in a fresh process: long files, frontiers and a study."""

import csv
import tempfile
from fractions import Fraction
from pathlib import Path

from openpyxl import Workbook

from awns_opt import write_instance
from benchmarks.harness import Setup, draw, duration, measure, table
from benchmarks.workers import in_a_fresh_process


def _csv_rows(path: Path | str) -> list[list[str]]:
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def long_files(folder: Path, items: int) -> dict[str, dict[str, str]]:
    """Write one `house` instance in several forms. For each, the arguments of the job `solve_file`."""
    instance = draw("house", items, 0)
    write_instance(instance, folder / "house.json")
    write_instance(instance.with_budget(None), folder / "house.csv")
    rows = _csv_rows(folder / "house.csv")

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append([int(text) if text.isdigit() else text for text in row])
    book.save(folder / "house.xlsx")

    with (folder / "cents.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [f"${int(text) / 100:,.2f}" if text.isdigit() else text for text in row] for row in rows
        )

    def arguments(name: str, budget: Fraction) -> dict[str, str]:
        return {"path": str(folder / name), "budget": str(budget)}

    files = {suffix: arguments(f"house{suffix}", instance.budget) for suffix in (".csv", ".json", ".xlsx")}
    return files | {".csv with cents": arguments("cents.csv", instance.budget / 100)}


def from_a_file(setup: Setup) -> str:
    rows = []
    for items in (10_000, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            for kind, arguments in long_files(Path(folder), items).items():
                whole = in_a_fresh_process("solve_file", **arguments)
                reading = min(in_a_fresh_process("read_file", **arguments).seconds for _ in range(2))
                ratio = ""
                if kind.startswith(".csv"):
                    bare = measure(
                        lambda _, path=arguments["path"]: len(_csv_rows(path)), draw("house", 2, 0)
                    )
                    ratio = f"{reading / bare.seconds:.1f}"
                memory = f"{whole.megabytes:.0f} MB"
                rows.append([f"{items:,}", kind, duration(whole.seconds), memory, duration(reading), ratio])
    return table(
        ["Items", "File", "To the answer", "Peak memory", "Reading alone", "Reading / `csv.reader`"], rows
    )


def frontiers(setup: Setup) -> str:
    rows = []
    for problem in ("d", "rho", "nash", "maximin"):
        arguments = {"instance": draw("house", 200, 0).to_dict(), "problem": problem}
        whole = in_a_fresh_process("frontier", **arguments)
        costs = [cost for cost, _ in whole.result]
        apart = in_a_fresh_process("solve_each_budget", budgets=costs, **arguments)
        if apart.result != whole.result:
            raise SystemExit(f"the frontier of {problem} differs from the solves of its points")
        times = duration(apart.seconds), duration(whole.seconds), f"{apart.seconds / whole.seconds:.1f}"
        rows.append([problem, f"{len(costs):,}", *times])
    return table(["Problem", "Points", "A solve for each point", "`frontier`", "Ratio"], rows)


def full_study(setup: Setup) -> str:
    rows = []
    for problems, count, with_baseline in (
        ("rho", 500, True),
        ("rho", 5000, False),
        ("rho nash", 1000, True),
    ):
        flags = ["--count", str(count), *(f"--problem={problem}" for problem in problems.split())]
        swept = in_a_fresh_process("study", flags=flags)
        baseline = ["", ""]
        if with_baseline:
            apart = in_a_fresh_process("study", flags=[*flags, "--method", "knapsack"])
            if apart.result["rho"] != swept.result["rho"]:
                raise SystemExit("the sweep and the single solves give different optima")
            baseline = [duration(apart.seconds), f"{apart.seconds / swept.seconds:.1f}"]
        rows.append(
            [
                problems.replace(" ", ", "),
                f"{count:,}",
                f"{len(swept.result['rho']):,}",
                duration(swept.seconds),
                *baseline,
            ]
        )
    return table(["Problems", "Instances", "Rows", "`awns study`", "A solve for each budget", "Ratio"], rows)
