"""From a small dispute in several modes to the sweep, and from its claims back to checked plans."""

from collections.abc import Sequence
from functools import cached_property

from awns_opt.api.translation import require_rankable
from awns_opt.core.errors import SolverError
from awns_opt.core.numbers import Extended
from awns_opt.core.plan_sums import PlanSums, plan_sums
from awns_opt.core.problems import Family, Goal
from awns_opt.core.procedure import SOLD, run_procedure
from awns_opt.core.whole_plan import WholeDispute, WholePlan
from awns_opt.solvers import MOST_SWEPT_ITEMS as MOST_SWEPT_ITEMS
from awns_opt.solvers import Claim, Clock, Question, SoldSets, Target, dominated_from, swept_optima

_NO_LIMIT = 1 << 62


class Sweep:
    """Disputes that differ only in their prices and costs, under rising budgets.

    Both methods raise `StoppedError` if the time is up, or if a search over `any` grows too large.
    """

    def __init__(self, modes: Sequence[WholeDispute], budgets: Sequence[Extended]) -> None:
        self._modes = modes
        top, bottom = modes[0].goods.cost_unit.as_integer_ratio()
        self._budgets = [
            _NO_LIMIT if isinstance(each, float) else each.numerator * bottom // (each.denominator * top)
            for each in budgets
        ]
        self._replays: dict[tuple[object, ...], PlanSums] = {}

    @cached_property
    def _sets(self) -> SoldSets:
        return SoldSets([mode.goods for mode in self._modes], self._budgets)

    def optima(self, goal: Goal, clock: Clock) -> list[list[WholePlan | None]]:
        """By mode and budget. None means that no plan qualifies."""
        require_rankable(goal, self._modes[0].terms.powers)
        top, bottom = self._modes[0].units.standing
        max_d = None if goal.max_d is None else min(goal.max_d * bottom // top, _NO_LIMIT)
        question = Question(goal.criteria, goal.plans, max_d, goal.max_rho, goal.pareto_optimal)
        table = []
        for mode, claims in zip(self._modes, swept_optima(self._sets, question, clock), strict=True):
            plans: list[WholePlan | None] = []
            last, plan = None, None
            for claim, budget in zip(claims, self._budgets, strict=True):
                if claim is not last:
                    last, plan = claim, claim and self._replayed(mode, claim, question, budget)
                plans.append(plan)
            table.append(plans)
        return table

    def dominated_from(self, family: Family, targets: Sequence[Target], clock: Clock) -> list[int]:
        return dominated_from(self._sets, family, targets, clock)

    def _replayed(self, mode: WholeDispute, claim: Claim, question: Question, budget: int) -> WholePlan:
        sold = [item for item, owner in enumerate(claim.owners) if owner == SOLD]
        # Modes with the same prices share a plan's sums, and all share those of a plan that sells nothing.
        key = mode.goods.prices if sold else None, question.plans, *claim.owners
        if (sums := self._replays.get(key)) is None:
            if not _is_in_family(mode, claim.owners, sold, question.plans):
                raise SolverError(f"the solver returned a plan that is not in the family {question.plans}")
            sums = self._replays[key] = plan_sums(mode.amounts, mode.terms, claim.owners)
        plan = WholePlan(mode, claim.owners, sums, sum(map(mode.amounts.costs.__getitem__, sold)))
        if (*plan.standings, plan.cost) != claim[1:]:
            raise SolverError("the solver's welfare or cost differs from the exact replay of its plan")
        worse, better = sorted((claim.first, claim.second))
        if worse <= 0 or plan.cost > budget or not all(map(mode.goods.for_sale.__getitem__, sold)):
            raise SolverError("the solver returned a plan that is not feasible")
        over_max_d = question.max_d is not None and better - worse > question.max_d
        if over_max_d or (question.max_rho is not None and better > question.max_rho * worse):
            raise SolverError("the solver returned a plan that is above its cap")
        return plan


def _is_in_family(dispute: WholeDispute, owners: list[int], sold: list[int], family: str) -> bool:
    if family == "aw":
        return run_procedure(dispute.goods, set(sold)).owners == owners
    return family == "any" or dispute.goods.is_cut(owners)
