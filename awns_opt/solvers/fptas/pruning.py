"""For long lines: dropping the cuts and states that cannot gain much, even with fractional sales."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.core.procedure import FIRST
from awns_opt.solvers.common.batch import COST
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Floats, Ints, Line
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.fptas.table import LEAST1, LEAST2, MOST1, MOST2, MOST_REVENUE, item_order

_SLOPES = (1, 1.2, 1 / 1.2, 1.5, 1 / 1.5, 2.5, 1 / 2.5, 10, 1 / 10)
"""For Nash welfare and maximin: how much agent 1's welfare counts in a condition, against agent 2's."""
_PRICES_PER_ROW = 12
_SAFETY = 1e-9
"""Relative to the largest sum. The rounding error of 100,000 additions is a hundred times smaller."""


class _Condition:
    """A condition `weights @ (U1, U2, P) <= limit` that every wanted plan meets, as a Lagrangian bound.

    The budget is priced in at several `rates`. `before[rate, cut]` is the least that the items
    before a cut can add, and `after` is the same for the others. The weight on P is never above 0.
    """

    def __init__(
        self, problem: IntegerProblem, weights: tuple[float, float, float], limit: float = 0
    ) -> None:
        line = problem.line
        keep1, keep2, sell = weights[0] * line.u1, weights[1] * line.u2, weights[2] * line.prices
        if problem.plans == "any":
            keep1 = keep2 = np.minimum(keep1, keep2)
        self.weights, self.budget = weights, line.budget
        scales = line.scales
        self.constant = (
            weights[0] * scales.starts[0] + weights[1] * scales.starts[1] + weights[2] * scales.pot
        )
        self.rates = _rates(line, np.where(np.arange(len(line)) < line.border, keep1, keep2) - sell)
        selling = np.where(line.for_sale, sell + self.rates * line.costs, np.inf)
        order = item_order(problem)
        keep1, keep2, selling = keep1[order], keep2[order], selling[:, order]
        edge = np.zeros_like(self.rates)
        self.before = np.hstack([edge, np.minimum(keep1, selling)]).cumsum(axis=1)
        self.after = np.hstack([np.minimum(keep2, selling), edge])[:, ::-1].cumsum(axis=1)[:, ::-1]
        self.margin = limit + _SAFETY * (
            abs(limit) + max(map(abs, weights)) * 2 * line.max_total + self.rates * line.costs.sum()
        )

    def cuts(self) -> Bools:
        """The cuts at which the condition might be met."""
        least = self.before + self.after + self.constant
        allowed: Bools = (least - self.rates * self.budget <= self.margin).all(axis=0)
        return allowed

    def open_completions(self, live_cuts: Bools) -> Floats:
        """The least that the items from each position on can add, over the live cuts still to come."""
        whole = np.where(live_cuts, self.before + self.after, np.inf)
        least: Floats = np.minimum.accumulate(whole[:, ::-1], axis=1)[:, ::-1] - self.before
        return least

    def states(self, states: Ints, completions: Floats) -> Bools:
        """The states whose range might meet it, if the other items add `completions` at each rate."""
        weight1, weight2, weight_of_pot = map(np.float64, self.weights)
        so_far = (
            weight1 * states[LEAST1 if weight1 > 0 else MOST1]
            + weight2 * states[LEAST2 if weight2 > 0 else MOST2]
            + weight_of_pot * states[MOST_REVENUE]
        )
        unspent = self.budget - states[COST]
        allowed = np.ones(states.shape[1], dtype=np.bool_)
        for rate, completion, margin in zip(self.rates[:, 0], completions, self.margin[:, 0], strict=True):
            allowed &= so_far + completion - rate * unspent <= margin
        return allowed


class Pruner:
    """Keeps only the cuts and states that might beat `target`, the best value so far improved by epsilon.

    So `target` is a bound on all that is dropped. It is None while there is no plan, and then only what
    cannot be feasible is dropped. A cut that is kept is *live*.
    """

    def __init__(self, search_state: SearchState, epsilon: Fraction, cuts: Bools) -> None:
        problem = search_state.problem
        self.target = search_state.bound_within(epsilon)
        self.live_cuts = cuts & (not search_state.is_within(epsilon))
        conditions = []
        for condition in _conditions(search_state, self.target) if self.live_cuts.any() else ():
            self.live_cuts &= condition.cuts()
            if not self.live_cuts.any():
                break
            conditions.append(condition)
        if problem.plans == "aw" and self.live_cuts.any():
            self._keep_the_giver_ahead(problem)
        self._conditions = [(each, each.open_completions(self.live_cuts)) for each in conditions]

    def _keep_the_giver_ahead(self, problem: IntegerProblem) -> None:
        border = problem.line.border
        weight1, weight2 = problem.line.scales.weights
        self.live_cuts[:border] &= _Condition(problem, (-weight1, weight2, 0)).cuts()[:border]
        self.live_cuts[border + 1 :] &= _Condition(problem, (weight1, -weight2, 0)).cuts()[border + 1 :]

    def may_improve(self, states: Ints, position: int, before_cut: bool) -> Bools:
        allowed = np.ones(states.shape[1], dtype=np.bool_)
        for condition, open_completions in self._conditions:
            allowed &= condition.states(
                states, (open_completions if before_cut else condition.after)[:, position]
            )
        return allowed


def _conditions(search_state: SearchState, target: Exact | None) -> Iterator[_Condition]:
    """What a plan must meet for its value to reach the target."""
    problem = search_state.problem
    if target is None:
        # With no plan to beat, both welfares must still be above 0.
        yield _Condition(problem, (-1, 0, -1), -1)
        yield _Condition(problem, (0, -1, -1), -1)
    elif problem.criteria[0] is Criterion.RHO:
        rho = math.nextafter(float(target), math.inf)
        weight1, weight2 = problem.line.scales.weights
        yield _Condition(problem, (weight1, -rho * weight2, -rho * weight2))
        yield _Condition(problem, (-rho * weight1, weight2, -rho * weight1))
    else:
        for first, second in _weights_on_welfares(search_state):
            # The pot counts most if all of it goes to the agent with the larger weight.
            weights = (-first, -second, -max(first, second))
            yield _Condition(problem, weights, -_least_weighted_sum(problem, target, first, second))


def _weights_on_welfares(search_state: SearchState) -> Iterator[tuple[float, float]]:
    """Any pair gives a true condition. The strongest is usually found from the best plan."""
    best, line = search_state.best, search_state.problem.line
    assert best
    scales = line.scales
    # The slope at which the item where agent 1's bundle ends would be worth the same to both.
    for item in np.flatnonzero((best.owners == FIRST) & (line.u1 > 0) & (line.u2 > 0))[-1:]:
        yield float(line.u2[item] / line.u1[item]), 1
    if search_state.problem.criteria[0] is Criterion.NASH:
        (weight1, weight2), (power1, power2) = scales.weights, scales.powers
        yield power1 * weight1 * best.second / (power2 * weight2 * best.first), 1
    else:
        yield from ((1, 0), (0, 1))
    yield from ((slope, 1) for slope in _SLOPES)


def _least_weighted_sum(problem: IntegerProblem, target: Exact, first: float, second: float) -> float:
    """The least `first * W1 + second * W2`, in steps, at which Nash welfare or maximin reaches the target."""
    scales = problem.line.scales
    # The same weights, on standings.
    first /= scales.weights[0] * scales.parts
    second /= scales.weights[1] * scales.parts
    if problem.criteria[0] is not Criterion.NASH:
        return (first + second) * float(target)
    # The weighted inequality of the means, in logarithms, since the product can have thousands of digits.
    degree = sum(scales.powers)
    logarithm = math.log(target.numerator) - math.log(target.denominator)
    for weight, power in zip((first, second), scales.powers, strict=True):
        logarithm += power * math.log(weight * degree / power)
    return math.exp(logarithm / degree)


def _rates(line: Line, gains: Floats) -> Floats:
    """Prices for a unit of cost, around the one at which the budget runs out."""
    helpful = np.flatnonzero((gains > 0) & (line.costs > 0))
    rates = gains[helpful] / line.costs[helpful]
    order = np.argsort(-rates)
    shares = line.budget * np.append(1, np.linspace(0.05, 1.5, _PRICES_PER_ROW - 2))
    critical = np.append(rates[order], 0)[line.costs[helpful][order].cumsum().searchsorted(shares, "right")]
    return np.unique(np.append(critical, 0))[:, None]
