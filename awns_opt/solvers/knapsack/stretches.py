"""Many points of the frontier of d or rho from one list of the plans that lie near it.

See models/knapsack.md. The slope and the height are guesses, which decide only how far a list reaches.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.knapsack.listing import Listing, list_plans, price_of_cost
from awns_opt.solvers.search.subproblem import MOST_OBJECTIVE, Subproblem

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
