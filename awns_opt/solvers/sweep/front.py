"""The most equal plan on the Pareto front, in each mode under each budget."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from awns_opt.core.problems import RANKINGS, Criterion
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.sweep.families import cell_of, plans_of
from awns_opt.solvers.sweep.floors import Floors
from awns_opt.solvers.sweep.optima import Incumbents, Question, best_plans, ranked
from awns_opt.solvers.sweep.sold_sets import SoldSets


def most_equal_on_the_front(sets: SoldSets, question: Question, clock: Clock) -> Incumbents:
    """For d or rho. It is the maximin plan, or one that is as equal and favours the other agent."""
    maximin = best_plans(sets, replace(question, criteria=RANKINGS["maximin"]), clock)
    floors, listed = _floors_of_rivals(sets, question, maximin), maximin.plans
    for plans in plans_of(sets, question.plans, floors.sales, floors.promising, clock):
        listed = _undominated_in_own_tier(sets, Figures.joined([listed, floors.with_enough_total(plans)]))

    listed = listed.taken(ranked(sets, question, listed))
    by_budget = np.full_like(maximin.by_budget, len(listed))
    mode = cell_of(listed.labels) // sets.shape[1]
    for tier, front in _fronts(sets, listed):
        best = np.full(sets.shape[0], len(listed))
        np.minimum.at(best, mode[front], front)
        by_budget[:, tier:] = best[:, None]
    return Incumbents(listed, by_budget)


def _floors_of_rivals(sets: SoldSets, question: Question, maximin: Incumbents) -> Floors:
    """A rival gives more to the agent who is behind, and the other no less than the same d or rho allows."""
    first, second = (maximin.spread(each, 0) for each in (maximin.plans.first, maximin.plans.second))
    mode, tier = np.nonzero(first != second)
    first, second = first[mode, tier], second[mode, tier]
    worse, d = np.minimum(first, second), np.abs(first - second)
    if question.fairness is Criterion.D:
        least = np.maximum(worse - d, 0)
    else:
        least = worse // -(-(worse + d) // worse)  # rho is rounded up
    is_first_ahead: Bools = first > second
    return Floors(
        sets, mode, tier, np.where(is_first_ahead, least, worse), np.where(is_first_ahead, worse, least)
    )


def _undominated_in_own_tier(sets: SoldSets, plans: Figures) -> Figures:
    own_tier, is_kept = cell_of(plans.labels) % sets.shape[1], np.zeros(len(plans), dtype=np.bool_)
    for tier, front in _fronts(sets, plans):
        is_kept[front[own_tier[front] == tier]] = True
    return plans.where(is_kept)


def _fronts(sets: SoldSets, plans: Figures) -> Iterator[tuple[int, Ints]]:
    """Each tier that has a plan, with the places of the cheapest plans on its front in each mode."""
    mode, tier = np.divmod(cell_of(plans.labels), sets.shape[1])
    order = np.lexsort([plans.labels, plans.cost, -plans.second, -plans.first, mode])
    # Along this order, a plan is on the front if it gives agent 2 more than all before it in its mode.
    heights = (mode * len(plans) + np.unique(plans.second, return_inverse=True)[1])[order]
    for highest in np.unique(tier).tolist():
        affordable = np.where(tier[order] <= highest, heights, -1)
        yield highest, order[affordable > np.maximum.accumulate(np.append(-1, affordable))[:-1]]
