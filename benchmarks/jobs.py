"""Timed jobs, done by whichever awns_opt is on the path. `workers.py` runs this file as a process.

Each line of input names a job and its arguments, in JSON. Only public names are used, so that any revision
can do them.
"""

import contextlib
import csv
import io
import json
import re
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import awns_opt
from awns_opt.cli import main


class Timer:
    seconds = 0.0

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds += time.perf_counter() - start


def _rank(solution: Any) -> list[str] | None:
    return None if solution.stopped_by else [str(number) for number in solution.rank or ()]


def solve(timer: Timer, instance: dict[str, Any], **options: Any) -> Any:
    """The rank, or None if it was not proved."""
    dispute = awns_opt.Instance(**instance)
    with timer.running():
        return _rank(awns_opt.solve(dispute, **options))


def prove(timer: Timer, instance: dict[str, Any], **options: Any) -> Any:
    """The whole proof, which the solve has also checked."""
    dispute = awns_opt.Instance(**instance)
    with timer.running():
        return awns_opt.solve(dispute, prove=True, **options).proof


def frontier(timer: Timer, instance: dict[str, Any], problem: str) -> Any:
    """The cost and the rank of each point."""
    dispute = awns_opt.Instance(**instance)
    with timer.running():
        points = awns_opt.frontier(dispute, problem)
    return [[str(point.plan.cost), _rank(point)] for point in points]


def solve_each_budget(timer: Timer, instance: dict[str, Any], problem: str, budgets: list[str]) -> Any:
    """What `frontier` gives, from a solve for each of its costs."""
    dispute = awns_opt.Instance(**instance)
    with timer.running():
        return [[budget, _rank(awns_opt.solve(dispute.with_budget(budget), problem))] for budget in budgets]


def read_file(timer: Timer, path: str, budget: str) -> Any:
    """The number of items."""
    with timer.running():
        return len(awns_opt.read_instance(path, budget=budget).items)


def solve_file(timer: Timer, path: str, budget: str) -> Any:
    """The rank for rho."""
    with timer.running():
        return _rank(awns_opt.solve(awns_opt.read_instance(path, budget=budget)))


def study(timer: Timer, flags: list[str]) -> Any:
    """The columns of results.csv by name, after `awns study` with these flags."""
    with tempfile.TemporaryDirectory() as folder:
        with timer.running(), contextlib.redirect_stdout(io.StringIO()):
            main(["study", *flags, "-o", folder])
        with Path(folder, "results.csv").open(newline="", encoding="utf-8") as file:
            return {name: cells for name, *cells in zip(*csv.reader(file), strict=True)}


JOBS = {
    job.__name__: job for job in (solve, prove, frontier, solve_each_budget, read_file, solve_file, study)
}


def _peak_megabytes() -> float:
    # getrusage would count the memory of the process that started this one.
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        name, arguments = json.loads(line)
        timer = Timer()
        try:
            answer = {"result": JOBS[name](timer, **arguments)}
        except (awns_opt.InputError, TypeError) as error:  # an older revision lacks the problem or the option
            answer = {"refused": str(error)}
        print(json.dumps(answer | {"seconds": timer.seconds, "megabytes": _peak_megabytes()}), flush=True)
