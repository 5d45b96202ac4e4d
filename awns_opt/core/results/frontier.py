"""The best plans by rising cost."""

from typing import Any

from awns_opt.core.display.data_frames import data_frame
from awns_opt.core.display.items import sold_names
from awns_opt.core.display.plan import nash_figure
from awns_opt.core.display.text import html_table, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import terms_of, with_forced_sales
from awns_opt.core.numbers import brief
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status

_COLUMNS = (
    *("cost", "problem", "status", "value", "d", "rho", "nash"),
    *("welfare1", "welfare2", "envy_free", "sold"),
)


class Frontier(list[Solution]):
    """What `frontier` returns: a list with a `Solution` for each cost at which the optimum improves.

    Attributes
    ----------
    complete : bool
        False if a time limit or Ctrl-C came first. Each point's status then says what is proved of it.

    Examples
    --------
    >>> from awns_opt import Instance, frontier
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> points = frontier(estate)
    >>> [point.plan.sold for point in points], points.complete
    ([(), ('car',)], True)
    """

    complete: bool = True

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Give the points as text for people.

        Returns
        -------
        tuple
            A header, and a list with a row of texts for each point.

        Examples
        --------
        >>> from awns_opt import Instance, frontier
        >>> frontier(Instance([6, 4], [5, 5], prices=[5, 1])).table()[1][-1]
        ['1', '0', '1', '25', '5', '5', 'item 1']
        """
        agents = self[0].instance.agents if self else ("Agent 1", "Agent 2")
        rows = [
            [
                *(words.cost(plan.cost), words.value(plan.d), brief(plan.rho), brief(nash_figure(plan))),
                *map(words.value, plan.welfare),
                listing(sold_names(plan.instance, plan.sold))
                + ("" if point.status is Status.OPTIMAL else " (not proved best)"),
            ]
            for words in [Wording(point.instance) for point in self[:1]]
            for point in self
            if (plan := point.plan)
        ]
        weighted = bool(self) and terms_of(self[0].instance).powers != (1, 1)
        return ["Cost", "d", "rho", "Nash mean" if weighted else "Nash welfare", *agents, "Sold"], rows

    def _repr_html_(self) -> str:
        header, rows = self.table()
        return html_table(rows, header) + ("" if self.complete else "<p>Incomplete: stopped early</p>")

    def records(self) -> list[list[Any]]:
        """Give the figures as rows, without needing pandas.

        Returns
        -------
        list[list]
            A header, and then the rows of `to_frame` with exact numbers.

        Examples
        --------
        >>> from awns_opt import Instance, frontier
        >>> frontier(Instance([6, 4], [5, 5], prices=[5, 1])).records()[0][:3]
        ['cost', 'problem', 'status']
        """
        rows = [
            [
                *(with_forced_sales(plan.instance, plan.cost), point.problem, point.status),
                point.goal.criteria[0].for_people(point.goal.rank(plan)[0], plan.instance),
                *(plan.d, plan.rho, nash_figure(plan), *plan.welfare, plan.envy_free),
                tuple(sold_names(plan.instance, plan.sold)),
            ]
            for point in self
            if (plan := point.plan)
        ]
        return [list(_COLUMNS), *rows]

    def to_frame(self, *, exact: bool = False) -> Any:
        """Give the frontier as a table with a row for each point.

        Parameters
        ----------
        exact
            Give numbers as `Fraction` objects, and not as floats.

        Returns
        -------
        pandas.DataFrame
            With the columns of `awns frontier --csv`. Its `attrs` has `agents` and `complete`.

        Raises
        ------
        ImportError
            If pandas is missing. The extra `awns-opt[pandas]` installs it.

        Examples
        --------
        >>> from awns_opt import Instance, frontier
        >>> frontier(Instance([6, 4], [5, 5], prices=[5, 1])).to_frame().rho.tolist()
        [1.2, 1.0]
        """
        header, *rows = self.records()
        agents = self[0].instance.agents if self else None
        return data_frame(header, rows, exact, agents=agents, complete=self.complete)
