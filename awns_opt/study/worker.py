"""All the solves of one instance. This is what runs on a worker."""

import hashlib
import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np

from awns_opt.api.budgets import Outcome, cheapest_dominating, solve_budgets
from awns_opt.core.errors import InputError, InputWarning, PriceWarning, SolverError
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import Extended, Pair
from awns_opt.core.problems import Goal
from awns_opt.core.verdict import Status
from awns_opt.formats.csv_output import cell_text, csv_text
from awns_opt.formats.reading import parse
from awns_opt.formats.valuations import Valuations, bounded_sum
from awns_opt.study.generators import POINTS, generate
from awns_opt.study.settings import Mode, Settings
from awns_opt.study.sources import Source

_GENERATED_AGENTS = (2, 6)
_PROVED = (Status.OPTIMAL, Status.APPROXIMATE, Status.INFEASIBLE)


class Output(NamedTuple):
    """Lines for results.csv and for notes.csv."""

    results: str
    notes: str


class _Kept(NamedTuple):
    """The better of the two agent orders. `order` is 1 if that is the reverse of the sampled one."""

    order: int
    outcome: Outcome


def run_sources(sources: Sequence[Source], settings: Settings) -> list[Output]:
    return [_run_source(source, settings) for source in sources]


def _run_source(source: Source, settings: Settings) -> Output:
    notes = [source.trouble] if source.trouble else []
    rows: list[list[object]] = []
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", InputWarning)
        warnings.simplefilter("ignore", PriceWarning)
        # Seeded by name, so that a row depends neither on the other files nor on the workers.
        digest = hashlib.sha256(source.name.encode()).digest()
        rng = np.random.default_rng([settings.seed, int.from_bytes(digest[:8])])
        if not notes:
            try:
                valuations = _valuations(source, settings, rng)
            except InputError as error:
                notes.append(("unreadable", str(error)))
        if not notes and (reason := _reason_to_skip(valuations, settings)):
            notes.append(("skipped", reason))
        if not notes:
            try:
                rows = list(_rows(source, valuations, settings, rng))
            except (InputError, SolverError) as error:
                notes.append(("failed", str(error)))
    messages = dict.fromkeys(str(doubt.message) for doubt in doubts if doubt.category is InputWarning)
    notes += [("warning", message) for message in messages]
    return Output(csv_text(rows), csv_text([source.name, *note] for note in notes))


def _valuations(source: Source, settings: Settings, rng: np.random.Generator) -> Valuations:
    if source.culture:
        agents, items = (
            int(rng.integers(low, high + 1)) for low, high in (_GENERATED_AGENTS, settings.items)
        )
        return generate(source.culture, agents=agents, items=items, seed=int(rng.integers(2**63)))
    valuations = parse(source.data or b"", source.name)
    if all(abs(bounded_sum(row) - Fraction(1)) < Fraction(1, 1000) for row in valuations.values):
        warnings.warn(f"the values add up to 1 and were multiplied by {POINTS}", InputWarning, stacklevel=1)
        return replace(valuations, values=tuple(tuple(POINTS * x for x in row) for row in valuations.values))
    return valuations


def _reason_to_skip(valuations: Valuations, settings: Settings) -> str | None:
    fewest, most = settings.items
    if len(valuations.agents) < 2:
        return "it has fewer than two agents"
    if valuations.has_terms:
        return "it has debts or other terms, and a study divides goods in equal shares"
    if not fewest <= len(valuations.items) <= most:
        return f"it has {len(valuations.items)} items, outside {fewest} to {most}"
    return None


def _rows(
    source: Source, valuations: Valuations, settings: Settings, rng: np.random.Generator
) -> Iterator[list[object]]:
    numbers = range(1, len(valuations.agents) + 1)
    pairs = (
        combinations(numbers, 2)
        if settings.all_pairs
        else [sorted(rng.choice(numbers, 2, replace=False).tolist())]
    )
    budgets = [cell_text(budget) for budget in settings.budgets]
    origin = "generated" if source.culture else "file"
    for first, second in pairs:
        orders = (first, second), (second, first)
        for mode in settings.modes:
            dispute = _Dispute(valuations, orders, mode, settings)
            for goal, method in settings.solves:
                kept = dispute.solved(goal, method)
                extras = dispute.pareto_columns(goal, method, kept)
                figures = _Figures()
                for budget, (order, outcome), extra in zip(budgets, kept, extras, strict=True):
                    labels = [
                        source.name,
                        *orders[order],
                        *mode,
                        budget,
                        goal.problem,
                        method,
                        outcome.status.value,
                    ]
                    yield [*labels, *figures.of(outcome), goal.plans, len(valuations.items), origin, *extra]


class _Figures:
    """The columns of a plan, written once however many budgets share it."""

    def __init__(self) -> None:
        self._texts: dict[int, list[str]] = {id(None): [""] * 7}

    def of(self, outcome: Outcome) -> list[str]:
        if (plan := outcome.plan) and id(plan) not in self._texts:
            values = plan.rho, plan.d, plan.nash, *plan.welfare, plan.cost, plan.envy_free
            self._texts[id(plan)] = [cell_text(value) for value in values]
        return self._texts[id(plan)]


@dataclass
class _Dispute:
    """One pair of agents in one mode."""

    valuations: Valuations
    orders: tuple[tuple[int, int], tuple[int, int]]
    mode: Mode
    settings: Settings

    def __post_init__(self) -> None:
        self._instances: dict[int, Instance] = {}

    def instances(self, plans: str, method: str = "auto") -> list[Instance]:
        """Both orders where they can differ: equal values go to agent 2, and rounding has a direction."""
        first, second = (self.valuations.values[agent - 1] for agent in self.orders[0])
        tied = plans != "any" and any(one == two != 0 for one, two in zip(first, second, strict=True))
        needed = range(2 if tied or method == "fptas" else 1)
        for order in set(needed) - self._instances.keys():
            self._instances[order] = self.valuations.instance(
                agents=self.orders[order],
                cost=self.mode[0],
                price=self.mode[1],
                budget=max(self.settings.budgets),
            )
        return [self._instances[order] for order in needed]

    def solved(self, goal: Goal, method: str) -> list[_Kept]:
        settings = self.settings
        by_order = [
            solve_budgets(instance, goal, settings.budgets, method, settings.epsilon, settings.time_limit)
            for instance in self.instances(goal.plans, method)
        ]
        return [_better(goal, outcomes) for outcomes in zip(*by_order, strict=True)]

    def pareto_columns(self, goal: Goal, method: str, kept: list[_Kept]) -> list[list[object]]:
        """Whether a plan of the family, or any partition, dominates each plan; and the optimum over all."""
        if method == "fptas" or goal.problem not in self.settings.compared_problems:
            return [[None] * 3] * len(kept)
        welfares = [_in_order(plan.welfare, order) if plan else None for order, (_, plan) in kept]
        dominated = [self._dominated(plans, welfares) for plans in (goal.plans, "any")]
        free = [choice.outcome for choice in self.solved(replace(goal, plans="any"), "auto")]
        optima = [goal.rank(plan)[0] if plan and status is Status.OPTIMAL else None for status, plan in free]
        return [list(columns) for columns in zip(*dominated, optima, strict=True)]

    def _dominated(self, plans: str, welfares: list[Pair | None]) -> list[bool | None]:
        pairs = list(dict.fromkeys(filter(None, welfares)))
        by_order = [
            cheapest_dominating(
                instance, plans, [_in_order(pair, order) for pair in pairs], self.settings.time_limit
            )
            for order, instance in enumerate(self.instances(plans) if pairs else [])
        ]
        cheapest = dict(zip(pairs, zip(*by_order, strict=True), strict=True))

        def within(costs: tuple[Extended | None, ...], budget: Extended) -> bool | None:
            if any(cost is not None and cost != math.inf and cost <= budget for cost in costs):
                return True
            return None if None in costs else False

        return [
            within(cheapest[pair], budget) if pair else None
            for pair, budget in zip(welfares, self.settings.budgets, strict=True)
        ]


def _in_order(pair: Pair, order: int) -> Pair:
    return (pair[1], pair[0]) if order else pair


def _better(goal: Goal, outcomes: Sequence[Outcome]) -> _Kept:
    if len(outcomes) == 1:
        return _Kept(0, outcomes[0])
    keys = [(0, goal.key(plan)) if plan else (1, ()) for _, plan in outcomes]
    order = keys.index(min(keys))
    status, plan = outcomes[order]
    if any(other.status not in _PROVED for other in outcomes):
        # The order that was cut short may hide a better plan.
        status = Status.FEASIBLE if plan else Status.UNKNOWN
    return _Kept(order, Outcome(status, plan))
