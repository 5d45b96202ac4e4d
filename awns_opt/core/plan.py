"""Building a plan and its trace from the fate of each item."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from awns_opt.core.division import Division, Names, Pair
from awns_opt.core.errors import InputError, quote
from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.plan_text import plan_text
from awns_opt.core.procedure import FIRST, SECOND, SOLD, Halt, run_procedure


@dataclass(frozen=True)
class Transfer:
    item: str
    gap_before: Fraction
    gap_after: Fraction


@dataclass(frozen=True)
class Trace:
    """The steps of the procedure for one sold set. `giver` is None if the agents start level."""

    first_bundles: tuple[Names, Names]
    first_values: Pair
    giver: str | None
    transfers: tuple[Transfer, ...]
    gap: Fraction
    halt: Halt
    blocked_item: str | None


@dataclass(frozen=True)
class Plan(Division):
    """A division that can be traced, stored and printed."""

    @property
    def trace(self) -> Trace | None:
        """How the procedure reaches this plan, or None if it does not."""
        return _trace(self.instance, self.sold) if self.aw_derived else None

    def to_dict(self) -> dict[str, Any]:
        """The fields, ready for JSON, with exact numbers as strings."""

        def written(value: object) -> object:
            if isinstance(value, tuple):
                return [written(part) for part in value]
            return value if isinstance(value, bool) else str(value)

        names = [entry.name for entry in fields(self) if entry.name != "instance"]
        if self.money_shares is not None:
            names.append("money_shares")
        return {name: written(getattr(self, name)) for name in names}

    def __str__(self) -> str:
        return plan_text(self)


def evaluate(
    instance: Instance, sold: Iterable[str] = (), *, bundles: Sequence[Iterable[str]] | None = None
) -> Plan:
    """The plan that the procedure makes when `sold` is sold, or the partition given by `bundles`.

    >>> evaluate(Instance([6, 4], [5, 5], prices=[5, 1]), ["item 1"]).welfare
    (Fraction(5, 1), Fraction(5, 1))
    """
    goods = goods_of(instance)
    if bundles is None:
        return plan_of(instance, run_procedure(goods, _owners_by_name(instance, [sold]).keys()).owners)
    if not isinstance(bundles, Sequence) or isinstance(bundles, str) or len(bundles) != 2:
        raise InputError("bundles must be two lists of item names, one for each agent")
    owners = _owners_by_name(instance, [sold, *bundles])
    if missing := [name for item, name in enumerate(instance.items) if item not in owners]:
        raise InputError(f"the item {quote(missing[0])} is neither sold nor in a bundle")
    return plan_of(instance, [owners[item] for item in range(len(owners))])


def _owners_by_name(instance: Instance, groups: list[Iterable[str]]) -> dict[int, int]:
    positions = {name: item for item, name in enumerate(instance.items)}
    owners: dict[int, int] = {}
    for owner, names in enumerate(groups):
        if not isinstance(names, Iterable):
            raise InputError(f"expected a list of item names, not {quote(names)}")
        for name in [names] if isinstance(names, str) else names:
            if not isinstance(name, str) or name not in positions:
                raise InputError(f"there is no item {quote(name)}; the items are {quote(instance.items)}")
            if positions[name] in owners:
                raise InputError(f"the item {quote(name)} is listed twice")
            owners[positions[name]] = owner
    return owners


def plan_of(instance: Instance, owners: list[int]) -> Plan:
    """The plan that gives item `i` to `owners[i]`."""
    goods = goods_of(instance)
    groups: tuple[list[int], ...] = ([], [], [])
    for item, owner in enumerate(owners):
        groups[owner].append(item)

    def total(column: tuple[int, ...], owner: int) -> int:
        return sum(map(column.__getitem__, groups[owner]))

    # Shares can be half a step, so the sums below count half steps.
    top, bottom = goods.unit.numerator, 2 * goods.unit.denominator

    def points(half_steps: int) -> Fraction:
        return Fraction(half_steps * top, bottom)

    held1, held2, revenue = total(goods.u1, FIRST), total(goods.u2, SECOND), total(goods.prices, SOLD)
    share1 = min(max(revenue - held1 + held2, 0), 2 * revenue)
    share2 = 2 * revenue - share1
    welfare1, welfare2 = 2 * held1 + share1, 2 * held2 + share2
    envy1 = 2 * total(goods.u1, SECOND) + share2 - welfare1
    envy2 = 2 * total(goods.u2, FIRST) + share1 - welfare2
    low, high = sorted((welfare1, welfare2))
    saleable = all(goods.for_sale[item] for item in groups[SOLD])
    cost = total(goods.costs, SOLD) * goods.cost_unit if saleable else math.inf
    sold, first, second = (tuple(map(instance.items.__getitem__, group)) for group in groups)
    return Plan(
        sold=sold,
        bundles=(first, second),
        revenue=points(2 * revenue),
        shares=(points(share1), points(share2)),
        q=Fraction(share1, 2 * revenue) if revenue else Fraction(1, 2),
        welfare=(points(welfare1), points(welfare2)),
        cost=cost,
        d=points(high - low),
        rho=Fraction(high, low) if low else math.inf,
        nash=Fraction(low * high * top**2, bottom**2),
        envy=(points(envy1), points(envy2)),
        envy_free=envy1 <= 0 and envy2 <= 0,
        feasible=saleable and low > 0 and cost <= instance.budget,
        aw_derived=run_procedure(goods, set(groups[SOLD])).owners == owners,
        instance=instance,
    )


def is_cut(plan: Plan) -> bool:
    """Whether agent 1's items all come before agent 2's on the line of items."""
    first, second = goods_of(plan.instance).transfer_orders
    owners = _owners_by_name(plan.instance, [(), *plan.bundles])
    along_line = [owners[item] for item in [*reversed(first), *second] if item in owners]
    return along_line == sorted(along_line)


def _trace(instance: Instance, sold: Names) -> Trace:
    goods, names = goods_of(instance), instance.items
    gone = _owners_by_name(instance, [sold]).keys()
    run = run_procedure(goods, gone)
    first, second = (sorted(set(order) - gone) for order in goods.transfer_orders)
    gaps = [gap * goods.unit for gap in run.gaps]
    return Trace(
        first_bundles=(tuple(names[item] for item in first), tuple(names[item] for item in second)),
        first_values=(
            sum(goods.u1[item] for item in first) * goods.unit,
            sum(goods.u2[item] for item in second) * goods.unit,
        ),
        giver=instance.agents[run.giver - 1] if gaps[0] else None,
        transfers=tuple(
            Transfer(names[item], gaps[step], gaps[step + 1]) for step, item in enumerate(run.transferred)
        ),
        gap=gaps[-1],
        halt=Halt.BALANCED if run.blocked_at is None else Halt.WOULD_SPLIT,
        blocked_item=None if run.blocked_at is None else names[run.blocked_at],
    )
