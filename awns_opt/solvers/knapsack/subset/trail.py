"""Recording the members of many subsets in two numbers each, however many members there may be."""

from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Ints

BITS = 62
"""The members that one number records. It is even, so that twins stay together."""


@dataclass(frozen=True)
class Trail:
    """The last row of a state has a bit for each possible member, from the number `first` on.

    When those bits run out, they are set `aside` and begin again. The row before then says where the state's
    ancestor is in `aside`, and `earlier` explains that array in turn. So states stay quick to copy.
    """

    first: int
    aside: Ints | None = None
    earlier: "Trail | None" = None

    def bit(self, member: int) -> int:
        return 1 << (member - self.first)

    def ready_for(self, states: Ints, member: int) -> tuple[Ints, "Trail"]:
        """The same states, with a bit to spare for this member. No member before it is passed over."""
        if member < self.first + BITS:
            return states, self
        sums = len(states) - (1 if self.aside is None else 2)
        places = np.arange(states.shape[1])
        return np.vstack([states[:sums], places, 0 * places]), Trail(
            self.first + BITS, states[sums:].copy(), self
        )

    def members(self, state: Ints) -> Ints:
        found = []
        trail: Trail | None = self
        while trail:
            found.append(trail.first + np.flatnonzero((state[-1] >> np.arange(BITS)) & 1))
            if trail.aside is not None:
                state = trail.aside[:, state[-2]]
            trail = trail.earlier
        return np.concatenate(found)
