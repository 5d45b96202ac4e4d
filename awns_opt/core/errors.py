"""The errors and the warning that the package raises."""

import sys
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType


class InputError(ValueError):
    """The input or an option cannot be used. It is a `ValueError` whose message names the cause.

    Examples
    --------
    >>> from awns_opt import Instance
    >>> Instance([6, 4], [5])
    Traceback (most recent call last):
    awns_opt.core.errors.InputError: u2 has length 1, but there are 2 items
    """


class InputWarning(UserWarning):
    """The input was used, but may not mean what its author intended.

    `warnings.simplefilter("error", InputWarning)` turns these into errors, as `--strict` does.

    Examples
    --------
    >>> import warnings
    >>> from awns_opt import InputWarning, Instance
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", InputWarning)
    ...     estate = Instance([6, 4], [50, 50])
    >>> print(caught[0].message)  # doctest: +ELLIPSIS
    the totals differ: Agent 1 has 10 and Agent 2 has 100; ...
    """


class OddityWarning(InputWarning):
    """An instance is valid and was not changed, but its numbers may not be what was meant."""


class PriceWarning(OddityWarning):
    """A price is above both agents' values. A study expects this, and does not report it."""


class SolverError(RuntimeError):
    """A solver failed, or its answer did not survive the exact replay. It is a `RuntimeError`.

    The input is not to blame. A problem with no plan is no error either: its status is `infeasible`.

    Examples
    --------
    >>> from awns_opt import Instance, SolverError, solve
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> try:
    ...     solution = solve(estate, method="milp")
    ... except SolverError:
    ...     solution = solve(estate)
    >>> solution.status.value
    'optimal'
    """


_COLLECTED: ContextVar[list[InputWarning] | None] = ContextVar("collected_warnings", default=None)


@contextmanager
def collected_warnings() -> Iterator[list[InputWarning]]:
    """A list that takes this thread's warnings from `warn`, which are then not issued. The innermost wins.

    `warnings.catch_warnings` would change the filters of every thread.
    """
    collected: list[InputWarning] = []
    token = _COLLECTED.set(collected)
    try:
        yield collected
    finally:
        _COLLECTED.reset(token)


def warn(message: str | InputWarning, category: type[InputWarning] = InputWarning) -> None:
    """Issue an `InputWarning` that points at the first caller outside this package, or collect it."""
    warning = category(message) if isinstance(message, str) else message
    if (collected := _COLLECTED.get()) is not None:
        collected.append(warning)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("awns_opt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def quote(value: object) -> str:
    """A user's value, short and on one line, for a message."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):
        return f"a huge {type(value).__name__}"
    text = " ".join(text.splitlines())
    return text if len(text) <= 60 else f"{text[:50]}...{text[-5:]}"


def require_choice(value: object, choices: Collection[str], what: str) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {what} {quote(value)}: choose from {', '.join(choices)}")


def require_flag(value: object, what: str) -> None:
    if getattr(value, "ndim", 0) or value not in (True, False):
        raise InputError(f"{what} must be true or false, not {quote(value)}")


def require_callback(value: object, what: str) -> None:
    if value is not None and not callable(value):
        raise InputError(f"{what} must be a function, not {quote(value)}")


def require_whole(value: object, what: str, least: int, most: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        raise InputError(f"{what} must be a whole number from {least:,} to {most:,}, not {quote(value)}")
