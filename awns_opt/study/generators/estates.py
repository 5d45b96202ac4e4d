"""Estates as a mediator meets them: in cents, with some values agreed and with uneven shares."""

import math
from collections.abc import Callable

import numpy as np

from awns_opt.study.generators.disputes import Arguments, Floats, Ints

_MEDIAN_CENTS = 100_000
_ROUND_FIGURE = 5_000
_AGREED_SHARES = (0.1, 0.5, 0.9)
_PRICE_SHARES = (0, 0.5, 0.8, 1)
_ENTITLEMENTS = ((57, 43), (60, 40), (55, 45), (2, 1))


def _estate(rng: np.random.Generator, items: int) -> Arguments:
    worth = _MEDIAN_CENTS * rng.lognormal(sigma=1.2, size=items)
    is_nearly_round = rng.random() < 0.5

    def in_cents(amounts: Floats) -> Ints:
        if is_nearly_round:
            return np.ceil(amounts / _ROUND_FIGURE).astype(np.int64) * _ROUND_FIGURE + rng.integers(
                0, 100, items
            )
        return np.ceil(amounts).astype(np.int64)

    is_agreed = rng.random(items) < rng.choice(_AGREED_SHARES)
    agreed = in_cents(worth)
    u1, u2 = (np.where(is_agreed, agreed, in_cents(worth * rng.uniform(0.7, 1.3, items))) for _ in range(2))
    price_share = rng.choice(_PRICE_SHARES)
    prices = agreed if price_share == 1 else in_cents(price_share * worth) * (price_share > 0)
    return {
        "u1": u1,
        "u2": u2,
        "prices": prices,
        "costs": [1] * items,
        "budget": rng.choice([3, 3 * items // 10, math.inf]),
        "entitlements": tuple(rng.choice(_ENTITLEMENTS).tolist()),
    }


ESTATE_DRAWS: dict[str, Callable[[np.random.Generator, int], Arguments]] = {"estate": _estate}
