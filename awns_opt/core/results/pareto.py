"""What is known about the plans that nothing dominates."""

from dataclasses import dataclass
from typing import Any

from awns_opt.core.display.data_frames import data_frame
from awns_opt.core.display.plan import nash_figure
from awns_opt.core.display.text import html_table, listing
from awns_opt.core.numbers import brief
from awns_opt.core.plan import Plan
from awns_opt.core.status import Stop

_COLUMNS = (
    *("welfare1", "welfare2", "cost", "d", "rho", "nash"),
    *("envy_free", "aw_derived", "sold", "bundle1", "bundle2"),
)


class ParetoFront(list[Plan]):
    """The cheapest plan for each pair of welfares that nothing dominates, by rising welfare of agent 1.

    If it is not `complete`, `stopped_by` says why. The points are then the best for the worse-off, and each
    is still proved to be on the front.
    """

    stopped_by: Stop | None = None

    @property
    def complete(self) -> bool:
        return self.stopped_by is None

    def table(self) -> tuple[list[str], list[list[str]]]:
        """A header and a row of text for each point."""
        first, second = self[0].instance.agents if self else ("Agent 1", "Agent 2")
        rows = [
            [*map(brief, (*plan.welfare, plan.rho, plan.cost)), *map(listing, (plan.sold, plan.bundles[0]))]
            for plan in self
        ]
        return [first, second, "rho", "Cost", "Sold", f"{first} gets"], rows

    def _repr_html_(self) -> str:
        header, rows = self.table()
        return html_table(rows, header) + ("" if self.complete else f"<p>Incomplete: {self.stopped_by}</p>")

    def records(self) -> list[list[Any]]:
        """A header, and a row of figures for each point."""
        rows = [
            [
                *(*plan.welfare, plan.cost, plan.d, plan.rho, nash_figure(plan)),
                *(plan.envy_free, plan.aw_derived, plan.sold, *plan.bundles),
            ]
            for plan in self
        ]
        return [list(_COLUMNS), *rows]

    def to_frame(self, *, exact: bool = False) -> Any:
        """A pandas table with a row for each point. Numbers are floats, or Fractions if `exact`."""
        header, *rows = self.records()
        agents = self[0].instance.agents if self else None
        return data_frame(header, rows, exact, agents=agents, complete=self.complete)


@dataclass(frozen=True)
class ParetoCheck:
    """`optimal` is None if the check was stopped before it found a dominating plan or proved there is none.

    `better` is the dominating plan of best maximin rank, or the best so far if `stopped_by` is set.
    """

    optimal: bool | None
    better: Plan | None
    stopped_by: Stop | None = None

    def __bool__(self) -> bool:
        return self.optimal is True
