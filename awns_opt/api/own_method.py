"""A user's own method: a function from an instance to a plan, whose answer is replayed like any other."""

import hashlib
import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from awns_opt.api.options import METHODS
from awns_opt.core.errors import InputError, quote
from awns_opt.core.instance import Instance
from awns_opt.core.plan import Plan, carried_over, evaluate

OwnMethod: TypeAlias = Callable[[Instance], Plan | Iterable[str]]
"""A function that takes an `Instance`, and returns a `Plan` or the names of the items to sell."""

_PLAIN_VALUES = (bool, int, float, str, Fraction, type(None))
_LONGEST_MESSAGE = 300


class OwnAnswer(NamedTuple):
    """A feasible plan, or else why there is none."""

    plan: Plan | None
    note: str | None = None


def by_name(methods: Sequence[str | OwnMethod]) -> dict[str, OwnMethod]:
    """The functions among these methods, under the names that their rows carry."""
    functions: dict[str, OwnMethod] = {}
    for function in (method for method in methods if callable(method)):
        name = name_of(function)
        if name in METHODS or functions.setdefault(name, function) is not function:
            raise InputError(f"two methods have the name {quote(name)}; give your function another __name__")
        if not re.fullmatch(r"[\w<][\w.>=+-]*", name):
            raise InputError(f"a method's name is one word, not {quote(name)}; give it another __name__")
    return functions


def name_of(method: object) -> str:
    """A function's `__name__`. A built-in method is its own name."""
    if not callable(method):
        return method  # type: ignore[return-value]
    if isinstance(method, partial) and not hasattr(method, "__name__"):
        return name_of(method.func)
    return str(getattr(method, "__name__", type(method).__name__))


def fingerprint(function: Any) -> str:
    """Changes with the function's text, its default arguments, and the plain values that are bound to it."""
    parts: list[object]
    if isinstance(function, partial):
        parts = [fingerprint(function.func), *function.args, *function.keywords.items()]
    elif inspect.ismethod(function):
        parts = [fingerprint(function.__func__), *_settings_in(getattr(function.__self__, "__dict__", {}))]
    elif inspect.isfunction(function := inspect.unwrap(function)):
        defaults = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).items()]
        parts = [_text_of(function), *defaults, *_settings_in(inspect.getclosurevars(function).nonlocals)]
    else:
        parts = [_text_of(type(function).__call__), *_settings_in(getattr(function, "__dict__", {}))]
    return hashlib.sha256(repr([*filter(_is_plain, parts)]).encode()).hexdigest()[:16]


def answer_of(function: OwnMethod, instance: Instance) -> OwnAnswer:
    """Whatever goes wrong in the function becomes a note. Ctrl-C is passed on."""
    try:
        answer = function(instance)
        if isinstance(answer, Iterable) and not isinstance(answer, str | Mapping):
            answer = list(answer)  # a generator runs only now
    except (Exception, SystemExit) as error:
        return OwnAnswer(None, f"it raised {type(error).__name__}: {str(error)[:_LONGEST_MESSAGE]}")
    if not isinstance(answer, Plan | list | str):
        return OwnAnswer(None, f"it returned {quote(answer)}, which is neither a Plan nor names to sell")
    try:
        plan = carried_over(answer, instance) if isinstance(answer, Plan) else evaluate(instance, answer)
    except InputError as error:
        return OwnAnswer(None, f"its answer is no plan: {error}")
    return OwnAnswer(None, f"its plan is not feasible: {plan.flaw}") if plan.flaw else OwnAnswer(plan)


def _text_of(function: Callable[..., object]) -> str:
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):  # typed at a prompt, or built in
        code = getattr(function, "__code__", None)
        return repr((code.co_code, code.co_names, [*filter(_is_plain, code.co_consts)])) if code else ""


def _settings_in(variables: Mapping[str, object]) -> list[tuple[str, object]]:
    """Without lists and dicts, in which a function may keep a log or a cache."""
    return [(name, value) for name, value in variables.items() if not isinstance(value, list | dict)]


def _is_plain(value: object) -> bool:
    """Whether it prints the same in every process."""
    if isinstance(value, dict):
        value = list(value.items())
    return all(map(_is_plain, value)) if isinstance(value, tuple | list) else isinstance(value, _PLAIN_VALUES)
