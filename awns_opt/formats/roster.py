"""A table's columns of values, of which a third may be a person or something else."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import NamedTuple

from awns_opt.core.errors import quote
from awns_opt.core.inputs.flags import joined
from awns_opt.core.inputs.labels import some
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.numbers import Exact
from awns_opt.formats.open_points import Choice, OpenPointError, guess, refusal

AgentPair = tuple[int, int]
"""The two chosen agents, counted from 0."""

_CLAIM = re.compile(r"non-?marital|pre-?marital|separate|inherit|claim|contribution", re.IGNORECASE)
_MOST_PAIRS = 6
_OWED_ON_IT = "read each amount as a debt that goes with its row"
_A_PERSON = "read it as a person's values"


class ValueColumn(NamedTuple):
    """A column's `heading`, the column as a message and as an option name it, and a doubt about it.

    One of only two, or a person who has a table of their own, has no `name` for an option.
    """

    heading: str
    place: str
    name: str = ""
    may_be_debts: bool = False

    @property
    def question(self) -> str:
        return f"What does the column {quote(self.heading)} hold?"

    def as_role(self, role: str, label: str) -> Choice:
        return Choice(label, {"columns": {role: [self.name]}})

    def left_out(self, label: str = "leave it out") -> Choice:
        return Choice(label, {"skip": [self.name]})


@dataclass(frozen=True)
class Roster:
    """The columns of a table that were taken for agents, for use once two of them are chosen.

    Attributes
    ----------
    columns
        That of each agent.
    named
        The agents, from 0, whom the user named with `--column agent=`.
    numbering
        What the numbers in `--agents` count: an agent, or the heading and the name of a column that is none.
    agreed
        Whether one column of values stands for both agents.
    """

    columns: tuple[ValueColumn, ...]
    named: tuple[int, ...]
    numbering: tuple[int | tuple[str, str], ...]
    agreed: bool

    @classmethod
    def of_people(cls, agents: Sequence[str], sources: Sequence[str]) -> "Roster":
        """For values that were given apart."""
        return cls(tuple(map(ValueColumn, agents, sources)), (), tuple(range(len(agents))), agreed=False)

    def agent_called(self, name: str | int) -> int | None:
        """The agent that a number or a heading in `--agents` means, if any. Another column is refused."""
        entries = {str(number): entry for number, entry in enumerate(self.numbering, 1)}
        entries |= {entry[0].casefold(): entry for entry in self.numbering if isinstance(entry, tuple)}
        entries |= {
            each.heading.casefold(): agent for agent, each in enumerate(self.columns) if not self.agreed
        }
        entry = entries.get(str(name).strip().casefold())
        if isinstance(entry, tuple):
            column = ValueColumn(entry[0], "", entry[1])
            finding = f"the column {quote(column.heading)} is not read as a person"
            raise refusal(finding, column.question, column.as_role("agent", _A_PERSON))
        return entry

    def too_many(self, agents: Sequence[str], values: Sequence[Sequence[Exact]]) -> OpenPointError:
        """The refusal of more than two, which names a column that seems to be no person, if there is one."""
        for column in (
            each for place, each in enumerate(self.columns) if each.name and place not in self.named
        ):
            as_person = column.as_role("agent", _A_PERSON)
            if _CLAIM.search(column.heading):
                return refusal(
                    f"{column.place} is no person, but seems to be a claim to part of an item",
                    column.question,
                    column.left_out("leave this column out, once the claims have their rows"),
                    as_person,
                    remedy="give each claim a row of its own, with a minus sign under both names, and "
                    "assign it to the one who has it",
                )
            if column.may_be_debts:
                return refusal(
                    f"{column.place} is no person, but seems to be what is owed on each item",
                    column.question,
                    column.as_role("secured", _OWED_ON_IT),
                    column.as_role("debt", "let either person take each debt on"),
                    column.left_out(),
                    as_person,
                )
        blanks = [own.count(0) for own in values]
        if len(agents) > 3 and min(blanks) and 2 * sum(blanks) > sum(map(len, values)):
            return refusal(
                f"each item has an amount in only a few of the {len(agents)} columns {some(agents)}, "
                "as if they said who holds it",
                "Does each of two people have one column?",
                remedy="give each of the two one column, with their value for every item; "
                "or, if these are all people, choose two with --agents",
            )
        point = more_than_two(agents).point
        if len(agents) > 3 or not self.columns[0].name:
            return OpenPointError(point)
        # Beside two bare names, a heading of several words is more likely an appraisal.
        worded = [column for column in self.columns if " " in column.heading]
        as_price = tuple(
            column.as_role("price", f"read {quote(column.heading)} as the price, if it is no person")
            for column in (worded if len(worded) == 1 else self.columns[::-2])
        )
        choices = as_price + point.choices if len(worded) == 1 else point.choices + as_price
        return OpenPointError(replace(point, choices=choices))

    def require_people(self, pair: AgentPair, totals: Sequence[Exact], option: str) -> None:
        """Refuse an option that would count a further column, unless that is surely a person's.

        It is if the user says so, if it shares out the same total as the two, or if it is headed like them.
        """
        first, second = pair
        shared_pattern = _pattern(self.columns[first].heading) & _pattern(self.columns[second].heading)
        for agent, (column, total) in enumerate(zip(self.columns, totals, strict=True)):
            compared = (totals[first], totals[second], total)
            # Within 1%, since thirds are often typed as 33.
            same_total = 100 * (max(compared) - min(compared)) <= total
            is_like_them = same_total or shared_pattern & _pattern(column.heading)
            if column.name and agent not in (*pair, *self.named) and not is_like_them:
                finding = f"{option} would count {column.place}, which may not be a person"
                raise refusal(finding, column.question, column.as_role("agent", _A_PERSON), column.left_out())

    def accounted(self, origin: Origin, pair: AgentPair, *, all_used: bool) -> Origin:
        """The origin with the agents' columns added to it.

        Those of other agents are left out, each with a warning, unless they are `all_used` for the prices.
        """
        if self.agreed:
            roles = [("value", self.columns[0].heading)]
        else:
            roles = [("agent", self.columns[agent].heading) for agent in pair]
        left_out = []
        for column in (each for agent, each in enumerate(self.columns) if agent not in pair):
            if all_used:
                roles.append(("for the price only", column.heading))
                continue
            left_out.append(f"{column.place}: not one of the two agents")
            if column.name:
                guess(
                    f"{column.place}: the numbers in this column were not read, since two others were "
                    "chosen (--agents)",
                    column.question,
                    column.left_out(),
                    column.as_role("secured", _OWED_ON_IT)
                    if column.may_be_debts
                    else column.as_role("price", "read it as the price"),
                )
        after_names = sum(role == "item" for role, _ in origin.columns)
        return replace(
            origin,
            columns=(*origin.columns[:after_names], *roles, *origin.columns[after_names:]),
            left_out=(*left_out, *origin.left_out),
        )


def more_than_two(agents: Sequence[str]) -> OpenPointError:
    """The refusal, with pairs to choose from."""
    pairs = islice(combinations(agents, 2), _MOST_PAIRS if len(agents) < 5 else 1)
    return refusal(
        f"there are {len(agents)} agents, {some(agents)}, but a dispute has two",
        "Which two are the people?",
        *(
            Choice(f"divide between {quote(first)} and {quote(second)}", {"agents": joined([first, second])})
            for first, second in pairs
        ),
    )


def _pattern(heading: str) -> set[str]:
    """What `Heir 1` has in common with `Heir 2`, or `A` with `B`. Other headings have none.

    >>> _pattern("Heir 1"), _pattern("Ann")
    ({'heir #'}, set())
    """
    words = re.findall(r"[^\W\d_]+|\d+", heading.casefold())
    counters = [word for word in words if (len(word) == 1 and word.isascii()) or word.isdigit()]
    if not counters:
        return set()
    return {" ".join("#" if word in counters else word for word in words)}
