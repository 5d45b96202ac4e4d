"""The subset search for a knapsack that a small effort does not settle: tighten, search, and again."""

from collections.abc import Callable, Generator, Iterator
from functools import partial

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.knapsack.subset.presolve import NO_TWINS, Packing, tightened
from awns_opt.solvers.knapsack.subset.state_dp import FlipSearch, binding
from awns_opt.solvers.knapsack.subset.table_dp import DenseSearch

EFFORTS = (1 << 10, 1 << 13, 1 << 16)
"""The states that a search may have in each attempt but the last, which runs to the end."""

FEW_COLUMNS = 44
"""So few are searched to the end at once, since their two halves can be listed."""


class Attempts:
    """Finds subsets whose row sums fit `room`, each with a smaller maximum of the first `goals` rows.

    The next `pins` rows hold earlier optima. `gained` is how far the limit has fallen.
    """

    def __init__(
        self, matrix: Ints, room: Ints, goals: int, pins: int, clock: Clock, check: Callable[[], None]
    ) -> None:
        self._matrix, self._room, self._goals, self._pins = matrix, room.copy(), goals, pins
        self._clock, self._check = clock, check
        self.gained, self.gave_up = 0, False

    def improvements(self, *, to_the_end: bool = True) -> Iterator[Ints]:
        efforts = [*EFFORTS, None] if to_the_end else EFFORTS
        steps: list[Callable[[], Generator[Ints, None, bool]]] = [
            partial(self._attempt, each) for each in efforts
        ]
        steps.insert(len(EFFORTS) - 1, self._in_two_rows)
        while steps:
            self._check()
            before = self.gained
            if (yield from steps[0]()):
                return
            if self.gained == before:
                steps.pop(0)
        self.gave_up = True

    def _margins(self, subset: Ints) -> Ints:
        margins: Ints = self._room - self._matrix[:, subset].sum(axis=1)
        return margins

    def _lower_limit(self, margins: Ints) -> None:
        gain = int(margins[: self._goals].min()) + 1
        self._room[: self._goals] -= gain
        self.gained += gain

    def _in_two_rows(self) -> Generator[Ints, None, bool]:
        """Solve a relaxation in two rows, for as long as its solutions are true ones."""
        goals, live = self._live_goals(), binding(self._matrix, self._room)
        others = [row for row in range(self._goals, len(self._room)) if live[row]]
        pins = sum(row < self._goals + self._pins for row in others)
        rows = [*goals, *others]
        if len(goals) > 1 or not pins or not (two := folded(self._matrix[rows], self._room[rows], pins)):
            return False
        relaxed, before = Attempts(*two, 1, 0, self._clock, self._check), self.gained
        for subset in relaxed.improvements(to_the_end=False):
            if (margins := self._margins(subset)).min() < 0:
                return False
            self._lower_limit(margins)
            yield subset
            if relaxed.gained > self.gained - before:
                return False
        return not relaxed.gave_up

    def _live_goals(self) -> list[int]:
        """A goal row that no choice breaks can wait until the limit has fallen to it."""
        return np.flatnonzero(binding(self._matrix[: self._goals], self._room[: self._goals])).tolist() or [0]

    def _attempt(self, effort: int | None) -> Generator[Ints, None, bool]:
        """Returns whether nothing better is left."""
        goals, before = self._live_goals(), self.gained
        rows = [*goals, *range(self._goals, len(self._room))]
        packing = tightened(Packing.of(self._matrix[rows], self._room[rows], len(goals)), self._clock)
        if packing is None:
            return True
        for start, search in self._searches(packing, effort):
            for chosen in search.improvements():
                subset = start.original(chosen)
                self._lower_limit(margins := self._margins(subset)[: self._goals])
                yield subset
                if margins[goals].min() > margins.min() or self._live_goals() != goals:
                    return False
            if not search.gave_up:
                return True
            if self.gained != before:
                break
        return False

    def _searches(
        self, packing: Packing, effort: int | None
    ) -> Iterator[tuple[Packing, FlipSearch | DenseSearch]]:
        if len(packing.columns) <= FEW_COLUMNS:
            effort = None
        rows = packing.matrix[: packing.given]
        lists = (self._search(packing, row, effort) for row in _starts(packing, every=effort is not None))
        if effort != EFFORTS[-1] or packing.goals > 1 or not DenseSearch.suits(rows):
            yield from lists
            return
        # A list of states takes equal columns together, and the table does not.
        if 2 * np.unique(rows, axis=1).shape[1] < rows.shape[1]:
            yield from lists
        start = packing.flipped(packing.matrix[packing.sums[0]] < 0)
        yield start, DenseSearch(start.matrix[:2], start.room[:2], self._check)
        yield from lists

    def _search(self, packing: Packing, row: int, effort: int | None) -> tuple[Packing, FlipSearch]:
        """From the least of one summed row, which is then the penalty."""
        start = packing.flipped(packing.matrix[row] < 0)
        others = [*{packing.sums[0], packing.sums[-1]} - {row}]
        rows = [*range(packing.given), *others, row]
        return start, FlipSearch(
            start.matrix[rows],
            start.room[rows],
            NO_TWINS,
            goals=packing.goals,
            rate=packing.rates[packing.sums.index(row)],
            check=self._check,
            effort=effort,
            implied=len(others),
        )


def _starts(packing: Packing, *, every: bool) -> list[int]:
    """The last sum and the first, or else the one under which the fewest columns go together."""
    rows = [*dict.fromkeys([packing.sums[-1], packing.sums[0]])]

    def combinable(row: int) -> int:
        sizes, slack = (
            np.abs(packing.matrix[row]),
            packing.room[row] - np.minimum(packing.matrix[row], 0).sum(),
        )
        return int(np.sort(sizes).cumsum().searchsorted(slack, "right"))

    return rows if every else [min(rows, key=combinable)]


_MOST = 1 << 60


def folded(matrix: Ints, room: Ints, pins: int) -> tuple[Ints, Ints] | None:
    """Two rows that every solution meets, the goal's first. The rows after the goal are `pins` held optima.

    No plan is better than a held optimum. So with weights that are large enough, the sum of those rows
    and the goal is met only if each of them is. The other row is the one that pulls hardest against them.
    """
    directions = matrix / np.maximum(np.linalg.norm(matrix.astype(np.float64), axis=1, keepdims=True), 1)
    other = min((0, *range(pins + 1, len(room))), key=lambda row: directions[row] @ directions[1])
    sizes = (np.abs(matrix).sum(axis=1) + np.abs(room) + 1).tolist()
    digits = [*range(1, pins + 1), *[0] * bool(other)]
    if len(digits) < 2 or sum(sizes[row] for row in digits) > _MOST:
        return None
    total, limit, size = matrix[digits[0]], int(room[digits[0]]), sizes[digits[0]]
    for row in digits[1:]:
        spare = int(room[row] - np.minimum(matrix[row], 0).sum())
        if (weight := min(spare + 1, (_MOST - sizes[row]) // size)) < 1:
            return None
        total, limit, size = (
            weight * total + matrix[row],
            weight * limit + int(room[row]),
            weight * size + sizes[row],
        )
    rows, limits = [total, matrix[other]], [limit, int(room[other])]
    return np.array(rows[:: 1 if other else -1]), np.array(limits[:: 1 if other else -1])
