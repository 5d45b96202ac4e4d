"""A solution in words: the problem, and what is proved about the plan."""

import json
from collections.abc import Sequence
from fractions import Fraction

from awns_opt.core.display.plan import plan_rows
from awns_opt.core.display.text import Rows, html_table, labelled
from awns_opt.core.display.wording import Wording
from awns_opt.core.instance import Instance, terms_of
from awns_opt.core.nash import gain_in_mean
from awns_opt.core.numbers import brief, plain
from awns_opt.core.problems import Goal
from awns_opt.core.solution_data import SolutionData
from awns_opt.core.status import Status

_DIGITS_OF_A_GAP = 2
_FAMILIES = {
    "aw": "the plans that the procedure makes",
    "cut": "all cuts of the ratio order",
    "any": "all partitions",
}


def goal_text(goal: Goal, instance: Instance, words: Wording | None = None) -> str:
    criterion, words = goal.criteria[0], words or Wording(instance)
    conditions = [] if goal.max_d is None else [f"{words.name('d')} at most {words.value(goal.max_d)}"]
    conditions += (
        [] if goal.max_rho is None else [f"{words.name('rho')} at most {words.number(goal.max_rho)}"]
    )
    conditions += ["no envy"] if goal.envy_free else []
    conditions += (
        [f"welfares of at least {' and '.join(map(words.value, goal.at_least))}"] if goal.at_least else []
    )
    family = ("the Pareto front of " if goal.pareto_optimal else "") + _FAMILIES[goal.plans]
    subject_to = " with " + " and ".join(conditions) if conditions else ""
    extreme = "least" if criterion.sign > 0 else "most"
    return f"{extreme} {words.name(criterion.label(instance))}{subject_to}, over {family}"


def proof_rows(solution: SolutionData, words: Wording | None = None) -> Rows:
    words = words or Wording(solution.instance)
    rows = [
        ("Problem", words.problem(solution.problem, goal_text(solution.goal, solution.instance, words))),
        ("Status", f"{solution.status}: {_claim(solution, words)}"),
    ]
    if solution.status is Status.OPTIMAL:
        rows.append(("Ties", _ties(solution, words)))
    if solution.reason:
        rows.append(("Why", words.reason(solution.reason)))
    method = f"{solution.method}, {solution.seconds:.3f} s"
    if work := solution.approximation:
        method += f"; rounds: {work.rounds}; largest table: {work.table_size:,} states"
    rows.append(("Method", method))
    if solution.note:
        rows.append(("Note", solution.note))
    if solution.proof:
        rows.append(("Proof", "made, and passed by the checker"))
    if certificate := solution.certificate:
        verdict = "confirmed" if certificate.confirmed else "not confirmed"
        rows.append(("Certificate", f"{verdict} by {certificate.by}: {certificate.detail}"))
    return rows


def _claim(solution: SolutionData, words: Wording) -> str:
    criterion, instance = solution.goal.criteria[0], solution.instance
    stopped = f"stopped by the {solution.stopped_by}"
    if solution.bound is None:
        return "proved that no plan qualifies"
    work = solution.approximation
    has_a_bound = work is not None and work.additive_error is not None
    if solution.value is None and not solution.stopped_by:
        scheme = "the scheme" if has_a_bound else "the paper's scheme"
        return f"{scheme} found no plan, which does not prove that there is none"
    if solution.value is None:
        return f"{stopped} with neither a plan nor a proof that there is none"
    figure, exact = criterion.for_people(solution.value, instance), criterion.shown(solution.value, instance)
    value = f"{words.name(criterion.label(instance))} {words.measure(criterion.value, figure, exact)}"
    if solution.status is Status.OPTIMAL:
        return f"{value} is proved best"
    if solution.status is Status.FEASIBLE and not solution.stopped_by and not has_a_bound:
        return f"{value} is what the paper's scheme returns; no guarantee is claimed for it"
    figure = criterion.for_people(solution.bound, instance)
    text = (
        criterion.shown(solution.bound, instance) if criterion.is_shown_as_mean(instance) else brief(figure)
    )
    bound = words.measure(criterion.value, figure, text)
    limit = f"the optimum is at {'least' if criterion.sign > 0 else 'most'} {bound}"
    if work and solution.status is Status.APPROXIMATE:
        return f"{value} is proved within a factor {brief(1 + work.epsilon)}; {limit}"
    gap = f"a gap of {_gap(solution, words)}"
    if work and not solution.stopped_by:
        return f"{value} is not proved within a factor {brief(1 + work.epsilon)}; {limit}, {gap}"
    return f"{stopped}, so {value} is not proved best; {limit}, {gap}"


def _gap(solution: SolutionData, words: Wording) -> str:
    """How far the bound is from the value, in percent of the value. The two may print alike."""
    value, bound, instance = solution.value, solution.bound, solution.instance
    assert value is not None and bound is not None
    if solution.goal.criteria[0].is_shown_as_mean(instance):
        gap = gain_in_mean(value, bound, terms_of(instance).powers)
    else:
        gap = abs(bound - value) / value
    percent = 100 * gap
    text = plain(percent, max(_DIGITS_OF_A_GAP, len(str(int(percent)))))
    return f"{text}%" if Fraction(text) == percent else f"{words.about}{text}%"


def _ties(solution: SolutionData, words: Wording) -> str:
    if solution.ties_broken:
        tie_breakers = solution.goal.criteria[1:]
        return "broken by " + ", then ".join(
            f"{'least' if criterion.sign > 0 else 'most'} {words.name(criterion.label(solution.instance))}"
            for criterion in tie_breakers
        )
    cause = f"the {solution.stopped_by} came first" if solution.stopped_by else "not asked for"
    return f"not broken ({cause}); a plan of equal value may be better in other ways"


def solution_text(solution: SolutionData, notices: Sequence[tuple[str, str]] = ()) -> str:
    blocks = [plan_rows(solution.plan) if solution.plan else [], notices, proof_rows(solution)]
    if solution.plan is None:
        blocks.reverse()
    return "\n\n".join(map(labelled, filter(None, blocks)))


def solution_html(solution: SolutionData) -> str:
    return html_table([*(plan_rows(solution.plan) if solution.plan else []), *proof_rows(solution)])


def reproduction(solution: SolutionData) -> str:
    """For the report of a fault."""
    case = {**solution.goal.to_dict(), "instance": solution.instance.to_dict()}
    return f"to reproduce it: {json.dumps(case)}"
