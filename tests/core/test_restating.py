"""`restate`, against a brute force over the original items."""

import math
import random
import warnings
from fractions import Fraction
from itertools import product

import pytest

from awns_opt import InputError, InputWarning, Instance, check_proof, evaluate, restate, solve, verify
from tests.support import brute, estates

NAMES = {"items": ["House", "Mortgage", "Shares", "Cabin"], "agents": ["Ann", "Bob"]}
ESTATE = Instance([500, -300, 400, 90], [450, -320, 450, 110], prices=[440, 0, 400, 80], **NAMES)
HOME = [["House", "Mortgage"]]


@pytest.mark.parametrize("seed", range(60))
def test_the_optima_are_those_over_the_original_items(seed):
    given, terms = estates.draw(seed)
    truth = estates.outcomes(given, **terms)
    if truth is None:
        with pytest.raises(InputError, match=r"must be sold|cannot be sold|different agents|nothing is left"):
            restate(given, **terms)
        return
    instance = restate(given, **terms)
    assert Instance(**instance.to_dict()) == instance
    forced = estates.forced_cost(given, **terms)
    for problem, method in product(("rho", "nash", "maximin"), ("enumerate", "knapsack")):
        rank = solve(instance, problem, plans="any", method=method).rank
        best = min((brute.key(problem, each) for each in truth), default=None)
        assert (rank and (*rank[:2], rank[2] + forced)) == (best and tuple(map(abs, best)))


def test_the_draws_use_every_term_and_are_mostly_accepted():
    drawn = [estates.draw(seed) for seed in range(60)]
    accepted = [terms for given, terms in drawn if estates.outcomes(given, **terms)]
    assert len(accepted) > 30
    assert all(sum(bool(terms[name]) for terms in accepted) > 5 for name in accepted[0])


@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
def test_enumerating_parts_by_their_counts_loses_no_plan(plans, monkeypatch):
    monkeypatch.setattr("awns_opt.solvers.enumeration.chunks.CHUNK_CELLS", 64)
    for seed in range(6):
        rng = random.Random(seed)
        u1, u2, prices, costs = ([rng.randint(0, 12) for _ in range(3)] for _ in range(4))
        whole = Instance(u1, u2, prices=prices, costs=costs, budget=rng.choice([3, 9, None]))
        instance = restate(whole, divisible={"item 1": 3, "item 2": 2})
        for problem in ("d", "nash"):
            rank = solve(instance, problem, plans=plans, method="enumerate").rank
            assert rank == brute.best_rank(instance, problem, plans=plans)


def test_each_term():
    assert restate(ESTATE) is ESTATE
    assert restate(ESTATE, separate={"cabin": "bob"}).items == ("House", "Mortgage", "Shares")
    for rate in ("22%", 0.22, "11/50"):
        taxed = restate(ESTATE, tax={"Shares": rate})
        assert (taxed.u1[2], taxed.u2[2], taxed.prices[2], taxed.costs[2]) == (312, 351, 312, 1)
    home = restate(ESTATE, together=[["Mortgage", "House"]])
    assert [column[0] for column in (home.items, home.u1, home.u2, home.prices, home.costs)] == [
        *("House + Mortgage", 200, 130, 120, 1)
    ]
    sold = restate(ESTATE.with_budget(3), together=HOME, must_sell="Mortgage")
    assert (sold.items, sold.cash, sold.budget) == (("Shares", "Cabin"), 120, 2)
    parts = restate(ESTATE, divisible={"Shares": 8})
    assert (len(parts.items), parts.u1[2:10], parts.costs[2]) == (11, (50,) * 8, Fraction(1, 8))


def test_a_debt_is_repaid_in_the_unit_of_the_prices():
    rich = ESTATE.replace(prices=[4400, 0, 0, 0], point_value=10, money_rates=(1, 2))
    assert restate(rich, together=HOME).prices[0] == 4400 - 3000
    short = restate(rich.replace(prices=[2500, 0, 0, 0]), together=HOME, must_sell=["House"])
    assert (short.items[0], short.u1[0], short.u2[0], short.cash) == ("Shortfall on House", -50, -100, 0)
    assert restate(ESTATE.replace(prices=[310, 0, 0, 0]), together=HOME).costs[0] == math.inf


def test_restating_again_adds_to_the_terms_by_the_original_names():
    first = restate(ESTATE.with_budget(2), together=HOME, must_sell=["Cabin"], divisible=["Shares"])
    again = restate(first, tax={"House": "10%"}, divisible={"Shares": 4}, together=[[*HOME[0], "Shares"]])
    assert again == restate(
        ESTATE.with_budget(2),
        tax={"House": "10%"},
        together=[["House", "Mortgage", "Shares"]],
        must_sell=["Cabin"],
        divisible={"Shares": 4},
    )


def test_new_names_never_clash():
    given = Instance([1] * 4, [1] * 4, items=["a", "b", "a + b", "a + b (1/2)"])
    assert len(set(restate(given, together=[["a", "b"]], divisible={"a + b": 2}).items)) == 4


def test_a_hundredth_of_cents_after_tax_is_exact_and_can_be_checked():
    given = Instance(["812345.67", "400000.37"], ["790000.01", "400000.37"], entitlements=(57, 43))
    with warnings.catch_warnings(action="error"):
        instance = restate(given, tax={"item 2": "26.375%"}, divisible=["item 2"])
    assert sum(instance.u1[1:]) == Fraction("400000.37") * Fraction("0.73625")
    solution = solve(instance, prove=True, certify=True)
    assert solution.certificate.confirmed and check_proof(solution.proof).ok
    assert verify(Instance(**instance.to_dict()), solution.to_dict()).ok


def test_evaluate_takes_the_original_names():
    instance = restate(ESTATE, together=HOME, divisible=["Shares"], must_sell=["Cabin"])
    assert evaluate(instance, ["House", "Mortgage", "Cabin"]).sold == ("House + Mortgage",)
    assert len(evaluate(instance, "Shares").sold) == 100
    plan = evaluate(instance, ["5% of Shares"], bundles=[["House", "20% of Shares"], ["75 of 100 Shares"]])
    assert [len(each) for each in (plan.sold, *plan.bundles)] == [5, 21, 75]
    for sold, bundles, cause in [
        ([], [["House", "Cabin"], ["Shares"]], "'Cabin' must be sold"),
        ([], [["House"], ["Mortgage", "Shares"]], "listed twice"),
        (["60% of Shares"], [["House"], ["41% of Shares"]], "listed twice"),
        (["3 of 8 Shares"], None, "there is no item"),
    ]:
        with pytest.raises(InputError, match=cause):
            evaluate(instance, sold, bundles=bundles)
    with pytest.raises(InputError, match="separate property"):
        evaluate(restate(ESTATE, separate={"Cabin": "Bob"}), ["Cabin"])


@pytest.mark.parametrize(
    ("changes", "terms", "cause"),
    [
        ({}, {"separate": {"Boat": "Ann"}}, "names 'Boat', which is no item"),
        ({}, {"separate": {"Cabin": "Cy"}}, "no agent 'Cy'"),
        ({}, {"separate": ["Cabin"]}, "must map the names of items to agents"),
        ({}, {"separate": {"Cabin": "Ann", "cabin": "Bob"}}, "names an item twice"),
        ({}, {"separate": dict.fromkeys(NAMES["items"], "Ann")}, "nothing is left"),
        ({}, {"separate": {"House": "Ann"}, "together": HOME}, "make both separate"),
        ({}, {"separate": {"House": "Ann"}, "must_sell": ["House"]}, "cannot be sold; drop one"),
        ({"assigned": {"Cabin": "Bob"}}, {"separate": {"Cabin": "Ann"}}, "but is assigned to 'Bob'"),
        ({}, {"tax": {"Shares": 22}}, "for a percentage, write 22%"),
        ({}, {"tax": {"Shares": "-5%"}}, "is negative"),
        ({}, {"tax": {"Shares": "high"}}, "the tax on 'Shares' is not a number"),
        ({}, {"together": ["House", "Mortgage"]}, "a list of groups"),
        ({}, {"together": [["House"]]}, "two items or more"),
        ({}, {"together": [*HOME, ["Cabin", "Mortgage"]]}, "'Mortgage' is in two groups"),
        ({"assigned": {"House": "Ann", "Mortgage": "Bob"}}, {"together": HOME}, "different agents"),
        ({}, {"must_sell": ["Mortgage"]}, "is a debt"),
        ({"prices": None}, {"must_sell": ["Cabin"]}, "it is not for sale"),
        ({"assigned": {"Cabin": "Bob"}}, {"must_sell": ["Cabin"]}, "it is assigned to 'Bob'"),
        ({"budget": 1}, {"must_sell": ["Cabin", "House"]}, "cost of 2, which is above the budget of 1"),
        ({}, {"divisible": {"Shares": 2.5}}, "a whole number from 1"),
        ({}, {"divisible": {"Shares": 0}}, "a whole number from 1"),
        ({}, {"divisible": {"Shares": 100_000}}, "more than 100,000 items"),
        ({}, {"divisible": {"House": 2, "Mortgage": 3}, "together": HOME}, "different numbers of parts"),
        ({}, {"divisible": 7}, "must be a list"),
    ],
)
def test_a_refusal_names_the_cause(changes, terms, cause):
    with pytest.raises(InputError, match=cause):
        restate(ESTATE.replace(**changes), **terms)


def test_one_amount_for_a_debt_under_unlike_money_rates_is_warned_of():
    given = Instance([500, -300], [450, -300], prices=[400, 0], items=["House", "Loan"], money_rates=(1, 0.5))
    with pytest.warns(InputWarning, match="both put 'Loan' at 300, but .* a sale repays 600"):
        restate(given, together=[["House", "Loan"]])
