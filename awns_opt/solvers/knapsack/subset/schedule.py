"""The search of a knapsack that a small effort does not settle: presolve, search, and again with more."""

from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import combinations

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.common.wide import Wholes, in_64_bits_if_possible, row_sizes
from awns_opt.solvers.knapsack.subset.lattice import lattice_branches
from awns_opt.solvers.knapsack.subset.presolve import NO_TWINS, SubsetProblem, presolved
from awns_opt.solvers.knapsack.subset.state_dp import StateDP, binding
from awns_opt.solvers.knapsack.subset.table_dp import TableDP

EFFORTS = (1 << 10, 1 << 13, 1 << 16)
"""The states that a search may have in each round but the last, which runs to the end."""

FEW_COLUMNS = 44
"""So few are searched to the end at once, since their two halves can be listed."""

CELLS_PER_STATE = 1 << 18
"""A table this much larger than the effort of a round takes about as long as the next round would."""

_LARGEST_FOLD = 1 << 60


class EffortSchedule:
    """Finds subsets whose row sums fit `room`, each with a smaller maximum of the first `objectives` rows.

    The next `held_rows` rows hold earlier optima. `gained` is how far the objective's room has fallen.
    """

    def __init__(
        self,
        matrix: Wholes,
        room: Wholes,
        objectives: int,
        held_rows: int,
        clock: Clock,
        check: Callable[[], None],
    ) -> None:
        self._matrix = matrix
        self._room = room.copy()
        self._objectives = objectives
        self._held_rows = held_rows
        self._clock = clock
        self._check = check
        self.gained = 0
        self.gave_up = False

    def improvements(self, *, to_the_end: bool = True) -> Iterator[Ints]:
        """Each better subset as it is found. Only without `to_the_end` can it give up.

        Every round yields subsets, and returns whether it has proved that nothing better is left. One that
        finds a subset is repeated, since presolve can then do more.
        """
        efforts = [*EFFORTS, None] if to_the_end else EFFORTS
        rounds: list[Callable[[], Generator[Ints, None, bool]]] = [
            partial(self._round, effort) for effort in efforts
        ]
        rounds.insert(len(EFFORTS) - 1, self._folded_round)
        rounds.insert(1, self._lattice_round)
        while rounds:
            self._check()
            gained_before = self.gained
            is_proved = yield from rounds[0]()
            if is_proved:
                return
            if self.gained == gained_before:
                rounds.pop(0)
        self.gave_up = True

    def _margins(self, subset: Ints) -> Wholes:
        """The room that the subset leaves in each row."""
        margins: Wholes = self._room - self._matrix[:, subset].sum(axis=1)
        return margins

    def _lower_limit(self, margins: Wholes) -> None:
        """Leave room only for subsets that beat the one with these margins."""
        gain = int(margins[: self._objectives].min()) + 1
        self._room[: self._objectives] -= gain
        self.gained += gain

    def _live_objectives(self) -> list[int]:
        """The objective rows that a subset can break. The others wait until the limit has fallen to them."""
        live = binding(self._matrix[: self._objectives], self._room[: self._objectives])
        return np.flatnonzero(live).tolist() or [0]

    def _round(self, effort: int | None) -> Generator[Ints, None, bool]:
        """Presolve, and try the searches in turn with at most `effort` states each."""
        objectives = self._live_objectives()
        gained_before = self.gained
        rows = [*objectives, *range(self._objectives, len(self._room))]
        problem = presolved(
            SubsetProblem.of(self._matrix[rows], self._room[rows], len(objectives)), self._clock
        )
        if problem is None:
            return True
        for start, search in self._searches(problem, effort):
            for chosen in search.improvements():
                subset = start.original(chosen)
                margins = self._margins(subset)[: self._objectives]
                self._lower_limit(margins)
                yield subset
                # Once an objective row that was left out matters, this search proves nothing.
                if margins[objectives].min() > margins.min() or self._live_objectives() != objectives:
                    return False
            if not search.gave_up:
                return True
            if self.gained != gained_before:
                break
        return False

    def _lattice_round(self) -> Generator[Ints, None, bool]:
        """Among ties, if a held row and another see only two sums: search each pair of sums that fits."""
        live = np.flatnonzero(binding(self._matrix, self._room)).tolist()
        constraints = [row for row in live if row >= self._objectives]
        pairs = [
            [*rows] for rows in combinations(constraints, 2) if rows[0] < self._objectives + self._held_rows
        ]
        for rows in pairs if self._matrix.dtype != object else []:
            if not (lattice := lattice_branches(self._matrix[rows], self._room[rows])):
                continue
            sums, branches = lattice
            matrix = np.vstack([np.delete(self._matrix, rows, axis=0), sums])
            for rooms in branches:
                room = np.append(np.delete(self._room, rows), rooms)
                branch = EffortSchedule(matrix, room, self._objectives, 0, self._clock, self._check)
                for subset in branch.improvements():
                    self._lower_limit(self._margins(subset))
                    yield subset
            return True
        return False

    def _folded_round(self) -> Generator[Ints, None, bool]:
        """Solve a relaxation in two rows, for as long as its solutions are true ones."""
        objectives = self._live_objectives()
        live = binding(self._matrix, self._room)
        others = [row for row in range(self._objectives, len(self._room)) if live[row]]
        held_rows = sum(row < self._objectives + self._held_rows for row in others)
        if len(objectives) > 1 or not held_rows:
            return False
        rows = [*objectives, *others]
        two_rows = _folded(*in_64_bits_if_possible(self._matrix[rows], self._room[rows]), held_rows)
        if two_rows is None:
            return False
        relaxed = EffortSchedule(*two_rows, objectives=1, held_rows=0, clock=self._clock, check=self._check)
        gained_before = self.gained
        for subset in relaxed.improvements(to_the_end=False):
            margins = self._margins(subset)
            if margins.min() < 0:
                return False
            self._lower_limit(margins)
            yield subset
            # If the relaxation's limit has fallen further than ours, it is no relaxation any more.
            if relaxed.gained > self.gained - gained_before:
                return False
        return not relaxed.gave_up

    def _searches(
        self, problem: SubsetProblem, effort: int | None
    ) -> Iterator[tuple[SubsetProblem, StateDP | TableDP]]:
        """The searches of one round, each with the problem as seen from where it starts."""
        if len(problem.columns) <= FEW_COLUMNS:
            effort = None
        given = problem.matrix[: problem.given]
        surrogates = _surrogates_to_start_from(problem, both=effort is not None)
        state_dps = (self._state_dp(problem, surrogate, effort) for surrogate in surrogates)
        room = problem.room[: problem.given]
        if effort is None or problem.objectives > 1 or not TableDP.suits(given, room):
            yield from state_dps
            return
        # A list of states takes equal columns together, and the table does not.
        is_cheap = TableDP.most_cells(given, room) <= CELLS_PER_STATE * effort
        if not is_cheap and effort != EFFORTS[-1]:
            yield from state_dps
            return
        if not is_cheap and 2 * np.unique(given, axis=1).shape[1] < given.shape[1]:
            yield from state_dps
        start = problem.toggled(problem.matrix[problem.surrogates[0]] < 0)
        yield start, TableDP(start.matrix[:2], start.room[:2], self._check)
        yield from state_dps

    def _state_dp(
        self, problem: SubsetProblem, surrogate: int, effort: int | None
    ) -> tuple[SubsetProblem, StateDP]:
        """A search that starts where one surrogate row is least. That row is then the penalty."""
        start = problem.toggled(problem.matrix[surrogate] < 0)
        others = [*{problem.surrogates[0], problem.surrogates[-1]} - {surrogate}]
        rows = [*range(problem.given), *others, surrogate]
        return start, StateDP(
            start.matrix[rows],
            start.room[rows],
            NO_TWINS,
            objectives=problem.objectives,
            rate=problem.rates[problem.surrogates.index(surrogate)],
            check=self._check,
            effort=effort,
            implied=len(others),
        )


def _surrogates_to_start_from(problem: SubsetProblem, *, both: bool) -> list[int]:
    """The last surrogate row and the first, or else the one under which the fewest columns go together."""
    rows = list(dict.fromkeys([problem.surrogates[-1], problem.surrogates[0]]))

    def most_columns_together(row: int) -> int:
        slack = problem.room[row] - np.minimum(problem.matrix[row], 0).sum()
        sizes = np.sort(np.abs(problem.matrix[row]))
        return int(sizes.cumsum().searchsorted(slack, "right"))

    return rows if both else [min(rows, key=most_columns_together)]


def _folded(matrix: Wholes, room: Wholes, held_rows: int) -> tuple[Ints, Ints] | None:
    """A matrix of two rows and its room, which every solution fits. None if it cannot be made in 64 bits.

    Row 0 is the objective, and the next `held_rows` hold earlier optima. These are added up like the digits
    of one number: no subset beats a held optimum, so with large enough weights the sum is met only if each
    of them is. The other row is the one that pulls hardest against the first optimum. If that is the
    objective, it is not among the digits. The row with the objective comes first.
    """
    if matrix.dtype == object:
        return None
    lengths = np.maximum(np.linalg.norm(matrix.astype(np.float64), axis=1, keepdims=True), 1)
    directions = matrix / lengths
    opposing = min((0, *range(held_rows + 1, len(room))), key=lambda row: directions[row] @ directions[1])
    digits = list(range(1, held_rows + 1))
    if opposing != 0:
        digits.append(0)
    sizes = (row_sizes(matrix, room) + 1).tolist()
    if len(digits) < 2 or sizes[digits[0]] > _LARGEST_FOLD:
        return None

    fold = matrix[digits[0]]
    fold_room = int(room[digits[0]])
    fold_size = sizes[digits[0]]
    for row in digits[1:]:
        spare = int(room[row] - np.minimum(matrix[row], 0).sum())
        weight = min(spare + 1, (_LARGEST_FOLD - sizes[row]) // fold_size)
        if weight < 1:
            if opposing != 0:
                return None
            break  # without the later digits it is a relaxation all the same
        fold = weight * fold + matrix[row]
        fold_room = weight * fold_room + int(room[row])
        fold_size = weight * fold_size + sizes[row]
    if opposing == 0:
        return np.array([matrix[0], fold]), np.array([int(room[0]), fold_room])
    return np.array([fold, matrix[opposing]]), np.array([fold_room, int(room[opposing])])
