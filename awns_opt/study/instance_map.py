"""The map of Böhm, Bredereck, Gölz, Kaczmarczyk and Szufa, "Putting Fair Division on the Map"."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from awns_opt.core.numbers import Exact
from awns_opt.study.rows import Row

NEARLY_EQUAL = 1.05

_OF_THE_PAIR = ("items", "culture", "singular1", "singular2", "rho_unsold")
_OF_THE_SOLVE = ("cost_mode", "price_mode", "budget", "problem", "status", "rho", "dominated_by_any")
COLUMNS_OF_THE_MAP = ("instance", "agent1", "agent2", *_OF_THE_PAIR, *_OF_THE_SOLVE)


def singular_values(first: Sequence[Exact], second: Sequence[Exact]) -> tuple[float | None, float | None]:
    """Of the value matrix with rows that sum to 1, the larger first. A row of zeros has no such scale."""
    if not (any(first) and any(second)):
        return None, None
    # The column of zeros changes neither, and gives a single item its second value.
    matrix = np.array([[*first, 0], [*second, 0]], dtype=float)
    larger, smaller = np.linalg.svdvals(matrix / matrix.sum(axis=1, keepdims=True)).tolist()
    return larger, smaller


def map_points(rows: Iterable[Row]) -> Iterator[Row]:
    """What needs a solve is read off the optima for rho in the first mode, and is None without them."""
    for (instance, pair), group in groupby(rows, _pair_of):
        solves = list(group)
        first = solves[0]
        if first["singular1"] is None:
            continue
        optima = [
            row
            for row in solves
            if (row["cost_mode"], row["price_mode"]) == (first["cost_mode"], first["price_mode"])
            and row["problem"] == "rho"
            and row["status"] in ("optimal", "infeasible")
        ]
        enough = [row["budget"] for row in optima if row["rho"] is not None and row["rho"] <= NEARLY_EQUAL]
        yield {
            "instance": instance,
            "agents": pair,
            **{name: first[name] for name in _OF_THE_PAIR},
            "mode": f"{first['cost_mode']}/{first['price_mode']}",
            "budget_needed": min(enough, default=math.inf) if optima else None,
            "dominated": max(optima, key=lambda row: row["budget"])["dominated_by_any"] if optima else None,
        }


def _pair_of(row: Row) -> tuple[str, tuple[int, ...]]:
    return row["instance"], tuple(sorted((row["agent1"], row["agent2"])))
