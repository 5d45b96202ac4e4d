"""A user's own methods in a study: their plans, and the notes on where they have none."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from awns_opt.api.budgets import BudgetResult, BudgetSolver, Table
from awns_opt.api.own_method import OwnAnswer, answer_of
from awns_opt.core.numbers import Extended, brief
from awns_opt.core.problems import PLAN_FAMILIES, Goal
from awns_opt.core.status import Status
from awns_opt.core.whole_plan import WholePlan
from awns_opt.study.settings import Settings


class OwnMethods:
    """Each function is asked once for each dispute, however many problems its plan is judged by."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._answers: dict[tuple[object, ...], OwnAnswer] = {}
        # By method and cause: the modes and budgets that it struck.
        self._troubles: dict[tuple[str, str], set[tuple[int, Extended]]] = defaultdict(set)

    def solve(self, solver: BudgetSolver, goal: Goal, method: str) -> Table[BudgetResult]:
        return [
            [self._result(solver, goal, method, mode, budget) for budget in self._settings.budgets]
            for mode in range(len(solver.modes))
        ]

    def notes(self) -> Iterator[tuple[str, str]]:
        """One for each method and cause, with the first solve that it struck."""
        for (method, cause), places in self._troubles.items():
            mode, budget = min(places)
            place = f"mode {'/'.join(self._settings.modes[mode])} with budget {brief(budget)}"
            others = f" and {len(places) - 1:,} more" if len(places) > 1 else ""
            yield "method", f"{method} has no plan in {place}{others}: {cause}"

    def _result(
        self, solver: BudgetSolver, goal: Goal, method: str, mode: int, budget: Extended
    ) -> BudgetResult:
        asked = solver.instance_of(mode).with_budget(budget)
        if (key := (method, mode, asked)) not in self._answers:
            self._answers[key] = answer_of(self._settings.own_methods[method], asked)
        plan, note = self._answers[key]
        if plan and (objection := replace(goal, plans="any").objection(plan)):
            plan, note = None, f"its plan does not qualify for {goal.problem}: {objection}"
        if note:
            self._troubles[method, note].add((mode, budget))
        if plan is None:
            return BudgetResult(Status.UNKNOWN, None)
        # The study's family, or the smallest that holds a plan from outside it.
        wider = PLAN_FAMILIES[PLAN_FAMILIES.index(goal.plans) :]
        family = next(plans for plans in wider if not replace(goal, plans=plans).outside_family(plan))
        return BudgetResult(Status.FEASIBLE, WholePlan.of(plan, solver.modes[mode]), family=family)
