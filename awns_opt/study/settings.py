"""What a study solves. The defaults are those of Section 6 of the paper."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, Final, Literal, TypedDict, TypeVar, cast

from awns_opt.api.approximation import NO_TERMS_IN_THE_PAPER
from awns_opt.api.options import (
    PAPER,
    PROBLEMS_OF_SCHEME,
    Method,
    as_recorded,
    check_method,
    check_prune,
    read_epsilon,
    start_clock,
)
from awns_opt.api.own_method import OwnMethod, by_name, fingerprint, name_of
from awns_opt.core.errors import InputError, quote, require_choice, require_flag, require_whole
from awns_opt.core.inputs.arguments import MAX_ITEMS
from awns_opt.core.numbers import Extended, Number, Pair, extended, read_limit, read_number
from awns_opt.core.problems import RIVALS_OF_RHO, Family, Goal, Problem
from awns_opt.core.terms import Terms
from awns_opt.formats.csv_output import cell_text
from awns_opt.formats.options import Aggregate
from awns_opt.formats.valuations import AGGREGATES
from awns_opt.study.generators.cultures import Culture
from awns_opt.study.generators.generate import CULTURES, MAX_SEED

GIVEN: Final = "given"
Mode = tuple[Aggregate | Literal["given"], Aggregate | Literal["given"]]
"""How costs are derived, and how prices are. `"given"` keeps the instance's own."""

PAPER_MODES = "avg/avg,max/max,avg/max,max/avg,max/min,avg/min"
PAPER_BUDGETS = "0:1000:100"
PAPER_ITEMS = "4-15"
RANDOM_CULTURES = CULTURES[:5]
DEFAULT_COUNT = 100
_MOST_BUDGETS = 10_000

T = TypeVar("T")


class StudyOptions(TypedDict, total=False):
    """The keyword arguments that say what a study solves. `run_study` describes each."""

    problems: Problem | Iterable[Problem]
    methods: Method | OwnMethod | Iterable[Method | OwnMethod]
    plans: Family
    epsilon: Number
    max_d: Number | None
    max_rho: Number | None
    budgets: str | Iterable[Number]
    modes: str | Iterable[str | Mode]
    items: str | int | tuple[int, int]
    all_pairs: bool
    seed: int
    count: int | None
    cultures: Culture | Iterable[Culture] | None
    time_limit: Number | None
    pareto_optimal: bool
    prune: bool
    money_rates: Iterable[Number] | None
    entitlements: Iterable[Number] | None


@dataclass(frozen=True)
class Settings:
    """A study's options, checked and with their defaults filled in."""

    problems: tuple[str, ...]
    methods: tuple[str, ...]
    plans: str
    epsilon: Fraction
    max_d: Fraction | None
    max_rho: Fraction | None
    budgets: tuple[Extended, ...]
    modes: tuple[Mode, ...]
    items: tuple[int, int]
    all_pairs: bool
    seed: int
    count: int | None
    cultures: tuple[str, ...]
    time_limit: float | None
    pareto_optimal: bool = False
    prune: bool = True
    money_rates: Pair | None = None
    entitlements: Pair | None = None
    own_methods: Mapping[str, OwnMethod] = field(default_factory=dict)

    @classmethod
    def read(
        cls,
        *,
        generated: bool,
        problems: str | Iterable[str] = "rho",
        methods: str | OwnMethod | Iterable[str | OwnMethod] = "auto",
        plans: str = "aw",
        epsilon: Number = 0.1,
        max_d: Number | None = None,
        max_rho: Number | None = None,
        budgets: str | Iterable[Number] = PAPER_BUDGETS,
        modes: str | Iterable[str | Mode] = PAPER_MODES,
        items: str | int | tuple[int, int] = PAPER_ITEMS,
        all_pairs: bool = False,
        seed: int = 42,
        count: int | None = None,
        cultures: str | Iterable[str] | None = None,
        time_limit: Number | None = None,
        pareto_optimal: bool = False,
        prune: bool = True,
        money_rates: Iterable[Number] | None = None,
        entitlements: Iterable[Number] | None = None,
    ) -> "Settings":
        if not generated and (count is not None or cultures is not None):
            raise InputError(
                "count and cultures (--count, --culture) are for generated instances, not for files"
            )
        if generated:
            count = DEFAULT_COUNT if count is None else count
            require_whole(count, "the count", 1, 10**9)
        require_whole(seed, "the seed", 0, MAX_SEED)
        require_flag(all_pairs, "all_pairs")
        require_flag(pareto_optimal, "pareto_optimal")
        start_clock(time_limit)
        terms = Terms.read(
            (), ("the first agent", "the second agent"), entitlements, money_rates, None, None, None
        )
        named_or_own = _several([methods] if callable(methods) else methods, "method")
        settings = cls(
            problems=_several(problems, "problem"),
            methods=tuple(map(name_of, named_or_own)),
            own_methods=by_name(named_or_own),
            plans=plans,
            epsilon=read_epsilon(epsilon),
            max_d=None if max_d is None else Fraction(read_number(max_d, "max_d")),
            max_rho=None if max_rho is None else Fraction(read_number(max_rho, "max_rho")),
            budgets=_budgets(budgets),
            modes=_modes(modes),
            items=_items(items),
            all_pairs=bool(all_pairs),
            seed=seed,
            count=count,
            cultures=_several(cultures or RANDOM_CULTURES, "culture") if generated else (),
            time_limit=None if time_limit is None else float(read_limit(time_limit, "the time limit")),
            pareto_optimal=bool(pareto_optimal),
            prune=prune,
            **{name: getattr(terms, name) for name in terms.stated},
        )
        settings._check()
        return settings

    def goal(self, problem: str) -> Goal:
        max_d, max_rho = (
            (self.max_d if problem == "d-c" else None),
            (self.max_rho if problem == "rho-c" else None),
        )
        return Goal.read(
            problem, self.plans, max_d, max_rho, envy_free=False, pareto_optimal=self.pareto_optimal
        )

    @cached_property
    def solves(self) -> list[tuple[Goal, str]]:
        """Every problem with every method that takes it."""
        return [
            (as_recorded(self.goal(problem), method), method)
            for problem in self.problems
            for method in self.methods
            if _takes(method, problem)
        ]

    @cached_property
    def budget_texts(self) -> list[str]:
        return [*map(cell_text, self.budgets)]

    @property
    def compared_problems(self) -> set[str]:
        """Rho and the problems that are set against it. Their rows say whether they are dominated."""
        rivals = RIVALS_OF_RHO.keys() & set(self.problems)
        return {"rho", *rivals} if rivals and "rho" in self.problems else set()

    def to_dict(self) -> dict[str, Any]:
        def written(value: object) -> object:
            if isinstance(value, tuple):
                return [written(part) for part in value]
            return str(value) if isinstance(value, Fraction | float) else value

        # A field with a default is written only if it is in use, so that a folder of format 1 still matches.
        names = [entry.name for entry in fields(self) if entry.default != getattr(self, entry.name)]
        document = {name: written(getattr(self, name)) for name in names if name != "own_methods"}
        if self.own_methods:
            # So that rows of an edited function are not resumed as if they were its own.
            document["own_methods"] = {name: fingerprint(each) for name, each in self.own_methods.items()}
        return document

    def terms(self, *, reverse: bool) -> dict[str, Any]:
        """For `Instance`."""
        return terms_in_order(vars(self), reverse=reverse)

    def _check(self) -> None:
        for culture in self.cultures:
            require_choice(culture, CULTURES, "culture")
        check_prune(self.prune, self.methods)
        if PAPER in self.methods and (self.money_rates or self.entitlements):
            raise InputError(f"{NO_TERMS_IN_THE_PAPER}; use fptas or auto")
        for cap, problem in (("max_d", "d-c"), ("max_rho", "rho-c")):
            if getattr(self, cap) is not None and problem not in self.problems:
                raise InputError(f"{cap} belongs to the problem {problem}, which is not studied")
        for problem in self.problems:
            for method in self.methods:
                # A scheme may pass over a problem, if that leaves neither of the two without rows.
                has_rows = any(_takes(method, each) for each in self.problems)
                is_solved = any(_takes(each, problem) for each in self.methods)
                goal = self.goal(problem)
                if method not in self.own_methods and (
                    _takes(method, problem) or not (has_rows and is_solved)
                ):
                    check_method(method, goal)


def _takes(method: str, problem: str) -> bool:
    return problem in PROBLEMS_OF_SCHEME.get(method, (problem,))


def terms_in_order(settings: Mapping[str, Any], *, reverse: bool) -> dict[str, Any]:
    """Of each pair of terms in the settings, the first belongs to the agent with the lower number."""
    pairs = {name: settings.get(name) for name in ("money_rates", "entitlements")}
    return {name: pair[::-1] if reverse else pair for name, pair in pairs.items() if pair}


def derivations(mode: Mode) -> dict[str, Any]:
    """For `Valuations.instance`."""
    return {name: None if how == GIVEN else how for name, how in zip(("cost", "price"), mode, strict=True)}


def _several(values: str | Iterable[T], what: str) -> tuple[Any, ...]:
    listed = values.replace(",", " ").split() if isinstance(values, str) else values
    try:
        distinct = tuple(dict.fromkeys(islice(listed, _MOST_BUDGETS + 1)))
    except TypeError:
        raise InputError(f"expected a list of {what}s, not {quote(values)}") from None
    if not 0 < len(distinct) <= _MOST_BUDGETS:
        raise InputError(f"give at least one {what}, and at most {_MOST_BUDGETS:,}")
    return distinct


def _budgets(given: str | Iterable[Number]) -> tuple[Extended, ...]:
    budgets: set[Extended] = set()
    for entry in _several(given, "budget"):
        if isinstance(entry, str) and ":" in entry:
            if entry.count(":") != 2:
                raise InputError(f"a range of budgets is FIRST:LAST:STEP, not {quote(entry)}")
            first, last, step = (
                read_number(part, "a part of the range of budgets") for part in entry.split(":")
            )
            if step == 0 or not 0 <= (last - first) / step < _MOST_BUDGETS:
                raise InputError(
                    f"the range {quote(entry)} must rise, through at most {_MOST_BUDGETS:,} budgets"
                )
            budgets.update(Fraction(first + index * step) for index in range((last - first) // step + 1))
        else:
            budgets.add(extended(read_limit(entry, "a budget")))
    return tuple(sorted(budgets))


def _modes(given: str | Iterable[str | Mode]) -> tuple[Mode, ...]:
    modes = []
    for entry in _several(given, "mode"):
        parts = re.split("[/:-]", entry) if isinstance(entry, str) else entry
        if (
            not isinstance(parts, list | tuple)
            or len(parts) != 2
            or any(part not in (*AGGREGATES, GIVEN) for part in parts)
        ):
            raise InputError(f"a mode is COST/PRICE, each of them avg, max, min or given, not {quote(entry)}")
        modes.append(cast(Mode, tuple(parts)))
    return tuple(dict.fromkeys(modes))


def _items(given: str | int | tuple[int, int]) -> tuple[int, int]:
    text = "-".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
    if not (found := re.fullmatch(r"([0-9]{1,9})(?:(?:-|:|\.\.)([0-9]{1,9}))?", text.strip())):
        raise InputError(f"items is a number or a range such as 4-15, not {quote(given)}")
    fewest, most = int(found[1]), int(found[2] or found[1])
    require_whole(fewest, "the fewest items", 1, MAX_ITEMS)
    require_whole(most, "the most items", fewest, MAX_ITEMS)
    return fewest, most
