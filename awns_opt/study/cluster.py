"""Running a study's tasks on a Dask cluster, and only on workers that have the client's code."""

import hashlib
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import resources
from importlib.resources.abc import Traversable
from typing import Any

import cloudpickle

from awns_opt.core.errors import InputError, SolverError, quote, warn
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source
from awns_opt.study.worker import InstanceLines, Submit, run_sources

_CONNECT_SECONDS = 10
_POLL_SECONDS = 2
_REMEDY = "install the same awns-opt as here on every worker, restart them, and run the same command again"


def _modules(folder: Traversable, prefix: str = "") -> Iterator[bytes]:
    """The name and text of each. Git may check the same code out with either line end."""
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            if entry.name.isidentifier():
                yield from _modules(entry, f"{prefix}{entry.name}/")
        elif entry.name.endswith(".py") and entry.name.removesuffix(".py").isidentifier():
            yield f"{prefix}{entry.name}\0".encode() + entry.read_bytes().replace(b"\r\n", b"\n")


_SOURCE_DIGEST = hashlib.sha256(b"\0".join(_modules(resources.files("awns_opt")))).hexdigest()
"""Taken on import: a worker keeps running its old code after the files are upgraded."""


class _OtherCodeError(Exception):
    pass


def _run_if_same(digest: str, task: bytes | None) -> list[InstanceLines]:
    """Runs on a worker. The task is unpacked only by the code that packed it."""
    if digest != _SOURCE_DIGEST:
        raise _OtherCodeError
    return [] if task is None else run_sources(*pickle.loads(task))


def _sealed(task: bytes | None) -> bytes:
    """Bytes that run the task when they are unpickled.

    Dask sees nothing of ours, so the scheduler needs no package, and a worker without one fails plainly.
    """

    class Call:
        def __reduce__(self) -> tuple[Any, ...]:
            return _run_if_same, (_SOURCE_DIGEST, task)

    return pickle.dumps(Call())


def _defect(error: object) -> str | None:
    """What an answer to a sealed task says is wrong with the worker."""
    if isinstance(error, ModuleNotFoundError) and error.name == "awns_opt":
        return "lacks the package awns-opt"
    if isinstance(error, ImportError) and not (error.name or "").startswith("awns_opt"):
        return f"cannot load awns-opt ({error})"
    # An older version has no such module, or no such function in it.
    older = isinstance(error, AttributeError) and _run_if_same.__name__ in str(error)
    if older or isinstance(error, ImportError | _OtherCodeError):
        return "has other code of awns-opt than this client"
    return None


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._deserted = client, address, False

    def require_same_code(self) -> None:
        answers = self._client.run(pickle.loads, _sealed(None), on_error="return")
        defects = [(worker, defect) for worker in sorted(answers) if (defect := _defect(answers[worker]))]
        if defects:
            others = f" ({len(defects)} of {len(answers)} workers are unfit)" if len(defects) > 1 else ""
            raise InputError(f"the worker at {defects[0][0]} {defects[0][1]}{others}; {_REMEDY}")

    def threads(self) -> int:
        """Says so if there are none. Tasks are sent anyway: an adaptive cluster starts workers for them."""
        threads: int = sum(self._client.nthreads().values())
        if not threads and not self._deserted:
            warn(f"the scheduler at {self._address} has no worker; waiting for one to join")
        self._deserted = not threads
        return threads

    def submit(self, sources: list[Source], settings: Settings) -> Callable[[], list[InstanceLines]]:
        # Unlike pickle, cloudpickle can send a method that was defined in a notebook.
        task = cloudpickle.dumps((sources, settings))
        # Every task checks the code again, since a worker may join at any time.
        future = self._client.submit(pickle.loads, _sealed(task), pure=False)
        return lambda: self._result(future)

    def _result(self, future: Any) -> list[InstanceLines]:
        while not future.done():
            with suppress(TimeoutError):
                future.exception(timeout=_POLL_SECONDS)
            if not future.done():
                self.threads()
        if future.status == "error" and (defect := _defect(future.exception())):
            self.require_same_code()  # names the worker, if it is still there
            raise InputError(f"a worker {defect}; {_REMEDY}")
        outputs: list[InstanceLines] = future.result()
        return outputs


@contextmanager
def cluster(address: str) -> Iterator[tuple[Submit, int]]:
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: install this package with its extra, cluster") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {quote(address)}: {error}") from None
    try:
        workers = _Cluster(client, address)
        workers.require_same_code()
        yield workers.submit, max(8, workers.threads())
    except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
        raise SolverError(
            f"the cluster lost a task ({error}); run the same command again to resume"
        ) from None
    finally:
        client.close()
