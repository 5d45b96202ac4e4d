"""Keeping Ctrl-C and time limits in force while a solver's native code runs."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import StoppedError

T = TypeVar("T")

GRACE_SECONDS = 2.0
_POLL_SECONDS = 0.05


def run_interruptibly(work: Callable[[], T], cancel: Callable[[], object], seconds: float = math.inf) -> T:
    """Run native code in a thread, so that Ctrl-C reaches Python; `cancel` asks that code to return.

    Code that overruns its own limit of `seconds`, or ignores `cancel`, is left behind after a grace period.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            if future.set_running_or_notify_cancel():
                future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=run, daemon=True).start()
        deadline = time.perf_counter() + seconds + GRACE_SECONDS
        # An untimed wait cannot be interrupted on Windows.
        while not wait([future], _POLL_SECONDS).done:
            if time.perf_counter() > deadline:
                raise StoppedError(Stop.TIME_LIMIT)
        return future.result()
    finally:
        deadline = time.perf_counter() + GRACE_SECONDS
        # Asked repeatedly: a request made before the solver has started is lost.
        while not future.cancel() and not future.done() and time.perf_counter() < deadline:
            cancel()
            wait([future], _POLL_SECONDS)
