"""Who gets what, and how that looks to each of the two in their own numbers."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from awns_opt.core.display.items import percent, separate_property, sold_portions, whose
from awns_opt.core.display.plan import levelling_text
from awns_opt.core.instance import goods_of, terms_of
from awns_opt.core.lots import Entry, Restatement
from awns_opt.core.plan import Plan
from awns_opt.views.explanation import other_sides
from awns_opt.views.report.ledger import Ledger, Sale
from awns_opt.views.report.tables import ReportTable
from awns_opt.views.report.wording import ClientWording

_MOST_LINES = 12


class Side(NamedTuple):
    """What one agent ends with: `lines` of a label and an amount, which add up to `total`."""

    agent: str
    lines: list[tuple[str, str]]
    total: str
    separate: list[str]


class Bar(NamedTuple):
    """`goods` and `money` are widths."""

    label: str
    text: str
    goods: str
    money: str
    is_due: bool = False


class View(NamedTuple):
    agent: str
    verdict: str
    bars: list[Bar]


class Outcome:
    """The opening of the report."""

    def __init__(self, plan: Plan, record: Restatement, words: ClientWording) -> None:
        self._plan, self._record, self._words = plan, record, words
        self._instance = plan.instance
        self.ledger = Ledger.of(plan, record, words.prices)
        self._lines = [self._item_lines(agent) for agent in (0, 1)]

    @property
    def sides(self) -> list[Side]:
        sides, value = [], self._words.value
        for agent, name in enumerate(self._instance.agents):
            lines = [*_shortened(self._lines[agent]), *self._money_lines(agent)]
            texts = [(label, value(amount)) for label, amount in lines]
            total = value(sum((amount for _, amount in lines), Fraction(0)))
            sides.append(Side(name, texts, total, separate_property(self._instance).get(name, [])))
        return sides

    @property
    def sale_sentences(self) -> list[str]:
        sales, price = self.ledger.sales, self._words.price
        told = [self._sale_sentence(sale) for sale in sales[:_MOST_LINES]] or ["Nothing is sold."]
        if others := sales[_MOST_LINES:]:
            proceeds = price(sum((sale.proceeds for sale in others), Fraction(0)))
            told.append(f"Further sales bring in {proceeds}. The table below lists all {len(sales):,}.")
        if self.ledger.total:
            first, second = self._instance.agents
            cash = sum((amount for _, amount in self.ledger.cash), Fraction(0))
            source = f"With cash of {price(cash)}, there" if cash and sales else "There"
            one, two = map(price, self.ledger.received)
            told.append(
                f"{source} is {price(self.ledger.total)} to share: {one} to {first} and {two} to {second}."
            )
        if self.ledger.payment:
            payer, payee = self._instance.agents[:: -1 if self.ledger.payer else 1]
            told.append(f"{payer} pays {payee} {price(self.ledger.payment)}.")
        return told

    @property
    def is_fair(self) -> bool:
        return self._plan.envy_free and not self._plan.d

    @property
    def evenness(self) -> str:
        plan, (first, second) = self._plan, self._instance.agents
        is_equal = terms_of(self._instance).powers == (1, 1)
        dues = " : ".join(map(self._words.number, self._instance.entitlements))
        if not plan.d:
            if is_equal:
                but = ", but for rounding" * (len({side.total for side in self.sides}) > 1)
                return (
                    "Each side is measured by what it is worth to the one who gets it, "
                    f"and the two are equal{but}."
                )
            return (
                "Each side is measured by what it is worth to the one who gets it, "
                f"and the two stand at {dues}, as agreed."
            )
        ahead = first if plan.standing[0] > plan.standing[1] else second
        even = "equal" if is_equal else f"stand at {dues}"
        return (
            f"Each side is measured by what it is worth to the one who gets it, and {ahead} comes out ahead. "
            f"To make the two {even}, {levelling_text(plan, self._words)}."
        )

    @property
    def views(self) -> list[View]:
        """For each party, both sides of the settlement as that party values them."""
        longest = max(*self._plan.welfare, *other_sides(self._plan))
        return [self._view(agent, longest) for agent in (0, 1)]

    @property
    def is_rounded(self) -> bool:
        """Whether a share or a total is printed otherwise than it is."""
        words, worth = self._words, self._instance.point_value or 1
        shares = [words.prices.rounded(share * worth) == share * worth for share in self._plan.shares]
        return not all([*shares, *(words.values.rounded(each) == each for each in self._plan.welfare)])

    @property
    def table(self) -> ReportTable:
        """Every row of the estate: the items after tax, the cash and the separate property."""
        instance, words, terms = self._instance, self._words, self._record.terms
        for_sale = dict(zip(instance.items, goods_of(instance).for_sale, strict=True))
        fates, rows = self._fates(), {}
        for lot in self._record.lots:
            can_sell = not lot.parts or for_sale[lot.parts[0]]
            for member in lot.members:
                price = words.price(member.price) if can_sell else "not for sale"
                figures = [*map(words.value, member.values), "" if member.is_debt else price]
                rows[member.name] = [self._label(member.name, member), *figures, fates[member.name]]
        for entry in self._record.entries:
            if entry.name in terms.separate:
                rows[entry.name] = [entry.name, "", "", "", f"separate ({whose(terms.separate[entry.name])})"]
        places = {entry.name: place for place, entry in enumerate(self._record.entries)}
        ordered = [rows[name] for name in sorted(rows, key=lambda name: places.get(name, len(places)))]
        for name, amount in self.ledger.cash:
            values = (words.value(self._worth_of_money(agent, amount)) for agent in (0, 1))
            ordered.append([name, *values, words.price(amount), "shared as cash"])
        worth = "Points from" if instance.point_value else "Worth to"
        header = ["Item", *(f"{worth} {agent}" for agent in instance.agents), "Price", "Goes to"]
        return ReportTable(header, ordered, range(1, 4))

    def _fates(self) -> dict[str, str]:
        plan, fates = self._plan, dict[str, list[str]]()
        groups = [*map(self._record.portions, plan.bundles), sold_portions(self._record, plan.sold)]
        for agent, portions in zip((*self._instance.agents, None), groups, strict=True):
            for portion in portions:
                for member in portion.lot.members:
                    if not agent:
                        fate = "repaid from the sale" if member.is_debt else "sold"
                    else:
                        fate = "to " * bool(portion.size) + agent + " (a debt)" * member.is_debt
                    fates.setdefault(member.name, []).append(f"{portion.size} {fate}".strip())
        return {name: "; ".join(each) for name, each in fates.items()}

    def _label(self, name: str, member: Entry) -> str:
        rate = self._record.terms.tax.get(member.name)
        return f"{name}, after tax of {percent(rate)}" if rate else name

    def _item_lines(self, agent: int) -> list[tuple[str, Fraction]]:
        labels, values = [], []
        for portion in self._record.portions(self._plan.bundles[agent]):
            for member in portion.lot.members:
                name = self._label(portion.of(member.name), member)
                labels.append(f"{name} (a debt)" if member.is_debt else name)
                values.append(portion.share * member.values[agent])
        notation = self._words.values
        total = notation.rounded(self._plan.welfare[agent]) - sum(
            each for _, each in self._money_lines(agent)
        )
        return [*zip(labels, notation.adding_up(values, total), strict=True)]

    def _money_lines(self, agent: int) -> Iterator[tuple[str, Fraction]]:
        ledger, other = self.ledger, self._instance.agents[1 - agent]
        pays = agent == ledger.payer
        for label, amount in (
            ("Share of the money", ledger.received[agent]),
            (f"Payment to {other}", -ledger.payment) if pays else (f"Payment from {other}", ledger.payment),
        ):
            if amount:
                worth = self._worth_of_money(agent, amount)
                yield (label if worth == amount else f"{label}: {self._words.price(abs(amount))}"), worth

    def _worth_of_money(self, agent: int, amount: Fraction) -> Fraction:
        points = amount / (self._instance.point_value or 1)
        return self._words.values.rounded(self._instance.money_rates[agent] * points)

    def _sale_sentence(self, sale: Sale) -> str:
        price = self._words.price
        told = f"{sale.goods} {'must' if sale.is_forced else 'will'} be sold, for {price(sale.price)}."
        if sale.tax:
            told += f" Tax takes {price(sale.tax)}."
        if sale.repaid:
            debts = " and ".join(f"{each.debt} ({price(each.amount)})" for each in sale.repaid)
            told += f" The sale of {sale.goods} repays {debts}."
        if sale.shortfall:
            return f"{told} That leaves a shortfall of {price(sale.shortfall)}."
        return f"{told} That leaves {price(sale.proceeds)}." if sale.tax or sale.repaid else told

    def _view(self, agent: int, longest: Fraction) -> View:
        plan, words, instance = self._plan, self._words, self._instance
        name, other = instance.agents[agent], instance.agents[1 - agent]
        own = sum((value for _, value in self._lines[agent]), Fraction(0))
        theirs = other_sides(plan)[agent] - instance.money_rates[agent] * plan.shares[1 - agent]
        own_money = sum((amount for _, amount in self._money_lines(agent)), Fraction(0))
        their_money = self._worth_of_money(agent, self.ledger.share_of(1 - agent))
        sides = [(name, own, own_money), (other, words.values.rounded(theirs), their_money)]
        bars = [self._bar(f"What {who} gets", goods, money, longest) for who, goods, money in sides]
        envies = plan.envy[agent] > 0
        if terms_of(instance).powers == (1, 1):
            verdict = (
                f"{name} would rather have {other}'s side." if envies else f"{name} has no reason to swap."
            )
            return View(name, verdict, bars)
        share = instance.entitlements[agent] / sum(instance.entitlements)
        whole = sum((goods + money for _, goods, money in sides), Fraction(0))
        due = words.values.rounded(share * whole)
        part = percent(share).replace("~", words.about)
        label = f"Due to {name}, which is {part} of both sides together ({words.value(whole)})"
        bars.append(Bar(label, words.value(due), _width(due, longest), "0%", is_due=True))
        verdict = (
            "less than that share" if envies else f"at least that share, and has no reason to envy {other}"
        )
        return View(name, f"{name} gets {verdict}.", bars)

    def _bar(self, label: str, goods: Fraction, money: Fraction, longest: Fraction) -> Bar:
        """It is as long as the side is worth, after any debt or payment."""
        value, whole = self._words.value, max(goods + money, Fraction(0))
        in_money = min(max(money, Fraction(0)), whole)
        text = value(goods + money)
        if money:
            text = f"{value(goods)} {'-' if money < 0 else '+'} {value(abs(money))} = {text}"
        return Bar(label, text, _width(whole - in_money, longest), _width(in_money, longest))


def _shortened(lines: list[tuple[str, Fraction]]) -> list[tuple[str, Fraction]]:
    """The largest in their order, and then one line for the rest."""
    if len(lines) <= _MOST_LINES:
        return lines
    by_size = sorted(range(len(lines)), key=lambda place: -abs(lines[place][1]))
    named, others = sorted(by_size[: _MOST_LINES - 1]), by_size[_MOST_LINES - 1 :]
    rest = sum((lines[place][1] for place in others), Fraction(0))
    return [*(lines[place] for place in named), (f"{len(others):,} more, in the table below", rest)]


def _width(amount: Fraction, longest: Fraction) -> str:
    return f"{float(min(max(amount / longest, Fraction(0)), Fraction(1))):.2%}" if longest > 0 else "0%"
