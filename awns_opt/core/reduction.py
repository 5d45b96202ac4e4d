"""Turning a dispute with terms into plain goods and a few constants. See models/terms.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from awns_opt.core.errors import InputError
from awns_opt.core.inputs.steps import TooManyStepsError, Weighting, cost_steps, step_for_costs, value_steps
from awns_opt.core.numbers import Exact
from awns_opt.core.procedure import FIRST, SECOND, Goods
from awns_opt.core.scales import MAX_STEPS, NARROW_STEPS, Scales
from awns_opt.core.terms import Terms

_ENVY_FACTOR = 10**8
"""Each term of an envy constraint carries both entitlements and weights, and may be this many spans."""


@dataclass(frozen=True)
class WholeAmounts:
    """A dispute's numbers with their signs, in input order.

    Values are divided by the money rates, and count `unit`s of price like all money. `span` is that of
    `Scales`.
    """

    u1: tuple[int, ...]
    u2: tuple[int, ...]
    prices: tuple[int, ...]
    costs: tuple[int, ...]
    for_sale: tuple[bool, ...]
    cash: int
    can_pay: tuple[int, int]
    unit: Fraction
    cost_unit: Fraction
    span: int = NARROW_STEPS

    @classmethod
    def of(
        cls,
        u1: list[Exact],
        u2: list[Exact],
        prices: list[Exact],
        costs: list[Exact | float],
        terms: Terms,
        point_value: Fraction | None,
        round_to: Fraction | None,
        most_steps: int = MAX_STEPS,
    ) -> "WholeAmounts":
        # Cash and both can_pay are three more rows, with a price and no value.
        money = [*prices, terms.cash, *terms.can_pay]
        columns = [
            [*u1, 0, 0, 0],
            [*u2, 0, 0, 0],
            money if point_value is None else [each / point_value for each in money],
        ]
        rates, weights = (*terms.money_rates, 1), (*terms.weights, max(terms.weights))
        weighting = Weighting(rates, weights, money_rows=3, point_value=point_value or 1)
        finite_costs = [0 if isinstance(cost, float) else cost for cost in costs]
        try:
            values = value_steps(columns, round_to, weighting, most_steps)
        except TooManyStepsError as error:
            # The step that is suggested must do for the costs too.
            error.step = max(error.step, step_for_costs(finite_costs, most_steps))
            raise
        first, second, money_steps = values.columns
        size = max(1, *(sum(map(abs, column)) for column in values.columns))
        span_for_envy = -(-sum(terms.powers) * sum(terms.weights) * size // _ENVY_FACTOR)
        if max(terms.weights) > NARROW_STEPS or span_for_envy > most_steps:
            raise InputError(
                "the entitlements and money rates have too many digits; "
                "write them with fewer, or as fractions such as 1/3"
            )
        spent = cost_steps(finite_costs, round_to, most_steps)
        return cls(
            u1=first[:-3],
            u2=second[:-3],
            prices=money_steps[:-3],
            costs=spent.columns[0],
            for_sale=tuple(not isinstance(cost, float) for cost in costs),
            cash=money_steps[-3],
            can_pay=(money_steps[-2], money_steps[-1]),
            unit=values.unit,
            cost_unit=spent.unit,
            span=max(values.span, spent.span, span_for_envy),
        )

    @property
    def has_negatives(self) -> bool:
        return min(self.u1) < 0 or min(self.u2) < 0

    def on_sale_at(self, prices: tuple[int, ...], costs: tuple[int, ...]) -> "WholeAmounts":
        """As `dataclasses.replace`, which is slow enough to show in a study."""
        changed = object.__new__(WholeAmounts)
        vars(changed).update(vars(self), prices=prices, costs=costs)
        return changed

    def reordered(self, order: Sequence[int]) -> "WholeAmounts":
        columns = ("u1", "u2", "prices", "costs", "for_sale")
        moved: dict[str, Any] = {name: tuple(map(getattr(self, name).__getitem__, order)) for name in columns}
        return replace(self, **moved)


def reduce_to_goods(amounts: WholeAmounts, terms: Terms, assigned_owners: Mapping[int, int]) -> Goods:
    """`assigned_owners` has the owner of each item that the terms assign."""
    u1, u2, for_sale = list(amounts.u1), list(amounts.u2), list(amounts.for_sale)
    assigned, debts = dict(assigned_owners), set()
    if amounts.has_negatives:
        for item, (one, two) in enumerate(zip(u1, u2, strict=True)):
            if min(one, two) < 0 and item not in assigned:
                if max(one, two) > 0:
                    assigned[item] = FIRST if one > 0 else SECOND
                else:
                    debts.add(item)

    # What an agent can pay goes into the pot. Whoever gets it back has gained nothing.
    starts, views = (
        [-own_money for own_money in amounts.can_pay],
        [-own_money for own_money in amounts.can_pay[::-1]],
    )
    for agent, values in enumerate((u1, u2)):
        for item, owner in assigned.items():
            (starts if owner == agent + 1 else views)[agent] += values[item]
            values[item], for_sale[item] = 0, False
        # A debt becomes the good of being free of it, with both agents starting that much lower.
        for item in debts:
            starts[agent] += values[item]
            views[agent] += values[item]
            values[item], for_sale[item] = -values[item], False
    pot = amounts.cash + sum(amounts.can_pay)
    return Goods(
        u1=tuple(u1),
        u2=tuple(u2),
        prices=amounts.prices,
        costs=amounts.costs,
        for_sale=tuple(for_sale),
        unit=amounts.unit,
        cost_unit=amounts.cost_unit,
        scales=Scales(
            terms.weights, (starts[0], starts[1]), (views[0], views[1]), pot, terms.powers, amounts.span
        ),
        debts=frozenset(debts),
        assigned=assigned,
    )
