"""The whole Pareto front over `cut` or `any`, by one dynamic program for each agent who may be ahead.

A *state* is a plan for the items so far, with three sums: what the agent who is ahead holds, what the other
holds together with the pot, and the cost. Only undominated states are kept, as in Nemhauser and Ullmann's
algorithm for knapsacks. See "All points at once" in models/pareto.md.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.constraints import UNEQUAL_SIDES, Side
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Ints, suffix_sums
from awns_opt.solvers.common.wide import ranks

MOST_STATES = 1 << 19
MOST_HISTORY = 1 << 25
"""The states after all items together, at five bytes each."""

_TIME_SHARE = 0.5
_PLANS_AT_ONCE = 256

# The rows of a state. Over `cut`, the last is 1 once an item has gone to agent 2.
_AHEAD, _BEHIND, _COST, _PAST_CUT = range(4)


class _TooManyStatesError(Exception):
    pass


def points_beyond(problem: IntegerProblem, centre: Candidate, clock: Clock) -> Iterator[Candidate] | None:
    """The front but for its maximin plan `centre`, by falling standing of the worse-off.

    None if this method does not apply, or would take too much memory or over half of the time left. The
    problem has no minimum welfares.
    """
    if problem.plans == "aw" or problem.envy_free:
        return None
    share = clock.share(_TIME_SHARE)
    try:
        halves = [_HalfFront(problem, centre, side, share) for side in UNEQUAL_SIDES]
    except (_TooManyStatesError, StoppedError):
        return None
    return heapq.merge(*(half.points(clock) for half in halves), key=lambda plan: -plan.worse)


class _HalfFront:
    """The points that give the agent `side` more than `centre` does. That agent is ahead in all of them."""

    def __init__(self, problem: IntegerProblem, centre: Candidate, side: Side, clock: Clock) -> None:
        self._line = line = problem.line
        scales = line.scales
        self._has_cut = problem.plans == "cut"
        ahead, behind = (0, 1) if side is Side.FIRST else (1, 0)
        values = line.u1, line.u2
        # Large items first keep the list short for longer.
        self._items = np.arange(len(line)) if self._has_cut else np.argsort(-line.swings, kind="stable")
        # By fate, row and item.
        self._changes = np.zeros((3, _PAST_CUT + 1, len(line)), dtype=np.int64)
        self._changes[FIRST + ahead, _AHEAD] = values[ahead]
        self._changes[FIRST + behind, _BEHIND] = values[behind]
        self._changes[SOLD, _BEHIND], self._changes[SOLD, _COST] = line.prices, line.costs

        to_beat = (centre.first, centre.second)[ahead] // (scales.parts * scales.weights[ahead])
        still_to_win = suffix_sums(values[ahead][self._items])
        states = np.array([[scales.starts[ahead]], [scales.starts[behind] + scales.pot], [0], [0]])
        # For each item: the state that each state came from, and the fate that it gave the item.
        self._history: list[tuple[Ints, Ints]] = []
        remembered = 0
        for place, item in enumerate(self._items.tolist()):
            clock.check()
            states, parents, fates = self._extended(states, item)
            (kept,) = (states[_AHEAD] + still_to_win[place + 1] > to_beat).nonzero()
            kept = kept[_is_undominated_so_far(states.take(kept, axis=1))]
            states = states.take(kept, axis=1)
            self._history.append((parents[kept].astype(np.int32), fates[kept].astype(np.int8)))
            remembered += len(kept)
            if len(kept) > MOST_STATES or remembered > MOST_HISTORY:
                raise _TooManyStatesError
        order = np.lexsort([states[_COST], -states[_BEHIND], -states[_AHEAD]])
        most_before = np.maximum.accumulate(np.append(0, states[_BEHIND, order]))[:-1]
        self._front = order[states[_BEHIND, order] > most_before][::-1]

    def _extended(self, states: Ints, item: int) -> tuple[Ints, Ints, Ints]:
        """The states with each fate that the item may have, their parents, and those fates."""
        may_have = np.ones((3, states.shape[1]), dtype=np.bool_)
        may_have[SOLD] = self._line.for_sale[item] & (
            states[_COST] <= self._line.budget - self._line.costs[item]
        )
        may_have[FIRST] = states[_PAST_CUT] == 0
        fates, parents = may_have.nonzero()
        extended = states.take(parents, axis=1) + self._changes[..., item].T.take(fates, axis=1)
        extended[_PAST_CUT] |= self._has_cut & (fates == SECOND)
        return extended, parents, fates

    def points(self, clock: Clock) -> Iterator[Candidate]:
        """From the centre outwards, each read from the history backwards."""
        for start in range(0, len(self._front), _PLANS_AT_ONCE):
            states = self._front[start : start + _PLANS_AT_ONCE]
            owners = np.empty((len(states), len(self._line)), dtype=np.int64)
            for item, (parents, fates) in zip(self._items[::-1], self._history[::-1], strict=True):
                owners[:, item], states = fates[states], parents[states]
            for fates in owners:
                clock.check()
                yield self._line.candidate(fates)


def _is_undominated_so_far(states: Ints) -> Bools:
    """States on either side of their cut have different choices to come, so they are compared apart."""
    keep = np.zeros(states.shape[1], dtype=np.bool_)
    for is_past_cut in (0, 1):
        (group,) = (states[_PAST_CUT] == is_past_cut).nonzero()
        if len(group):
            keep[group] = is_undominated(*states[:_PAST_CUT].take(group, axis=1))
    return keep


def is_undominated(first: Ints, second: Ints, costs: Ints) -> Bools:
    """False where another entry has no less of `first` and `second` at no more cost. Of equals, one stays.

    Take the entries by falling `first`. A cheaper entry has a 0 in the highest bit in which the ranks of the
    two costs differ. So for each bit, a running maximum within the groups that share all higher bits finds
    what the entries with a 0 there dominate.
    """
    order = np.lexsort([costs, -second, -first])
    heights, cost_ranks = ranks(second[order]) + 1, ranks(costs[order])
    is_dominated = np.zeros(len(order), dtype=np.bool_)
    # Each stable sort by one more bit keeps the groups together, and each in its order.
    places = np.arange(len(order))
    for bit in reversed(range(-1, int(cost_ranks.max()).bit_length())):
        own_ranks, own_heights = cost_ranks[places], heights[places]
        groups = own_ranks >> (bit + 1)
        floors = np.append(0, groups[1:] != groups[:-1]).cumsum() * (len(order) + 1)
        # After the last bit, a group has equal costs, and all its entries are compared.
        is_dearer = (own_ranks >> bit) & 1 == 1 if bit >= 0 else np.ones(len(order), dtype=np.bool_)
        is_cheaper = ~is_dearer if bit >= 0 else is_dearer
        highest = np.maximum.accumulate(floors + own_heights * is_cheaper)
        is_dominated[places[1:]] |= is_dearer[1:] & (highest[:-1] >= (floors + own_heights)[1:])
        places = np.concatenate([places[~is_dearer], places[is_dearer]])
    keep = np.empty(len(order), dtype=np.bool_)
    keep[order] = ~is_dominated
    return keep
