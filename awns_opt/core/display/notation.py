"""Writing amounts: money with separators and to its last digit, and points as they are."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from awns_opt.core.numbers import Extended, brief

CENT = Fraction(1, 100)
MOST_POINTS = 1000
"""Amounts that add up to more are taken for money, even with no currency."""

_WHOLE_DIGITS = re.compile(r"(?<![\d.])\d{4,}")


@dataclass(frozen=True)
class Notation:
    """How one kind of amount is written.

    Money is rounded to multiples of `step`, and points, which have none, are not. With `has_cents`, even a
    whole amount is written with them. `about` goes before a figure that was rounded.
    """

    step: Fraction | None = None
    has_cents: bool = False
    currency: str = ""
    about: str = "~"

    @classmethod
    def for_money(
        cls, *, has_cents: bool, is_large: bool, currency: str = "", about: str = "~"
    ) -> "Notation":
        """Large sums that were given without cents get none. In a small one, half a dollar matters."""
        return cls(CENT if has_cents or not is_large else Fraction(1), has_cents, currency, about)

    def rounded(self, amount: Fraction) -> Fraction:
        """What `text` shows of money. Halves go away from 0, and nothing is rounded to 0."""
        if self.step is None:
            return amount
        size = math.floor(abs(amount) / self.step + Fraction(1, 2)) * self.step
        if not size and self.step > CENT:
            return Notation(CENT).rounded(amount)
        return (size if amount > 0 else -size) or amount

    def text(self, amount: Extended, *, exactly: bool = False) -> str:
        """With `exactly`, digits beyond the step are kept."""
        if self.step is None or isinstance(amount, float):
            return brief(amount).replace("~", self.about)
        return self._written(amount if exactly else self.rounded(amount), amount)

    def adding_up(self, amounts: Sequence[Fraction], total: Fraction | None = None) -> list[Fraction]:
        """The amounts rounded up or down, so that they add up to their rounded sum, or as near to `total`
        as they can.

        >>> [*map(str, Notation(Fraction(1)).adding_up([Fraction(21, 2), Fraction(21, 2)]))]
        ['11', '10']
        """
        if (step := self.step) is None:
            return list(amounts)
        steps = [math.floor(amount / step) for amount in amounts]
        if total is None:
            total = self.rounded(sum(amounts, Fraction(0)))
        missing = max(round(total / step) - sum(steps), 0)
        inexact = [place for place, amount in enumerate(amounts) if amount % step]
        for place in sorted(inexact, key=lambda place: -(amounts[place] % step))[:missing]:
            steps[place] += 1
        return [count * step for count in steps]

    def texts_adding_up(self, amounts: Sequence[Fraction]) -> list[str]:
        """The texts of `adding_up`."""
        if self.step is None:
            return [*map(self.text, amounts)]
        return [*map(self._written, self.adding_up(amounts), amounts)]

    def _written(self, shown: Fraction, amount: Fraction) -> str:
        cents = abs(shown) / CENT
        if cents.denominator > 1:
            digits = with_separators(brief(abs(shown)))
        else:
            whole, rest = divmod(cents.numerator, 100)
            digits = f"{whole:,}.{rest:02}" if rest or self.has_cents else f"{whole:,}"
        about = self.about if shown != amount or digits.startswith("~") else ""
        gap = " " if self.currency[-1:].isalpha() else ""
        return f"{about}{'-' * (shown < 0)}{self.currency}{gap}{digits.removeprefix('~')}"


def with_separators(figure: str) -> str:
    """
    >>> with_separators("~1234567.8901")
    '~1,234,567.8901'
    """
    return _WHOLE_DIGITS.sub(lambda digits: f"{int(digits[0]):,}", figure)


def amounts_text(amounts: Sequence[Fraction]) -> list[str]:
    """For a message about amounts of one kind, of which nothing else is known."""
    notation = Notation()
    if max(map(abs, amounts)) > MOST_POINTS:
        notation = Notation(CENT, has_cents=any(amount.denominator > 1 for amount in amounts))
    return [*map(notation.text, amounts)]
