"""Checking the options that say how to solve, as opposed to what."""

from fractions import Fraction

from awns_opt.core.errors import InputError, require_choice
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Number, read_limit, read_number
from awns_opt.core.problems import Goal
from awns_opt.solvers import (
    Clock,
)

EXACT_METHODS = ("auto", "enumerate", "knapsack", "cpsat", "milp")
METHODS = (*EXACT_METHODS, "fptas")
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


def require_no_deficit(instance: Instance) -> None:
    if min(goods_of(instance).scales.starts) < 0:
        raise InputError(
            "the method fptas cannot bound its error with debts or can_pay, which cancel value; use auto"
        )


def check_method(method: str, goal: Goal, milp_solver: str | None = None) -> None:
    require_choice(method, METHODS, "method")
    if milp_solver is not None and method != "milp":
        raise InputError(f"milp_solver (--milp-solver) belongs to the method milp, not to {method}")
    if method == "fptas" and goal.plans == "any":
        raise InputError("the method fptas works cut by cut, so it cannot search plans any; use auto")
    if method == "fptas" and goal.problem != "rho":
        raise InputError(f"the method fptas approximates only rho, not {goal.problem}; use auto")
    for option in ("envy_free", "pareto_optimal", "at_least"):
        if method == "fptas" and getattr(goal, option):
            raise InputError(f"the method fptas cannot honour {option}, which rounding would blur; use auto")
