"""Nash welfare, weighted by the entitlements: exact for ranking, and as a mean for people."""

import math
from decimal import Decimal
from fractions import Fraction

from awns_opt.core.numbers import Exact, Pair

_DIGITS_OF_A_MEAN = 8
_TOO_CLOSE_FOR_LOGARITHMS = Fraction(1, 10**4)


class LongFraction(Fraction):
    """One that can be printed although it has more digits than Python will turn into text."""

    __slots__ = ()

    def __str__(self) -> str:
        top, bottom = Decimal(self.numerator), Decimal(self.denominator)
        return f"{top:f}" if bottom == 1 else f"{top:f}/{bottom:f}"

    def __repr__(self) -> str:
        return f"Fraction({Decimal(self.numerator):f}, {Decimal(self.denominator):f})"


def product(first: Exact, second: Exact, powers: tuple[int, int]) -> Exact:
    if powers == (1, 1):
        return first * second
    weighted: Exact = first ** powers[0] * second ** powers[1]
    return weighted


def printable_product(value: Fraction, powers: tuple[int, int]) -> Fraction:
    return value if powers == (1, 1) else LongFraction(value)


def geometric_mean(value: Fraction, powers: tuple[int, int]) -> Fraction:
    """Of the two welfares whose weighted product is `value`, to eight digits."""
    return _from_logarithm(_logarithm(value) / sum(powers)) if value > 0 else Fraction(0)


def mean_of(welfares: Pair, powers: tuple[int, int]) -> Fraction:
    """The same from two positive welfares, whose product may be too long to form."""
    return _from_logarithm(
        sum(power * _logarithm(each) for power, each in zip(powers, welfares, strict=True)) / sum(powers)
    )


def gain_in_mean(value: Fraction, larger: Fraction, powers: tuple[int, int]) -> Fraction:
    """About how much the geometric mean rises, as a part of itself, from one product to a larger one."""
    ratio, degree = Fraction(larger) / value, sum(powers)
    if ratio - 1 < _TOO_CLOSE_FOR_LOGARITHMS:
        return (ratio - 1) / degree
    return Fraction(math.expm1(_logarithm(ratio) / degree))


def _logarithm(value: Fraction) -> float:
    return math.log(value.numerator) - math.log(value.denominator)


def _from_logarithm(logarithm: float) -> Fraction:
    return Fraction(f"{Decimal(logarithm).exp():.{_DIGITS_OF_A_MEAN}g}")


def root(number: int, degree: int) -> int:
    """Rounded down."""
    if degree == 2 or number < 2:
        return math.isqrt(number)
    # Newton's steps fall towards the root, and from far above only by a factor 1 - 1 / degree each.
    guess = int(2 ** (math.log2(number) / degree) * (1 + 1e-9)) + 1
    while (lower := ((degree - 1) * guess + number // guess ** (degree - 1)) // degree) < guess:
        guess = lower
    return guess
