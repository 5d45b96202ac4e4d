"""Classic Adjusted Winner: nothing is sold, and one item may be split."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from awns_opt.core.display.items import lot_name
from awns_opt.core.display.plan import bundle_rows, money_rows, sale_rows
from awns_opt.core.display.text import labelled
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import Instance, amounts_of, goods_of
from awns_opt.core.lots import Lot
from awns_opt.core.numbers import Pair, brief
from awns_opt.core.procedure import FIRST, run_procedure
from awns_opt.core.restating import restatement_of


@dataclass(frozen=True)
class ClassicResult:
    """The outcome of classic Adjusted Winner. The two standings are equal unless the giver ran out of moves.

    Attributes
    ----------
    shares : tuple[Fraction, ...]
        Agent 1's fraction of each item, in the order of the instance. All but at most one are 0 or 1.
    welfare : tuple[Fraction, Fraction]
        What each agent ends with, by that agent's own values.
    split_item : str or None
        The item that is split, if any.
    instance : Instance
        The dispute that was divided.
    cash_shares : tuple[Fraction, Fraction]
        What each agent gets of any cash, in points. A negative share is a payment to the other.

    Examples
    --------
    >>> from awns_opt import Instance, adjusted_winner
    >>> result = adjusted_winner(Instance([70, 30], [50, 50], items=["car", "boat"]))
    >>> result.split_item, result.welfare
    ('car', (Fraction(175, 3), Fraction(175, 3)))
    """

    shares: tuple[Fraction, ...]
    welfare: tuple[Fraction, Fraction]
    split_item: str | None
    instance: Instance = field(repr=False, compare=False)
    cash_shares: Pair = (Fraction(0), Fraction(0))

    def to_dict(self) -> dict[str, Any]:
        """Give the result as JSON values.

        Returns
        -------
        dict
            What `awns classic --json` prints, with exact numbers as strings.

        Examples
        --------
        >>> from awns_opt import Instance, adjusted_winner
        >>> adjusted_winner(Instance([70, 30], [50, 50])).to_dict()["shares"]
        ['5/6', '0']
        """
        return {
            "format": 2 if self.instance.has_terms else 1,
            "agents": list(self.instance.agents),
            "items": list(self.instance.items),
            "shares": [str(share) for share in self.shares],
            "welfare": [str(welfare) for welfare in self.welfare],
            "split_item": self.split_item,
        } | ({"cash_shares": [*map(str, self.cash_shares)]} if self.instance.has_terms else {})

    def __str__(self) -> str:
        first, second = self.instance.agents
        words, record = Wording(self.instance), restatement_of(self.instance)
        bundles, lot, share = whole_and_split(self)
        split = "nothing"
        if lot:
            split = f"{lot_name(lot)}: {share} ({brief(100 * share)}%) to {first}, {1 - share} to {second}"
        one, two = map(words.exact_value, self.welfare)
        return labelled(
            [
                *bundle_rows(self.instance, *bundles),
                ("Split", split),
                *(sale_rows(words, ()) if record.forced else []),
                *money_rows(words, self.cash_shares),
                ("Welfare", f"{one} each" if one == two else f"{first} {one}, {second} {two}"),
            ]
        )


def whole_and_split(result: ClassicResult) -> tuple[list[list[str]], Lot | None, Fraction]:
    """The items that each agent gets whole, the lot that is split if any, and agent 1's share of that."""
    shares = dict(zip(result.instance.items, result.shares, strict=True))
    lot, share = None, Fraction(0)
    if result.split_item is not None:
        lot = restatement_of(result.instance).lot_of[result.split_item]
        share = sum((shares.pop(part) for part in lot.parts), Fraction(0)) / len(lot.parts)
    return [[item for item in shares if shares[item] == whole] for whole in (1, 0)], lot, share


def adjusted_winner(instance: Instance) -> ClassicResult:
    """Divide the items by Brams and Taylor's classic procedure, which sells nothing and may split one item.

    Parameters
    ----------
    instance
        The dispute. Its prices, costs and budget are ignored.

    Returns
    -------
    ClassicResult
        Each agent's fraction of each item, and the welfares.

    Raises
    ------
    InputError
        If `instance` is no `Instance`.

    Examples
    --------
    >>> from awns_opt import Instance, adjusted_winner
    >>> adjusted_winner(Instance([70, 30], [50, 50])).shares
    (Fraction(5, 6), Fraction(0, 1))
    """
    goods, amounts = goods_of(instance), amounts_of(instance)
    run = run_procedure(goods, set())
    shares = [Fraction(owner == FIRST) for owner in run.owners]
    split = run.blocked_at
    if split is not None:
        moved = Fraction(run.gaps[-1] - run.covered, goods.swing(split))
        shares[split] = 1 - moved if shares[split] else moved
    own1 = sum(share * value for share, value in zip(shares, amounts.u1, strict=True))
    own2 = sum((1 - share) * value for share, value in zip(shares, amounts.u2, strict=True))

    weight1, weight2 = goods.scales.weights
    can_pay1, can_pay2 = amounts.can_pay
    pot = goods.scales.pot
    levelling_part = Fraction(
        weight2 * (own2 - can_pay2 + pot) - weight1 * (own1 - can_pay1), weight1 + weight2
    )
    share1 = min(max(levelling_part, Fraction(0)), Fraction(pot)) - can_pay1
    cash1 = share1 * goods.unit
    cash2 = (amounts.cash - share1) * goods.unit
    rate1, rate2 = instance.money_rates
    return ClassicResult(
        shares=tuple(shares),
        welfare=(rate1 * (own1 * goods.unit + cash1), rate2 * (own2 * goods.unit + cash2)),
        split_item=None if split is None else instance.items[split],
        instance=instance,
        cash_shares=(cash1, cash2),
    )
