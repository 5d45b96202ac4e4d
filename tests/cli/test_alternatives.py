"""The notices of a more even plan, a buy-out, a parted debt and ties."""

import json
from fractions import Fraction

import pytest

from awns_opt import Instance, evaluate, restate, solve, write_instance
from awns_opt.api import advice
from awns_opt.api.advice import advise
from awns_opt.api.secured_debts import parted_debts
from tests.support import brute
from tests.support.cases import DATA, draw, with_terms
from tests.support.outputs import follow, notice

SHEETS = DATA / "sheets"
KINDS = ["points", "house", "ties", "agreed", "repeats"]


@pytest.fixture(autouse=True)
def all_the_time_it_takes(monkeypatch):
    monkeypatch.setattr(advice, "SECONDS", 60)


def test_a_lopsided_optimum(awns):
    out = awns("solve", SHEETS / "lopsided.csv")[1]
    assert "Wren 1,238,000, Hamish 16,000" in out
    assert notice(out, "More even").startswith("552,000 and 650,000 is possible")
    assert [each["welfare"] for each in follow(awns, out, "More even")] == [["552000", "650000"]]
    assert [notice(out, label) for label in ("Buy-out", "Parted debt", "Ties")] == [""] * 3


def test_a_balance_sheet_on_which_the_procedure_has_no_plan(awns):
    code, out, _ = awns("solve", SHEETS / "plain_balance_sheet.csv")
    said = notice(out, "More even")
    assert (code, said.startswith("474,000 and 143,000"), " 165,500\n" in said) == (3, True, True)


def test_a_buy_out_and_a_parted_mortgage(awns):
    out = awns("solve", SHEETS / "buy_out.xlsx")[1]
    assert "Dana 257,750.20, Eli 257,750.20" in out
    assert notice(out, "Buy-out").startswith(
        "282,750.20 and 282,750.20 is possible, selling nothing, if Dana pays Eli 36,249.80\n"
    )
    assert [Fraction(each) for each in follow(awns, out, "Buy-out")[0]["welfare"]] == [
        Fraction("282750.2")
    ] * 2
    assert "Mortgage seems to belong to House" in notice(out, "Parted debt")
    assert follow(awns, out, "Parted debt")[0]["sold"] == ["House + Mortgage"]
    assert notice(awns("solve", SHEETS / "buy_out.xlsx", "--can-pay", "0,0")[1], "Buy-out") == ""


def test_four_plans_tie(awns):
    options = "solve", SHEETS / "all_optima.csv", "--plans", "any"
    said = notice(awns(*options)[1], "Ties")
    assert (said.startswith("4 plans tie"), said.endswith("--plans any --all-optima")) == (True, True)
    assert notice(awns(*options, "--all-optima")[1], "Ties") == ""


def test_a_hundred_parts_set_off_neither_ties_nor_row_order(awns):
    for plans in ("aw", "cut", "any"):
        out = awns("solve", SHEETS / "divisible.csv", "--plans", plans, "--all-optima")[1]
        assert "1 optimal plan, and there is no other." in out
        out = awns("solve", SHEETS / "divisible.csv", "--plans", plans)[1]
        assert (notice(out, "Ties"), notice(out, "Row order")) == ("", "")


def test_another_order_of_the_rows_keeps_parts_side_by_side():
    whole = Instance([300, 100, 100], [300, 100, 100], items=["a", "b", "c"], assigned={"a": "Agent 1"})
    assert advise(solve(restate(whole, divisible=["b", "c"])), 60).other_order is None
    other = advise(solve(restate(Instance([70, 30], [70, 30]), divisible=["item 2"])), 60).other_order
    assert (other.instance.items[-1], other.plan.welfare) == ("item 1", (30, 70))


@pytest.mark.parametrize("kind", KINDS)
def test_each_notice_comes_exactly_when_the_brute_force_says(kind):
    seen = set()
    for seed in range(10):
        given = (with_terms if seed % 2 else draw)(kind, 4, seed).replace(can_pay=None)
        problem, plans = [("rho", "aw"), ("d", "cut"), ("nash", "aw")][seed % 3]
        solution = solve(given, problem, plans=plans)
        told, plan = advise(solution, 60), solution.plan
        most = max((min(each.standing) for each in brute.feasible(given, "any")), default=None)
        is_shown = told.check is not None and told.check.better and min(told.check.better.standing) == most
        more_even = most and not is_shown and (not plan or most >= Fraction(101, 100) * min(plan.standing))
        assert (told.more_even and min(told.more_even.plan.standing)) == (most if more_even else None)
        if plan is None:
            continue
        keys = [brute.key(problem, each) for each in brute.feasible(given, plans)]
        assert len(told.ties or [plan]) == min(keys.count(min(keys)), advice.MOST_TIES)
        rich = brute.feasible(given.replace(can_pay=(10**7, 10**7)), plans)
        best = min(brute.key(problem, each) for each in rich)
        worth_it = {
            min(each.shares) < 0
            and (
                all(new > old for new, old in zip(each.welfare, plan.welfare, strict=True))
                or (each.owners.count(0) < len(plan.sold) and min(each.standing) >= min(plan.standing))
            )
            for each in rich
            if brute.key(problem, each) == best
        }
        assert bool(told.buy_out) in worth_it
        seen |= {name for name in ("more_even", "ties", "buy_out") if getattr(told, name)}
    assert seen


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_in_a_notice_gives_its_plan(kind, awns, tmp_path):
    followed = 0
    for seed in range(4):
        instance = draw(kind, 5, seed)
        write_instance(instance, tmp_path / "a.json")
        out, told = awns("solve", tmp_path / "a.json")[1], advise(solve(instance), 60)
        for label, other in (("More even", told.more_even), ("Buy-out", told.buy_out)):
            expected = [other.plan.to_dict()] if other else []
            assert follow(awns, out, label) == json.loads(json.dumps(expected))
            followed += bool(other)
    assert followed


@pytest.mark.parametrize(
    ("goods", "debt", "item"),
    [
        (["Family home", "Piano"], "Mortgage", "Family home"),
        (["Rental flat", "Family home"], "Mortgage on flat", "Rental flat"),
        (["Haus", "Klavier"], "Haus (Restschuld)", "Haus"),
        (["Appartement", "Voiture"], "Crédit immobilier", "Appartement"),
        (["Pickup", "Piano"], "Auto loan", "Pickup"),
        (["Piano", "Boat"], "Loan", "Boat"),
        (["Piano", "Boat"], "Student loan", None),
        (["House", "Checking"], "Visa", None),
        (["Ann's pension", "Piano"], "Ann's credit card", None),
    ],
)
def test_which_item_a_debt_seems_to_belong_to(goods, debt, item):
    instance = Instance([90, 80, -20], [90, 80, -20], items=[*goods, debt], agents=["Ann", "Bob"])
    assert [each.item for each in parted_debts(evaluate(instance, bundles=[goods, [debt]]))] == [item] * bool(
        item
    )
    assert parted_debts(evaluate(instance, bundles=[[], [*goods, debt]])) == []


def test_a_note_says_whose_debt_it_is_and_a_group_grows(awns, tmp_path):
    (tmp_path / "a.csv").write_text(
        "Item,Ann,Bob,Notes\nBoat,10,90,\nYard,5,20,\nRug,110,1,\nLien,-9,-9,\nUncle Joe,-5,-30,for the "
        "boat\n"
    )
    out = awns("solve", tmp_path / "a.csv", "--together", "Boat,Lien")[1]
    assert "Uncle Joe seems to belong to Boat, but Ann takes it on without Boat" in out
    assert "Boat + Lien + Uncle Joe" in follow(awns, out, "Parted debt")[0]["bundles"][1]


def test_a_buy_out_is_offered_in_the_steps_that_reading_rounds_to(awns):
    out = awns("solve", SHEETS / "buy_out.xlsx", "--round", "1000")[1]
    first, second = follow(awns, out, "Buy-out")[0]["welfare"]
    assert notice(out, "Buy-out").startswith(f"{int(first):,} and {int(second):,} is possible")
