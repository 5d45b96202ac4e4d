"""What the sweep answers to a question."""

from typing import NamedTuple

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.sweep.families import Label
from awns_opt.solvers.sweep.front import most_equal_on_the_front
from awns_opt.solvers.sweep.optima import Question, best_plans
from awns_opt.solvers.sweep.sold_sets import SoldSets


class Claim(NamedTuple):
    """The fate of each item in input order, and what the sweep says of that plan's standings and cost."""

    owners: list[int]
    first: int
    second: int
    cost: int


def swept_optima(sets: SoldSets, question: Question, clock: Clock) -> list[list[Claim | None]]:
    """By mode and budget, with None where no plan qualifies. Budgets with the same plan share its claim."""
    # An optimum for Nash welfare or maximin is never dominated.
    if question.pareto_optimal and question.fairness in (Criterion.D, Criterion.RHO):
        incumbents = most_equal_on_the_front(sets, question, clock)
    else:
        incumbents = best_plans(sets, question, clock)
    plans = incumbents.plans
    label = Label.read(plans.labels)
    owners = np.empty((len(plans), len(sets)), dtype=np.int64)
    owners[:, sets.positions] = (
        SECOND + (SOLD - SECOND) * sets.members(label.sold) + (FIRST - SECOND) * sets.members(label.firsts)
    )
    columns = (column.tolist() for column in (owners, plans.first, plans.second, plans.cost))
    claims = [*map(Claim, *columns), None]
    return [[claims[place] for place in by_budget] for by_budget in incumbents.by_budget.tolist()]
