"""Classic Adjusted Winner: nothing is sold, and one item may be split."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from awns_opt.core.instance import Instance, goods_of
from awns_opt.core.numbers import brief, show
from awns_opt.core.procedure import FIRST, run_procedure
from awns_opt.core.text import labelled, listing


@dataclass(frozen=True)
class ClassicResult:
    """`shares` has agent 1's fraction of each item, in input order. The two welfares are always equal."""

    shares: tuple[Fraction, ...]
    welfare: tuple[Fraction, Fraction]
    split_item: str | None
    instance: Instance = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "agents": list(self.instance.agents),
            "items": list(self.instance.items),
            "shares": [str(share) for share in self.shares],
            "welfare": [str(welfare) for welfare in self.welfare],
            "split_item": self.split_item,
        }

    def __str__(self) -> str:
        first, second = self.instance.agents
        shares = dict(zip(self.instance.items, self.shares, strict=True))
        split = "nothing"
        if self.split_item is not None:
            share = shares[self.split_item]
            split = f"{self.split_item}: {share} ({brief(100 * share)}%) to {first}, {1 - share} to {second}"
        return labelled(
            [
                (f"{first} gets", listing([item for item, share in shares.items() if share == 1])),
                (f"{second} gets", listing([item for item, share in shares.items() if share == 0])),
                ("Split", split),
                ("Welfare", f"{show(self.welfare[0])} each"),
            ]
        )


def adjusted_winner(instance: Instance) -> ClassicResult:
    """Divide the items by Brams and Taylor's procedure, ignoring prices, costs and the budget.

    >>> adjusted_winner(Instance([70, 30], [50, 50])).shares
    (Fraction(5, 6), Fraction(0, 1))
    """
    goods = goods_of(instance)
    run = run_procedure(goods, set())
    shares = [Fraction(owner == FIRST) for owner in run.owners]
    split = run.blocked_at
    if split is not None:
        moved = Fraction(run.gaps[-1], goods.u1[split] + goods.u2[split])
        shares[split] = 1 - moved if run.giver == FIRST else moved
    welfare1 = sum(share * value for share, value in zip(shares, goods.u1, strict=True)) * goods.unit
    welfare2 = sum((1 - share) * value for share, value in zip(shares, goods.u2, strict=True)) * goods.unit
    split_item = None if split is None else instance.items[split]
    return ClassicResult(tuple(shares), (welfare1, welfare2), split_item, instance)
