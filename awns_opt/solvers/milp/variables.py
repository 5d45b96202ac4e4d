"""The variables of the MILP, and the sums that define the totals."""

from collections.abc import Iterable, Sequence
from typing import Any, SupportsFloat, TypeAlias

import numpy as np
import pulp

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import Side
from awns_opt.solvers.common.line import Ints, Line
from awns_opt.solvers.presolve.domains import Domains, by_fate

# PuLP's classes differ between its versions 3 and 4.
LpProblem: TypeAlias = Any
Term: TypeAlias = Any

_LARGEST_BITS = 10


def binary(lp: LpProblem, name: str) -> Term:
    return lp.add_variable(name, 0, 1, "Integer")


def weighted(terms: Sequence[Term], weights: Iterable[SupportsFloat]) -> Term:
    return pulp.lpSum(float(weight) * term for term, weight in zip(terms, weights, strict=True) if weight)


def shrinking(largest: int) -> float:
    """A power of two that brings `largest` below 1,024. It loses no digits.

    On sums of 10^8, HiGHS can creep for minutes step by step.
    """
    return 0.5 ** max(0, largest.bit_length() - _LARGEST_BITS)


class Variables:
    """The binary variables, or *flags*, for the items' fates, and a variable for each of a plan's four sums.

    An item's default fate is the first that is open out of staying with its first owner, moving to the other
    agent, and being sold. Each other open fate has a flag. One step of value counts `step` in the model, and
    one step of cost counts `cost_step`.
    """

    def __init__(self, lp: LpProblem, line: Line, domains: Domains, clock: Clock, *, scaled: bool) -> None:
        self.line = line
        self.domains = domains
        self.step = shrinking(line.max_magnitude) if scaled else 1
        self.cost_step = shrinking(line.budget) if scaled else 1
        self.labels: list[int] = (line.positions + 1).tolist()
        self._items = np.arange(len(line))
        self._add_flags(lp, clock)
        self._add_totals(lp, clock)

    def _add_flags(self, lp: LpProblem, clock: Clock) -> None:
        fates, items = self.domains.fates, self._items
        stays = np.where(items < self.line.border, FIRST, SECOND)
        moves = np.where(items < self.line.border, SECOND, FIRST)
        self._default = np.select([fates[stays, items], fates[moves, items]], [stays, moves], SOLD)
        self._flagged = fates & (np.arange(3)[:, None] != self._default)
        self._flags: dict[tuple[int, int], Term] = {}
        for owner, item in np.argwhere(self._flagged).tolist():
            clock.check()
            name = "sold" if owner == SOLD else "moved"
            self._flags[owner, item] = binary(lp, f"{name}_{self.labels[item]}")

    def _add_totals(self, lp: LpProblem, clock: Clock) -> None:
        line = self.line

        def defined(name: str, weights: Ints, start: int, least: int, most: int, unit: float) -> Term:
            clock.check()
            variable = lp.add_variable(name, unit * least, unit * most)
            lp.addConstraint(variable == self.sum(weights, start, unit), f"define_{name}")
            return variable

        def total(name: str, weights: Ints, start: int) -> tuple[Term, int, int]:
            """A variable for a sum of values, and the least and the most of that sum in steps."""
            least, most = (start + end for end in self.domains.sum_range(weights))
            return defined(name, weights, start, least, most, self.step), least, most

        start1, start2 = line.scales.starts
        self.held1, least1, most1 = total("held1", by_fate(first=line.u1), start1)
        self.held2, least2, most2 = total("held2", by_fate(second=line.u2), start2)
        self.revenue, _, self.most_revenue = total("revenue", by_fate(sold=line.prices), line.scales.pot)
        self.cost = defined(
            "cost", by_fate(sold=line.costs), 0, least=0, most=line.budget, unit=self.cost_step
        )

        weight1, weight2 = line.scales.weights
        self.lead = weight1 * self.held1 - weight2 * self.held2
        self.most_lead = {
            Side.FIRST: weight1 * most1 - weight2 * least2,
            Side.SECOND: weight2 * most2 - weight1 * least1,
        }

    @property
    def totals(self) -> list[Term]:
        """In the order of `LinearConstraint.weights`."""
        return [self.held1, self.held2, self.revenue, self.cost]

    @property
    def flags(self) -> list[Term]:
        return list(self._flags.values())

    def fate(self, owner: int, item: int) -> Term:
        """1 if the item has this fate, else 0."""
        if owner != self._default[item]:
            return self._flags.get((owner, item), 0)
        return 1 - sum(self._flags.get((other, item), 0) for other in (SOLD, FIRST, SECOND))

    def sum(self, weights: Ints, start: int, unit: float) -> Term:
        """`unit` times: `start`, plus each item's weight under its fate."""
        default = weights[self._default, self._items]
        changes = unit * (weights - default)[self._flagged]
        return weighted([*self._flags.values()], changes) + unit * (start + int(default.sum()))

    def owners(self) -> Ints:
        """In the solver's solution."""
        owners: Ints = self._default.copy()
        for (owner, item), flag in self._flags.items():
            if (flag.value() or 0) > 0.5:
                owners[item] = owner
        return owners

    def takers_weight(self, giver: Side) -> int:
        """The weight of the other agent, who gets the pot while this one is ahead."""
        weight1, weight2 = self.line.scales.weights
        return weight2 if giver is Side.FIRST else weight1

    def most_covered(self, side: Side) -> int:
        """The largest lead of this agent that any pot could make up."""
        return self.takers_weight(side) * self.most_revenue

    def gap(self, side: Side) -> Term:
        """What the whole pot leaves of this agent's lead."""
        return int(side) * self.lead - self.takers_weight(side) * self.revenue
