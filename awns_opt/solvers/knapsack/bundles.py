"""The steps of the subset search: its columns in order, with equal items taken together."""

from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Ints
from awns_opt.solvers.knapsack.states import ranges


@dataclass(frozen=True)
class Bundles:
    """Step `s` offers the choice of at most one of `columns[:, s]`, each a vector of row changes.

    Its choice `c` stands for the original columns `members[c, starts[s] : starts[s] + sizes[s]]`. A choice
    that is not on offer is a column of zeros. The first choice is always on offer, and has the lower penalty.
    """

    columns: Ints
    members: Ints
    starts: Ints
    sizes: Ints

    def originals(self, steps: Ints, choices: Ints) -> Ints:
        sizes = self.sizes[steps]
        return self.members[choices.repeat(sizes), ranges(self.starts[steps], sizes)]


def bundled(matrix: Ints, twins: Ints) -> Bundles:
    """The columns that lower some row, by rising last row. Each in `twins` excludes the next.

    Any division of equal items among their fates is one of bundles, in few ways and not astronomically many.
    """
    useful = matrix.min(axis=0) < 0
    twins = twins[useful[twins] & useful[twins + 1]]
    useful[twins + 1] = False
    members = np.flatnonzero(useful)[None]
    if len(twins):
        members = np.vstack([members, np.full_like(members, -1)])
        swap = matrix[-1, twins] > matrix[-1, twins + 1]
        members[:, members[0].searchsorted(twins)] = twins + swap, twins + ~swap
    columns = matrix.T[members] * (members >= 0)[..., None]
    # The second choice comes first among the keys, so that the penalty of the first is the last key.
    keys = columns[::-1].transpose(0, 2, 1).reshape(len(members) * len(matrix), -1)
    order = np.lexsort(keys)
    keys, index = keys[:, order], np.arange(len(order))
    opens_group = np.ones(len(order), dtype=np.bool_)
    opens_group[1:] = (keys[:, 1:] != keys[:, :-1]).any(axis=0)
    place = index - np.maximum.accumulate(index * opens_group)
    starts = np.flatnonzero(_opens_bundle(len(order), choices=len(members))[place])
    sizes = np.concatenate([starts[1:], [len(order)]]) - starts
    bundles = columns[:, order[starts]] * sizes[:, None]
    # Among equal penalties small bundles go first: they reach more sums near the start.
    rising = np.lexsort([np.abs(bundles[0, :, :-1]).max(axis=1), bundles[0, :, -1]])
    return Bundles(bundles[:, rising], members[:, order], starts[rising], sizes[rising])


def _opens_bundle(count: int, choices: int) -> Ints:
    """Bundles of 1, 2, 4, ... for two fates, and of 1, 1, 2, 3, 4, 6, ... for three.

    Hand them out from the largest, each to the fate that lacks the most: it always has room.
    """
    opens, place = np.zeros(count, dtype=np.int64), 0
    while place < count:
        opens[place] = 1
        place += place // choices + 1
    return opens
