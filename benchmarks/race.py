"""Race this checkout against any git revision: `python -m benchmarks.race main`.

The two take turns on the same jobs, and must give the same ranks, proofs and study rows. The results are
for judging a change, and are not published.
"""

import io
import subprocess
import tarfile
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import click

from awns_opt import InputWarning
from awns_opt.core.problems import PROBLEMS
from benchmarks.harness import ROOT, cap_for, draw, duration, table
from benchmarks.whole_runs import long_files
from benchmarks.workers import RefusedJobError, Worker, worker

# By method and family, and then by generator: the numbers of items.
SOLVES = {
    ("auto", "aw"): {
        "points": (10, 200, 10_000),
        "house": (15, 200, 10_000),
        "no-revenue": (15, 24),
        "ties": (40,),
        "partition": (40,),
        "strong": (1000,),
        "mstr-valued": (200,),
    },
    ("auto", "cut"): {"points": (200,), "house": (200,)},
    ("auto", "any"): {"points": (10, 200), "house": (200,), "no-revenue": (15,)},
    ("cpsat", "aw"): {"points": (10, 200), "house": (15, 200)},
    ("milp", "aw"): {"points": (10, 40), "house": (15, 40)},
}
PROOFS = {"points": (12, 200, 10_000), "house": (12, 200, 10_000), "strong": (200,)}
STUDIES = (
    ["--count", "5000"],
    ["--count", "1000", "--problem", "rho", "--problem", "nash"],
    ["--count", "5", "--items", "4-9", "--method", "fptas-paper"],
)
_TIME_LIMIT = 8
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 9
_SECONDS_FOR_ROUNDS = 0.3


class Heat(NamedTuple):
    """One job for both. Heats with the same label share a row of the table."""

    label: str
    job: str
    arguments: dict[str, Any]


def _problem_heats(
    job: str, sizes: dict[str, tuple[int, ...]], seeds: range, **options: str
) -> Iterator[Heat]:
    for generator, counts in sizes.items():
        for items, problem, seed in product(counts, PROBLEMS, seeds):
            instance = draw(generator, items, seed)
            arguments = {"instance": instance.to_dict(), "problem": problem, "time_limit": _TIME_LIMIT}
            label = " ".join([job, *options.values(), generator, f"{items:,}"])
            yield Heat(label, job, arguments | options | cap_for(instance, problem))


def _solves(seeds: range, folder: Path) -> Iterator[Heat]:
    for (method, plans), sizes in SOLVES.items():
        yield from _problem_heats("solve", sizes, seeds, method=method, plans=plans)


def _proofs(seeds: range, folder: Path) -> Iterator[Heat]:
    return _problem_heats("prove", PROOFS, seeds)


def _frontiers(seeds: range, folder: Path) -> Iterator[Heat]:
    for problem, seed in product(("d", "rho", "nash"), seeds):
        arguments = {"instance": draw("house", 60, seed).to_dict(), "problem": problem}
        yield Heat(f"frontier {problem}", "frontier", arguments)


def _files(seeds: range, folder: Path) -> Iterator[Heat]:
    for kind, arguments in long_files(folder, 30_000).items():
        yield Heat(f"solve {kind}", "solve_file", arguments)


def _studies(seeds: range, folder: Path) -> Iterator[Heat]:
    for flags in STUDIES:
        yield Heat(" ".join(["study", *flags]), "study", {"flags": flags})


SECTIONS: dict[str, Callable[[range, Path], Iterator[Heat]]] = {
    "solves": _solves,
    "proofs": _proofs,
    "frontiers": _frontiers,
    "files": _files,
    "studies": _studies,
}


@contextmanager
def _package_at(revision: str) -> Iterator[Path]:
    """A folder that has the package as it was at this revision."""
    archive = subprocess.run(["git", "archive", revision, "awns_opt"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise click.BadParameter(archive.stderr.decode().strip(), param_hint="REVISION")
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)


def _agree(job: str, theirs: Any, ours: Any) -> bool:
    if job == "study":  # a later format has more columns
        return all(ours.get(name) == cells for name, cells in theirs.items())
    return theirs == ours


def _run(heat: Heat, theirs: Worker, ours: Worker) -> tuple[float, float, bool]:
    """The least time of each, and whether both finished, so that their results were compared."""
    their_times: list[float] = []
    our_times: list[float] = []
    compared = False
    while len(our_times) < _FEWEST_ROUNDS or (
        len(our_times) < _MOST_ROUNDS and sum(their_times + our_times) < _SECONDS_FOR_ROUNDS
    ):
        their_run = theirs.do(heat.job, **heat.arguments)
        try:
            our_run = ours.do(heat.job, **heat.arguments)
        except RefusedJobError as error:
            raise SystemExit(f"this checkout refuses {heat.label}: {error}") from None
        if their_run.result is not None and our_run.result is not None:
            compared = True
            if not _agree(heat.job, their_run.result, our_run.result):
                raise SystemExit(f"the two disagree on {heat.label}: {str(heat.arguments)[-200:]}")
        their_times.append(their_run.seconds)
        our_times.append(our_run.seconds)
    return min(their_times), min(our_times), compared


def _row(label: str, runs: list[tuple[float, float, bool]]) -> list[object]:
    their_times, our_times, compared = zip(*runs, strict=True)
    theirs, ours = geometric_mean(their_times), geometric_mean(our_times)
    return [
        label,
        duration(theirs),
        duration(ours),
        f"{ours / theirs:.2f}",
        f"{sum(compared)} of {len(runs)}",
    ]


@click.command()
@click.argument("revision")
@click.argument("sections", nargs=-1, type=click.Choice(SECTIONS))
@click.option("--seeds", default=2, show_default=True, help="Instances of each kind.")
def main(revision: str, sections: tuple[str, ...], seeds: int) -> None:
    """Run all sections, or those named. It stops with an error if the two disagree."""
    warnings.simplefilter("ignore", InputWarning)
    header = ["Job", revision, "This checkout", "Ratio", "Finished by both, and equal"]
    with _package_at(revision) as folder, worker(folder) as theirs, worker() as ours:
        for name in sections or SECTIONS:
            runs, refused = defaultdict(list), 0
            for heat in SECTIONS[name](range(seeds), folder):
                try:
                    run = _run(heat, theirs, ours)
                except RefusedJobError:
                    refused += 1
                else:
                    runs[heat.label].append(run)
            if runs:
                runs["**all**"] = [run for group in runs.values() for run in group]
            click.echo(f"## {name}\n\n{table(header, (_row(*group) for group in runs.items()))}\n")
            if refused:
                click.echo(f"{revision} cannot do {refused} of these jobs.\n")


if __name__ == "__main__":
    main()
