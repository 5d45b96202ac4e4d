"""Answering a question by solving only the cuts whose bounds leave room for a better plan."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.knapsack.bounds import System, most_promising
from awns_opt.solvers.knapsack.branch_and_bound import Branching
from awns_opt.solvers.knapsack.one_cut import Knapsack
from awns_opt.solvers.knapsack.regions import Region, plan_for, regions_of
from awns_opt.solvers.knapsack.subset.refutations import Refutations
from awns_opt.solvers.knapsack.subset.schedule import FEW_COLUMNS, Attempts
from awns_opt.solvers.knapsack.sums import Sums
from awns_opt.solvers.search import Subproblem

FIRST_EFFORT = 1 << 10


class KnapsackBackend:
    """`check` is called between steps, and may raise to end the work on a question."""

    def __init__(self, search_state: SearchState, check: Callable[[], None] | None = None) -> None:
        self.search_state, self.check = search_state, check or search_state.clock.check
        self._refutations = Refutations()

    @cached_property
    def _parts(self) -> tuple[Sums, list[Region]]:
        problem = self.search_state.problem
        return Sums.of(problem), regions_of(problem)

    def solve(self, subproblem: Subproblem) -> Candidate | None:
        (sums, regions), problem = self._parts, self.search_state.problem
        sums = sums.within(min(row.limit for row in (subproblem.goal, *subproblem.rows.values()) if row.cost))
        systems = [
            System(sums, each, subproblem) for each in regions if set(each.sides) & set(subproblem.sides)
        ]
        relaxed: dict[tuple[System, int], Knapsack] = {}
        # The limit falls with every plan found, so that only better ones follow.
        limit, found = subproblem.limit, None
        while True:
            self.check()
            system, cut = most_promising(systems)
            floor = float(system.floors[cut])
            if floor > limit:
                return found
            subproblem.report_floor(math.ceil(floor))
            if (system, cut) not in relaxed:
                relaxed[system, cut] = Knapsack(system, cut, limit, self.search_state.clock)
                continue
            for owners in self._improvements(relaxed.pop((system, cut)), limit):
                found = problem.line.candidate(owners)
                limit = subproblem.value(found) - 1
                self.search_state.offer(plan_for(problem, found))
            system.floors[cut] = np.inf

    def _improvements(self, knapsack: Knapsack, limit: int) -> Iterator[Ints]:
        """Ever better plans within the limit, the last of which is best."""
        if self.search_state.problem.plans == "any":
            return Branching(knapsack, limit, self.check).improvements()
        return self._at_one_cut(knapsack, limit)

    def _at_one_cut(self, knapsack: Knapsack, limit: int) -> Iterator[Ints]:
        """The cheap search runs first, and stronger bounds come in only if its states grow."""
        if self._refutations and self._refutations.cover(*knapsack.rows(knapsack.whole, limit)):
            return
        priced = knapsack.fixed(knapsack.root, limit)
        effort = FIRST_EFFORT if len(priced.core) > FEW_COLUMNS else None
        search = knapsack.search(priced, limit, self.check, effort)
        yield from map(priced.core.owners, search.improvements())
        limit -= search.gained
        if search.gave_up:
            attempts = Attempts(
                *knapsack.rows(priced.core, limit),
                knapsack.system.goals,
                knapsack.system.pins,
                self.search_state.clock,
                self.check,
            )
            yield from map(priced.core.owners, attempts.improvements())
            self._refutations.add(*knapsack.rows(knapsack.whole, limit - attempts.gained))
