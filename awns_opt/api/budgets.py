"""Solving one dispute in several modes and under many budgets, as a study does."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypeVar

from awns_opt.api.approximation import approximate
from awns_opt.api.compare import certified_optimum
from awns_opt.api.options import DEFAULT_EPSILON, SCHEMES
from awns_opt.api.sweep import Sweep
from awns_opt.api.translation import integer_problem_of, rebuilt, replayed, standing_parts, status_of
from awns_opt.core.errors import SolverError
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import Extended
from awns_opt.core.plan_sums import counted
from awns_opt.core.problems import Family, Goal
from awns_opt.core.status import Status
from awns_opt.core.whole_plan import WholeDispute, WholePlan
from awns_opt.solvers import (
    Candidate,
    Clock,
    IntegerProblem,
    SearchState,
    StoppedError,
    Target,
    budget_steps,
    can_sweep,
    dominating,
    run_exactly,
)

SWEPT_METHODS = ("auto", "enumerate")

T = TypeVar("T")
Table = list[list[T]]
"""By mode, and then by budget. Neighbours that are equal are mostly the same object."""
Standings = tuple[int, int]


class BudgetResult(NamedTuple):
    """`cut_short` says that a limit stopped the work on some budget of the same mode.

    `family` is for a plan that may be outside the family that was asked for.
    """

    status: Status
    plan: WholePlan | None
    cut_short: bool = False
    family: Family | None = None


_INFEASIBLE = BudgetResult(Status.INFEASIBLE, None)


class BudgetSolver:
    """A dispute in each mode, under rising budgets. Ctrl-C is passed on, since it ends a whole study.

    Small disputes are swept. Larger ones, other methods and sweeps that give up get a solve for each budget,
    and only these ask for an `Instance`, by the number of its mode.
    """

    def __init__(
        self,
        modes: Sequence[WholeDispute],
        instance_of: Callable[[int], Instance],
        budgets: Sequence[Extended],
        seconds_each: float | None = None,
    ) -> None:
        self.modes, self.instance_of = modes, instance_of
        self._budgets, self._seconds_each = budgets, seconds_each
        alike: dict[object, list[int]] = {}
        for number, (amounts, _, goods, _) in enumerate(modes):
            if can_sweep(goods):
                units = amounts.unit.as_integer_ratio(), amounts.cost_unit.as_integer_ratio()
                alike.setdefault((amounts.u1, amounts.u2, units), []).append(number)
        self._sweeps = [(each, Sweep([modes[number] for number in each], budgets)) for each in alike.values()]

    def solve(
        self, goal: Goal, method: str = "auto", epsilon: Fraction = DEFAULT_EPSILON, *, prune: bool = True
    ) -> Table[BudgetResult]:
        """The status and the figures that `solve` would give."""
        swept: dict[int, list[BudgetResult]] = {}
        for numbers, sweep in self._sweeps if method in SWEPT_METHODS else ():
            with suppress(StoppedError):
                for number, plans in zip(numbers, sweep.optima(goal, self._clock_for_all()), strict=True):
                    swept[number] = for_each_change(_as_optimal, plans)
        return [
            swept.get(number) or self._solve_apart(number, goal, method, epsilon, prune=prune)
            for number in range(len(self.modes))
        ]

    def dominated(
        self, family: Family, tables: Sequence[Table[Standings | None]]
    ) -> list[Table[bool | None]]:
        """Whether a plan within the budget dominates each pair of standings; None if the time ran out."""
        spans: dict[tuple[int, Standings], tuple[int, int]] = {}
        for table in tables:
            for number, row in enumerate(table):
                for standings in filter(None, dict.fromkeys(row)):
                    lowest, highest = row.index(standings), len(row) - 1 - row[::-1].index(standings)
                    known = spans.get((number, standings), (lowest, highest))
                    spans[number, standings] = min(lowest, known[0]), max(highest, known[1])
        # The number of the first budget under which each is dominated.
        starts: dict[tuple[int, Standings], int | None] = {}
        for numbers, sweep in self._sweeps:
            asked = [key for key in spans if key[0] in numbers]
            targets = [Target(numbers.index(key[0]), *key[1], *spans[key]) for key in asked]
            with suppress(StoppedError):
                found = sweep.dominated_from(family, targets, self._clock_for_all())
                starts.update(zip(asked, found, strict=True))
        starts |= {key: self._dominated_from(family, *key) for key in spans if key not in starts}

        def answer(number: int, place: int, standings: Standings | None) -> bool | None:
            start = starts[number, standings] if standings else None
            return None if start is None else place >= start

        return [
            [[answer(number, *each) for each in enumerate(row)] for number, row in enumerate(table)]
            for table in tables
        ]

    def certified_optima(self, family: Family) -> Table[Extended | None]:
        """The least rho: infinite if there is no plan, and None if it was not certified."""
        goal = Goal("rho", family)
        return [self._certified(number, goal, results) for number, results in enumerate(self.solve(goal))]

    def _clock_for_all(self) -> Clock:
        """For work that serves all budgets at once."""
        return Clock(self._seconds_each and self._seconds_each * len(self._budgets))

    def _certified(self, number: int, goal: Goal, results: list[BudgetResult]) -> list[Extended | None]:
        """A budget's certificate serves the smaller ones that its plan fits, and a rho of 1 needs none."""
        optima: list[Extended | None] = []
        certified: set[Extended] = {Fraction(1)}
        for budget, result in zip(self._budgets[::-1], results[::-1], strict=True):
            rho = result.plan.rho if result.plan else math.inf
            if rho not in certified and result.status in (Status.OPTIMAL, Status.INFEASIBLE):
                again = certified_optimum(
                    self.instance_of(number).with_budget(budget), goal, self._seconds_each
                )
                if again.certificate and again.certificate.confirmed:
                    if (again.value or math.inf) != rho:
                        raise SolverError(
                            "the optimum for many budgets at once differs from the certified one"
                        )
                    certified.add(rho)
            optima.append(rho if rho in certified else None)
        return optima[::-1]

    def _solve_apart(
        self, number: int, goal: Goal, method: str, epsilon: Fraction, *, prune: bool
    ) -> list[BudgetResult]:
        instance = self.instance_of(number).with_budget(self._budgets[-1])
        widest = integer_problem_of(instance, goal)
        limits = [budget_steps(goods_of(instance), budget) for budget in self._budgets]
        problems = [replace(widest, line=widest.line.within(limit)) for limit in limits]
        approximation = None
        if method in SCHEMES:
            clock = self._clock_for_all()
            searches = [SearchState(problem, clock) for problem in problems]
            approximation = approximate(instance, searches, self._budgets, method, epsilon, prune=prune)
            searches[0].pass_on_interrupt()
        else:
            searches = self._search_exactly(problems, method)

        plans: dict[Candidate | None, WholePlan | None] = {None: None}
        for search, limit in zip(searches, limits, strict=True):
            if (claim := search.best) and claim not in plans:
                plans[claim] = WholePlan.of(replayed(instance, goal, widest.line, claim), self.modes[number])
            if claim and claim.cost > limit:
                raise SolverError("the solver returned a plan that is over its budget")
        cut_short = any(search.stopped_by for search in searches)
        return [
            BudgetResult(status_of(each, approximation), plans[each.best], cut_short) for each in searches
        ]

    def _search_exactly(self, problems: list[IntegerProblem], method: str) -> list[SearchState]:
        """From the largest budget down: an optimum is also that of each smaller budget that it fits."""
        searches: list[SearchState] = []
        for problem in reversed(problems):
            # A smaller budget can put a more equal plan on the Pareto front.
            above = searches[-1] if searches and not problem.pareto_optimal else None
            if above and not above.stopped_by and (not above.best or above.best.cost <= problem.line.budget):
                searches.append(above)
            else:
                searches.append(self._search(problem, method))
        return searches[::-1]

    def _search(self, problem: IntegerProblem, method: str) -> SearchState:
        search = SearchState(problem, Clock(self._seconds_each))
        run_exactly(method, search)
        search.pass_on_interrupt()
        return search

    def _dominated_from(self, family: Family, number: int, standings: Standings) -> int | None:
        """From the cheapest plan that dominates the standings."""
        instance, mode = self.instance_of(number).with_budget(self._budgets[-1]), self.modes[number]
        first, second = (
            counted(standing // weight, unit)
            for standing, weight, unit in zip(standings, mode.terms.weights, mode.units.welfares, strict=True)
        )
        problem = integer_problem_of(instance, Goal("d-c", family), tie_break=False)
        search = self._search(dominating(problem, *standing_parts(instance, (first, second))), "auto")
        if search.stopped_by:
            return None
        if search.best is None:
            return len(self._budgets)
        return bisect_left(self._budgets, rebuilt(instance, problem.line, search.best).cost)


def for_each_change(function: Callable[..., T], *rows: Sequence[object]) -> list[T]:
    """Like `map`, but equal arguments in a row share one result."""
    results, last = [], None
    for arguments in zip(*rows, strict=True):
        if arguments != last:
            last, result = arguments, function(*arguments)
        results.append(result)
    return results


def _as_optimal(plan: WholePlan | None) -> BudgetResult:
    return BudgetResult(Status.OPTIMAL, plan) if plan else _INFEASIBLE
