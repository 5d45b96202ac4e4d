"""Under which budgets a plan dominates a given pair of standings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.line import Bools
from awns_opt.solvers.sweep.families import PartialPlans, cell_of, plans_of
from awns_opt.solvers.sweep.floors import Floors
from awns_opt.solvers.sweep.sold_sets import SoldSets


class Target(NamedTuple):
    """The standings of a plan in one mode. The question is asked of the tiers from `lowest` to `highest`."""

    mode: int
    first: int
    second: int
    lowest: int
    highest: int


def dominated_from(sets: SoldSets, family: str, targets: Sequence[Target], clock: Clock) -> list[int]:
    """For each target, the first of its tiers in which a plan dominates it, or else the one after them."""
    if not targets:
        return []
    modes, first, second, lowest, highest = np.array(targets, dtype=np.int64).T
    start = highest + 1

    def floors_of_open_targets() -> Floors:
        is_open = start > lowest
        return Floors(sets, modes[is_open], start[is_open] - 1, first[is_open], second[is_open])

    def promising(partial: PartialPlans) -> Bools:
        return floors.promising(partial)

    floors = floors_of_open_targets()
    for chunk in plans_of(sets, family, floors.sales, promising, clock):
        plans = floors.with_enough_total(chunk)
        mode, tier = np.divmod(cell_of(plans.labels), sets.shape[1])
        target, plan = np.nonzero(
            (mode == modes[:, None]) & (plans.first >= first[:, None]) & (plans.second >= second[:, None])
        )
        dominates = (plans.first[plan] > first[target]) | (plans.second[plan] > second[target])
        if dominates.any():
            target, plan = target[dominates], plan[dominates]
            np.minimum.at(start, target, np.maximum(tier[plan], lowest[target]))
            floors = floors_of_open_targets()
    tiers: list[int] = start.tolist()
    return tiers
