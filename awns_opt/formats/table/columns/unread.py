"""Columns that are not read. Neither their numbers nor their words may pass unmentioned."""

import re
from collections.abc import Sequence
from itertools import pairwise

from awns_opt.core.errors import quote
from awns_opt.core.inputs.flags import joined
from awns_opt.formats.open_points import Choice, guess, refusal
from awns_opt.formats.table.cells.spelling import is_number
from awns_opt.formats.table.choices import as_role, skip_columns
from awns_opt.formats.table.columns.column import Column
from awns_opt.formats.table.columns.evidence import holds_ranks
from awns_opt.formats.table.columns.kinds import kinds_in, misspelt_marks
from awns_opt.formats.table.columns.marks import says_shared
from awns_opt.formats.table.columns.words import OWNER, categories_in, names_agents
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.vocabulary import NO, OWED, YES, Role, names_a_thing, words_of

_NO_SALE = re.compile(
    r"not for sale|(not|n't|never) (be )?s(ell|old)|unsellable|^(nfs|never)$", re.IGNORECASE
)
_A_DEBT = re.compile(
    r"\blien\b|schuld|kredit|darlehen|hypot|encumbr|payoff|restant|pendiente|residuo", re.IGNORECASE
)


def check_notes(column: Column) -> None:
    """Look in a column that holds no terms of sale for what the user would expect to count.

    A note such as "not for sale" gets a warning. Numbers with no heading are refused.
    """
    if notes := column.cells.at(column.cells.shapes.where(_NO_SALE.search)):
        guess(
            f"{notes[0].place}: the note {quote(notes[0].text)} has no effect",
            "May this item be sold?",
            skip_columns(column.heading, label="pass over the notes in this column"),
            remedy="write never as the price instead",
        )
    for cell, mark in misspelt_marks(column.label, column.cells):
        finding = f"{cell.place}: {quote(cell.text)} is no known mark, and has no effect"
        ignoring = skip_columns(column.heading, label="pass over all marks in this column")
        guess(finding, f"Is {quote(mark)} meant?", ignoring, remedy=f"if {mark} is meant, write that")
    if column.given_role or column.heading.text:
        return
    if numbers := [cell for cell in column.cells if is_number(cell.text)]:
        raise refusal(
            f"{numbers[0].place}: the number {quote(numbers[0].text)} has no heading",
            "What does this column hold?",
            skip_columns(column.heading),
            *(as_role(role, column.heading) for role in ("price", "agent")),
            remedy="name the column, or check the row for a stray comma",
        )


def account_for(
    column: Column, agents: Sequence[Column], omissions: Omissions, *, is_index: bool, may_hold_values: bool
) -> None:
    """Record why a column is not read, and warn unless that is surely right.

    `is_index` says that it looks like row numbers.
    """
    if not column.is_numeric:
        _account_for_words(column, agents, omissions, may_hold_values=may_hold_values)
    elif column.role is Role.QUANTITY:
        omissions.leave_column(column.heading, "every quantity is 1")
    elif (is_index or column.role is Role.ITEM) and _counts_rows(column):
        omissions.leave_column(column.heading, "row numbers")
    else:
        are_ranks = holds_ranks(column) and may_hold_values
        omissions.leave_column(column.heading, "ranks" if are_ranks else "numbers with no role")
        is_debt = may_be_debts(column) and not are_ranks
        guess(
            f"{omissions.column(column.heading)}: the numbers in this column were not read"
            + ", since they are ranks" * are_ranks,
            question_about(column) if is_debt or are_ranks else _question_of_price(column),
            *(ways_to_read(column) if is_debt else []),
            *([] if is_debt or are_ranks else [as_role("price", column.heading)]),
            *([] if is_debt or are_ranks else [as_role("cost", column.heading)]),
            skip_columns(column.heading),
            remedy="a debt needs a row of its own with a minus sign" * is_debt,
        )


def may_be_debts(column: Column) -> bool:
    return bool(OWED.search(column.heading.text) or _A_DEBT.search(column.heading.text))


def question_about(column: Column) -> str:
    return f"What does the column {quote(column.heading.name)} hold?"


def _question_of_price(column: Column) -> str:
    if {"value", "worth", "appraisal", "estimate"}.isdisjoint(words_of(column.heading.text)):
        return question_about(column)
    return f"Is {quote(column.heading.name)} the price, that is, what selling each item would bring?"


def ways_to_read(column: Column) -> list[Choice]:
    """For a column of numbers that is no person's."""
    roles = ("secured", "debt") if may_be_debts(column) else ("price", "cost")
    return [as_role(role, column.heading) for role in roles]


def _account_for_words(
    column: Column, agents: Sequence[Column], omissions: Omissions, *, may_hold_values: bool
) -> None:
    heading, place = column.heading, omissions.column(column.heading)
    if names_agents(column, agents):
        omissions.leave_column(heading, "the agents' names")
        _ask_about_names(column, place)
    elif categories := categories_in(column):
        omissions.leave_column(heading, "categories")
        guess(
            f"{place} holds no numbers, but sorts the rows into {quote(categories)}; it was not read, so "
            "all rows count alike",
            f"Does the column {quote(heading.name)} change how an item counts?",
            skip_columns(heading, label="let all rows count alike"),
            *_ways_to_read_words(column, categories, are_agreed=agents[0] is agents[1]),
        )
    else:
        omissions.leave_column(heading, "no numbers")
        if may_hold_values:
            could_name = all(column.cells.texts) and len(set(column.cells.texts)) == len(column.cells)
            guess(
                f"{place} holds no numbers and was not read",
                question_about(column),
                skip_columns(heading),
                as_role("item", heading) if could_name else None,
                *_ways_to_read_words(column, [*filter(None, column.cells.texts[:100])], are_agreed=False),
            )


def _ask_about_names(column: Column, place: str) -> None:
    """A name on a few rows is more likely a promise than an owner, since every item has an owner."""
    heading, texts = column.heading, column.cells.texts
    has_joint = any(map(says_shared, set(texts)))
    question = "Must each of these items go to the person named, or is that only who has it now?"
    choices = [
        None if has_joint else as_role("assigned", heading, label="give each item to the person named"),
        as_role("separate", heading, label="leave each item out as that person's separate property"),
    ]
    ignoring = skip_columns(heading, label="divide the items whoever has them now")
    if has_joint or all(texts) or OWNER.search(heading.text):
        finding = f"{place} has the agents' names; it was taken for who has each item now, and not read"
        guess(finding, question, ignoring, *choices)
    else:
        finding = f"{place} has an agent's name beside some items, which may be promised to that person"
        raise refusal(finding, question, *choices, ignoring)


def _ways_to_read_words(column: Column, words: Sequence[str], *, are_agreed: bool) -> list[Choice]:
    heading, folded = column.heading, {word.casefold() for word in words}
    if folded and folded <= YES | NO:
        return [as_role(role, heading) for role in ("sellable", "must-sell", "divisible", "separate")]
    choices = [as_role("type", heading)] if kinds_in(heading._replace(text="type"), column.cells) else []
    owners = [word for word in words if not says_shared(word) and not names_a_thing(word)]
    if are_agreed and len(owners) == 2 and (len(words) > 2 or OWNER.search(heading.text)):
        label = "take the two people's names from it, and divide the items whoever has them now"
        choices.append(skip_columns(heading, label=label, agents=joined(owners)))
    return choices


def _counts_rows(column: Column) -> bool:
    """Whether its numbers rise, as 1, 2, 2.1 and 3 do. Others may be counts or amounts."""
    texts = [cell.text for cell in column.cells if is_number(cell.text)]
    if not all(re.fullmatch(r"[0-9.]{1,18}", text) for text in texts):
        return False
    numbers = [tuple(int(part or 0) for part in text.split(".")) for text in texts]
    return all(first < second for first, second in pairwise(numbers))
