"""Many points of a frontier from one list of the plans that lie near it.

Neighbouring points sell nearly the same items. So every plan below a slanted line in the plane of cost and
unfairness is listed once, and the points are read off that list. The line's slope and height are guesses,
which decide only how far a list reaches. See "Frontiers" in models/knapsack.md.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.knapsack.bounds import Surrogate, System, most_promising
from awns_opt.solvers.knapsack.moves import Moves
from awns_opt.solvers.knapsack.one_cut import Knapsack
from awns_opt.solvers.knapsack.regions import plan_for, regions_of
from awns_opt.solvers.knapsack.sums import COST, SumsByCut
from awns_opt.solvers.search.subproblem import Subproblem

FEWEST_POINTS = 4
"""So many points are solved one by one before the first list, whose slope comes from them."""

# The size of one list. A subset of moves is the bits of one number.
MOST_SUBSETS = 1 << 13
MOST_CUTS = 12
MOST_MOVES = 62

_RECENT_POINTS = 16
_STEPS_AHEAD = 4
_HEIGHT_IN_STEPS = 16
_FINENESS = 1 << 10
_LONGEST_PAUSE = 64


@dataclass(frozen=True)
class PlanList:
    """Every plan whose objective is at most `limit`, and maybe some more.

    The plan labelled `k` in `figures` makes those of the moves `sources[source_of[k]]` whose bits are set
    in `subsets[k]`.
    """

    problem: IntegerProblem
    limit: int
    figures: Figures
    sources: list[Moves]
    source_of: Ints
    subsets: Ints

    def plan(self, label: int) -> Candidate:
        moves = self.sources[self.source_of[label]]
        made = np.flatnonzero((self.subsets[label] >> np.arange(len(moves))) & 1)
        return plan_for(self.problem, self.problem.line.candidate(moves.owners(made)))


@dataclass(frozen=True)
class _Slant:
    """The slanted objective `better * max(V1, V2) - worse * min(V1, V2) + cost * C`."""

    better: int
    worse: int
    cost: int

    @classmethod
    def of(cls, step: IntegerProblem, near: Candidate, slope: Fraction, scale: int) -> "_Slant":
        """Its first two terms follow the curve of the plans that are as fair as `near`."""
        cost = round(slope * scale)
        if step.criteria[0] is Criterion.WORSE_OFF:
            return cls(0, scale, cost)
        if step.criteria[0] is Criterion.NASH:
            return cls(-math.ceil(Fraction(near.worse, near.better) * scale), scale, cost)
        rho = 1 if step.max_rho is None else Fraction(near.better, near.worse)
        return cls(scale, math.ceil(rho * scale), cost)

    @property
    def objective(self) -> WelfareConstraint:
        return WelfareConstraint(self.better, self.better, -self.better - self.worse, self.cost)

    def upper_bound(self, step: IntegerProblem, first: int, second: int, cost: int) -> Exact:
        """No plan that answers the step as well as one with these figures has a larger objective."""
        if step.criteria[0] is Criterion.WORSE_OFF:
            return self.cost * step.line.budget - self.worse * min(first, second)
        if step.criteria[0] is Criterion.NASH:
            # By the inequality of the means.
            return self.cost * step.line.budget - 2 * math.isqrt(-self.better * self.worse * first * second)
        if step.max_rho is None:
            assert step.max_d is not None
            return self.better * step.max_d + self.cost * cost
        # The higher standing is at least what a level share of the least total would give.
        higher = math.prod(step.line.scales.weights) * max(step.line.least_total, 0)
        return (self.better - self.worse / step.max_rho) * higher + self.cost * cost


class FrontierLists:
    """Answers the steps along one frontier from lists of plans, where it can.

    A *step* asks for the cheapest plan within a cap on d or rho, which is lower than the cap before. For Nash
    welfare and maximin, it asks for the best plan within a budget that is lower than the one before.
    """

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._listed: tuple[_Slant, PlanList] | None = None
        self._pause = 1
        self._resume_at = FEWEST_POINTS

    def answer(self, step: IntegerProblem, points: list[Candidate]) -> Candidate | None:
        """The step's best plan, or None if a list does not settle it. `points` are the answers so far."""
        plan = self._from_the_list(step)
        if plan:
            self._pause = 1
        elif len(points) >= self._resume_at and _has_a_slant(step):
            self._listed = self._new_list(step, points[-_RECENT_POINTS:])
            plan = self._from_the_list(step)
            # Where lists do not help, as among many ties, they are tried ever more rarely.
            self._resume_at = len(points) + self._pause
            self._pause = min(2 * self._pause, _LONGEST_PAUSE)
        return plan

    def _from_the_list(self, step: IntegerProblem) -> Candidate | None:
        """The best listed plan, if all its rivals must be in the list too. Otherwise the list is dropped."""
        if self._listed:
            self._clock.check()
            slant, listed = self._listed
            best = listed.figures.where(step.admitted(listed.figures)).best(step.criteria)
            figures = (int(each[0]) for each in (best.first, best.second, best.cost))
            if len(best) and slant.upper_bound(step, *figures) <= listed.limit:
                return listed.plan(int(best.labels[0]))
        self._listed = None
        return None

    def _new_list(self, step: IntegerProblem, recent: list[Candidate]) -> tuple[_Slant, PlanList] | None:
        last = recent[-1]
        recent_steps = len(recent) - 1
        recent_spending = last.cost - recent[0].cost
        uncapped = replace(step, max_d=None, max_rho=None)
        line = uncapped.line

        # The slope is the price of the budget, a few points further on.
        cost_ahead = last.cost + _STEPS_AHEAD * recent_spending // recent_steps
        budget = {"budget": WelfareConstraint(cost=1, limit=min(max(cost_ahead, 0), line.budget))}
        flat = _Slant.of(step, last, Fraction(0), _FINENESS)
        # A lower budget may have no plan as good as the last.
        to_reach = flat.objective.at_most(0) if recent_spending < 0 else flat.objective.held_at(last)
        pricing = Subproblem(line, to_reach, uncapped.constraints | budget)
        if not to_reach.is_convex(line.scales):
            return None
        slope = price_of_cost(uncapped, pricing, self._clock) / _FINENESS
        if not slope:
            return None

        slant = _Slant.of(step, last, slope, math.ceil(_FINENESS / min(slope, Fraction(1))))
        height = _HEIGHT_IN_STEPS * slant.cost * abs(recent_spending) // recent_steps
        objective = slant.objective.at_most(slant.objective.value(last) + height)
        # One search serves for all sides only under a convex objective.
        if not objective.is_convex(line.scales):
            return None
        listed = list_plans(uncapped, Subproblem(line, objective, uncapped.constraints), self._clock)
        return (slant, listed) if listed else None


def _has_a_slant(step: IntegerProblem) -> bool:
    is_weighted_product = step.criteria[0] is Criterion.NASH and step.line.scales.powers != (1, 1)
    return step.plans != "any" and not is_weighted_product


def price_of_cost(problem: IntegerProblem, subproblem: Subproblem, clock: Clock) -> Fraction:
    """How far one more step of budget would lower the objective, in the most promising cut's relaxation."""
    sums = SumsByCut.of(problem)
    systems = [System(sums, region, subproblem) for region in regions_of(problem)]
    surrogates: dict[tuple[System, int], Surrogate] = {}
    while len(surrogates) < MOST_CUTS:
        system, cut = most_promising(systems)
        if surrogate := surrogates.get((system, cut)):
            if not surrogate.rate:
                break
            return subproblem.divisor * int(surrogate.form.whole[COST]) / surrogate.rate
        if system.lower_bounds[cut] > subproblem.limit:
            break
        surrogates[system, cut] = Knapsack(system, cut, subproblem.limit, clock).root.surrogate
    return Fraction(0)


def list_plans(problem: IntegerProblem, subproblem: Subproblem, clock: Clock) -> PlanList | None:
    """Every solution of the subproblem, with its limit lowered until they are few.

    The family is `aw` or `cut`, and the subproblem covers all sides. None if the limit would fall too far.
    """
    sums = SumsByCut.of(problem)
    systems = [System(sums, region, subproblem) for region in regions_of(problem)]
    limit = subproblem.limit
    sources: list[Moves] = []
    blocks = []
    for _ in range(MOST_CUTS):
        clock.check()
        system, cut = most_promising(systems)
        if system.lower_bounds[cut] > limit:
            break
        knapsack = Knapsack(system, cut, limit, clock)
        # Its relaxation has raised the bound, maybe past the limit.
        if system.lower_bounds[cut] <= limit:
            affordable = _affordable_subsets(knapsack, limit)
            if affordable is None:
                return None
            limit, moves, subsets = affordable
            if limit < -subproblem.objective_size:
                return None
            _, room = knapsack.rows(moves, limit)
            is_made = (subsets >> np.arange(len(moves))[:, None]) & 1
            changes = moves.changes @ is_made
            fits = (system.effects(changes) <= room[:, None]).all(axis=0)
            held1, held2, revenue, cost, *_ = moves.sums[:, None] + changes
            source_of = np.full_like(subsets, len(sources))
            blocks.append(np.array([source_of, subsets, held1, held2, revenue, cost])[:, fits])
            sources.append(moves)
        system.lower_bounds[cut] = np.inf
    # The list is complete only below the cuts that were not reached.
    lower_bound = min(float(system.lower_bounds.min()) for system in systems)
    if lower_bound <= limit:
        limit = math.ceil(lower_bound) - 1
    if not sources:
        return None
    source_of, subsets, held1, held2, revenue, cost = np.hstack(blocks)
    figures = Figures.of(held1, held2, revenue, cost, problem.line.scales)
    return PlanList(problem, limit * subproblem.divisor, figures, sources, source_of, subsets)


def _affordable_subsets(knapsack: Knapsack, limit: int) -> tuple[int, Moves, Ints] | None:
    """A limit that is no higher, some moves, and as bits every subset whose penalties it can afford."""
    priced = knapsack.priced(knapsack.root.moves, knapsack.root, limit)
    allowance = priced.allowance
    if len(priced.penalties) > MOST_MOVES:
        allowance = int(np.sort(priced.penalties)[MOST_MOVES]) - 1
    priced = priced.only(priced.penalties <= allowance)
    subsets = np.zeros(1, dtype=np.int64)
    spent = np.zeros(1, dtype=np.int64)
    for move in priced.penalties.argsort(kind="stable").tolist():
        penalty = priced.penalties[move]
        affordable = spent <= allowance - penalty
        spent = np.concatenate([spent, spent[affordable] + penalty])
        subsets = np.concatenate([subsets, subsets[affordable] | (1 << move)])
        if len(spent) > MOST_SUBSETS:
            most_kept = 3 * MOST_SUBSETS // 4
            allowance = int(np.partition(spent, most_kept)[most_kept]) - 1
            kept = spent <= allowance
            spent, subsets = spent[kept], subsets[kept]
    if allowance < priced.allowance:
        # The smaller allowance is that of a lower limit, if the surrogate has a part of the objective.
        rate = priced.origin.surrogate.rate
        if not rate:
            return None
        limit -= math.ceil((priced.allowance - allowance) / rate)
    return limit, priced.moves, subsets
