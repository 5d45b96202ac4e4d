"""The public models: names and units for a solver's variables, and exact replay for its answers."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, ClassVar, Literal

import numpy as np

from awns_opt.api.options import start_clock
from awns_opt.api.translation import in_units, integer_problem_of, rebuilt
from awns_opt.core.errors import InputError, quote, require_flag
from awns_opt.core.instance import Instance, goods_of, narrowed
from awns_opt.core.numbers import Number
from awns_opt.core.plan import Plan, carried_over
from awns_opt.core.plan_data import owners_of
from awns_opt.core.problems import Criterion, Family, Goal, Problem
from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.models.result import ModelResult
from awns_opt.models.solving import result_for_objective, result_for_problem
from awns_opt.models.units import Unit
from awns_opt.solvers import common_unit, open_model

_MOST_IN_AN_EXPRESSION = 2**53


class Model:
    """What `CpSatModel` and `MilpModel` share, which is every member. Make one of those two.

    The solutions of a new model are the feasible plans of one family. Its expressions are those of the
    solver's own library, so they can be added, multiplied by whole numbers and compared.

    Over `plans="aw"`, a constraint *filters* the plans that the procedure makes, and does not steer it.
    Only the sales are free there. So "Ann gets the car" can be met only by a sale that makes the procedure
    give her the car. To choose who gets what, take `plans="any"`.

    Parameters
    ----------
    instance
        The dispute, with its budget and terms.
    plans
        The family to choose from: `"aw"` for the plans that the procedure makes, `"cut"` for any sale with
        any cut of the ratio order, or `"any"` for all partitions.
    envy_free
        Allow only plans in which neither agent would rather have what the other gets.

    Attributes
    ----------
    instance : Instance
        The dispute, after any rounding.
    native : CpModel or pulp.LpProblem
        The solver's model, for variables and constraints of your own. The budget and the positive welfares
        are already in it. `solve` keeps to all of its constraints, and passes over its objective.
    welfare_unit : Fraction
        What 1 is worth in `welfare`, `lower_standing`, `higher_standing` and `revenue`. To compare one of
        them with 50 points, write `>= math.ceil(50 / model.welfare_unit)`, or `<=` with `math.floor`.
        OR-Tools would silently drop the fractional part of a `Fraction`.
    cost_unit : Fraction
        What 1 is worth in `cost`.

    Raises
    ------
    InputError
        If an argument is invalid, or whole numbers span more than the 10^9 steps that a model can hold.

    Warns
    -----
    InputWarning
        If numbers with decimals span more, and were rounded.

    Examples
    --------
    >>> from awns_opt import Instance
    >>> from awns_opt.models import CpSatModel
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> model = CpSatModel(estate, plans="any")
    >>> _ = model.add(model.gets("Bob", "car") == 1)
    >>> model.solve("nash").plan.bundles
    (('boat',), ('car',))
    """

    _method: ClassVar[Literal["cpsat", "milp"]]
    instance: Instance
    native: Any
    welfare_unit: Fraction
    cost_unit: Fraction

    def __init__(self, instance: Instance, *, plans: Family = "aw", envy_free: bool = False) -> None:
        if not hasattr(self, "_method"):
            raise InputError("make a CpSatModel or a MilpModel; Model is only what the two share")
        instance = narrowed(instance, f"a {type(self).__name__}")
        self._goods = goods_of(instance)
        self._goal = Goal.read("d", plans, None, None, envy_free)
        integer_problem = integer_problem_of(instance, self._goal)
        self._line = integer_problem.line
        self._open = open_model(self._method, integer_problem)
        self._positions = {item: position for position, item in enumerate(instance.items)}
        self._places = {position: place for place, position in enumerate(self._line.positions.tolist())}

        part = in_units(instance, Criterion.TOTAL, 1)
        self._welfare_units = [part * rate for rate in instance.money_rates]
        self._standing_unit = in_units(instance, Criterion.WORSE_OFF, 1)
        self.instance = instance
        self.native = self._open.native
        self.welfare_unit = Unit(common_unit(*self._welfare_units, self._standing_unit, self._goods.unit))
        self.cost_unit = Unit(self._goods.cost_unit)

    def sold(self, item: str) -> Any:
        """Give an expression that is 1 if the item is sold, and otherwise 0.

        Parameters
        ----------
        item
            The name of any item, even one that is not for sale.

        Returns
        -------
        expression
            In CP-SAT it is a literal, which `only_enforce_if` takes.

        Raises
        ------
        InputError
            If there is no such item.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> _ = model.add(model.sold("car") + model.sold("boat") == 2)
        >>> model.solve().plan.sold
        ('car', 'boat')
        """
        return self._fate(SOLD, item)

    def gets(self, agent: str, item: str) -> Any:
        """Give an expression that is 1 if the agent gets the item, and otherwise 0.

        Parameters
        ----------
        agent
            The agent's name.
        item
            The name of any item, even an assigned one. To get a debt is to take it on.

        Returns
        -------
        expression
            In CP-SAT it is a literal, which `only_enforce_if` takes.

        Raises
        ------
        InputError
            If there is no such agent or item.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> model.solve(maximize=model.gets("Ann", "car") + model.gets("Ann", "boat")).objective
        Fraction(1, 1)
        """
        return self._fate((FIRST, SECOND)[self._index_of(agent)], item)

    def welfare(self, agent: str) -> Any:
        """Give an expression for what the agent's items and share of the money are worth to that agent.

        Parameters
        ----------
        agent
            The agent's name.

        Returns
        -------
        expression
            The welfare over `welfare_unit`, which is a whole number.

        Raises
        ------
        InputError
            If there is no such agent.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> model.solve(maximize=model.welfare("Bob")).objective * model.welfare_unit
        Fraction(5, 1)
        """
        index = self._index_of(agent)
        most = self._line.scales.parts * self._line.max_welfare[index]
        return self._in_welfare_units(self._open.welfares[index], self._welfare_units[index], most)

    @property
    def lower_standing(self) -> Any:
        """The standing of whoever is worse off, over `welfare_unit`. With equal shares it is the welfare."""
        return self._standing(0)

    @property
    def higher_standing(self) -> Any:
        """The standing of whoever is better off, over `welfare_unit`."""
        return self._standing(1)

    @property
    def revenue(self) -> Any:
        """`Plan.revenue` over `welfare_unit`: the sold items' prices, in points and without any cash."""
        sales = self._open.pot - self._line.scales.pot
        return self._in_welfare_units(sales, self._goods.unit, self._line.max_standing)

    @property
    def cost(self) -> Any:
        """What the sales take from the budget, over `cost_unit`."""
        return self._open.multiple(self._open.cost, 1)

    def add(self, constraint: Any) -> Any:
        """Add a constraint that every later solve keeps.

        Over `plans="aw"` it filters the plans that the procedure makes, and does not steer the procedure.

        Parameters
        ----------
        constraint
            A comparison of this model's expressions, with `<=`, `==` or `>=`. CP-SAT also has `<`, `>`
            and `!=`.

        Returns
        -------
        object
            What the solver's library returns. In CP-SAT that has the method `only_enforce_if`.

        Raises
        ------
        InputError
            If it is no constraint, or has a variable of another model.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> _ = model.add(model.gets("Ann", "car") == model.gets("Ann", "boat"))
        >>> model.solve("nash").plan.bundles
        ((), ('boat',))
        """
        return self._open.add(constraint)

    def hint(self, plan: Plan) -> None:
        """Give a plan to start from. A solve returns none that is worse, if this one meets its constraints.

        Parameters
        ----------
        plan
            A plan for the same items. It replaces any earlier hint.

        Raises
        ------
        InputError
            If it is no plan for these items.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> model.hint(model.solve("rho").plan)
        >>> model.solve("nash").status.value
        'optimal'
        """
        if not isinstance(plan, Plan):
            raise InputError(f"expected a Plan, not {quote(plan)}")
        fates = owners_of(carried_over(plan, self.instance))
        owners = np.array(self._goods.translated(fates))[self._line.positions]
        # A sale that the budget rules out has no variable. Such a hint can only be passed over.
        if self._line.for_sale[owners == SOLD].all():
            self._open.hint(owners)

    def solve(
        self,
        problem: Problem | None = None,
        *,
        maximize: Any = None,
        minimize: Any = None,
        max_d: Number | None = None,
        max_rho: Number | None = None,
        tie_break: bool = True,
        time_limit: Number | None = None,
        **settings: Any,
    ) -> ModelResult:
        """Find the best plan under the added constraints, for one of the six problems or your own objective.

        Parameters
        ----------
        problem
            What to optimise, with its ties, as for `awns_opt.solve`. The default is `"rho"`.
        maximize
            A linear expression to maximise instead. Ties between its optima are not broken.
        minimize
            A linear expression to minimise instead.
        max_d
            The largest d allowed. The problem `"d-c"` needs it, and the others refuse it.
        max_rho
            The largest rho allowed. The problem `"rho-c"` needs it, and the others refuse it.
        tie_break
            If false, only the first of a problem's three numbers is proved, which can be much faster.
        time_limit
            Seconds for the whole call. When they run out, or on Ctrl-C, the best plan so far is returned
            with a true bound.
        **settings
            Passed to the solver. For CP-SAT they are its parameters, such as `num_workers=8`. For the MILP,
            `milp_solver` names a PuLP solver, and the rest are its arguments, such as `msg=True`.

        Returns
        -------
        ModelResult
            The plan and what is proved about it. If nothing meets the constraints, that is a status and
            not an error.

        Raises
        ------
        InputError
            If an argument or a setting is invalid, or the objective is unbounded or has too many digits.
        SolverError
            If the solver fails, or its answer does not survive the exact replay.

        Examples
        --------
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> model.solve("d-c", max_d=0).plan.sold
        ('car',)
        >>> model.solve(minimize=model.higher_standing - model.lower_standing).objective
        Fraction(0, 1)
        """
        clock = start_clock(time_limit)
        require_flag(tie_break, "tie_break")
        if sum(each is not None for each in (problem, maximize, minimize)) > 1:
            raise InputError("give only one of a problem, maximize and minimize")
        if maximize is None and minimize is None:
            if not isinstance(problem, str | None):
                raise InputError("give an objective of your own as maximize=... or minimize=...")
            name = "rho" if problem is None else problem
            goal = Goal.read(name, self._goal.plans, max_d, max_rho, self._goal.envy_free)
            return result_for_problem(self._open, self.instance, goal, tie_break, clock, settings)
        if max_d is not None or max_rho is not None:
            raise InputError(
                "max_d and max_rho belong to d-c and rho-c; with your own objective, add a constraint"
            )
        sign, objective = (1, minimize) if maximize is None else (-1, maximize)
        return result_for_objective(self._open, self.instance, self._goal, objective, sign, clock, settings)

    def plan_from(self, solver: Any = None) -> Plan:
        """Give the plan in a solution that you found by running a solver on `native` yourself.

        Parameters
        ----------
        solver
            For CP-SAT, the `CpSolver` after its solve, or a solution callback. For the MILP it is not needed,
            since PuLP keeps a solution in the model's variables.

        Returns
        -------
        Plan
            The plan, replayed in exact arithmetic. Whether it is optimal rests on your solver's word.

        Raises
        ------
        InputError
            If there is no solution, or its plan does not qualify.

        Examples
        --------
        >>> from ortools.sat.python import cp_model
        >>> from awns_opt import Instance
        >>> from awns_opt.models import CpSatModel
        >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
        >>> model = CpSatModel(estate, plans="any")
        >>> model.native.maximize(model.revenue)
        >>> solver = cp_model.CpSolver()
        >>> _ = solver.solve(model.native)
        >>> model.plan_from(solver).sold
        ('car', 'boat')
        """
        plan = rebuilt(self.instance, self._line, self._line.candidate(self._open.owners_from(solver)))
        if objection := self._goal.objection(plan):
            raise InputError(f"the solver's plan does not qualify: {objection}")
        return plan

    def __repr__(self) -> str:
        filtering = ", which constraints filter but do not steer" if self._goal.plans == "aw" else ""
        items = len(self.instance.items)
        return f"<{type(self).__name__}: {items} items, plans {self._goal.plans!r}{filtering}>"

    def _fate(self, owner: int, item: str) -> Any:
        if not isinstance(item, str) or item not in self._positions:
            raise InputError(f"there is no item {quote(item)}; the items are {quote(self.instance.items)}")
        position = self._positions[item]
        if position in self._goods.assigned:
            return self._open.constant(self._goods.assigned[position] == owner)
        if position in self._goods.debts and owner != SOLD:
            # The solver's good is being free of the debt, and the other agent gets that.
            owner = FIRST + SECOND - owner
        return self._open.fate(owner, self._places[position])

    def _index_of(self, agent: str) -> int:
        if not isinstance(agent, str) or agent not in self.instance.agents:
            raise InputError(
                f"there is no agent {quote(agent)}; the agents are {quote(self.instance.agents)}"
            )
        return self.instance.agents.index(agent)

    def _standing(self, rank: int) -> Any:
        scales = self._line.scales
        standing = self._open.welfares.standings(scales)[rank]
        return self._in_welfare_units(standing, self._standing_unit, scales.parts * self._line.max_magnitude)

    def _in_welfare_units(self, expression: Any, unit: Fraction, most: int) -> Any:
        """`expression` counts in `unit`, and is at most `most`."""
        factor = int(unit / self.welfare_unit)
        if factor * most > _MOST_IN_AN_EXPRESSION:
            raise InputError(
                "the welfares have too many digits in one common unit; "
                "write the entitlements and money rates with fewer, or round the values"
            )
        return self._open.multiple(expression, factor)


class CpSatModel(Model):
    """The model that `method="cpsat"` solves, as an OR-Tools `CpModel`. `Model` describes its members.

    CP-SAT computes in whole numbers, so its optima are proved at every size of number.

    Examples
    --------
    >>> from awns_opt import Instance
    >>> from awns_opt.models import CpSatModel
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> model = CpSatModel(estate, plans="any")
    >>> _ = model.add(model.gets("Bob", "boat") == 0).only_enforce_if(model.sold("car"))
    >>> model.solve("d").plan.bundles
    (('boat',), ())
    """

    _method = "cpsat"


class MilpModel(Model):
    """The model that `method="milp"` solves, as a `pulp.LpProblem`. `Model` describes its members.

    HiGHS computes in floating point. Each of its plans is checked exactly, but its word that no plan is
    better is taken only up to 2 million steps of value. Past that, and with any other solver, the status is
    `"feasible"` or `"unknown"`, and the note says why.

    Examples
    --------
    >>> from awns_opt import Instance
    >>> from awns_opt.models import MilpModel
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> model = MilpModel(estate)
    >>> _ = model.add(model.sold("car") == 0)
    >>> model.solve("rho").objective
    Fraction(6, 5)
    """

    _method = "milp"
