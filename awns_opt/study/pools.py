"""Running a study's tasks here, on all cores, or on a Dask cluster, with the results in order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from itertools import islice

import cloudpickle

from awns_opt.api.budgets import SWEPT_METHODS
from awns_opt.api.sweep import MOST_SWEPT_ITEMS
from awns_opt.core.errors import InputError, SolverError, require_whole
from awns_opt.study.cluster import cluster
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source
from awns_opt.study.worker import InstanceLines, Submit, run_sources

_SOURCES_PER_TASK = 2
_QUICK_SOURCES_PER_TASK = 8
_SOURCES_AHEAD_PER_WORKER = 32


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    if jobs is not None:
        require_whole(jobs, "the number of jobs", 1, 1024)
        if scheduler is not None:
            raise InputError("a cluster has its own workers, so jobs (--jobs) does not go with a scheduler")


def run_in_order(
    sources: Iterator[Source], remaining: int, settings: Settings, jobs: int | None, scheduler: str | None
) -> Generator[InstanceLines, None, None]:
    """Only a few tasks are under way at once, so memory does not grow with the study."""
    size = _task_size(remaining, settings)
    tasks = iter(lambda: list(islice(sources, size)), [])
    if scheduler is None:
        import loky

        jobs = min(jobs or loky.cpu_count(), -(-remaining // size))
    if scheduler is None and (jobs or 0) <= 1:
        for task in tasks:
            yield from run_sources(task, settings)
        return
    _require_sendable(settings)
    with cluster(scheduler) if scheduler is not None else _processes(jobs or 1) as (submit, workers):
        waiting: deque[Callable[[], list[InstanceLines]]] = deque()
        for task in tasks:
            waiting.append(submit(task, settings))
            if len(waiting) * size >= _SOURCES_AHEAD_PER_WORKER * workers:
                yield from waiting.popleft()()
        while waiting:
            yield from waiting.popleft()()


def _require_sendable(settings: Settings) -> None:
    for name, function in settings.own_methods.items():
        try:
            cloudpickle.dumps(function)
        except Exception as error:  # an object may raise anything while it is pickled
            raise InputError(
                f"the method {name} cannot be sent to other processes ({error}); run it with jobs=1"
            ) from None


def _task_size(remaining: int, settings: Settings) -> int:
    """Sending a task takes nearly as long as sweeping a few items does."""
    is_swept = set(settings.methods) <= set(SWEPT_METHODS) and settings.items[1] <= MOST_SWEPT_ITEMS
    quick = is_swept and not settings.all_pairs
    return max(_SOURCES_PER_TASK, quick * min(_QUICK_SOURCES_PER_TASK, remaining // 32))


@contextmanager
def _processes(jobs: int) -> Iterator[tuple[Submit, int]]:
    # Unlike the standard pool, loky's does not need the user's script to guard its main code.
    import loky

    pool = loky.ProcessPoolExecutor(jobs, initializer=_follow_parent, initargs=(os.getpid(),))
    try:
        yield (lambda *task: pool.submit(run_sources, *task).result), jobs
    except BrokenExecutor:
        raise SolverError("a worker process died; run the same command again to resume") from None
    finally:
        pool.shutdown(kill_workers=True)


def _follow_parent(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
