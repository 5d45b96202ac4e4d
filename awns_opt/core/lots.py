"""What a restated instance was made from. It is kept for people, and decides no answer.

An *entry* is an item as it was given. A *lot* is one entry, or several that go together. The items of the
restated instance are the *parts* of its lots: one for most, and a hundred for one that is divisible.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.estate_terms import PERCENT, EstateTerms
from awns_opt.core.numbers import Extended

_SOME_PARTS = re.compile(r"(\d{1,6})(?:% of| of (\d{1,6})) (.+)", re.ASCII | re.DOTALL)


class Entry(NamedTuple):
    """An item with its figures. `cost` is infinite if it cannot be sold, and `owner` is its assignment."""

    name: str
    u1: Fraction
    u2: Fraction
    price: Fraction = Fraction(0)
    cost: Extended = math.inf
    owner: str | None = None

    @property
    def values(self) -> tuple[Fraction, Fraction]:
        return self.u1, self.u2

    @property
    def is_debt(self) -> bool:
        return min(self.values) < 0 >= max(self.values)

    @property
    def is_for_sale(self) -> bool:
        return self.cost != math.inf and self.owner is None and min(self.values) >= 0

    def times(self, factor: Fraction) -> "Entry":
        """With that share of its values and its price."""
        return self._replace(u1=factor * self.u1, u2=factor * self.u2, price=factor * self.price)


@dataclass(frozen=True, eq=False)
class Lot:
    """Entries that share one fate.

    Attributes
    ----------
    members
        The entries, after tax. Where only money is left, one lot has none, and its part is a stand-in.
    owed
        What a sale repays of each member that is a debt, by its name, in the unit of the prices.
    parts
        The items that stand for it in the restated instance. One that must be sold has none.
    shortfall
        For one that must be sold, the name of the debt that its price leaves unpaid, if any.
    """

    members: tuple[Entry, ...]
    owed: dict[str, Fraction]
    parts: tuple[str, ...]
    shortfall: str | None = None

    @property
    def goods(self) -> list[Entry]:
        return [member for member in self.members if not member.is_debt]

    @property
    def debts(self) -> list[Entry]:
        return [member for member in self.members if member.is_debt]

    @property
    def net_price(self) -> Fraction:
        """The price of its goods, less its debts."""
        return sum((good.price for good in self.goods), -sum(self.owed.values(), Fraction(0)))

    @property
    def cost(self) -> Extended:
        return sum((good.cost for good in self.goods), Fraction(0))


class Portion(NamedTuple):
    """So many of a lot's parts."""

    lot: Lot
    taken: int

    @property
    def share(self) -> Fraction:
        return Fraction(self.taken, len(self.lot.parts)) if self.lot.parts else Fraction(1)

    @property
    def size(self) -> str:
        """`21%` or `3 of 8`, or nothing for the whole."""
        parts = len(self.lot.parts)
        if self.taken == parts:
            return ""
        return f"{self.taken}%" if parts == PERCENT else f"{self.taken} of {parts}"

    def of(self, name: str) -> str:
        """That much of the lot or of a member: `21% of Shares`, `3 of 8 Chairs`, or just the name."""
        if not (size := self.size):
            return name
        return f"{size} of {name}" if size.endswith("%") else f"{size} {name}"


@dataclass(frozen=True, eq=False)
class Restatement:
    """The `entries` as they were given, the `terms` that were applied, and the `lots` that they made."""

    entries: tuple[Entry, ...]
    terms: EstateTerms
    lots: tuple[Lot, ...]

    @cached_property
    def lot_of(self) -> dict[str, Lot]:
        """By the name of each item of the restated instance."""
        return {part: lot for lot in self.lots for part in lot.parts}

    @cached_property
    def forced(self) -> list[Lot]:
        """The lots that must be sold."""
        return [lot for lot in self.lots if not lot.parts]

    @cached_property
    def forced_revenue(self) -> Fraction:
        """What those add to the cash."""
        return sum((max(lot.net_price, Fraction(0)) for lot in self.forced), Fraction(0))

    @cached_property
    def forced_cost(self) -> Fraction:
        """What those take off the budget."""
        return sum((Fraction(lot.cost) for lot in self.forced), Fraction(0))

    def portions(self, parts: Iterable[str]) -> list[Portion]:
        """How much of each lot these items of the restated instance are."""
        counts = Counter(map(self.lot_of.__getitem__, parts))
        return [Portion(lot, count) for lot, count in counts.items() if lot.members]

    def parts_called(self, groups: Iterable[Iterable[str]]) -> list[list[str]]:
        """For the names of what is sold and of each bundle, the items of the restated instance.

        A name may be that of an entry, which means its whole lot, or be like `21% of Shares`.
        """
        lots = {member.name: lot for lot in self.lots for member in lot.members}
        groups = [list(names) for names in groups]
        named = {name for names in groups for name in names if isinstance(name, str)}
        unused = {lot: iter([part for part in lot.parts if part not in named]) for lot in self.lots}

        def expanded(names: Iterable[str], *, are_sold: bool) -> Iterator[str]:
            seen: set[Lot] = set()
            for name in names:
                lot, count = self._lot_called(name, lots)
                if lot is None:
                    yield name
                elif not lot.parts and not are_sold:
                    raise InputError(f"{quote(name)} must be sold")
                elif lot not in seen:
                    seen.add(lot)
                    # Too many parts come out as one that is listed twice.
                    yield from (next(unused[lot], lot.parts[0]) for _ in range(count))

        return [[*expanded(names, are_sold=place == 0)] for place, names in enumerate(groups)]

    def _lot_called(self, name: object, lots: dict[str, Lot]) -> tuple[Lot | None, int]:
        if not isinstance(name, str) or name in self.lot_of:
            return None, 0
        if name in self.terms.separate:
            raise InputError(f"{quote(name)} is separate property, so it is not divided")
        if name in lots:
            return lots[name], len(lots[name].parts)
        found = _SOME_PARTS.fullmatch(name)
        if found and found[3] in lots and len(lots[found[3]].parts) == int(found[2] or PERCENT):
            return lots[found[3]], int(found[1])
        return None, 0
