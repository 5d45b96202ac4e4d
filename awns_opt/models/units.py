"""The unit in which a model's expressions count."""

from fractions import Fraction


class Unit(Fraction):
    """A `Fraction` that refuses to be cut down to a whole number.

    OR-Tools calls `int` on a factor, so that `expression * Fraction(1, 2)` is silently 0. If that fails, it
    takes the factor as a float, which is right in an objective and is refused in a constraint.
    """

    __slots__ = ()

    def __int__(self) -> int:  # type: ignore[override]
        if self.denominator != 1:
            raise TypeError(f"the unit {self} is not a whole number")
        return self.numerator

    def __repr__(self) -> str:
        return repr(Fraction(self))
