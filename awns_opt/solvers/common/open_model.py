"""A whole model that takes constraints and objectives which are not ours. See models/open.md."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from awns_opt.core.errors import InputError
from awns_opt.core.numbers import Exact
from awns_opt.solvers.common.line import Candidate, Ints
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.common.welfare_terms import WelfareTerms

Values = Mapping[Any, Exact]
"""The value of each variable in one solution, by its index in CP-SAT or its name in PuLP."""

_MOST_DENOMINATOR = 10**6
_ROUNDING_ERROR = 1e-14


def exact_coefficient(number: float | Exact) -> Fraction:
    """A float means the simple fraction that it was rounded from, if there is one: `0.1 * 3` is 3/10."""
    if not math.isfinite(number):
        raise InputError(f"an expression has the coefficient {number}")
    exact = Fraction(number)
    simple = exact.limit_denominator(_MOST_DENOMINATOR)
    return simple if math.isclose(simple, exact, rel_tol=_ROUNDING_ERROR) else exact


class Expression(NamedTuple):
    """A linear expression in exact numbers, with a coefficient for each variable in it."""

    coefficients: Mapping[Any, Fraction]
    constant: Fraction

    def at(self, values: Values) -> Fraction:
        return self.constant + sum(factor * values[key] for key, factor in self.coefficients.items())

    def times(self, factor: Exact) -> "Expression":
        scaled = {key: factor * coefficient for key, coefficient in self.coefficients.items()}
        return Expression(scaled, factor * self.constant)

    def plus(self, constant: Exact) -> "Expression":
        return self._replace(constant=self.constant + constant)

    @property
    def step(self) -> Fraction:
        """Where the variables are whole, any two values differ by a multiple of this."""
        return common_unit(*self.coefficients.values())


def common_unit(*numbers: Fraction) -> Fraction:
    """The largest fraction of which all these are whole multiples, or 1 if they are all 0."""
    numerator = math.gcd(*(number.numerator for number in numbers))
    return Fraction(numerator or 1, math.lcm(*(number.denominator for number in numbers)))


@dataclass
class Minimum:
    """What is known so far about the least value of an expression.

    No solution has a value below `bound`. `settled` says that the solver has finished: `best` is then within
    its tolerance of the least, or None if there is no solution.
    """

    expression: Expression
    best: Candidate | None = None
    value: Fraction | None = None
    bound: Fraction | float = -math.inf
    settled: bool = False

    def offer(self, plan: Candidate, values: Values) -> None:
        value = self.expression.at(values)
        if self.value is None or value < self.value:
            self.best = plan
            self.value = value


@dataclass
class Findings:
    """The values of all variables in the solution behind each plan that a solve has found.

    `distrust` says why the solver's word that nothing is better counts for nothing, if that is so.
    """

    values: dict[Candidate, Values] = field(default_factory=dict)
    distrust: str | None = None


class OpenModel(Protocol):
    """What the CP-SAT model and the MILP offer to `awns_opt.models`.

    The solutions of `native` are the qualifying plans of one problem that meet all that was added to it.
    `pot` and `cost` are expressions in steps.
    """

    native: Any
    welfares: WelfareTerms
    pot: Any
    cost: Any

    def fate(self, owner: int, item: int) -> Any:
        """An expression that is 1 if the item at this place on the line has this fate, and else 0."""

    def constant(self, is_one: bool) -> Any:
        """0 or 1, as an expression of the same kind."""

    def add(self, constraint: object) -> Any:
        """Add a constraint over this model's variables, and return what `native` does."""

    def hint(self, owners: Ints) -> None:
        """Have every later solve try these fates first."""

    def read(self, expression: object) -> Expression:
        """An expression over this model's variables."""

    def owners_from(self, solver: object) -> Ints:
        """The fates in a solution that was found by running a solver on `native`."""

    def solve(
        self, search_state: SearchState, minimum: Minimum | None, settings: Mapping[str, Any]
    ) -> Findings:
        """Find the minimum, or without one solve the search state's problem, until done or stopped."""
