"""The variables of the MILP, and the sums that define the totals."""

from collections.abc import Iterable, Sequence
from typing import Any, SupportsFloat, TypeAlias

import pulp

from awns_opt.solvers.base.clock import Clock
from awns_opt.solvers.base.line import Ints, Line
from awns_opt.solvers.base.rows import Side

# PuLP's classes differ between its versions 3 and 4.
Problem: TypeAlias = Any
Term: TypeAlias = Any

_LARGEST_BITS = 10


def binary(problem: Problem, name: str) -> Term:
    return problem.add_variable(name, 0, 1, "Integer")


def weighted(terms: Sequence[Term], weights: Iterable[SupportsFloat]) -> Term:
    return pulp.lpSum(float(weight) * term for term, weight in zip(terms, weights, strict=True) if weight)


def _shrinking(largest: int) -> float:
    """A power of two, which loses no digits. On sums of 10^8, HiGHS can creep for minutes step by step."""
    return 0.5 ** max(0, largest.bit_length() - _LARGEST_BITS)


class Variables:
    """`moved[i]` says that item `i` ends with the agent who did not get it at first.

    One step of value counts `step` in the model, and one step of cost counts `cost_step`.
    """

    def __init__(self, problem: Problem, line: Line, clock: Clock, *, scaled: bool) -> None:
        self.step = step = _shrinking(line.size) if scaled else 1
        self.cost_step = _shrinking(line.budget) if scaled else 1

        def total(
            name: str, start: int, most: int, unit: float, flags: Sequence[Term], amounts: Ints
        ) -> Term:
            clock.check()
            variable = problem.add_variable(name, unit * start, unit * most)
            problem.addConstraint(
                variable == weighted(flags, unit * amounts) + unit * start, f"define_{name}"
            )
            return variable

        self.labels = [position + 1 for position in line.positions.tolist()]
        self.sold, self.moved = [], []
        first, second = [], []
        for item, label in enumerate(self.labels):
            clock.check()
            self.sold.append(problem.add_variable(f"sold_{label}", 0, int(line.for_sale[item]), "Integer"))
            self.moved.append(binary(problem, f"moved_{label}"))
            stays = 1 - self.sold[item] - self.moved[item]
            first.append(stays if item < line.border else self.moved[item])
            second.append(self.moved[item] if item < line.border else stays)
        self.first, self.second = first, second
        scales, self.line = line.scales, line
        (weight1, weight2), (start1, start2) = scales.weights, scales.starts
        self.most_held1, self.most_held2 = start1 + int(line.u1.sum()), start2 + int(line.u2.sum())
        self.most_revenue = scales.pot + int(line.prices.sum())
        self.held1 = total("held1", start1, self.most_held1, step, first, line.u1)
        self.held2 = total("held2", start2, self.most_held2, step, second, line.u2)
        self.revenue = total("revenue", scales.pot, self.most_revenue, step, self.sold, line.prices)
        self.cost = total("cost", 0, line.budget, self.cost_step, self.sold, line.costs)
        self.lead = weight1 * self.held1 - weight2 * self.held2
        self.most_lead = {
            Side.FIRST: weight1 * self.most_held1 - weight2 * start2,
            Side.SECOND: weight2 * self.most_held2 - weight1 * start1,
        }

    def takers_weight(self, giver: Side) -> int:
        return self.line.scales.weights[giver is Side.FIRST]

    def gap(self, side: Side) -> Term:
        """What the whole pot leaves of this agent's lead."""
        return int(side) * self.lead - self.takers_weight(side) * self.revenue
