"""The further solves behind a report: what keeping each sold item, and each other budget, would give."""

from dataclasses import dataclass, field

from awns_opt.api.auxiliary import auxiliary_solve
from awns_opt.api.frontier import frontier
from awns_opt.api.options import A_MOMENT
from awns_opt.core.display.items import lot_name
from awns_opt.core.instance import not_selling, origin_of
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.solution import Solution
from awns_opt.core.status import Stop
from awns_opt.solvers import Clock

SECONDS = 10.0
MOST_ITEMS = 30
"""More reasons than this would not be read, and would leave each too little time."""
_SHARE_FOR_KEEPING = 0.5
_LEAST_SHARE_FOR_ONE = 0.2
_SHARE_FOR_THE_FRONTIER = 0.75
"""The rest is for rebuilding its plans, and for drawing."""


@dataclass
class Evidence:
    """`keeping` has, for sold items by falling price, the solution of the same goal with that one not for
    sale. The items that it lacks are in `unexamined`."""

    keeping: dict[str, Solution] = field(default_factory=dict)
    unexamined: list[str] = field(default_factory=list)
    points: Frontier = field(default_factory=Frontier)


def gather(solution: Solution, clock: Clock) -> Evidence:
    instance, goal, evidence = solution.instance, solution.goal, Evidence()
    prices = dict(zip(instance.items, instance.prices, strict=True))
    # Each sold item by its name for people, with all its parts.
    parts = {item: [item] for item in (solution.plan.sold if solution.plan else ())}
    if record := origin_of(instance).restatement:
        parts = {lot_name(portion.lot): [*portion.lot.parts] for portion in record.portions(parts)}
    sold = sorted(parts, key=lambda item: -len(parts[item]) * prices[parts[item][0]])
    evidence.points.complete = False
    try:
        if solution.stopped_by is not Stop.INTERRUPT:
            _keep_each(
                solution,
                {item: parts[item] for item in sold[:MOST_ITEMS]},
                clock.share(_SHARE_FOR_KEEPING),
                evidence.keeping,
            )
            if clock.remaining:
                evidence.points = frontier(
                    instance.with_budget(None),
                    goal.uncapped_problem,
                    plans=goal.plans,
                    envy_free=goal.envy_free,
                    time_limit=max(_SHARE_FOR_THE_FRONTIER * clock.remaining, A_MOMENT),
                )
    except KeyboardInterrupt:
        pass  # The solution stands, so Ctrl-C only ends the search for evidence.
    evidence.unexamined = [item for item in sold if item not in evidence.keeping]
    return evidence


def _keep_each(
    solution: Solution, items: dict[str, list[str]], clock: Clock, found: dict[str, Solution]
) -> None:
    for done, item in enumerate(items):
        if not clock.remaining:
            return
        # A few proofs say more than many solves that were all cut short.
        share = clock.share(max(1 / (len(items) - done), _LEAST_SHARE_FOR_ONE))
        found[item] = auxiliary_solve(
            not_selling(solution.instance, set(items[item])), solution.goal, share, tie_break=True
        )
