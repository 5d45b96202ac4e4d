"""Building a plan and its trace from the fate of each item."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import compress, count
from typing import Any

from awns_opt.core.display.data_frames import data_frame
from awns_opt.core.display.plan import item_rows, plan_rows, plan_text
from awns_opt.core.display.text import html_table
from awns_opt.core.errors import InputError, quote
from awns_opt.core.instance import Instance, amounts_of, goods_of, origin_of, standing_step, terms_of
from awns_opt.core.nash import printable_product, product
from awns_opt.core.numbers import Pair
from awns_opt.core.plan_data import Names, PlanData, owners_of
from awns_opt.core.plan_sums import PlanUnits, counted, plan_sums
from awns_opt.core.procedure import FIRST, SECOND, SOLD, Halt, marks_by_fate, run_procedure
from awns_opt.core.terms import MOST_NASH_POWER


@dataclass(frozen=True)
class Transfer:
    """One move of the procedure: the giver hands over a good, or takes over a debt.

    Attributes
    ----------
    item : str
        The item's name.
    gap_before : Fraction
        The giver's lead in standing before the move.
    gap_after : Fraction
        That lead after it.

    Examples
    --------
    >>> from awns_opt import Instance, evaluate
    >>> evaluate(Instance([3, 14, 3], [2, 7, 11])).trace.transfers
    (Transfer(item='item 1', gap_before=Fraction(6, 1), gap_after=Fraction(1, 1)),)
    """

    item: str
    gap_before: Fraction
    gap_after: Fraction


@dataclass(frozen=True)
class Trace:
    """The steps by which the procedure reaches a plan.

    Attributes
    ----------
    first_bundles : tuple
        Each agent's items before any transfer.
    first_values : tuple[Fraction, Fraction]
        What each agent's first bundle is worth to that agent.
    giver : str or None
        The name of the agent who is then ahead, or None if the two start level.
    transfers : tuple[Transfer, ...]
        The giver's moves, in order.
    gap : Fraction
        The giver's lead in standing after the last move, before any money is shared.
    halt : Halt
        Why the transfers stopped.
    blocked_item : str or None
        The item that would have had to be split, if that is why.

    Examples
    --------
    >>> from awns_opt import Instance, evaluate
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> trace = evaluate(estate).trace
    >>> trace.giver, trace.halt.value, trace.blocked_item
    ('Ann', 'would-split', 'car')
    """

    first_bundles: tuple[Names, Names]
    first_values: Pair
    giver: str | None
    transfers: tuple[Transfer, ...]
    gap: Fraction
    halt: Halt
    blocked_item: str | None


@dataclass(frozen=True)
class Plan(PlanData):
    """What is sold, who gets the rest, and every figure that follows from that.

    Plans come from `solve` and `evaluate`. Numbers are exact, pairs are (agent 1, agent 2), and items appear
    by name in the order of the instance. `print(plan)` shows it all in words.

    Attributes
    ----------
    sold : tuple[str, ...]
        The items that are sold.
    bundles : tuple[tuple[str, ...], tuple[str, ...]]
        The items that each agent gets, and the debts that each takes on.
    revenue : Fraction
        The sum of the sold items' prices, in points.
    shares : tuple[Fraction, Fraction]
        What each agent gets of the revenue and any cash, in points. Whoever is behind gets it first. A
        negative share is a payment to the other.
    q : Fraction
        Agent 1's fraction of the pot, which is the revenue, the cash and both `can_pay`. It is 1/2 if the pot
        is empty.
    welfare : tuple[Fraction, Fraction]
        What each agent's bundle and share are worth to that agent.
    cost : Fraction or float
        What the sales take from the budget; `math.inf` if a sold item is not for sale.
    d : Fraction
        The difference between the two standings, which with equal entitlements are the welfares.
    rho : Fraction or float
        The higher standing over the lower; `math.inf` unless both are above 0.
    nash : Fraction or None
        The product of the welfares, each raised to its entitlement in lowest terms. It is None if those add
        up to more than 1,000.
    envy : tuple[Fraction, Fraction]
        By how much each agent prefers the other's bundle and share, scaled by the entitlements. At or below
        0 there is no envy.
    envy_free : bool
        Whether neither agent envies.
    feasible : bool
        Whether the cost is within the budget, and both welfares are above 0.
    aw_derived : bool
        Whether the procedure makes this very plan when these items are sold.
    instance : Instance
        The dispute that it settles.

    Examples
    --------
    >>> from awns_opt import Instance, evaluate
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> plan = evaluate(estate, sold=["car"])
    >>> plan.bundles, [int(share) for share in plan.shares], plan.rho
    (((), ('boat',)), [5, 0], Fraction(1, 1))
    """

    @property
    def trace(self) -> Trace | None:
        """How the procedure reaches this plan, or None if it does not."""
        return _trace(self.instance, self.sold) if self.aw_derived else None

    def valued_by(self, instance: Instance) -> Pair:
        """Give the two welfares under other values, with the items and the money as they are.

        This tells what a misreport gains: solve with the false values, and value the plan by the true ones.

        Parameters
        ----------
        instance
            The same items, in any order, with the values and money rates to use. Its prices do not count.

        Returns
        -------
        tuple[Fraction, Fraction]
            The welfares, in the order of this plan's agents. Agents are matched by name if the two names are
            the same, and otherwise by position.

        Raises
        ------
        InputError
            If the items differ.

        Examples
        --------
        >>> from awns_opt import Instance, evaluate
        >>> truth = Instance([6, 4], [5, 5], items=["car", "boat"])
        >>> evaluate(truth.replace(u1=[1, 9])).valued_by(truth)
        (Fraction(4, 1), Fraction(5, 1))
        """
        goods_of(instance)
        if unshared := set(instance.items) ^ set(self.instance.items):
            raise InputError(f"only one of the two instances has the item {quote(min(unshared))}")
        valuations = [(instance.u1, instance.money_rates[0]), (instance.u2, instance.money_rates[1])]
        if instance.agents == self.instance.agents[::-1]:
            valuations.reverse()
        shares = self.shares
        if self.money_shares and instance.point_value:
            shares = self.money_shares[0] / instance.point_value, self.money_shares[1] / instance.point_value
        welfares = []
        for (values, rate), bundle, share in zip(valuations, self.bundles, shares, strict=True):
            value_of = dict(zip(instance.items, values, strict=True))
            welfares.append(sum(value_of[item] for item in bundle) + rate * share)
        return welfares[0], welfares[1]

    def to_dict(self) -> dict[str, Any]:
        """Give the plan as JSON values.

        Returns
        -------
        dict
            The fields but `instance`, with exact numbers as strings.

        Examples
        --------
        >>> from awns_opt import Instance, evaluate
        >>> evaluate(Instance([6, 4], [5, 5], prices=[5, 1])).to_dict()["rho"]
        '6/5'
        """

        def written(value: object) -> object:
            if isinstance(value, tuple):
                return [written(part) for part in value]
            return value if value is None or isinstance(value, bool) else str(value)

        names = [entry.name for entry in fields(self) if entry.name != "instance"]
        if self.money_shares is not None:
            names.append("money_shares")
        if self.instance.has_terms:
            names += ["standing", "total", "levelling_payment"]
        return {name: written(getattr(self, name)) for name in names}

    def __str__(self) -> str:
        return plan_text(self)

    def _repr_html_(self) -> str:
        return html_table(plan_rows(self))

    def to_frame(self, *, exact: bool = False) -> Any:
        """Give the plan as a table with a row for each item.

        Parameters
        ----------
        exact
            Give numbers as `Fraction` objects, and not as floats.

        Returns
        -------
        pandas.DataFrame
            Indexed by item, with `u1`, `u2`, `price`, `cost`, `owner` (missing if sold) and `sold`. For a
            restated instance the rows are the original items after tax, or shares such as `21% of Shares`,
            and the column `separate` marks separate property.

        Raises
        ------
        ImportError
            If pandas is missing. The extra `awns-opt[pandas]` installs it.

        Examples
        --------
        >>> from awns_opt import Instance, evaluate
        >>> evaluate(Instance([6, 4], [5, 5], prices=[5, 1])).to_frame().owner.tolist()
        ['Agent 1', 'Agent 2']
        """
        header, rows = item_rows(self)
        return data_frame(header, rows, exact, agents=self.instance.agents).set_index("item")


def evaluate(
    instance: Instance, sold: Iterable[str] = (), *, bundles: Sequence[Iterable[str]] | None = None
) -> Plan:
    """Work out one plan: the procedure's plan for a given sale, or a partition of your own.

    Parameters
    ----------
    instance
        The dispute.
    sold
        The names of the items to sell. For a restated instance, here and in `bundles`, an original name
        means its whole group, and `"21% of Shares"` or `"3 of 8 Chairs"` means so many parts.
    bundles
        The names of each agent's items. Without it, the procedure divides the unsold items.

    Returns
    -------
    Plan
        The plan with all its figures. It need not be feasible: see `Plan.flaw`.

    Raises
    ------
    InputError
        If a name is unknown, repeated or missing, a debt is sold, or an assigned item goes elsewhere.

    Examples
    --------
    >>> from awns_opt import Instance, evaluate
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> evaluate(estate, ["car"]).welfare
    (Fraction(5, 1), Fraction(5, 1))
    >>> evaluate(estate, bundles=[["boat"], ["car"]]).envy_free
    False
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


def carried_over(plan: Plan, instance: Instance) -> Plan:
    """The plan with the same fates in another instance. None of its figures is taken on trust."""
    is_swapped = plan.instance.agents == instance.agents[::-1]
    return evaluate(instance, plan.sold, bundles=plan.bundles[::-1] if is_swapped else plan.bundles)


def _owners_by_name(instance: Instance, groups: list[Iterable[str]]) -> dict[int, int]:
    positions = {name: item for item, name in enumerate(instance.items)}
    goods = goods_of(instance)
    for names in groups:
        if not isinstance(names, Iterable):
            raise InputError(f"expected a list of item names, not {quote(names)}")
    listed = [[names] if isinstance(names, str) else list(names) for names in groups]
    if record := origin_of(instance).restatement:
        listed = record.parts_called(listed)
    owners: dict[int, int] = {}
    for owner, names in enumerate(listed):
        for name in names:
            if not isinstance(name, str) or name not in positions:
                raise InputError(f"there is no item {quote(name)}; the items are {quote(instance.items)}")
            if positions[name] in owners:
                raise InputError(f"the item {quote(name)} is listed twice")
            if owner == SOLD and positions[name] in goods.debts:
                raise InputError(f"{quote(name)} is a debt, so it cannot be sold")
            if (assigned := goods.assigned.get(positions[name], owner)) != owner:
                raise InputError(f"{quote(name)} must go to {instance.agents[assigned - 1]}")
            owners[positions[name]] = owner
    return owners


def plan_of(instance: Instance, owners: list[int]) -> Plan:
    """The plan that gives item `i` to `owners[i]`."""
    goods, terms = goods_of(instance), terms_of(instance)
    marks = marks_by_fate(owners)
    names = [tuple(compress(instance.items, marked)) for marked in marks]

    sums = plan_sums(amounts_of(instance), terms, owners)
    units, parts = PlanUnits.of(amounts_of(instance), terms), goods.scales.parts
    weight1, weight2 = terms.weights
    welfare = counted(sums.welfares[0], units.welfares[0]), counted(sums.welfares[1], units.welfares[1])
    lower, higher = sorted((weight1 * sums.welfares[0], weight2 * sums.welfares[1]))
    nash = None
    if sum(terms.powers) <= MOST_NASH_POWER:
        nash = printable_product(Fraction(product(*welfare, terms.powers)), terms.powers)
    all_for_sale = all(compress(goods.for_sale, marks[SOLD]))
    cost = sum(compress(goods.costs, marks[SOLD])) * goods.cost_unit if all_for_sale else math.inf
    return Plan(
        sold=names[SOLD],
        bundles=(names[FIRST], names[SECOND]),
        revenue=counted(parts * sums.revenue, units.part),
        shares=(counted(sums.shares[0], units.part), counted(sums.shares[1], units.part)),
        q=Fraction(sums.first_part_of_pot, parts * sums.pot) if sums.pot else Fraction(1, 2),
        welfare=welfare,
        cost=cost,
        d=counted(higher - lower, units.standing),
        rho=Fraction(higher, lower) if lower > 0 else math.inf,
        nash=nash,
        envy=(counted(sums.envies[0], units.envies[0]), counted(sums.envies[1], units.envies[1])),
        envy_free=max(sums.envies) <= 0,
        feasible=all_for_sale and lower > 0 and cost <= instance.budget,
        aw_derived=run_procedure(goods, compress(count(), marks[SOLD])).owners == owners,
        instance=instance,
    )


def is_cut(plan: Plan) -> bool:
    """Whether agent 1's items all come before agent 2's on the line of items."""
    return goods_of(plan.instance).is_cut(owners_of(plan))


def _trace(instance: Instance, sold: Names) -> Trace:
    goods, names = goods_of(instance), instance.items
    gone = _owners_by_name(instance, [sold]).keys()
    run = run_procedure(goods, gone)
    owners = run.owners.copy()
    for item in run.transferred:
        owners[item] = FIRST + SECOND - owners[item]
    first, second = (
        [item for item, owner in enumerate(owners) if owner == agent] for agent in (FIRST, SECOND)
    )
    gaps = [gap * standing_step(instance) for gap in run.gaps]
    return Trace(
        first_bundles=(tuple(names[item] for item in first), tuple(names[item] for item in second)),
        first_values=(
            sum((instance.u1[item] for item in first), Fraction(0)),
            sum((instance.u2[item] for item in second), Fraction(0)),
        ),
        giver=instance.agents[run.giver - 1] if gaps[0] else None,
        transfers=tuple(
            Transfer(names[item], gaps[step], gaps[step + 1]) for step, item in enumerate(run.transferred)
        ),
        gap=gaps[-1],
        halt=run.halt,
        blocked_item=None if run.blocked_at is None else names[run.blocked_at],
    )
