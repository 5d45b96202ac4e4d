"""Solving a subproblem at only those cuts whose bounds leave room for a better plan."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.knapsack.bounds import System, most_promising
from awns_opt.solvers.knapsack.branch_and_bound import BranchAndBound
from awns_opt.solvers.knapsack.one_cut import Knapsack
from awns_opt.solvers.knapsack.regions import Region, plan_for, regions_of
from awns_opt.solvers.knapsack.subset.beam import WIDEST_BEAM
from awns_opt.solvers.knapsack.subset.refutations import Refutations
from awns_opt.solvers.knapsack.subset.schedule import FEW_COLUMNS, EffortSchedule
from awns_opt.solvers.knapsack.sums import SumsByCut
from awns_opt.solvers.search import Subproblem

FIRST_EFFORT = 1 << 10
"""The states that the first, plain search of a knapsack may hold."""
FEW_MOVES = 24
"""Among so few, that search runs to its end."""


class KnapsackBackend:
    """A best-first search over regions and cuts. `check` is called between steps, and may raise to end it."""

    def __init__(self, search_state: SearchState, check: Callable[[], None] | None = None) -> None:
        self.search_state, self.check = search_state, check or search_state.clock.check
        self._refutations = Refutations()

    @cached_property
    def _parts(self) -> tuple[SumsByCut, list[Region]]:
        problem = self.search_state.problem
        return SumsByCut.of(problem), regions_of(problem)

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        """Take the cut with the lowest bound: relax it the first time, and solve it exactly the second."""
        problem = self.search_state.problem
        sums, regions = self._parts
        constraints = (subproblem.objective, *subproblem.constraints.values())
        sums = sums.within(min(constraint.limit for constraint in constraints if constraint.cost))
        systems = [
            System(sums, region, subproblem)
            for region in regions
            if set(region.sides) & set(subproblem.sides)
        ]
        relaxed: dict[tuple[System, int], Knapsack] = {}
        # The limit falls with every plan found, so that only better ones follow.
        limit = subproblem.limit
        found = None
        while True:
            self.check()
            system, cut = most_promising(systems)
            lower_bound = float(system.lower_bounds[cut])
            if lower_bound > limit:
                return found
            subproblem.report_lower_bound(math.ceil(lower_bound))
            if (system, cut) not in relaxed:
                relaxed[system, cut] = Knapsack(system, cut, limit, self.search_state.clock)
                continue
            for owners in self._improvements(relaxed.pop((system, cut)), limit):
                found = problem.line.candidate(owners)
                limit = subproblem.value(found) - 1
                self.search_state.offer(plan_for(problem, found))
            system.lower_bounds[cut] = np.inf

    def _improvements(self, knapsack: Knapsack, limit: int) -> Iterator[Ints]:
        """Ever better plans within the limit, the last of which is best."""
        if self.search_state.problem.plans == "any":
            return BranchAndBound(knapsack, limit, self.check).improvements()
        return self._at_one_cut(knapsack, limit)

    def _at_one_cut(self, knapsack: Knapsack, limit: int) -> Iterator[Ints]:
        """The cheap search runs first, and stronger bounds come in only if its states grow."""
        if self._refutations and self._refutations.cover(*knapsack.rows(knapsack.whole, limit)):
            return
        priced = knapsack.fixed(knapsack.root, limit)
        effort = FIRST_EFFORT if len(priced.moves) > FEW_MOVES else None
        search = knapsack.search(priced, limit, self.check, effort)
        yield from map(priced.moves.owners, search.improvements())
        if not search.gave_up:
            return
        limit -= search.gained
        priced = knapsack.priced(priced.moves, priced.origin, limit)
        # Where the two halves can be listed, that is quicker than the widest beam.
        width = WIDEST_BEAM if len(priced.moves) > FEW_COLUMNS else WIDEST_BEAM // 8
        if beam := knapsack.beam_search(priced, limit, self.check, width):
            yield from map(priced.moves.owners, beam.improvements())
            if not beam.gave_up:
                return
            limit -= beam.gained
        schedule = EffortSchedule(
            *knapsack.rows(priced.moves, limit),
            knapsack.system.objectives,
            knapsack.system.held_rows,
            self.search_state.clock,
            self.check,
        )
        yield from map(priced.moves.owners, schedule.improvements())
        self._refutations.add(*knapsack.rows(knapsack.whole, limit - schedule.gained))
