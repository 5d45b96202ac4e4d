"""Two opposite rows that hold a sum within a narrow *window*, as `d = 0` holds the lead at 0."""

from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Ints


@dataclass(frozen=True)
class Window:
    """Row `rows[k]` of a matrix is `factors[k]` times `steps`. There are factors of both signs."""

    steps: Ints
    rows: list[int]
    factors: list[int]

    @classmethod
    def narrowest(cls, matrix: Ints, room: Ints) -> "Window | None":
        """None if no two rows are opposite."""
        divisors = np.gcd.reduce(matrix, axis=1, initial=0)
        parallel: dict[bytes, Window] = {}
        for row in np.flatnonzero(divisors).tolist():
            factor = int(divisors[row] * np.sign(matrix[row, np.flatnonzero(matrix[row])[0]]))
            steps = matrix[row] // factor
            window = parallel.setdefault(steps.tobytes(), cls(steps, [], []))
            window.rows.append(row)
            window.factors.append(factor)
        two_sided = [each for each in parallel.values() if min(each.factors) < 0 < max(each.factors)]
        return min(two_sided, key=lambda each: each.width(room) / np.abs(each.steps).sum(), default=None)

    def ends(self, room: Ints) -> tuple[int, int]:
        """The least and the most that the chosen steps may add up to."""
        pairs = list(zip(room[self.rows].tolist(), self.factors, strict=True))
        low = max(-(own_room // -factor) for own_room, factor in pairs if factor < 0)
        high = min(own_room // factor for own_room, factor in pairs if factor > 0)
        return low, high

    def width(self, room: Ints) -> int:
        """How many sums lie in the window."""
        low, high = self.ends(room)
        return max(high - low + 1, 0)
