"""One pair of agents, solved in both orders, in every mode and under every budget."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

from awns_opt.api.budgets import BudgetResult, BudgetSolver, Standings, Table, for_each_change
from awns_opt.api.options import PAPER, SCHEMES, VARIANT
from awns_opt.core.numbers import Exact, Extended, brief
from awns_opt.core.problems import Family, Goal
from awns_opt.core.procedure import run_procedure
from awns_opt.core.status import Status
from awns_opt.core.whole_plan import WholePlan
from awns_opt.formats.valuations import Valuations
from awns_opt.study.modes import solver_for
from awns_opt.study.own_methods import OwnMethods
from awns_opt.study.plan_columns import PlanColumns, PlanWriter, joined, value_text
from awns_opt.study.rows import OPTIMUM_FAMILIES
from awns_opt.study.settings import Settings

_PROVED = (Status.OPTIMAL, Status.APPROXIMATE, Status.INFEASIBLE)

T = TypeVar("T")
Solve = tuple[Goal, str]
"""A problem and a method."""


class BetterOrder(NamedTuple):
    """The better of the two agent orders. `order` is 1 if that is the reverse of the sampled one."""

    order: int
    result: BudgetResult


class PairOfAgents:
    """`notes` gathers what belongs in notes.csv."""

    def __init__(self, valuations: Valuations, agents: tuple[int, int], settings: Settings) -> None:
        self._settings = settings
        self._solver_for = partial(solver_for, valuations, settings=settings)
        self._agents, self._sampled = agents, self._solver_for(agents)
        self._own_methods = OwnMethods(settings)
        self._solved: dict[Solve, Table[BetterOrder]] = {}
        self._writer = PlanWriter()
        self.notes: list[tuple[str, str]] = []

    def columns(self) -> list[Table[PlanColumns]]:
        """For each of the study's solves."""
        settings = self._settings
        compared = [
            (goal, method)
            for goal, method in settings.solves
            if method not in SCHEMES and goal.problem in settings.compared_problems
        ]
        fronts = dict(zip(compared, self._front_columns(compared), strict=True))
        tables = []
        for goal, method in settings.solves:
            table = _cellwise(self._plan_columns, self._solve(goal, method))
            if (goal, method) in fronts:
                table = _cellwise(lambda cells, run: cells._replace(front=run), table, fronts[goal, method])
            if method in SCHEMES and goal.problem == "rho" and PAPER in settings.methods:
                optima = self._optima_beside(self._solve(goal, method))
                table = _cellwise(lambda cells, run: cells._replace(optima=joined(*run)), table, optima)
                if method == PAPER:
                    self.notes += self._findings(self._solve(goal, method), optima)
            tables.append(table)
        self.notes += self._own_methods.notes()
        return tables

    def rho_unsold(self) -> Extended:
        disputes = (solver.modes[0] for solver in self._solvers("aw"))
        return min(WholePlan.replay(each, run_procedure(each.goods, set()).owners).rho for each in disputes)

    @cached_property
    def _reversed(self) -> BudgetSolver:
        return self._solver_for(self._agents[::-1])

    @cached_property
    def _has_equal_values(self) -> bool:
        values = {(mode.goods.u1, mode.goods.u2) for mode in self._sampled.modes}
        return any(one == two != 0 for u1, u2 in values for one, two in zip(u1, u2, strict=True))

    def _solvers(self, family: Family, method: str = "auto") -> list[BudgetSolver]:
        """Both orders where they can differ: equal values go to agent 2, and rounding has a direction.

        The paper's scheme tries both itself.
        """
        order_matters = method == VARIANT or (family != "any" and self._has_equal_values)
        return [self._sampled, self._reversed] if order_matters else [self._sampled]

    def _solve(self, goal: Goal, method: str) -> Table[BetterOrder]:
        if (goal, method) not in self._solved:
            settings = self._settings
            by_order = [
                self._own_methods.solve(solver, goal, method)
                if method in settings.own_methods
                else solver.solve(goal, method, settings.epsilon, prune=settings.prune)
                for solver in self._solvers(goal.plans, method)
            ]
            choose = partial(BetterOrder, 0) if len(by_order) == 1 else partial(_better, goal)
            self._solved[goal, method] = _cellwise(choose, *by_order)
        return self._solved[goal, method]

    def _plan_columns(self, kept: BetterOrder) -> PlanColumns:
        status, plan, _, family = kept.result
        return PlanColumns(kept.order, status, self._writer.texts(plan), family)

    def _front_columns(self, solves: list[Solve]) -> Iterator[Table[str]]:
        """Whether a plan of the family, or any partition, dominates each plan; and the optimum over all."""
        if not solves:
            return
        kept = [self._solve(*solve) for solve in solves]
        dominated = {
            plans: self._dominated(plans, kept) for plans in dict.fromkeys((solves[0][0].plans, "any"))
        }
        for (goal, _), *flags in zip(solves, dominated[solves[0][0].plans], dominated["any"], strict=True):
            over_any = self._solve(replace(goal, plans="any"), "auto")
            yield _cellwise(partial(_front_text, goal), *flags, over_any)

    def _dominated(self, family: Family, kept: list[Table[BetterOrder]]) -> list[Table[bool | None]]:
        by_order = [
            solver.dominated(family, [_cellwise(partial(_standings, order), table) for table in kept])
            for order, solver in enumerate(self._solvers(family))
        ]
        return [_cellwise(_either, *tables) for tables in zip(*by_order, strict=True)]

    def _optima_beside(self, kept: Table[BetterOrder]) -> Table[Sequence[Extended | None]]:
        """Each family's certified least rho, beside the finished runs of a scheme."""
        blank = [(None,) * len(OPTIMUM_FAMILIES)] * len(self._settings.budgets)
        return [
            [*blank] if any(each.result.cut_short for each in row) else self._optima[mode]
            for mode, row in enumerate(kept)
        ]

    @cached_property
    def _optima(self) -> Table[Sequence[Extended | None]]:
        def least(*by_order: Extended | None) -> Extended | None:
            return None if None in by_order else min(filter(None, by_order))

        by_family = [
            _cellwise(least, *(solver.certified_optima(family) for solver in self._solvers(family)))
            for family in OPTIMUM_FAMILIES
        ]
        return _cellwise(lambda *optima: optima, *by_family)

    def _findings(
        self, kept: Table[BetterOrder], optima: Table[Sequence[Extended | None]]
    ) -> Iterator[tuple[str, str]]:
        """For each mode and family, the budget at which the paper's scheme is furthest above 1 + epsilon."""
        for mode, (results, by_budget) in enumerate(zip(kept, optima, strict=True)):
            for family, column in zip(OPTIMUM_FAMILIES, zip(*by_budget, strict=True), strict=True):
                ratios = {
                    budget: result.plan.rho / optimum if result.plan else math.inf
                    for budget, (_, result), optimum in zip(
                        self._settings.budgets, results, column, strict=True
                    )
                    if isinstance(optimum, Fraction)
                }
                if (
                    ratios
                    and ratios[budget := max(ratios, key=ratios.__getitem__)] > 1 + self._settings.epsilon
                ):
                    instance = json.dumps(self._sampled.instance_of(mode).with_budget(budget).to_dict())
                    yield (
                        "finding",
                        f"{PAPER} has the ratio {brief(ratios[budget])} over {family} on {instance}",
                    )


def _cellwise(function: Callable[..., T], *tables: Sequence[Sequence[object]]) -> Table[T]:
    return [for_each_change(function, *rows) for rows in zip(*tables, strict=True)]


def _better(goal: Goal, *results: BudgetResult) -> BetterOrder:
    sampled, reverse = (result.plan for result in results)
    order = int(reverse is not None and (sampled is None or _beats(goal, reverse, sampled)))
    result = results[order]
    if results[0].status not in _PROVED or results[1].status not in _PROVED:
        # The order that was not proved may hide a better plan.
        result = result._replace(status=Status.FEASIBLE if result.plan else Status.UNKNOWN, cut_short=True)
    return BetterOrder(order, result)


def _beats(goal: Goal, reverse: WholePlan, sampled: WholePlan) -> bool:
    is_mirror_image = reverse.standings == sampled.standings[::-1] and reverse.cost == sampled.cost
    return not is_mirror_image and _key(goal, reverse) < _key(goal, sampled)


def _key(goal: Goal, plan: WholePlan) -> list[Exact]:
    """Sorts better plans first. Both orders of a pair have the same units."""
    figures = *plan.standings, sum(plan.sums.welfares), plan.cost, plan.dispute.terms.powers
    return [criterion.sign * criterion.measure(*figures) for criterion in goal.criteria]


def _standings(order: int, kept: BetterOrder) -> Standings | None:
    """Those of the kept plan, with the agents in this order."""
    if (plan := kept.result.plan) is None:
        return None
    return plan.standings if kept.order == order else plan.standings[::-1]


def _either(*answers: bool | None) -> bool | None:
    return True if any(answers) else None if None in answers else False


def _front_text(goal: Goal, in_family: bool | None, by_any: bool | None, over_any: BetterOrder) -> str:
    status, plan, *_ = over_any.result
    value = value_text(plan, goal.problem) if plan and status is Status.OPTIMAL else ""
    return f"{joined(in_family, by_any)},{value}"
