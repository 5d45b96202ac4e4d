"""Every plan that meets a question, with the limit of its goal lowered until they are few."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.knapsack.bounds import Surrogate, System, most_promising
from awns_opt.solvers.knapsack.moves import Core
from awns_opt.solvers.knapsack.one_cut import Knapsack
from awns_opt.solvers.knapsack.regions import plan_for, regions_of
from awns_opt.solvers.knapsack.sums import Sums
from awns_opt.solvers.search.subproblem import MOST_OBJECTIVE, Subproblem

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


FEWEST_POINTS = 4
_RECENT_POINTS = 16
_STEPS_AHEAD = 4
_HEIGHT_IN_STEPS = 16
_FINENESS = 1 << 10
_LONGEST_PAUSE = 64


@dataclass(frozen=True)
class _Slant:
    """`better * max(V1, V2) - worse * min(V1, V2) + cost * C`."""

    better: int
    worse: int
    cost: int

    @classmethod
    def of(cls, rho: Fraction, slope: Fraction, scale: int) -> "_Slant":
        return cls(scale, math.ceil(rho * scale), round(slope * scale))

    @property
    def row(self) -> WelfareConstraint:
        return WelfareConstraint(self.better, self.better, -self.better - self.worse, self.cost)

    def most(self, step: IntegerProblem, cost: int) -> Fraction:
        """No plan that meets the step's cap at this cost or less has more."""
        if step.max_rho is None:
            assert step.max_d is not None
            return Fraction(self.better * step.max_d + self.cost * cost)
        # The higher standing is at least what a level share of the least total would give.
        higher = math.prod(step.line.scales.weights) * max(step.line.least_total, 0)
        return (self.better - self.worse / step.max_rho) * higher + self.cost * cost


class Stretches:
    """For steps that each ask for the cheapest plan within a cap on d or rho, lower than the one before."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._listed: tuple[_Slant, Listing] | None = None
        self._pause, self._resume_at = 1, FEWEST_POINTS

    def answer(self, step: IntegerProblem, points: list[Candidate]) -> Candidate | None:
        """The step's best plan, or None if a list does not settle it. `points` are the answers so far."""
        if plan := self._from_the_list(step):
            self._pause = 1
        elif len(points) >= self._resume_at and step.plans != "any":
            self._listed = self._list(step, points[-_RECENT_POINTS:])
            plan = self._from_the_list(step)
            # Where lists do not help, as among many ties, they are tried ever more rarely.
            self._resume_at, self._pause = len(points) + self._pause, min(2 * self._pause, _LONGEST_PAUSE)
        return plan

    def _from_the_list(self, step: IntegerProblem) -> Candidate | None:
        if self._listed:
            self._clock.check()
            slant, listing = self._listed
            best = listing.figures.where(step.admitted(listing.figures)).best(step.criteria)
            if len(best) and slant.most(step, int(best.cost[0])) <= listing.limit:
                return listing.plan(int(best.labels[0]))
        self._listed = None
        return None

    def _list(self, step: IntegerProblem, recent: list[Candidate]) -> tuple[_Slant, Listing] | None:
        first, last, steps = recent[0], recent[-1], len(recent) - 1
        rho = Fraction(1) if step.max_rho is None else Fraction(last.better, last.worse)
        problem, level = replace(step, max_d=None, max_rho=None), _Slant.of(rho, Fraction(0), _FINENESS)
        ahead = last.cost + _STEPS_AHEAD * (last.cost - first.cost) // steps
        budget = {"budget": WelfareConstraint(cost=1, limit=min(ahead, problem.line.budget))}
        subproblem = Subproblem(problem.line, level.row.at_most(level.row.value(last)), problem.rows | budget)
        if not _fits(subproblem) or not (
            slope := price_of_cost(problem, subproblem, self._clock) / _FINENESS
        ):
            return None
        slant = _Slant.of(rho, slope, math.ceil(_FINENESS / min(slope, Fraction(1))))
        height = _HEIGHT_IN_STEPS * slant.cost * (last.cost - first.cost) // steps
        subproblem = Subproblem(problem.line, slant.row.at_most(slant.row.value(last) + height), problem.rows)
        listing = list_plans(problem, subproblem, self._clock) if _fits(subproblem) else None
        return (slant, listing) if listing else None


def _fits(subproblem: Subproblem) -> bool:
    return max(subproblem.objective_size, abs(subproblem.limit)) <= MOST_OBJECTIVE
