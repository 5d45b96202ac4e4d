"""Time limits and Ctrl-C."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from awns_opt.core.solution import Stop

T = TypeVar("T")

GRACE_SECONDS = 2.0
_POLL_SECONDS = 0.05


class StoppedError(Exception):
    """A solver ended early. What it had found and proved until then is in its record."""

    def __init__(self, cause: Stop) -> None:
        super().__init__(cause)
        self.cause = cause


class Clock:
    def __init__(self, limit: float | None = None) -> None:
        self._start = time.perf_counter()
        self._limit = math.inf if limit is None else limit

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self._limit - self.elapsed)

    def check(self) -> None:
        if self.remaining == 0:
            raise StoppedError(Stop.TIME_LIMIT)


def run_interruptibly(work: Callable[[], T], cancel: Callable[[], object], seconds: float = math.inf) -> T:
    """Run native code in a thread, so that Ctrl-C reaches Python; `cancel` asks that code to return.

    Code that overruns its own limit of `seconds`, or ignores `cancel`, is left behind after a grace period.
    """
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            if outcome.set_running_or_notify_cancel():
                outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=run, daemon=True).start()
        deadline = time.perf_counter() + seconds + GRACE_SECONDS
        # An untimed wait cannot be interrupted on Windows.
        while not wait([outcome], _POLL_SECONDS).done:
            if time.perf_counter() > deadline:
                raise StoppedError(Stop.TIME_LIMIT)
        return outcome.result()
    finally:
        deadline = time.perf_counter() + GRACE_SECONDS
        # Asked repeatedly: a request made before the solver has started is lost.
        while not outcome.cancel() and not outcome.done() and time.perf_counter() < deadline:
            cancel()
            wait([outcome], _POLL_SECONDS)
