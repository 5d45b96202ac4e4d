"""A beam search for a knapsack whose sum must end in a narrow window. See "Windows" in models/knapsack.md.

A *pass* keeps only the states that the remainders let reach the window. If those are more than its *width*,
it keeps the ones with the best prospects. A pass that dropped nothing of interest is a proof.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.knapsack.subset.beam_pass import BeamPass, Effort
from awns_opt.solvers.knapsack.subset.free_columns import FreeColumns
from awns_opt.solvers.knapsack.subset.state_dp import bundled
from awns_opt.solvers.knapsack.subset.window import Window

EFFORTS = (
    Effort(1 << 8, 20_000, 3),
    Effort(1 << 11, 100_000, 6),
    Effort(1 << 14, 500_000, 10),
    Effort(1 << 17, 10**6, 14),
)

WIDEST_BEAM = EFFORTS[-1].width

_FIRST_RETREAT = 16
_WIDENING = 64
_MUCH_LESS = 0.8


class BeamSearch:
    """As `StateDP`, for a matrix that has a window. It gives up rather than hold more than `width` states."""

    def __init__(
        self,
        matrix: Ints,
        room: Ints,
        twins: Ints,
        window: Window,
        *,
        objectives: int,
        rate: Fraction,
        check: Callable[[], None],
        width: int,
    ) -> None:
        self._matrix, self._room, self._window = matrix, room.copy(), window
        self._objectives, self._rate, self._check = objectives, rate, check
        # A state has the window's sum, and then the rows that are no multiple of it. The penalty is last.
        self._carried = _carried_rows(matrix, room, window, objectives)
        self._bundles = bundled(np.vstack([-window.steps, window.steps, matrix[self._carried]]), twins)
        self._columns = self._bundles.columns.transpose(0, 2, 1)[:, 1:]
        self._efforts = [effort for effort in EFFORTS if effort.width <= width]
        self._free = FreeColumns.among(self._columns, int(room[-1]))
        self.gained = 0
        self.gave_up = False

    def improvements(self) -> Iterator[Ints]:
        """Each better subset as it is found. None is better than the last, unless `gave_up` is set."""
        # It is proved that no subset fits once the objective's first room has fallen by this much.
        out_of_reach = math.inf
        while self.gained < out_of_reach and self._is_possible(self._room):
            if not self._efforts:
                self.gave_up = True
                return
            allowance_before, width_before = int(self._room[-1]), self._window.width(self._room)
            for aim in [self.gained + gain for gain in self._aims() if self.gained + gain < out_of_reach]:
                room = self._lowered(aim - self.gained)
                subset, least_dropped = self._best_within(room, self._efforts[0])
                if subset is not None:
                    margins = self._room - self._matrix[:, subset].sum(axis=1)
                    gain = int(margins[: self._objectives].min()) + 1
                    self._room = self._lowered(gain)
                    self.gained += gain
                    self._close_dear_choices()
                    yield subset
                if least_dropped > min(room[-1], self._room[-1]):
                    out_of_reach = max(aim, self.gained)
                if subset is not None:
                    break
            # The same effort goes further once the bounds are much tighter.
            if (
                2 * self._window.width(self._room) > width_before
                and self._room[-1] >= _MUCH_LESS * allowance_before
            ):
                self._efforts.pop(0)

    def _close_dear_choices(self) -> None:
        """Where that leaves an item a single choice, it may now be a free column."""
        is_affordable = self._columns[:, -1:] <= self._room[-1]
        self._columns = self._columns * is_affordable
        if not is_affordable[1:].all():
            self._free = FreeColumns.among(self._columns, int(self._room[-1]))

    def _lowered(self, gain: int) -> Ints:
        """The room for the subsets that beat the present limit by so much."""
        room = self._room.copy()
        room[: self._objectives] -= gain
        room[-1] = max(-1, int(room[-1]) - math.floor(self._rate * gain))
        return room

    def _is_possible(self, room: Ints) -> bool:
        """Whether the window is open, and each other row alone could be met."""
        least = self._columns[:, 1:].min(axis=0, initial=0).sum(axis=1)
        return self._window.width(room) > 0 and bool((least <= room[self._carried]).all())

    def _aims(self) -> list[int]:
        """The gains to try for, down to 0. Where the objective narrows the window, the boldest is first."""
        pairs = zip(self._window.rows, self._window.factors, strict=True)
        factors = [abs(factor) for row, factor in pairs if row < self._objectives]
        if not factors:
            return [0]
        boldest, beyond = 0, max(factors) * self._window.width(self._room)
        while beyond - boldest > 1:
            middle = (boldest + beyond) // 2
            boldest, beyond = (
                (middle, beyond) if self._is_possible(self._lowered(middle)) else (boldest, middle)
            )
        aims, retreat = [boldest], _FIRST_RETREAT * min(factors)
        while 4 * retreat < boldest:
            aims.append(boldest - retreat)
            retreat *= _WIDENING
        return list(dict.fromkeys([*aims, 0]))

    def _best_within(self, room: Ints, effort: Effort) -> tuple[Ints | None, float]:
        """The best subset that one pass finds, and the least penalty of all that it dropped."""
        objectives = sum(row < self._objectives for row in self._carried)
        ends = self._window.ends(room)
        one_pass = BeamPass(self._columns, room[self._carried], ends, objectives, self._free, effort)
        states = one_pass.run(self._check)
        # From the rows of a state to those of the matrix. A row that is left out gets 0, and no limit.
        expansion = np.zeros((len(room), 1 + len(self._carried)), dtype=np.int64)
        expansion[self._window.rows, 0] = self._window.factors
        expansion[self._carried, 1:] = np.eye(len(self._carried), dtype=np.int64)
        used = expansion.any(axis=1)
        rooms = room[used, None] - expansion[used] @ states[: expansion.shape[1]]
        best = self._free.best_completion(rooms, expansion[used] @ self._free.direction, self._objectives)
        if best is None:
            return None, one_pass.least_dropped
        state, free_places = best
        places, choices = one_pass.choices_of(states[:, state])
        subset = self._bundles.originals(np.append(places, free_places), np.append(choices, 0 * free_places))
        return subset, one_pass.least_dropped


def _carried_rows(matrix: Ints, room: Ints, window: Window, objectives: int) -> list[int]:
    """The rows outside the window, less those that an equal row with no more room implies."""
    tightest: dict[bytes, int] = {}
    for row in range(objectives, len(room) - 1):
        key = matrix[row].tobytes()
        if key not in tightest or room[row] < room[tightest[key]]:
            tightest[key] = row
    rows = [*range(objectives), *tightest.values(), len(room) - 1]
    return [row for row in rows if row not in window.rows]
