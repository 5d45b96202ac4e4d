"""Moving items by hand, away from where a plan has them."""

from typing import TypeAlias

from awns_opt import Plan, evaluate
from awns_opt.core.restating import restatement_of

SOLD = 2
Moves: TypeAlias = dict[str, int]
"""The new fates of items of the instance: 0 or 1 for an agent, or `SOLD`."""


def fates_in(plan: Plan) -> Moves:
    return {item: fate for fate, items in enumerate([*plan.bundles, plan.sold]) for item in items}


def moves_between(plan: Plan, other: Plan) -> Moves:
    return dict(fates_in(other).items() - fates_in(plan).items())


def moved(plan: Plan, moves: Moves) -> Plan:
    fates = fates_in(plan) | moves
    first, second, sold = ([item for item in fates if fates[item] == fate] for fate in (0, 1, SOLD))
    return evaluate(plan.instance, sold, bundles=[first, second])


def as_terms(plan: Plan) -> tuple[dict[str, str], list[str]]:
    """The promises and the forced sales that leave only this plan.

    No term can say how an item is split, or who takes on a shortfall, so those stay open.
    """
    record, fates = restatement_of(plan.instance), fates_in(plan)
    entries = {entry.name for entry in record.entries}
    promised, sold = {}, []
    for lot in record.lots:
        shared = {fates[part] for part in lot.parts}
        if len(shared) != 1 or not lot.members or lot.members[0].name not in entries:
            continue
        if SOLD in shared:
            sold.append(lot.goods[0].name)
        elif not any(member.owner for member in lot.members):
            promised[lot.members[0].name] = plan.instance.agents[shared.pop()]
    return promised, sold
