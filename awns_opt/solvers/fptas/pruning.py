"""For long lines: dropping cuts and states that cannot lead below a given rho, even with fractional sales."""

import math
from fractions import Fraction

import numpy as np

from awns_opt.core.numbers import Extended
from awns_opt.solvers.common.batch import COST, HELD1, HELD2, REVENUE
from awns_opt.solvers.common.line import Bools, Floats, Ints, Line

_PRICES_PER_ROW = 12
_SAFETY = 1e-9
"""Relative to the largest sum. The rounding error of 100,000 additions is a hundred times smaller."""


class _Condition:
    """A condition `weights @ (U1, U2, P) <= limit` that every better plan meets, as a Lagrangian bound.

    The budget is priced in at several `rates`. `before[rate, cut]` is the least that the items
    before a cut can add, and `after` is the same for the others.
    """

    def __init__(self, line: Line, weights: tuple[float, float, float], limit: int = 0) -> None:
        keep1, keep2, sell = weights[0] * line.u1, weights[1] * line.u2, weights[2] * line.prices
        self.weights, self.budget = weights, line.budget
        scales = line.scales
        self.constant = (
            weights[0] * scales.starts[0] + weights[1] * scales.starts[1] + weights[2] * scales.pot
        )
        self.rates = _rates(line, np.where(np.arange(len(line)) < line.border, keep1, keep2) - sell)
        selling = np.where(line.for_sale, sell + self.rates * line.costs, np.inf)
        edge = np.zeros_like(self.rates)
        self.before = np.hstack([edge, np.minimum(keep1, selling)]).cumsum(axis=1)
        self.after = np.hstack([np.minimum(keep2, selling), edge])[:, ::-1].cumsum(axis=1)[:, ::-1]
        self.margin = limit + _SAFETY * (
            max(map(abs, weights)) * 2 * line.max_total + self.rates * line.costs.sum()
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
        """The states that might meet it, if the other items add at least `completions` at each rate."""
        so_far = sum(
            weight * states[row] for weight, row in zip(self.weights, (HELD1, HELD2, REVENUE), strict=True)
        )
        unspent = self.budget - states[COST]
        allowed = np.ones(states.shape[1], dtype=np.bool_)
        for rate, completion, margin in zip(self.rates[:, 0], completions, self.margin[:, 0], strict=True):
            allowed &= so_far + completion - rate * unspent <= margin
        return allowed


class Pruner:
    """Says which cuts and states are worth keeping, given the rho of the best plan so far.

    A cut is *live* if a true plan there may beat `best / (1 + slack)`, and a state is kept if it may beat
    `best`. A state stands for true plans whose rho is up to 1 + slack times smaller, so both tests lose the
    same. With `keep_sign`, the giver must not end behind.
    """

    def __init__(self, line: Line, best: Extended, slack: Fraction, *, keep_sign: bool) -> None:
        target = best / (1 + slack)
        self.live_cuts = np.full(len(line) + 1, target > 1)
        for condition in _rho_conditions(line, target):
            self.live_cuts &= condition.cuts()
        if keep_sign:
            weight1, weight2 = line.scales.weights
            self.live_cuts[: line.border] &= _Condition(line, (-weight1, weight2, 0)).cuts()[: line.border]
            self.live_cuts[line.border + 1 :] &= _Condition(line, (weight1, -weight2, 0)).cuts()[
                line.border + 1 :
            ]
        self._conditions = [
            (condition, condition.open_completions(self.live_cuts))
            for condition in _rho_conditions(line, best)
        ]

    def may_improve(self, states: Ints, position: int, *, before_cut: bool) -> Bools:
        allowed = np.ones(states.shape[1], dtype=np.bool_)
        for condition, open_completions in self._conditions:
            allowed &= condition.states(
                states, (open_completions if before_cut else condition.after)[:, position]
            )
        return allowed


def _rho_conditions(line: Line, rho: Extended) -> list[_Condition]:
    """What a plan must meet for its rho to be at most this."""
    if rho == math.inf:
        # With no plan to beat, both welfares must still be above 0.
        return [_Condition(line, (-1, 0, -1), -1), _Condition(line, (0, -1, -1), -1)]
    factor = math.nextafter(float(rho), math.inf)
    first, second = line.scales.weights
    return [
        _Condition(line, (first, -factor * second, -factor * second)),
        _Condition(line, (-factor * first, second, -factor * first)),
    ]


def _rates(line: Line, gains: Floats) -> Floats:
    """Prices for a unit of cost, around the one at which the budget runs out."""
    helpful = np.flatnonzero((gains > 0) & (line.costs > 0))
    rates = gains[helpful] / line.costs[helpful]
    order = np.argsort(-rates)
    shares = line.budget * np.append(1, np.linspace(0.05, 1.5, _PRICES_PER_ROW - 2))
    critical = np.append(rates[order], 0)[line.costs[helpful][order].cumsum().searchsorted(shares, "right")]
    return np.unique(np.append(critical, 0))[:, None]
