"""The knapsack at one cut: relaxing it, fixing the items that the bounds decide, and searching the rest."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.base.line import Bools, Floats, Ints
from awns_opt.solvers.knapsack.bounds import Surrogate, System
from awns_opt.solvers.knapsack.core import Core
from awns_opt.solvers.knapsack.flips import FlipSearch
from awns_opt.solvers.knapsack.relaxation import Relaxation

FEWEST_TO_RELAX_AGAIN = 32
_NEGLIGIBLE = 0.01


@dataclass(frozen=True)
class Rounded:
    """A core that starts from the rounded optimum of a relaxation, and what that relaxation proves.

    `leftover` is what the rounding took from each sum, and `split` has the items that it rounded.
    `refutation` leaves the objective out; there is one if the relaxation broke a row.
    """

    core: Core
    surrogate: Surrogate
    refutation: Surrogate | None
    leftover: Floats
    split: Ints


@dataclass(frozen=True)
class Priced:
    """The moves that a surrogate row leaves room for, what each uses of that room, and the room."""

    core: Core
    penalties: Ints
    allowance: int
    origin: Rounded


class Knapsack:
    """Making one raises the floors of all the system's cuts."""

    def __init__(self, system: System, cut: int, limit: int, relaxation: Relaxation) -> None:
        self.system, self.cut, self.relaxation = system, cut, relaxation
        kept = -1 if system.region.kept is None else int(system.region.kept[cut])
        # Not narrowed yet: multipliers that ignore an item would give the other cuts poor floors.
        self.root = self.relaxed(system.sums.core(cut, kept), limit, range(system.goals))
        system.raise_floors(self.root.surrogate)
        if self.root.refutation:
            system.raise_floors(self.root.refutation)

    def rows(self, core: Core, limit: int) -> tuple[Ints, Ints]:
        """What each move adds to each row, and the room in each row."""
        system = self.system
        limits = system.limits[:, self.cut].copy()
        limits[: system.goals] = limit
        return system.forms @ core.changes, limits - system.forms @ core.sums

    def narrowed(self, core: Core, limit: int) -> Core:
        """Without the moves that break a row whatever the others do."""
        matrix, room = self.rows(core, limit)
        return core.only(np.asarray((matrix <= (room - core.least(matrix))[:, None]).all(axis=0)))

    def relaxed(self, core: Core, limit: int, goals: range) -> Rounded:
        """Solve the relaxation that minimises the rows `goals`."""
        system, (matrix, room) = self.system, self.rows(core, limit)
        rows = [*goals, *(row for row in np.flatnonzero(binding(matrix, room)).tolist() if row not in goals)]
        helps = np.flatnonzero((matrix[rows] < 0).any(axis=0))
        twins = np.flatnonzero(np.diff(core.items[helps]) == 0)
        relaxed = self.relaxation.solve(matrix[rows].take(helps, axis=1), room[rows], len(goals), twins)
        chosen = relaxed.shares > 0.5
        chosen[twins + 1] &= ~chosen[twins]
        split = np.flatnonzero(np.abs(relaxed.shares - chosen) > 1e-9)
        multipliers = np.zeros(len(room))
        multipliers[rows] = relaxed.multipliers
        surrogate = system.combine(multipliers)
        multipliers[: system.goals] = 0
        return Rounded(
            core=core.moved(helps[chosen]),
            surrogate=surrogate,
            refutation=system.combine(multipliers) if relaxed.violated else None,
            leftover=core.changes[:, helps[split]] @ (relaxed.shares - chosen)[split],
            split=core.items[helps[split]],
        )

    def fixed(self, rounded: Rounded, limit: int) -> Priced:
        """Without the moves that no plan within the limit makes."""
        priced = self.priced(self.narrowed(rounded.core, limit), rounded, limit)
        if len(priced.core) >= FEWEST_TO_RELAX_AGAIN:
            # Among ties, the row that holds the earlier optimum has the least room, so its bound fixes more.
            # And where any subset sum is as good as another, the cheapest is the better place to start.
            indifferent = int(priced.penalties.sum()) <= priced.allowance * _NEGLIGIBLE
            if self.system.first_limit and (self.system.has_pins or indifferent):
                again = self.relaxed(priced.core, limit, self.system.first_limit)
                second = self.priced(again.core, again, limit)
                if indifferent or len(second.core) < len(priced.core):
                    return second
        return priced

    def priced(self, core: Core, origin: Rounded, limit: int) -> Priced:
        penalties = origin.surrogate.form @ core.changes
        allowance = self.allowance(core, origin.surrogate, limit)
        affordable = penalties <= allowance
        return Priced(core.only(affordable), np.maximum(penalties[affordable], 0), allowance, origin)

    def allowance(self, core: Core, surrogate: Surrogate, limit: int) -> int:
        """How far a plan within the limit may stay from the least of the surrogate row."""
        least = int(surrogate.form @ core.sums) + int(core.least(surrogate.form @ core.changes))
        return int(surrogate.limits[self.cut]) + math.floor(surrogate.rate * limit) - least

    def search(
        self, priced: Priced, limit: int, check: Callable[[], None], effort: int | None = None
    ) -> FlipSearch:
        matrix, room = self.rows(priced.core, limit)
        rows = binding(matrix, room)
        rows[: self.system.goals] = True
        return FlipSearch(
            np.vstack([matrix[rows], priced.penalties]),
            np.append(room[rows], priced.allowance),
            priced.core.twins,
            goals=self.system.goals,
            rate=priced.origin.surrogate.rate,
            check=check,
            effort=effort,
        )


def binding(matrix: Ints, room: Ints) -> Bools:
    """The rows that some choice of columns might break."""
    breakable: Bools = np.maximum(matrix, 0).sum(axis=1) > room
    return breakable
