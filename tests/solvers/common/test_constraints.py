"""Limits on the welfares, in whole numbers."""

import random
from fractions import Fraction

from awns_opt.solvers.common.constraints import rho_at_most


def test_a_ratio_cap_keeps_its_exact_meaning_in_small_coefficients():
    rng = random.Random(1)
    for _ in range(300):
        max_standing = rng.randint(1, 25)
        spread = Fraction(rng.randint(0, 19), 20) + rng.choice([0, 1]) * Fraction(
            rng.randint(1, 10**20), 10**22
        )
        rho = 1 / (1 - spread)
        cap = rho_at_most(rho, max_standing)
        assert 0 <= cap.first == cap.second <= max_standing
        for better in range(1, max_standing + 1):
            for worse in range(1, better + 1):
                assert (cap.first * (better + worse) + cap.worse * worse <= 0) == (better <= rho * worse)
