"""What hard knapsacks have proved. Breaking ties often asks the same again in other terms."""

from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.knapsack.divisors import rooms_in_lowest_terms
from awns_opt.solvers.knapsack.flips import binding


class Refutations:
    """Sets of rows that no choice of columns meets, each row in lowest terms with its room."""

    def __init__(self) -> None:
        self._known: list[dict[bytes, int]] = []

    def __bool__(self) -> bool:
        return bool(self._known)

    def add(self, matrix: Ints, room: Ints) -> None:
        live = binding(matrix, room)
        self._known.append(rooms_in_lowest_terms(matrix[live], room[live]))

    def cover(self, matrix: Ints, room: Ints) -> bool:
        """Whether these rows include a known set, with no more room in any."""
        rooms = rooms_in_lowest_terms(matrix, room)
        return any(
            all(rooms.get(row, room + 1) <= room for row, room in known.items()) for known in self._known
        )
