"""A table's columns of values, of which a third may be a person or something else."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace

from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.inputs.origin import Origin
from awns_opt.core.numbers import Exact

Pair = tuple[int, int]


@dataclass(frozen=True)
class Roster:
    """`headings` and `places` have an entry for each agent, and `named` those that the user called agents.

    `numbering` is what the numbers in `--agents` count: an agent, or the heading of a column that is none.
    """

    headings: tuple[str, ...]
    places: tuple[str, ...]
    named: tuple[int, ...]
    numbering: tuple[int | str, ...]
    agreed: bool

    def agent_called(self, name: str | int) -> int | None:
        """For a number, or the heading of a column that is no agent's."""
        text = str(name).strip()
        entries = {str(number): entry for number, entry in enumerate(self.numbering, 1)}
        entries |= {entry.casefold(): entry for entry in self.numbering if isinstance(entry, str)}
        if isinstance(entry := entries.get(text.casefold()), str):
            raise InputError(
                f"the column {quote(entry)} is not read as a person; "
                f"if it is one, say so with --column {shlex.quote(f'agent={entry}')}"
            )
        return entry

    def require_people(self, pair: Pair, totals: Sequence[Exact], option: str) -> None:
        """A further column is a person's if it shares out the same total, or is headed like the two."""
        shapes = [_shape(heading) for heading in self.headings]
        stems = shapes[pair[0]] & shapes[pair[1]]
        first, second = totals[pair[0]], totals[pair[1]]
        for agent, total in enumerate(totals):
            # Thirds are often typed as 33.
            like = 100 * (max(first, second, total) - min(first, second, total)) <= total
            if agent not in (*pair, *self.named) and not like and not stems & shapes[agent]:
                heading = self.headings[agent]
                raise InputError(
                    f"{option} would count {self.places[agent]}, which may not be a person; if it is, say so "
                    f"with --column {shlex.quote(f'agent={heading}')}, or else --skip {shlex.quote(heading)}"
                )

    def accounted(self, origin: Origin, pair: Pair, *, all_used: bool) -> Origin:
        """The origin with the two agents' columns, and with a warning for each other that is not used."""
        others = [agent for agent in range(len(self.headings)) if agent not in pair]
        roles = (
            [("value", self.headings[0])]
            if self.agreed
            else [("agent", self.headings[each]) for each in pair]
        )
        roles += [("for the price only", self.headings[agent]) for agent in others if all_used]
        unused = [] if all_used else others
        for agent in unused:
            price = shlex.quote(f"price={self.headings[agent]}")
            warn(
                f"{self.places[agent]}: the numbers in this column were not read; --agents chooses it as a "
                f"person, --column {price} reads it as the price, and --skip leaves it out"
            )
        first = sum(role == "item" for role, _ in origin.columns)
        return replace(
            origin,
            columns=(*origin.columns[:first], *roles, *origin.columns[first:]),
            left_out=(
                *(f"{self.places[agent]}: not one of the two agents" for agent in unused),
                *origin.left_out,
            ),
        )


def _shape(heading: str) -> set[str]:
    """What `Heir 1` has in common with `Heir 2`, or `A` with `B`."""
    words = re.findall(r"[^\W\d_]+|\d+", heading.casefold())
    marks = [word for word in words if (len(word) == 1 and word.isascii()) or word.isdigit()]
    return {" ".join("#" if word in marks else word for word in words)} if marks else set()
