"""All the solves of one instance. This is what runs on a worker."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np

from awns_opt.core.errors import InputError, PriceWarning, SolverError, collected_warnings, warn
from awns_opt.formats.csv_output import csv_text
from awns_opt.formats.parsing import parse
from awns_opt.formats.valuations import Valuations, bounded_sum
from awns_opt.study.generators.generate import POINTS, generate
from awns_opt.study.instance_map import singular_values
from awns_opt.study.pair import PairOfAgents
from awns_opt.study.plan_columns import joined
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source

_GENERATED_AGENTS = (2, 6)


class InstanceLines(NamedTuple):
    """Lines for results.csv and for notes.csv."""

    results: str
    notes: str


Submit = Callable[[list[Source], Settings], Callable[[], list[InstanceLines]]]
"""Starts `run_sources` elsewhere, and returns the function that waits for its result."""


def run_sources(sources: Sequence[Source], settings: Settings) -> list[InstanceLines]:
    return [_run_source(source, settings) for source in sources]


def _run_source(source: Source, settings: Settings) -> InstanceLines:
    notes = [source.trouble] if source.trouble else []
    lines: list[str] = []
    with collected_warnings() as collected:
        rng = random_generator(source.name, settings.seed)
        if not notes:
            try:
                valuations = valuations_of(source, settings.items, rng)
            except InputError as error:
                notes.append(("unreadable", str(error)))
        if not notes and (reason := _reason_to_skip(valuations, settings)):
            notes.append(("skipped", reason))
        if not notes:
            try:
                lines = _lines(source, valuations, settings, rng, notes)
            except (InputError, SolverError) as error:
                notes.append(("failed", str(error)))
    messages = dict.fromkeys(str(warning) for warning in collected if not isinstance(warning, PriceWarning))
    notes += [("warning", message) for message in messages]
    return InstanceLines("".join(lines), csv_text([source.name, *note] for note in notes))


def random_generator(name: str, seed: int) -> np.random.Generator:
    """Seeded by name, so that a row depends neither on the other files nor on the workers."""
    digest = hashlib.sha256(name.encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:8])])


def valuations_of(source: Source, sizes: tuple[int, int], rng: np.random.Generator) -> Valuations:
    """Read, or drawn with a number of items within `sizes`."""
    if source.culture:
        agents, items = (int(rng.integers(low, high + 1)) for low, high in (_GENERATED_AGENTS, sizes))
        return generate(source.culture, agents=agents, items=items, seed=int(rng.integers(2**63)))
    valuations = parse(source.data or b"", "given.json" if source.is_given else source.name)
    add_up_to_1 = all(abs(bounded_sum(row) - Fraction(1)) < Fraction(1, 1000) for row in valuations.values)
    if source.is_given or not add_up_to_1:
        return valuations
    warn(f"the values add up to 1 and were multiplied by {POINTS}")
    values = tuple(tuple(POINTS * value for value in row) for row in valuations.values)
    prices = valuations.prices and tuple(POINTS * price for price in valuations.prices)
    return replace(valuations, values=values, prices=prices)


def _reason_to_skip(valuations: Valuations, settings: Settings) -> str | None:
    fewest, most = settings.items
    if len(valuations.agents) < 2:
        return "it has fewer than two agents"
    if valuations.has_terms:
        return "it has debts or other terms, and a study takes its terms from its options"
    if not fewest <= len(valuations.items) <= most:
        return f"it has {len(valuations.items)} items, outside {fewest} to {most}"
    return None


def _lines(
    source: Source,
    valuations: Valuations,
    settings: Settings,
    rng: np.random.Generator,
    notes: list[tuple[str, str]],
) -> list[str]:
    """The instance's lines of results.csv, in pieces."""
    numbers = range(1, len(valuations.agents) + 1)
    pairs = (
        combinations(numbers, 2)
        if settings.all_pairs
        else [sorted(rng.choice(numbers, 2, replace=False).tolist())]
    )
    name = csv_text([[source.name, ""]]).removesuffix(",\n")
    lines: list[str] = []
    origin = joined(len(valuations.items), source.kind)
    for first, second in pairs:
        pair = PairOfAgents(valuations, (first, second), settings)
        tables = pair.columns()
        notes += pair.notes
        singular = singular_values(valuations.values[first - 1], valuations.values[second - 1])
        place = joined(source.culture, *singular, pair.rho_unsold())
        agents = f"{first},{second}", f"{second},{first}"
        for (cost, price), by_solve in zip(settings.modes, zip(*tables, strict=True), strict=True):
            starts = [f"{name},{each},{cost},{price}," for each in agents]
            for (goal, method), cells in zip(settings.solves, by_solve, strict=True):
                last, solve = None, f",{goal.problem},{method},"
                for budget, each in zip(settings.budget_texts, cells, strict=True):
                    if each is not last:
                        order, status, (figures, envy, ef1), plans, front, optima = last = each
                        start = starts[order]
                        end = (
                            f"{solve}{status!s},{figures},{plans or goal.plans},{origin},"
                            f"{front},{envy},{optima},{place},{ef1}\n"
                        )
                    lines += start, budget, end
    return lines
