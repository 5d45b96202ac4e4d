"""What the rows of a study say about each other, and about the optima beside them."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from awns_opt.api.options import EXACT_METHODS, SCHEMES, VARIANT
from awns_opt.core.problems import APPROXIMATED_PROBLEMS, MEASURE_OF, RIVALS_OF_RHO
from awns_opt.study.generators.disputes import Floats, Ints
from awns_opt.study.means import Key, Means, indexed
from awns_opt.study.row_arrays import Bools, RowArrays
from awns_opt.study.rows import OPTIMUM_FAMILIES

_DIGITS_NOISE = 1e-12

Samples = Iterable[tuple[str, Floats | Bools]]
"""Statistics by name, each with a value for some rows. NaN is no value."""


def add_comparisons(rows: RowArrays, means: Means, settings: dict[str, Any]) -> None:
    def optimal(problem: str) -> Ints:
        return rows.first_of_each_case(rows.having(problem, EXACT_METHODS, ["optimal"]))

    def add(key: Key, chosen: Ints, samples: Samples) -> None:
        for name, values in samples:
            means.add([(*key, name)], np.zeros_like(chosen), rows.instance_of[chosen], values.astype(float))

    def add_by_mode_and_budget(section: str, chosen: Ints, samples: Samples) -> None:
        levels = [[solve[2:4], ("all", solve[3]), ("all", "all")] for solve in rows.solves]
        places, place_of = indexed([place for each in levels for place in each])
        place_of = place_of.reshape(-1, 3)[rows.solve_of[chosen]].ravel()
        for name, values in samples:
            keys = [(section, *place, name) for place in places]
            means.add(keys, place_of, rows.instance_of[chosen].repeat(3), values.astype(float).repeat(3))

    problems, methods = settings["problems"], settings["methods"]
    for method in settings.get("own_methods", ()):
        for problem in problems:
            own, best = rows.in_same_case(rows.having(problem, [method]), optimal(problem))
            add(("own", method, problem), own, _own_against_optima(*rows[MEASURE_OF[problem]][[own, best]]))
    for method in (method for method in methods if method in SCHEMES):
        for family in OPTIMUM_FAMILIES:
            chosen, optima = rows.having("rho", [method]), rows[f"optimum_{family}"]
            chosen = chosen[np.isfinite(optima[chosen])]
            samples = _scheme_against_optima(rows["rho"][chosen] / optima[chosen], settings["epsilon"])
            add(("schemes", method, family), chosen, samples)
    for problem in (
        problem for problem in APPROXIMATED_PROBLEMS if problem in problems and VARIANT in methods
    ):
        # Over aw, a finished run for nash or maximin need not prove its ratio.
        is_additive = problem != "rho" and settings["plans"] == "aw"
        finished = rows.having(
            problem, [VARIANT], ["approximate", "feasible"] if is_additive else ["approximate"]
        )
        rough, best = rows.in_same_case(finished, optimal(problem))
        ratio = _shortfall(problem, *rows[problem][[rough, best]])
        section = VARIANT if problem == "rho" else f"{VARIANT}_{problem}"
        add_by_mode_and_budget(section, rough, [("ratio", ratio), ("exact", ratio == 1)])
    for rival in (rival for rival in RIVALS_OF_RHO if rival in problems and "rho" in problems):
        for_rho, for_rival = rows.in_same_case(optimal("rho"), optimal(rival))
        add_by_mode_and_budget(rival, for_rho, _against_rho(rows, rival, for_rho, for_rival))


def _shortfall(problem: str, values: Floats, optima: Floats) -> Floats:
    """The factor by which each value is worse than its optimum."""
    return values / optima if problem == "rho" else optima / values


def _own_against_optima(values: Floats, optima: Floats) -> Iterator[tuple[str, Floats | Bools]]:
    has_plan = ~np.isnan(values)
    yield "has_plan", has_plan
    yield "exact", np.isclose(values, optima, rtol=_DIGITS_NOISE, atol=0)
    yield "value", values
    yield "optimum", np.where(has_plan, optima, np.nan)


def _scheme_against_optima(ratios: Floats, epsilon: str) -> Iterator[tuple[str, Floats | Bools]]:
    """Finding no plan counts as a miss."""
    yield "exact", ratios == 1
    yield "below", ratios < 1
    yield "missed", np.isnan(ratios) | (ratios > 1 + float(Fraction(epsilon)) + _DIGITS_NOISE)
    yield "ratio", ratios


def _against_rho(rows: RowArrays, rival: str, for_rho: Ints, for_rival: Ints) -> Iterator[tuple[str, Floats]]:
    for problem, chosen in (("rho", for_rho), (rival, for_rival)):
        for name in ("rho", "total", "envy_free", "ef1", "dominated_in_family", "dominated_by_any"):
            yield f"{problem}.{name}", rows[name][chosen]
        gain = _shortfall(problem, rows[problem][chosen], rows["value_over_any"][chosen]) - 1
        yield f"{problem}.any_is_better", np.where(np.isnan(gain), np.nan, gain > _DIGITS_NOISE)
        yield f"{problem}.any_is_better_by", gain
    yield f"rho_paid_for_{rival}", rows["rho"][for_rival] / rows["rho"][for_rho] - 1
    yield "total_paid_for_rho", 1 - rows["total"][for_rho] / rows["total"][for_rival]
