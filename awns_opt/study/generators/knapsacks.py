"""David Pisinger's classes of knapsacks, from "Where are the hard knapsack problems?", as disputes.

An unsellable item puts agent 1 ahead by more than all sales can make up, so the least d is a knapsack.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from awns_opt.study.generators.disputes import Arguments, Ints

R = 10_000
"""The largest weight, but for the classes inverse and spanner."""

Draw = Callable[[np.random.Generator, Ints], tuple[Ints, Ints]]
"""From uniform numbers up to R, the profits and the weights."""


def _spanner(rng: np.random.Generator, uniform: Ints) -> tuple[Ints, Ints]:
    weights = rng.integers(1, R + 1, 2)
    kinds, multiples = uniform % 2, rng.integers(1, 11, len(uniform))
    profits, weights = (-(-each // 5)[kinds] * multiples for each in (weights + R // 10, weights))
    return profits, weights


CLASSES: dict[str, Draw] = {
    "uncorrelated": lambda rng, w: (rng.integers(1, R + 1, len(w)), w),
    "weak": lambda rng, w: (np.maximum(w + rng.integers(-R // 10, R // 10 + 1, len(w)), 1), w),
    "strong": lambda _, w: (w + R // 10, w),
    "inverse": lambda _, p: (p, p + R // 10),
    "almost-strong": lambda rng, w: (w + R // 10 + rng.integers(-R // 500, R // 500 + 1, len(w)), w),
    "subset-sum": lambda _, w: (w, w),
    "spanner": _spanner,
    "mstr": lambda _, w: (w + np.where(w % 6 == 0, 3, 2) * R // 10, w),
    "pceil": lambda _, w: (3 * -(-w // 3), w),
    "circle": lambda _, w: ((2 / 3 * np.sqrt(4 * R**2 - (w - 2 * R) ** 2)).astype(np.int64), w),
}


def _dispute(draw: Draw, valued: bool, rng: np.random.Generator, items: int) -> Arguments:
    """With values, each item is agent 2's, and its price is that agent's value and the profit."""
    profits, weights = draw(rng, rng.integers(1, R + 1, items - 1))
    budget = int(weights.sum() * rng.uniform(0.3, 0.7))
    u1, u2 = np.sort(rng.integers(1, R // 10 + 1, (2, items - 1)), axis=0) * valued
    large = int((u2 + profits).sum()) + 1
    return {
        "u1": [*u1, large],
        "u2": [*u2, large - 1],
        "prices": [*(u2 + profits), 0],
        "costs": [*weights, math.inf],
        "budget": budget,
    }


KNAPSACK_DRAWS: dict[str, Callable[[np.random.Generator, int], Arguments]] = {
    name + ("-valued" if valued else ""): partial(_dispute, draw, valued)
    for valued in (False, True)
    for name, draw in CLASSES.items()
}
