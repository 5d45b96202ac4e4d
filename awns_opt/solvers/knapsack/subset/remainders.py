"""Lower bounds from remainders: Gomory's group relaxation of a sum that must end in a window.

Suppose that all later steps are even, but for one that costs 7. Then a sum that is odd cannot reach an even
number for less than 7. A table holds such a bound for every remainder, under a large modulus.

The *distance* of a sum is how far it lies below the window's upper end. It must end from 0 to `width - 1`.
"""

import numpy as np
from numpy.typing import NDArray

from awns_opt.solvers.common.line import Bools, Ints

Table = NDArray[np.uint8] | NDArray[np.uint16]


class Remainders:
    """For each position and remainder, the least cost at which the later positions can reach the window.

    `steps` and `costs` are by choice and position. One choice is taken at each position, and its least cost
    is 0. `reached` marks the remainders that are left at no cost after the last, and its length is the
    modulus. Costs beyond `most` are not told apart.
    """

    def __init__(self, steps: Ints, costs: Ints, most: int, reached: Bools) -> None:
        modulus = len(reached)
        cell_type = np.uint8 if most < _beyond(np.uint8) else np.uint16
        beyond = _beyond(cell_type)
        # Costs are rounded down to whole *levels* of this size.
        self._unit = most // beyond + 1
        levels = np.minimum(costs // self._unit, beyond)
        tables: list[Table] = [np.where(reached, 0, cell_type(beyond))]
        for shifts, own_levels in zip((steps % modulus).T[::-1], levels.T[::-1], strict=True):
            tables.append(_before(tables[-1], set(zip(own_levels.tolist(), shifts.tolist(), strict=True))))
        self._tables = tables[::-1]

    def least_costs(self, distances: Ints, position: int) -> Ints:
        """What the choices from this position on must cost at least."""
        table = self._tables[position]
        # NumPy divides by one number several times faster than it takes remainders.
        return table.take(distances - distances // len(table) * len(table)) * np.int64(self._unit)


def _beyond(cell_type: type[np.uint8] | type[np.uint16]) -> int:
    """The level that stands for too much. Twice that still fits the cell."""
    highest: int = np.iinfo(cell_type).max
    return highest // 2


def _before(later: Table, choices: set[tuple[int, int]]) -> Table:
    """The table one position earlier, whose choices each have a level of cost and a step."""
    highest = int(later.max())
    if not highest:
        return later
    # The first choice costs nothing, so no entry will be above the highest.
    (_, first_step), *others = sorted(choice for choice in choices if choice[0] < highest)
    table = np.roll(later, first_step) if first_step else later
    for level, step in others:
        offered = np.empty_like(later)
        np.add(later[: len(later) - step], level, out=offered[step:])
        np.add(later[len(later) - step :], level, out=offered[:step])
        table = np.minimum(table, offered, out=offered)
    return table


def modulus_within(size: int, divisor: int) -> int:
    """A round figure times the divisor, so that the tables see where amounts of money are nearly round."""
    divisor = divisor if divisor <= size else 1
    figures: list[int] = [factor * 10**power for power in range(len(str(size))) for factor in (1, 2, 5)]
    return divisor * max(figure for figure in figures if divisor * figure <= size)
