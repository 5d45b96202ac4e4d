"""Time limits."""

import math
import time

from awns_opt.core.status import Stop


class StoppedError(Exception):
    """A solver ended early. What it had found and proved until then is in its `SearchState`."""

    def __init__(self, cause: Stop) -> None:
        super().__init__(cause)
        self.cause = cause


class Clock:
    """The time since a solve began, against a limit in seconds. None means no limit."""

    def __init__(self, limit: float | None = None) -> None:
        self._start = time.perf_counter()
        self._limit = math.inf if limit is None else limit

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self._limit - self.elapsed)

    def share(self, fraction: float) -> "Clock":
        """A clock for a part of the time that is left."""
        return Clock(fraction * self.remaining)

    def check(self) -> None:
        """Raise `StoppedError` if the time is up."""
        if self.remaining == 0:
            raise StoppedError(Stop.TIME_LIMIT)
