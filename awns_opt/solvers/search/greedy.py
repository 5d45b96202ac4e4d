"""A first plan, found greedily. It proves nothing, but every search is shorter for having one to beat."""

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Floats, Ints, Line
from awns_opt.solvers.common.ranking import Figures
from awns_opt.solvers.common.search_state import SearchState


def start_greedily(search_state: SearchState, radius: int = 0) -> None:
    """Offer a few plausible plans.

    Sales are chosen for the cut at which the procedure halts with nothing sold, and for `radius` cuts on
    each side of it.
    """
    problem = search_state.problem
    line = problem.line

    def offer(plan: Candidate) -> None:
        if problem.admits(plan):
            search_state.offer(plan)

    nothing = np.zeros(len(line), dtype=np.bool_)
    offer(line.derive(nothing))

    if problem.plans != "aw":
        radius += 1
    stop = line.stopping_cut(nothing)
    for cut in range(max(stop - radius, 0), min(stop + radius, len(line)) + 1):
        sold = _best_sale(problem, cut)
        if sold is not None:
            offer(line.derive(sold) if problem.plans == "aw" else line.candidate(line.owners_at(sold, cut)))

    is_level = search_state.best is not None and search_state.best.d == 0
    if problem.criteria[0] in (Criterion.D, Criterion.RHO) and not is_level:
        # Enough revenue closes any gap at which the procedure halts, however coarse the items are.
        offer(line.derive(_most_revenue(line)))


def _most_revenue(line: Line) -> Bools:
    """The sold set that spends the budget on the items that bring the most for their cost."""
    priced = np.flatnonzero(line.prices)
    order = priced[np.argsort(line.costs[priced] / line.prices[priced], kind="stable")]
    sold = np.zeros(len(line), dtype=np.bool_)
    sold[_within_budget(order, line.costs, line.budget)] = True
    return sold


def _best_sale(problem: IntegerProblem, cut: int) -> Bools | None:
    """The best of these sold sets at one cut: any one item, or the k items that help most for their cost."""
    line = problem.line
    is_before = np.arange(len(line)) < cut
    # What each item adds to each holding while it is unsold.
    kept1 = line.u1 * is_before
    kept2 = line.u2 * ~is_before
    holdings = line.holdings(line.owners_at(np.zeros(len(line), dtype=np.bool_), cut))

    gains = _gains_of_selling(problem, kept1, kept2, holdings)
    helpful = np.flatnonzero(line.for_sale & (gains > 0))
    order = helpful[np.argsort(line.costs[helpful] / gains[helpful], kind="stable")]
    order = _within_budget(order, line.costs, line.budget)
    singles = np.flatnonzero(line.for_sale)

    # A column for each option: the first 0, 1, 2, ... items of `order`, and then each single item.
    changes = np.array([-kept1, -kept2, line.prices, line.costs])
    no_sale = np.zeros((len(changes), 1), dtype=np.int64)
    options = np.concatenate([no_sale, changes[:, order].cumsum(axis=1), changes[:, singles]], axis=1)
    held1, held2, pot, cost = options + np.array([*holdings, 0])[:, None]
    figures = Figures.of(held1, held2, pot, cost, line.scales)
    allowed = problem.admitted(figures)
    if problem.plans == "aw":
        # The procedure never leaves the giver behind.
        weight1, weight2 = line.scales.weights
        allowed &= (weight1 * held1 - weight2 * held2) * (line.border - cut) >= 0
    best = figures.where(allowed).best(problem.criteria)
    if not len(best):
        return None

    option = int(best.labels[0])
    sold = np.zeros(len(line), dtype=np.bool_)
    if option <= len(order):
        sold[order[:option]] = True
    else:
        sold[singles[option - len(order) - 1]] = True
    return sold


def _gains_of_selling(
    problem: IntegerProblem, kept1: Ints, kept2: Ints, holdings: tuple[int, int, int]
) -> Floats | Ints:
    """About how much the sale of each item would improve the objective, while the same agent is ahead."""
    line = problem.line
    weights, powers = line.scales.weights, line.scales.powers
    held1, held2, pot = holdings
    ahead, behind = (0, 1) if weights[0] * held1 > weights[1] * held2 else (1, 0)
    kept = (kept1, kept2)
    # A sale lowers the higher standing, and the revenue goes to whoever is behind.
    fall = weights[ahead] * kept[ahead]
    rise = weights[behind] * (line.prices - kept[behind])
    rho = max(weights[ahead] * holdings[ahead], 1) / max(weights[behind] * (holdings[behind] + pot), 1)
    if Criterion.NASH in problem.criteria:
        return rho * powers[behind] / powers[ahead] * rise - fall
    if Criterion.WORSE_OFF in problem.criteria:
        return rise
    if Criterion.RHO in problem.criteria:
        return fall + rho * rise
    return fall + rise


def _within_budget(order: Ints, costs: Ints, budget: int) -> Ints:
    """Take the items in this order, skipping each that the rest of the budget cannot pay for."""
    taken = []
    for item, cost in zip(order.tolist(), costs[order].tolist(), strict=True):
        if cost <= budget:
            taken.append(item)
            budget -= cost
    return np.array(taken, dtype=np.int64)
