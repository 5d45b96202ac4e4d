"""The statistics of a study, gathered in one pass over its rows.

An instance counts once in every mean, however many pairs of its agents were solved.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from awns_opt.core.problems import RIVALS_OF_RHO
from awns_opt.study.rows import Row

_NORMAL_95 = 1.96
_DIGITS_NOISE = 1e-12

Key = tuple[Any, ...]


@dataclass
class _Running:
    count: int = 0
    mean: float = 0.0
    squares: float = 0.0
    largest: float = -math.inf

    def add(self, values: list[float]) -> None:
        value = sum(values) / len(values)
        self.count += 1
        step = value - self.mean
        self.mean += step / self.count
        self.squares += step * (value - self.mean)
        self.largest = max(self.largest, *values)

    def to_dict(self) -> dict[str, Any]:
        margin = (
            _NORMAL_95 * math.sqrt(self.squares / (self.count - 1) / self.count) if self.count > 1 else None
        )
        return {"mean": self.mean, "margin": margin, "max": self.largest, "instances": self.count}


def summarise(
    settings: dict[str, Any], rows: Iterable[Row], notes: Iterable[dict[str, str]]
) -> dict[str, Any]:
    running: dict[Key, _Running] = defaultdict(_Running)
    statuses: dict[Key, Counter[str]] = defaultdict(Counter)
    instances = 0
    for _, group in groupby(rows, itemgetter("instance")):
        instances += 1
        samples: dict[Key, list[float]] = defaultdict(list)
        cases: dict[Key, dict[tuple[str, bool], Row]] = defaultdict(dict)
        for row in group:
            mode, budget = f"{row['cost_mode']}/{row['price_mode']}", _label(row["budget"])
            curve = "curves", row["problem"], row["method"], mode, budget
            statuses[curve][row["status"]] += 1
            if row["rho"] is not None:
                samples[*curve, "rho"].append(row["rho"])
                samples[*curve, "d"].append(row["d"])
            if row["status"] in ("optimal", "approximate"):
                case = mode, budget, *sorted((row["agent1"], row["agent2"]))
                cases[case].setdefault((row["problem"], row["method"] == "fptas"), row)
        for (mode, budget, *_), case_rows in cases.items():
            for (section, name), value in _comparisons(case_rows):
                for key in ((mode, budget), ("all", budget), ("all", "all")):
                    samples[section, *key, name].append(value)
        for key, values in samples.items():
            running[key].add(values)

    kinds = Counter(note["kind"] for note in notes)
    summary: dict[str, Any] = {
        "format": 1,
        "source": settings["source"],
        "instances": instances,
        **({"pareto_optimal": True} if settings.get("pareto_optimal") else {}),
        **{kind: kinds[kind] for kind in ("skipped", "unreadable", "failed")},
        "warnings": kinds["warning"],
        "solves": sum(counts.total() for counts in statuses.values()),
        "statuses": dict(sum(statuses.values(), Counter())),
        "curves": {},
    }
    leaves = [((*key, "statuses"), dict(counts)) for key, counts in statuses.items()]
    for (*path, name), leaf in [*leaves, *((key, value.to_dict()) for key, value in running.items())]:
        branch = summary
        for part in path:
            branch = branch.setdefault(part, {})
        branch[name] = leaf
    return summary


def _label(budget: float) -> str:
    return f"{budget:.15g}"


def _comparisons(rows: dict[tuple[str, bool], Row]) -> Iterator[tuple[tuple[str, str], float]]:
    """What the solves of one pair, mode and budget say about each other."""
    rho, rough = rows.get(("rho", False)), rows.get(("rho", True))
    if rho and rough:
        yield ("fptas", "ratio"), rough["rho"] / rho["rho"]
        yield ("fptas", "exact"), rough["rho"] == rho["rho"]
    for rival in RIVALS_OF_RHO:
        if rho and (other := rows.get((rival, False))):
            yield from (((rival, name), value) for name, value in _against_rho(rho, other))


def _against_rho(rho: Row, rival: Row) -> Iterator[tuple[str, float]]:
    for row in (rho, rival):
        figures = {"rho": row["rho"], "total": row["welfare1"] + row["welfare2"]}
        figures |= {name: row[name] for name in ("envy_free", "dominated_in_family", "dominated_by_any")}
        if free := row["value_over_any"]:
            lower = min(row["welfare1"], row["welfare2"])
            factor = {"rho": row["rho"] / free, "nash": free / row["nash"], "maximin": free / lower}[
                row["problem"]
            ]
            figures |= {"any_is_better": factor > 1 + _DIGITS_NOISE, "any_is_better_by": factor - 1}
        yield from ((f"{row['problem']}.{name}", float(x)) for name, x in figures.items() if x is not None)
    yield f"rho_paid_for_{rival['problem']}", rival["rho"] / rho["rho"] - 1
    totals = [row["welfare1"] + row["welfare2"] for row in (rho, rival)]
    yield "total_paid_for_rho", 1 - totals[0] / totals[1]
