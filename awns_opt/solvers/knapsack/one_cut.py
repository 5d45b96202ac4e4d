"""The knapsack at one cut: relaxing it, fixing the items that the bounds decide, and searching the rest."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.knapsack.bounds import Surrogate, System
from awns_opt.solvers.knapsack.moves import Core, twins_among
from awns_opt.solvers.knapsack.subset.state_dp import FlipSearch, binding
from awns_opt.solvers.lp.relaxation import relax

FEWEST_TO_RELAX_AGAIN = 32
FEWEST_TWINS_TO_SORT = 400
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

    def only(self, keep: Bools) -> "Priced":
        return replace(self, core=self.core.only(keep), penalties=self.penalties[keep])


class Knapsack:
    """Making one raises the floors of all the system's cuts."""

    def __init__(self, system: System, cut: int, limit: int, clock: Clock) -> None:
        self.system, self.cut, self.clock = system, cut, clock
        kept = -1 if system.region.kept is None else int(system.region.kept[cut])
        self.whole = system.sums.core(cut, kept)
        # Not narrowed yet: multipliers that ignore an item would give the other cuts poor floors.
        self.root = self.relaxed(self.whole, limit, range(system.goals))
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
        if len(core.twins) >= FEWEST_TWINS_TO_SORT:
            # HiGHS takes a step for each item whose two moves both help. From here few are left.
            sorted_out = self.relaxed(core.only(core.transfers), limit, goals).core.start
            core = core.moved(np.flatnonzero(core.fates == sorted_out[core.items]))
        system, (matrix, room) = self.system, self.rows(core, limit)
        rows = np.array([*goals, *(row for row in binding(matrix, room).nonzero()[0] if row not in goals)])
        matrix = matrix[rows]
        (helps,) = (matrix.min(axis=0) < 0).nonzero()
        twins = twins_among(core.items[helps])
        relaxed = relax(matrix.take(helps, axis=1), room[rows], len(goals), twins, self.clock.remaining)
        chosen, split = relaxed.rounded(twins)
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
        if len(priced.core) >= FEWEST_TO_RELAX_AGAIN and self.system.first_limit:
            # Among ties, the row that holds the earlier optimum has the least room, so its bound fixes more.
            # And where any subset sum is as good as another, the cheapest is the better place to start.
            indifferent = int(priced.penalties.sum()) <= priced.allowance * _NEGLIGIBLE
            if self.system.pins or indifferent:
                again = self.relaxed(priced.core, limit, self.system.first_limit)
                again = replace(again, split=np.concatenate([rounded.split, again.split]))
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
