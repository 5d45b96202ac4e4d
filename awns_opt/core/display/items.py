"""The items of an instance under the names that people gave them, whether or not it was restated."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from awns_opt.core.display.text import listing, names_in_words
from awns_opt.core.inputs.estate_terms import UNSTATED
from awns_opt.core.instance import Instance, origin_of
from awns_opt.core.lots import Lot, Portion, Restatement
from awns_opt.core.numbers import brief


def original_names(instance: Instance, items: Iterable[str]) -> list[str]:
    """Each member of a group by itself, and the parts of one item as `21% of Shares`."""
    record = origin_of(instance).restatement
    if record is None:
        return list(items)
    return [portion.of(member.name) for portion in record.portions(items) for member in portion.lot.members]


def lot_names(instance: Instance, items: Iterable[str]) -> list[str]:
    """The same with a group as one name, such as `House with Mortgage`."""
    record = origin_of(instance).restatement
    return list(items) if record is None else [*map(portion_name, record.portions(items))]


def sold_portions(record: Restatement, sold: Iterable[str]) -> list[Portion]:
    """What must be sold, and then what a plan sells."""
    return [*(Portion(lot, 0) for lot in record.forced), *record.portions(sold)]


def sold_names(instance: Instance, sold: Iterable[str]) -> list[str]:
    """The goods that are sold, with those that must be."""
    record = origin_of(instance).restatement
    if record is None:
        return list(sold)
    return [portion.of(good.name) for portion in sold_portions(record, sold) for good in portion.lot.goods]


def goods_and_debts(instance: Instance, bundle: Sequence[str], mark: str = "") -> tuple[list[str], list[str]]:
    """The `original_names` of a bundle, with `mark` after each that was assigned."""
    record, goods, debts = origin_of(instance).restatement, list[str](), list[str]()
    if record is None:
        owed, assigned = set(instance.debts), instance.assigned
        for item in bundle:
            (debts if item in owed else goods).append(item + mark * (item in assigned))
        return goods, debts
    for portion in record.portions(bundle):
        for member in portion.lot.members:
            (debts if member.is_debt else goods).append(portion.of(member.name) + mark * bool(member.owner))
    return goods, debts


def lot_name(lot: Lot) -> str:
    goods, debts = ([member.name for member in members] for members in (lot.goods, lot.debts))
    return " with ".join(names_in_words(names) for names in (goods, debts) if names)


def portion_name(portion: Portion) -> str:
    return portion.of(lot_name(portion.lot))


def separate_property(instance: Instance) -> dict[str, list[str]]:
    """The names of each owner's separate items, for those who have any. An owner may be `UNSTATED`."""
    record = origin_of(instance).restatement
    owners = record.terms.separate if record else {}
    owned = {
        agent: [item for item in owners if owners[item] == agent] for agent in (*instance.agents, UNSTATED)
    }
    return {agent: items for agent, items in owned.items() if items}


def separate_text(instance: Instance) -> str:
    owned = separate_property(instance).items()
    return "; ".join(f"{listing(items)} ({whose(owner)})" for owner, items in owned)


def whose(owner: str) -> str:
    return "owner not stated" if owner == UNSTATED else f"{owner}'s own"


def percent(rate: Fraction) -> str:
    return f"{brief(100 * rate)}%"
