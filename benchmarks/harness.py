"""Measuring one piece of work in a process of its own, and laying out the results."""

import gc
import importlib
import multiprocessing
import os
import pkgutil
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from awns_opt import Instance, Solution, solve, solvers
from awns_opt.core.problems import RANKINGS
from awns_opt.study import generate

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
_REPEAT_SECONDS = 0.15
_MOST_REPEATS = 7
_LONG_SECONDS = 0.5
"""The first run in a forked process also copies memory, so a shorter one is always repeated."""


@dataclass(frozen=True)
class Setup:
    seeds: range
    limit: float
    publish: bool


@dataclass(frozen=True)
class Measured:
    result: Any
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Answer:
    """`value` is that of the best plan found, if any."""

    value: Fraction | None
    proved: bool

    @classmethod
    def of(cls, solution: Solution) -> "Answer":
        return cls(solution.value, solution.stopped_by is None)


@cache
def _load_the_solvers() -> None:
    """`solve` imports each only when it needs it, which no measurement should include."""
    for module in pkgutil.walk_packages(solvers.__path__, f"{solvers.__name__}."):
        importlib.import_module(module.name)


def _needs_another_run(times: Sequence[float]) -> bool:
    return sum(times) < (_LONG_SECONDS if len(times) < 2 else _REPEAT_SECONDS) and len(times) < _MOST_REPEATS


def measure(work: Callable[[Instance], Any], instance: Instance) -> Measured:
    """The least time of a few runs, each on a fresh copy, and the peak memory of the whole process."""
    _load_the_solvers()
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        gc.freeze()  # Otherwise a collection would go through, and so copy, all that the parent holds.
        times: list[float] = []
        while _needs_another_run(times):
            fresh, start = Instance(**instance.to_dict()), time.perf_counter()
            result = work(fresh)
            times.append(time.perf_counter() - start)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
            2**20 if sys.platform == "darwin" else 2**10
        )
        sender.send(Measured(result, min(times), peak))

    process = context.Process(target=child)
    process.start()
    sender.close()
    measured: Measured = receiver.recv()
    process.join()
    return measured


def wall_time(*arguments: str | Path) -> float:
    # An installed package has its bytecode, so a checkout may write it too.
    environment, start = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}, time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, cwd=ROOT, env=environment)
    return time.perf_counter() - start


def solving(problem: str, **options: Any) -> Callable[[Instance], Answer]:
    return lambda instance: Answer.of(solve(instance, problem, **options))


def draw(generator: str, items: int, seed: int) -> Instance:
    return generate(generator, items=items, seed=seed).instance()


def real_instances() -> str | None:
    """The folder of Spliddit files, which have no licence that lets them ship here."""
    return os.environ.get("AWNS_SPLIDDIT_DIR")


def cap_for(instance: Instance, problem: str) -> dict[str, Fraction]:
    """For d-c and rho-c: halfway between selling nothing and the optimum, so that the cap binds."""
    if not problem.endswith("-c"):
        return {}

    def halfway(fresh: Instance) -> Fraction:
        best, unsold = (
            solve(each, problem[:-2], tie_break=False).value for each in (fresh, fresh.with_budget(0))
        )
        if best is None or unsold is None:
            return Fraction(1) if best is None else best
        return (best + unsold) / 2

    return {f"max_{problem[:-2]}": measure(halfway, instance).result}


def require_agreement(answers: Iterable[Answer], problem: str, case: object) -> None:
    """Proved answers must be equal, and no plan may beat one."""
    answers, sign = list(answers), RANKINGS[problem][0].sign
    proved = {answer.value for answer in answers if answer.proved}
    found = [answer.value for answer in answers if answer.value is not None]
    if len(proved) > 1 or any(
        best is None or sign * value < sign * best for best in proved for value in found
    ):
        raise SystemExit(f"the answers disagree on {case}: {answers}")


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
