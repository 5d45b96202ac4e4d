"""The paper's scheme against a plain transcription of it, and what its page says of it."""

import json
import math
import random
from fractions import Fraction
from itertools import product

import pytest

from awns_opt import InputError, Instance, compare, solve, verify
from awns_opt.core.plan_data import owners_of
from awns_opt.core.problems import Goal
from awns_opt.solvers.fptas_paper import heavy, scaling, table
from tests.support import brute, transcription
from tests.support.budgets import budget_solver
from tests.support.cases import KINDS, TERMS, draw, estate, with_terms
from tests.support.paper import WAYS, built, meets_the_assumptions, optimum, page, read, way

TENTH, TINY = Fraction(1, 10), Fraction(1, 10**30)
PAGE = page("docs/fptas-paper.md")


def paper(instance, epsilon=TENTH, **options):
    return solve(instance, method="fptas-paper", epsilon=epsilon, **options)


def assert_as_transcribed(instance, epsilon):
    assert paper(instance, epsilon).rank == transcription.rank(instance, epsilon), instance.to_dict()


def replayed_rho(plan):
    sold = {plan.instance.items.index(item) for item in plan.sold}
    return brute.outcome(plan.instance, brute.procedure(plan.instance, sold)).rho


def least_replayed_rho(instance, plans):
    sales = ({i for i, owner in enumerate(owners) if owner == transcription.SOLD} for owners in plans)
    return min(brute.outcome(instance, brute.procedure(instance, sold)).rho for sold in sales)


def crumbs(seed, items=5, unit=1, cost_unit=1):
    """Two large items set K, and the small ones share cells."""
    rng = random.Random(f"crumbs {seed}")
    tops = [rng.choice([20, 60, 200]) if item < 2 else rng.choice([2, 9]) for item in range(items)]
    rows = [[rng.randint(0, top) * unit for _ in range(3)] + [rng.randint(0, 3) * cost_unit] for top in tops]
    rng.shuffle(rows)
    return built(rows, Fraction(rng.randint(0, 12), 2) * cost_unit)


def tower(seed, items=4):
    """Each item dwarfs those below it, so that the sale of one heavy item makes the next heavy."""
    rng = random.Random(f"tower {seed}")
    rows = [
        [rng.randint(size, 2 * size), rng.randint(size, 2 * size), rng.randint(0, 3), rng.randint(0, 2)]
        for size in (40**level for level in range(items))
    ]
    rng.shuffle(rows)
    return built(rows, rng.choice([0, 1, 2, Fraction(5, 2), 3, math.inf]))


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_solved_as_transcribed(kind):
    for seed, (items, epsilon) in enumerate([(5, TENTH), (5, 1), (6, 5), (4, TINY)]):
        assert_as_transcribed(draw(kind, items, seed), epsilon)


@pytest.mark.parametrize("epsilon", [1, 5, 100])
def test_cells_that_collide(epsilon):
    for seed in range(15):
        assert_as_transcribed(crumbs(f"{epsilon} {seed}"), epsilon)


@pytest.mark.parametrize("epsilon", [TINY, TENTH, 5])
def test_heavy_items_one_under_another(epsilon):
    for seed in range(15):
        assert_as_transcribed(tower(f"{epsilon} {seed}"), epsilon)


@pytest.mark.parametrize("unit", [2, 15, Fraction(1, 2), Fraction(2, 3)])
def test_common_divisors_and_fractions(unit):
    for seed in range(10):
        assert_as_transcribed(crumbs(f"{unit} {seed}", 4, unit, Fraction(2, 7)), 5)


RARE = {
    "m_max is rounded up": ("(1, 0, 0, 3) (2, 0, 2, 1) (1, 0, 0, 1) (0, 3, 0, 2) (0, 1, 0, 3); 3", 5),
    "m_max is in the instance's own numbers": ("(150, 28, 0, 0) (4, 56, 30, 0) (4, 6, 0, 3); 3", 100),
    "a cell keeps its cheapest plan": (
        "(50, 0, 0, 9) (0, 30, 0, 9) (0, 0, 5, 2) (0, 0, 5, 1) (0, 0, 5, 1) (0, 0, 5, 2); 3",
        1,
    ),
    "the knapsack keeps the earlier set": ("(9000, 8000, 0, 9) (0, 3, 5, 1) (0, 1, 5, 1); 1", 1),
}


@pytest.mark.parametrize("rule", RARE)
def test_rules_that_seldom_decide(rule):
    text, epsilon = RARE[rule]
    assert_as_transcribed(read(text), epsilon)


@pytest.mark.parametrize("epsilon", [TINY, 1, 5])
def test_small_batches_and_split_tables_change_nothing(epsilon, monkeypatch):
    monkeypatch.setattr(scaling, "ENTRIES_AT_ONCE", 150)
    monkeypatch.setattr(table, "CELLS_AT_ONCE", 3)
    for kind, items in product(("points", "no-revenue", "huge"), (3, 4)):
        assert_as_transcribed(draw(kind, items, int(epsilon)), epsilon)
    # Only larger batches are split.
    monkeypatch.setattr(scaling, "ENTRIES_AT_ONCE", 1250)
    for kind in ("points", "no-revenue"):
        assert_as_transcribed(draw(kind, 5, int(epsilon)), epsilon)


@pytest.mark.parametrize("make", [crumbs, tower])
def test_one_pass_serves_many_budgets(make):
    def result(instance, status, owners):
        found = owners and brute.outcome(instance, tuple(owners))
        return status, found and (found.rho, found.total, found.cost)

    budgets, changes = [*map(Fraction, (0, "1/2", 1, 2, "5/2", 3)), math.inf], 0
    for seed in range(8):
        instance, epsilon = make(seed), Fraction([TENTH, 5][seed % 2])
        [together] = budget_solver([instance], budgets).solve(Goal("rho", "any"), "fptas-paper", epsilon)
        apart = [paper(instance.with_budget(budget), epsilon) for budget in budgets]
        assert [result(instance, each.status, each.plan and each.plan.owners) for each in together] == [
            result(instance, each.status, each.plan and owners_of(each.plan)) for each in apart
        ]
        changes += len({each.rank for each in apart}) - 1
    assert changes >= 8


def test_a_heavy_item_can_beat_every_cut():
    instance = Instance([10, 90, 0], [9, 85, 6])
    assert (paper(instance).value, optimum(instance, "cut")) == (6, Fraction(91, 10))


@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
def test_the_solution_claims_nothing(plans):
    solution = paper(estate(), plans=plans, certify=True)
    assert solution.value == optimum(estate(), "any")
    assert (solution.goal.plans, solution.status, solution.bound) == ("any", "feasible", 1)
    assert not solution.stopped_by and not solution.approximation.guaranteed
    assert not solution.certificate.confirmed
    assert verify(estate(), json.loads(json.dumps(solution.to_dict())))


def test_no_plan_is_no_proof_that_there_is_none():
    solution = paper(way("H"), certify=True)
    assert (solution.status, solution.plan, solution.bound, solution.stopped_by) == ("unknown", None, 1, None)
    assert not solution.certificate.confirmed and "100" in solution.certificate.detail
    assert verify(way("H"), solution)


def test_the_time_limit_keeps_the_best_so_far():
    instance = draw("house", 40, 0)
    stopped = paper(instance, time_limit=0.3)
    assert (stopped.stopped_by, stopped.bound) == ("time limit", 1)
    assert stopped.seconds < 5 and verify(instance, stopped)


def test_the_memory_cap_of_the_tables_keeps_case_3_2(monkeypatch):
    monkeypatch.setattr(table, "CELLS_AT_ONCE", 0)
    monkeypatch.setattr(table, "MOST_CELLS", 0)
    capped = paper(way("B"))
    assert (capped.status, capped.stopped_by, capped.value, capped.bound) == (
        "feasible",
        "memory limit",
        6,
        1,
    )


def test_the_memory_cap_of_the_knapsack(monkeypatch):
    monkeypatch.setattr(heavy, "_MOST_STATES", 1)
    capped = paper(way("D"))
    assert (capped.status, capped.stopped_by) == ("unknown", "memory limit")


@pytest.mark.parametrize("term", TERMS)
def test_terms_are_refused(term):
    instance = next(each for seed in range(9) if (each := with_terms("points", 5, seed, [term])).has_terms)
    with pytest.raises(InputError, match="knows no debts or other terms"):
        paper(instance)


@pytest.mark.parametrize(
    "options",
    [
        {"problem": "d"},
        {"problem": "nash"},
        {"problem": "maximin"},
        {"problem": "d-c", "max_d": 1},
        {"problem": "rho-c", "max_rho": 2},
        {"envy_free": True},
        {"pareto_optimal": True},
        {"at_least": (1, 1)},
    ],
    ids=str,
)
def test_other_problems_are_refused(options):
    with pytest.raises(InputError, match="fptas"):
        paper(estate(), **options)


def test_a_miss_is_a_finding_and_no_violation():
    instances = {"fine": estate(), "miss": way("G"), "no plan": way("H")}
    comparison = compare(instances, method=["fptas", "fptas-paper"])
    assert [(row.instance, row.method, row.plans, row.ratio) for row in comparison.findings] == [
        (name, "fptas-paper", plans, ratio)
        for name, ratio in (("miss", 100), ("no plan", None))
        for plans in ("cut", "aw", "any")
    ]
    assert comparison.violations == 0
    assert comparison.missed == {name: instances[name] for name in ("miss", "no plan")}


@pytest.mark.parametrize("letter", "GH")
def test_the_command_shows_a_miss_and_succeeds(letter, awns, tmp_path):
    (file := tmp_path / "miss.json").write_text(json.dumps(way(letter).to_dict()), encoding="utf-8")
    code, out, _ = awns("compare", file, "--method", "fptas-paper")
    assert code == 0 and "Finding" in out
    code, out, _ = awns("compare", file, "--method", "fptas-paper", "--json")
    report = json.loads(out)
    assert (code, report["violations"], report["findings"]) == (0, 0, 3)
    assert [Instance(**each) for each in report["missed"].values()] == [way(letter)]


@pytest.mark.parametrize("letter", "ABCDEFGHI")
def test_the_ways_to_miss_are_as_the_page_says(letter):
    instance = way(letter)
    solution, kindest = paper(instance), transcription.rank(instance, TENTH, kindly=True)[0]
    replayed = solution.plan and replayed_rho(solution.plan)
    figures = [
        solution.value,
        replayed,
        kindest,
        *(optimum(instance, plans) for plans in ("aw", "cut", "any")),
    ]
    assert [each and round(each, 2) for each in figures] == [
        None if text == "none" else Fraction(text) for text in WAYS[letter][1:]
    ]
    assert solution.rank == transcription.rank(instance, TENTH)
    assert meets_the_assumptions(instance) == (letter != "H")
    assert (transcription.rank(instance, TENTH, mended=True) != solution.rank) == (letter in "DI")


def published_rows(title):
    """The rows of one table of worst ratios that have an instance."""
    lines = PAGE.split(f"{title}:\n\n")[1].split("\n\n")[0].splitlines()
    return [line.strip("| ").split(" | ") for line in lines if "; " in line]


def assert_ratio(rho, instance, against, shown):
    ratio = rho / optimum(instance, against.split(",")[0])
    assert round(ratio, 3 if "." in shown else 0) == Fraction(shown.replace(",", "")), (against, shown)


def test_the_published_kindest_ratios_are_true():
    rows = published_rows("Under the kindest readings, within Definition 1")
    assert len(rows) == 8
    for against, epsilon, shown, text in rows:
        instance = read(text)
        assert meets_the_assumptions(instance)
        rho = transcription.rank(instance, epsilon, kindly=True, mended="mended" in against)[0]
        assert_ratio(rho, instance, against, shown)
        assert against != "aw, Lemma 4 mended" or Fraction(shown) <= 1 + Fraction(epsilon)


@pytest.mark.parametrize("scope", ["within Definition 1", "outside Definition 1 too"])
def test_the_published_worst_ratios_are_true(scope):
    rows = published_rows(f"Under our readings, {scope}")
    assert len(rows) >= 10
    for against, epsilon, shown, shown_kindest, text in rows:
        instance, solution = read(text), paper(read(text), epsilon)
        assert solution.rank == transcription.rank(instance, epsilon)
        assert meets_the_assumptions(instance) or "outside" in scope
        kindest, plans = transcription.result(instance, epsilon, kindly=True)
        if shown == "found":
            assert not solution.plan and brute.feasible(instance, "cut")
            assert shown_kindest == ("a plan" if kindest else "no plan")
        elif "replayed" in against:
            assert_ratio(replayed_rho(solution.plan), instance, against, shown)
            assert_ratio(least_replayed_rho(instance, plans), instance, against, shown_kindest)
        else:
            assert_ratio(solution.value, instance, against, shown)
            assert_ratio(kindest[0], instance, against, shown_kindest)


@pytest.mark.parametrize("size", [30, 60])
def test_the_ratio_is_unbounded(size):
    rows = [(size, 0, 0, 0), (0, size**3, 0, 0), (0, 1, 0, 0), (size**5 + size**3 + 1 - size, size**5, 0, 0)]
    instance = built(rows, 1)
    assert meets_the_assumptions(instance) and optimum(instance, "aw") == size
    assert paper(instance, 1).value == transcription.rank(instance, 1)[0] == size**2
    assert transcription.rank(instance, 1, kindly=True)[0] == size


@pytest.mark.parametrize("size", [100, 10**6])
def test_the_replayed_ratio_is_unbounded_under_the_kindest_readings_too(size):
    instance = built([(1, size, 0, 1), (size - 1, 0, 1, 0)], 0)
    assert meets_the_assumptions(instance) and optimum(instance, "aw") < 2
    _, plans = transcription.result(instance, TENTH, kindly=True, mended=True)
    assert replayed_rho(paper(instance).plan) == least_replayed_rho(instance, plans) == size


@pytest.mark.parametrize("epsilon", [TENTH, 1, 100])
def test_the_guarantee_holds_where_a_cut_has_rho_at_most_2(epsilon):
    instances = [crumbs(f"sound {seed}") for seed in range(20)]
    pairs = [(paper(each, epsilon).value, solve(each, plans="cut").value) for each in instances]
    ratios = [value / best for value, best in pairs if best <= 2]
    assert len(ratios) >= 10 and max(ratios) <= 1 + epsilon
