"""The terms as plain fields, and all else that was said of the table, each with a way to take it back."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from awns_opt.core.display.items import percent, whose
from awns_opt.core.display.text import names_in_words
from awns_opt.core.errors import InputError
from awns_opt.core.inputs.arguments import read_positive
from awns_opt.core.inputs.estate_terms import PERCENT
from awns_opt.core.instance import cash_of
from awns_opt.core.numbers import brief, read_limit, read_number
from awns_opt.core.restating import entries_of, restatement_of
from awns_opt.formats.table.layout.entitlements import make_a_whole
from awns_opt.formats.table.outline import RowUse
from awns_opt.formats.writing import exact_text
from awns_opt.views.phrases import few_names
from awns_opt.web.people import halves_of
from awns_opt.web.screens.parts import sentence, words_for
from awns_opt.web.screens.table import ROLES
from awns_opt.web.session import Session, Step

_Reader = Callable[[str, str], object]

AMOUNTS: dict[str, tuple[str, _Reader]] = {
    "cash": ("the cash", read_number),
    "budget": ("the budget", read_limit),
    "point_value": ("what a point is worth", read_positive),
}
"""By its option, what each field is called, and how the instance reads it."""
_PAIRS: dict[str, tuple[str, _Reader]] = {
    "entitlements": ("{}'s share", lambda text, what: read_positive(text.replace("%", ""), what)),
    "can_pay": ("{}'s buy-out", read_number),
}
SWITCHES = ("deduct_costs", "normalize")

_TERMS = ("promised", "assigned", "together", "must_sell", "separate", "divisible", "tax")
_ANSWERS = {
    "agents": "The two people are {}",
    "decimal": "The decimal mark is a {}",
    "sheet": "Only the sheet {} is read",
    "price": "Each price is the {} of the values",
    "cost": "Each cost is the {} of the values",
    "round_to": "Amounts are rounded to multiples of {}",
    "money_rates": "Money counts at the rates {}",
}
_MOST_LISTED = 30


class Statement(NamedTuple):
    """`key` and `entry` are what the action `forget` takes. What the table itself says has no key."""

    text: str
    key: str = ""
    entry: tuple[Any, ...] = ()


def pair_shown(session: Session, key: str) -> list[str]:
    """As it was typed, or else as the table has it. What that has is not known until it is read."""
    if given := session.case.reading.get(key):
        return halves_of(given)
    if session.instance is None:
        return ["", ""]
    pair = getattr(session.instance, key)
    if key == "entitlements" and len(set(pair)) < 2:
        return ["50", "50"]
    return [*map(exact_text, pair)] if any(pair) else ["", ""]


class Terms:
    def __init__(self, session: Session) -> None:
        self._case, self._instance = session.case, session.instance
        instance, self.given = session.instance, session.case.reading
        self.pairs = {key: pair_shown(session, key) for key in _PAIRS}
        self.people = [party.name for party in session.opened.parties] or ["First person", "Second person"]
        self.items = [entry.name for entry in entries_of(instance)] if instance else []
        self.due = self.cash = self.odd_sum = ""
        self.counts_sales = True
        if instance:
            words, whole = words_for(session, instance), sum(instance.entitlements)
            dues = zip(instance.agents, instance.entitlements, strict=True)
            self.due = " and ".join(f"{agent} {percent(due / whole)}" for agent, due in dues)
            # Small numbers are meant as a ratio.
            if (
                "entitlements" in self.given
                and whole > PERCENT / 2
                and not make_a_whole(instance.entitlements)
            ):
                self.odd_sum = f"The shares add up to {brief(whole)}, not 100, so only their ratio counts."
            self.cash = words.price(cash_of(instance)) if cash_of(instance) else ""
            self.counts_sales = words.counts_sales
        stated = [*self._of_the_table(), *self._of_the_page(), *_overruled(session)]
        self.statements, self.unlisted = stated[-_MOST_LISTED:], len(stated[:-_MOST_LISTED])
        self.faults = {} if instance else dict(self._faults())
        # Under a long table, a refusal at the top of the page would be out of sight.
        points = session.opened.reading.open_points if session.step is Step.TABLE and not self.faults else ()
        self.refusals = [
            sentence(point.finding, hides_values=self._case.values_hidden)
            for point in points
            if point.refuses and not (point.place or point.choices or point.remedy)
        ]
        self.answers = [*self._answers()]

    def _faults(self) -> Iterator[tuple[str, str]]:
        """The id of each field whose text is refused, and why."""
        typed = [(key, self.given[key], *AMOUNTS[key]) for key in AMOUNTS if key in self.given]
        typed += [
            (f"{key}-{number}", text, called.format(person), read)
            for key, (called, read) in _PAIRS.items()
            if key in self.given
            for number, (person, text) in enumerate(zip(self.people, self.pairs[key], strict=True), 1)
        ]
        for field, text, called, read in typed:
            try:
                read(text, called)
            except InputError as error:
                yield field, sentence(str(error) if text else f"{called} is missing")

    def _of_the_page(self) -> Iterator[Statement]:
        for key in _TERMS:
            stated = self._case.promised if key == "promised" else self.given.get(key, ())
            for entry in stated:
                detail = stated[entry] if isinstance(stated, dict) else ""
                yield Statement(_told(key, entry, detail), key, (entry,))

    def _of_the_table(self) -> Iterator[Statement]:
        if self._instance is None:
            return
        record = restatement_of(self._instance)
        terms: dict[str, Any] = {
            "assigned": {each.name: each.owner for each in record.entries if each.owner},
            "together": dict.fromkeys(record.terms.together, ""),
            "must_sell": dict.fromkeys(record.terms.must_sell, ""),
            "separate": record.terms.separate,
            "divisible": record.terms.divisible,
            "tax": {item: percent(rate) for item, rate in record.terms.tax.items()},
        }
        for key, stated in terms.items():
            given = [*self.given.get(key, ()), *(self._case.promised if key == "assigned" else ())]
            on_the_page = {tuple(each) if isinstance(each, list) else each for each in given}
            yield from (
                Statement(_told(key, each, stated[each])) for each in stated if each not in on_the_page
            )

    def _answers(self) -> Iterator[Statement]:
        for role, names in self.given.get("columns", {}).items():
            yield from (Statement(f"{name}: {ROLES.get(role, role)}", "columns", (name,)) for name in names)
        for key, meaning in (("skip", "not read"), ("keep", "read as it stands")):
            names = self.given.get(key, ())
            if len(names) > _MOST_LISTED:
                yield Statement(f"{few_names(names)}: {meaning}", key)
            else:
                yield from (Statement(f"{name}: {meaning}", key, (name,)) for name in names)
        if rows := self.given.get("rows"):
            yield Statement(f"Each row is {'an item' if rows == 'items' else 'a person'}", "rows")
        yield from (
            Statement(text.format(self.given[key]), key)
            for key, text in _ANSWERS.items()
            if key in self.given
        )


def _overruled(session: Session) -> Iterator[Statement]:
    """Where a field and the table both state a term."""
    opened = session.opened
    if "entitlements" in opened.case.reading and any(each.has_shares for each in opened.outlines):
        yield Statement("The shares above replace those in the table", "entitlements")
    if "can_pay" in opened.case.reading and opened.has_row_of(RowUse.CAN_PAY):
        yield Statement("The buy-outs above replace those in the table", "can_pay")


def _told(key: str, entry: Any, detail: object) -> str:
    if key == "together":
        return f"{names_in_words(entry)} stay together"
    return {
        "must_sell": f"{entry} must be sold",
        "separate": f"{entry} is separate property ({whose(str(detail))})",
        "divisible": f"{entry} can be divided, in {detail} parts",
        "tax": f"{entry} is taxed at {detail}",
    }.get(key, f"{entry} is promised to {detail}")
