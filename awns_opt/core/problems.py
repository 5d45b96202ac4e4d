"""The six problems: which plans qualify, and how they rank."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import Any, Literal, TypeAlias, cast, get_args

from awns_opt.core.errors import InputError, require_choice, require_flag
from awns_opt.core.instance import Instance, terms_of
from awns_opt.core.nash import geometric_mean, printable_product, product
from awns_opt.core.numbers import Exact, Number, Pair, brief, plain, read_number, read_pair, show, stored
from awns_opt.core.plan import Plan, is_cut

Problem: TypeAlias = Literal["d", "rho", "d-c", "rho-c", "nash", "maximin"]
"""What to optimise."""
UncappedProblem: TypeAlias = Literal["d", "rho", "nash", "maximin"]
"""The problems that seek the fairest plan within a budget, and not the cheapest one that is fair enough."""
ApproximatedProblem: TypeAlias = Literal["rho", "nash", "maximin"]
"""The problems that our variant of the FPTAS takes."""
Family: TypeAlias = Literal["aw", "cut", "any"]
"""Which plans to choose from: those that the procedure makes, all cuts, or all partitions."""

PROBLEMS: tuple[Problem, ...] = get_args(Problem)
UNCAPPED_PROBLEMS: tuple[UncappedProblem, ...] = get_args(UncappedProblem)
APPROXIMATED_PROBLEMS: tuple[ApproximatedProblem, ...] = get_args(ApproximatedProblem)
PLAN_FAMILIES: tuple[Family, ...] = get_args(Family)


class Criterion(Enum):
    """A number that plans are ranked by. Each follows from a plan's two standings, total welfare and cost."""

    D = "d"
    RHO = "rho"
    NASH = "Nash welfare"
    TOTAL = "total welfare"
    COST = "cost"
    WORSE_OFF = "welfare of the worse-off"
    BETTER_OFF = "welfare of the better-off"
    FIRST = "welfare of agent 1"
    SECOND = "welfare of agent 2"

    @property
    def sign(self) -> int:
        """1 if less is better, -1 if more is."""
        return 1 if self in (Criterion.D, Criterion.RHO, Criterion.COST) else -1

    def measure(
        self, first: Exact, second: Exact, total: Exact, cost: Exact, powers: tuple[int, int]
    ) -> Exact:
        match self:
            case Criterion.D:
                return max(first, second) - min(first, second)
            case Criterion.RHO:
                return Fraction(max(first, second), min(first, second))
            case Criterion.NASH:
                return product(first, second, powers)
            case Criterion.TOTAL:
                return total
            case Criterion.COST:
                return cost
            case Criterion.WORSE_OFF:
                return min(first, second)
            case Criterion.BETTER_OFF:
                return max(first, second)
            case Criterion.FIRST:
                return first
            case Criterion.SECOND:
                return second

    def improved_by(self, value: Exact, epsilon: Fraction, powers: tuple[int, int]) -> Fraction:
        """The figure that is better by a factor 1 + epsilon.

        With unequal shares, that factor is on the geometric mean of the welfares, and not on their product.
        """
        degree = sum(powers) if self is Criterion.NASH and powers != (1, 1) else 1
        return value * (1 + epsilon) ** (-self.sign * degree)

    def is_within(self, value: Exact, bound: Exact, epsilon: Fraction, powers: tuple[int, int]) -> bool:
        """Whether `bound` is better than `value` by at most a factor 1 + epsilon."""
        return self.sign * (bound - self.improved_by(value, epsilon, powers)) >= 0

    def from_standings(self, measured: Exact, instance: Instance) -> Fraction:
        """The figure that users get. Nash welfare is a fixed multiple of the product of the standings."""
        if self is not Criterion.NASH:
            return Fraction(measured)
        terms = terms_of(instance)
        return printable_product(
            Fraction(measured * product(*terms.scaled_entitlements, terms.powers)), terms.powers
        )

    def label(self, instance: Instance) -> str:
        """Its name for people. With unequal shares, it is standings that are compared."""
        if terms_of(instance).powers == (1, 1):
            return self.value
        return (
            "weighted geometric mean of the welfares"
            if self is Criterion.NASH
            else self.value.replace("welfare of", "standing of")
        )

    def is_shown_as_mean(self, instance: Instance) -> bool:
        """With unequal shares the Nash product has too many digits to read, so people get its root."""
        return self is Criterion.NASH and terms_of(instance).powers != (1, 1)

    def for_people(self, value: Fraction, instance: Instance) -> Fraction:
        """The figure that goes with `label`."""
        return geometric_mean(value, terms_of(instance).powers) if self.is_shown_as_mean(instance) else value

    def shown(self, value: Fraction, instance: Instance) -> str:
        """That figure as text, exact unless it is marked as rounded."""
        return (
            f"~{plain(self.for_people(value, instance))}" if self.is_shown_as_mean(instance) else show(value)
        )


RANKINGS = {
    "d": (Criterion.D, Criterion.TOTAL, Criterion.COST),
    "rho": (Criterion.RHO, Criterion.TOTAL, Criterion.COST),
    "d-c": (Criterion.COST, Criterion.D, Criterion.TOTAL),
    "rho-c": (Criterion.COST, Criterion.RHO, Criterion.TOTAL),
    "nash": (Criterion.NASH, Criterion.D, Criterion.COST),
    "maximin": (Criterion.WORSE_OFF, Criterion.BETTER_OFF, Criterion.COST),
}
RIVALS_OF_RHO = {"nash": "Nash welfare", "maximin": "Maximin"}
"""The problems that a study sets against rho, with their titles."""
MEASURE_OF: dict[str, str] = {problem: "cost" if problem.endswith("-c") else problem for problem in PROBLEMS}
"""What each problem optimises, by its name in a study's summary."""


def measures_of(problems: Iterable[str]) -> list[str]:
    """What a study of these problems draws against the budget: the paper's two measures, and their own."""
    return [*dict.fromkeys(["rho", "d", *map(MEASURE_OF.__getitem__, problems)])]


@dataclass(frozen=True)
class Goal:
    """A problem with every option that defines it, except the budget. `solve` describes the options.

    Its fields are public, and its methods are for the package's own use.

    Attributes
    ----------
    problem : Problem
        What is optimised.
    plans : Family
        The family of plans that is searched.
    max_d : Fraction or None
        The largest d allowed, for `"d-c"`.
    max_rho : Fraction or None
        The largest rho allowed, for `"rho-c"`.
    envy_free : bool
        Whether only envy-free plans qualify.
    pareto_optimal : bool
        Whether only undominated plans qualify.
    at_least : tuple[Fraction, Fraction] or None
        The least welfare that each agent accepts.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> solve(Instance([6, 4], [5, 5]), "d-c", max_d=1).goal.max_d
    Fraction(1, 1)
    """

    problem: Problem
    plans: Family = "aw"
    max_d: Fraction | None = None
    max_rho: Fraction | None = None
    envy_free: bool = False
    pareto_optimal: bool = False
    at_least: Pair | None = None

    @classmethod
    def read(
        cls,
        problem: str,
        plans: str,
        max_d: Number | None,
        max_rho: Number | None,
        envy_free: bool,
        pareto_optimal: bool = False,
        at_least: Iterable[Number] | None = None,
    ) -> "Goal":
        """Validate a user's options."""
        require_choice(problem, PROBLEMS, "problem")
        require_choice(plans, PLAN_FAMILIES, "family of plans")
        require_flag(envy_free, "envy_free")
        d_cap = _cap(max_d, "max_d", "d-c", problem)
        rho_cap = _cap(max_rho, "max_rho", "rho-c", problem)
        if rho_cap is not None and rho_cap < 1:
            raise InputError(f"max_rho (--max-rho) is {brief(rho_cap)}, but rho is never below 1")
        require_flag(pareto_optimal, "pareto_optimal")
        if pareto_optimal and problem not in UNCAPPED_PROBLEMS:
            raise InputError(
                f"pareto_optimal (--pareto-optimal) does not go with {problem}, which seeks the least cost; "
                f"use it with {problem[:-2]} and a budget"
            )
        return cls(
            problem=cast(Problem, problem),
            plans=cast(Family, plans),
            max_d=d_cap,
            max_rho=rho_cap,
            envy_free=bool(envy_free),
            pareto_optimal=bool(pareto_optimal),
            at_least=None if at_least is None else read_pair(at_least, "at_least (--at-least)"),
        )

    @property
    def uncapped_problem(self) -> UncappedProblem:
        """`d` for `d-c`, `rho` for `rho-c`, and otherwise the problem itself."""
        return cast(UncappedProblem, self.problem.removesuffix("-c"))

    @property
    def criteria(self) -> tuple[Criterion, Criterion, Criterion]:
        return RANKINGS[self.problem]

    def rank(self, plan: Plan) -> tuple[Fraction, ...]:
        """The three numbers of a feasible plan, all as positive quantities."""
        figures = *plan.standing, plan.total, Fraction(plan.cost), terms_of(plan.instance).powers
        return tuple(
            criterion.from_standings(criterion.measure(*figures), plan.instance)
            for criterion in self.criteria
        )

    def key(self, plan: Plan) -> tuple[Fraction, ...]:
        """Sorts better plans first."""
        return tuple(c.sign * number for c, number in zip(self.criteria, self.rank(plan), strict=True))

    def objection(self, plan: Plan) -> str | None:
        """Why the plan does not qualify, or None. Whether it is dominated takes a solve, and is not asked."""
        if objection := plan.flaw or self.outside_family(plan):
            return objection
        if self.max_d is not None and plan.d > self.max_d:
            return "its d is above max_d"
        if self.max_rho is not None and plan.rho > self.max_rho:
            return "its rho is above max_rho"
        if self.at_least and (plan.welfare[0] < self.at_least[0] or plan.welfare[1] < self.at_least[1]):
            return "a welfare is below at_least"
        return None

    def outside_family(self, plan: Plan) -> str | None:
        if self.plans == "aw" and not plan.aw_derived:
            return "it is not what the procedure makes for its sold set"
        if self.plans == "cut" and not is_cut(plan):
            return "it is not a cut"
        if self.envy_free and not plan.envy_free:
            return "it is not envy-free"
        return None

    def to_dict(self) -> dict[str, Any]:
        return {
            "problem": self.problem,
            "plans": self.plans,
            "max_d": stored(self.max_d),
            "max_rho": stored(self.max_rho),
            "envy_free": self.envy_free,
        } | self.newer_options

    @property
    def newer_options(self) -> dict[str, Any]:
        """Those in use that a reader of format 1 would pass over, and so misread the problem."""
        options = {
            "pareto_optimal": self.pareto_optimal,
            "at_least": self.at_least and [*map(stored, self.at_least)],
        }
        return {name: value for name, value in options.items() if value}


def _cap(value: Number | None, name: str, owner: str, problem: str) -> Fraction | None:
    label = f"{name} (--{name.replace('_', '-')})"
    if value is None:
        if problem == owner:
            raise InputError(f"the problem {owner} needs {label}")
        return None
    if problem != owner:
        raise InputError(f"{label} belongs to the problem {owner}, not to {problem}")
    return Fraction(read_number(value, label))
