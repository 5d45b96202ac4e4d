"""The fates and cuts that a model may choose from."""

from dataclasses import dataclass

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Ints, Line
from awns_opt.solvers.common.wide import Wholes


@dataclass(frozen=True, eq=False)
class Domains:
    """The choices that are still open: `fates[fate, item]` and `cuts[cut]` are true for those.

    Every item has an open fate. Over `aw` and `cut`, an item on one side of all open cuts cannot go to the
    agent on the other. Over `any` there is no cut, and cut 0 stands in for one.
    """

    fates: Bools
    cuts: Bools

    @classmethod
    def whole(cls, problem: IntegerProblem) -> "Domains":
        """Everything is open, but for the sale of what is not for sale."""
        line = problem.line
        fates, cuts = np.ones((3, len(line)), dtype=np.bool_), np.ones(len(line) + 1, dtype=np.bool_)
        fates[SOLD] = line.for_sale
        cuts[1:] = problem.plans != "any"
        return cls(fates, cuts)

    def __or__(self, other: "Domains") -> "Domains":
        return Domains(self.fates | other.fates, self.cuts | other.cuts)

    def is_like(self, other: "Domains") -> bool:
        return np.array_equal(self.fates, other.fates) and np.array_equal(self.cuts, other.cuts)

    @property
    def size(self) -> int:
        """The number of open choices: each item's fates beyond the first, and the cuts beyond the first."""
        return int(np.count_nonzero(self.fates) + np.count_nonzero(self.cuts)) - len(self.cuts)

    @property
    def open_cuts(self) -> list[int]:
        cuts: list[int] = np.flatnonzero(self.cuts).tolist()
        return cuts

    def holds(self, plan: Candidate) -> bool:
        """Whether each item's fate is open."""
        return bool(self.fates[plan.owners, np.arange(len(plan.owners))].all())

    def sum_range(self, weights: Ints) -> tuple[int, int]:
        """The least and the most that the items can add up to, with weights laid out by `by_fate`."""
        least = np.where(self.fates, weights, weights.max(axis=0)).min(axis=0)
        most = np.where(self.fates, weights, least).max(axis=0)
        return int(least.sum()), int(most.sum())


def by_fate(sold: Wholes | int = 0, first: Wholes | int = 0, second: Wholes | int = 0) -> Wholes:
    """What each item adds to a sum under each fate, laid out like `Domains.fates`."""
    table = np.empty((3, np.broadcast(sold, first, second).size), dtype=np.result_type(sold, first, second))
    table[SOLD], table[FIRST], table[SECOND] = sold, first, second
    return table


def weights_by_fate(
    line: Line, held1: int, held2: int, pot: int, view1: int = 0, view2: int = 0, *, cost: int = 0
) -> tuple[Wholes, int]:
    """A plan's sums with these weights: what each item adds under each fate, and the constant.

    `view1` is agent 1's value for agent 2's bundle.
    """
    scales = line.scales
    columns = np.array([line.u1, line.u2, line.prices, line.costs])
    u1, u2, prices, costs = columns.astype(object) if scales.is_wide else columns
    weights = by_fate(
        sold=pot * prices + cost * costs, first=held1 * u1 + view2 * u2, second=held2 * u2 + view1 * u1
    )
    start = held1 * scales.starts[0] + held2 * scales.starts[1] + pot * scales.pot
    return weights, start + view1 * scales.views[0] + view2 * scales.views[1]
