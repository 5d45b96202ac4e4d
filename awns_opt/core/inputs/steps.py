"""Putting numbers on whole steps of a common unit, within the span that the solvers can hold."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from awns_opt.core.errors import InputError, warn
from awns_opt.core.numbers import Exact, plain
from awns_opt.core.scales import MAX_STEPS, NARROW_STEPS

_FINEST_WIDE_STEP = Fraction(1, 1000)
"""What has to be rounded past `NARROW_STEPS` is rounded to this or more, which keeps any money exact."""
_LARGEST_WIDE_DENOMINATOR = 10**7
"""That of a hundredth of an amount in cents after tax. More digits come from floats, and mean nothing."""

Columns = Sequence[Sequence[Exact]]


class TooManyStepsError(InputError):
    """Whole numbers would have to be rounded. They would fit on multiples of `step`."""

    def __init__(self, trouble: str, step: Fraction) -> None:
        super().__init__(trouble, step)
        self.trouble, self.step = trouble, step

    def __str__(self) -> str:
        example = f"for example --round {plain(self.step)}"
        return f"{self.trouble}; round them with --round STEP (round_to in Python), {example}"


@dataclass(frozen=True)
class Steps:
    """Columns of numbers as whole multiples of their greatest common divisor.

    `span` is the sum of each row's largest number once weighted, or `NARROW_STEPS` if that is more.
    """

    unit: Fraction
    columns: tuple[tuple[int, ...], ...]
    span: int


@dataclass(frozen=True)
class Weighting:
    """Each column is divided by its rate, and each of its steps counts as many times as its weight.

    The last `money_rows` are money at hand, which is rounded down so that no plan pays what is not there.
    The last column was given in money, and divided by `point_value`.
    """

    rates: tuple[Exact, ...] = (1,)
    weights: tuple[int, ...] = (1,)
    money_rows: int = 0
    point_value: Exact = 1

    @property
    def factors(self) -> list[Exact]:
        """For numbers that are all whole: the most steps that 1 can count for, in each column."""
        finest = math.lcm(*(rate.numerator for rate in self.rates))
        return [weight * finest // rate for weight, rate in zip(self.weights, self.rates, strict=True)]


def value_steps(columns: Columns, round_to: Exact | None, weighting: Weighting, most_steps: int) -> Steps:
    if round_to is not None:
        columns = _rounded(columns, Fraction(round_to), weighting, up=False)
    return _held(columns, weighting, most_steps) or _coarsened(
        columns, weighting, most_steps, "values and prices", round_to, up=False
    )


def cost_steps(costs: Sequence[Exact], round_to: Exact | None, most_steps: int) -> Steps:
    """Costs have a unit of their own, so `round_to` touches them only if they are not narrow."""
    columns: Columns = [costs]
    if round_to is not None and not _exact(columns, Weighting(), NARROW_STEPS):
        columns = _rounded(columns, Fraction(round_to), Weighting(), up=True)
    return _held(columns, Weighting(), most_steps) or _coarsened(
        columns, Weighting(), most_steps, "costs", round_to, up=True
    )


def step_for_costs(costs: Sequence[Exact], most_steps: int) -> Fraction:
    """A `round_to` under which the costs are held, or 0 if they need none."""
    if _held([costs], Weighting(), most_steps):
        return Fraction(0)
    return min(step for step, _ in _roundings([costs], Weighting(), most_steps, up=True))


def _held(columns: Columns, weighting: Weighting, most_steps: int) -> Steps | None:
    """The columns on their own steps, or None if they must be rounded first."""
    steps = _exact(columns, weighting, most_steps)
    if steps and steps.span > NARROW_STEPS and not _have_few_decimals(columns, weighting):
        return None
    return steps


def _have_few_decimals(columns: Columns, weighting: Weighting) -> bool:
    def are_short(numbers: Iterable[Exact]) -> bool:
        return all(number.denominator <= _LARGEST_WIDE_DENOMINATOR for number in numbers)

    *values, last = columns
    as_given = (number * weighting.point_value for number in last)
    return all(map(are_short, values)) and (are_short(last) or are_short(as_given))


def _exact(columns: Columns, weighting: Weighting, most_steps: int) -> Steps | None:
    """The columns on their own steps, or None if they span too many."""
    columns = [
        column if rate == 1 else [Fraction(number) / rate for number in column]
        for column, rate in zip(columns, weighting.rates, strict=True)
    ]
    distinct = set[Exact]().union(*columns)
    largest = max(max(distinct), -min(distinct))
    divisor, denominator = 0, 1
    for number in distinct:
        divisor = math.gcd(divisor, number.numerator)
        if denominator % number.denominator:
            denominator = math.lcm(denominator, number.denominator)
            # Leave early: the common denominator of many fractions can be enormous.
            if largest * denominator > most_steps * divisor:
                return None
    divisor = divisor or 1
    whole = tuple(
        tuple(
            map(int, column)
            if divisor == denominator == 1
            else (number.numerator // divisor * (denominator // number.denominator) for number in column)
        )
        for column in columns
    )
    at_most = sum(
        weight * sum(map(abs, column)) for column, weight in zip(whole, weighting.weights, strict=True)
    )
    span = NARROW_STEPS
    if at_most > NARROW_STEPS:
        span = max(span, int(sum(_peaks(whole, weighting.weights))))
    return Steps(Fraction(divisor, denominator), whole, span) if span <= most_steps else None


def _peaks(columns: Columns, factors: Sequence[Exact]) -> Iterator[Exact]:
    """The largest size in each row, after weighting."""
    sizes = [
        column if factor == 1 and min(column) >= 0 else [factor * max(number, -number) for number in column]
        for column, factor in zip(columns, factors, strict=True)
    ]
    return map(max, zip(*sizes, strict=True))


def _rounded(columns: Columns, step: Fraction, weighting: Weighting, *, up: bool) -> Columns:
    rounding = math.ceil if up else round
    items = len(columns[0]) - weighting.money_rows
    return [
        [(rounding if row < items else math.floor)(number / step) * step for row, number in enumerate(column)]
        for column in columns
    ]


def _coarsened(
    columns: Columns, weighting: Weighting, most_steps: int, what: str, round_to: Exact | None, *, up: bool
) -> Steps:
    """Rounded with a warning, unless that would change a whole number or `round_to` was given."""
    limit = most_steps if _have_few_decimals(columns, weighting) else NARROW_STEPS
    trouble = f"the {what} span more than {limit:,} steps of their common divisor"
    if max(weighting.factors) > 1:
        trouble += ", once weighted by the entitlements and money rates"
    tried = []
    for step, rounded in _roundings(columns, weighting, most_steps, up=up):
        if not any(map(any, rounded)):
            continue
        tried.append(step)
        changes_whole_number = any(
            before.denominator == 1 and before != after
            for old, new in zip(columns, rounded, strict=True)
            for before, after in zip(old, new, strict=True)
        )
        if round_to is None and not changes_whole_number and (steps := _held(rounded, weighting, most_steps)):
            warn(f"{trouble}, so they were rounded {'up ' if up else ''}to multiples of {plain(step)}")
            return steps
    if not tried:
        raise InputError(f"{trouble}; give the entitlements and rates fewer digits, as in 1:2")
    raise TooManyStepsError(trouble, min(tried))


def _roundings(
    columns: Columns, weighting: Weighting, most_steps: int, *, up: bool
) -> Iterator[tuple[Fraction, Columns]]:
    """To the finest power of ten that makes the columns narrow, and then to the finest that is held."""
    yield _finest_power_of_ten(columns, weighting, NARROW_STEPS, Fraction(0), up=up)
    if most_steps == MAX_STEPS:
        yield _finest_power_of_ten(columns, weighting, MAX_STEPS, _FINEST_WIDE_STEP, up=up)


def _finest_power_of_ten(
    columns: Columns, weighting: Weighting, most_steps: int, finest: Fraction, *, up: bool
) -> tuple[Fraction, Columns]:
    factors = weighting.factors
    peaks = [*_peaks(columns, factors)]
    largest = max(peaks)
    magnitude = math.log10(largest.numerator) - math.log10(largest.denominator)
    magnitude += math.log10(math.fsum(peak / largest for peak in peaks) / most_steps)
    step = max(Fraction(10) ** math.floor(magnitude), finest)
    while sum(_peaks(rounded := _rounded(columns, step, weighting, up=up), factors)) > most_steps * step:
        step *= 10
    return step, rounded
