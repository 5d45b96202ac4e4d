"""The statistics of a study, gathered in one pass over its rows.

An instance counts once in every mean, however many pairs of its agents were solved.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np

from awns_opt.api.options import SCHEMES
from awns_opt.core.numbers import Pair
from awns_opt.core.problems import RIVALS_OF_RHO
from awns_opt.core.terms import Terms
from awns_opt.study.generators.disputes import Floats
from awns_opt.study.means import Key, Means, indexed
from awns_opt.study.rows import COLUMNS, OPTIMUM_FAMILIES, Block, Row, typed_rows

_DIGITS_NOISE = 1e-12
_CONDITIONS = ("pareto_optimal", "money_rates", "entitlements")
_CURVE = ("problem", "method", "cost_mode", "price_mode", "budget", "status")


def summarise(
    settings: dict[str, Any], blocks: Iterable[Block], notes: Iterable[dict[str, str]]
) -> dict[str, Any]:
    means, instances = Means(), 0
    statuses: dict[Key, Counter[str]] = defaultdict(Counter)
    for block in blocks:
        instances += _add_curves(block, means, statuses)
        has_scheme = not set(SCHEMES).isdisjoint(settings["methods"])
        if len(settings["problems"]) > 1 or has_scheme or "own_methods" in settings:
            _add_comparisons(block, means, settings)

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


def _add_curves(block: Block, means: Means, statuses: dict[Key, Counter[str]]) -> int:
    """What each row says alone. Returns the number of instances."""
    names, instance_of = indexed(block["instance"])
    kinds, kind_of = indexed([*zip(*map(block.__getitem__, _CURVE), strict=True)])
    places = [
        ("curves", problem, method, f"{cost}/{price}", _label(float(budget)))
        for problem, method, cost, price, budget, _ in kinds
    ]
    for place, kind, count in zip(places, kinds, np.bincount(kind_of).tolist(), strict=True):
        statuses[place][kind[-1]] += count
    curves, curve_of = indexed(places)
    for name in ("rho", "d"):
        means.add([(*curve, name) for curve in curves], curve_of[kind_of], instance_of, _floats(block[name]))
    solves, solve_of = indexed([("envy", *kind[:2]) for kind in kinds])
    envy = np.maximum(np.maximum(_floats(block["envy1"]), _floats(block["envy2"])), 0)
    for name, values in (("envy_free", 1 - np.sign(envy)), ("envy", envy)):
        means.add([(*solve, name) for solve in solves], solve_of[kind_of], instance_of, values)
    return len(names)


def _floats(texts: Sequence[str]) -> Floats:
    distinct, place_of = indexed(texts)
    return np.array([float(text or "nan") for text in distinct])[place_of]


def _add_comparisons(block: Block, means: Means, settings: dict[str, Any]) -> None:
    """What rows say about each other, and about the optima beside them."""
    terms, epsilon = _terms_of(settings), float(Fraction(settings["epsilon"]))
    rows = typed_rows(zip(*map(block.__getitem__, COLUMNS), strict=True))
    samples = [
        (key, instance, value)
        for instance, (_, group) in enumerate(groupby(rows, itemgetter("instance")))
        for key, value in _samples(list(group), terms, epsilon, settings.get("own_methods", ()))
    ]
    if samples:
        keys, instance_of, values = zip(*samples, strict=True)
        means.add(*indexed(keys), np.array(instance_of), np.array(values, dtype=float))


def _samples(
    rows: list[Row], terms: Terms, epsilon: float, own_methods: Collection[str]
) -> Iterator[tuple[Key, float]]:
    if own_methods:
        yield from _own_against_optima(rows, terms, own_methods)
    cases: dict[Key, dict[tuple[str, bool], Row]] = defaultdict(dict)
    for row in rows:
        yield from _against_optima(row, epsilon)
        if row["status"] in ("optimal", "approximate"):
            mode, budget = f"{row['cost_mode']}/{row['price_mode']}", _label(row["budget"])
            case = mode, budget, *sorted((row["agent1"], row["agent2"]))
            cases[case].setdefault((row["problem"], row["method"] == "fptas"), row)
    for (mode, budget, *_), case_rows in cases.items():
        for (section, name), value in _comparisons(case_rows, terms):
            for key in ((mode, budget), ("all", budget), ("all", "all")):
                yield (section, *key, name), value


def _label(budget: float) -> str:
    return f"{budget:.15g}"


def _terms_of(settings: dict[str, Any]) -> Terms:
    return Terms.read(
        (), ("1", "2"), settings.get("entitlements"), settings.get("money_rates"), None, None, None
    )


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


def _own_against_optima(
    rows: list[Row], terms: Terms, own_methods: Collection[str]
) -> Iterator[tuple[Key, float]]:
    """A user's own method beside the optimum of the same problem, pair, mode and budget."""

    def case(row: Row) -> Key:
        pair = frozenset((row["agent1"], row["agent2"]))
        return row["problem"], pair, row["cost_mode"], row["price_mode"], row["budget"]

    def value(row: Row) -> float:
        if row["problem"] == "maximin":
            return min(_divided(row, terms.scaled_entitlements))
        return float(row["cost" if row["problem"].endswith("-c") else row["problem"]])

    optima = {case(row): value(row) for row in rows if row["status"] == "optimal"}
    for row in rows:
        if row["method"] in own_methods and case(row) in optima:
            key, optimum = ("own", row["method"], row["problem"]), optima[case(row)]
            has_plan = row["status"] == "feasible"
            yield (*key, "has_plan"), has_plan
            yield (*key, "exact"), has_plan and math.isclose(value(row), optimum, rel_tol=_DIGITS_NOISE)
            if has_plan:
                yield (*key, "value"), value(row)
                yield (*key, "optimum"), optimum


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
            lower = min(_divided(row, terms.scaled_entitlements))
            factor = {
                "rho": row["rho"] / free,
                "nash": free / (row["nash"] or math.inf),
                "maximin": free / lower,
            }[row["problem"]]
            figures |= {"any_is_better": factor > 1 + _DIGITS_NOISE, "any_is_better_by": factor - 1}
        yield from ((f"{row['problem']}.{name}", float(x)) for name, x in figures.items() if x is not None)
    yield f"rho_paid_for_{rival['problem']}", rival["rho"] / rho["rho"] - 1
    yield "total_paid_for_rho", 1 - totals[0] / totals[1]
