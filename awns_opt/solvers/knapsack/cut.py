"""The knapsack at one cut: relaxing it, fixing the items that the bounds decide, and searching the rest."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.base.line import Bools, Floats, Ints
from awns_opt.solvers.knapsack.bounds import Surrogate, System
from awns_opt.solvers.knapsack.flips import FlipSearch
from awns_opt.solvers.knapsack.relaxation import Relaxation

FEWEST_TO_RELAX_AGAIN = 32
_NEGLIGIBLE = 0.01


@dataclass(frozen=True)
class _Core:
    """The sold set `start`, and the only `items` whose fate may differ from it in a plan within the limit."""

    start: Bools
    items: Ints


class CutKnapsack:
    """Making one raises the floors of all the system's cuts."""

    def __init__(self, system: System, cut: int, limit: int, relaxation: Relaxation) -> None:
        self.system, self.cut, self.relaxation = system, cut, relaxation
        count, kept = system.floors.size - 1, system.region.kept
        items = system.sums.saleable
        items = items if kept is None else items[items != kept[cut]]
        # Not narrowed yet: multipliers that ignore an item would give the other cuts poor floors.
        core = _Core(np.zeros(count, dtype=np.bool_), items)
        self.core, multipliers, violated = self._relaxed(core, limit, range(system.goals))
        self.surrogate = system.combine(multipliers)
        system.raise_floors(self.surrogate)
        if violated:
            multipliers[: system.goals] = 0
            system.raise_floors(system.combine(multipliers))

    def improvements(self, limit: int, check: Callable[[], None]) -> Iterator[Bools]:
        """Ever better sold sets within the limit, the last of which is best."""
        system, surrogate = self.system, self.surrogate
        core, penalties, allowance = self._affordable(self._narrowed(self.core, limit), surrogate, limit)
        if len(core.items) >= FEWEST_TO_RELAX_AGAIN:
            # Among ties, the row that holds the earlier optimum has the least room, so its bound fixes more.
            # And where any subset sum is as good as another, the cheapest is the better place to start.
            indifferent = int(penalties.sum()) <= allowance * _NEGLIGIBLE
            if system.has_pins or indifferent:
                again, multipliers, _ = self._relaxed(core, limit, system.first_limit)
                other = system.combine(multipliers)
                second = self._affordable(again, other, limit)
                if indifferent or len(second[0].items) < len(core.items):
                    (core, penalties, allowance), surrogate = second, other
        matrix, room = self._knapsack(core, limit)
        rows = _binding(matrix, room, range(system.goals))
        search = FlipSearch(
            np.vstack([matrix[rows], penalties]),
            np.append(room[rows], allowance),
            system.goals,
            surrogate.rate,
            check,
        )
        for flipped in search.improvements():
            sold = core.start.copy()
            sold[core.items[flipped]] ^= True
            yield sold

    def _sums(self, core: _Core) -> Ints:
        sums = self.system.sums
        totals: Ints = sums.unsold[:, self.cut] + sums.sales(np.flatnonzero(core.start), self.cut).sum(axis=1)
        return totals

    def _flips(self, core: _Core) -> Ints:
        return self.system.sums.sales(core.items, self.cut) * np.where(core.start[core.items], -1, 1)

    def _knapsack(self, core: _Core, limit: int) -> tuple[Ints, Ints]:
        """What each flip adds to each row, and the room in each row."""
        system = self.system
        limits = system.limits[:, self.cut].copy()
        limits[: system.goals] = limit
        return system.forms @ self._flips(core), limits - system.forms @ self._sums(core)

    def _narrowed(self, core: _Core, limit: int) -> _Core:
        """Without the flips that break a row whatever the others do."""
        matrix, room = self._knapsack(core, limit)
        spare = room - np.minimum(matrix, 0).sum(axis=1)
        return _Core(core.start, core.items[(matrix <= spare[:, None]).all(axis=0)])

    def _relaxed(self, core: _Core, limit: int, goals: range) -> tuple[_Core, Floats, bool]:
        """Move the start to the rounded optimum of the relaxation that minimises the rows `goals`."""
        matrix, room = self._knapsack(core, limit)
        binding = _binding(matrix, room, goals)
        rows = [*goals, *(row for row in np.flatnonzero(binding).tolist() if row not in goals)]
        helps = (matrix[rows] < 0).any(axis=0)
        relaxed = self.relaxation.solve(matrix[rows].compress(helps, axis=1), room[rows], len(goals))
        multipliers, start = np.zeros(len(room)), core.start.copy()
        multipliers[rows] = relaxed.multipliers
        start[core.items[helps][relaxed.chosen]] ^= True
        return _Core(start, core.items), multipliers, relaxed.violated

    def _affordable(self, core: _Core, surrogate: Surrogate, limit: int) -> tuple[_Core, Ints, int]:
        """The flips that the surrogate row leaves room for, what each uses of that room, and the room."""
        penalties = surrogate.form @ self._flips(core)
        allowance = int(surrogate.limits[self.cut]) + math.floor(surrogate.rate * limit)
        allowance -= int(surrogate.form @ self._sums(core)) + int(np.minimum(penalties, 0).sum())
        affordable = penalties <= allowance
        return _Core(core.start, core.items[affordable]), np.maximum(penalties[affordable], 0), allowance


def _binding(matrix: Ints, room: Ints, goals: range) -> Bools:
    """The goals, and the rows that some choice of columns would break."""
    binding: Bools = np.maximum(matrix, 0).sum(axis=1) > room
    binding[goals.start : goals.stop] = True
    return binding
