"""Running the table: once over cuts or partitions, and in two special ways over the procedure's own plans."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.core.problems import RANKINGS, Criterion
from awns_opt.solvers.common.batch import BatchLayout, qualifying
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.fptas.bounds import best_in_ranges, giver_may_keep_up
from awns_opt.solvers.fptas.pruning import Pruner
from awns_opt.solvers.fptas.table import Boxes, Table
from awns_opt.solvers.search.greedy import start_around_the_largest_item, start_greedily

WHOLE_TABLE_ITEMS = {"aw": 15, "cut": 15, "any": 12}
"""Up to so many items nothing is pruned and no heuristic helps, so that a result is the scheme's own."""

_GREEDY_RADIUS = 10
_FLOAT_SAFETY = 1 - 1e-6
"""Boxes are this much narrower than the proof needs, for the error of the logarithms."""
_LARGEST_EPSILON = Fraction(10**100)


@dataclass
class Statistics:
    """The most rounds that any budget took, and the most states in any table."""

    rounds: int = 0
    table_size: int = 0


def approximate(
    search_states: Sequence[SearchState], epsilon: Fraction, statistics: Statistics, *, prune: bool
) -> None:
    """Bring each search state within 1 + epsilon of its bound, or settle it as infeasible.

    Nash welfare and maximin over `aw` get only the additive guarantee. The problems differ only in the
    budget, and one table serves them all if it is not pruned.
    """
    problem = search_states[0].problem
    searched = "any" if problem.has_no_fptas else problem.plans
    prune = prune and len(problem.line) > WHOLE_TABLE_ITEMS[searched]
    scheme = _Scheme(epsilon, statistics, prune=prune)
    for group in [[search_state] for search_state in search_states] if prune else [search_states]:
        if problem.has_no_fptas:
            scheme.replay_partitions(group)
        else:
            scheme.run(group)


def boxes_for(problem: IntegerProblem, slack: Fraction) -> Boxes:
    """Boxes so narrow that merging after every item moves the value by less than a factor 1 + slack."""
    criterion, line = problem.criteria[0], problem.line
    # An error in the sums counts twice in a ratio or a product, but once in a minimum or a mean.
    is_product = criterion is Criterion.NASH and line.scales.powers == (1, 1)
    degree = 2 if criterion is Criterion.RHO or is_product else 1
    width = _FLOAT_SAFETY * math.log1p(min(slack, _LARGEST_EPSILON)) / (degree * len(line))
    return Boxes(width, line.max_total)


class _Scheme:
    """A *group* is a list of search states that share their tables."""

    def __init__(self, epsilon: Fraction, statistics: Statistics, *, prune: bool) -> None:
        self.epsilon = epsilon
        self.statistics = statistics
        self.prune = prune

    def run(self, group: Sequence[SearchState], on_table: Callable[[Ints], None] | None = None) -> None:
        """One round is enough, except on a knife edge over `aw`. Each further round halves the error."""
        if self.prune:
            start_greedily(group[0], _GREEDY_RADIUS)
        if self.prune and group[0].problem.plans == "any":
            start_around_the_largest_item(group[0])
        slack, rounds = self.epsilon, 0
        while group:
            rounds += 1
            self.statistics.rounds = max(self.statistics.rounds, rounds)
            states = self._round(group, slack)
            if on_table:
                on_table(states)
            group = self._unfinished(group)
            slack /= 2

    def replay_partitions(self, group: Sequence[SearchState]) -> None:
        """Approximate over all partitions, and run the procedure on the sold sets that are found.

        The problem's own ranking gives the bound. The additive guarantee rests on the plan for maximin.
        """
        if self.prune:
            start_greedily(group[0], _GREEDY_RADIUS)
        own_criteria = group[0].problem.criteria
        for criteria in dict.fromkeys([own_criteria, RANKINGS["maximin"]]):
            relaxed = [
                SearchState(replace(each.problem, plans="any", criteria=criteria), each.clock)
                for each in group
            ]
            self.run(relaxed, partial(_offer_replayed, group=group))
            for search_state, over_any in zip(group, relaxed, strict=True):
                if over_any.best is None:
                    search_state.settle(1)
                    continue
                replayed = search_state.problem.line.derive(over_any.best.sold)
                if search_state.problem.admits(replayed):
                    search_state.offer(replayed)
                if criteria == own_criteria:
                    search_state.tighten(over_any.bound)
            if not (group := self._unfinished(group)):
                return

    def _unfinished(self, group: Sequence[SearchState]) -> list[SearchState]:
        return [each for each in group if not each.settled and not each.is_within(self.epsilon)]

    def _round(self, group: Sequence[SearchState], slack: Fraction) -> Ints:
        """Fill one table, take its best plans and its bounds, and return its last states."""
        widest = _widest(group)
        problem, line = widest.problem, widest.problem.line
        live_cuts = np.arange(len(line) + 1) == 0 if problem.plans == "any" else np.ones(len(line) + 1, bool)
        pruner = Pruner(widest, self.epsilon, live_cuts) if self.prune else None
        table = Table(problem, boxes_for(problem, slack))
        try:
            states = table.fill(
                pruner.live_cuts if pruner else live_cuts,
                pruner.may_improve if pruner else None,
                widest.clock,
            )
        finally:
            self.statistics.table_size = max(self.statistics.table_size, table.size)

        if problem.plans == "aw":
            states = states.compress(giver_may_keep_up(states, line), axis=1)
            _offer_replayed(states, group)
        else:
            _offer(table.layout, states[: table.layout.height], group)
        bound_on_pruned = pruner.target if pruner else None
        for search_state in group:
            _conclude(search_state, [best_in_ranges(states, search_state.problem), bound_on_pruned])
        return states


def _widest(group: Sequence[SearchState]) -> SearchState:
    return max(group, key=lambda search_state: search_state.problem.line.budget)


def _offer_replayed(states: Ints, group: Sequence[SearchState]) -> None:
    """Offer the best of the plans that the procedure makes of these states' sold sets."""
    layout = BatchLayout(_widest(group).problem.line)
    plans = layout.at_border(states[: layout.height])
    layout.run_procedure(plans)
    _offer(layout, plans, group)


def _offer(layout: BatchLayout, plans: Ints, group: Sequence[SearchState]) -> None:
    """Offer each search state the best of these plans within its budget."""
    figures = qualifying(_widest(group).problem, plans)
    for search_state in group:
        problem = search_state.problem
        best = figures.where(figures.cost <= problem.line.budget).best(problem.criteria)
        if len(best):
            search_state.offer(layout.candidate(plans, best))


def _conclude(search_state: SearchState, bounds: list[Exact | None]) -> None:
    """Every plan is covered by one of `bounds`, so the weakest holds. If there is none, there is no plan."""
    sign = search_state.problem.criteria[0].sign
    known = [bound for bound in bounds if bound is not None]
    if known:
        search_state.tighten(min(known, key=lambda bound: sign * bound))
    else:
        search_state.settle(1)
