"""Why each item was sold: the best plan that keeps it, set against the settlement."""

from typing import NamedTuple

from awns_opt.api.evidence import MOST_ITEMS, Evidence
from awns_opt.core.display.items import lot_names
from awns_opt.core.display.plan import both, bundle_rows, money_rows, sale_rows
from awns_opt.core.display.text import Rows, names_in_words
from awns_opt.core.plan import Plan
from awns_opt.core.solution import Solution
from awns_opt.core.status import Status
from awns_opt.views.notices import who_gains
from awns_opt.views.phrases import few_names
from awns_opt.views.report.wording import ReportWording

_MOST_FOR_A_WHOLE_PLAN = 20


class Reason(NamedTuple):
    names: str
    verdict: str
    rows: Rows


def reasons(solution: Solution, evidence: Evidence, words: ReportWording) -> list[Reason]:
    if (plan := solution.plan) is None:
        return []
    # Items whose best plan is the same share one account of it.
    groups: dict[tuple[str, Plan | None], list[str]] = {}
    for item, kept in evidence.keeping.items():
        groups.setdefault((_verdict(solution, plan, kept, words), kept.plan), []).append(item)
    return [
        Reason(
            ("any one of " if len(items) > 1 else "") + names_in_words(items),
            verdict,
            _rows(items, other, plan, words),
        )
        for (verdict, other), items in groups.items()
    ]


def unexamined_text(evidence: Evidence) -> str:
    if not (left := evidence.unexamined):
        return ""
    why = "The search ended before it reached"
    if len(evidence.keeping) == MOST_ITEMS:
        why = f"These are the {MOST_ITEMS} sales of highest price. The report does not examine"
    count = f"{len(left):,} {'other ' * bool(evidence.keeping)}sold item{'s' * (len(left) > 1)}"
    return f"{why} {count}: {few_names(left)}."


def _verdict(solution: Solution, plan: Plan, kept: Solution, words: ReportWording) -> str:
    if kept.status is Status.INFEASIBLE:
        return "No plan that keeps it qualifies: this is proved."
    if (other := kept.plan) is None:
        return f"The {kept.stopped_by} came before a plan that keeps it, or a proof that there is none."
    goal, instance = solution.goal, solution.instance
    ours, theirs = goal.key(plan), goal.key(other)
    outcome = f"That plan is {who_gains(other, plan)}."
    if ours == theirs:
        return f"This sale is not needed: a plan that keeps it is just as good by the rule. {outcome}"
    place = next(place for place in range(len(ours)) if ours[place] != theirs[place])
    criterion = goal.criteria[place]
    new, old = (
        words.measure(criterion.value, criterion.for_people(abs(key[place]), instance))
        for key in (theirs, ours)
    )
    tie = f"ties on the {words.name(goal.criteria[0].label(instance))}, but " if place > 0 else ""
    against = f"against {old}" if new != old else "which differs only in later digits from that"
    figures = f"{tie}has a {words.name(criterion.label(instance))} of {new}, {against} in the settlement"
    if theirs < ours:
        why = "The settlement was not proved best in this respect."
        if goal.pareto_optimal and (solution.ties_broken if place else solution.status is Status.OPTIMAL):
            why = (
                "It was passed over because some plan that sells the item is better for one "
                "and no worse for the other."
            )
        return f"A plan that keeps it ranks higher: it {figures}. {why} {outcome}"
    if kept.ties_broken if place else kept.status is Status.OPTIMAL:
        return f"The best plan that keeps it {figures}. {outcome}"
    return (
        f"The {kept.stopped_by} came before a proof, so a better plan may keep it. "
        f"The best found {figures}. {outcome}"
    )


def _rows(items: list[str], other: Plan | None, plan: Plan, words: ReportWording) -> Rows:
    if other is None:
        return []
    instance = plan.instance
    if len(lot_names(instance, instance.items)) <= _MOST_FOR_A_WHOLE_PLAN:
        rows = [*bundle_rows(instance, *other.bundles), *sale_rows(words, other.sold)]
    else:
        labels = [*(f"Now to {agent}" for agent in instance.agents), "Now sold"]
        after, before = (
            [lot_names(instance, names) for names in (*each.bundles, each.sold)] for each in (other, plan)
        )
        groups = zip(labels, after, map(set, before), strict=True)
        changes = ((label, [name for name in new if name not in old]) for label, new, old in groups)
        rows = [
            (label, few_names(sorted(names, key=lambda name: name not in items)))
            for label, names in changes
            if names
        ]
        rows.append(("Other items", "as in the settlement"))
    rows += money_rows(words, other.shares, other.sold)
    return [*rows, ("In all", both(instance, map(words.value, other.welfare)))]
