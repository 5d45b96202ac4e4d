"""Columns that all point one way and have no penalty, as transfers do where the agents agree on the values.

Only the sum of their sizes matters, so a table of subset sums completes any number of states at once.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.knapsack.subset.subset_sums import SubsetSums, fitting_count

FEWEST_FREE = 8
"""Fewer are soon tried in every way."""

_NEGLIGIBLE = 1e-3
_SPARSEST = 1000
"""With more bits than this for each subset, a list of the subsets is quicker than the table."""


@dataclass(frozen=True)
class FreeColumns:
    """The columns at `places` are whole multiples of `direction`, and `sums` has the sums of those multiples.

    The direction is positive in the first row, and 0 in the last, which is the penalty.
    """

    places: Ints
    direction: Ints
    sums: SubsetSums

    @classmethod
    def among(cls, columns: Ints, allowance: int) -> "FreeColumns":
        """The largest such group, by choice, row and position. It is empty if a table would not pay."""
        is_cheap = columns[0, -1] <= _NEGLIGIBLE * allowance
        (places,) = (is_cheap & (columns[0, 0] != 0) & ~columns[1:].any(axis=(0, 1))).nonzero()
        candidates = columns[0, :-1][:, places]
        multiples = np.gcd.reduce(candidates, axis=0, initial=0) * np.sign(candidates[0])
        directions, groups, counts = np.unique(
            candidates // multiples, axis=1, return_inverse=True, return_counts=True
        )
        none = cls(places[:0], np.eye(columns.shape[1], dtype=np.int64)[0], SubsetSums(places[:0]))
        if not len(places):
            return none
        (members,) = (groups.ravel() == counts.argmax()).nonzero()
        members = members[np.abs(multiples[members]).argsort(kind="stable")]
        divisor = np.gcd.reduce(multiples[members])
        sizes = np.abs(multiples[members]) // divisor
        count = fitting_count(sizes)
        if count < FEWEST_FREE or int(sizes[:count].sum()) >> count > _SPARSEST:
            return none
        members = members[:count]
        direction = np.append(divisor * directions[:, counts.argmax()], 0)
        return cls(places[members], direction, SubsetSums(multiples[members] // divisor))

    def reached(self, width: int, modulus: int) -> Bools:
        """For each remainder of a distance, whether these columns may lead from it into the window.

        The modulus is a multiple of the direction's step, or that step is no divisor that it could use.
        """
        step = int(self.direction[0])
        divisor = int(np.gcd(step, modulus))
        reached = np.zeros(modulus, dtype=np.bool_)
        reached[::divisor] = self.sums.remainders(modulus // step) if divisor == step else True
        covered = 1
        while covered < min(width, modulus):
            shift = min(covered, width - covered)
            reached |= np.roll(reached, shift)
            covered += shift
        return reached

    def best_completion(self, rooms: Ints, slopes: Ints, objectives: int) -> tuple[int, Ints] | None:
        """The state that can be completed with the most room in its tightest objective row, and the places.

        `rooms` has a column with the room that each state leaves in every row, and `slopes` is the direction
        in those rows. None if no state can be completed.
        """
        rising, falling = slopes > 0, slopes < 0
        lows = (-(rooms[falling] // -slopes[falling, None])).max(axis=0)
        highs = (rooms[rising] // slopes[rising, None]).min(axis=0)
        # The tightest row is concave in the sum. It peaks at an end, or where two rows cross.
        peaks = [lows, highs]
        for one, other in product(np.flatnonzero(rising[:objectives]), np.flatnonzero(falling[:objectives])):
            crossing = (rooms[one] - rooms[other]) // (slopes[one] - slopes[other])
            peaks += [crossing, crossing + 1]
        totals = np.array([each for peak in peaks for each in self.sums.neighbours(peak)])
        fits = (lows <= totals) & (totals <= highs) & (rooms[slopes == 0] >= 0).all(axis=0)
        choices, states = fits.nonzero()
        if not len(states):
            return None
        totals = totals[choices, states]
        best = (rooms[:objectives, states] - slopes[:objectives, None] * totals).min(axis=0).argmax()
        return int(states[best]), self.places[self.sums.subset(int(totals[best]))]
