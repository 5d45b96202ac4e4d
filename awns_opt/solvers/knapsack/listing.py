"""Every plan that meets a question, with the limit of its goal lowered until they are few."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.knapsack.bounds import Surrogate, System, most_promising
from awns_opt.solvers.knapsack.core import Core
from awns_opt.solvers.knapsack.knapsack import Knapsack
from awns_opt.solvers.knapsack.regions import plan_for, regions_of
from awns_opt.solvers.knapsack.sums import Sums
from awns_opt.solvers.search import Subproblem

MOST_SUBSETS = 1 << 13
MOST_CUTS = 12
MOST_MOVES = 62


@dataclass(frozen=True)
class Listing:
    """It has every plan whose goal is within `limit`. Each is a core, and the bits of some of its moves."""

    problem: IntegerProblem
    limit: int
    figures: Figures
    sources: list[Core]
    choices: Ints

    def plan(self, label: int) -> Candidate:
        source, bits = self.choices[:, label]
        core, line = self.sources[source], self.problem.line
        owners = core.owners(np.flatnonzero(bits >> np.arange(len(core)) & 1))
        return plan_for(self.problem, line.candidate(owners))


def list_plans(problem: IntegerProblem, subproblem: Subproblem, clock: Clock) -> Listing | None:
    """Over `aw` or `cut`, for a question about all sides. None if the limit would fall too far."""
    sums, limit = Sums.of(problem), subproblem.limit
    systems = [System(sums, region, subproblem) for region in regions_of(problem)]
    sources: list[Core] = []
    columns = []
    for _ in range(MOST_CUTS):
        clock.check()
        system, cut = most_promising(systems)
        if system.floors[cut] > limit:
            break
        knapsack = Knapsack(system, cut, limit, clock)
        if system.floors[cut] <= limit:
            if not (found := _subsets(knapsack, limit)) or found[0] < -subproblem.objective_size:
                return None
            limit, core, bits = found
            _, room = knapsack.rows(core, limit)
            moves = bits >> np.arange(len(core))[:, None] & 1
            reached = core.sums[:, None] + core.changes @ moves
            rows = system.forms @ (reached - core.sums[:, None])
            fits = (rows <= room[:, None]).all(axis=0)
            columns.append(np.vstack([np.full_like(bits, len(sources)), bits, reached[:4]])[:, fits])
            sources.append(core)
        system.floors[cut] = np.inf
    if (floor := min(float(system.floors.min()) for system in systems)) <= limit:
        limit = math.ceil(floor) - 1
    if not sources:
        return None
    table = np.hstack(columns)
    held1, held2, revenue, cost = table[2:]
    figures = Figures.of(held1, held2, revenue, cost, problem.line.scales)
    return Listing(problem, limit * subproblem.divisor, figures, sources, table[:2])


def price_of_cost(problem: IntegerProblem, subproblem: Subproblem, clock: Clock) -> Fraction:
    """How far one more step of budget would lower the goal, in the relaxation of the most promising cut."""
    sums = Sums.of(problem)
    systems = [System(sums, region, subproblem) for region in regions_of(problem)]
    surrogates: dict[tuple[System, int], Surrogate] = {}
    while len(surrogates) < MOST_CUTS:
        system, cut = most_promising(systems)
        if surrogate := surrogates.get((system, cut)):
            return surrogate.rate and subproblem.divisor * int(surrogate.form[3]) / surrogate.rate
        if system.floors[cut] > subproblem.limit:
            break
        surrogates[system, cut] = Knapsack(system, cut, subproblem.limit, clock).root.surrogate
    return Fraction(0)


def _subsets(knapsack: Knapsack, limit: int) -> tuple[int, Core, Ints] | None:
    """A limit, and every subset of moves whose penalties it can afford."""
    priced = knapsack.priced(knapsack.root.core, knapsack.root, limit)
    order, allowance = priced.penalties.argsort(kind="stable"), priced.allowance
    if len(order) > MOST_MOVES:
        allowance = int(priced.penalties[order[MOST_MOVES]]) - 1
    priced = priced.only(priced.penalties <= allowance)
    spent, bits = np.zeros((2, 1), dtype=np.int64)
    for move in priced.penalties.argsort(kind="stable").tolist():
        affordable = spent <= allowance - (penalty := priced.penalties[move])
        spent = np.concatenate([spent, spent[affordable] + penalty])
        bits = np.concatenate([bits, bits[affordable] | 1 << move])
        if len(spent) > MOST_SUBSETS:
            allowance = int(np.partition(spent, middle := 3 * MOST_SUBSETS // 4)[middle]) - 1
            spent, bits = spent[spent <= allowance], bits[spent <= allowance]
    if allowance < priced.allowance:
        if not (rate := priced.origin.surrogate.rate):
            return None
        limit -= math.ceil((priced.allowance - allowance) / rate)
    return limit, priced.core, bits
