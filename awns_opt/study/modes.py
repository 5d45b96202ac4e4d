"""The dispute between two agents in each mode of a study."""

import math
from fractions import Fraction
from functools import cache

from awns_opt.api.budgets import BudgetSolver
from awns_opt.core.inputs.arguments import read_names
from awns_opt.core.inputs.plausibility import warn_of_totals
from awns_opt.core.instance import Instance
from awns_opt.core.reduction import WholeAmounts
from awns_opt.core.scales import NARROW_STEPS
from awns_opt.core.terms import NO_TERMS
from awns_opt.core.whole_plan import WholeDispute
from awns_opt.formats.valuations import Valuations
from awns_opt.study.settings import GIVEN, Settings, derivations


def solver_for(valuations: Valuations, agents: tuple[int, int], settings: Settings) -> BudgetSolver:
    """For the agents of these numbers, in this order."""

    @cache
    def instance_of(mode: int) -> Instance:
        return valuations.instance(
            agents=agents,
            budget=settings.budgets[-1],
            **derivations(settings.modes[mode]),
            **settings.terms(reverse=agents[0] > agents[1]),
        )

    modes = _on_one_scale(valuations, agents, settings) or [
        WholeDispute.of(instance_of(mode)) for mode in range(len(settings.modes))
    ]
    return BudgetSolver(modes, instance_of, settings.budgets, settings.time_limit)


def _on_one_scale(
    valuations: Valuations, agents: tuple[int, int], settings: Settings
) -> list[WholeDispute] | None:
    """None unless all follows from values that are small whole numbers, as in the paper's study.

    Making an `Instance` for each mode would take longer than solving them.
    """
    values = valuations.values
    is_bare = valuations == Valuations(valuations.agents, valuations.items, values) and not valuations.roster
    cost_modes, price_modes = map(set, zip(*settings.modes, strict=True))
    if not is_bare or GIVEN in cost_modes | price_modes or settings.terms(reverse=False):
        return None
    # Means over two agents and over all of them are whole on this scale.
    scale = math.lcm(2, len(values))
    if {type(value) for row in values for value in row} != {int} or scale * sum(
        map(sum, values)
    ) > NARROW_STEPS:
        return None
    rows = [tuple([scale * value.numerator for value in row]) for row in values]
    u1, u2 = (rows[agent - 1] for agent in agents)
    costs = {mode: _aggregated(mode, [u1, u2]) for mode in cost_modes}
    prices = {mode: _aggregated(mode, rows) for mode in price_modes}

    # What an `Instance` would refuse or warn of.
    names = read_names([valuations.agents[agent - 1] for agent in agents], "agent", 2)
    read_names(valuations.items, "item", len(u1))
    unit = Fraction(1, scale)
    if sum(u1) != sum(u2):
        warn_of_totals((sum(u1) * unit, sum(u2) * unit), names)

    nothing = (0,) * len(u1)
    amounts = WholeAmounts(u1, u2, nothing, nothing, (True,) * len(u1), 0, (0, 0), unit, unit)
    unpriced = WholeDispute.unassigned(amounts, NO_TERMS)
    return [unpriced.on_sale_at(prices[price], costs[cost]) for cost, price in settings.modes]


def _aggregated(how: str, rows: list[tuple[int, ...]]) -> tuple[int, ...]:
    by_item = zip(*rows, strict=True)
    if how == "avg":
        return tuple([total // len(rows) for total in map(sum, by_item)])
    return tuple(map(max if how == "max" else min, by_item))
