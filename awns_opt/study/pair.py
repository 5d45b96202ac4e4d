"""One pair of agents in one mode, solved in both orders under every budget."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from awns_opt.api.budgets import BudgetResult, CutShort, certified_optima, cheapest_dominating, solve_budgets
from awns_opt.api.options import PAPER, SCHEMES, VARIANT
from awns_opt.api.own_method import OwnAnswer, answer_of
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Extended, Pair, brief
from awns_opt.core.plan import Plan, evaluate
from awns_opt.core.problems import PLAN_FAMILIES, Family, Goal
from awns_opt.core.status import Status
from awns_opt.formats.valuations import Valuations
from awns_opt.study.plan_columns import PlanColumns, columns_of, joined
from awns_opt.study.rows import OPTIMUM_FAMILIES
from awns_opt.study.settings import Mode, Settings, derivations

_PROVED = (Status.OPTIMAL, Status.APPROXIMATE, Status.INFEASIBLE)


class BetterOrder(NamedTuple):
    """The better of the two agent orders. `order` is 1 if that is the reverse of the sampled one."""

    order: int
    outcome: BudgetResult


class OwnTrouble(NamedTuple):
    """Why a user's own method has no plan in one solve."""

    method: str
    note: str
    mode: Mode
    budget: Extended


@dataclass
class PairInMode:
    """One pair of agents in one mode."""

    valuations: Valuations
    orders: tuple[tuple[int, int], tuple[int, int]]
    mode: Mode
    settings: Settings

    def __post_init__(self) -> None:
        self._instances: dict[int, Instance] = {}
        self._answers: dict[tuple[str, Instance], OwnAnswer] = {}
        self.troubles: list[OwnTrouble] = []

    def instances(self, plans: Family, method: str = "auto") -> list[Instance]:
        """Both orders where they can differ: equal values go to agent 2, and rounding has a direction.

        The paper's scheme tries both itself.
        """
        first, second = (self.valuations.values[agent - 1] for agent in self.orders[0])
        if rates := self.settings.money_rates:
            first, second = (*(x / rates[0] for x in first),), (*(x / rates[1] for x in second),)
        tied = plans != "any" and any(one == two != 0 for one, two in zip(first, second, strict=True))
        needed = range(2 if tied or method == VARIANT else 1)
        for order in set(needed) - self._instances.keys():
            self._instances[order] = self.valuations.instance(
                agents=self.orders[order],
                budget=max(self.settings.budgets),
                **derivations(self.mode),
                **self.settings.terms(reverse=bool(order)),
            )
        return [self._instances[order] for order in needed]

    def cells(self, goal: Goal, method: str, findings: list[tuple[str, str]]) -> list[PlanColumns]:
        """For each budget. Where the paper's scheme misses its ratio, that is added to `findings`."""
        kept = self.solved(goal, method)
        fronts, optima = self.pareto_columns(goal, method, kept), self.optimum_columns(method, kept)
        if method == PAPER:
            findings += self._findings(kept, optima)
        distinct = {(order, status, id(plan)): plan for order, (status, plan) in kept}
        written = {key: columns_of(*key[:2], plan) for key, plan in distinct.items()}
        if method in self.settings.own_methods:
            for key, plan in distinct.items():
                written[key] = written[key]._replace(plans=_family_of(plan, goal) if plan else None)
        return [
            written[order, status, id(plan)]._replace(front=joined(*front), optima=joined(*best))
            for (order, (status, plan)), front, best in zip(kept, fronts, optima, strict=True)
        ]

    def solved(self, goal: Goal, method: str) -> list[BetterOrder]:
        settings = self.settings
        by_order = [
            self._own_results(instance, goal, method)
            if method in settings.own_methods
            else solve_budgets(
                instance,
                goal,
                settings.budgets,
                method,
                settings.epsilon,
                settings.time_limit,
                prune=settings.prune,
            )
            for instance in self.instances(goal.plans, method)
        ]
        if len(by_order) == 1:
            return [BetterOrder(0, outcome) for outcome in by_order[0]]
        plans = {id(plan): plan for outcomes in by_order for _, plan in outcomes}
        keys = {place: (0, goal.key(plan)) if plan else (1, ()) for place, plan in plans.items()}
        return [
            _better(outcomes, [keys[id(plan)] for _, plan in outcomes])
            for outcomes in zip(*by_order, strict=True)
        ]

    def _own_results(self, instance: Instance, goal: Goal, method: str) -> list[BudgetResult]:
        """The function is asked once for each budget, however many problems its plan is judged by."""
        results = []
        for budget in self.settings.budgets:
            asked = instance.with_budget(budget)
            if (method, asked) not in self._answers:
                self._answers[method, asked] = answer_of(self.settings.own_methods[method], asked)
            plan, note = self._answers[method, asked]
            if plan and (objection := replace(goal, plans="any").objection(plan)):
                plan, note = None, f"its plan does not qualify for {goal.problem}: {objection}"
            if note:
                self.troubles.append(OwnTrouble(method, note, self.mode, budget))
            results.append(BudgetResult(Status.FEASIBLE if plan else Status.UNKNOWN, plan))
        return results

    def pareto_columns(self, goal: Goal, method: str, kept: list[BetterOrder]) -> list[list[object]]:
        """Whether a plan of the family, or any partition, dominates each plan; and the optimum over all."""
        if method in SCHEMES or goal.problem not in self.settings.compared_problems:
            return [[None] * 3] * len(kept)
        welfares = [_in_order(plan.welfare, order) if plan else None for order, (_, plan) in kept]
        dominated = [self._dominated(plans, welfares) for plans in (goal.plans, "any")]
        free = [choice.outcome for choice in self.solved(replace(goal, plans="any"), "auto")]
        optima = [
            goal.criteria[0].for_people(goal.rank(plan)[0], plan.instance)
            if plan and status is Status.OPTIMAL
            else None
            for status, plan in free
        ]
        return [list(columns) for columns in zip(*dominated, optima, strict=True)]

    def rho_unsold(self) -> Extended:
        return min(evaluate(instance).rho for instance in self.instances("aw"))

    def optimum_columns(self, method: str, kept: list[BetterOrder]) -> Sequence[Sequence[Extended | None]]:
        """Each family's certified least rho, beside a scheme's finished run in a study of the paper's."""
        if method in SCHEMES and PAPER in self.settings.methods and not isinstance(kept[0].outcome, CutShort):
            return self._optima
        return [[None] * len(OPTIMUM_FAMILIES)] * len(kept)

    def _findings(
        self, kept: list[BetterOrder], optima: Sequence[Sequence[Extended | None]]
    ) -> Iterator[tuple[str, str]]:
        """For each family, the budget under which the paper's scheme is furthest above 1 + epsilon."""
        settings = self.settings
        for plans, column in zip(OPTIMUM_FAMILIES, zip(*optima, strict=True), strict=True):
            ratios = {
                budget: outcome.plan.rho / optimum if outcome.plan else math.inf
                for budget, (_, outcome), optimum in zip(settings.budgets, kept, column, strict=True)
                if isinstance(optimum, Fraction)
            }
            if ratios and ratios[budget := max(ratios, key=ratios.__getitem__)] > 1 + settings.epsilon:
                instance = json.dumps(self.instances("any")[0].with_budget(budget).to_dict())
                yield "finding", f"{PAPER} has the ratio {brief(ratios[budget])} over {plans} on {instance}"

    @cached_property
    def _optima(self) -> list[tuple[Extended | None, ...]]:
        def over(plans: Family) -> list[Extended | None]:
            by_order = [
                certified_optima(instance, plans, self.settings.budgets, self.settings.time_limit)
                for instance in self.instances(plans)
            ]
            return [None if None in both else min(filter(None, both)) for both in zip(*by_order, strict=True)]

        return list(zip(*map(over, OPTIMUM_FAMILIES), strict=True))

    def _dominated(self, plans: Family, welfares: list[Pair | None]) -> list[bool | None]:
        pairs = list(dict.fromkeys(filter(None, welfares)))
        by_order = [
            cheapest_dominating(
                instance, plans, [_in_order(pair, order) for pair in pairs], self.settings.time_limit
            )
            for order, instance in enumerate(self.instances(plans) if pairs else [])
        ]
        cheapest = dict(zip(pairs, zip(*by_order, strict=True), strict=True))

        def within(costs: tuple[Extended | None, ...], budget: Extended) -> bool | None:
            if any(cost is not None and cost != math.inf and cost <= budget for cost in costs):
                return True
            return None if None in costs else False

        return [
            within(cheapest[pair], budget) if pair else None
            for pair, budget in zip(welfares, self.settings.budgets, strict=True)
        ]


def _family_of(plan: Plan, goal: Goal) -> Family:
    """The study's family, or the smallest that holds a plan from outside it."""
    wider = PLAN_FAMILIES[PLAN_FAMILIES.index(goal.plans) :]
    return next(plans for plans in wider if not replace(goal, plans=plans).outside_family(plan))


def _in_order(pair: Pair, order: int) -> Pair:
    return (pair[1], pair[0]) if order else pair


def _better(outcomes: Sequence[BudgetResult], keys: list[tuple[int, tuple[Fraction, ...]]]) -> BetterOrder:
    order = keys.index(min(keys))
    status, plan = outcomes[order]
    if any(other.status not in _PROVED for other in outcomes):
        # The order that was cut short may hide a better plan.
        return BetterOrder(order, CutShort(Status.FEASIBLE if plan else Status.UNKNOWN, plan))
    return BetterOrder(order, BudgetResult(status, plan))
