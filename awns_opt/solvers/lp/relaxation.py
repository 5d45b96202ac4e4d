"""Multipliers from a knapsack's fractional relaxation.

Floating point is harmless here: any multipliers that are not negative give a valid bound, which is then
computed in whole numbers. Good ones only make it tight.
"""

from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.common.wide import Wholes, as_floats
from awns_opt.solvers.lp.dual_simplex import dual_simplex

_PRICE_OF_VIOLATION = 1e5


@dataclass(frozen=True)
class Relaxed:
    """A relaxation's multiplier for each row and share of each column, and whether it had to break a row."""

    multipliers: Floats
    shares: Floats
    violated: bool

    def rounded(self, twins: Ints) -> tuple[Bools, Ints]:
        """The columns to take, and those whose shares that changes."""
        chosen = self.shares > 0.5
        chosen[twins + 1] &= ~chosen[twins]
        return chosen, np.flatnonzero(np.abs(self.shares - chosen) > 1e-9)


def relax(
    matrix: Wholes | Floats, room: Wholes | Floats, objectives: int, twins: Ints, seconds: float
) -> Relaxed:
    """Minimise the largest of the first `objectives` rows of `matrix @ x - room`; hold the rest to 0.

    Each column in `twins` shares one unit with the next. A costly violation keeps the relaxation feasible.
    """
    matrix, room = as_floats(matrix), as_floats(room)
    scales = np.abs(matrix).max(axis=1, initial=1)
    scales[:objectives] = scales[:objectives].max()
    problem = matrix / scales[:, None], room / scales, objectives, _PRICE_OF_VIOLATION
    found = None if len(twins) else dual_simplex(*problem)
    if found is None:
        from awns_opt.solvers.lp.highs import HIGHS

        found = HIGHS.solve(*problem, twins, seconds)
    if found is None:
        # Any multipliers will do: take the first row alone.
        return Relaxed(np.eye(len(room))[0], 1.0 * (matrix[0] < 0), violated=False)
    multipliers, shares, violation = found
    return Relaxed(multipliers / scales, shares, violated=violation > 0)
