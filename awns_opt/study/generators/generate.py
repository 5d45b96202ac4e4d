"""Seeded synthetic valuations."""

import numpy as np

from awns_opt.core.errors import InputError, require_choice, require_whole
from awns_opt.core.inputs.arguments import MAX_ITEMS, numbered
from awns_opt.core.numbers import read_limit
from awns_opt.formats.source import MAX_CELLS
from awns_opt.formats.valuations import Valuations
from awns_opt.study.generators.cultures import CULTURE_DRAWS
from awns_opt.study.generators.disputes import DISPUTE_DRAWS, FEWEST_ITEMS, apportioned
from awns_opt.study.generators.estates import ESTATE_DRAWS
from awns_opt.study.generators.knapsacks import KNAPSACK_DRAWS
from awns_opt.study.generators.reductions import REDUCTION_DRAWS, REDUCTION_ITEMS

CULTURES = tuple(CULTURE_DRAWS)
"""The names of the generators that draw values alone, for any number of agents."""
FAMILIES = tuple(DISPUTE_DRAWS)
"""The names of the generators that draw a whole dispute. These are not families of plans."""
ESTATES = tuple(ESTATE_DRAWS)
"""The names of the generators that draw an estate in cents, with unequal entitlements."""
KNAPSACKS = tuple(KNAPSACK_DRAWS)
"""The names of the generators that draw a knapsack of one of David Pisinger's classes, as a dispute."""
REDUCTIONS = tuple(REDUCTION_DRAWS)
"""The names of the generators that draw a dispute by the reductions of the paper's Theorems 1 and 2.

The procedure can make the agents level if the name ends in ``yes``, and cannot if it ends in ``no``.
"""
POINTS = 1000
MAX_SEED = 2**64


def generate(culture: str = "uniform", *, agents: int = 2, items: int = 10, seed: int = 42) -> Valuations:
    """Draw seeded synthetic valuations.

    Parameters
    ----------
    culture
        The generator. One of `CULTURES` draws values alone, 1,000 points for each agent. One of `FAMILIES`,
        `ESTATES`, `KNAPSACKS` or `REDUCTIONS` draws two agents' values with prices, costs and a budget.
    agents
        How many agents.
    items
        How many items.
    seed
        The same seed gives the same valuations.

    Returns
    -------
    Valuations
        Its method `instance` makes an `Instance` of them.

    Raises
    ------
    InputError
        If the generator is unknown, or does not take that many agents or items.

    Examples
    --------
    >>> from awns_opt.study import generate
    >>> [sum(row) for row in generate("dirichlet", agents=3, items=5).values]
    [1000, 1000, 1000]
    >>> generate("house", items=8).instance().items[-1]
    'item 8'
    """
    require_choice(culture, (*CULTURES, *FAMILIES, *ESTATES, *KNAPSACKS, *REDUCTIONS), "culture")
    fewest = 2 if culture in KNAPSACKS else FEWEST_ITEMS.get(culture, 1)
    fewest, most = REDUCTION_ITEMS.get(culture, (fewest, MAX_ITEMS))
    require_whole(items, f"the number of items for {culture}", fewest, most)
    require_whole(agents, "the number of agents", 2, MAX_CELLS // items)
    require_whole(seed, "the seed", 0, MAX_SEED)
    rng, names = np.random.default_rng(seed), (numbered("Agent", agents), numbered("item", items))
    if culture in CULTURES:
        weights = CULTURE_DRAWS[culture](rng, agents, items)
        return Valuations(*names, tuple(tuple(apportioned(row, POINTS).tolist()) for row in weights))
    if agents != 2:
        raise InputError(f"the generator {culture} has two agents, not {agents}")
    drawn = (DISPUTE_DRAWS | ESTATE_DRAWS | KNAPSACK_DRAWS | REDUCTION_DRAWS)[culture](rng, items)
    return Valuations(
        *names,
        values=(tuple(map(int, drawn["u1"])), tuple(map(int, drawn["u2"]))),
        prices=tuple(map(int, drawn["prices"])),
        costs=tuple(read_limit(cost, "a cost") for cost in drawn["costs"]),
        budget=read_limit(drawn["budget"], "the budget"),
        entitlements=drawn.get("entitlements"),
    )
