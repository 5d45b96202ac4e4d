"""The statistics of a study, gathered in one pass over its rows.

An instance counts once in every mean, however many pairs of its agents were solved.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Any

from awns_opt.core.numbers import Pair
from awns_opt.core.problems import RIVALS_OF_RHO
from awns_opt.core.terms import Terms
from awns_opt.study.rows import OPTIMUM_FAMILIES, Row

_NORMAL_95 = 1.96
_DIGITS_NOISE = 1e-12
_CONDITIONS = ("pareto_optimal", "money_rates", "entitlements")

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
    instances, terms, epsilon = 0, _terms_of(settings), float(Fraction(settings["epsilon"]))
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
            for key, value in (*_envy(row), *_against_optima(row, epsilon)):
                samples[key].append(value)
            if row["status"] in ("optimal", "approximate"):
                case = mode, budget, *sorted((row["agent1"], row["agent2"]))
                cases[case].setdefault((row["problem"], row["method"] == "fptas"), row)
        for (mode, budget, *_), case_rows in cases.items():
            for (section, name), value in _comparisons(case_rows, terms):
                for key in ((mode, budget), ("all", budget), ("all", "all")):
                    samples[section, *key, name].append(value)
        for key, values in samples.items():
            running[key].add(values)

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
    for (*path, name), leaf in [*leaves, *((key, value.to_dict()) for key, value in running.items())]:
        branch = summary
        for part in path:
            branch = branch.setdefault(part, {})
        branch[name] = leaf
    return summary


def _label(budget: float) -> str:
    return f"{budget:.15g}"


def _terms_of(settings: dict[str, Any]) -> Terms:
    return Terms.read(
        (), ("1", "2"), settings.get("entitlements"), settings.get("money_rates"), None, None, None
    )


def _envy(row: Row) -> Iterator[tuple[Key, float]]:
    if row["envy1"] is not None:
        yield ("envy", row["problem"], row["method"], "envy_free"), row["envy_free"]
        yield ("envy", row["problem"], row["method"], "envy"), max(row["envy1"], row["envy2"], 0)


def _against_optima(row: Row, epsilon: float) -> Iterator[tuple[Key, float]]:
    """A scheme's plan beside the certified optimum of each family. Finding no plan counts as a miss."""
    for plans in OPTIMUM_FAMILIES:
        if (optimum := row[f"optimum_{plans}"]) not in (None, math.inf):
            key, ratio = ("schemes", row["method"], plans), (row["rho"] or math.inf) / optimum
            yield (*key, "exact"), ratio == 1
            yield (*key, "below"), ratio < 1
            yield (*key, "missed"), ratio > 1 + epsilon + _DIGITS_NOISE
            if row["rho"]:
                yield (*key, "ratio"), ratio


def _comparisons(rows: dict[tuple[str, bool], Row], terms: Terms) -> Iterator[tuple[tuple[str, str], float]]:
    """What the solves of one pair, mode and budget say about each other."""
    rho, rough = rows.get(("rho", False)), rows.get(("rho", True))
    if rho and rough:
        yield ("fptas", "ratio"), rough["rho"] / rho["rho"]
        yield ("fptas", "exact"), rough["rho"] == rho["rho"]
    for rival in RIVALS_OF_RHO:
        if rho and (other := rows.get((rival, False))):
            yield from (((rival, name), value) for name, value in _against_rho(rho, other, terms))


def _divided(row: Row, divisors: Pair) -> list[float]:
    """The two welfares, each over the divisor of its agent, whichever order the row has them in."""
    first, second = map(float, divisors if row["agent1"] < row["agent2"] else divisors[::-1])
    return [row["welfare1"] / first, row["welfare2"] / second]


def _against_rho(rho: Row, rival: Row, terms: Terms) -> Iterator[tuple[str, float]]:
    totals = [sum(_divided(row, terms.money_rates)) for row in (rho, rival)]
    for row, total in zip((rho, rival), totals, strict=True):
        figures = {"rho": row["rho"], "total": total}
        figures |= {name: row[name] for name in ("envy_free", "dominated_in_family", "dominated_by_any")}
        if free := row["value_over_any"]:
            lower = min(_divided(row, terms.dues))
            factor = {
                "rho": row["rho"] / free,
                "nash": free / (row["nash"] or math.inf),
                "maximin": free / lower,
            }[row["problem"]]
            figures |= {"any_is_better": factor > 1 + _DIGITS_NOISE, "any_is_better_by": factor - 1}
        yield from ((f"{row['problem']}.{name}", float(x)) for name, x in figures.items() if x is not None)
    yield f"rho_paid_for_{rival['problem']}", rival["rho"] / rho["rho"] - 1
    yield "total_paid_for_rho", 1 - totals[0] / totals[1]
