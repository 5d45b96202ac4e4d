"""Solving a subproblem at only those cuts whose bounds leave room for a better plan."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from awns_opt.solvers.common.line import Bools, Candidate, Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.knapsack.bounds import System, most_promising, possible_cuts
from awns_opt.solvers.knapsack.branch_and_bound import BranchAndBound
from awns_opt.solvers.knapsack.one_cut import Knapsack
from awns_opt.solvers.knapsack.regions import Region, plan_for, regions_of
from awns_opt.solvers.knapsack.subset.beam import WIDEST_BEAM
from awns_opt.solvers.knapsack.subset.refutations import Refutations
from awns_opt.solvers.knapsack.subset.schedule import FEW_COLUMNS, EffortSchedule
from awns_opt.solvers.knapsack.sums import SumsByCut
from awns_opt.solvers.knapsack.survivors import Bounded, Survivors
from awns_opt.solvers.search import Subproblem

FIRST_EFFORT = 1 << 10
"""The states that the first, plain search of a knapsack may hold."""
FEW_MOVES = 24
"""Among so few, that search runs to its end."""
MOST_KEPT = 8
"""Solved knapsacks beyond so many are not kept for the ties."""
_REMEMBERED = 2


class KnapsackBackend:
    """A best-first search over regions and cuts. `check` is called between steps, and may raise to end it."""

    def __init__(self, search_state: SearchState, check: Callable[[], None] | None = None) -> None:
        self.search_state, self.check = search_state, check or search_state.clock.check
        self._refutations = Refutations()
        self._solved: deque[Bounded] = deque(maxlen=_REMEMBERED)

    @cached_property
    def _parts(self) -> tuple[SumsByCut, dict[Region, Bools]]:
        """The sums, and the cuts of each region."""
        problem = self.search_state.problem
        sums = SumsByCut.of(problem)
        return sums, {region: possible_cuts(sums, region) for region in regions_of(problem)}

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        """Take the cut with the lowest bound: relax it the first time, and solve it exactly the second."""
        problem = self.search_state.problem
        survivors = next(filter(None, (each.survivors_for(subproblem) for each in self._solved)), None)
        systems = self._systems(subproblem, survivors)
        bounded = Bounded(subproblem)
        solved: dict[tuple[System, int], float] = {}
        # The limit falls with every plan found, so that only better ones follow.
        limit = subproblem.limit
        found = None
        while systems:
            self.check()
            system, cut = most_promising(systems)
            lower_bound = float(system.lower_bounds[cut])
            if lower_bound > limit:
                break
            subproblem.report_lower_bound(math.ceil(lower_bound))
            knapsack = bounded.knapsacks.get((system.region, cut))
            if knapsack is None:
                moves = survivors.moves(system.region, cut) if survivors else None
                bounded.knapsacks[system.region, cut] = Knapsack(
                    system, cut, limit, self.search_state.clock, moves
                )
                continue
            for owners in self._improvements(knapsack, limit):
                found = problem.line.candidate(owners)
                limit = subproblem.value(found) - 1
                self.search_state.offer(plan_for(problem, found))
            solved[system, cut], system.lower_bounds[cut] = lower_bound, np.inf
            if len(bounded.knapsacks) > MOST_KEPT:
                del bounded.knapsacks[system.region, cut]
        for (system, cut), lower_bound in solved.items():
            system.lower_bounds[cut] = lower_bound
        bounded.lower_bounds.update((system.region, system.lower_bounds) for system in systems)
        self._solved.appendleft(bounded)
        return found

    def _systems(self, subproblem: Subproblem, survivors: Survivors | None) -> list[System]:
        """One for each region in which the subproblem may have a solution."""
        sums, cuts_by_region = self._parts
        constraints = (subproblem.objective, *subproblem.constraints.values())
        sums = sums.within(min(constraint.limit for constraint in constraints if constraint.cost))
        systems = []
        for region, cuts in cuts_by_region.items():
            open_cuts = cuts & survivors.cuts(region) if survivors else cuts
            if set(region.sides) & set(subproblem.sides) and open_cuts.any():
                systems.append(System(sums, region, subproblem, open_cuts))
        return systems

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
