"""Whole disputes of two agents, with prices, costs and a budget. See docs/study.md."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Arguments = dict[str, Any]


def apportioned(weights: Floats, total: int) -> Ints:
    """Whole numbers with the given total, in proportion to the weights, by largest remainder."""
    if not weights.any():
        weights = np.ones_like(weights)
    exact = weights / weights.sum() * total
    whole: Ints = np.floor(exact).astype(np.int64)
    whole[np.argsort(whole - exact, kind="stable")[: total - whole.sum()]] += 1
    return whole


def _values(
    rng: np.random.Generator, items: int, total: int, shape: float, agreement: float
) -> tuple[Ints, Ints]:
    common, own1, own2 = rng.gamma(shape, size=(3, items))
    first, second = (apportioned(agreement * common + (1 - agreement) * own, total) for own in (own1, own2))
    return first, second


def _points(rng: np.random.Generator, items: int) -> Arguments:
    u1, u2 = _values(rng, items, max(1000, 50 * items), 0.7, 0.6)
    costs = (u1 + u2 + 1) // 2
    return {"u1": u1, "u2": u2, "prices": np.minimum(u1, u2) // 2, "costs": costs, "budget": costs.sum() // 5}


def _house(rng: np.random.Generator, items: int) -> Arguments:
    u1, u2 = _values(rng, items - 1, 400_000, 1, 0.7)
    prices = (np.maximum(u1, u2) * rng.uniform(0.3, 1, items - 1)).astype(np.int64)
    costs = rng.integers(1, 1001, items - 1)
    return {
        "u1": [*u1, 600_000],
        "u2": [*u2, 600_000],
        "prices": [*prices, 0],
        "costs": [*costs, math.inf],
        "budget": costs.sum() // 10,
    }


def _no_revenue(rng: np.random.Generator, items: int) -> Arguments:
    u1, u2 = _values(rng, items, 10**8, 2, 0.5)
    costs = rng.integers(1, 101, items)
    return {"u1": u1, "u2": u2, "prices": [0] * items, "costs": costs, "budget": costs.sum() // 3}


def _ties(rng: np.random.Generator, items: int) -> Arguments:
    u1, u2 = _values(rng, items, int(rng.integers(6, 21)), 0.7, 0.5)
    return {
        "u1": u1,
        "u2": u2,
        "prices": rng.integers(0, np.maximum(u1, u2) + 1) * rng.integers(0, 2, items),
        "costs": rng.choice([0, 1, 1, 2, math.inf], items),
        "budget": rng.choice([0, 1, 2, 3, math.inf]),
    }


def _partition(rng: np.random.Generator, items: int) -> Arguments:
    numbers = rng.integers(1, 31, items - 2)
    numbers[0] += numbers.sum() % 2
    half = int(numbers.sum()) // 2
    large = max(1000, 100 * half)
    return {
        "u1": [0] * len(numbers) + [large + 1, large + half],
        "u2": [*numbers, large, large + 1 - half],
        "prices": [0] * items,
        "costs": [*numbers, math.inf, math.inf],
        "budget": half,
    }


DISPUTE_DRAWS: dict[str, Callable[[np.random.Generator, int], Arguments]] = {
    "points": _points,
    "house": _house,
    "no-revenue": _no_revenue,
    "ties": _ties,
    "partition": _partition,
}
FEWEST_ITEMS = {"house": 2, "partition": 3}
