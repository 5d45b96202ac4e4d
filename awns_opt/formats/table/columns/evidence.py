"""What the numbers say against the headings: that two columns are no two people's values."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, filterfalse, product

from awns_opt.core.display.notation import MOST_POINTS
from awns_opt.core.display.text import names_in_words
from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.flags import joined
from awns_opt.core.numbers import Exact
from awns_opt.formats.open_points import Choice, guess, refusal
from awns_opt.formats.options import DecimalMark
from awns_opt.formats.table.cells.spelling import NumberReader, is_number
from awns_opt.formats.table.choices import as_role, namer, skip_columns
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.table.columns.words import differs_in_every_row
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import AGREED_VALUE, APPRAISAL, BLANK, Role, words_of

_SAMPLE_ROWS = 200
_MOST_COLUMNS = 8
_FEWEST_RANKS = 3
_FEWEST_ONE_SIDED = 3
_FEWEST_ALWAYS_HIGHER = 4
_FEWEST_DERIVED = 3
_POINTS = 100
_RANK = re.compile(r"\b(?:rank(?:ing|s)?|rang|priority|preference|order|choice|puesto)\b", re.IGNORECASE)
_LOW = frozenset({"low", "lower", "lowest", "min", "minimum", "from", "worst", "von", "basse", "baja"})
_HIGH = frozenset(
    {"high", "higher", "upper", "highest", "max", "maximum", "to", "best", "bis", "haute", "alta"}
)
_PARTY = re.compile(
    r"husband|wife|spouse|partner|his|hers?|my|mine|me|you|yours?|ex|applicant|respondent|petitioner"
    r"|plaintiff|defendant|brother|sister|son|daughter|agent|heir|party|person|player|[a-z]|\d\d?"
)
_MONTH_AND_YEAR = re.compile(r"(?:0?[1-9]|1[0-2])/(?:19|20)\d\d")
_YEAR = re.compile(r"(?:1[89]|20)\d\d")
_WHAT_ARE_THEY = "Do these columns say what each item is worth to each person?"
_OWN_VALUES = "have each person say what every item is worth to them, in money or out of 100 points"

Numbers = dict[Column, list[Exact]]
"""The first numbers of each column."""


def holds_ranks(column: Column) -> bool:
    """Whether its numbers are 1 to n in some order. Under a heading such as `Rank`, some may be equal."""
    is_called_ranks = _RANK.search(column.heading.text)
    # The first rows usually refute it.
    for texts in (column.cells.texts[:_SAMPLE_ROWS], column.cells.texts):
        numbers = [text for text in texts if is_number(text)]
        if not all(
            text.isdecimal() and len(text) < 9 and 0 < int(text) <= len(column.cells) for text in numbers
        ):
            return False
        ranks = [*map(int, numbers)]
        if not is_called_ranks and len(set(ranks)) < len(ranks):
            return False
    if is_called_ranks:
        return len(ranks) > 1 and min(ranks) == 1
    return len(ranks) >= _FEWEST_RANKS and max(ranks) == len(ranks)


def holds_dates(column: Column) -> bool:
    """Whether most of its numbers are like `06/2011`. As fractions, they would share a denominator."""
    numbers = _first_numbers(column)
    years = [text[-4:] for text in numbers if _MONTH_AND_YEAR.fullmatch(text)]
    return 2 * len(years) >= len(numbers) and len(set(years)) > 1


def _holds_years(column: Column) -> bool:
    numbers = _first_numbers(column)
    are_round = all(text.endswith("0") for text in numbers)
    is_sure = len(numbers) >= _FEWEST_DERIVED and not (are_round or column.given_role)
    return is_sure and all(map(_YEAR.fullmatch, numbers))


def _first_numbers(column: Column) -> list[str]:
    return [text for text in column.cells.texts[:_SAMPLE_ROWS] if is_number(text)]


def without_derived(columns: list[Column], decimal: DecimalMark | None) -> list[Column]:
    """Without any third column that holds years, or is the mean or the difference of the first two.

    A difference is sure only if each of the two is ahead somewhere. Otherwise it may be an allocation.
    """
    if len(columns) > 2 and len(timeless := [*filterfalse(_holds_years, columns)]) > 1:
        columns = timeless
    if len(columns) < 3:
        return columns
    numbers = _sample(columns[:_MOST_COLUMNS], decimal)
    pairs = [*zip(*[*numbers.values()][:2], strict=True)]
    gaps = [first - second for first, second in pairs]
    if sum(map(bool, gaps)) < _FEWEST_DERIVED:
        return columns

    def is_derived(own: list[Exact]) -> bool:
        is_mean = all(2 * number == sum(pair) for number, pair in zip(own, pairs, strict=True))
        is_gap = all(number in (gap, -gap) for number, gap in zip(own, gaps, strict=True))
        return is_mean or (is_gap and min(gaps) < 0 < max(gaps))

    further = [column for column in [*numbers][2:] if not column.given_role]
    derived = [column for column in further if is_derived(numbers[column])]
    return [column for column in columns if column not in derived]


def check_agents(
    agents: Sequence[Column],
    others: Sequence[Column],
    items: Column | None,
    decimal: DecimalMark | None,
    omissions: Omissions,
) -> None:
    """Refuse, or warn of, columns that seem to hold something else. `others` are all further numbers."""
    if sum(bool(column.given_role) for column in agents) >= min(len(agents), 2):
        return
    names = names_in_words([omissions.column(column.heading) for column in agents])
    as_people = as_role(
        "agent", *(column.heading for column in agents), label="read them as people's values all the same"
    )
    if all(map(holds_ranks, agents)):
        agreed = [_as_agreed(column, agents) for column in others if _names_a_value(column)]
        _check_ranks(agents, items, names, [*agreed, as_people])
    if len(agents) < 2:
        return
    numbers = _sample([*agents, *others][:_MOST_COLUMNS], decimal)
    for whole, parts, how in _allocations(agents, numbers):
        raise refusal(
            f"{names_in_words([omissions.column(part.heading) for part in parts])} {how} "
            f"{quote(whole.heading.name)}, so they seem to say who has or gets each item, and not what it "
            "is worth to each",
            _WHAT_ARE_THEY,
            _as_agreed(whole, parts, people=[part for part in parts if part in agents]),
            _as_a_difference(whole, parts) if whole in agents else None,
            as_people,
            remedy=_OWN_VALUES,
        )
    if len(agents) == 2:
        _refuse_holdings(agents, numbers, names, as_people)
        _check_pair(agents, numbers, names, as_people)


def check_cost(
    cost: Column, agents: Sequence[Column], decimal: DecimalMark | None, omissions: Omissions
) -> None:
    """Warn of large costs that are often above the values, as the prices that were once paid may be."""
    numbers = _sample([cost, *agents], decimal)
    rows = [row for row in zip(*numbers.values(), strict=True) if row[0]]
    above = sum(paid > max(*values, MOST_POINTS) for paid, *values in rows) if agents else 0
    if 3 * above >= len(rows) > 1:
        guess(
            f"{omissions.column(cost.heading)} was read as the cost of selling, but is often above "
            "the values",
            "Is that what selling each item would cost, and not what it once cost to buy?",
            skip_columns(cost.heading),
            as_role("cost", cost.heading),
        )


def _refuse_holdings(agents: Sequence[Column], numbers: Numbers, names: str, as_people: Choice) -> None:
    """A further column, such as `Joint`, has amounts just where the two have none."""
    pairs = [*zip(*(numbers[column] for column in agents), strict=True)]
    held = [pair for pair in pairs if any(pair)]
    if 2 * sum(0 in pair for pair in held) < len(held):
        return
    for column, amounts in numbers.items():
        beside = [pair for pair, amount in zip(pairs, amounts, strict=True) if amount]
        if column.role is None and beside and not any(map(any, beside)):
            raise refusal(
                f"{names} are blank wherever {quote(column.heading.name)} has an amount, so they seem to say "
                "who holds each item, and not what it is worth to each",
                _WHAT_ARE_THEY,
                as_people,
                remedy=_OWN_VALUES,
            )


def _check_ranks(agents: Sequence[Column], items: Column | None, names: str, choices: list[Choice]) -> None:
    finding = (
        f"{names} {'hold' if agents[1:] else 'holds'} ranks, it seems, which say which item comes first but "
        "not by how much; read as values, they give each person what they want least"
    )
    columns = {tuple(column.cells.texts) for column in agents}
    # Small values may be 1, 2 and 3 by chance. And people seldom rank alike, or rank two things of one name.
    is_sure = len(agents[0].cells) > _FEWEST_RANKS and (items is None or differs_in_every_row(items))
    if any(_RANK.search(column.heading.text) for column in agents) or (
        is_sure and len(columns) == len(agents)
    ):
        raise refusal(finding, _WHAT_ARE_THEY, *choices, remedy=_OWN_VALUES)
    # Nobody starts a list with what both want least.
    if is_sure or (len(columns) > 1 and {texts[0] for texts in columns} != {str(_FEWEST_RANKS)}):
        guess(finding, _WHAT_ARE_THEY, *choices, remedy=_OWN_VALUES)


def _sample(columns: Sequence[Column], decimal: DecimalMark | None) -> Numbers:
    """The first numbers of each column. What cannot be read counts as 0 here, and is refused later."""
    cells = {column: [*column.cells[:_SAMPLE_ROWS]] for column in columns}
    reader = NumberReader((cell for each in cells.values() for cell in each), decimal, comma_separated=True)
    by_point = NumberReader((), "point", comma_separated=True)
    numbers: Numbers = {column: [0] * len(each) for column, each in cells.items()}
    for column, each in cells.items():
        for row, cell in enumerate(each):
            for attempt in (reader, by_point) if cell.text else ():
                with suppress(InputError):
                    numbers[column][row] = attempt.read(cell, "", signed=True)
                    break
    return numbers


def _allocations(
    agents: Sequence[Column], numbers: Numbers
) -> Iterator[tuple[Column, Sequence[Column], str]]:
    """A column of amounts, the columns that share it out, and the words for how they do."""
    # The fewest parts first: two people share out the equity, and only with the debt the gross value.
    for size, (whole, amounts) in product((2, 3, 4), numbers.items()):
        for parts in combinations([column for column in numbers if column is not whole], size):
            if sum(part in agents for part in parts) < 2 or sum(map(bool, amounts)) < 2:
                continue
            rows = [*zip(*(numbers[part] for part in parts), strict=True)]
            if all(sum(row) == amount for row, amount in zip(rows, amounts, strict=True)):
                # A plain total of two people's values is harmless.
                is_one_sided = 2 * sum(0 in row for row in rows if any(row)) >= sum(map(any, rows))
                if is_one_sided or whole.role is None or _names_a_value(whole):
                    yield whole, parts, "add up to"
    rows = [row for row in zip(*(numbers.get(column, []) for column in agents), strict=False) if any(row)]
    in_percent = any(text.endswith("%") for text in agents[0].cells.texts[:_SAMPLE_ROWS])
    if len(rows) >= (2 if in_percent else 3) and {*map(sum, rows)} in ({1}, {_POINTS}):
        adds_up_downwards = all(sum(column) in (1, _POINTS) for column in zip(*rows, strict=True))
        for whole in () if adds_up_downwards else filter(_names_a_value, numbers):
            yield whole, agents, "are shares of"


def _names_a_value(column: Column) -> bool:
    return bool(AGREED_VALUE.fullmatch(column.heading.text) or APPRAISAL.fullmatch(column.heading.text))


def _check_pair(agents: Sequence[Column], numbers: Numbers, names: str, as_people: Choice) -> None:
    first, second = (set(words_of(column.heading.text)) for column in agents)
    rows = [row for row in zip(*(numbers[column] for column in agents), strict=True) if any(row)]
    each_agreed = [_as_agreed(one, [other]) for one, other in (agents, agents[::-1])]
    if any(low & _LOW and high & _HIGH for low, high in ((first - second, second - first), (second, first))):
        raise refusal(
            f"{names} are two ends of a range, and not two people",
            _WHAT_ARE_THEY,
            *each_agreed,
            as_people,
            remedy=_OWN_VALUES,
        )
    totals = [sum(numbers[column]) for column in agents]
    # People who share out points may well give none to what the other wants.
    are_points = max(totals) <= _POINTS or totals[0] == totals[1]
    one_sided = [row for row in rows if row[0] != row[1]]
    is_held = len(one_sided) >= _FEWEST_ONE_SIDED and all(0 in row for row in one_sided)
    if is_held and not are_points and not any(map(_has_words, agents)):
        guess(
            f"in {names}, each item has an amount for only one of the two, as if the columns said "
            "who holds it",
            _WHAT_ARE_THEY,
            as_people,
            remedy=_OWN_VALUES,
        )
    elif first & second and len(rows) >= _FEWEST_ALWAYS_HIGHER and _is_always_higher(rows):
        guess(
            f"{names} were read as two people, but one is higher on every row, as with two estimates",
            _WHAT_ARE_THEY,
            as_people,
            *each_agreed,
        )
    elif first & second and not all(_names_someone(each, first & second) for each in agents):
        finding = f"{names} were read as two people, but their headings name nobody"
        guess(finding, _WHAT_ARE_THEY, as_people, *each_agreed, remedy=_OWN_VALUES)


def _has_words(column: Column) -> bool:
    return any(not (is_number(text) or BLANK.fullmatch(text)) for text in column.cells.texts[:_SAMPLE_ROWS])


def _names_someone(column: Column, shared: set[str]) -> bool:
    """Whether what tells its heading from the other's may be a name, unlike in `Value at separation`."""
    words = re.findall(r"[^\W_]+", column.heading.text)
    own = [word for word in words if word.casefold() not in shared and not _YEAR.fullmatch(word)]
    # A heading that is all in lower case has no capital to show a name by.
    has_capitals = not column.heading.text.islower()
    return any(not (has_capitals and word.islower()) or _PARTY.fullmatch(word) for word in own)


def _is_always_higher(rows: Sequence[Sequence[Exact]]) -> bool:
    return all(one > two for one, two in rows) or all(one < two for one, two in rows)


def _as_a_difference(whole: Column, parts: Sequence[Column]) -> Choice | None:
    if len(parts) > 2:
        return None
    person, difference = (quote(part.heading.name) for part in parts)
    label = f"read {quote(whole.heading.name)} and {person} as the people, and leave {difference} out"
    return skip_columns(parts[1].heading, label=label)


def _as_agreed(whole: Column, unread: Sequence[Column], people: Sequence[Column] = ()) -> Choice:
    """Two `people` among the columns that are left out still lend their names."""
    more: dict[str, object] = {"skip": [namer().column(column.heading) for column in unread]}
    if len(people) == 2 and len({column.heading.name for column in people} - {""}) == 2:
        more["agents"] = joined([" ".join(column.heading.name.split()) for column in people])
    if whole.role is Role.PRICE:
        more["price"] = "avg"
    label = f"read {quote(whole.heading.name)} as values that both agree on"
    return as_role("value", whole.heading, label=label, **more)
