"""The plans that tie for best."""

from typing import Any

from awns_opt.core.display.items import lot_names
from awns_opt.core.display.text import html_table, listing
from awns_opt.core.display.wording import Wording
from awns_opt.core.plan import Plan
from awns_opt.core.status import Stop


class OptimalPlans(list[Plan]):
    """What `optimal_plans` returns: a list of different `Plan` objects, each proved optimal.

    Attributes
    ----------
    complete : bool
        Whether these are proved to be all of them. If it is empty too, no plan qualifies.
    stopped_by : Stop or None
        What ended the work early, if anything did. If the list is incomplete and this is None, there are more
        optima than the limit.

    Examples
    --------
    >>> from awns_opt import Instance, optimal_plans
    >>> optima = optimal_plans(Instance([5, 5], [5, 5]), plans="any", limit=1)
    >>> len(optima), optima.complete
    (1, False)
    """

    complete: bool = True
    stopped_by: Stop | None = None

    def to_dict(self) -> dict[str, Any]:
        """Give the list as JSON values.

        Returns
        -------
        dict
            With `complete`, `stopped_by`, and `plans` as `Plan.to_dict` gives them.

        Examples
        --------
        >>> from awns_opt import Instance, optimal_plans
        >>> optimal_plans(Instance([6, 4], [5, 5])).to_dict()["plans"][0]["bundles"]
        [['item 1'], ['item 2']]
        """
        plans = [plan.to_dict() for plan in self]
        return {"complete": self.complete, "stopped_by": self.stopped_by, "plans": plans}

    def _repr_html_(self) -> str:
        header, rows = self.table()
        return f"<p>{self.summary}</p>{html_table(rows, header)}"

    @property
    def summary(self) -> str:
        """A sentence on how many plans there are, and whether those are all."""
        count = f"{len(self):,} optimal plan{'' if len(self) == 1 else 's'}"
        if self.complete:
            return f"{count}, and there is no other." if self else "No plan qualifies."
        if self.stopped_by:
            return f"{count} before the {self.stopped_by}; there may be more."
        return f"{count}, which is the limit; there are more."

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Give the plans as text for people, naming only the items whose fate is not the same in all.

        Returns
        -------
        tuple
            A header, and a list with a row of texts for each plan.

        Examples
        --------
        >>> from awns_opt import Instance, optimal_plans
        >>> optimal_plans(Instance([5, 5], [5, 5]), plans="any").table()[1][0]
        ['5', '5', '0', '-', 'item 1', 'item 2']
        """
        if not self:
            return [], []
        words = Wording(self[0].instance)
        groups = [[lot_names(plan.instance, each) for each in (plan.sold, *plan.bundles)] for plan in self]
        always = [set.intersection(*map(set, by_plan)) for by_plan in zip(*groups, strict=True)]
        first, second = self[0].instance.agents
        rows = []
        for plan, names in zip(self, groups, strict=True):
            varying = (
                [item for item in each if item not in same] for each, same in zip(names, always, strict=True)
            )
            rows.append(
                [
                    *(*map(words.value, plan.welfare), words.cost(plan.cost)),
                    *(listing(each) if each else "-" for each in varying),
                ]
            )
        return [first, second, "Cost", "Sold", f"{first} gets", f"{second} gets"], rows
