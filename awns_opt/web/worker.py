"""A process that solves, so that a long search neither slows the page nor outlives the server."""

import _thread
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

import awns_opt
from awns_opt.core.errors import InputError, SolverError, collected_warnings

_SECONDS_TO_STOP = 3.0
# An interrupt in the middle of an import could leave it half done.
_LOADED_FIRST = ("web.jobs", "solvers.knapsack", "solvers.cpsat", "proofs.writing", "views.report.page")


class Failure(NamedTuple):
    """Stands for the result of a call that gave none."""

    why: str


STOPPED = Failure("the search was stopped")


class Worker:
    """Runs one call at a time. `on_result` gets what each returns, or a `Failure`, in another thread."""

    def __init__(self, on_result: Callable[[object], None]) -> None:
        self._on_result = on_result
        self._calls = self._results = 0
        self._is_closed = False
        self._lock = threading.RLock()
        self._spawn()

    def submit(self, function: Callable[..., object], *arguments: object) -> None:
        with self._lock:
            self._calls += 1
            self._outbox.put((self._calls, function, arguments))

    def interrupt(self) -> None:
        """As Ctrl-C would, so that a solve gives its best plan so far. A call that goes on is killed."""
        with self._lock:
            call, process, ready = self._calls, self._process, self._ready
            self._outbox.put((call, None, ()))

        def kill_if_still_running() -> None:
            ready.wait()
            threading.Event().wait(_SECONDS_TO_STOP)
            if self._results < call:
                process.kill()

        _in_the_background(kill_if_still_running)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._process.kill()
        self._process.wait()

    def _spawn(self) -> None:
        places = [str(Path(awns_opt.__file__).parent.parent), os.environ.get("PYTHONPATH", "")]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "awns_opt.web.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, places))},
            # The terminal's Ctrl-C is for the server alone.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._ready = threading.Event()
        _in_the_background(_send_all, self._outbox, self._process.stdin)
        _in_the_background(self._receive, self._process.stdout)

    def _receive(self, results: IO[bytes]) -> None:
        with results, suppress(EOFError, pickle.UnpicklingError):
            pickle.load(results)
            self._ready.set()
            while True:
                result = pickle.load(results)
                self._results += 1
                self._on_result(result)
        self._process.wait()
        self._outbox.put(None)
        # One that never came up is started again only for a call, or it would be so for ever.
        if not self._ready.is_set():
            self._ready.set()
            while not self._is_closed and self._results == self._calls:
                threading.Event().wait(0.1)
        with self._lock:
            if self._is_closed:
                return
            was_running, self._results = self._results < self._calls, self._calls
            self._spawn()
        if was_running:
            self._on_result(Failure("the search ended before it had a result"))


def _in_the_background(function: Callable[..., None], *arguments: object) -> None:
    threading.Thread(target=function, args=arguments, daemon=True).start()


def _send_all(outbox: "SimpleQueue[object]", calls: IO[bytes]) -> None:
    with suppress(OSError), calls:
        for message in iter(outbox.get, None):
            pickle.dump(message, calls)
            calls.flush()


class _Calls:
    """The side of the worker's own process. Calls are numbered, so that a late interrupt hits no other."""

    def __init__(self) -> None:
        self._waiting: SimpleQueue[Any] = SimpleQueue()
        self._running = self._interrupted = 0

    def serve(self, calls: IO[bytes], results: IO[bytes]) -> None:
        signal.signal(signal.SIGINT, self._on_interrupt)
        _in_the_background(self._listen, calls)
        result: object = "ready"
        while True:
            pickle.dump(result, results)
            results.flush()
            result = self._result_of(*self._waiting.get())

    def _listen(self, calls: IO[bytes]) -> None:
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                number, function, arguments = pickle.load(calls)
                if function is None:
                    self._interrupted = number
                    _thread.interrupt_main()
                else:
                    self._waiting.put((number, function, arguments))
        os._exit(0)  # The server is gone.

    def _on_interrupt(self, *_: object) -> None:
        if self._running == self._interrupted != 0:
            self._running = 0
            raise KeyboardInterrupt

    def _result_of(
        self, number: int, function: Callable[..., object], arguments: tuple[object, ...]
    ) -> object:
        try:
            try:
                self._running = number
                self._on_interrupt()
                with collected_warnings():
                    return function(*arguments)
            finally:
                self._running = 0
        except KeyboardInterrupt:
            return STOPPED
        except (InputError, SolverError) as error:
            return Failure(str(error))
        except Exception as error:
            traceback.print_exc()
            return Failure(f"a fault of the program, {type(error).__name__}; the terminal has the details")


def main() -> None:
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a solver prints must not get among the results.
    for module in _LOADED_FIRST:
        import_module(f"awns_opt.{module}")
    with suppress(BrokenPipeError):
        _Calls().serve(sys.stdin.buffer, results)
    os._exit(0)


if __name__ == "__main__":
    # Under its own name, so that the server can unpickle a Failure.
    import_module("awns_opt.web.worker").main()
