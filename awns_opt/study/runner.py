"""Running a study, into a folder or as a stream of rows."""

import csv
import json
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Any

from awns_opt.core.errors import require_callback, warn
from awns_opt.core.files import PathLike, as_path, require_writable, write_text
from awns_opt.study.folder import NOTES, PROGRESS, RESULTS, Study, append, claimed, open_study
from awns_opt.study.pools import check_workers, run_in_order
from awns_opt.study.rows import Row, typed_rows
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Sources, list_files
from awns_opt.study.worker import Output

Files = PathLike | Iterable[PathLike]

_SECONDS_BETWEEN_SAVES = 0.25
_SUMMARY = "summary.json"


def run_study(
    files: Files = (),
    *,
    out: PathLike,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> Study:
    """Run or resume a study of files and folders, or of generated instances if there are none.

    `options` are those of the command: `problems`, `methods`, `plans`, `epsilon`, `max_d`, `max_rho`,
    `budgets`, `modes`, `items`, `all_pairs`, `seed`, `count`, `cultures`, `time_limit`,
    `pareto_optimal`, `prune`, `money_rates` and `entitlements`. `progress` is called with the instances
    done and their total.
    """
    folder = as_path(out)
    require_callback(progress, "progress")
    check_workers(jobs, scheduler)
    listed = list_files(files, folder)
    settings = Settings.read(generated=not listed, **options)
    sources = Sources(listed, settings)
    origin = {
        "source": "files" if listed else "generated",
        "instances": len(sources),
        "inputs": sources.fingerprint(),
    }
    with claimed(folder, settings.to_dict() | origin) as study:
        for name in (_SUMMARY,) if study.complete else (_SUMMARY, RESULTS, NOTES, PROGRESS):
            require_writable(folder / name)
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
    files: Files = (), *, jobs: int | None = None, scheduler: str | None = None, **options: Any
) -> Iterator[Row]:
    """The rows of a study without a folder. Files that give no rows are reported as warnings.

    >>> len(list(study_rows(count=1, items=4, jobs=1)))
    66
    """
    check_workers(jobs, scheduler)
    listed = list_files(files, None)
    settings = Settings.read(generated=not listed, **options)
    sources = Sources(listed, settings)

    def rows() -> Iterator[Row]:
        for output in run_in_order(sources.starting_at(0), len(sources), settings, jobs, scheduler):
            for note in csv.reader(output.notes.splitlines()):
                warn(": ".join(note))
            yield from typed_rows(csv.reader(output.results.splitlines()))

    return rows()


def _batches(outputs: Iterator[Output]) -> Iterator[list[Output]]:
    batch, saved = [], time.monotonic()
    for output in outputs:
        batch.append(output)
        if time.monotonic() - saved > _SECONDS_BETWEEN_SAVES:
            yield batch
            batch, saved = [], time.monotonic()
    if batch:
        yield batch
