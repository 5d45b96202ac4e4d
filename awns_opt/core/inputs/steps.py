"""Putting numbers on whole steps of a common unit, within the span that the solvers can hold."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from awns_opt.core.errors import InputError, warn
from awns_opt.core.numbers import Exact, plain

MAX_STEPS = 10**9
"""The product of two such sums still fits a 64-bit integer."""

Columns = Sequence[Sequence[Exact]]


@dataclass(frozen=True)
class Steps:
    """Columns of numbers as whole multiples of their greatest common divisor."""

    unit: Fraction
    columns: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Weighting:
    """Each column is divided by its rate, and each of its steps counts as many times as its weight.

    The last `money_rows` are money at hand, which is rounded down so that no plan pays what is not there.
    """

    rates: tuple[Exact, ...] = (1,)
    weights: tuple[int, ...] = (1,)
    money_rows: int = 0

    @property
    def factors(self) -> list[Exact]:
        """For numbers that are all whole: the most steps that 1 can count for, in each column."""
        finest = math.lcm(*(rate.numerator for rate in self.rates))
        return [weight * finest // rate for weight, rate in zip(self.weights, self.rates, strict=True)]


def value_steps(columns: Columns, round_to: Exact | None, weighting: Weighting) -> Steps:
    if round_to is not None:
        columns = _rounded(columns, Fraction(round_to), weighting, up=False)
    return _exact(columns, weighting) or _coarsened(
        columns, weighting, "values and prices", round_to, up=False
    )


def cost_steps(costs: Sequence[Exact], round_to: Exact | None) -> Steps:
    """Costs have a unit of their own, so `round_to` touches them only if they do not fit."""
    if steps := _exact([costs], Weighting()):
        return steps
    columns = [costs] if round_to is None else _rounded([costs], Fraction(round_to), Weighting(), up=True)
    return _exact(columns, Weighting()) or _coarsened(columns, Weighting(), "costs", round_to, up=True)


def _exact(columns: Columns, weighting: Weighting) -> Steps | None:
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
            if largest * denominator > MAX_STEPS * divisor:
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
    fits = at_most <= MAX_STEPS or sum(_peaks(whole, weighting.weights)) <= MAX_STEPS
    return Steps(Fraction(divisor, denominator), whole) if fits else None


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
    columns: Columns, weighting: Weighting, what: str, round_to: Exact | None, *, up: bool
) -> Steps:
    step, rounded = _finest_power_of_ten(columns, weighting, up=up)
    changes_whole_number = any(
        before.denominator == 1 and before != after
        for old, new in zip(columns, rounded, strict=True)
        for before, after in zip(old, new, strict=True)
    )
    trouble = f"the {what} span more than {MAX_STEPS:,} steps of their common divisor"
    if max(weighting.factors) > 1:
        trouble += ", once weighted by the entitlements and money rates"
    if not any(map(any, rounded)):
        raise InputError(f"{trouble}; give the entitlements and rates fewer digits, as in 1:2")
    steps = _exact(rounded, weighting)
    if steps is None or changes_whole_number or round_to is not None:
        raise InputError(
            f"{trouble}; round them with --round STEP (round_to in Python), for example --round {plain(step)}"
        )
    warn(f"{trouble}, so they were rounded {'up ' if up else ''}to multiples of {plain(step)}")
    return steps


def _finest_power_of_ten(columns: Columns, weighting: Weighting, *, up: bool) -> tuple[Fraction, Columns]:
    factors = weighting.factors
    peaks = [*_peaks(columns, factors)]
    largest = max(peaks)
    magnitude = math.log10(largest.numerator) - math.log10(largest.denominator)
    magnitude += math.log10(math.fsum(peak / largest for peak in peaks) / MAX_STEPS)
    step = Fraction(10) ** math.floor(magnitude)
    while sum(_peaks(rounded := _rounded(columns, step, weighting, up=up), factors)) > MAX_STEPS * step:
        step *= 10
    return step, rounded
