"""The variables of the CP-SAT model, and the sums that define the totals."""

from collections import defaultdict
from typing import Any, TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from awns_opt.core.procedure import SECOND
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import LinearConstraint, Side
from awns_opt.solvers.common.line import FATE_NAMES, Ints, Line
from awns_opt.solvers.common.wide import MOST_IN_A_ROW, Wholes
from awns_opt.solvers.presolve.domains import Domains, by_fate, weights_by_fate

Literal: TypeAlias = cp_model.LiteralT


def negated(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else ~literal


class Variables:
    """The Boolean variables, or *flags*, for the items' fates, and the sums over them.

    An item with three open fates has a flag for each. With two, it has one flag, whose negation stands for
    the last fate. With one, it needs none.
    """

    def __init__(self, model: cp_model.CpModel, line: Line, domains: Domains, clock: Clock) -> None:
        self._line, self.domains = line, domains
        self.labels: list[int] = (line.positions + 1).tolist()
        self.has_three = domains.fates.all(axis=0)
        self._last_open_fate = SECOND - domains.fates[::-1].argmax(axis=0)
        self._items = np.arange(len(line))
        self._flagged = domains.fates & (self.has_three | (np.arange(3)[:, None] != self._last_open_fate))
        self._flags: dict[tuple[int, int], cp_model.IntVar] = {}
        for owner, item in np.argwhere(self._flagged).tolist():
            clock.check()
            self._flags[owner, item] = model.new_bool_var(f"{FATE_NAMES[owner]}_{self.labels[item]}")
        self.on_side: dict[Side, cp_model.IntVar] = {}
        self.counts: list[cp_model.IntVar] = []
        # The variables that a sum is written over, and for each the place of a flag that has its weight.
        self._summands = [*self._flags.values()]
        self._weighted_like: Ints | slice = slice(None)

    def add_counts(self, model: cp_model.CpModel) -> None:
        """Write all later sums over how many identical items have each fate, and not over which.

        CP-SAT then refutes a count once, and not once for each of the ways to choose so many items.
        """
        line = self._line
        kinds = np.vstack([line.u1, line.u2, line.prices, line.costs, self.domains.fates]).T.tolist()
        alike = defaultdict(list)
        for place, (owner, item) in enumerate(self._flags):
            alike[owner, *kinds[item]].append(place)
        flags, self._summands = self._summands, []
        for places in alike.values():
            summand = flags[places[0]]
            if len(places) > 1:
                summand = model.new_int_var(0, len(places), f"count_{summand.name}")
                model.add(summand == sum(flags[place] for place in places))
                self.counts.append(summand)
            self._summands.append(summand)
        self._weighted_like = np.array([places[0] for places in alike.values()], dtype=np.int64)

    def add_sides(self, model: cp_model.CpModel) -> None:
        """Add `revenue`, `lead` and `on_side`. Only halting, envy and what is not convex need them."""
        line = self._line

        def total(name: str, weights: Ints, start: int) -> cp_model.IntVar:
            least, most = self.domains.sum_range(weights)
            variable = model.new_int_var(start + least, start + most, name)
            model.add(variable == self._sum(weights, start))
            return variable

        (weight1, weight2), (start1, start2) = line.scales.weights, line.scales.starts
        self.revenue = total("revenue", by_fate(sold=line.prices), line.scales.pot)
        lead = by_fate(first=weight1 * line.u1, second=-weight2 * line.u2)
        self.lead = total("lead", lead, weight1 * start1 - weight2 * start2)
        names = {Side.FIRST: "ahead1", Side.SECOND: "ahead2", Side.LEVEL: "level"}
        self.on_side = {side: model.new_bool_var(name) for side, name in names.items()}

    def fate(self, owner: int, item: int) -> Literal:
        """The literal, or the constant, that says whether the item has this fate."""
        if (owner, item) in self._flags:
            return self._flags[owner, item]
        if not self.domains.fates[owner, item]:
            return False
        for other in FATE_NAMES:
            if (other, item) in self._flags:
                return ~self._flags[other, item]
        return True

    def owners(self, values: Ints) -> Ints:
        """From the values of all variables."""
        chosen = np.zeros_like(self._flagged)
        chosen[self._flagged] = values[[flag.index for flag in self._flags.values()]]
        owners: Ints = np.where(chosen.any(axis=0), chosen.argmax(axis=0), self._last_open_fate)
        return owners

    def values_of_flags(self, owners: Ints) -> dict[int, int]:
        """By the index of each flag, its value where the items have these fates."""
        return {flag.index: int(owners[item] == owner) for (owner, item), flag in self._flags.items()}

    def gap(self, side: Side) -> cp_model.LinearExpr:
        """What the whole pot leaves of this agent's lead."""
        weight1, weight2 = self._line.scales.weights
        takers_weight = weight2 if side is Side.FIRST else weight1
        return int(side) * self.lead - takers_weight * self.revenue

    def left_side(self, linear: LinearConstraint) -> cp_model.LinearExpr:
        return self.linear(linear.held1, linear.held2, linear.revenue, cost=linear.cost)

    def linear(
        self, held1: int, held2: int, pot: int, view1: int = 0, view2: int = 0, *, cost: int = 0
    ) -> cp_model.LinearExpr:
        """A plan's sums with these weights. `view1` is agent 1's value for agent 2's bundle.

        It is written over the flags themselves. Over variables for the sums, two nearly opposite constraints
        would tighten each other's bounds one step at a time.
        """
        return self._sum(*weights_by_fate(self._line, held1, held2, pot, view1, view2, cost=cost))

    def at_most(self, limit: int, *form: int, cost: int = 0) -> Any:
        """The constraint that `linear` of these weights is within the limit.

        If that is too wide for CP-SAT, every number is rounded down to fewer digits, which loses no plan.
        """
        weights, start = weights_by_fate(self._line, *form, cost=cost)
        if weights.dtype == object:
            size = int(np.abs(weights).max(axis=0).sum())
            room = min(max(limit - start, -size - 1), size)
            shift = (size // (MOST_IN_A_ROW + 1)).bit_length()
            return self._sum(weights >> shift, 0) <= room >> shift
        return self._sum(weights, start) <= limit

    def meeting(self, linear: LinearConstraint) -> Any:
        """The constraint as CP-SAT takes it; see `at_most`."""
        return self.at_most(linear.limit, linear.held1, linear.held2, linear.revenue, cost=linear.cost)

    def _sum(self, weights: Wholes, start: int) -> cp_model.LinearExpr:
        # Every item has one fate, so its middle weight can be a constant. The rest then sum to under 2^62.
        base = np.where(
            self.has_three, np.sort(weights, axis=0)[1], weights[self._last_open_fate, self._items]
        )
        rest = (weights - base)[self._flagged][self._weighted_like].tolist()
        return cp_model.LinearExpr.weighted_sum(self._summands, rest) + (start + int(base.sum()))
