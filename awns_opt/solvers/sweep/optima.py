"""The best plan in each mode under each budget."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from awns_opt.core.problems import Criterion
from awns_opt.core.scales import NARROW_STEPS
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import rho_at_most
from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.sweep.families import Label, PartialPlans, cell_of, plans_of
from awns_opt.solvers.sweep.sold_sets import NO_SCORE, Sales, SoldSets, score_of

FEW_PLANS = 200
"""So few are sorted faster than they are shortlisted."""

_MARGIN = 1e-10
"""Floats only rule out plans, and only those that are worse by far more than their error."""


@dataclass(frozen=True)
class Question:
    """What an `IntegerProblem` says, apart from its line. `max_d` counts `Scales.parts` to a step."""

    criteria: tuple[Criterion, ...]
    plans: str
    max_d: int | None = None
    max_rho: Fraction | None = None
    pareto_optimal: bool = False

    @property
    def fairness(self) -> Criterion:
        """The first criterion that is not the cost."""
        return self.criteria[self.criteria[0] is Criterion.COST]


class Incumbents(NamedTuple):
    """By mode and budget, a place in `plans`, or the place after the last if there is no plan."""

    plans: Figures
    by_budget: Ints

    def spread(self, values: NDArray[Any], otherwise: float) -> NDArray[Any]:
        """By mode and budget: the value that belongs to the incumbent."""
        return np.append(values, otherwise).take(self.by_budget)


def best_plans(sets: SoldSets, question: Question, clock: Clock) -> Incumbents:
    search = _Search(sets, question)
    for plans in plans_of(sets, question.plans, search.sales, search.promising, clock):
        search.offer(plans)
    return search.incumbents


class _Search:
    """Keeps the incumbents, and says which partial plans may still beat them."""

    def __init__(self, sets: SoldSets, question: Question) -> None:
        self._sets, self._question = sets, question
        modes, tiers = sets.shape
        nothing = np.zeros(0, dtype=np.int64)
        self.incumbents = Incumbents(
            Figures(nothing, nothing, nothing, nothing, sets.scales), np.zeros((modes, tiers - 1), np.int64)
        )
        self._bars: _Bars | None = None
        self._rho_cap = None if question.max_rho is None else rho_at_most(question.max_rho, NARROW_STEPS)
        # With unequal money rates, the product is not highest where the standings are equal.
        scales = sets.scales
        self._level_is_best = question.fairness is not Criterion.NASH or scales.weights == scales.powers[::-1]

    @property
    def sales(self) -> Sales:
        """Sold sets among which is that of every optimum."""
        if self._question.criteria[0] is Criterion.COST:
            return self._sets.no_dearer_than_level
        if self._level_is_best:
            return self._sets.contenders
        return self._sets.reaching(np.full_like(self.incumbents.by_budget, NO_SCORE))

    def offer(self, plans: Figures) -> None:
        question, sets = self._question, self._sets
        if question.criteria[0] is Criterion.COST:
            plans = plans.where(plans.within_caps(question.max_d, self._rho_cap))
        if not len(plans):
            return
        if len(self.incumbents.plans):
            plans = Figures.joined([self.incumbents.plans, plans])
        if len(plans) > FEW_PLANS:
            plans = self._shortlist(plans)
        # The best under a budget has the first rank in its tier or a lower one.
        order = ranked(sets, question, plans)
        ranks = _least_so_far(sets, cell_of(plans.labels[order]), np.arange(len(order)), len(order))[:, :-1]
        winners = np.bincount(ranks.ravel())[: len(order)].nonzero()[0]
        self.incumbents = Incumbents(plans.taken(order[winners]), winners.searchsorted(ranks))
        self._bars = None

    def _shortlist(self, plans: Figures) -> Figures:
        """Without those that are clearly worse than another in the same budget, to spare exact sorting."""
        cell, is_capped = cell_of(plans.labels), self._question.criteria[0] is Criterion.COST
        unfairness = plans.cost.astype(float) if is_capped else self._unfairness_of(plans)
        least = _least_so_far(self._sets, cell, unfairness, np.inf)
        return plans.where(unfairness <= least.take(cell) + _MARGIN)

    def promising(self, partial: PartialPlans) -> Bools:
        """False only if no completion qualifies and beats the incumbent of its cell."""
        question, cell = self._question, cell_of(partial.labels)
        bars = self._bars = self._bars or self._bars_by_cell()
        unfairness = self._least_unfairness(partial)
        may_win = unfairness <= bars.unfairness.take(cell)
        may_win &= score_of(partial.total, partial.cost) > bars.score.take(cell)
        if question.criteria[0] is Criterion.COST:
            cost = bars.cost.take(cell)
            may_win = (partial.cost < cost) | (may_win & (partial.cost == cost))
            may_win &= unfairness <= self._cap + _MARGIN
        return may_win & (np.minimum(partial.most1, partial.most2) > 0)

    def _bars_by_cell(self) -> "_Bars":
        plans, parts = self.incumbents.plans, self._sets.scales.parts
        is_unbeatable = (plans.first == plans.second) & self._level_is_best
        scores = np.where(is_unbeatable, score_of(plans.total // parts, plans.cost), NO_SCORE)
        bars = (
            (self._unfairness_of(plans) + _MARGIN, np.inf),
            (scores, NO_SCORE),
            (plans.cost, NARROW_STEPS + 1),
        )
        beyond_the_budgets = [(0, 0), (0, 1)]
        return _Bars(*(np.pad(self.incumbents.spread(*bar), beyond_the_budgets) for bar in bars))

    @property
    def _cap(self) -> float:
        """The most unfairness that a capped problem allows."""
        question, parts = self._question, self._sets.scales.parts
        if question.max_d is not None:
            return float(np.log1p(min(question.max_d // parts, NARROW_STEPS)))
        return float(np.log(float(min(question.max_rho or NARROW_STEPS, NARROW_STEPS))))

    def _unfairness_of(self, plans: Figures) -> Floats:
        """A logarithm that is lower for a plan that is better on the question's `fairness`."""
        parts, (weight1, weight2) = self._sets.scales.parts, self._sets.scales.weights
        d, worse = np.abs(plans.first - plans.second) // parts, np.minimum(plans.first, plans.second) / parts
        if self._question.fairness is Criterion.NASH:
            return self._log_mean_lost(plans.first / (parts * weight1), plans.second / (parts * weight2))
        return self._unfairness(d, worse)

    @np.errstate(divide="ignore", invalid="ignore")
    def _least_unfairness(self, partial: PartialPlans) -> Floats:
        """No completion has less. It may be NaN or infinite if an agent can get nothing."""
        scales = self._sets.scales
        weight1, weight2 = scales.weights
        if self._question.fairness is Criterion.NASH:
            # The total is shared as near to the entitlements as the two limits allow.
            due = partial.total * (scales.powers[0] / sum(scales.powers))
            first = np.minimum(np.maximum(due, partial.total - partial.most2), partial.most1)
            return self._log_mean_lost(first, np.minimum(partial.total - first, partial.most2))
        most1, most2 = weight1 * partial.most1, weight2 * partial.most2
        worse = np.minimum(most1, most2)
        if self._question.fairness is Criterion.WORSE_OFF:
            worse = np.minimum(worse, partial.total * (weight1 * weight2 / scales.parts))
        d = np.maximum(np.maximum(weight1 * partial.least1 - most2, weight2 * partial.least2 - most1), 0)
        return self._unfairness(d, worse)

    def _unfairness(self, d: Ints, worse: Ints | Floats) -> Floats:
        fairness = self._question.fairness
        if fairness is Criterion.WORSE_OFF:
            return np.negative(np.log(worse))
        logarithm: Floats = np.log1p(d if fairness is Criterion.D else d / worse)
        return logarithm

    def _log_mean_lost(self, welfare1: Floats, welfare2: Floats) -> Floats:
        """Minus the logarithm of the weighted geometric mean."""
        power1, power2 = self._sets.scales.powers
        logarithm: Floats = (power1 * np.log(welfare1) + power2 * np.log(welfare2)) / (power1 + power2)
        return -logarithm


class _Bars(NamedTuple):
    """By cell: what a plan must reach to beat the incumbent. Only a level incumbent sets a score."""

    unfairness: Floats
    score: Ints
    cost: Ints


def ranked(sets: SoldSets, question: Question, plans: Figures) -> Ints:
    """The places of the plans, best first, by exact keys."""
    label = Label.read(plans.labels)
    keys = [key for criterion in question.criteria for key in plans.sort_keys(criterion)]
    return np.lexsort([label.firsts, sets.places(label.cell, label.sold), *reversed(keys)])


def _least_so_far(sets: SoldSets, cell: Ints, values: Ints | Floats, otherwise: float) -> Ints:
    """By mode and tier: the least of the values in that tier or a lower one."""
    least = np.full(sets.shape, otherwise)
    np.minimum.at(least.ravel(), cell, values)
    return np.minimum.accumulate(least, axis=1)
