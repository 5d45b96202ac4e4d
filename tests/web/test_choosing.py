"""The plans side by side, and what is taken home."""

import json
import random
import re
import shlex

import pytest

from awns_opt import adjusted_winner, check_proof, evaluate, frontier, read_instance, solve
from tests.support.cases import DATA, EXAMPLES

SHEETS = DATA / "sheets"


def choosing(mediator, *files, **options):
    return mediator.open(*files, **options).press("Choose a plan")


def totals(mediator):
    return re.findall(r"Worth to \w+ (?:about )?\$?([\d,.]+)", mediator.page.words)


def test_four_ways_with_their_figures(mediator):
    instance = mediator.press("A divorce").press("Choose a plan").session.instance
    plans = [solve(instance).plan, *(solve(instance, each, plans="any").plan for each in ("maximin", "nash"))]
    welfares = [each for result in (*plans, adjusted_winner(instance)) for each in result.welfare]
    assert totals(mediator) == [f"{round(each):,}" for each in welfares]
    assert mediator.page.words.count("Proved, under these terms") == 3


def test_plans_that_are_the_same_are_shown_once(mediator):
    assert totals(choosing(mediator, EXAMPLES / "divorce.csv")) == ["216,000", "144,000"]
    assert mediator.says("The same as: Best for the worse-off; The Nash plan; Classic Adjusted Winner")


def test_where_the_procedure_has_no_plan_another_can_be_chosen(mediator):
    choosing(mediator, SHEETS / "plain_balance_sheet.csv")
    assert mediator.says("there is no such plan") and mediator.plan is None
    assert mediator.press("Take it home").document("agreement.html") is None
    assert mediator.press("Choose a plan").press("Switch to this plan").plan.welfare == (474_000, 143_000)


@pytest.mark.parametrize(
    ("sheet", "button", "welfare"),
    [
        ("buy_out.xlsx", "Allow this payment", (282_750.2, 282_750.2)),
        ("lopsided.csv", "Switch to this plan", (552_000, 650_000)),
        ("both_worse.csv", "Switch to this plan", (75, 78)),
    ],
)
def test_a_notice_is_a_button_that_applies_it(sheet, button, welfare, mediator):
    assert tuple(map(float, choosing(mediator, SHEETS / sheet).press(button).plan.welfare)) == welfare


def test_the_other_notices(mediator):
    assert (
        "House + Mortgage"
        in choosing(mediator, SHEETS / "buy_out.xlsx").press("Keep them").plan.instance.items
    )
    choosing(mediator, SHEETS / "all_optima.csv").send(
        {"action": "apply", "options": {}, "goal": {"plans": "any"}}
    )
    seen = {json.dumps(mediator.press("Try another of them").session.moves, sort_keys=True) for _ in range(4)}
    assert len(seen) == 3


def test_the_slider_moves_along_the_frontier(mediator):
    choosing(mediator, EXAMPLES / "inheritance.csv", point_value="400")
    points = frontier(mediator.session.instance)
    assert len(points) > 2
    for stop, point in enumerate(points):
        assert mediator.set("slider", str(stop)).plan.welfare == point.plan.welfare
        assert mediator.control("slider").attributes["value"] == str(stop)
    assert "budget" not in mediator.set("slider", str(len(points))).session.case.reading


def test_moving_by_hand_and_settling_on_it(mediator):
    instance = choosing(mediator, EXAMPLES / "divorce.csv").session.instance
    assert mediator.set("Car goes to", "Pat").says(
        "That is worse for both. Pat loses $3,600. Sam loses $2,400."
    )
    by_hand = evaluate(instance, ["Boat"], bundles=[["House", "Car"], ["Pension"]])
    assert totals(mediator.set("Boat goes to", "Sold"))[2:] == [f"{int(each):,}" for each in by_hand.welfare]
    assert mediator.press("Take it home").says("Your moves by hand are not in these documents")
    settled = mediator.press("Choose a plan").press("Settle on this").plan
    assert (settled.bundles, settled.welfare) == (by_hand.bundles, by_hand.welfare)
    assert mediator.says("The division that your terms fix") and not mediator.says("Proved")
    assert "only since the terms fix" in mediator.press("Take it home").document("report.html")
    assert mediator.press("Undo").session.instance == instance


def test_the_payment_that_a_card_speaks_of_can_be_allowed(mediator):
    choosing(mediator, "Item,Ann,Bob\nHouse,3000,2800\nCar,100,190\n")
    assert mediator.says("Ann would pay Bob 1,405, which is not in this plan")
    assert mediator.press("Allow that payment").plan.shares == (-1405, 1405)


def test_a_card_says_that_it_beats_the_chosen_plan(mediator):
    assert choosing(mediator, EXAMPLES / "both_worse.csv").says("Better than the chosen plan")
    assert not mediator.press("Choose this plan").says("Better than the chosen plan")


def test_settling_keeps_what_must_be_sold(mediator):
    table = "Item,Ann,Bob,Price\nHouse,300,320,280\nCar,400,15,never\nBoat,9,31,never\nPiano,12,30,never\n"
    choosing(mediator, table, must_sell=["House"]).set("Piano goes to", "Ann").press("Settle on this")
    assert (mediator.plan.bundles, mediator.session.instance.cash) == ((("Car", "Piano"), ("Boat",)), 280)


def test_moves_that_a_new_term_has_put_back_are_not_settled_on(mediator):
    settle = choosing(mediator, EXAMPLES / "divorce.csv").set("Car goes to", "Pat").control("Settle").message
    assert mediator.set("cash", "27000").send(settle).says("the moves were put back")
    assert mediator.session.case.promised == {}


def test_a_plan_with_conditions_has_no_slider_and_least_welfares_stay_hidden_and_lapse(mediator):
    choosing(mediator, "Item,Ann,Bob,Price\nA,6,6,12\nB,11,20,9\nC,39,14,20\n").set("show-values", False)
    assert mediator.says("How much may be sold") and not mediator.press("Switch to this").says("How much may")
    goal = {"problem": "maximin", "plans": "any", "at_least": ["39", "32"]}
    mediator.send({"action": "apply", "options": {}, "goal": goal}).press("Take it home")
    assert mediator.says("awns solve table.case.json") and not mediator.says("39")
    assert mediator.press("Choose a plan").set("budget", "0").session.case.goal.at_least is None


def test_moves_that_break_the_budget_cannot_be_settled_on(mediator):
    choosing(mediator, EXAMPLES / "divorce.csv", budget="0").set("Boat goes to", "Sold")
    assert mediator.says("it is over the budget") and not mediator.says("Settle on this")


def test_the_item_that_the_classic_procedure_splits_can_be_made_divisible(mediator):
    mediator.press("A divorce").press("Choose a plan").press("Allow Flat to be divided")
    assert len(mediator.session.instance.items) == 103


def test_what_is_taken_home_is_the_chosen_plan_and_the_command_gives_it(
    mediator, awns, tmp_path, monkeypatch
):
    mediator.press("A divorce").press("Choose a plan").press("Choose this plan").press("Next: take it home")
    plan, command = mediator.plan, re.search("awns (solve .*?) Nothing leaves", mediator.page.words)[1]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "divorce.case.json").write_text(mediator.document("case.json"))
    assert command == "solve divorce.case.json --problem maximin --plans any"
    for words in (shlex.split(command), ["solve", "divorce.case.json"]):
        assert json.loads(awns(*words, "--json", "--agreement", "a.html")[1])["plan"] == plan.to_dict()
        assert (tmp_path / "a.html").read_text() == mediator.document("agreement.html")
    assert "Jules" in check_proof(json.loads(mediator.document("proof.json"))).claim
    assert "$145,000" in mediator.document("report.html")
    assert mediator.press("Start").press("An inheritance").open(tmp_path / "divorce.case.json")
    assert (
        mediator.press("Choose a plan").plan
        == plan
        == solve(read_instance("divorce.case.json"), "maximin", plans="any").plan
    )


TYPED = ["", "0", "3", "60", "1,200", "-5", "$7", "never", "debt", "Ann", "Total", "a:b", "<b>", "1/0", "\n"]


@pytest.mark.parametrize("seed", range(8))
def test_no_order_of_actions_breaks_the_page(seed, mediator):
    rng, steps = random.Random(seed), set()
    mediator.session.search.seconds = 0.2
    for file in rng.sample(sorted(SHEETS.iterdir()), 4):
        mediator.session.turns = None
        mediator.open(file)
        for _ in range(25):
            action = rng.choice(
                sorted({each.message["action"] for each in mediator.page.controls}) + ["go"] * 2
            )
            matching = [each for each in mediator.page.controls if each.message["action"] == action]
            control = rng.choice(matching or mediator.page.controls)
            names = [*(mediator.session.instance.items if mediator.session.instance else ()), *TYPED[:4]]
            if control.tag == "form":
                fields = ("item", "detail", "first", "second", "point_value", "pasted")
                more = {"fields": {name: rng.choice(names) for name in fields} | {"seconds": "0.2"}}
            elif control.attributes.get("type") == "checkbox":
                more = {"value": rng.random() < 0.5}
            else:
                more = (
                    {"value": rng.choice([*control.options.values()] or TYPED)}
                    if control.tag != "button"
                    else {}
                )
            steps.add(mediator.send(control.message | more).session.step)
            assert mediator.says("Nothing leaves this computer")
    assert len(steps) > 2


def test_a_plan_that_is_far_from_even_says_so_to_the_end(mediator):
    mediator.open("Item,Ann,Bob\nFlat,2500,2400\nCar,100,200\n").press("Choose a plan")
    warning = "Bob ends far behind. No item is for sale"
    assert mediator.says(warning) and mediator.press("Take it home").says(warning)
    assert not mediator.press("Allow that payment").says("far behind") and mediator.plan.d == 0


@pytest.mark.parametrize("step", ["Choose a plan", "Take it home"])
def test_a_parted_debt_stands_above_the_plans(step, mediator):
    table = (
        "Item,Ann,Bob,Price\nHouse,320000,300000,305000\nMortgage on house,-110000,-110000,never\n"
        "Car,18000,22000,17000\n"
    )
    html = mediator.open(table).press(step).html
    assert html.index("Keep them together") < html.index('<article class="card')
    assert not mediator.press("Keep them together").says("Parted debt")
