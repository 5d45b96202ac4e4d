"""Running a study, into a folder or as a stream of rows."""

from __future__ import annotations

import csv
import json
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import TypeAlias, Unpack

from awns_opt.core.errors import require_callback, warn
from awns_opt.core.files import PathLike, as_path, require_writable, write_text
from awns_opt.core.inputs.arguments import MAX_ITEMS
from awns_opt.core.instance import Instance
from awns_opt.study.folder import NOTES, PROGRESS, RESULTS, Study, append, claimed, open_study
from awns_opt.study.inputs import keep_inputs
from awns_opt.study.pools import check_workers, run_in_order
from awns_opt.study.rows import Row, typed_rows
from awns_opt.study.settings import Settings, StudyOptions
from awns_opt.study.sources import Sources, are_given, list_inputs
from awns_opt.study.worker import InstanceLines

Files: TypeAlias = PathLike | Instance | Iterable[PathLike] | Iterable[Instance] | Mapping[str, Instance]
"""What to study: a file or a folder, or several; or an instance, several, or a dict of them by name."""

_SECONDS_BETWEEN_SAVES = 0.25
_SUMMARY = "summary.json"


def run_study(
    files: Files = (),
    *,
    out: PathLike,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Unpack[StudyOptions],
) -> Study:
    """Run the experiment of Section 6 of the paper into a folder, or resume it there.

    For each instance a pair of agents is sampled, costs and prices are derived from the values, and every
    mode and budget is solved. The defaults are the paper's.

    Parameters
    ----------
    files
        Files and folders of instances, each of which may have more than two agents; or `Instance` objects,
        in a list or in a dict by name. Without any, instances are generated.
    out
        The folder: a new one, or one that holds a study with the same options and files.
    jobs
        How many worker processes to use. The default is one for each core. The rows do not depend on it.
    scheduler
        The address of a Dask scheduler, to run on its workers instead.
    progress
        Called with the number of instances that are done, and their total.
    **options
        What to solve; see the other parameters.

    Other Parameters
    ----------------
    problems
        One problem or several. The default is `"rho"`.
    methods
        One method or several. The default is `"auto"`. A scheme passes over the problems that it does not
        take. A method may be a function of your own, which takes an `Instance` and returns a `Plan` or the
        names of the items to sell. Its rows carry its `__name__`. Where it raises or its plan is not
        feasible, that is a note.
    plans
        The family of plans. The default is `"aw"`.
    epsilon
        The error allowed to either scheme. The default is 0.1.
    max_d
        The largest d allowed, for the problem `"d-c"`.
    max_rho
        The largest rho allowed, for the problem `"rho-c"`.
    budgets
        Numbers, or a text of ranges `FIRST:LAST:STEP`. The default is `"0:1000:100"`.
    modes
        How costs and prices are derived, each as `COST/PRICE`. For example, `"avg/min"` takes the pair's mean
        value as the cost, and the lowest value of any agent as the price. `"given/given"` keeps an
        instance's own costs and prices. The default is the paper's six.
    items
        A number of items or a range; files of other sizes are skipped. The default is `"4-15"`, or
        every size for `Instance` objects.
    all_pairs
        Solve every pair of agents, and not a sampled one.
    seed
        For sampling and generating. The default is 42.
    count
        Without files, how many instances to generate. The default is 100.
    cultures
        Without files, which of `CULTURES` to draw from in turn. The default is the first five.
    time_limit
        Seconds for each solve.
    pareto_optimal
        Choose only among undominated plans.
    prune
        If false, `"fptas"` runs with no greedy start and no pruning.
    money_rates
        What one unit of price is worth to each of a pair; first to the agent who is listed first.
    entitlements
        The shares that the two of a pair are due, in the same order.

    Returns
    -------
    Study
        The finished folder.

    Raises
    ------
    InputError
        If an option is invalid, or the folder holds something else, is in use or cannot be written. A file
        that cannot be read or solved raises nothing: it is listed in `Study.notes`.
    SolverError
        If a worker dies. The same call then resumes the study.

    Examples
    --------
    >>> import tempfile
    >>> from awns_opt.study import run_study
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     study = run_study(out=folder, count=2, items=5, jobs=1)
    ...     study.complete, study.summary["solves"]
    (True, 132)
    """
    folder = as_path(out)
    require_callback(progress, "progress")
    check_workers(jobs, scheduler)
    sources = _sources(files, folder, options)
    settings = sources.settings
    origin = {
        "source": sources.kind,
        "instances": len(sources),
        "inputs": sources.fingerprint(),
    }
    with claimed(folder, settings.to_dict() | origin) as study:
        for name in (_SUMMARY,) if study.complete else (_SUMMARY, RESULTS, NOTES, PROGRESS):
            require_writable(folder / name)
        keep_inputs(sources, folder)
        if not study.complete:
            remaining = len(sources) - study.done
            with closing(
                run_in_order(sources.starting_at(study.done), remaining, settings, jobs, scheduler)
            ) as outputs:
                for done in append(study, _batches(outputs)):
                    if progress:
                        progress(done, len(sources))
        study = open_study(folder)
        write_text(folder / _SUMMARY, json.dumps(study.summary, indent=1) + "\n")
    return study


def study_rows(
    files: Files = (),
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Unpack[StudyOptions],
) -> Iterator[Row]:
    """Run a study with no folder, and yield its rows as they come.

    Parameters
    ----------
    files
        Files and folders of instances, each of which may have more than two agents; or `Instance` objects,
        in a list or in a dict by name. Without any, instances are generated.
    jobs
        How many worker processes to use. The default is one for each core. The rows do not depend on it.
    scheduler
        The address of a Dask scheduler, to run on its workers instead.
    **options
        What to solve, as for `run_study`.

    Returns
    -------
    Iterator[dict]
        A dict for each solve, with the columns of results.csv, so that `pandas.DataFrame(rows)` works.

    Raises
    ------
    InputError
        If an option is invalid.
    SolverError
        If a worker dies.

    Warns
    -----
    InputWarning
        For each line that a folder would have in notes.csv, such as a file that gives no rows.

    Examples
    --------
    >>> from awns_opt.study import study_rows
    >>> rows = study_rows(count=1, items=4, budgets=[0, 500], modes="avg/avg", jobs=1)
    >>> [(row["budget"], row["status"]) for row in rows]
    [(0.0, 'optimal'), (500.0, 'optimal')]
    """
    check_workers(jobs, scheduler)
    sources = _sources(files, None, options)
    settings = sources.settings

    def rows() -> Iterator[Row]:
        for output in run_in_order(sources.starting_at(0), len(sources), settings, jobs, scheduler):
            for note in csv.reader(output.notes.splitlines()):
                warn(": ".join(note))
            yield from typed_rows(csv.reader(output.results.splitlines()))

    return rows()


def _sources(files: Files, out: Path | None, options: StudyOptions) -> Sources:
    inputs = list_inputs(files, out)
    if are_given(inputs):
        options = {"items": (1, MAX_ITEMS), **options}
    return Sources(inputs, Settings.read(generated=not inputs, **options))


def _batches(outputs: Iterator[InstanceLines]) -> Iterator[list[InstanceLines]]:
    batch, saved = [], time.monotonic()
    for output in outputs:
        batch.append(output)
        if time.monotonic() - saved > _SECONDS_BETWEEN_SAVES:
            yield batch
            batch, saved = [], time.monotonic()
    if batch:
        yield batch
