"""What solving a model gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from awns_opt.core.display.text import labelled
from awns_opt.core.numbers import show
from awns_opt.core.plan import Plan
from awns_opt.core.status import Status, Stop


@dataclass(frozen=True)
class ModelResult:
    """The best plan of a model under its added constraints, and what is proved about it.

    It is not a `Solution`, since `verify`, certificates and proofs know nothing of added constraints.

    Attributes
    ----------
    status : Status
        What is proved. `"approximate"` occurs only where a MILP's objective has a continuous variable of
        your own: the objective is then within the solver's tolerance of `bound`.
    plan : Plan or None
        The best plan that was found, replayed in exact arithmetic.
    objective : Fraction or None
        For a problem, the plan's value, as in `Solution.value`. For an objective of your own, the value of
        that expression.
    bound : Fraction or float or None
        No plan has a better objective. It is None if there is proved to be no plan, and infinite if nothing
        is known.
    ties_broken : bool
        For a problem, whether all three numbers of the rank are proved best.
    stopped_by : Stop or None
        What ended the solve early, if anything did.
    note : str or None
        Why the status claims no more, or why there may be no plan.
    seconds : float
        How long the solve took.

    Examples
    --------
    >>> from awns_opt import Instance
    >>> from awns_opt.models import CpSatModel
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> model = CpSatModel(estate, plans="any")
    >>> result = model.solve("nash")
    >>> result.status.value, result.objective, result.plan.bundles
    ('optimal', Fraction(30, 1), (('car',), ('boat',)))
    """

    status: Status
    plan: Plan | None
    objective: Fraction | None
    bound: Fraction | float | None
    ties_broken: bool
    stopped_by: Stop | None
    note: str | None
    seconds: float
    _evaluate: Callable[[Any], Fraction] = field(repr=False, compare=False)

    def value(self, expression: Any) -> Fraction:
        """Give the value that an expression of the model has in this result.

        Parameters
        ----------
        expression
            A linear expression, or a variable of your own.

        Returns
        -------
        Fraction
            Its value, in the model's whole numbers.

        Raises
        ------
        InputError
            If there is no plan, or a variable was not part of the solve.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> model.solve("nash").value(model.welfare("Ann")) * model.welfare_unit
        Fraction(6, 1)
        """
        return self._evaluate(expression)

    def __str__(self) -> str:
        stopped = f", stopped by the {self.stopped_by}" if self.stopped_by else ""
        rows = [("Status", f"{self.status}{stopped}")]
        if self.objective is not None:
            rows.append(("Objective", show(self.objective)))
        if isinstance(self.bound, Fraction) and self.bound != self.objective:
            rows.append(("Bound", show(self.bound)))
        if self.note:
            rows.append(("Note", self.note))
        return f"{self.plan}\n\n{labelled(rows)}" if self.plan else labelled(rows)
