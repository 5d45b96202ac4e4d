"""Putting numbers on whole steps of a common unit, within the span that the solvers can hold."""

import math
from collections.abc import Sequence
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


def value_steps(columns: Columns, round_to: Exact | None) -> Steps:
    if round_to is not None:
        columns = _rounded(columns, Fraction(round_to), up=False)
    return _exact(columns) or _coarsened(columns, "values and prices", round_to, up=False)


def cost_steps(costs: Sequence[Exact], round_to: Exact | None) -> Steps:
    """Costs have a unit of their own, so `round_to` touches them only if they do not fit."""
    if steps := _exact([costs]):
        return steps
    columns = [costs] if round_to is None else _rounded([costs], Fraction(round_to), up=True)
    return _exact(columns) or _coarsened(columns, "costs", round_to, up=True)


def _exact(columns: Columns) -> Steps | None:
    """The columns on their own steps, or None if they span too many."""
    distinct = {number for column in columns for number in column}
    largest = max(distinct)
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
        tuple(number.numerator // divisor * (denominator // number.denominator) for number in column)
        for column in columns
    )
    span = sum(map(max, zip(*whole, strict=True)))
    return Steps(Fraction(divisor, denominator), whole) if span <= MAX_STEPS else None


def _rounded(columns: Columns, step: Fraction, *, up: bool) -> Columns:
    rounding = math.ceil if up else round
    return [[rounding(number / step) * step for number in column] for column in columns]


def _coarsened(columns: Columns, what: str, round_to: Exact | None, *, up: bool) -> Steps:
    step, rounded = _finest_power_of_ten(columns, up=up)
    changes_whole_number = any(
        before.denominator == 1 and before != after
        for old, new in zip(columns, rounded, strict=True)
        for before, after in zip(old, new, strict=True)
    )
    steps = _exact(rounded)
    if steps is None or changes_whole_number or round_to is not None:
        raise InputError(
            f"the {what} span more than {MAX_STEPS:,} steps of their common divisor; "
            f"round them with --round STEP (round_to in Python), for example --round {plain(step)}"
        )
    warn(
        f"the {what} span more than {MAX_STEPS:,} steps of their common divisor, "
        f"so they were rounded {'up ' if up else ''}to multiples of {plain(step)}"
    )
    return steps


def _finest_power_of_ten(columns: Columns, *, up: bool) -> tuple[Fraction, Columns]:
    peaks = [max(row) for row in zip(*columns, strict=True)]
    largest = max(peaks)
    magnitude = math.log10(largest.numerator) - math.log10(largest.denominator)
    magnitude += math.log10(math.fsum(peak / largest for peak in peaks) / MAX_STEPS)
    step = Fraction(10) ** math.floor(magnitude)
    while sum(_rounded([peaks], step, up=up)[0]) > MAX_STEPS * step:
        step *= 10
    return step, _rounded(columns, step, up=up)
