"""A first plan, found greedily. It proves nothing, but every search is shorter for having one to beat."""

import numpy as np

from awns_opt.core.problems import Criterion
from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Floats, Ints, Line, prefix_sums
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
        sold = _best_sale(problem, line.owners_at(nothing, cut), giver_side=line.border - cut)
        if sold is not None:
            offer(line.derive(sold) if problem.plans == "aw" else line.candidate(line.owners_at(sold, cut)))

    if problem.criteria[0] in (Criterion.D, Criterion.RHO) and _revenue_may_help(search_state.best, line):
        # Enough revenue closes any gap at which the procedure halts, however coarse the items are.
        offer(line.derive(_most_revenue(line)))


def start_around_the_largest_item(search_state: SearchState) -> None:
    """Over `any`: offer plans that give the largest item to either agent, wherever it lies on the line.

    No cut comes near the best partition if that item alone is about half of the estate.
    """
    problem = search_state.problem
    line, (weight1, weight2) = problem.line, problem.line.scales.weights
    largest, nothing = int(line.swings.argmax()), np.zeros(len(line), dtype=np.bool_)
    swings_of_others = np.where(np.arange(len(line)) == largest, 0, line.swings)
    for owner in (FIRST, SECOND):
        owners = line.owners_at(nothing, 0)
        owners[largest] = owner
        held1, held2, _ = line.holdings(owners)
        level_cut = int(prefix_sums(swings_of_others).searchsorted(weight2 * held2 - weight1 * held1))
        for cut in range(max(level_cut - 2, 0), min(level_cut + 1, len(line)) + 1):
            owners = line.owners_at(nothing, cut)
            owners[largest] = owner
            if (sold := _best_sale(problem, owners, giver_side=0)) is not None:
                owners[sold] = SOLD
                if problem.admits(plan := line.candidate(owners)):
                    search_state.offer(plan)


def _revenue_may_help(best: Candidate | None, line: Line) -> bool:
    """Whether the best plan has a gap, and no larger one than its unsold items could bring in."""
    if best is None:
        return True
    return 0 < best.d <= line.scales.parts * max(line.scales.weights) * int(line.prices @ ~best.sold)


def _most_revenue(line: Line) -> Bools:
    """The sold set that spends the budget on the items that bring the most for their cost."""
    priced = np.flatnonzero(line.prices)
    order = priced[_rising(line.costs[priced] / line.prices[priced])]
    sold = np.zeros(len(line), dtype=np.bool_)
    sold[_within_budget(order, line.costs, line.budget)] = True
    return sold


def _best_sale(problem: IntegerProblem, owners: Ints, giver_side: int) -> Bools | None:
    """The best of these sales from one partition: any one item, or the k that help most for their cost.

    `giver_side` is positive if agent 1 has given items away, and negative if agent 2 has.
    """
    line = problem.line
    # What each item adds to each holding while it is unsold.
    kept1 = line.u1 * (owners == FIRST)
    kept2 = line.u2 * (owners == SECOND)
    holdings = line.holdings(owners)

    gains = _gains_of_selling(problem, kept1, kept2, holdings)
    helpful = np.flatnonzero(line.for_sale & (gains > 0))
    order = helpful[_rising(line.costs[helpful] / gains[helpful])]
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
        allowed &= (weight1 * held1 - weight2 * held2) * giver_side >= 0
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


def _rising(ratios: Floats) -> Ints:
    """The order of ratios that are not negative, but for their last digits. It is the same on every machine.

    Such floats sort like their bits. With its place in the last bits, each is sorted ten times faster than by
    a stable sort.
    """
    last_bits = (1 << len(ratios).bit_length()) - 1
    order: Ints = np.sort(ratios.view(np.int64) & ~last_bits | np.arange(len(ratios))) & last_bits
    return order


def _within_budget(order: Ints, costs: Ints, budget: int) -> Ints:
    """Take the items in this order, skipping each that the rest of the budget cannot pay for."""
    # Those up to the first that is skipped are taken at once.
    spent = costs[order].cumsum()
    count = int(spent.searchsorted(budget, "right"))
    budget -= int(spent[count - 1]) if count else 0
    rest = order[count:][costs[order[count:]] <= budget]
    taken = []
    for item, cost in zip(rest.tolist(), costs[rest].tolist(), strict=True):
        if cost <= budget:
            taken.append(item)
            budget -= cost
    return np.append(order[:count], np.array(taken, dtype=np.int64))
