"""Progress on standard error, shown only on a terminal."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from awns_opt.core.instance import Instance
from awns_opt.core.numbers import brief
from awns_opt.core.problems import RANKINGS
from awns_opt.core.status import Progress

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


def _on_terminal() -> bool:
    return sys.stderr is not None and not sys.stderr.closed and sys.stderr.isatty()


@contextmanager
def solve_progress(instance: Instance, problem: str) -> Iterator[Callable[[Progress], None] | None]:
    """A line with the best value, the bound and the time. A quick solve shows nothing and imports nothing."""
    if not _on_terminal():
        yield None
        return
    latest: Progress | None = None
    started, done = time.monotonic(), threading.Event()

    def figure(value: Fraction) -> str:
        return brief(RANKINGS[problem][0].for_people(value, instance))

    def remember(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def show() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True, markup=False, highlight=False)
        with Live(console=console, transient=True, auto_refresh=False, redirect_stdout=False) as live:
            while not done.is_set():
                live.update(progress_line(latest, time.monotonic() - started, figure), refresh=True)
                done.wait(_REFRESH_SECONDS)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield remember
    finally:
        done.set()
        thread.join()


def progress_line(progress: Progress | None, seconds: float, figure: Callable[[Fraction], str]) -> str:
    if progress and progress.points is not None:
        return f"Found {progress.points:,} points, {seconds:.0f} s (Ctrl-C keeps them)"
    best = "none yet" if progress is None or progress.value is None else figure(progress.value)
    bound = "none yet" if progress is None else figure(progress.bound)
    phase = "Breaking ties" if progress and progress.breaking_ties else "Solving"
    return f"{phase}: best {best}, bound {bound}, {seconds:.0f} s (Ctrl-C keeps the best so far)"


@contextmanager
def study_progress() -> Iterator[Callable[[int, int], None]]:
    from rich import progress
    from rich.console import Console

    columns = (*progress.Progress.get_default_columns(), progress.MofNCompleteColumn())
    with progress.Progress(*columns, console=Console(stderr=True), disable=not _on_terminal()) as bar:
        task = bar.add_task("Instances", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
