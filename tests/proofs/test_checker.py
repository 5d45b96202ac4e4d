"""No false claim gets past the checker."""

import ast
import copy
import json
import random
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from awns_opt import InputError, Instance, check_proof, solve
from awns_opt.proofs import checker
from awns_opt.proofs.checker import AGENT1, AGENT2, SOLD, RefusedError
from awns_opt.proofs.search import CounterexampleError, StepFinder
from awns_opt.solvers import Clock
from tests.support import brute
from tests.support.cases import KINDS, ROOT, draw, goals, with_terms

SOURCE = Path(checker.__file__).read_text(encoding="utf-8")


def test_it_stands_alone():
    nodes = [*ast.walk(ast.parse(SOURCE))]
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {name.split(".")[0] for name in modules} <= sys.stdlib_module_names


def verdict(proof):
    try:
        return checker.check(proof) and "holds"
    except RefusedError as refusal:
        return str(refusal)


def claim_for(instance, problem, outcome):
    if outcome is None:
        return {"status": "infeasible", "plan": None, "rank": None}
    sold, *bundles = (
        [item for item, owner in zip(instance.items, outcome.owners, strict=True) if owner == fate]
        for fate in range(3)
    )
    rank = [str(abs(number)) for number in brute.key(problem, outcome)]
    return {"status": "optimal", "plan": {"sold": sold, "bundles": bundles}, "rank": rank}


def drawn_problems(kind, count):
    rng = random.Random(kind)
    for seed in range(count):
        instance = (draw if seed % 2 else with_terms)(kind, 5 if kind == "partition" else 4, seed, span=10**8)
        problem, options = rng.choice([*goals(instance, seed, [rng.choice(["aw", "aw", "cut", "any"])])])
        yield instance, problem, options | {"pareto_optimal": "-" not in problem and rng.random() < 0.3}


def tampered(instance, rng):
    data = instance.to_dict()
    for key in rng.choices(["prices", "prices", "costs", "budget"], k=rng.choice([1, 4, 6, 8])):
        item = rng.randrange(len(instance.items))
        if key == "budget":
            data[key] = rng.choice(["inf", str(sum(cost for cost in instance.costs if rng.random() < 0.7))])
        elif key == "costs":
            data[key][item] = rng.choice([0, 0, 1])
        elif min(instance.u1[item], instance.u2[item]) >= 0:
            data[key][item] = int(
                instance.prices[item] + rng.choice([1, rng.random() * max(*instance.u1, 4)])
            )
    return Instance(**data)


@pytest.mark.parametrize("kind", KINDS)
def test_a_changed_price_cost_or_budget_that_allows_a_better_plan(kind):
    """The claimed rank is brought up to date, so that it is the steps that must fail."""
    rng, reasons = random.Random(kind), Counter()
    for instance, problem, options in drawn_problems(kind, 20):
        solution = solve(instance, problem, prove=True, **options)
        plan = solution.plan
        owners = plan and tuple(
            0 if item in plan.sold else 1 + (item in plan.bundles[1]) for item in instance.items
        )
        for _ in range(30):
            changed = tampered(instance, rng)
            qualifying, own = brute.qualifying(changed, **options), plan and brute.outcome(changed, owners)
            if own and (min(own.welfare) <= 0 or own.cost > changed.budget):
                continue
            if any(not own or brute.key(problem, each) < brute.key(problem, own) for each in qualifying):
                claim = claim_for(changed, problem, own)
                reasons[verdict(solution.proof | {"instance": changed.to_dict(), "claim": claim})] += 1
    assert "holds" not in reasons and "the plan has another rank" not in reasons
    assert reasons.total() >= 100


@pytest.mark.parametrize("kind", KINDS)
def test_a_worse_plan_lies_in_a_case_and_no_steps_refute_it(kind):
    rng, tried = random.Random(kind), 0
    for instance, problem, options in drawn_problems(kind, 6):
        proof, best = (
            solve(instance, problem, prove=True, **options).proof,
            brute.best_rank(instance, problem, **options),
        )
        family = sorted(
            brute.qualifying(instance, **options | {"pareto_optimal": False}),
            key=lambda each: brute.key(problem, each),
        )
        worse = [each for each in family if tuple(map(abs, brute.key(problem, each))) != best]
        for outcome in [*worse[:3], *rng.sample(worse, min(len(worse), 2)), *[None] * bool(family)]:
            claim, tried = claim_for(instance, problem, outcome), tried + 1
            assert verdict(proof | {"claim": claim}) != "holds"
            read = checker.read_proof(proof)
            model = checker.Model(read.instance, read.problem)
            rivals = proof["steps"]["rivals"] if outcome else []
            finder = StepFinder(model, Clock(), checker.MOST_WORK)
            with pytest.raises(CounterexampleError):
                for case in checker.cases_of(model, checker.read_claim(claim, rivals)).values():
                    finder.steps_for(case, 0, (1, 1))
    assert tried >= 5


def holds(model, node, fates):
    """Whether the node holds the plan with these fates along the line, as `Node` defines that."""
    line = model.line
    sums = line.sums_of(fates)
    if not checker.meets(sums, node.constraints):
        return False
    if node.cut_is_chosen:
        chosen = {place: fates[place] for place in node.open_fates}
        if any(fate not in node.open_fates[place] for place, fate in chosen.items()):
            return False
        if node.settled + line.added_by(chosen) != sums:
            return False
    standing1 = checker.evaluate(node.side.standing1, sums)
    standing2 = checker.evaluate(node.side.standing2, sums)
    if standing1**line.power1 * standing2**line.power2 < node.min_product:
        return False

    def gives_it(cut):
        owners = [AGENT1 if place < cut else AGENT2 for place in range(len(fates))]
        fitting = (fate in (SOLD, owner) for fate, owner in zip(fates, owners, strict=True))
        return model.problem.family == "any" or all(fitting)

    def halts_at(cut):
        if cut in node.halting.pivots and fates[node.halting.pivots[cut]] == SOLD:
            return False
        return checker.evaluate(node.halting.form, sums) <= node.halting.limit(line, cut)

    return any(gives_it(cut) and halts_at(cut) for cut in node.cuts)


def model_of(instance, problem, options):
    given = {name: str(value) if name.startswith("max") else value for name, value in options.items()}
    problem = checker.read_problem(given | {"problem": problem})
    return checker.Model(checker.read_instance(instance.to_dict()), problem)


def along_the_line(instance, line, outcome):
    owner_of = dict(zip(instance.items, outcome.owners, strict=True))
    other = {AGENT1: AGENT2, AGENT2: AGENT1}
    return [other[owner_of[good.name]] if good.is_debt else owner_of[good.name] for good in line.goods]


@pytest.mark.parametrize("entitlements", [(1, 1), (1, 2), (3, 2)])
def test_the_cases_hold_exactly_the_plans_that_refute_a_claim(entitlements):
    """Values are tiny, so that plans differ by single steps."""
    rng, refuting = random.Random(0), 0
    for _ in range(60):
        u1, u2, prices, costs = ([rng.randint(0, 3) for _ in range(4)] for _ in range(4))
        instance = Instance(u1, u2, prices=prices, costs=costs, budget=4, entitlements=entitlements)
        problem, plans = rng.choice(["d", "rho", "nash", "maximin"]), rng.choice(["aw", "aw", "cut"])
        if not (family := sorted(brute.feasible(instance, plans))):
            continue
        on_front, claimed = rng.random() < 0.7, rng.choices(family, k=2)
        model = model_of(instance, problem, {"plans": plans, "pareto_optimal": on_front})
        claim, rival = (claim_for(instance, problem, each) for each in claimed)
        cases = checker.cases_of(model, checker.read_claim(claim, [rival["plan"]]))
        for other in family:
            model.replay(checker.read_plan(claim_for(instance, problem, other)["plan"]))
            better = brute.key(problem, other) < brute.key(problem, claimed[0])
            escapes = not on_front or not any(brute.dominates(each, other) for each in claimed)
            fates = along_the_line(instance, model.line, other)
            held = {"dominating" in name for name, case in cases.items() if holds(model, case, fates)}
            assert (False in held, True in held) == (
                better and escapes,
                on_front and brute.dominates(other, claimed[0]),
            )
            refuting += bool(held)
    assert refuting > 100


@pytest.mark.parametrize("kind", ["ties", "repeats", "agreed", "wild"])
def test_the_regions_hold_every_plan_and_no_step_loses_one(kind):
    rng, taken = random.Random(kind), Counter()
    for instance, problem, options in drawn_problems(kind, 30):
        model = model_of(instance, problem, options)
        steps = checker.Rules(model, checker.Meter())
        line = model.line
        for outcome in brute.qualifying(instance, **options)[:12]:
            fates = along_the_line(instance, line, outcome)
            node = next(node for node in checker.regions(model).values() if holds(model, node, fates))
            p, q = line.power1, line.power2
            one, two = (int(each / line.standing_unit) for each in outcome.standing)
            node = node._replace(min_product=one**p * two**q)
            for _ in range(12):
                count = node.constraint_count
                some, other = ([rng.choice([0, 0, 0, 1, 2]) for _ in range(count)] for _ in range(2))
                step = rng.choice([
                    ["bound", some], ["round", some], ["exhaust", [some, other]], ["count", rng.randrange(3)],
                    ["cut", rng.choice(node.cuts)],
                    ["item", rng.choice([*(node.open_fates or [0])]), rng.randrange(3)],
                    ["tangent", p * two, q * one, (p + q) * one * two - rng.randrange(2)],
                ])  # fmt: skip
                try:
                    parts = steps.take(node, checker.read_step(step))
                except RefusedError:
                    continue
                node = next(part for part in parts if holds(model, part, fates))
                taken[step[0]] += 1
    assert set(taken) == set(checker.KINDS) - {"exhaust"}


@pytest.mark.parametrize("kind", ["ties", "repeats", "agreed"])
def test_the_four_regions_hold_exactly_the_plans_of_the_procedure(kind):
    """The halting lemma in both directions, with weights and constants."""
    seen = Counter()
    for seed in range(40):
        instance = with_terms(kind, 4, seed)
        model = model_of(instance, "d", {"plans": "aw"})
        regions = checker.regions(model)
        made = {outcome.owners for outcome in brute.feasible(instance, "aw")}
        for outcome in brute.feasible(instance, "any"):
            fates = along_the_line(instance, model.line, outcome)
            names = [name for name, region in regions.items() if holds(model, region, fates)]
            assert bool(names) == (outcome.owners in made)
            seen.update(names)
    assert len(seen) == 4


@pytest.fixture(scope="module")
def honest():
    instance = Instance(
        [9, 5, 4, 2, -1], [7, 5, 6, 2, -1], items=list("abcde"), prices=[6, 2, 1, 0, 0],
        costs=[1, 1, "inf", 1, 1], budget=1, assigned={"d": "Agent 1"},
    )  # fmt: skip
    return solve(instance, "nash", prove=True).proof


def changed(proof, changes):
    """Each key is a path with slashes. The value ... deletes."""
    proof = copy.deepcopy(proof)
    for path, value in changes.items():
        *branches, leaf = (int(part) if part.isdigit() else part for part in path.split("/"))
        target = proof
        for branch in branches:
            target = target[branch]
        if value is ...:
            del target[leaf]
        else:
            target[leaf] = value
    return proof


CASE = "steps/cases/1 gives, ahead; better in number 1"
ZEROS = [0] * 5
INFEASIBLE = {"status": "infeasible", "plan": None, "rank": None}
GROWING = [["round", [0] * zeros + [1, 2**511]] for zeros in (3, 4, 5)]


def plan(sold, first, second):
    return {"claim/plan": {"sold": [*sold], "bundles": [[*first], [*second]]}}


FORGERIES = [
    ({"format": True}, "not a proof in format 1"),
    ({CASE: [["bound", [0, -1, 0, 0, 0]]]}, "whole number in its range"),
    ({CASE: [["bound", [0, 1.0, 0, 0, 0]]]}, "whole number in its range"),
    ({"instance/prices/0": 6.0}, "inexact"),
    ({"instance/prices/0": "1e999999999"}, "inexact"),
    ({"instance/costs/0": -1}, "only a value may be negative"),
    ({"instance/money_rates": [1, 1, 1]}, "wrong length"),
    ({"problem/max_cost": 0}, "key is missing or unknown"),
    ({"instance/costs": [f"1/{10**100 + odd}" for odd in range(5)]}, "too many denominators"),
    ({"instance/u1/0": 2**64}, "too many units"),
    ({"instance/items": []}, "no items"),
    ({"instance/items/1": "a"}, "names must differ"),
    ({"instance/assigned/z": "Agent 1"}, "assigned item is unknown"),
    ({"instance/money_rates": [0, 1]}, "must be above 0"),
    ({"instance/prices/4": 1}, "has a price"),
    ({"problem/plans": "all"}, "family is unknown"),
    ({"problem/envy_free": "false"}, "neither true nor false"),
    ({"problem/problem": "best"}, "problem is unknown"),
    ({"problem/max_d": 0}, "max_d goes with d-c"),
    ({"problem/problem": "d-c"}, "max_d goes with d-c"),
    ({"problem/max_rho": 1}, "max_rho goes with rho-c"),
    ({"problem/problem": "rho-c"}, "max_rho goes with rho-c"),
    ({"problem/problem": "d-c", "problem/max_d": 0, "problem/pareto_optimal": True}, "does not go with"),
    ({"instance/assigned": []}, "object is missing"),
    ({"instance/can_pay": "00"}, "list is missing"),
    ({"instance/agents/1": 2}, "not a text"),
    ({"instance/cash": "1/00"}, "denominator is 0"),
    ({"instance/assigned/d": "Agent 3"}, "unknown agent"),
    ({"instance/entitlements": [10**4, 10**4 + 1]}, "nash has too many digits"),
    (plan("", "ade", "bcb"), "names must differ"),
    (plan("", "ade", "bca"), "each item once"),
    (plan("", "ade", "bz"), "each item once"),
    (plan("", "ae", "bcd"), "ignores an assignment"),
    (plan("c", "ade", "b"), "not for sale"),
    (plan("", "cde", "ab") | {"problem/plans": "cut"}, "no cut gives"),
    (plan("", "cde", "ab"), "makes another plan"),
    (plan("ab", "de", "c") | {"problem/plans": "any"}, "breaks a condition"),
    ({CASE: [["cut", 0], *GROWING, ["bound", [2**511] * 8]]}, "combination has too many digits"),
    ({CASE: [["exhaust", [[0] * 5] * 10]], "MOST_WORK": 0}, "operations"),
    ({CASE: [["cut", 0], ["exhaust", [ZEROS] * 400_000]]}, "numbers at once"),
    ({CASE: [["round", ZEROS]]}, "needs a single cut"),
    ({CASE: [["tangent", 1, 1, 10**6]]}, "excludes a plan"),
    ({CASE: [["cut", 0], ["exhaust", [ZEROS]]]}, "survives the exhaustion"),
    ({CASE: [["spend", 0]]}, "step is of no known kind"),
    ({CASE: [["cut", 0, 0]]}, "too many or too few arguments"),
    ({CASE: [["bound", []]]}, "multipliers is empty"),
    ({CASE: [["bound", [0] * 4]]}, "needs one multiplier"),
    ({CASE: [["cut", 0], ["exhaust", []]]}, "has no combination"),
    ({CASE: [["cut", 0], ["item", 1, 3]]}, "a fate is 0, 1 or 2"),
    ({CASE: [["item", 0, 0]]}, "not open"),
    ({CASE: []}, "open"),
    ({"steps/rivals": [None, None]}, "too many rivals"),
    ({"claim/rank": []}, "one number or three"),
    ({"claim": INFEASIBLE, "steps/rivals": [None]}, "too many rivals"),
    ({"claim/status": "feasible"}, "no known kind"),
    ({"claim/rank/2": "7"}, "another rank"),
    ({CASE: ...}, "case is missing"),
]  # fmt: skip
BAD_FILES = [
    (lambda text: text.replace('"format": 1', '"format": 2, "format": 1'), "key is repeated"),
    (lambda text: text + " " * checker.MOST_BYTES, "too large"),
    (lambda text: "[" + "[]," * checker.MOST_TOKENS + "[]]", "too large"),
    (lambda text: "[" * 500_000 + "]" * 500_000, "too deeply nested"),
    (lambda text: text.replace('"format": 1', '"format": 1' + "0" * 100_000), "broken"),
]


def refusals(honest, folder):
    """For each forgery, a function that says why it is refused, and the words that this must contain."""

    def from_changes(changes):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(checker, "MOST_WORK", changes.get("MOST_WORK", 10**6))
            return verdict(changed(honest, {path: to for path, to in changes.items() if path != "MOST_WORK"}))

    def from_file(spoil):
        (path := folder / "proof.json").write_text(spoil(json.dumps(honest)))
        try:
            return str(check_proof(path))
        except InputError as error:
            return str(error)

    one_step_more = [*honest["steps"]["cases"][CASE.removeprefix("steps/cases/")], ["count", 0]]
    forgeries = [*FORGERIES, ({CASE: one_step_more}, "has no node")]
    yield from ((lambda changes=changes: from_changes(changes), words) for changes, words in forgeries)
    yield from ((lambda spoil=spoil: from_file(spoil), words) for spoil, words in BAD_FILES)


def test_each_forgery_is_refused_and_each_of_the_checkers_tests_is_needed(honest, tmp_path, monkeypatch):
    tree, require, state = ast.parse(SOURCE), checker.require, {"skipped": None}
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    calls = (node for each in functions for node in ast.walk(each) if isinstance(node, ast.Call))
    tests = {call.lineno for call in calls if getattr(call.func, "id", "") == "require"}

    def watched(condition, *rest):
        if not condition and (line := sys._getframe(1).f_lineno) != state["skipped"]:
            state["refusing"] = line
            require(condition, *rest)

    monkeypatch.setattr(checker, "require", watched)
    assert verdict(honest) == "holds"
    for reason, words in refusals(honest, tmp_path):
        state.update(skipped=None, refusing=None)
        assert words in reason()
        if state["refusing"] in tests:
            tests.remove(state["refusing"])
            state["skipped"] = state["refusing"]
            assert words not in reason()
    assert not tests


def test_every_refusal_of_a_claim_goes_through_require():
    """The test above finds the checks by that name. The other functions only pass errors on."""
    functions = [node for node in ast.walk(ast.parse(SOURCE)) if isinstance(node, ast.FunctionDef)]
    raising = {each.name for each in functions if any(isinstance(node, ast.Raise) for node in ast.walk(each))}
    assert raising == {"require", "load", "parse", "check"}


def paths_in(value, path=""):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield f"{path}{key}"
        yield from paths_in(child, f"{path}{key}/")


def test_fuzzing_never_crashes_it_and_what_passes_is_true():
    junk = [
        ...,
        None,
        True,
        False,
        -1,
        0,
        1,
        2,
        7,
        0.5,
        1.0,
        2**600,
        "",
        "a",
        "1/0",
        "3/2",
        "inf",
        "any",
        [],
        [[]],
        {},
    ]
    rng, passed = random.Random(0), 0
    for instance, problem, options in drawn_problems("repeats", 12):
        proof = solve(instance, problem, prove=True, **options).proof
        paths = [[*paths_in({part: proof[part]})] for part in proof]
        for _ in range(250):
            path, value = rng.choice(rng.choice(paths)), rng.choice(junk)
            if verdict(mutant := changed(proof, {path: value})) != "holds":
                continue
            assert not isinstance(value, float)
            if value != "":
                asked = {key: each for key, each in mutant["problem"].items() if each is not None}
                asked |= {key: Fraction(each) for key, each in asked.items() if key.startswith("max")}
                rank = brute.best_rank(Instance(**mutant["instance"]), **asked)
                assert mutant["claim"]["rank"] == (rank and [*map(str, rank)])
                passed += 1
    assert passed


def test_the_example_in_the_manual_holds_and_needs_each_of_its_steps():
    page = (ROOT / "models" / "proofs.md").read_text(encoding="utf-8")
    proof = json.loads(page.split("```json")[1].split("```")[0])
    assert "is optimal: least d 1 (ties are not proved)" in check_proof(proof).claim
    for name, steps in proof["steps"]["cases"].items():
        for left_out in range(len(steps)):
            fewer = steps[:left_out] + steps[left_out + 1 :]
            assert verdict(changed(proof, {f"steps/cases/{name}": fewer})) != "holds"


def test_a_truncated_file_is_no_proof(honest, tmp_path):
    text, path = json.dumps(honest), tmp_path / "proof.json"
    for length in range(0, len(text), 37):
        path.write_text(text[:length])
        with pytest.raises(InputError, match=r"broken.*line 1 column"):
            check_proof(path)
    path.write_text(text.replace("Agent 2", "Zoë"), encoding="cp1252")
    with pytest.raises(InputError, match="utf-8"):
        check_proof(path)
