"""The statistics of a study, gathered in one pass over its rows.

An instance counts once in every mean, however many pairs of its agents were solved.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from awns_opt.core.problems import measures_of
from awns_opt.study.comparisons import add_comparisons
from awns_opt.study.means import Key, Means, indexed
from awns_opt.study.row_arrays import RowArrays
from awns_opt.study.rows import Block

_CONDITIONS = ("pareto_optimal", "money_rates", "entitlements")


def summarise(
    settings: dict[str, Any], blocks: Iterable[Block], notes: Iterable[dict[str, str]]
) -> dict[str, Any]:
    means, instances = Means(), 0
    statuses: dict[Key, Counter[str]] = defaultdict(Counter)
    for block in blocks:
        rows = RowArrays(block, settings)
        instances += len(rows.instances)
        _add_curves(rows, measures_of(settings["problems"]), means, statuses)
        add_comparisons(rows, means, settings)

    kinds = Counter(note["kind"] for note in notes)
    summary: dict[str, Any] = {
        "format": 1,
        "source": settings["source"],
        "instances": instances,
        **{name: settings[name] for name in _CONDITIONS if name in settings},
        **{kind: kinds[kind] for kind in ("skipped", "unreadable", "failed")},
        "warnings": kinds["warning"],
        "findings": kinds["finding"],
        "solves": sum(counts.total() for counts in statuses.values()),
        "statuses": dict(sum(statuses.values(), Counter())),
        "curves": {},
    }
    leaves = [((*key, "statuses"), dict(counts)) for key, counts in statuses.items()]
    for (*path, name), leaf in [*leaves, *means.leaves()]:
        branch = summary
        for part in path:
            branch = branch.setdefault(part, {})
        branch[name] = leaf
    return summary


def _add_curves(
    rows: RowArrays, measures: list[str], means: Means, statuses: dict[Key, Counter[str]]
) -> None:
    """What each row says alone."""
    for (*place, status), count in zip(rows.solves, np.bincount(rows.solve_of).tolist(), strict=True):
        statuses["curves", *place][status] += count
    curves, curve_of = indexed([("curves", *solve[:4]) for solve in rows.solves])
    for name in measures:
        means.add([(*curve, name) for curve in curves], curve_of[rows.solve_of], rows.instance_of, rows[name])
    solves, solve_of = indexed([("envy", *solve[:2]) for solve in rows.solves])
    envy = np.maximum(np.maximum(rows["envy1"], rows["envy2"]), 0)
    for name, values in (("envy_free", 1 - np.sign(envy)), ("ef1", rows["ef1"]), ("envy", envy)):
        means.add([(*solve, name) for solve in solves], solve_of[rows.solve_of], rows.instance_of, values)
