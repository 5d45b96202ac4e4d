"""A quick first plan. It proves nothing, but every search is shorter for having one to beat."""

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Ints
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.common.search_state import SearchState


def start_greedily(search_state: SearchState, reach: int = 0) -> None:
    """`reach` is how many cuts to try on each side of the one at which the procedure halts with no sale."""
    problem, line = search_state.problem, search_state.problem.line
    nothing = np.zeros(len(line), dtype=np.bool_)
    stop = line.stopping_cut(nothing)
    if problem.admits(unsold := line.derive(nothing)):
        search_state.offer(unsold)
    reach += problem.plans != "aw"
    for cut in range(stop - reach, stop + reach + 1):
        if 0 <= cut <= len(line) and (sold := _best_sale(problem, cut)) is not None:
            plan = line.derive(sold) if problem.plans == "aw" else line.candidate(line.owners_at(sold, cut))
            if problem.admits(plan):
                search_state.offer(plan)
    if problem.criteria[0] in (Criterion.D, Criterion.RHO) and (
        search_state.best is None or search_state.best.d > 0
    ):
        # Enough revenue closes any gap at which the procedure halts, however coarse the items are.
        priced = np.flatnonzero(line.prices)
        order = priced[np.argsort(line.costs[priced] / line.prices[priced], kind="stable")]
        sold = nothing.copy()
        sold[_within_budget(order, line.costs, line.budget)] = True
        if problem.admits(plan := line.derive(sold)):
            search_state.offer(plan)


def _best_sale(problem: IntegerProblem, cut: int) -> Bools | None:
    """The best of selling one item, and of selling the items that help most for their cost."""
    line = problem.line
    before = np.arange(len(line)) < cut
    held1, held2 = line.u1 * before, line.u2 * ~before
    scales, sums = line.scales, line.holdings(line.owners_at(np.zeros(len(line), dtype=np.bool_), cut))
    changes = np.array([-held1, -held2, line.prices, line.costs])

    leader = int(scales.weights[0] * sums[0] <= scales.weights[1] * sums[1])
    weight_ahead, weight_behind = scales.weights[leader], scales.weights[1 - leader]
    ahead, rise = (
        weight_ahead * (held1, held2)[leader],
        weight_behind * (line.prices - (held2, held1)[leader]),
    )
    ratio = max(weight_ahead * sums[leader], 1) / max(weight_behind * (sums[1 - leader] + sums[2]), 1)
    if Criterion.NASH in problem.criteria:
        gain = ratio * scales.powers[1 - leader] / scales.powers[leader] * rise - ahead
    elif Criterion.WORSE_OFF in problem.criteria:
        gain = 1.0 * rise
    else:
        gain = ahead + (ratio if Criterion.RHO in problem.criteria else 1) * rise
    helpful = np.flatnonzero(line.for_sale & (gain > 0))
    order = helpful[np.argsort(line.costs[helpful] / gain[helpful], kind="stable")]
    order = _within_budget(order, line.costs, line.budget)
    singles = np.flatnonzero(line.for_sale)

    options = np.concatenate(
        [np.zeros((4, 1), np.int64), changes[:, order].cumsum(1), changes[:, singles]], 1
    )
    first, second, pot, cost = options + np.array([*sums, 0])[:, None]
    figures = Figures.of(first, second, pot, cost, scales)
    allowed = problem.admitted(figures)
    if problem.plans == "aw":
        allowed &= (scales.weights[0] * first - scales.weights[1] * second) * (line.border - cut) >= 0
    best = figures.where(allowed).best(problem.criteria)
    if not len(best):
        return None
    option = int(best.labels[0])
    sold = np.zeros(len(line), dtype=np.bool_)
    sold[order[:option] if option <= len(order) else singles[option - len(order) - 1]] = True
    return sold


def _within_budget(order: Ints, costs: Ints, budget: int) -> Ints:
    taken = []
    for item, cost in zip(order.tolist(), costs[order].tolist(), strict=True):
        if cost <= budget:
            taken.append(item)
            budget -= cost
    return np.array(taken, dtype=np.int64)
