"""What is known about the plans that nothing dominates."""

from dataclasses import dataclass
from typing import Any

from awns_opt.core.display.data_frames import data_frame
from awns_opt.core.display.items import original_names, sold_names
from awns_opt.core.display.plan import nash_figure
from awns_opt.core.display.text import html_table, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import with_forced_sales
from awns_opt.core.numbers import brief
from awns_opt.core.plan import Plan
from awns_opt.core.status import Stop

_COLUMNS = (
    *("welfare1", "welfare2", "cost", "d", "rho", "nash"),
    *("envy_free", "aw_derived", "sold", "bundle1", "bundle2"),
)


class ParetoFront(list[Plan]):
    """What `pareto_front` returns: a list of the undominated `Plan` objects, by rising welfare of agent 1.

    Attributes
    ----------
    stopped_by : Stop or None
        What cut the list short, if anything did. It then holds the points that are best for whoever is worse
        off, and each is still proved to be on the front.

    Examples
    --------
    >>> from awns_opt import Instance, pareto_front
    >>> front = pareto_front(Instance([6, 3, 1], [4, 2, 4]), plans="any")
    >>> len(front), front.complete
    (3, True)
    """

    stopped_by: Stop | None = None

    @property
    def complete(self) -> bool:
        """Whether it holds every point of the front."""
        return self.stopped_by is None

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Give the points as text for people.

        Returns
        -------
        tuple
            A header, and a list with a row of texts for each point.

        Examples
        --------
        >>> from awns_opt import Instance, pareto_front
        >>> pareto_front(Instance([6, 4], [5, 5], prices=[5, 1])).table()[1][-1]
        ['6', '5', '1.2', '0', 'nothing', 'item 1']
        """
        first, second = self[0].instance.agents if self else ("Agent 1", "Agent 2")
        rows = [
            [
                *(*map(words.value, plan.welfare), brief(plan.rho), words.cost(plan.cost)),
                *map(listing, _names(plan)[:2]),
            ]
            for words in [Wording(plan.instance) for plan in self[:1]]
            for plan in self
        ]
        return [first, second, "rho", "Cost", "Sold", f"{first} gets"], rows

    def _repr_html_(self) -> str:
        header, rows = self.table()
        return html_table(rows, header) + ("" if self.complete else f"<p>Incomplete: {self.stopped_by}</p>")

    def records(self) -> list[list[Any]]:
        """Give the figures as rows, without needing pandas.

        Returns
        -------
        list[list]
            A header, and then the rows of `to_frame` with exact numbers.

        Examples
        --------
        >>> from awns_opt import Instance, pareto_front
        >>> pareto_front(Instance([6, 4], [5, 5], prices=[5, 1])).records()[0][:3]
        ['welfare1', 'welfare2', 'cost']
        """
        rows = [
            [
                *(*plan.welfare, with_forced_sales(plan.instance, plan.cost)),
                *(plan.d, plan.rho, nash_figure(plan)),
                *(plan.envy_free, plan.aw_derived, *_names(plan)),
            ]
            for plan in self
        ]
        return [list(_COLUMNS), *rows]

    def to_frame(self, *, exact: bool = False) -> Any:
        """Give the front as a table with a row for each point.

        Parameters
        ----------
        exact
            Give numbers as `Fraction` objects, and not as floats.

        Returns
        -------
        pandas.DataFrame
            With the columns of `awns pareto --csv`. Its `attrs` has `agents` and `complete`.

        Raises
        ------
        ImportError
            If pandas is missing. The extra `awns-opt[pandas]` installs it.

        Examples
        --------
        >>> from awns_opt import Instance, pareto_front
        >>> pareto_front(Instance([6, 4], [5, 5], prices=[5, 1])).to_frame().welfare1.tolist()
        [6.0]
        """
        header, *rows = self.records()
        agents = self[0].instance.agents if self else None
        return data_frame(header, rows, exact, agents=agents, complete=self.complete)


def _names(plan: Plan) -> list[tuple[str, ...]]:
    """What is sold, and each bundle."""
    bundles = (original_names(plan.instance, bundle) for bundle in plan.bundles)
    return [*map(tuple, (sold_names(plan.instance, plan.sold), *bundles))]


@dataclass(frozen=True)
class ParetoCheck:
    """What `check_pareto` returns. It is true if the plan is proved Pareto-optimal.

    Attributes
    ----------
    optimal : bool or None
        Whether no plan dominates the given one. It is None if the check was stopped before it could tell.
    better : Plan or None
        Of the dominating plans, the best for the problem `"maximin"`; or the best so far, if it was stopped.
    stopped_by : Stop or None
        What ended the check early, if anything did.

    Examples
    --------
    >>> from awns_opt import Instance, check_pareto, evaluate
    >>> check_pareto(evaluate(Instance([6, 4], [5, 5])))
    ParetoCheck(optimal=True, better=None, stopped_by=None)
    """

    optimal: bool | None
    better: Plan | None
    stopped_by: Stop | None = None

    def __bool__(self) -> bool:
        return self.optimal is True
