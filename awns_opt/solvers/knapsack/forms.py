"""Weights on a plan's sums that are finer than whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints
from awns_opt.solvers.common.wide import FLOAT_DOUBT

FRACTION_BITS = 128
"""Weights come as Python integers in fixed point, with so many binary places."""


@dataclass(frozen=True)
class RoundedForm:
    """Weights for which `form @ sums` is a whole number of 64 bits, rounded towards a weaker bound.

    A narrow dispute leaves room for weights of 30 bits, so those are rounded down once, and have no
    `fractions`. A wide one may leave only 9 bits. There each product is rounded down instead.
    """

    whole: Ints
    fractions: Floats | None = None

    @classmethod
    def of(cls, weights: Sequence[int], *, is_wide: bool) -> "RoundedForm":
        """From weights in fixed point."""
        whole = np.array([weight >> FRACTION_BITS for weight in weights], dtype=np.int64)
        one = 1 << FRACTION_BITS
        return cls(whole, np.array([weight % one / one for weight in weights]) if is_wide else None)

    def __matmul__(self, sums: Ints) -> Ints:
        products: Ints = self.whole @ sums
        if self.fractions is None:
            return products
        rest = self.fractions @ sums - FLOAT_DOUBT * (self.fractions @ np.abs(sums))
        rounded: Ints = products + np.floor(rest).astype(np.int64)
        return rounded

    @property
    def sizes(self) -> Floats:
        """About how large each weight is."""
        sizes: Floats = np.abs(self.whole + (0.0 if self.fractions is None else self.fractions))
        return sizes
