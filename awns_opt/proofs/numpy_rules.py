"""The checker's steps over the whole line, in NumPy. They give the same nodes, and count no less work."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from awns_opt.proofs.checker import (
    AGENT1,
    AGENT2,
    FATES,
    SOLD,
    Constraint,
    Meter,
    Model,
    Multipliers,
    Node,
    Rules,
    Sums,
    evaluate,
)
from awns_opt.solvers import Bools, Floats, Ints

# In an array, a plan's sums end with a 1, so that a constraint is a vector whose product with them is <= 0.
_ENTRIES = (*Sums._fields, "one")
SALES_ENTRY = _ENTRIES.index("sales")

_EXACT_BELOW = 2.0**52
_ERROR_PER_PLACE = 2.0**-50
_LARGEST_FLOAT = 1 << 900
# No less than the checker charges for a `cut` step and a `bound` step together.
_WORK_PER_PLACE = 42
_HELD_PER_PLACE = 4


def as_vector(constraint: Constraint) -> list[int]:
    return [*constraint.form, -constraint.limit]


def as_sums(entries: Ints) -> Sums:
    *sums, _one = entries.tolist()
    return Sums(*sums)


class _FloatCombination(NamedTuple):
    """A combination in floating point, as form - limit, without the halting constraint's limit."""

    contributions: Floats  # by fate and place
    constant: float
    error: float  # more than the rounding error in any sum of these


class NumpyRules(Rules):
    """Whatever floating point leaves in doubt goes to the checker's own code."""

    def __init__(self, model: Model, meter: Meter) -> None:
        super().__init__(model, meter)
        goods = self.line.goods
        values1 = np.array(self.line.values1, dtype=np.int64)
        values2 = np.array(self.line.values2, dtype=np.int64)
        table = np.zeros((len(_ENTRIES), len(FATES), len(goods)), dtype=np.int64)
        by_name = dict(zip(_ENTRIES, table, strict=True))
        by_name["pot"][SOLD] = self.line.prices
        by_name["cost"][SOLD] = self.line.costs
        by_name["sales"][SOLD] = 1
        by_name["own1"][AGENT1] = values1
        by_name["other2"][AGENT1] = values2
        by_name["own2"][AGENT2] = values2
        by_name["other1"][AGENT2] = values1

        # What a fate at a place adds to each sum is in the column fate * len(goods) + place.
        self._additions = table.reshape(len(_ENTRIES), -1)
        self._float_additions = self._additions.astype(np.float64)
        start = np.array([*self.line.start, 1], dtype=np.float64)
        self._largest_sums = self._float_additions.sum(axis=1) + np.abs(start)
        self._for_sale = np.array([good.for_sale for good in goods], dtype=np.bool_)
        self._last_limits: tuple[Mapping[int, int], Floats] | None = None

    def additions(self, fates: Ints, places: Ints) -> Ints:
        """A column for each of these fates at its place, with what it adds to the sums."""
        return self._additions.take(fates * len(self.line.goods) + places, axis=1)

    def allowed_fates(self, node: Node, cut: int) -> tuple[Ints, Bools]:
        """The places that are not settled, and for each fate whether each of them may have it."""
        if node.cut_is_chosen:
            allowed = [[fate in fates for fates in node.open_fates.values()] for fate in FATES]
            return np.array([*node.open_fates], dtype=np.int64), np.array(allowed, dtype=np.bool_)
        places = np.arange(len(self.line.goods))
        may_be_sold = self._for_sale & (places != node.halting.pivots.get(cut, -1))
        may_go_to_1 = (places < cut) | self.ignores_cuts
        may_go_to_2 = (places >= cut) | self.ignores_cuts
        return places, np.array([may_be_sold, may_go_to_1, may_go_to_2])

    def bound_cuts(self, node: Node, multipliers: Multipliers) -> list[Node]:
        combination = self._in_floats(node, multipliers)
        if combination is None:
            return super().bound_cuts(node, multipliers)
        if_sold = np.where(self._for_sale, combination.contributions[SOLD], np.inf)
        if_before = np.minimum(combination.contributions[AGENT1], if_sold)
        if_after = np.minimum(combination.contributions[AGENT2], if_sold)
        if self.ignores_cuts:
            if_after = np.minimum(if_before, if_after)
        least_at_0 = combination.constant + if_after.sum()
        least = np.cumsum(np.append(least_at_0, if_before - if_after))

        if isinstance(node.cuts, range):
            cuts = np.arange(node.cuts.start, node.cuts.stop)
        else:
            cuts = np.array(node.cuts)
        rooms = float(multipliers.halting) * self._halting_limits(node)[cuts] - least[cuts]
        if (np.abs(rooms) < combination.error).any():
            return super().bound_cuts(node, multipliers)
        self.meter.charge_places(len(self.line.goods))
        left = cuts[rooms >= 0].tolist()
        return [node._replace(cuts=left)] if left else []

    def cut_and_bound(self, node: Node, cut: int, multipliers: Multipliers) -> tuple[list[Node], list[Node]]:
        """A `cut` step and then a `bound` step: what they leave at this cut, and at the other cuts."""
        combination = self._in_floats(node, multipliers)
        if combination is None:
            here, *others = self.cut(node, cut)
            return self.bound_fates(here, multipliers), others
        places, allowed = self.allowed_fates(node, cut)
        self.meter.spend(_WORK_PER_PLACE * len(places), _HELD_PER_PLACE * len(places))
        added = np.where(allowed, combination.contributions, np.inf)
        least = added.min(axis=0)
        halting_limit = float(multipliers.halting * node.halting.limit(self.line, cut))
        room = halting_limit - combination.constant - least.sum()

        # Only fates that surely do not fit are closed here. The exact step then closes the rest.
        may_fit = added - least <= max(room, 0) + combination.error
        is_decided = may_fit.sum(axis=0) == 1
        decided = self.additions(may_fit.argmax(axis=0)[is_decided], places[is_decided])
        undecided = zip(places[~is_decided].tolist(), may_fit.T[~is_decided].tolist(), strict=True)
        here = node._replace(
            cuts=[cut],
            cut_is_chosen=True,
            open_fates={place: tuple([fate for fate in FATES if fits[fate]]) for place, fits in undecided},
            settled=self.line.start + as_sums(decided.sum(axis=1)),
        )
        other_cuts = [other for other in node.cuts if other != cut]
        others = [node._replace(cuts=other_cuts)] if other_cuts else []
        return self.bound_fates(here, multipliers), others

    def _in_floats(self, node: Node, multipliers: Multipliers) -> _FloatCombination | None:
        """None if its numbers are too large for floats."""
        combination = self.combine(node, multipliers)
        vector = as_vector(Constraint(combination.form, combination.other_limits))
        largest_halting_limit = multipliers.halting * self.line.no_limit
        if max(*map(abs, vector), largest_halting_limit) > _LARGEST_FLOAT:
            return None
        coefficients = np.array(vector, dtype=np.float64)
        size = 4 * float(np.abs(coefficients) @ self._largest_sums) + float(largest_halting_limit)
        additions = len(self.line.goods) + len(_ENTRIES)
        return _FloatCombination(
            contributions=(coefficients @ self._float_additions).reshape(len(FATES), -1),
            constant=float(evaluate(combination.form, self.line.start) - combination.other_limits),
            error=size * _ERROR_PER_PLACE * additions if size >= _EXACT_BELOW else 0.0,
        )

    def _halting_limits(self, node: Node) -> Floats:
        """At every cut. The cases of a region come in a run and share them, so the last are kept."""
        pivots = node.halting.pivots
        if self._last_limits is None or self._last_limits[0] is not pivots:
            limits = np.full(len(self.line.goods) + 1, float(self.line.no_limit))
            swings = self.line.swings
            limits[[*pivots]] = np.array([swings[place] for place in pivots.values()]) - 1
            self._last_limits = pivots, limits
        return self._last_limits[1]
