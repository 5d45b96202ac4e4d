"""Limits on the welfares, in whole numbers."""

import random
from fractions import Fraction

from awns_opt.solvers.common.constraints import rho_at_most


def test_a_ratio_cap_keeps_its_exact_meaning_in_small_coefficients():
    rng = random.Random(1)
    for _ in range(300):
        span = rng.randint(1, 25)
        spread = Fraction(rng.randint(0, 19), 20) + rng.choice([0, 1]) * Fraction(
            rng.randint(1, 10**20), 10**22
        )
        rho = 1 / (1 - spread)
        row = rho_at_most(rho, span)
        assert 0 <= row.first == row.second <= span
        for better in range(1, span + 1):
            for worse in range(1, better + 1):
                assert (row.first * (better + worse) + row.worse * worse <= 0) == (better <= rho * worse)
