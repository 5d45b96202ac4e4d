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
ROUNDING_ERROR = Fraction(1, 10**14)
"""How far sums of floats may be off, relative to the size of all their terms."""
_LARGEST = 10**18


class Expression(NamedTuple):
    """A linear expression in exact numbers, with a coefficient for each variable in it."""

    coefficients: Mapping[Any, Fraction]
    constant: Fraction

    @classmethod
    def read(cls, coefficients: Mapping[Any, float | Exact], constant: float | Exact) -> "Expression":
        """A float means the simple fraction that it was rounded from, if there is one.

        So `0.1 * 3` is 3/10, and beside factors of that size, `0.1 + 0.2 - 0.3` is 0.
        """
        numbers = [*coefficients.values(), constant]
        if too_large := [number for number in numbers if not -_LARGEST <= number <= _LARGEST]:
            raise InputError(f"an expression has the number {too_large[0]}; the limit is 10^18 in size")
        error = ROUNDING_ERROR * sum(abs(Fraction(number)) for number in numbers)

        def exact(number: float | Exact) -> Fraction:
            simple = Fraction(number).limit_denominator(_MOST_DENOMINATOR)
            return simple if abs(simple - Fraction(number)) <= error else Fraction(number)

        factors = {key: exact(factor) for key, factor in coefficients.items()}
        return cls({key: factor for key, factor in factors.items() if factor}, exact(constant))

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

    def multiple(self, expression: Any, factor: int) -> Any:
        """A new object, even for the factor 1: in both libraries, `+=` changes an expression in place."""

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
