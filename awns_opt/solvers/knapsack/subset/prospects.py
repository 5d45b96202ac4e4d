"""A guess at which subsets are likeliest to end in a window at little cost. It decides only the speed.

Let each later choice be made by chance, a dear one less often. The sum of their steps is then about normal,
and a subset's prospects are the density of that sum where it would reach the window.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from awns_opt.solvers.common.line import Floats, Ints

_NEWTON_STEPS = 12
_NOISE_LEVELS, _SCRAMBLER = 1 << 20, 648_055
_THRIFTS = 2.0 ** np.arange(16, -2, -1)


@dataclass(frozen=True)
class Prospects:
    """A choice's chance is in proportion to `exp(-thrift * cost - tilt * step)`.

    `means` and `variances` are those of each position's step. The tilt makes the means add up
    to the `middle` of the window.
    """

    middle: float
    thrift: float
    tilt: float
    means: Floats
    variances: Floats

    @classmethod
    def of(cls, steps: Ints, costs: Floats, ends: tuple[int, int], spare_bits: int) -> "Prospects":
        """The most thrift that leaves `2^spare_bits` times the subsets that it takes to expect a hit.

        The arrays are by choice and position.
        """
        low, high = ends
        middle = (low + high) / 2
        # The first axis tries each thrift, and Newton's method finds its tilt.
        tilts = np.zeros(len(_THRIFTS))
        first_stride = 2 / max(float(np.abs(steps).mean()), 1)
        for _ in range(_NEWTON_STEPS):
            exponents = -_THRIFTS[:, None, None] * costs - tilts[:, None, None] * steps
            chances = np.exp(exponents - exponents.max(axis=1, keepdims=True))
            chances /= chances.sum(axis=1, keepdims=True)
            means = (chances * steps).sum(axis=1)
            variances = (chances * (steps - means[:, None]) ** 2).sum(axis=1)
            misses, spreads = means.sum(axis=1) - middle, variances.sum(axis=1) + 1
            stride = first_stride + np.abs(tilts) / 2
            tilts += (misses / spreads).clip(-stride, stride)
        bits = -(chances * np.log2(chances + 1e-300)).sum(axis=1)
        needed = np.log2(1 + np.sqrt(2 * math.pi * spreads) / (high - low + 1)) + misses**2 / spreads
        is_enough = bits.sum(axis=1) >= needed + spare_bits
        is_enough[-1] = True
        best = int(is_enough.argmax())
        return cls(middle, _THRIFTS[best], tilts[best], means[best], variances[best])

    @cached_property
    def _from_each_position(self) -> Floats:
        return np.array([self.means, self.variances])[:, ::-1].cumsum(axis=1)[:, ::-1]

    def scores(self, sums: Ints, costs: Floats, position: int) -> Floats:
        """Lower is better, for subsets of the choices before this position."""
        mean, variance = self._from_each_position[:, position]
        misses = sums + (mean - self.middle)
        scores: Floats = self.thrift * costs + misses * (self.tilt + misses / (2 * variance + 1))
        # Without some noise, all that are kept would soon have nearly the same sum.
        noise = ((sums + position) & (_NOISE_LEVELS - 1)) * _SCRAMBLER & (_NOISE_LEVELS - 1)
        return scores + noise / _NOISE_LEVELS
