"""Running the tables: once over all cuts, or in ever finer rounds over the procedure's own plans."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.core.numbers import Extended
from awns_opt.solvers.common.batch import COST, CUT, HELD1, HELD2, REVENUE, Layout, qualifying
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.ranking import least_ratio
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.fptas.guesses import Guess, guesses
from awns_opt.solvers.fptas.pruning import Pruner
from awns_opt.solvers.fptas.table import fill_table
from awns_opt.solvers.search.greedy import start_greedily

WHOLE_TABLE_ITEMS = 15
"""Up to this many items nothing is pruned and no heuristic helps, so that a result is the scheme's own."""

_GREEDY_REACH = 10


@dataclass
class Work:
    rounds: int = 0
    table_size: int = 0


def approximate(search_states: Sequence[SearchState], epsilon: Fraction, work: Work, *, prune: bool) -> None:
    """Bring each record within 1 + epsilon of its bound, or settle it as infeasible.

    The records differ only in their budgets, and one table serves them all if it is not pruned.
    """
    prune = prune and len(search_states[0].problem.line) > WHOLE_TABLE_ITEMS
    for group in [[search_state] for search_state in search_states] if prune else [search_states]:
        if prune:
            start_greedily(group[0], _GREEDY_REACH)
        slack, rounds = epsilon, 0
        while group:
            rounds += 1
            work.rounds = max(work.rounds, rounds)
            _Round(group, slack, work, prune=prune).run()
            group = [
                search_state
                for search_state in group
                if not search_state.settled and not search_state.is_within(epsilon)
            ]
            slack /= 2


def _best(search_state: SearchState) -> Extended:
    return Fraction(search_state.problem.value(search_state.best)) if search_state.best else math.inf


class _Round:
    """All guesses at one precision: each true plan has a state within 1 + slack of its rho."""

    def __init__(
        self, search_states: Sequence[SearchState], slack: Fraction, work: Work, *, prune: bool
    ) -> None:
        self.search_states, self.slack, self.work, self.prune = search_states, slack, work, prune
        widest = max(search_states, key=lambda search_state: search_state.problem.line.budget)
        self.problem, self.clock = widest.problem, widest.clock
        self.layout = Layout(self.problem.line)
        self.over_aw = self.problem.plans == "aw"
        self.floors: list[Extended] = [math.inf] * len(search_states)

    def run(self) -> None:
        line, pruned_at = self.problem.line, None
        exact_caps: list[tuple[int, int, int]] = []
        pruner: Pruner | None = None
        for guess in guesses(line):
            self.clock.check()
            best = max(map(_best, self.search_states))
            if guess.least_rho >= best:
                break
            if self.prune and best != pruned_at:
                pruner, pruned_at = Pruner(line, best, self.slack, keep_sign=self.over_aw), best
            if pruner and not pruner.live_cuts.any():
                break
            covered = any(all(a <= b for a, b in zip(guess.caps, caps, strict=True)) for caps in exact_caps)
            if not covered and guess.is_possible(line) and self._fill(guess, pruner) == (1, 1, 1):
                exact_caps.append(guess.caps)
        for search_state, floor in zip(self.search_states, self.floors, strict=True):
            self._conclude(search_state, floor)

    def _fill(self, guess: Guess, pruner: Pruner | None) -> tuple[int, int, int]:
        line = self.problem.line
        steps = guess.steps(self.slack / (2 + self.slack), len(line))
        table = fill_table(
            self.layout, guess.caps, steps, by_side=self.over_aw, pruner=pruner, clock=self.clock
        )
        self.work.table_size = max(self.work.table_size, table.size)
        errors = [len(line) * (step - 1) for step in steps]
        plans = table.plans
        if self.over_aw:
            weight1, weight2 = line.scales.weights
            wrong_by = np.sign(plans[CUT] - line.border) * (weight1 * plans[HELD1] - weight2 * plans[HELD2])
            plans = plans.compress(wrong_by <= weight1 * errors[0] + weight2 * errors[1], axis=1)
        self._lower_floors(plans, guess, errors)
        if self.over_aw:
            plans = self.layout.at_border(plans)
            self.layout.run_procedure(plans)
        figures = qualifying(self.problem, plans)
        for search_state in self.search_states:
            if len(
                best := figures.where(figures.cost <= search_state.problem.line.budget).best(
                    self.problem.criteria
                )
            ):
                search_state.offer(self.layout.candidate(plans, best))
        return steps

    def _lower_floors(self, plans: Ints, guess: Guess, errors: list[int]) -> None:
        """The most optimistic rho of any true plan that these states stand for, and that the guess covers."""
        held, revenue = plans[[HELD1, HELD2]].astype(np.int64), plans[REVENUE]
        weights, error, lows, highs = (
            np.array(pair, dtype=np.int64)[:, None]
            for pair in (guess.weights, errors[:2], [*map(math.floor, guess.lows)], guess.highs)
        )
        least = np.maximum(weights * (held - error), lows)
        most = np.minimum(weights * (held + revenue + error), highs)
        covered = ((least <= most) & (most > 0)).all(axis=0)
        tops, bottoms, costs = least[:, covered], most[::-1, covered], plans[COST, covered]
        first_ahead = tops[0] * bottoms[1] > tops[1] * bottoms[0]
        top, bottom = np.where(first_ahead, tops[0], tops[1]), np.where(first_ahead, bottoms[0], bottoms[1])
        for index, search_state in enumerate(self.search_states):
            if (affordable := costs <= search_state.problem.line.budget).any():
                ratio = least_ratio(top[affordable], bottom[affordable])
                self.floors[index] = min(self.floors[index], max(ratio, Fraction(guess.least_rho)))

    def _conclude(self, search_state: SearchState, floor: Extended) -> None:
        best = _best(search_state)
        if self.prune:
            floor = min(floor, best / (1 + self.slack))
        if not self.over_aw:
            # Over cuts every state is a real plan, so the guarantee itself is a bound.
            floor = max(floor, best / (1 + self.slack))
        bound = min(floor, best)
        if isinstance(bound, Fraction):
            search_state.tighten(bound)
        else:
            search_state.settle(1)
