"""The fates and cuts that a model may choose from."""

from dataclasses import dataclass

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Ints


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


def by_fate(sold: Ints | int = 0, first: Ints | int = 0, second: Ints | int = 0) -> Ints:
    """What each item adds to a sum under each fate, laid out like `Domains.fates`."""
    table = np.empty((3, np.broadcast(sold, first, second).size), dtype=np.int64)
    table[SOLD], table[FIRST], table[SECOND] = sold, first, second
    return table
