"""Running the tables: once over all cuts, or in ever finer rounds over the procedure's own plans."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.core.numbers import Extended
from awns_opt.solvers.common.batch import COST, CUT, HELD1, HELD2, REVENUE, BatchLayout, qualifying
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.ranking import least_ratio
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.fptas.guesses import ScaleGuess, guesses
from awns_opt.solvers.fptas.pruning import Pruner
from awns_opt.solvers.fptas.table import fill_table
from awns_opt.solvers.search.greedy import start_greedily

WHOLE_TABLE_ITEMS = 15
"""Up to this many items nothing is pruned and no heuristic helps, so that a result is the scheme's own."""

_GREEDY_RADIUS = 10


@dataclass
class Statistics:
    """The most rounds that any budget took, and the most states in any table."""

    rounds: int = 0
    table_size: int = 0


def approximate(
    search_states: Sequence[SearchState], epsilon: Fraction, statistics: Statistics, *, prune: bool
) -> None:
    """Bring each search state within 1 + epsilon of its bound, or settle it as infeasible.

    Their problems differ only in the budget, and one table serves them all if it is not pruned.
    """
    prune = prune and len(search_states[0].problem.line) > WHOLE_TABLE_ITEMS
    groups = [[search_state] for search_state in search_states] if prune else [search_states]
    for group in groups:
        if prune:
            start_greedily(group[0], _GREEDY_RADIUS)
        slack, rounds = epsilon, 0
        while group:
            rounds += 1
            statistics.rounds = max(statistics.rounds, rounds)
            _Round(group, slack, statistics, prune=prune).run()
            group = [
                search_state
                for search_state in group
                if not search_state.settled and not search_state.is_within(epsilon)
            ]
            slack /= 2


def _best_rho(search_state: SearchState) -> Extended:
    return Fraction(search_state.problem.value(search_state.best)) if search_state.best else math.inf


class _Round:
    """All guesses at one precision: each true plan has a state within 1 + slack of its rho."""

    def __init__(
        self, search_states: Sequence[SearchState], slack: Fraction, statistics: Statistics, *, prune: bool
    ) -> None:
        self.search_states = search_states
        self.slack = slack
        self.statistics = statistics
        self.prune = prune
        widest = max(search_states, key=lambda search_state: search_state.problem.line.budget)
        self.problem = widest.problem
        self.clock = widest.clock
        self.layout = BatchLayout(self.problem.line)
        self.over_aw = self.problem.plans == "aw"
        self.lower_bounds: list[Extended] = [math.inf] * len(search_states)

    def run(self) -> None:
        line = self.problem.line
        # The caps of the tables that needed no rounding. They have held every plan within those caps.
        exact_caps: list[tuple[int, int, int]] = []
        pruner: Pruner | None = None
        pruned_at = None
        for guess in guesses(line):
            self.clock.check()
            best = max(map(_best_rho, self.search_states))
            if guess.least_rho >= best:
                break
            if self.prune and best != pruned_at:
                pruner = Pruner(line, best, self.slack, keep_sign=self.over_aw)
                pruned_at = best
            if pruner and not pruner.live_cuts.any():
                break
            already_seen = any(all(map(operator.le, guess.caps, caps)) for caps in exact_caps)
            if already_seen or not guess.is_possible(line):
                continue
            steps = self._fill(guess, pruner)
            if steps == (1, 1, 1):
                exact_caps.append(guess.caps)
        for search_state, lower_bound in zip(self.search_states, self.lower_bounds, strict=True):
            self._conclude(search_state, lower_bound)

    def _fill(self, guess: ScaleGuess, pruner: Pruner | None) -> tuple[int, int, int]:
        """Fill one guess's table, and take its bounds and its best plans. Returns the rounding steps."""
        line = self.problem.line
        steps = guess.steps(self.slack / (2 + self.slack), len(line))
        table = fill_table(
            self.layout, guess.caps, steps, by_side=self.over_aw, pruner=pruner, clock=self.clock
        )
        self.statistics.table_size = max(self.statistics.table_size, table.size)
        errors = [len(line) * (step - 1) for step in steps]
        plans = table.plans
        if self.over_aw:
            # Drop the states in which the giver is behind by more than rounding can explain.
            weight1, weight2 = line.scales.weights
            wrong_by = np.sign(plans[CUT] - line.border) * (weight1 * plans[HELD1] - weight2 * plans[HELD2])
            plans = plans.compress(wrong_by <= weight1 * errors[0] + weight2 * errors[1], axis=1)
        self._update_lower_bounds(plans, guess, errors)
        if self.over_aw:
            plans = self.layout.at_border(plans)
            self.layout.run_procedure(plans)
        figures = qualifying(self.problem, plans)
        for search_state in self.search_states:
            affordable = figures.where(figures.cost <= search_state.problem.line.budget)
            best = affordable.best(self.problem.criteria)
            if len(best):
                search_state.offer(self.layout.candidate(plans, best))
        return steps

    def _update_lower_bounds(self, plans: Ints, guess: ScaleGuess, errors: list[int]) -> None:
        """Note the most optimistic rho of any true plan that these states stand for, and the guess covers."""

        def by_agent(pair: Sequence[int]) -> Ints:
            return np.array(pair, dtype=np.int64)[:, None]

        weights, error = by_agent(guess.weights), by_agent(errors[:2])
        held = plans[[HELD1, HELD2]].astype(np.int64)
        # The range of each agent's standing.
        least = np.maximum(weights * (held - error), by_agent([math.floor(low) for low in guess.lows]))
        most = np.minimum(weights * (held + plans[REVENUE] + error), by_agent(guess.highs))
        covered = ((least <= most) & (most > 0)).all(axis=0)
        least1, least2 = least[:, covered]
        most1, most2 = most[:, covered]
        costs = plans[COST, covered]
        # Rho is at least the larger of least1 / most2 and least2 / most1.
        first_ahead = least1 * most1 > least2 * most2
        top = np.where(first_ahead, least1, least2)
        bottom = np.where(first_ahead, most2, most1)
        for index, search_state in enumerate(self.search_states):
            affordable = costs <= search_state.problem.line.budget
            if affordable.any():
                rho = max(least_ratio(top[affordable], bottom[affordable]), Fraction(guess.least_rho))
                self.lower_bounds[index] = min(self.lower_bounds[index], rho)

    def _conclude(self, search_state: SearchState, lower_bound: Extended) -> None:
        """Pass on the round's bound. If it is infinite, there is no plan."""
        best = _best_rho(search_state)
        if self.prune:
            lower_bound = min(lower_bound, best / (1 + self.slack))
        if not self.over_aw:
            # Over cuts every state is a real plan, so the guarantee itself is a bound.
            lower_bound = max(lower_bound, best / (1 + self.slack))
        bound = min(lower_bound, best)
        if isinstance(bound, Fraction):
            search_state.tighten(bound)
        else:
            search_state.settle(1)
