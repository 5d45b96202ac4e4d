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
Problem: TypeAlias = Any
Term: TypeAlias = Any

_LARGEST_BITS = 10


def binary(lp: Problem, name: str) -> Term:
    return lp.add_variable(name, 0, 1, "Integer")


def weighted(terms: Sequence[Term], weights: Iterable[SupportsFloat]) -> Term:
    return pulp.lpSum(float(weight) * term for term, weight in zip(terms, weights, strict=True) if weight)


def _shrinking(largest: int) -> float:
    """A power of two, which loses no digits. On sums of 10^8, HiGHS can creep for minutes step by step."""
    return 0.5 ** max(0, largest.bit_length() - _LARGEST_BITS)


class Variables:
    """An item has the first of its open fates, out of staying, moving and being sold, unless a flag is set.

    One step of value counts `step` in the model, and one step of cost counts `cost_step`.
    """

    def __init__(self, lp: Problem, line: Line, domains: Domains, clock: Clock, *, scaled: bool) -> None:
        self.line, self.domains = line, domains
        self.step = step = _shrinking(line.max_magnitude) if scaled else 1
        self.cost_step = _shrinking(line.budget) if scaled else 1
        self.labels: list[int] = (line.positions + 1).tolist()
        self._items = items = np.arange(len(line))
        stays, moves = np.where(items < line.border, [[FIRST], [SECOND]], [[SECOND], [FIRST]])
        self._usual = np.select(
            [domains.fates[stays, items], domains.fates[moves, items]], [stays, moves], SOLD
        )
        self._flagged = domains.fates & (np.arange(3)[:, None] != self._usual)
        self._flags: dict[tuple[int, int], Term] = {}
        for owner, item in np.argwhere(self._flagged).tolist():
            clock.check()
            name = "sold" if owner == SOLD else "moved"
            self._flags[owner, item] = binary(lp, f"{name}_{self.labels[item]}")

        def total(name: str, weights: Ints, start: int, least: int, most: int, unit: float) -> Term:
            clock.check()
            variable = lp.add_variable(name, unit * least, unit * most)
            lp.addConstraint(variable == self.sum(weights, start, unit), f"define_{name}")
            return variable

        scales = line.scales
        (weight1, weight2), (start1, start2) = scales.weights, scales.starts
        sums = {
            "held1": (by_fate(first=line.u1), start1),
            "held2": (by_fate(second=line.u2), start2),
            "revenue": (by_fate(sold=line.prices), scales.pot),
        }
        spans = {name: [start + end for end in domains.span(each)] for name, (each, start) in sums.items()}
        self.held1, self.held2, self.revenue = (
            total(name, *sums[name], least, most, step) for name, (least, most) in spans.items()
        )
        self.cost = total("cost", by_fate(sold=line.costs), 0, 0, line.budget, self.cost_step)
        (least1, most1), (least2, most2), (_, self.most_revenue) = spans.values()
        self.lead = weight1 * self.held1 - weight2 * self.held2
        self.most_lead = {
            Side.FIRST: weight1 * most1 - weight2 * least2,
            Side.SECOND: weight2 * most2 - weight1 * least1,
        }

    def fate(self, owner: int, item: int) -> Term:
        """1 if the item has this fate, else 0."""
        if owner != self._usual[item]:
            return self._flags.get((owner, item), 0)
        return 1 - sum(self._flags.get((other, item), 0) for other in (SOLD, FIRST, SECOND))

    def sum(self, weights: Ints, start: int, unit: float) -> Term:
        usual = weights[self._usual, self._items]
        changes = unit * (weights - usual)[self._flagged]
        return weighted([*self._flags.values()], changes) + unit * (start + int(usual.sum()))

    def owners(self) -> Ints:
        """In the solver's solution."""
        owners: Ints = self._usual.copy()
        for (owner, item), flag in self._flags.items():
            if (flag.value() or 0) > 0.5:
                owners[item] = owner
        return owners

    def takers_weight(self, giver: Side) -> int:
        return self.line.scales.weights[giver is Side.FIRST]

    def gap(self, side: Side) -> Term:
        """What the whole pot leaves of this agent's lead."""
        return int(side) * self.lead - self.takers_weight(side) * self.revenue
