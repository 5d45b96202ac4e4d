"""Many means at once, in each of which an instance counts once, however many values it gives."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from awns_opt.study.generators.disputes import Floats, Ints

Key = tuple[Any, ...]

_NORMAL_95 = 1.96


@dataclass
class _Running:
    count: int = 0
    mean: float = 0.0
    squares: float = 0.0
    largest: float = -math.inf

    def merge(self, count: int, mean: float, squares: float, largest: float) -> None:
        step, share = mean - self.mean, count / (self.count + count)
        self.squares += squares + step * step * self.count * share
        self.count, self.mean, self.largest = (
            self.count + count,
            self.mean + step * share,
            max(self.largest, largest),
        )

    def to_dict(self) -> dict[str, Any]:
        margin = (
            _NORMAL_95 * math.sqrt(self.squares / (self.count - 1) / self.count) if self.count > 1 else None
        )
        return {"mean": self.mean, "margin": margin, "max": self.largest, "instances": self.count}


class Means:
    def __init__(self) -> None:
        self._running: dict[Key, _Running] = {}

    def add(self, keys: Sequence[Key], key_of: Ints, instance_of: Ints, values: Floats) -> None:
        """Each value has a place in `keys`, and an instance that no other call has. NaN is no value."""
        known = ~np.isnan(values)
        key_of, values = key_of[known], values[known]
        cells, cell_of = np.unique(instance_of[known] * len(keys) + key_of, return_inverse=True)
        own, cells = np.bincount(cell_of, values) / np.bincount(cell_of), cells % len(keys)
        counts = np.bincount(cells, minlength=len(keys))
        means = np.bincount(cells, own, len(keys)) / np.maximum(counts, 1)
        squares, largest = (
            np.bincount(cells, (own - means[cells]) ** 2, len(keys)),
            np.full(len(keys), -np.inf),
        )
        np.maximum.at(largest, key_of, values)
        for key, count, *rest in zip(
            keys, *(each.tolist() for each in (counts, means, squares, largest)), strict=True
        ):
            if count:
                self._running.setdefault(key, _Running()).merge(count, *rest)

    def leaves(self) -> Iterator[tuple[Key, dict[str, Any]]]:
        return ((key, running.to_dict()) for key, running in self._running.items())


def indexed(labels: Sequence[Any]) -> tuple[list[Any], Ints]:
    """The distinct labels in order, and each label's place among them."""
    places = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    return [*places], np.fromiter(map(places.__getitem__, labels), np.int64, len(labels))
