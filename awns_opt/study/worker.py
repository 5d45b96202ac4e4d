"""All the solves of one instance. This is what runs on a worker."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from awns_opt.api.budgets import Outcome
from awns_opt.api.options import PAPER
from awns_opt.core.errors import InputError, PriceWarning, SolverError, collected_doubts, warn
from awns_opt.core.numbers import Extended, brief
from awns_opt.core.plan_text import nash_figure
from awns_opt.formats.csv_output import cell_text, csv_text
from awns_opt.formats.reading import parse
from awns_opt.formats.valuations import Valuations, bounded_sum
from awns_opt.study.dispute import Dispute, Kept
from awns_opt.study.generators import POINTS, generate
from awns_opt.study.instance_map import singular_values
from awns_opt.study.rows import OPTIMUM_FAMILIES
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source

_GENERATED_AGENTS = (2, 6)


class Output(NamedTuple):
    """Lines for results.csv and for notes.csv."""

    results: str
    notes: str


Submit = Callable[[list[Source], Settings], Callable[[], list[Output]]]
"""Starts `run_sources` elsewhere, and returns the function that waits for its result."""


def run_sources(sources: Sequence[Source], settings: Settings) -> list[Output]:
    return [_run_source(source, settings) for source in sources]


def _run_source(source: Source, settings: Settings) -> Output:
    notes = [source.trouble] if source.trouble else []
    rows: list[list[object]] = []
    with collected_doubts() as doubts:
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
                rows = list(_rows(source, valuations, settings, rng, notes))
            except (InputError, SolverError) as error:
                notes.append(("failed", str(error)))
    messages = dict.fromkeys(str(doubt) for doubt in doubts if not isinstance(doubt, PriceWarning))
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
        warn(f"the values add up to 1 and were multiplied by {POINTS}")
        return replace(valuations, values=tuple(tuple(POINTS * x for x in row) for row in valuations.values))
    return valuations


def _reason_to_skip(valuations: Valuations, settings: Settings) -> str | None:
    fewest, most = settings.items
    if len(valuations.agents) < 2:
        return "it has fewer than two agents"
    if valuations.has_terms:
        return "it has debts or other terms, and a study takes its terms from its options"
    if not fewest <= len(valuations.items) <= most:
        return f"it has {len(valuations.items)} items, outside {fewest} to {most}"
    return None


def _rows(
    source: Source,
    valuations: Valuations,
    settings: Settings,
    rng: np.random.Generator,
    findings: list[tuple[str, str]],
) -> Iterator[list[object]]:
    numbers = range(1, len(valuations.agents) + 1)
    pairs = (
        combinations(numbers, 2)
        if settings.all_pairs
        else [sorted(rng.choice(numbers, 2, replace=False).tolist())]
    )
    budgets = [cell_text(budget) for budget in settings.budgets]
    origin = len(valuations.items), "generated" if source.culture else "file"
    for first, second in pairs:
        orders = (first, second), (second, first)
        disputes = [Dispute(valuations, orders, mode, settings) for mode in settings.modes]
        singular = singular_values(valuations.values[first - 1], valuations.values[second - 1])
        place = source.culture, *map(cell_text, (*singular, disputes[0].rho_unsold()))
        for dispute, (goal, method) in product(disputes, settings.solves):
            kept, figures = dispute.solved(goal, method), _Figures()
            fronts, optima = dispute.pareto_columns(goal, method, kept), dispute.optimum_columns(method, kept)
            if method == PAPER:
                findings += _findings(dispute, kept, optima)
            for budget, (order, outcome), front, best in zip(budgets, kept, fronts, optima, strict=True):
                solve = *orders[order], *dispute.mode, budget, goal.problem, method, outcome.status.value
                plan, envy = figures.of(outcome)
                yield [source.name, *solve, *plan, goal.plans, *origin, *front, *envy, *best, *place]


def _findings(
    dispute: Dispute, kept: list[Kept], optima: Sequence[Sequence[Extended | None]]
) -> Iterator[tuple[str, str]]:
    """For each family, the budget under which the paper's scheme is furthest above 1 + epsilon."""
    settings = dispute.settings
    for plans, column in zip(OPTIMUM_FAMILIES, zip(*optima, strict=True), strict=True):
        ratios = {
            budget: outcome.plan.rho / optimum if outcome.plan else math.inf
            for budget, (_, outcome), optimum in zip(settings.budgets, kept, column, strict=True)
            if isinstance(optimum, Fraction)
        }
        if ratios and ratios[budget := max(ratios, key=ratios.__getitem__)] > 1 + settings.epsilon:
            instance = json.dumps(dispute.instances("any")[0].with_budget(budget).to_dict())
            yield "finding", f"{PAPER} has the ratio {brief(ratios[budget])} over {plans} on {instance}"


class _Figures:
    """The columns of a plan and those of its envy, written once however many budgets share it."""

    def __init__(self) -> None:
        self._texts: dict[int, list[str]] = {id(None): [""] * 9}

    def of(self, outcome: Outcome) -> tuple[list[str], list[str]]:
        if (plan := outcome.plan) and id(plan) not in self._texts:
            values = plan.rho, plan.d, nash_figure(plan), *plan.welfare, plan.cost, plan.envy_free, *plan.envy
            self._texts[id(plan)] = [cell_text(value) for value in values]
        return self._texts[id(plan)][:-2], self._texts[id(plan)][-2:]
