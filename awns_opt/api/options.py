"""Checking the options that say how to solve, as opposed to what."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from typing import Final, Literal, TypeAlias, get_args

from awns_opt.core.errors import InputError, require_choice, require_flag
from awns_opt.core.numbers import Number, read_limit, read_number
from awns_opt.core.problems import APPROXIMATED_PROBLEMS, Goal
from awns_opt.solvers import Clock, ExactMethod

Scheme: TypeAlias = Literal["fptas", "fptas-paper"]
"""An approximation scheme: our variant, or the paper's own."""
Method: TypeAlias = Literal[ExactMethod, Scheme]
"""How to solve."""

EXACT_METHODS: tuple[ExactMethod, ...] = get_args(ExactMethod)
SCHEMES: tuple[Scheme, ...] = get_args(Scheme)
METHODS: tuple[Method, ...] = get_args(Method)
VARIANT: Final = "fptas"
PAPER: Final = "fptas-paper"
PROBLEMS_OF_SCHEME: dict[str, tuple[str, ...]] = {VARIANT: APPROXIMATED_PROBLEMS, PAPER: ("rho",)}
DEFAULT_EPSILON = Fraction(1, 10)
A_MOMENT = 1e-9
"""The time limit for a call when no time is left, since 0 is refused."""


def start_clock(time_limit: Number | None) -> Clock:
    if time_limit is None:
        return Clock()
    seconds = read_limit(time_limit, "the time limit")
    if seconds == 0:
        raise InputError("the time limit must be above 0 seconds; leave it out for no limit")
    return Clock(float(seconds))


def read_epsilon(epsilon: Number) -> Fraction:
    value = Fraction(read_number(epsilon, "epsilon"))
    if value == 0:
        raise InputError("epsilon must be above 0; for the exact optimum use the method auto")
    return value


def check_method(method: str, goal: Goal, milp_solver: str | None = None) -> None:
    require_choice(method, METHODS, "method")
    if milp_solver is not None and method != "milp":
        raise InputError(f"milp_solver (--milp-solver) belongs to the method milp, not to {method}")
    if method not in SCHEMES:
        return
    if goal.problem not in PROBLEMS_OF_SCHEME[method]:
        taken = "rho, nash and maximin" if method == VARIANT else "rho"
        raise InputError(f"the method {method} approximates only {taken}, not {goal.problem}; use auto")
    for option in ("envy_free", "pareto_optimal", "at_least"):
        if getattr(goal, option):
            raise InputError(
                f"the method {method} cannot honour {option}, which rounding would blur; use auto"
            )


def check_exact_method(method: str, goal: Goal, milp_solver: str | None, result: str) -> None:
    """For a `result`, such as "a frontier", that no approximation scheme can give."""
    if method in SCHEMES:
        raise InputError(f"{result} is exact, so the method {method} cannot make one; use auto")
    require_choice(method, EXACT_METHODS, "method")
    check_method(method, goal, milp_solver)


def check_prune(prune: bool, methods: Collection[str]) -> None:
    require_flag(prune, "prune")
    if not prune and set(SCHEMES).isdisjoint(methods):
        raise InputError(f"prune=False (--no-prune) belongs to the method fptas, not to {', '.join(methods)}")


def as_recorded(goal: Goal, method: str) -> Goal:
    """The paper's scheme may return any partition, whichever family was asked for."""
    return replace(goal, plans="any") if method == PAPER else goal
