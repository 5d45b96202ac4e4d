"""The knapsack at one cut: relaxing it, fixing the items that the bounds decide, and searching the rest."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools, Floats, Ints
from awns_opt.solvers.common.wide import Wholes, in_64_bits_if_possible
from awns_opt.solvers.knapsack.bounds import Surrogate, System
from awns_opt.solvers.knapsack.moves import Moves, twins_among
from awns_opt.solvers.knapsack.subset.beam import BeamSearch
from awns_opt.solvers.knapsack.subset.state_dp import StateDP, binding
from awns_opt.solvers.knapsack.subset.window import Window
from awns_opt.solvers.lp.relaxation import relax

FEWEST_TO_RELAX_AGAIN = 32
FEWEST_TWINS_TO_SORT = 400
MOST_FOR_A_BEAM = 400
_NEGLIGIBLE = 0.01


@dataclass(frozen=True)
class Rounded:
    """Moves that start from the rounded optimum of a relaxation, and what that relaxation proves.

    `leftover` is what the rounding took from each sum, and `split` has the items that it rounded.
    `refutation` is a surrogate that leaves the objective out; there is one if the relaxation broke a row.
    """

    moves: Moves
    surrogate: Surrogate
    refutation: Surrogate | None
    leftover: Floats
    split: Ints


@dataclass(frozen=True)
class Priced:
    """The moves that the surrogate of `origin` leaves room for.

    A move's *penalty* is what it adds to the surrogate: its reduced cost. In every plan within the limit,
    the penalties of the moves made add up to at most `allowance`.
    """

    moves: Moves
    penalties: Ints
    allowance: int
    origin: Rounded

    def only(self, keep: Bools) -> "Priced":
        return replace(self, moves=self.moves.only(keep), penalties=self.penalties[keep])


class Knapsack:
    """A system's plans at one cut: `whole` has them all, and `root` starts from their relaxation.

    Making one solves that relaxation, and so raises the lower bounds of all the system's cuts. In every
    method, `limit` is the largest objective that is still of interest. `moves` may name a part of the
    plans that is known to hold all solutions.
    """

    def __init__(
        self, system: System, cut: int, limit: int, clock: Clock, moves: Moves | None = None
    ) -> None:
        self.system, self.cut, self.clock = system, cut, clock
        self._limits = system.limits_at(cut)
        self._latest: tuple[Moves, Wholes] | None = None
        # No move is closed here: multipliers that ignore an item would give the other cuts poor bounds.
        self.root = self.relaxed(self.whole if moves is None else moves, limit, range(system.objectives))
        system.raise_lower_bounds(self.root.surrogate)
        if self.root.refutation:
            system.raise_lower_bounds(self.root.refutation)

    @cached_property
    def whole(self) -> Moves:
        kept = self.system.region.kept
        return self.system.sums.moves_at(self.cut, -1 if kept is None else int(kept[self.cut]))

    def rows(self, moves: Moves, limit: int) -> tuple[Wholes, Wholes]:
        """What each move adds to each row, and the room in each row."""
        system = self.system
        limits = self._limits.copy()
        limits[: system.objectives] = limit
        # The same moves are often asked for several times in a row, which is slow for wide rows.
        if self._latest is None or self._latest[0] is not moves:
            self._latest = moves, system.effects(moves.changes)
        return in_64_bits_if_possible(self._latest[1], limits - system.forms @ moves.sums)

    def without_infeasible(self, moves: Moves, limit: int) -> Moves:
        """Without the moves that break a row whatever the others do."""
        matrix, room = self.rows(moves, limit)
        most_room = room - moves.least(matrix)
        return moves.only(np.asarray((matrix <= most_room[:, None]).all(axis=0)))

    def relaxed(self, moves: Moves, limit: int, objectives: range) -> Rounded:
        """Solve the relaxation that minimises the rows `objectives`."""
        if len(moves.twins) >= FEWEST_TWINS_TO_SORT:
            # HiGHS takes a step for each item whose two moves both help. From here few are left.
            sorted_out = self.relaxed(moves.only(moves.transfers), limit, objectives).moves.start
            moves = moves.moved(np.flatnonzero(moves.fates == sorted_out[moves.items]))
        system = self.system
        matrix, room = self.rows(moves, limit)
        # Rows that nothing can break, and moves that help in no row, make no difference to it.
        rows = np.array(
            [*objectives, *(row for row in binding(matrix, room).nonzero()[0] if row not in objectives)]
        )
        matrix = matrix[rows]
        (helps,) = (matrix.min(axis=0) < 0).nonzero()
        twins = twins_among(moves.items[helps])
        relaxed = relax(matrix.take(helps, axis=1), room[rows], len(objectives), twins, self.clock.remaining)
        chosen, split = relaxed.rounded(twins)
        multipliers = np.zeros(len(room))
        multipliers[rows] = relaxed.multipliers
        surrogate = system.combine(multipliers)
        multipliers[: system.objectives] = 0
        return Rounded(
            moves=moves.moved(helps[chosen]),
            surrogate=surrogate,
            refutation=system.combine(multipliers) if relaxed.violated else None,
            leftover=moves.changes[:, helps[split]] @ (relaxed.shares - chosen)[split],
            split=moves.items[helps[split]],
        )

    def fixed(self, rounded: Rounded, limit: int) -> Priced:
        """Without the moves that no plan within the limit makes."""
        priced = self.priced(self.without_infeasible(rounded.moves, limit), rounded, limit)
        if len(priced.moves) >= FEWEST_TO_RELAX_AGAIN and self.system.first_constraint:
            # Among ties, the row that holds the earlier optimum has the least room, so its bound fixes more.
            # And where any subset sum is as good as another, the cheapest is the better place to start.
            indifferent = int(priced.penalties.sum()) <= priced.allowance * _NEGLIGIBLE
            if self.system.held_rows or indifferent:
                again = self.relaxed(priced.moves, limit, self.system.first_constraint)
                again = replace(again, split=np.concatenate([rounded.split, again.split]))
                second = self.priced(again.moves, again, limit)
                if indifferent or len(second.moves) < len(priced.moves):
                    return second
        return priced

    def priced(self, moves: Moves, origin: Rounded, limit: int) -> Priced:
        """Give each move its penalty under the surrogate of `origin`, and close those that cost too much."""
        penalties = origin.surrogate.form @ moves.changes
        allowance = self.allowance(moves, origin.surrogate, limit)
        affordable = penalties <= allowance
        return Priced(moves.only(affordable), np.maximum(penalties[affordable], 0), allowance, origin)

    def allowance(self, moves: Moves, surrogate: Surrogate, limit: int) -> int:
        """How far a plan within the limit may stay from the least of the surrogate row."""
        least = int(surrogate.form @ moves.sums) + int(moves.least(surrogate.form @ moves.changes))
        return int(surrogate.limits[self.cut]) + math.floor(surrogate.rate * limit) - least

    def search(
        self, priced: Priced, limit: int, check: Callable[[], None], effort: int | None = None
    ) -> StateDP:
        """A search among these moves."""
        return StateDP(
            *self._rows_to_search(priced, limit),
            priced.moves.twins,
            objectives=self.system.objectives,
            rate=priced.origin.surrogate.rate,
            check=check,
            effort=effort,
        )

    def beam_search(
        self, priced: Priced, limit: int, check: Callable[[], None], width: int
    ) -> BeamSearch | None:
        """Another search among these moves, or None if they are many or their rows have no window."""
        if len(priced.moves) > MOST_FOR_A_BEAM:
            return None
        matrix, room = self._rows_to_search(priced, limit)
        if matrix.dtype == object or not (window := Window.narrowest(matrix[:-1], room[:-1])):
            return None
        return BeamSearch(
            matrix,
            room,
            priced.moves.twins,
            window,
            objectives=self.system.objectives,
            rate=priced.origin.surrogate.rate,
            check=check,
            width=width,
        )

    def _rows_to_search(self, priced: Priced, limit: int) -> tuple[Wholes, Wholes]:
        """The objective, the rows that these moves can break, and last their penalties."""
        matrix, room = self.rows(priced.moves, limit)
        rows = binding(matrix, room)
        rows[: self.system.objectives] = True
        return in_64_bits_if_possible(
            np.vstack([matrix[rows], priced.penalties]), np.append(room[rows], priced.allowance)
        )
