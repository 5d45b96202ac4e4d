"""A table's columns of values, of which a third may be a person or something else."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.numbers import Exact

AgentPair = tuple[int, int]
"""The two chosen agents, counted from 0."""
_CLAIM = re.compile(r"non-?marital|pre-?marital|separate|inherit|claim|contribution", re.IGNORECASE)
_OWED = re.compile(r"schuld|kredit|darlehen|hypot|encumbr|payoff|restant|pendiente|residuo", re.IGNORECASE)


@dataclass(frozen=True)
class Roster:
    """The columns of a table that were taken for agents, for use once two of them are chosen.

    Attributes
    ----------
    headings, places
        For each agent, the heading of its column, and that column as a message names it.
    named
        The agents, from 0, whom the user named with `--column agent=`.
    numbering
        What the numbers in `--agents` count: an agent, or the heading of a column that is none.
    agreed
        Whether one column of values stands for both agents.
    """

    headings: tuple[str, ...]
    places: tuple[str, ...]
    named: tuple[int, ...]
    numbering: tuple[int | str, ...]
    agreed: bool

    def agent_called(self, name: str | int) -> int | None:
        """The agent that a number in `--agents` means, if any. A column that is no agent's is refused."""
        entries = {str(number): entry for number, entry in enumerate(self.numbering, 1)}
        entries |= {entry.casefold(): entry for entry in self.numbering if isinstance(entry, str)}
        entry = entries.get(str(name).strip().casefold())
        if isinstance(entry, str):
            raise InputError(
                f"the column {quote(entry)} is not read as a person; "
                f"if it is one, say so with --column {shlex.quote(f'agent={entry}')}"
            )
        return entry

    def refuse_what_is_no_person(self) -> None:
        """Among too many agents, refuse a column that seems to hold debts or a claim, with its true cause."""
        for heading, place in zip(self.headings, self.places, strict=True):
            skip = f"--skip {shlex.quote(heading)}"
            if _CLAIM.search(heading):
                raise InputError(
                    f"{place} is no person, but seems to be a claim to part of an item; give each "
                    "claim a row of its own, with a minus sign under both names, and assign it to the one "
                    f"who has it; then leave this column out with {skip}"
                )
            if _OWED.search(heading):
                raise InputError(
                    f"{place} is no person, but seems to be what is owed on each item; "
                    f"--column {shlex.quote(f'secured={heading}')} reads each amount as a debt "
                    f"that goes with its row, and {skip} leaves it out"
                )

    def require_people(self, pair: AgentPair, totals: Sequence[Exact], option: str) -> None:
        """Refuse an option that would count a further column, unless that is surely a person's.

        It is if the user says so, if it shares out the same total as the two, or if it is headed like them.
        """
        first, second = pair
        shared_pattern = _pattern(self.headings[first]) & _pattern(self.headings[second])
        for agent, (heading, total) in enumerate(zip(self.headings, totals, strict=True)):
            compared = (totals[first], totals[second], total)
            # Within 1%, since thirds are often typed as 33.
            same_total = 100 * (max(compared) - min(compared)) <= total
            if agent in (*pair, *self.named) or same_total or shared_pattern & _pattern(heading):
                continue
            raise InputError(
                f"{option} would count {self.places[agent]}, which may not be a person; if it is, say so "
                f"with --column {shlex.quote(f'agent={heading}')}, or else --skip {shlex.quote(heading)}"
            )

    def accounted(self, origin: Origin, pair: AgentPair, *, all_used: bool) -> Origin:
        """The origin with the agents' columns added to it.

        Those of other agents are left out, each with a warning, unless they are `all_used` for the prices.
        """
        others = [agent for agent in range(len(self.headings)) if agent not in pair]
        if self.agreed:
            roles = [("value", self.headings[0])]
        else:
            roles = [("agent", self.headings[agent]) for agent in pair]
        left_out = []
        for agent in others:
            if all_used:
                roles.append(("for the price only", self.headings[agent]))
                continue
            left_out.append(f"{self.places[agent]}: not one of the two agents")
            price = shlex.quote(f"price={self.headings[agent]}")
            warn(
                f"{self.places[agent]}: the numbers in this column were not read; --agents chooses it as a "
                f"person, --column {price} reads it as the price, and --skip leaves it out"
            )
        after_names = sum(role == "item" for role, _ in origin.columns)
        return replace(
            origin,
            columns=(*origin.columns[:after_names], *roles, *origin.columns[after_names:]),
            left_out=(*left_out, *origin.left_out),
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
