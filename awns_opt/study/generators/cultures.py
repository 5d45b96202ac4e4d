"""Statistical cultures: each draws a row of weights for every agent. See docs/study.md."""

from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np

from awns_opt.study.generators.disputes import Floats

Culture: TypeAlias = Literal[
    "uniform", "dirichlet", "euclidean", "attributes", "approval", "contention", "separation"
]
"""A way to draw the values of any number of agents."""

_DIMENSIONS = 2
_APPROVAL_RATE = 0.4
_RESAMPLING_RATE = 0.4


def _uniform(rng: np.random.Generator, agents: int, items: int) -> Floats:
    return rng.random((agents, items))


def _dirichlet(rng: np.random.Generator, agents: int, items: int) -> Floats:
    return rng.dirichlet(np.ones(items), agents)


def _euclidean(rng: np.random.Generator, agents: int, items: int) -> Floats:
    offsets = rng.random((agents, 1, _DIMENSIONS)) - rng.random((1, items, _DIMENSIONS))
    distances = np.linalg.norm(offsets, axis=2)
    closeness: Floats = distances.max(axis=1, keepdims=True) - distances
    return closeness


def _attributes(rng: np.random.Generator, agents: int, items: int) -> Floats:
    weights: Floats = (rng.random((agents, 1, _DIMENSIONS)) * rng.random((1, items, _DIMENSIONS))).sum(axis=2)
    return weights


def _approval(rng: np.random.Generator, agents: int, items: int) -> Floats:
    central = rng.permutation(items) < _APPROVAL_RATE * items
    resampled = rng.random((agents, items)) < _RESAMPLING_RATE
    approved = np.where(resampled, rng.random((agents, items)) < _APPROVAL_RATE, central)
    approved[np.arange(agents), rng.integers(items, size=agents)] |= ~approved.any(axis=1)
    return approved.astype(np.float64)


def _one_item_each(wanted: list[int], items: int) -> Floats:
    weights = np.zeros((len(wanted), items))
    weights[range(len(wanted)), wanted] = 1
    return weights


def _contention(rng: np.random.Generator, agents: int, items: int) -> Floats:
    return _one_item_each([int(rng.integers(items))] * agents, items)


def _separation(rng: np.random.Generator, agents: int, items: int) -> Floats:
    return _one_item_each(np.resize(rng.permutation(items), agents).tolist(), items)


CULTURE_DRAWS: dict[Culture, Callable[[np.random.Generator, int, int], Floats]] = {
    "uniform": _uniform,
    "dirichlet": _dirichlet,
    "euclidean": _euclidean,
    "attributes": _attributes,
    "approval": _approval,
    "contention": _contention,
    "separation": _separation,
}
