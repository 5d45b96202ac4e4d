"""The least penalty at which later columns can lower a sum, if they could be taken in part."""

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints

_SAFETY = 1 - 2.0**-30
"""For the rounding error of sums of floats, which is far smaller even for 200,000 of them."""


class Repairs:
    """`entries` and `penalties` are by choice and position. That choices exclude each other is ignored."""

    def __init__(self, entries: Ints, penalties: Ints) -> None:
        choices, positions = (entries < 0).nonzero()
        falls, costs = -entries[choices, positions], penalties[choices, positions]
        order = np.argsort(costs / falls, kind="stable")
        self._positions = positions[order]
        self._falls_and_costs = np.array([falls[order], costs[order]], dtype=np.float64)

    def least_penalties(self, excesses: Ints, position: int) -> Floats:
        """Lower bounds on what it takes to lower the sum by each excess, with the columns from here on."""
        later = self._falls_and_costs.compress(self._positions >= position, axis=1)
        fallen, spent = np.hstack([np.zeros((2, 1)), later]).cumsum(axis=1)
        least: Floats = np.interp(excesses * _SAFETY, fallen, spent) * _SAFETY
        return least
